"""A well's blocking settings and the layers that follow from them."""

from dataclasses import dataclass, replace

from lithostep.blocking import (
    BlockingSettings,
    Confidence,
    Labels,
    LayerModel,
    assess,
    block_well,
    default_settings,
)
from lithostep.control import Control
from lithostep.project.document import Entry, Part
from lithostep.project.memo import remembered
from lithostep.well import Well

LADDER_SCALES = (4.0, 2.0, 1.0, 0.6, 0.35)


@dataclass(frozen=True)
class NetRocks:
    """The rocks that count as net in net to gross."""

    names: tuple[str, ...] = ()


BLOCKING = Part("blocking", BlockingSettings)
LABELS = Part("blocking.labels", Labels)
NET_ROCKS = Part("blocking.net", NetRocks)
PARTS = (BLOCKING, LABELS, NET_ROCKS)
_defaults = remembered(default_settings)
_block = remembered(block_well)
_assess = remembered(assess)


def blocking_settings(entry: Entry) -> BlockingSettings:
    return entry.get(BLOCKING) or _defaults(entry.well)


def layer_model(entry: Entry, control: Control | None = None) -> LayerModel:
    return _block(entry.well, blocking_settings(entry), control=control)


def layer_confidence(entry: Entry, control: Control | None = None) -> Confidence:
    return _assess(layer_model(entry, control), control=control)


def net_rocks(entry: Entry) -> tuple[str, ...]:
    chosen = entry.get(NET_ROCKS)
    return chosen.names if chosen else blocking_settings(entry).rocks.sandstones


def layer_ladder(entry: Entry, control: Control | None = None) -> tuple[LayerModel, ...]:
    """The well at each of `LADDER_SCALES`, from coarse to fine."""
    settings = replace(blocking_settings(entry), sigma_scale=1.0, layers=None, thickness=None)
    return _ladder(entry.well, settings, control=control)


@remembered
def _ladder(well: Well, settings: BlockingSettings, control: Control | None) -> tuple[LayerModel, ...]:
    return tuple(
        block_well(well, replace(settings, sigma_scale=scale), control=control) for scale in LADDER_SCALES
    )

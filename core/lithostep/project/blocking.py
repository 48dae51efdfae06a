"""A well's blocking settings and the layers that follow from them."""

from lithostep.blocking import BlockingSettings, LayerModel, block_well, default_settings
from lithostep.control import Control
from lithostep.project.document import Entry, Part
from lithostep.project.memo import remembered

BLOCKING = Part("blocking", BlockingSettings)
PARTS = (BLOCKING,)
_defaults = remembered(default_settings)
_block = remembered(block_well)


def blocking_settings(entry: Entry) -> BlockingSettings:
    return entry.get(BLOCKING) or _defaults(entry.well)


def layer_model(entry: Entry, control: Control | None = None) -> LayerModel:
    return _block(entry.well, blocking_settings(entry), control=control)

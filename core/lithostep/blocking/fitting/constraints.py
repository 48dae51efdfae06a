"""Where boundaries must and must not be, and the settings that differ by zone."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lithostep.arrays import Bools, Floats, Ints
from lithostep.blocking.settings import BlockingSettings, Zone
from lithostep.blocking.solver.steps import check_persistence, check_sigma
from lithostep.errors import SettingError
from lithostep.well import Well

_ROUNDING_STEPS = 1e-6


@dataclass(frozen=True)
class ZoneSpan:
    name: str
    top: float
    base: float


def zone_spans(well: Well) -> list[ZoneSpan]:
    """From each top to the next deeper one; the last has no base."""
    depths = [*sorted({top.depth for top in well.tops}), math.inf]
    ordered = sorted(well.tops, key=lambda top: top.depth)
    return [ZoneSpan(top.name, top.depth, depths[depths.index(top.depth) + 1]) for top in ordered]


def _zones_in(well: Well, settings: BlockingSettings) -> list[tuple[Zone, ZoneSpan]]:
    spans = zone_spans(well)
    return [
        (zone, span)
        for zone in settings.zones
        for span in spans
        if span.name.casefold() == zone.top.casefold()
    ]


def forced_depths(well: Well, settings: BlockingSettings) -> Floats:
    """Pins, the ends of layers given a rock and of zones with their own settings, and tops if so wished."""
    depths = [*settings.picks.pins, *(end for pick in settings.picks.rocks for end in (pick.top, pick.base))]
    depths += [
        end for _, span in _zones_in(well, settings) for end in (span.top, span.base) if end < math.inf
    ]
    depths += [top.depth for top in well.tops if settings.tops_are_boundaries]
    if not np.isfinite(depths).all():
        raise SettingError("picks", "Every pinned depth must be a number.")
    return np.unique(np.array(depths, float))


def allowed_tops(well: Well, settings: BlockingSettings) -> Bools | None:
    """For each sample, whether a layer may begin there; None if anywhere."""
    joined = [*settings.picks.joins, *((pick.top, pick.base) for pick in settings.picks.rocks)]
    if not joined:
        return None
    allowed = np.ones(len(well.depth), np.bool_)
    for top, base in joined:
        if not top < base:
            raise SettingError("picks", f"An interval's top ({top:g}) must be above its base ({base:g}).")
        first, after = np.searchsorted(well.depth, [top, base])
        allowed[first + 1 : after] = False
    return allowed


def by_zone(well: Well, settings: BlockingSettings) -> tuple[Floats, Floats, Ints | None]:
    """For each sample: the factor on σ, λ, and how far a layer that begins there must reach."""
    check_persistence(settings.persistence)
    _check_least(settings.least_thickness, "least thickness")
    scale, persistence = np.ones(len(well.depth)), np.full(len(well.depth), float(settings.persistence))
    least = [(0, len(well.depth), settings.least_thickness)]
    for zone, span in _zones_in(well, settings):
        first, after = np.searchsorted(well.depth, [span.top, span.base]).tolist()
        if zone.sigma_scale is not None:
            check_sigma(zone.sigma_scale, "zones", f"The factor on σ in {zone.top}")
            scale[first:after] = zone.sigma_scale
        if zone.persistence is not None:
            check_persistence(zone.persistence, "zones")
            persistence[first:after] = zone.persistence
        if zone.least_thickness is not None:
            _check_least(zone.least_thickness, "zones")
            least.append((first, after, zone.least_thickness))
    return scale, persistence, _reach(well, tuple(least))


@lru_cache(maxsize=4)
def _reach(well: Well, stretches: tuple[tuple[int, int, float], ...]) -> Ints | None:
    """Each stretch is its first sample, the one after its last, and its least thickness. Later ones win."""
    least = np.zeros(len(well.depth))
    for first, after, thickness in stretches:
        least[first:after] = thickness
    if not least.any():
        return None
    tops, bases = well.sample_extents
    reach = np.searchsorted(bases, tops + least - _ROUNDING_STEPS * well.step) + 1
    reach = np.maximum(reach, np.arange(1, len(tops) + 1))
    reach.flags.writeable = False
    return reach


def _check_least(thickness: float, field: str) -> None:
    if not 0 <= thickness < math.inf:
        raise SettingError(field, "The least thickness must be 0 or more.")

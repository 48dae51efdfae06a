"""Telling wells apart that only share a name."""

import math
import re
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from lithostep.well import Well
from lithostep.well.identity import (
    identifiers_differ,
    share_an_identifier,
)

_SAME_PLACE_M, _OTHER_PLACE_M = 3, 50
_METRES_A_DEGREE = 111_200
_LEAST_OVERLAP = 20
_SAME_LOG, _SAME_WIGGLES, _SAME_ROCK = 0.98, 0.7, 0.8
"""Correlations: of a copy's values, of its steps from sample to sample, and of another run's values."""
_REWORKED_LOG, _REWORKED_WIGGLES, _REWORKED_OVERLAP = 0.9, 0.3, 200
"""The same of a copy that was edited or resampled, and the samples that it takes to rule chance out."""
_COMPARED_FILES = 12
_TELLING_FAMILIES = ("gamma", "potential", "resistivity", "density", "neutron", "sonic", "density_porosity")


class Verdict(NamedTuple):
    same: bool | None
    """None if the name must decide: nothing else tells, or the logs only make it likely."""
    why: str = ""
    """What the user should be told; "" if there is no doubt."""


def compare(held: Well, other: Well) -> Verdict:
    """Whether two wells with a name or number in common are one: by UWI, else by place and logs."""
    if identifiers_differ(held, other):
        return Verdict(False)
    if share_an_identifier(held, other):
        return Verdict(True)
    apart = _distance(held, other)
    if apart > _OTHER_PLACE_M:
        return Verdict(False, "its position is another")
    values, wiggles, overlap = _likeness(held, other)
    if (values >= _SAME_LOG and wiggles >= _SAME_WIGGLES) or (
        apart <= _SAME_PLACE_M and not values < _SAME_ROCK
    ):
        return Verdict(True)
    if values >= _REWORKED_LOG and wiggles >= _REWORKED_WIGGLES and overlap >= _REWORKED_OVERLAP:
        return Verdict(None, f"their logs are alike but not equal (correlation {values:.2f})")
    return Verdict(None) if math.isnan(values) else Verdict(False, "its logs are not the same")


def names_one_well(name: str, bearers: Sequence[Well]) -> bool:
    """Whether a name is enough to join files by. A lease's has no number, or its wells differ."""
    pairs = combinations(bearers[:_COMPARED_FILES], 2)
    return bool(re.search(r"\d", name)) and not any(compare(*pair).same is False for pair in pairs)


def at_one_place(one: Well, other: Well) -> bool:
    return _distance(one, other) <= _SAME_PLACE_M


def _distance(one: Well, other: Well) -> float:
    """Between the wellheads, in metres or the map's unit; NaN if they are not given in the same way."""
    a, b = one.datums, other.datums
    if not (a.latitude is None or a.longitude is None or b.latitude is None or b.longitude is None):
        across = (a.longitude - b.longitude) * math.cos(math.radians(a.latitude))
        return _METRES_A_DEGREE * math.hypot(a.latitude - b.latitude, across)
    if a.easting is None or a.northing is None or b.easting is None or b.northing is None:
        return math.nan
    return math.hypot(a.easting - b.easting, a.northing - b.northing)


def lease_name(well: Well) -> str:
    """Its name without what was put after it in brackets to tell it from its namesakes."""
    return well.name.partition(" (")[0] if well.name.endswith(")") else well.name


def _likeness(one: Well, other: Well) -> tuple[float, float, int]:
    """How the best pair of logs and their steps correlate, NaN if none overlap; and over how many samples."""
    found = []
    for curve in other.curves:
        # Depths, angles and bit sizes are alike in any two wells.
        if curve.family is None or curve.family.key not in _TELLING_FAMILIES:
            continue
        if (own := one.find(curve.name) or one.best_of(curve.family.key)) is None:
            continue
        theirs = np.interp(one.depth_m, other.depth_m, curve.values, left=np.nan, right=np.nan)
        both = np.isfinite(theirs) & np.isfinite(own.values)
        if both.sum() >= _LEAST_OVERLAP:
            pair = np.array([own.values[both], theirs[both]])
            with np.errstate(all="ignore"):
                values, wiggles = (float(np.corrcoef(each)[0, 1]) for each in (pair, np.diff(pair)))
            found.append((values, wiggles, int(both.sum())))
    return max((each for each in found if not math.isnan(each[0])), default=(math.nan, math.nan, 0))

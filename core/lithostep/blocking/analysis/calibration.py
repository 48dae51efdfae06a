"""What the odds on real logs rest on: constants fitted to labelled wells, and the size of a log's changes."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from lithostep.blocking.samples import fitted_scale
from lithostep.well import Curve, convert
from lithostep.well.units import convertible
from lithostep_resources import load_toml

# From one metre to the next, ordinary logs change by about this share of their track's width.
USUAL_STEP_OF_TRACK = 1 / 27


@dataclass(frozen=True)
class Calibration:
    """The constants that `benchmarks/confidence.py --fit` writes; docs/confidence.md explains them."""

    top: tuple[float, ...]
    """Log-odds of a labelled change near a top, for each of `top_evidence`'s columns."""
    missed: tuple[float, ...]
    """Log of the labelled changes per metre away from the tops, for each of `missed_evidence`'s columns."""
    reading_error: float
    """The error of a reading against a rule, as a share of the width of the log's customary track."""
    rock: tuple[float, ...]
    """The log of a rock's odds, for each of `rock_evidence`'s numbers."""


@cache
def calibration() -> Calibration:
    stored = load_toml("calibration.toml")
    return Calibration(
        tuple(stored["top"]), tuple(stored["missed"]), stored["reading_error"], tuple(stored["rock"])
    )


def track_width(curve: Curve, logarithmic: bool) -> float | None:
    """The span of the customary track for such a log, in its unit or in decades; None if that is unknown.

    Custom has made these spans about equally telling of the rock, so they put different logs on one scale.
    """
    family = curve.family
    if not family or not family.unit or curve.unit_doubt or curve.relative:
        return None
    if logarithmic != family.logarithmic or not convertible(family.unit, curve.unit):
        return None
    ends = fitted_scale(convert(np.array(family.scale, float), family.unit, curve.unit), logarithmic)
    width = abs(float(ends[1] - ends[0]))
    return width if 0 < width < np.inf else None

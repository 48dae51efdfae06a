"""Reading a rock table's ranges on logs with another scale: uncalibrated gamma, and neutron by matrix."""

import numpy as np

from lithostep.arrays import Floats
from lithostep.well import Curve, convert
from lithostep.well.evidence import spread_of
from lithostep.well.units import convertible
from lithostep.well.vocabulary import evidence

CLEAN_GAPI, SHALE_GAPI = 30.0, 110.0
"""What the 5th and 95th percentiles of an uncalibrated gamma log stand for."""
_NO_READING = 1e5


def has_relative_scale(curve: Curve) -> bool:
    """Whether it is a gamma log that varies, but whose values cannot be read as gAPI."""
    if not (curve.family and curve.family.key == "gamma" and (curve.relative or curve.unit_doubt)):
        return False
    clean, shale = clean_and_shale(curve)
    return clean < shale


def clean_and_shale(curve: Curve) -> tuple[float, float]:
    """The readings that stand for clean rock and for shale, in the curve's unit."""
    spread = spread_of(curve.present)
    if spread is None:
        return 0.0, 0.0
    low, _, high = spread
    return (low, high) if low < high else (float(curve.present.min()), float(curve.present.max()))


def from_gapi(curve: Curve, gapi: float) -> float:
    """The reading of an uncalibrated gamma log that stands for so many gAPI."""
    clean, shale = clean_and_shale(curve)
    return clean + (gapi - CLEAN_GAPI) / (SHALE_GAPI - CLEAN_GAPI) * (shale - clean)


def matrix_shift(curve: Curve) -> float:
    """How much more a neutron log reads than it would on the limestone scale, in its own unit."""
    if not (
        curve.matrix and curve.family and curve.family.key == "neutron" and convertible("v/v", curve.unit)
    ):
        return 0.0
    return convert(float(evidence()["matrices"][curve.matrix]["neutron"]), "v/v", curve.unit)


def is_readable(curve: Curve) -> bool:
    """Whether `standard_values` can put it on its family's scale."""
    if has_relative_scale(curve):
        return True
    return bool(curve.family and convertible(curve.unit, curve.family.unit) and not curve.unit_doubt)


def standard_values(curve: Curve, scaled_as: Curve | None = None) -> Floats:
    """A readable curve in its family's unit, and on limestone; NaN where it is impossible. The scale is that
    of `scaled_as`, if the curve is a part of that one."""
    like = scaled_as or curve
    if has_relative_scale(like):
        zero, one = from_gapi(like, 0), from_gapi(like, 1)
        values = (curve.values - zero) / (one - zero)
    else:
        unit = like.family.unit if like.family else like.unit
        with np.errstate(divide="ignore"):
            values = convert(curve.values - matrix_shift(like), like.unit, unit)
    return np.where(np.abs(values) < _NO_READING, values, np.nan)

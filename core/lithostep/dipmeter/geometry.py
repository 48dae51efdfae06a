"""Between the frame of the hole (high side, its right, downhole) and north, east, down."""

import math

import numpy as np
from numpy.typing import ArrayLike

from lithostep.arrays import Floats
from lithostep.directions import planes_of, poles_of


def hole_frame(deviation: ArrayLike, hole_azimuth: ArrayLike) -> Floats:
    """(..., 3, 3): the high side, its right and the axis, each as a row of north, east, down."""
    tilt, heading = np.broadcast_arrays(np.radians(deviation), np.radians(hole_azimuth))
    north, east = np.cos(heading), np.sin(heading)
    high = np.stack([np.cos(tilt) * north, np.cos(tilt) * east, -np.sin(tilt)], axis=-1)
    axis = np.stack([np.sin(tilt) * north, np.sin(tilt) * east, np.cos(tilt)], axis=-1)
    return np.stack([high, np.cross(axis, high), axis], axis=-2)


def true_dip(
    apparent_dip: ArrayLike, apparent_azimuth: ArrayLike, deviation: ArrayLike, hole_azimuth: ArrayLike
) -> tuple[Floats, Floats]:
    """True dip and azimuth. The apparent azimuth is clockwise from the high side, looking downhole."""
    normal = poles_of(apparent_dip, apparent_azimuth)
    return planes_of(np.einsum("...i,...ij->...j", normal, hole_frame(deviation, hole_azimuth)))


def apparent_dip(
    dip: ArrayLike, azimuth: ArrayLike, deviation: ArrayLike, hole_azimuth: ArrayLike
) -> tuple[Floats, Floats]:
    """The inverse of `true_dip`: dip from the plane across the hole, and azimuth from the high side."""
    normal = poles_of(dip, azimuth)
    return planes_of(np.einsum("...ij,...j->...i", hole_frame(deviation, hole_azimuth), normal))


def bearing(azimuth: float) -> str:
    """An azimuth by quadrant: 131° is "S 49 E". Blank if it is missing."""
    if not math.isfinite(azimuth):
        return ""
    whole = round(float(azimuth)) % 360
    from_north = min(whole, 360 - whole)
    side = "E" if whole <= 180 else "W"
    return f"N {from_north} {side}" if from_north <= 90 else f"S {180 - from_north} {side}"

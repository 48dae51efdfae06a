"""Between the frame of the hole (high side, its right, downhole) and north, east, down."""

import math

import numpy as np
from numpy.typing import ArrayLike

from lithostep.arrays import Floats


def hole_frame(deviation: ArrayLike, hole_azimuth: ArrayLike) -> Floats:
    """(..., 3, 3): the high side, its right and the axis, each as a row of north, east, down."""
    tilt, heading = np.broadcast_arrays(np.radians(deviation), np.radians(hole_azimuth))
    north, east = np.cos(heading), np.sin(heading)
    high = np.stack([np.cos(tilt) * north, np.cos(tilt) * east, -np.sin(tilt)], axis=-1)
    axis = np.stack([np.sin(tilt) * north, np.sin(tilt) * east, np.cos(tilt)], axis=-1)
    return np.stack([high, np.cross(axis, high), axis], axis=-2)


def normal_of(dip: ArrayLike, azimuth: ArrayLike) -> Floats:
    """(..., 3): the downward unit normal of each plane."""
    tilt, heading = np.broadcast_arrays(np.radians(dip), np.radians(azimuth))
    return np.stack([-np.sin(tilt) * np.cos(heading), -np.sin(tilt) * np.sin(heading), np.cos(tilt)], axis=-1)


def plane_of(normal: Floats) -> tuple[Floats, Floats]:
    """Dip and azimuth of the planes with these normals, of any length or sign."""
    north, east, down = np.moveaxis(np.where(normal[..., 2:] < 0, -normal, normal), -1, 0)
    azimuth = np.degrees(np.arctan2(east, north)) + 180
    return np.degrees(np.arctan2(np.hypot(north, east), down)), azimuth % 360


def true_dip(
    apparent_dip: ArrayLike, apparent_azimuth: ArrayLike, deviation: ArrayLike, hole_azimuth: ArrayLike
) -> tuple[Floats, Floats]:
    """True dip and azimuth. The apparent azimuth is clockwise from the high side, looking downhole."""
    normal = normal_of(apparent_dip, apparent_azimuth)
    return plane_of(np.einsum("...i,...ij->...j", normal, hole_frame(deviation, hole_azimuth)))


def apparent_dip(
    dip: ArrayLike, azimuth: ArrayLike, deviation: ArrayLike, hole_azimuth: ArrayLike
) -> tuple[Floats, Floats]:
    """The inverse of `true_dip`: dip from the plane across the hole, and azimuth from the high side."""
    normal = normal_of(dip, azimuth)
    return plane_of(np.einsum("...ij,...j->...i", hole_frame(deviation, hole_azimuth), normal))


def bearing(azimuth: float) -> str:
    """An azimuth by quadrant: 131° is "S 49 E". Blank if it is missing."""
    if not math.isfinite(azimuth):
        return ""
    whole = round(float(azimuth)) % 360
    from_north = min(whole, 360 - whole)
    side = "E" if whole <= 180 else "W"
    return f"N {from_north} {side}" if from_north <= 90 else f"S {180 - from_north} {side}"

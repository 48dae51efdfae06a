"""Planes as their poles. Vectors are north, east and down; angles are degrees."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lithostep.arrays import Floats
from lithostep.errors import InputError


@dataclass(frozen=True)
class MeanPlane:
    """`cone` (the half angle of 95% confidence) and Fisher's precision `kappa` are NaN for one plane."""

    dip: float
    azimuth: float
    cone: float
    kappa: float
    count: int


@dataclass(frozen=True)
class Girdle:
    """The fold axis: the normal of the great circle that fits the poles best."""

    trend: float
    plunge: float


def to_vectors(declination: ArrayLike, inclination: ArrayLike) -> Floats:
    east, down = np.broadcast_arrays(np.radians(declination), np.radians(inclination))
    return np.stack([np.cos(down) * np.cos(east), np.cos(down) * np.sin(east), np.sin(down)], axis=-1)


def from_vectors(vectors: Floats) -> tuple[Floats, Floats]:
    """Declination and inclination."""
    north, east, down = np.moveaxis(vectors, -1, 0)
    # Rounded, or a hair west of north would come out as 360.
    declination = np.degrees(np.arctan2(east, north)).round(10) % 360
    return declination, np.degrees(np.arctan2(down, np.hypot(north, east)))


def poles_of(dip: ArrayLike, azimuth: ArrayLike) -> Floats:
    """Downward unit normals."""
    return to_vectors(np.add(azimuth, 180), np.subtract(90, dip))


def planes_of(vectors: Floats) -> tuple[Floats, Floats]:
    """Dip and azimuth of the planes that have these normals, up or down."""
    azimuth, inclination = from_vectors(np.where(vectors[..., 2:] < 0, vectors, -vectors))
    return 90 + inclination, azimuth


def fisher_spread(count: int, resultant: float) -> tuple[float, float]:
    """The 95% cone and the precision of `count` unit vectors whose sum has the length `resultant`."""
    if count < 2:
        return math.nan, math.nan
    shortfall = count - resultant
    if shortfall < 1e-12 * count:
        return 0.0, math.inf
    cosine = 1 - shortfall / max(resultant, 1e-12) * (20 ** (1 / (count - 1)) - 1)
    return math.degrees(math.acos(max(cosine, -1))), (count - 1) / shortfall


def mean_plane(dip: ArrayLike, azimuth: ArrayLike) -> MeanPlane:
    """Poles are axes, so each is first turned toward the principal one: steep beds average correctly."""
    poles = poles_of(dip, azimuth).reshape(-1, 3)
    total = np.where(poles @ _principal_axes(poles)[2] < 0, -1, 1) @ poles
    mean_dip, mean_azimuth = planes_of(total)
    cone, kappa = fisher_spread(len(poles), float(np.linalg.norm(total)))
    return MeanPlane(float(mean_dip), float(mean_azimuth), cone, kappa, len(poles))


def girdle(dip: ArrayLike, azimuth: ArrayLike) -> Girdle:
    axis = _principal_axes(poles_of(dip, azimuth).reshape(-1, 3))[0]
    trend, plunge = from_vectors(-axis if axis[2] < 0 else axis)
    return Girdle(float(trend), float(plunge))


def _principal_axes(poles: Floats) -> Floats:
    """Rows, from the least populated direction to the most."""
    if not len(poles):
        raise InputError("There are no planes to average.")
    return np.linalg.eigh(poles.T @ poles)[1].T


def untilted(
    dip: ArrayLike, azimuth: ArrayLike, structural_dip: float, structural_azimuth: float
) -> tuple[Floats, Floats]:
    """Planes after the rotation about the strike that makes the structural dip flat."""
    cos, sin = math.cos(math.radians(structural_dip)), math.sin(math.radians(structural_dip))
    poles = poles_of(dip, np.subtract(azimuth, structural_azimuth))
    new_dip, new_azimuth = planes_of(poles @ np.array([[cos, 0, -sin], [0, 1, 0], [sin, 0, cos]]))
    return new_dip, (new_azimuth + structural_azimuth) % 360

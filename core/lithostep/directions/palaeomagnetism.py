"""Means, poles and rotations of palaeomagnetic directions (Márton 1984), in degrees.

A direction is (declination, inclination) and a place is (longitude, latitude): both are a heading and an
angle out of the plane, so one pair of conversions serves them.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lithostep.arrays import Floats
from lithostep.directions.planes import fisher_spread, from_vectors, to_vectors
from lithostep.errors import SettingError


@dataclass(frozen=True)
class FisherMean:
    declination: float
    inclination: float
    kappa: float
    cone: float
    """α95."""
    count: int


@dataclass(frozen=True)
class EulerRotation:
    """By `angle` about this place, anticlockwise seen from outside."""

    longitude: float = 0.0
    latitude: float = 90.0
    angle: float = 0.0


def _site_frame(longitude: float, latitude: float) -> Floats:
    """Rows: north, east and up."""
    return to_vectors([longitude, longitude + 90, longitude], [latitude + 90, 0, latitude])


def fisher_mean(declination: ArrayLike, inclination: ArrayLike) -> FisherMean:
    """The mean of Fisher (1953), with k = (n − 1)/(n − R). Also of poles, as longitudes and latitudes."""
    vectors = to_vectors(declination, inclination).reshape(-1, 3)
    count, total = len(vectors), vectors.sum(axis=0)
    length = float(np.linalg.norm(total))
    if length < 1e-9:
        raise SettingError("directions", "These directions have no mean: there are none, or they cancel.")
    cone, kappa = fisher_spread(count, length)
    heading, angle = from_vectors(total)
    return FisherMean(float(heading), float(angle), kappa, cone, count)


def palaeolatitude(inclination: float) -> float:
    return math.degrees(math.atan(math.tan(math.radians(inclination)) / 2))


def virtual_pole(
    declination: float, inclination: float, longitude: float, latitude: float
) -> tuple[float, float]:
    """Longitude and latitude of the pole of a direction measured at this site."""
    pole = from_vectors(
        to_vectors(declination, palaeolatitude(inclination)) @ _site_frame(longitude, latitude)
    )
    return float(pole[0]), float(pole[1])


def expected_direction(
    pole_longitude: float, pole_latitude: float, longitude: float, latitude: float
) -> tuple[float, float]:
    """Declination and inclination that a pole gives at this site."""
    north, east, up = _site_frame(longitude, latitude) @ to_vectors(pole_longitude, pole_latitude)
    declination, inclination = from_vectors(np.array([north, east, 2 * up]))
    return float(declination), float(inclination)


def rotated(longitude: ArrayLike, latitude: ArrayLike, rotation: EulerRotation) -> tuple[Floats, Floats]:
    from scipy.spatial.transform import Rotation

    axis = to_vectors(rotation.longitude, rotation.latitude)
    return from_vectors(
        Rotation.from_rotvec(axis * rotation.angle, degrees=True).apply(to_vectors(longitude, latitude))
    )


def fit_rotation(path: ArrayLike, reference: ArrayLike) -> EulerRotation:
    """The rotation that takes a polar wander path onto coeval reference poles, each as rows of longitude and
    latitude: the least one for a single pair, and least squares for more."""
    from scipy.spatial.transform import Rotation

    moving, fixed = (to_vectors(*np.reshape(poles, (-1, 2)).T) for poles in (path, reference))
    if not len(moving) or moving.shape != fixed.shape:
        raise SettingError("paths", "Each pole of the path needs one reference pole of its age.")
    if min(np.linalg.matrix_rank(poles, 1e-9) for poles in (moving, fixed)) < 2:
        moving, fixed = moving[:1], fixed[:1]
    turn = Rotation.align_vectors(fixed, moving)[0].as_rotvec(degrees=True)
    longitude, latitude = from_vectors(turn)
    return EulerRotation(float(longitude), float(latitude), float(np.linalg.norm(turn)))

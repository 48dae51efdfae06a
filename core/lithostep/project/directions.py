"""A well's palaeomagnetic directions, and the figures that follow from them."""

from dataclasses import dataclass, field

import numpy as np

from lithostep.directions.palaeomagnetism import (
    EulerRotation,
    expected_direction,
    fisher_mean,
    fit_rotation,
    palaeolatitude,
    rotated,
    virtual_pole,
)
from lithostep.errors import SettingError
from lithostep.project.document import Part


@dataclass(frozen=True)
class Directions:
    """All in degrees; places are longitude east, then latitude north."""

    measured: tuple[tuple[float, float], ...] = ()
    """Declination and inclination."""
    site: tuple[float, float] = (0.0, 0.0)
    reference_pole: tuple[float, float] = (0.0, 90.0)
    rotation: EulerRotation = field(default_factory=EulerRotation)
    paths: tuple[tuple[float, float, float, float], ...] = ()
    """A pole of one polar wander path, and the reference path's pole of the same age."""


DIRECTIONS = Part("directions", Directions)
PARTS = (DIRECTIONS,)


def direction_results(given: Directions) -> dict[str, float]:
    """Every figure that the input allows, by name."""
    angles = {
        "directions": [row[1] for row in given.measured],
        "site": [given.site[1]],
        "reference_pole": [given.reference_pole[1]],
        "rotation": [given.rotation.latitude],
        "paths": [angle for row in given.paths for angle in row[1::2]],
    }
    for name, values in angles.items():
        if any(abs(value) > 90 for value in values):
            raise SettingError(name, "A latitude or an inclination must lie from -90° to 90°.")
    results: dict[str, float] = {}

    def add(subject: str, names: str, *values: float) -> None:
        results.update(
            {f"{subject} {name}": float(value) for name, value in zip(names.split(", "), values, strict=True)}
        )

    if given.measured:
        mean = fisher_mean(*np.transpose(given.measured))
        pole = virtual_pole(mean.declination, mean.inclination, *given.site)
        add(
            "Mean",
            "declination (°), inclination (°), k, α95 (°)",
            mean.declination,
            mean.inclination,
            mean.kappa,
            mean.cone,
        )
        add("Pole", "°E, °N", *pole)
        add("Site's", "palaeolatitude (°)", palaeolatitude(mean.inclination))
        add("Rotated pole", "°E, °N", *map(float, rotated(*pole, given.rotation)))
    add(
        "Expected",
        "declination (°), inclination (°)",
        *expected_direction(*given.reference_pole, *given.site),
    )
    if given.paths:
        pairs = np.array(given.paths)
        best = fit_rotation(pairs[:, :2], pairs[:, 2:])
        add("Fitted rotation", "°E, °N, angle (°)", best.longitude, best.latitude, best.angle)
        for name, rotation in (
            ("unrotated", EulerRotation()),
            ("your rotation", given.rotation),
            ("fitted", best),
        ):
            longitude, latitude = rotated(pairs[:, 0], pairs[:, 1], rotation)
            add("Paths' k,", name, fisher_mean([*longitude, *pairs[:, 2]], [*latitude, *pairs[:, 3]]).kappa)
    return results

"""Rocks that the logs at hand cannot tell apart."""

import numpy as np

from lithostep.arrays import Bools
from lithostep.blocking.lithology.readings import Readings

CLEAN_TWINS = {"Sandstone": "Limestone", "Limestone": "Sandstone"}
"""Each of the presets' clean rocks, and the one that has the same gamma ray."""
# Anhydrite reads 50 µs/ft, and limestone of 1 to 4% porosity 49 to 53.
_ANHYDRITE_SONIC = (48.5, 53.0)
# More porous than this, the neutron's matrix moves a rock by most of the way from limestone to sandstone.
_POROUS_NEUTRON = 0.05


def gamma_only(readings: Readings) -> Bools:
    """For each layer, whether it has a gamma ray but no log that could tell quartz from calcite."""
    telling = np.isfinite([readings[family] for family in ("density", "sonic", "photoelectric")])
    return np.isfinite(readings["gamma"]) & ~telling.any(axis=0)


def doubt_about(rock: str, readings: Readings, layer: int) -> str:
    """A line on another rock that would give a layer's readings as well as `rock` does, or ""."""
    if rock != "Limestone":
        return ""
    density, neutron, sonic, pef = (
        readings[family][layer] for family in ("density", "neutron", "sonic", "photoelectric")
    )
    if np.isnan(density):
        alike = _ANHYDRITE_SONIC[0] <= sonic <= _ANHYDRITE_SONIC[1]
        return "Anhydrite has the same sonic and gamma ray: only a density tells them apart" if alike else ""
    if neutron > _POROUS_NEUTRON and np.isnan(pef):
        return "No PEF: cemented sand, or sand with a neutron on a sandstone matrix, can read the same"
    return ""

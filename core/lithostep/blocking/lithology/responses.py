"""How density, neutron and PEF respond to rock. An array of `logs` has the columns of `LOGS`."""

import numpy as np

from lithostep.arrays import Bools, Floats
from lithostep.blocking.lithology.components import COMPONENTS, DENSITY, GAMMA, NEUTRON, PHOTOELECTRIC

FEWEST_SAMPLES = 20
"""Fewer say nothing about a well's shale, sand or mud."""
LIGHTEST_ROCK = 1.8
"""In g/cm³. What is lighter is coal, or the mud in a washout."""
# Calcite and anhydrite read 5.1, the most of any common rock; quartz reads 1.8.
_ABOVE_ANY_ROCK, _SPOILED_SHARE = 5.4, 0.2
_TOO_HIGH_FOR_SAND, _GAS_IN_LIMESTONE = 2.5, 4.2
_SAND_SEPARATION, _DENSEST_SAND, _LEAST_SAND = -0.04, 2.5, 0.03


def electron_density(bulk_density: Floats) -> Floats:
    """ρe from the density that a tool calibrated in water-filled limestone gives, in g/cm³."""
    return (bulk_density + 0.1883) / 1.0704


def density_porosity(density: Floats) -> Floats:
    """The porosity of a water-filled limestone of this density in g/cm³."""
    matrix = COMPONENTS["calcite"].end_points["density"]
    return (matrix - density) / (matrix - 1)


def separation_of(neutron: Floats, density: Floats) -> Floats:
    """`separation`, from a neutron in v/v on limestone and a density in g/cm³."""
    return neutron - density_porosity(density)


def separation(logs: Floats) -> Floats:
    """Neutron less density porosity, both on limestone: above 0 in shale and dolomite, below in sand."""
    return separation_of(logs[:, NEUTRON], logs[:, DENSITY])


def porous_sand(logs: Floats) -> Bools:
    """The samples in which neutron and density cross over as they do in a clean sand."""
    density = logs[:, DENSITY]
    return (separation(logs) < _SAND_SEPARATION) & (density > LIGHTEST_ROCK) & (density < _DENSEST_SAND)


def barite_evidence(logs: Floats) -> str:
    """Why the PEF seems to read barite in the mud, to stand in a sentence; "" if it does not."""
    factor = logs[:, PHOTOELECTRIC] / electron_density(logs[:, DENSITY])
    logged = np.isfinite(factor)
    if logged.sum() < FEWEST_SAMPLES:
        return ""
    gamma = logs[logged, GAMMA]
    clean = logged & (logs[:, GAMMA] <= (np.nanpercentile(gamma, 30) if np.isfinite(gamma).any() else 0))
    for rows, where in ((logged, "it"), (clean, "it in clean rock")):
        if (
            rows.sum() >= FEWEST_SAMPLES
            and (share := (factor[rows] > _ABOVE_ANY_ROCK).mean()) > _SPOILED_SHARE
        ):
            return f"{share:.0%} of {where} is above {_ABOVE_ANY_ROCK:g}, more than limestone reads"
    sand = factor[logged & porous_sand(logs)]
    if len(sand) >= max(FEWEST_SAMPLES, _LEAST_SAND * logged.sum()):
        low = np.percentile(sand, 25)
        if _TOO_HIGH_FOR_SAND < low < _GAS_IN_LIMESTONE:
            return f"even clean sands read {low:.1f}, where quartz gives 1.8"
    return ""

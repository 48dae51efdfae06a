"""Synthetic dipmeter runs through the Delta Sand: structural dip, with drapes and foresets."""

import numpy as np

from lithostep.arrays import Floats
from lithostep.demo.earth import RIG_FLOOR, SITES, Earth, Site
from lithostep.project import Project
from lithostep.project.dips import with_dipmeter_run
from lithostep.well import Curve, Well
from lithostep.well.history import from_source

_LENGTH, _SPACING = 200.0, 0.005
_ABOVE_SAND = 20
_SOUTHWARD_SLOPE = 0.1
_WASHOUT_AT, _WASHOUT_HALF_LENGTH = 80, 2.5
_TURN_DEG_PER_M = 4
_HALF_INCH = 0.0127
# Top in the run, thickness, added dip at top and at base, and its azimuth.
_PATTERNS = (
    (32, 9, 2, 24, 150),
    (58, 7, 26, 3, 60),
    (96, 11, 3, 28, 160),
    (131, 6, 24, 4, 50),
    (163, 8, 22, 2, 70),
)


def with_dipmeter(project: Project, earth: Earth) -> Project:
    for entry, site in zip(project.entries, SITES, strict=True):
        project = project.replacing(with_dipmeter_run(entry, _run(earth, site)))
    return project


def _run(earth: Earth, site: Site) -> Well:
    random = np.random.default_rng(100 + site.seed)
    bed = dict(earth.formations)["Delta Sand"]
    along = np.arange(round(_LENGTH / _SPACING) + 1) * _SPACING
    z = round(earth.boundaries(site.x)[bed]) - _ABOVE_SAND + along

    def wander(metres: float) -> Floats:
        knots = np.arange(-2, _LENGTH + 2 + metres, metres)
        return np.interp(along, knots, random.standard_normal(len(knots)))

    # Slopes are metres down for each metre north (real part) and east (imaginary part).
    eastward = (earth.boundaries(site.x + 1)[bed] - earth.boundaries(site.x - 1)[bed]) / 2
    slope = -_SOUTHWARD_SLOPE + 1j * eastward + 0.008 * (wander(1) + 1j * wander(1))
    for top, thickness, first, last, azimuth in _PATTERNS:
        within = (along - top - 3 * site.seed) / thickness
        added = np.tan(np.radians(first + (last - first) * within.clip(0, 1))) * np.exp(
            1j * np.radians(azimuth)
        )
        slope += np.where((within >= 0) & (within < 1), added, 0)
    gamma = earth.properties(site.x, z)["gamma"]
    washout = np.exp(-(((along - _WASHOUT_AT) / _WASHOUT_HALF_LENGTH) ** 2))
    c1, c2 = (8.6 + gamma / 400 + 0.04 * wander(2) + size * washout for size in (2.5, 1))
    pad_azimuth = 40 * site.seed + _TURN_DEG_PER_M * along + 12 * wander(15)
    laminae = (wander(0.017) + wander(0.043) + 0.7 * wander(0.19)) * (0.25 + gamma / 160)
    rock = 0.3 * laminae - 0.4 * np.log(earth.properties(site.x, z)["resistivity"])
    curves = []
    for pad, diameter in enumerate((c1, c2, c1, c2)):
        deeper = diameter * _HALF_INCH * (slope * np.exp(-1j * np.radians(pad_azimuth + 90 * pad))).real
        noise = (0.06 + 0.4 * washout) * (wander(0.01) + 0.7 * wander(0.04))
        values = 400 * np.exp(np.interp(along - deeper, along, rock) + noise)
        curves.append(Curve(f"FC{pad + 1}", values.round(), "mS/m", f"Pad {pad + 1}, synthetic"))
    hole_azimuth = 200 + 15 * wander(40)
    angles = {
        "DEVI": 0.2 + 0.03 * wander(30),
        "HAZI": hole_azimuth,
        "RB": pad_azimuth - hole_azimuth,
        "P1AZ": pad_azimuth,
    }
    curves += [Curve(name, (values % 360).round(2), "deg") for name, values in angles.items()]
    curves += [Curve("C1", c1.round(2), "in"), Curve("C2", c2.round(2), "in")]
    return Well(
        site.name,
        (z + RIG_FLOOR).round(3),
        "m",
        from_source(curves, "Synthetic, from the demo's earth model"),
        synthetic=True,
    )

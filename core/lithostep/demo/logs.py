"""Wireline logs of the synthetic earth: smoothed by the tool, noisy, and spoilt by a washout."""

import numpy as np

from lithostep.arrays import Floats, read_only
from lithostep.demo.earth import FIRST_BED, RIG_FLOOR, WATER_DEPTH, Earth, Site
from lithostep.well import Curve, Datums, Top, Well
from lithostep.well.history import from_source

_STEP = 0.1524
_BIT_SIZE = 8.5
LITHOLOGY_CODES = {
    "Sandstone": 30000,
    "Shale": 65000,
    "Shaly sand": 65030,
    "Limestone": 70000,
    "Marl": 80000,
    "Anhydrite": 86000,
    "Coal": 90000,
}


def logged_well(earth: Earth, site: Site) -> Well:
    random = np.random.default_rng(site.seed)
    boundaries = earth.boundaries(site.x)
    depth = read_only(np.round(np.arange(FIRST_BED - 60, boundaries[-1], _STEP) + RIG_FLOOR, 4))
    below_sea = depth - RIG_FLOOR
    true = earth.properties(site.x, below_sea)

    def noise(span: float) -> Floats:
        smooth = _smoothed(random.standard_normal(len(depth)), span)
        return smooth / smooth.std()

    def measured(values: Floats, span: float, scatter: float) -> Floats:
        return _smoothed(values, span) + scatter * (noise(span / 2) + 0.5 * noise(3.0))

    tops = tuple(Top(name, round(boundaries[bed] + RIG_FLOOR, 1)) for name, bed in earth.formations)
    washout = np.exp(-(((depth - tops[2].depth - 55) / 16) ** 4)) * np.abs(1 + 0.35 * noise(1.5))
    # Shale beside the hole takes up water and reads slow: the cause of the sonic's drift.
    alteration = 5 * np.clip((true["gamma"] - 60) / 45, 0, 1) * (depth < tops[3].depth)
    codes = np.array([LITHOLOGY_CODES[rock] for rock in earth.rocks], float)
    curves = (
        Curve("GR", measured(true["gamma"], 0.6, 4.5).clip(1), "gAPI", "Gamma ray"),
        Curve("CALI", _BIT_SIZE + 0.25 + 0.07 * noise(1.0) + 5 * washout, "in", "Caliper"),
        Curve("RDEP", 10 ** measured(np.log10(true["resistivity"]), 1.2, 0.03), "ohm.m", "Deep resistivity"),
        Curve("RHOB", measured(true["density"], 0.45, 0.017) - 0.24 * washout, "g/cm3", "Bulk density"),
        Curve("NPHI", measured(true["neutron"], 0.6, 0.012) + 0.07 * washout, "v/v", "Neutron porosity"),
        Curve("DT", measured(true["sonic"] + alteration, 0.6, 1.7) + 12 * washout, "us/ft", "Sonic"),
        Curve("LITH", codes[earth.beds_at(site.x, below_sea)], "", "The earth model's own rock code"),
    )
    datums = Datums(reference=RIG_FLOOR, ground=-WATER_DEPTH, easting=site.x, northing=0.0)
    return Well(
        site.name,
        depth,
        "m",
        from_source(curves, "Synthetic, from the demo's earth model"),
        datums=datums,
        tops=tops,
        synthetic=True,
    )


def _smoothed(values: Floats, span: float) -> Floats:
    half = max(round(span / _STEP / 2), 1)
    window = np.hanning(2 * half + 3)[1:-1]
    return np.convolve(np.pad(values, half, mode="edge"), window / window.sum(), mode="valid")

"""Settings that give layers a few metres thick on an ordinary well, however it is sampled."""

from collections.abc import Iterable

import numpy as np

from lithostep.arrays import significant
from lithostep.blocking.grids import default_grid
from lithostep.blocking.rocks import preset_rocks
from lithostep.blocking.samples import fitted_scale
from lithostep.blocking.settings import BlockingSettings, LogSettings
from lithostep.well import Well

PRIOR_THICKNESS_M = 5.0
# Tools smooth over about this distance, so closer samples say nothing of the noise.
TOOL_SPAN_M = 0.6
_HALF_FOOT_M = 0.1524
_SIGMA_PER_DIFFERENCE = 1.1
_LITHOLOGY_FAMILIES = ("gamma", "density", "neutron", "sonic")
_SECOND_CHOICES = (
    ("resistivity", "resistivity_medium", "resistivity_shallow"),
    ("potential",),
    ("photoelectric",),
)
_HOLE_FAMILIES = ("caliper", "bit_size")


def default_settings(well: Well, curves: Iterable[str] | None = None) -> BlockingSettings:
    """Settings for these curves, or for the well's best lithology logs."""
    names = default_curves(well) if curves is None else dict.fromkeys(well[name].name for name in curves)
    step = well.step * well.metres_per_unit
    return BlockingSettings(
        logs=tuple(default_log(well, name) for name in names),
        persistence=1 - significant(min(step / PRIOR_THICKNESS_M, 0.5), 2),
        rocks=preset_rocks(),
    )


def default_curves(well: Well) -> list[str]:
    """Gamma, density, neutron, sonic; then resistivity, SP and PEF; else whatever varies like a log."""
    chosen = [well.best_of(family) for family in _LITHOLOGY_FAMILIES]
    names = [curve.name for curve in chosen if curve and np.ptp(curve.present) > 0]
    for families in _SECOND_CHOICES:
        curve = next(filter(None, map(well.best_of, families)), None)
        if len(names) < 3 and curve and np.ptp(curve.present) > 0:
            names.append(curve.name)
    if names:
        return names
    measured = [curve for curve in well.curves if curve.count]
    varying = [curve for curve in measured if np.ptp(curve.present) > 0]
    loglike = [
        curve
        for curve in varying
        if not (curve.family and curve.family.key in _HOLE_FAMILIES) and not _is_index(curve.present)
    ]
    return [curve.name for curve in (loglike or varying or measured)[:4]]


def default_log(well: Well, name: str, logarithmic: bool | None = None) -> LogSettings:
    curve = well[name]
    if logarithmic is None:
        logarithmic = curve.logarithmic and bool((curve.present > 0).any())
    sigma = default_sigma(well, name, logarithmic)
    return LogSettings(curve.name, sigma, default_grid(curve, logarithmic, sigma), logarithmic)


def default_sigma(well: Well, name: str, logarithmic: bool) -> float:
    """σ from differences over the tool's span. Finer samples repeat one another, so σ grows as 1/√step."""
    values = fitted_scale(well[name].values, logarithmic)
    present = np.isfinite(values)
    values, depth = values[present], well.depth_m[present]
    if len(values) < 2:
        return 1.0
    step = float(np.median(np.diff(depth)))
    lag = min(max(round(TOOL_SPAN_M / step), 1), max(len(values) // 8, 1))
    differences = np.abs(values[lag:] - values[:-lag])
    typical = np.minimum(differences, np.quantile(differences, 0.98)).mean() or differences.mean()
    if typical == 0:
        return significant(0.01 * abs(values[0]), 2) or 1.0
    return significant(_SIGMA_PER_DIFFERENCE * typical * np.sqrt(_HALF_FOOT_M / min(step, TOOL_SPAN_M)), 2)


def _is_index(values: np.ndarray) -> bool:
    """Whether a curve only ever rises or falls, as a depth, a time or a coordinate does."""
    steps = np.diff(values)
    return bool(((steps >= 0).all() or (steps <= 0).all()) and np.count_nonzero(steps) > len(steps) / 2)

"""Settings that give layers a few metres thick on an ordinary well, however it is sampled."""

from collections.abc import Iterable

import numpy as np

from lithostep.arrays import significant
from lithostep.blocking.default_logs import default_curves as default_curves
from lithostep.blocking.default_logs import handovers
from lithostep.blocking.grids import default_grid
from lithostep.blocking.lithology.presets import preset_rocks
from lithostep.blocking.samples import fitted_scale
from lithostep.blocking.settings import BlockingSettings, LogSettings, Noise, Picks
from lithostep.well import Curve, Well

PRIOR_THICKNESS_M = 5.0
# Tools smooth over about this distance: they resolve no thinner bed, and closer samples repeat one another.
TOOL_SPAN_M = 0.5
CORRELATION_LENGTH_M = 1.0
_HALF_FOOT_M = 0.1524
_SCATTER_LAG_M = 3.0
_SIGMA_PER_DIFFERENCE = 0.5
# Porosity and the hole move the other logs; the gamma ray speaks of the rock alone.
_GAMMA_SIGMA = 0.75
# In shorter logs the noise cannot be told from the beds.
_FEWEST_FOR_NOISE_MODEL = 200
# For independent Gaussian noise the median difference between neighbours is 0.95 σ.
_SIGMA_PER_MEDIAN_STEP = 1.1
_SIGMA_SHARE_IF_CONSTANT = 0.01
_MOST_CHANGE_PER_SAMPLE = 0.5
_LEAST_LAGS_PER_LOG = 10
_WILDEST_QUANTILE = 0.995
# A smooth log changes at many samples, and its small changes grow clearly from one step to two.
_LEAST_CHANGING_SHARE = 1 / 8
_SMALL_CHANGES_SHARE = 0.7
_SMOOTH_GROWTH = 1.15


def default_settings(well: Well, curves: Iterable[str] | None = None) -> BlockingSettings:
    """Settings that give layers a few metres thick on an ordinary well, with the preset rock table.

    Logs that a tool has smoothed get correlated noise and a least thickness; logs with independent noise
    get the model of Vermes (1984). Change the result with `dataclasses.replace`.

    Parameters
    ----------
    well : Well
        The well whose logs and sampling the settings are to suit.
    curves : iterable of str, optional
        The logs to fit. None takes gamma, density, neutron and sonic; with fewer than three of those,
        resistivity, SP, PEF, shale volume and porosity join, and so do logs that cover further depths. With
        none, up to four curves that vary like logs. Flags, counters and drilling channels are never taken.

    Returns
    -------
    BlockingSettings
        With lengths in the well's depth unit. Flagged values are left out, of σ and the levels too.

    Raises
    ------
    InputError
        If the well has no curve of one of the names.

    Examples
    --------
    >>> from lithostep.demo import demo_project
    >>> settings = default_settings(demo_project().entries[0].well)
    >>> [log.curve for log in settings.logs], settings.persistence
    (['GR', 'RHOB', 'NPHI', 'DT'], 0.97)
    """
    names = default_curves(well) if curves is None else [*dict.fromkeys(well[name].name for name in curves)]
    metre = 1 / well.metres_per_unit
    smooth = [_is_smooth(sound_curve(well, name).present) for name in names]
    modelled = 2 * sum(smooth) >= len(smooth) and well.step < CORRELATION_LENGTH_M * metre
    return BlockingSettings(
        logs=tuple(default_log(well, name) for name in names),
        persistence=1 - significant(min(well.step / (PRIOR_THICKNESS_M * metre), _MOST_CHANGE_PER_SAMPLE), 2),
        rocks=preset_rocks(),
        least_thickness=significant(TOOL_SPAN_M * metre) if modelled else 0.0,
        noise=Noise(correlation_length=significant(CORRELATION_LENGTH_M * metre) if modelled else 0.0),
        trend_length=significant(BlockingSettings.trend_length * metre),
        picks=Picks(pins=handovers(well.unspoiled, names)),
        skip_flagged=True,
    )


def sound_curve(well: Well, name: str) -> Curve:
    """The curve without its flagged values, unless that would leave none."""
    unspoiled = well.unspoiled[name]
    return unspoiled if unspoiled.count else well[name]


def default_log(well: Well, name: str, logarithmic: bool | None = None) -> LogSettings:
    """One log's default noise σ and level grid.

    Flagged values do not count for σ. The grid spans them too, so it still serves if a flag is dismissed.

    Parameters
    ----------
    well : Well
        The well that holds the log.
    name : str
        The curve's name.
    logarithmic : bool, optional
        Whether to fit its logarithm. None does so for families such as resistivity.

    Returns
    -------
    LogSettings
        To add to a fit with `BlockingSettings.with_log`.
    """
    curve = sound_curve(well, name)
    if logarithmic is None:
        logarithmic = curve.logarithmic and bool((curve.present > 0).any())
    sigma = default_sigma(well, name, logarithmic)
    return LogSettings(curve.name, sigma, default_grid(well[name], logarithmic, sigma), logarithmic)


def default_sigma(well: Well, name: str, logarithmic: bool) -> float:
    """σ from differences over a few metres if the log is smooth, and from neighbours if its noise is
    independent. Finer samples of a smooth log repeat one another, so σ grows as 1/√step."""
    curve = sound_curve(well, name)
    values = fitted_scale(curve.values, logarithmic)
    present = np.isfinite(values)
    values, depth = values[present], well.depth_m[present]
    if len(values) < 2:
        return 1.0
    sigma = _SIGMA_PER_MEDIAN_STEP * float(np.median(np.abs(np.diff(values))))
    if not sigma or _is_smooth(values):
        step = float(np.median(np.diff(depth)))
        lag = min(max(round(_SCATTER_LAG_M / step), 1), max(len(values) // _LEAST_LAGS_PER_LOG, 1))
        scatter = _SIGMA_PER_DIFFERENCE * _typical_difference(values, lag) * np.sqrt(_HALF_FOOT_M / step)
        scatter *= _GAMMA_SIGMA if curve.family and curve.family.key == "gamma" else 1
        sigma = max(scatter, sigma / 2)
    return significant(sigma or _SIGMA_SHARE_IF_CONSTANT * abs(values[0]), 2) or 1.0


def _is_smooth(values: np.ndarray) -> bool:
    """Whether neighbours are clearly more alike than samples further apart, within layers."""
    changes = np.count_nonzero(np.diff(values))
    if len(values) < _FEWEST_FOR_NOISE_MODEL or changes < _LEAST_CHANGING_SHARE * len(values):
        return False
    small = int(_SMALL_CHANGES_SHARE * len(values))
    near, far = (np.sort(np.abs(values[lag:] - values[:-lag]))[:small].mean() for lag in (1, 2))
    return bool(far >= _SMOOTH_GROWTH * near)


def _typical_difference(values: np.ndarray, lag: int) -> float:
    differences = np.abs(values[lag:] - values[:-lag])
    return float(
        np.minimum(differences, np.quantile(differences, _WILDEST_QUANTILE)).mean() or differences.mean()
    )

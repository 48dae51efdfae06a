"""From a well and settings to the problem that the solvers take."""

import numpy as np

from lithostep.arrays import Bools
from lithostep.blocking.problem import Problem, measured_runs
from lithostep.blocking.samples import fitted_scale, thickness_weights
from lithostep.blocking.settings import BlockingSettings
from lithostep.blocking.states import StateSpace
from lithostep.blocking.steps import check_persistence, check_sigma
from lithostep.errors import SettingError
from lithostep.well import Well


def pose(space: StateSpace) -> Problem:
    """The problem with every σ as it is set, before the common factor."""
    well, settings = space.well, space.settings
    check_persistence(settings.persistence)
    columns = [
        fitted_scale(c.values, log.logarithmic) for c, log in zip(space.curves, settings.used, strict=True)
    ]
    for log in settings.used:
        check_sigma(log.sigma, f"sigma:{log.curve}", f"Noise σ of {log.curve}")
    data = np.column_stack(columns)
    present = np.isfinite(data) & _in_interval(well, settings)[:, None]
    weights = present * thickness_weights(well)[:, None] / np.array([log.sigma for log in settings.used]) ** 2
    starts, stops = measured_runs(weights)
    if not len(starts):
        bounded = settings.top is not None or settings.base is not None
        names = ", ".join(log.curve for log in settings.used)
        raise SettingError(
            "interval" if bounded else "logs",
            f"There are no values of {names}{' in this interval' * bounded}.",
        )
    cuts = np.searchsorted(well.depth, well.breaks)
    cuts = cuts[present[cuts].any(axis=1) & present[cuts - 1].any(axis=1)]
    starts, stops = np.union1d(starts, cuts), np.union1d(stops, cuts)
    return Problem(
        np.where(present, data, 0.0),
        weights,
        space.fitted_levels,
        starts,
        stops,
        np.full(len(starts), float(settings.persistence)),
        np.zeros(len(starts), np.bool_),
    )


def _in_interval(well: Well, settings: BlockingSettings) -> Bools:
    top = -np.inf if settings.top is None else settings.top
    base = np.inf if settings.base is None else settings.base
    if not top < base:
        raise SettingError(
            "interval", f"The interval is empty: its top ({top:g}) must be above its base ({base:g})."
        )
    inside = (well.depth >= top) & (well.depth <= base)
    if not inside.any():
        extent = f"{well.depth[0]:g} to {well.depth[-1]:g} {well.depth_unit}"
        raise SettingError("interval", f"The interval holds no samples: the well runs from {extent}.")
    return inside

"""From a well and settings to the problems that the solvers take. Importing this loads numba."""

import math
from dataclasses import replace

import numpy as np

from lithostep.arrays import Bools, Floats, Ints
from lithostep.blocking.fitting.constraints import allowed_tops, by_zone, forced_depths
from lithostep.blocking.fitting.noise import check_noise, despiked, sharpened, sigma_factors
from lithostep.blocking.fitting.states import StateSpace
from lithostep.blocking.learned.persistence import learned_odds, varied
from lithostep.blocking.samples import thickness_weights
from lithostep.blocking.settings import BlockingSettings
from lithostep.blocking.solver.problem import Problem, measured_runs
from lithostep.blocking.solver.steps import check_sigma
from lithostep.errors import SettingError
from lithostep.well import Well

_GREATEST_WEIGHT = 1000
WHOLE = slice(0, None)


def pose(space: StateSpace, rows: slice = WHOLE) -> Problem:
    """The problem with every σ as it is set, before the common factor.

    With `rows` it is that of these samples alone, which it counts from 0.
    """
    well, settings, curves = space.well, space.settings, space.curves
    for log in settings.used:
        check_sigma(log.sigma, f"sigma:{log.curve}", f"Noise σ of {log.curve}")
        if not 1 / _GREATEST_WEIGHT <= log.weight <= _GREATEST_WEIGHT:
            span = f"between {1 / _GREATEST_WEIGHT:g} and {_GREATEST_WEIGHT:,}"
            raise SettingError(f"weight:{log.curve}", f"The weight of {log.curve} must lie {span}.")
    check_noise(settings.noise)
    zone_scale, persistence, reach = by_zone(well, settings)
    persistence = persistence[rows]
    if settings.learned and settings.learned_boundaries:
        persistence = varied(persistence, learned_odds(settings.learned, well)[rows], space.count)
    logs = [despiked(well, log, settings.noise)[rows] for log in settings.used]
    share = thickness_weights(well)[rows] / zone_scale[rows] ** 2 * _in_interval(well, settings)[rows]
    sigma = np.array([log.sigma / math.sqrt(log.weight) for log in settings.used])
    factors = sigma_factors(well, curves, settings.noise, rows)
    # Log by log, because numpy is slow along so short an axis.
    weights = np.column_stack(
        [
            np.isfinite(values) * share / (each * factor) ** 2
            for values, each, factor in zip(logs, sigma, factors, strict=True)
        ]
    )
    starts, stops = measured_runs(weights)
    if not len(starts):
        bounded = settings.top is not None or settings.base is not None
        names = ", ".join(log.curve for log in settings.used)
        raise SettingError(
            "interval" if bounded else "logs",
            f"There are no values of {names}{' in this interval' * bounded}.",
        )
    allowed = allowed_tops(well, settings)
    problem = Problem(
        data=_where_weighed(logs, weights),
        weights=weights,
        levels=space.fitted_levels,
        starts=starts,
        stops=stops,
        persistence=persistence,
        continues=np.zeros(len(starts), np.bool_),
        allowed=None if allowed is None else allowed[rows],
        reach=None if reach is None else reach[rows] - rows.start,
    )
    problem = cut_at(problem, np.searchsorted(well.depth, well.breaks) - rows.start, continuing=False)
    problem = cut_at(problem, np.searchsorted(well.depth, forced_depths(well, settings)) - rows.start)
    if not settings.trend:
        return problem
    if not 0 < settings.trend_length < math.inf:
        raise SettingError("trend", "The trend length must be greater than 0.")
    position = (well.depth[rows] - well.depth[0]) / well.step
    return replace(problem, position=position, stiffness=(settings.trend_length / well.step / sigma) ** 2)


def whitened(space: StateSpace, problem: Problem, rows: slice = WHOLE) -> Problem:
    """The problem in which boundaries are sought: `problem` itself, unless the noise is correlated."""
    noise = space.settings.noise
    if not (noise.correlation_length and noise.correlated_share):
        return problem
    logs = [sharpened(space.well, log, noise)[rows] for log in space.settings.used]
    weighed = problem.scaled(1 / (1 - noise.correlated_share))
    return replace(weighed, data=_where_weighed(logs, problem.weights))


def _where_weighed(logs: list[Floats], weights: Floats) -> Floats:
    """The logs as columns, with 0 where they have no weight."""
    data = np.column_stack(logs)
    np.putmask(data, weights == 0, 0.0)
    return data


def cut_at(problem: Problem, samples: Ints, continuing: bool = True) -> Problem:
    """The problem with a run beginning at each of these samples that lies inside one."""
    if not len(samples):
        return problem
    run = np.searchsorted(problem.starts, samples, side="right") - 1
    cuts = samples[(run >= 0) & (samples > problem.starts[run]) & (samples < problem.stops[run])]
    starts = np.union1d(problem.starts, cuts)
    parent = np.searchsorted(problem.starts, starts, side="right") - 1
    return replace(
        problem,
        starts=starts,
        stops=np.union1d(problem.stops, cuts),
        continues=np.where(starts == problem.starts[parent], problem.continues[parent], continuing),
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

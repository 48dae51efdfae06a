"""Choosing a solver, running it, and reading its answer. Importing this module loads numba."""

import math

import numpy as np

from lithostep.arrays import Floats, Ints, read_only
from lithostep.blocking.solver.array_search import search_arrays
from lithostep.blocking.solver.chain import departures, path_cost
from lithostep.blocking.solver.layer_kernels import layer_means, paint_levels, trace_back
from lithostep.blocking.solver.partition_kernel import partition, running_sums
from lithostep.blocking.solver.prior import BoxPrior
from lithostep.blocking.solver.problem import (
    Problem,
    Solver,
    StepFit,
    layer_of_samples,
    layer_sums,
    spread_over_samples,
)
from lithostep.blocking.solver.uniform import is_uniform, search_uniform
from lithostep.blocking.solver.uniform_kernel import search_runs
from lithostep.blocking.solver.viterbi_kernel import viterbi
from lithostep.control import Control
from lithostep.errors import SettingError
from lithostep.jit import is_put_off

MAX_LISTED_STATES = 2**20
MAX_BOXES = 1000
_NONE = read_only([])
# The partition's measured time for one sample, counted in listed states; layer thickness barely matters.
_PARTITION_TIME = 40
_PARTITION_TIME_PER_LOG_AND_BOX = 3
_EVEN_TOLERANCE = 1e-11
# Below this share of a layer's weight, its samples fix no slope.
_LEAST_SPREAD = 1e-12


def solve(
    problem: Problem, prior: BoxPrior | Floats, solver: Solver = "auto", control: Control | None = None
) -> StepFit:
    """The layers of least cost. `prior` is boxes, or α of every state in an array of the grids' shape."""
    control = control or Control()
    listed = _lists_states(problem, prior, solver)
    found = _by_shortcut(problem, prior, listed, control) if isinstance(prior, BoxPrior) else None
    if listed and not found:
        alpha = prior.listed() if isinstance(prior, BoxPrior) else prior
        tops, stops, states = _by_states(problem, alpha, control)
        return _step_fit(problem, tops, stops, states, np.log(alpha[tuple(states.T)]), "states")
    assert isinstance(prior, BoxPrior)
    tops, stops, boxes = found or _by_partition(problem, prior, control)
    if problem.position is not None:
        return _line_fit(problem, tops, stops, prior.log_alpha[boxes])
    states = np.clip(
        nearest_to(layer_means(problem.data, problem.weights, tops, stops), problem.levels),
        prior.low[boxes],
        prior.high[boxes],
    )
    return _step_fit(
        problem, tops, stops, states, prior.log_alpha[boxes], "states" if listed else "partition"
    )


def nearest_to(values: Floats, levels: tuple[Floats, ...]) -> Ints:
    """For rows of values, the index of the nearest level in each grid."""
    return np.column_stack(
        [np.searchsorted((grid[1:] + grid[:-1]) / 2, values[:, log]) for log, grid in enumerate(levels)]
    )


def _lists_states(problem: Problem, prior: BoxPrior | Floats, solver: Solver) -> bool:
    states = math.prod(len(grid) for grid in problem.levels)
    can_list = problem.plain and states <= MAX_LISTED_STATES and solver != "partition"
    can_partition = isinstance(prior, BoxPrior) and len(prior.boxes) <= MAX_BOXES and solver != "states"
    if isinstance(prior, BoxPrior) and can_list and can_partition:
        return states < _PARTITION_TIME + _PARTITION_TIME_PER_LOG_AND_BOX * len(problem.levels) * len(
            prior.boxes
        )
    if not (can_list or can_partition):
        limit = f"{MAX_LISTED_STATES:,} states" if problem.plain else f"{MAX_BOXES:,} boxes of states"
        raise SettingError(
            "states",
            f"{states:,} states are too many for so detailed a prior α (the limit is {limit}). "
            "Use coarser level grids or fewer logs.",
        )
    return can_list


def padded_levels(levels: tuple[Floats, ...]) -> tuple[Floats, Ints]:
    """The grids as rows of one array, each padded with its last level, and their lengths."""
    sizes = np.array([len(grid) for grid in levels])
    table = np.empty((len(levels), sizes.max()))
    for row, grid in zip(table, levels, strict=True):
        row[: len(grid)], row[len(grid) :] = grid, grid[-1]
    return table, sizes


def _by_shortcut(
    problem: Problem, prior: BoxPrior, listed: bool, control: Control
) -> tuple[Ints, Ints, Ints] | None:
    """The layers that the general kernels would give, if they can be had sooner."""
    spacings = np.array([even_spacing(grid) for grid in problem.levels])
    uniform = not listed and is_uniform(problem, prior, spacings)
    searching = problem.allowed is None or bool(problem.allowed.any())
    found = None
    if is_put_off(viterbi if listed else search_runs if uniform else partition, search=searching):
        found = search_arrays(problem, prior, spacings, control, listed=listed)
    return found or (search_uniform(problem, prior, spacings, control) if uniform else None)


def _by_states(problem: Problem, alpha: Floats, control: Control) -> tuple[Ints, Ints, Ints]:
    began, best = viterbi(
        problem.data,
        problem.weights,
        *padded_levels(problem.levels),
        read_only(alpha.ravel()),
        problem.starts,
        problem.stops,
        problem.persistence,
        control.flag,
    )
    control.check()
    tops, stops = trace_back(began, problem.starts, problem.stops)
    return tops, stops, np.column_stack(np.unravel_index(best[stops], alpha.shape))


def _by_partition(problem: Problem, prior: BoxPrior, control: Control) -> tuple[Ints, Ints, Ints]:
    levels, sizes = padded_levels(problem.levels)
    logs = np.arange(len(sizes))
    spacings = np.array([even_spacing(grid) for grid in problem.levels])
    even = spacings > 0
    origins = levels[logs, sizes // 2]
    units = np.where(even, spacings, 1.0)
    levels = (levels - origins[:, None]) / units[:, None]
    levels[even] = np.rint(levels[even])
    least, most = levels[:, 0].copy(), levels[:, -1].copy()
    position = stiffness = _NONE
    if problem.position is not None and problem.stiffness is not None:
        least[:], most[:] = -np.inf, np.inf
        position = problem.position
        stiffness = read_only(problem.stiffness * units**2)
    began, best = partition(
        *running_sums(problem.data, problem.weights, origins, units, least, most, position),
        levels,
        sizes,
        even,
        np.ascontiguousarray(levels[logs, prior.low]),
        np.ascontiguousarray(levels[logs, prior.high]),
        prior.log_alpha,
        stiffness,
        problem.starts,
        problem.stops,
        problem.persistence,
        *departures(problem, prior.log_alpha),
        *problem.boundary_rules(),
        control.flag,
    )
    control.check()
    tops, stops = trace_back(began, problem.starts, problem.stops)
    return tops, stops, best[stops]


def even_spacing(grid: Floats) -> float:
    """The spacing of the levels if it is even, else 0."""
    steps = grid[1:] - grid[:-1]
    even = len(steps) and steps.min() > 0 and steps.max() - steps.min() < _EVEN_TOLERANCE * steps.min()
    return (grid[-1] - grid[0]) / len(steps) if even else 0.0


def _step_fit(
    problem: Problem, tops: Ints, stops: Ints, states: Ints, log_alpha: Floats, solver: str
) -> StepFit:
    # With λ = 0 re-entering a state costs the same as staying in it, but it is no boundary.
    new = np.zeros(len(tops), np.bool_)
    new[np.searchsorted(tops, problem.starts)] = True
    new[1:] |= (states[1:] != states[:-1]).any(axis=1)
    if not new.all():
        tops, stops, states, log_alpha = tops[new], stops[np.roll(new, -1)], states[new], log_alpha[new]
    levels = np.column_stack([grid[index] for grid, index in zip(problem.levels, states.T, strict=True)])
    values, missing, misfit = paint_levels(problem.data, problem.weights, tops, stops, levels)
    cost = misfit + path_cost(problem, tops, stops, log_alpha)
    return StepFit(
        values=values, tops=tops, stops=stops, states=np.where(missing, -1, states), cost=cost, solver=solver
    )


def _line_fit(problem: Problem, tops: Ints, stops: Ints, log_alpha: Floats) -> StepFit:
    assert problem.position is not None and problem.stiffness is not None
    layer_of = layer_of_samples(tops, stops, len(problem.data))
    means = layer_means(problem.data, problem.weights, tops, stops)
    position = problem.position[:, None]
    arm = np.nan_to_num(
        position
        - spread_over_samples(
            layer_means(
                read_only(np.broadcast_to(position, problem.data.shape).copy()), problem.weights, tops, stops
            ),
            layer_of,
        )
    )
    centred = problem.data - np.nan_to_num(spread_over_samples(means, layer_of))
    spread = layer_sums(problem.weights * arm**2, tops, stops) + problem.stiffness
    tilt = layer_sums(problem.weights * arm * centred, tops, stops)
    sloping = spread > _LEAST_SPREAD * layer_sums(problem.weights, tops, stops)
    slopes = np.divide(tilt, spread, out=np.zeros_like(tilt), where=sloping)
    values = spread_over_samples(means, layer_of) + arm * spread_over_samples(slopes, layer_of)
    misfit = np.nansum(problem.weights * (problem.data - values) ** 2) + (problem.stiffness * slopes**2).sum()
    cost = 0.5 * float(misfit) + path_cost(problem, tops, stops, log_alpha)
    states = np.where(np.isnan(means), -1, nearest_to(means, problem.levels))
    return StepFit(
        values=values, tops=tops, stops=stops, states=states, cost=cost, solver="partition", slopes=slopes
    )

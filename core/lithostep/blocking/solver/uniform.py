"""The quick search, for one α for all states and even grids. Importing this module loads numba."""

import numba
import numpy as np

from lithostep.arrays import Floats, Ints
from lithostep.blocking.solver.chain import entry_tolls
from lithostep.blocking.solver.lanes import LANES
from lithostep.blocking.solver.prior import BoxPrior
from lithostep.blocking.solver.problem import Problem
from lithostep.blocking.solver.uniform_kernel import REACH, ROWS, TOLL, fill_sums, search_runs
from lithostep.control import Control

# Two costs that differ by less than this share of their greatest term may differ by rounding alone.
_ROUNDING = 1e-13
# With more doubt than this in a cost, as after a wild sample, ties are all but certain.
_MOST_DOUBT = 0.01
# A sample's cost of staying, which `partition` adds to its sums, is seldom greater.
_STAY_SIZE = 50


def is_uniform(problem: Problem, prior: BoxPrior, spacings: Floats) -> bool:
    """Whether `search_uniform` takes this problem, given each grid's spacing (0 if uneven)."""
    # Lanes exist in compiled code only.
    if numba.config.DISABLE_JIT:
        return False
    return problem.position is None and len(prior.boxes) == 1 and bool(spacings.all())


def search_uniform(
    problem: Problem, prior: BoxPrior, spacings: Floats, control: Control
) -> tuple[Ints, Ints, Ints] | None:
    """Tops, stops and boxes of the best layers.

    None where `partition` must search: for very thick layers, and for a tie, which saved settings need to
    have broken in its way.
    """
    count, logs = problem.data.shape
    length = max(count + 1 + LANES, LANES**2)
    middles = np.array([len(grid) // 2 for grid in problem.levels])
    origins = [grid[middle] for grid, middle in zip(problem.levels, middles, strict=True)]
    grids = np.array([origins, spacings, prior.low[0] - middles, prior.high[0] - middles])
    sums = np.empty((logs, 2, length))
    doubt = _ROUNDING * (fill_sums(problem.data, problem.weights, grids, sums) + _STAY_SIZE * count)
    if not doubt < _MOST_DOUBT:
        return None
    rows = np.empty((len(ROWS), length))
    rows[TOLL, :count], rows[TOLL, count:] = entry_tolls(problem.persistence, prior.log_alpha[0]), np.inf
    if problem.allowed is not None:
        rows[TOLL, :count][~problem.allowed] = np.inf
    rows[REACH] = np.arange(1.0, length + 1)
    if problem.reach is not None:
        rows[REACH, :count] = problem.reach
    stop_of = np.zeros(count, np.int64)
    found = search_runs(sums, grids, rows, problem.starts, problem.stops, doubt, stop_of, control.flag)
    control.check()
    tops = np.flatnonzero(stop_of > 0)
    return (tops, stop_of[tops], np.zeros_like(tops)) if found else None

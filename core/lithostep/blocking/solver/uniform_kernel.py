"""Optimal partitioning (Killick et al. 2012) for the usual case: one α for all states, and even grids.

Every layering then pays the same for staying, so its cost is its layers' misfits plus a toll at each top.
F(t) is the least cost of the samples before t, and a top is entered at F plus its toll. F is found for a
block of eight ends at once, one in each lane. Cutting a layer never raises its misfit, so with m the index
before the block, the mark,

    misfit(s, t) ≥ misfit(s, m) + misfit(m, t).

Each earlier top carries a lower bound on its cost down to the mark. It is priced only if that bound and the
`gain`, misfit(m, t), leave it a chance, and dropped once they show it behind a later top (PELT).

The kernels allocate nothing and call nothing of numpy's, which keeps their compilation short.
"""

from typing import Any, cast

import numba
import numpy as np
from numpy.typing import NDArray

from lithostep.arrays import Floats, Ints
from lithostep.blocking.solver.lanes import (
    LANES,
    every,
    greater,
    lane,
    lanes_below,
    least,
    lesser,
    load,
    lowest_bit,
    rounded,
    store,
    unless_below,
)
from lithostep.jit import Function, kernel

# Rows of `grids`: what is taken from each log and what it is divided by, then its least and greatest level.
ORIGIN, UNIT, LOW, HIGH = range(4)
# The `rows`, by sample. Given: the toll, infinite where no layer may begin, and `Problem.reach`. Found: F,
# F plus the toll, and at each mark the oldest top in play. To work in: each top's bound, the end from which
# it is not needed, and the misfits of the layers within one block.
TOLL, REACH, LEAST, ENTERED, OLDEST, BOUND, EXPIRY, INNER = ROWS = range(8)
# Work, counted in looks at eight bounds, grows with the square of a layer's thickness. Beyond this much for
# each sample, after some samples' grace, `partition` is faster.
_MOST_WORK, _GRACE, _WORK_OF_A_PRICE = 1500, 1000, 6
_STEPS = np.arange(1.0, LANES + 1)
# An unsigned index spares numba the test for a negative one.
_at = np.uint64


def _helper(function: Function) -> Function:
    """Like `inlined`, but typed and lowered once however often it is used, which compiles sooner."""
    options = {"forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(error_model="numpy", **options)(function))


@kernel
def fill_sums(data: Floats, weights: Floats, grids: Floats, sums: Floats) -> float:
    """Fill `sums`, (L, 2, over N), with the running sums of w and w·u in units of the levels' spacing.

    Returns a size that no term of a cost exceeds, which sets the scale of rounding.
    """
    size = 0.0
    for log in range(data.shape[1]):
        origin, unit = grids[ORIGIN, log], grids[UNIT, log]
        per_unit = 1 / unit
        w_sum = wu_sum = magnitude = 0.0
        for i in range(sums.shape[2]):
            sums[log, 0, i], sums[log, 1, i] = w_sum, wu_sum
            if i < data.shape[0]:
                w = weights[i, log] * (unit * unit)
                wu = w * ((data[i, log] - origin) * per_unit)
                w_sum += w
                wu_sum += wu
                magnitude += abs(wu)
        farthest = abs(grids[LOW, log]) + abs(grids[HIGH, log])
        size += farthest * (magnitude + 0.25 * farthest * w_sum)
    return size


@_helper
def _misfits(sums: Floats, grids: Floats, top: int, first_end: int) -> Any:
    """Misfit at the best levels, less Σ½wu², of the layers from `top` to eight ends.

    It changes its sign where an end lies above the top.
    """
    total = every(0.0)
    length = sums.shape[2]
    for log in range(sums.shape[0]):
        w = load(sums, 2 * log * length + first_end) - every(sums[log, 0, _at(top)])
        wu = load(sums, (2 * log + 1) * length + first_end) - every(sums[log, 1, _at(top)])
        level = rounded(wu / w)  # NaN where the log is missing, which `greater` turns into a level.
        level = lesser(greater(level, every(grids[LOW, log])), every(grids[HIGH, log]))
        total = total + level * (every(0.5) * level * w - wu)
    return total


@_helper
def _through_block(best: Any, tolls: Any, inner: Floats) -> Any:
    """`best`, improved by the layers that begin within the block, whose misfits are in `inner`."""
    for k in range(LANES - 1):
        best = lesser(best, every(lane(best + tolls, k)) + load(inner, k * LANES))
    return best


@_helper
def _find_costs(
    sums: Floats, grids: Floats, rows: Floats, start: int, stop: int, doubt: float, cancel: NDArray[np.uint8]
) -> bool:
    """Fill the `rows` LEAST, ENTERED and OLDEST for one run. False if cancelled, or given up as too slow."""
    toll, reach, entered, inner = rows[TOLL], rows[REACH], rows[ENTERED], rows[INNER]
    least_cost, bound, expiry = rows[LEAST], rows[BOUND], rows[EXPIRY]
    entered[start] = 0.0
    oldest = leader = start
    work = 0
    for mark in range(start, stop, LANES):
        if cancel[0] or work > _MOST_WORK * (mark - start + _GRACE):
            return False
        first, last = mark + 1, mark + LANES
        ends, tolls = every(mark) + load(_STEPS, 0), load(toll, first)

        # A first answer, from the mark, the top that leads there, and the tops within the block.
        gain = _misfits(sums, grids, mark, first)
        led = every(entered[_at(leader)]) + _misfits(sums, grids, leader, first)
        best = lesser(
            unless_below(every(entered[_at(mark)]) + gain, ends, every(reach[_at(mark)])),
            unless_below(led, ends, every(reach[_at(leader)])),
        )
        for k in range(LANES - 1):
            misfit = _misfits(sums, grids, first + k, first)
            store(inner, k * LANES, unless_below(misfit, ends, every(reach[_at(first + k)])))
            bound[_at(first + k)] = lane(misfit, LANES - 1)
        best = guess = _through_block(best, tolls, inner)

        # The earlier tops, eight at a time: each may improve on that, or be beaten.
        beaten = every(least(best + tolls - gain) + doubt)
        # A beaten top lives on until a layer from the one that beat it is thick enough.
        replaced = every(-least(every(0.0) - load(reach, first)))
        lift, lead = lane(gain, LANES - 1), lane(led, LANES - 1)
        priced = leader
        hopeless = every(-least(gain - best))
        for group in range(mark - LANES, oldest - 1, -LANES):
            bounds = load(bound, group)
            store(expiry, group, lesser(load(expiry, group), unless_below(replaced, bounds, beaten)))
            store(bound, group, bounds + every(lift))
            work += 1
            hopeful = lanes_below(bounds, hopeless)
            while hopeful:
                s = group + lowest_bit(hopeful)
                hopeful &= hopeful - 1
                if s != priced and reach[_at(s)] <= last:
                    through = every(entered[_at(s)]) + _misfits(sums, grids, s, first)
                    best = lesser(best, unless_below(through, ends, every(reach[_at(s)])))
                    cost = bound[_at(s)] = lane(through, LANES - 1)
                    if cost < lead:
                        leader, lead = s, cost
                    hopeless = every(-least(gain - best))
                    work += _WORK_OF_A_PRICE
        bound[_at(priced)] = lane(led, LANES - 1)
        if lanes_below(best, guess):
            best = _through_block(best, tolls, inner)

        store(least_cost, first, best)
        store(entered, first, best + tolls)
        rows[OLDEST, _at(mark)] = oldest
        bound[_at(mark)] = lift
        bounds = load(entered, mark) + load(bound, mark)
        store(bound, mark, bounds)
        store(expiry, mark, every(np.inf))
        bounds = unless_below(bounds, every(last + 1), load(reach, mark))
        if least(bounds) < lead:
            leader = mark + lowest_bit(~lanes_below(every(least(bounds)), bounds))
        while not lanes_below(every(last + 1), load(expiry, oldest)):
            oldest += LANES
    return True


@_helper
def _trace_tops(
    sums: Floats, grids: Floats, rows: Floats, start: int, stop: int, doubt: float, stop_of: Ints
) -> bool:
    """Go back up a run that `_find_costs` has done, noting each layer's stop at its top.

    False if two tops give an end its least cost to within `doubt`.
    """
    entered, reach = rows[ENTERED], rows[REACH]
    stop_of[start] = stop
    end = stop if reach[start] <= stop else start
    while end > start:
        top, found = start, 0
        for group in range(int(rows[OLDEST, end - 1 - (end - 1 - start) % LANES]), end, LANES):
            through = load(entered, group) - _misfits(sums, grids, end, group)
            through = unless_below(through, every(end), load(reach, group))
            winners = lanes_below(through, every(rows[LEAST, end] + doubt))
            while winners:
                top, found = group + lowest_bit(winners), found + 1
                winners &= winners - 1
        if found != 1:
            return False
        stop_of[top] = end
        end = top
    return True


@kernel
def search_runs(
    sums: Floats,
    grids: Floats,
    rows: Floats,
    starts: Ints,
    stops: Ints,
    doubt: float,
    stop_of: Ints,
    cancel: NDArray[np.uint8],
) -> bool:
    """Set `stop_of` at the top of each of the best layers. False for a tie, too much work, or if cancelled.

    The `rows` reach a block beyond the last sample, and hold at least a block of blocks.
    """
    for run in range(starts.shape[0]):
        if not _find_costs(sums, grids, rows, starts[run], stops[run], doubt, cancel):
            return False
        if not _trace_tops(sums, grids, rows, starts[run], stops[run], doubt, stop_of):
            return False
    return True

"""Optimal partitioning (Killick et al. 2012) in whole-array steps, for use while no kernel is compiled.

With one α for all states, every path pays the same for staying, so a layering costs its layers' misfits
plus a toll at each top. All the layers that end in a block of samples are priced at once, and the best
paths through the block are improved until they no longer change.

The kernels break ties by their own rounding. So this search answers only when its best layers beat all
others by more than rounding can explain: then they are the kernels' layers too.
"""

from collections.abc import Callable

import numpy as np

from lithostep.arrays import Floats, Ints
from lithostep.blocking.solver.prior import BoxPrior
from lithostep.blocking.solver.problem import TINY, Problem, layer_sums
from lithostep.control import Control

_BLOCK = 48
# Layers some thousands of samples thick take more prices than this, and longer than compiling would.
_MOST_PRICES = 3e8
_ROUNDING = 32 * np.finfo(float).eps


def search_arrays(
    problem: Problem, prior: BoxPrior, spacings: Floats, control: Control, *, listed: bool = False
) -> tuple[Ints, Ints, Ints] | None:
    """Tops, stops and boxes of the best layers; None for a tie, trends, unequal α, or too much work.

    `spacings` has each grid's spacing, or 0 if it is uneven. With `listed`, a tie between two levels of one
    layer gives None too: the Viterbi kernel chooses the levels itself.
    """
    if problem.position is not None or len(prior.boxes) > 1:
        return None
    grids = [
        grid[low : high + 1]
        for grid, low, high in zip(problem.levels, prior.low[0], prior.high[0], strict=True)
    ]
    enter = np.log1p(-problem.persistence) + prior.log_alpha[0]
    with np.errstate(divide="ignore"):
        toll = np.append(np.logaddexp(np.log(problem.persistence), enter) - enter, 0.0)
    allowed, reach = problem.boundary_rules()
    with np.errstate(over="ignore", invalid="ignore"):
        misfits = _Misfits(problem, grids, spacings)
    doubt = _ROUNDING * (misfits.size + len(toll) * toll.max())
    if not np.isfinite(doubt):
        return None
    search = _Search(misfits, toll, np.append(reach, len(toll)), doubt, control)
    edges = []
    for start, stop in zip(problem.starts.tolist(), problem.stops.tolist(), strict=True):
        inner = start + 1 + np.flatnonzero(allowed[start + 1 : stop])
        found = search.run(start, np.append(inner, stop)) if len(inner) else [start, stop]
        if found is None:
            return None
        edges.append(found)
    tops, stops = np.concatenate([run[:-1] for run in edges]), np.concatenate([run[1:] for run in edges])
    if listed and _levels_tie(problem, grids, tops, stops, doubt):
        return None
    return tops, stops, np.zeros(len(tops), np.int64)


def _levels_tie(problem: Problem, grids: list[Floats], tops: Ints, stops: Ints, doubt: float) -> bool:
    weights = layer_sums(problem.weights, tops, stops)
    means = layer_sums(problem.weights * problem.data, tops, stops) / (weights + TINY)
    for grid, weight, mean in zip(grids, weights.T, means.T, strict=True):
        misfit = 0.5 * weight[:, None] * (grid - mean[:, None]) ** 2
        as_good = (misfit <= misfit.min(axis=1, keepdims=True) + doubt).sum(axis=1)
        if (as_good[weight > 0] > 1).any():
            return True
    return False


class _Misfits:
    """The misfit, less Σ½wu², of any layer at its best levels."""

    def __init__(self, problem: Problem, grids: list[Floats], spacings: Floats) -> None:
        self._logs: list[tuple[Floats, Floats, Callable[[Floats], Floats]]] = []
        self.size = 0.0
        """No term of a cost is greater than this, which therefore sets the scale of rounding."""
        self.priced = 0
        for log, (grid, spacing) in enumerate(zip(grids, spacings, strict=True)):
            # In these units an even grid is whole numbers.
            whole_grid = problem.levels[log]
            origin, unit = whole_grid[len(whole_grid) // 2], spacing or 1.0
            levels = np.rint((grid - origin) / unit) if spacing else grid - origin
            w = problem.weights[:, log] * unit**2
            u = (problem.data[:, log] - origin) / unit
            level = np.abs(np.clip(u[w > 0], levels[0], levels[-1])).max(initial=0) + 1
            self.size += float((w * (np.abs(u) + level) ** 2).sum())
            sums = np.append(0.0, np.cumsum(w)), np.append(0.0, np.cumsum(w * u))
            self._logs.append((*sums, _rounder(levels, even=bool(spacing))))

    def between(self, tops: Ints, ends: Ints) -> Floats:
        """(ends, tops); without meaning where an end is not below a top."""
        total = np.zeros((len(ends), len(tops)))
        self.priced += total.size * len(self._logs)
        for w_sums, wu_sums, nearest in self._logs:
            w = w_sums[ends, None] - w_sums[tops]
            wu = wu_sums[ends, None] - wu_sums[tops]
            level = nearest(wu / (w + TINY))
            total += level * (0.5 * level * w - wu)
        return total


def _rounder(levels: Floats, even: bool) -> Callable[[Floats], Floats]:
    if even:
        return lambda means: np.rint(means).clip(levels[0], levels[-1])
    middles = (levels[1:] + levels[:-1]) / 2
    return lambda means: levels[np.searchsorted(middles, means)]


class _Search:
    def __init__(self, misfits: _Misfits, toll: Floats, reach: Ints, doubt: float, control: Control) -> None:
        self._misfits, self._toll, self._reach = misfits, toll, reach
        self._doubt, self._control = doubt, control
        # For each index: where the best layer that ends before it began, and whether another is as good.
        self._began = np.zeros(len(toll), np.int64)
        self._tied = np.zeros(len(toll), np.bool_)

    def run(self, start: int, ends: Ints) -> list[int] | None:
        """The edges of the best layers from `start` to the last of the possible `ends`."""
        tops, before = np.array([start]), np.zeros(1)
        for first in range(0, len(ends), _BLOCK):
            self._control.check()
            if self._misfits.priced > _MOST_PRICES:
                return None
            tops, before = self._advance(tops, before, ends[first : first + _BLOCK])
        edges = [int(ends[-1])]
        if self._reach[start] > edges[0]:
            return [start, *edges]
        while edges[-1] > start:
            if self._tied[edges[-1]]:
                return None
            edges.append(int(self._began[edges[-1]]))
        return edges[::-1]

    def _advance(self, tops: Ints, before: Floats, ends: Ints) -> tuple[Ints, Floats]:
        """Take in a block of ends. `before` is the least cost down to each top, with its toll; the same two
        are returned for the tops that can still win."""
        old, toll = len(tops), self._toll[ends]
        tops = np.append(tops, ends)
        too_thin = ends[:, None] < self._reach[tops]
        prices = self._misfits.between(tops, ends)
        prices[too_thin] = np.inf
        best = (prices[:, :old] + before).min(axis=1)
        while ((through := (prices[:, old:] + (best + toll)).min(axis=1)) < best).any():
            best = np.minimum(best, through)
        before = np.append(before, best + toll)
        prices += before
        self._began[ends] = tops[prices.argmin(axis=1)]
        self._tied[ends] = (prices <= (best + self._doubt)[:, None]).sum(axis=1) > 1
        # Cutting a layer never raises its misfit, so a top that loses to a later one will always lose, as
        # soon as a layer from the later one is thick enough.
        rival = np.where(self._reach[ends] <= ends[-1] + 1, best + toll + 2 * self._doubt, np.inf)
        beaten = ((prices > rival[:, None]) & ~too_thin).any(axis=0)
        return tops[~beaten], before[~beaten]

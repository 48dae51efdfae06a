"""Fitting layers whose boundaries are already known. Importing this loads numba."""

from dataclasses import replace

import numpy as np

from lithostep.arrays import Floats, Ints
from lithostep.blocking.fitting.setup import cut_at
from lithostep.blocking.solver.chain import path_cost, stay_cost
from lithostep.blocking.solver.layer_kernels import layer_means, paint_levels
from lithostep.blocking.solver.prior import BoxPrior
from lithostep.blocking.solver.problem import TINY, Problem, StepFit, layer_sums, refitted
from lithostep.blocking.solver.solve import nearest_to, solve
from lithostep.control import Control

# Beyond this many, a table of every box's cost in every layer is slower than the solver, and large.
_MOST_BOXES_TABLED = 100
_TIED_COST = 1e-7


def best_layers(
    problem: Problem, search: Problem, prior: BoxPrior, factor: float, control: Control | None
) -> tuple[StepFit, Problem]:
    """Boundaries from `search` and states from `problem`, with every σ times `factor`; and `search` so."""
    searched = search.scaled(factor)
    found = solve(searched, prior, control=control)
    if search is not problem:
        found = refitted(fit_between(problem.scaled(factor), prior, found.tops), found)
    return found, searched


def fit_between(problem: Problem, prior: BoxPrior, tops: Ints) -> StepFit:
    """The best states for layers that begin at `tops`. Neighbours that come out alike are one layer."""
    fixed = replace(problem, allowed=np.zeros(len(problem.data), np.bool_), reach=None)
    begins_run = np.zeros(len(problem.data), np.bool_)
    begins_run[problem.starts] = True
    begins_layer = begins_run.copy()
    begins_layer[tops] = True
    tops = np.flatnonzero(begins_layer)
    while True:
        fit = _levels_between(fixed, prior, tops) or solve(cut_at(fixed, tops), prior)
        repeated = np.append(False, (fit.states[1:] == fit.states[:-1]).all(axis=1)) & ~begins_run[fit.tops]
        if fit.slopes is not None or not repeated.any():
            return fit
        tops = fit.tops[~repeated]


def _levels_between(problem: Problem, prior: BoxPrior, tops: Ints) -> StepFit | None:
    """Each layer's best state, from its means alone. `tops` holds every run's start.

    None where the solver must decide: for sloping layers, very many boxes, and two states of equal cost.
    """
    if problem.position is not None or len(prior.boxes) > _MOST_BOXES_TABLED:
        return None
    run_stops = problem.stops[np.searchsorted(problem.starts, tops, side="right") - 1]
    stops = np.minimum(np.append(tops[1:], len(problem.data)), run_stops)
    means = layer_means(problem.data, problem.weights, tops, stops)
    means[np.isnan(means)] = 0
    nearest = nearest_to(means, problem.levels)
    best = _best_boxes(problem, prior, tops, stops, means, nearest)
    if best is None:
        return None
    states = np.clip(nearest, prior.low[best], prior.high[best])
    levels = np.column_stack([grid[index] for grid, index in zip(problem.levels, states.T, strict=True)])
    values, missing, misfit = paint_levels(problem.data, problem.weights, tops, stops, levels)
    cost = misfit + path_cost(problem, tops, stops, prior.log_alpha[best])
    return StepFit(values, tops, stops, np.where(missing, -1, states), cost, "partition")


def _best_boxes(
    problem: Problem, prior: BoxPrior, tops: Ints, stops: Ints, means: Floats, nearest: Ints
) -> Ints | None:
    """The box that holds each layer's best state; None if any layer has two such states."""
    if len(prior.boxes) == 1:
        return np.zeros(len(tops), np.int64)
    weights = layer_sums(problem.weights, tops, stops)
    costs = _chain_costs(problem, prior.log_alpha, tops, stops)
    for log, grid in enumerate(problem.levels):
        low, high = grid[prior.low[:, log], None], grid[prior.high[:, log], None]
        level = np.minimum(np.maximum(grid[nearest[:, log]], low), high)
        costs += 0.5 * weights[:, log] * (level - means[:, log]) ** 2
    best, least = costs.argmin(axis=0), costs.min(axis=0)
    rival, layer = np.nonzero(costs <= least + _TIED_COST * (1 + np.abs(least)))
    rivals, chosen = (
        np.clip(nearest[layer], prior.low[box], prior.high[box]) for box in (rival, best[layer])
    )
    return None if ((rivals != chosen) & (weights[layer] > 0)).any() else best


def _chain_costs(problem: Problem, log_alpha: Floats, tops: Ints, stops: Ints) -> Floats:
    """(boxes, layers): the cost of entering a state and keeping it, less what is the same for all boxes."""
    distinct, rank = np.unique(log_alpha, return_inverse=True)
    if problem.varying:
        stay = stay_cost(problem.persistence[:, None], distinct)
        stay[tops] = 0
        staying = layer_sums(stay, tops, stops).T
    else:
        staying = stay_cost(problem.persistence[tops], distinct[:, None]) * (stops - tops - 1)
    return (staying - distinct[:, None])[rank]


def without_weakest(problem: Problem, fit: StepFit, wanted: int) -> Ints:
    """The fit's tops, less one at a time the boundary that explains least, down to `wanted` if they may
    go."""
    tops = fit.tops
    weight, total = (
        layer_sums(terms, tops, fit.stops) for terms in (problem.weights, problem.weights * problem.data)
    )
    while len(tops) > max(wanted, len(problem.starts)):
        means = total / (weight + TINY)
        joint = weight[1:] * weight[:-1] / (weight[1:] + weight[:-1] + TINY)
        explained = np.where(
            np.isin(tops[1:], problem.starts), np.inf, (joint * np.diff(means, axis=0) ** 2).sum(axis=1)
        )
        lower = int(explained.argmin()) + 1
        weight[lower - 1] += weight[lower]
        total[lower - 1] += total[lower]
        tops, weight, total = np.delete(tops, lower), np.delete(weight, lower, 0), np.delete(total, lower, 0)
    return tops

"""Slow, obvious statements of the blocking model, sharing no code with the solvers."""

import itertools

import numpy as np


def listed_model(data, levels, sigma, persistence, alpha):
    """Each state's levels, each sample's misfit in each state, -ln α and -ln P."""
    states = np.array(list(itertools.product(*levels)), float)
    weights = np.ones(len(states)) if alpha is None else np.ravel(alpha)
    weights = weights / weights.sum()
    misfit = 0.5 * np.nansum(
        ((data[:, None] - states) / np.broadcast_to(sigma, data.shape)[:, None]) ** 2, axis=2
    )
    with np.errstate(divide="ignore"):
        return (
            states,
            misfit,
            -np.log(weights),
            -np.log(persistence * np.eye(len(states)) + (1 - persistence) * weights),
        )


def runs_of(data):
    measured = itertools.groupby(range(len(data)), lambda i: np.isfinite(data[i]).any())
    return [list(run) for present, run in measured if present]


def brute_force_cost(data, levels, sigma, persistence, alpha=None):
    states, misfit, first, change = listed_model(data, levels, sigma, persistence, alpha)
    total = 0.0
    for run in runs_of(data):
        paths = np.array(list(itertools.product(range(len(states)), repeat=len(run))))
        total += (
            first[paths[:, 0]]
            + misfit[run, paths].sum(axis=1)
            + change[paths[:, :-1], paths[:, 1:]].sum(axis=1)
        ).min()
    return total


def textbook_cost(data, levels, sigma, persistence, alpha=None):
    _, misfit, first, change = listed_model(data, levels, sigma, persistence, alpha)
    total = 0.0
    for run in runs_of(data):
        cost = first + misfit[run[0]]
        for i in run[1:]:
            cost = (cost[:, None] + change).min(axis=0) + misfit[i]
        total += cost.min()
    return total


def markov_logs(random, count, levels, sigma, persistence):
    """True step curves drawn from the chain with uniform α, and the noisy logs."""
    layer = np.cumsum(random.random(count) >= persistence)
    true = np.column_stack([random.choice(grid, layer[-1] + 1)[layer] for grid in levels]).astype(float)
    return true, true + random.normal(0, sigma, true.shape)

"""What the Markov chain charges for keeping a state and for entering one."""

import numpy as np

from lithostep.arrays import Floats, Ints
from lithostep.blocking.solver.problem import Problem, layer_of_samples


def stay_cost(persistence: Floats, log_alpha: Floats | float) -> Floats:
    """−ln(λ + (1 − λ)·α): the cost of a sample that has the state of the one before."""
    with np.errstate(divide="ignore"):
        return -np.logaddexp(np.log(persistence), np.log1p(-persistence) + log_alpha)


def entry_tolls(persistence: Floats, log_alpha: float) -> Floats:
    """For each sample, how much more it costs to enter a state there than to stay in it."""
    changes = np.flatnonzero(np.append(True, persistence[1:] != persistence[:-1]))
    kept = persistence[changes]
    tolls = -np.log1p(-kept) - log_alpha - stay_cost(kept, log_alpha)
    return np.repeat(tolls, np.diff(changes, append=len(persistence)))


def departures(problem: Problem, log_alpha: Floats) -> tuple[Floats, Floats, Ints]:
    """How the costs differ from those that the λ of each run's first sample would give throughout.

    Returns the running sum of the extra cost of staying, the extra toll for entering a state at each sample
    rather than staying in it, and each box's column in both: one for each distinct α, heaviest first. They
    have no rows if λ is constant in every run.
    """
    if not problem.varying:
        return np.empty((0, 1)), np.empty((0, 1)), np.zeros(len(log_alpha), np.int64)
    rarity, rank = np.unique(-log_alpha, return_inverse=True)
    count = len(problem.data)
    first = problem.starts[layer_of_samples(problem.starts, problem.stops, count)]
    kept = problem.persistence[:, None]
    stay = stay_cost(kept, -rarity)
    stay -= stay[first]
    drift = np.zeros((count + 1, len(rarity)))
    np.cumsum(stay, axis=0, out=drift[1:])
    leave = -np.log1p(-kept)
    return drift, leave - leave[first] - stay, rank


def path_cost(problem: Problem, tops: Ints, stops: Ints, log_alpha: Floats) -> float:
    """The chain's part of the cost C, for layers whose states have these ln α."""
    kept = problem.persistence
    enter = np.log1p(-kept[tops]) + log_alpha
    fresh = np.log1p(-kept[problem.starts[~problem.continues]])
    if problem.varying:
        layer = layer_of_samples(tops, stops, len(kept))
        layer[tops] = -1
        stay = stay_cost(kept[layer >= 0], log_alpha[layer[layer >= 0]])
    else:
        stay = stay_cost(kept[tops], log_alpha) * (stops - tops - 1)
    return float(fresh.sum() - enter.sum() + stay.sum())

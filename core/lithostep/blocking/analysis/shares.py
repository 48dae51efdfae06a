"""How much each log has to do with the boundaries of a fit."""

import numpy as np

from lithostep.arrays import Floats
from lithostep.blocking.model import LayerModel
from lithostep.blocking.solver.problem import layer_sums


def boundary_shares(model: LayerModel) -> Floats:
    """Each fitted log's share of the evidence for a boundary, averaged over the boundaries.

    A log's evidence is the weighted squared misfit that it would gain if the two layers had one mean. The
    shares add up to 1; they are NaN if no boundary has any evidence.
    """
    problem, tops, stops = model.problem, model.fit.tops, model.fit.stops
    weights = layer_sums(problem.weights, tops, stops)
    touching = stops[:-1] == tops[1:]
    with np.errstate(invalid="ignore", divide="ignore"):
        means = layer_sums(problem.weights * problem.data, tops, stops) / weights
        evidence = np.nan_to_num(np.diff(means, axis=0) ** 2 / (1 / weights[:-1] + 1 / weights[1:]))
    evidence = evidence[touching & evidence.any(axis=1)]
    if not len(evidence):
        return np.full(len(model.curves), np.nan)
    shares: Floats = (evidence / evidence.sum(axis=1, keepdims=True)).mean(axis=0)
    return shares

"""The posterior probability of boundaries under the model of the fit (after Fearnhead & Liu 2007)."""

from dataclasses import replace

import numpy as np

from lithostep.arrays import Bools, Floats, read_only
from lithostep.blocking.analysis.trend import split_trend
from lithostep.blocking.model import LayerModel
from lithostep.blocking.solver.prior import BoxPrior, box_prior, whole_grid
from lithostep.blocking.solver.problem import Problem
from lithostep.control import Control

# At λ = 0 a change of state could not be told from a redraw of the same one.
_LEAST_PERSISTENCE = 1e-5
_DETRENDED_LEVELS = 400
# Keeps the levels of a constant log apart.
_LEAST_SPAN = 1e-9


def boundary_posterior(model: LayerModel, control: Control) -> tuple[Floats, Bools]:
    """The probability of a boundary above each sample, and layerings drawn at random."""
    problem, prior = _detrended(model) if model.settings.trend else (model.problem, model.space.prior)
    problem = replace(problem, persistence=np.maximum(problem.persistence, _LEAST_PERSISTENCE))
    redrawn, layerings = _redraws(problem, prior, control)
    # A redraw of the same state is no boundary. It stands to staying as (1 − λ)·α to λ.
    alpha = np.exp(prior.log_alpha_of(np.clip(model.fit.states, 0, np.array(prior.shape) - 1)))
    kept = problem.persistence
    unchanged = (1 - redrawn) * model.on_samples(alpha) * (1 - kept) / kept
    return np.clip(redrawn - unchanged, 0, 1), layerings


def _redraws(problem: Problem, prior: BoxPrior, control: Control) -> tuple[Floats, Bools]:
    from lithostep.blocking.solver.confidence_kernel import redraw_probability
    from lithostep.blocking.solver.partition_kernel import running_sums
    from lithostep.blocking.solver.solve import even_spacing, padded_levels

    levels, sizes = padded_levels(problem.levels)
    origins = levels[np.arange(len(sizes)), sizes // 2]
    sums = running_sums(
        problem.data, problem.weights, origins, np.ones(len(sizes)), origins, origins, read_only([])
    )
    boxes = prior.disjoint()
    result = redraw_probability(
        sums[0],
        levels - origins[:, None],
        sizes,
        np.array([even_spacing(grid) for grid in problem.levels]),
        np.array([box.low for box in boxes]),
        np.array([box.high for box in boxes]),
        np.array([box.weight for box in boxes]),
        problem.starts,
        problem.stops,
        problem.persistence,
        *problem.boundary_rules(),
        control.flag,
    )
    control.check()
    return result


def _detrended(model: LayerModel) -> tuple[Problem, BoxPrior]:
    """Without the line the steps may leave the grids, which are stretched to hold them."""
    problem = model.problem
    data = np.where(problem.weights > 0, problem.data - np.nan_to_num(split_trend(model).line), 0.0)
    ranges = [
        column[weights > 0] if weights.any() else column
        for column, weights in zip(data.T, problem.weights.T, strict=True)
    ]
    levels = tuple(
        np.linspace(values.min(), values.max() + _LEAST_SPAN, _DETRENDED_LEVELS) for values in ranges
    )
    shape = (_DETRENDED_LEVELS,) * len(levels)
    return replace(problem, data=data, levels=levels), box_prior(shape, [whole_grid(shape)])

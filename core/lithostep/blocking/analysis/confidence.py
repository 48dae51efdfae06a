"""How sure the model is of each boundary and each rock."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from lithostep.arrays import Bools, Floats, FrozenArrays, read_only
from lithostep.blocking.analysis.rock_chances import rock_chances
from lithostep.blocking.analysis.trend import split_trend
from lithostep.blocking.defaults import TOOL_SPAN_M
from lithostep.blocking.fitting.columns import Column, frame_of
from lithostep.blocking.model import LayerModel, layer_columns
from lithostep.blocking.solver.prior import BoxPrior, box_prior, whole_grid
from lithostep.blocking.solver.problem import Problem
from lithostep.control import Control
from lithostep.phrases import counted

if TYPE_CHECKING:
    from pandas import DataFrame

# At λ = 0 a change of state could not be told from a redraw of the same one.
_LEAST_PERSISTENCE = 1e-5
_DETRENDED_LEVELS = 400
# Keeps the levels of a constant log apart.
_LEAST_SPAN = 1e-9


@dataclass(frozen=True, eq=False)
class Confidence(FrozenArrays):
    """Posterior probabilities of a model's boundaries and rocks, as `assess` gives them.

    With trends they are conditional on the broken line. Real logs do not follow the model exactly, so use
    them to rank, not as odds.

    Attributes
    ----------
    model : LayerModel
        The layers that were assessed.
    boundary : ndarray
        For each sample, the probability of a boundary just above it; NaN outside the layers.
    rocks : dict of str to ndarray
        For each rock and layer, the probability that a point taken in the layer is of that rock.
    """

    model: LayerModel
    boundary: Floats
    rocks: dict[str, Floats]

    def __repr__(self) -> str:
        medians = f"{np.median(self.of_tops):.2f} for tops and {np.median(self.own_rock):.2f} for rocks"
        layers = f"{counted(len(self.model), 'layer')} of {self.model.well.name!r}"
        return f"<Confidence in {layers}: median probability {medians}>"

    def to_pandas(self) -> "DataFrame":
        """The model's table of layers, with `top_probability` and `rock_probability`, as exported."""
        return frame_of(layer_columns(self.model) + probability_columns(self))

    @property
    def own_rock(self) -> Floats:
        """For each layer, the probability of the rock that it was given."""
        return np.array([self.rocks[rock][layer] for layer, rock in enumerate(self.model.rocks)])

    @property
    def of_tops(self) -> Floats:
        """For each layer, `nearby` at its top."""
        return self.nearby[self.model.fit.tops]

    @cached_property
    def nearby(self) -> Floats:
        """For each sample, the expected number of boundaries within half a metre of its top, capped at 1."""
        depth = self.model.well.depth_m
        total = np.append(0, np.cumsum(np.nan_to_num(self.boundary)))
        first = np.searchsorted(depth, depth - TOOL_SPAN_M)
        after = np.searchsorted(depth, depth + TOOL_SPAN_M, "right")
        return np.where(np.isnan(self.boundary), np.nan, np.minimum(total[after] - total[first], 1))


def probability_columns(confidence: Confidence) -> list[Column]:
    """What confidence adds to the table of layers."""
    return [Column("top_probability", confidence.of_tops), Column("rock_probability", confidence.own_rock)]


def assess(model: LayerModel, *, control: Control | None = None) -> Confidence:
    """How sure a fit is, from all the layerings that its settings and picks allow (Fearnhead & Liu 2007).

    Parameters
    ----------
    model : LayerModel
        The blocked well.
    control : Control, optional
        To cancel the work from another thread.

    Returns
    -------
    Confidence
        The probabilities of boundaries and rocks.

    Examples
    --------
    >>> from lithostep import Curve, Well, block_well
    >>> gamma = Curve("GR", [111, 109, 110, 112, 31, 29, 30, 32], "gAPI")
    >>> confidence = assess(block_well(Well("A-1", range(1000, 1008), curves=(gamma,))))
    >>> confidence.of_tops.round(2).tolist(), confidence.own_rock.round(2).tolist()
    ([1.0, 1.0], [1.0, 1.0])
    """
    control = control or Control()
    problem, prior = _detrended(model) if model.settings.trend else (model.problem, model.space.prior)
    problem = replace(problem, persistence=np.maximum(problem.persistence, _LEAST_PERSISTENCE))
    redrawn, layerings = _redraws(problem, prior, control)
    # A redraw of the same state is no boundary. It stands to staying as (1 − λ)·α to λ.
    alpha = np.exp(prior.log_alpha_of(np.clip(model.fit.states, 0, np.array(prior.shape) - 1)))
    kept = problem.persistence
    unchanged = (1 - redrawn) * model.on_samples(alpha) * (1 - kept) / kept
    return Confidence(
        model=model,
        boundary=np.clip(redrawn - unchanged, 0, 1),
        rocks=rock_chances(model, layerings, control),
    )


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

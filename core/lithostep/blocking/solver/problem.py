"""What the solvers are given, and what they return."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np

from lithostep.arrays import Bools, Floats, FrozenArrays, Ints, true_runs
from lithostep.notebook import data_frame
from lithostep.phrases import counted

if TYPE_CHECKING:
    from pandas import DataFrame

TINY = 1e-300
"""Added to a weight that may be 0 before dividing by it."""
Solver = Literal["auto", "states", "partition"]


@dataclass(frozen=True, eq=False)
class Problem(FrozenArrays):
    """N samples of L logs, cut into runs that are fitted independently of each other."""

    data: Floats
    """(N, L); any finite number where the weight is 0."""
    weights: Floats
    """(N, L): 1/σ², and 0 where a value is missing."""
    levels: tuple[Floats, ...]
    """Each log's levels, in increasing order."""
    starts: Ints
    stops: Ints
    persistence: Floats
    """(N,): λ, the chance that the state is kept from the sample before; from 0 to below 1."""
    continues: Bools
    """For each run: it follows a forced boundary rather than a gap, so its first state costs a change."""
    allowed: Bools | None = None
    """(N,): a layer may begin at this sample."""
    reach: Ints | None = None
    """(N,): a layer that begins here holds at least the samples before this index, or its whole run."""
    position: Floats | None = None
    """(N,): each sample's depth in usual steps. Given, every layer is a straight line and not a level."""
    stiffness: Floats | None = None
    """(L,): a layer's slope b, in the log's unit per step, costs ½·stiffness·b²."""

    @property
    def plain(self) -> bool:
        """Whether this is the model of the paper, with no rule about where boundaries go."""
        return self.allowed is None and self.reach is None and self.position is None

    @cached_property
    def varying(self) -> bool:
        """Whether λ changes within a run."""
        changes = np.flatnonzero(self.persistence[1:] != self.persistence[:-1]) + 1
        run = np.searchsorted(self.starts, changes) - 1
        return bool(((run >= 0) & (changes < self.stops[run])).any())

    def boundary_rules(self) -> tuple[Bools, Ints]:
        """`allowed` and `reach`, spelt out."""
        count = len(self.data)
        allowed = np.ones(count, np.bool_) if self.allowed is None else self.allowed.copy()
        return allowed, np.arange(1, count + 1) if self.reach is None else self.reach.copy()

    def scaled(self, factor: float) -> "Problem":
        """The problem with every σ multiplied by `factor`."""
        stiffness = None if self.stiffness is None else self.stiffness / factor**2
        return replace(self, weights=self.weights / factor**2, stiffness=stiffness)


@dataclass(frozen=True, eq=False)
class StepFit(FrozenArrays):
    """The best layers for N samples of L logs, as `fit_steps` gives them.

    Attributes
    ----------
    values : ndarray
        (N, L): the fitted curves; NaN in gaps, and where a log is missing throughout a layer.
    tops : ndarray of int
        The index of each layer's first sample.
    stops : ndarray of int
        The index after each layer's last sample.
    states : ndarray of int
        (layers, L): the index of each layer's level in each grid, or -1 where the log is missing.
    cost : float
        The cost C of these layers.
    solver : str
        Which solver was used: "states" or "partition".
    slopes : ndarray or None
        (layers, L): the change for each usual depth step, if the layers are straight lines.
    boundary_cost : float or None
        None if `cost` is the minimum. If the levels were fitted afterwards, between boundaries from another
        fit, the minimum of that fit.
    dropped : int
        How many of that fit's boundaries were left out.
    """

    values: Floats
    tops: Ints
    stops: Ints
    states: Ints
    cost: float
    solver: str
    slopes: Floats | None = None
    boundary_cost: float | None = None
    dropped: int = 0

    def __repr__(self) -> str:
        samples, logs = self.values.shape
        size = f"{counted(len(self.tops), 'layer')} in {counted(samples, 'sample')} of {counted(logs, 'log')}"
        return f"<StepFit: {size}, cost {self.cost:.6g}>"

    def to_pandas(self) -> "DataFrame":
        """A pandas table with a row for each layer: `top`, `stop`, and `log_1`... as fitted at its top."""
        values = {f"log_{number}": column for number, column in enumerate(self.values[self.tops].T, 1)}
        return data_frame({"top": self.tops, "stop": self.stops, **values}, {})


def refitted(fit: StepFit, source: StepFit) -> StepFit:
    """`fit`, noting that it took its boundaries, or some of them, from `source`."""
    least = source.cost if source.boundary_cost is None else source.boundary_cost
    return replace(fit, boundary_cost=least, dropped=source.dropped + len(source.tops) - len(fit.tops))


def measured_runs(weights: Floats) -> tuple[Ints, Ints]:
    """The stretches in which at least one log has a value."""
    return true_runs(weights @ np.ones(weights.shape[1]) > 0)


def layer_of_samples(tops: Ints, stops: Ints, count: int) -> Ints:
    """For each of `count` samples the index of its layer, or -1 outside all layers."""
    edges = np.concatenate([[0], np.column_stack([tops, stops]).ravel(), [count]])
    labels = np.full(2 * len(tops) + 1, -1)
    labels[1::2] = np.arange(len(tops))
    return np.repeat(labels, np.diff(edges))


def layer_sums(values: Floats, tops: Ints, stops: Ints) -> Floats:
    """The sum of the rows of `values` in each layer."""
    edges = np.column_stack([tops, stops]).ravel()
    return np.add.reduceat(values, edges[edges < len(values)], axis=0)[::2]


def spread_over_samples(layer_values: Floats, layer_of: Ints) -> Floats:
    """A value for each layer, repeated over its samples; NaN outside all layers."""
    missing = np.full((1, *layer_values.shape[1:]), np.nan)
    return np.concatenate([layer_values, missing]).take(layer_of, axis=0)

"""The result of blocking a well."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lithostep.arrays import Floats, FrozenArrays, Ints, read_only
from lithostep.blocking.problem import Problem, StepFit, layer_of_samples, layer_sums, spread_over_samples
from lithostep.blocking.samples import own_scale, sample_extents, thickness_weights
from lithostep.blocking.settings import BlockingSettings
from lithostep.blocking.states import StateSpace
from lithostep.well import Well


@dataclass(frozen=True, eq=False)
class LayerModel(FrozenArrays):
    """Layers from the top down. Depths are in the well's unit, and values in each curve's own."""

    space: StateSpace
    problem: Problem
    fit: StepFit
    sigma_scale: float
    """The common factor on σ that was used."""
    rocks: tuple[str, ...]
    notes: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.fit.tops)

    @property
    def well(self) -> Well:
        return self.space.well

    @property
    def settings(self) -> BlockingSettings:
        return self.space.settings

    @property
    def curves(self) -> tuple[str, ...]:
        """The logs in the fit: the columns of `levels` and `means`."""
        return tuple(curve.name for curve in self.space.curves)

    @property
    def cost(self) -> float:
        return self.fit.cost

    @cached_property
    def tops(self) -> Floats:
        first = sample_extents(self.well)[0][self.fit.tops]
        return read_only(first if self.settings.top is None else np.maximum(first, self.settings.top))

    @cached_property
    def bases(self) -> Floats:
        last = sample_extents(self.well)[1][self.fit.stops - 1]
        return read_only(last if self.settings.base is None else np.minimum(last, self.settings.base))

    @property
    def thicknesses(self) -> Floats:
        return self.bases - self.tops

    @cached_property
    def levels(self) -> Floats:
        """(layers, logs): the fitted levels; NaN where a log is missing throughout a layer."""
        pairs = zip(self.space.levels, self.fit.states.T, strict=True)
        return read_only(np.column_stack([np.append(levels, np.nan)[index] for levels, index in pairs]))

    @cached_property
    def means(self) -> Floats:
        """(layers, logs): the measured logs' means."""
        return read_only(np.column_stack([self.mean_of(curve.values) for curve in self.space.curves]))

    @cached_property
    def layer_of(self) -> Ints:
        """Each sample's layer, or -1."""
        layers = layer_of_samples(self.fit.tops, self.fit.stops, len(self.well.depth))
        layers.flags.writeable = False
        return layers

    def mean_of(self, values: Floats) -> Floats:
        """Each layer's mean, by thickness, of any log on the well's depths."""
        present = np.isfinite(values)
        weights = thickness_weights(self.well) * present
        sums = layer_sums(
            np.column_stack([np.where(present, values, 0) * weights, weights]), self.fit.tops, self.fit.stops
        )
        with np.errstate(invalid="ignore"):
            return sums[:, 0] / sums[:, 1]

    def on_samples(self, layer_values: Floats) -> Floats:
        """One value for each layer, as a log on the well's depths."""
        return spread_over_samples(layer_values, self.layer_of)

    def blocked(self, curve: str) -> Floats:
        """The fitted curve of a log in the fit, on the well's depths."""
        log = self.curves.index(self.well[curve].name)
        return own_scale(self.fit.values[:, log], self.settings.used[log].logarithmic)

    def layer_at(self, depth: float) -> int | None:
        layer = int(np.searchsorted(self.tops, depth, side="right")) - 1
        return layer if layer >= 0 and depth <= self.bases[layer] else None

    @property
    def prior_thickness(self) -> float:
        """The mean thickness that λ implies, 1/((1 − λ)(1 − α)) samples, for a state of average α."""
        leaving = (1 - self.settings.persistence) * (1 - 1 / self.space.count)
        return self.well.step / leaving if leaving else np.inf

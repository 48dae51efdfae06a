"""The result of blocking a well."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from lithostep.arrays import Bools, Floats, FrozenArrays, Ints, read_only
from lithostep.blocking.fitting.averaging import elastic_averages
from lithostep.blocking.fitting.columns import Column, frame_of
from lithostep.blocking.fitting.constraints import forced_depths
from lithostep.blocking.fitting.naming import naming_columns
from lithostep.blocking.fitting.reasons import Reason, Reasons
from lithostep.blocking.fitting.states import StateSpace
from lithostep.blocking.learned.naming import LearnedRocks
from lithostep.blocking.samples import fitted_scale, own_scale, thickness_weights
from lithostep.blocking.settings import BlockingSettings
from lithostep.blocking.solver.problem import (
    Problem,
    StepFit,
    layer_of_samples,
    layer_sums,
    spread_over_samples,
)
from lithostep.errors import InputError
from lithostep.phrases import counted
from lithostep.well import Well

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False)
class LayerModel(FrozenArrays):
    """The layers of a well from the top down, as `block_well` gives them. `len(model)` is their number.

    Depths are in the well's unit, and values in each curve's own.

    Attributes
    ----------
    space : StateSpace
        Internal: the states that the settings allow on this well.
    problem : Problem
        Internal: the problem in which the boundaries were sought.
    fit : StepFit
        The layers by sample index, with a logarithmic log as log₁₀.
    sigma_scale : float
        The common factor on σ that was used: as set, or as solved for.
    rocks : tuple of str
        Each layer's rock; "unassigned" where nothing names it.
    notes : tuple of str
        Remarks on the fit, such as a wanted number of layers that could not be had.
    flagged_well : Well or None
        Internal: the well as it was given, if `space` holds a copy without the flagged values.
    learned : LearnedRocks or None
        Each rock's probability in each layer, if the settings hold a learned model.

    Examples
    --------
    >>> from lithostep import Curve, Well, block_well
    >>> gamma = Curve("GR", [111, 109, 110, 110, 31, 29, 30, 30], "gAPI")
    >>> model = block_well(Well("A-1", range(1000, 1008), curves=(gamma,)))
    >>> model
    <LayerModel of 'A-1': 2 layers from 1000 to 1007 m, 2 rocks, fitted to GR>
    >>> model.means.round(1).tolist(), model.rocks[model.layer_at(1005)]
    ([[110.0], [30.0]], 'Sandstone')
    """

    space: StateSpace
    problem: Problem
    fit: StepFit
    sigma_scale: float
    rocks: tuple[str, ...]
    notes: tuple[str, ...] = ()
    flagged_well: Well | None = None
    learned: LearnedRocks | None = None

    def __len__(self) -> int:
        return len(self.fit.tops)

    def __repr__(self) -> str:
        extent = f"{self.tops[0]:.6g} to {self.bases[-1]:.6g} {self.well.depth_unit}"
        layers = f"{counted(len(self), 'layer')} from {extent}, {counted(len(set(self.rocks)), 'rock')}"
        return f"<LayerModel of {self.well.name!r}: {layers}, fitted to {', '.join(self.curves)}>"

    def to_pandas(self) -> "DataFrame":
        """The layers as a pandas table, a row for each, with the columns that `write_layers` exports."""
        return frame_of(layer_columns(self))

    @property
    def well(self) -> Well:
        """The well that was blocked, with all its values and flags."""
        return self.flagged_well or self.space.well

    @property
    def settings(self) -> BlockingSettings:
        """The settings of the fit."""
        return self.space.settings

    @property
    def curves(self) -> tuple[str, ...]:
        """The logs in the fit: the columns of `levels` and `means`."""
        return tuple(curve.name for curve in self.space.curves)

    @property
    def cost(self) -> float:
        """The cost C of the layers on the measured logs, as `fit_steps` defines it. Other layers may cost
        less, unless `cost_is_minimum`."""
        return self.fit.cost

    @property
    def cost_is_minimum(self) -> bool:
        """Whether no layers that the settings allow have a lower `cost`. False with correlated noise, which
        is the default for most logs, and if boundaries were dropped to reach a wanted number of layers."""
        return self.fit.boundary_cost is None

    @property
    def boundary_cost(self) -> float:
        """The exact minimum that chose the boundaries: C of the whitened logs if the noise is correlated,
        else of the measured ones. It is that of the layers before `fit.dropped` boundaries were left out."""
        return self.fit.cost if self.fit.boundary_cost is None else self.fit.boundary_cost

    @cached_property
    def reasons(self) -> Sequence[Reason]:
        """For each layer, what named it and what came second; `reasons[i].describe()` puts that in words."""
        return Reasons(self.space, self.fit, self.rocks, self.learned.chances if self.learned else None)

    @cached_property
    def tops(self) -> Floats:
        """Each layer's top: midway between two samples, unless it was pinned or forced at a depth."""
        return self._edges(self.well.sample_extents[0][self.fit.tops], self.fit.tops)

    @cached_property
    def bases(self) -> Floats:
        """Each layer's base: the next layer's top, unless a gap in the logs follows."""
        return self._edges(self.well.sample_extents[1][self.fit.stops - 1], self.fit.stops)

    def _edges(self, midway: Floats, samples: Ints) -> Floats:
        """A boundary lies midway between two samples, unless it was put at a depth of its own."""
        forced = forced_depths(self.well, self.settings)
        between = np.intersect1d(self.fit.tops, self.fit.stops)
        for depth, sample in zip(forced, np.searchsorted(self.well.depth, forced), strict=True):
            if sample in between and self.well.depth[sample] not in self.well.breaks:
                midway[samples == sample] = depth
        top, base = self.settings.top, self.settings.base
        return read_only(np.clip(midway, -np.inf if top is None else top, np.inf if base is None else base))

    @property
    def thicknesses(self) -> Floats:
        """Each layer's thickness along the hole."""
        return self.bases - self.tops

    @cached_property
    def levels(self) -> Floats:
        """(layers, logs): the fitted levels, at mid-layer if they slope; NaN where a log is missing
        throughout."""
        if self.settings.trend:
            return self.sloping_at((self.tops + self.bases) / 2)
        pairs = zip(self.space.levels, self.fit.states.T, strict=True)
        return read_only(np.column_stack([np.append(levels, np.nan)[index] for levels, index in pairs]))

    @cached_property
    def slopes(self) -> Floats:
        """(layers, logs): change for each unit of depth, in decades for a logarithmic log; 0 without
        trends."""
        return read_only(
            np.zeros(self.fit.states.shape) if self.fit.slopes is None else self.fit.slopes / self.well.step
        )

    def sloping_at(self, depths: Floats) -> Floats:
        """Each layer's fitted line at one depth.

        Parameters
        ----------
        depths : ndarray
            One depth for each layer.

        Returns
        -------
        ndarray
            (layers, logs), in the curves' units. Without trends these are the levels.
        """
        fitted = (
            self.fit.values[self.fit.tops] + self.slopes * (depths - self.well.depth[self.fit.tops])[:, None]
        )
        columns = (
            own_scale(column, log.logarithmic)
            for column, log in zip(fitted.T, self.settings.used, strict=True)
        )
        return read_only(np.column_stack(list(columns)))

    @cached_property
    def averages(self) -> dict[str, Floats]:
        """Each layer's sonic and density for seismic use, by curve name; empty unless `averaging` asks."""
        if self.settings.averaging == "level":
            return {}
        return elastic_averages(self.well, self.settings.averaging, self.mean_of, self.space.curves)

    @cached_property
    def means(self) -> Floats:
        """(layers, logs): the measured logs' means, weighted by thickness, without skipped values."""
        return read_only(np.column_stack([self.mean_of(curve.values) for curve in self.space.curves]))

    @cached_property
    def spreads(self) -> Floats:
        """(layers, logs): the measured logs' standard deviations about their `means`."""
        pairs = zip(self.space.curves, self.means.T, strict=True)
        squares = [self.mean_of((curve.values - self.on_samples(means)) ** 2) for curve, means in pairs]
        return read_only(np.sqrt(np.column_stack(squares)))

    @cached_property
    def layer_of(self) -> Ints:
        """For each sample of the well, the index of its layer; -1 outside all layers."""
        layers = layer_of_samples(self.fit.tops, self.fit.stops, len(self.well.depth))
        layers.flags.writeable = False
        return layers

    @cached_property
    def _weights(self) -> Floats:
        return thickness_weights(self.well)

    def mean_of(self, values: Floats) -> Floats:
        """Each layer's mean of any log, weighted by thickness.

        Parameters
        ----------
        values : ndarray
            One value for each sample of the well; NaN is left out.

        Returns
        -------
        ndarray
            One mean for each layer; NaN where the log is missing throughout.
        """
        present = np.isfinite(values)
        weights = self._weights * present
        sums = layer_sums(
            np.column_stack([np.where(present, values, 0) * weights, weights]), self.fit.tops, self.fit.stops
        )
        with np.errstate(invalid="ignore"):
            return sums[:, 0] / sums[:, 1]

    def on_samples(self, layer_values: Floats) -> Floats:
        """Turn values by layer into a log on the well's depths.

        Parameters
        ----------
        layer_values : ndarray
            One value, or one row, for each layer.

        Returns
        -------
        ndarray
            One for each sample; NaN outside all layers.
        """
        return spread_over_samples(layer_values, self.layer_of)

    def blocked(self, curve: str) -> Floats:
        """The blocked curve of a log.

        Parameters
        ----------
        curve : str
            A log in the fit, or among the `averages`, which come first.

        Returns
        -------
        ndarray
            One value for each sample, in the curve's unit; NaN outside all layers.

        Raises
        ------
        InputError
            If the log is neither.
        """
        name = self.well[curve].name
        if name in self.averages:
            return self.on_samples(self.averages[name])
        if name not in self.curves:
            raise InputError(f"{name} is not in the fit.")
        log = self.curves.index(name)
        return own_scale(self.fit.values[:, log], self.settings.used[log].logarithmic)

    def residuals(self) -> Floats:
        """(samples, logs): measured minus fitted, in units of each log's σ."""
        pairs = list(zip(self.space.curves, self.settings.used, strict=True))
        measured = np.column_stack([fitted_scale(curve.values, log.logarithmic) for curve, log in pairs])
        return (measured - self.fit.values) / [log.sigma * self.sigma_scale for _, log in pairs]

    def layer_at(self, depth: float) -> int | None:
        """Find the layer at a depth.

        Parameters
        ----------
        depth : float
            Measured depth. A boundary belongs to the layer below it.

        Returns
        -------
        int or None
            The layer's index; None outside all layers.
        """
        layer = int(np.searchsorted(self.tops, depth, side="right")) - 1
        return layer if layer >= 0 and depth <= self.bases[layer] else None

    @property
    def prior_thickness(self) -> float:
        """The mean thickness that λ implies for a state of average α: that of 1/((1 − λ)(1 − α)) samples."""
        leaving = (1 - self.settings.persistence) * (1 - 1 / self.space.count)
        return self.well.step / leaving if leaving else np.inf


def with_net_of(model: LayerModel, settings: BlockingSettings) -> LayerModel:
    """The same layers under `settings`, which differ from the model's at most in which rocks are net."""
    if settings == model.settings:
        return model
    # A copy keeps the prior and the levels, which are slow to build and know nothing of net.
    space = copy(model.space)
    object.__setattr__(space, "settings", settings)
    return replace(model, space=space)


def steps_and_line(model: LayerModel) -> tuple[Floats, Floats, Floats]:
    """(layers, logs), as fitted: the steps, and the broken line at each layer's top and base."""
    rises = model.slopes * model.thicknesses[:, None]
    at_bases = np.cumsum(rises, axis=0)
    at_tops = at_bases - rises
    columns = zip(model.sloping_at(model.tops).T, model.settings.used, strict=True)
    steps = np.column_stack([fitted_scale(column, log.logarithmic) for column, log in columns]) - at_tops
    return steps, at_tops, at_bases


def layer_columns(model: LayerModel, probabilities: Sequence[Column] = ()) -> list[Column]:
    """The table of layers, for export and for pandas, with the `probabilities` that confidence adds."""
    length = model.well.depth_unit
    curves = model.space.curves
    columns = [
        Column("top", model.tops, length),
        Column("base", model.bases, length),
        Column("thickness", model.thicknesses, length),
        Column("rock", list(model.rocks)),
    ]
    for curve, levels, means in zip(curves, model.levels.T, model.means.T, strict=True):
        columns += [Column(curve.name, levels, curve.unit), Column(f"{curve.name}_mean", means, curve.unit)]
    for curve, spreads in zip(curves, model.spreads.T, strict=True):
        columns.append(Column(f"{curve.name}_sd", spreads, curve.unit))
    if model.settings.trend:
        steps, _, _ = steps_and_line(model)
        for log, (curve, used) in enumerate(zip(curves, model.settings.used, strict=True)):
            slope_unit = f"{'decades' if used.logarithmic else curve.unit or '1'} per {length}"
            columns += [
                Column(f"{used.curve}_step", own_scale(steps[:, log], used.logarithmic), curve.unit),
                Column(f"{used.curve}_slope", model.slopes[:, log], slope_unit),
            ]
    method = model.settings.averaging.replace(" ", "_")
    for name, values in model.averages.items():
        columns.append(Column(f"{name}_{method}", values, model.well[name].unit))
    return [*columns, *probabilities, *naming_columns(model.reasons, model.rocks)]


def inside(model: LayerModel, intervals: list[tuple[float, float]]) -> Bools:
    """For each layer, whether its middle lies in one of the intervals."""
    middles = (model.tops + model.bases) / 2
    found = np.zeros(len(model), np.bool_)
    for top, base in intervals:
        found |= (middles > top) & (middles < base)
    return found

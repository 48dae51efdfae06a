"""From the rock table, agreement rules and single-state rules to the prior α and to rock names."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from lithostep.arrays import Bools, Floats, Ints
from lithostep.blocking.grids import grid_levels
from lithostep.blocking.lithology.judging import RangeJudge, check_ranges
from lithostep.blocking.lithology.readings import Readings
from lithostep.blocking.lithology.rocks import UNASSIGNED, Rock
from lithostep.blocking.lithology.standard_logs import standard_logs
from lithostep.blocking.samples import fitted_scale
from lithostep.blocking.settings import Agreement, BlockingSettings, StateRule
from lithostep.blocking.solver.prior import Box, BoxPrior, box_prior, whole_grid
from lithostep.errors import SettingError
from lithostep.notebook import short_repr
from lithostep.well import Curve, Well, convert
from lithostep.well.units import convertible

_MOST_BOXES_BUILT = 20_000
_MOST_TWINS = 4
# Levels that differ by this share of themselves differ by rounding alone.
_SAME_LEVEL = 1e-9
_SAME_AS_ZERO = 1e-12


@dataclass(frozen=True)
class NamedBox:
    box: Box
    rock: str
    tested: tuple[bool, ...]
    """The logs that must have a value for the box to name a layer."""
    absent: tuple[int, ...] = ()
    """The logs that must have none: it stands in for the row's own box where a twin of a log is missing."""
    steers: bool = True
    """False if it only names layers, and takes no part in α."""
    row: int | None = None
    """Its row's place in the rock table; None for a state rule."""


@dataclass(frozen=True)
class CalculatedRow:
    """A row that is met by a layer's readings, and so is no box of states."""

    rock: str
    row: int


@dataclass(frozen=True, eq=False)
class StateSpace:
    """The states that some settings allow on one well."""

    well: Well
    settings: BlockingSettings

    __repr__ = short_repr

    @cached_property
    def curves(self) -> tuple[Curve, ...]:
        if not self.settings.used:
            raise SettingError("logs", "No log is in the fit: choose at least one.")
        for log in self.settings.used:
            if log.curve not in self.well:
                raise SettingError("logs", f"{self.well.name} has no curve '{log.curve}'.")
        return tuple(self.well[log.curve] for log in self.settings.used)

    @cached_property
    def levels(self) -> tuple[Floats, ...]:
        """Each log's levels, in its own unit."""
        pairs = zip(self.settings.used, self.curves, strict=True)
        return tuple(grid_levels(log.grid, curve, log.logarithmic) for log, curve in pairs)

    @cached_property
    def fitted_levels(self) -> tuple[Floats, ...]:
        pairs = zip(self.settings.used, self.levels, strict=True)
        return tuple(fitted_scale(levels, log.logarithmic) for log, levels in pairs)

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(levels) for levels in self.levels)

    @property
    def count(self) -> int:
        return math.prod(self.shape)

    @cached_property
    def prior(self) -> BoxPrior:
        table = self.settings.rocks
        for weight in (table.background, *(row.weight for row in table.rows)):
            if not 0 <= weight < math.inf:
                raise SettingError("rocks", f"A prior weight α must be 0 or more, not {weight:g}.")
        # Calculated rows hold no states, so beside them alone a background of 0 would leave nothing.
        only_naming = table.rows and all(row.calculated for row in table.rows)
        background = table.background or float(bool(only_naming))
        prior = box_prior(
            self.shape, [whole_grid(self.shape, background), *(n.box for n in self.named if n.steers)]
        )
        for agreement in self.settings.agreements:
            prior = self._agreeing(prior, agreement)
        for rule in self.settings.states:
            if rule.rock is None and (state := self.rule_box(rule)):
                prior = box_prior(self.shape, (piece for box in prior.boxes for piece in box.without(state)))
        if not prior.boxes:
            raise SettingError(
                "rocks",
                "Every state is forbidden: raise the background weight above 0, or give a rock a weight "
                "and ranges that hold some of the levels.",
            )
        return prior

    @property
    def weight_notes(self) -> list[str]:
        """A remark if weights were set that cannot steer the fit."""
        table = self.settings.rocks
        if not any(row.calculated and row.weight != table.background for row in table.rows):
            return []
        return ["Rows with calculated ranges name layers but do not move them: their weights only rank them."]

    @property
    def fitting_prior(self) -> BoxPrior:
        """Sloping layers are in no one state, so with trends α is uniform."""
        return box_prior(self.shape, [whole_grid(self.shape)]) if self.settings.trend else self.prior

    def readings(self, tops: Ints, stops: Ints) -> Readings:
        """What the logs read over intervals of samples, for the rows that range over calculated curves."""
        return Readings(standard_logs(self.well, self.curves), tops, stops)

    def rocks_of(self, states: Ints, readings: Readings | None = None) -> list[str]:
        """The rock of each row of level indices, with the `readings` of as many layers; without those the
        calculated rows are idle. A missing log (-1) is evidence for no rock."""
        names = np.array([*(claim.rock for claim in self.claims), UNASSIGNED], object)
        return names[self.holding(states, readings).argmax(axis=0)].tolist()

    def holding(self, states: Ints, readings: Readings | None = None) -> Bools:
        """(`claims` and one more that always holds, layers): whether each claim holds each layer."""
        holds = np.ones((len(self.claims) + 1, len(states)), np.bool_)
        judge = readings is not None and RangeJudge(self.well, self.curves, readings)
        for held, claim in zip(holds, self.claims, strict=False):
            if isinstance(claim, NamedBox):
                for log in np.flatnonzero(claim.tested).tolist():
                    held &= (states[:, log] >= claim.box.low[log]) & (states[:, log] <= claim.box.high[log])
                for log in claim.absent:
                    held &= states[:, log] < 0
            elif judge:
                held[:] = judge.holds(self.settings.rocks.rows[claim.row])
            else:
                held[:] = False
        return holds

    @cached_property
    def claims(self) -> list[NamedBox | CalculatedRow]:
        """All that names a layer by its logs, in order: single states, then rows by weight and by place."""
        rows = self.settings.rocks.rows
        calculated = [CalculatedRow(row.name, place) for place, row in enumerate(rows) if row.calculated]
        for claim in calculated:
            check_ranges(rows[claim.row])
        claims: list[NamedBox | CalculatedRow] = [*self.named, *calculated]
        return sorted(claims, key=lambda c: (-math.inf, 0) if c.row is None else (-rows[c.row].weight, c.row))

    def rule_box(self, rule: StateRule) -> Box | None:
        """The state that a rule is about, or None if the present logs and grids do not have it.
        A log that the rule leaves out may have any level."""
        box = whole_grid(self.shape)
        names = [curve.name for curve in self.curves]
        for name, level in rule.levels:
            if name not in names:
                return None
            log = names.index(name)
            match = np.flatnonzero(np.isclose(self.levels[log], level, rtol=_SAME_LEVEL, atol=_SAME_AS_ZERO))
            if not len(match):
                return None
            box = box.narrowed(log, int(match[0]), int(match[0]))
        return box

    @cached_property
    def named(self) -> list[NamedBox]:
        """Boxes in the order in which they claim a state: single states, then rows by weight."""
        table = self.settings.rocks
        given = []
        for rule in self.settings.states:
            if rule.rock is not None and (state := self.rule_box(rule)):
                weight = max(
                    (row.weight for row in table.rows if row.name == rule.rock), default=table.background
                )
                tested = tuple(curve.name in dict(rule.levels) for curve in self.curves)
                given.append(NamedBox(replace(state, weight=weight), rule.rock, tested))
        rows = [
            replace(box, row=place)
            for place, row in enumerate(table.rows)
            if not (row.calculated or row.unmet(self.curves))
            for box in self._row_boxes(row)
        ]
        return given + sorted(rows, key=lambda named: -named.box.weight)

    def _row_boxes(self, row: Rock) -> Iterator[NamedBox]:
        """The row's box; and where two logs serve one range, as runs do, boxes for when one is missing."""
        serving = [
            {log for log, curve in enumerate(self.curves) if held.applies_to(curve)} for held in row.ranges
        ]
        twins = sorted({log for logs in serving if len(logs) > 1 for log in logs})[:_MOST_TWINS]
        for count in range(len(twins) + 1):
            for absent in combinations(twins, count):
                if all(logs - set(absent) for logs in serving):
                    yield self._row_box(row, absent)

    def _row_box(self, row: Rock, absent: tuple[int, ...]) -> NamedBox:
        box = whole_grid(self.shape, row.weight)
        tested = [False] * len(self.curves)
        check_ranges(row)
        for held in row.ranges:
            for log, curve in enumerate(self.curves):
                if log not in absent and held.applies_to(curve):
                    low, high = held.ends_for(curve)
                    # A level on the very end of a range is inside it, whatever the rounding.
                    slack = _SAME_LEVEL * max(-self.levels[log][0], self.levels[log][-1])
                    first, last = np.searchsorted(self.levels[log], [low - slack, high + slack]).tolist()
                    box = box.narrowed(log, first, last - 1)
                    tested[log] = True
        relative = any(held.is_relative_on(curve) for held in row.ranges for curve in self.curves)
        return NamedBox(box, row.name, tuple(tested), absent, steers=not (absent or relative))

    def _agreeing(self, prior: BoxPrior, rule: Agreement) -> BoxPrior:
        names = [curve.name for curve in self.curves]
        if rule.first not in names or rule.second not in names:
            return prior
        a, b = names.index(rule.first), names.index(rule.second)
        first, second = self.curves[a], self.curves[b]
        if a == b or not convertible(second.unit, first.unit):
            raise SettingError("agreements", "An agreement rule needs two different logs of one quantity.")
        if not (rule.tolerance >= 0 and 0 <= rule.weight <= 1):
            raise SettingError("agreements", "The tolerance must be 0 or more, and the weight from 0 to 1.")
        if len(prior.boxes) * self.shape[a] > _MOST_BOXES_BUILT:
            raise SettingError(
                "states",
                f"{self.count:,} states are too many for these agreement rules. Use coarser level grids.",
            )
        with np.errstate(divide="ignore"):
            other = convert(self.levels[b], second.unit, first.unit)
        other = fitted_scale(other, self.settings.used[a].logarithmic)
        boxes = [replace(box, weight=box.weight * rule.weight) for box in prior.boxes]
        for index, level in enumerate(self.fitted_levels[a]):
            close = np.flatnonzero(
                np.abs(other - level) <= rule.tolerance + _SAME_LEVEL * abs(level)
            ).tolist()
            if close:
                boxes += [
                    box.narrowed(a, index, index).narrowed(b, close[0], close[-1]) for box in prior.boxes
                ]
        return box_prior(self.shape, boxes)

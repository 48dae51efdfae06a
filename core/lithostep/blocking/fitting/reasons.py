"""Why each layer has its name, and what came second."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import hypot, inf, isclose, isnan, nan
from typing import Literal, overload

import numpy as np

from lithostep.arrays import Bools, Floats
from lithostep.blocking.fitting.states import NamedBox, StateSpace
from lithostep.blocking.lithology.calculated import CALCULATED
from lithostep.blocking.lithology.doubts import doubt_about
from lithostep.blocking.lithology.judging import RangeJudge
from lithostep.blocking.lithology.labels import rock_title
from lithostep.blocking.solver.problem import StepFit
from lithostep.named_choices import CheckedChoices
from lithostep.well import convert
from lithostep.well.units import convertible

Source = Literal["row", "state", "pick", "minerals", "learned", "nothing"]
_SOURCES = {
    "state": "by a rule for its state",
    "pick": "as picked",
    "minerals": "by the mineral model",
    "learned": "by the learned model",
}
# How far a layer's reading may be off, with the hole and the neighbouring beds; others err by a share.
_TOOL_ERRORS = {"gAPI": 9.0, "g/cm³": 0.04, "v/v": 0.025, "µs/ft": 4.0, "b/e": 0.4, "in": 0.5}
_VOLUMES = {
    CALCULATED[f"layer.{key}"].title for key in ("shale_volume", "sp_shale", "quartz", "calcite", "dolomite")
}
_VOLUME_ERROR, _OTHER_ERROR = 0.1, 0.2
_NEAR_ERRORS = 2.0


@dataclass(frozen=True)
class Evidence:
    """One range of a row, beside a layer's reading.

    Attributes
    ----------
    title : str
        The log or the calculated curve.
    value : float
        The layer's reading, or its level if the row is not `calculated`; NaN if it is missing.
    low, high : float
        The range's ends.
    unit : str
        Of the value and the ends.
    """

    title: str
    value: float
    low: float
    high: float
    unit: str

    @property
    def met(self) -> bool:
        """Whether the value lies in the range."""
        ends = (self.low, self.high)
        return self.low <= self.value <= self.high or any(isclose(self.value, end) for end in ends)

    def __str__(self) -> str:
        low, high = f"{self.low:.4g}", f"{self.high:.4g}"
        ends = f"at most {high}" if self.low == -inf else f"at least {low}" if self.high == inf else None
        value = "missing" if isnan(self.value) else f"{_short(self.value)} {self.unit}".strip()
        return f"{self.title} {value} ({'' if self.met else 'needs '}{ends or f'{low} to {high}'})"


def _short(value: float) -> str:
    return f"{value:.0f}" if abs(value) >= 100 else f"{round(value, 3) + 0.0:.3g}"


@dataclass(frozen=True)
class Reason(CheckedChoices):
    """Why a layer has its name. `LayerModel.reasons` has one for each layer.

    Attributes
    ----------
    rock : str
        The name.
    source : {"row", "state", "pick", "minerals", "learned", "nothing"}
        What gave it: a row of the rock table, a state rule, a pick, the minerals, or the learned model.
    row : int or None
        The row's place in the table, from 0.
    evidence : tuple of Evidence
        The row's ranges with the layer's readings.
    chance : float or None
        The learned model's probability of the rock.
    second : Reason or None
        The next other rock that claims the layer. If none does, it is the row that misses by least, and some
        of its evidence is not `met`; None if that misses by more than two tool errors.
    doubt : str
        In words, another rock that the layer's logs cannot rule out; "" if none is known.
    """

    rock: str
    source: Source
    row: int | None = None
    evidence: tuple[Evidence, ...] = ()
    chance: float | None = None
    second: "Reason | None" = None
    doubt: str = ""

    def describe(self) -> list[str]:
        """Put the reason in words.

        Returns
        -------
        list of str
            Lines of plain text: the rock and what named it, the readings (indented), and what came second.
        """
        lines = [self._headline(), *(f"  {each}" for each in self.evidence)]
        if [each.title for each in self.evidence] == [CALCULATED["layer.shale_volume"].title]:
            lines.append("  The gamma ray gives the clay, but cannot tell sand from carbonate")
        if self.doubt:
            lines.append(f"  {self.doubt}")
        if second := self.second:
            missed = [each for each in second.evidence if not each.met]
            lines.append(f"{'Nearest other' if missed else 'Second'}: {second._headline()}")
            lines += [f"  {each}" for each in missed or second.evidence]
        return lines

    def _headline(self) -> str:
        if self.source == "nothing":
            return "No row of the rock table holds this layer"
        how = _SOURCES[self.source] if self.row is None else f"by row {self.row + 1} of the rock table"
        return f"{rock_title(self.rock)}, {how}" + ("" if self.chance is None else f" ({self.chance:.0%})")


class Reasons(Sequence[Reason]):
    """Each layer's `Reason`, worked out when it is asked for. `chances` are the learned model's, by rock."""

    def __init__(
        self, space: StateSpace, fit: StepFit, rocks: Sequence[str], chances: Mapping[str, Floats] | None
    ) -> None:
        self._space, self._fit, self._rocks, self._chances = space, fit, rocks, chances or {}
        self._readings = space.readings(fit.tops, fit.stops)
        self._judge = RangeJudge(space.well, space.curves, self._readings)

    def __len__(self) -> int:
        return len(self._rocks)

    @overload
    def __getitem__(self, layer: int) -> Reason: ...
    @overload
    def __getitem__(self, layer: slice) -> list[Reason]: ...
    def __getitem__(self, layer: int | slice) -> Reason | list[Reason]:
        if isinstance(layer, slice):
            return [self[each] for each in range(len(self))[layer]]
        rock = self._rocks[layer]
        claims = [*self._overruling(layer), *self._from_table(layer)]
        first = next((claim for claim in claims if claim.rock == rock), Reason(rock, "nothing"))
        second = next((claim for claim in claims if claim.rock != rock), None)
        doubt = doubt_about(rock, self._readings, layer) if first.source == "row" else ""
        return replace(first, second=second or self._nearest(layer), doubt=doubt)

    def claims(self, layer: int) -> list[Reason]:
        """All that would name a layer, the strongest first. Without their evidence they are quick to list."""
        held = (self._space.claims[each] for each in np.flatnonzero(self._holding[:-1, layer]))
        rows = (Reason(claim.rock, "state" if claim.row is None else "row", claim.row) for claim in held)
        return [*self._overruling(layer), *rows]

    @cached_property
    def _holding(self) -> Bools:
        return self._space.holding(self._fit.states, self._readings)

    def _overruling(self, layer: int) -> list[Reason]:
        settings, depth = self._space.settings, self._space.well.depth
        top, stop = self._fit.tops[layer], self._fit.stops[layer]
        first, middle = depth[top], depth[(top + stop - 1) // 2]
        picks = [Reason(p.rock, "pick") for p in settings.picks.rocks if p.top <= first < p.base]
        minerals = [Reason(m.rock, "minerals") for m in settings.mineral_rocks if m.top <= middle < m.base]
        chances = sorted(((float(each[layer]), rock) for rock, each in self._chances.items()), reverse=True)
        learned = [Reason(rock, "learned", chance=chance) for chance, rock in chances if chance > 0]
        return [*picks[::-1], *minerals[::-1], *learned]

    def _from_table(self, layer: int) -> list[Reason]:
        claims = (self._space.claims[each] for each in np.flatnonzero(self._holding[:-1, layer]))
        return [
            Reason(claim.rock, "state")
            if claim.row is None
            else self._row(claim.row, layer, claim.absent if isinstance(claim, NamedBox) else ())
            for claim in claims
        ]

    def _row(self, place: int, layer: int, absent: tuple[int, ...] = ()) -> Reason:
        space = self._space
        row = space.settings.rocks.rows[place]
        if row.calculated:
            measures = map(self._judge.measure, row.ranges)
            evidence = [Evidence(m.title, float(m.values[layer]), m.low, m.high, m.unit) for m in measures]
        else:
            state = self._fit.states[layer]
            levels = [
                float(held[at]) if at >= 0 else nan for held, at in zip(space.levels, state, strict=True)
            ]
            evidence = [
                Evidence(curve.name, levels[log], *held.ends_for(curve), curve.symbol)
                for held in row.ranges
                for log, curve in enumerate(space.curves)
                if log not in absent and held.applies_to(curve)
            ]
        return Reason(row.name, "row", place, tuple(evidence))

    def _nearest(self, layer: int) -> Reason | None:
        """The row of another rock that has all its logs and misses by the fewest tool errors, if near."""
        places = (c.row for c in self._space.claims if c.row is not None and c.rock != self._rocks[layer])
        rows = [self._row(place, layer) for place in dict.fromkeys(places)]
        logged = (row for row in rows if not any(isnan(each.value) for each in row.evidence))
        return min((row for row in logged if _distance(row) <= _NEAR_ERRORS), key=_distance, default=None)


def _distance(row: Reason) -> float:
    return hypot(*map(_miss, row.evidence))


def _miss(evidence: Evidence) -> float:
    """How far a reading is outside its range, in errors of such a reading."""
    if evidence.met:
        return 0.0
    value, end = evidence.value, evidence.low if evidence.value < evidence.low else evidence.high
    if evidence.title in _VOLUMES:
        return abs(value - end) / _VOLUME_ERROR
    for unit, error in _TOOL_ERRORS.items():
        if evidence.unit and convertible(evidence.unit, unit):
            with np.errstate(divide="ignore"):
                return float(np.ptp(convert(np.array([value, end]), evidence.unit, unit))) / error
    return abs(value - end) / (_OTHER_ERROR * (abs(value) + abs(end)) / 2)

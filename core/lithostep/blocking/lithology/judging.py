"""Ranges held against layers' readings, for the rows that range over calculated curves."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lithostep.arrays import Bools, Floats
from lithostep.blocking.lithology.calculated import CALCULATED, calculated
from lithostep.blocking.lithology.components import LOGS
from lithostep.blocking.lithology.ranges import Range
from lithostep.blocking.lithology.readings import Readings
from lithostep.blocking.lithology.rocks import Rock
from lithostep.errors import SettingError
from lithostep.well import FAMILIES, Curve, Well, convert
from lithostep.well.units import convertible


class Measure(NamedTuple):
    """What a range is about, in words; each layer's value of it; and the range's ends in the same unit."""

    title: str
    unit: str
    values: Floats
    low: float
    high: float


def check_ranges(row: Rock) -> None:
    """Raise a SettingError if a range is upside down, or in a unit that its calculated curve cannot have."""
    for held in row.ranges:
        if not held.low <= held.high:
            raise SettingError("rocks", f"{row.name}: the range of {held.log} ends below its start.")
        known = CALCULATED.get(held.log)
        if known and held.unit not in ("", known.unit) and not _scalable(held, known.unit):
            usual = f"is in {known.unit}" if known.unit else "has no unit"
            raise SettingError("rocks", f"{row.name}: {held.log} {usual}, and cannot be in '{held.unit}'.")


def _scalable(held: Range, unit: str) -> bool:
    """A difference of slownesses is no velocity."""
    if not (unit and convertible(held.unit, unit)):
        return False
    return not held.log.endswith("_contrast") or convert(1.0, held.unit, unit) < convert(2.0, held.unit, unit)


class RangeJudge:
    """Says which layers of a well lie in a range. The `fitted` curves are preferred to its others."""

    def __init__(self, well: Well, fitted: Sequence[Curve], readings: Readings) -> None:
        self._well, self._fitted, self._readings = well, fitted, readings

    def holds(self, row: Rock) -> Bools:
        """Whether each layer meets all of a row's ranges. A missing reading meets none."""
        holds = np.ones(len(self._readings), np.bool_)
        for held in row.ranges:
            values, low, high = self._standard(held) or self.measure(held)[2:]
            if low > -np.inf or high == np.inf:
                holds &= values >= low
            if high < np.inf:
                holds &= values <= high
        return holds

    def _standard(self, held: Range) -> tuple[Floats, float, float] | None:
        """The values and the ends in their usual unit, if the range is on a calculated or a standard log."""
        if known := CALCULATED.get(held.log):
            return calculated(self._readings, held.log), *_ends(held, known.unit)
        if held.log in LOGS and (
            held.unit == (unit := FAMILIES[held.log].unit) or convertible(held.unit, unit)
        ):
            return self._readings[held.log], *_ends(held, unit)
        return None

    def measure(self, held: Range) -> Measure:
        """A range beside each layer's reading."""
        readings, family = self._readings, FAMILIES.get(held.log)
        if standard := self._standard(held):
            known = CALCULATED.get(held.log) or FAMILIES[held.log]
            return Measure(known.title, known.unit, *standard)
        best = self._well.best_of(held.log) if family else None
        for curve in (*self._fitted, *filter(None, [best]), *self._well.curves):
            if held.applies_to(curve):
                return Measure(curve.name, curve.symbol, self._means(curve), *held.ends_for(curve))
        title = family.title if family else held.log
        return Measure(title, held.unit, np.full(len(readings), np.nan), held.low, held.high)

    def _means(self, curve: Curve) -> Floats:
        if not curve.logarithmic:
            return self._readings.mean_of(curve.values)
        with np.errstate(divide="ignore", invalid="ignore"):
            return 10 ** self._readings.mean_of(np.log10(curve.values))


def _ends(held: Range, unit: str) -> tuple[float, float]:
    return (held.low, held.high) if held.unit in ("", unit) else held.ends_in(unit)

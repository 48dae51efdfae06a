"""The quantities on which rocks' ranges are shown and set: a fitted log, or whatever else a range names."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf

from lithostep import Curve
from lithostep.blocking import CALCULATED, Range, Rock
from lithostep.well import FAMILIES
from lithostep.well.units import convertible
from lithostep_app.widgets.text import number_text

OPEN = (-inf, inf)


@dataclass(frozen=True)
class RangeAxis:
    """A column pair of the rock table, or an axis of its crossplot."""

    log: str
    """A fitted curve's name, or else the `Range.log`."""
    title: str
    unit: str
    tip: str = ""
    curve: Curve | None = None
    """The fitted curve, if it is one."""

    def takes(self, held: Range) -> bool:
        if self.curve is not None:
            return held.applies_to(self.curve)
        return held.log == self.log and (held.unit in ("", self.unit) or convertible(held.unit, self.unit))

    def ends(self, row: Rock) -> tuple[float, float]:
        """The row's range in this axis's unit; `OPEN` if it has none."""
        held = next(filter(self.takes, row.ranges), None)
        if held is None:
            return OPEN
        if self.curve is not None:
            return held.ends_for(self.curve)
        return (held.low, held.high) if held.unit in ("", self.unit) else held.ends_in(self.unit)

    def with_ends(self, row: Rock, low: float, high: float, fitted: Sequence[Curve]) -> Rock:
        if self.curve is not None:
            return row.with_range(self.curve, low, high, fitted)
        kept = tuple(held for held in row.ranges if not self.takes(held))
        return replace(row, ranges=kept + (Range(self.log, low, high, self.unit),) * ((low, high) != OPEN))


def fitted_axis(curve: Curve) -> RangeAxis:
    return RangeAxis(curve.name, curve.name, curve.symbol, "A log in the fit.", curve)


def named_axis(log: str, unit: str = "") -> RangeAxis:
    """For a calculated curve, or a family or curve that is not in the fit."""
    if known := CALCULATED.get(log):
        tip = f"{known.meaning} A row with a range here names layers but does not move them."
        return RangeAxis(log, known.title, known.unit, tip)
    return RangeAxis(log, FAMILIES[log].title if log in FAMILIES else log, unit, "Not in the fit.")


def axes_of(rows: Sequence[Rock], fitted: Sequence[Curve]) -> list[RangeAxis]:
    """Those on which the rows have a range: the fitted logs first, then the others as they come."""
    ranges = dict.fromkeys(held for row in rows for held in row.ranges)
    axes = [axis for axis in map(fitted_axis, fitted) if any(map(axis.takes, ranges))]
    for held in ranges:
        if not any(axis.takes(held) for axis in axes):
            axis = named_axis(held.log, held.unit)
            # A range in an impossible unit gets a column of its own, in which it can be cleared.
            axes.append(axis if axis.takes(held) else replace(axis, unit=held.unit))
    return axes


def rule_words(row: Rock, axes: Sequence[RangeAxis]) -> str:
    """The row's ranges on these axes, such as "GR ≤ 45, Shale volume 0.5 to 0.7"."""
    words = []
    for axis in axes:
        if (ends := axis.ends(row)) != OPEN:
            low, high = map(number_text, ends)
            reach = f"{low} to {high}" if low and high else f"≥ {low}" if low else f"≤ {high}"
            words.append(f"{axis.title} {reach}")
    return ", ".join(words)

"""Finding where a log stops measuring: it sticks, is drawn straight, hits a limit, or reads nonsense."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from lithostep.arrays import Bools, Floats, true_runs
from lithostep.well.curve import Curve
from lithostep.well.flags import Flag, FlagKind
from lithostep.well.spoiled.evidence import ROCK_LOGS, Evidence, middle

# The least length of each kind, in metres and in rows.
_SHORTEST: dict[FlagKind, tuple[float, int]] = {"flat": (3.0, 12), "tail": (1.0, 6), "clipped": (0.6, 5)}
_SHORTEST_LINE = (10.0, 30)
# One value for so long is filler whatever lies beside it, if this share of the rest of the log is lively.
_SHORTEST_FILLER = (100.0, 100)
_LEAST_LIVELY_SHARE = 1 / 3
_FEWEST_VALUES = 50
# A log is lively if in so many rows it turns so often, and mostly moves by several times its rounding.
_ROWS_BESIDE = 30
_LEAST_TURNS = 3
_STEPS_OF_ROUNDING = 2.5
_FINEST_VALUE = 50
_SINGLE_PRECISION = 1e-6
# A tool at rest stays within this share of the log's usual change from row to row.
_AT_REST = 0.1
_LIMIT_BRIDGED_M = 2.0
_GAP_BETWEEN_RUNS_M = 5.0
# What logs of these kinds can read at all, in their family's unit.
_POSSIBLE = {
    "gamma": (0.0, np.inf),
    "density": (0.5, 8.0),
    "neutron": (-0.2, 1.5),
    "sonic": (30.0, np.inf),
    "shear": (30.0, np.inf),
    "resistivity": (0.0, np.inf),
}


def stuck_flags(seen: Evidence, cased: Bools) -> list[Flag]:
    """Flat, clipped, tail and impossible flags, each on one curve, outside the rows that are `cased`."""
    return [
        flag
        for curve in seen.curves(ROCK_LOGS)
        if curve.count >= _FEWEST_VALUES
        for flag in _Log(seen, curve, cased).flags()
    ]


class _Log:
    def __init__(self, seen: Evidence, curve: Curve, cased: Bools) -> None:
        self._seen, self._curve = seen, curve
        self._values = np.where(cased | ~np.isfinite(curve.values), np.nan, curve.values)
        self._changes = np.diff(self._values)
        distinct = np.diff(np.sort(curve.present))
        self._rounding = float(distinct[distinct > 0].min(initial=np.inf))
        self._limits = curve.present.min(), curve.present.max()
        self._runs_logged = runs = seen.stretches(np.isfinite(curve.values), bridged=_GAP_BETWEEN_RUNS_M)
        self._firsts, self._stops = {run.start for run in runs}, {run.stop for run in runs}

    def flags(self) -> Iterator[Flag]:
        seen, curve = self._seen, self._curve
        found = [*self._impossible()]
        taken = seen.covering(stretch for stretch, _, _ in found)
        found += [each for each in self._repeats() if not taken[each[0]].all()]
        taken = seen.covering(stretch for stretch, _, _ in found)
        found += self._fillers(taken)
        found += self._lines(taken)
        found += [each for each in self._resting_ends() if not taken[each[0]].mean() > 0.5]
        for stretch, kind, reason in found:
            yield seen.flag(stretch, kind, [curve], reason)

    def _impossible(self) -> Iterator[tuple[slice, FlagKind, str]]:
        curve = self._curve
        assert curve.family
        if curve.family.key not in _POSSIBLE or curve.unit_doubt or curve.relative:
            return
        least, most = _POSSIBLE[curve.family.key]
        values = curve.values_in(curve.family.unit)
        # Zero is what programs pad with. Within a run it may be a very clean rock's gamma ray.
        beyond = (values < least) | (values > most) | (self._values == 0) & (least > 0)
        padding = (self._values == 0) & (least == 0)
        for stretch in self._seen.stretches((beyond | padding) & np.isfinite(self._values)):
            if self._at_an_end(stretch) and self._lively_beside(stretch):
                yield stretch, "tail", f"The run ends in impossible values, about {self._reading(stretch)}."
            elif beyond[stretch].all():
                yield stretch, "impossible", f"No rock reads {self._reading(stretch)}."

    def _resting_ends(self) -> Iterator[tuple[slice, FlagKind, str]]:
        """Ends of runs that hardly move, although no two values need be the same."""
        scaled = self._values
        if self._curve.logarithmic:
            scaled = np.log10(np.where(scaled > 0, scaled, np.nan))
        usual, least = middle(np.abs(np.diff(scaled))), self._seen.rows(*_SHORTEST["flat"])
        for run in self._runs_logged:
            for inwards in (1, -1):
                values = scaled[run][::inwards]
                rows = int(np.argmin(np.abs(values - values[0]) <= _AT_REST * usual))
                # One value throughout may be rounding, which `_repeats` judges.
                if rows < least or not np.ptp(values[:rows]):
                    continue
                beside = middle(np.abs(np.diff(values[rows:][:_ROWS_BESIDE])))
                start = run.start if inwards > 0 else run.stop - rows
                end = slice(start, start + rows)
                if np.ptp(values[:rows]) < _AT_REST * beside and self._lively_beside(end):
                    yield end, "tail", f"It stays at about {self._reading(end)} at the end of a run."

    def _repeats(self) -> Iterator[tuple[slice, FlagKind, str]]:
        seen = self._seen
        clipped: dict[float, list[slice]] = {}
        for stretch in self._runs(self._changes == 0, 1, seen.rows(*_SHORTEST["clipped"])):
            value = float(self._values[stretch.start])
            if self._may_be_rounding(value):
                continue
            kind: FlagKind = "tail" if self._at_an_end(stretch) else "flat"
            if kind == "flat" and value in self._limits:
                if self._is_no_porosity(value):
                    continue
                kind = "clipped"
            if stretch.stop - stretch.start < seen.rows(*_SHORTEST[kind]) or not self._lively_beside(stretch):
                continue
            if kind == "clipped":
                clipped.setdefault(value, []).append(stretch)
            else:
                where = " at the end of a run" if kind == "tail" else ""
                yield stretch, kind, f"It stays at {self._reading(stretch)}{where}."
        for value, stretches in clipped.items():
            # Once a limit is known, every stay at it that is near a long one is clipped too.
            proven = seen.covering(stretches)
            for stretch in seen.stretches(self._values == value, bridged=_LIMIT_BRIDGED_M):
                if proven[stretch].any():
                    yield stretch, "clipped", f"It is cut off at {self._reading(stretches[0])}."

    def _fillers(self, taken: Bools) -> Iterator[tuple[slice, FlagKind, str]]:
        """Constants that stand in for a measured log, as for the sea and the rock above a run.

        They adjoin one another or a smoothed stretch, so the log need not wiggle beside them.
        """
        for stretch in self._runs(self._changes == 0, 1, self._seen.rows(*_SHORTEST_FILLER)):
            value = float(self._values[stretch.start])
            excused = self._may_be_rounding(value) or self._is_no_porosity(value)
            if not (excused or taken[stretch].all()) and self._measured_elsewhere:
                # Resampling leaves one value part of the way to the next piece.
                after = self._changes[stretch.stop - 1 :][:2]
                between = len(after) == 2 and after[0] * after[1] > 0
                filled = slice(stretch.start, stretch.stop + int(between))
                yield filled, "flat", f"It stays at {self._reading(stretch)}."

    @cached_property
    def _measured_elsewhere(self) -> bool:
        """Whether much of the log is lively, its long constants apart. No blocked log is."""
        constant = self._seen.covering(self._runs(self._changes == 0, 1, self._seen.rows(*_SHORTEST_FILLER)))
        rest = self._changes[np.isfinite(self._changes) & ~constant[1:]]
        pieces = rest[: len(rest) - len(rest) % _ROWS_BESIDE].reshape(-1, _ROWS_BESIDE)
        return sum(map(self._lively, pieces)) > _LEAST_LIVELY_SHARE * len(pieces)

    def _may_be_rounding(self, value: float) -> bool:
        """A resistivity printed in whole ohms stays at 2 through a shale, however lively in the sands."""
        return 0 < abs(value) < _FINEST_VALUE * self._rounding

    def _is_no_porosity(self, value: float) -> bool:
        """Porosity is often cut off at zero, which is just what salt and anhydrite have."""
        return value == 0 and self._curve.family is not None and self._curve.family.unit == "v/v"

    def _lines(self, taken: Bools) -> Iterator[tuple[slice, FlagKind, str]]:
        """Gaps that somebody filled with a straight line."""
        slack = 2.02 * np.fmax(self._rounding, _SINGLE_PRECISION * np.abs(self._values))
        straight = (np.abs(np.diff(self._changes)) <= slack[1:-1]) & ~taken[1:-1]
        for stretch in self._runs(straight, 2, self._seen.rows(*_SHORTEST_LINE)):
            values = self._values[stretch]
            off_line = np.abs(values - np.linspace(values[0], values[-1], len(values)))
            sloping = np.ptp(values) > _STEPS_OF_ROUNDING * slack[stretch].max()
            if sloping and (off_line <= slack[stretch]).all() and self._lively_beside(stretch):
                yield slice(stretch.start + 1, stretch.stop - 1), "flat", "It is a straight line."

    @staticmethod
    def _runs(holds: Bools, order: int, least: int) -> Iterator[slice]:
        """The stretches of `least` rows or more in which something holds for differences of that order."""
        starts, stops = true_runs(holds)
        long = stops + order - starts >= least
        return map(slice, starts[long].tolist(), (stops[long] + order).tolist())

    def _at_an_end(self, stretch: slice) -> bool:
        return stretch.start in self._firsts or stretch.stop in self._stops

    def _lively_beside(self, stretch: slice) -> bool:
        """Blocked, computed and coarsely rounded logs repeat values too, but they do not wiggle nearby."""
        above = self._changes[max(stretch.start - _ROWS_BESIDE, 0) : stretch.start]
        sides = [side[np.isfinite(side)] for side in (above, self._changes[stretch.stop :][:_ROWS_BESIDE])]
        return any(self._lively(side) for side in sides if len(side) >= _ROWS_BESIDE / 2)

    def _lively(self, changes: Floats) -> bool:
        moves = np.sort(np.abs(changes))
        turns = np.count_nonzero(changes[1:] * changes[:-1] < 0)
        return bool(
            turns >= _LEAST_TURNS
            and moves[len(moves) // 2] >= _STEPS_OF_ROUNDING * self._rounding
            and moves[len(moves) // 5] > 0
        )

    def _reading(self, stretch: slice) -> str:
        return f"{middle(self._values[stretch]):.6g} {self._curve.symbol}".rstrip()

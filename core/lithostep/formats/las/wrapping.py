"""Rows that run over several lines."""

import math
from itertools import accumulate, pairwise

from lithostep.control import Control
from lithostep.formats.las.cells import Splitter, to_number


class Wrapped:
    def __init__(self, lines: list[str], splitter: Splitter, control: Control) -> None:
        self._lines, self._splitter, self._control = lines, splitter, control
        self._sizes: list[int] = []
        for start in range(0, len(lines), 50_000):
            control.check()
            self._sizes += [len(splitter.split(line)) for line in lines[start : start + 50_000]]

    def evident(self) -> bool:
        """Whether the lines are wrapped though the header denies it: only then do the depths run one way."""
        count = self._splitter.count
        totals = [0, *accumulate(self._sizes)]
        starts = [line for line, total in enumerate(totals[:-1]) if total % count == 0]
        if max(self._sizes) >= count or len(starts) < max(2, totals[-1] // count):
            return False
        return self._one_way(starts) and not self._one_way(list(range(len(self._lines))))

    def rows(self, step: float | None) -> tuple[list[str], list[int]]:
        """Each row as one line, and the place of its first line. `step` is the header's, if it gives one."""
        starts: list[int] = []
        start = 0
        while start < len(self._lines):
            if len(starts) % 5000 == 0:
                self._control.check()
            starts.append(start)
            start = self._end_of_row(start, self._expected(starts, step))
        joint = self._splitter.delimiter or " "
        spans = pairwise([*starts, len(self._lines)])
        return [joint.join(line.removesuffix(joint) for line in self._lines[a:b]) for a, b in spans], starts

    def _first(self, line: int) -> float:
        number = to_number(next(iter(self._splitter.split(self._lines[line])), ""))
        return math.nan if number is None else number

    def _one_way(self, lines: list[int]) -> bool:
        depths = [self._first(line) for line in lines]
        return all(a < b for a, b in pairwise(depths)) or all(a > b for a, b in pairwise(depths))

    def _expected(self, starts: list[int], step: float | None) -> tuple[float, float]:
        """The next row's depth, and the step to it."""
        depth = self._first(starts[-1])
        step = depth - self._first(starts[-2]) if len(starts) > 1 else step or math.nan
        return depth + step, step

    def _end_of_row(self, start: int, expected: tuple[float, float]) -> int:
        sizes, count = self._sizes, self._splitter.count
        depth, step = expected
        stop, total = start, 0
        while stop < len(sizes) and total < count:
            total += sizes[stop]
            stop += 1

        def continues(line: int) -> bool:
            return sizes[line] == sizes[0] == 1 or sizes[0] > 1

        def is_next(line: int) -> bool:
            return continues(line) and abs(self._first(line) - depth) < 0.02 * abs(step)

        if total == count and (stop == len(sizes) or is_next(stop)):
            return stop
        # A value too few or too many must not shift all later rows: look for the next depth nearby.
        nearby = range(start + 1, min(stop + 3, len(sizes)))
        found = next(filter(is_next, nearby), None)
        if found is None and stop < len(sizes) and not (total == count and continues(stop)):
            found = min(filter(continues, nearby), key=lambda line: abs(line - stop), default=None)
        return found or stop

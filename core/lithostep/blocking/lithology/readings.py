"""What the logs read in each of some layers."""

from collections.abc import Mapping
from copy import copy

import numpy as np

from lithostep.arrays import Floats, Ints
from lithostep.blocking.lithology.standard_logs import StandardLogs

THIN_M = 2.5
"""In a thinner layer the shoulders, where the tool still sees the neighbours, make up much of the mean."""
_LEAST_LOGGED_SHARE = 0.2


class Readings:
    """The standard logs over intervals of samples, from `tops` to before `stops`, which may overlap.

    `readings[key]` is each interval's mean of a key of `StandardLogs`; NaN if under a fifth of it is logged.
    """

    def __init__(self, logs: StandardLogs, tops: Ints, stops: Ints) -> None:
        self.logs, self.tops, self.stops = logs, tops, stops
        self.thickness: Floats = logs.bases[stops - 1] - logs.tops[tops]
        self.shifts: Mapping[str, Floats] = {}
        self.calculated: dict[str, Floats] = {}
        self._measured: dict[str, Floats] = {}

    def __len__(self) -> int:
        return len(self.tops)

    def __getitem__(self, key: str) -> Floats:
        return self._shifted(key, self._mean(key))

    def shifted(self, shifts: Mapping[str, Floats]) -> "Readings":
        """The same intervals, had the logs read more by `shifts`: by family, in its unit (resistivity in
        decades), one for each interval. All that is calculated from them follows."""
        other = copy(self)
        other.shifts, other.calculated = shifts, {}
        return other

    def peak(self, family: str) -> Floats:
        """A thin bed's own value: its extreme, on the side where it stands out. A thick bed's is its mean."""
        key = f"{family} peak"
        if key not in self._measured:
            means = self._mean(family)
            thin = np.flatnonzero((self.thickness < THIN_M) & np.isfinite(means))
            peaks = means.copy()
            if len(thin):
                sign = np.where(means[thin] < np.add(*self.sides(family))[thin] / 2, -1, 1)
                counts = self.stops[thin] - self.tops[thin]
                starts = np.cumsum(counts) - counts
                samples = np.arange(counts.sum()) + np.repeat(self.tops[thin] - starts, counts)
                signed = self.logs[family][samples] * np.repeat(sign, counts)
                peaks[thin] = sign * np.fmax.reduceat(signed, starts)
            self._measured[key] = peaks
        return self._shifted(family, self._measured[key])

    def sides(self, key: str) -> tuple[Floats, Floats]:
        """A log's median just above and just below each interval. Where one is unknown, it is the other."""
        if (name := f"{key} above") not in self._measured:
            around = self.logs[f"{key} around"]
            above, below = around[self.logs.above[self.tops]], around[self.logs.below[self.stops - 1]]
            self._measured[name] = np.where(np.isnan(above), below, above)
            self._measured[f"{key} below"] = np.where(np.isnan(below), above, below)
        return self._measured[name], self._measured[f"{key} below"]

    def contrast(self, key: str) -> Floats:
        """How far the `peak` stands out from both sides; 0 if it lies between them, as at a step."""
        peak, (above, below) = self.peak(key), self.sides(key)
        return peak - np.clip(peak, np.minimum(above, below), np.maximum(above, below))

    def logged_share(self, key: str) -> Floats:
        """The share of each interval in which a log has values."""
        _, metres = self.logs.sums(key)
        return (metres[self.stops] - metres[self.tops]) / np.maximum(self.thickness, 1e-9)

    def mean_of(self, values: Floats) -> Floats:
        """Each interval's mean of any log."""
        return self._between(*self.logs.sums_of(values))

    def _shifted(self, key: str, values: Floats) -> Floats:
        return values + self.shifts[key] if key in self.shifts else values

    def _mean(self, key: str) -> Floats:
        if key not in self._measured:
            self._measured[key] = self._between(*self.logs.sums(key))
        return self._measured[key]

    def _between(self, totals: Floats, metres: Floats) -> Floats:
        logged = metres[self.stops] - metres[self.tops]
        logged[logged <= _LEAST_LOGGED_SHARE * self.thickness] = np.nan
        return (totals[self.stops] - totals[self.tops]) / logged

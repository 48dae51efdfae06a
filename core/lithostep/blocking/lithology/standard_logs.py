"""A well's logs on the scales of the textbooks, and the lines that they follow down the well."""

from collections.abc import Sequence
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lithostep.arrays import Floats
from lithostep.blocking.lithology.components import LOGS
from lithostep.blocking.lithology.responses import barite_evidence, electron_density, separation_of
from lithostep.blocking.lithology.scales import is_readable, standard_values
from lithostep.well import Curve, Well, convert
from lithostep.well.units import convertible

_STAND_INS = {"resistivity": ("resistivity_medium", "resistivity_shallow", "conductivity")}
_POINTS, _LEAST_POINTS, _MOST_CENTRES = 61, 6, 4000
_AROUND_M = 10.0
"""A bed is compared with the median of this much hole on either side: far more than a seam or a stringer."""
_GAUGE_M = 20.0
_SHALE_LINE_M = 300.0
# Clay's bound water parts neutron from density by more than dolomite does (0.14).
_SHALE_SEPARATION, _LEANEST_SHALE_GAPI = 0.15, 40.0
# Without neutron and density, a thick clean rock must not be taken for the shale of its own interval.
_LEAST_UNPROVEN_SHALE_GAPI = 70.0
_LEAST_SP_MV = 10.0
# Half a µs/ft is a third of a percent of porosity: porous rock is seldom so even for 10 m.
_FLAT_SONIC, _ON_PLATEAU = 0.5, 1.5
_COARSEST_FLAT_STEP_M = 1.25


class StandardLogs:
    """One value for each sample, by key; NaN where it is unknown. Each log is made when first asked for.

    The keys are curve families (resistivity as log₁₀), "FAMILY around" for the median of the surroundings,
    "shale line" in gAPI, "sp index" from 0 in sand to 1 in shale, "enlargement" of the hole in inches, and
    "sonic plateau", the level of the sonic where it is flat.
    """

    def __init__(self, well: Well, fitted: Sequence[Curve]) -> None:
        self.depth = well.depth_m
        tops, bases = well.sample_extents
        self.tops, self.bases = tops * well.metres_per_unit, bases * well.metres_per_unit
        self._weights = np.maximum(self.bases - self.tops, 1e-9)
        # The samples whose surroundings end and begin at each sample.
        self.above = np.searchsorted(self.depth, self.depth - _AROUND_M / 2)
        self.below = np.searchsorted(self.depth, self.depth + _AROUND_M / 2, side="right") - 1
        self.curves = {
            family: _curves_for(well, fitted, family)
            for family in (*LOGS, "resistivity", "potential", "caliper")
        }
        self._values: dict[str, Floats] = {}
        self._sums: dict[str, tuple[Floats, Floats]] = {}

    def __getitem__(self, key: str) -> Floats:
        if key not in self._values:
            self._values[key] = self._make(key)
        return self._values[key]

    def sums(self, key: str) -> tuple[Floats, Floats]:
        """Running sums, from 0, of the log times each sample's metres, and of the metres that have it."""
        if key not in self._sums:
            self._sums[key] = self.sums_of(self[key])
        return self._sums[key]

    def sums_of(self, values: Floats) -> tuple[Floats, Floats]:
        present = np.abs(values) < 1e12
        weights = self._weights * present
        return np.append(0, np.cumsum(np.where(present, values, 0) * weights)), np.append(0, weights.cumsum())

    @cached_property
    def barite(self) -> str:
        """Why the PEF is not used, to stand in a sentence; "" if it is, or there is none."""
        if not self.curves["photoelectric"]:
            return ""
        logs = [self[family] for family in LOGS if family != "photoelectric"]
        return barite_evidence(
            np.column_stack([*logs, self._joined("photoelectric") * electron_density(self["density"])])
        )

    def _make(self, key: str) -> Floats:
        if key.endswith(" around"):
            return running_quantile(self.depth, self[key.removesuffix(" around")], _AROUND_M, 0.5)
        if key == "shale line":
            return self._shale_line()
        if key == "sp index":
            return self._sp_index()
        if key == "sonic plateau":
            return self._sonic_plateau()
        if key == "enlargement":
            return self["caliper"] - running_quantile(self.depth, self["caliper"], _GAUGE_M, 0.25)
        if key == "photoelectric" and self.barite:
            return np.full(len(self.depth), np.nan)
        return self._joined(key)

    def _joined(self, family: str) -> Floats:
        """The family's runs as one log, the first of them where they overlap."""
        joined = np.full(len(self.depth), np.nan)
        for curve in self.curves[family]:
            if family == "resistivity":
                with np.errstate(divide="ignore", invalid="ignore"):
                    values = np.log10(standard_values(curve))
                # A conductivity is in mS/m.
                values = 3 - values if curve.family and curve.family.key == "conductivity" else values
            elif family == "potential":
                values = (
                    convert(curve.values, curve.unit, "mV") if convertible(curve.unit, "mV") else curve.values
                )
            else:
                values = standard_values(curve)
            if family in ("density", "sonic", "photoelectric", "caliper"):
                values = np.where(values > 0, values, np.nan)
            joined = np.where(np.isnan(joined) & np.isfinite(values), values, joined)
        return joined

    def _shale_line(self) -> Floats:
        """The gamma of the shales nearby: those that neutron and density prove, else the hottest rocks."""
        gamma = self["gamma"]
        separation = separation_of(self["neutron"], self["density"])
        proven = np.where((separation > _SHALE_SEPARATION) & (gamma > _LEANEST_SHALE_GAPI), gamma, np.nan)
        line = running_quantile(self.depth, proven, _SHALE_LINE_M, 0.5)
        hottest = running_quantile(self.depth, gamma, _SHALE_LINE_M, 0.85)
        return np.where(np.isnan(line), np.fmax(hottest, _LEAST_UNPROVEN_SHALE_GAPI), line)

    def _sonic_plateau(self) -> Floats:
        level = self["sonic around"]
        away = np.abs(self["sonic"] - level)
        flat = running_quantile(self.depth, away, _AROUND_M, 0.5) <= _FLAT_SONIC
        # A few coarse samples are their own median, and so would always seem flat.
        return np.where(
            flat & (away <= _ON_PLATEAU) & (self._weights <= _COARSEST_FLAT_STEP_M), level, np.nan
        )

    def _sp_index(self) -> Floats:
        """SP drifts, and fresh water reverses it, so another log has to say which side is shale."""
        sp = self["potential"]
        low, high = (running_quantile(self.depth, sp, _SHALE_LINE_M / 3, share) for share in (0.05, 0.95))
        index = (sp - low) / np.where(high - low >= _LEAST_SP_MV, high - low, np.nan)
        for clay in (self["gamma"], -self["resistivity"]):
            both = np.isfinite(index + clay)
            if both.sum() > _LEAST_POINTS:
                return index if np.cov(index[both], clay[both])[0, 1] >= 0 else 1 - index
        return index


_MADE: WeakKeyDictionary[Well, dict[tuple[str, ...], StandardLogs]] = WeakKeyDictionary()


def standard_logs(well: Well, fitted: Sequence[Curve] = ()) -> StandardLogs:
    """The well's standard logs, which are kept as long as it lives. The `fitted` curves are preferred."""
    key = tuple(curve.name for curve in fitted)
    made = _MADE.get(well, {}).get(key) or StandardLogs(well, fitted)
    _MADE[well] = {key: made}
    return made


def _curves_for(well: Well, fitted: Sequence[Curve], family: str) -> list[Curve]:
    for key in (family, *_STAND_INS.get(family, ())):
        for curves in ([c for c in fitted if c.family and c.family.key == key], [well.best_of(key)]):
            if usable := [c for c in curves if c and c.count and (is_readable(c) or key == "potential")]:
                return usable
    return []


def running_quantile(depth: Floats, values: Floats, length: float, share: float) -> Floats:
    """A quantile of the values within `length` of hole about each depth; NaN where there are too few."""
    if len(depth) < 2 or not np.isfinite(values).any():
        return np.full(len(depth), np.nan)
    span, half = depth[-1] - depth[0], _POINTS // 2
    # A short well is searched more finely, so that it still fills the window.
    spacing = max(min(length, 2 * span) / (_POINTS - 1), span / (_MOST_CENTRES * _LEAST_POINTS))
    grid = np.arange(depth[0], depth[-1] + spacing / 2, spacing)
    nearest = np.rint(np.interp(grid, depth, np.arange(len(depth)))).astype(np.intp)
    padded = np.pad(values[nearest], half, constant_values=np.nan)
    windows = np.sort(sliding_window_view(padded, _POINTS)[::_LEAST_POINTS], axis=1)
    counts = np.isfinite(windows).sum(axis=1)
    picked = windows[np.arange(len(windows)), np.rint(share * np.maximum(counts - 1, 0)).astype(np.intp)]
    return np.interp(depth, grid[::_LEAST_POINTS], np.where(counts >= _LEAST_POINTS, picked, np.nan))

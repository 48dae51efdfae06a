"""Interval velocities from first-break times, in layers thick enough for the errors of the picks."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from lithostep.arrays import Bools, Floats, FrozenArrays
from lithostep.control import Control
from lithostep.errors import InputError, SettingError
from lithostep.velocity.broken_line import BrokenLine, KneeSearch
from lithostep.velocity.checkshots import Checkshots
from lithostep.velocity.geometry import FASTEST_ROCK, Levels, place_levels
from lithostep.velocity.mixups import check_average, likely_cause
from lithostep.velocity.scatter import pick_error, spikes
from lithostep.velocity.viterbi import viterbi_states
from lithostep.well import Datums, Well

VspMethod = Literal["broken-line", "viterbi"]
VSP_METHOD_TITLES: dict[VspMethod, str] = {"broken-line": "Broken line", "viterbi": "Viterbi recursion"}
_LEAST_SIGMA = 2e-4
_SLOWNESSES = 240
_MOST_CANDIDATES = 1500
_BLUNDER_SIGMAS = 5.0
_MOST_ERROR = 0.06
_PENALTIES: dict[VspMethod, float] = {"broken-line": 2.0, "viterbi": 0.6}
"""Times ln n. The broken line's is Schwarz's, in χ². The chain forgets that errors cancel over a thick layer,
and so sees far less evidence for a boundary."""


@dataclass(frozen=True)
class VspSettings:
    method: VspMethod = "broken-line"
    resolution: float = 1.0
    """The penalty for a boundary falls with its square."""
    sigma_t_ms: float | None = None
    """The error of a pick. None judges it from their scatter."""
    sigma_z: float = 0.0
    """The error of a receiver's depth, in the well's unit."""
    slowest: float = 200.0
    fastest: float = FASTEST_ROCK
    """In m/s: no layer lies outside these."""

    def check(self) -> None:
        for field, sound, message in (
            ("resolution", 0 < self.resolution < np.inf, "The resolution must be greater than zero."),
            ("sigma_t", self.sigma_t_ms is None or 0 < self.sigma_t_ms < np.inf, "σt must be above zero."),
            ("sigma_z", 0 <= self.sigma_z < np.inf, "σz cannot be negative."),
            ("range", 0 < self.slowest < self.fastest, "The velocities must run from above zero upwards."),
        ):
            if not sound:
                raise SettingError(field, message)


@dataclass(frozen=True, eq=False)
class VelocityModel(FrozenArrays):
    """Layers from the top down. Velocities are in m/s."""

    levels: Levels
    settings: VspSettings
    line: BrokenLine
    """One-way seconds against metres below the seismic datum; its knees bound the layers."""
    velocity_sd: Floats
    sigma_t_ms: float
    """The error of a pick that was used."""
    doubtful: Bools
    """The `levels` that stand so far off their neighbours that they were not fitted."""

    def __len__(self) -> int:
        return len(self.line) - 1

    @property
    def well(self) -> Well:
        return self.levels.hole.well

    @cached_property
    def boundaries(self) -> Floats:
        """The measured depths of the layers' tops, and of the last one's base."""
        return self.levels.hole.md_at(self.line.knees).round(6)

    @property
    def tops(self) -> Floats:
        return self.boundaries[:-1]

    @property
    def bases(self) -> Floats:
        return self.boundaries[1:]

    @property
    def velocity(self) -> Floats:
        return 1 / self.line.slopes

    def average_velocity(self, md: Floats) -> Floats:
        """From the datum down to each depth."""
        vertical = self.levels.hole.vertical_at(md)
        return _ratio(vertical, self.line.at(vertical))

    def rms_velocity(self, md: Floats) -> Floats:
        """From the datum, with all above the first receiver as one layer: so a little too low."""
        vertical, (top, start) = self.levels.hole.vertical_at(md), (self.line.knees[0], self.line.values[0])
        above = top**2 / start if top > 0 and start > 0 else 0.0
        squares = above + np.append(0, np.cumsum(self.velocity * np.diff(self.line.knees)))
        return np.sqrt(_ratio(np.interp(vertical, self.line.knees, squares), self.line.at(vertical)))

    @cached_property
    def residuals_ms(self) -> Floats:
        """For each of `levels`; NaN beyond the layers."""
        fitted = np.interp(self.levels.vertical, self.line.knees, self.line.values, np.nan, np.nan)
        return 1000 * (self.levels.time - fitted)

    @property
    def residual_rms_ms(self) -> float:
        return float(np.sqrt(np.nanmean(self.residuals_ms[self.levels.used & ~self.doubtful] ** 2)))

    @property
    def notes(self) -> tuple[str, ...]:
        count = int(self.doubtful.sum())
        return (*self.levels.notes, *[f"Doubtful picks, which are not fitted: {count}."] * bool(count))


def _ratio(above: Floats, below: Floats) -> Floats:
    return np.divide(above, below, out=np.full(np.shape(above), np.nan), where=(above > 0) & (below > 0))


def merged_repeats(vertical: Floats, time: Floats) -> tuple[Floats, Floats]:
    """One mean time for each depth."""
    depths, level = np.unique(vertical, return_inverse=True)
    return depths, np.bincount(level, time) / np.bincount(level)


def point_velocities(levels: Levels) -> tuple[Floats, Floats, Floats]:
    """Tops, bases and m/s from each level in use to the next; infinite where time does not increase."""
    vertical, time = merged_repeats(levels.vertical[levels.used], levels.time[levels.used])
    md = levels.hole.md_at(vertical).round(6)
    return md[:-1], md[1:], np.nan_to_num(_ratio(np.diff(vertical), np.diff(time)), nan=np.inf)


def velocity_error(velocity: Floats, time: Floats, sigma_z: float, sigma_t: float) -> Floats:
    """The standard error of a velocity from two picks `time` apart, in SI.

    >>> round(float(velocity_error(5000, 10 / 5000, 1, 0.001)))
    3606
    """
    return np.sqrt(2 * (sigma_z**2 + (velocity * sigma_t) ** 2)) / time


def vsp_velocities(
    picks: Checkshots,
    settings: VspSettings | None = None,
    well: Well | None = None,
    control: Control | None = None,
) -> VelocityModel:
    """Layers of constant velocity. Without a `well`, depths are vertical metres below the source's datum."""
    settings = settings or VspSettings()
    settings.check()
    levels = place_levels(well or bare_well(), picks)
    check_average(levels)
    x, y = levels.vertical[levels.used], levels.time[levels.used]
    if len(x) < 2 or np.ptp(x) < 0.1:
        raise InputError("Velocities need first breaks at two depths or more.")
    sigma_t = settings.sigma_t_ms / 1000 if settings.sigma_t_ms else max(pick_error(x, y), _LEAST_SIGMA)
    doubtful = np.zeros(len(levels), bool)
    doubtful[levels.used] = spikes(x, y, _BLUNDER_SIGMAS * sigma_t)
    x, y = (values[levels.used & ~doubtful] for values in (levels.vertical, levels.time))
    overall = float(np.polyfit(x, y, 1)[0])
    if not 1 / settings.fastest <= overall <= 1 / settings.slowest:
        speed = f"{1 / overall:,.4g} m/s" if overall > 0 else "no velocity"
        raise SettingError(
            "range",
            f"The picks imply {speed}, outside {settings.slowest:g}–{settings.fastest:g} m/s. "
            + (likely_cause(overall * 2800) if not 1e-4 < overall < 5e-3 else "Widen the range."),
        )
    sigma_z = settings.sigma_z * levels.hole.well.metres_per_unit
    sigma = float(np.hypot(sigma_t, sigma_z * overall))
    penalty = _PENALTIES[settings.method] * np.log(len(x)) / settings.resolution**2
    if settings.method == "viterbi":
        line = _by_viterbi(x, y, sigma, penalty, settings, control)
        errors = velocity_error(1 / line.slopes, np.diff(line.values), sigma_z, sigma_t)
    else:
        line = _by_broken_line(x, y, sigma, penalty, settings, control)
        errors = _slope_errors(x, line) * np.hypot(sigma_t, sigma_z * line.slopes) / line.slopes**2
    return VelocityModel(levels, settings, line, errors, 1000 * sigma_t, doubtful)


def bare_well(depth_unit: Literal["m", "ft"] = "m", name: str = "VSP") -> Well:
    """A vertical hole without logs, whose depths count from the seismic datum."""
    return Well(name, np.array([0.0, 1.0]), depth_unit, datums=Datums(reference=0.0))


def _by_broken_line(
    x: Floats, y: Floats, sigma: float, penalty: float, settings: VspSettings, control: Control | None
) -> BrokenLine:
    def cost(line: BrokenLine) -> float:
        possible = (line.slopes >= 1 / settings.fastest) & (line.slopes <= 1 / settings.slowest)
        return line.misfit / sigma**2 + penalty * len(line) if possible.all() else np.inf

    depths = np.unique(x)
    candidates = np.union1d(depths, (depths[1:] + depths[:-1]) / 2)
    # No layer is so thin that its velocity would be mostly error: a slope's variance is 12 σ² Δz / h³.
    slope_error = _MOST_ERROR * settings.resolution * np.ptp(y) / np.ptp(x)
    thinnest = float(np.cbrt(12 * np.ptp(x) / len(x) * (sigma / slope_error) ** 2))
    search = KneeSearch(x, y, candidates[:: len(candidates) // _MOST_CANDIDATES + 1], thinnest)
    return search.centred(min(search.lines(cost, control), key=cost).knees, sigma**2)


def _slope_errors(x: Floats, line: BrokenLine) -> Floats:
    """For picks of unit error. Since the knees were free to move, each piece rests on its own picks alone."""
    spans = zip(np.searchsorted(x, line.knees[:-1]), np.searchsorted(x, line.knees[1:], "right"), strict=True)
    spreads = np.array([x[first:last].var() * (last - first) for first, last in spans])
    return 1 / np.sqrt(np.maximum(spreads, 1e-12))


def _by_viterbi(
    x: Floats, y: Floats, sigma: float, penalty: float, settings: VspSettings, control: Control | None
) -> BrokenLine:
    depths, times = merged_repeats(x, y)
    thickness, delay = np.diff(depths), np.diff(times)
    # The grid covers the slownesses seen over spans long enough to measure one.
    span = np.sqrt(2) * sigma / (_MOST_ERROR * settings.resolution)
    reach = int(np.clip(span / delay.mean(), 1, max(len(delay) // 4, 1)))
    seen = (times[reach:] - times[:-reach]) / (depths[reach:] - depths[:-reach])
    ends = np.clip([seen.min(), seen.max()], 1 / settings.fastest, 1 / settings.slowest)
    grid = np.geomspace(ends[0], ends[1], _SLOWNESSES)
    states = viterbi_states(thickness, delay, grid, sigma, penalty, control)
    fitted = np.append(0, np.cumsum(thickness * grid[states]))
    fitted += np.mean(times - fitted)
    knees = np.flatnonzero(np.diff(states, prepend=-1, append=-1))
    return BrokenLine(depths[knees], fitted[knees], float(np.sum((times - fitted) ** 2)))

"""A sonic calibrated to checkshots, and the times that follow from it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from lithostep.arrays import Bools, Floats, FrozenArrays, read_only
from lithostep.control import Control
from lithostep.errors import SettingError
from lithostep.velocity.checkshots import Checkshots
from lithostep.velocity.drift import Drift, measure_drift
from lithostep.velocity.geometry import extended
from lithostep.velocity.knees import automatic_knees, single_shift
from lithostep.velocity.mixups import possible_average
from lithostep.velocity.segments import Segment, correct
from lithostep.velocity.settings import Correction, DriftSettings, Knee
from lithostep.velocity.sonic import SonicLog, within
from lithostep.velocity.time_depth import TimeDepth, along_hole, join_times
from lithostep.well import Curve, Well, convert

_SURFACE_VELOCITY = 1600.0
_TOP_OF_SONIC_M = 50.0
_MOST_BIAS_MS = 1.0


@dataclass(frozen=True, eq=False)
class Calibration(FrozenArrays):
    """`raw`, `slowness`, `bridged`, `vertical` and `twt` are logs on the well's depths."""

    drift: Drift
    settings: DriftSettings
    knees: tuple[Knee, ...]
    segments: tuple[Segment, ...]
    corrected: Floats
    """The calibrated slowness in s/m at the samples of `log`."""
    start_time: float
    """One-way seconds from the datum to the top of the sonic."""
    remarks: tuple[str, ...] = ()

    @property
    def log(self) -> SonicLog:
        return self.drift.log

    @property
    def well(self) -> Well:
        return self.log.hole.well

    @property
    def sonic(self) -> Curve:
        return self.log.curve

    @cached_property
    def raw(self) -> Floats:
        """Slowness in s/m with its gaps bridged; NaN above and below the sonic."""
        return read_only(self.log.on_well(self.log.slowness))

    @cached_property
    def slowness(self) -> Floats:
        """Calibrated, in s/m."""
        return read_only(self.log.on_well(self.corrected))

    @cached_property
    def bridged(self) -> Bools:
        """Where a long gap in the sonic was filled."""
        return within(self.well.depth, self.log.gaps)

    @cached_property
    def curve(self) -> Curve:
        """The calibrated sonic in the unit of the raw one."""
        name, unit = self.sonic.name, self.sonic.unit
        return Curve(f"{name}_CAL", convert(self.slowness, "s/m", unit), unit, f"{name}, calibrated", "sonic")

    @cached_property
    def vertical(self) -> Floats:
        """Metres below the seismic datum."""
        return read_only(self.log.hole.vertical_at(self.well.depth))

    @cached_property
    def twt(self) -> Floats:
        """Two-way ms from the seismic datum."""
        return read_only(self.twt_at(self.well.depth))

    def twt_at(self, md: ArrayLike) -> Floats:
        return 2000 * extended(self.log.hole.vertical_at(md), *self._times)

    @cached_property
    def time_depth(self) -> TimeDepth:
        return along_hole(self.log.hole, *self._times, self.notes)

    def applied_drift_ms(self, md: ArrayLike) -> Floats:
        """The drift that the correction has taken up. It meets the drift curve at each knee."""
        return np.interp(np.asarray(md), self.log.edges, self._applied_at_edges)

    @cached_property
    def _applied_at_edges(self) -> Floats:
        first = self.knees[0].drift_ms if self.knees else 0.0
        return first + 1000 * self.log.elapsed(self.corrected - self.log.slowness)

    @cached_property
    def residuals_ms(self) -> Floats:
        """Checkshot time minus calibrated sonic time, one-way, for each of `drift.levels`."""
        return read_only(self.drift.values_ms - self.applied_drift_ms(self.drift.levels.md))

    @property
    def residual_rms_ms(self) -> float:
        """Over the levels in use, the doubtful too; NaN without any."""
        residuals = self.residuals_ms[self.drift.used]
        return float(np.sqrt(np.mean(residuals**2))) if len(residuals) else np.nan

    @property
    def tolerance_ms(self) -> float:
        return self.settings.tolerance_ms or self.drift.scatter_ms

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """All that was assumed, and all that could not be done as asked."""
        drift, unit = self.drift, self.well.depth_unit
        notes = [f"{s.top:.0f}–{s.base:.0f} {unit}: {s.problem}" for s in self.segments if s.problem]
        notes += [*self.remarks, *drift.levels.notes, *self.log.notes]
        if len(doubtful := drift.levels.md[drift.doubtful]):
            listed = ", ".join(f"{depth:.0f}" for depth in doubtful[:5]) + ", …" * (len(doubtful) > 5)
            notes.append(f"Doubtful checkshots, which knees are not fitted to: {listed} {unit}.")
        if (
            self.settings.knees
            and self.knees
            and abs(bias := self.residuals_ms[drift.used].mean()) > _MOST_BIAS_MS
        ):
            notes.append(
                f"The drift curve lies {abs(bias):.1f} ms off the checkshots on average: refit its values."
            )
        if abs(self._datum_error) > 5e-4:
            notes.append(
                f"Upwards, the sonic misses the datum by {1000 * self._datum_error:.1f} ms one-way; "
                "times above the first checkshot are stretched to meet it."
            )
        return tuple(notes)

    @cached_property
    def _datum_error(self) -> float:
        """What is left of the time at the datum, where the sonic reaches too near it to leave that open."""
        log, top = self.log, float(self.log.vertical[0])
        if self.drift.start_time is None or top > 300 or possible_average(top, self.start_time):
            return 0.0
        if top > 0:
            return self.start_time - top * float(self.corrected[0])
        return self.start_time + float(log.integral(self.corrected, log.hole.md_at(0.0)))

    @cached_property
    def _times(self) -> tuple[Floats, Floats]:
        log, levels = self.log, self.drift.levels
        time = self.start_time + log.integral(self.corrected, log.md)
        if self._datum_error:
            top = max(log.vertical[0], 0)
            first = max(levels.vertical[self.drift.used][0], top + _TOP_OF_SONIC_M)
            time -= np.interp(log.vertical, [top, first], [self._datum_error, 0])
        return join_times(levels, log.vertical, time, self.settings.water_velocity)


def calibrate(
    well: Well,
    shots: Checkshots | None,
    settings: DriftSettings | None = None,
    *,
    correction: Correction = "knees",
    boundaries: ArrayLike = (),
    control: Control | None = None,
) -> Calibration:
    """Calibrate a well's sonic. Automatic knees prefer the measured depths `boundaries`.

    For comparison, `correction` can be "shift" (one block shift) or "none" (hung from one checkshot).
    """
    settings = settings or DriftSettings()
    drift = measure_drift(well, shots, settings.sonic, settings.tie_depth)
    return calibrate_drift(drift, settings, correction=correction, boundaries=boundaries, control=control)


def calibrate_drift(
    drift: Drift,
    settings: DriftSettings,
    *,
    correction: Correction = "knees",
    boundaries: ArrayLike = (),
    control: Control | None = None,
) -> Calibration:
    """The quick part of `calibrate`, for a drift that is already measured."""
    settings.check()
    log, remarks = drift.log, list[str]()
    if drift.start_time is None:
        start, remark = _time_without_tie(drift, settings)
        return Calibration(drift, settings, (), (), log.slowness, start, (remark,))
    if correction != "knees":
        knees = single_shift(drift) if correction == "shift" else ()
    elif settings.knees is None:
        knees = automatic_knees(drift, settings, boundaries, control)
    else:
        knees = _usable(settings.knees, log, remarks)
    corrected, segments = correct(log, knees)
    start = drift.start_time + (knees[0].drift_ms / 1000 if knees else 0)
    made = Calibration(drift, settings, knees, segments, corrected, start, tuple(remarks))
    if correction == "knees" and settings.knees is None and settings.tolerance_ms is not None:
        reached = float(np.sqrt(np.mean(made.residuals_ms[drift.trusted] ** 2)))
        if reached > settings.tolerance_ms * 1.001:
            remark = f"The tolerance is not met: segments of the least length reach {reached:.2f} ms RMS."
            return replace(made, remarks=(*remarks, remark))
    return made


def _usable(knees: tuple[Knee, ...], log: SonicLog, remarks: list[str]) -> tuple[Knee, ...]:
    depths = np.array([knee.depth for knee in knees])
    if not (np.diff(depths) > 0).all() or not np.isfinite([(k.depth, k.drift_ms) for k in knees]).all():
        raise SettingError("knees", "Each knee needs a drift value, and must lie below the one before it.")
    top, base = log.span
    inside = tuple(knee for knee in knees if top <= knee.depth <= base)
    if len(inside) < len(knees):
        remarks.append(f"Knees outside {log.curve.name} are ignored: {len(knees) - len(inside)}.")
    return inside


def _time_without_tie(drift: Drift, settings: DriftSettings) -> tuple[float, str]:
    """The time to the top of a sonic that holds no checkshot, and how it was found."""
    log, (depths, times) = drift.log, drift.levels.steady
    top = float(log.vertical[0])
    near_top = float(1 / log.slowness[log.vertical <= top + _TOP_OF_SONIC_M].mean())
    if len(depths) and depths[-1] > 1:
        well, md = log.hole.well, drift.levels.md[drift.levels.used]
        unit, survey = (
            well.depth_unit,
            "" if well.survey else ", and whether the well needs a deviation survey",
        )
        remark = (
            f"No checkshot ({md[0]:.0f}–{md[-1]:.0f} {unit}) lies within {log.curve.name} "
            f"({log.md[0]:.0f}–{log.md[-1]:.0f} {unit}), so it is not calibrated. "
            f"Check the depths' unit{survey}."
        )
        beyond = max(top - depths[-1], 0) / (settings.replacement_velocity or near_top)
        return float(np.interp(top, np.append(0, depths), np.append(0, times))) + beyond, remark
    # The mean of a velocity that grows steadily from the surface to the sonic.
    growth = np.log(near_top / _SURFACE_VELOCITY)
    estimate = round((near_top - _SURFACE_VELOCITY) / growth if growth > 1e-3 else near_top, -1)
    velocity = settings.replacement_velocity or estimate
    surface, bed = np.minimum(log.hole.sea or (0.0, 0.0), max(top, 0))
    remark = (
        f"Without checkshots the sonic is not calibrated, and times rest on a replacement velocity of "
        f"{velocity:,.0f} m/s above it."
    )
    return float((bed - surface) / settings.water_velocity + (top - bed + surface) / velocity), remark

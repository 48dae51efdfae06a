"""A sonic calibrated to checkshots, and the times that follow from it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from lithostep.arrays import Bools, Floats, FrozenArrays, read_only
from lithostep.control import Control
from lithostep.errors import SettingError
from lithostep.named_choices import chosen
from lithostep.notebook import data_frame
from lithostep.velocity.checkshots import Checkshots
from lithostep.velocity.drift import Drift, drift_columns, measure_drift
from lithostep.velocity.geometry import TWT_MS_PER_SECOND, extended
from lithostep.velocity.knees import automatic_knees, single_shift
from lithostep.velocity.mixups import possible_average
from lithostep.velocity.segments import Segment, correct
from lithostep.velocity.settings import METHOD_TITLES, Correction, DriftSettings, Knee
from lithostep.velocity.sonic import SonicLog, within
from lithostep.velocity.time_depth import NEAR_THE_DATUM_M, TimeDepth, along_hole, join_times, measured_span
from lithostep.well import Curve, Well, convert
from lithostep.well.history import made_by

if TYPE_CHECKING:
    from pandas import DataFrame

_Table = Literal["knees", "drift"]
_SURFACE_VELOCITY = 1600.0
_TOP_OF_SONIC_M = 50.0
_MOST_BIAS_MS = 1.0
_MOST_LISTED = 5
# A sonic that starts deeper than this leaves room for any time above it.
_SHALLOW_SONIC_M = 300
_NOTED_DATUM_ERROR_S = 5e-4
# Knees are rounded, which may cost this much of a tolerance that was met.
_TOLERANCE_SLACK = 1.001
_LEAST_GROWTH = 1e-3


@dataclass(frozen=True, eq=False)
class Calibration(FrozenArrays):
    """A sonic calibrated to checkshots, as `calibrate` gives it.

    `curve` is the calibrated sonic and `time_depth` its times. `raw`, `slowness`, `bridged`, `vertical` and
    `twt` are logs on the well's depths.

    Attributes
    ----------
    drift : Drift
        The sonic and the checkshots before calibration.
    settings : DriftSettings
        As given.
    knees : tuple of Knee
        The drift curve that was used, from the top down.
    segments : tuple of Segment
        What was done between each knee and the next.
    corrected : ndarray
        The calibrated slowness in s/m at the samples of `log`.
    start_time : float
        One-way seconds from the datum to the top of the sonic.
    remarks : tuple of str
        Those of the `notes` that arose in placing the knees and finding `start_time`.
    """

    drift: Drift
    settings: DriftSettings
    knees: tuple[Knee, ...]
    segments: tuple[Segment, ...]
    corrected: Floats
    start_time: float
    remarks: tuple[str, ...] = ()

    def __repr__(self) -> str:
        used = int(self.drift.used.sum())
        fit = f"{used} checkshots, {len(self.knees)} knees, residual {self.residual_rms_ms:.2f} ms RMS"
        return (
            f"<Calibration of {self.sonic.name} in {self.well.name!r}: {fit if used else 'not calibrated'}>"
        )

    @property
    def log(self) -> SonicLog:
        """The sonic before calibration, with its gaps bridged."""
        return self.drift.log

    @property
    def well(self) -> Well:
        """The well as it was given, without the calibrated curve."""
        return self.log.hole.well

    @property
    def sonic(self) -> Curve:
        """The curve that was calibrated, as it was logged."""
        return self.log.curve

    @cached_property
    def raw(self) -> Floats:
        """Slowness in s/m with its gaps bridged; NaN above and below the sonic."""
        return read_only(self.log.on_well(self.log.slowness))

    @cached_property
    def slowness(self) -> Floats:
        """The calibrated slowness in s/m; NaN above and below the sonic."""
        return read_only(self.log.on_well(self.corrected))

    @cached_property
    def bridged(self) -> Bools:
        """Where a long gap in the sonic was filled."""
        return within(self.well.depth, self.log.gaps)

    @cached_property
    def curve(self) -> Curve:
        """The calibrated sonic in the unit of the raw one."""
        name, unit = self.sonic.name, self.sonic.unit
        values, predicted = convert(self.slowness, "s/m", unit), self.sonic.predicted
        how = "Not calibrated, as no checkshot is in use"
        if used := int(self.drift.used.sum()):
            methods = dict.fromkeys(
                METHOD_TITLES[s.applied] for s in self.segments if s.applied in METHOD_TITLES
            )
            how = f"Calibrated to {used} of {len(self.drift.levels)} checkshots with {len(self.knees)} knees"
            how += f" ({', '.join(methods)})" * bool(methods)
            how += f"; residual {self.residual_rms_ms:.2f} ms RMS, one-way"
        history = made_by(how, [self.sonic])
        return Curve(
            f"{name}_CAL", values, unit, f"{name}, calibrated", "sonic", predicted=predicted, history=history
        )

    @cached_property
    def vertical(self) -> Floats:
        """Metres below the seismic datum."""
        return read_only(self.log.hole.vertical_at(self.well.depth))

    @cached_property
    def twt(self) -> Floats:
        """Two-way ms from the seismic datum."""
        return read_only(self.twt_at(self.well.depth))

    def twt_at(self, md: ArrayLike) -> Floats:
        """Turn depths into calibrated times.

        Parameters
        ----------
        md : array_like
            Measured depths, in the well's unit. They may lie above or below the sonic.

        Returns
        -------
        ndarray
            Two-way ms from the seismic datum.
        """
        return TWT_MS_PER_SECOND * extended(self.log.hole.vertical_at(md), *self._times)

    @cached_property
    def time_depth(self) -> TimeDepth:
        """The calibrated times along the whole well, continued above and below the sonic."""
        relation = along_hole(self.log.hole, *self._times, self.notes)
        return replace(relation, measured=measured_span(self.drift.levels, *self.log.span))

    def applied_drift_ms(self, md: ArrayLike) -> Floats:
        """The drift that the correction has taken up. It meets the drift curve at each knee.

        Parameters
        ----------
        md : array_like
            Measured depths, in the well's unit.

        Returns
        -------
        ndarray
            One-way ms.
        """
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
        """The RMS one-way residual over the levels in use, the doubtful too; NaN without any."""
        residuals = self.residuals_ms[self.drift.used]
        return float(np.sqrt(np.mean(residuals**2))) if len(residuals) else np.nan

    @property
    def tolerance_ms(self) -> float:
        """The tolerance that was set, or else the scatter of the checkshots; one-way."""
        return self.settings.tolerance_ms or self.drift.scatter_ms

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """All that was assumed, and all that could not be done as asked."""
        drift = self.drift
        unit = self.well.depth_unit
        notes = [f"{s.top:.0f}–{s.base:.0f} {unit}: {s.problem}" for s in self.segments if s.problem]
        notes += [*self.remarks, *drift.levels.notes, *self.log.notes]
        if len(doubtful := drift.levels.md[drift.doubtful]):
            listed = ", ".join(f"{depth:.0f}" for depth in doubtful[:_MOST_LISTED])
            listed += ", …" * (len(doubtful) > _MOST_LISTED)
            notes.append(f"Doubtful checkshots, which knees are not fitted to: {listed} {unit}.")
        if (
            self.settings.knees
            and self.knees
            and abs(bias := self.residuals_ms[drift.used].mean()) > _MOST_BIAS_MS
        ):
            notes.append(
                f"The drift curve lies {abs(bias):.1f} ms off the checkshots on average: refit its values."
            )
        if abs(self._datum_error) > _NOTED_DATUM_ERROR_S:
            notes.append(
                f"Upwards, the sonic misses the datum by {1000 * self._datum_error:.1f} ms one-way; "
                "times above the first checkshot are stretched to meet it."
            )
        return tuple(notes)

    def to_pandas(self, table: _Table = "knees") -> "DataFrame":
        """The knees or the checkshots as a table, with the columns of their CSV exports.

        Parameters
        ----------
        table : {"knees", "drift"}, optional
            "knees" has `depth`, `drift_ms` and `twt_ms`, and of the segment below `method`, `shift`,
            `dt_min`, `factor` and `problem`. "drift" has `depth`, `owt_ms`, `drift_ms`, `residual_ms` and
            `status`.

        Returns
        -------
        pandas.DataFrame
            A row for each knee, or for each checkshot.
        """
        if chosen("table", table, get_args(_Table)) == "drift":
            columns = drift_columns(self.drift, self.residuals_ms)
            units = dict.fromkeys(("owt_ms", "drift_ms", "residual_ms"), "ms")
        else:
            columns = dict(knee_columns(self))
            for name in ("shift", "dt_min", "factor"):
                columns[name] = np.array(columns[name], float)
            units = {"drift_ms": "ms", "twt_ms": "ms", "shift": self.log.unit, "dt_min": self.log.unit}
        return data_frame(columns, {"depth": self.well.depth_unit, **units})

    @cached_property
    def _datum_error(self) -> float:
        """What is left of the time at the datum, where the sonic reaches too near it to leave that open."""
        log = self.log
        top = float(log.vertical[0])
        if self.drift.start_time is None or top > _SHALLOW_SONIC_M or possible_average(top, self.start_time):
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


def knee_columns(calibration: Calibration) -> dict[str, list[Any]]:
    """A row for each knee, with what was done to the segment below it."""
    knees = calibration.knees
    below = [*calibration.segments, None][: len(knees)]
    columns: dict[str, list[Any]] = {
        "depth": [knee.depth for knee in knees],
        "drift_ms": [knee.drift_ms for knee in knees],
        "twt_ms": calibration.twt_at([knee.depth for knee in knees]).tolist(),
        "method": [segment and segment.applied for segment in below],
    }
    for field in ("shift", "dt_min", "factor", "problem"):
        columns[field] = [segment and getattr(segment, field) for segment in below]
    return columns


def calibrate(
    well: Well,
    shots: Checkshots | None,
    settings: DriftSettings | None = None,
    *,
    correction: Correction = "knees",
    boundaries: ArrayLike = (),
    control: Control | None = None,
) -> Calibration:
    """Calibrate a well's sonic to checkshots (Szulyovszky 1987).

    Parameters
    ----------
    well : Well
        With a sonic log, as a slowness or a velocity.
    shots : Checkshots or None
        With None the sonic stays as it is, and its times rest on a replacement velocity.
    settings : DriftSettings, optional
        None places knees automatically, with block shifts.
    correction : {"knees", "shift", "none"}, optional
        For comparison, "shift" is one block shift, and "none" hangs the raw sonic from one checkshot.
    boundaries : array_like, optional
        Measured depths that automatic knees prefer; see `strong_boundaries`.
    control : Control, optional
        For cancelling.

    Returns
    -------
    Calibration
        Its `notes` say what was assumed, and what could not be done as asked.

    Raises
    ------
    InputError
        If the well has no sonic.
    SettingError
        If a setting is impossible, or the times cannot belong to the sonic.

    Examples
    --------
    The sonic reads 400 µs/m where the checkshots take 410:

    >>> import numpy as np
    >>> from lithostep import Curve, Well
    >>> from lithostep.velocity import Checkshots
    >>> well = Well("A-1", np.arange(1000.0, 1401), curves=(Curve("DT", np.full(401, 400.0), "us/m"),))
    >>> result = calibrate(well, Checkshots([0.500, 0.582, 0.664], md=[1000, 1200, 1400]))
    >>> result
    <Calibration of DT in 'A-1': 3 checkshots, 2 knees, residual 0.00 ms RMS>
    >>> result.curve.name, round(float(result.curve.values[100])), round(float(result.twt_at(1100)))
    ('DT_CAL', 410, 1082)
    """
    correction = chosen("correction", correction, get_args(Correction))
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
    """The quick part of `calibrate`, for trying many settings on a drift that is already measured.

    Parameters
    ----------
    drift : Drift
        From `measure_drift`.
    settings : DriftSettings
        Its `sonic` and `tie_depth` are not used: `drift` has settled them.
    correction : {"knees", "shift", "none"}, optional
        As for `calibrate`.
    boundaries : array_like, optional
        Measured depths that automatic knees prefer.
    control : Control, optional
        For cancelling.

    Returns
    -------
    Calibration
        As from `calibrate`.
    """
    correction = chosen("correction", correction, get_args(Correction))
    settings.check()
    log = drift.log
    remarks: list[str] = []
    if drift.start_time is None:
        start, remark = _time_without_tie(drift, settings)
        return Calibration(
            drift=drift,
            settings=settings,
            knees=(),
            segments=(),
            corrected=log.slowness,
            start_time=start,
            remarks=(remark,),
        )
    if correction != "knees":
        knees = single_shift(drift) if correction == "shift" else ()
    elif settings.knees is None:
        knees = automatic_knees(drift, settings, boundaries, control)
    else:
        knees = _usable(settings.knees, log, remarks)
    corrected, segments = correct(log, knees)
    start = drift.start_time + (knees[0].drift_ms / 1000 if knees else 0)
    made = Calibration(
        drift=drift,
        settings=settings,
        knees=knees,
        segments=segments,
        corrected=corrected,
        start_time=start,
        remarks=tuple(remarks),
    )
    if correction == "knees" and settings.knees is None and settings.tolerance_ms is not None:
        reached = float(np.sqrt(np.mean(made.residuals_ms[drift.trusted] ** 2)))
        if reached > settings.tolerance_ms * _TOLERANCE_SLACK:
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
    log = drift.log
    depths, times = drift.levels.steady
    top = float(log.vertical[0])
    near_top = float(1 / log.slowness[log.vertical <= top + _TOP_OF_SONIC_M].mean())
    if len(depths) and depths[-1] > NEAR_THE_DATUM_M:
        md = drift.levels.md[drift.levels.used]
        unit = log.hole.well.depth_unit
        survey = "" if log.hole.well.survey else ", and whether the well needs a deviation survey"
        remark = (
            f"No checkshot ({md[0]:.0f}–{md[-1]:.0f} {unit}) lies within {log.curve.name} "
            f"({log.md[0]:.0f}–{log.md[-1]:.0f} {unit}), so it is not calibrated. "
            f"Check the depths' unit{survey}."
        )
        beyond = max(top - depths[-1], 0) / (settings.replacement_velocity or near_top)
        return float(np.interp(top, np.append(0, depths), np.append(0, times))) + beyond, remark
    # The mean of a velocity that grows steadily from the surface to the sonic.
    growth = np.log(near_top / _SURFACE_VELOCITY)
    estimate = round((near_top - _SURFACE_VELOCITY) / growth if growth > _LEAST_GROWTH else near_top, -1)
    velocity = settings.replacement_velocity or estimate
    surface, bed = np.minimum(log.hole.sea or (0.0, 0.0), max(top, 0))
    remark = (
        f"Without checkshots the sonic is not calibrated, and times rest on a replacement velocity of "
        f"{velocity:,.0f} m/s above it."
    )
    return float((bed - surface) / settings.water_velocity + (top - bed + surface) / velocity), remark

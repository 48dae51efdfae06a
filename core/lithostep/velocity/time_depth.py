"""The relation between depth and two-way time along a whole well."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from lithostep.arrays import Bools, Floats, FrozenArrays
from lithostep.errors import InputError, SettingError
from lithostep.notebook import data_frame
from lithostep.velocity.checkshots import WATER_VELOCITY, Checkshots
from lithostep.velocity.geometry import (
    FASTEST_ROCK,
    TWT_MS_PER_SECOND,
    Hole,
    Levels,
    depth_columns,
    extended,
    place_levels,
    titled_units,
    trace_hole,
)
from lithostep.velocity.mixups import check_average
from lithostep.well import Well
from lithostep.well.vertical import vertical_notes

if TYPE_CHECKING:
    from pandas import DataFrame

_FILL_STEP_M = 10.0
_LAST_VELOCITY_OVER_M = 50.0
NEAR_THE_DATUM_M = 1.0
"""A checkshot no deeper than this says nothing of velocity."""
_AT_THE_DATUM_M = 1e-3
_LEAST_STEP_BELOW_M = 5.0
# Depths in the well's unit, and times in ms, that differ by less than the decimals of an export.
_SAME_DEPTH = 1e-4
_SAME_TIME_MS = 1e-4
_MOST_FALL_MS = 0.5
_LEAST_MS_PER_UNIT = 1e-8
_NOTED_REACH_M = 10.0


@dataclass(frozen=True, eq=False)
class TimeDepth(FrozenArrays):
    """Two-way time along a well, from the seismic datum. Beyond its ends the nearest velocity carries on.

    Attributes
    ----------
    well : Well
        The well that it belongs to.
    md : ndarray
        Increasing measured depths, in the well's unit: its samples, and wherever else the relation bends.
    vertical : ndarray
        Metres below the seismic datum at each.
    twt : ndarray
        Two-way ms at each.
    notes : tuple of str
        What was assumed.
    measured : (float, float) or None
        The measured depths between which checkshots, a sonic or a table give the times, if that is known.
    imported : bool
        Whether they come from a table, which does not say how many of them were measured.
    """

    well: Well
    md: Floats
    vertical: Floats
    twt: Floats
    notes: tuple[str, ...] = ()
    measured: tuple[float, float] | None = None
    imported: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        if not (np.diff(self.md) > 0).all():
            raise InputError("The measured depths of a time-depth relation must increase.")

    def __repr__(self) -> str:
        return (
            f"<TimeDepth of {self.well.name!r}: {self.md[0]:g}–{self.md[-1]:g} {self.well.depth_unit} "
            f"at {self.twt[0]:.0f}–{self.twt[-1]:.0f} ms two-way>"
        )

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What whoever receives it must be told: where its times are assumed, and what TVDSS rests on."""
        said = vertical_notes(self.well)
        if self.measured and self.assumed_at(self.md[[0, -1]]).any():
            span = f"{self.measured[0]:.0f}–{self.measured[1]:.0f} {self.well.depth_unit} MD"
            said.append(f"Times outside {span} are assumed, not measured.")
        return tuple(said)

    def assumed_at(self, md: ArrayLike) -> Bools:
        """Tell which times rest on no measurement.

        Parameters
        ----------
        md : array_like
            Measured depths, in the well's unit.

        Returns
        -------
        ndarray of bool
            True above and below `measured`.
        """
        top, base = self.measured or (-np.inf, np.inf)
        return (np.asarray(md) < top - _SAME_DEPTH) | (np.asarray(md) > base + _SAME_DEPTH)

    def twt_at(self, md: ArrayLike) -> Floats:
        """Turn depths into times.

        Parameters
        ----------
        md : array_like
            Measured depths, in the well's unit.

        Returns
        -------
        ndarray
            Two-way ms from the seismic datum.
        """
        return extended(md, self.md, self.twt)

    def md_at(self, twt: ArrayLike) -> Floats:
        """Turn times into depths.

        Parameters
        ----------
        twt : array_like
            Two-way ms from the seismic datum.

        Returns
        -------
        ndarray
            Measured depths, in the well's unit.
        """
        return extended(twt, self.twt, self.md)

    def to_pandas(self) -> "DataFrame":
        """The relation from the datum down, as in the CSV: `MD (m)`, `TVDSS (m)` (or ft) and `TWT (ms)`."""
        columns = time_depth_columns(self)
        return data_frame(columns, titled_units(columns))


def time_depth_columns(relation: TimeDepth) -> dict[str, Floats]:
    """MD, TVDSS and two-way time, from the datum down."""
    rows = relation.twt > -_SAME_TIME_MS
    depths = depth_columns(relation.well, relation.md[rows], relation.vertical[rows])
    return depths | {"TWT (ms)": relation.twt[rows].round(4) + 0.0}


def join_times(
    levels: Levels, vertical: Floats, time: Floats, water_velocity: float
) -> tuple[Floats, Floats]:
    """Continue one-way times up to the datum and down to the last checkshot, through the sea bed and
    those checkshots that leave possible velocities."""
    if not 0 < water_velocity < np.inf:
        raise SettingError("water_velocity", "The water velocity must be greater than zero.")
    shots = np.column_stack(levels.steady)
    above = shots[(shots[:, 0] < vertical[0]) & (shots[:, 0] > NEAR_THE_DATUM_M)].tolist()[::-1]
    if (sea := levels.hole.sea) and sea[1] < (above[-1][0] if above else vertical[0]):
        above.append([sea[1], sea[1] / water_velocity])
    upper = _chain((vertical[0], time[0]), [point for point in above if point[1] > point[0] / FASTEST_ROCK])
    upper = np.vstack([upper, np.zeros((int(vertical[0] > _AT_THE_DATUM_M and time[0] > 0), 2))])[::-1]
    lower = _chain((vertical[-1], time[-1]), shots[shots[:, 0] > vertical[-1] + _LEAST_STEP_BELOW_M].tolist())
    depths, times = np.vstack([upper, np.column_stack([vertical, time]), lower]).T
    start = max(depths[-1] - _LAST_VELOCITY_OVER_M, depths[0])
    slowness = (times[-1] - np.interp(start, depths, times)) / (depths[-1] - start)
    return np.append(depths, depths[-1] + 1), np.append(times, times[-1] + slowness)


def _chain(start: tuple[float, float], points: list[list[float]]) -> Floats:
    kept = [list(start)]
    for depth, time in points:
        if (time - kept[-1][1]) / (depth - kept[-1][0]) > 1 / FASTEST_ROCK:
            kept.append([depth, time])
    return np.array(kept)[1:]


def measured_span(levels: Levels, *others: float) -> tuple[float, float]:
    """From the first to the last of the checkshots in use below the datum, and of some other depths."""
    depths = np.r_[levels.md[levels.used & (levels.vertical >= NEAR_THE_DATUM_M)], others]
    return float(depths.min()), float(depths.max())


def along_hole(hole: Hole, vertical: Floats, time: Floats, notes: tuple[str, ...] = ()) -> TimeDepth:
    """One-way times at vertical depths, as a relation at the well's samples and wherever else it bends."""
    well = hole.well
    bends = hole.md_at(vertical[:-1]).clip(max=hole.md[-1])
    others = np.union1d(bends, np.arange(bends[0], bends[-1], _FILL_STEP_M / well.metres_per_unit))
    others = others[np.diff(others, prepend=-np.inf) > _SAME_DEPTH]
    nearest = np.rint(np.interp(others, well.depth, np.arange(len(well.depth)))).astype(int)
    md = np.union1d(well.depth, others[np.abs(well.depth[nearest] - others) > _SAME_DEPTH])
    depths = hole.vertical_at(md)
    twt = TWT_MS_PER_SECOND * extended(depths, vertical, time)
    return TimeDepth(well=well, md=md, vertical=depths, twt=twt, notes=notes)


def listed_time_depth(well: Well, md: Floats, twt: Floats) -> TimeDepth:
    """A relation through these very rows, and straight in vertical depth between and beyond them."""
    md, first = np.unique(md, return_index=True)
    if len(md) < 2 or not np.ptp(twt) > 0:
        raise InputError("A time-depth relation needs at least two depths, with different times.")
    hole, unit, twt = trace_hole(well), well.depth_unit, twt[first]
    vertical = hole.vertical_at(md)
    descends = np.diff(vertical, prepend=vertical[0]) > _AT_THE_DATUM_M
    if len(back := np.flatnonzero(descends & (np.maximum.accumulate(twt) - twt > _MOST_FALL_MS))):
        raise InputError(
            f"The time falls with depth at {md[back[0]]:g} {unit}, which a relation's cannot. "
            "Import noisy picks as checkshots."
        )
    rows = np.column_stack([vertical, np.maximum.accumulate(twt)])
    start = max(vertical[-1] - _LAST_VELOCITY_OVER_M, vertical[0])
    slowness = (rows[-1, 1] - np.interp(start, *rows.T)) / (vertical[-1] - start)
    # A table that begins near the datum may be shifted; one that begins deeper is joined to zero there.
    joined = vertical[0] > _LAST_VELOCITY_OVER_M and twt[0] > 0
    rows = np.vstack([np.zeros((int(joined), 2)), rows, rows[-1] + (1, slowness)])
    others = np.r_[[hole.md_at(0.0)] * int(joined), well.depth]
    nearest = np.rint(np.interp(others, md, np.arange(len(md)))).astype(int)
    depths = np.union1d(md, others[np.abs(md[nearest] - others) > _SAME_DEPTH])
    below = hole.vertical_at(depths)
    # Even a level hole must gain a little time, or times could not be turned back into depths.
    times = extended(below, *rows.T) + _LEAST_MS_PER_UNIT * (depths - depths[0])
    beyond = max(md[0] - well.depth[0] if joined else 0, well.depth[-1] - md[-1]) * well.metres_per_unit
    note = f"The table covers only {md[0]:.0f}–{md[-1]:.0f} {unit}; times beyond that are extrapolated."
    return TimeDepth(
        well, depths, below, times, (note,) * bool(beyond > _NOTED_REACH_M), (float(md[0]), float(md[-1]))
    )


def checkshot_time_depth(well: Well, shots: Checkshots, water_velocity: float = WATER_VELOCITY) -> TimeDepth:
    """Make a time-depth relation from checkshots alone, straight from each level to the next.

    Parameters
    ----------
    well : Well
        Gives the survey and the datums; it needs no sonic.
    shots : Checkshots
        Levels that are too close to give a possible velocity are pooled.
    water_velocity : float, optional
        Of the sea above an offshore well, in m/s.

    Returns
    -------
    TimeDepth
        Along the whole well.

    Raises
    ------
    InputError
        If no checkshot below the seismic datum is in use.
    SettingError
        If no rock could give these times.

    Examples
    --------
    >>> import numpy as np
    >>> from lithostep import Well
    >>> from lithostep.velocity import Checkshots
    >>> shots = Checkshots([0.25, 0.45], md=[500, 1000])
    >>> relation = checkshot_time_depth(Well("A-1", np.arange(1001.0)), shots)
    >>> relation.twt_at([250, 750]).round(1).tolist()
    [250.0, 700.0]
    """
    levels = place_levels(well, shots)
    check_average(levels)
    vertical, time = levels.steady
    if not len(vertical) or vertical[-1] < NEAR_THE_DATUM_M or time[-1] <= 0:
        raise InputError("No checkshot below the seismic datum is in use.")
    joined = join_times(levels, vertical[-1:], time[-1:], water_velocity)
    return replace(along_hole(levels.hole, *joined, levels.notes), measured=measured_span(levels))

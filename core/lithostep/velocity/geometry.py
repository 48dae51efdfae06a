"""From measured depth to depth below the seismic datum, and from slant times to vertical ones."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from lithostep.arrays import Bools, Floats, FrozenArrays, Ints
from lithostep.errors import SettingError
from lithostep.notebook import data_frame
from lithostep.velocity.checkshots import AT_THE_DATUM, Checkshots, Source
from lithostep.velocity.lending import with_borrowed
from lithostep.well import Well
from lithostep.well.listed_path import DEPTH_MISMATCH_M
from lithostep.well.vertical import borrowed_notes

if TYPE_CHECKING:
    from pandas import DataFrame

FASTEST_ROCK = 8500.0
TWT_MS_PER_SECOND = 2000
"""Two-way ms in a one-way second."""
_CHORDS = 4000
_LEAST_SLOPE = 1e-7
_LEAST_INTERVAL_M = 7.0


def extended(at: ArrayLike, known: Floats, values: Floats) -> Floats:
    """Linear interpolation, carried on beyond each end along the last piece."""
    at = np.asarray(at, float)
    above, below = ((values[i + 1] - values[i]) / (known[i + 1] - known[i]) for i in (0, -2))
    beyond = above * np.minimum(at - known[0], 0) + below * np.maximum(at - known[-1], 0)
    return np.interp(at, known, values) + beyond


@dataclass(frozen=True, eq=False)
class Hole(FrozenArrays):
    """Depth below the seismic datum along a well. Where the hole rises, it waits at its deepest so far.

    Attributes
    ----------
    well : Well
        The well whose hole it is.
    md : ndarray
        Closely spaced measured depths, in the well's unit.
    vertical : ndarray
        Metres below the seismic datum at each of them.
    reference : float
        The height of the zero of depth above sea level that is in force, in the well's unit.
    notes : tuple of str
        What was assumed about the datum and the deviation.
    """

    well: Well
    md: Floats
    vertical: Floats
    reference: float
    notes: tuple[str, ...]

    def vertical_at(self, md: ArrayLike) -> Floats:
        """Turn measured depths into vertical ones. Beyond its ends the hole runs straight on.

        Parameters
        ----------
        md : array_like
            In the well's unit.

        Returns
        -------
        ndarray
            Metres below the seismic datum.
        """
        return extended(md, self.md, self.vertical)

    def md_at(self, vertical: ArrayLike) -> Floats:
        """Turn vertical depths into measured ones.

        Parameters
        ----------
        vertical : array_like
            Metres below the seismic datum.

        Returns
        -------
        ndarray
            Measured depths, in the well's unit.
        """
        return extended(vertical, self.vertical, self.md)

    @property
    def sea(self) -> tuple[float, float] | None:
        """Metres from the datum down to the sea's surface and to its bed; None on land."""
        datums, metres = self.well.datums, self.well.metres_per_unit
        if datums.ground is None or datums.ground >= min(datums.seismic, 0):
            return None
        return max(datums.seismic, 0) * metres, (datums.seismic - datums.ground) * metres


@dataclass(frozen=True, eq=False)
class Levels(FrozenArrays):
    """Checkshots placed in a hole, from the top down, as `place_levels` gives them.

    Attributes
    ----------
    hole : Hole
        The well's vertical depths.
    index : ndarray of int
        Each level's place in the `Checkshots`.
    md : ndarray
        Measured depths, in the well's unit.
    vertical : ndarray
        Metres below the seismic datum.
    time : ndarray
        One-way vertical seconds from the datum.
    used : ndarray of bool
        False for a level that is left out.
    notes : tuple of str
        What was assumed or ignored.
    source : Source
        The source for which the times were made vertical.
    """

    hole: Hole
    index: Ints
    md: Floats
    vertical: Floats
    time: Floats
    used: Bools
    notes: tuple[str, ...] = ()
    source: Source = AT_THE_DATUM

    def __len__(self) -> int:
        return len(self.md)

    def statuses(self, doubtful: Bools) -> list[str]:
        """Say of each level whether it is "used", "doubtful" or "left out".

        Parameters
        ----------
        doubtful : ndarray of bool
            One for each level, such as `VelocityModel.doubtful`.

        Returns
        -------
        list of str
            One for each level.
        """
        return np.where(self.used, np.where(doubtful, "doubtful", "used"), "left out").tolist()

    def to_pandas(self) -> "DataFrame":
        """A row for each level in use, as in the CSV: `MD (m)`, `TVDSS (m)` (or ft) and `OWT (ms)`."""
        columns = level_columns(self)
        return data_frame(columns, titled_units(columns))

    @cached_property
    def steady(self) -> tuple[Floats, Floats]:
        """Vertical metres and one-way seconds of the used levels, pooled until each velocity is possible."""
        pools: list[tuple[float, float, int]] = []
        for depth, time in zip(self.vertical[self.used].tolist(), self.time[self.used].tolist(), strict=True):
            count = 1
            while pools:
                above, earlier, held = pools[-1]
                if depth - above >= _LEAST_INTERVAL_M and time - earlier >= (depth - above) / FASTEST_ROCK:
                    break
                share = held / (held + count)
                depth, time = depth + share * (above - depth), time + share * (earlier - time)
                count += pools.pop()[2]
            pools.append((depth, time, count))
        return np.array([pool[0] for pool in pools]), np.array([pool[1] for pool in pools])


def depth_columns(well: Well, md: Floats, vertical: Floats) -> dict[str, Floats]:
    """MD and TVDSS for a table, from `vertical` metres below the seismic datum. Each title holds its unit."""
    unit = well.depth_unit
    below_sea = vertical / well.metres_per_unit - well.datums.seismic
    return {f"MD ({unit})": md.round(4), f"TVDSS ({unit})": below_sea.round(4) + 0.0}


def titled_units(columns: dict[str, Floats]) -> dict[str, str]:
    """The units of columns with titles such as "MD (m)"."""
    return {title: title.partition("(")[2].removesuffix(")") for title in columns}


def level_columns(levels: Levels) -> dict[str, Floats]:
    """A row for each level in use, with its vertical one-way time."""
    depths = depth_columns(levels.hole.well, levels.md[levels.used], levels.vertical[levels.used])
    return depths | {"OWT (ms)": (1000 * levels.time[levels.used]).round(4)}


def trace_hole(well: Well, shots: Checkshots | None = None) -> Hole:
    """The well's own survey and header come first; the checkshot table fills in what they lack."""
    unit = well.depth_unit
    placed = well if well.borrowed and well.datums.reference is not None else with_borrowed(well, shots)
    notes = borrowed_notes(placed)
    reference = _reference(placed, shots, notes)
    ends = [well.depth[-1], 1.0, *([] if shots is None else [shots.depth.max() + max(reference, 0)])]
    ends += [] if well.survey is None else [well.survey.depth[-1]]
    md = np.linspace(min(well.depth[0], 0), max(ends), _CHORDS)
    tvd = placed.trajectory.tvd(md)
    if shots is not None and shots.md is not None and (listed := _listed_tvd(shots, reference)) is not None:
        worst = np.abs(placed.trajectory.tvd(shots.md) - listed).max()
        if worst * well.metres_per_unit > DEPTH_MISMATCH_M:
            notes.append(
                f"The table's vertical depths differ from the well's by up to {worst:.1f} {unit}; its "
                "measured depths are used. Check the height of the depth reference, and the survey."
            )
    creep = _LEAST_SLOPE * md
    deepest = np.maximum.accumulate(tvd - creep) + creep
    if (deepest - tvd).max() * well.metres_per_unit > DEPTH_MISMATCH_M:
        notes.append("Where the hole rises, time stays at that of its deepest point so far.")
    vertical = (deepest - reference + well.datums.seismic) * well.metres_per_unit
    return Hole(well=well, md=md, vertical=vertical, reference=reference, notes=tuple(notes))


def _listed_tvd(shots: Checkshots, reference: float) -> Floats | None:
    """Sea level leaves no doubt, whereas tables count plain TVD from all kinds of datum."""
    return shots.tvd if shots.tvdss is None else shots.tvdss + reference


def _reference(well: Well, shots: Checkshots | None, notes: list[str]) -> float:
    if well.datums.reference is not None:
        return well.datums.reference
    if shots is None or shots.tvdss is None:
        notes.append(
            "The height of the depth reference is not known: it is taken to lie at the seismic datum."
        )
        return well.datums.seismic
    raise SettingError(
        "reference",
        "The checkshots are in depth below sea level, so the height of the well's depth reference "
        "(kelly bushing or rig floor) is needed.",
    )


def place_levels(well: Well, shots: Checkshots) -> Levels:
    """Give each checkshot its measured and vertical depth, and its vertical time along a straight ray.

    Parameters
    ----------
    well : Well
        Its survey and datums come first; the checkshots' vertical depths fill in what it lacks.
    shots : Checkshots
        The times as observed.

    Returns
    -------
    Levels
        Sorted by depth, without any that lie deeper than the hole reaches.

    Raises
    ------
    SettingError
        If the depths are below sea level alone and the height of the well's depth reference is not known,
        or the source is impossible.

    Examples
    --------
    >>> import numpy as np
    >>> from lithostep import Well
    >>> from lithostep.velocity import Checkshots, Source
    >>> shots = Checkshots([0.25], md=[400], source=Source(offset=300))
    >>> place_levels(Well("A-1", np.arange(500.0)), shots).time.round(3).tolist()
    [0.2]
    """
    hole = trace_hole(well, shots)
    listed = _listed_tvd(shots, hole.reference)
    md = shots.depth if shots.md is not None or listed is None else well.trajectory.md_at_tvd(listed)
    index = np.argsort(md, kind="stable")[: np.isfinite(md).sum()]
    lost = len(md) - len(index)
    notes = [
        *hole.notes,
        *([f"{lost} levels lie deeper than the hole reaches and are ignored."] if lost else []),
    ]
    md = md[index]
    vertical = hole.vertical_at(md)
    return Levels(
        hole=hole,
        index=index,
        md=md,
        vertical=vertical,
        time=_vertical_times(well, shots, md, vertical, shots.time[index]),
        used=~np.isin(index, shots.left_out),
        notes=tuple(notes),
        source=shots.source,
    )


def _vertical_times(well: Well, shots: Checkshots, md: Floats, vertical: Floats, time: Floats) -> Floats:
    source = shots.source
    metres = well.metres_per_unit
    if not 0 <= source.offset < np.inf:
        raise SettingError("offset", "The source offset is a distance: it cannot be negative.")
    if not source.velocity > 0:
        raise SettingError("source_velocity", "The velocity above the source must be positive.")
    aside = np.full(len(md), source.offset)
    if source.azimuth is not None:
        north, east = well.trajectory.offsets(md)
        heading = np.radians(source.azimuth)
        aside = np.hypot(north - source.offset * np.cos(heading), east - source.offset * np.sin(heading))
    down = vertical - source.depth * metres
    cosine = np.divide(down, np.hypot(down, aside * metres), out=np.ones(len(md)), where=aside > 0)
    return time * cosine + source.depth * metres / source.velocity

"""The relation between depth and two-way time along a whole well."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lithostep.arrays import Floats, FrozenArrays
from lithostep.errors import InputError
from lithostep.velocity.checkshots import WATER_VELOCITY, Checkshots
from lithostep.velocity.geometry import FASTEST_ROCK, Hole, Levels, extended, place_levels
from lithostep.velocity.mixups import check_average
from lithostep.well import Well

_FILL_STEP_M = 10.0
_LAST_VELOCITY_OVER_M = 50.0


@dataclass(frozen=True, eq=False)
class TimeDepth(FrozenArrays):
    """Two-way time from the seismic datum down. Beyond its ends the nearest velocity carries on."""

    well: Well
    md: Floats
    """In the well's unit."""
    vertical: Floats
    """Metres below the seismic datum."""
    twt: Floats
    """In ms."""
    notes: tuple[str, ...] = ()

    def twt_at(self, md: ArrayLike) -> Floats:
        return extended(md, self.md, self.twt)

    def md_at(self, twt: ArrayLike) -> Floats:
        return extended(twt, self.twt, self.md)


def join_times(
    levels: Levels, vertical: Floats, time: Floats, water_velocity: float
) -> tuple[Floats, Floats]:
    """Continue one-way times up to the datum and down to the last checkshot, through the sea bed and
    those checkshots that leave possible velocities."""
    shots = np.column_stack(levels.steady)
    above = shots[(shots[:, 0] < vertical[0]) & (shots[:, 0] > 1)].tolist()[::-1]
    if (sea := levels.hole.sea) and sea[1] < (above[-1][0] if above else vertical[0]):
        above.append([sea[1], sea[1] / water_velocity])
    upper = _chain((vertical[0], time[0]), [point for point in above if point[1] > point[0] / FASTEST_ROCK])
    upper = np.vstack([upper, np.zeros((int(vertical[0] > 1e-3 and time[0] > 0), 2))])[::-1]
    lower = _chain((vertical[-1], time[-1]), shots[shots[:, 0] > vertical[-1] + 5].tolist())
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


def along_hole(hole: Hole, vertical: Floats, time: Floats, notes: tuple[str, ...] = ()) -> TimeDepth:
    """One-way times at vertical depths, as a relation at the well's samples and wherever else it bends."""
    well, bends = hole.well, hole.md_at(vertical[:-1]).clip(max=hole.md[-1])
    others = np.union1d(bends, np.arange(bends[0], bends[-1], _FILL_STEP_M / well.metres_per_unit))
    others = others[np.diff(others, prepend=-np.inf) > 1e-4]
    nearest = np.rint(np.interp(others, well.depth, np.arange(len(well.depth)))).astype(int)
    md = np.union1d(well.depth, others[np.abs(well.depth[nearest] - others) > 1e-4])
    depths = hole.vertical_at(md)
    return TimeDepth(well, md, depths, 2000 * extended(depths, vertical, time), notes)


def checkshot_time_depth(well: Well, shots: Checkshots, water_velocity: float = WATER_VELOCITY) -> TimeDepth:
    """The relation from checkshots alone, straight from each level to the next."""
    levels = place_levels(well, shots)
    check_average(levels)
    vertical, time = levels.steady
    if not len(vertical) or vertical[-1] < 1 or time[-1] <= 0:
        raise InputError("No checkshot below the seismic datum is in use.")
    joined = join_times(levels, vertical[-1:], time[-1:], water_velocity)
    return along_hole(levels.hole, *joined, levels.notes)

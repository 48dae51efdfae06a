"""Drift: checkshot time minus integrated sonic time (Szulyovszky 1987)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lithostep.arrays import Bools, Floats, FrozenArrays
from lithostep.velocity.checkshots import Checkshots
from lithostep.velocity.geometry import Levels, place_levels, trace_hole
from lithostep.velocity.mixups import check_against_sonic, check_average
from lithostep.velocity.scatter import pick_error, spikes
from lithostep.velocity.sonic import SonicLog, prepare_sonic
from lithostep.well import Well

# Times are seldom given more finely.
_LEAST_SCATTER_MS = 0.1


@dataclass(frozen=True, eq=False)
class Drift(FrozenArrays):
    """A sonic and its drift at each checkshot level."""

    log: SonicLog
    levels: Levels
    values_ms: Floats
    """One-way; NaN for a level outside the sonic."""
    start_time: float | None
    """Seconds from the datum to the top of the sonic if drift is zero. None without a level in the sonic."""

    @cached_property
    def used(self) -> Bools:
        """The levels that lie within the sonic and are not left out."""
        return self.levels.used & np.isfinite(self.values_ms)

    @cached_property
    def doubtful(self) -> Bools:
        """The used levels that stand off from their neighbours."""
        found = np.zeros(len(self.levels), bool)
        found[self.used] = spikes(self.levels.vertical[self.used], self.values_ms[self.used] / 1000)
        return found

    @property
    def trusted(self) -> Bools:
        """The levels that knees are fitted to."""
        return self.used & ~self.doubtful

    @property
    def statuses(self) -> list[str]:
        outside = self.levels.used & ~self.used
        return np.where(outside, "outside the sonic", self.levels.statuses(self.doubtful)).tolist()

    @cached_property
    def scatter_ms(self) -> float:
        """The standard error of a drift point, judged from its neighbours."""
        error = pick_error(self.levels.vertical[self.trusted], self.values_ms[self.trusted] / 1000)
        return max(1000 * error, _LEAST_SCATTER_MS)


def measure_drift(
    well: Well, shots: Checkshots | None, sonic: str = "", tie_depth: float | None = None
) -> Drift:
    """Drift is zero at the level nearest to `tie_depth`, or at the first within the sonic.

    That level may be one that is left out, so that leaving it out moves no other point.
    """
    if shots is None:
        none = np.empty(0)
        hole = trace_hole(well)
        levels = Levels(hole, none.astype(int), none, none, none, none.astype(bool), hole.notes)
    else:
        levels = place_levels(well, shots)
    log = prepare_sonic(levels.hole, sonic, levels)
    check_against_sonic(levels, log)
    check_average(levels)
    inside = (levels.md >= log.md[0] - 1e-6) & (levels.md <= log.md[-1] + 1e-6)
    lag = np.where(inside, levels.time - log.integral(log.slowness, levels.md), np.nan)
    if not (inside & levels.used).any():
        return Drift(log, levels, np.full(len(levels), np.nan), None)
    distance = np.abs(levels.md[inside] - (log.md[0] if tie_depth is None else tie_depth))
    start = float(lag[inside][distance.argmin()])
    return Drift(log, levels, 1000 * (lag - start), start)

"""Everything the interpreter chooses for a fit. Depths and thicknesses are in the well's unit."""

from dataclasses import dataclass, field, replace

from lithostep.blocking.grids import Grid
from lithostep.blocking.rocks import RockTable


@dataclass(frozen=True)
class LogSettings:
    curve: str
    sigma: float
    """In the curve's unit, or in decades if it is fitted as its logarithm."""
    grid: Grid
    logarithmic: bool = False
    used: bool = True


@dataclass(frozen=True)
class Agreement:
    """Two logs that measure one quantity: where their levels differ by more than `tolerance` (in the unit
    of the first one's σ), α is multiplied by `weight`."""

    first: str
    second: str
    tolerance: float
    weight: float = 0.01


@dataclass(frozen=True)
class StateRule:
    """One state, by its level on each log: given to a rock, or forbidden if `rock` is None."""

    levels: tuple[tuple[str, float], ...]
    rock: str | None = None


@dataclass(frozen=True)
class BlockingSettings:
    logs: tuple[LogSettings, ...]
    persistence: float = 0.97
    sigma_scale: float = 1.0
    """The common factor on every σ; solved for if `layers` or `thickness` is set."""
    layers: int | None = None
    thickness: float | None = None
    top: float | None = None
    base: float | None = None
    rocks: RockTable = field(default_factory=RockTable)
    agreements: tuple[Agreement, ...] = ()
    states: tuple[StateRule, ...] = ()

    @property
    def used(self) -> tuple[LogSettings, ...]:
        return tuple(log for log in self.logs if log.used)

    def log(self, curve: str) -> LogSettings | None:
        return next((log for log in self.logs if log.curve == curve), None)

    def with_log(self, changed: LogSettings) -> "BlockingSettings":
        """A copy with one log's settings replaced or added."""
        logs = {log.curve: log for log in (*self.logs, changed)}
        return replace(self, logs=tuple(logs.values()))

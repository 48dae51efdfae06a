"""First arrivals at levels in a well: a checkshot survey, or the picks of a VSP."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from lithostep.arrays import Floats, read_only
from lithostep.errors import InputError

WATER_VELOCITY = 1480.0


@dataclass(frozen=True)
class Source:
    """Where the shots were fired, in the well's unit. The default leaves the times as they are."""

    offset: float = 0.0
    azimuth: float | None = None
    """Of the source from the wellhead. None: `offset` is the horizontal distance to every receiver."""
    depth: float = 0.0
    """Below the seismic datum."""
    velocity: float = WATER_VELOCITY
    """Between the datum and the source, in m/s."""


AT_THE_DATUM = Source()


@dataclass(frozen=True, eq=False)
class Checkshots:
    """One-way times in seconds, with at least one kind of depth, positive downwards in the well's unit."""

    time: Floats
    md: Floats | None = None
    tvd: Floats | None = None
    """Below the zero of measured depth."""
    tvdss: Floats | None = None
    source: Source = AT_THE_DATUM
    left_out: tuple[int, ...] = ()
    """Indices of the levels that are not used."""

    def __post_init__(self) -> None:
        given = [name for name in ("md", "tvd", "tvdss") if getattr(self, name) is not None]
        if not given or not np.size(self.time):
            raise InputError("Checkshots need times, and depths as MD, TVD or TVDSS.")
        for name in ("time", *given):
            values = read_only(getattr(self, name))
            if values.shape != (np.size(self.time),) or not np.isfinite(values).all():
                raise InputError("Every checkshot needs a depth and a time.")
            object.__setattr__(self, name, values)

    def __len__(self) -> int:
        return len(self.time)

    @property
    def depth(self) -> Floats:
        """The depths as given: MD if there is one, else TVD, else TVDSS."""
        return next(depth for depth in (self.md, self.tvd, self.tvdss) if depth is not None)

    def toggling(self, levels: list[int]) -> Self:
        """A copy with these levels left out, or restored if they all are out already."""
        out = set(self.left_out)
        return replace(
            self, left_out=tuple(sorted(out - set(levels) if out >= set(levels) else {*out, *levels}))
        )

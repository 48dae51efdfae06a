"""A list of dips, computed here or elsewhere."""

import math
from dataclasses import dataclass, fields, replace
from typing import Any

from lithostep.arrays import Bools, Floats, FrozenArrays, Ints


@dataclass(frozen=True, eq=False)
class Dips(FrozenArrays):
    """True dips in order of depth (the well's unit). Angles are degrees; the last four arrays may be NaN."""

    depth: Floats
    dip: Floats
    azimuth: Floats
    grade: Floats
    """0 to 100."""
    deviation: Floats
    hole_azimuth: Floats
    diameter: Floats
    """In metres."""
    window: float = math.nan
    """The length correlated for each dip, in the well's unit."""

    def __len__(self) -> int:
        return len(self.depth)

    def take(self, which: Bools | Ints | slice) -> "Dips":
        """The dips that a mask or indices select."""
        names = [field.name for field in fields(self) if field.name != "window"]
        taken: dict[str, Any] = {name: getattr(self, name)[which] for name in names}
        return replace(self, **taken)

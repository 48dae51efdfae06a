"""A well: curves on one depth axis, and what is known about the hole."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, count
from typing import Literal

import numpy as np

from lithostep.arrays import Floats, FrozenArrays, read_only
from lithostep.errors import InputError
from lithostep.well.curve import Curve
from lithostep.well.trajectory import Trajectory, minimum_curvature
from lithostep.well.units import FOOT

DepthUnit = Literal["m", "ft"]


@dataclass(frozen=True)
class Note:
    """One line of an import report: what was found, and what was done about it."""

    text: str
    line: int | None = None
    severity: Literal["info", "warning"] = "info"
    source: str = ""

    def __str__(self) -> str:
        return self.text if self.line is None else f"Line {self.line}: {self.text}"


@dataclass(frozen=True)
class HeaderItem:
    name: str
    value: str = ""
    unit: str = ""
    description: str = ""
    section: Literal["well", "parameter"] = "well"


@dataclass(frozen=True)
class Top:
    name: str
    depth: float
    """Measured depth, in the well's unit."""


@dataclass(frozen=True)
class Datums:
    """Heights above sea level in the well's unit, and its place; None where not known."""

    reference: float | None = None
    """The zero of measured depth: kelly bushing or rig floor."""
    ground: float | None = None
    """Ground level, or the sea bed (negative) offshore."""
    seismic: float = 0.0
    easting: float | None = None
    northing: float | None = None


@dataclass(frozen=True, eq=False)
class Survey(FrozenArrays):
    """Deviation stations: measured depth in the well's unit, angles in degrees."""

    depth: Floats
    inclination: Floats
    azimuth: Floats


@dataclass(frozen=True, eq=False)
class Well:
    """Curves on one increasing axis of measured depth. `well["GR"]` gives a curve."""

    name: str
    depth: Floats
    depth_unit: DepthUnit = "m"
    curves: tuple[Curve, ...] = ()
    header: tuple[HeaderItem, ...] = ()
    datums: Datums = Datums()
    survey: Survey | None = None
    tops: tuple[Top, ...] = ()
    notes: tuple[Note, ...] = ()
    synthetic: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "depth", read_only(self.depth))
        if self.depth.ndim != 1 or not len(self.depth):
            raise InputError("A well needs at least one depth.")
        if not np.isfinite(self.depth).all() or (np.diff(self.depth) <= 0).any():
            raise InputError("The depths of a well must increase.")
        if len(set(self.names)) < len(self.curves):
            raise InputError("The curves of a well need distinct names.")
        for curve in self.curves:
            if curve.values.shape != self.depth.shape:
                raise InputError(f"{curve.name} has {curve.values.size} values for {len(self.depth)} depths.")

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(curve.name for curve in self.curves)

    def find(self, name: str) -> Curve | None:
        """The curve of this name; letter case matters only between two that differ by it."""
        exact = (curve for curve in self.curves if curve.name == name)
        loose = (curve for curve in self.curves if curve.name.casefold() == name.casefold())
        return next(exact, None) or next(loose, None)

    def __contains__(self, name: str) -> bool:
        return self.find(name) is not None

    def __getitem__(self, name: str) -> Curve:
        curve = self.find(name)
        if curve is None:
            raise MissingCurve(f"{self.name} has no curve '{name}'. It has: {', '.join(self.names)}.")
        return curve

    def best_of(self, family: str) -> Curve | None:
        """The curve that best stands for a family: among the well covered, the most customary."""
        members = [c for c in self.curves if c.family and c.family.key == family and c.count]
        fullest = max((curve.count for curve in members), default=0)
        covered = [curve for curve in members if curve.count >= fullest / 2]
        return min(covered, key=lambda curve: (curve.rank, -curve.count), default=None)

    def with_curves(self, *curves: Curve) -> "Well":
        """A copy with these curves added, or replacing those of the same name."""
        merged = {curve.name: curve for curve in (*self.curves, *curves)}
        return replace(self, curves=tuple(merged.values()))

    def unused_name(self, wanted: str) -> str:
        """`wanted`, numbered if a curve already has that name."""
        return unused_name(wanted, self.names)

    def with_tops(self, tops: Iterable[Top]) -> "Well":
        """A copy with these tops instead of its own, in order of depth."""
        return replace(self, tops=tuple(sorted(tops, key=lambda top: top.depth)))

    @property
    def metres_per_unit(self) -> float:
        return FOOT if self.depth_unit == "ft" else 1.0

    @cached_property
    def depth_m(self) -> Floats:
        return read_only(self.depth * self.metres_per_unit)

    @cached_property
    def trajectory(self) -> Trajectory:
        """The path of the hole, in the well's unit; vertical if there is no survey."""
        survey = self.survey or Survey(np.zeros(1), np.zeros(1), np.zeros(1))
        return minimum_curvature(survey.depth, survey.inclination, survey.azimuth, self.datums.reference)

    @cached_property
    def step(self) -> float:
        """The usual distance between samples, in the well's unit."""
        return float(np.median(np.diff(self.depth))) if len(self.depth) > 1 else 1.0

    @cached_property
    def breaks(self) -> Floats:
        """Depths of the samples that follow a stretch with no rows at all."""
        steps = np.diff(self.depth)
        if len(steps) < 2:
            return read_only([])
        padded = np.pad(steps, 1, mode="reflect")
        jumps = (steps > 5 * np.maximum(padded[:-2], padded[2:])) & (steps * self.metres_per_unit > 2)
        return read_only(self.depth[1:][jumps])

    @cached_property
    def sample_extents(self) -> tuple[Floats, Floats]:
        """Top and base of the rock that each sample stands for: midway to its neighbours.

        Beside a stretch with no rows a sample reaches half the usual step; the first and last end the well.
        """
        depth = self.depth
        middles = (depth[1:] + depth[:-1]) / 2
        tops, bases = np.append(depth[0], middles), np.append(middles, depth[-1])
        after = np.searchsorted(depth, self.breaks)
        tops[after], bases[after - 1] = depth[after] - self.step / 2, depth[after - 1] + self.step / 2
        return read_only(tops), read_only(bases)


def unused_name(wanted: str, names: Iterable[str]) -> str:
    taken = {name.casefold() for name in names}
    candidates = chain([wanted], (f"{wanted}{number}" for number in count(2)))
    return next(name for name in candidates if name.casefold() not in taken)


class MissingCurve(InputError, KeyError):
    """Also a KeyError, as `well[name]` leads a script to expect."""

    __str__ = InputError.__str__

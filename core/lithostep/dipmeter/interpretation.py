"""Reading a list of dips: patterns, means by interval, and structural dip."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from lithostep.arrays import Floats
from lithostep.dipmeter.dips import Dips
from lithostep.directions import mean_plane, planes_of, poles_of, untilted
from lithostep.errors import InputError

PatternColour = Literal["green", "red", "blue"]
_LEAST_DIPS = 4
_SCATTER_DEG = 3.0
_LEAST_TREND_DEG = 4.0
_AZIMUTH_SWING_DEG = 30.0
_LONGEST_GAP_STEPS = 4
_STRUCTURAL_CONE_DEG = 5.0
_MOST_TRIALS = 400


@dataclass(frozen=True)
class Pattern:
    """Dip that is steady (green), or that increases (red) or decreases (blue) with depth."""

    top: float
    base: float
    colour: PatternColour = "green"


@dataclass(frozen=True)
class StructuralDip:
    """The tilt of the beds from `top` to `base`."""

    top: float
    base: float
    dip: float
    azimuth: float

    def __str__(self) -> str:
        return f"{self.dip:g}° toward {self.azimuth:g}° from {self.top:g} to {self.base:g}"


@dataclass(frozen=True)
class IntervalMean:
    """Angles are NaN where there are no dips. `cone` is the half angle of 95% confidence."""

    name: str
    top: float
    base: float
    count: int = 0
    dip: float = math.nan
    azimuth: float = math.nan
    cone: float = math.nan
    kappa: float = math.nan


def between(dips: Dips, top: float, base: float) -> slice:
    """The dips from `top` to `base`, both included."""
    return slice(int(np.searchsorted(dips.depth, top)), int(np.searchsorted(dips.depth, base, side="right")))


def interval_means(dips: Dips, intervals: Iterable[tuple[str, float, float]]) -> tuple[IntervalMean, ...]:
    """The mean plane of each (name, top, base). A dip on a shared boundary counts in the lower interval."""
    intervals = list(intervals)
    tops, means = {top for _, top, _ in intervals}, []
    for name, top, base in intervals:
        rows = between(dips, top, np.nextafter(base, -np.inf) if base in tops and base > top else base)
        found = IntervalMean(name, top, base)
        if rows.stop > rows.start:
            mean = mean_plane(dips.dip[rows], dips.azimuth[rows])
            found = IntervalMean(name, top, base, mean.count, mean.dip, mean.azimuth, mean.cone, mean.kappa)
        means.append(found)
    return tuple(means)


def suggest_patterns(dips: Dips) -> tuple[Pattern, ...]:
    """Runs of at least four dips that keep one azimuth and follow a straight line of dip against depth."""
    patterns = []
    for run in _runs(dips):
        depth = dips.depth[run]
        if len(depth) >= _LEAST_DIPS and depth[-1] > depth[0]:
            change = np.polyfit(depth - depth[0], dips.dip[run], 1)[0] * (depth[-1] - depth[0])
            steady = abs(change) < _LEAST_TREND_DEG
            colour: PatternColour = "green" if steady else "red" if change > 0 else "blue"
            patterns.append(Pattern(float(depth[0]), float(depth[-1]), colour))
    return tuple(patterns)


def _runs(dips: Dips) -> Iterator[slice]:
    steps = np.diff(np.unique(dips.depth))
    if not len(steps):
        return
    longest_gap, first = _LONGEST_GAP_STEPS * float(np.median(steps)), 0
    depths, angles, azimuths = dips.depth.tolist(), dips.dip.tolist(), np.radians(dips.azimuth).tolist()
    sum_z = sum_dip = sum_zz = sum_z_dip = north = east = 0.0
    for index, (depth, dip, azimuth) in enumerate(zip(depths, angles, azimuths, strict=True)):
        count, z = index - first, depth - depths[first]
        if count:
            spread = count * sum_zz - sum_z**2
            slope = (count * sum_z_dip - sum_z * sum_dip) / spread if spread > 1e-12 else 0.0
            miss = abs(dip - (sum_dip + slope * (count * z - sum_z)) / count)
            swing = abs(math.degrees(math.remainder(azimuth - math.atan2(east, north), math.tau)))
            # The azimuth of a nearly flat bed means little.
            turned = swing > _AZIMUTH_SWING_DEG and dip * math.radians(swing) > _SCATTER_DEG
            # One dip sets no slope, so the second may lie further off.
            strayed = miss > _SCATTER_DEG * (3 if count == 1 else 1)
            if turned or strayed or depth - depths[index - 1] > longest_gap:
                yield slice(first, index)
                first, z = index, 0.0
                sum_z = sum_dip = sum_zz = sum_z_dip = north = east = 0.0
        sum_z, sum_dip, sum_zz, sum_z_dip = sum_z + z, sum_dip + dip, sum_zz + z * z, sum_z_dip + z * dip
        north, east = north + dip * math.cos(azimuth), east + dip * math.sin(azimuth)
    yield slice(first, len(depths))


def structural_dip(dips: Dips, top: float, base: float) -> StructuralDip:
    """The commonest attitude from `top` to `base`: unlike the mean, cross-beds do not pull it aside."""
    rows = between(dips, top, base)
    if rows.stop <= rows.start:
        raise InputError(f"There are no dips from {top:g} to {base:g} to estimate structural dip from.")
    poles, least = poles_of(dips.dip[rows], dips.azimuth[rows]), math.cos(math.radians(_STRUCTURAL_CONE_DEG))
    trials = poles[:: 1 + len(poles) // _MOST_TRIALS]
    centre: Floats = trials[np.clip(np.abs(trials @ poles.T) - least, 0, None).sum(axis=1).argmax()]
    for _ in range(10):
        cosines = poles @ centre
        centre = (np.sign(cosines) * (np.abs(cosines) >= least)) @ poles
        centre /= np.linalg.norm(centre)
    dip, azimuth = planes_of(centre[None])
    return StructuralDip(top, base, round(float(dip[0]), 1), round(float(azimuth[0]), 1) % 360)


def without_structure(dips: Dips, structure: Iterable[StructuralDip]) -> Dips:
    """Each interval's dips rotated about its strike until its structural dip is flat. Where intervals
    overlap, the later one holds."""
    dip, azimuth = dips.dip.copy(), dips.azimuth.copy()
    for tilt in structure:
        rows = between(dips, tilt.top, tilt.base)
        dip[rows], azimuth[rows] = untilted(dips.dip[rows], dips.azimuth[rows], tilt.dip, tilt.azimuth)
    return replace(dips, dip=dip, azimuth=azimuth)


def section_dip(dips: Dips, azimuth: float) -> Floats:
    """Apparent dip in a vertical section, positive where the bed falls toward `azimuth`."""
    dip = np.radians(dips.dip)
    return np.degrees(np.arctan2(np.sin(dip) * np.cos(np.radians(dips.azimuth - azimuth)), np.cos(dip)))

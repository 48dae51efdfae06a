"""The path of a hole by minimum curvature: a circular arc from each survey station to the next."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from lithostep.arrays import Floats, FrozenArrays, Ints
from lithostep.errors import InputError

_LEVEL = 1e-9
"""A hole that sinks by less than this for each unit of its length is horizontal."""


@dataclass(frozen=True, eq=False)
class Trajectory(FrozenArrays):
    """A hole's path, exact at any measured depth. Lengths are in the unit of the survey's depths.

    Methods take a number or an array. Above the first station and below the last the hole runs straight on.
    """

    stations: Floats
    """Measured depths. The next three have a row for each: north, east, down."""
    points: Floats
    tangents: Floats
    bends: Floats
    """Towards the centre of the arc that starts at the station, as long as its curvature."""
    reference: float | None = None
    """The height of the zero of depth above sea level."""

    def position(self, md: ArrayLike) -> Floats:
        """North, east and true vertical depth from the wellhead, along a last axis."""
        arc, along, bend, turned = self._on_arcs(md)
        ahead, aside = along * np.sinc(turned / np.pi), (along * np.sinc(turned / (2 * np.pi))) ** 2 / 2
        return self.points[arc] + ahead * self.tangents[arc] + aside * bend

    def offsets(self, md: ArrayLike) -> tuple[Floats, Floats]:
        """North and east of the wellhead."""
        north, east, _ = np.moveaxis(self.position(md), -1, 0)
        return north, east

    def tvd(self, md: ArrayLike) -> Floats:
        """True vertical depth below the zero of measured depth."""
        return np.take(self.position(md), 2, axis=-1)

    def tvdss(self, md: ArrayLike) -> Floats:
        """True vertical depth below sea level, positive downwards."""
        return self.tvd(md) - self._known_reference

    def angles(self, md: ArrayLike) -> tuple[Floats, Floats]:
        """Inclination and azimuth in degrees."""
        arc, along, bend, turned = self._on_arcs(md)
        tangent = np.cos(turned) * self.tangents[arc] + along * np.sinc(turned / np.pi) * bend
        north, east, down = np.moveaxis(tangent, -1, 0)
        sideways = np.hypot(north, east)
        azimuth = np.degrees(np.arctan2(east, north)).round(10) % 360
        return np.degrees(np.arctan2(sideways, down)), azimuth * (sideways > _LEVEL)

    def curvature(self, md: ArrayLike) -> Floats:
        """Degrees turned in a unit of length (dogleg severity); at a station, by the arc that ends there."""
        arc = np.searchsorted(self.stations, np.asarray(md, float)) - 1
        return np.degrees(self._curvatures[arc])

    def md_at_tvd(self, tvd: ArrayLike) -> Floats:
        """The measured depth at which the hole first reaches `tvd`; NaN if it never does."""
        tvd = np.asarray(tvd, float)
        deepest = np.maximum.accumulate(self._deepest_of_arcs)
        arc = np.searchsorted(deepest, tvd - _LEVEL).clip(max=len(deepest) - 1)
        drop, sinking = tvd - self.points[arc, 2], self.tangents[arc, 2]
        curvature, bend = self._curvatures[arc] * (drop > 0), self.bends[arc, 2] * (drop > 0)
        # On a circle, depth gives a quadratic in the tangent of half the angle turned.
        root = np.sqrt(np.maximum(sinking**2 + 2 * bend * drop - (curvature * drop) ** 2, 0))
        with np.errstate(divide="ignore", invalid="ignore"):
            half = np.where(drop == 0, 0.0, drop / (sinking + root))
            along = 2 * np.where(curvature > 0, np.arctan(curvature * half) / curvature, half)
        reached = (tvd - _LEVEL <= deepest[-1]) & ((drop >= 0) | (sinking > _LEVEL))
        return np.where(reached, self.stations[arc] + along, np.nan)[()]

    def md_at_tvdss(self, tvdss: ArrayLike) -> Floats:
        return self.md_at_tvd(np.asarray(tvdss, float) + self._known_reference)

    @property
    def _known_reference(self) -> float:
        if self.reference is None:
            raise InputError(
                "Depth below sea level needs the height of the depth reference (kelly bushing or rig floor). "
                "Set it in the well's header."
            )
        return self.reference

    @cached_property
    def _curvatures(self) -> Floats:
        return np.linalg.norm(self.bends, axis=1)

    @cached_property
    def _deepest_of_arcs(self) -> Floats:
        tvd, sinking, curvatures = self.points[:, 2], self.tangents[:, 2], self._curvatures
        deepest = np.append(np.maximum(tvd[:-1], tvd[1:]), np.inf if sinking[-1] > _LEVEL else tvd[-1])
        sumps = np.flatnonzero((sinking[:-1] > _LEVEL) & (sinking[1:] < -_LEVEL))
        inward = self.bends[sumps, 2] / curvatures[sumps]
        deepest[sumps] = tvd[sumps] + (inward + np.hypot(inward, sinking[sumps])) / curvatures[sumps]
        return deepest

    def _on_arcs(self, md: ArrayLike) -> tuple[Ints, Floats, Floats, Floats]:
        """For each depth: its arc, the distance along it, its bend, and the angle turned so far."""
        md = np.asarray(md, float)
        arc = (np.searchsorted(self.stations, md, side="right") - 1).clip(0)
        along = np.expand_dims(md - self.stations[arc], -1)
        bend = self.bends[arc] * (along > 0)
        return arc, along, bend, along * np.expand_dims(self._curvatures[arc], -1) * (along > 0)


def minimum_curvature(
    depth: ArrayLike, inclination: ArrayLike, azimuth: ArrayLike, reference: float | None = None
) -> Trajectory:
    """The path through survey stations, whose angles are in degrees. With none the hole is vertical.

    A survey that starts below the zero of depth is tied to a vertical station there.

    >>> quarter_circle = minimum_curvature([0, 50 * np.pi], [0, 90], [0, 0])
    >>> quarter_circle.position(50 * np.pi).round(6).tolist()
    [100.0, 0.0, 100.0]
    """
    md, tilt, heading = _stations(depth, inclination, azimuth)
    tangents = np.column_stack([np.sin(tilt) * np.cos(heading), np.sin(tilt) * np.sin(heading), np.cos(tilt)])
    first, second, lengths = tangents[:-1], tangents[1:], np.diff(md)[:, None]
    apart, together = (
        np.linalg.norm(pair, axis=1, keepdims=True) for pair in (second - first, second + first)
    )
    if len(reversals := np.flatnonzero(together < 1e-6)):
        raise InputError(f"The survey turns right round below {md[reversals[0]]:g}. Check its angles.")
    dogleg = 2 * np.arctan2(apart, together)
    chords = lengths * np.sinc(dogleg / (2 * np.pi)) * (first + second) / together
    bends = (second - np.cos(dogleg) * first) / (lengths * np.sinc(dogleg / np.pi))
    points, bends = np.vstack([np.zeros(3), chords.cumsum(axis=0)]), np.vstack([bends, np.zeros(3)])
    wellhead = Trajectory(md, points, tangents, bends).position(0.0)
    return Trajectory(md, points - wellhead, tangents, bends, reference)


def _stations(depth: ArrayLike, inclination: ArrayLike, azimuth: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """Checked stations from the zero of depth down, with angles in radians."""
    md, tilt, heading = (np.array(column, float) for column in (depth, inclination, azimuth))
    if md.ndim != 1 or not md.shape == tilt.shape == heading.shape:
        raise InputError("A survey needs one inclination and one azimuth for each depth.")
    # Surveys leave the azimuth of a vertical station blank.
    heading[(tilt == 0) & np.isnan(heading)] = 0
    if not np.isfinite([md, tilt, heading]).all():
        raise InputError("A survey station lacks its depth, inclination or azimuth.")
    if (np.diff(md) <= 0).any():
        raise InputError("The depths of a survey must increase.")
    if ((tilt < 0) | (tilt > 180)).any():
        raise InputError("The inclinations of a survey must lie between 0° and 180°.")
    if not len(md) or md[0] > 0:
        md, tilt, heading = (np.insert(column, 0, 0.0) for column in (md, tilt, heading))
    return md, np.radians(tilt), np.radians(heading)

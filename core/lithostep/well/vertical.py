"""A well's vertical depths, from whatever it has: a survey, a curve of them, a table, or none."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lithostep.arrays import Floats
from lithostep.well.curve import Curve
from lithostep.well.listed_path import DEPTH_MISMATCH_M, TOPS_TABLE, listed_depths
from lithostep.well.model import Well
from lithostep.well.units import convert, is_length

_BELOW_REFERENCE = re.compile(r"TVD[_\-]?(KB|RKB|RT|DF)?", re.IGNORECASE)
_FROM_SEA_LEVEL = re.compile(r"TVD[_\-]?(SS|MSL)|SS[_\-]?TVD|Z([_\-]?LOC)?|ELEV(ATION)?", re.IGNORECASE)
# Rounded depths can seem to fall a little faster than the hole is long.
_STEEPEST = 1.02


def borrowed_notes(well: Well) -> list[str]:
    """What the well has from a table of checkshots or tops, in words."""
    height = f"{well.datums.reference or 0:.1f} {well.depth_unit}"
    said = {
        f"The depth reference is {height} above sea level, by the checkshot table.": well.borrows_reference,
        f"The well has no survey, so its vertical depths are taken from the {well.deviation_lender}.": (
            well.borrows_deviation
        ),
    }
    return [text for text, holds in said.items() if holds]


def vertical_notes(well: Well) -> list[str]:
    """All that the well's vertical depths rest on, other than a survey and a stated depth reference."""
    vertical, said = Vertical(well), borrowed_notes(well)
    if well.deviation_lender == TOPS_TABLE:
        said.pop()  # The curve or the doubts tell of it.
    if vertical.curve:
        said.append(f"The well has no survey, so TVDSS is taken from {vertical.curve.name}.")
    elif not (well.survey or well.borrows_deviation):
        said.append("The well has no survey, so it is taken as vertical.")
    if well.datums.reference is None:
        said.append(
            "The height of the depth reference is not known: it is taken to lie at the seismic datum."
        )
    return said + vertical_doubts(well)


def vertical_doubts(well: Well) -> list[str]:
    """Warnings that the vertical depths rest on the table of tops alone, or that it contradicts them."""
    md, tvd, tvdss = listed_depths(well.tops).T
    if not len(md):
        return []
    vertical, unit, said = Vertical(well), well.depth_unit, []
    ours, least = vertical.tvd(md), DEPTH_MISMATCH_M / well.metres_per_unit
    if by_tops := well.deviation_lender == TOPS_TABLE and not vertical.curve:
        said.append(
            "There is no survey, so vertical depths are interpolated in the tops table, which puts the hole "
            f"up to {np.abs(md - ours).max():.1f} {unit} above a vertical one. Import the survey."
        )
    below_sea = vertical.tvdss(md) - tvdss
    if not vertical.knows_sea_level and (known := np.isfinite(below_sea)).any():
        below_sea -= below_sea[known][0]
    misses = {"TVD": ours - tvd, "TVDSS": below_sea}
    for name, miss in misses.items():
        if not (np.abs(miss) > least).any():
            continue
        worst = np.nanargmax(np.abs(miss))
        lender = f"its curve {vertical.curve.name}" if vertical.curve else well.deviation_lender
        if name == "TVDSS" and vertical.knows_sea_level and (by_tops or np.isfinite(tvd[worst])):
            advice = "Check the height of the depth reference (KB)."
        elif well.survey:
            advice = "Check the survey and the height of the depth reference (KB)."
        else:
            taken = f"follows {'the ' * (not vertical.curve)}{lender}" if lender else "is taken as vertical"
            advice = f"There is no survey, so the hole {taken}. Import the survey, and check the KB."
        size = f"{abs(miss[worst]):.1f} {unit} {'deeper' if miss[worst] > 0 else 'shallower'}"
        return [*said, f"{name} at {md[worst]:.1f} {unit} MD is {size} than the tops table says. {advice}"]
    return said


@dataclass(frozen=True, eq=False)
class Vertical:
    """Vertical depths at measured ones, in the well's unit. Where nothing tells, the hole is vertical."""

    well: Well

    @cached_property
    def curve(self) -> Curve | None:
        """The well's own curve of vertical depth, if it has no survey and the curve is a possible one."""
        well = self.well
        for pattern in () if well.survey else (_BELOW_REFERENCE, _FROM_SEA_LEVEL):
            for curve in well.curves:
                if pattern.fullmatch(curve.name) and curve.count > max(len(well.depth) / 2, 1):
                    unit = curve.unit if is_length(curve.unit) else well.depth_unit
                    values = convert(curve.values, unit, well.depth_unit)
                    known = np.isfinite(values)
                    if 0 < np.ptp(values[known]) <= _STEEPEST * np.ptp(well.depth[known]):
                        return Curve(curve.name, values * np.sign(values[known][-1] - values[known][0]))
        return None

    @property
    def knows_sea_level(self) -> bool:
        return self.well.datums.reference is not None or self._from_sea_level

    def tvd(self, md: Floats) -> Floats:
        """Below the depth reference. Beyond the ends of a curve the hole goes on at its mean slope."""
        if self.curve is None:
            deviated = self.well.survey or self.well.borrows_deviation
            return self.well.trajectory.tvd(md) if deviated else np.array(md, float)
        depth, values = self.well.depth[np.isfinite(self.curve.values)], self.curve.present
        slope = (values[-1] - values[0]) / (depth[-1] - depth[0])
        along = np.interp(md, depth, values) + slope * (md - np.clip(md, depth[0], depth[-1]))
        return along + self._height * self._from_sea_level

    def tvdss(self, md: Floats) -> Floats:
        """Below sea level; the same as `tvd` unless `knows_sea_level`."""
        return self.tvd(md) - self._height

    @property
    def _from_sea_level(self) -> bool:
        return self.curve is not None and not _BELOW_REFERENCE.fullmatch(self.curve.name)

    @cached_property
    def _height(self) -> float:
        """Of the depth reference. If only a curve tells of it, the hole is taken as vertical above that."""
        if self.well.datums.reference is not None or not (self.curve and self._from_sea_level):
            return self.well.datums.reference or 0.0
        return float(self.well.depth[np.isfinite(self.curve.values)][0] - self.curve.present[0])

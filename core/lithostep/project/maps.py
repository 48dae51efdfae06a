"""The project's map: its wells, the values posted at them, and their grid and contours."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from lithostep.control import Control
from lithostep.errors import InputError, SettingError
from lithostep.mapping.contours import Contours, contours_of
from lithostep.mapping.gridding import METHODS, Grid, grid_values
from lithostep.mapping.settings import DEPTHS, PAY_FIGURES, STATISTICS, MapSettings
from lithostep.phrases import counted, listed
from lithostep.project.correlation import proposed_tops
from lithostep.project.document import Part, Project
from lithostep.project.map_base import BaseMap, base_map
from lithostep.project.map_posting import Posted, Posting, post, unposted
from lithostep.project.map_zones import ZoneFinder
from lithostep.well.families import FAMILIES

MAP = Part("map", MapSettings)
"""The project's `MapSettings`."""
PARTS = (MAP,)
_FRACTIONS = ("net_to_gross", "porosity", "sw")


@dataclass(frozen=True, eq=False)
class FieldMap:
    """A map of a project's wells.

    Attributes
    ----------
    settings : MapSettings
        As they were used, with the top and the base named.
    title, unit : str
        What the values are.
    postings : tuple of Posting
        One for each well that has a position.
    grid : Grid or None
        Through the postings that are `gridded`, whose order its residuals keep. None if it was not asked
        for, or the values are too few.
    notes : tuple of str
        What was assumed, and which wells give no value and why.
    base : BaseMap
        Internal: the wells' paths and the seismic lines.
    contours : Contours or None
        Internal: the levels, lines and bands that are drawn.
    """

    settings: MapSettings
    title: str
    unit: str
    postings: tuple[Posting, ...] = field(repr=False)
    grid: Grid | None = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)
    base: BaseMap = field(repr=False)
    contours: Contours | None = field(repr=False)

    def table(self) -> dict[str, list[Any]]:
        """The postings by column, with each well's leave-one-out residual. A missing number is NaN."""
        rows, residuals = self.postings, iter(self.grid.residuals.tolist() if self.grid else ())
        sources = [("proposed" if r.proposed else "picked") if math.isfinite(r.value) else "" for r in rows]
        return {
            "well": [row.name for row in rows],
            "x": [row.x for row in rows],
            "y": [row.y for row in rows],
            "value": [row.value for row in rows],
            "unit": [self.unit] * len(rows),
            "source": sources,
            "logged": [row.logged for row in rows],
            "residual": [next(residuals, math.nan) if row.gridded else math.nan for row in rows],
            "remarks": ["; ".join(row.remarks) for row in rows],
            "confidence": [round(row.confidence, 3) for row in rows],
            "xy_unit": [self.base.unit] * len(rows),
        }

    def grid_summary(self) -> str:
        """How the grid was made and how well it predicts, in two sentences; blank without a grid."""
        if (grid := self.grid) is None:
            return ""
        length, unit = self.base.unit, f" {self.unit}".rstrip()
        flattered = any(row.proposed and row.gridded for row in self.postings)
        return (
            f"{counted(len(grid.residuals), 'well')} gridded by {METHODS[grid.method]}, in cells of "
            f"{grid.cell:g} {length}, out to {grid.reach:g} {length}. A well left out is missed by "
            f"{_rounded(grid.error)}{unit} (RMS), at worst by {_rounded(np.abs(grid.residuals).max())}{unit}"
            f"{'; proposed tops follow their neighbours, which flatters this' * flattered}."
        )


def map_settings(project: Project) -> MapSettings:
    return project.get(MAP) or MapSettings()


def field_map(
    project: Project, settings: MapSettings | None = None, control: Control | None = None
) -> FieldMap:
    """Post and grid a top's depth, a zone's thickness or a zone statistic, as the Map workspace does.

    Parameters
    ----------
    project : Project
        Wells without a position are left out.
    settings : MapSettings, optional
        By default the project's `MAP`.
    control : Control, optional
        To cancel the work from another thread.

    Returns
    -------
    FieldMap
        If a top is lacking, or the values are too few to grid, a note says so.

    Raises
    ------
    SettingError
        If the interval, cell, reach or logged share is impossible.
    """
    settings = settings or map_settings(project)
    if not 0 <= settings.least_logged <= 1:
        raise SettingError("least_logged", "The logged share must lie between 0 and 100%.")
    base = base_map(project)
    posted, title = Posted(tuple(map(unposted, base.wells))), "Wells"
    if settings.show != "wells":
        zones = ZoneFinder(project, proposed_tops(project, control).proposals if settings.proposed else ())
        try:
            settings = _named(settings, zones)
            posted, title = post(base.wells, zones, settings, control), _title(settings)
        except InputError as error:
            posted = replace(posted, notes=(str(error),))
    values = np.array([each.value for each in posted.postings if math.isfinite(each.value)])
    grid, contours, notes = None, None, list(posted.notes)
    if len(values):
        try:
            grid = _grid(posted, settings) if settings.contours else None
        except InputError as error:
            notes.insert(0, str(error))
        contours = contours_of(values, grid, settings.interval, posted.logarithmic)
    if grid and contours:
        notes += grid.notes
        notes += ["The logarithm of the values is gridded."] * posted.logarithmic
        if contours.interval and grid.misfit > contours.interval / 2:
            off = f"{_rounded(grid.misfit)} {posted.unit}".strip()
            notes.append(f"Between its nodes the grid misses a well by {off}. Smaller cells may mend that.")
    if base.unplaced:
        notes.append(f"No position: {listed(base.unplaced.values(), 4)}.")
    return FieldMap(
        settings,
        title,
        posted.unit,
        posted.postings,
        grid,
        (*base.warnings, *notes, *base.notes),
        base,
        contours,
    )


def _named(settings: MapSettings, zones: ZoneFinder) -> MapSettings:
    for name in (settings.top,) if settings.show == "depth" else (settings.top, settings.base):
        if name and not zones.spelt(name):
            raise InputError(f"No well has the top {name}.")
    top = zones.spelt(settings.top) or zones.commonest()
    if not top:
        raise InputError("No well has any top yet. Pick or import some.")
    if settings.show == "depth":
        return replace(settings, top=top)
    base = zones.spelt(settings.base) or zones.following(top)
    if base in ("", top):
        raise InputError(f"The zone needs a base: choose a top below {top}.")
    return replace(settings, top=top, base=base)


def _title(settings: MapSettings) -> str:
    show, curve = settings.show, settings.curve
    if show == "depth":
        return f"{settings.top}, {DEPTHS[settings.depth]}"
    if show in STATISTICS:
        what = f"{STATISTICS[show]} {FAMILIES[curve].title.lower() if curve in FAMILIES else curve}"
    else:
        what = PAY_FIGURES.get(show, "Vertical thickness")
    return f"{what}, {settings.top} to {settings.base}"


def _grid(posted: Posted, settings: MapSettings) -> Grid:
    used = [each for each in posted.postings if each.gridded]
    values = np.array([each.value for each in used])
    low = -math.inf if settings.show == "depth" or (values < 0).any() else 0.0
    whole = 1.0 if settings.show in _FRACTIONS else {"v/v": 1.0, "%": 100.0}.get(posted.unit, math.inf)
    return grid_values(
        [(each.x, each.y) for each in used],
        values,
        settings.method,
        cell=settings.cell,
        reach=settings.reach,
        bounds=(low, math.inf if (values > whole).any() else whole),
        logarithmic=posted.logarithmic,
    )


def _rounded(value: float) -> str:
    return f"{value:.0f}" if value >= 10 else f"{round(value, 9):.2g}"

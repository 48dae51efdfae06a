"""A well's survey as a table, and its path in plan and section."""

from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QWidget

from lithostep import Well
from lithostep.arrays import Floats
from lithostep.formats.results.well import dogleg_column, place_columns
from lithostep.well import Survey, minimum_curvature
from lithostep_app.dialogs.well_editing.exports import ask_export
from lithostep_app.views.well_editor import WellEditor
from lithostep_app.widgets.fields import parse_number
from lithostep_app.widgets.plot import Plot
from lithostep_app.widgets.table import CellEdit, Column
from lithostep_app.widgets.table_page import TablePage
from lithostep_app.widgets.theme import current_ink

_NEW_STATION_M = 30
_PLOTTED_POINTS = 600


class SurveyPage(QSplitter):
    def __init__(self, editor: WellEditor) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._editor = editor
        self.stations = page = TablePage()
        self.add = page.button("Add", "Add a station below the last.", self._add)
        page.removal("stations", self._remove)
        page.button(
            "Import…", "Read a survey from a file.", partial(editor.session.import_requested.emit, "survey")
        )
        page.button(
            "Export…", "Write the trajectory as CSV.", partial(ask_export, editor, self, "Trajectory")
        )
        page.table.edited.connect(self._edit)
        page.table.picked.connect(self._draw)
        self._plan, self._section = Plot(), Plot()
        self._section.invertY()
        plots = QWidget()
        row = QHBoxLayout(plots)
        row.setContentsMargins(0, 0, 0, 0)
        for plot in (self._plan, self._section):
            plot.setAspectLocked()
            row.addWidget(plot)
        self._plan.restyled.connect(self._draw)
        self.addWidget(page)
        self.addWidget(plots)
        self.setSizes([1000, 1000])

    def refresh(self) -> None:
        well = self._editor.well
        depth, inclination, azimuth = _rows(well).T
        computed = place_columns(well, depth) | dogleg_column(well, depth)
        self.stations.table.show_columns(
            [
                Column(f"MD ({well.depth_unit})", depth, 2, editable=True),
                Column("Incl. (°)", inclination, 2, editable=True, tip="Inclination from the vertical."),
                Column("Azim. (°)", azimuth, 2, editable=True, tip="Azimuth, clockwise from north."),
                *(Column(title.replace(" offset", ""), values, 2) for title, values in computed.items()),
            ]
        )
        taken = (
            f"vertical depths are the {well.deviation_lender}'s"
            if well.borrows_deviation
            else "the hole is taken as vertical"
        )
        vertical = f"There is no survey, so {taken}. Import one, or paste its rows here."
        self.stations.problem.say("" if well.survey else vertical, "faint")
        self._draw()

    def _draw(self, picked: int | None = None) -> None:
        well = self._editor.well
        ink = current_ink()
        path, unit = well.trajectory, well.depth_unit
        whole = np.linspace(0, max(path.stations[-1], well.depth[-1]), _PLOTTED_POINTS)
        north, east = path.offsets(whole)
        farthest = np.hypot(north, east).argmax()
        bearing = np.arctan2(east[farthest], north[farthest])
        self._plan.label("bottom", f"East ({unit})")
        self._plan.label("left", f"North ({unit})")
        self._section.label("bottom", f"Offset towards {np.degrees(bearing) % 360:.0f}° ({unit})")
        self._section.label("left", f"TVD ({unit})")
        self._plan.clear()
        self._section.clear()
        logged = np.linspace(well.depth[0], well.depth[-1], _PLOTTED_POINTS)
        marked = np.empty(0) if picked is None else _rows(well)[picked : picked + 1, 0]
        for depths, style in (
            (whole, {"pen": self._plan.pen("faint")}),
            (logged, {"pen": self._plan.pen("accent", 2)}),
            (marked, {"pen": None, "symbol": "o", "symbolSize": 8, "symbolBrush": ink.error}),
        ):
            north, east, tvd = path.position(depths).T
            self._plan.plot(east, north, **style)
            self._section.plot(north * np.cos(bearing) + east * np.sin(bearing), tvd, **style)

    def _add(self) -> None:
        well = self._editor.well
        rows = _rows(well)
        new = (
            rows[-1] + (round(_NEW_STATION_M / well.metres_per_unit, -1), 0, 0) if len(rows) else np.zeros(3)
        )
        self._put("Add station", np.vstack([rows, new]))
        self.stations.table.select_row(len(rows))

    def _edit(self, edits: list[CellEdit]) -> None:
        rows = _rows(self._editor.well)
        lacking = max(max(row for row, _, _ in edits) + 1 - len(rows), 0)
        rows = np.vstack([rows, np.full((lacking, 3), np.nan)])
        with self.stations.explaining():
            for row, column, text in edits:
                rows[row, column] = parse_number(text) if text.strip() else np.nan
            self._put("Edit survey", rows[rows[:, 0].argsort()])

    def _remove(self, rows: list[int]) -> None:
        if rows:
            self._put("Delete stations", np.delete(_rows(self._editor.well), rows, axis=0))

    def _put(self, text: str, rows: Floats) -> None:
        depth, inclination, azimuth = rows.T.copy()
        with self.stations.explaining():
            minimum_curvature(depth, inclination, azimuth)
            self._editor.change(text, survey=Survey(depth, inclination, azimuth) if len(rows) else None)


def _rows(well: Well) -> Floats:
    survey = well.survey
    return np.column_stack([survey.depth, survey.inclination, survey.azimuth]) if survey else np.empty((0, 3))

"""The map, its panel and its tables, and what ties them to the session."""

from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QStackedLayout, QVBoxLayout, QWidget

from lithostep.formats.files.output import file_stem, write_columns
from lithostep.formats.results.maps import GRID_SUFFIXES, write_grid
from lithostep.mapping.settings import MapSettings
from lithostep.phrases import counted, listed
from lithostep.project.maps import FieldMap, field_map
from lithostep.project.panel import panel_settings, with_panel_wells
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.views.workspace import Export, Workspace
from lithostep_app.widgets.empty import EmptyState
from lithostep_app.widgets.picture import PICTURE_SUFFIXES
from lithostep_app.widgets.table import Column, DataTable
from lithostep_app.widgets.table_page import TablePage
from lithostep_app.widgets.text import Notice, number_text, plain_label, titled
from lithostep_app.widgets.tool_bar import ToolBar
from lithostep_app.workspaces.map.panel import MapPanel
from lithostep_app.workspaces.map.scene import Scene
from lithostep_app.workspaces.map.view import MapView
from lithostep_app.workspaces.map.wells import places_of

_HEADS, _LOAD_HEADS = "heads", "Load well heads…"
_HINTS = {
    False: "Click a well, drag to pan, wheel to zoom",
    True: "Drag a line, or click corners and double-click",
}
_MOST_NOTES = 2


class MapWorkspace(Workspace):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.feed: Feed[FieldMap] = Feed(session.jobs, "Mapping", self)
        self.feed.changed.connect(self._show_result)
        self._requested: object = None
        self._tabled: FieldMap | None = None
        self.view, self.panel, self.empty, self.notice = MapView(), MapPanel(session), EmptyState(), Notice()
        self.values, self.unplaced, self.notes = DataTable(), TablePage(), DataTable()
        self.panels = {"Map": self.panel}
        self.tables = {"Posted values": self.values, "No position": self.unplaced, "Notes": self.notes}
        tip = "Read a table of wells with their coordinates, or latitude and longitude."
        self.load_heads = self.unplaced.button(_LOAD_HEADS, tip, self.asking_for(_HEADS))
        self._assemble()
        self.view.well_chosen.connect(session.select)
        self.view.line_drawn.connect(self._make_panel)
        self.view.hovered.connect(session.readout)
        self.view.drawing_changed.connect(self._show_mode)
        self.values.picked.connect(self._choose_row)
        self.unplaced.table.picked.connect(self._choose_unplaced)
        session.replaced.connect(self.view.fit)
        self._show_mode()

    def _assemble(self) -> None:
        self.tool_bar, self._hint, shown = ToolBar(), plain_label(), QWidget()
        tip = "Draw a line. The wells near it go to the Correlation workspace, in their order along it."
        self.draw = self.tool_bar.switch("Draw a panel", tip, self.view.set_drawing)
        self.tool_bar.mouse_tools.append(self.draw)
        tip = "Zoom to all the wells. So does a double click on the map."
        self.fit = self.tool_bar.button("Show all", tip, self.view.fit)
        self.tool_bar.row.addStretch()
        self._hint.setEnabled(False)
        self._hint.setMinimumWidth(1)
        self.tool_bar.row.addWidget(self._hint)
        self.notice.setMargin(4)
        column = QVBoxLayout(shown)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.tool_bar)
        column.addWidget(self.view, 1)
        column.addWidget(self.notice)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(shown)
        self._pages.addWidget(self.empty)

    def refresh(self) -> None:
        project = self.session.project
        if project is not self._requested or self.feed.error:
            self._requested = project
            subject = tuple((entry.id, entry.well.name) for entry in project.entries)
            self.feed.request(subject, partial(field_map, project, None))
        self._show_result()

    def _show_result(self) -> None:
        shown, error = self.feed.value, self.feed.error
        if shown is None and self.feed.stale:
            # The wells can be drawn while their values are on the way, or a setting is wrong.
            shown = field_map(self.session.project, MapSettings())
        nothing = shown is not None and not (shown.base.wells or shown.base.seismic)
        self._pages.setCurrentIndex(int(nothing))
        self.panel.setEnabled(not nothing)
        if shown and nothing:
            self._offer(shown)
        joined = panel_settings(self.session.project).wells or ()
        scene = Scene(shown, self.session.entry_id, joined) if shown else None
        self.view.show_scene(scene, self.feed.stale)
        notes = shown.notes if shown else ()
        more = f" ({len(notes) - _MOST_NOTES} more under Notes.)" * (len(notes) > _MOST_NOTES)
        self.notice.say(str(error or " ".join(notes[:_MOST_NOTES]) + more), "error" if error else "faint")
        self.panel.refresh(shown, error)
        if shown is not self._tabled:
            self._tabled = shown
            self._fill_tables(shown)
        ids = [posting.well for posting in shown.postings] if shown else []
        if self.session.entry_id in ids:
            self.values.select_row(ids.index(self.session.entry_id))

    def _offer(self, shown: FieldMap) -> None:
        names = listed(shown.base.unplaced.values())
        explanation = f"A map needs coordinates, or latitude and longitude, for {names or 'its wells'}."
        actions = {_LOAD_HEADS: self.asking_for(_HEADS)}
        self.empty.offer("No well has a position", " ".join([explanation, *shown.base.warnings]), actions)

    def _fill_tables(self, shown: FieldMap | None) -> None:
        self.values.show_columns(_value_columns(shown) if shown else [])
        unplaced = list(shown.base.unplaced.values()) if shown else []
        self.unplaced.table.show_columns([Column("Well without a position", unplaced)] * bool(unplaced))
        self.unplaced.problem.say("" if unplaced else "Every well has a position.", "faint")
        self.notes.show_columns([Column("Note", shown.notes if shown else ())])
        self.notes.wrap_last_column()

    def _show_mode(self) -> None:
        self.draw.setChecked(self.view.drawing)
        self._hint.setText(_HINTS[self.view.drawing])

    def _choose_row(self, row: int) -> None:
        if shown := self._tabled:
            self.view.reveal(places_of(shown)[row])
            self.session.select(shown.postings[row].well)

    def _choose_unplaced(self, row: int) -> None:
        if self._tabled:
            self.session.select(list(self._tabled.base.unplaced)[row])

    def _make_panel(self, ids: list[int]) -> None:
        if len(ids) < 2:
            self.session.message.emit(f"That line passes {counted(len(ids), 'well')}. A panel needs two.")
            return
        self.view.set_drawing(False)
        self.session.edit("Draw a panel", with_panel_wells(self.session.project, ids))
        self.session.workspace_requested.emit("Correlation")

    def exports(self) -> list[Export]:
        shown, scene = self.feed.good, self.view.scene
        if shown is None or scene is None or not shown.postings:
            return []

        def picture(path: Path) -> None:
            Scene(shown, None, scene.panel).save(path, self.view.zoom)

        stem, export = file_stem(shown.title.replace(",", "")), partial(Export, of_well=False)
        exports = [
            export("Map", f"{stem}_map", PICTURE_SUFFIXES, picture, heading=shown.title),
            export(
                "Posted values", f"{stem}_posted", (".csv",), partial(write_columns, columns=shown.table())
            ),
        ]
        if shown.grid:
            title = f"{titled(shown.title, shown.unit)}. {shown.base.system}"
            write = partial(write_grid, grid=shown.grid, title=title)
            exports.append(export("Grid", f"{stem}_grid", GRID_SUFFIXES, write))
        return exports

    def describe(self) -> list[str]:
        shown = self.feed.good
        if shown is None or not shown.postings:
            return []
        lines = [f"{counted(len(shown.postings), 'well')} on the map.", shown.base.system]
        if values := [each.value for each in shown.postings if np.isfinite(each.value)]:
            spread = f"from {number_text(min(values))} to {number_text(max(values))}"
            lines.append(f"{titled(shown.title, shown.unit)}: {spread} in {counted(len(values), 'well')}.")
        return [line for line in (*lines, shown.grid_summary(), *shown.notes) if line]


def _value_columns(shown: FieldMap) -> list[Column]:
    table, length = shown.table(), shown.base.unit
    places = [Column(titled("East", length), table["x"], 0), Column(titled("North", length), table["y"], 0)]
    if shown.settings.show == "wells":
        return [Column("Well", table["well"]), *places]
    logged = 100 * np.array(table["logged"], float)
    sure = np.floor(100 * np.array(table["confidence"], float) + 1e-6)
    tip = "The well's value less what the other wells predict there. A large one may be a wrong pick."
    decimals = 1 if shown.settings.show in ("depth", "thickness") else None
    return [
        Column("Well", table["well"]),
        Column(titled("Value", shown.unit), table["value"], decimals),
        Column("Tops", table["source"]),
        *[Column("Confidence (%)", sure, 0, tip="Of the least sure top.")] * ("proposed" in table["source"]),
        *[Column("Logged (%)", logged, 0)] * bool(np.isfinite(logged).any()),
        *[Column(titled("Residual", shown.unit), table["residual"], decimals, tip=tip)]
        * (shown.grid is not None),
        *places,
        Column("Remarks", table["remarks"]),
    ]


def create(session: Session) -> Workspace:
    return MapWorkspace(session)

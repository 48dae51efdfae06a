"""The Petrophysics workspace: the interpretation plot, a plot to drag parameters on, and the summaries."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtWidgets import QSplitter, QStackedLayout, QStackedWidget, QVBoxLayout, QWidget

from lithostep import Control, InputError
from lithostep.arrays import true_runs
from lithostep.formats.results.petrophysics import write_evaluation, write_parameters
from lithostep.petrophysics import Evaluation, ZoneSummary, summarise
from lithostep.petrophysics.description import describe, headline
from lithostep.project import Entry
from lithostep.project.petrophysics import MINERAL_TRACKS, PETROPHYSICS_TRACKS, can_evaluate, evaluation
from lithostep.well.vertical import vertical_doubts
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.views.crossplots.figure import save_figure
from lithostep_app.views.tracks.following import follow_view
from lithostep_app.views.tracks.petro_layout import petro_layout
from lithostep_app.views.tracks.plug_tool import PlugTool
from lithostep_app.views.tracks.scene import Scene
from lithostep_app.views.tracks.well_tracks import WellTracks
from lithostep_app.views.workspace import Export, Workspace, on_view
from lithostep_app.widgets.empty import EmptyState
from lithostep_app.widgets.fields import Choice
from lithostep_app.widgets.picture import PICTURE_SUFFIXES
from lithostep_app.widgets.table import DataTable
from lithostep_app.widgets.text import Notice, plain_label, plain_tip
from lithostep_app.widgets.tool_bar import ToolBar
from lithostep_app.workspaces.petrophysics.core_page import CorePage
from lithostep_app.workspaces.petrophysics.editor import Editor
from lithostep_app.workspaces.petrophysics.lines import LineTool, with_lines
from lithostep_app.workspaces.petrophysics.minerals_page import MineralsPage
from lithostep_app.workspaces.petrophysics.minerals_table import EndPointsPage
from lithostep_app.workspaces.petrophysics.minerals_tracks import minerals_layout
from lithostep_app.workspaces.petrophysics.panels import LogsPanel, ParameterPanel
from lithostep_app.workspaces.petrophysics.parameter_tables import NotesPage, ParametersPage, SpreadsPage
from lithostep_app.workspaces.petrophysics.plots import PLOTS, PlotPane, Plotted, plotted
from lithostep_app.workspaces.petrophysics.summary_tables import RangesPage, summary_columns, zone_depths
from lithostep_app.workspaces.petrophysics.tracks import evaluated_depths

_NO_PLOT = "Tracks only"
_LINES = "Upright lines mark the gamma lines, the matrix and the cut-offs: solid if stated, else dashed."


@dataclass(frozen=True, eq=False)
class _Shown:
    evaluation: Evaluation
    rows: tuple[ZoneSummary, ...]
    plot: Plotted | str


def _work(entry: Entry, plot: str, zone: str | None, control: Control) -> _Shown:
    result = evaluation(entry, control)
    try:
        points: Plotted | str = plotted(plot, result, zone) if plot in PLOTS else ""
    except InputError as error:
        points = str(error)
    rows = summarise(result)
    return _Shown(result, tuple(row for row in rows if np.isfinite(row.net)) or rows, points)


class PetrophysicsWorkspace(Workspace):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.editor = editor = Editor(session, self)
        self.feed: Feed[_Shown] = Feed(session.jobs, "Evaluating", self)
        self.tracks = WellTracks(session, PETROPHYSICS_TRACKS, petro_layout, self._dressed)
        self.mineral_tracks = WellTracks(session, MINERAL_TRACKS, minerals_layout, lambda scene: scene)
        self.tracks.view.tools[:0] = [PlugTool(session), LineTool(editor)]
        self.plots, self.zone, self.notice, self.empty = PlotPane(editor), Choice(), Notice(), EmptyState()
        self.minerals, self.core, self.summary = MineralsPage(session), CorePage(session), DataTable()
        self.ranges, self.wells = RangesPage(session, all_wells=False), RangesPage(session, all_wells=True)
        self.panels = {
            "Rock": ParameterPanel(editor, "Shale", "Porosity"),
            "Water": ParameterPanel(editor, "Water"),
            "Pay": ParameterPanel(editor, "Cut-offs", "Permeability"),
            "Logs": LogsPanel(editor),
            "Minerals": self.minerals,
            "Core": self.core,
        }
        self.tables = {
            "Summary": self.summary,
            "Assumed": NotesPage(),
            "Parameters": ParametersPage(editor),
            "P90 to P10": self.ranges,
            "Ranges": SpreadsPage(editor),
            "All wells": self.wells,
            "End points": EndPointsPage(session),
        }
        # These fetch their own results, in `refresh()`. The others are given this workspace's.
        self._own: list[Any] = [self.minerals, self.core, self.ranges, self.wells, self.tables["End points"]]
        self._given: list[Any] = [page for page in self.pages if page not in (*self._own, self.summary)]
        self._plot = _NO_PLOT
        self._arrange()
        self.feed.changed.connect(self._show)
        editor.zone_chosen.connect(self.refresh)
        self.zone.committed.connect(self._choose_zone)
        for page in (self.minerals, self.core):
            page.zone.committed.connect(editor.choose_zone)
        self.summary.picked.connect(self._reveal_row)
        view, feed = self.tracks.view, self.feed
        follow_view(
            session, view, self.summary, depths=lambda: zone_depths(feed.good.rows if feed.good else ())
        )
        follow_view(session, view, self.ranges.table, depths=lambda: zone_depths(self.ranges.rows))

    def _arrange(self) -> None:
        self.tool_bar = bar = ToolBar()
        self.zone.setToolTip(plain_tip("The zone whose parameters are shown and changed."))
        self.zone.setMinimumContentsLength(12)
        bar.row.addWidget(plain_label(" Zone "))
        bar.row.addWidget(self.zone, 1)
        tip = "Use one value of each log in each layer of Blocking: less noise, and thin beds less smeared."
        bar.switch(
            "By layer", tip, lambda on: self.editor.change("By layer" if on else "By sample", by_layer=on)
        )
        bar.button("Next pay", "Bring the next pay below into view.", self._next_pay)
        bar.row.addSpacing(12)
        bar.choices({_NO_PLOT: "No plot beside the tracks.", **PLOTS}, self._choose_plot)
        self._views, self._split, shown = QStackedWidget(), QSplitter(), QWidget()
        self._views.addWidget(self.tracks)
        self._views.addWidget(self.mineral_tracks)
        self._split.addWidget(self._views)
        self._split.addWidget(self.plots)
        self._split.setChildrenCollapsible(False)
        self.plots.hide()
        self.notice.setMargin(3)
        column = QVBoxLayout(shown)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for widget, stretch in ((bar, 0), (self._split, 1), (self.notice, 0)):
            column.addWidget(widget, stretch)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(shown)
        self._stack.addWidget(self.empty)

    def refresh(self) -> None:
        entry, editor = self.session.entry, self.editor
        possible = entry is not None and can_evaluate(entry)
        self._stack.setCurrentIndex(0 if possible else 1)
        for page in self.pages:
            page.setEnabled(entry is not None)
        if entry and possible:
            self.zone.show_options({"Whole well": None} | {name: name for name in editor.zone_names})
            self.zone.show_value(editor.zone)
            self.tool_bar.buttons["By layer"].setChecked(editor.settings.by_layer)
            self.feed.request(self.session.subject, partial(_work, entry, self._plot, editor.zone))
            self._in_front.refresh()
        else:
            self.feed.clear()
            why = "A gamma, SP, density, neutron or sonic log will do. Saturation needs a resistivity too."
            self.empty.offer("This needs logs", why, {"Load logs…": self.asking_for("logs")})
        self.minerals.chosen_zone = self.core.chosen_zone = editor.zone
        for page in self._own:
            if entry and on_view(page):
                page.refresh()
        self._show_pages()

    def exports(self) -> list[Export]:
        if self.feed.good is None:
            return []
        result, tables = self.feed.good.evaluation, (".csv", ".xlsx")
        exports = [
            Export("Results", "petro", (".las", *tables), lambda path: write_evaluation(path, result)),
            Export("Pay summary", "summary", tables, self.ranges.write),
            Export("Pay summary of all wells", "field_summary", tables, self.wells.write),
            Export("Parameters", "parameters", (".csv",), lambda path: write_parameters(path, result)),
            *self.minerals.exports(),
            *self.core.exports(),
            Export("This view", "petro_view", PICTURE_SUFFIXES, self._in_front.view.save),
        ]
        if isinstance(self.feed.good.plot, Plotted):
            exports.append(Export("The plot", "petro_plot", PICTURE_SUFFIXES, self._save_plot))
        return exports

    def describe(self) -> list[str]:
        if self._in_front is self.mineral_tracks:
            return self.minerals.describe()
        return [*describe(self.feed.good.evaluation), _LINES] if self.feed.good else []

    def page_shown(self, page: QWidget) -> None:
        if page in self.panels.values():
            self._views.setCurrentWidget(self.mineral_tracks if page is self.minerals else self.tracks)
        self.refresh()

    @property
    def _in_front(self) -> WellTracks:
        return self.tracks if self._views.currentWidget() is self.tracks else self.mineral_tracks

    @property
    def _evaluation(self) -> Evaluation | None:
        """The last good one, unless the well has changed since."""
        entry, shown = self.session.entry, self.feed.value
        return (
            shown.evaluation if shown and entry and shown.evaluation.well.depth is entry.well.depth else None
        )

    def _dressed(self, scene: Scene) -> Scene:
        if (result := self._evaluation) is None:
            return scene
        return replace(with_lines(scene, result, self.editor.zone), focus=evaluated_depths(result))

    def _show(self) -> None:
        shown = self.feed.good
        self.tracks.redraw()
        self._show_pages()
        self.summary.show_columns(summary_columns(shown.rows) if shown else [])
        self.summary.resizeColumnToContents(0)
        self.plots.show_plot(self.feed.value.plot if self.feed.value else "", self.feed.stale)
        self.notice.say("")
        if shown and self._in_front is self.tracks:
            row = next((row for row in shown.rows if row.zone == self.editor.zone), shown.rows[-1])
            notes = shown.evaluation.notes
            doubts = [note.text for note in notes if note.severity == "warning"]
            # The summary's vertical thicknesses must not be read without what is wrong with them.
            doubts = list(dict.fromkeys([*doubts[:1], *vertical_doubts(shown.evaluation.logs.well)]))
            more = f"See Assumed for {len(notes) - len(doubts)} more." if doubts else "See Assumed."
            self.notice.say(
                " ".join(
                    [
                        headline(row),
                        *(f"In the well: {doubt}" if self.editor.zone else doubt for doubt in doubts),
                        more,
                    ]
                ),
                "warning" if doubts else "faint",
            )

    def _show_pages(self) -> None:
        for page in self._given:
            if self.session.entry and on_view(page):
                page.refresh(self._evaluation, self.feed.error)

    def _choose_zone(self, name: str | None) -> None:
        self.editor.choose_zone(name)
        if self.summary.selected_rows():
            # Else the depths of the last zone would stay selected under this one's row.
            self.session.light({})
        rows = self.feed.value.rows if self.feed.value else ()
        if (row := next((row for row, each in enumerate(rows) if each.zone == name), None)) is not None:
            self.summary.select_row(row)
            self._reveal_row(row)

    def _reveal_row(self, row: int) -> None:
        if self.feed.value and row < len(self.feed.value.rows):
            zone = self.feed.value.rows[row]
            margin = (zone.base - zone.top) / 10
            self._in_front.view.set_range(zone.top - margin, zone.base + margin)

    def _choose_plot(self, title: str) -> None:
        self._plot = title
        if self.plots.isHidden() and title in PLOTS:
            self.plots.show()
            self._split.setSizes([self.width() * 3 // 5, self.width() * 2 // 5])
        self.plots.setVisible(title in PLOTS)
        self.refresh()

    def _next_pay(self) -> None:
        if (result := self._evaluation) is None:
            return
        view = self._in_front.view
        top, base = view.depth_range
        tops = result.well.depth[true_runs(result.values["PAY"] == 1)[0]]
        if not len(tops):
            self.session.message.emit("There is no pay with these parameters.")
            return
        start = tops[np.searchsorted(tops, base) % len(tops)] - (base - top) / 8
        view.set_range(start, start + base - top)

    def _save_plot(self, path: Path) -> None:
        if shown := self.feed.good:
            title = f"{shown.evaluation.well.name}: {self._plot}, {self.editor.zone or 'whole well'}"
            save_figure(path, self.plots.plot, title, ())


def create(session: Session) -> Workspace:
    return PetrophysicsWorkspace(session)

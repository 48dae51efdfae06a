"""The Blocking workspace: joins the panels and tables to the view."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QVBoxLayout, QWidget

from lithostep.blocking.analysis.description import describe
from lithostep.formats import write_rocks
from lithostep_app.model.session import Session
from lithostep_app.views.tracks.following import follow_view
from lithostep_app.views.workspace import Export, Workspace, on_view
from lithostep_app.widgets.picture import PICTURE_SUFFIXES
from lithostep_app.workspaces.blocking.agreement_table import AgreementPage
from lithostep_app.workspaces.blocking.editor import Editor
from lithostep_app.workspaces.blocking.exports import label_exports, model_exports
from lithostep_app.workspaces.blocking.field_panel import FieldPanel
from lithostep_app.workspaces.blocking.fit_panel import FitPanel
from lithostep_app.workspaces.blocking.labels_table import LabelsPage
from lithostep_app.workspaces.blocking.layer_tip import LayerTip
from lithostep_app.workspaces.blocking.layers_table import LayersPage
from lithostep_app.workspaces.blocking.learn_panel import LearnPanel
from lithostep_app.workspaces.blocking.noise_panel import NoisePanel
from lithostep_app.workspaces.blocking.options_panel import OptionsPanel
from lithostep_app.workspaces.blocking.picks_table import PicksPage
from lithostep_app.workspaces.blocking.rock_table import RockTablePage
from lithostep_app.workspaces.blocking.rocks_panel import RocksPanel
from lithostep_app.workspaces.blocking.states_table import StatesPage
from lithostep_app.workspaces.blocking.statistics_tables import ConfusionPage, StatisticsPage, TransitionsPage
from lithostep_app.workspaces.blocking.view import BlockingView
from lithostep_app.workspaces.blocking.zones_table import ZonesPage

# While layers are being refitted, panels and tables catch up this often.
_PAGES_LAG_MS = 100


class BlockingWorkspace(Workspace):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.editor = editor = Editor(session)
        self.fit_panel = FitPanel(editor)
        self.options_panel = OptionsPanel(editor)
        self.noise_panel = NoisePanel(editor)
        self.rocks_panel = RocksPanel(editor)
        self.learn_panel = LearnPanel(editor)
        self.field_panel = FieldPanel(editor)
        self.view = BlockingView(editor, lambda: (self.fit_panel.logs.curve, self.fit_panel.tending_grid))
        self.fit, self.tracks = self.view.fit, self.view.tracks
        LayerTip(self.tracks.view, lambda: None if self.fit.stale else self.fit.value)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.view)

        self.layers = LayersPage(lambda: self.view.confidence.value)
        self.rock_table = RockTablePage(editor)
        self.states = StatesPage(editor)
        self.agreement = AgreementPage(editor)
        self.zones = ZonesPage(editor)
        self.picks = PicksPage(editor)
        self.labels = LabelsPage(editor)
        self.statistics = StatisticsPage(editor)
        self.transitions = TransitionsPage()
        self.confusion = ConfusionPage(editor)
        self.panels = {
            "Fit": self.fit_panel,
            "Options": self.options_panel,
            "Noise": self.noise_panel,
            "Rocks": self.rocks_panel,
            "Learn": self.learn_panel,
            "Field": self.field_panel,
        }
        self.tables = {
            "Layers": self.layers,
            "Rock table": self.rock_table,
            "States in use": self.states,
            "Agreement": self.agreement,
            "Zones": self.zones,
            "Picks": self.picks,
            "Statistics": self.statistics,
            "Transitions": self.transitions,
            "Labels": self.labels,
            "Confusion": self.confusion,
        }
        # Each has `refresh(model, error)`.
        self._pages: list[Any] = self.pages
        self._link()

    def _link(self) -> None:
        # The steps are painted first; the tables follow.
        self._pages_due = QTimer(self, singleShot=True, interval=_PAGES_LAG_MS)
        self._pages_due.timeout.connect(self._show_pages)
        self.view.changed.connect(self._follow_result)
        self.fit_panel.chosen.connect(self._redraw)
        self.rocks_panel.chosen.connect(self._show_pages)
        self.view.curves_clicked.connect(self.fit_panel.logs.choose_next)
        self.view.layer_clicked.connect(lambda layer: self._select_layer(layer, reveal=False))
        self.view.layer_clicked.connect(self._choose_rock_of)
        self.states.layers_picked.connect(self._highlight)
        self.rocks_panel.crossplot.state_picked.connect(self._select_layer)
        self.rock_table.table.picked.connect(self._choose_rock)
        self.rocks_panel.rock.committed.connect(self.rock_table.table.select_row)
        with_depths = self.layers, self.zones, self.picks, self.labels
        follow_view(self.session, self.tracks.view, *(page.table for page in with_depths))

    def refresh(self) -> None:
        for widget in (self, *self._pages):
            widget.setEnabled(self.session.entry is not None)
        self.view.refresh()
        if not self.view.tuning:
            self._show_pages()
        elif not self._pages_due.isActive():
            self._pages_due.start()

    def exports(self) -> list[Export]:
        if self.session.entry is None:
            return []
        model = self.fit.value
        rocks = self.editor.rocks
        table = Export("Rock table", "rocks", (".csv",), lambda path: write_rocks(path, rocks))
        if model is None or self.fit.error:
            return [table, *label_exports(self.session)]
        confidence = self.view.confidence.good
        return [
            *model_exports(model, confidence, rocks.net_rocks, self.editor.labels),
            table,
            *label_exports(self.session),
            Export("This view", "view", PICTURE_SUFFIXES, self.tracks.view.save),
            Export("Crossplot", "crossplot", PICTURE_SUFFIXES, self._save_crossplot),
        ]

    def describe(self) -> list[str]:
        return describe(self.fit.good) if self.fit.good else []

    def page_shown(self, page: QWidget) -> None:
        self._redraw()

    def _save_crossplot(self, path: Path) -> None:
        self.rocks_panel.refresh(self.fit.value, self.fit.error)
        self.rocks_panel.crossplot.box.hide()
        self.rocks_panel.crossplot.save(path)
        self._show_pages()

    def _redraw(self) -> None:
        self.tracks.redraw()
        self._show_pages()

    def _follow_result(self) -> None:
        if not self.session.in_gesture:
            QTimer.singleShot(0, self, self._show_pages)
        elif not self._pages_due.isActive():
            self._pages_due.start()

    def _show_pages(self) -> None:
        self._pages_due.stop()
        for page in self._pages:
            if self.session.entry and on_view(page):
                page.refresh(self.fit.value, self.fit.error)

    def _select_layer(self, layer: int, reveal: bool = True) -> None:
        self.layers.table.select_row(layer)
        self.states.select_layer(layer)
        self._highlight([layer], reveal)

    def _highlight(self, layers: list[int], reveal: bool = True) -> None:
        if model := self.fit.value:
            intervals = [(float(model.tops[layer]), float(model.bases[layer])) for layer in layers]
            self.session.select_depths(*intervals)
            if intervals and reveal:
                self.tracks.view.reveal(*intervals[0])

    def _choose_rock_of(self, layer: int) -> None:
        model = self.fit.good
        if model and not self.fit.pending and (row := model.reasons[layer].row) is not None:
            self.rock_table.table.select_row(row)
            self._choose_rock(row)

    def _choose_rock(self, row: int) -> None:
        self.rocks_panel.refresh(self.fit.value, self.fit.error)
        self.rocks_panel.choose(row)
        self._show_pages()


def create(session: Session) -> Workspace:
    return BlockingWorkspace(session)

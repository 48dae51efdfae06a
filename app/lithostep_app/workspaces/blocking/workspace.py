"""The Blocking workspace: joins the panels and tables to the fit."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QVBoxLayout, QWidget

from lithostep import LayerModel, LithostepError
from lithostep.blocking.description import describe
from lithostep.formats import write_blocked_las, write_layers, write_rocks, write_tops
from lithostep.project.blocking import layer_model
from lithostep.project.layout import BLOCKING_TRACKS
from lithostep_app.printing.picture import PICTURE_SUFFIXES
from lithostep_app.shell.feed import Feed
from lithostep_app.shell.session import Session
from lithostep_app.shell.workspace import Export, Workspace
from lithostep_app.tracks.items import Bands
from lithostep_app.tracks.scene import Scene
from lithostep_app.tracks.tools import Pointer
from lithostep_app.tracks.well_tracks import WellTracks
from lithostep_app.widgets.text import Notice
from lithostep_app.workspaces.blocking.agreement_table import AgreementPage
from lithostep_app.workspaces.blocking.editor import Editor
from lithostep_app.workspaces.blocking.fit_panel import FitPanel
from lithostep_app.workspaces.blocking.layers_table import LayersPage
from lithostep_app.workspaces.blocking.logs_panel import LogsPanel
from lithostep_app.workspaces.blocking.rock_table import RockTablePage
from lithostep_app.workspaces.blocking.rocks_panel import RocksPanel
from lithostep_app.workspaces.blocking.scene import OWN_KINDS, blocking_layout, with_layers
from lithostep_app.workspaces.blocking.states_table import StatesPage


class Page(Protocol):
    def refresh(self, model: LayerModel | None, error: LithostepError | None) -> None: ...

    def isVisible(self) -> bool: ...


class BlockingWorkspace(Workspace):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.editor = editor = Editor(session)
        self.fit: Feed[LayerModel] = Feed(session.jobs, "Fitting layers", self)
        self.tracks = WellTracks(session, BLOCKING_TRACKS, blocking_layout, self._dress, OWN_KINDS)
        self.notice = Notice()
        self.notice.setMargin(4)
        self._picked: tuple[tuple[float, float], ...] = ()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.tracks, 1)
        column.addWidget(self.notice)

        self.fit_panel, self.logs_panel, self.rocks_panel = (
            FitPanel(editor),
            LogsPanel(editor),
            RocksPanel(editor),
        )
        self.layers, self.rock_table = LayersPage(), RockTablePage(editor)
        self.states, self.agreement = StatesPage(editor), AgreementPage(editor)
        self.panels = {"Fit": self.fit_panel, "Logs": self.logs_panel, "Rocks": self.rocks_panel}
        self.tables = {
            "Layers": self.layers,
            "Rock table": self.rock_table,
            "States in use": self.states,
            "Agreement": self.agreement,
        }
        self._pages: list[Page] = [
            self.fit_panel,
            self.logs_panel,
            self.rocks_panel,
            self.layers,
            self.rock_table,
            self.states,
            self.agreement,
        ]
        for page in (*self.panels.values(), *self.tables.values()):
            page.installEventFilter(self)
        self._link()

    def _link(self) -> None:
        self.fit.changed.connect(self._show_result)
        self.logs_panel.chosen.connect(self._show_result)
        self.rocks_panel.chosen.connect(self._show_result)
        self.tracks.view.clicked.connect(self._click)
        self.layers.table.picked.connect(lambda layer: self._pick([layer]))
        self.states.layers_picked.connect(self._pick)
        self.rocks_panel.crossplot.state_picked.connect(self._select_layer)
        self.rock_table.table.picked.connect(self._choose_rock)
        self.rocks_panel.rock.committed.connect(self.rock_table.table.select_row)

    def refresh(self) -> None:
        entry = self.session.entry
        for widget in (self, *self.panels.values(), *self.tables.values()):
            widget.setEnabled(entry is not None)
        if entry is None:
            self.fit.clear()
            return
        self._picked = ()
        self.fit.request(self.session.subject, partial(layer_model, entry))
        self.tracks.refresh()
        self._show_pages()

    def exports(self) -> list[Export]:
        if self.session.entry is None:
            return []
        model, rocks = self.fit.value, self.editor.rocks
        always = [Export("Rock table", "rocks", (".csv",), lambda path: write_rocks(path, rocks))]
        if model is None or self.fit.error:
            return always
        return [
            Export("Blocked logs", "blocked", (".las",), lambda path: write_blocked_las(path, model)),
            Export("Layers", "layers", (".csv",), lambda path: write_layers(path, model)),
            Export("Layer tops", "tops", (".csv",), lambda path: write_tops(path, model)),
            *always,
            Export("This view", "view", PICTURE_SUFFIXES, self.tracks.view.save),
            Export("Crossplot", "crossplot", PICTURE_SUFFIXES, self._save_crossplot),
        ]

    def describe(self) -> list[str]:
        return describe(self.fit.value) if self.fit.value and not self.fit.error else []

    def eventFilter(self, page: QObject, event: QEvent) -> bool:
        # Only the pages in front are kept up to date.
        if event.type() == QEvent.Type.Show and isinstance(page, QWidget):
            self._show_result()
        return False

    def _save_crossplot(self, path: Path) -> None:
        self.rocks_panel.refresh(self.fit.value, self.fit.error)
        self.rocks_panel.crossplot.save(path)

    def _show_result(self) -> None:
        if self.session.entry is not None:
            self.tracks.redraw()
            self._show_pages()

    def _show_pages(self) -> None:
        model, error = self.fit.value, self.fit.error
        for page in self._pages:
            if page.isVisible():
                page.refresh(model, error)
        if error:
            self.notice.say(
                f"{error} The last good result is shown, dimmed." if model else str(error), "error"
            )
        else:
            self.notice.say(" ".join(model.notes) if model else "", "warning")

    def _dress(self, scene: Scene) -> Scene:
        if self.fit.value is None:
            return scene
        gridded = self.logs_panel.curve if self.logs_panel.isVisible() else None
        return replace(with_layers(scene, self.fit.value, gridded), stale=self.fit.stale).adding(
            Bands(self._picked)
        )

    def _click(self, pointer: Pointer) -> None:
        model, track = self.fit.value, pointer.track
        names = [style.curve for style in track.spec.curves] if track else []
        fitted = [name for name in names if model and name in model.curves] or names
        if fitted:
            # Clicks on a track of several logs take them in turn.
            current = self.logs_panel.curve
            self.logs_panel.choose(
                fitted[(fitted.index(current) + 1) % len(fitted)] if current in fitted else fitted[0]
            )
        if model and (layer := model.layer_at(pointer.depth)) is not None:
            self._select_layer(layer, reveal=False)

    def _select_layer(self, layer: int, reveal: bool = True) -> None:
        self.layers.table.select_row(layer)
        self.states.select_layer(layer)
        self._pick([layer], reveal)

    def _pick(self, layers: list[int], reveal: bool = True) -> None:
        if model := self.fit.value:
            self._picked = tuple((float(model.tops[layer]), float(model.bases[layer])) for layer in layers)
            if self._picked and reveal:
                self.tracks.view.reveal(*self._picked[0])
            self.tracks.redraw()

    def _choose_rock(self, row: int) -> None:
        self.rocks_panel.refresh(self.fit.value, self.fit.error)
        self.rocks_panel.rock.setCurrentIndex(row)
        self._show_result()


def create(session: Session) -> Workspace:
    return BlockingWorkspace(session)

"""The Wavelets page: the wavelets that the project's wells share."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial, reduce
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFileDialog, QHBoxLayout, QMenu, QWidget

from lithostep.formats.files.output import file_stem
from lithostep.formats.results.seismic import read_wavelet, write_wavelet
from lithostep.phrases import listed, printable
from lithostep.project.drift import has_sonic
from lithostep.project.tie_setup import tie_setup
from lithostep.project.wavelets import (
    ProjectWavelet,
    origin_text,
    project_wavelets,
    renaming_wavelet,
    unused_wavelet_name,
    using_wavelet,
    wells_using,
    with_wavelet,
    without_wavelet,
)
from lithostep.project.wavelets_from_wells import wavelet_of_tie
from lithostep_app.model.session import Session
from lithostep_app.views.workspace import on_view
from lithostep_app.widgets.asking import ask
from lithostep_app.widgets.chart import Chart, Drawing
from lithostep_app.widgets.file_dialogs import ask_save_path, last_folder, remember_folder
from lithostep_app.widgets.table import CellEdit, Column
from lithostep_app.widgets.table_page import TablePage
from lithostep_app.workspaces.tie.addition import Addition
from lithostep_app.workspaces.tie.scene import Shown
from lithostep_app.workspaces.tie.wavelet_dialog import SharedWaveletDialog
from lithostep_app.workspaces.tie.wavelet_plots import shape_drawing

_NONE_YET = (
    "Wells on one survey share a wavelet. Press Add to keep this tie's, or to extract one from several wells."
)


class WaveletAddition(Addition):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(session, parent)
        self._shown: Shown | None = None
        self._listed: tuple[ProjectWavelet, ...] = ()
        self.page, self.chart = TablePage(), Chart()
        self.page.table.fit_width()
        self.chart.setMinimumHeight(90)
        self.chart.setFixedWidth(270)
        self.tables["Wavelets"] = whole = QWidget()
        row = QHBoxLayout(whole)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.chart)
        row.addWidget(self.page, 1)
        self.add_menu, self.use_menu = QMenu(whole), QMenu(whole)
        self._keeping = _entry(self.add_menu, "Keep this tie's wavelet", self._keep)
        _entry(
            self.add_menu, "Extract from several wells…", lambda: SharedWaveletDialog(session, whole).open()
        )
        _entry(self.add_menu, "Load from a file…", self._ask_file)
        self._need_one: list[QAction | QWidget] = [
            _entry(self.use_menu, "For this well", partial(self._use, everywhere=False)),
            _entry(self.use_menu, "For all wells", partial(self._use, everywhere=True)),
        ]
        self.use_menu.addSeparator()
        _entry(self.use_menu, "This well's own again", partial(self._tie_with, "", everywhere=False))
        _entry(self.use_menu, "Every well's own again", partial(self._tie_with, "", everywhere=True))
        self.page.button("Add", "Give the project a wavelet.", self.add_menu)
        self.page.button("Use", "Tie with the selected wavelet, at its own phase.", self.use_menu)
        self.export = self.page.button("Export…", "Write the selected wavelet as CSV.", self._export)
        self.remove = self.page.removal("wavelets", self._remove)
        self._need_one += [self.export, self.remove]
        self.page.table.edited.connect(self._rename)
        self.page.table.selectionModel().selectionChanged.connect(self._show_selected)

    def refresh(self, shown: Shown | None, kinds: frozenset[str]) -> None:
        self._shown = shown
        if not on_view(self.page):
            return
        project, entry = self.session.project, self.session.entry
        before, self._listed = self._listed, project_wavelets(project)
        held = self._listed
        users = [listed(project.titles[user.id] for user in wells_using(project, kept.name)) for kept in held]
        columns = [
            Column("Name", [kept.name for kept in held], editable=True, tip="Double-click to rename."),
            Column("Own phase (°)", [round(kept.wavelet.own_phase()[0]) for kept in held]),
            Column("From", [origin_text(project, kept) for kept in held]),
            Column("Used by", users),
        ]
        self.page.table.show_columns(columns if held else [])
        if len(held) > len(before):
            self.page.table.select_row(len(held) - 1)
        elif held and not self.page.table.selected_rows():
            used = tie_setup(entry).project_wavelet if entry else ""
            self.page.table.select_row(next((row for row, kept in enumerate(held) if kept.name == used), 0))
        self.page.problem.say("" if held else _NONE_YET, "faint")
        self._keeping.setEnabled(shown is not None)
        self._show_selected()

    def load(self, path: Path) -> None:
        with self.page.explaining():
            name = printable(path.stem).strip() or "Wavelet"
            self._add(ProjectWavelet(name, read_wavelet(path), "file", source=printable(path.name)))

    def _selected(self) -> ProjectWavelet | None:
        return next(
            (self._listed[row] for row in self.page.table.selected_rows() if row < len(self._listed)), None
        )

    def _show_selected(self) -> None:
        kept = self._selected()
        self.chart.draw(shape_drawing(kept.wavelet) if kept else Drawing("", ""))
        self.chart.setVisible(bool(self._listed))
        for each in self._need_one:
            each.setEnabled(kept is not None)

    def _add(self, kept: ProjectWavelet) -> None:
        kept = replace(kept, name=unused_wavelet_name(self.session.project, kept.name))
        self.session.edit(f"Add the wavelet {kept.name}", with_wavelet(self.session.project, kept))

    def _keep(self) -> None:
        if shown := self._shown:
            with self.page.explaining():
                self._add(wavelet_of_tie(shown.project, shown.entry, shown.tie))

    def _ask_file(self) -> None:
        if name := QFileDialog.getOpenFileName(self.page, "Load a wavelet", str(last_folder()))[0]:
            remember_folder(Path(name))
            self.load(Path(name))

    def _use(self, everywhere: bool) -> None:
        if kept := self._selected():
            self._tie_with(kept.name, everywhere)

    def _tie_with(self, name: str, everywhere: bool) -> None:
        project = self.session.project
        ids = [
            e.id for e in project.entries if (has_sonic(e) if everywhere else e.id == self.session.entry_id)
        ]
        if (changed := using_wavelet(project, name, ids)) is not project:
            self.session.edit(f"Tie with the wavelet {name}" if name else "Tie with own wavelets", changed)

    def _rename(self, edits: list[CellEdit]) -> None:
        with self.page.explaining():
            project = self.session.project
            for row, _, text in edits:
                if row < len(self._listed):
                    project = renaming_wavelet(project, self._listed[row].name, printable(text).strip())
            if project is not self.session.project:
                self.session.edit("Rename a wavelet", project)

    def _remove(self, rows: list[int]) -> None:
        project = self.session.project
        names = [self._listed[row].name for row in rows]
        users = [project.titles[entry.id] for name in names for entry in wells_using(project, name)]
        warning = f"Without {listed(names)}, these wells go back to their own wavelets: {listed(users)}."
        if not users or ask(self.page, "Remove a wavelet", warning, "Remove"):
            self.session.edit(f"Remove the wavelet {listed(names)}", reduce(without_wavelet, names, project))

    def _export(self) -> None:
        kept = self._selected()
        if kept and (path := ask_save_path(self.page, "Export a wavelet", file_stem(kept.name), (".csv",))):
            with self.page.explaining():
                write_wavelet(path, kept.wavelet)


def _entry(menu: QMenu, text: str, action: Callable[[], object]) -> QAction:
    made = menu.addAction(text)
    made.triggered.connect(lambda: action())
    return made

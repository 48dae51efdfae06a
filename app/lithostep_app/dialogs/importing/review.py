"""One table for all the files of an import: what each is, where it goes, and what is in doubt."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QProgressBar, QPushButton, QVBoxLayout, QWidget

from lithostep.formats import Choices
from lithostep.formats.tables import LOGS
from lithostep.phrases import counted, listed
from lithostep.project import FileChoice, ImportPlan, PlannedFile
from lithostep.project.loading.contents import SEISMIC_APART
from lithostep.project.loading.plan import Planner
from lithostep.well import Note
from lithostep_app.dialogs.importing.drafter import Drafter
from lithostep_app.dialogs.importing.preview import NotesList
from lithostep_app.dialogs.importing.review_table import ReviewTable, summary
from lithostep_app.dialogs.importing.settling import SettleDialog
from lithostep_app.model.feed import Feed
from lithostep_app.model.importers import TableImporter
from lithostep_app.model.session import Session
from lithostep_app.widgets.dialog import PreviewDialog
from lithostep_app.widgets.fields import Choice
from lithostep_app.widgets.text import Notice, plain_label, plain_tip

_AS_FOUND, _APART = "As the file says", "A well of its own"


class ReviewDialog(PreviewDialog):
    """The import is worked out in the background at every change, and taken as one undo step."""

    imported = Signal(object)
    """The `ImportPlan`."""
    seismic_wanted = Signal(object)
    """The paths of the seismic files that are to be opened next."""

    def __init__(
        self,
        session: Session,
        parent: QWidget,
        paths: Sequence[Path],
        importers: Mapping[str, TableImporter[Any]],
        kind: str = "",
    ) -> None:
        """`kind` is that of all the files, if the user has said."""
        self._what = listed((path.name or path for path in paths), 2)
        super().__init__(parent, f"Import {self._what}", "&Import")
        self._session, self._importers = session, importers
        self._planner = Planner(paths, session.project, importers)
        self._choices = {path.name: FileChoice(kind) for path in paths if kind}
        self._empty_wells: bool | None = None
        self._accept_when_ready = False
        self.feed: Feed[ImportPlan] = Feed(session.jobs, f"Reading {self._what}", self)
        self.table = ReviewTable({key: importer.title for key, importer in importers.items()})
        self.wanted = QCheckBox("Import &as")
        self.kind = Choice({importer.title: key for key, importer in importers.items()})
        self.well = Choice()
        self.settle = QPushButton("&Look at the file…", autoDefault=False)
        self.notes = NotesList()
        self.empty_wells = QCheckBox()
        self.seismic = QCheckBox()
        self._seismic: bool | None = None
        self.verdict = Notice()
        self.progress = QProgressBar(textVisible=False)
        self._poll = QTimer(self, interval=100)
        self._arrange()
        self.table.selectionModel().selectionChanged.connect(self._show_selected)
        self.table.removal_requested.connect(lambda _rows: self._change(left_out=True))
        self.table.doubleClicked.connect(self.settle.click)
        self.wanted.clicked.connect(lambda wanted: self._change(left_out=not wanted))
        self.kind.committed.connect(lambda key: self._change(kind=key, left_out=False, choices=Choices()))
        self.well.committed.connect(self._choose_well)
        self.settle.clicked.connect(self._look)
        self.empty_wells.clicked.connect(self._choose_empty_wells)
        self.seismic.clicked.connect(self._choose_seismic)
        self.feed.changed.connect(self._show)
        self._poll.timeout.connect(self._show_progress)
        self.finished.connect(self.feed.clear)
        self._show_selected()
        self._request()
        self.table.setFocus()

    def accept(self) -> None:
        if self._planner.project is not self._session.project:
            # Work that was running when the dialog opened has changed the project since.
            self._planner = self._planner.for_project(self._session.project)
            self._choices = {name: replace(choice, well="") for name, choice in self._choices.items()}
            self._request()
        plan = self.feed.good
        self._accept_when_ready = self.feed.pending
        if self.feed.pending or plan is None or not any(file.wells for file in plan.files):
            return
        reached = {each for file in plan.files for _, each in file.wells}
        first = next(entry.id for entry in plan.project.entries if entry.id in reached)
        for entry in plan.project.entries[len(self._session.project.entries) :]:
            self._session.depth_ranges.pop(entry.id, None)
        shown = None if self._session.entry_id in reached else first
        self._session.edit(f"Import {self._what}", plan.project, shown)
        self.imported.emit(plan)
        super().accept()
        if following := self._following(plan):
            self.seismic_wanted.emit([file.path for file in following])

    def _arrange(self) -> None:
        em = self.fontMetrics().height()
        self.wanted.setToolTip(plain_tip("Untick, or press Delete, to leave the selected files out."))
        self.well.setToolTip(plain_tip("The well that gets the selected files."))
        self.settle.setToolTip(plain_tip("See its columns, and say how it is to be read."))
        self.notes.setFixedHeight(6 * em)
        self.progress.setFixedSize(10 * em, 12)
        chosen = QHBoxLayout()
        for widget in (self.wanted, self.kind, plain_label("into"), self.well, self.settle):
            chosen.addWidget(widget)
        chosen.addStretch()
        for choice, letters in ((self.kind, 16), (self.well, 28)):
            choice.setMinimumContentsLength(letters)
            choice.setMaximumWidth(18 * em)
        bottom = QHBoxLayout()
        bottom.addWidget(self.verdict, 1)
        bottom.addWidget(self.progress)
        bottom.addWidget(self.buttons)
        layout = QVBoxLayout(self)
        layout.addWidget(self.table, 1)
        layout.addLayout(chosen)
        layout.addWidget(self.notes)
        layout.addWidget(self.empty_wells)
        layout.addWidget(self.seismic)
        layout.addLayout(bottom)
        self.seismic.hide()
        self.empty_wells.hide()
        self.ok.setDefault(True)
        self.resize(QSize(68 * em, 38 * em).boundedTo(self.screen().availableSize() * 0.9))

    def _choice(self, file: PlannedFile) -> FileChoice:
        return self._choices.get(file.name, FileChoice())

    def _change(self, files: Sequence[PlannedFile] = (), **fields: Any) -> None:
        for file in files or self.table.selected():
            self._choices[file.name] = replace(self._choice(file), **fields)
        self._request()

    def _choose_well(self, well: str | int) -> None:
        self._change(well=well if isinstance(well, int) else "", apart=well == _APART, left_out=False)

    def _choose_empty_wells(self, wanted: bool) -> None:
        self._empty_wells = wanted
        self._request()

    def _choose_seismic(self, wanted: bool) -> None:
        self._seismic = wanted
        self._show()

    def _seismic_files(self, plan: ImportPlan) -> list[PlannedFile]:
        """Not those of a zip, whose copies do not outlast this dialog."""
        folders = [Path(path).resolve() for path in self._planner.paths]
        return [
            file
            for file in plan.files
            if file.problem == SEISMIC_APART and any(map(file.path.resolve().is_relative_to, folders))
        ]

    def _following(self, plan: ImportPlan) -> list[PlannedFile]:
        """Unasked, only a lone file beside one well: each brings a dialog, and goes to the well shown."""
        files = self._seismic_files(plan)
        plain = len(files) == 1 and len({each for file in plan.files for _, each in file.wells}) == 1
        return files if (plain if self._seismic is None else self._seismic) else []

    def _look(self) -> None:
        plan, (file, *_) = self.feed.value, self.table.selected()
        assert plan is not None
        choices = replace(self._choice(file).choices, sheet=file.sheet)
        drafter = Drafter(file.path, self._importers)
        dialog = SettleDialog(self._session, self, drafter, file, plan.project, choices)
        dialog.settled.connect(
            lambda kind, said: self._change([file], kind=kind, choices=said, left_out=False)
        )
        dialog.open()

    def _request(self) -> None:
        self.feed.request(None, partial(self._planner.plan, dict(self._choices), self._empty_wells))
        self._poll.start()
        if self.feed.value is None:
            self._show()

    def _show_progress(self) -> None:
        _, fraction = self._session.jobs.status()
        self.progress.setRange(0, 0 if fraction is None else 100)
        self.progress.setValue(round(100 * (fraction or 0)))
        self.progress.show()

    def _show(self) -> None:
        if self.feed.pending:
            self.verdict.say("Reading the files…", "faint")
            return
        self._poll.stop()
        self.progress.hide()
        plan = self.feed.good
        self.ok.setEnabled(plan is not None and any(file.wells for file in plan.files))
        if plan is None:
            self.verdict.say(str(self.feed.error or ""), "error")
            return
        seismic, following = self._seismic_files(plan), self._following(plan)
        self.table.following = {file.name for file in following}
        self.table.show_plan(plan)
        self.verdict.say(summary(plan, self._planner.project, len(following)), "text")
        self.seismic.setVisible(bool(seismic))
        self.seismic.setChecked(bool(following))
        self.seismic.setText(f"Then open the &seismic ({counted(len(seismic), 'file')})")
        self._show_empty_wells(plan)
        self._show_selected()
        if self._accept_when_ready:
            self.accept()

    def _show_empty_wells(self, plan: ImportPlan) -> None:
        lacking = {label for file in plan.files for label in file.without_logs}
        made = {label for file in plan.files for label, _ in file.wells} & lacking
        self.empty_wells.setVisible(bool(lacking))
        self.empty_wells.setChecked(made == lacking if self._empty_wells is None else self._empty_wells)
        self.empty_wells.setText(
            f"&Make the wells that the tables name but that have no logs ({len(lacking):,})"
        )

    def _show_selected(self) -> None:
        files = self.table.selected()
        kinds = {file.kind for file in files}
        choices = [self._choice(file) for file in files]
        self.wanted.setEnabled(bool(files))
        self.wanted.setChecked(any(f.kind and not c.left_out for f, c in zip(files, choices, strict=True)))
        self.kind.setEnabled(bool(files))
        self.kind.show_value(next(iter(kinds)) if len(kinds) == 1 else None)
        self.settle.setEnabled(len(files) == 1 and bool(files[0].kind))
        self.well.setEnabled(bool(files) and all(file.kind and file.well_count < 2 for file in files))
        options: dict[str, str | int] = {_AS_FOUND: ""}
        if kinds == {LOGS.key}:
            options[_APART] = _APART
        self.well.show_options(options | {title: each for each, title in self.table.titles.items()})
        wells = {_APART if choice.apart else choice.well for choice in choices}
        self.well.show_value(next(iter(wells)) if len(wells) == 1 else None)
        shown = files[0] if len(files) == 1 else None
        problem = [Note(shown.problem, severity="warning")] if shown and shown.problem else []
        problem *= not (shown and shown.name in self.table.following)
        self.notes.show_notes([*problem, *shown.notes[:200]] if shown else [])

"""The one import dialog."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, QTimer, Signal
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QProgressBar,
    QTabWidget,
    QWidget,
)

from lithostep import InputError, Well
from lithostep.formats import Choices
from lithostep.formats.files.text import decode, is_text, read_bytes
from lithostep.formats.tables import LOGS
from lithostep.formats.tables.heads import WELL_HEADS
from lithostep.project.loading.matching import Wells
from lithostep.project.loading.placing import MOST_UNASKED_WELLS
from lithostep.well.identity import distinct_titles, same_well
from lithostep_app.dialogs.importing.choices_form import ChoicesForm
from lithostep_app.dialogs.importing.draft import Draft, Request, Target
from lithostep_app.dialogs.importing.drafter import Drafter
from lithostep_app.dialogs.importing.preview import ColumnsPreview, NotesList, TextPreview
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.widgets.dialog import PreviewDialog
from lithostep_app.widgets.fields import Choice
from lithostep_app.widgets.text import Notice, plain_label, plain_tip

_NEW_WELL, _EACH_WELL = "A new well", "Each well that the file names"
_SAMPLES = {"at the safest step": None, "at the well's depths": False, "at the file's depths": True}
_TEXT_BYTES = 1 << 17
_TEXT_LINES = 300


class ImportDialog(PreviewDialog):
    """Reads the file anew at every choice, and shows what would be imported."""

    imported = Signal(str, object)
    """The kind's key, and the notes."""

    def __init__(
        self,
        session: Session,
        parent: QWidget,
        drafter: Drafter,
        kind: str,
        named: Well | tuple[tuple[str, ...], ...] = (),
        choices: Choices | None = None,
    ) -> None:
        """`named` is a log file's well, or the wells that a table names. `choices` are to start from."""
        super().__init__(parent, f"Import {drafter.name}", "&Import")
        self._session, self._drafter, self._named = session, drafter, named
        self._accept_when_ready = False
        self._ambiguous = False
        self.feed: Feed[Draft] = Feed(session.jobs, f"Reading {drafter.name}", self)
        self.kind = Choice({importer.title: key for key, importer in drafter.importers.items()})
        self.target = Choice()
        self.samples = Choice(_SAMPLES)
        self.form = ChoicesForm()
        self.preview = ColumnsPreview()
        self.text = TextPreview()
        self.notes = NotesList()
        self.form.choices = choices or Choices()
        self.verdict = Notice()
        self._progress = QProgressBar(textVisible=False)
        self._pages = QTabWidget()
        self._poll = QTimer(self, interval=200)
        self._arrange()
        self.kind.show_value(kind)
        self._offer_targets()
        self.kind.committed.connect(self._change_kind)
        for signal in (self.target.committed, self.samples.committed, self.form.edited):
            signal.connect(self._request)
        self.feed.changed.connect(self._show)
        self._poll.timeout.connect(self._show_progress)
        self.finished.connect(self.feed.clear)
        self._request()

    def accept(self) -> None:
        draft = self.feed.value
        self._accept_when_ready = self.feed.pending
        if self.feed.pending or self.feed.error or draft is None or draft.error:
            return
        self._take(draft)
        super().accept()

    def _take(self, draft: Draft) -> None:
        session, title = self._session, f"Import {self._drafter.name}"
        if draft.project:
            session.edit(title, draft.project)
        elif draft.entry and self.target.value.entry:
            session.edit(title, session.project.replacing(draft.entry), draft.entry.id)
        elif draft.entry:
            session.add(draft.entry)
        self.imported.emit(self.kind.value, draft.notes)

    def _arrange(self) -> None:
        em = self.fontMetrics().height()
        self.kind.setToolTip(plain_tip("What the file holds."))
        self.target.setToolTip(plain_tip("The well that gets it."))
        self.samples.setToolTip(
            plain_tip(
                "Whose samples are kept. The other's curves are resampled to them. The safest step is the "
                "finer one, unless the well has blocking settings of its own."
            )
        )
        top = QHBoxLayout()
        for widget in (plain_label("Import as"), self.kind, plain_label("into"), self.target, self.samples):
            top.addWidget(widget)
        top.addStretch()
        for choice, letters in ((self.kind, 16), (self.target, 24), (self.samples, 16)):
            choice.setMinimumContentsLength(letters)
            choice.setMaximumWidth(16 * em)
        pages = self._pages
        pages.addTab(self.preview, "Columns")
        if lines := self._first_lines():
            self.text.show_lines(lines)
            pages.addTab(self.text, "Text")
        self.form.setFixedWidth(23 * em)
        self.notes.setFixedHeight(7 * em)
        self._progress.setFixedSize(7 * em, 12)
        bottom = QHBoxLayout()
        bottom.addWidget(self.verdict, 1)
        bottom.addStretch()
        bottom.addWidget(self._progress)
        bottom.addWidget(self.buttons)
        grid = QGridLayout(self)
        grid.addLayout(top, 0, 0, 1, 2)
        grid.addWidget(pages, 1, 0)
        grid.addWidget(plain_label("What was assumed and repaired"), 2, 0)
        grid.addWidget(self.notes, 3, 0)
        grid.addWidget(self.form, 1, 1, 3, 1)
        grid.addLayout(bottom, 4, 0, 1, 2)
        grid.setRowStretch(1, 1)
        self.resize(QSize(64 * em, 37 * em).boundedTo(self.screen().availableSize() * 0.9))

    def _first_lines(self) -> list[str]:
        source = self._drafter.source
        if not isinstance(source, Path):
            return source.text[:_TEXT_BYTES].splitlines()[:_TEXT_LINES]
        try:
            start = read_bytes(source, _TEXT_BYTES)
        except InputError:
            return []
        return decode(start).split("\n")[:_TEXT_LINES] if is_text(start) else []

    def _offer_targets(self) -> None:
        """Logs go to a new well and the rest to the current one, unless the file names another."""
        project, current, named = self._session.project, self._session.entry, self._named
        entries = project.entries
        if isinstance(named, Well):
            matches = [entry for entry in entries if same_well(entry.well, named)]
        else:
            wells = Wells(project)
            found = {entry.id for bore in named for entry in wells.named([*filter(None, bore)])}
            matches = [entry for entry in entries if entry.id in found]
        count = 1 if isinstance(named, Well) else len(named)
        logs, heads = self.kind.value == LOGS.key, self.kind.value == WELL_HEADS.key
        alone = self._drafter.importers[self.kind.value].stands_alone
        each, every = Target(among=project), Target(among=project, makes=True)
        targets = {_NEW_WELL: Target()} if alone else {}
        if (count > 1 and len(matches) > 1 and not logs) or (heads and entries):
            targets[_EACH_WELL] = each
        if heads or (count > 1 and alone and (logs or len(matches) < count)):
            targets[f"All {count:,} wells, new ones too" if count > 1 else "All wells, new ones too"] = every
        for entry, title in zip(entries, distinct_titles([each.well for each in entries]), strict=True):
            targets[title + " (the well)" * (title in targets)] = Target(entry)
        self._ambiguous = len(matches) > 1 and count == 1
        self.target.show_options(targets)
        chosen = Target(current if current in matches or not (matches or logs) else next(iter(matches), None))
        if heads and (count > 1 or not matches):
            chosen = each if entries and count - len(matches) > MOST_UNASKED_WELLS else every
        elif chosen.entry is None and every in targets.values():
            chosen = every
        elif _EACH_WELL in targets and not heads:
            chosen = each
        if chosen == every and count - len(matches) > MOST_UNASKED_WELLS:
            chosen = Target()
        self.target.show_value(chosen)

    def _change_kind(self) -> None:
        self.form.forget_roles()
        self._offer_targets()
        self._request()

    def _request(self) -> None:
        target = self.target.value or Target()
        self.samples.setVisible(
            self.kind.value == LOGS.key and bool(target.entry and target.entry.well.curves)
        )
        if self.sender() is self.target:
            self.form.choices = replace(self.form.choices, well="")
        request = Request(self.kind.value, target, self.form.choices, self.samples.value, self._ambiguous)
        self.feed.request(None, partial(self._drafter.draft, request))
        self._progress.hide()
        self._poll.start()

    def _show_progress(self) -> None:
        _, fraction = self._session.jobs.status()
        self._progress.setRange(0, 0 if fraction is None else 100)
        self._progress.setValue(round(100 * (fraction or 0)))
        self._progress.show()

    def _show(self) -> None:
        if self.feed.pending:
            self.verdict.say("Reading…", "faint")
            return
        self._poll.stop()
        self._progress.hide()
        draft = self.feed.value or Draft()
        error = self.feed.error or draft.error
        self.form.show_draft(draft)
        self.notes.show_notes(draft.notes)
        if bool(draft.preview) != bool(self.preview.columnCount()) or not draft.preview:
            self._pages.setCurrentIndex(0 if draft.preview else self._pages.count() - 1)
        self.preview.show_columns(draft.preview, draft.lines)
        # The controls list the choices themselves.
        verdict = re.sub(r" Its (wells|columns) are: .*", "", str(error or draft.summary))
        if isinstance(self._drafter.source, Path):
            verdict = verdict.replace(str(self._drafter.source), self._drafter.name)
        self.verdict.say(verdict[:400], "error" if error else "text")
        self.ok.setEnabled(error is None)
        if self._accept_when_ready:
            self.accept()

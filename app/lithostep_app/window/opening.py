"""Bringing files into the project: one through its own dialog, and many through one review."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QFileDialog, QMainWindow

from lithostep import LithostepError
from lithostep.formats.files.gathering import holds_files
from lithostep.formats.tables import LOGS, Choices, Pasted
from lithostep.formats.tables.sources import source_name
from lithostep.phrases import counted
from lithostep.project import Entry, ImportPlan
from lithostep.project.seismic import WELL_SEISMIC, with_line
from lithostep.project.storage.file import SUFFIX
from lithostep.project.tie_seismic import lies_far
from lithostep.traces import Traces
from lithostep.well import Note, Well
from lithostep.well.identity import same_well
from lithostep_app.dialogs.importing.dialog import ImportDialog
from lithostep_app.dialogs.importing.draft import Input
from lithostep_app.dialogs.well_editing.sheet import show_well_sheet
from lithostep_app.model.jobs import Job
from lithostep_app.model.session import Session
from lithostep_app.widgets.file_dialogs import last_folder, remember_folder
from lithostep_app.widgets.text import tell
from lithostep_app.window.import_notice import WarningsButton
from lithostep_app.window.inspection import Found, inspect
from lithostep_app.window.tabs import WorkspaceTabs
from lithostep_app.workspaces import importers, line_workspace, table_importers, workspaces

_SEISMIC_ENDINGS = (".sgy", ".segy", ".seg")


class Opener(QObject):
    opened = Signal(Path)

    def __init__(self, session: Session, tabs: WorkspaceTabs, window: QMainWindow) -> None:
        super().__init__(window)
        self.session, self._tabs, self._window = session, tabs, window
        self.open_project: Callable[[Path], object] = lambda path: None
        self.warnings = WarningsButton(session)
        self.warnings.clicked.connect(self.show_notes)
        self._queue: deque[tuple[Input | list[Path], str]] = deque()
        self._failures: list[str] = []
        self._working = False
        session.import_requested.connect(self.ask_for)
        session.line_read.connect(self._add_line)

    def ask(self) -> None:
        patterns = " ".join(dict.fromkeys(" ".join(each.patterns for each in importers().values()).split()))
        kinds = {
            "Projects, logs, tables and seismic": f"*{SUFFIX} *.zip {patterns}",
            "Projects": f"*{SUFFIX}",
        }
        self.open(self._choose("Open", kinds))

    def ask_for_folder(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self._window, "Import a folder", str(last_folder())):
            self.open([Path(folder)])

    def ask_for(self, kind: str) -> None:
        """Choose files of one kind, and import them through its dialog."""
        importer = importers()[kind]
        self.open(self._choose(f"Import: {importer.title}", {importer.title: importer.patterns}), kind)

    def open(self, paths: Iterable[Path], kind: str = "") -> None:
        """Without a `kind`, each file's content decides."""
        paths = list(paths)
        # Those with dialogs of their own: a project comes before what is added to it, seismic after its well.
        projects = [path for path in paths if path.suffix.lower() == SUFFIX]
        seismic = [path for path in paths if path.suffix.lower() in _SEISMIC_ENDINGS]
        others = [path for path in paths if path not in (*projects, *seismic)]
        together = (len(others) > 1 or any(map(holds_files, others))) and kind in ("", *table_importers())
        turns: list[Path | list[Path]] = [*projects, *([others] if together else others), *seismic]
        self._queue += [(each, kind) for each in turns]
        for path in paths[-1:]:
            remember_folder(path)
        self._start()

    def paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        if text.strip():
            self._queue.append((Pasted(text), ""))
            self._start()
        else:
            self.session.message.emit("The clipboard holds no text. Copy a table first.")

    def open_demo(self) -> None:
        from lithostep.demo import demo_project

        job = Job(
            "Making the demo",
            lambda _control: demo_project(field=True),
            self.session.open,
            lambda error: tell(self._window, "Demo", str(error)),
        )
        self.session.jobs.submit("demo", job)

    def show_notes(self) -> None:
        self.warnings.mark_read()
        show_well_sheet(self.session, self._window, "Import notes")

    def _choose(self, title: str, kinds: dict[str, str]) -> list[Path]:
        # Endings come in either case, and not every system's dialog allows for that.
        filters = [f"{name} ({patterns} {patterns.upper()})" for name, patterns in kinds.items()]
        names, _ = QFileDialog.getOpenFileNames(
            self._window,
            title,
            str(last_folder()),
            ";;".join([*filters, "All files (*)"]),
            options=QFileDialog.Option.HideNameFilterDetails,
        )
        return [Path(name) for name in names]

    def _start(self) -> None:
        if not self._working:
            self._next()

    def _next(self) -> None:
        self._working = bool(self._queue)
        if self._queue:
            source, kind = self._queue.popleft()
            if isinstance(source, list):
                self._review(source, kind)
                return
            work = partial(inspect, source, kind)
            job = Job(f"Reading {source_name(source)}", work, partial(self._take, source), self._stop)
            self.session.jobs.submit("read", job)
        elif self._failures:
            tell(self._window, "Open", "\n\n".join(self._failures))
            self._failures.clear()

    def _review(self, paths: list[Path], kind: str) -> None:
        from lithostep_app.dialogs.importing.review import ReviewDialog

        dialog = ReviewDialog(self.session, self._window, paths, table_importers(), kind)
        dialog.imported.connect(partial(self._report_many, paths))
        dialog.seismic_wanted.connect(self.open)
        dialog.open()
        self._next_when_free(False)

    def _report_many(self, paths: list[Path], plan: ImportPlan) -> None:
        taken = [file for file in plan.files if not file.problem]
        wells = {each for file in taken for _, each in file.wells}
        self._warn([note for file in taken for note in file.notes], wells)
        self.session.message.emit(f"Read {counted(len(taken), 'file')} into {counted(len(wells), 'well')}.")
        if len(paths) == 1:
            self.opened.emit(paths[0])

    def _warn(self, notes: Sequence[Note], wells: Iterable[int | None]) -> None:
        if self.warnings.parent() is None:
            self._window.statusBar().insertPermanentWidget(1, self.warnings)
        self.warnings.add(notes, wells)

    def _stop(self, reason: LithostepError) -> None:
        """Cancel stops the files that wait too."""
        if str(reason).endswith("was cancelled."):
            self._queue.clear()
            self.session.message.emit(str(reason))
        else:
            self._failures.append(str(reason))
        self._next()

    def _take(self, source: Input, found: Found) -> None:
        try:
            if found.is_project and isinstance(source, Path):
                self.open_project(source)
            elif found.importer and isinstance(source, Path):
                found.importer.start(self.session, self._window, source)
            elif found.logs and not found.asks and not self._has_well(found.logs):
                self.session.add(Entry(found.logs))
                self._report(source, LOGS.key, found.logs.notes)
            else:
                dialog = ImportDialog(
                    self.session,
                    self._window,
                    found.drafter,
                    found.kind,
                    found.logs or found.wells,
                    Choices(depths_in=found.depths_in),
                )
                dialog.imported.connect(partial(self._report, source))
                dialog.open()
        except LithostepError as error:
            self._failures.append(str(error))
        finally:
            self._next_when_free(found.is_project)

    def _next_when_free(self, project: bool) -> None:
        """The next file waits until this one's dialog has closed, or its project has been read."""
        asking = any(dialog.isVisible() and dialog.isModal() for dialog in self._window.findChildren(QDialog))
        if self._queue and (asking or (project and self.session.jobs.busy)):
            QTimer.singleShot(50, self, partial(self._next_when_free, project))
        else:
            self._next()

    def _has_well(self, well: Well) -> bool:
        return any(same_well(entry.well, well) for entry in self.session.project.entries)

    def _report(self, source: Input, kind: str, notes: Sequence[Note]) -> None:
        self._warn(notes, [self.session.entry_id])
        more = " What was assumed is under File > Import > Import notes." * bool(notes)
        self.session.message.emit(f"Read {source_name(source)}.{more}")
        if isinstance(source, Path):
            self.opened.emit(source)
        entry = self.session.entry
        for title, registration in workspaces().items():
            own_kind = any(importer.key == kind for importer in registration.importers)
            if own_kind or (kind == LOGS.key and entry is not None and registration.claims(entry)):
                self._tabs.bring_up(title)
                break

    def _add_line(self, traces: Traces) -> None:
        session, shown = self.session, self._tabs.registration.seismic
        # A line that is loaded for a section must not take over a well's tie, nor go to a far well.
        entry = session.entry
        free = entry and not entry.get(WELL_SEISMIC) and not lies_far(session.project, entry, traces)
        for_the_well = free or traces.count == 1 or shown == "at the well"
        project = with_line(session.project, traces, session.entry_id if for_the_well else None)
        session.edit(f"Import {traces.name}", project)
        session.message.emit(f"Read {traces.name}.")
        if traces.count > 1 and shown == "none":
            self._tabs.bring_up(line_workspace())

"""Copies of unsaved work, and finding those that a crash left behind."""

import json
import uuid
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

import platformdirs
from PySide6.QtCore import QLockFile, QObject, QTimer
from shiboken6 import isValid

from lithostep import Control, LithostepError, OutputError
from lithostep.formats.files.held import remove
from lithostep.formats.files.output import write_text
from lithostep.project import SUFFIX, Project, save_project
from lithostep_app.model.jobs import Job
from lithostep_app.model.session import Session

_DELAY_MS = 15_000


def recovery_folder() -> Path:
    return platformdirs.user_state_path("lithostep", appauthor=False) / "recovery"


class Slot:
    """The folder for one window's copy. Its lock outlives only a process that has died."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.file = folder / f"work{SUFFIX}"
        self._about = folder / "about.json"
        self._lock = QLockFile(f"{folder}.lock")
        self._lock.setStaleLockTime(0)

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def empty(self) -> None:
        remove(self.folder)

    def about(self) -> tuple[str, Path | None]:
        """The project's name, and its own file if it had one."""
        try:
            name, origin = json.loads(self._about.read_bytes())
            return str(name), Path(origin) if origin else None
        except (OSError, ValueError, TypeError):
            return "a project", None

    def write(self, project: Project, name: str, origin: Path | None, control: Control) -> None:
        try:
            self.folder.mkdir(mode=0o700, exist_ok=True)
        except OSError as error:
            raise OutputError(f"Cannot write {self.folder}: {error.strerror}.") from error
        save_project(self.file, project, compress=False, control=control)
        write_text(self._about, json.dumps([name, str(origin or "")]))


def abandoned() -> Iterator[Slot]:
    """The copies of windows that no longer run, newest first. Each is claimed as it is yielded."""
    folders: list[Path] = []
    with suppress(OSError):
        folders = [folder for folder in recovery_folder().iterdir() if folder.is_dir()]
        folders.sort(key=lambda folder: -folder.stat().st_mtime)
    for slot in map(Slot, folders):
        if not slot.claim():
            continue
        if slot.file.is_file():
            yield slot
        else:
            slot.empty()
            slot.release()


class Autosave(QObject):
    """Keeps a copy while there are unsaved changes. `snapshot` gives the project, its name and its file."""

    def __init__(self, session: Session, snapshot: Callable[[], tuple[Project, str, Path | None]]) -> None:
        super().__init__(session)
        self._session, self._snapshot = session, snapshot
        self.slot = Slot(recovery_folder() / uuid.uuid4().hex)
        self._copied: Project | None = None
        self._wanted = False
        self.timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self.timer.timeout.connect(self._copy)
        # Queued: during an edit the stack does not yet know that it is no longer clean.
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._follow)
        session.changed.connect(self._soon.start)
        session.undo_stack.cleanChanged.connect(self._follow)

    def adopt(self, slot: Slot) -> None:
        """Carry on in a recovered copy's slot, so that the work is never without one."""
        self.close()
        self.slot, self._wanted = slot, True

    def close(self) -> None:
        self._soon.stop()
        self._forget()
        self.slot.release()

    def _follow(self) -> None:
        # A stack that is being destroyed reports itself clean.
        if not isValid(self._session.undo_stack):
            return
        if self._session.undo_stack.isClean():
            self._forget()
        elif self._session.project is not self._copied and not self.timer.isActive():
            self.timer.start()

    def _forget(self) -> None:
        self.timer.stop()
        self._session.jobs.drop(self)
        self._copied = None
        if self._wanted:
            self._wanted = False
            self.slot.empty()

    def _copy(self) -> None:
        with suppress(OSError):
            self.slot.folder.parent.mkdir(parents=True, exist_ok=True)
        if not self.slot.claim():
            self._failed(OutputError(f"Cannot write in {self.slot.folder.parent}."))
            return
        self._wanted, self._copied = True, self._session.project
        work = partial(self._write, self.slot, *self._snapshot())
        self._session.jobs.submit(self, Job("Autosaving", work, lambda _result: None, self._failed))

    def _write(self, slot: Slot, project: Project, name: str, origin: Path | None, control: Control) -> None:
        try:
            slot.write(project, name, origin, control)
        finally:
            # The project may have been saved or given up while the copy was being written.
            if not self._wanted or slot is not self.slot:
                slot.empty()

    def _failed(self, error: LithostepError) -> None:
        self._copied = None
        self._session.message.emit(f"No recovery copy was made. {error}")
        self._follow()

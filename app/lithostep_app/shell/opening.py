"""Bringing files into the project."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from lithostep import read_well
from lithostep.project import Entry
from lithostep_app.shell.exporting import last_folder, remember_folder
from lithostep_app.shell.jobs import Job
from lithostep_app.shell.session import Session
from lithostep_app.widgets.text import tell


class Opener:
    def __init__(self, session: Session, window: QWidget) -> None:
        self._session, self._window = session, window
        session.import_requested.connect(lambda _kind: self.ask())

    def ask(self) -> None:
        names, _ = QFileDialog.getOpenFileNames(
            self._window, "Open", str(last_folder()), "Logs (*.las *.LAS);;All files (*)"
        )
        self.open(map(Path, names))

    def open(self, paths: Iterable[Path]) -> None:
        for path in paths:
            remember_folder(path)
            job = Job(
                f"Reading {path.name}",
                partial(lambda path, _control: Entry(read_well(path)), path),
                self._session.add,
                lambda error: tell(self._window, "Open", str(error)),
            )
            self._session.jobs.submit(("read", path), job)

    def open_demo(self) -> None:
        from lithostep.demo import demo_project

        job = Job(
            "Making the demo",
            lambda _control: demo_project(),
            self._session.open,
            lambda error: tell(self._window, "Demo", str(error)),
        )
        self._session.jobs.submit("demo", job)

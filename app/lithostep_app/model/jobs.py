"""Background work. Of each kind only the newest request counts."""

import logging
import threading
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject, QThread, Signal

from lithostep import Cancelled, Control, LithostepError
from lithostep_app.model.garbage import Collector

log = logging.getLogger(__name__)
_LONGEST_SHOWING_S = 0.05


@dataclass(frozen=True)
class Job:
    title: str
    work: Callable[[Control], Any]
    """Runs on a worker thread: it may read immutable values, and must not touch a widget."""
    on_result: Callable[[Any], None]
    on_error: Callable[[LithostepError], None]
    cancellable: bool = True
    """Whether the user's Cancel stops it."""
    sketch: Callable[[Control], Any] | None = None
    """Runs before `work`, like it, for a quick first result. It may give None, and its errors are dropped."""
    on_sketch: Callable[[Any], None] | None = None


class _Worker(QThread):
    sketched = Signal()

    def __init__(self, kind: Hashable, job: Job, parent: QObject) -> None:
        super().__init__(parent)
        self.kind, self.job = kind, job
        self.control = Control(self._note_progress)
        self.progress: float | None = None
        self.result: Any = None
        self.error: LithostepError | None = None
        self.sketch: Any = None
        self.sketch_shown = threading.Event()

    def _note_progress(self, fraction: float) -> None:
        self.progress = fraction

    def _hand_over_sketch(self, make: Callable[[Control], Any]) -> None:
        with suppress(LithostepError):
            self.sketch = make(self.control)
        if self.sketch is not None:
            self.sketched.emit()
            # Working on meanwhile would slow the painting: both threads need the interpreter.
            self.sketch_shown.wait(_LONGEST_SHOWING_S)
        self.control.check()

    def run(self) -> None:
        try:
            if self.job.sketch:
                self._hand_over_sketch(self.job.sketch)
            self.result = self.job.work(self.control)
        except Cancelled:
            self.control.cancel()
        except LithostepError as error:
            self.error = error
        except Exception as error:
            log.exception("%s failed", self.job.title)
            self.error = LithostepError(
                f"{self.job.title} failed unexpectedly: {type(error).__name__}: {error}"
            )


class JobRunner(QObject):
    """Runs jobs on threads and calls back on the window's thread. A superseded job never calls back."""

    idle = Signal()
    started = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._running: dict[Hashable, _Worker] = {}
        self._waiting: dict[Hashable, Job] = {}
        self._closed = False
        self.finished_count = 0
        """How many jobs have run to their end."""
        self._collector = Collector(self)

    @property
    def busy(self) -> bool:
        return bool(self._running)

    @property
    def cancellable(self) -> bool:
        """Whether `cancel_all` would stop anything."""
        return any(worker.job.cancellable for worker in self._running.values())

    def status(self) -> tuple[str, float | None]:
        """Title and progress of the job most worth showing."""
        worker = max(self._running.values(), key=lambda each: each.progress is not None, default=None)
        return (worker.job.title, worker.progress) if worker else ("", None)

    def submit(self, kind: Hashable, job: Job) -> None:
        if self._closed:
            return
        if kind in self._running:
            self._running[kind].control.cancel()
            self._waiting[kind] = job
            return
        self._collector.pause()
        worker = self._running[kind] = _Worker(kind, job, self)
        worker.finished.connect(self._collect)
        worker.sketched.connect(self._show_sketch)
        worker.start()
        self.started.emit()

    def drop(self, kind: Hashable) -> None:
        """Stop a kind of job without a word to its owner."""
        self._waiting.pop(kind, None)
        if kind in self._running:
            self._running[kind].control.cancel()

    def cancel_all(self) -> None:
        """Stop all that is cancellable at the user's wish, and tell the owners so."""
        workers = [worker for worker in self._running.values() if worker.job.cancellable]
        wanted = [worker.job for worker in workers if not worker.control.cancelled]
        wanted += [self._waiting[worker.kind] for worker in workers if worker.kind in self._waiting]
        for worker in workers:
            self.drop(worker.kind)
        for job in wanted:
            job.on_error(LithostepError(f"{job.title} was cancelled."))

    def close(self) -> None:
        """Cancel everything and wait for the threads."""
        self._closed = True
        for kind in list(self._running):
            self.drop(kind)
        for worker in self._running.values():
            worker.wait()
        self._running.clear()
        self._collector.resume()

    def _show_sketch(self) -> None:
        worker = self.sender()
        if isinstance(worker, _Worker):
            if worker.job.on_sketch and not worker.control.cancelled:
                worker.job.on_sketch(worker.sketch)
            worker.sketch = None
            worker.sketch_shown.set()

    def _collect(self) -> None:
        worker = self.sender()
        if self._closed or not isinstance(worker, _Worker):
            return
        worker.wait()
        worker.deleteLater()
        del self._running[worker.kind]
        if not self._running:
            self._collector.resume()
        if worker.kind in self._waiting:
            self.submit(worker.kind, self._waiting.pop(worker.kind))
        elif not worker.control.cancelled:
            self.finished_count += 1
            if worker.error is None:
                worker.job.on_result(worker.result)
            else:
                worker.job.on_error(worker.error)
        worker.result = None
        if not self._running:
            self.idle.emit()

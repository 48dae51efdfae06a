"""A result that follows the project."""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from lithostep import Control, LithostepError
from lithostep_app.model.jobs import Job, JobRunner

Result = TypeVar("Result")
# Dimming for the few frames of an ordinary refit would only flicker.
_DIM_AFTER_MS = 150


class Feed(QObject, Generic[Result]):
    """Holds the last good result of a kind of job. Redraw from `value`, `error` and `stale` on `changed`."""

    changed = Signal()
    sketched = Signal()

    def __init__(self, jobs: JobRunner, title: str, parent: QObject) -> None:
        super().__init__(parent)
        self._jobs, self._title = jobs, title
        self._subject: Hashable = None
        self._overdue = QTimer(self, singleShot=True, interval=_DIM_AFTER_MS)
        self._overdue.timeout.connect(self.changed)
        self.value: Result | None = None
        self.error: LithostepError | None = None
        self.pending = False
        self.sketch: Result | None = None
        """A first result that is newer than `value`, while that is pending. It is for drawing alone."""

    @property
    def good(self) -> Result | None:
        """`value`, unless the settings have since gone wrong."""
        return None if self.error else self.value

    def is_for(self, subject: Hashable) -> bool:
        """A workspace that is not in front may still hold, or be handed, the result for an earlier well."""
        return subject == self._subject

    @property
    def stale(self) -> bool:
        """Whether `value` should be shown dimmed."""
        return self.error is not None or (self.pending and not self._overdue.isActive())

    def request(
        self,
        subject: Hashable,
        work: Callable[[Control], Result],
        sketch: Callable[[Control], Result | None] | None = None,
    ) -> None:
        """Compute anew. The old value stays meanwhile, unless it was for another `subject` (well).

        `sketch` runs first, and `sketched` is signalled if it gives a result.
        """
        if subject != self._subject:
            self._subject, self.value, self.error, self.sketch = subject, None, None, None
        if not self.pending or (self.sketch is not None and not self._overdue.isActive()):
            self._overdue.start()
        self.pending = True
        job = Job(self._title, work, self._succeed, self._fail, sketch=sketch, on_sketch=self._take_sketch)
        self._jobs.submit(id(self), job)

    def clear(self) -> None:
        self._jobs.drop(id(self))
        self._overdue.stop()
        self._subject, self.value, self.error, self.sketch, self.pending = None, None, None, None, False

    def _take_sketch(self, sketch: Result) -> None:
        self.sketch = sketch
        self._overdue.start()
        self.sketched.emit()

    def _succeed(self, value: Result) -> None:
        self.value = value
        self._fail(None)

    def _fail(self, error: LithostepError | None) -> None:
        self.error, self.sketch, self.pending = error, None, False
        self._overdue.stop()
        self.changed.emit()

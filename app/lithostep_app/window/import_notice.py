"""A button in the status bar that says that an import left warnings, and opens them."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStyle, QToolButton

from lithostep.phrases import counted
from lithostep.well import Note
from lithostep_app.model.session import Session
from lithostep_app.widgets.text import plain_tip

_LISTED = 8


class WarningsButton(QToolButton):
    """Shown while the current well has warnings that came in this sitting and have not been looked at."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._unread: set[tuple[int | None, Note]] = set()
        self.setIcon(self.style().standardIcon(QStyle.StandardPixmap.SP_MessageBoxWarning))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        session.changed.connect(self._refresh)
        session.replaced.connect(self._forget)
        self.hide()

    def add(self, notes: Sequence[Note], wells: Iterable[int | None]) -> None:
        """Each of the wells, by `Entry.id`, shows those of the notes that it holds."""
        warnings = {note for note in notes if note.severity == "warning"}
        for key in wells:
            if key is not None and (entry := self._session.project.entry(key)):
                self._unread |= {(key, note) for note in entry.well.notes if note in warnings}
        self._refresh()

    def mark_read(self) -> None:
        self._unread = {held for held in self._unread if held[0] != self._session.entry_id}
        self._refresh()

    def _forget(self) -> None:
        self._unread.clear()
        self._refresh()

    def _refresh(self) -> None:
        entry = self._session.entry
        unread = [note for note in entry.well.notes if (entry.id, note) in self._unread] if entry else []
        self.setText(counted(len(unread), "import warning"))
        self.setToolTip(plain_tip("\n".join(map(str, unread[:_LISTED]))))
        self.setVisible(bool(unread) and self.parent() is not None)

"""A table whose numbers can be turned like knobs."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QModelIndex, QPointF, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QMouseEvent, QWheelEvent

from lithostep_app.widgets.fields import Gestures
from lithostep_app.widgets.table import DataTable

Knob = Callable[[int], object]
"""Sets a cell to so many steps from the value that it had when the knob was taken."""
_PIXELS_PER_STEP = 6
_WHEEL_NOTCH = 120
_PAUSE_MS = 600
_KEY_STEPS = {Qt.Key.Key_Up: 1, Qt.Key.Key_Down: -1}


class NudgingTable(DataTable):
    """The current cell follows a sideways drag, the wheel, and Ctrl with the up and down arrows.

    A drag, or a run of notches or keys without a pause, is one undo step.
    """

    def __init__(self, gestures: Gestures) -> None:
        super().__init__()
        self._gestures = gestures
        self._knob: Knob | None = None
        self._steps = 0.0
        self._dragged_from: QPointF | None = None
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._let_go)

    def knob(self, row: int, column: int) -> Knob | None:
        """What turns this cell; None if it cannot be turned."""
        raise NotImplementedError

    def event(self, event: QEvent) -> bool:
        # Nothing else that the user does may join the gesture. A shortcut shows only as its override.
        other_key = (
            isinstance(event, QKeyEvent) and event.key() != Qt.Key.Key_Control and not _key_steps(event)
        )
        if other_key or event.type() in (QEvent.Type.FocusOut, QEvent.Type.Hide):
            self._let_go()
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (steps := _key_steps(event)) and self._turn_to(self._steps + steps):
            self._pause.start()
        else:
            super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling the panel must not change the cells that pass under the cursor.
        aimed = self.hasFocus() and self.indexAt(event.position().toPoint()) == self.currentIndex()
        if aimed and self._turn_to(self._steps + event.angleDelta().y() / _WHEEL_NOTCH):
            self._pause.start()
            event.accept()
        else:
            super().wheelEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._let_go()
        super().mousePressEvent(event)
        plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        if plain and self._knob_at(self.indexAt(event.position().toPoint())):
            self._dragged_from = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragged_from is None:
            super().mouseMoveEvent(event)
        elif (steps := int((event.position() - self._dragged_from).x() / _PIXELS_PER_STEP)) != self._steps:
            self.viewport().setCursor(Qt.CursorShape.SizeHorCursor)
            self._turn_to(steps)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._let_go()
        super().mouseReleaseEvent(event)

    def _knob_at(self, index: QModelIndex) -> Knob | None:
        return self.knob(self.order[index.row()], index.column()) if index.isValid() else None

    def _turn_to(self, steps: float) -> bool:
        if self._knob is None:
            self._knob = self._knob_at(self.currentIndex())
            if self._knob is None:
                return False
            self._gestures.begin_gesture()
        moved, self._steps = int(steps) != int(self._steps), steps
        if moved:
            self._gestures.live(partial(self._knob, int(steps)))
        return True

    def _let_go(self) -> None:
        held, self._knob, self._steps, self._dragged_from = self._knob, None, 0.0, None
        if held:
            self._pause.stop()
            self.viewport().unsetCursor()
            self._gestures.end_gesture()


def _key_steps(event: QKeyEvent) -> int:
    with_control = event.modifiers() & Qt.KeyboardModifier.ControlModifier
    return _KEY_STEPS.get(Qt.Key(event.key()), 0) if with_control else 0

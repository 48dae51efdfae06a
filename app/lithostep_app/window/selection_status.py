"""The selected depths, in the status bar."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QWidget

from lithostep_app.model.session import Session
from lithostep_app.model.showing import selection_text, zoom_to_selection
from lithostep_app.widgets.text import plain_label


class SelectionStatus(QWidget):
    """On view while there is a selection. An Esc that nothing else in the window wants clears that."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.label, self.zoom, self.clear = plain_label(), QToolButton(), QToolButton()
        row = QHBoxLayout(self)
        row.setContentsMargins(6, 0, 0, 0)
        row.setSpacing(2)
        row.addWidget(self.label)
        for button, text, tip in (
            (self.zoom, "Zoom", "Zoom to the selection (Z in the tracks)"),
            (self.clear, "Clear", "Clear the selection (Esc)"),
        ):
            button.setText(text)
            button.setToolTip(tip)
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            row.addWidget(button)
        self.zoom.clicked.connect(lambda: zoom_to_selection(session))
        self.clear.clicked.connect(lambda: session.light({}))
        session.lit_changed.connect(self._tell)
        session.changed.connect(self._tell)
        self.hide()

    def showEvent(self, event: QShowEvent) -> None:
        self.window().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        pressed = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key()
        if pressed == Qt.Key.Key_Escape and self._session.lit:
            self._session.light({})
        return False

    def _tell(self) -> None:
        self.label.setText(text := selection_text(self._session))
        self.setVisible(bool(text))

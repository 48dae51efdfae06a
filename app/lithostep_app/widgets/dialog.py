"""A dialog whose result is worked out in the background at every change."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QWidget

Button = QDialogButtonBox.StandardButton


class PreviewDialog(QDialog):
    def __init__(self, parent: QWidget, title: str, ok: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.buttons = QDialogButtonBox(Button.Ok | Button.Cancel)
        self.ok = self.buttons.button(Button.Ok)
        self.ok.setText(ok or self.ok.text())
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Return in a field shows its effect; it must not close the dialog before that is seen.
        returned = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (returned and isinstance(self.focusWidget(), QLineEdit)):
            super().keyPressEvent(event)

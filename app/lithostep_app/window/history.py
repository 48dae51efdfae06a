"""The undo history."""

from PySide6.QtCore import QSignalBlocker, Qt, SignalInstance
from PySide6.QtGui import QAction, QPalette, QShowEvent
from PySide6.QtWidgets import QDialog, QListWidget, QVBoxLayout, QWidget

from lithostep_app.model.session import Session
from lithostep_app.widgets.text import Notice, menu_text


class StepAction(QAction):
    """Undo or Redo, with the step's name. Qt's own would take an & in that name for a shortcut."""

    def __init__(self, verb: str, named: SignalInstance, possible: SignalInstance, parent: QWidget) -> None:
        super().__init__(verb, parent)
        self._verb = verb
        self.setEnabled(False)
        named.connect(self._name)
        possible.connect(self.setEnabled)

    def _name(self, step: str) -> None:
        self.setText(f"{self._verb} {menu_text(step)}".strip())


class History(QDialog):
    """Every step, oldest first. Choosing one shows the project as it was after that step."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._session = session
        self.setWindowTitle("Undo history")
        self.steps = QListWidget()
        self.steps.setUniformItemSizes(True)
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        column, hint = QVBoxLayout(self), Notice()
        column.addWidget(self.steps, 1)
        column.addWidget(hint)
        hint.say("Click a step to go to it. Grey steps are undone: the next edit drops them.", "faint")
        em = self.fontMetrics().height()
        self.resize(20 * em, 24 * em)
        self.steps.currentRowChanged.connect(self._go_to)
        session.undo_stack.indexChanged.connect(self._list_steps)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._list_steps()

    def _list_steps(self) -> None:
        if not self.isVisible():
            return
        stack, steps = self._session.undo_stack, self.steps
        dropped = stack.count() == stack.undoLimit()
        names = [
            "The earliest that is kept" if dropped else "As opened",
            *map(stack.text, range(stack.count())),
        ]
        with QSignalBlocker(steps):
            while steps.count() > len(names):
                steps.takeItem(len(names))
            steps.addItems(names[steps.count() :])
            for row, name in enumerate(names):
                role = QPalette.ColorRole.PlaceholderText if row > stack.index() else QPalette.ColorRole.Text
                steps.item(row).setText(name + " (saved)" * (0 < row == stack.cleanIndex()))
                steps.item(row).setForeground(self.palette().brush(role))
            steps.setCurrentRow(stack.index())

    def _go_to(self, row: int) -> None:
        if row >= 0:
            # The steps on the way need not be drawn.
            with QSignalBlocker(self._session):
                self._session.undo_stack.setIndex(row)
            self._session.changed.emit()

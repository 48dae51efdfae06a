"""The search's field and its list of what was found."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, QPoint, QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QHeaderView,
    QLineEdit,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from lithostep_app.widgets.text import Notice, plain_tip
from lithostep_app.widgets.theme import current_ink
from lithostep_app.window.search.ranking import Command, Index

_MOST_ROWS = 60
_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class SearchBox(QFrame):
    def __init__(self, window: QWidget, commands: Sequence[Command]) -> None:
        super().__init__(window, Qt.WindowType.Popup)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setFrameShape(QFrame.Shape.Box)
        self._index = Index(commands)
        self.found: list[Command] = []
        self.field = QLineEdit(placeholderText="Find an action, a parameter, a well, a curve or a top")
        self.field.setTextMargins(4, 4, 4, 4)
        self.list = QTreeWidget(columnCount=3)
        self.list.setHeaderHidden(True)
        self.list.setRootIsDecorated(False)
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.remark = Notice()
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 6, 6, 6)
        for widget in (self.field, self.list, self.remark):
            column.addWidget(widget)
        em, header = self.fontMetrics().height(), self.list.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(2, QHeaderView.ResizeMode.ResizeToContents)
        self.list.setColumnWidth(1, 16 * em)
        self.resize(min(48 * em, window.width()), min(23 * em, window.height()))
        self.move(window.mapToGlobal(QPoint((window.width() - self.width()) // 2, 2 * em)))
        self.field.installEventFilter(self)
        self.field.textChanged.connect(self._search)
        self.list.itemClicked.connect(self._run)
        self.field.setFocus()
        self._search("")

    def eventFilter(self, _field: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent):
            return False
        if event.key() in _LIST_KEYS:
            QApplication.sendEvent(self.list, event)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._run(self.list.currentItem())
        else:
            return False
        return True

    def _search(self, text: str) -> None:
        found, ink = self._index.find(text), current_ink()
        self.found = found[:_MOST_ROWS]
        self.list.clear()
        for command in self.found:
            title = " – ".join(filter(None, (command.title, command.detail)))
            row = QTreeWidgetItem(self.list, [title, command.place, command.key])
            row.setDisabled(command.run is None)
            row.setSizeHint(0, QSize(0, self.fontMetrics().height() + 6))
            for column in (0, 1):
                row.setToolTip(column, plain_tip(row.text(column)))
                row.setForeground(column + 1, ink.colour("faint"))
        if (first := next((i for i, each in enumerate(self.found) if each.run), None)) is not None:
            self.list.setCurrentIndex(self.list.model().index(first, 0))
        if not found:
            self.remark.say(
                "Nothing was found. Tools, parameters and exports are those of the workspace in front."
            )
        elif first is None:
            self.remark.say("What is grey cannot be used at the moment.")
        else:
            more = f"The first {_MOST_ROWS} of {len(found):,}. " * (len(found) > _MOST_ROWS)
            self.remark.say(f"{more}Up and Down choose, Enter goes there, Esc closes.")

    def _run(self, row: QTreeWidgetItem | None) -> None:
        if row is not None and (run := self.found[self.list.indexOfTopLevelItem(row)].run):
            self.close()
            run()

"""The strip of buttons above a view."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QButtonGroup,
    QComboBox,
    QHBoxLayout,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QTextEdit,
    QToolButton,
    QWidget,
)

from lithostep_app.widgets.tool_button import ToolButton, known_tools

_TYPED_INTO = (QLineEdit, QAbstractSpinBox, QComboBox, QAbstractItemView, QTextEdit, QPlainTextEdit)
_HELD = (
    Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier | Qt.KeyboardModifier.MetaModifier
)


class ToolBar(QWidget):
    """Each title needs a line in tools.toml.

    A key works while the bar is on view, and only if the widget with the focus has no use for it.
    """

    def __init__(self) -> None:
        super().__init__()
        self.buttons: dict[str, ToolButton] = {}
        self.mouse_tools: list[ToolButton] = []
        """The switches that change what the mouse does, which Esc turns off."""
        self._plain: ToolButton | None = None
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(2, 2, 2, 2)
        self.row.setSpacing(2)

    def add(self, button: ToolButton) -> ToolButton:
        self.buttons[button.text()] = button
        button.key = QKeySequence(known_tools()[button.text()]["key"])
        button.explain(button.tip)
        button.setAutoRaise(True)
        self.row.addWidget(button)
        return button

    def button(self, text: str, tip: str, action: Callable[[], object]) -> ToolButton:
        button = self.add(ToolButton(text, tip))
        button.clicked.connect(lambda: action())
        return button

    def switch(self, text: str, tip: str, action: Callable[[bool], object]) -> ToolButton:
        button = self.add(ToolButton(text, tip, checkable=True))
        button.clicked.connect(lambda: action(button.isChecked()))
        return button

    def choices(self, tips: Mapping[str, str], choose: Callable[[str], object]) -> list[ToolButton]:
        """Switches of which one is on, at first the first."""
        group = QButtonGroup(self)
        for text, tip in tips.items():
            group.addButton(self.switch(text, tip, lambda _on, text=text: choose(text)))  # type: ignore[misc]
        group.buttons()[0].setChecked(True)
        return [self.buttons[text] for text in tips]

    def modes(self, tips: Mapping[str, str], choose: Callable[[str], object]) -> None:
        """Choices of what the mouse does. The first is the plain tool, to which Esc goes back."""
        self._plain, *self.mouse_tools = self.choices(tips, choose)

    def menu(self, text: str, tip: str) -> QMenu:
        button = self.add(ToolButton(text, tip))
        menu = QMenu(button)
        button.setMenu(menu)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        return menu

    def put_tool_away(self) -> bool:
        """Go back to the plain tool; False if no other was in hand."""
        held = next((button for button in self.mouse_tools if button.isChecked()), None)
        if held:
            (self._plain or held).click()
        return held is not None

    def minimumSizeHint(self) -> QSize:
        words = sum(button.words_width for button in self._shown() if button.worded)
        return self.row.minimumSize() - QSize(words, 0)

    def sizeHint(self) -> QSize:
        words = sum(button.words_width for button in self._shown() if not button.worded)
        return self.row.sizeHint() + QSize(words, 0)

    def event(self, event: QEvent) -> bool:
        match event.type():
            case QEvent.Type.Resize | QEvent.Type.LayoutRequest:
                self._fit_words()
            case QEvent.Type.Show:
                # A key that no widget takes ends up at the window.
                self.window().installEventFilter(self)
            case QEvent.Type.Hide:
                self.window().removeEventFilter(self)
        return super().event(event)

    def eventFilter(self, window: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent):
            return False
        dragging = QApplication.mouseButtons() != Qt.MouseButton.NoButton
        if dragging or event.isAutoRepeat() or event.modifiers() & _HELD:
            return False
        if window is not self.window() or not self.isVisible():
            return False
        if event.key() == Qt.Key.Key_Escape:
            return self.put_tool_away()
        if isinstance(QApplication.focusWidget(), _TYPED_INTO):
            return False
        button = next((each for each in self._shown() if each.key == QKeySequence(event.key())), None)
        if button:
            button.click()
        return button is not None

    def _shown(self) -> list[ToolButton]:
        return [button for button in self.buttons.values() if button.isVisibleTo(self)]

    def _fit_words(self) -> None:
        """The words go from the right, until the rest fit."""
        room = self.width() - self.minimumSizeHint().width()
        for button in self._shown():
            room -= button.words_width
            button.show_words(room >= 0)

"""A plot out of its place: over its whole workspace, or in a window of its own."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QCloseEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QToolButton, QVBoxLayout, QWidget

from lithostep_app.views.workspace import PLOTS_AWAY, Workspace
from lithostep_app.widgets.text import Notice, plain_label
from lithostep_app.widgets.tool_bar import ToolBar

_SHOWN_OR_HIDDEN = (QEvent.Type.ShowToParent, QEvent.Type.HideToParent)


class PlotFrame(QWidget):
    """It borrows widgets, and leaves a stand-in for each.

    It is a child of the workspace, so that whatever searches that for plots still finds them.
    """

    return_wanted = Signal()
    move_wanted = Signal()
    print_wanted = Signal()

    def __init__(self, workspace: Workspace, home: QWidget, plot: QWidget, column: list[QWidget]) -> None:
        """`home` is the workspace or page that holds the plot. `column` has it and what goes with it."""
        super().__init__(workspace)
        self.workspace, self.home, self.plot = workspace, home, plot
        self.setAutoFillBackground(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.title, self.lacking, self._body = plain_label(), Notice(), QWidget()
        self.title.setMinimumWidth(1)
        self.move_out = _button("Move to its own window")
        self.back = _button("Return (Esc)")
        self.move_out.clicked.connect(self.move_wanted)
        self.back.clicked.connect(self.return_wanted)
        self.lacking.setAlignment(Qt.AlignmentFlag.AlignCenter)
        head, whole, body = QHBoxLayout(), QVBoxLayout(self), QVBoxLayout(self._body)
        for layout in (whole, body):
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(0)
        head.setContentsMargins(6, 0, 2, 0)
        head.addWidget(self.title, 1)
        head.addWidget(self.move_out)
        head.addWidget(self.back)
        whole.addLayout(head)
        whole.addWidget(self._body, 1)
        whole.addWidget(self.lacking, 1)
        self._largest = plot.maximumSize()
        self._stand_ins = {widget: self._borrow(widget, body) for widget in column}
        plot.setMaximumSize(self.maximumSize())
        self._holders = [plot]
        holder = self._stand_ins[plot].parentWidget()
        while holder is not None and holder is not home:
            self._holders.append(holder)
            holder = holder.parentWidget()
        for watched in (workspace, *self._holders):
            watched.installEventFilter(self)
        self._count(1)
        self._follow_home()

    @property
    def has_plot(self) -> bool:
        """False while the workspace would not show it: it may then hold an earlier well."""
        return not any(holder.isHidden() for holder in self._holders)

    def fill(self) -> None:
        self.setGeometry(self.workspace.rect())
        self.show()
        self.raise_()

    def become_window(self) -> None:
        self.move_out.hide()
        self.setWindowFlag(Qt.WindowType.Window)

    def give_back(self) -> None:
        for watched in (self.workspace, *self._holders):
            watched.removeEventFilter(self)
        self.plot.setMaximumSize(self._largest)
        for widget, stand_in in self._stand_ins.items():
            hidden = widget.isHidden()
            _replace(stand_in, widget)
            widget.setHidden(hidden)
            stand_in.hide()
            stand_in.deleteLater()
        self._count(-1)
        self.hide()
        self.deleteLater()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if watched is self.workspace:
            if event.type() == QEvent.Type.Resize and not self.isWindow():
                self.setGeometry(self.workspace.rect())
        elif event.type() in _SHOWN_OR_HIDDEN:
            self._follow_home()
        return False

    def event(self, event: QEvent) -> bool:
        asked = event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent)
        if asked and event.matches(QKeySequence.StandardKey.Print):  # type: ignore[attr-defined]
            self.print_wanted.emit()
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.isWindow():
            self.return_wanted.emit()
        else:
            super().keyPressEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.return_wanted.emit()

    def _borrow(self, widget: QWidget, body: QVBoxLayout) -> QWidget:
        stand_in = QWidget()
        if widget is self.plot:
            stand_in = _button("In its own window.\nClick to return it.")
            stand_in.clicked.connect(self.return_wanted)
            stand_in.setMinimumSize(widget.minimumSize().expandedTo(stand_in.sizeHint() / 2))
            policy = widget.sizePolicy()
            policy.setHeightForWidth(False)
            stand_in.setSizePolicy(policy)
        else:
            stand_in.setFixedHeight(0)
        hidden = widget.isHidden()
        _replace(widget, stand_in)
        stand_in.show()
        body.addWidget(widget, int(widget is self.plot))
        if isinstance(widget, ToolBar):
            body.setAlignment(widget, Qt.AlignmentFlag.AlignLeft)
        widget.setHidden(hidden)
        return stand_in

    def _count(self, change: int) -> None:
        for owner in {self.workspace, self.home}:
            owner.setProperty(PLOTS_AWAY, (owner.property(PLOTS_AWAY) or 0) + change)

    def _follow_home(self) -> None:
        self._body.setVisible(self.has_plot)
        self._stand_ins[self.plot].setHidden(self.plot.isHidden())
        self.lacking.say(
            "" if self.has_plot else "This plot has nothing to show now. Its workspace says why."
        )


def _replace(old: QWidget, new: QWidget) -> None:
    parent = old.parentWidget()
    assert parent is not None
    if isinstance(parent, QSplitter):
        parent.replaceWidget(parent.indexOf(old), new)
    elif layout := parent.layout():
        layout.replaceWidget(old, new)


def _button(text: str) -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setText(text)
    return button

"""Finding the plots in a workspace, and the two buttons that each shows under the mouse."""

from collections.abc import Callable, Iterator

from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QStackedWidget, QToolButton, QWidget

from lithostep_app.widgets.text import plain_tip
from lithostep_app.widgets.theme import current_ink

FILL_KEY, WINDOW_KEY = "F11", "Shift+F11"
# By name, since importing these classes would load every workspace. Subclasses count too.
_PLOTS = {"WellTracks", "TrackView", "SectionView", "Plot", "MapView", "BarsView", "Net"}
_POINTER_EVENTS = {QEvent.Type.Enter, QEvent.Type.Leave, QEvent.Type.Hide, QEvent.Type.Resize}
_SIDE = 20
_CORNERS = (
    ((5, 9), (5, 5), (9, 5)),
    ((11, 5), (15, 5), (15, 9)),
    ((15, 11), (15, 15), (11, 15)),
    ((9, 15), (5, 15), (5, 11)),
)
_ARROW_OUT = (((9, 6), (5, 6), (5, 15), (14, 15), (14, 11)), ((9, 11), (15, 5)), ((11, 5), (15, 5), (15, 9)))


def plots_in(holder: QWidget) -> Iterator[QWidget]:
    """The outermost plots. Those that take turns in one place count as one."""
    children = holder.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly)
    for child in children:
        if child.isWindow():
            continue
        in_turns = isinstance(child, QStackedWidget) and any(map(_is_plot, child.children()))
        if in_turns or _is_plot(child):
            yield child
        else:
            yield from plots_in(child)


def _is_plot(widget: QObject) -> bool:
    return any(kind.__name__ in _PLOTS for kind in type(widget).__mro__)


class _Handle(QToolButton):
    def __init__(
        self, plot: QWidget, name: str, key: str, lines: tuple[tuple[tuple[int, int], ...], ...]
    ) -> None:
        super().__init__(plot)
        self._lines = lines
        self.setAccessibleName(name)
        self.setToolTip(plain_tip(f"{name} ({key})"))
        self.setFixedSize(_SIDE, _SIDE)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setCursor(Qt.CursorShape.ArrowCursor)

    def paintEvent(self, event: QPaintEvent) -> None:
        ink = current_ink()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(ink.colour("frame"))
            painter.setBrush(ink.colour("paper"))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)
            painter.setPen(QPen(ink.colour("accent" if self.underMouse() else "text"), 1.3))
            for line in self._lines:
                painter.drawPolyline([QPointF(*point) for point in line])


class PlotHandles(QObject):
    """A child of its plot. The buttons are made when the mouse first enters."""

    def __init__(
        self, plot: QWidget, fill: Callable[[QWidget], object], move_out: Callable[[QWidget], object]
    ) -> None:
        super().__init__(plot)
        self._actions = fill, move_out
        self.buttons: list[QToolButton] = []
        self.offered = True
        plot.installEventFilter(self)

    def eventFilter(self, plot: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind not in _POINTER_EVENTS or not isinstance(plot, QWidget):
            return False
        if self.offered and (kind == QEvent.Type.Enter or (kind == QEvent.Type.Resize and plot.underMouse())):
            self._show(plot)
        else:
            for button in self.buttons:
                button.hide()
        return False

    def _show(self, plot: QWidget) -> None:
        if not self.buttons:
            self.buttons = [
                _Handle(plot, "Fill the window", FILL_KEY, _CORNERS),
                _Handle(plot, "Move to its own window", WINDOW_KEY, _ARROW_OUT),
            ]
            for button, action in zip(self.buttons, self._actions, strict=True):
                button.clicked.connect(lambda _checked=False, action=action: action(plot))
        for place, button in enumerate(self.buttons):
            button.move(plot.width() - _SIDE - 1, 1 + place * (_SIDE + 1))
            button.show()
            button.raise_()

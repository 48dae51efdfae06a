"""A tool's button, with the icon and key that tools.toml gives its title."""

from functools import cache

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QKeySequence, QPainter, QPaintEvent, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QStyle, QStyleOptionToolButton, QToolButton

from lithostep_app.widgets.text import plain_tip
from lithostep_app.widgets.theme import current_ink
from lithostep_resources import load_toml

_ICON_SIDE = 16
_PADDING = QSize(10, 9)
_GAP, _ARROW = 4, 8


@cache
def known_tools() -> dict[str, dict[str, str]]:
    return load_toml("tools.toml")


@cache
def _icon(title: str, colour: str, pixel_ratio: float) -> QIcon:
    """Drawn for the screen's own pixels, so that it is never scaled."""
    shapes = known_tools()[title]
    drawing = (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">'
        f'<path d="{shapes.get("fill", "M0 0")}" fill="{colour}" fill-opacity="0.3"/>'
        f'<path d="{shapes["line"]}" fill="none" stroke="{colour}" stroke-width="1.15" '
        'stroke-linecap="round" stroke-linejoin="round"/></svg>'
    )
    picture = QPixmap(QSize(_ICON_SIDE, _ICON_SIDE) * pixel_ratio)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        QSvgRenderer(drawing.encode()).render(painter)
    picture.setDevicePixelRatio(pixel_ratio)
    return QIcon(picture)


class ToolButton(QToolButton):
    """On its own it is framed, as suits a panel. A `ToolBar` flattens it and makes its key work.

    `like` is the tool whose icon it takes, if not that of its own title.
    """

    def __init__(self, title: str, tip: str, *, like: str = "", checkable: bool = False) -> None:
        super().__init__()
        self._tool = like or title
        self.key = QKeySequence()
        self.setText(title)
        self.setCheckable(checkable)
        self.setIconSize(QSize(_ICON_SIDE, _ICON_SIDE))
        self.show_words(True)
        self.explain(tip)

    def explain(self, tip: str) -> None:
        """Set the tooltip. It begins with the title, which a narrow bar leaves out, and the key."""
        self.tip = tip
        key = self.key.toString(QKeySequence.SequenceFormat.NativeText)
        self.setToolTip(plain_tip(f"{self.text()} ({key})\n{tip}" if key else tip))

    @property
    def worded(self) -> bool:
        return self.toolButtonStyle() == Qt.ToolButtonStyle.ToolButtonTextBesideIcon

    @property
    def words_width(self) -> int:
        return self.fontMetrics().horizontalAdvance(self.text()) + _GAP

    def show_words(self, shown: bool) -> None:
        styles = Qt.ToolButtonStyle
        self.setToolButtonStyle(styles.ToolButtonTextBesideIcon if shown else styles.ToolButtonIconOnly)

    def sizeHint(self) -> QSize:
        has_menu = self.popupMode() == QToolButton.ToolButtonPopupMode.InstantPopup
        width = _ICON_SIDE + self.words_width * self.worded + _ARROW * has_menu
        return QSize(width, max(_ICON_SIDE, self.fontMetrics().height())) + _PADDING

    def paintEvent(self, _event: QPaintEvent) -> None:
        ink, option = current_ink(), QStyleOptionToolButton()
        self.initStyleOption(option)
        pressed = self.isChecked() and self.isEnabled()
        option.icon = _icon(self._tool, ink.accent if pressed else ink.text, self.devicePixelRatioF())
        option.toolButtonStyle = self.toolButtonStyle()
        with QPainter(self) as painter:
            if pressed:
                # The style's own pressed look is a darker shade, which cannot be seen on a dark window.
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(ink.colour("accent"))
                painter.setBrush(ink.colour("accent", 0.22 if ink.dark else 0.14))
                painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)
                states = QStyle.StateFlag
                option.state &= ~(states.State_On | states.State_Raised | states.State_Sunken)
            self.style().drawComplexControl(QStyle.ComplexControl.CC_ToolButton, option, painter, self)

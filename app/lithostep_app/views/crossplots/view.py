"""What a crossplot and a histogram share: axes, the key to the colours, guides to drag, and the lasso."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self

from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QHideEvent, QMouseEvent, QPainter

from lithostep.arrays import Bools
from lithostep.crossplots import AxisScale, Cloud, Groups, Variable
from lithostep_app.views.crossplots.axes import ScaledPlot
from lithostep_app.views.crossplots.colours import key_width, paint_key
from lithostep_app.views.crossplots.frame import Frame, write_tag
from lithostep_app.views.crossplots.guides import Grip, Guide, Value
from lithostep_app.widgets.strokes import plot_font
from lithostep_app.widgets.theme import current_ink

_REACH = 6
_LEAST_DRAG = 3
_CAPTION_HEIGHT = 30


@dataclass
class _Drag:
    guide: Guide
    grip: Grip
    pressed: QPointF
    value: Value | None = None
    """None until it has moved."""


class CloudView(ScaledPlot):
    """The base of `CrossplotView` and `HistogramView`.

    The left button drags a guide, or else lassoes points: Shift adds to those chosen, and a click chooses
    none. If `navigable`, the wheel zooms and the middle button pans. A double click restores the scales.
    """

    guide_began = Signal(str)
    """The guide of this key has started to move."""
    guide_moved = Signal(str, object)
    """Its key and its new value in the curve's unit: a float, or (x, y) for a point."""
    guide_ended = Signal(str)
    """It was let go. This follows every `guide_began`."""
    lassoed = Signal()
    """The user has changed `chosen`."""
    cloud_shown = Signal()
    hovered = Signal(str)
    """What lies under the mouse."""
    pointed = Signal(object)
    """The index of the point under the mouse, or None."""

    def __init__(self, *, navigable: bool = True) -> None:
        super().__init__(navigable=navigable)
        self.cloud: Cloud | None = None
        self.chosen: Bools | None = None
        """Which points of `cloud` are lassoed; None if none is."""
        self.by_lasso = True
        """False if they only stand for depths that were selected elsewhere, which exports leave out."""
        self.marked: int | None = None
        """The point at the cursor's depth."""
        self.guides: tuple[Guide, ...] = ()
        self.caption: tuple[str, ...] = ()
        self._subject: object = None
        self._stale = False
        self._hovering = False
        self._drag: _Drag | None = None
        self._outline: list[QPointF] = []
        self.restyled.connect(self.redraw)

    @property
    def dragging(self) -> bool:
        """Whether a guide is held."""
        return self._drag is not None

    @property
    def in_lasso(self) -> Bools | None:
        return self.chosen if self.by_lasso else None

    def show_cloud(self, cloud: Cloud | None) -> None:
        """Show other points, or none. The axes stay as they are while the curves and wells are the same,
        so this may be called at every move of a drag; `fit` takes them to the new cloud's scales."""
        if cloud is self.cloud:
            return
        self.cloud, self.chosen, self.marked = cloud, None, None
        self._hover("")
        if cloud is not None:
            axes = [(axis.title, axis.scale.logarithmic) for axis in (cloud.x, cloud.y) if axis]
            subject = axes, [well.name for well in cloud.wells]
            if subject != self._subject:
                self._subject = subject
                self.fit()
        self._make_room()
        self.redraw()
        self.cloud_shown.emit()

    def show_guides(self, guides: Iterable[Guide]) -> None:
        """Replace the guides. One that is being dragged stays with the mouse."""
        self.guides = tuple(guides)
        self.viewport().update()

    def show_chosen(self, chosen: Bools | None) -> None:
        """Make these points stand out, as a lasso does, without a signal."""
        chosen = chosen if chosen is not None and chosen.any() else None
        if chosen is not None or self.chosen is not None:
            self.chosen = chosen
            self.redraw()

    def show_caption(self, lines: Iterable[str]) -> None:
        """One or two lines above the plot, such as the equation of a regression."""
        self.caption = tuple(lines)
        self._make_room()
        self.viewport().update()

    def show_stale(self, stale: bool) -> None:
        """Dim the points, while they are not those of the present settings."""
        self._stale = stale
        self.viewport().update()

    def copy_from(self, other: Self) -> None:
        """Show what another plot shows, at its zoom."""
        self.show_cloud(other.cloud)
        self.show_chosen(other.in_lasso)
        self.show_guides(other.guides)
        self.show_caption(other.caption)
        across, up = other.getViewBox().viewRange()
        self.getViewBox().setRange(xRange=across, yRange=up, padding=0)

    def fit(self) -> None:
        """Go back to the cloud's own scales."""
        if self.cloud is not None:
            title, upright = self._upright(self.cloud)
            self._show_scales((self.cloud.x.title, title), (self.cloud.x.scale, upright))

    def redraw(self) -> None:
        """The points or their colours have changed."""
        self.viewport().update()

    def _upright(self, cloud: Cloud) -> tuple[str, AxisScale]:
        """The title and scale of the upright axis."""
        raise NotImplementedError

    def _key(self) -> Variable | Groups | None:
        """What the colours stand for."""
        return None if self.cloud is None else self.cloud.colour

    def _paint_cloud(self, painter: QPainter, frame: Frame, cloud: Cloud) -> None:
        raise NotImplementedError

    def _paint_outline(self, painter: QPainter, frame: Frame, outline: list[QPointF]) -> None:
        raise NotImplementedError

    def _enclosed(self, frame: Frame, cloud: Cloud, outline: list[QPointF]) -> Bools:
        raise NotImplementedError

    def _readout(self, frame: Frame, cloud: Cloud, mouse: QPointF) -> str:
        raise NotImplementedError

    def drawForeground(self, painter: QPainter, _exposed: QRectF | QRect) -> None:
        if (cloud := self.cloud) is None or self.plotItem is None:
            return
        frame = self.frame()
        painter.save()
        self._paint_grid(painter, frame)
        painter.setFont(plot_font())
        painter.setPen(current_ink().colour("text"))
        painter.drawText(QRectF(10, 3, self.width(), _CAPTION_HEIGHT), "\n".join(self.caption))
        if key := self._key():
            area = QRectF(frame.rect.topRight(), QPointF(self.width(), frame.rect.bottom()))
            paint_key(painter, area, key)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setClipRect(frame.rect.adjusted(-1, -1, 1, 1))
        self._paint_cloud(painter, frame, cloud)
        if self._stale:
            painter.fillRect(frame.rect, current_ink().colour("paper", 0.6))
        painter.setClipRect(frame.rect.adjusted(-7, -7, 7, 7))
        for guide in self._guides_now():
            guide.paint(painter, frame, cloud)
        if not len(cloud):
            write_tag(painter, frame, frame.rect.center() - QPointF(25, 0), "No points", "text")
        if len(self._outline) > 1:
            self._paint_outline(painter, frame, self._outline)
        painter.restore()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        mouse = event.position()
        if event.button() != Qt.MouseButton.LeftButton:
            if not (self._drag or self._outline):
                super().mousePressEvent(event)
        elif held := self._guide_at(mouse):
            self._drag = _Drag(*held, mouse)
        elif self.cloud is not None:
            self._outline = [mouse]

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        mouse = event.position()
        if self._drag:
            self._move_guide(self._drag, mouse)
        elif self._outline:
            self._outline.append(mouse)
            self.viewport().update()
        elif event.buttons():
            super().mouseMoveEvent(event)
        elif self.cloud is not None:
            held, frame = self._guide_at(mouse), self.frame()
            self.viewport().setCursor(held[1].cursor if held else Qt.CursorShape.CrossCursor)
            self._hover(self._readout(frame, self.cloud, mouse) if frame.rect.contains(mouse) else "")

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            super().mouseReleaseEvent(event)
            return
        self._let_go()
        outline, self._outline = self._outline, []
        if outline and self.cloud is not None:
            drawn = any((corner - outline[0]).manhattanLength() > _LEAST_DRAG for corner in outline)
            chosen = self._enclosed(self.frame(), self.cloud, outline) & drawn
            if event.modifiers() & Qt.KeyboardModifier.ShiftModifier and self.chosen is not None:
                chosen |= self.chosen
            self.show_chosen(chosen)
            self.viewport().update()
            self.lassoed.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._guide_at(event.position()):
            self.mousePressEvent(event)
        else:
            self.fit()

    def hideEvent(self, event: QHideEvent) -> None:
        self._let_go()
        self._outline = []
        self._hover("")
        super().hideEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self._hover("")
        super().leaveEvent(event)

    def _hover(self, text: str) -> None:
        """Only its own readout is taken back: the mouse may be over another view by now."""
        if text or self._hovering:
            self._hovering = bool(text)
            self.hovered.emit(text)
            if not text and self.isVisible():
                self.pointed.emit(None)

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        # pyqtgraph resizes while it is made, and again after it has been closed.
        if "cloud" in self.__dict__ and self.plotItem is not None:
            self._make_room()

    def _make_room(self) -> None:
        top = _CAPTION_HEIGHT + 6 if self.caption else 9
        self.getPlotItem().layout.setContentsMargins(2, top, key_width(self._key(), self.width()), 2)

    def _guides_now(self) -> tuple[Guide, ...]:
        held = self._drag and self._drag.guide
        return tuple(held if held and guide.key == held.key else guide for guide in self.guides)

    def _guide_at(self, mouse: QPointF) -> tuple[Guide, Grip] | None:
        frame = self.frame()
        if self.cloud is None or not frame.rect.adjusted(-_REACH, -_REACH, _REACH, _REACH).contains(mouse):
            return None
        grips = [(guide, grip) for guide in self.guides for grip in guide.grips(frame, self.cloud, mouse)]
        near = [pair for pair in grips if pair[1].distance <= _REACH]
        return min(near, key=lambda pair: pair[1].distance, default=None)

    def _move_guide(self, drag: _Drag, mouse: QPointF) -> None:
        shift, key = mouse - drag.pressed, drag.grip.key
        if self.cloud is None or (drag.value is None and shift.manhattanLength() < _LEAST_DRAG):
            return
        before = drag.value
        drag.guide, drag.value = drag.guide.moved(self.frame(), self.cloud, key, drag.grip.place + shift)
        self.viewport().update()
        if before is None:
            self.guide_began.emit(key)
        if drag.value != before:
            self.guide_moved.emit(key, drag.value)

    def _let_go(self) -> None:
        self.guides = self._guides_now()
        drag, self._drag = self._drag, None
        if drag and drag.value is not None:
            self.guide_ended.emit(drag.grip.key)

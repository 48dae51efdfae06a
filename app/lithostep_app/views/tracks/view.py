"""The widget that shows a scene, and scrolls and zooms it."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QEvent, QPointF, QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QRegion,
    QWheelEvent,
)
from PySide6.QtWidgets import QMenu, QToolTip, QWidget

from lithostep_app.views.provenance import curves_tip
from lithostep_app.views.tracks.export import save_scene
from lithostep_app.views.tracks.painting import Sheet
from lithostep_app.views.tracks.pictures import KeptPicture
from lithostep_app.views.tracks.scene import Axis, Scene
from lithostep_app.views.tracks.tools import GRAB_PIXELS, PaintingTool, Pointer, Tool
from lithostep_app.widgets.text import plain_tip
from lithostep_app.widgets.theme import current_ink

_LEAST_SPAN = 0.2
_ZOOM_STEP = 1.25
_SCROLL_KEYS = {
    Qt.Key.Key_Up: -0.1,
    Qt.Key.Key_Down: 0.1,
    Qt.Key.Key_PageUp: -0.9,
    Qt.Key.Key_PageDown: 0.9,
    Qt.Key.Key_Home: -1e9,
    Qt.Key.Key_End: 1e9,
}


class TrackView(QWidget):
    """Wheel or drag scrolls; Ctrl+wheel, + and - zoom; 0 shows everything."""

    range_changed = Signal(float, float)
    """In measured depth."""
    clicked = Signal(object)
    """A `Pointer` that no tool took."""
    hovered = Signal(str)
    pointed = Signal(object)
    """The `Pointer` has moved."""
    whole_text = "Show the whole well"

    def __init__(self) -> None:
        super().__init__()
        self.scene = Scene("", Axis("", ""), (0.0, 1.0))
        self.depth_range = self.scene.extent
        self.tools: list[Tool] = []
        self.small_tools: list[Tool] = []
        """Asked before `tools`, for targets so small that they would otherwise never be reached."""
        self.link: PaintingTool | None = None
        """Paints the shared cursor and selection, and is the last tool to be asked."""
        self._dragging: Tool | None = None
        self._pressed: Pointer | None = None
        self._panned = False
        self._backdrop, self._ground, self._still = (KeptPicture(self) for _ in range(3))
        self._whole_paints = 0
        self._sketch: tuple[Scene, tuple[float, float]] | None = None
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(200, 160)

    def show_scene(self, scene: Scene) -> None:
        self.scene = scene
        self.update()

    def show_sketch(self, sketch: tuple[Scene, tuple[float, float]] | None) -> None:
        """Paint a first result in place of `scene`, while just its depths are on view; None ends that.

        It is only painted: the tools, the readout and the exports go on with `scene`.
        """
        if sketch is None and self._sketch is None:
            return
        # Another legend could change the tracks' height, and the final result would change it back.
        self._sketch = sketch and (replace(sketch[0], fixed_legend=self.scene.legend), sketch[1])
        self.update()

    def sheet(self) -> Sheet:
        top, base = (float(self.scene.axis.forward(depth)) for depth in self.depth_range)
        return Sheet(
            self.scene,
            QRectF(self.rect()),
            top,
            max(base, top + 1e-6),
            current_ink(),
            self.devicePixelRatioF(),
        )

    def set_range(self, top: float, base: float) -> None:
        """Show these measured depths, or as near as the scene's extent allows."""
        self._show_axis(*(float(self.scene.axis.forward(depth)) for depth in (top, base)))

    def show_all(self) -> None:
        self.set_range(*self.scene.extent)

    def reveal(self, top: float, base: float) -> None:
        """Bring an interval to the middle, unless it is on view."""
        shown_top, shown_base = self.depth_range
        # The last zone has no base.
        first, last = self.scene.extent
        top, base = (min(max(depth, first), last) for depth in (top, base))
        if top < shown_top or base > shown_base:
            half = max(shown_base - shown_top, 1.2 * (base - top)) / 2
            self.set_range((top + base) / 2 - half, (top + base) / 2 + half)

    def zoom(self, factor: float, about: float = 0.5) -> None:
        """Multiply the span, keeping still what lies at the share `about` of the height."""
        sheet = self.sheet()
        span = sheet.base - sheet.top
        new_span = max(span * factor, min(_LEAST_SPAN, span))
        top = sheet.top + about * (span - new_span)
        self._show_axis(top, top + new_span)

    def scroll_by(self, pages: float) -> None:
        sheet = self.sheet()
        shift = pages * (sheet.base - sheet.top)
        self._show_axis(sheet.top + shift, sheet.base + shift)

    def save(self, path: Path) -> None:
        """Export what is on view as PNG, SVG or PDF, on white paper."""
        save_scene(
            path, self.scene, self.depth_range, QSizeF(max(self.width(), 800), max(self.height(), 900))
        )

    def paper_scenes(self) -> dict[str, Scene]:
        """What can be printed of this view, by title. A report takes the first."""
        return {self.scene.axis.title: self.scene}

    def _show_axis(self, top: float, base: float) -> None:
        axis = self.scene.axis
        first, last = (float(axis.forward(depth)) for depth in self.scene.extent)
        span = max(min(base - top, last - first), 1e-3)
        top = max(min(top, last - span), first)
        shown = float(axis.back(top)), float(axis.back(top + span))
        if shown != self.depth_range:
            self.depth_range = shown
            self.update()
            self.range_changed.emit(*shown)

    def _all_tools(self) -> list[Tool]:
        return [*self.small_tools, *self.tools, *filter(None, [self.link])]

    def _pointer(self, event: QMouseEvent | QWheelEvent) -> Pointer:
        return Pointer(self.sheet(), event.position(), event.modifiers())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            pointer = Pointer(self.sheet(), QPointF(event.pos()))
            items = pointer.track.items if pointer.track and pointer.in_body else ()
            curves = pointer.track.curves if pointer.track and pointer.in_header else ()
            tips = (curves_tip(curves), *(item.tip(*pointer.reach) for item in items))
            if text := "\n".join(filter(None, tips)):
                QToolTip.showText(event.globalPos(), plain_tip(text), self)
                return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        sheet = self.sheet()
        if self._sketch and self._sketch[1] == self.depth_range:
            sheet = replace(sheet, scene=self._sketch[0])

        def paint_ground(painter: QPainter) -> None:
            painter.drawPixmap(0, 0, self._backdrop.of(sheet.backdrop_key, sheet.paint_backdrop))
            sheet.paint_ground(painter)

        ground = self._ground.of(sheet.ground_key, paint_ground)

        def paint_scene(painter: QPainter) -> None:
            painter.drawPixmap(0, 0, ground)
            sheet.paint_results(painter)

        with QPainter(self) as painter:
            if event.region() != QRegion(self.rect()):
                # Only the cursor's line has moved.
                key = self._whole_paints, sheet.scene, sheet.ground_key
                painter.drawPixmap(0, 0, self._still.of(key, paint_scene))
            else:
                self._whole_paints += 1
                paint_scene(painter)
            if self.link:
                self.link.paint(painter, sheet)

    def wheelEvent(self, event: QWheelEvent) -> None:
        notches = event.angleDelta().y() / 120
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            area = self.sheet().body.rect
            self.zoom(
                _ZOOM_STEP**-notches, min(max((event.position().y() - area.top()) / area.height(), 0), 1)
            )
        else:
            self.scroll_by(-0.12 * notches)
        self._report(pointer := self._pointer(event))
        self.pointed.emit(pointer)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if any(tool.key(event) for tool in self._all_tools()):
            return
        if key in _SCROLL_KEYS:
            self.scroll_by(_SCROLL_KEYS[key])
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            self.zoom(_ZOOM_STEP if key == Qt.Key.Key_Minus else 1 / _ZOOM_STEP)
        elif key == Qt.Key.Key_0:
            self.show_all()
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            pointer = self._pointer(event)
            self._dragging = next((tool for tool in self._all_tools() if tool.press(pointer)), None)
            self._pressed = None if self._dragging else pointer
            self._panned = False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pointer = self._pointer(event)
        if self._dragging:
            self._dragging.move(pointer)
        elif self._pressed:
            start = self._pressed.sheet
            moved = pointer.position.y() - self._pressed.position.y()
            self._panned |= abs(moved) > GRAB_PIXELS
            if self._panned:
                shift = -moved / start.body.rect.height() * (start.base - start.top)
                self._show_axis(start.top + shift, start.base + shift)
        else:
            shapes = (tool.cursor(pointer) for tool in self._all_tools())
            self.setCursor(next((shape for shape in shapes if shape is not None), Qt.CursorShape.ArrowCursor))
        self._report(pointer)
        self.pointed.emit(pointer)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        tool, pressed, self._dragging, self._pressed = self._dragging, self._pressed, None, None
        if tool:
            tool.release(self._pointer(event))
        elif pressed and not self._panned and pressed.in_body:
            self.clicked.emit(pressed)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        pointer = self._pointer(event)
        if event.button() == Qt.MouseButton.LeftButton and not any(
            tool.double_click(pointer) for tool in self._all_tools()
        ):
            self.mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        pointer = Pointer(self.sheet(), QPointF(event.pos()))
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for tool in (*self.tools, *self.small_tools, *filter(None, [self.link])):
            tool.extend_menu(pointer, menu)
            menu.addSeparator()
        menu.addAction(f"{self.whole_text}\t0", self.show_all)
        menu.popup(event.globalPos())

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered.emit("")

    def _report(self, pointer: Pointer) -> None:
        if not pointer.in_body:
            self.hovered.emit("")
            return
        axis, depth = self.scene.axis, pointer.depth
        words = [f"{axis.title} {axis.forward(depth):.2f} {axis.unit}"]
        words += [item.readout(depth) for track in self.scene.tracks for item in track.items]
        self.hovered.emit("     ".join(dict.fromkeys(filter(None, words))))

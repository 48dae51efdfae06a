"""The map under the mouse: choosing a well, drawing a panel's line, panning and zooming."""

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPixmap, QWheelEvent
from PySide6.QtWidgets import QWidget

from lithostep.arrays import Floats
from lithostep.mapping.lines import wells_along
from lithostep_app.widgets.strokes import pen, plot_font, polygon_of
from lithostep_app.widgets.text import number_text
from lithostep_app.widgets.theme import current_ink
from lithostep_app.workspaces.map.frame import Frame
from lithostep_app.workspaces.map.scene import PANEL_COLOUR, Scene, Window
from lithostep_app.workspaces.map.wells import places_of, value_texts

_REACH, _LEAST_DRAG, _CORRIDOR = 10, 5, 20
_ZOOM_A_NOTCH = 1.25
_SCALES = (1e-5, 20.0)
"""Pixels to a unit of the map: from a continent to a drill floor."""


class MapView(QWidget):
    well_chosen = Signal(int)
    line_drawn = Signal(list)
    """The ids of the wells near it, in order."""
    drawing_changed = Signal()
    hovered = Signal(str)

    def __init__(self) -> None:
        super().__init__(mouseTracking=True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setMinimumSize(240, 160)
        self.scene: Scene | None = None
        self.zoom: Window | None = None
        """None shows everything."""
        self.labels: list[QRectF] = []
        self.drawing = False
        self._stale = False
        self._corners: list[Floats] = []
        self._mouse = QPointF()
        self._pressed: tuple[QPointF, Frame] | None = None
        self._dragged = False
        self._picture: tuple[object, QPixmap] | None = None

    @property
    def frame(self) -> Frame:
        assert self.scene is not None
        return self.scene.frame(QRectF(self.rect()), self.zoom)

    def show_scene(self, scene: Scene | None, stale: bool = False) -> None:
        self.scene, self._stale = scene, stale
        self.update()

    def fit(self) -> None:
        self.zoom = None
        self.update()

    def set_drawing(self, drawing: bool) -> None:
        self.drawing, self._corners = drawing, []
        self.setCursor(Qt.CursorShape.CrossCursor if drawing else Qt.CursorShape.ArrowCursor)
        if drawing:
            self.setFocus()
        self.drawing_changed.emit()
        self.update()

    def reveal(self, place: Floats) -> None:
        frame = self.frame
        if not frame.rect.contains(QPointF(*frame.pixels(place))):
            self._look(Frame(frame.rect, place, frame.scale))

    def paintEvent(self, _event: QPaintEvent) -> None:
        ink, ratio = current_ink(), self.devicePixelRatioF()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), ink.colour("paper"))
            if self.scene is None:
                return
            frame = self.frame
            key = self.scene, self.size(), ratio, ink, frame.scale, *frame.centre.tolist()
            if self._picture is None or self._picture[0] != key:
                self._picture = key, QPixmap(self.size() * ratio)
                self._picture[1].setDevicePixelRatio(ratio)
                self._picture[1].fill(ink.colour("paper"))
                with QPainter(self._picture[1]) as onto:
                    self.labels = self.scene.paint(onto, frame)
            painter.setOpacity(0.4 if self._stale else 1)
            painter.drawPixmap(0, 0, self._picture[1])
            painter.setOpacity(1)
            if self._corners:
                self._paint_line(painter, frame)

    def _paint_line(self, painter: QPainter, frame: Frame) -> None:
        """With its corridor, and the wells in that numbered as they will stand."""
        assert self.scene is not None
        ink, line = current_ink(), np.array([*self._corners, frame.place(self._mouse)])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setClipRect(frame.rect)
        band = pen(ink.colour(PANEL_COLOUR, 0.16), min(2 * self._corridor() * frame.scale, 4000))
        band.setCapStyle(Qt.PenCapStyle.RoundCap)
        band.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        for each in (band, pen(ink.colour(PANEL_COLOUR), 1.5)):
            painter.setPen(each)
            painter.drawPolyline(polygon_of(*frame.pixels(line).T))
        places = places_of(self.scene.shown)
        painter.setFont(plot_font(10, bold=True))
        painter.setBrush(ink.colour("paper"))
        for number, (x, y) in enumerate(frame.pixels(places[wells_along(line, places, self._corridor())]), 1):
            painter.drawEllipse(box := QRectF(x - 8, y - 8, 16, 16))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, str(number))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.scene and event.button() == Qt.MouseButton.RightButton:
            self._finish()
        elif self.scene:
            self._pressed, self._dragged = (event.position(), self.frame), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._mouse = event.position()
        if self.scene is None:
            return
        if self._pressed and (
            self._dragged or (self._mouse - self._pressed[0]).manhattanLength() > _LEAST_DRAG
        ):
            (start, frame), first, self._dragged = self._pressed, not self._dragged, True
            if not (self.drawing and event.buttons() & Qt.MouseButton.LeftButton):
                centre = frame.centre + frame.place(start) - frame.place(self._mouse)
                self._look(Frame(frame.rect, centre, frame.scale))
            elif first and not self._corners:
                self._corners = [frame.place(start)]
        if self._corners:
            self.update()
        self.hovered.emit(self._readout(self._mouse))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, self._pressed, self._mouse = self._pressed, None, event.position()
        if not (self.scene and pressed and event.button() == Qt.MouseButton.LeftButton):
            return
        if self.drawing:
            self._corners.append(self.frame.place(self._mouse))
            if self._dragged and len(self._corners) == 2:
                self._finish()
            self.update()
        elif not self._dragged and (near := self._wells_at(self._mouse)):
            # Of wells at one place, each click takes the next.
            ids, current = [self.scene.shown.postings[index].well for index in near], self.scene.current
            self.well_chosen.emit(ids[(ids.index(current) + 1) % len(ids)] if current in ids else ids[0])

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.drawing:
            self._finish()
        elif self.scene and self._wells_at(event.position()):
            self.mousePressEvent(event)
        else:
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.scene:
            frame = self.frame
            scale = float(np.clip(frame.scale * _ZOOM_A_NOTCH ** (event.angleDelta().y() / 120), *_SCALES))
            held = frame.place(event.position())
            self._look(Frame(frame.rect, held + (frame.centre - held) * frame.scale / scale, scale))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.drawing:
            self.set_drawing(False)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._finish()
        elif event.key() == Qt.Key.Key_Backspace:
            del self._corners[-1:]
            self.update()
        elif event.key() == Qt.Key.Key_Home:
            self.fit()
        else:
            super().keyPressEvent(event)

    def leaveEvent(self, _event: QEvent) -> None:
        self.hovered.emit("")

    def _look(self, frame: Frame) -> None:
        self.zoom = frame.corners
        self.update()

    def _corridor(self) -> float:
        stated = self.scene.shown.settings.corridor if self.scene else None
        return stated if stated and stated > 0 else _CORRIDOR / self.frame.scale

    def _finish(self) -> None:
        if self.scene and len(self._corners) > 1:
            shown = self.scene.shown
            near = wells_along(np.array(self._corners), places_of(shown), self._corridor())
            self._corners = []
            self.update()
            self.line_drawn.emit([shown.postings[index].well for index in near])

    def _wells_at(self, point: QPointF) -> list[int]:
        """The nearest well within reach, and any that it hides; by their symbols, or else their paths."""
        assert self.scene is not None
        shown, frame = self.scene.shown, self.frame
        place = frame.place(point)
        gaps = np.hypot(*(places_of(shown) - place).T) * frame.scale
        if gaps.min(initial=np.inf) > _REACH and shown.settings.paths:
            gaps = np.array([np.hypot(*(path - place).T).min() for path in shown.base.paths]) * frame.scale
        return np.flatnonzero(gaps <= min(gaps.min(initial=np.inf) + 2, _REACH)).tolist()

    def _readout(self, point: QPointF) -> str:
        assert self.scene is not None
        shown, (x, y) = self.scene.shown, self.frame.place(point)
        words = [f"E {x:.0f}  N {y:.0f} {shown.base.unit}"]
        if near := self._wells_at(point):
            posting, value = shown.postings[near[0]], value_texts(shown)[near[0]]
            words += [posting.name, value and f"{value} {shown.unit}", "; ".join(posting.remarks)]
        elif grid := shown.grid:
            row, column = round((y - grid.y[0]) / grid.cell), round((x - grid.x[0]) / grid.cell)
            if 0 <= row < len(grid.y) and 0 <= column < len(grid.x) and np.isfinite(grid.values[row, column]):
                words.append(f"grid {number_text(grid.values[row, column])} {shown.unit}")
        return "   ".join(filter(None, words))

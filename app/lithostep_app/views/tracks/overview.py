"""The strip beside a depth view that shows the place in the well."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from lithostep_app.model.session import Session
from lithostep_app.views.tracks.items import CurveItem
from lithostep_app.views.tracks.lit import paint_lit
from lithostep_app.views.tracks.pictures import KeptPicture
from lithostep_app.views.tracks.rocks import RockItem
from lithostep_app.views.tracks.scene import Frame
from lithostep_app.views.tracks.view import TrackView
from lithostep_app.widgets.strokes import pen
from lithostep_app.widgets.theme import current_ink

_ROCK_WIDTH = 9


class Overview(QWidget):
    def __init__(self, session: Session, view: TrackView) -> None:
        super().__init__()
        self._session, self._view = session, view
        self._curve, self._whole = KeptPicture(self), KeptPicture(self)
        self.setFixedWidth(42)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip("The whole well. Click or drag to move there.")
        view.range_changed.connect(self._redraw)
        session.lit_changed.connect(self._redraw)

    def _redraw(self) -> None:
        self.update()

    def _frame(self) -> Frame:
        scene = self._view.scene
        top, base = (float(scene.axis.forward(depth)) for depth in scene.extent)
        area = QRectF(self.rect()).adjusted(3, 2, -3, -2)
        return Frame(area, scene.axis, top, max(base, top + 1e-6), current_ink())

    def paintEvent(self, event: QPaintEvent) -> None:
        frame = self._frame()
        picture = self._whole.of((self._view.scene, frame.ink), partial(self._paint_well, frame))
        top, base = (float(frame.y(depth)) for depth in self._view.depth_range)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, picture)
            if self._view.link:
                paint_lit(painter, frame, self._session.lit.get(self._session.entry_id or 0, ()))
            painter.setPen(pen(frame.ink.colour("accent")))
            painter.setBrush(frame.ink.colour("accent", 0.18))
            painter.drawRect(QRectF(1, top, self.width() - 3, max(base - top, 2)))

    def _paint_well(self, frame: Frame, painter: QPainter) -> None:
        items = [item for track in self._view.scene.tracks for item in track.items]
        curve = next((item for item in items if isinstance(item, CurveItem)), None)
        rocks = next((item for item in items if isinstance(item, RockItem)), None)
        key = curve, frame.axis, frame.top, frame.base, frame.ink
        painter.drawPixmap(0, 0, self._curve.of(key, partial(self._paint_curve, curve, frame)))
        if rocks:
            strip = frame.rect.adjusted(frame.rect.width() - _ROCK_WIDTH, 0, 0, 0)
            rocks.plain().paint(painter, replace(frame, rect=strip))

    def _paint_curve(self, curve: CurveItem | None, frame: Frame, painter: QPainter) -> None:
        painter.fillRect(self.rect(), frame.ink.colour("header"))
        if curve:
            replace(curve, opacity=0.8, width=1.0, scale=replace(curve.scale, wrap=False)).paint(
                painter, replace(frame, rect=frame.rect.adjusted(0, 0, -_ROCK_WIDTH, 0))
            )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        top, base = self._view.depth_range
        middle = self._frame().depth_at(event.position().y())
        self._view.set_range(middle - (base - top) / 2, middle + (base - top) / 2)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._view.scroll_by(-event.angleDelta().y() / 240)

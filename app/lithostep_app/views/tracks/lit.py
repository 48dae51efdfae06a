"""How the selected depths and the cursor look."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from lithostep_app.views.tracks.areas import merged_spans
from lithostep_app.views.tracks.painting import AXIS_WIDTH
from lithostep_app.views.tracks.scene import Frame
from lithostep_app.widgets.strokes import plot_font

LIT_COLOUR = "#e6198c"
_BAR_WIDTH = 5
_LEAST_HEIGHT = 2
_TINT, _FULL_TINT_HEIGHT = 0.16, 60


def paint_lit(painter: QPainter, frame: Frame, intervals: tuple[tuple[float, float], ...]) -> None:
    """A tint over each interval, and a solid bar at both sides, which shows over any fill."""
    if not intervals:
        return
    tops, bases = np.array(sorted(intervals), float).T
    area, solid = frame.rect, frame.ink.colour(LIT_COLOUR)
    for top, height in merged_spans(frame, tops, bases, _LEAST_HEIGHT):
        # A tall interval is plain from its bars, and a strong tint would change its fills' colours.
        tint = frame.ink.colour(LIT_COLOUR, _TINT * min(_FULL_TINT_HEIGHT / height, 1))
        painter.fillRect(QRectF(area.left(), top, area.width(), height), tint)
        for left in (area.left(), area.right() - _BAR_WIDTH):
            painter.fillRect(QRectF(left, top, _BAR_WIDTH, height), solid)


def paint_cursor(painter: QPainter, frame: Frame, depth: float, unit: str) -> None:
    """A thin line at a measured depth, which it names above its left end: tops have their names below."""
    area, y = frame.rect, round(float(frame.y(depth)))
    if not area.top() <= y <= area.bottom() or area.right() < AXIS_WIDTH:
        return
    text, axis = f"{depth:.2f} {unit} MD", frame.axis
    if axis.title in ("TVD", "TVDSS", "TWT") and area.width() > 220:
        text += f", {axis.forward(depth):.1f} {axis.unit} {axis.title}"
    painter.setFont(plot_font())
    metrics = painter.fontMetrics()
    label = QRectF(max(area.left(), AXIS_WIDTH), y, metrics.horizontalAdvance(text) + 8, metrics.height())
    if y - label.height() >= area.top():
        label.moveBottom(y)
    for box in (QRectF(area.left(), y, area.width(), 1), label):
        painter.fillRect(box, frame.ink.colour("text", 0.85))
    painter.setPen(frame.ink.colour("paper"))
    painter.drawText(label, Qt.AlignmentFlag.AlignCenter, text)

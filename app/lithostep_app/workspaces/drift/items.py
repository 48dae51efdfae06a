"""The drift curve with its knees, and the thresholds of Δt minimum."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from lithostep.arrays import Floats
from lithostep.velocity import Calibration, Segment
from lithostep_app.tracks.scene import Frame, Item, Scale
from lithostep_app.tracks.strokes import draw_polyline, pen, plot_font

_HANDLE = 4.0
_VERTICES = 24


def segment_label(segment: Segment, unit: str) -> str:
    if segment.factor is not None:
        return f"k {segment.factor:.2f}"
    return "not corrected" if segment.shift is None else f"{segment.shift:+.2f} {unit}".replace("-", "−")


@dataclass(frozen=True, eq=False)
class DriftCurve(Item):
    """Straight in vertical depth between knees, and level beyond them. Each segment shows its correction."""

    calibration: Calibration
    scale: Scale
    selected: int | None = None

    def paint(self, painter: QPainter, frame: Frame) -> None:
        made, ink = self.calibration, frame.ink
        if not made.knees:
            return
        painter.setFont(plot_font(10))
        painter.setPen(pen(ink.colour("accent", 0.6), 1))
        for knee, end in zip((made.knees[0], made.knees[-1]), made.log.span, strict=True):
            self._line(painter, frame, np.array([knee.depth, end]), np.full(2, knee.drift_ms))
        for segment, (upper, lower) in zip(made.segments, pairwise(made.knees), strict=True):
            colour = "error" if segment.problem else "accent"
            md = np.linspace(upper.depth, lower.depth, _VERTICES)
            vertical = made.log.hole.vertical_at(md)
            painter.setPen(pen(ink.colour(colour), 2))
            self._line(
                painter, frame, md, np.interp(vertical, vertical[[0, -1]], [upper.drift_ms, lower.drift_ms])
            )
            if segment.applied != "block":
                md = np.linspace(upper.depth, lower.depth, 5 * _VERTICES)
                painter.setPen(pen(ink.colour("text", 0.7), 1))
                self._line(painter, frame, md, made.applied_drift_ms(md))
            self._label(painter, frame, segment, colour)
        painter.setPen(pen(ink.colour("accent"), 1.5))
        for index, knee in enumerate(made.knees):
            centre = QPointF(frame.x(self.scale, knee.drift_ms), frame.y(knee.depth))
            half = _HANDLE + (index == self.selected)
            painter.setBrush(ink.colour("accent" if index == self.selected else "paper"))
            painter.drawRect(QRectF(centre - QPointF(half, half), centre + QPointF(half, half)))

    def _line(self, painter: QPainter, frame: Frame, md: Floats, drift: Floats) -> None:
        draw_polyline(painter, frame.x(self.scale, drift), frame.y(md))

    def _label(self, painter: QPainter, frame: Frame, segment: Segment, colour: str) -> None:
        top, base = frame.y(np.clip([segment.top, segment.base], *frame.depths))
        if base - top < 15:
            return
        middle = (top + base) / 2
        on_left = self.scale.share(self.calibration.applied_drift_ms(frame.depth_at(middle))) < 0.5
        side = Qt.AlignmentFlag.AlignRight if on_left else Qt.AlignmentFlag.AlignLeft
        painter.setPen(frame.ink.colour(colour))
        area = QRectF(frame.rect.left() + 4, middle - 7, frame.rect.width() - 8, 14)
        painter.drawText(
            area, side | Qt.AlignmentFlag.AlignVCenter, segment_label(segment, self.calibration.log.unit)
        )

    def readout(self, depth: float) -> str:
        made = self.calibration
        segment = next((each for each in made.segments if each.top <= depth < each.base), None)
        return f"Correction {segment_label(segment, made.log.unit)}" if segment else ""

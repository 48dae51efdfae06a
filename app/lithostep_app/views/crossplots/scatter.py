"""The crossplot widget."""

from collections.abc import Iterable
from typing import Self

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage, QPainter

from lithostep.arrays import Bools, Floats, Ints
from lithostep.crossplots import AxisScale, Cloud, Line, Variable, inside_polygon
from lithostep_app.views.crossplots.colours import colour_numbers, palette_of
from lithostep_app.views.crossplots.dots import dot_picture, dot_radius
from lithostep_app.views.crossplots.frame import Frame, paint_lines
from lithostep_app.views.crossplots.view import CloudView
from lithostep_app.widgets.strokes import draw_discs, pen
from lithostep_app.widgets.text import number_text
from lithostep_app.widgets.theme import current_ink

_MOST_DISCS = 1500
_NOT_CHOSEN_OPACITY = 0.22
_POINTED_AT = 6


class CrossplotView(CloudView):
    """Points on two axes. See `CloudView` for `show_cloud`, `show_guides`, the lasso and the signals."""

    def __init__(self, *, navigable: bool = True) -> None:
        super().__init__(navigable=navigable)
        self.lines: tuple[Line, ...] = ()
        self._pictures: dict[str, QImage] = {}
        self._pictured: object = None
        self._shuffled = np.zeros(0, np.int64)
        self._stacked: dict[str, tuple[Floats, Floats, Ints]] = {}

    def show_lines(self, lines: Iterable[Line]) -> None:
        """Lines that cannot be dragged, such as `matrix_lines(cloud)` or a regression's."""
        self.lines = tuple(lines)
        self.viewport().update()

    def copy_from(self, other: Self) -> None:
        self.lines = other.lines
        super().copy_from(other)

    def redraw(self) -> None:
        self._pictured, self._stacked = None, {}
        super().redraw()

    def _upright(self, cloud: Cloud) -> tuple[str, AxisScale]:
        return _up(cloud).title, _up(cloud).scale

    def _paint_cloud(self, painter: QPainter, frame: Frame, cloud: Cloud) -> None:
        if self._pictured != (frame, self.density):
            self._pictured, self._pictures = (frame, self.density), {}
        if self.chosen is not None:
            painter.setOpacity(_NOT_CHOSEN_OPACITY)
        self._paint_points(painter, frame, cloud, None)
        painter.setOpacity(1)
        if self.chosen is not None:
            self._paint_points(painter, frame, cloud, self.chosen)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint_lines(painter, frame, self.lines)
        if self.marked is not None:
            x, y = (axis.placed[self.marked : self.marked + 1] for axis in (cloud.x, _up(cloud)))
            place = QPointF(frame.x.pixels_of_places(x)[0], frame.y.pixels_of_places(y)[0])
            painter.setBrush(Qt.BrushStyle.NoBrush)
            for role, width in (("paper", 4.5), ("text", 2)):
                painter.setPen(pen(current_ink().colour(role), width))
                painter.drawEllipse(place, _POINTED_AT, _POINTED_AT)

    def _paint_points(self, painter: QPainter, frame: Frame, cloud: Cloud, chosen: Bools | None) -> None:
        layer, radius = "all" if chosen is None else "chosen", dot_radius(len(cloud))
        if layer not in self._stacked:
            order = self._order(len(cloud))
            order = order if chosen is None else order[chosen[order]]
            self._stacked[layer] = (
                cloud.x.placed[order],
                _up(cloud).placed[order],
                colour_numbers(cloud)[order],
            )
        if layer not in self._pictures:
            x, y, numbers = self._stacked[layer]
            x, y, palette = frame.x.pixels_of_places(x), frame.y.pixels_of_places(y), palette_of(cloud)
            if len(cloud) <= _MOST_DISCS:
                for number in np.unique(numbers):
                    alike, colour = (numbers == number) & frame.holds(x, y, -radius), palette[number]
                    draw_discs(painter, x[alike], y[alike], radius - 0.5, colour.darker(125), colour)
                return
            ratio = self.density or self.devicePixelRatioF()
            x, y = x - frame.rect.left(), y - frame.rect.top()
            self._pictures[layer] = dot_picture(frame.rect.size(), ratio, x, y, numbers, palette, radius)
        painter.drawImage(frame.rect, self._pictures[layer])

    def _order(self, count: int) -> Ints:
        """Shuffled, or the last well and the deepest zone would hide the others."""
        if len(self._shuffled) < count:
            self._shuffled = np.random.default_rng(0).permutation(count + count // 4)
        return self._shuffled[self._shuffled < count]

    def _paint_outline(self, painter: QPainter, frame: Frame, outline: list[QPointF]) -> None:
        painter.setPen(pen(current_ink().colour("text"), 1.2))
        painter.setBrush(current_ink().colour("accent", 0.15))
        painter.drawPolygon(outline, Qt.FillRule.WindingFill)

    def _enclosed(self, frame: Frame, cloud: Cloud, outline: list[QPointF]) -> Bools:
        return inside_polygon(*_pixels(frame, cloud), [(corner.x(), corner.y()) for corner in outline])

    def _readout(self, frame: Frame, cloud: Cloud, mouse: QPointF) -> str:
        x, y = _pixels(frame, cloud)
        squares = (x - mouse.x()) ** 2 + (y - mouse.y()) ** 2
        values, place = [frame.x.value(mouse.x()), frame.y.value(mouse.y())], []
        if len(cloud) and squares[point := int(squares.argmin())] <= _POINTED_AT**2:
            well = cloud.wells[cloud.well_of[point]]
            values = [cloud.x.values[point], _up(cloud).values[point]]
            place = [f"{well.name}, {well.depth[cloud.rows[point]]:.2f} {well.depth_unit}"]
        self.pointed.emit(point if place else None)
        pairs = zip((cloud.x, _up(cloud)), values, strict=True)
        return "   ".join([*place, *(f"{axis.name} {number_text(v)} {axis.unit}" for axis, v in pairs)])


def _up(cloud: Cloud) -> Variable:
    assert cloud.y is not None, "a crossplot needs a cloud with two curves"
    return cloud.y


def _pixels(frame: Frame, cloud: Cloud) -> tuple[Floats, Floats]:
    return frame.x.pixels_of_places(cloud.x.placed), frame.y.pixels_of_places(_up(cloud).placed)

"""What the panel draws between two wells: zones or layers, and the tops that join them."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QColor, QPainter

from lithostep.arrays import Floats
from lithostep.project.panel_geometry import Tie, ties_between
from lithostep.project.stratigraphy import Marker
from lithostep.well.zones import is_base
from lithostep_app.views.tracks.scene import Frame, Item
from lithostep_app.widgets.strokes import draw_segments, fill_polygon, pen, plot_font
from lithostep_app.workspaces.correlation.hanging import Hung
from lithostep_app.workspaces.correlation.items import top_pen, write_labels

_ZONE_OPACITY, _FAINT_OPACITY = 0.34, 0.16
_STUB = 12
_LEAST_NAMED_WIDTH = 40


def _fill(painter: QPainter, frame: Frame, upper: Floats, lower: Floats) -> None:
    """Each of `upper` and `lower` is a height at the left and one at the right."""
    area = frame.rect
    if lower.max() > area.top() and upper.min() < area.bottom():
        x = np.array([area.left(), area.right(), area.right(), area.left()])
        fill_polygon(painter, x, np.append(upper, lower[::-1]))


@dataclass(frozen=True, eq=False)
class Zones(Item):
    left: Hung
    right: Hung | None
    markers: Mapping[str, Marker]
    order: Mapping[str, int]
    filled: bool

    @cached_property
    def ties(self) -> list[Tie]:
        # A top that is being picked for the first time is in no column yet.
        left, right = (
            [top for top in (*hung.tops, *hung.absent) if top.key in self.order] if hung else []
            for hung in (self.left, self.right)
        )
        return ties_between(left, right, self.order)

    @cached_property
    def _levels(self) -> Floats:
        """Each tie's two places on the panel's axis; NaN at a loose end."""
        depths = np.array([(tie.left, tie.right) for tie in self.ties], float).reshape(-1, 2)
        right = self.right or self.left
        return np.column_stack([self.left.axis.forward(depths[:, 0]), right.axis.forward(depths[:, 1])])

    @cached_property
    def _claims(self) -> Counter[str]:
        """Which top is named where there is room for one: that with most picks, then most proposals."""
        wells = filter(None, (self.left, self.right))
        styles = {(id(hung), top.key, top.style) for hung in wells for top in hung.tops if top.present}
        return Counter(key for _, key, style in styles for _ in range(3 if style == "picked" else 1))

    def zones(self) -> Iterator[tuple[Tie, bool, Floats, Floats]]:
        """Each zone's top, whether it is firm, and the places of its top and base on the panel's axis."""
        bounds = [i for i, tie in enumerate(self.ties) if tie.kind in ("joined", "wedge")]
        for upper, lower in pairwise(bounds):
            tie = self.ties[upper]
            yield tie, tie.firm and self.ties[lower].firm, self._levels[upper], self._levels[lower]
        if bounds and self.right:
            # The last zone has no common base, so it is drawn as thick as both wells show it to be.
            top, later = self._levels[bounds[-1]], self._levels[bounds[-1] + 1 :]
            ends = np.array(
                [hung.axis.forward(hung.entry.well.depth[-1]) for hung in (self.left, self.right)]
            )
            room = np.vstack([ends, np.where(later > top, later, np.inf)]) - top
            yield self.ties[bounds[-1]], self.ties[bounds[-1]].firm, top, top + max(room.min(), 0)

    @cached_property
    def _filled(self) -> list[tuple[Tie, bool, Floats, Floats]]:
        zones = self.zones() if self.filled else ()
        return [zone for zone in zones if not is_base(zone[0].key) and (zone[3] > zone[2]).any()]

    def paint(self, painter: QPainter, frame: Frame) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        # The lines hide the steps of the edges.
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for tie, firm, top, base in self._filled:
            opacity = _ZONE_OPACITY if firm else _FAINT_OPACITY
            painter.setBrush(frame.ink.colour(self.markers[tie.key].colour, opacity))
            _fill(painter, frame, frame.y(top), frame.y(base))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        area, names = frame.rect, []
        for tie, (start, end) in zip(self.ties, frame.y(self._levels).tolist(), strict=True):
            line, share = QLineF(area.left(), start, area.right(), end), 0.5
            if tie.left is None:
                line, share = QLineF(area.right() - _STUB, end, area.right(), end), 1.0
            elif tie.right is None:
                line, share = QLineF(area.left(), start, area.left() + _STUB, start), 0.0
            if max(line.y1(), line.y2()) < area.top() or min(line.y1(), line.y2()) > area.bottom():
                continue
            stroke = top_pen(
                frame.ink, self.markers[tie.key].colour, 1 if tie.kind == "wedge" else 1.6, not tie.firm
            )
            painter.setPen(stroke)
            painter.drawLine(line)
            y = line.pointAt(share).y()
            # Of tops at one depth, the last in the column names the rock below.
            rank = -self._claims[tie.key], round(y), -self.order[tie.key]
            if y >= area.top() - 4:
                names.append((rank, (self.markers[tie.key].name, share, y, stroke.color())))
        painter.setFont(plot_font(10))
        if area.width() >= _LEAST_NAMED_WIDTH:
            write_labels(painter, frame, (label for _, label in sorted(names, key=lambda name: name[0])))


@dataclass(frozen=True, eq=False)
class Beds(Item):
    """Layers from one well to the next. `edges` has a row for each well, on the panel's axis."""

    edges: Floats
    colours: tuple[str, ...]

    def paint(self, painter: QPainter, frame: Frame) -> None:
        area, heights = frame.rect, frame.y(self.edges)
        shown = (heights.max(axis=0)[1:] > area.top()) & (heights.min(axis=0)[:-1] < area.bottom())
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setOpacity(0.6 * painter.opacity())
        for bed in np.flatnonzero(shown).tolist():
            painter.setBrush(QColor(self.colours[bed]))
            _fill(painter, frame, heights[:, bed], heights[:, bed + 1])
        if shown.sum() < area.height() / 5:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(frame.ink.colour("frame")))
            draw_segments(painter, area.left(), heights[0], area.right(), heights[1])

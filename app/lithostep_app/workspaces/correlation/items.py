"""What the panel draws over each well: its tops, its measured depths, and a ghost."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from lithostep.arrays import round_step
from lithostep.project.panel_geometry import DrawnTop
from lithostep_app.views.tracks.items import TOP_COLOUR, CurveItem
from lithostep_app.views.tracks.scene import Axis, Frame, Item
from lithostep_app.widgets.strokes import draw_segments, pen, plot_font
from lithostep_app.widgets.theme import Ink

Align = Qt.AlignmentFlag
GHOST_COLOUR = "#d6149a"
_NARROWEST_LETTERS = 0.7


@lru_cache(maxsize=1024)
def top_pen(ink: Ink, colour: str, width: float, dashed: bool) -> QPen:
    """Kept, since a panel draws hundreds of lines in a few colours."""
    return pen(ink.colour(colour), width, dashed)


def write_label(painter: QPainter, frame: Frame, text: str, share: float, y: float, colour: QColor) -> float:
    """Write under `y`, from 0 (left) to 1 (right) across the frame. Returns the label's lower edge."""
    metrics, area = painter.fontMetrics(), frame.rect
    room = max(area.width() - 4, 1)
    # A long name is narrowed before it loses its end.
    text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(room / _NARROWEST_LETTERS))
    natural = max(metrics.horizontalAdvance(text), 1)
    width = min(natural, room) + 4
    label = QRectF(area.left() + share * (area.width() - width), y + 1.5, width, metrics.height() - 1)
    painter.fillRect(label, frame.ink.colour("paper", 0.8))
    painter.setPen(colour)
    upright = painter.transform()
    painter.translate(label.center())
    painter.scale(min(room / natural, 1), 1)
    painter.drawText(label.translated(-label.center()), Align.AlignCenter | Qt.TextFlag.TextDontClip, text)
    painter.setTransform(upright)
    return label.bottom()


def write_labels(painter: QPainter, frame: Frame, labels: Iterable[tuple[str, float, float, QColor]]) -> None:
    """Each as `write_label` takes it, unless it would cover one that came before."""
    written: list[float] = []
    height = painter.fontMetrics().height() - 1.5
    for text, share, y, colour in labels:
        if all(abs(y - other) >= height for other in written):
            write_label(painter, frame, text, share, y, colour)
            written.append(y)


def _sureness(top: DrawnTop) -> float:
    """Which top is labelled where there is room for one: a pick, or else the surest proposal."""
    return 1.0 if top.style in ("picked", "doubtful") else (top.confidence or 0.0) * top.present


@dataclass(frozen=True, eq=False)
class WellTops(Item):
    tops: tuple[DrawnTop, ...]
    """From the top down."""
    colours: Mapping[str, str]
    chosen: tuple[DrawnTop, ...] = ()
    remarks: bool = False
    """Whether this is the track in which confidences and marks are written."""
    datum: str = ""
    """The casefolded name of the top that is level. Its confidence is written before any other."""

    def paint(self, painter: QPainter, frame: Frame) -> None:
        area = frame.rect
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setFont(plot_font(10, bold=True))
        heights = frame.y(np.array([top.depth for top in self.tops], float))
        pairs = zip(self.tops, heights.tolist(), strict=True)
        shown = [(top, y) for top, y in pairs if area.top() <= y <= area.bottom()]
        # A pale edge keeps a line apart from a fill of its own colour.
        painter.setPen(pen(frame.ink.colour("paper", 0.7), 4))
        draw_segments(painter, area.left(), heights, area.right(), heights)
        for top, y in shown:
            if self.chosen and top in self.chosen:
                painter.fillRect(QRectF(area.left(), y - 4, area.width(), 8), frame.ink.colour("accent", 0.4))
            painter.setPen(
                top_pen(frame.ink, self._colour(top), 2 if top.present else 1, top.style != "picked")
            )
            painter.drawLine(QLineF(area.left(), y, area.right(), y))
        if self.remarks:
            shown.sort(key=lambda each: (each[0].key != self.datum, -_sureness(each[0])))
            labels = ((_remark(top), 1, y, frame.ink.colour(self._colour(top))) for top, y in shown)
            write_labels(painter, frame, (label for label in labels if label[0]))

    def _colour(self, top: DrawnTop) -> str:
        return "error" if top.style == "doubtful" else self.colours.get(top.key, TOP_COLOUR)

    def tip(self, top: float, base: float) -> str:
        near = (each for each in self.tops if top <= each.depth <= base)
        return "\n".join(f"{each.name} at {each.depth:.2f} MD {_remark(each)}".strip() for each in near)


def _remark(top: DrawnTop) -> str:
    word = {"absent": "absent", "doubtful": "here?"}.get(top.style, "")
    return word if top.confidence is None else f"{word} {top.confidence:.0%}".strip()


class MeasuredDepths(Item):
    """A well's own depths, whatever the panel's axis."""

    def paint(self, painter: QPainter, frame: Frame) -> None:
        area, held = frame.rect, frame.axis.depths
        assert held is not None
        top, base = frame.depths
        step = round_step((base - top) * 60 / area.height())
        ticks = np.arange(np.ceil(max(top, held[0]) / step), np.floor(min(base, held[-1]) / step) + 1) * step
        heights, free_from = frame.y(ticks), -np.inf
        painter.setFont(plot_font(9))
        painter.setPen(pen(frame.ink.colour("faint")))
        draw_segments(painter, area.right() - 2, heights, area.right(), heights)
        for tick, y in zip(ticks.tolist(), heights.tolist(), strict=True):
            if y >= free_from:
                place = QRectF(area.left(), y - 5, area.width() - 2, 10)
                painter.fillRect(place, frame.ink.colour("paper"))
                painter.drawText(place, Align.AlignCenter | Qt.TextFlag.TextDontClip, f"{tick + 0.0:.7g}")
                free_from = y + 12


@dataclass(frozen=True, eq=False)
class Ghost(Item):
    """One well's log and tops, laid over another well."""

    curve: CurveItem
    tops: WellTops
    axis: Axis
    """From its own measured depths to where it lies on the panel."""

    def paint(self, painter: QPainter, frame: Frame) -> None:
        frame = replace(frame, axis=self.axis)
        painter.fillRect(frame.rect, frame.ink.colour("paper", 0.35))
        replace(self.curve, colour=GHOST_COLOUR, dashed=False).paint(painter, frame)
        # Short, so as not to pass for the tops of the well below.
        self.tops.paint(painter, replace(frame, rect=frame.rect.adjusted(0.7 * frame.rect.width(), 0, 0, 0)))

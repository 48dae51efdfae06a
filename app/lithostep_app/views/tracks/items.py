"""The things that tracks are made of."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from lithostep.arrays import Floats
from lithostep.well import Top
from lithostep.well.zones import naming_rank
from lithostep_app.views.tracks.scene import Frame, Item, Scale
from lithostep_app.views.tracks.wrapping import draw_wrapping, wrap_limits
from lithostep_app.widgets.strokes import draw_segments, pen, plot_font, thinned
from lithostep_app.widgets.text import number_text

TOP_COLOUR = "#8a2f6b"
_FADING_PIXELS = (7, 32)
"""Lines this far apart are not drawn, and are drawn in full."""
_NEIGHBOURS = 2
_FEW_STEPS = 20


def nearest(depths: Floats, depth: float) -> int | None:
    """The index of the closest of increasing `depths`; None beyond their ends."""
    if not len(depths) or not depths[0] <= depth <= depths[-1]:
        return None
    below = int(np.searchsorted(depths, depth))
    return below - 1 if below and depth - depths[below - 1] < depths[below] - depth else below


def reading(title: str, value: float, unit: str) -> str:
    text = number_text(value)
    return text and f"{title} {text} {unit}".rstrip()


class HeadingOnly(Item):
    steady = True

    def paint(self, painter: QPainter, frame: Frame) -> None:
        """Its heading is all there is to it."""


@dataclass(frozen=True, eq=False)
class CurveItem(Item):
    """A line through values at increasing depths, broken where they are missing."""

    depths: Floats
    values: Floats
    scale: Scale
    colour: str
    width: float = 1.0
    opacity: float = 1.0
    dashed: bool = False
    steady = True

    def paint(self, painter: QPainter, frame: Frame) -> None:
        shown = frame.visible(self.depths)
        all_shares = np.clip(self.scale.share(self.values[shown]), *wrap_limits(self.scale))
        shares, y = thinned(all_shares, frame.y(self.depths[shown]), frame.rows_per_pixel)
        # Dashes would turn a crowded curve into speckle.
        dashed = self.dashed and len(all_shares) < frame.rect.height()
        painter.setPen(pen(frame.ink.colour(self.colour, self.opacity), self.width, dashed))
        gap = np.pad(np.isnan(shares), 1, constant_values=True)
        alone = gap[:-2] & gap[2:] & ~gap[1:-1]
        if alone.any():
            x = frame.across(shares[alone].clip(0, 1))
            draw_segments(painter, x - 2, y[alone], x + 2, y[alone])
        draw_wrapping(painter, frame, shares, y, len(all_shares) > 3 * frame.rect.height())

    def readout(self, depth: float) -> str:
        index = nearest(self.depths, depth)
        if not self.heading or index is None:
            return ""
        return reading(self.heading.title, self.values[index], self.heading.unit)

    def tip(self, top: float, base: float) -> str:
        first, last = np.searchsorted(self.depths, (top, base))
        shares = np.clip(
            self.scale.share(self.values[max(first - 1, 0) : last + 1]), *wrap_limits(self.scale)
        )
        side = 1 if (shares > 1).any() else -1 if (shares < 0).any() else 0
        if not self.heading or not side:
            return ""
        left, right = (number_text(self.scale.value(side + edge)) for edge in (0, 1))
        return f"{self.heading.title} is off its scale here. The dotted line runs from {left} to {right}."


@dataclass(frozen=True, eq=False)
class Readout(HeadingOnly):
    """Values for the status bar, of a curve that another item draws."""

    depths: Floats
    values: Floats
    title: str
    unit: str

    def readout(self, depth: float) -> str:
        index = nearest(self.depths, depth)
        return "" if index is None else reading(self.title, self.values[index], self.unit)


@dataclass(frozen=True, eq=False)
class StepItem(Item):
    """A value for each interval. With `base_values` each runs straight from `values` at its top to those."""

    tops: Floats
    bases: Floats
    values: Floats
    scale: Scale
    colour: str
    width: float = 2.0
    base_values: Floats | None = None

    def paint(self, painter: QPainter, frame: Frame) -> None:
        shown = frame.visible(self.tops)
        tops, bases = self.tops[shown], self.bases[shown]
        at_base = self.values if self.base_values is None else self.base_values
        values = np.column_stack([self.values[shown], at_base[shown]]).ravel()
        depths = np.column_stack([tops, bases]).ravel()
        gaps = 2 * np.flatnonzero(tops[1:] > bases[:-1] + 1e-9) + 2
        shares = np.clip(self.scale.share(values), *wrap_limits(self.scale))
        if len(gaps):
            shares, depths = np.insert(shares, gaps, np.nan), np.insert(depths, gaps, depths[gaps])
        y = frame.y(depths)
        if self.base_values is None:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            y = np.clip(y, frame.rect.top() - 9, frame.rect.bottom() + 9)
        # The usual step, not the mean one: a few thick layers must not hide that the rest are crowded.
        room = float(np.median(frame.y(bases) - frame.y(tops))) if len(tops) > _FEW_STEPS else np.inf
        crowded, opacity = room < 3, float(np.interp(room, (0.5, 3), (0.6, 1)))
        painter.setPen(pen(frame.ink.colour(self.colour, opacity), 1.0 if crowded else self.width))
        draw_wrapping(painter, frame, *thinned(shares, y, frame.rows_per_pixel), crowded)

    def readout(self, depth: float) -> str:
        index = int(np.searchsorted(self.tops, depth, side="right")) - 1
        if not self.heading or index < 0 or depth > self.bases[index]:
            return ""
        return reading(self.heading.title, self.values[index], self.heading.unit)


@dataclass(frozen=True, eq=False)
class Ranges(Item):
    """A tinted box from `lows` to `highs` over each interval of depth."""

    tops: Floats
    bases: Floats
    lows: Floats
    highs: Floats
    scale: Scale
    colour: str = "accent"
    opacity: float = 0.2

    def paint(self, painter: QPainter, frame: Frame) -> None:
        x = frame.x(self.scale, np.array([self.lows, self.highs]))
        y = frame.y(np.clip([self.tops, self.bases], *frame.depths))
        for left, right, top, base in np.vstack([x, y]).T.tolist():
            box = QRectF(QPointF(left, top), QPointF(right, base)).normalized()
            painter.fillRect(box, frame.ink.colour(self.colour, self.opacity))


@dataclass(frozen=True, eq=False)
class ValueLines(Item):
    """Vertical lines at values, or just ticks along the top if `tick` is their length."""

    values: Floats
    scale: Scale
    colour: str
    opacity: float = 1.0
    tick: float | None = None

    def paint(self, painter: QPainter, frame: Frame) -> None:
        shares = self.scale.share(self.values)
        x = frame.x(self.scale, self.values[(shares >= 0) & (shares <= 1)])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(pen(frame.ink.colour(self.colour, self.opacity)))
        top = frame.rect.top()
        draw_segments(painter, x, top, x, frame.rect.bottom() if self.tick is None else top + self.tick)


@dataclass(frozen=True, eq=False)
class DepthLines(Item):
    """Horizontal lines at increasing depths. With `fade` they give way as they crowd together."""

    depths: Floats
    colour: str = "text"
    opacity: float = 1.0
    width: float = 1.0
    fade: bool = False

    def paint(self, painter: QPainter, frame: Frame) -> None:
        y = frame.y(self.depths[frame.visible(self.depths)])
        strengths = _strengths(y) if self.fade else np.ones(len(y))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for strength in np.unique(strengths[strengths > 0]).tolist():
            alike = y[strengths == strength]
            painter.setPen(pen(frame.ink.colour(self.colour, self.opacity * strength), self.width))
            draw_segments(painter, frame.rect.left(), alike, frame.rect.right(), alike)


def _strengths(y: Floats) -> Floats:
    """From 0 to 1 in fifths, by the room that each line and its neighbours have, as layers crowd unevenly."""
    if len(y) < 2 * _NEIGHBOURS:
        return np.ones(len(y))
    index = np.arange(len(y))
    above, below = (np.clip(index + side, 0, len(y) - 1) for side in (-_NEIGHBOURS, _NEIGHBOURS))
    room = (y[below] - y[above]) / (below - above)
    strengths: Floats = np.round(5 * np.interp(room, _FADING_PIXELS, (0, 1))) / 5
    return strengths


@dataclass(frozen=True, eq=False)
class Bands(Item):
    """Tinted depth intervals."""

    intervals: tuple[tuple[float, float], ...]
    colour: str = "accent"
    opacity: float = 0.14

    def paint(self, painter: QPainter, frame: Frame) -> None:
        for interval in self.intervals:
            top, base = frame.y(np.clip(interval, *frame.depths))
            if interval[0] < frame.depths[1] and interval[1] > frame.depths[0]:
                area = QRectF(frame.rect.left(), top, frame.rect.width(), max(base - top, 1))
                painter.fillRect(area, frame.ink.colour(self.colour, self.opacity))


@dataclass(frozen=True, eq=False)
class TopsItem(Item):
    """Formation tops, named below their lines where there is room."""

    tops: tuple[Top, ...]
    colour: str = TOP_COLOUR
    names_end: float | None = None
    """The share of the width at which the names end. None starts them at the left edge."""
    colours: Mapping[str, str] = field(default_factory=dict)
    """By casefolded name, in place of `colour`."""
    width: float = 2.0
    names_room: float = 0.5
    """The share of the width that a name may take."""

    def paint(self, painter: QPainter, frame: Frame) -> None:
        painter.setFont(plot_font(bold=True))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        metrics = painter.fontMetrics()
        free_from = -np.inf
        last_first, drawn = self.tops[::-1], None
        for top in sorted(last_first, key=lambda top: (top.depth, naming_rank(top.name))):
            if top.depth == drawn or not frame.depths[0] <= top.depth <= frame.depths[1]:
                continue
            y, drawn = float(frame.y(top.depth)), top.depth
            painter.setPen(
                pen(frame.ink.colour(self.colours.get(top.name.casefold(), self.colour)), self.width)
            )
            painter.drawLine(QPointF(frame.rect.left(), y), QPointF(frame.rect.right(), y))
            if y >= free_from:
                room = int(frame.rect.width() * self.names_room) - 10
                name = metrics.elidedText(top.name, Qt.TextElideMode.ElideRight, room)
                label = QRectF(
                    frame.rect.left() + 2, y + 2, metrics.horizontalAdvance(name) + 8, metrics.height()
                )
                if self.names_end:
                    label.moveRight(frame.rect.left() + self.names_end * frame.rect.width() - 2)
                painter.fillRect(label, frame.ink.colour("paper", 0.85))
                painter.drawText(label, Qt.AlignmentFlag.AlignCenter, name)
                free_from = label.bottom()

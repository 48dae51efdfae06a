"""Shading, stacked volumes and flag strips."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from lithostep.arrays import Floats
from lithostep_app.views.tracks import areas
from lithostep_app.views.tracks.items import nearest
from lithostep_app.views.tracks.rocks import paint_pattern, pattern_brush
from lithostep_app.views.tracks.scene import Frame, Item

# A row of the device that holds any flagged sample is at least this opaque.
_FAINTEST_FLAG = 0.3


@dataclass(frozen=True, eq=False)
class Fill(Item):
    """The area between two lines at increasing depths, where `right` is to the right of `left`.

    Both are shares of the track's width. With `tones`, from 0 to 1, the colour runs through `colours`.
    """

    depths: Floats
    left: Floats
    right: Floats
    colours: tuple[str, ...]
    opacity: float = 1.0
    pattern: str = "none"
    tones: Floats | None = None
    both_sides: bool = False
    """Also where `right` is to the left."""
    steady = True

    def paint(self, painter: QPainter, frame: Frame) -> None:
        shown = frame.visible(self.depths)
        y, left, right = frame.y(self.depths[shown]), self.left[shown], self.right[shown]
        outline = areas.area_between(painter, frame, y, left, right)
        if self.both_sides:
            outline.addPath(areas.area_between(painter, frame, y, right, left))
        if outline.isEmpty():
            return
        # The lines on top hide the steps of the edge, and smoothing would leave seams in a stack.
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        if self.tones is not None:
            areas.clip_to(painter, outline)
            areas.paint_rows(painter, frame.rect, self._row_colours(frame, y, self.tones[shown]))
            return
        colour = areas.fill_colour(frame.ink, self.colours[0], self.opacity)
        painter.fillPath(outline, colour)
        if self.pattern == "none":
            return
        origin = round(float(frame.y_on_axis(0.0)))
        if isinstance(painter.device(), QWidget | QPixmap):
            painter.fillPath(outline, pattern_brush(self.pattern, colour, painter, frame.rect.left(), origin))
        else:
            areas.clip_to(painter, outline)
            paint_pattern(painter, self.pattern, colour, frame.rect, origin)

    def _row_colours(self, frame: Frame, y: Floats, tones: Floats) -> Floats:
        if areas.is_crowded(frame, y):
            y, tones = areas.row_means(frame, y, tones)
        edges = areas.row_edges(frame)
        tones = np.interp((edges[:-1] + edges[1:]) / 2, y, tones)
        known = np.isfinite(tones)
        colours = (areas.fill_colour(frame.ink, name) for name in self.colours)
        stops = np.array([[each.red(), each.green(), each.blue()] for each in colours])
        places = np.where(known, tones, 0) * (len(stops) - 1)
        channels = [np.interp(places, np.arange(len(stops)), channel) for channel in stops.T]
        return np.column_stack([*channels, 255 * self.opacity * known])


@dataclass(frozen=True, eq=False)
class Strip(Item):
    """A flag: the `lane` of a track, in shares of its width, filled over the samples that are not 0."""

    depths: Floats
    values: Floats
    extents: tuple[Floats, Floats]
    """The top and base of each sample."""
    title: str
    colour: str
    lane: tuple[float, float] = (0.0, 1.0)
    steady = True

    @cached_property
    def _raised(self) -> tuple[Floats, Floats]:
        return self._intervals(np.isfinite(self.values) & (self.values != 0))

    @cached_property
    def _unknown(self) -> tuple[Floats, Floats]:
        return self._intervals(np.isnan(self.values))

    def _intervals(self, chosen: np.ndarray) -> tuple[Floats, Floats]:
        tops, bases = (depths[chosen] for depths in self.extents)
        first = np.append(True, tops[1:] > bases[:-1] + 1e-6)[: len(tops)]
        return tops[first], bases[np.roll(first, -1)]

    def paint(self, painter: QPainter, frame: Frame) -> None:
        left, right = (round(frame.across(share)) for share in self.lane)
        area = QRectF(left + 1, frame.rect.top(), max(right - left - 1, 1), frame.rect.height())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        # Left blank, "not known" would read as "no".
        for top, height in areas.merged_spans(frame, *self._unknown, 0):
            if height >= 1:
                painter.fillRect(QRectF(round(area.center().x()), top, 1, height), frame.ink.colour("frame"))
        tops, bases = (depths[frame.visible(self._raised[0])] for depths in self._raised)
        if not len(tops):
            return
        colour = areas.fill_colour(frame.ink, self.colour)
        ends = frame.y(np.column_stack([tops, bases]).ravel())
        if np.diff(ends).min() * frame.rows_per_pixel >= 1:
            for top, height in areas.merged_spans(frame, tops, bases, 0):
                painter.fillRect(QRectF(left + 1, top, area.width(), height), colour)
            return
        # Beds thinner than a row would otherwise vanish, or pass for a solid block.
        covered = np.repeat(np.append(0, np.cumsum(ends[1::2] - ends[::2])), 2)[1:-1]
        edges = areas.row_edges(frame)
        share = np.diff(np.interp(edges, ends, covered)) / np.diff(edges)
        rows = np.tile([colour.red(), colour.green(), colour.blue(), 0.0], (len(share), 1))
        rows[:, 3] = 255 * np.where(share > 1e-9, share.clip(_FAINTEST_FLAG, 1), 0)
        areas.paint_rows(painter, area, rows)

    def readout(self, depth: float) -> str:
        index = nearest(self.depths, depth)
        if index is None or np.isnan(self.values[index]):
            return ""
        held = self.extents[0][index] <= depth <= self.extents[1][index]
        return f"{self.title} {self.values[index]:g}" if held else ""

"""Laying a scene out in a rectangle and painting it, on any device."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPainterPath

from lithostep.arrays import Floats, round_step
from lithostep_app.views.tracks.header import (
    BANNER_HEIGHT,
    HEADING_HEIGHT,
    Header,
    paint_banner,
    write_fitted,
)
from lithostep_app.views.tracks.rocks import paint_swatch
from lithostep_app.views.tracks.scene import Frame, Item, Scale, Scene, Track
from lithostep_app.widgets.strokes import draw_segments, pen, plot_font
from lithostep_app.widgets.theme import Ink

AXIS_WIDTH = 54
_LEGEND_LINE = 20
_STALE_OPACITY = 0.35
Align = Qt.AlignmentFlag


@dataclass(frozen=True, eq=False)
class Sheet:
    """A scene in `rect`, showing its axis from `top` to `base`: headers, tracks, then the legend."""

    scene: Scene
    rect: QRectF
    top: float
    base: float
    ink: Ink
    rows_per_pixel: float = 1.0

    @cached_property
    def _headers(self) -> list[Header]:
        widths = np.cumsum([0.0, *(track.spec.width for track in self.scene.tracks)])
        room = self.rect.width() - AXIS_WIDTH - 1
        start, end = self.scene.across or (0.0, widths[-1] or 1)
        edges = np.round(self.rect.left() + AXIS_WIDTH + room * (widths - start) / (end - start)).tolist()
        return [
            Header(track, left, max(right - left, 3))
            for track, (left, right) in zip(self.scene.tracks, pairwise(edges), strict=True)
        ]

    @property
    def _banner_height(self) -> float:
        return BANNER_HEIGHT if self.scene.banners else 0

    @cached_property
    def header_height(self) -> float:
        highest = max((header.height for header in self._headers), default=HEADING_HEIGHT)
        return self._banner_height + highest + 5

    @cached_property
    def _legend_places(self) -> list[QPointF]:
        metrics = QFontMetricsF(plot_font())
        places = []
        x = float(AXIS_WIDTH)
        y = 0.0
        for rock in self.scene.legend:
            width = 42 + min(metrics.horizontalAdvance(rock.name), 160)
            if x + width - 12 > self.rect.width() and x > AXIS_WIDTH:
                x = AXIS_WIDTH
                y = y + _LEGEND_LINE
            places.append(QPointF(x, y))
            x += width
        return [place for place in places if place.y() < 4 * _LEGEND_LINE]

    @property
    def legend_height(self) -> float:
        return self._legend_places[-1].y() + _LEGEND_LINE + 4 if self._legend_places else 0

    @cached_property
    def body(self) -> Frame:
        """All tracks together, without the axis."""
        area = self.rect.adjusted(AXIS_WIDTH, self.header_height, -1, -self.legend_height - 1)
        area.setHeight(max(area.height(), 1))
        return Frame(area, self.scene.axis, self.top, self.base, self.ink, self.rows_per_pixel)

    @cached_property
    def frames(self) -> list[Frame]:
        area = self.body.rect
        return [
            replace(
                self.body,
                rect=QRectF(header.left, area.top(), header.width, area.height()),
                axis=header.track.axis or self.scene.axis,
            )
            for header in self._headers
        ]

    @property
    def _on_view(self) -> list[tuple[Track, Frame]]:
        pairs = zip(self.scene.tracks, self.frames, strict=True)
        return [(track, frame) for track, frame in pairs if frame.rect.intersects(self.body.rect)]

    @property
    def backdrop_key(self) -> object:
        """All that `paint_backdrop` depends on."""
        tracks = [(track.headings, track.keys, track.spec.width) for track in self.scene.tracks]
        scene = self.scene
        return tracks, scene.legend, scene.banners, scene.across, self.rect, self.ink, self.rows_per_pixel

    @property
    def ground_key(self) -> object:
        """All that `paint_backdrop` and `paint_ground` depend on."""
        tracks = [(track.ground, track.axis) for track in self.scene.tracks]
        return self.top, self.base, self.scene.axis, tracks, self.backdrop_key

    def paint(self, painter: QPainter) -> None:
        self.paint_backdrop(painter)
        self.paint_ground(painter)
        self.paint_results(painter)

    def paint_backdrop(self, painter: QPainter) -> None:
        """What scrolling leaves alone: paper, headers, the tracks' grids and the legend."""
        painter.save()
        painter.fillRect(self.rect, self.ink.colour("paper"))
        painter.fillRect(
            QRectF(self.rect.left(), self.rect.top(), self.rect.width(), self.header_height),
            self.ink.colour("header"),
        )
        self._paint_legend(painter)
        self._clip_to_tracks(painter)
        above = self._banner_height
        for header, frame in zip(self._headers, self.frames, strict=True):
            self._paint_grid(painter, header.track, frame)
            header.paint(painter, self.ink, self.rect.top() + above + 3, self.header_height - above - 4)
        for banner in self.scene.banners:
            left, right = self.frames[banner.first].rect.left(), self.frames[banner.last].rect.right()
            paint_banner(painter, self.ink, banner, QRectF(left, self.rect.top(), right - left, above))
        painter.restore()

    def paint_ground(self, painter: QPainter) -> None:
        """What a new result leaves alone: the axis, and the logs with their shading."""
        painter.save()
        painter.setFont(plot_font())
        self._paint_axis(painter)
        self._clip_to_tracks(painter)
        for track, frame in self._on_view:
            self._paint_items(painter, track.ground, frame)
        painter.restore()

    def paint_results(self, painter: QPainter) -> None:
        """All that lies over the ground, and the frames."""
        painter.save()
        painter.setFont(plot_font())
        painter.save()
        self._clip_to_tracks(painter)
        for track, frame in self._on_view:
            self._paint_items(painter, track.items[len(track.ground) :], frame)
        self._paint_overlays(painter)
        area = self.body.rect
        edges = np.array([*(frame.rect.left() for frame in self.frames), area.right()])
        painter.setPen(pen(self.ink.colour("frame")))
        starts = np.full(len(edges), self.rect.top())
        for banner in self.scene.banners:
            starts[banner.first + 1 : banner.last + 1] += BANNER_HEIGHT
        draw_segments(painter, edges, starts, edges, area.bottom())
        painter.restore()
        painter.setPen(pen(self.ink.colour("frame")))
        if self.scene.across:
            draw_segments(painter, area.left(), self.rect.top(), area.left(), area.bottom())
        rules = np.array([self.rect.top(), area.top(), area.bottom()])
        draw_segments(painter, self.rect.left(), rules, area.right(), rules)
        painter.restore()

    def _clip_to_tracks(self, painter: QPainter) -> None:
        """Tracks that are scrolled sideways pass under the axis."""
        if self.scene.across:
            painter.setClipRect(self.rect.adjusted(AXIS_WIDTH, 0, 0, 0), Qt.ClipOperation.IntersectClip)

    def _paint_overlays(self, painter: QPainter) -> None:
        """They pass over a column of depths, unless it is the first, where tops have their names."""
        painter.save()
        clear = QPainterPath()
        clear.addRect(self.rect)
        for track, frame in zip(self.scene.tracks[1:], self.frames[1:], strict=True):
            if track.spec.kind == "md":
                clear.addRect(frame.rect)
                painter.setClipPath(clear, Qt.ClipOperation.IntersectClip)
        self._paint_items(painter, self.scene.overlays, self.body)
        painter.restore()

    def _paint_items(self, painter: QPainter, items: tuple[Item, ...], frame: Frame) -> None:
        for item in items:
            painter.save()
            painter.setClipRect(frame.rect, Qt.ClipOperation.IntersectClip)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if item.outdated or (item.derived and self.scene.stale):
                painter.setOpacity(_STALE_OPACITY)
            item.paint(painter, frame)
            painter.restore()

    def _paint_axis(self, painter: QPainter) -> None:
        area, axis = self.body.rect, self.scene.axis
        step = round_step((self.base - self.top) * 44 / area.height())
        ticks = np.arange(np.ceil(self.top / step), np.floor(self.base / step) + 1) * step
        heights = self.body.y_on_axis(ticks)
        painter.setPen(pen(self.ink.colour("grid")))
        draw_segments(painter, area.left(), heights, area.right(), heights)
        minor = self.body.y_on_axis(
            np.arange(np.ceil(5 * self.top / step), np.floor(5 * self.base / step) + 1) * step / 5
        )
        painter.setPen(pen(self.ink.colour("frame")))
        draw_segments(painter, area.left() - 3, minor, area.left(), minor)
        draw_segments(painter, area.left() - 6, heights, area.left(), heights)
        painter.setPen(self.ink.colour("text"))
        decimals = max(0, -int(np.floor(np.log10(step))))
        for tick, y in zip(ticks.tolist(), heights.tolist(), strict=True):
            label = QRectF(
                self.rect.left(), min(max(y - 7, area.top()), area.bottom() - 14), AXIS_WIDTH - 8, 14
            )
            painter.drawText(
                label,
                Align.AlignRight | Align.AlignVCenter | Qt.TextFlag.TextDontClip,
                f"{tick + 0.0:.{decimals}f}",
            )
        corner = QRectF(self.rect.left(), self.rect.top(), AXIS_WIDTH, self.header_height)
        if not axis.caption:
            painter.drawText(corner, Align.AlignCenter, f"{axis.title}\n{axis.unit}")
            return
        line = QRectF(corner.left() + 1, corner.center().y() - 14, AXIS_WIDTH - 2, 14)
        write_fitted(painter, f"{axis.title} {axis.unit}", line)
        write_fitted(painter, axis.caption, line.translated(0, 14))

    def _paint_grid(self, painter: QPainter, track: Track, frame: Frame) -> None:
        scale = next((heading.scale for heading in track.headings if heading.scale), None)
        if scale is None:
            return
        area = frame.rect
        for shares, colour in zip(
            _grid_shares(scale, area.width()),
            (self.ink.colour("grid"), self.ink.colour("frame", 0.5)),
            strict=True,
        ):
            painter.setPen(pen(colour))
            x = area.left() + 1 + shares[(shares > 0.001) & (shares < 0.999)] * (area.width() - 2)
            draw_segments(painter, x, area.top(), x, area.bottom())

    def _paint_legend(self, painter: QPainter) -> None:
        painter.setFont(plot_font())
        for rock, place in zip(self.scene.legend, self._legend_places, strict=False):
            swatch = QRectF(
                round(self.rect.left() + place.x()), self.body.rect.bottom() + 5 + place.y(), 24, 14
            )
            paint_swatch(painter, rock, swatch)
            painter.setPen(self.ink.colour("text"))
            name = painter.fontMetrics().elidedText(rock.name, Qt.TextElideMode.ElideRight, 162)
            painter.drawText(swatch.adjusted(29, 0, 170, 0), Align.AlignVCenter, name)


def _grid_shares(scale: Scale, width: float) -> tuple[Floats, Floats]:
    """Places across a track of its faint grid lines, and of its stronger ones."""
    if not scale.logarithmic:
        return np.linspace(0, 1, 11 if width > 110 else 3), np.empty(0)
    low, high = sorted(np.log10([scale.left, scale.right]))
    decades = 10.0 ** np.arange(np.floor(low), np.ceil(high) + 1)
    between = np.outer(decades, np.arange(2, 10)).ravel() if width / (high - low) > 30 else np.empty(0)
    return scale.share(between), scale.share(decades)

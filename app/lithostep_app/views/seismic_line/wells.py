"""Wells over a section, along their paths. Tracks and text keep their size in pixels at any zoom."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF, Qt  # isort: skip (PySide6 must load before pyqtgraph)

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QPainter, QTransform

from lithostep.arrays import Floats
from lithostep.project.well_overlay import Along, DrawnTop, DrawnWell, WellDisplay
from lithostep_app.views.seismic_line.labels import (
    KeptClear,
    Label,
    points_inside,
)
from lithostep_app.views.seismic_line.ribbons import Ribbon, paint_logs, paint_strip, paint_synthetic
from lithostep_app.views.seismic_line.sliding import SlidingItem
from lithostep_app.widgets.strokes import draw_polyline, pen
from lithostep_app.widgets.text import number_text

_STRIP, _TICK, _BAND, _APART = 14, 5, 8, 10
_WIDTHS = 10, 120
_HALF_ROW = 7
_MOST_SCALES = 4
_ROOMY, _LEAST_ROOM, _NARROWEST_STRIP = 250, 0.45, 9


class Wells(SlidingItem):
    """From the left: the log, the path with any strip of impedance on it, and the synthetic."""

    def __init__(self) -> None:
        super().__init__()
        self.wells: Sequence[DrawnWell] = ()
        self.display = WellDisplay()
        self.on_impedance = False
        self.colours: tuple[pg.ColorMap, tuple[float, float]] | None = None
        """Of the image beneath, with the values at their ends."""
        self.setZValue(12)

    def show_wells(self, wells: Sequence[DrawnWell], display: WellDisplay, on_impedance: bool) -> None:
        self.wells, self.display, self.on_impedance = wells if display.shown else (), display, on_impedance
        self.slide(self.sliding)

    def paint_area(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        ink, width = self.ink, self.width
        logs = [
            (
                self._ribbon(well.log.along, to_pixels, area).thinned(),
                -self._reach(well)[0],
                well.log.style.colour,
            )
            for well in self.wells
            if well.log
        ]
        paint_logs(painter, logs, width, ink)
        for well in self.wells:
            self._paint_path(painter, well, to_pixels, area)
        for well in self.wells:
            half = self._strip_width / 2 * bool(self._strip(well))
            if synthetic := self._synthetic(well):
                ribbon = self._ribbon(synthetic, to_pixels, area)
                sizes = np.abs(synthetic.values)
                # One strong event may leave the track, or the rest could not be seen.
                swing = width / 2 / (max(np.percentile(sizes, 95), sizes.max() / 1.7) or 1)
                paint_synthetic(painter, ribbon, (half + width / 2) * bool(half), swing, width, ink)
        for well in self.wells:
            if (strip := self._strip(well)) and self.colours:
                ribbon = self._ribbon(strip, to_pixels, area)
                paint_strip(painter, ribbon, self._strip_width, *self.colours, ink)
        for well in self.wells:
            for top, point in self._tops(well, to_pixels, area):
                for stroke in (pen(ink.colour("paper", 0.8), 4), pen(ink.colour(top.colour), 2)):
                    painter.setPen(stroke)
                    painter.drawLine(point - QPointF(_TICK, 0), point + QPointF(_TICK, 0))

    def name_labels(self, to_pixels: QTransform, area: QRectF) -> list[Label]:
        """A name stands on its path just above the logs, or else beside it, where it has left the others.

        In a crowded view it says less, and hangs below the well's end if it can, clear of the logs.
        """
        labels, crowded = [], self.room < 1
        paths = [self._path(well, to_pixels, area)[:2] for well in self.wells]
        for number, (well, path) in enumerate(zip(self.wells, paths, strict=True)):
            x, y = points_inside(*path, area)
            start = to_pixels.map(QPointF(0, well.logged_ms[0])).y() if well.logged_ms else area.top()
            shared = np.zeros(len(x), bool)
            for other in paths:
                if other is not path:
                    shared |= np.abs(np.interp(y, other[1], other[0], np.nan, np.nan) - x) < _APART
            order = np.lexsort((np.abs(y - start + 16), shared))
            if not shared.all():
                order = order[~shared[order]]
            remark = well.brief if crowded else well.remark
            name = Label(well.name, "text", x[order], y[order], None, remark, True, well=number, once=True)
            if crowded:
                below = _HALF_ROW * (1 + bool(remark)) + _TICK
                labels.append(replace(name, x=path[0][-1:], y=path[1][-1:] + below))
            labels += [name, replace(name, beside=self._reach(well)), replace(name, over_tracks=True)]
            labels.append(replace(name, beside=(_TICK, _TICK), over_tracks=True))
        return labels

    def top_labels(self, to_pixels: QTransform, area: QRectF) -> list[Label]:
        """Each name once before any is repeated, and groups first."""
        tops, seen = [], set()
        for number, well in enumerate(self.wells):
            for top, point in self._tops(well, to_pixels, area):
                x, y = np.array([[point.x()], [point.y()]])
                room = self._reach(well) if top.logged else (_TICK, _TICK)
                far = top.distance_m > self.display.far_m
                label = Label(top.name + " ?" * top.guessed, top.colour, x, y, room, faint=far, well=number)
                label = replace(label, once=self.room < 1)
                tops.append(((label.subject in seen, not top.major, far), label))
                seen.add(label.subject)
        return [label for _, label in sorted(tops, key=lambda pair: pair[0])]

    def kept_clear(self, to_pixels: QTransform, area: QRectF, key: QRectF) -> KeptClear:
        tracks, paths = [np.zeros((0, 4))], []
        for well in self.wells:
            x, y, _ = self._path(well, to_pixels, area)
            paths.append(_boxes(x, y, y, area, 1, 1))
            left, right = self._reach(well)
            for along in filter(
                None, (well.log.along if well.log else None, self._synthetic(well), self._strip(well))
            ):
                span = to_pixels.m22() * along.times[np.isfinite(along.values)] + to_pixels.dy()
                tracks.append(_boxes(x, y, span, area, left - 4, right - 4))
        return KeptClear(key, np.vstack(tracks), paths)

    def key_rows(self) -> list[tuple[str, str, str]]:
        """The text before a sample of a line, its colour ("" for none), and the text after it."""
        scales: dict[tuple[str, str, str], list[tuple[str, str]]] = {}
        for well in self.wells:
            if log := well.log:
                right = f"{number_text(log.style.right)} {log.unit}" + ", log scale" * log.style.logarithmic
                scale = number_text(log.style.left), log.style.colour, right
                scales.setdefault(scale, []).append((well.name, log.style.curve))
        rows = []
        for (left, colour, right), users in list(scales.items())[:_MOST_SCALES]:
            wells, curves = (", ".join(list(dict.fromkeys(names))[:3]) for names in zip(*users, strict=True))
            rows.append((f"{curves}  {left}", colour, right + f" ({wells})" * (len(scales) > 1)))
        said = {
            "Wiggle: the tie's synthetic": any(map(self._synthetic, self.wells)),
            "Strip: the well's impedance": any(map(self._strip, self.wells)),
            f"Dashed, faint: over {self.display.far_m:g} m off the line": any(
                (well.path.distances_m > self.display.far_m).any() for well in self.wells
            ),
            "?: its time is extrapolated": any(
                top.guessed for well in self.wells for top in self._wanted(well)
            ),
        }
        return rows + [(text, "", "") for text, holds in said.items() if holds]

    def strip_values(self) -> list[Floats]:
        return [strip.values for strip in map(self._strip, self.wells) if strip]

    @property
    def width(self) -> float:
        return min(max(self.display.width, _WIDTHS[0]), _WIDTHS[1]) * self.room

    @property
    def room(self) -> float:
        """1 where each well has room for its tracks. They narrow with it, so that the section shows."""
        view = self.getViewBox()
        each = view.width() / max(len(self.wells), 1) if view else _ROOMY
        return float(min(max(each / _ROOMY, _LEAST_ROOM), 1))

    @property
    def _strip_width(self) -> float:
        return max(_STRIP * self.room, _NARROWEST_STRIP)

    def _strip(self, well: DrawnWell) -> Along | None:
        return well.impedance if self.on_impedance and self.display.impedance else None

    def _synthetic(self, well: DrawnWell) -> Along | None:
        return well.synthetic if self.display.synthetic else None

    def _reach(self, well: DrawnWell) -> tuple[float, float]:
        """How far the tracks go to the left and to the right of the path."""
        synthetic = self.width * bool(self._synthetic(well))
        half = self._strip_width / 2
        left, right = (half, half + synthetic) if self._strip(well) else (synthetic / 2,) * 2
        return max(left + self.width * bool(well.log), _TICK), max(right, _TICK)

    def _ribbon(self, along: Along, to_pixels: QTransform, area: QRectF) -> Ribbon:
        x, y = to_pixels.m11() * along.places + to_pixels.dx(), to_pixels.m22() * along.times + to_pixels.dy()
        on_view = _rows_on_view(y, area)
        far = along.distances_m[on_view] > self.display.far_m
        return Ribbon(x[on_view], y[on_view], along.values[on_view], far)

    def _path(self, well: DrawnWell, to_pixels: QTransform, area: QRectF) -> tuple[Floats, Floats, Floats]:
        """x, y and whether each point is far. A well without times is a dashed line down the view."""
        x = to_pixels.m11() * well.path.places + to_pixels.dx()
        if well.logged_ms is None:
            return np.full(2, x[0]), np.array([area.top(), area.bottom()]), np.ones(2)
        far = (well.path.distances_m > self.display.far_m).astype(float)
        return x, to_pixels.m22() * well.path.times + to_pixels.dy(), far

    def _paint_path(self, painter: QPainter, well: DrawnWell, to_pixels: QTransform, area: QRectF) -> None:
        x, y, far = self._path(well, to_pixels, area)
        rows = _rows_on_view(y, area)
        ink, path = self.ink, Ribbon(x[rows], y[rows], y[rows], far[rows] > 0)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for run, faint in path.runs():
            for stroke in (pen(ink.colour("paper", 0.55), 3), pen(ink.colour("text"), 1.1, faint)):
                painter.setPen(stroke)
                draw_polyline(painter, run.x, run.y)

    def _wanted(self, well: DrawnWell) -> list[DrawnTop]:
        which = self.display.tops
        return [top for top in well.tops if which == "all" or (which == "logged" and top.logged)]

    def _tops(
        self, well: DrawnWell, to_pixels: QTransform, area: QRectF
    ) -> Iterator[tuple[DrawnTop, QPointF]]:
        for top in self._wanted(well):
            if area.contains(point := to_pixels.map(QPointF(top.place, top.time_ms))):
                yield top, point


def _rows_on_view(y: Floats, area: QRectF) -> slice:
    rows = np.flatnonzero((y[1:] >= area.top()) & (y[:-1] <= area.bottom()))
    return slice(max(rows[0] - 2, 0), rows[-1] + 4) if len(rows) else slice(0)


def _boxes(x: Floats, y: Floats, span: Floats, area: QRectF, left: float, right: float) -> Floats:
    """Low boxes round a path, over the heights that `span` covers."""
    first, last = max(span.min(initial=np.inf), area.top()), min(span.max(initial=-np.inf), area.bottom())
    edges = np.arange(first, last + _BAND, _BAND).clip(max=last) if first < last else np.zeros(1)
    x = np.interp(edges, y, x)
    return np.column_stack(
        [np.fmin(x[:-1], x[1:]) - left, edges[:-1], np.fmax(x[:-1], x[1:]) + right, edges[1:]]
    )

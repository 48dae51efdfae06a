"""Tracks of things that are sampled in two-way time."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter

from lithostep.arrays import Floats, round_step
from lithostep.project import Entry
from lithostep.project.display.layout import TrackSpec
from lithostep.project.tie import picked_relation
from lithostep.seismic import Tie
from lithostep_app.views.tracks.items import CurveItem, HeadingOnly, TopsItem
from lithostep_app.views.tracks.scene import Axis, Frame, Heading, Item, Scale, Scene, Track, round_scale
from lithostep_app.views.tracks.wiggle import draw_wiggle
from lithostep_app.widgets.strokes import draw_segments, pen, plot_font

SYNTHETIC_COLOUR = "#1f5fbf"
RESIDUAL_COLOUR = "#b3362b"


@dataclass(frozen=True, eq=False)
class Wiggles(Item):
    """Traces side by side with their peaks filled. An amplitude of `full` swings by one spacing.

    Those other than a `marked` one are pale.
    """

    times: Floats
    traces: Floats
    full: float
    colour: str = "text"
    marked: int | None = None

    def paint(self, painter: QPainter, frame: Frame) -> None:
        shown = frame.visible(frame.axis.back(self.times))
        spacing = frame.rect.width() / (len(self.traces) + 1)
        for index, trace in enumerate(self.traces):
            colour = frame.ink.colour(self.colour, 1.0 if self.marked in (None, index) else 0.45)
            swing = spacing * np.nan_to_num(trace[shown] / self.full).clip(-1.5, 1.5)
            draw_wiggle(
                painter,
                frame.rect.left() + spacing * (index + 1),
                swing,
                frame.y_on_axis(self.times[shown]),
                colour,
            )


@dataclass(frozen=True, eq=False)
class ColouredTraces(Wiggles):
    """The same traces as bands of colour: peaks blue and troughs red, as in the sections."""

    def paint(self, painter: QPainter, frame: Frame) -> None:
        shown = frame.visible(frame.axis.back(self.times))
        amplitude = (self.traces[:, shown].T / self.full).clip(-1, 1)[..., None]
        if not amplitude.size:
            return
        strongest = np.where(amplitude > 0, (20, 60, 140), (170, 30, 25))
        pixels = np.ascontiguousarray(250 + np.abs(amplitude) * (strongest - 250), np.uint8)
        image = QImage(
            pixels.data, len(self.traces), len(pixels), pixels.strides[0], QImage.Format.Format_RGB888
        )
        half = (self.times[1] - self.times[0]) / 2
        top, base = frame.y_on_axis(self.times[shown][[0, -1]] + [-half, half])
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(QRectF(frame.rect.left(), top, frame.rect.width(), base - top), image.copy())
        if self.marked is not None:
            x = frame.rect.left() + frame.rect.width() * (self.marked + 0.5) / len(self.traces)
            painter.setPen(pen(frame.ink.colour("#000000", 0.6), dashed=True))
            draw_segments(painter, x, frame.rect.top(), x, frame.rect.bottom())


@dataclass(frozen=True, eq=False)
class DepthLabels(Item):
    def paint(self, painter: QPainter, frame: Frame) -> None:
        top, base = frame.depths
        step = round_step(max(base - top, 1e-3) / 8)
        painter.setFont(plot_font())
        painter.setPen(frame.ink.colour("text"))
        for depth in np.arange(np.ceil(top / step) * step, base, step):
            box = QRectF(frame.rect.left(), frame.y(depth) - 8, frame.rect.width(), 16)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, f"{depth:g}")


def tied_axis(entry: Entry, tie: Tie) -> Axis:
    twt = tie.seismic_time(picked_relation(entry)[0].twt_at(entry.well.depth))
    times, first = np.unique(twt, return_index=True)
    return Axis("TWT", "ms", entry.well.depth[first], times)


def track(*items: Item, width: float = 1.0, kind: str = "time") -> Track:
    return Track(TrackSpec(kind=kind, width=width), items)


def wiggles(
    title: str,
    times: Floats,
    traces: Floats,
    full: float,
    colour: str,
    marked: int | None = None,
    *,
    coloured: bool = False,
    remark: str = "",
) -> Item:
    return (ColouredTraces if coloured else Wiggles)(
        times,
        np.atleast_2d(traces),
        full,
        colour,
        marked,
        heading=Heading(title, remark, colour=colour),
        derived=True,
    )


def scale_for(values: Floats) -> Scale:
    """Round, and with no negative numbers unless the values have them."""
    ends = np.nanpercentile(values, [0.5, 99.5])
    scale = round_scale(ends, 0.1 * np.abs(ends).max() or 1.0, 0.03)
    return Scale(0, scale.right - scale.left) if scale.left < 0 <= ends[0] else scale


def curve(
    title: str, unit: str, depths: Floats, values: Floats, colour: str, scale: Scale | None = None
) -> Item:
    scale = scale or scale_for(values)
    return CurveItem(depths, values, scale, colour, heading=Heading(title, unit, scale, colour))


def time_scene(
    entry: Entry,
    axis: Axis,
    span_ms: tuple[float, float],
    *tracks: Track,
    depth_width: float = 0.55,
    names_width: float = 0.0,
) -> Scene:
    """The tracks with measured depth alongside, if it has a width, and the well's tops across.

    With a `names_width` the tops are named in a track of their own, where they hide nothing.
    """
    names = [track(HeadingOnly(heading=Heading("Tops")), width=names_width)] * bool(
        names_width and entry.well.tops
    )
    labels = DepthLabels(heading=Heading("MD", entry.well.depth_unit))
    depths = [track(labels, width=depth_width, kind="md")] * bool(depth_width)
    every = (*tracks, *names, *depths)
    whole = sum(each.spec.width for each in every)
    extent = float(axis.back(span_ms[0] - 40)), float(axis.back(span_ms[1] + 40))
    tops = TopsItem(
        entry.well.tops,
        names_end=1 - depth_width / whole,
        names_room=names_width / whole or TopsItem.names_room,
    )
    return Scene(entry.well.name, axis, extent, every, (tops,))

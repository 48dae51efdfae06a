"""The tracks that judge a fit: confidence, residuals, the ladder, labels, and the trend's two parts."""

from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from lithostep import Curve, LayerModel, Well
from lithostep.arrays import Floats
from lithostep.blocking import Confidence, Labels, Rock, RockTable, split_trend
from lithostep.blocking.lithology.labels import code_names, name_among
from lithostep.blocking.samples import own_scale
from lithostep.project.display.layout import TrackSpec
from lithostep.project.display.styles import default_style, scale_ends
from lithostep.project.memo import remembered
from lithostep_app.views.tracks.items import CurveItem, DepthLines, StepItem, ValueLines
from lithostep_app.views.tracks.rocks import RockItem, rock_item
from lithostep_app.views.tracks.scene import Frame, Heading, Item, Scale, Track
from lithostep_app.widgets.strokes import draw_segments, pen, plot_font, thinned
from lithostep_app.widgets.text import number_text
from lithostep_app.widgets.theme import LIGHT
from lithostep_app.workspaces.blocking.confidence_tip import ConfidenceTip

_MOST_DECADES = 99
_PROBABILITY = Scale(0, 1)
_RESIDUAL_SIGMAS = 6
_LABEL_HEIGHT = 14
_split_trend = remembered(split_trend)


@dataclass(frozen=True, eq=False)
class _Bars(CurveItem):
    """A bar from the left edge for each value; of those in one row of pixels, the longest."""

    layers: StepItem | None = None
    """If the bars are layers' tops: the same by layer, so that the status bar speaks of the tooltip's top."""

    def readout(self, depth: float) -> str:
        return self.layers.readout(depth) if self.layers else super().readout(depth)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        shown = frame.visible(self.depths)
        x, y = thinned(
            frame.x(self.scale, self.values[shown]), frame.y(self.depths[shown]), frame.rows_per_pixel
        )
        seen = x > frame.rect.left() + 2
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(pen(frame.ink.colour(self.colour)))
        draw_segments(painter, frame.rect.left(), y[seen], x[seen], y[seen])


@remembered
def confidence_items(confidence: Confidence) -> tuple[Item, ...]:
    model = confidence.model
    calibrated = confidence.kind == "calibrated"
    basis = "North Sea" if calibrated else "posterior"
    boundary = Heading("P(top)" if calibrated else "P(boundary)", basis, _PROBABILITY, "accent")
    rock = Heading("P(rock)", "learned" if confidence.learned else basis, _PROBABILITY, "#b4530a")
    by_layer = StepItem(model.tops, model.bases, confidence.of_tops, _PROBABILITY, "accent", heading=boundary)
    return (
        _Bars(
            model.tops if calibrated else model.well.sample_extents[0],
            confidence.of_tops if calibrated else confidence.boundary,
            _PROBABILITY,
            "accent",
            layers=by_layer if calibrated else None,
            heading=boundary,
            derived=True,
        ),
        StepItem(
            model.tops,
            model.bases,
            confidence.own_rock,
            _PROBABILITY,
            rock.colour,
            1.0,
            heading=rock,
            derived=True,
        ),
        ConfidenceTip(confidence),
    )


@remembered
def residual_items(model: LayerModel) -> tuple[Item, ...]:
    """Each log in a lane of its own, from minus to plus `_RESIDUAL_SIGMAS`."""
    logs = len(model.curves)
    lanes = np.clip(model.residuals() / (2 * _RESIDUAL_SIGMAS), -0.5, 0.5) + np.arange(logs) + 0.5
    scale = Scale(0, logs)
    heading = Heading("Residuals", f"±{_RESIDUAL_SIGMAS}σ each")
    items: list[Item] = [ValueLines(np.linspace(0.5, logs - 0.5, logs), scale, "frame", heading=heading)]
    items += [
        CurveItem(model.well.depth, lane, scale, default_style(curve).colour, derived=True)
        for lane, curve in zip(lanes.T, model.space.curves, strict=True)
    ]
    return (*items, _LaneNames(model.curves))


def label_looks(table: RockTable, names: set[str]) -> RockTable:
    """The table with a row for each of the labelled rocks that it lacks."""
    for name in sorted(names - set(table.names)):
        table = replace(table, rows=(*table.rows, table.new_rock(name)))
    return table


@remembered
def label_items(well: Well, labels: Labels, table: RockTable) -> tuple[Item, ...]:
    names = labels.names(well)
    # Labels are called as the table calls them, so that the legend has each rock once.
    words = {} if code_names().keys() & set(table.names) else code_names()
    known = [*table.names, *sorted(code_names().keys() & set(names))]
    alike = {name: name_among(name, table.names) for name in set(names)}
    alike = {name: rock if rock in known else name_among(rock, known) for name, rock in alike.items()}
    names = np.array([words.get(alike[name], alike[name]) for name in names], object)
    (tops, bases) = well.sample_extents
    firsts = np.flatnonzero(np.append(True, names[1:] != names[:-1]))
    lasts = np.append(firsts[1:], len(names)) - 1
    named = names[firsts] != ""
    return (
        RockItem(
            tops[firsts[named]],
            bases[lasts[named]],
            tuple(names[firsts[named]]),
            label_looks(table, set(names[firsts[named]])),
            heading=Heading("Labels"),
        ),
    )


def trend_tracks(
    model: LayerModel, name: str, depths: tuple[float, float] = (-np.inf, np.inf)
) -> tuple[Track, ...]:
    """One log's steps, and its continuous broken line. Both wander far, so the scales suit these `depths`."""
    shown = (model.bases >= depths[0]) & (model.tops <= depths[1])
    log = model.curves.index(name)
    split = _split_trend(model)
    curve = model.well[name]
    logarithmic = model.settings.used[log].logarithmic
    colour = default_style(curve).colour

    def track(title: str, unit: str, at_tops: Floats, at_bases: Floats) -> Track:
        upper, lower = (
            own_scale(
                np.clip(part[:, log], -_MOST_DECADES, _MOST_DECADES) if logarithmic else part[:, log],
                logarithmic,
            )
            for part in (at_tops, at_bases)
        )
        scale = Scale(
            *scale_ends(Curve(title, np.append(upper[shown], lower[shown])), logarithmic), logarithmic
        )
        item = StepItem(
            model.tops,
            model.bases,
            upper,
            scale,
            colour,
            base_values=lower,
            heading=Heading(title, unit, scale, colour),
            derived=True,
        )
        return Track(TrackSpec(kind="trend", width=0.8), (item,))

    return (
        track(f"{name} steps", curve.symbol, split.steps, split.steps),
        track(
            f"{name} line", "factor" if logarithmic else curve.symbol, split.line_at_tops, split.line_at_bases
        ),
    )


def _lanes(frame: Frame, count: int) -> list[Frame]:
    area = frame.rect
    width = frame.rect.width() / count
    return [
        replace(frame, rect=QRectF(round(area.left() + i * width) + 1, area.top(), width - 2, area.height()))
        for i in range(count)
    ]


@dataclass(frozen=True, eq=False)
class _LaneNames(Item):
    names: tuple[str, ...]

    def paint(self, painter: QPainter, frame: Frame) -> None:
        painter.setFont(plot_font(10))
        painter.setPen(frame.ink.colour("text"))
        lanes = _lanes(frame, len(self.names))
        crowded = max(map(painter.fontMetrics().horizontalAdvance, self.names)) > lanes[0].rect.width()
        painter.fillRect(
            QRectF(frame.rect.left(), frame.rect.top(), frame.rect.width(), _LABEL_HEIGHT * (1 + crowded)),
            frame.ink.colour("paper", 0.9),
        )
        for index, (name, lane) in enumerate(zip(self.names, lanes, strict=True)):
            label = QRectF(
                lane.rect.left(),
                lane.rect.top() + _LABEL_HEIGHT * crowded * (index % 2),
                lane.rect.width(),
                _LABEL_HEIGHT,
            )
            painter.drawText(label, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, name[:8])


@dataclass(frozen=True, eq=False)
class Ladder(Item):
    """The same well at several resolutions, side by side, with the one in use framed."""

    rungs: tuple[LayerModel, ...]
    sigma_scale: float

    def rung_at(self, frame: Frame, x: float) -> LayerModel:
        share = (x - frame.rect.left()) / frame.rect.width()
        return self.rungs[min(max(int(share * len(self.rungs)), 0), len(self.rungs) - 1)]

    def paint(self, painter: QPainter, frame: Frame) -> None:
        style = default_style(self.rungs[0].space.curves[0])
        scale = Scale(style.left, style.right, style.logarithmic)
        lanes = _lanes(frame, len(self.rungs))
        for model, lane in zip(self.rungs, lanes, strict=True):
            rock_item(model).plain().paint(painter, lane)
            DepthLines(model.tops, "#000000", 0.3, fade=True).paint(painter, replace(lane, ink=LIGHT))
            StepItem(model.tops, model.bases, model.levels[:, 0], scale, "#101418", 1.0).paint(
                painter, replace(lane, ink=LIGHT)
            )
        unit = self.rungs[0].well.depth_unit
        _LaneNames(tuple(f"{number_text(model.thicknesses.mean(), 2)} {unit}" for model in self.rungs)).paint(
            painter, frame
        )
        painter.setPen(pen(frame.ink.colour("accent"), 3))
        for model, lane in zip(self.rungs, lanes, strict=True):
            if model.sigma_scale == self.sigma_scale:
                painter.drawRect(lane.rect.adjusted(0, 1, 0, -1))

    def legend(self) -> tuple[Rock, ...]:
        return rock_item(self.rungs[-1]).legend()


def ladder_items(rungs: tuple[LayerModel, ...], sigma_scale: float) -> tuple[Item, ...]:
    return (Ladder(rungs, sigma_scale, heading=Heading("Ladder", "mean thickness; click to adopt")),)

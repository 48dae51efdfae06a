"""Samples and layers on two logs or calculated curves, with a rock's box to draw and drag."""

from math import inf
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor

from lithostep import LayerModel
from lithostep.arrays import Floats, round_step, significant
from lithostep.blocking.lithology.calculated import calculated
from lithostep.blocking.samples import fitted_scale, own_scale
from lithostep_app.widgets.plot import Plot
from lithostep_app.widgets.text import titled
from lithostep_app.widgets.theme import current_ink
from lithostep_app.workspaces.blocking.editor import Editor
from lithostep_app.workspaces.blocking.range_axes import RangeAxis

Axes = tuple[RangeAxis, RangeAxis]

# The opacity of a bin, out of 255.
_FAINTEST, _DARKEST = 45, 215
_SHOWN_QUANTILES = (0.001, 0.999)
_MARGIN = 0.05
_LEAST_BOX = 1e-9
# A dragged box is rounded to about this many steps.
_STEPS_PER_AXIS = 500
_BINS = 110
_LEAST_SIDE = 250
_SPANNING_DECADES = ("layer.resistivity", "layer.resistivity_ratio", "layer.thickness")


class Crossplot(Plot):
    """Its coordinates are those of the fit: the logarithm, for a log that is fitted so."""

    state_picked = Signal(int)
    """A layer in the state that was clicked."""
    drawn = Signal()

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self._axes: Axes | None = None
        self._row: int | None = None
        self._samples_of: object = None
        self._limits = np.array([[0.0, 1.0], [0.0, 1.0]])
        self._held = False
        self.drawing = False
        """The next drag draws the rock's box instead of moving the view."""
        self.samples = pg.ImageItem()
        self.states = pg.ScatterPlotItem(size=7)
        self.box = pg.ROI((0, 0), (1, 1), rotatable=False)
        for x, y in ((0, 0), (0, 1), (1, 0), (1, 1)):
            self.box.addScaleHandle((x, y), (1 - x, 1 - y))
        for item in (self.samples, self.states, self.box):
            self.addItem(item, ignoreBounds=item is not self.samples)
        self.setMinimumHeight(_LEAST_SIDE)
        self.states.sigClicked.connect(
            lambda _item, points, _event: self.state_picked.emit(int(points[0].data()))
        )
        self.box.sigRegionChangeStarted.connect(self._grab)
        self.box.sigRegionChanged.connect(self._follow)
        self.box.sigRegionChangeFinished.connect(self._let_go)
        self._pan = self.getViewBox().mouseDragEvent
        self.getViewBox().mouseDragEvent = self._drag

    def sizeHint(self) -> QSize:
        # pyqtgraph's own would push the controls beneath it out of the panel.
        return QSize(_LEAST_SIDE, _LEAST_SIDE + 80)

    def show_fit(self, axes: Axes, row: int | None, model: LayerModel | None) -> None:
        self._axes, self._row = axes, row
        layers = [self._of_layers(axis, row, model) for axis in axes]
        self._show_samples(axes, layers)
        self._show_layers(layers, model)
        self.box.setVisible(row is not None and not self.drawing)
        if row is not None and not self._held:
            self._show_box(axes, row)

    def _logarithmic(self, axis: RangeAxis) -> bool:
        return axis.log in _SPANNING_DECADES if axis.curve is None else self._editor.log(axis.log).logarithmic

    def _of_layers(self, axis: RangeAxis, row: int | None, model: LayerModel | None) -> Floats:
        """What the row is held against: the levels, or the readings if it ranges over a calculated curve."""
        if model is None:
            return np.empty(0)
        if axis.curve is None:
            values = calculated(model.space.readings(model.fit.tops, model.fit.stops), axis.log)
        elif axis.log in model.curves:
            by_readings = row is not None and self._editor.rocks.rows[row].calculated
            values = (model.means if by_readings else model.levels)[:, model.curves.index(axis.log)]
        else:
            values = np.full(len(model), np.nan)
        return fitted_scale(values, self._logarithmic(axis))

    def _show_samples(self, axes: Axes, layers: list[Floats]) -> None:
        """A calculated curve has no samples, so its axis spans the layers as they first were."""
        settings = self._editor.settings
        well = self._editor.well.unspoiled if settings.skip_flagged else self._editor.well
        ink = current_ink()
        scales = [
            (axis, self._logarithmic(axis), axis.curve is None and bool(len(values)))
            for axis, values in zip(axes, layers, strict=True)
        ]
        if (key := (well, scales, self._row, settings.top, settings.base, ink)) == self._samples_of:
            return
        self._samples_of = key
        columns = [
            values if axis.curve is None else fitted_scale(well[axis.log].values, self._logarithmic(axis))
            for axis, values in zip(axes, layers, strict=True)
        ]
        rock = None if self._row is None else self._editor.rocks.rows[self._row]
        ends = (fitted_scale(np.array(a.ends(rock) if rock else ()), self._logarithmic(a)) for a in axes)
        self._limits = np.array([_bulk(*pair) for pair in zip(columns, ends, strict=True)])
        counts = np.zeros((_BINS, _BINS))
        if all(axis.curve is not None for axis in axes):
            top = -inf if settings.top is None else settings.top
            base = inf if settings.base is None else settings.base
            both = np.isfinite(columns[0] + columns[1]) & (well.depth >= top) & (well.depth <= base)
            counts = np.histogram2d(columns[0][both], columns[1][both], _BINS, self._limits)[0]
        picture = np.empty((_BINS, _BINS, 4), np.uint8)
        picture[..., :3] = ink.colour("faint").getRgb()[:3]  # type: ignore[index, unused-ignore]
        crowding = np.log1p(counts) / np.log1p(max(counts.max(), 1))
        picture[..., 3] = (counts > 0) * (_FAINTEST + (_DARKEST - _FAINTEST) * crowding)
        (left, right), (low, high) = self._limits
        self.samples.setImage(picture, levels=(0, 255))
        self.samples.setRect(QRectF(left, low, right - left, high - low))
        for side, axis in zip(("bottom", "left"), axes, strict=True):
            self.label(side, titled(axis.title, axis.unit))
            self.getAxis(side).setLogMode(self._logarithmic(axis))
        family = None if axes[1].curve is None else axes[1].curve.family
        self.invertY(family is not None and family.key == "density")
        self.setRange(xRange=(left, right), yRange=(low, high), padding=0.04)

    def _show_layers(self, places: list[Floats], model: LayerModel | None) -> None:
        if model is None:
            self.states.clear()
            return
        x, y = places
        known = np.flatnonzero(np.isfinite(x + y))
        layers = known[np.unique(x[known] + 1j * y[known], return_index=True)[1]]
        brushes = {name: pg.mkBrush(model.settings.rocks.look(name).colour) for name in set(model.rocks)}
        outline = pg.mkPen(QColor("#40464d"))
        self.states.setData(
            x[layers], y[layers], brush=[brushes[model.rocks[i]] for i in layers], pen=outline, data=layers
        )

    def _show_box(self, axes: Axes, row: int) -> None:
        rock = self._editor.rocks.rows[row]
        corners = []
        for axis, limits in zip(axes, self._limits, strict=True):
            ends = fitted_scale(np.array(axis.ends(rock)), self._logarithmic(axis))
            corners.append(np.where(np.isfinite(ends), ends, limits))
        (left, right), (low, high) = corners
        self.box.setPos((left, low), update=False)
        self.box.setSize((max(right - left, _LEAST_BOX), max(high - low, _LEAST_BOX)), finish=False)
        accent = current_ink().colour("accent")
        self.box.setPen(accent, width=2)
        self.box.hoverPen = pg.mkPen(accent, width=3)
        for handle in self.box.getHandles():
            handle.pen = handle.currentPen = pg.mkPen(accent, width=2)
            handle.hoverPen = self.box.hoverPen

    def _drag(self, event: Any, axis: int | None = None) -> None:
        if not self.drawing or self._row is None or event.button() != Qt.MouseButton.LeftButton:
            self._pan(event, axis)
            return
        event.accept()
        if event.isStart():
            self._grab()
            self.drawing = True
        to_view = self.getViewBox().mapToView
        area = QRectF(to_view(event.buttonDownPos()), to_view(event.pos())).normalized()
        self.box.setPos(area.topLeft(), update=False)
        self.box.setSize(QPointF(area.width(), area.height()), finish=False)
        if event.isFinish():
            self.drawing = False
            self._let_go()
            self.drawn.emit()

    def _grab(self) -> None:
        self._held = True
        self._editor.session.begin_gesture()

    def _follow(self) -> None:
        if self._held:
            self.box.show()
            self._editor.session.live(self._store_box)

    def _let_go(self) -> None:
        if self._held:
            self._editor.session.end_gesture()
            self._held = False

    def _store_box(self) -> None:
        if self._axes is None or self._row is None:
            return
        editor = self._editor
        rock = self._editor.rocks.rows[self._row]
        for axis, start, size, (least, most) in zip(
            self._axes, self.box.pos(), self.box.size(), self._limits, strict=True
        ):
            step = round_step((most - least) / _STEPS_PER_AXIS)
            logarithmic = self._logarithmic(axis)
            ends = own_scale(np.round(np.array([start, start + size]) / step) * step, logarithmic)
            low, high = (significant(end, 3 if logarithmic else 9) for end in ends)
            # An end at or beyond the edge of the samples is open.
            low, high = -inf if start <= least + step else low, inf if start + size >= most - step else high
            rock = axis.with_ends(rock, low, high, editor.fitted_curves)
        editor.change(f"Move the box of {rock.name}", rocks=editor.rocks.with_row(self._row, rock))


def _bulk(values: Floats, ends: Floats) -> tuple[float, float]:
    """Limits that hold all but the wildest values, and those of a range's `ends` that are not open."""
    present = values[np.isfinite(values)]
    low, high = np.quantile(present, _SHOWN_QUANTILES) if len(present) else (0.0, 1.0)
    held = [low, high, *ends[np.isfinite(ends)]]
    low, high = min(held), max(held)
    margin = _MARGIN * (high - low) or 1.0
    return low - margin, high + margin

"""A log's histogram with its level grid."""

import numpy as np
import pyqtgraph as pg

from lithostep import Curve, LithostepError
from lithostep.blocking import LogSettings
from lithostep.blocking.grids import grid_levels
from lithostep.blocking.samples import fitted_scale
from lithostep.project.display.styles import default_style
from lithostep_app.widgets.plot import Plot
from lithostep_app.widgets.text import titled
from lithostep_app.widgets.theme import current_ink

_BINS = 70
_SHOWN_QUANTILES = (0.002, 0.998)
# Of the plot, where the tallest bar is 1.
_HEIGHT = 1.05
_MANY_LEVELS = 25


class Histogram(Plot):
    def __init__(self) -> None:
        super().__init__(navigable=False)
        self._shown: tuple[Curve, LogSettings] | None = None
        self.bars = pg.PlotCurveItem(fillLevel=0)
        self.levels = pg.PlotCurveItem()
        self.addItem(self.levels)
        self.addItem(self.bars)
        self.hideAxis("left")
        self.setFixedHeight(110)
        self.setToolTip("How often each value occurs, and the levels that a layer may take.")
        self.restyled.connect(self._draw)

    def show_log(self, curve: Curve, log: LogSettings) -> None:
        if self._shown != (curve, log):
            self._shown = curve, log
            self._draw()

    def _draw(self) -> None:
        if self._shown is None:
            return
        curve, log = self._shown
        values = fitted_scale(curve.present, log.logarithmic)
        values = values[np.isfinite(values)]
        try:
            levels = fitted_scale(grid_levels(log.grid, curve, log.logarithmic), log.logarithmic)
        except LithostepError:
            levels = np.empty(0)
        ends = np.concatenate([levels, np.quantile(values, _SHOWN_QUANTILES) if len(values) else [0.0]])
        counts, edges = np.histogram(values, _BINS, (ends.min(), ends.max()))
        ink = current_ink()
        colour = default_style(curve).colour
        self.bars.setData(np.repeat(edges, 2)[1:-1], np.repeat(counts / max(counts.max(), 1), 2))
        self.bars.setPen(ink.colour(colour))
        self.bars.setBrush(ink.colour(colour, 0.45))
        self.levels.setData(np.repeat(levels, 2), np.tile([0, _HEIGHT], len(levels)), connect="pairs")
        self.levels.setPen(ink.colour("faint", 0.9 if len(levels) < _MANY_LEVELS else 0.4))
        self.getAxis("bottom").setLogMode(log.logarithmic)
        self.label("bottom", titled(curve.name, curve.symbol))
        self.setRange(xRange=(edges[0], edges[-1]), yRange=(0, _HEIGHT), padding=0.03)

"""A pyqtgraph plot in the window's colours, for anything that is not a depth track."""

import html
from pathlib import Path

from PySide6.QtCore import QEvent, QRectF, Signal  # isort: skip (PySide6 must load before pyqtgraph)

import pyqtgraph as pg

from lithostep_app.printing.picture import save_picture
from lithostep_app.theme import current_ink


class Plot(pg.PlotWidget):
    restyled = Signal()
    """The theme changed: draw again with `current_ink()`."""

    def __init__(self, *, navigable: bool = True) -> None:
        super().__init__(enableMenu=False)
        self.setMouseEnabled(navigable, navigable)
        if not navigable:
            self.hideButtons()
        for side in ("left", "bottom"):
            self.getAxis(side).enableAutoSIPrefix(False)
        # A width that follows the tick labels would shift the plot under a drag.
        self.getAxis("left").setWidth(self.fontMetrics().horizontalAdvance("-00000") + 18)
        self._ink = current_ink()
        self._restyle()

    def label(self, side: str, text: str) -> None:
        """An axis title. pyqtgraph takes titles as markup, so names from files must come this way."""
        self.setLabel(side, html.escape(text))

    def save(self, path: Path) -> None:
        """Export as PNG, SVG or PDF."""
        area = QRectF(self.rect())
        save_picture(path, area.size(), lambda painter: self.render(painter, area, self.rect()))

    def changeEvent(self, event: QEvent) -> None:
        if (
            event.type() == QEvent.Type.PaletteChange
            and self.__dict__.get("_ink", current_ink()) != current_ink()
        ):
            self._ink = current_ink()
            self._restyle()
            self.restyled.emit()
        super().changeEvent(event)

    def _restyle(self) -> None:
        self.setBackground(self._ink.paper)
        for side in ("left", "bottom", "right", "top"):
            self.getAxis(side).setPen(self._ink.frame)
            self.getAxis(side).setTextPen(self._ink.text)

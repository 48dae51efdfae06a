"""The marks of spoiled logs on a track."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from lithostep import Well
from lithostep.arrays import Floats
from lithostep.well.flags import Flag, flag_text
from lithostep_app.views.tracks.scene import Frame, Item
from lithostep_app.widgets.strokes import plot_font

HANDLE_WIDTH = 16
"""Pixels from the track's right edge in which a flag's end is held."""
_BAR_WIDTH = 3
_TINT = 0.13
_COLOURS = {"casing": "faint", "washout": "warning"}
_OTHER_COLOUR = "error"


@dataclass(frozen=True, eq=False)
class FlagsItem(Item):
    """A tint over each flagged interval, with a bracket at the right edge and its kind if there is room."""

    flags: tuple[Flag, ...]
    curves: tuple[str, ...]
    """Those of the track."""
    unit: str
    steady = True

    @cached_property
    def _placed(self) -> list[tuple[Flag, Floats]]:
        return [(flag, np.array([flag.top, flag.base], float)) for flag in self.flags]

    def paint(self, painter: QPainter, frame: Frame) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setFont(plot_font(10))
        metrics, area = painter.fontMetrics(), frame.rect
        free_from = -np.inf
        for flag, ends in self._placed:
            if ends[1] < frame.depths[0] or ends[0] > frame.depths[1]:
                continue
            # The ends of the bracket are drawn only where the flag really ends.
            top, base = np.clip(frame.y(ends), area.top() - 9, area.bottom() + 9)
            height = max(base - top, 1)
            role = _COLOURS.get(flag.kind, _OTHER_COLOUR)
            ink = frame.ink.colour(role)
            painter.fillRect(QRectF(area.left(), top, area.width(), height), frame.ink.colour(role, _TINT))
            painter.fillRect(QRectF(area.right() - _BAR_WIDTH, top, _BAR_WIDTH, height), ink)
            if height < metrics.height():
                continue
            for y in (top, base - 2):
                painter.fillRect(QRectF(area.right() - HANDLE_WIDTH, y, HANDLE_WIDTH, 2), ink)
            text = metrics.elidedText(self._label(flag), Qt.TextElideMode.ElideRight, int(area.width()) - 10)
            width = metrics.horizontalAdvance(text) + 4
            start = max(top + 2, area.top() + 4, free_from)
            label = QRectF(area.right() - _BAR_WIDTH - width, start, width, metrics.height() - 2)
            if label.bottom() <= base:
                painter.fillRect(label, frame.ink.colour("paper", 0.7))
                painter.setPen(ink)
                painter.drawText(label, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)
                free_from = label.bottom()

    def _label(self, flag: Flag) -> str:
        spoiled = [name for name in self.curves if name in flag.curves]
        kind = "spoiled" if flag.kind == "other" else flag.kind
        return kind if len(spoiled) == len(self.curves) else f"{', '.join(spoiled)}: {kind}"

    def between(self, top: float, base: float) -> list[Flag]:
        """The flags that reach into these depths."""
        return [flag for flag, ends in self._placed if ends[0] <= base and ends[1] >= top]

    def readout(self, depth: float) -> str:
        kinds = dict.fromkeys(flag.kind for flag in self.between(depth, depth))
        return f"Flagged: {', '.join(kinds)}" if kinds else ""

    def tip(self, top: float, base: float) -> str:
        return "\n".join(flag_text(flag, self.unit) for flag in self.between(top, base))


def flag_items(well: Well, curves: Iterable[str]) -> tuple[FlagsItem, ...]:
    """The item for a track of these curves, or none if nothing spoils them."""
    names = tuple(curve.name for name in curves if (curve := well.find(name)))
    flags = tuple(flag for flag in well.flags if not set(names).isdisjoint(flag.curves))
    return (FlagsItem(flags, names, well.depth_unit),) if flags else ()

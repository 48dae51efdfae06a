"""The learned model's probabilities of the rocks, stacked across a track."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from lithostep import LayerModel
from lithostep.arrays import Bools, Floats
from lithostep.blocking import Rock
from lithostep.blocking.lithology.labels import rock_title
from lithostep.project.memo import remembered
from lithostep_app.views.tracks.scene import Frame, Heading, Item, Key, Scale

_PROBABILITY = Scale(0, 1)
_UNLIKE = "#d6249f"
_UNLIKE_WIDTH = 6
_LEAST_TOLD = 0.05


@dataclass(frozen=True, eq=False)
class RockChances(Item):
    tops: Floats
    bases: Floats
    rocks: tuple[Rock, ...]
    chances: Floats
    """Layers by rocks."""
    unlike: Bools

    def paint(self, painter: QPainter, frame: Frame) -> None:
        shown, area = frame.visible(self.tops), frame.rect
        tops, bases = (
            np.round(np.clip(frame.y(depths[shown]), area.top(), area.bottom()) * frame.rows_per_pixel)
            / frame.rows_per_pixel
            for depths in (self.tops, self.bases)
        )
        edges = np.round(area.left() + area.width() * np.pad(self.chances[shown].cumsum(1), ((0, 0), (1, 0))))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(Qt.PenStyle.NoPen)

        def fill(colour: QColor, lefts: Floats, rights: Floats) -> None:
            boxes = np.column_stack([lefts, tops, rights - lefts, bases - tops])
            painter.setBrush(colour)
            painter.drawRects([QRectF(*box) for box in boxes[(boxes[:, 2:] > 0).all(axis=1)].tolist()])

        for index, rock in enumerate(self.rocks):
            fill(QColor(rock.colour), edges[:, index], edges[:, index + 1])
        # Probabilities say little of rock that the model has never seen, so they are paled there.
        left, unlike = np.full(len(tops), area.left()), self.unlike[shown]
        fill(frame.ink.colour("paper", 0.55), left, left + area.width() * unlike)
        fill(QColor(_UNLIKE), left, left + _UNLIKE_WIDTH * unlike)

    def readout(self, depth: float) -> str:
        layer = int(np.searchsorted(self.tops, depth, side="right")) - 1
        if layer < 0 or depth > self.bases[layer]:
            return ""
        chances = self.chances[layer]
        likely = (index for index in np.argsort(-chances) if chances[index] >= _LEAST_TOLD)
        text = ", ".join(f"{rock_title(self.rocks[index].name)} {chances[index]:.0%}" for index in likely)
        return f"{text}; unlike the rock that was learned from" if self.unlike[layer] else text


@remembered
def chance_items(model: LayerModel) -> tuple[Item, ...]:
    if model.learned is None:
        return (_Blank(heading=Heading("P(rocks)", "no model")),)
    names = list(model.learned.chances)
    unlike = np.asarray(model.learned.unlike, bool)
    return (
        RockChances(
            model.tops,
            model.bases,
            tuple(map(model.settings.rocks.look, names)),
            np.nan_to_num(np.column_stack([model.learned.chances[name] for name in names])),
            unlike,
            heading=Heading("P(rocks)", "", _PROBABILITY),
            key=Key("Unlike", (_UNLIKE,)) if unlike.any() else None,
            derived=True,
        ),
    )


@dataclass(frozen=True, eq=False)
class _Blank(Item):
    def paint(self, painter: QPainter, frame: Frame) -> None:
        """A well whose rocks the table names has only the track's heading."""

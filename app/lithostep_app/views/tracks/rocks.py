"""The rock column and its lithology patterns."""

from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QIcon, QImage, QPainter, QPixmap, QTransform

from lithostep import LayerModel
from lithostep.arrays import Floats, Ints
from lithostep.blocking import Rock, RockTable
from lithostep.blocking.lithology.labels import rock_title
from lithostep_app.views.tracks.scene import Frame, Heading, Item
from lithostep_app.widgets.strokes import draw_segments, pen
from lithostep_resources import load_toml

_TILE = 16


@cache
def _patterns() -> dict[str, Floats]:
    return {
        name: np.array(strokes, float).reshape(-1, 4) for name, strokes in load_toml("patterns.toml").items()
    }


def paint_rock(
    painter: QPainter, rock: Rock, left: float, width: float, tops: Floats, bases: Floats, origin: float = 0
) -> None:
    """Fill strips with a rock's colour and pattern. The pattern is drawn in strokes, so it stays sharp in
    print, and hangs from the height `origin`, so it scrolls with the layers."""
    colour = QColor(rock.colour)
    for top, base in zip(tops.tolist(), bases.tolist(), strict=True):
        painter.fillRect(QRectF(left, top, width, base - top), colour)
    _paint_strokes(painter, rock.pattern, colour, left, width, tops, bases, origin)


def paint_pattern(painter: QPainter, pattern: str, ground: QColor, area: QRectF, origin: float) -> None:
    """A lithology pattern over an area that has been filled with the colour `ground`."""
    tops, bases = np.array([[area.top()], [area.bottom()]])
    _paint_strokes(painter, pattern, ground, area.left(), area.width(), tops, bases, origin)


def pattern_brush(pattern: str, ground: QColor, painter: QPainter, left: float, origin: float) -> QBrush:
    """The same pattern as a picture to be repeated, which on screen is much quicker than its strokes."""
    side = round(_TILE * painter.device().devicePixelRatioF())
    brush = QBrush(_tile(pattern, ground.name(), side))
    brush.setTransform(QTransform().translate(left, origin % _TILE).scale(_TILE / side, _TILE / side))
    return brush


@lru_cache(maxsize=64)
def _tile(pattern: str, ground: str, side: int) -> QImage:
    tile = QImage(side, side, QImage.Format.Format_ARGB32_Premultiplied)
    tile.fill(0)
    with QPainter(tile) as painter:
        painter.scale(side / _TILE, side / _TILE)
        paint_pattern(painter, pattern, QColor(ground), QRectF(0, 0, 2 * _TILE, _TILE), 0)
    return tile


def _paint_strokes(
    painter: QPainter,
    pattern: str,
    colour: QColor,
    left: float,
    width: float,
    tops: Floats,
    bases: Floats,
    origin: float,
) -> None:
    tile = _patterns().get(pattern, np.empty((0, 4)))
    roomy = bases - tops >= 4
    if not len(tile) or not roomy.any():
        return
    tops, bases = tops[roomy], bases[roomy]
    across = np.arange(left, left + width, _TILE)
    down = np.arange(tops[0] - (tops[0] - origin) % _TILE, bases[-1], _TILE)
    # One column of tiles is fitted into the strips, and then repeated across.
    column = (tile + down[:, None, None] * (0, 1, 0, 1)).reshape(-1, 4)
    middle = (column[:, 1] + column[:, 3]) / 2
    strip = np.searchsorted(tops, middle, side="right") - 1
    inside = (strip >= 0) & (middle < bases[strip])
    column, strip = column[inside], strip[inside, None]
    column[:, 1::2] = column[:, 1::2].clip(tops[strip], bases[strip])
    strokes = (column + across[:, None, None] * (1, 0, 1, 0)).reshape(-1, 4)
    x1, y1, x2, y2 = strokes[np.minimum(strokes[:, 0], strokes[:, 2]) < left + width].T
    x1, x2 = np.minimum(x1, left + width - 1), np.minimum(x2, left + width - 1)
    painter.setPen(pen(QColor(0, 0, 0, 120) if colour.lightnessF() > 0.35 else QColor(255, 255, 255, 140)))
    draw_segments(painter, x1, y1, x2, y2)


def paint_swatch(painter: QPainter, rock: Rock, area: QRectF) -> None:
    paint_rock(
        painter,
        rock,
        area.left(),
        area.width(),
        np.array([area.top()]),
        np.array([area.bottom()]),
        area.top(),
    )
    painter.setPen(pen(QColor("#7d858d")))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(area)


@lru_cache(maxsize=256)
def rock_icon(rock: Rock) -> QIcon:
    pixmap = QPixmap(2 * _TILE, 2 * _TILE)
    pixmap.setDevicePixelRatio(2)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        paint_swatch(painter, rock, QRectF(0.5, 1.5, _TILE - 1, _TILE - 3))
    return QIcon(pixmap)


@dataclass(frozen=True, eq=False)
class RockItem(Item):
    tops: Floats
    bases: Floats
    names: tuple[str, ...]
    table: RockTable

    @cached_property
    def _kinds(self) -> tuple[tuple[Rock, ...], Ints]:
        names, kind_of = np.unique(np.array(self.names, str), return_inverse=True)
        return tuple(self.table.look(name) for name in names.tolist()), kind_of

    def paint(self, painter: QPainter, frame: Frame) -> None:
        shown = frame.visible(self.tops)
        area = frame.rect
        rocks, kind_of = self._kinds[0], self._kinds[1][shown]
        if not len(kind_of):
            return
        # Neighbours of one rock are one strip; strips that cover no row of the device are not drawn.
        first = np.append(
            True, (np.diff(kind_of) != 0) | (self.tops[shown][1:] > self.bases[shown][:-1] + 1e-9)
        )
        tops, bases = (
            np.round(np.clip(frame.y(depths), area.top(), area.bottom()) * frame.rows_per_pixel)
            / frame.rows_per_pixel
            for depths in (self.tops[shown][first], self.bases[shown][np.roll(first, -1)])
        )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        origin = round(float(frame.y_on_axis(0.0)))
        for kind, rock in enumerate(rocks):
            mine = (kind_of[first] == kind) & (bases > tops)
            if mine.any():
                paint_rock(painter, rock, area.left(), area.width(), tops[mine], bases[mine], origin)

    def readout(self, depth: float) -> str:
        index = int(np.searchsorted(self.tops, depth, side="right")) - 1
        return rock_title(self.names[index]) if index >= 0 and depth <= self.bases[index] else ""

    def plain(self) -> "RockItem":
        """In colour alone, for a narrow strip."""
        rows = tuple(replace(row, pattern="none") for row in self.table.rows)
        return replace(self, table=replace(self.table, rows=rows))

    def legend(self) -> tuple[Rock, ...]:
        return tuple(replace(rock, name=rock_title(rock.name)) for rock in self._kinds[0])


def rock_item(model: LayerModel, title: str = "Rock") -> RockItem:
    return RockItem(
        model.tops, model.bases, model.rocks, model.settings.rocks, heading=Heading(title), derived=True
    )

"""A track's header: a line for each scale, the keys to its fills below them, or the names of its flags."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QLinearGradient, QPainter

from lithostep.well.identity import is_identifier
from lithostep_app.views.tracks.areas import fill_colour
from lithostep_app.views.tracks.rocks import paint_pattern
from lithostep_app.views.tracks.scene import Banner, Heading, Key, Track
from lithostep_app.widgets.strokes import pen, plot_font
from lithostep_app.widgets.text import number_text
from lithostep_app.widgets.theme import Ink

HEADING_HEIGHT = 29
BANNER_HEIGHT = 30
_MARGIN = 4
_KEY_LINE = 14
_NARROW_LINE = 100
_LONGEST_UPRIGHT = 116
_SMALLEST_LETTERS = 8
_NUMBER = re.compile(r"[-+−]?\d[\d.,–]*[°%]?")
Align = Qt.AlignmentFlag


@dataclass(frozen=True, eq=False)
class Header:
    track: Track
    left: float
    width: float

    @cached_property
    def _lines(self) -> list[Heading]:
        return [heading for heading in self.track.headings if heading.lane is None]

    @cached_property
    def _lanes(self) -> list[tuple[Heading, tuple[float, float]]]:
        return [(heading, heading.lane) for heading in self.track.headings if heading.lane]

    @cached_property
    def _key_places(self) -> list[tuple[Key, QRectF]]:
        """Keys run on like words. One for a colour scale takes a whole line."""
        room = self.width - 2 * _MARGIN
        places = []
        x, y = 0.0, float(HEADING_HEIGHT * len(self._lines))
        for key in self.track.keys:
            text = QFontMetricsF(plot_font(10)).horizontalAdvance(key.label)
            width = room if key.ends else min(_swatch_width(key) + 3 + text, room)
            if x and x + width > room:
                x, y = 0.0, y + _KEY_LINE
            places.append((key, QRectF(self.left + _MARGIN + x, y, width, _KEY_LINE - 2)))
            x += width + 4
        return places

    @property
    def height(self) -> float:
        upright = (QFontMetricsF(plot_font(bold=True)).horizontalAdvance(h.title) for h, _ in self._lanes)
        return max(
            [
                HEADING_HEIGHT * max(len(self._lines), 1),
                *(place.bottom() + 1 for _, place in self._key_places[-1:]),
                *(min(round(length) + 10, _LONGEST_UPRIGHT) for length in upright),
            ]
        )

    def paint(self, painter: QPainter, ink: Ink, top: float, height: float) -> None:
        for row, heading in enumerate(self._lines):
            line = QRectF(self.left, top + row * HEADING_HEIGHT, self.width, HEADING_HEIGHT)
            _paint_heading(painter, ink, heading, line.adjusted(_MARGIN, 0, -_MARGIN, 0))
        for key, place in self._key_places:
            _paint_key(painter, ink, key, place.translated(0, top))
        for heading, (start, end) in self._lanes:
            lane = QRectF(self.left + start * self.width, top, (end - start) * self.width, height)
            _paint_lane(painter, ink, heading, lane)


def paint_banner(painter: QPainter, ink: Ink, banner: Banner, area: QRectF) -> None:
    """A long title runs on into the second line. If a remark is there, it keeps its UWI or else its name."""
    line = QRectF(area.left() + 2, area.top() + 2, area.width() - 4, 14)
    title, rest = banner.title, ""
    painter.setPen(ink.colour(banner.colour))
    painter.setFont(plot_font(12, bold=True))
    if painter.fontMetrics().horizontalAdvance(title) > line.width():
        painter.setFont(plot_font(10, bold=True))
        if banner.remark:
            name, _, bracketed = title.removesuffix(")").partition(" (")
            title = bracketed if is_identifier(bracketed) else name or title
        while (
            " " in title and not banner.remark and painter.fontMetrics().size(0, title).width() > line.width()
        ):
            title, _, word = title.rpartition(" ")
            rest = f"{word} {rest}".strip()
    _write(painter, title, line, Align.AlignHCenter)
    _write(painter, rest, line.translated(0, 13), Align.AlignHCenter)
    painter.setPen(ink.colour(banner.remark_colour))
    painter.setFont(plot_font(10))
    _write(painter, banner.remark, line.translated(0, 13), Align.AlignHCenter)


def _swatch_width(key: Key) -> int:
    return 9 if key.pattern == "none" else 16


def _write(painter: QPainter, text: str, line: QRectF, align: Qt.AlignmentFlag) -> None:
    text = QFontMetricsF(painter.font()).elidedText(text, Qt.TextElideMode.ElideMiddle, line.width())
    painter.drawText(line, align | Align.AlignVCenter | Qt.TextFlag.TextDontClip, text)


def whole_words(text: str, metrics: QFontMetricsF, width: float) -> str:
    """The text, or as many of its first words as fit with an ellipsis, or nothing."""
    cuts = [f"{text[: gap.start()]}…" for gap in re.finditer(",? ", text)]
    return next((each for each in (text, *reversed(cuts)) if metrics.horizontalAdvance(each) <= width), "")


def _write_key(painter: QPainter, text: str, line: QRectF, align: Qt.AlignmentFlag) -> None:
    """Smaller if need be, but never with a word cut: the swatch can stand alone."""
    painter.save()
    _shrink_to_fit(painter, text, line.width())
    text = whole_words(text, QFontMetricsF(painter.font()), line.width())
    painter.drawText(line, align | Align.AlignVCenter | Qt.TextFlag.TextDontClip, text)
    painter.restore()


def _shrink_to_fit(painter: QPainter, text: str, width: float) -> bool:
    """Make the painter's letters smaller until the text fits; whether it then does."""
    font = painter.font()
    while QFontMetricsF(font).horizontalAdvance(text) > width and font.pixelSize() > _SMALLEST_LETTERS:
        font.setPixelSize(font.pixelSize() - 1)
    painter.setFont(font)
    return QFontMetricsF(font).horizontalAdvance(text) <= width


def shortened(text: str, metrics: QFontMetricsF, width: float) -> str:
    """Words lose their ends, the longest first. A number is given whole or not at all."""
    words = text.split()
    while words and metrics.horizontalAdvance(" ".join(words)) > width:
        plain = [word for word in words if not _NUMBER.fullmatch(word)]
        if not plain:
            return ""
        index = words.index(max(plain, key=len))
        stem = words[index].removesuffix(".")
        if len(words) == 1 and not stem.isalpha():
            # The end of a curve's name tells it from its neighbours.
            return metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, width)
        words[index : index + 1] = [f"{stem[:-1]}."] if len(stem) > 2 else []
    return " ".join(words)


def write_fitted(painter: QPainter, text: str, line: QRectF, *, whole: bool = False) -> None:
    """In the middle of a line, smaller if need be, and then shortened unless it must be `whole`."""
    painter.save()
    if not _shrink_to_fit(painter, text, line.width()):
        text = "" if whole else shortened(text, QFontMetricsF(painter.font()), line.width())
    painter.drawText(line, Align.AlignCenter | Qt.TextFlag.TextDontClip, text)
    painter.restore()


def _write_ends(painter: QPainter, ends: tuple[float, float], line: QRectF) -> QRectF:
    """Returns the room between them."""
    texts = [number_text(end) for end in ends]
    if painter.fontMetrics().horizontalAdvance(" ".join(texts)) > line.width():
        texts = [
            min(text, f"{end:.0e}".replace("e+0", "e"), key=len) if float(f"{end:.0e}") == end else text
            for text, end in zip(texts, ends, strict=True)
        ]
    if not _shrink_to_fit(painter, " ".join(texts), line.width()):
        line = line.adjusted(1 - _MARGIN, 0, _MARGIN - 1, 0)
        texts = [min(f"{end / 1000:g}k", text, key=len) for text, end in zip(texts, ends, strict=True)]
        if not _shrink_to_fit(painter, " ".join(texts), line.width()):
            return line
    _write(painter, texts[0], line, Align.AlignLeft)
    _write(painter, texts[1], line, Align.AlignRight)
    left, right = (painter.fontMetrics().horizontalAdvance(text) + 2 for text in texts)
    if line.width() > _NARROW_LINE:
        left = right = max(left, right)
    return line.adjusted(left, 0, -right, 0)


def _paint_heading(painter: QPainter, ink: Ink, heading: Heading, area: QRectF) -> None:
    colour = ink.colour(heading.colour)
    upper = QRectF(area.left(), area.top(), area.width(), 13)
    lower = upper.translated(0, 15)
    painter.setPen(colour)
    painter.setFont(plot_font(bold=True))
    write_fitted(painter, heading.title, upper.adjusted(-2, 0, 2, 0))
    painter.setFont(plot_font(10))
    if heading.scale:
        lower = _write_ends(painter, (heading.scale.left, heading.scale.right), lower)
        y = area.top() + 14
        painter.setPen(pen(colour, 1, heading.dashed))
        if heading.points:
            painter.setBrush(colour)
            for share in (0.04, 0.14, 0.86, 0.96):
                painter.drawEllipse(QPointF(area.left() + share * area.width(), y - 2), 2, 2)
        else:
            painter.drawLine(QPointF(area.left(), y), QPointF(area.right(), y))
    painter.setPen(ink.colour("faint"))
    write_fitted(painter, heading.unit, lower, whole=heading.scale is not None)


def _paint_key(painter: QPainter, ink: Ink, key: Key, area: QRectF) -> None:
    painter.setFont(plot_font(10))
    painter.setPen(ink.colour("text"))
    if key.ends:
        between = _write_ends(painter, key.ends, area)
        width = min(painter.fontMetrics().horizontalAdvance(key.label) + 4, between.width() * 0.7)
        _write_key(
            painter,
            key.label,
            QRectF(between.topLeft(), between.bottomLeft() + QPointF(width, 0)),
            Align.AlignHCenter,
        )
        swatch = between.adjusted(width + 1, 1, -1, -2)
    else:
        _write_key(painter, key.label, area.adjusted(_swatch_width(key) + 3, 0, 1, 0), Align.AlignLeft)
        swatch = QRectF(round(area.left()), area.top() + 1, _swatch_width(key), area.height() - 3)
    colours = [fill_colour(ink, name, key.opacity) for name in key.colours]
    gradient = QLinearGradient(swatch.topLeft(), swatch.topRight())
    for place, colour in zip(np.linspace(0, 1, len(colours)).tolist(), colours, strict=True):
        gradient.setColorAt(place, colour)
    painter.fillRect(swatch, ink.colour("paper"))
    painter.fillRect(swatch, gradient if key.ends else colours[0])
    paint_pattern(painter, key.pattern, colours[0], swatch, swatch.top())
    painter.setPen(pen(ink.colour("frame")))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(swatch)


def _paint_lane(painter: QPainter, ink: Ink, heading: Heading, area: QRectF) -> None:
    """The name stands on a bar of the flag's colour, and reads upwards if the lane is too narrow for it."""
    painter.fillRect(
        QRectF(area.left() + 2, area.bottom() - 6, area.width() - 3, 2), fill_colour(ink, heading.colour)
    )
    painter.save()
    painter.setPen(ink.colour("text"))
    painter.setFont(plot_font(int(min(max(area.width(), 8), 11)), bold=True))
    if painter.fontMetrics().horizontalAdvance(heading.title) + 4 <= area.width():
        _write(painter, heading.title, area.adjusted(0, area.height() - 20, 0, -6), Align.AlignHCenter)
    else:
        painter.translate(area.left(), area.bottom() - 7)
        painter.rotate(-90)
        _write(painter, heading.title, QRectF(0, 0, area.height() - 6, area.width()), Align.AlignLeft)
    painter.restore()

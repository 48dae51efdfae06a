"""The cells of the table of logs: what each holds, how it is changed, and how it is drawn."""

import math
from dataclasses import dataclass, replace

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from lithostep.arrays import round_step, significant
from lithostep.blocking import LogSettings
from lithostep.blocking.grids import MAX_LEVELS
from lithostep_app.widgets.fields import parse_number
from lithostep_app.widgets.table import Index
from lithostep_app.widgets.theme import current_ink

NAME, SIGMA, LOW, HIGH, COUNT, WEIGHT = range(6)
PADDING = 3
TICK_WIDTH = 19
# Eight steps double a number that is turned by ratio.
_RATIO = 2 ** (1 / 8)
_STEPS_PER_GRID = 50
_TURNED_WEIGHTS = (0.01, 100.0)


@dataclass(frozen=True)
class Cell:
    """What a cell shows besides its value."""

    beneath: str = ""
    """A faint second line, such as the unit."""
    share: float = 0.0
    """A bar along the bottom, from 0 to 1."""
    locked: bool = False
    faint: bool = False
    ticked: bool | None = None


def is_free(log: LogSettings, column: int) -> bool:
    """False for the name, and for what follows from typed levels or from quantiles."""
    following = {"typed": (LOW, HIGH, COUNT), "quantile": (LOW, HIGH)}.get(log.grid.kind, ())
    return column not in (NAME, *following)


def with_value(log: LogSettings, column: int, value: float) -> LogSettings:
    if column == SIGMA:
        return replace(log, sigma=value)
    if column == WEIGHT:
        return replace(log, weight=value)
    if column == COUNT:
        return replace(log, grid=replace(log.grid, count=int(value)))
    return replace(log, grid=replace(log.grid, low=value) if column == LOW else replace(log.grid, high=value))


def with_text(log: LogSettings, column: int, text: str) -> LogSettings:
    """The settings with one cell typed. Raises ValueError if the text cannot go there."""
    if not is_free(log, column):
        raise ValueError(f"This follows from the kind of level grid of {log.curve}, which is chosen below.")
    value = parse_number(text)
    if column == COUNT and not value.is_integer():
        raise ValueError("A whole number is needed here.")
    return with_value(log, column, value)


def turned(log: LogSettings, column: int, steps: int) -> LogSettings:
    """The settings with one cell so many steps higher. The ends of the grid stop short of each other."""
    grid = log.grid
    if not steps:
        return log
    if column == SIGMA:
        return with_value(log, column, significant(log.sigma * _RATIO**steps, 3))
    if column == WEIGHT:
        least, most = _TURNED_WEIGHTS
        return with_value(log, column, min(max(significant(log.weight * _RATIO**steps, 2), least), most))
    if column == COUNT:
        return with_value(log, column, min(max(grid.count + steps, 1), MAX_LEVELS))
    inward = 1 if column == LOW else -1
    end = grid.low if column == LOW else grid.high
    if grid.kind == "logarithmic" and 0 < grid.low < grid.high:
        room = math.ceil(math.log(grid.high / grid.low, _RATIO)) - 2
        return with_value(log, column, significant(end * _RATIO ** (inward * min(inward * steps, room)), 3))
    step = round_step(abs(grid.high - grid.low) / _STEPS_PER_GRID or 1.0)
    room = math.ceil(abs(grid.high - grid.low) / step) - 2
    moved = inward * min(inward * steps, room) * step
    return with_value(log, column, round(end + moved, 3 - math.floor(math.log10(step))))


def small_font(font: QFont) -> QFont:
    small = QFont(font)
    small.setPointSizeF(font.pointSizeF() * 0.88)
    return small


class LogCells(QStyledItemDelegate):
    """Draws each cell on two lines, so that six columns fit a narrow panel."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.cells: list[list[Cell]] = []
        self.flagged: set[tuple[int, int]] = set()
        """Rows and columns of the cells that are wrong."""

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        if self.cells[index.row()][index.column()].locked:
            return None  # type: ignore[return-value]
        return super().createEditor(parent, option, index)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        cell, ink, area = self.cells[index.row()][index.column()], current_ink(), option.rect
        painter.save()
        painter.fillRect(area, ink.colour("paper"))
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(area, ink.colour("accent", 0.25))
        elif index.row() == option.widget.currentIndex().row():  # type: ignore[attr-defined]
            painter.fillRect(area, ink.colour("accent", 0.1))
        if cell.share:
            bar = QRect(area.left(), area.bottom() - 1, round(area.width() * cell.share), 2)
            painter.fillRect(bar, ink.colour("accent"))
        wrong = (index.row(), index.column()) in self.flagged
        if wrong:
            painter.setPen(ink.colour("error"))
            painter.drawRect(area.adjusted(0, 0, -1, -1))
        side = Qt.AlignmentFlag.AlignRight
        text = area.adjusted(0, 1, -PADDING, -2)
        if cell.ticked is not None:
            _paint_tick(painter, option, cell.ticked)
            side, text = Qt.AlignmentFlag.AlignLeft, area.adjusted(TICK_WIDTH, 1, 0, -2)
        tone = "error" if wrong else "faint" if cell.faint else "text"
        fits = option.fontMetrics.horizontalAdvance(index.data()) <= text.width()
        for words, font, colour, level in (
            (index.data(), option.font if fits else small_font(option.font), tone, Qt.AlignmentFlag.AlignTop),
            (cell.beneath, small_font(option.font), "faint", Qt.AlignmentFlag.AlignBottom),
        ):
            painter.setFont(font)
            painter.setPen(ink.colour(colour))
            shortened = QFontMetrics(font).elidedText(words, Qt.TextElideMode.ElideMiddle, text.width())
            painter.drawText(text, side | level, shortened)
        painter.restore()


def _paint_tick(painter: QPainter, option: QStyleOptionViewItem, ticked: bool) -> None:
    box, ink = QStyleOptionViewItem(option), current_ink()
    box.rect = QRect(option.rect.left() + 2, option.rect.center().y() - 7, 14, 14)
    box.state = QStyle.StateFlag.State_Enabled | (
        QStyle.StateFlag.State_On if ticked else QStyle.StateFlag.State_Off
    )
    if ink.dark:
        box.palette.setColor(box.palette.ColorRole.Window, ink.colour("faint"))
    option.widget.style().drawPrimitive(QStyle.PrimitiveElement.PE_IndicatorItemViewItemCheck, box, painter)

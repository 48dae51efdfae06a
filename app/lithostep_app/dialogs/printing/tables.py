"""Tables on paper. Nothing is cut off: long text wraps, and a wide table is printed in several pieces."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetricsF, QPainter

from lithostep_app.dialogs.printing.blocks import LINE, add_heading, paragraph, wrapped, write
from lithostep_app.dialogs.printing.pages import Block, Composer
from lithostep_app.widgets.strokes import plot_font
from lithostep_app.widgets.table import Column
from lithostep_app.widgets.theme import LIGHT

_PADDING = 14
_WRAPPED_LINE = 14
_NARROWEST_TEXT = 170
"""Text is not wrapped to less than this to make room for other columns."""
_SHORT_TITLE = 48
_SMALLEST = 0.85
"""A table is shrunk this far before it is split."""
_KEPT_WHOLE = 12
"""A table of up to so many rows is not broken over two pages."""
_MOST_LINES = 30
"""A taller row goes on in another block, so that it can cross to the next page."""


@dataclass(frozen=True)
class _Printed:
    """A column as text, with the width that it needs and the width that it could use."""

    title: str
    cells: list[str]
    numeric: bool
    least: float
    most: float


def add_table(
    composer: Composer, title: str, columns: Sequence[Column], warnings: Sequence[str] = ()
) -> None:
    """With its titles again on every page. Empty columns are left out."""
    printed = [each for each in map(_printed, columns) if any(each.cells)]
    pieces = _pieces(printed, composer.width / _SMALLEST)
    said = [paragraph(composer.width, f"Warning: {text}", "warning", bold=True) for text in warnings]
    for number, piece in enumerate(pieces, 1):
        titles, *rows = _blocks(piece, composer.width)
        heading = f"{title} ({number} of {len(pieces)})" if len(pieces) > 1 else title
        kept = (*said, titles, *rows[: _KEPT_WHOLE if len(rows) <= _KEPT_WHOLE else 3])
        add_heading(composer, heading, sum(block.height for block in kept))
        composer.add(*said, titles)
        for row in rows:
            if row.height > composer.room:
                composer.new_page()
                add_heading(composer, f"{heading}, continued")
                composer.add(titles)
            composer.add(row)


def _printed(column: Column) -> _Printed:
    rows = range(len(column.values))
    cells = [" ".join(column.text(row).split()) for row in rows]
    numeric = any(isinstance(column.value(row), int | float) for row in rows)
    plain, bold = (QFontMetricsF(plot_font(bold=each)).horizontalAdvance for each in (False, True))
    widest = max(map(plain, set(cells)), default=0)
    word = max(map(bold, column.title.split()), default=0)
    # A title may take about two lines.
    least = min(
        max(widest, word, min(bold(column.title), _SHORT_TITLE), 0.6 * bold(column.title)), _NARROWEST_TEXT
    )
    return _Printed(
        column.title, cells, numeric, least + _PADDING, max(widest, bold(column.title)) + _PADDING
    )


def _pieces(columns: list[_Printed], width: float) -> list[list[_Printed]]:
    """Sets of columns that fit, each led by those that name the rows."""
    if sum(column.least for column in columns) <= width:
        return [columns] if columns else []
    first, second, *_ = columns
    naming = columns[: 2 if len(set(first.cells)) < len(first.cells) and not second.numeric else 1]
    room = width - sum(column.least for column in naming)
    uses = Counter(column.title for column in columns)
    # A title that recurs, such as P90, means something only beside the column before it.
    groups: list[list[_Printed]] = []
    for column in columns[len(naming) :]:
        if groups and uses[column.title] > 1 and _least([*groups[-1], column]) <= room:
            groups[-1].append(column)
        else:
            groups.append([column])
    # As few pieces as there must be, and about equally wide.
    fewest = len(_packed(groups, room))
    tries = (_packed(groups, room * percent / 100) for percent in range(50, 101, 5))
    return [naming + piece for piece in next(pieces for pieces in tries if len(pieces) == fewest)]


def _packed(groups: list[list[_Printed]], room: float) -> list[list[_Printed]]:
    pieces: list[list[_Printed]] = []
    for group in groups:
        if pieces and _least(pieces[-1] + group) <= room:
            pieces[-1] = pieces[-1] + group
        else:
            pieces.append(group)
    return pieces


def _least(columns: list[_Printed]) -> float:
    return sum(column.least for column in columns)


def _blocks(columns: list[_Printed], width: float) -> list[Block]:
    """One for the titles, then the rows."""
    least, most = _least(columns), sum(column.most for column in columns)
    shrink = min(width / least, 1)
    share = min(max(width - least, 0) / max(most - least, 1e-9), 1)
    widths = [column.least + share * (column.most - column.least) for column in columns]

    def paint(index: int, cells: list[list[str]], height: float, painter: QPainter) -> None:
        painter.scale(shrink, shrink)
        if index % 2 == 0:
            painter.fillRect(QRectF(0, 0, sum(widths), height), LIGHT.colour("header" if index else "grid"))
        left = _PADDING / 2
        for lines, room, column in zip(cells, widths, columns, strict=True):
            for number, line in enumerate(lines):
                area = QRectF(left, number * _WRAPPED_LINE, room - _PADDING, LINE)
                write(painter, area, line, plot_font(bold=not index), right=column.numeric)
            left += room

    made = []
    for index, row in enumerate(zip(*([each.title, *each.cells] for each in columns), strict=True)):
        font = plot_font(bold=not index)
        cells = [wrapped(text, room - _PADDING + 1, font) for text, room in zip(row, widths, strict=True)]
        for start in range(0, max(map(len, cells)), _MOST_LINES):
            part = [lines[start : start + _MOST_LINES] for lines in cells]
            height = LINE + (max(map(len, part)) - 1) * _WRAPPED_LINE
            made.append(Block(shrink * height, partial(paint, index, part, height)))
    return made

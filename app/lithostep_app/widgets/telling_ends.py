"""Shortening the names in a list without losing what tells them apart."""

from collections.abc import Callable, Iterable
from os.path import commonprefix
from typing import Any

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QApplication, QStyle, QStyledItemDelegate, QStyleOptionViewItem

_NEIGHBOURS = 30
"""So many rows above and below can be seen together with a name."""
_LONGEST = 200
# How much less a letter is worth than one that follows a difference.
_AT_THE_START, _IN_THE_WORD_BEFORE = 3, 6


def shortened(name: str, neighbours: Iterable[str], fits: Callable[[str], bool]) -> str:
    """As much of a name as `fits`. The places where it parts from its neighbours go last.

    >>> shortened("FORCE_2020_LITHOLOGY", ["FORCE_2020_CONFIDENCE"], lambda text: len(text) <= 14)
    'FOR…_LITHOLOGY'
    >>> shortened("Prairie-10 (synthetic)", ["Prairie-11 (synthetic)"], lambda text: len(text) <= 14)
    'Prairie-10 (s…'
    """
    if fits(name):
        return name
    name = name if len(name) <= _LONGEST else f"{name[: _LONGEST // 2]}…{name[-_LONGEST // 2 :]}"
    partings = {len(commonprefix([name, other])) for other in neighbours if other != name}  # noqa: RUF071
    partings.discard(0)
    # The wells of one lease differ in the number at the end, whether or not the others are near.
    if name.rstrip(")")[-1:].isdigit():
        partings.add(len(name.rstrip(")").rstrip("0123456789")))

    # A plain cut reads best, if it leaves whole the word in which the name last parts from another.
    told = name.find(" ", max(partings, default=0))
    if told > 0 and fits(f"{name[:told]}…"):
        return next(cut for end in range(len(name), 0, -1) if fits(cut := f"{name[:end].rstrip()}…"))

    def distance(place: int, parting: int) -> int:
        if place >= parting:
            # A last word is worth finishing: its end takes little more room than the dots would.
            return (place - parting) // (2 if name[parting:].isalpha() else 1)
        return (parting - place) * (1 if name[place:parting].isalnum() else _IN_THE_WORD_BEFORE)

    def cost(place: int) -> int:
        return min([_AT_THE_START * place, *(distance(place, parting) for parting in partings)])

    letters: list[str | None] = list(name)
    text = name
    for place in sorted(range(len(name)), key=lambda place: (cost(place), place), reverse=True):
        letters[place] = None
        text = "".join(c or "…" * (at == 0 or letters[at - 1] is not None) for at, c in enumerate(letters))
        if fits(text):
            break
    return text


class TellingEnds(QStyledItemDelegate):
    """Paints a name, and the next column's text at the right if the whole name leaves room for it."""

    def paint(self, painter: QPainter, option: Any, index: QModelIndex | QPersistentModelIndex) -> None:
        item: Any = QStyleOptionViewItem(option)
        self.initStyleOption(item, index)
        style = item.widget.style() if item.widget else QApplication.style()
        margin = style.pixelMetric(QStyle.PixelMetric.PM_FocusFrameHMargin, item, item.widget) + 1
        room = item.rect.adjusted(margin, 0, -margin, 0)
        width_of = item.fontMetrics.horizontalAdvance
        name, beside = item.text, index.sibling(index.row(), 1)
        detail = beside.data() or ""
        if width_of(f"{name} {detail}") >= room.width():
            rows = range(max(index.row() - _NEIGHBOURS, 0), index.row() + _NEIGHBOURS)
            neighbours = [index.sibling(row, 0).data() or "" for row in rows]
            # A top that is picked twice has only its depth to tell it by.
            detail *= neighbours.count(name) > 1
            left = room.width() - width_of(f" {detail}" * bool(detail))
            item.text = shortened(name, neighbours, lambda text: width_of(text) < left)
        item.textElideMode = Qt.TextElideMode.ElideNone
        style.drawControl(QStyle.ControlElement.CE_ItemViewItem, item, painter, item.widget)
        if detail:
            selected = item.state & QStyle.StateFlag.State_Selected
            ink = item.palette.highlightedText() if selected else beside.data(Qt.ItemDataRole.ForegroundRole)
            painter.save()
            painter.setPen((ink or item.palette.text()).color())
            painter.drawText(room, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, detail)
            painter.restore()

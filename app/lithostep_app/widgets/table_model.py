"""The columns of a table, and the model that sorts their rows."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtWidgets import QAbstractItemView

from lithostep_app.widgets.text import number_text, plain_tip

Role = Qt.ItemDataRole
Index = QModelIndex | QPersistentModelIndex
CellEdit = tuple[int, int, str]
"""Row as given (whatever the sorting), column, and the text entered."""
_NOISE = 1e-12
"""Beside a column's largest value, a share this small is what arithmetic leaves of zero."""
_DECIMALS_TO_NOISE = 4
_ROOT = QModelIndex()
_ROLES = {
    int(role.value): role
    for role in (
        Role.DisplayRole,
        Role.EditRole,
        Role.TextAlignmentRole,
        Role.DecorationRole,
        Role.ToolTipRole,
    )
}
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable


@dataclass(frozen=True)
class Column:
    title: str
    values: Sequence[Any] | np.ndarray
    decimals: int | None = None
    """None shows at least three significant digits. A value too small for its decimals gets two digits."""
    editable: bool = False
    icon: Callable[[int], Any] | None = None
    tip: str = ""

    def value(self, row: int) -> Any:
        value = self.values[row]
        return value.item() if isinstance(value, np.generic) else value

    @cached_property
    def _shared_decimals(self) -> int | None:
        """So that decimal points line up, unless the values differ too much in size, or are to be retyped."""
        held = (
            self.values
            if isinstance(self.values, np.ndarray)
            else [v for v in self.values if isinstance(v, float)]
        )
        sizes = np.abs(np.asarray(held, float))
        sizes = sizes[np.isfinite(sizes)]
        sizes = sizes[sizes > _NOISE * sizes.max(initial=0)]
        if self.editable or not len(sizes) or sizes.max() > 100 * sizes.min() or sizes.max() < 1e-3:
            return None
        most = max(3 - math.floor(math.log10(sizes.max())), 2 - math.floor(math.log10(sizes.min())), 0)
        return next((few for few in range(most) if np.allclose(sizes.round(few), sizes, 1e-9, 0)), most)

    def text(self, row: int) -> str:
        value = self.value(row)
        if not isinstance(value, float):
            return "" if value is None else str(value)
        decimals = self._shared_decimals if self.decimals is None else self.decimals
        if decimals is None or not math.isfinite(value):
            return number_text(value)
        if not round(value, decimals) and round(value, decimals + _DECIMALS_TO_NOISE):
            return number_text(value, 2)
        return f"{value:z.{decimals}f}"


class TableModel(QAbstractTableModel):
    edited = Signal(list)
    filled = Signal()

    def __init__(self, table: QAbstractItemView) -> None:
        super().__init__(table)
        self._table = table
        self.columns: Sequence[Column] = ()
        self.order: list[int] = []
        self.sorting = (-1, Qt.SortOrder.AscendingOrder)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == Role.ToolTipRole and column.tip:
            return plain_tip(column.tip)
        return column.title if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        if role not in _ROLES:
            return None
        column, row = self.columns[index.column()], self.order[index.row()]
        match _ROLES[role]:
            case Role.DisplayRole | Role.EditRole:
                return column.text(row)
            case Role.TextAlignmentRole if isinstance(column.value(row), int | float):
                return _RIGHT
            case Role.DecorationRole if column.icon:
                return column.icon(row)
            case Role.ToolTipRole if len(column.text(row)) > 20:
                return plain_tip(column.text(row))
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if index.isValid() and self.columns[index.column()].editable else _READ_ONLY

    def setData(self, index: Index, value: Any, role: int = 0) -> bool:
        if str(value) != self.data(index):
            self.edited.emit([(self.order[index.row()], index.column(), str(value))])
        return True

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.sorting = (column, order)
        self.replace(self.columns)

    def replace(self, columns: Sequence[Column]) -> None:
        order = list(range(len(columns[0].values) if columns else 0))
        by, direction = self.sorting
        if 0 <= by < len(columns):
            blank = [row for row in order if not columns[by].text(row)]
            filled = [row for row in order if columns[by].text(row)]
            filled.sort(
                key=lambda row: _sort_key(columns[by].value(row)),
                reverse=direction == Qt.SortOrder.DescendingOrder,
            )
            order = filled + blank
        if order == self.order and len(columns) == len(self.columns):
            # Keeps the selection, and an editor that is open.
            self.columns = columns
            if order and self._table.state() != QAbstractItemView.State.EditingState:
                self.dataChanged.emit(self.index(0, 0), self.index(len(order) - 1, len(columns) - 1))
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, max(len(columns) - 1, 0))
        else:
            self.beginResetModel()
            self.columns, self.order = columns, order
            self.endResetModel()
        self.filled.emit()


def _sort_key(value: Any) -> tuple[bool, Any]:
    return (True, value.casefold()) if isinstance(value, str) else (False, value)

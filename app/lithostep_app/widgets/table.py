"""A table that sorts, and copies to and pastes from a spreadsheet."""

import csv
import io
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import (
    QItemSelectionModel,
    QItemSelectionRange,
    QModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from lithostep.arrays import Bools
from lithostep.formats.files.output import table_text, unescaped
from lithostep_app.widgets.table_model import CellEdit as CellEdit
from lithostep_app.widgets.table_model import Column as Column
from lithostep_app.widgets.table_model import Index as Index
from lithostep_app.widgets.table_model import TableModel


class DataTable(QTableView):
    """Rows are always numbered as they were given, however the user has sorted them."""

    picked = Signal(int)
    rows_chosen = Signal(list)
    """The user has selected these rows, or clicked them again."""
    filled = Signal()
    """The rows are others, or in another order."""
    edited = Signal(list)
    """A list of `CellEdit`, typed or pasted. A paste may name rows past the last."""
    removal_requested = Signal(list)

    def __init__(self) -> None:
        super().__init__(wordWrap=False)
        self.setAlternatingRowColors(True)
        self._model = TableModel(self)
        self._model.edited.connect(self.edited)
        self._model.filled.connect(self.filled)
        self._picking, self._fitting = True, False
        self._marked: Bools = np.zeros(0, bool)
        self.setModel(self._model)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        header = self.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        header.setHighlightSections(False)
        self.setSortingEnabled(True)
        self.selectionModel().currentRowChanged.connect(self._pick)
        self.selectionModel().selectionChanged.connect(self._choose)
        self.clicked.connect(self._choose)

    @property
    def columns(self) -> Sequence[Column]:
        return self._model.columns

    @property
    def order(self) -> Sequence[int]:
        """The rows from the top down, as the user has sorted them."""
        return self._model.order

    @property
    def is_sorted(self) -> bool:
        return self._model.sorting[0] >= 0

    def mark_rows(self, marked: Bools) -> None:
        """Draw a bar beside some rows. Beside all it would say nothing."""
        self._marked = marked & ~marked.all()
        self.viewport().update()

    def scroll_to_places(self, first: int, last: int) -> None:
        """Bring the `first` row from the top up there, unless all from it to `last` are in sight."""
        if self.rowViewportPosition(first) < 0 or self.rowViewportPosition(last) + self.rowHeight(last) > (
            self.viewport().height()
        ):
            self.updateGeometries()
            self.verticalScrollBar().setValue(first)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if len(self._marked) == len(self.order) and self._marked.any():
            last = self.rowAt(self.viewport().height())
            with QPainter(self.viewport()) as painter:
                for place in range(max(self.rowAt(0), 0), len(self.order) if last < 0 else last + 1):
                    if self._marked[self.order[place]]:
                        box = self.columnViewportPosition(0), self.rowViewportPosition(place)
                        painter.fillRect(*box, 3, self.rowHeight(place), self.palette().highlight())

    def show_columns(self, columns: Sequence[Column]) -> None:
        retitled = [column.title for column in columns] != [column.title for column in self.columns]
        was_empty = not self._model.order
        scrolled = self.verticalScrollBar().value()
        self._model.replace(columns)
        self.verticalScrollBar().setValue(scrolled)
        if not any(column.editable for column in columns):
            self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        if retitled or was_empty or self._fitting:
            self._size_columns()

    def fit_width(self) -> None:
        """From now on, shorten the longest texts rather than run off the edge. Tooltips have them whole."""
        self._fitting = True

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._fitting:
            self._size_columns()

    def _size_columns(self) -> None:
        metrics, widths, least = self.fontMetrics(), [], []
        for column in self.columns:
            rows = range(0, len(column.values), max(len(column.values) // 40, 1))
            widest = max((metrics.horizontalAdvance(column.text(row)) for row in rows), default=0)
            least.append(metrics.size(0, column.title).width() + 24)
            widths.append(max(widest + (44 if column.icon else 18), least[-1]))
        for most in range(2000, 90, -5) if self._fitting else (420,):
            capped = [min(width, max(most, title)) for width, title in zip(widths, least, strict=True)]
            if sum(capped) <= self.viewport().width():
                break
        for index, width in enumerate(capped):
            self.setColumnWidth(index, width)

    def wrap_last_column(self) -> None:
        """Give the last column the width that is left, and each row the height that its text needs."""
        header = self.horizontalHeader()
        if not self.wordWrap():
            self.setWordWrap(True)
            # The header reports a stretched column before it has its new width.
            header.sectionResized.connect(self.resizeRowsToContents, Qt.ConnectionType.QueuedConnection)
            self._model.modelReset.connect(self.resizeRowsToContents)
        header.setSectionResizeMode(len(self.columns) - 1, QHeaderView.ResizeMode.Stretch)
        self.resizeRowsToContents()

    def selected_rows(self) -> list[int]:
        spans = self._spans()
        return sorted(
            {self._model.order[row] for span in spans for row in range(span.top(), span.bottom() + 1)}
        )

    def select_row(self, row: int) -> None:
        """Select a row without signalling `picked`."""
        if row in self._model.order:
            self._picking = False
            # `selectRow` would obey the Ctrl or Shift of the shortcut that led here.
            index = self._model.index(self._model.order.index(row), 0)
            flags = QItemSelectionModel.SelectionFlag
            self.selectionModel().setCurrentIndex(index, flags.ClearAndSelect | flags.Rows)
            self.scrollTo(self.currentIndex())
            self._picking = True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self._copy()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self._paste()
        elif event.key() == Qt.Key.Key_Delete and self.selected_rows():
            self.removal_requested.emit(self.selected_rows())
        else:
            super().keyPressEvent(event)

    def _spans(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(index) for index in range(selection.count())]

    def _pick(self, current: QModelIndex) -> None:
        if self._picking and current.isValid():
            self.picked.emit(self._model.order[current.row()])

    def _choose(self) -> None:
        if self._picking and (rows := self.selected_rows()):
            self.rows_chosen.emit(rows)

    def _copy(self) -> None:
        spans = self._spans()
        rows = sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})
        columns = [
            self.columns[i]
            for i in sorted({i for span in spans for i in range(span.left(), span.right() + 1)})
        ]
        cells = [[column.value(self._model.order[row]) for column in columns] for row in rows]
        everything = len(rows) == len(self._model.order) and len(columns) == len(self.columns)
        titles = [[column.title for column in columns]] if everything else []
        QGuiApplication.clipboard().setText(table_text(titles + cells, "\t"))

    def _paste(self) -> None:
        lines = [
            line
            for line in csv.reader(
                io.StringIO(QGuiApplication.clipboard().text(), newline=""), delimiter="\t"
            )
            if line
        ]
        spans = self._spans()
        order = self._model.order
        first_row = min((span.top() for span in spans), default=len(order))
        first_column = min((span.left() for span in spans), default=0)
        if lines and lines[0] == [column.title for column in self.columns]:
            lines, first_column = lines[1:], 0
        edits = [
            (order[row] if row < len(order) else row, column, unescaped(text))
            for row, line in enumerate(lines, first_row)
            for column, text in enumerate(line, first_column)
            if column < len(self.columns) and self.columns[column].editable
        ]
        if edits:
            self.edited.emit(edits)

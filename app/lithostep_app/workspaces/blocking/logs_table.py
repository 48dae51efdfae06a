"""The fitted logs side by side, each with its σ, level grid and weight."""

from contextlib import suppress
from dataclasses import replace
from math import isfinite, nan

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFontMetrics, QHelpEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QHeaderView, QToolTip

from lithostep import LayerModel, LithostepError, SettingError
from lithostep.blocking import LogSettings
from lithostep.blocking.analysis.shares import boundary_shares
from lithostep.blocking.grids import MAX_LEVELS, grid_levels
from lithostep_app.widgets.nudging import Knob, NudgingTable
from lithostep_app.widgets.table import CellEdit, Column
from lithostep_app.widgets.text import plain_tip
from lithostep_app.workspaces.blocking.editor import Editor
from lithostep_app.workspaces.blocking.log_cells import (
    COUNT,
    HIGH,
    LOW,
    NAME,
    PADDING,
    SIGMA,
    TICK_WIDTH,
    WEIGHT,
    Cell,
    LogCells,
    is_free,
    small_font,
    turned,
    with_text,
)

# Each column's title, its name in the undo history, and its tooltip.
_COLUMNS = (
    ("Log", "", "Ticked logs are in the fit. Delete takes a log off this table."),
    (
        "σ",
        "σ",
        "Noise σ: how far the log may stray in a layer. Raising it gives thicker layers. "
        "For a logarithm it is in decades (dec.).",
    ),
    ("From", "levels", "The lowest level that a layer may take."),
    ("To", "levels", "The highest level that a layer may take."),
    ("Levels", "levels", "The number of levels. Raising it follows the log more closely."),
    (
        "Weight",
        "weight",
        "The log's say in the fit: with 2 it counts as two logs. Beneath is its share of the evidence for "
        "the boundaries as they are now; a log has none where it is missing.",
    ),
)
_HOW = "Type a number, drag sideways, or click and turn the wheel or press Ctrl+↑ and Ctrl+↓."
_KIND_WORDS = {"even": "even", "logarithmic": "log", "quantile": "quant.", "typed": "typed"}
_MOST_ROWS_ON_VIEW = 8


class LogsTable(NudgingTable):
    fault_changed = Signal(str)
    """What is wrong with the flagged cell; empty if nothing is."""

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor.session)
        self._editor = editor
        self.names: list[str] = []
        self._shares: tuple[LayerModel | None, dict[str, float]] = (None, {})
        self._shown: object = None
        self._refused: object = None
        """The settings that stood when a cell's text was refused; it stays flagged until they change."""
        self.cells = LogCells(self)
        self.setItemDelegate(self.cells)
        self.setSortingEnabled(False)
        self.setAlternatingRowColors(False)
        self.setFont(small_font(self.font()))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 3)
        header = self.horizontalHeader()
        header.setFont(small_font(self.font()))
        header.setMinimumSectionSize(1)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.edited.connect(self._edit)
        self.removal_requested.connect(self._remove)

    @property
    def curve(self) -> str | None:
        """The log of the current row."""
        return self.names[max(self.currentIndex().row(), 0)] if self.names else None

    def choose(self, curve: str) -> None:
        if curve in self.names and curve != self.curve:
            column = max(self.currentIndex().column(), NAME)
            index, selection = self.model().index(self.names.index(curve), column), self.selectionModel()
            selection.setCurrentIndex(index, selection.SelectionFlag.ClearAndSelect)

    def choose_next(self, curves: list[str]) -> None:
        """Clicks on a track of several logs take them in turn."""
        if held := [name for name in curves if name in self.names]:
            self.choose(held[(held.index(self.curve) + 1) % len(held)] if self.curve in held else held[0])

    def refresh(self, model: LayerModel | None, error: LithostepError | None) -> None:
        well, settings = self._editor.well, self._editor.settings
        logs = [log for log in settings.logs if log.used or log.curve in well]
        if model is not self._shares[0]:
            shares = dict(zip(model.curves, boundary_shares(model), strict=True)) if model else {}
            self._shares = model, shares
        if self._shown != (shown := (well, logs, self._shares[1])):
            self._shown = shown
            self._show_logs(logs)
        if self._refused != (well, settings):
            self._refused = None
            cells = self._cells_of(error)
            self._flag(cells, str(error) if cells else "")

    def knob(self, row: int, column: int) -> Knob | None:
        log = self._editor.log(self.names[row])
        if not is_free(log, column):
            return None
        return lambda steps: self._editor.put(
            _edit_text(log.curve, column), self._editor.settings.with_log(turned(log, column, steps))
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        index = self.indexAt(event.position().toPoint())
        if (
            index.isValid()
            and event.position().x() < TICK_WIDTH
            and event.button() == event.button().LeftButton
        ):
            self._toggle(index.row())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and self.currentIndex().isValid():
            self._toggle(self.currentIndex().row())
        elif event.key() == Qt.Key.Key_Escape and self._refused:
            self._refused = None
            self._flag(set(), "")
        else:
            super().keyPressEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (index := self.indexAt(event.pos())).isValid():
            cell = self.cells.cells[index.row()][index.column()]
            name = self.names[index.row()]
            curve = self._editor.well.find(name)
            title = f"{name}: {curve.description}" if curve and curve.description else name
            lines = [title, _COLUMNS[index.column()][2], "" if cell.locked else _HOW]
            QToolTip.showText(event.globalPos(), plain_tip("\n".join(lines).strip()), self)
            return True
        return super().viewportEvent(event)

    def _show_logs(self, logs: list[LogSettings]) -> None:
        chosen, self.names = self.curve, [log.curve for log in logs]
        rows = [self._row(log) for log in logs]
        self.cells.cells = [cells for _, cells in rows]
        self.show_columns(
            [
                Column(title, [values[column] for values, _ in rows], editable=column != NAME, tip=tip)
                for column, (title, _, tip) in enumerate(_COLUMNS)
            ]
        )
        self.choose(chosen or "")
        self._size_columns()
        height = min(len(logs), _MOST_ROWS_ON_VIEW) * self.verticalHeader().defaultSectionSize()
        self.setFixedHeight(height + self.horizontalHeader().sizeHint().height() + 2 * self.frameWidth())
        self.viewport().update()

    def _row(self, log: LogSettings) -> tuple[list[object], list[Cell]]:
        well, grid = self._editor.well, log.grid
        curve = well.find(log.curve)
        low, high = (float(grid.low), float(grid.high)) if is_free(log, LOW) else (nan, nan)
        if curve and not is_free(log, LOW):
            with suppress(LithostepError):
                low, high = grid_levels(grid, curve, log.logarithmic)[[0, -1]]
        count = len(grid.typed) if grid.kind == "typed" else grid.count
        share = self._shares[1].get(log.curve, nan) if log.used else nan
        shown = {
            NAME: Cell(curve.symbol if curve else "missing", ticked=log.used),
            SIGMA: Cell("dec." if log.logarithmic else ""),
            COUNT: Cell(_KIND_WORDS[grid.kind]),
            WEIGHT: Cell(f"{share:.0%}", share) if isfinite(share) else Cell(),
        }
        cells = [
            replace(
                shown.get(column, Cell()),
                locked=not is_free(log, column),
                faint=not log.used or (column != NAME and not is_free(log, column)),
            )
            for column in range(len(_COLUMNS))
        ]
        return [log.curve, float(log.sigma), low, high, count, float(log.weight)], cells

    def _size_columns(self) -> None:
        """Numbers get the width that they need, and the names the rest."""
        if not self.columns:
            return
        metrics, small = self.fontMetrics(), QFontMetrics(small_font(self.font()))
        for index, column in enumerate(self.columns[SIGMA:], SIGMA):
            widths = [metrics.horizontalAdvance(column.text(row)) for row in range(len(self.names))]
            widths += [small.horizontalAdvance(cells[index].beneath) for cells in self.cells.cells]
            title = small.horizontalAdvance(column.title) + 2
            self.setColumnWidth(index, max([*widths, title, metrics.horizontalAdvance("000")]) + 2 * PADDING)
        self.horizontalHeader().setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        numbers = sum(self.columnWidth(index) for index in range(SIGMA, len(self.columns)))
        self.setMinimumWidth(numbers + TICK_WIDTH + metrics.horizontalAdvance("MMM"))

    def _cells_of(self, error: LithostepError | None) -> set[tuple[int, int]]:
        kind, _, name = error.field.partition(":") if isinstance(error, SettingError) else ("", "", "")
        if kind == "logs":
            return {(row, NAME) for row, cells in enumerate(self.cells.cells) if cells[NAME].ticked}
        if name not in self.names:
            return set()
        log = self._editor.log(name)
        of_grid = (LOW, HIGH) if is_free(log, LOW) and 0 < log.grid.count <= MAX_LEVELS else (COUNT,)
        columns = {"sigma": (SIGMA,), "weight": (WEIGHT,), "levels": of_grid}.get(kind, ())
        return {(self.names.index(name), column) for column in columns}

    def _flag(self, cells: set[tuple[int, int]], text: str) -> None:
        if cells != self.cells.flagged:
            self.cells.flagged = cells
            self.viewport().update()
        self.fault_changed.emit(text)

    def _edit(self, edits: list[CellEdit]) -> None:
        settings = self._editor.settings
        edits = [(row, column, text) for row, column, text in edits if row < len(self.names)]
        for row, column, text in edits:
            log = settings.log(self.names[row]) or self._editor.log(self.names[row])
            if len(edits) > 1 and not is_free(log, column):
                continue
            try:
                settings = settings.with_log(with_text(log, column, text))
            except ValueError as error:
                self._refused = self._editor.well, self._editor.settings
                self._flag({(row, column)}, str(error))
                return
        one = len(edits) == 1
        self._editor.put(_edit_text(self.names[edits[0][0]], edits[0][1]) if one else "Paste", settings)

    def _toggle(self, row: int) -> None:
        self._editor.use_log(self.names[row], not self._editor.log(self.names[row]).used)

    def _remove(self, rows: list[int]) -> None:
        if self.currentIndex().column() == NAME:
            names = [self.names[row] for row in rows]
            kept = tuple(log for log in self._editor.settings.logs if log.curve not in names)
            self._editor.change(f"Remove {', '.join(names)} from the fit", logs=kept)


def _edit_text(curve: str, column: int) -> str:
    return f"Change {_COLUMNS[column][1]} of {curve}"

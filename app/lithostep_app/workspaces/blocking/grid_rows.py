"""The chosen log's kind of level grid, and its histogram."""

import re
from contextlib import suppress
from dataclasses import replace

from PySide6.QtWidgets import QCheckBox

from lithostep import LithostepError
from lithostep.arrays import significant
from lithostep.blocking import default_log
from lithostep.blocking.grids import GridKind, grid_levels
from lithostep_app.widgets.fields import Choice, TextField, parse_number
from lithostep_app.widgets.form import Form
from lithostep_app.widgets.text import number_text
from lithostep_app.workspaces.blocking.editor import Editor
from lithostep_app.workspaces.blocking.histogram import Histogram

_KINDS = {"Even": "even", "Logarithmic": "logarithmic", "By quantile": "quantile", "Typed": "typed"}


class LevelsField(TextField):
    def parse(self, text: str) -> tuple[float, ...]:
        # A comma between digits is a decimal mark if anything else separates the numbers.
        parts = re.split(r",?[\s;]+" if re.search(r"[\s;]", text.strip()) else ",", text.strip())
        return tuple(parse_number(part) for part in parts if part)


class GridRows:
    """Adds its rows to `form`."""

    def __init__(self, form: Form, editor: Editor) -> None:
        self._editor = editor
        self._curve = ""
        self._title = form.heading("")
        self.kind = Choice(_KINDS)
        self.kind.setToolTip("How the values that a layer may take are spaced.")
        self.logarithmic = QCheckBox("Fit logarithm")
        self.typed = LevelsField("20 60 110")
        self.histogram = Histogram()
        tip = "For logs that span decades, such as resistivity. Resets σ and the grid."
        self._kind_row = form.row("", self.kind, self.logarithmic, tip=tip)
        self._typed_row = form.row("", self.typed, tip="The levels, separated by spaces.")
        self._histogram_row = form.row("", self.histogram, tip="")
        self.kind.committed.connect(self._set_kind)
        self.logarithmic.clicked.connect(self._set_logarithmic)
        self.typed.committed.connect(self._set_typed)
        self.show_log(None)

    def show_log(self, name: str | None) -> None:
        self._curve = name if name and name in self._editor.well else ""
        for part in (self._title, self._kind_row.holder, self._histogram_row.holder):
            part.setVisible(bool(self._curve))
        self._typed_row.show(bool(self._curve) and self._editor.log(self._curve).grid.kind == "typed")
        if not self._curve:
            return
        log = self._editor.log(self._curve)
        self._title.setText(f"Level grid of {self._curve[:16]}")
        self.logarithmic.setChecked(log.logarithmic)
        self.kind.show_value(log.grid.kind)
        self.typed.show_text(" ".join(number_text(level, 7) for level in log.grid.typed))
        self._typed_row.field = f"levels:{name}" if log.grid.kind == "typed" else ""
        self.histogram.show_log(self._editor.well[self._curve], log)

    def _set_logarithmic(self, logarithmic: bool) -> None:
        log = default_log(self._editor.well, self._curve, logarithmic)
        self._editor.change_log(
            "Change scale of fit", self._curve, logarithmic=logarithmic, sigma=log.sigma, grid=log.grid
        )

    def _set_typed(self, levels: tuple[float, ...]) -> None:
        if self._curve:
            grid = replace(self._editor.log(self._curve).grid, typed=levels)
            self._editor.change_log(f"Change levels of {self._curve}", self._curve, grid=grid)

    def _set_kind(self, kind: GridKind) -> None:
        curve = self._editor.well[self._curve]
        log = self._editor.log(self._curve)
        grid = replace(log.grid, kind=kind)
        if kind == "typed" and not grid.typed:
            with suppress(LithostepError):
                few = grid_levels(replace(log.grid, count=min(log.grid.count, 8)), curve, log.logarithmic)
                grid = replace(grid, typed=tuple(significant(level) for level in few))
        if kind == "logarithmic" and grid.low <= 0 < grid.high:
            grid = replace(grid, low=default_log(self._editor.well, self._curve, True).grid.low)
        self._editor.change_log(f"Change levels of {self._curve}", self._curve, grid=grid)

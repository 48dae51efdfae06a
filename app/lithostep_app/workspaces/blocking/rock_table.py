"""The rock table: each row's weight α and ranges, and which rocks are net."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QMenu

from lithostep import Curve, LayerModel, LithostepError
from lithostep.blocking import CALCULATED, PRESETS, Rock, RockTable, preset_rocks
from lithostep.blocking.lithology.labels import rock_of_title, rock_title
from lithostep.formats.inputs.rocks import read_tick
from lithostep_app.views.tracks.rocks import rock_icon
from lithostep_app.widgets.fields import parse_number
from lithostep_app.widgets.table import CellEdit, Column
from lithostep_app.widgets.table_page import TablePage
from lithostep_app.widgets.text import menu_text, plain_tip, titled
from lithostep_app.widgets.tick_cells import NO, YES, TickCells
from lithostep_app.workspaces.blocking.editor import Editor, with_net_rock
from lithostep_app.workspaces.blocking.range_axes import (
    OPEN,
    RangeAxis,
    axes_of,
    fitted_axis,
    named_axis,
    rule_words,
)

_ROW, _NAME, _WEIGHT, _NET, _RULE, _FIRST_RANGE = range(6)


class RockTablePage(TablePage):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self._axes: list[RangeAxis] = []
        self._kept: list[RangeAxis] = []
        """Columns that stay while they are blank, as the user added them or is at work in them."""
        self._shown: object = None
        self.table.setItemDelegate(TickCells(self.table, "Net"))
        self.table.edited.connect(self._edit)
        self.add = self.button("Add row", "A new rock, at the top so that it wins ties.", self._add)
        self.new_columns = QMenu(self, toolTipsVisible=True)
        self._old_columns = QMenu("Go to a column in use", self, toolTipsVisible=True)
        self.new_columns.aboutToShow.connect(self._list_new_columns)
        self.button(
            "Add column", "Let the rows range over another log or calculated curve.", self.new_columns
        )
        self.presets = QMenu(self)
        for kind, title in PRESETS.items():
            self.presets.addAction(title, partial(self._use_preset, kind))
        self.presets.addSeparator()
        self.presets.addAction("Load from a file…", lambda: editor.session.import_requested.emit("rocks"))
        self.button("Presets", "Replace the table, and any learned model, with textbook rocks.", self.presets)
        self.more = QMenu(self)
        self.more.addAction("Move up", lambda: self._move(-1))
        self.more.addAction("Move down", lambda: self._move(1))
        self.more.addAction("Remove\tDelete", lambda: self._remove(self.table.selected_rows()))
        self.table.removal_requested.connect(self._remove)
        self.button("Row", "Move or remove the selected row.", self.more)

    def refresh(self, model: LayerModel | None, error: LithostepError | None) -> None:
        self._show_rows()
        self.flag(error, "rocks")
        if not self.problem.text() and self._editor.settings.learned:
            self.problem.say("The learned model names the layers; these rows are its summary.", "faint")

    def _show_rows(self) -> None:
        table, curves, well = self._editor.rocks, self._editor.fitted_curves, self._editor.well
        if self._shown == (table, curves, well, self._kept):
            return
        rows = table.rows
        used = axes_of(rows, curves) or [fitted_axis(curve) for curve in curves]
        self._kept = [axis for axis in self._kept if axis.curve is None or axis.curve in curves]
        self._shown = table, curves, well, list(self._kept)
        wanted = list(dict.fromkeys([*used, *self._kept]))
        # Columns must not change places under the hand that edits them.
        self._axes = self._axes if set(wanted) == set(self._axes) else wanted
        unmet = [row.unmet(curves, well) for row in rows]
        columns = [
            Column(
                "Row", range(1, len(rows) + 1), tip="As the Layers table and the tracks' tooltips cite it."
            ),
            Column(
                "Rock",
                [rock_title(row.name) for row in rows],
                editable=True,
                icon=lambda i: rock_icon(table.look(rows[i].name)),
                tip="A layer's rock is the heaviest row that holds it, the first on a tie.",
            ),
            Column(
                "Weight α",
                [row.weight for row in rows],
                editable=True,
                tip="Raising it puts the row before lighter ones and, unless it ranges over a calculated "
                "curve, draws layers into its ranges.",
            ),
            Column(
                "Net",
                [YES if row.net else NO for row in rows],
                editable=True,
                tip="Ticked rocks count as net in net to gross. A tick holds for all the rows of its rock.",
            ),
            Column(
                "Rule",
                [_rule(row, lacking, used) for row, lacking in zip(rows, unmet, strict=True)],
                tip="The row's ranges, which are edited in the columns to the right; or why it is idle.",
            ),
        ]
        for axis in self._axes:
            ends = [axis.ends(row) for row in rows]
            columns += [
                Column(
                    f"{axis.title}\n{titled(word, axis.unit)}",
                    [pair[end] for pair in ends],
                    editable=True,
                    tip=f"{axis.tip} Blank is any value.",
                )
                for end, word in enumerate(("min", "max"))
            ]
        self.table.show_columns(columns)

    def _list_new_columns(self) -> None:
        self.new_columns.clear()
        self._old_columns.clear()
        offered = (*map(fitted_axis, self._editor.fitted_curves), *map(named_axis, CALCULATED))
        for axis in dict.fromkeys([*self._axes, *offered]):
            menu = self._old_columns if axis in self._axes else self.new_columns
            text = menu_text(titled(axis.title, axis.unit))
            menu.addAction(text, partial(self._show_column, axis)).setToolTip(plain_tip(axis.tip))
        self.new_columns.addSeparator()
        self.new_columns.addMenu(self._old_columns)

    def _show_column(self, axis: RangeAxis) -> None:
        """Go to the column, which is added unless it is there."""
        row = max(self.table.currentIndex().row(), 0)
        self._kept.append(axis)
        self._show_rows()
        low = self.table.model().index(row, _FIRST_RANGE + 2 * self._axes.index(axis))
        self.table.setCurrentIndex(low)
        self.table.scrollTo(low.siblingAtColumn(low.column() + 1))
        self.table.setFocus()

    def _use_preset(self, kind: str) -> None:
        self._kept = []
        self._editor.change(f"Use the preset {PRESETS[kind]}", rocks=preset_rocks(kind), learned=None)

    def _edit(self, edits: list[CellEdit]) -> None:
        table, curves = self._editor.rocks, self._editor.fitted_curves
        with self.explaining():
            for index, column, text in edits:
                row = table.rows[index] if index < len(table.rows) else table.new_rock(_unused_name(table))
                if column == _NET:
                    table = with_net_rock(table.with_row(index, row), row.name, bool(read_tick(text)))
                elif column >= _FIRST_RANGE:
                    table = table.with_row(index, self._with_end(row, column, text.strip(), curves))
                elif column == _WEIGHT:
                    table = table.with_row(index, replace(row, weight=parse_number(text)))
                else:
                    table = table.with_row(index, _renamed(table, row, rock_of_title(text.strip())))
            only_net = all(column == _NET for _, column, _ in edits)
            self._editor.change("Choose net rocks" if only_net else "Edit the rock table", rocks=table)

    def _with_end(self, row: Rock, column: int, text: str, curves: list[Curve]) -> Rock:
        place, end = divmod(column - _FIRST_RANGE, 2)
        axis = self._axes[place]
        self._kept = list(dict.fromkeys([*self._kept, axis]))
        ends = list(axis.ends(row))
        ends[end] = parse_number(text) if text else OPEN[end]
        return axis.with_ends(row, ends[0], ends[1], curves)

    def _add(self) -> None:
        table = self._editor.rocks
        self._editor.change(
            "Add a rock", rocks=replace(table, rows=(table.new_rock(_unused_name(table)), *table.rows))
        )
        self.table.select_row(0)
        self.table.picked.emit(0)

    def _remove(self, indices: list[int]) -> None:
        table = self._editor.rocks
        rows = tuple(row for index, row in enumerate(table.rows) if index not in indices)
        self._editor.change("Remove rocks", rocks=replace(table, rows=rows))

    def _move(self, by: int) -> None:
        table = self._editor.rocks
        for index in self.table.selected_rows()[:1]:
            if 0 <= index + by < len(table.rows):
                swapped = table.with_row(index, table.rows[index + by]).with_row(
                    index + by, table.rows[index]
                )
                self._editor.change("Move a rock", rocks=swapped)
                self.table.select_row(index + by)


def _rule(row: Rock, lacking: list[str], axes: list[RangeAxis]) -> str:
    if lacking:
        return f"Idle: needs {', '.join(lacking)} in the {'well' if row.calculated else 'fit'}"
    return rule_words(row, axes) or "Any layer"


def _unused_name(table: RockTable) -> str:
    return next(
        name for number in range(1, len(table.rows) + 2) if (name := f"Rock {number}") not in table.names
    )


def _renamed(table: RockTable, row: Rock, name: str) -> Rock:
    """A row keeps its look and its tick unless it joins another rock, or takes a customary name."""
    look = table.new_rock(name)
    if name not in table.names and look.pattern == "none":
        return replace(row, name=name, net=row.net or look.net)
    return replace(look, weight=row.weight, ranges=row.ranges)

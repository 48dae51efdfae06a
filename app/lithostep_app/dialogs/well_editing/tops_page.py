"""The table of a well's tops."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtWidgets import QHeaderView

from lithostep import InputError, Well
from lithostep.well import Top
from lithostep.well.vertical import vertical_doubts
from lithostep_app.dialogs.well_editing.exports import ask_export
from lithostep_app.model.showing import reveal_depth, shown_range
from lithostep_app.views.tracks.following import follow_view
from lithostep_app.views.well_editor import WellEditor
from lithostep_app.widgets.fields import parse_number
from lithostep_app.widgets.table import CellEdit, Column
from lithostep_app.widgets.table_page import TablePage

_NAME, _MD, _TVD, _TVDSS = range(4)


class TopsPage(TablePage):
    def __init__(self, editor: WellEditor) -> None:
        super().__init__()
        self._editor = editor
        self.add = self.button("Add", "Add a top in the middle of the depths on view.", self._add)
        self.removal("tops", editor.remove_tops)
        self.button(
            "Import…", "Read tops from a file.", partial(editor.session.import_requested.emit, "tops")
        )
        self._export = self.button(
            "Export…", "Write the tops as CSV.", partial(ask_export, editor, self, "Tops")
        )
        self.table.edited.connect(self._edit)
        self.table.picked.connect(lambda row: reveal_depth(editor.session, editor.well.tops[row].depth))
        follow_view(editor.session, None, self.table)

    def refresh(self) -> None:
        well = self._editor.well
        unit, reference = well.depth_unit, well.datums.reference
        depths = np.array([top.depth for top in well.tops], float)
        tvd = well.trajectory.tvd(depths)
        order = depths.argsort(kind="stable")
        thickness = np.diff(tvd[order], append=math.nan)[order.argsort()]
        self.table.show_columns(
            [
                Column("Name", [top.name for top in well.tops], editable=True),
                Column(f"MD ({unit})", depths, 2, editable=True),
                Column(f"TVD ({unit})", tvd, 2, editable=True),
                Column(
                    f"TVDSS ({unit})",
                    tvd - (math.nan if reference is None else reference),
                    2,
                    editable=True,
                    tip="Below sea level. It needs the height of the depth reference, under Header.",
                ),
                Column(
                    f"Thickness ({unit})",
                    thickness,
                    2,
                    tip="Vertically down to the next top.",
                ),
            ]
        )
        self.table.horizontalHeader().setSectionResizeMode(_NAME, QHeaderView.ResizeMode.Stretch)
        self._export.setEnabled(bool(well.tops))
        self.problem.say(" ".join(vertical_doubts(well)), "warning")

    def _add(self) -> None:
        editor = self._editor
        top = Top(editor.new_top_name(), round(sum(shown_range(editor.session)) / 2, 1))
        editor.add_top(top.name, top.depth)
        self.table.select_row(editor.well.tops.index(top))
        self.table.edit(self.table.currentIndex().siblingAtColumn(_NAME))

    def _edit(self, edits: list[CellEdit]) -> None:
        with self.explaining():
            self._editor.put_tops("Edit tops", _edited_tops(self._editor.well, edits))


def _edited_tops(well: Well, edits: list[CellEdit]) -> list[Top]:
    """Where a pasted row gives several kinds of depth, the leftmost counts."""
    tops = dict(enumerate(well.tops))
    for row in sorted({row for row, _, _ in edits}):
        cells = {column: text.strip() for at, column, text in edits if at == row}
        top = tops.get(row, Top("", math.nan))
        top = replace(top, name=cells.pop(_NAME, top.name))
        if cells:
            column = min(cells, key=lambda column: (not cells[column], column))
            top = replace(top, depth=_measured(well, column, parse_number(cells[column])))
        if not top.name or math.isnan(top.depth):
            raise InputError("A top needs a name and a depth.")
        tops[row] = top
    return list(tops.values())


def _measured(well: Well, column: int, depth: float) -> float:
    if column == _MD:
        return depth
    measured = float((well.trajectory.md_at_tvd if column == _TVD else well.trajectory.md_at_tvdss)(depth))
    if math.isnan(measured):
        raise InputError(f"The hole never gets as deep as {depth:g} {well.depth_unit}.")
    return round(measured, 6)

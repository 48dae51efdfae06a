"""The table of a well's flags."""

import math
from dataclasses import replace
from functools import partial
from typing import Any, get_args

from lithostep import Well
from lithostep.well.flags import Flag, FlagKind
from lithostep_app.dialogs.well_editing.exports import ask_export
from lithostep_app.model.showing import reveal_depth, shown_range
from lithostep_app.views.tracks.flag_dialog import FlagDialog
from lithostep_app.views.tracks.following import follow_view
from lithostep_app.views.well_editor import WellEditor
from lithostep_app.widgets.fields import parse_number
from lithostep_app.widgets.table import CellEdit, Column
from lithostep_app.widgets.table_page import TablePage

_FIELDS = ("top", "base", "kind", "curves", "reason")
_NEW_FLAG_SHARE = 0.05
_WIDEST_CURVES_EM = 6


class FlagsPage(TablePage):
    def __init__(self, editor: WellEditor) -> None:
        super().__init__()
        self._editor = editor
        self.add = self.button("Add…", "Flag logs in the middle of the depths on view.", self._add)
        self.edit = self.button("Edit…", "Change the selected flag, and tick its curves.", self._edit_one)
        self.dismiss = self.removal("flags, so that their values count again", self._dismiss)
        self.dismiss.setText("Dismiss")
        self.dismiss_all = self.button(
            "Dismiss all", "Let every value count again.", lambda: editor.dismiss_flags(editor.well.flags)
        )
        self.search = self.button(
            "Search again",
            "Look for casing, washouts, flat and clipped stretches and tails. The flags listed here stay.",
            editor.search_flags,
        )
        self.export = self.button(
            "Export…", "Write the flags as CSV.", partial(ask_export, editor, self, "Flags")
        )
        self.table.edited.connect(self._edit_cells)
        self.table.picked.connect(self._reveal)
        follow_view(editor.session, None, self.table)

    def refresh(self) -> None:
        flags, unit = self._editor.well.flags, self._editor.well.depth_unit
        self.table.show_columns(
            [
                Column(f"Top ({unit})", [float(flag.top) for flag in flags], 2, editable=True),
                Column(f"Base ({unit})", [float(flag.base) for flag in flags], 2, editable=True),
                Column(
                    "Kind",
                    [flag.kind for flag in flags],
                    editable=True,
                    tip=", ".join(get_args(FlagKind)),
                ),
                Column("Curves", [", ".join(flag.curves) for flag in flags], editable=True),
                Column("Reason", [flag.reason for flag in flags], editable=True),
            ]
        )
        curves = _FIELDS.index("curves")
        widest = _WIDEST_CURVES_EM * self.fontMetrics().height()
        self.table.setColumnWidth(curves, min(self.table.columnWidth(curves), widest))
        self.table.wrap_last_column()
        for button in (self.edit, self.dismiss, self.dismiss_all, self.export):
            button.setEnabled(bool(flags))
        self.problem.say("" if flags else "No log of this well is flagged as spoiled.", "faint")

    def _reveal(self, row: int) -> None:
        flag = self._editor.well.flags[row]
        reveal_depth(self._editor.session, (flag.top + flag.base) / 2)

    def _add(self) -> None:
        top, base = shown_range(self._editor.session)
        middle, half = (top + base) / 2, _NEW_FLAG_SHARE * (base - top)
        flag = Flag(round(middle - half, 1), round(middle + half, 1), "other", ())
        FlagDialog(self._editor, self, flag).open()

    def _edit_one(self) -> None:
        if rows := self.table.selected_rows():
            FlagDialog(self._editor, self, self._editor.well.flags[rows[0]]).open()

    def _dismiss(self, rows: list[int]) -> None:
        self._editor.dismiss_flags([self._editor.well.flags[row] for row in rows])

    def _edit_cells(self, edits: list[CellEdit]) -> None:
        with self.explaining():
            well = self._editor.well
            flags = dict(enumerate(well.flags))
            for row, column, text in edits:
                flag = flags.get(row, Flag(math.nan, math.nan, "other", ()))
                flags[row] = replace(flag, **{_FIELDS[column]: _parsed(well, _FIELDS[column], text.strip())})
            self._editor.put_flags("Edit flags", flags.values())


def _parsed(well: Well, field: str, text: str) -> Any:
    if field == "curves":
        names = [text] if text in well else text.replace(";", ",").split(",")
        return tuple(dict.fromkeys(well[name.strip()].name for name in names if name.strip()))
    if field == "kind":
        return text.lower()
    return text if field == "reason" else parse_number(text)

"""A well's labelled intervals, painted or imported, to look over, retype or delete."""

from dataclasses import replace

from lithostep import LayerModel, LithostepError
from lithostep.blocking import RockInterval
from lithostep.blocking.lithology.labels import code_names, overlaid
from lithostep.formats.inputs.rock_intervals import ROCK_INTERVALS
from lithostep_app.views.tracks.rocks import rock_icon
from lithostep_app.widgets.fields import parse_number
from lithostep_app.widgets.table import CellEdit, Column
from lithostep_app.widgets.table_page import TablePage
from lithostep_app.widgets.text import titled
from lithostep_app.workspaces.blocking.editor import Editor
from lithostep_app.workspaces.blocking.extra_tracks import label_looks


class LabelsPage(TablePage):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.load = self.button(
            "Import…",
            "A core description or interpreted lithology: a table of top, base and rock.",
            lambda: editor.session.import_requested.emit(ROCK_INTERVALS.key),
        )
        self.remove = self.removal("intervals", self._remove)
        self.rename = self.button(
            "Make alike",
            "Give all the selected intervals the rock of the uppermost of them.",
            self._make_alike,
        )
        self.table.edited.connect(self._edit)

    def refresh(self, model: LayerModel | None, error: LithostepError | None) -> None:
        labels, unit = self._editor.labels, self._editor.well.depth_unit
        rows = labels.painted
        looks = label_looks(self._editor.rocks, {row.rock for row in rows})
        meanings = [code_names().get(row.rock, "") for row in rows]
        self.table.show_columns(
            [
                Column(titled("Top", unit), [float(row.top) for row in rows], 2, editable=True),
                Column(titled("Base", unit), [float(row.base) for row in rows], 2, editable=True),
                Column(
                    "Rock",
                    [row.rock for row in rows],
                    editable=True,
                    icon=lambda row: rock_icon(looks.look(rows[row].rock)),
                ),
                *([Column("Code of", meanings)] if any(meanings) else []),
            ]
        )
        if labels.curve:
            self.problem.say(f"The curve {labels.curve} gives the labels outside these intervals.", "faint")
        else:
            self.problem.say("" if rows else "No labels yet: import some, or use “Paint rock”.", "faint")

    def _store(self, text: str, rows: list[RockInterval]) -> None:
        if (painted := overlaid(rows)) != self._editor.labels.painted:
            self._editor.change_labels(text, painted=painted)

    def _remove(self, indices: list[int]) -> None:
        gone = set(indices)
        self._store(
            "Remove labels", [row for i, row in enumerate(self._editor.labels.painted) if i not in gone]
        )

    def _make_alike(self) -> None:
        if rows := self.table.selected_rows():
            self._edit([(row, 2, self._editor.labels.painted[min(rows)].rock) for row in rows])

    def _edit(self, edits: list[CellEdit]) -> None:
        """Edited intervals cover the others. Whole rows may be pasted below the last."""
        held = dict(enumerate(self._editor.labels.painted))
        spelt = {
            name.casefold(): name
            for name in (*self._editor.rocks.names, *(row.rock for row in held.values()))
        }
        edited: dict[int, RockInterval] = {}
        with self.explaining():
            for index, column, cell in edits:
                if column > 2 or not (text := " ".join(cell.split())):
                    continue
                row = edited.get(index) or held.pop(index, RockInterval(float("nan"), float("nan"), ""))
                if column == 2:
                    edited[index] = replace(row, rock=spelt.get(text.casefold(), text))
                elif column == 1:
                    edited[index] = replace(row, base=parse_number(text))
                else:
                    edited[index] = replace(row, top=parse_number(text))
            if not all(row.top < row.base and row.rock for row in edited.values()):
                raise ValueError("An interval needs a top, a base below it, and a rock.")
            self._store("Edit labels", [*held.values(), *edited.values()])

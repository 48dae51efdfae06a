"""Everything that was decided by hand, to look over, retype or take back."""

from dataclasses import dataclass, replace

from lithostep import LayerModel, LithostepError
from lithostep.blocking import NoisyInterval, Picks, RockInterval
from lithostep.project.blocking import BLOCKING
from lithostep_app.widgets.fields import parse_number
from lithostep_app.widgets.table import CellEdit, Column
from lithostep_app.widgets.table_page import TablePage
from lithostep_app.widgets.text import titled
from lithostep_app.workspaces.blocking.editor import Editor

PIN, JOIN, ROCK, NOISY = "Pinned boundary", "No boundary", "Layer's rock", "Noisy"


@dataclass(frozen=True)
class _Row:
    kind: str
    top: float
    base: float
    rock: str = ""
    factor: float = 1.0


class PicksPage(TablePage):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.remove = self.removal("decisions", self._remove)
        self.button(
            "Remove all", "Take back every decision in this table.", lambda: self._store("Remove picks", [])
        )
        self.table.edited.connect(self._edit)

    def refresh(self, model: LayerModel | None, error: LithostepError | None) -> None:
        rows = self._rows()
        unit = self._editor.well.depth_unit
        self.table.show_columns(
            [
                Column("Decision", [row.kind for row in rows]),
                Column(titled("Top", unit), [float(row.top) for row in rows], 2, editable=True),
                Column(
                    titled("Base", unit),
                    [None if row.kind == PIN else float(row.base) for row in rows],
                    2,
                    editable=True,
                ),
                Column("Rock", [row.rock for row in rows]),
                Column(
                    "Factor on σ",
                    [row.factor if row.kind == NOISY else None for row in rows],
                    editable=True,
                    tip="Raising it trusts a noisy interval less.",
                ),
            ]
        )
        self.flag(error, "picks")

    def _rows(self) -> list[_Row]:
        settings = self._editor.settings
        return [
            *(_Row(PIN, pin, pin) for pin in settings.picks.pins),
            *(_Row(JOIN, *join) for join in settings.picks.joins),
            *(_Row(ROCK, pick.top, pick.base, pick.rock) for pick in settings.picks.rocks),
            *(_Row(NOISY, noisy.top, noisy.base, factor=noisy.factor) for noisy in settings.noise.intervals),
        ]

    def _store(self, text: str, rows: list[_Row]) -> None:
        editor, entry = self._editor, self._editor.session.entry
        if entry is None or rows == self._rows():
            return
        of = {kind: [row for row in rows if row.kind == kind] for kind in (PIN, JOIN, ROCK, NOISY)}
        rocks = tuple(RockInterval(row.top, row.base, row.rock) for row in of[ROCK])
        picks = Picks(
            tuple(row.top for row in of[PIN]), tuple((row.top, row.base) for row in of[JOIN]), rocks
        )
        noise = replace(
            editor.settings.noise,
            intervals=tuple(NoisyInterval(row.top, row.base, row.factor) for row in of[NOISY]),
        )
        entry = entry.with_part(BLOCKING, replace(editor.settings, picks=picks, noise=noise))
        editor.session.edit_entry(text, entry)

    def _remove(self, indices: list[int]) -> None:
        self._store("Remove picks", [row for index, row in enumerate(self._rows()) if index not in indices])

    def _edit(self, edits: list[CellEdit]) -> None:
        rows = self._rows()
        with self.explaining():
            for index, column, text in edits:
                if not text.strip():
                    continue
                value = parse_number(text)
                # Depths pasted below the last row become pins.
                if index >= len(rows):
                    rows += [_Row(PIN, value, value)] if column == 1 else []
                else:
                    row = rows[index]
                    rows[index] = (
                        replace(row, top=value)
                        if column == 1
                        else replace(row, base=value)
                        if column == 2
                        else replace(row, factor=value)
                    )
            self._store("Edit picks", rows)

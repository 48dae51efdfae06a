"""Agreement rules between logs that measure one quantity."""

from dataclasses import replace
from functools import partial
from itertools import combinations

from PySide6.QtWidgets import QMenu

from lithostep import LayerModel, LithostepError
from lithostep.blocking import Agreement
from lithostep.well.units import convertible
from lithostep_app.widgets.fields import parse_number
from lithostep_app.widgets.table import CellEdit, Column
from lithostep_app.widgets.table_page import TablePage
from lithostep_app.widgets.text import menu_text
from lithostep_app.workspaces.blocking.editor import Editor


class AgreementPage(TablePage):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.pairs = QMenu(self)
        self.pairs.aboutToShow.connect(self._list_pairs)
        self.button("Add rule", "Two logs in the fit that measure one quantity should agree.", self.pairs)
        self.removal("rules", self._remove)
        self.table.edited.connect(self._edit)

    def refresh(self, model: LayerModel | None, error: LithostepError | None) -> None:
        rules = self._editor.settings.agreements
        self.table.show_columns(
            [
                Column("This log", [rule.first for rule in rules]),
                Column("should agree with", [rule.second for rule in rules]),
                Column(
                    "Tolerance",
                    [rule.tolerance for rule in rules],
                    editable=True,
                    tip="Raising it lets the two levels differ more.",
                ),
                Column("Unit", [self._unit(rule.first) for rule in rules]),
                Column(
                    "Factor on α otherwise",
                    [rule.weight for rule in rules],
                    editable=True,
                    tip="0 forbids states that disagree; raising it towards 1 lets them in.",
                ),
            ]
        )
        self.flag(error, "agreements", "states")

    def _unit(self, name: str) -> str:
        curve = self._editor.well.find(name)
        return "" if curve is None else "decades" if self._editor.log(name).logarithmic else curve.symbol

    def _list_pairs(self) -> None:
        self.pairs.clear()
        for first, second in combinations(self._editor.fitted_curves, 2):
            if convertible(first.unit, second.unit):
                self.pairs.addAction(
                    menu_text(f"{first.name} and {second.name}"), partial(self._add, first.name, second.name)
                )
        if self.pairs.isEmpty():
            self.pairs.addAction("No two logs in the fit measure the same quantity").setEnabled(False)

    def _add(self, first: str, second: str) -> None:
        rule = Agreement(first, second, 2 * self._editor.log(first).sigma)
        self._editor.change("Add agreement rule", agreements=(*self._editor.settings.agreements, rule))

    def _remove(self, rows: list[int]) -> None:
        kept = tuple(rule for row, rule in enumerate(self._editor.settings.agreements) if row not in rows)
        self._editor.change("Remove agreement rule", agreements=kept)

    def _edit(self, edits: list[CellEdit]) -> None:
        rules = list(self._editor.settings.agreements)
        with self.explaining():
            for row, column, text in edits:
                if row < len(rules):
                    value = parse_number(text)
                    rules[row] = (
                        replace(rules[row], tolerance=value)
                        if column == 2
                        else replace(rules[row], weight=value)
                    )
            self._editor.change("Edit agreement rule", agreements=tuple(rules))

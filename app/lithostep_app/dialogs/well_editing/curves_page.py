"""The table of what a well's curves are taken for, and why."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QVBoxLayout, QWidget

from lithostep import Curve, LithostepError
from lithostep.formats.logs.remembered import Remembered, forget, remember, remembered_curves, remembered_path
from lithostep.phrases import listed
from lithostep.well import FAMILIES
from lithostep_app.dialogs.well_editing.curve_dialog import CurveDialog
from lithostep_app.views.provenance import curve_heading
from lithostep_app.views.well_editor import WellEditor
from lithostep_app.widgets.table import Column
from lithostep_app.widgets.table_page import TablePage
from lithostep_app.widgets.text import Notice


class CurvesPage(TablePage):
    def __init__(self, editor: WellEditor) -> None:
        super().__init__()
        self._editor = editor
        self.change = self.button("Change…", "Set the selected curve's family, unit or matrix.", self._change)
        self.guess = self.button(
            "Guess again", "Let the evidence decide the selected curves' families.", self._guess
        )
        self.remember = self.button(
            "Remember", "Take curves like the selected ones so whenever a file is read.", self._remember
        )
        self.memory = self.button(
            "Remembered…", "See and forget what is remembered.", partial(self._open, RememberedDialog)
        )
        self.history = QPlainTextEdit(readOnly=True, placeholderText="Select a curve to see how it was made.")
        self.history.setFixedHeight(6 * self.fontMetrics().height())
        column = next(each for each in self.findChildren(QVBoxLayout) if each.indexOf(self.table) >= 0)
        column.addWidget(self.history)
        self.table.doubleClicked.connect(self._change)
        self.table.selectionModel().selectionChanged.connect(self._enable)

    def refresh(self) -> None:
        curves = self._editor.well.curves
        self.table.show_columns(
            [
                Column("Curve", [curve.name for curve in curves]),
                Column("Family", [curve.family.title if curve.family else "" for curve in curves]),
                Column("Unit", [curve.symbol + "?" * bool(curve.unit_doubt) for curve in curves]),
                Column("Reason", [f"{curve.reason} {curve.unit_doubt or ''}".strip() for curve in curves]),
            ]
        )
        self.table.wrap_last_column()
        self.problem.say("")
        self._enable()

    def _selected(self) -> list[Curve]:
        curves = self._editor.well.curves
        return [curves[row] for row in self.table.selected_rows() if row < len(curves)]

    def _enable(self) -> None:
        selected = self._selected()
        self.history.setPlainText(
            "\n".join([curve_heading(selected[0]), selected[0].provenance]) if len(selected) == 1 else ""
        )
        self.change.setEnabled(len(selected) == 1)
        self.guess.setEnabled(any(curve.assigned_family is not None for curve in selected))
        self.remember.setEnabled(bool(selected))

    def _open(self, make: "type[RememberedDialog] | partial[CurveDialog]") -> None:
        dialog = make(parent=self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()

    def _change(self) -> None:
        for curve in self._selected()[:1]:
            self._open(partial(CurveDialog, self._editor.session, name=curve.name))

    def _guess(self) -> None:
        guessed = (replace(curve, assigned_family=None) for curve in self._selected())
        self._editor.put("Guess families", self._editor.well.with_curves(*guessed))

    def _remember(self) -> None:
        selected = self._selected()
        try:
            remember(*selected)
        except LithostepError as error:
            self.problem.say(str(error), "error")
        else:
            self.problem.say(f"Remembered for later files: {listed(c.name for c in selected)}.", "faint")


class RememberedDialog(QDialog):
    """What is remembered belongs to the user and not to the project, so forgetting is no step of its undo."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Remembered curves")
        self.page = TablePage()
        self.forget = self.page.removal("curves from what is remembered", self._forget)
        self.forget.setText("Forget")
        self._entries: list[Remembered] = []
        path = remembered_path()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        place = Notice(
            f"Kept in {path}. Open wells stay as they are." if path else "Remembering is turned off."
        )
        for widget in (self.page, place, buttons):
            column.addWidget(widget)
        self.resize(38 * self.fontMetrics().height(), 20 * self.fontMetrics().height())
        self._show()

    def _show(self) -> None:
        try:
            self._entries = remembered_curves()
        except LithostepError as error:
            self.page.problem.say(str(error), "error")
        entries = self._entries
        self.page.table.show_columns(
            [
                Column("Curve", [entry.name for entry in entries]),
                Column("Unit in the file", [entry.stated_unit for entry in entries]),
                Column(
                    "Family", [FAMILIES[entry.family].title if entry.family else "None" for entry in entries]
                ),
                Column("Unit", [entry.unit for entry in entries]),
                Column("Matrix", [entry.matrix for entry in entries]),
            ]
        )
        self.forget.setEnabled(bool(entries))

    def _forget(self, rows: list[int]) -> None:
        try:
            forget(*(self._entries[row] for row in rows))
        except LithostepError as error:
            self.page.problem.say(str(error), "error")
        self._show()

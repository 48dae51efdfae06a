"""The table of files in the review of an import."""

from collections.abc import Mapping

from PySide6.QtCore import QItemSelection, QItemSelectionModel
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QHeaderView, QStyle

from lithostep.phrases import counted, listed
from lithostep.project import ImportPlan, PlannedFile, Project
from lithostep.well.identity import distinct_titles
from lithostep_app.widgets.table import Column, DataTable

Picture = QStyle.StandardPixmap
_ADD_ROW = QItemSelectionModel.SelectionFlag.Select | QItemSelectionModel.SelectionFlag.Rows


class ReviewTable(DataTable):
    """Files that need an answer come first, and those that hold no well data last. Rows then stay put."""

    def __init__(self, kinds: Mapping[str, str]) -> None:
        super().__init__()
        self._kinds = kinds
        self._places: dict[str, int] = {}
        self.files: list[PlannedFile] = []
        self.following: set[str] = set()
        """The seismic files that open after the import."""
        self.titles: dict[int, str] = {}
        """Each well's title by its id."""

    def selected(self) -> list[PlannedFile]:
        return [self.files[row] for row in self.selected_rows()]

    def show_plan(self, plan: ImportPlan) -> None:
        selected = {file.name for file in self.selected()}
        for file in sorted(plan.files, key=_urgency):
            self._places.setdefault(file.name, len(self._places))
        self.clearSelection()
        files = self.files = sorted(plan.files, key=lambda file: self._places[file.name])
        entries = plan.project.entries
        titles = distinct_titles([entry.well for entry in entries])
        self.titles = {entry.id: title for entry, title in zip(entries, titles, strict=True)}
        self.show_columns(
            [
                Column("File", [file.name for file in files], icon=self._icon),
                Column(
                    "Kind",
                    [self._kinds.get(file.kind, "Seismic" * (file.name in self.following)) for file in files],
                ),
                Column("Well", [self._wells(file) for file in files]),
                Column("Doubts", ["" if file.name in self.following else _doubts(file) for file in files]),
            ]
        )
        self.horizontalHeader().setSectionResizeMode(3, QHeaderView.ResizeMode.Stretch)
        selection = QItemSelection()
        for place, row in enumerate(self._model.order):
            if files[row].name in selected:
                selection.select(self._model.index(place, 0), self._model.index(place, 0))
        self.selectionModel().select(selection, _ADD_ROW)
        if files and not self.selected_rows():
            self.select_row(0)

    def _wells(self, file: PlannedFile) -> str:
        if file.name in self.following:
            return "Opens next"
        titles = list(dict.fromkeys(self.titles[each] for _, each in file.wells))
        return counted(len(titles), "well") if len(titles) > 1 else listed(titles) or "Left out"

    def _icon(self, row: int) -> QIcon:
        file = self.files[row]
        if file.name in self.following:
            return self.style().standardIcon(Picture.SP_ArrowRight)
        picture = Picture.SP_MessageBoxWarning if file.doubts else Picture.SP_DialogApplyButton
        return self.style().standardIcon(Picture.SP_DialogCancelButton if file.problem else picture)


def summary(plan: ImportPlan, before: Project, following: int = 0) -> str:
    """What the import will do, in a line. So many files are `following` in dialogs of their own."""
    if not plan.files:
        return "There are no files in it."
    taken = [file for file in plan.files if not file.problem]
    new = len(plan.project.entries) - len(before.entries)
    changed = len({each for file in taken for _, each in file.wells}) - new
    wells = [counted(new, "new well")] * bool(new) + [f"{changed:,} of the project's wells"] * bool(changed)
    said = [f"{counted(len(taken), 'file')} into {' and '.join(wells)}." if taken else "Nothing to import."]
    if doubted := sum(bool(file.doubts) for file in taken):
        said.append(f"{doubted:,} with doubts.")
    if left_out := len(plan.files) - len(taken) - following:
        said.append(f"{left_out:,} left out.")
    return " ".join(said)


def _urgency(file: PlannedFile) -> tuple[bool, ...]:
    return not file.kind, not file.problem, file.well_count < 2, not file.doubts


def _doubts(file: PlannedFile) -> str:
    first, *more = file.doubts or [""]
    return f"({len(more) + 1}) " * bool(more) + first

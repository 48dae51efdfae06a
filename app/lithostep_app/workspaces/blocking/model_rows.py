"""The part of the Learn panel that says what names the layers, and how good a learned model is."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QPushButton

from lithostep import LithostepError
from lithostep.blocking import RockModel
from lithostep.blocking.learned.rock_model import ModelScore, Share
from lithostep.blocking.lithology.labels import rock_title
from lithostep.phrases import counted
from lithostep.project import save_rock_model
from lithostep.project.learned import rock_models, with_rock_model, with_rock_model_everywhere
from lithostep_app.widgets.fields import Choice
from lithostep_app.widgets.file_dialogs import ask_save_path
from lithostep_app.widgets.form import Form
from lithostep_app.widgets.table import Column, DataTable
from lithostep_app.widgets.text import tell
from lithostep_app.workspaces.blocking.editor import Editor
from lithostep_app.workspaces.blocking.imports import ROCK_MODEL

_MOST_ROWS_ON_VIEW = 20
_LEFT_OUT = {"wells": "whole wells", "intervals": "intervals of the same well"}


class ModelRows:
    def __init__(self, form: Form, editor: Editor) -> None:
        self._form, self._editor, self._session = form, editor, editor.session
        self._offered: list[RockModel] = []
        """Every model that the open project has used, so that one can be taken up again."""
        self._scored: RockModel | None = None
        form.heading("Rocks are named by")
        self.namer, self.everywhere = Choice(), QPushButton("In all wells")
        self.everywhere.setToolTip("Have the layers of every well named as this well's are.")
        form.row("", self.namer, self.everywhere, tip="What names this well's layers.", field="learned")
        self.boundaries = QCheckBox("Learned boundaries")
        self._boundaries_row = form.row(
            "",
            self.boundaries,
            tip="λ varies with depth, so that boundaries are cheaper where the labelled wells had them.",
        )
        self.load, self.save = QPushButton("Import model…"), QPushButton("Export model…")
        form.row(
            "", self.load, self.save, tip="A model as a JSON file, which can also be dropped on the window."
        )
        self.accuracy = form.remark()
        self.notes = form.remark()
        self.by_rock, self.by_well = DataTable(), DataTable()
        for table in (self.by_rock, self.by_well):
            table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            table.fit_width()
        self._score_rows = [
            form.row(
                "", table, tip="The share of the labelled samples that were named rightly while left out."
            )
            for table in (self.by_rock, self.by_well)
        ]
        self._show_score(None)
        self.namer.committed.connect(self._use)
        self.everywhere.clicked.connect(self._use_everywhere)
        self.boundaries.clicked.connect(lambda on: editor.change("Learned boundaries", learned_boundaries=on))
        self.load.clicked.connect(lambda: self._session.import_requested.emit(ROCK_MODEL))
        self.save.clicked.connect(self._save)
        self._session.replaced.connect(self._forget)

    def offer(self, model: RockModel) -> None:
        if model not in self._offered:
            self._offered.append(model)

    def refresh(self) -> None:
        settings = self._editor.settings
        for model in rock_models(self._session.project):
            self.offer(model)
        titles = {_title(number, model): model for number, model in enumerate(self._offered, 1)}
        self.namer.show_options({"The rock table": None, **titles})
        self.namer.show_value(settings.learned)
        self.boundaries.setChecked(settings.learned_boundaries)
        self._boundaries_row.show(bool(settings.learned and settings.learned.boundaries))
        self.save.setEnabled(settings.learned is not None)
        self.everywhere.setEnabled(bool(self._offered) and len(self._session.project.entries) > 1)
        if settings.learned is not self._scored:
            self._show_score(settings.learned)

    def _forget(self) -> None:
        self._offered = []
        if self._session.entry:
            self.refresh()

    def _show_score(self, model: RockModel | None) -> None:
        self._scored = model
        score = model.score if model else None
        self.notes.say(" ".join(model.notes) if model else "", "warning")
        for row in self._score_rows:
            row.show(score is not None)
        if score is None:
            self.accuracy.say(
                "Its accuracy is not known: there was too little to leave any out." if model else "",
                "warning",
            )
            return
        self.accuracy.say(
            f"{score.accuracy:.1%} of samples right with {_LEFT_OUT[score.left_out]} left out; "
            f"always the commonest rock: {score.commonest:.1%}.{_boundary_score(score)}",
            "text" if score.accuracy > score.commonest else "warning",
        )
        _fill(self.by_rock, "Rock", score.by_rock)
        _fill(self.by_well, "Well" if score.left_out == "wells" else "Interval", score.by_well)

    def _use(self, model: RockModel | None) -> None:
        entry = self._session.entry
        if entry and (changed := with_rock_model(entry, model)) is not entry:
            self._session.edit_entry(
                "Name rocks by the model" if model else "Name rocks by the table", changed
            )

    def _use_everywhere(self) -> None:
        settings = self._editor.settings
        what = "model" if settings.learned else "table"
        project = with_rock_model_everywhere(
            self._session.project, settings.learned, settings.learned_boundaries
        )
        self._session.edit(f"Name rocks by the {what} in all wells", project)
        self._session.message.emit(
            f"{'The model' if settings.learned else 'Its own rock table'} now names the layers of each well."
        )

    def _save(self) -> None:
        model, title = self._editor.settings.learned, "Export: Rock model"
        if model and (path := ask_save_path(self._form, title, "rock_model", (".json",))):
            try:
                save_rock_model(path, model)
            except LithostepError as error:
                tell(self._form, title, str(error))
            else:
                self._session.message.emit(f"Wrote {path.name}.")


def _title(number: int, model: RockModel) -> str:
    source = model.wells[0] if len(model.wells) == 1 else counted(len(model.wells), "well")
    return f"Model {number} ({source})"


def _boundary_score(score: ModelScore) -> str:
    if score.boundary_f1 is None or score.constant_f1 is None:
        return ""
    return f"\nBoundary F1 {score.boundary_f1:.2f} (constant λ: {score.constant_f1:.2f})."


def _fill(table: DataTable, title: str, shares: tuple[Share, ...]) -> None:
    """The table is as high as its rows, since the panel scrolls."""
    table.show_columns(
        [
            Column(title, [rock_title(share.name) for share in shares]),
            Column("%", [round(100 * share.accuracy) for share in shares], tip="Named rightly."),
            Column("Samples", [share.samples for share in shares]),
        ]
    )
    rows = min(len(shares), _MOST_ROWS_ON_VIEW) * table.verticalHeader().defaultSectionSize()
    table.setFixedHeight(rows + table.horizontalHeader().sizeHint().height() + 2 * table.frameWidth())

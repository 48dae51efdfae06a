"""Learning a rock model or a rock table from labels, and proposing a table without any."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QPushButton

from lithostep import Control, LayerModel, LithostepError, SettingError, Well
from lithostep.blocking import Labels, RockModel, RockTable, learn_model, learn_rocks, propose_rocks
from lithostep.blocking.lithology.labels import label_curves, named_alike
from lithostep.blocking.lithology.learning import DEFAULT_ROWS
from lithostep.formats.inputs.rock_intervals import ROCK_INTERVALS
from lithostep.phrases import counted
from lithostep.project import Entry
from lithostep.project.blocking import BLOCKING, blocking_settings, layer_model
from lithostep.project.labels import labelled, labels_of, lacking_label_curve, with_label_curve
from lithostep.project.learned import with_rock_model
from lithostep_app.model.jobs import Job
from lithostep_app.widgets.fields import Choice, NumberField
from lithostep_app.widgets.form import Form
from lithostep_app.widgets.tick_list import TickList
from lithostep_app.workspaces.blocking.editor import Editor
from lithostep_app.workspaces.blocking.model_rows import ModelRows

_JOB = "learn rocks"
_LEARNING = "Learning a rock model"
_MOST_WELLS_ON_VIEW = 4


class LearnPanel(Form):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor, self._session = editor, editor.session
        self._listed: object = None
        self._unticked: set[int] = set()
        self._add_labels()
        self._add_learning()
        self.model = ModelRows(self, editor)
        self._add_tables()
        self._session.replaced.connect(self._forget)

    def _add_labels(self) -> None:
        self.heading("Labels")
        self.curve, self.load_intervals = Choice(), QPushButton("Import intervals…")
        self.row(
            "",
            self.curve,
            tip="A curve that holds a rock code at each depth. Imported and painted intervals overrule it.",
            field="labels",
        )
        self.spread = QPushButton()
        self._spread_row = self.row("", self.spread, tip="Choose this label curve in every well that has it.")
        self.row("", self.load_intervals, tip="A core description: a table of top, base and rock.")
        self.wells = TickList()
        self._wells_row = self.row("", self.wells, tip="The labelled wells. Those ticked are learned from.")
        self.curve.committed.connect(
            lambda name: self._editor.change_labels("Choose label curve", curve=name)
        )
        self.load_intervals.clicked.connect(lambda: self._session.import_requested.emit(ROCK_INTERVALS.key))
        self.spread.clicked.connect(self._spread_curve)
        self.wells.committed.connect(self._tick)

    def _add_learning(self) -> None:
        self.learn_model = QPushButton("Learn a model")
        self._start_row = self.row(
            "",
            self.learn_model,
            tip="Learn the rocks and their boundaries from the ticked wells, and use the model in this well.",
        )
        self.progress, self.cancel = QProgressBar(), QPushButton("Cancel")
        self._progress_row = self.row("", self.progress, self.cancel, tip="You can go on working meanwhile.")
        self._progress_row.show(False)
        self._ticker = QTimer(self, interval=100)
        self._ticker.timeout.connect(self._show_progress)
        self.outcome = self.remark()
        self.learn_model.clicked.connect(self._learn_model)
        self.cancel.clicked.connect(self._cancel)

    def _add_tables(self) -> None:
        self.heading("A table alone")
        self.rows_wanted, self.learn = NumberField(whole=True), QPushButton("Learn the table")
        self.rows_wanted.show_value(DEFAULT_ROWS)
        self.row(
            "Most rows",
            self.rows_wanted,
            self.learn,
            tip="The rock table is replaced by boxes on the logs in the fit, from the ticked wells. Raising "
            "this follows the labels more closely, and carries over less well.",
            field="rows",
        )
        self.clusters, self.propose = NumberField(whole=True), QPushButton("Propose a table")
        self.clusters.show_value(5)
        self.row(
            "Clusters",
            self.clusters,
            self.propose,
            tip="Without labels: the rock table is replaced by clusters of the layers, for you to name. "
            "Raising this splits them further.",
            field="clusters",
        )
        self.learn.clicked.connect(self._learn_table)
        self.propose.clicked.connect(self._propose)
        for field in (self.rows_wanted, self.clusters):
            field.committed.connect(field.show_value)

    def refresh(self, model: LayerModel | None, error: LithostepError | None) -> None:
        well, project, name = self._editor.well, self._session.project, self._editor.labels.curve
        if (well, name) != self._listed:
            self._listed = well, name
            names = [curve.name for curve in label_curves(well)] + ([name] if name and name in well else [])
            self.curve.show_options({"No label curve": None} | {each: each for each in names})
        self.curve.show_value(name)
        others = lacking_label_curve(project, name) if name else []
        self.spread.setText(f"Use this curve in {counted(len(others), 'more well')}")
        self._spread_row.show(bool(others))
        wells = {entry.id: project.titles[entry.id] for entry in labelled(project)}
        self.wells.show_ticks(wells, wells.keys() - self._unticked, _MOST_WELLS_ON_VIEW)
        self._wells_row.show(bool(wells))
        self._show_count()
        self.model.refresh()

    def _show_count(self) -> None:
        count = len(self._ticked())
        self.learn_model.setText(f"Learn a model from {counted(count, 'well')}" if count else "Learn a model")

    def _forget(self) -> None:
        self._unticked.clear()
        self._session.jobs.drop(_JOB)
        self._finish("")

    def _tick(self, ticked: tuple[int, ...]) -> None:
        self._unticked = {entry.id for entry in labelled(self._session.project)} - set(ticked)
        self._show_count()

    def _spread_curve(self) -> None:
        project = self._session.project
        if name := self._editor.labels.curve:
            new = {entry.id: with_label_curve(entry, name) for entry in lacking_label_curve(project, name)}
            entries = tuple(new.get(entry.id, entry) for entry in project.entries)
            self._session.edit("Choose label curve in all wells", replace(project, entries=entries))

    def _ticked(self) -> list[Entry]:
        """The current well comes first, since the logs are named as in the first."""
        entries = [entry for entry in labelled(self._session.project) if entry.id not in self._unticked]
        return sorted(entries, key=lambda entry: entry.id != self._session.entry_id)

    def _examples(self) -> list[tuple[Well, Labels]]:
        examples = [(entry.well, labels_of(entry)) for entry in self._ticked()]
        if not examples:
            advice = (
                "tick a well"
                if labelled(self._session.project)
                else "choose a curve, import intervals or paint"
            )
            self._explain(SettingError("labels", f"No labelled sample to learn from: {advice}."))
        return examples

    def _learn_model(self) -> None:
        if not (examples := self._examples()):
            return
        looks, entry_id = self._editor.rocks, self._session.entry_id

        def work(control: Control) -> RockModel:
            return learn_model(named_alike(examples), looks=looks, control=control)

        def adopt(model: RockModel) -> None:
            self._finish("")
            self.model.offer(model)
            # The user may have gone on to another well.
            if entry := self._session.project.entry(entry_id) or self._session.entry:
                self._session.edit_entry("Learn a rock model", with_rock_model(entry, model))
                self._session.message.emit(f"The learned model now names the layers of {entry.well.name}.")

        self._start(Job(_LEARNING, work, adopt, self._explain))

    def _learn_table(self) -> None:
        if examples := self._examples():
            curves = [log.curve for log in blocking_settings(self._ticked()[0]).used]
            looks = self._editor.rocks
            self._make_table(
                "Learning rocks",
                self.rows_wanted,
                lambda rows: learn_rocks(named_alike(examples), curves, rows, looks),
            )

    def _propose(self) -> None:
        if entry := self._session.entry:
            self._make_table(
                "Clustering layers", self.clusters, lambda count: propose_rocks(layer_model(entry), count)
            )

    def _make_table(self, title: str, number: NumberField, make: Callable[[int], RockTable]) -> None:
        session, subject = self._session, self._session.subject
        try:
            count = int(number.parse(number.text()) or 0)
        except ValueError:
            return

        def adopt(table: RockTable) -> None:
            self._finish("")
            if session.entry and session.subject == subject:
                settings = replace(blocking_settings(session.entry).with_learned(None), rocks=table)
                session.set_part("Replace the rock table", BLOCKING, settings)
                self._finish(f"The rock table now has {len(table.rows)} rows for {len(table.names)} rocks.")

        self._start(Job(title, lambda _control: make(count), adopt, self._explain))

    def _start(self, job: Job) -> None:
        self._finish("")
        self.progress.setValue(0)
        self._ticker.start()
        self._start_row.show(False)
        self._progress_row.show(True)
        self._session.jobs.submit(_JOB, job)

    def _show_progress(self) -> None:
        title, share = self._session.jobs.status()
        if title == _LEARNING and share is not None:
            self.progress.setValue(round(100 * share))

    def _cancel(self) -> None:
        self._session.jobs.drop(_JOB)
        self._finish("Learning was cancelled; nothing has changed.")

    def _finish(self, text: str, tone: str = "faint") -> None:
        self._ticker.stop()
        self._progress_row.show(False)
        self._start_row.show(True)
        self.flag(None)
        self.outcome.say(text, tone)

    def _explain(self, error: LithostepError) -> None:
        at_a_field = isinstance(error, SettingError) and any(row.field == error.field for row in self.rows)
        self._finish("" if at_a_field else str(error), "error")
        self.flag(error)

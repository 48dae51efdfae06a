"""Predicting a curve, with a preview and the errors on what was left out."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QApplication, QCheckBox, QGridLayout, QListWidget, QListWidgetItem, QWidget

from lithostep import Curve, LithostepError
from lithostep.arrays import true_runs
from lithostep.prediction import Prediction
from lithostep.project.display.layout import TrackSpec
from lithostep.project.display.styles import default_style
from lithostep.project.prediction import predictable_curves, prediction_for, usual_teachers
from lithostep.well.identity import distinct_titles
from lithostep_app.dialogs.well_editing.new_curve_dialog import NewCurveDialog, flagged_bands, titled_item
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.views.tracks.items import Bands
from lithostep_app.views.tracks.scene import Item, Track
from lithostep_app.views.tracks.well_scene import curve_item
from lithostep_app.widgets.fields import Choice
from lithostep_app.widgets.table import Column, DataTable

_PREDICTED_COLOUR = "#d6338a"
_MEASURED_COLOUR = "#2f7fd1"
_INPUTS_SHOWN = 3


class PredictDialog(NewCurveDialog):
    def __init__(self, session: Session, parent: QWidget, name: str | None = None) -> None:
        super().__init__(session, parent, "Predict a curve")
        self._entry, self._project = self._editor.entry, session.project
        self._own_inputs = False
        self._framed = ""
        self.feed: Feed[Prediction] = Feed(session.jobs, "Predicting", self)
        self._add_settings()
        self._add_errors()
        self.ok.setText("Add the curve")
        offered = predictable_curves(self._project, self._entry)
        self.curve.show_options(
            {each if held else f"{each} (not in this well)": each for each, held in offered.items()}
        )
        stem = (name or "").removesuffix("_PRED")
        self.curve.show_value(stem if stem in offered else next(iter(offered), None))
        self.curve.committed.connect(self._start_afresh)
        self.wells.itemChanged.connect(self._predict)
        self.inputs.itemChanged.connect(self._choose_inputs)
        self.gaps_only.clicked.connect(self._predict)
        self.feed.changed.connect(self._show)
        self.finished.connect(self.feed.clear)
        self.curve.setFocus()
        self._start_afresh()

    def accept(self) -> None:
        if (result := self.feed.good) and not self.feed.pending:
            name = result.curve.name
            super().accept()
            self._editor.put(f"Predict {name.removesuffix('_PRED')}", result.added_to(self._well))
            self._editor.session.message.emit(
                f"{name} is in the project tree. Drag it onto a track to see it."
            )

    def _add_settings(self) -> None:
        form = self.form
        self.curve, self.wells, self.inputs = Choice(), _Ticks(5), _Ticks(7)
        self.gaps_only = QCheckBox("Fill only the gaps of the measured log")
        form.row(
            "Predict", self.curve, tip="A curve of this well, or one that only others have.", field="curve"
        )
        form.heading("Learn in")
        tip = "The wells to learn from. Leave this well unticked to test the prediction on its own curve."
        form.row("", self.wells, tip=tip, field="training")
        form.heading("From")
        tip = "This well's logs. In other wells they are found by name, else by family."
        form.row("", self.inputs, tip=tip, field="inputs")
        tip = "Keep the measured values, and predict only where they are missing or flagged."
        form.row("", self.gaps_only, tip=tip, field="gaps_only")
        self.verdict, self.summary, self.notes = form.remark(), form.remark(), form.remark()

    def _add_errors(self) -> None:
        """Under the tracks, and as wide as they are."""
        self.errors = DataTable()
        self.errors.fit_width()
        em = self.fontMetrics().height()
        self.errors.setFixedHeight(10 * em)
        grid = self.layout()
        assert isinstance(grid, QGridLayout)
        grid.addWidget(self.form, 0, 0, 3, 1)
        grid.addWidget(self.errors, 2, 1, 2, 2)
        grid.addWidget(self.buttons, 3, 0)
        grid.setRowStretch(0, 1)
        self.resize(QSize(82 * em, 46 * em).boundedTo(self.screen().availableSize() * 0.92))

    def _start_afresh(self) -> None:
        entries, name = self._project.entries, self.curve.value or ""
        titles = distinct_titles([entry.well for entry in entries])
        labels = {
            e.id: f"{t} (this well)" if e.id == self._entry.id else t
            for e, t in zip(entries, titles, strict=True)
        }
        self.wells.fill(labels, usual_teachers(self._project, self._entry, name))
        self._own_inputs = False
        self._list_inputs(())
        self._predict()

    def _list_inputs(self, ticked: Collection[str]) -> None:
        logs = [c for c in self._well.curves if c.count and not c.predicted and c.name != self.curve.value]
        logs.sort(key=lambda curve: curve.name not in ticked)
        self.inputs.fill({c.name: f"{c.name}   {c.family.title if c.family else ''}" for c in logs}, ticked)

    def _choose_inputs(self) -> None:
        self._own_inputs = True
        self._predict()

    def _predict(self) -> None:
        inputs = self.inputs.ticked if self._own_inputs else None
        settings = self.curve.value or "", self.wells.ticked, inputs, self.gaps_only.isChecked()
        self.feed.request(self.curve.value, partial(prediction_for, self._project, self._entry, *settings))
        self._show()

    def _show(self) -> None:
        feed, result = self.feed, self.feed.good
        error: LithostepError | None = None if feed.pending else feed.error
        self.summary.say("Learning…" if feed.pending else self._outcome(result), "faint")
        self._flag(error, names_curve=False)
        self.ok.setEnabled(result is not None and not feed.pending)
        if result and not feed.pending and not self._own_inputs:
            self._list_inputs(result.inputs)
        self.gaps_only.setEnabled(self.gaps_only.isChecked() or bool(result and result.measured))
        self.verdict.say(
            " ".join(result.summary) if result else "", "text" if result and result.useful else "error"
        )
        self.notes.say("\n".join(result.notes) if result else "", "faint")
        self.errors.show_columns(_error_columns(result) if result else [])
        for each in (self.errors, self.notes, self.verdict):
            each.setEnabled(not feed.stale)
        self._preview(feed.value)

    def _outcome(self, result: Prediction | None) -> str:
        if result is None:
            return ""
        verb = "Replaces" if result.curve.name in self._well.names else "Adds"
        return (
            f"{verb} {result.curve.name} and {result.outside.name}. "
            "Amber bands are where the inputs lie outside what was learned; red ones are flagged."
        )

    def _preview(self, result: Prediction | None) -> None:
        well = self._well
        if result is None:
            own = well.find(self.curve.value or "")
            self._show_tracks("", *([Track(items=(curve_item(well, default_style(own)),))] if own else []))
            return
        made, name = result.added_to(well), result.curve.name
        shown = [result.curve, *filter(None, [result.measured])]
        both = replace(result.curve, values=np.concatenate([curve.values for curve in shown]))
        style = replace(default_style(both), colour=_PREDICTED_COLOUR, dashed=False)
        items: list[Item] = [flagged_bands(made, name)]
        # Filled gaps show against the measured log only if that is drawn over them.
        curves = [titled_item(made, style, name)]
        if result.measured:
            measured = replace(style, curve=result.measured.name, colour=_MEASURED_COLOUR)
            curves.insert(
                self.gaps_only.isChecked(), curve_item(replace(well, curves=(result.measured,)), measured)
            )
        inputs = [well[each] for each in result.inputs if well[each] is not well.best_of("gamma")]
        beside = [
            Track(items=(flagged_bands(well, log.name), curve_item(well, default_style(log))))
            for log in inputs[:_INPUTS_SHOWN]
        ]
        main = Track(TrackSpec(width=3), (self._outside_bands(result.outside), *items, *curves))
        self._show_tracks(name, main, *beside, stale=self.feed.stale)
        if self._framed != name:
            self._framed = name
            top, base = well.depth[np.isfinite(result.curve.values)][[0, -1]]
            self.view.set_range(top - well.step, base + well.step)

    def _outside_bands(self, outside: Curve) -> Bands:
        tops, bases = self._well.sample_extents
        starts, stops = true_runs(outside.values == 1)
        return Bands(
            tuple(zip(tops[starts].tolist(), bases[stops - 1].tolist(), strict=True)), "warning", 0.22
        )


class _Ticks(QListWidget):
    """A list of things to tick. Filling it does not signal."""

    def __init__(self, lines: int) -> None:
        super().__init__()
        # That palette keeps an empty box visible on a dark ground.
        self.setPalette(QApplication.palette(QCheckBox()))
        self.setFixedHeight(lines * (self.fontMetrics().height() + 5))

    @property
    def ticked(self) -> list[Any]:
        items = (self.item(row) for row in range(self.count()))
        return [
            item.data(Qt.ItemDataRole.UserRole)
            for item in items
            if item.checkState() == Qt.CheckState.Checked
        ]

    def fill(self, labels: Mapping[int, str] | Mapping[str, str], ticked: Collection[object]) -> None:
        self.clear()
        for key, label in labels.items():
            item = QListWidgetItem(label)
            item.setData(Qt.ItemDataRole.UserRole, key)
            item.setCheckState(Qt.CheckState.Checked if key in ticked else Qt.CheckState.Unchecked)
            self.addItem(item)


def _error_columns(result: Prediction) -> list[Column]:
    scores = [*result.scores, result.pooled]
    if result.check:
        scores.append(replace(result.check, title="This well"))
    unit = f", in {result.error_unit}" * bool(result.error_unit)
    decimals = int(np.clip(2 - np.floor(np.log10(result.pooled.rms or 1)), 0, 9))
    return [
        Column(
            "Well left out" if result.left_out == "wells" else "Block left out", [s.title for s in scores]
        ),
        Column("Samples", [s.samples for s in scores]),
        Column("RMS", [s.rms for s in scores], decimals, tip=f"The root mean square error{unit}."),
        Column("Bias", [s.bias for s in scores], decimals, tip=f"The mean of predicted less measured{unit}."),
        Column(
            "Mean's RMS", [s.baseline_rms for s in scores], decimals, tip="The error of a constant guess."
        ),
    ]

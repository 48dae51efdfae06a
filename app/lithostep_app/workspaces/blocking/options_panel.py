"""The interval of the fit, the shape of its layers, and the number of its states."""

import math
from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QPushButton

from lithostep import LayerModel, LithostepError, default_settings
from lithostep.blocking.grids import coarser
from lithostep_app.widgets.fields import Choice, NumberField
from lithostep_app.widgets.form import Form
from lithostep_app.widgets.text import plain_label, titled
from lithostep_app.workspaces.blocking.editor import Editor


class OptionsPanel(Form):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self._add_interval()
        self._add_layer_shape()
        self.heading("States")
        self.states = self.remark()
        self.coarsen = QPushButton("Coarser grids")
        self.coarsen.clicked.connect(self._coarsen)
        reset = QPushButton("Default settings")
        reset.setToolTip("Start again from the default logs, grids, σ and λ. Rocks and picks stay.")
        reset.clicked.connect(self._reset)
        self.row(
            "", self.coarsen, reset, tip="Halve the number of levels of every log in the fit.", field="states"
        )

    def _add_interval(self) -> None:
        change = self._editor.change
        self.heading("Interval")
        self.top, self.base = NumberField("top"), NumberField("base")
        self.top.committed.connect(lambda value: change("Set interval", top=value))
        self.base.committed.connect(lambda value: change("Set interval", base=value))
        self._interval_row = self.row(
            "MD",
            self.top,
            self.base,
            tip="Fit only between these measured depths. Blank is the end of the well.",
            field="interval",
        )
        on_view, whole = QPushButton("What is on view"), QPushButton("Whole well")
        on_view.clicked.connect(self._use_view)
        whole.clicked.connect(lambda: change("Set interval", top=None, base=None))
        self.row("", on_view, whole, tip="Set the interval that is fitted.")

    def _add_layer_shape(self) -> None:
        change = self._editor.change
        self.heading("Layers")
        self.least = NumberField("none")
        self.least.committed.connect(
            lambda value: change("Set least thickness", least_thickness=value or 0.0)
        )
        self._least_row = self.row(
            "Least thickness",
            self.least,
            tip="No layer is thinner, except between your own boundaries. Raising it drops thin beds.",
            field="least thickness",
        )
        self.trend = QCheckBox("Slowly varying, over")
        self.trend_length = NumberField()
        self.trend.clicked.connect(lambda on: change("Switch trends", trend=on))
        self.trend_length.committed.connect(lambda value: change("Set trend length", trend_length=value))
        self._trend_unit = plain_label()
        self.row(
            "",
            self.trend,
            self.trend_length,
            self._trend_unit,
            tip="Each layer is a straight line, split into a step and a continuous trend. A log "
            "may drift by about σ over this length; raising it flattens the lines.",
            field="trend",
        )
        self.force_tops = QCheckBox("Every top is a boundary")
        self.force_tops.clicked.connect(
            lambda on: change("Switch tops as boundaries", tops_are_boundaries=on)
        )
        self.row("", self.force_tops, tip="Force a layer boundary at each of the well's tops.")
        self.averaging = Choice(
            {"Fitted levels": "level", "Keep travel time": "travel time", "Backus average": "backus"}
        )
        self.averaging.committed.connect(lambda method: change("Change averaging", averaging=method))
        self.row(
            "Sonic, density",
            self.averaging,
            tip="What the blocked sonic and density are. For seismic use, keep the travel time "
            "or take the Backus average.",
            field="averaging",
        )

    def refresh(self, model: LayerModel | None, error: LithostepError | None) -> None:
        settings = self._editor.settings
        unit = self._editor.well.depth_unit
        self.least.show_value(settings.least_thickness or None)
        self._least_row.label.setText(titled("Least thickness", unit))
        self.trend.setChecked(settings.trend)
        self.trend_length.show_value(settings.trend_length)
        self.trend_length.setEnabled(settings.trend)
        self._trend_unit.setText(unit)
        self.force_tops.setChecked(settings.tops_are_boundaries)
        self.averaging.show_value(settings.averaging)
        self.top.show_value(settings.top)
        self.base.show_value(settings.base)
        self._interval_row.label.setText(titled("Measured depth", unit))
        counts = [
            len(log.grid.typed) if log.grid.kind == "typed" else max(log.grid.count, 0)
            for log in settings.used
        ]
        if model and model.settings == settings:
            counts = list(model.space.shape)
        self.states.say(
            f"{' × '.join(map(str, counts))} levels = {math.prod(counts):,} states" if counts else ""
        )
        self.flag(error)

    def _use_view(self) -> None:
        session = self._editor.session
        if shown := session.depth_ranges.get(session.entry_id or 0):
            self._editor.change("Set interval", top=round(shown[0], 1), base=round(shown[1], 1))

    def _coarsen(self) -> None:
        logs = tuple(
            replace(log, grid=coarser(log.grid)) if log.used else log for log in self._editor.settings.logs
        )
        self._editor.change("Coarser grids", logs=logs)

    def _reset(self) -> None:
        self._editor.put(
            "Default settings",
            replace(
                default_settings(self._editor.well),
                rocks=self._editor.rocks,
                learned=self._editor.settings.learned,
                picks=self._editor.settings.picks,
                mineral_rocks=self._editor.settings.mineral_rocks,
            ),
        )

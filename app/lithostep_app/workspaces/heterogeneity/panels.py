"""The settings for the sonic log, and for the line."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QPushButton

from lithostep import LithostepError
from lithostep.heterogeneity import LineStatistics, SonicStatistics
from lithostep.heterogeneity.description import BACKGROUNDS, figure_text, line_figures, sonic_figures
from lithostep.heterogeneity.settings import STEPPED
from lithostep.project.heterogeneity import LINE_STUDY, SONIC_STUDY, LineStudy, with_noise_correlation
from lithostep.project.picks import picks_on
from lithostep.project.seismic import lines
from lithostep.traces import Traces
from lithostep.well.units import convertible
from lithostep_app.model.session import Session
from lithostep_app.views.seismic_line.style_rows import StyleRows
from lithostep_app.widgets.fields import Choice, NumberField
from lithostep_app.widgets.form import Form
from lithostep_app.widgets.text import titled
from lithostep_app.widgets.tool_button import ToolButton


class _SettingsForm(Form):
    """Each of `fields` shows and edits the setting of its name."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.fields: dict[str, Any] = {}
        self.result = self.remark()

    def change(self, name: str, value: Any) -> None:
        raise NotImplementedError

    def field(self, name: str, control: Choice | NumberField) -> Choice | NumberField:
        self.fields[name] = control
        control.committed.connect(partial(self.change, name))
        return control

    def show_settings(self, settings: object, error: LithostepError | None) -> None:
        for name, control in self.fields.items():
            control.show_value(getattr(settings, name))
        self.flag(error)


class SonicPanel(_SettingsForm):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._length = 0.0
        field = self.field
        self.heading("Log")
        self.row("Sonic", field("curve", Choice()), tip="A slowness or a velocity.", field="curve")
        ends = field("top", NumberField("top")), field("base", NumberField("base"))
        self._interval = self.row("MD", *ends, tip="Blank is the end of the log.", field="interval")
        self.row(
            "Tool's span (m)",
            field("tool_span", NumberField()),
            tip="What the tool averages over. Raising it marks a longer r₀ as only an upper bound.",
            field="tool span",
        )
        self.heading("Estimate")
        self.row(
            "Remove",
            field("remove", Choice({words.capitalize(): key for key, words in BACKGROUNDS.items()})),
            tip="Less a trend, the beds are the scatter; its steps keep whole formations out of it. "
            "Less Blocking's layers, the scatter is what varies within them.",
            field="remove",
        )
        self.row(
            "Trend length (m)",
            field("trend_length", NumberField()),
            tip="Of each straight piece of the trend. Raising it leaves more in ε and lengthens r₀.",
            field="trend length",
        )
        self.row(
            "r₀ from",
            field("estimate", Choice({"Autocorrelation": "ordinary", "Signs (Tomoda)": "sign"})),
            tip="The estimate from signs is not swayed by spikes.",
        )
        self.row(
            "Running window (m)",
            field("window", NumberField()),
            tip="Raising it gives smoother curves of ε and r₀, with fewer blanks.",
            field="window",
        )
        self.offer = QPushButton("Use r₀ for the noise in Blocking")
        self.offer.clicked.connect(self._offer)
        self.row(
            "",
            self.offer,
            tip="Set the fit's noise correlation length to r₀. "
            "Remove the layer model first to measure the noise alone.",
        )
        self.notes = self.remark()

    def change(self, name: str, value: Any) -> None:
        if entry := self.session.entry:
            settings = replace(entry.get(SONIC_STUDY) or STEPPED, **{name: value})
            self.session.set_part("Change the sonic's statistics", SONIC_STUDY, settings)

    def refresh(self, statistics: SonicStatistics | None, error: LithostepError | None) -> None:
        entry = self.session.entry
        self.setEnabled(entry is not None)
        if entry is None:
            return
        settings = entry.get(SONIC_STUDY) or STEPPED
        well = entry.well
        sonics = [
            c.name
            for c in well.curves
            if convertible(c.unit, "m/s") or (c.family and c.family.key == "sonic")
        ]
        best = well.best_of("sonic")
        self.fields["curve"].show_options(
            {f"Best ({best.name if best else 'none'})": "", **{name: name for name in sonics}}
        )
        self.fields["trend_length"].setEnabled(settings.remove != "layers")
        self._interval.label.setText(titled("Measured depth", well.depth_unit))
        self.show_settings(settings, error)
        self._length = statistics.scatter.correlation_length if statistics else 0.0
        self.offer.setEnabled(statistics is not None)
        self.result.say(
            "\n".join(map(figure_text, sonic_figures(statistics)[:4:2])) if statistics else "", "text"
        )
        self.notes.say("\n".join(statistics.notes) if statistics else "", "warning")

    def _offer(self) -> None:
        if entry := self.session.entry:
            self.session.edit_entry("Use r₀ in Blocking", with_noise_correlation(entry, self._length))
            self.session.message.emit(
                f"Blocking now takes the noise to be correlated over {self._length:.2g} m."
            )


class LinePanel(_SettingsForm):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        field = self.field
        self.line = Choice()
        self.horizon = Choice()
        how = "Then click a peak or a trough on the line. Section has the tools to edit it."
        self.pick = ToolButton("Pick", how, like="Horizon", checkable=True)
        self.line.committed.connect(lambda name: self.put(line=name))
        self.horizon.committed.connect(lambda name: self.put(horizon=name))
        self.row("Line", self.line, tip="A stacked line of the project.")
        self.row(
            "Horizon", self.horizon, self.pick, tip="The reflection whose times are studied.", field="horizon"
        )
        for label, name, control, flag, tip in (
            ("Fold", "fold", NumberField("not given", whole=True), "fold",
             "Raising it raises the unstacked variance."),
            ("Velocity (m/s)", "velocity", NumberField("from the well"), "velocity",
             "The average down to the horizon. Raising it raises ε²r₀ as its cube."),
            ("Traces in mean", "traces_in_mean", NumberField(whole=True), "running mean",
             "Of the running mean of the times. Raising it lets more structure into the residuals."),
            ("g at (Hz)", "frequency", NumberField(), "frequency",
             "Raising it raises the heterogeneity factor g as its square."),
            ("Gate (ms)", "gate_ms", NumberField("automatic"), "gate",
             "Raising it gives fewer and steadier gates."),
        ):  # fmt: skip
            self.row(label, field(name, control), tip=tip, field=flag)
        self.row(
            "S/N from",
            field(
                "noise_from",
                Choice({"Correlation distance": "distance", "Neighbouring traces": "neighbours"}),
            ),
            tip="The first is the paper's, and mostly measures dip. "
            "The second suits noise that is not shared by neighbours.",
        )
        self.flatten = QCheckBox("Gates follow the horizon")
        self.flatten.clicked.connect(lambda on: self.change("flatten", on))
        self.row("", self.flatten, tip="Otherwise they are level, and dip counts as noise.")
        self.style_rows = StyleRows(self, session, lambda style: self.put(style=style))
        self.notes = self.remark()

    @property
    def study(self) -> LineStudy:
        return self.session.project.get(LINE_STUDY) or LineStudy()

    def put(self, **changes: Any) -> None:
        if (study := replace(self.study, **changes)) != self.study:
            self.session.edit(
                "Change the line's statistics", self.session.project.with_part(LINE_STUDY, study)
            )

    def change(self, name: str, value: Any) -> None:
        if name == "fold" and value is None:
            value = 1
        self.put(settings=replace(self.study.settings, **{name: value}))

    def refresh(
        self, traces: Traces | None, statistics: LineStatistics | None, error: LithostepError | None
    ) -> None:
        self.setEnabled(traces is not None)
        study, project = self.study, self.session.project
        names = [horizon.name for horizon in picks_on(project, traces.name).horizons] if traces else []
        self.line.show_options({line.name: line.name for line in lines(project)})
        self.line.show_value(traces and traces.name)
        self.horizon.show_options({"The strongest": "", **{name: name for name in names}})
        self.horizon.show_value(study.horizon if study.horizon in names else "")
        self.flatten.setChecked(study.settings.flatten)
        self.style_rows.show_style(study.style)
        self.show_settings(study.settings, error)
        if study.settings.fold == 1:
            self.fields["fold"].show_value(None)
        self.result.say(
            "\n".join(map(figure_text, line_figures(statistics)[:3])) if statistics else "", "text"
        )
        self.notes.say("\n".join(statistics.notes) if statistics else "", "faint")

"""The settings of the model, and of how the sections and wells are drawn."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QPushButton

from lithostep import LithostepError
from lithostep.project.section import Section
from lithostep.project.seismic import lines, without_line
from lithostep.project.wavelets import project_wavelets
from lithostep_app.views.seismic_line.structure_rows import StructureRows
from lithostep_app.views.seismic_line.style_rows import StyleRows
from lithostep_app.views.seismic_line.view import SectionView
from lithostep_app.views.well_seismic.panel import MULTIPLES
from lithostep_app.widgets.fields import Choice, NumberField, Slider
from lithostep_app.widgets.form import Form, Row
from lithostep_app.workspaces.section.editor import Editor
from lithostep_app.workspaces.section.fits_table import FitsTable

CORRECTIONS = {"Knees": "knees", "One shift": "shift", "None": "none"}
TIMES = {"Active relations": "active", "Calibrated": "calibrated"}
JOINS = {"Tops and layers": "layers", "Tops alone": "tops"}
_NO_WAVELET = {"frequency": None, "phase_deg": 0.0, "tied_to": None, "project_wavelet": ""}


class ModelPanel(Form):
    def __init__(self, editor: Editor, views: Sequence[SectionView] = ()) -> None:
        """The structure is drawn on `views`."""
        super().__init__()
        self._editor, change = editor, editor.change
        self.heading("Measured line")
        self.line = Choice()
        load = QPushButton("Load…")
        self.remove = QPushButton("Remove")
        self.line.committed.connect(lambda name: change("Choose a line", line=name, places=()))
        load.clicked.connect(lambda: editor.session.import_requested.emit("seismic"))
        self.remove.clicked.connect(self._remove)
        self.row("", self.line, tip="The line on which the model is made and the picks are drawn.")
        self.row(
            "", load, self.remove, tip="Add a line from SEG-Y or text, or take this one out of the project."
        )
        self.result = self.remark()
        self.fits = FitsTable()
        self.row("", self.fits, tip="Correlations at each well.")
        self.heading("Layers between the wells")
        self.steered = QCheckBox("Follow the line's structure")
        self.steered.clicked.connect(lambda on: change("Change the steering", steered=on))
        self.row(
            "",
            self.steered,
            tip="Layers follow the line's slopes and picks, and wells their paths. "
            "Otherwise layers run straight between wells that are taken as vertical.",
        )
        self.structure = StructureRows(self, editor.session, views)
        self.join, self.correction = Choice(JOINS), Choice(CORRECTIONS)
        self.join.committed.connect(lambda join: change("Change how wells are joined", join=join))
        self.correction.committed.connect(lambda how: self._change("Change the calibration", correction=how))
        self.row(
            "Join by",
            self.join,
            tip="Between shared tops, like layers are joined and the others pinch out; "
            "or each well's layers fade into the other's.",
            field="join",
        )
        self.times = Choice(TIMES)
        self.times.committed.connect(lambda times: change("Change the section's times", times=times))
        self.row("Times", self.times, tip="An active relation holds its own well's shift and stretch.")
        self._relations = self.remark()
        self._calibration_row = self.row(
            "Calibration",
            self.correction,
            tip="Of each sonic, from Drift. Without it reflections take false dips.",
        )
        self.heading("Synthetic")
        self.wavelet = Choice()
        self.wavelet.committed.connect(self._choose_wavelet)
        self.row(
            "Wavelet",
            self.wavelet,
            tip="A Ricker wavelet, one of the project's, or that of a well's tie; on calibrated times, its "
            "shift too. Automatic takes that of the best tie, or else a Ricker that suits the line.",
            field="project_wavelet",
        )
        self._wavelet_used = self.remark()
        self._frequency, self._tied_phase = 30.0, 0.0
        self._ricker_rows: list[Row] = []
        self.numbers: dict[str, tuple[NumberField, Slider]] = {}
        self._number(
            "Frequency (Hz)", "frequency", 8, 80, "Raising it resolves thinner beds. Blank suits the line."
        )
        self._number("Phase (°)", "phase_deg", -180, 180, "A constant rotation; 180 reverses the polarity.")
        self._number("Shift (ms)", "shift_ms", -40, 40, "Raising it delays the model.")
        self.multiples = Choice(MULTIPLES)
        self.multiples.committed.connect(lambda which: change("Change the multiples", multiples=which))
        self.row(
            "Multiples",
            self.multiples,
            tip="Those within the model's layers, with transmission loss; or those of the surface too.",
            field="multiples",
        )

    def _choose_wavelet(self, chosen: int | str | None) -> None:
        """A well's id, a project wavelet's name, "" for a Ricker, or None to leave it to the ties."""
        settings = replace(self._editor.settings, tied_to=None, project_wavelet="")
        changes: dict[str, object] = {"tied_to": None, "project_wavelet": ""}
        if chosen is None:
            changes = dict(_NO_WAVELET)
        elif chosen != "":
            changes["tied_to" if isinstance(chosen, int) else "project_wavelet"] = chosen
        elif settings.wavelet_from_ties:
            changes |= self._as_ricker()
        self._change("Change the wavelet", **changes)

    def _as_ricker(self) -> dict[str, object]:
        """On leaving the automatic wavelet its phase is kept, since the wells' tied times depend on it."""
        if not self._editor.settings.wavelet_from_ties:
            return {}
        return {"frequency": self._frequency, "phase_deg": self._tied_phase}

    def _change(self, text: str, **changes: object) -> None:
        """The choice of times is written out, so that no other setting changes it."""
        times = "active" if self._editor.settings.on_active_relations else "calibrated"
        self._editor.change(text, times=times, **changes)

    def _number(self, label: str, name: str, left: float, right: float, tip: str) -> None:
        flag = name.split("_")[0]

        def put(value: float | None) -> None:
            kept = self._as_ricker() if name == "frequency" and value is not None else {}
            self._change(f"Change the {flag}", **{**kept, name: value})

        number = NumberField("auto" if name == "frequency" else "", digits=4)
        number.setMaximumWidth(4 * self.fontMetrics().height())
        number.committed.connect(put)
        self.numbers[name] = number, Slider(self._editor.session, left, right, put)
        self._ricker_rows.append(self.row(label, *self.numbers[name], tip=tip, field=flag))

    def refresh(self, section: Section | None, error: LithostepError | None, relations: str) -> None:
        editor, line = self._editor, self._editor.line
        self.line.show_options(
            {each.name: each.name for each in lines(editor.session.project) if each.count > 1}
        )
        self.line.show_value(line and line.name)
        self.remove.setEnabled(line is not None)
        self.join.show_value(editor.settings.join)
        self.correction.show_value(editor.settings.correction)
        self.steered.setChecked(editor.settings.steered)
        self.steered.setEnabled(line is not None)
        self.structure.refresh(line if editor.settings.steered else None)
        self.multiples.show_value(editor.settings.multiples)
        active = editor.settings.on_active_relations
        self.times.show_value("active" if active else "calibrated")
        self._relations.say(f"Time-depth: {relations}." if active and relations else "")
        self._calibration_row.show(not active)
        self._show_wavelet(section)
        self.result.say(section.headline if section and not error else "", "text")
        self.fits.show_section(None if error else section)
        self.flag(error)

    def _show_wavelet(self, section: Section | None) -> None:
        project, settings = self._editor.session.project, self._editor.settings
        tied, named = project.entry(settings.tied_to), settings.project_wavelet
        can_be_left = settings.steered and settings.on_active_relations
        self.wavelet.show_options(
            {
                **({"Automatic": None} if can_be_left else {}),
                "Ricker": "",
                **{f"Project's: {each.name}": each.name for each in project_wavelets(project)},
                **{f"From the tie of {project.titles[entry.id]}": entry.id for entry in project.entries},
            }
        )
        self.wavelet.show_value(None if settings.wavelet_from_ties else named or (tied.id if tied else ""))
        told = (
            section
            and section.wavelet_origin
            and f"{section.wavelet.describe()}, from {section.wavelet_origin}."
        )
        self._wavelet_used.say(told or "")
        frequency_row, phase_row, shift_row = self._ricker_rows
        frequency_row.show(not (tied or named))
        phase_row.show(not (tied or named or (told and settings.wavelet_from_ties)))
        shift_row.show(not (tied or settings.on_active_relations))
        if section and section.wavelet.kind == "ricker":
            self._frequency = section.wavelet.frequencies[0]
        self._tied_phase = float(round(section.wavelet.own_phase()[0])) if section and told else 0.0
        self.numbers["frequency"][0].setPlaceholderText(f"{self._frequency:g}")
        for name, (number, slider) in self.numbers.items():
            value = getattr(settings, name)
            number.show_value(value)
            slider.show_value(self._frequency if value is None else value)

    def _remove(self) -> None:
        if line := self._editor.line:
            session = self._editor.session
            session.edit(f"Remove {line.name}", without_line(session.project, line.name))


class DisplayPanel(Form):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor, change = editor, editor.change_display
        self.style_rows = StyleRows(self, editor.session, lambda style: change(style=style))
        self.tops = QCheckBox("Joined tops on the model")
        self.tops.clicked.connect(lambda on: change(tops=on))
        self.row("", self.tops, tip="Draw and name the tops that neighbouring wells share.")

    def refresh(self) -> None:
        display = self._editor.display
        self.tops.setChecked(display.tops)
        self.style_rows.show_style(display.style)

"""The Inversion workspace: a blocky impedance from the trace at the well, and along its line."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtWidgets import QCheckBox

from lithostep.formats.impedance import synthetic_of, write_inversion, write_wavelet
from lithostep.formats.seismic import write_seismic
from lithostep.project.inversion import INVERSION, impedance_section, inversion_setup
from lithostep.project.seismic import SectionStyle
from lithostep.seismic import ImpedanceModel, Traces
from lithostep.seismic.trace_fit import UNKNOWNS
from lithostep_app.printing.picture import PICTURE_SUFFIXES
from lithostep_app.sections.view import SectionView
from lithostep_app.seismograms.panel import MULTIPLES, SetupPanel
from lithostep_app.seismograms.workspace import SeismogramWorkspace
from lithostep_app.shell.feed import Feed
from lithostep_app.shell.session import Session
from lithostep_app.shell.workspace import Export, Workspace
from lithostep_app.widgets.fields import Choice, NumberField, parse_number
from lithostep_app.widgets.table import CellEdit, Column
from lithostep_app.widgets.table_page import TablePage
from lithostep_app.workspaces.inversion.scene import Shown, shown_inversion


class InversionWorkspace(SeismogramWorkspace):
    def __init__(self, session: Session) -> None:
        super().__init__(session, {"Misfit": "Iteration", "Wavelet": "Time (ms)"})
        self.feed: Feed[Shown] = Feed(session.jobs, "Inversion", self)
        self.line: Feed[Traces] = Feed(session.jobs, "Inversion along the line", self)
        self.panel, self.layers = SetupPanel(session, INVERSION, inversion_setup), TablePage()
        self.section = SectionView("Impedance", quantity="Impedance")
        self.section.set_style(SectionStyle(palette="impedance"))
        self.section.pointed.connect(session.readout)
        self.row.addWidget(self.section, 2)
        self.panels, self.tables = {"Inversion": self.panel}, {"Layers": self.layers, **self.tables}
        self.unknowns = {name: QCheckBox(name.capitalize()) for name in UNKNOWNS}
        self.along = QCheckBox("Run along the line")
        self._fill_panel()
        self.layers.table.edited.connect(self._edit)
        self.layers.table.removal_requested.connect(self._remove)
        self.layers.button("Split", "Halve the selected layers of the start model.", self._split)
        self.layers.button(
            "Remove",
            "Join the selected layers to those above.",
            lambda: self._remove(self.layers.table.selected_rows()),
        )
        self.layers.button("From the log", "Drop the edits.", partial(self.panel.change, "edited", None))
        self.feed.changed.connect(self.redraw)
        self.line.changed.connect(self.redraw)

    def _fill_panel(self) -> None:
        panel = self.panel
        panel.heading("Start model")
        panel.add(
            "Layers",
            "layers",
            NumberField(whole=True),
            "Blocked from the impedance log in the tie's window. More fit closer.",
        )
        panel.add(
            "Impedance spread",
            "fit.impedance_spread",
            NumberField(),
            "A fraction. Raising it lets impedances move further.",
        )
        panel.add(
            "Boundary spread (ms)",
            "fit.boundary_spread_ms",
            NumberField(),
            "Raising it lets boundaries move further.",
        )
        panel.heading("Solve for")
        boxes = list(self.unknowns.values())
        for pair in (boxes[:2], boxes[2:]):
            panel.row("", *pair, tip="What is not ticked is held.")
        for box in boxes:
            box.clicked.connect(self._solve_for)
        panel.remark("Q is poorly determined by one trace. The wavelet and the window are the tie's.")
        panel.add("Reflections", "fit.multiples", Choice(MULTIPLES), "What the trace is taken to hold.")
        panel.add(
            "Scale",
            "fit.scale",
            NumberField("from the tie"),
            "From synthetic to trace. Raising it lessens the contrasts.",
        )
        panel.add("Q", "fit.q", NumberField("from the tie"), "Raising it lessens absorption.")
        panel.row("", self.along, tip="Invert trace after trace, outwards from the well.")
        self.along.clicked.connect(lambda ticked: panel.change("along_line", ticked))

    def refresh(self) -> None:
        session, entry, ready = self.session, self.session.entry, self.has_inputs()
        if ready and entry:
            self.feed.request(session.subject, partial(shown_inversion, session.project, entry))
        else:
            self.feed.clear()
        if ready and entry and inversion_setup(entry).along_line:
            self.line.request(session.subject, partial(impedance_section, session.project, entry))
        else:
            self.line.clear()
        self.redraw()

    def redraw(self) -> None:
        shown = self.feed.value
        self.panel.refresh(self.feed.error)
        for name, box in self.unknowns.items():
            box.setChecked(name in self.panel.value("fit.solve"))
        scene = replace(shown.scene, stale=self.feed.stale) if shown else None
        self.show_result(self.line if self.line.error else self.feed, scene, None)
        self.along.setChecked(self.panel.value("along_line"))
        self.section.setVisible(self.along.isChecked())
        self.section.show_traces(self.line.value)
        self.section.set_dimmed(self.line.stale)
        if not shown:
            self.layers.table.show_columns([])
            return
        result = shown.result
        self.draw("Misfit", np.arange(len(result.misfits), dtype=float), result.misfits)
        self.draw("Wavelet", *result.wavelet.shape(1.0, 200))
        self.layers.table.show_columns(
            [
                Column("Start top (ms)", result.start.top_ms, 1, editable=True),
                Column("Start impedance", result.start.impedance, 0, editable=True),
                Column("Top (ms)", result.model.top_ms, 1),
                Column("± (ms)", result.top_sd_ms, 1),
                Column("Impedance", result.model.impedance, 0),
                Column("±", result.impedance_sd, 0),
            ]
        )

    def exports(self) -> list[Export]:
        if self.feed.error or not (shown := self.feed.value):
            return []
        result, seismic = shown.result, (".sgy", ".csv")
        offered = [
            Export("Impedance model", "impedance", (".csv",), partial(write_inversion, result=result)),
            Export("Fitted synthetic", "fit", seismic, partial(write_seismic, traces=synthetic_of(result))),
            Export("Wavelet", "wavelet", (".csv",), partial(write_wavelet, wavelet=result.wavelet)),
        ]
        if (section := self.line.value) and not self.line.error:
            offered += [
                Export(
                    "Impedance section", "impedance_section", seismic, partial(write_seismic, traces=section)
                ),
                Export("Section plot", "impedance_section", PICTURE_SUFFIXES, self.section.save),
            ]
        return offered + self.picture_exports()

    def describe(self) -> list[str]:
        if self.feed.error or not (shown := self.feed.value):
            return []
        result, errors = (
            shown.result,
            ", ".join(f"{name} {value:.0f}" for name, value in shown.errors.items()),
        )
        said = [
            f"{len(result.model.top_ms)} layers; misfit {result.misfits[0]:.0%} → {result.misfits[-1]:.0%}.",
            f"RMS difference from the well's impedance: {errors}.",
        ]
        if result.frequency_sd.any():
            pairs = zip(result.wavelet.frequencies, result.frequency_sd, strict=True)
            said.append("Wavelet " + ", ".join(f"{f:.1f} ± {sd:.1f}" for f, sd in pairs) + " Hz.")
        if result.q_sd:
            said.append(f"Q {result.q:.0f} ± {result.q_sd:.0f}.")
        return [*said, *result.notes]

    def _solve_for(self) -> None:
        self.panel.change("fit.solve", tuple(name for name, box in self.unknowns.items() if box.isChecked()))

    def _start(self) -> np.ndarray:
        """A row for each layer: its top and its impedance."""
        shown = self.feed.value
        return (
            np.column_stack([shown.result.start.top_ms, shown.result.start.impedance])
            if shown
            else np.empty((0, 2))
        )

    def _set_start(self, rows: np.ndarray) -> None:
        with self.layers.explaining():
            self.panel.change("edited", ImpedanceModel(rows[:, 0], rows[:, 1]))
            self.layers.flag(None)

    def _edit(self, edits: list[CellEdit]) -> None:
        rows = self._start()
        with self.layers.explaining():
            for row, column, text in edits:
                if row < len(rows) and column < 2:
                    rows[row, column] = parse_number(text)
            self._set_start(rows)

    def _remove(self, chosen: list[int]) -> None:
        self._set_start(np.delete(self._start(), chosen, axis=0))

    def _split(self) -> None:
        if (chosen := self.layers.table.selected_rows()) and (shown := self.feed.value):
            rows = self._start()
            halves = rows[chosen]
            halves[:, 0] += np.diff(rows[:, 0], append=shown.result.times[-1])[chosen] / 2
            self._set_start(np.insert(rows, np.add(chosen, 1), halves, axis=0))


def create(session: Session) -> Workspace:
    return InversionWorkspace(session)

"""From impedance to rock: the crossplot, the sections that follow from it, and the wells left out."""

from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject
from PySide6.QtWidgets import QHBoxLayout, QWidget

from lithostep import Control, LithostepError
from lithostep.blocking.lithology.rocks import UNASSIGNED
from lithostep.formats.files.output import file_stem, write_columns
from lithostep.formats.seismic import write_seismic
from lithostep.phrases import listed
from lithostep.project import Entry, RockSection, layer_model, rock_section
from lithostep.project.impedance_rock_result import rock_tables
from lithostep.traces import Traces
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.views.workspace import Export, on_view
from lithostep_app.widgets.chart import Chart, Drawing, save_drawing
from lithostep_app.widgets.picture import PICTURE_SUFFIXES
from lithostep_app.widgets.table import Column, DataTable
from lithostep_app.workspaces.inversion.addition import Addition, Picture
from lithostep_app.workspaces.inversion.rock_charts import crossplot, prediction
from lithostep_app.workspaces.inversion.rock_panel import RockPanel

SEGY_NULL = -999.25
_TABLE_TITLES = {"points": "Rock crossplot points", "relation": "Rock relation", "tests": "Rock tests"}


class RockAddition(Addition):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(session, parent)
        self.feed: Feed[RockSection] = Feed(session.jobs, "From impedance to rock", self)
        self.rocks: Feed[tuple[str, ...]] = Feed(session.jobs, "The well's rocks", self)
        self.panel, self.page, self.table, self.chart = RockPanel(session), QWidget(), DataTable(), Chart()
        row = QHBoxLayout(self.page)
        row.setContentsMargins(0, 2, 0, 0)
        row.addWidget(self.table, 1)
        row.addWidget(self.chart, 1)
        self.chart.setMinimumHeight(90)
        self.panels, self.tables = {"Rock": self.panel}, {"Rock tests": self.page}
        self.sections = {"Rock": "rock", "Rock's scatter (σ)": "rock_scatter"}
        self.panel.show_section.clicked.connect(lambda: self.section_wanted.emit("rock"))
        self.table.picked.connect(self._plot)
        self.rocks.changed.connect(self._show)
        self.feed.changed.connect(self._show)
        self.feed.changed.connect(self.changed)

    def refresh(self, ready: bool, section: str) -> None:
        session = self.session
        wanted = section in self.sections.values() or on_view(self.panel) or on_view(self.page)
        if ready and wanted and session.entry:
            self.feed.request(session.subject, partial(rock_section, session.project, session.entry))
            self.rocks.request(session.subject, partial(_rocks, session.entry))
        else:
            self.feed.clear()
            self.rocks.clear()
        self.panel.setEnabled(ready)
        self._show()

    def picture(self, section: str) -> Picture:
        if not (made := self.feed.good):
            return Picture(None, "Rock", remark=str(self.feed.error or ""))
        remark = "" if made.verdict == "good" else made.describe()
        if section == "rock":
            span = (0.0, 1.0) if made.probability else None
            return Picture(
                made.value, made.quantity, made.unit, remark=remark, stale=self.feed.stale, span=span
            )
        quantity = "Scatter (σ) of the rock's share" if made.probability else f"{made.quantity}, scatter (σ)"
        return Picture(made.scatter, quantity, made.unit, remark=remark, stale=self.feed.stale)

    def _show(self) -> None:
        made = self.feed.good
        self.panel.show_settings(self.rocks.good or ())
        self.panel.show_result(made, self.feed.error, self.feed.stale or (self.feed.pending and not made))
        tests = made.tests if made else ()
        sources = ["Inversion" if test.inverted else "Logs" for test in tests]
        scores = "The error over that of guessing the other wells' mean. Under 1, impedance has helped."
        columns = [
            Column("Left out", [test.well for test in tests]),
            Column("From", sources, tip="Where its impedance came from. The inversion left it out too."),
            Column("Error", [test.error for test in tests], 3),
            Column("Of the mean", [test.guess_error for test in tests], 3, tip="The error of guessing it."),
            Column("Score", [test.score for test in tests], 2, tip=scores),
            Column("In ±2σ (%)", [100 * test.coverage for test in tests], 0),
        ]
        self.table.show_columns(columns if tests else [])
        self.table.resizeColumnsToContents()
        hardest = next((row for row, test in enumerate(tests) if test.inverted), 0)
        self._plot(next(iter(self.table.selected_rows()), hardest))

    def _plot(self, row: int) -> None:
        made = self.feed.good
        known = made and 0 <= row < len(made.tests)
        self.chart.draw(prediction(made, made.tests[row]) if made and known else Drawing("", ""))

    def exports(self) -> list[Export]:
        if not (made := self.feed.good):
            return []
        sections = {"Rock section": made.value, "Rock scatter section": made.scatter}
        drawings = {"Rock crossplot": crossplot(made)}
        if self.chart.drawing.series:
            drawings["Rock test plot"] = self.chart.drawing
        tables = {_TABLE_TITLES[key]: columns for key, columns in rock_tables(made).items()}
        writers = [
            *((title, (".sgy", ".csv"), partial(_write_section, each)) for title, each in sections.items()),
            *((title, (".csv",), partial(write_columns, columns=each)) for title, each in tables.items()),
            *((title, PICTURE_SUFFIXES, partial(save_drawing, each)) for title, each in drawings.items()),
        ]
        return [Export(title, file_stem(title.lower()), endings, write) for title, endings, write in writers]

    def describe(self) -> list[str]:
        if not (made := self.feed.good):
            return []
        setup, wells = self.panel.setup, listed(well.well for well in made.wells)
        interval = f" from {setup.top}" * bool(setup.top) + f" down to {setup.base}" * bool(setup.base)
        return [f"{made.quantity}{interval}, fitted in {wells}. {made.describe()}", *made.notes]


def _rocks(entry: Entry, control: Control) -> tuple[str, ...]:
    with suppress(LithostepError):
        return tuple(sorted(set(layer_model(entry, control).rocks) - {UNASSIGNED}))
    control.check()
    return ()


def _write_section(traces: Traces, path: Path) -> None:
    """SEG-Y would hold a blank as zero, which is a porosity or a probability like any other."""
    if path.suffix.lower() != ".csv":
        filled = np.nan_to_num(traces.values, nan=SEGY_NULL)
        traces = traces.with_values(filled, name=f"Null {SEGY_NULL}: {traces.name}")
    write_seismic(path, traces)

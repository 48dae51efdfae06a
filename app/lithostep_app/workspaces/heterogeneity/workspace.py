"""The Heterogeneity workspace: the sonic log or the line on the left, and their plots on the right."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from lithostep.formats.results import heterogeneity as tables
from lithostep.heterogeneity import LineStatistics, SonicStatistics
from lithostep.heterogeneity.description import (
    background_text,
    comparison_text,
    figure_text,
    line_figures,
    sonic_figures,
)
from lithostep.project.heterogeneity import (
    HETEROGENEITY_TRACKS,
    LINE_STUDY,
    SONIC_STUDY,
    lacking_for_comparison,
    line_study,
    sonic_study,
)
from lithostep.project.picks import picks_on, unused_name, with_picks
from lithostep.project.seismic import section_for
from lithostep.seismic.horizons import Horizon, event_at
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.views.seismic_line.view import Mark, SectionView
from lithostep_app.views.tracks.following import follow_view
from lithostep_app.views.tracks.well_tracks import WellTracks
from lithostep_app.views.workspace import Export, Workspace, bring_to_front
from lithostep_app.widgets.chart import Chart, Drawing
from lithostep_app.widgets.empty import EmptyState
from lithostep_app.widgets.picture import PICTURE_SUFFIXES
from lithostep_app.widgets.table import DataTable
from lithostep_app.widgets.table_page import TablePage
from lithostep_app.widgets.text import Notice
from lithostep_app.workspaces.heterogeneity.charts import all_drawings
from lithostep_app.workspaces.heterogeneity.exports import plot_exports, table_exports
from lithostep_app.workspaces.heterogeneity.panels import LinePanel, SonicPanel
from lithostep_app.workspaces.heterogeneity.tables import columns_of
from lithostep_app.workspaces.heterogeneity.tracks import KINDS, default_layout, dressed, sonic_range

VIEWS = {
    "Sonic log": ("Sonic autocorrelation", "Scattering loss"),
    "Arrival times": ("Residuals", "Residual autocorrelation", "Residual distribution", "ε against r₀"),
    "Signal and noise": ("Gate autocorrelations", "Correlation distance", "Signal to noise", "ε against r₀"),
}


class HeterogeneityWorkspace(Workspace):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.sonic: Feed[SonicStatistics] = Feed(session.jobs, "Sonic statistics", self)
        self.line: Feed[LineStatistics] = Feed(session.jobs, "Line statistics", self)
        self.lacking: Feed[tuple[str, ...]] = Feed(session.jobs, "Log against line", self)
        self.sonic_panel = SonicPanel(session)
        self.line_panel = LinePanel(session)
        self.results = DataTable()
        self.zones = DataTable()
        self.running = DataTable()
        self.gates = TablePage()
        self.panels = {"Sonic": self.sonic_panel, "Line": self.line_panel}
        self.tables = {
            "Results": self.results,
            "Zones": self.zones,
            "Running window": self.running,
            "Gates": self.gates,
        }
        self.tracks = WellTracks(
            session,
            HETEROGENEITY_TRACKS,
            default_layout,
            lambda scene: dressed(scene, self.sonic.value, self.sonic.stale),
            KINDS,
            sonic_range,
        )
        self.section = SectionView()
        self.charts = [Chart() for _ in range(4)]
        self.views = QTabBar()
        self.problem = Notice(tone="error")
        self.comparison = Notice()
        self.empty = EmptyState()
        self._gate: int | None = None
        self._arrange()
        self._link()

    def _arrange(self) -> None:
        for title in VIEWS:
            self.views.addTab(title)
        self.views.setExpanding(False)
        self.views.setCurrentIndex(0 if self.session.entry else 1)
        self._pages = QStackedWidget()
        plots = QWidget()
        row, self._grid, column = QHBoxLayout(plots), QGridLayout(), QVBoxLayout(self)
        for index, chart in enumerate(self.charts):
            self._grid.addWidget(chart, index % 2, index // 2)
        row.addWidget(self.tracks, 5)
        row.addWidget(self.section, 2)
        row.addLayout(self._grid, 4)
        for layout in (row, self._grid, column):
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(0)
        self._pages.addWidget(plots)
        self._pages.addWidget(self.empty)
        self.problem.setMargin(4)
        column.addWidget(self.views)
        column.addWidget(self.problem)
        column.addWidget(self._pages, 1)
        self.comparison.setMargin(4)
        column.addWidget(self.comparison)

    def _link(self) -> None:
        self.sonic.changed.connect(self._show)
        self.line.changed.connect(self._show)
        self.lacking.changed.connect(self._show)
        self.views.currentChanged.connect(lambda _index: self._show())
        self.section.pointed.connect(self.session.readout)
        self.section.pressed.connect(self._pick_horizon)
        self.section.clicked.connect(self._click_gate)
        self.line_panel.pick.toggled.connect(self.section.set_picking)
        self.gates.table.picked.connect(self._pick_gate)
        self.zones.picked.connect(self._reveal_zone)
        follow_view(self.session, self.tracks.view, self.zones, self.running)
        self.reclass = self.gates.button(
            "Noise or not", "Take the selected gates for the other kind.", self._reclass
        )

    def refresh(self) -> None:
        session, entry = self.session, self.session.entry
        study = entry and entry.get(SONIC_STUDY)
        if entry and (entry.well.best_of("sonic") or (study and study.curve)):
            self.sonic.request(session.subject, partial(sonic_study, entry))
        else:
            self.sonic.clear()
        traces = section_for(session.project, entry, self.line_panel.study.line)
        self.section.show_traces(traces)
        self.section.set_style(self.line_panel.study.style)
        if traces:
            self.line.request(traces, partial(line_study, session.project, entry))
        else:
            self.line.clear()
        self.lacking.clear()
        if entry and traces and self.sonic.pending:
            self.lacking.request(session.subject, partial(lacking_for_comparison, session.project, entry))
        self.tracks.refresh()
        self._show()

    def exports(self) -> list[Export]:
        sonic, line = self.sonic.good, self.line.good
        exports = table_exports(self._results(), sonic, line) + plot_exports(self._drawings())
        if line if self.views.currentIndex() else sonic:
            save = self.section.save if self.views.currentIndex() else self.tracks.view.save
            exports.append(Export("Heterogeneity charts", "heterogeneity", PICTURE_SUFFIXES, save))
        return exports

    def describe(self) -> list[str]:
        said = []
        if sonic := self.sonic.good:
            figures = "; ".join(map(figure_text, sonic_figures(sonic)))
            said += [
                f"{sonic.curve.name} less {background_text(sonic)}. {figures}",
                *sonic.notes,
            ]
        if line := self.line.good:
            found = (figure for figure in line_figures(line) if figure[2] is not None)
            said += [f"{line.traces.name}. " + "; ".join(map(figure_text, found)), *line.notes]
        return [*said, *filter(None, [self._comparison()])]

    def page_shown(self, page: QWidget) -> None:
        """The view follows the panel that is brought to the front."""
        on_line = page is self.line_panel
        if page in self.panels.values() and on_line != bool(self.views.currentIndex()):
            self.views.setCurrentIndex(int(on_line))

    def _results(self) -> tables.Table:
        sonic, line = self.sonic.good, self.line.good
        groups = [
            ("Sonic log", sonic_figures(sonic) if sonic else []),
            ("Line", line_figures(line) if line else []),
        ]
        groups = groups[::-1] if self.views.currentIndex() else groups
        if sonic and line and self.lacking.good != ():
            groups[1] = ("", [])
        sources = [source for source, figures in groups for _ in figures]
        return {"source": sources, **tables.figure_table([*groups[0][1], *groups[1][1]])}

    def _drawings(self) -> dict[str, Drawing]:
        return all_drawings(self.sonic.good, self.line.good, self._gate, self.lacking.good == ())

    def _comparison(self) -> str:
        return "" if self.lacking.good is None else comparison_text(self.lacking.good)

    def _show(self) -> None:
        sonic, line, entry = self.sonic.good, self.line.good, self.session.entry
        on_line = bool(self.views.currentIndex())
        unit = entry.well.depth_unit if entry else "m"
        bring_to_front(self.line_panel if on_line else self.sonic_panel)
        self.sonic_panel.refresh(sonic, self.sonic.error)
        self.line_panel.refresh(self.section.traces, line, self.line.error)
        self.results.show_columns(columns_of(self._results(), unit))
        self.results.resizeColumnsToContents()
        self.zones.show_columns(columns_of(tables.zone_table(sonic) if sonic else {}, unit))
        self.running.show_columns(columns_of(tables.running_table(sonic) if sonic else {}, unit))
        self.gates.table.show_columns(columns_of(tables.gate_table(line) if line else {}, unit))
        feed = self.line if on_line else self.sonic
        self.problem.say(str(feed.error or ""))
        self.comparison.say(self._comparison() if on_line else "", "faint")
        lacking = not (feed.pending or feed.value or feed.error)
        self._pages.setCurrentIndex(int(lacking))
        if lacking:
            what, kind = ("a stacked line", "seismic") if on_line else ("a sonic log", "logs")
            load = self.asking_for(kind)
            self.empty.offer(
                f"This needs {what}", "Either can be studied without the other.", {f"Load {kind}…": load}
            )
        self.tracks.setVisible(not on_line)
        self.section.setVisible(on_line)
        self.tracks.redraw()
        self.section.show_marks(self._marks(line) if line else [])
        titles = list(VIEWS.values())[self.views.currentIndex()]
        drawings = self._drawings()
        for index, chart in enumerate(self.charts):
            chart.setVisible(index < len(titles))
            if index < len(titles):
                chart.draw(drawings.get(titles[index], Drawing("", "")))

    def _marks(self, line: LineStatistics) -> list[Mark]:
        across = np.array([-0.5, line.traces.count - 0.5])
        marks = []
        if line.arrivals:
            marks.append(Mark(np.arange(line.traces.count, dtype=float), line.arrivals.times, "#0b8a3e"))
        if self.views.currentIndex() == 2:
            for index, gate in enumerate(line.gates):
                ends = gate.time + line.gate_ms * np.array([-0.5, 0.5])
                marks.append(Mark(across, ends[[0, 0]], "faint", width=1, dashed=True))
                if index == self._gate:
                    marks.append(Mark(across[[0, 1, 1, 0]], ends.repeat(2), "accent", closed=True))
        return marks

    def _pick_horizon(self, x: float, time: float) -> None:
        self.line_panel.pick.setChecked(False)
        if traces := self.section.traces:
            picks = picks_on(self.session.project, traces.name)
            horizon = Horizon(
                unused_name("Horizon", picks.horizons), ((round(x), time),), event_at(traces, round(x), time)
            )
            project = with_picks(self.session.project, replace(picks, horizons=(*picks.horizons, horizon)))
            study = replace(self.line_panel.study, horizon=horizon.name)
            self.session.edit("Pick a horizon", project.with_part(LINE_STUDY, study))

    def _click_gate(self, _x: float, time: float) -> None:
        if self.views.currentIndex() == 2 and (line := self.line.value) and line.gates:
            row = int(np.argmin([abs(gate.time - time) for gate in line.gates]))
            self.gates.table.select_row(row)
            self._pick_gate(row)

    def _pick_gate(self, row: int) -> None:
        self._gate = row
        self.views.setCurrentIndex(2)
        self._show()

    def _reclass(self) -> None:
        if line := self.line.good:
            times = {line.gates[row].time for row in self.gates.table.selected_rows()}
            self.line_panel.change("reclassed", tuple(sorted(times ^ set(line.settings.reclassed))))

    def _reveal_zone(self, row: int) -> None:
        if sonic := self.sonic.good:
            zone = sonic.zones[row - 1] if row else sonic.scatter
            self.views.setCurrentIndex(0)
            self.tracks.view.set_range(zone.top, zone.base)


def create(session: Session) -> Workspace:
    return HeterogeneityWorkspace(session)

"""The plot, the tracks beside it, and what ties them to the panels."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QStackedLayout, QStackedWidget, QVBoxLayout, QWidget

from lithostep import LithostepError
from lithostep.crossplots import regress, statistics_of
from lithostep.crossplots.tables import point_table, statistics_table
from lithostep.formats.files.output import write_columns
from lithostep.project import Entry
from lithostep.project.crossplot import (
    CROSSPLOT_TRACKS,
    Crossplot,
    crossplot,
    crossplot_setup,
)
from lithostep.project.display.layout import TrackLayout, default_layout
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.views.crossplots.binding import edit_by_guides, light_by_lasso
from lithostep_app.views.crossplots.figure import save_figure
from lithostep_app.views.crossplots.guides import VerticalGuide, WaterGuide
from lithostep_app.views.crossplots.histogram import HistogramView
from lithostep_app.views.crossplots.scatter import CrossplotView
from lithostep_app.views.crossplots.view import CloudView
from lithostep_app.views.tracks.well_tracks import WellTracks, whole_well
from lithostep_app.views.workspace import Export, Workspace
from lithostep_app.widgets.empty import EmptyState
from lithostep_app.widgets.picture import PICTURE_SUFFIXES
from lithostep_app.widgets.table import Column, DataTable
from lithostep_app.widgets.text import Notice
from lithostep_app.workspaces.crossplot.editor import Editor
from lithostep_app.workspaces.crossplot.flag_dialog import LassoFlagDialog
from lithostep_app.workspaces.crossplot.plot_panel import PlotPanel
from lithostep_app.workspaces.crossplot.samples_panel import SamplesPanel
from lithostep_app.workspaces.crossplot.tool_bar import PlotToolBar
from lithostep_app.workspaces.crossplot.words import description, scope_of, title_of

_MOST_NOTES = 3


class CrossplotWorkspace(Workspace):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.editor = Editor(session)
        self.feed: Feed[Crossplot] = Feed(session.jobs, "Gathering points", self)
        self.feed.changed.connect(self._show_result)
        self._framed: object = None
        self.scatter, self.histogram = CrossplotView(), HistogramView()
        self.tracks = WellTracks(
            session, CROSSPLOT_TRACKS, _tracks_for, lambda scene: scene, own_range=whole_well
        )
        self.plot_panel, self.samples_panel = PlotPanel(self.editor), SamplesPanel(self.editor)
        self.statistics, self.notes = DataTable(), DataTable()
        self.panels = {"Plot": self.plot_panel, "Wells and zones": self.samples_panel}
        self.tables = {"Statistics": self.statistics, "Notes": self.notes}
        self.empty, self.notice, self.tool_bar = EmptyState(), Notice(), PlotToolBar(self.editor)
        self.tool_bar.make_flag.clicked.connect(self._ask_flag)
        self._assemble()
        edit_by_guides(self.scatter, session, self.editor.set_water)
        for plot in (self.scatter, self.histogram):
            light_by_lasso(plot, session, lambda: self.feed.value.well_ids if self.feed.value else ())
            plot.lassoed.connect(self._reveal_lit)
        self.scatter.guide_ended.connect(self._show_result)
        session.lit_changed.connect(self._show_chosen)

    def _assemble(self) -> None:
        self._plots, self._splitter, shown = QStackedWidget(), QSplitter(Qt.Orientation.Horizontal), QWidget()
        self._plots.addWidget(self.scatter)
        self._plots.addWidget(self.histogram)
        self._splitter.addWidget(self._plots)
        self._splitter.addWidget(self.tracks)
        self._splitter.setChildrenCollapsible(False)
        self._splitter.setSizes([5800, 4200])
        self.notice.setMargin(4)
        column = QVBoxLayout(shown)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.tool_bar)
        column.addWidget(self._splitter, 1)
        column.addWidget(self.notice)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(shown)
        self._pages.addWidget(self.empty)

    @property
    def plot(self) -> CloudView:
        """The crossplot or the histogram, whichever is in front."""
        return self.histogram if self._plots.currentIndex() else self.scatter

    def refresh(self) -> None:
        entry = self.session.entry
        plottable = entry is not None and any(curve.count for curve in entry.well.curves)
        for page in self.pages:
            page.setEnabled(plottable)
        self._pages.setCurrentIndex(0 if plottable else 1)
        if entry is None or not plottable:
            self.feed.clear()
            actions = {"Open logs…": self.asking_for("logs")}
            self.empty.offer("No logs to plot", "A crossplot needs a well with curves.", actions)
        else:
            self.feed.request(self.session.subject, partial(crossplot, self.session.project, entry))
            self.tracks.setVisible(self.editor.setup.tracks)
            if self.editor.setup.tracks:
                self.tracks.refresh()
            self.tool_bar.refresh(entry)
        self._show_result()

    def _show_result(self) -> None:
        self._show_plot(result := self.feed.value)
        self._show_chosen()
        notes, error = result.notes if result else (), self.feed.error
        self.notes.show_columns([Column("Note", notes)])
        self.notes.wrap_last_column()
        if error:
            self.notice.say(f"{error}{' The last good plot is shown.' if result else ''}", "error")
        # More or fewer lines of notes would move the plot under the mouse.
        elif not self.scatter.dragging:
            more = f" ({len(notes) - _MOST_NOTES} more under Notes.)" if len(notes) > _MOST_NOTES else ""
            self.notice.say(" ".join(notes[:_MOST_NOTES]) + more, "faint")
        if entry := self.session.entry:
            self.plot_panel.refresh(entry, result, error)
            self.samples_panel.refresh(entry, error)

    def _show_plot(self, result: Crossplot | None) -> None:
        if result is None:
            self.plot.show_cloud(None)
            return
        cloud, setup = result.cloud, result.setup
        self._plots.setCurrentWidget(self.scatter if cloud.y else self.histogram)
        (self.histogram if cloud.y else self.scatter).show_cloud(None)
        if not cloud.y:
            self.histogram.bins = setup.bins
        self.plot.show_cloud(cloud)
        self.plot.show_stale(self.feed.stale)
        framed = self.session.subject, setup.bins, cloud.x.scale, cloud.y and cloud.y.scale
        if framed != self._framed:
            self._framed = framed
            self.plot.fit()
        if self.feed.pending:
            # The last result's water line would jump back from where it was just dropped.
            return
        if cloud.y:
            self.scatter.show_guides([WaterGuide(result.water)] if result.water else [])
        else:
            held = statistics_of(cloud.x.values)
            # From the right, so that no line is drawn through the words of another.
            marks = {"90 %:": held.p90, "Median": held.p50, "10 %:": held.p10}
            self.histogram.show_guides(
                VerticalGuide(n, n, value, "text", False) for n, value in marks.items()
            )

    def _show_chosen(self) -> None:
        """All that follows the lasso: the count, the regressions and the statistics."""
        result, chosen = self.feed.value, self.plot.chosen
        self.tool_bar.show_count(self.plot)
        self.tool_bar.make_flag.setEnabled(chosen is not None and self.feed.good is not None)
        if result is None:
            self.statistics.show_columns([])
            return
        lines, caption = list(result.lines), []
        if fitted := result.regression:
            lines.append(fitted.line)
            caption.append(str(fitted))
            try:
                if self.plot.in_lasso is not None:
                    own = regress(result.cloud, fitted.method, chosen)
                    lines.append(replace(own.line, dashed=True))
                    caption.append(f"Lasso: {own}")
            except LithostepError as error:
                caption.append(f"Lasso: {error}")
        self.scatter.show_lines(lines)
        self.scatter.show_caption(caption)
        if self.statistics.isVisible() and not self.feed.pending:
            table = statistics_table(result.cloud, chosen)
            self.statistics.show_columns([Column(title, values) for title, values in table.items()])
            self.statistics.resizeColumnsToContents()

    def page_shown(self, page: QWidget) -> None:
        self._show_chosen()

    def _reveal_lit(self) -> None:
        if self.tracks.isVisible() and (lit := self.session.lit.get(self.session.entry_id or 0)):
            self.tracks.view.reveal(lit[0][0], lit[-1][1])

    def _ask_flag(self) -> None:
        if self.feed.good and self.plot.chosen is not None:
            LassoFlagDialog(self.session, self, self.feed.good, self.plot.chosen).open()

    def exports(self) -> list[Export]:
        result, chosen = self.feed.good, self.plot.in_lasso
        if result is None or not len(result.cloud):
            return []
        cloud, kind = result.cloud, result.setup.kind

        def picture(path: Path) -> None:
            save_figure(path, self.plot, title_of(result), (scope_of(result), *result.notes))

        return [
            Export(kind.capitalize(), kind, PICTURE_SUFFIXES, picture),
            Export(
                "Points", "points", (".csv",), lambda path: write_columns(path, point_table(cloud, chosen))
            ),
            Export(
                "Statistics",
                "statistics",
                (".csv",),
                lambda path: write_columns(path, statistics_table(cloud, chosen)),
            ),
        ]

    def describe(self) -> list[str]:
        result = self.feed.good
        return description(result) if result and len(result.cloud) else []


def _tracks_for(entry: Entry) -> TrackLayout:
    """The usual logs and the plotted ones, as far as they fit beside the plot."""
    points = crossplot_setup(entry).points
    plotted = (points.x.curve, points.y.curve)
    tracks = default_layout(entry.well, plotted).tracks
    kept = (each for n, each in enumerate(tracks) if not n or any(s.curve in plotted for s in each.curves))
    return TrackLayout(tuple(kept))


def create(session: Session) -> Workspace:
    return CrossplotWorkspace(session)

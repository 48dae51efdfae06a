"""The Dips workspace: joins the tracks, the net, the panels and the tables."""

from dataclasses import astuple, fields, replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSizeF, QTimer

from lithostep import Well
from lithostep.dipmeter.interpretation import IntervalMean, Pattern
from lithostep.formats.files.output import write_csv
from lithostep.formats.results.dips import write_dips
from lithostep.project.dip_picks import DIP_TRACKS, ShownDips, dip_sources, interpreted_columns
from lithostep_app.model.session import Session
from lithostep_app.views.tracks.export import save_scene
from lithostep_app.views.tracks.following import follow_view
from lithostep_app.views.tracks.scene import Scene
from lithostep_app.views.tracks.well_scene import well_scene
from lithostep_app.views.tracks.well_tracks import WellTracks, whole_well
from lithostep_app.views.tracks.workspace import TracksWorkspace
from lithostep_app.views.workspace import Export, Workspace, bring_to_front, on_view
from lithostep_app.widgets.picture import PICTURE_SUFFIXES
from lithostep_app.widgets.tool_bar import ToolBar
from lithostep_app.workspaces.dips.correlation_page import CorrelationPage
from lithostep_app.workspaces.dips.directions_panel import DirectionsPanel
from lithostep_app.workspaces.dips.editor import Editor
from lithostep_app.workspaces.dips.panels import InterpretPanel, NetPanel
from lithostep_app.workspaces.dips.processing_panel import ProcessingPanel
from lithostep_app.workspaces.dips.scene import OWN_KINDS, PLOTS, first_depths, plot_layout, with_dips
from lithostep_app.workspaces.dips.shown import Shown, compute
from lithostep_app.workspaces.dips.tables import ListingPage, MeansPage, PatternsPage, StructurePage
from lithostep_app.workspaces.dips.tool import DipTool, fill_menu

_NET_DELAY_MS = 120


class DipsWorkspace(TracksWorkspace[Shown]):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Computing dips")
        self.editor = editor = Editor(session, self.feed)
        self.tracks = WellTracks(session, DIP_TRACKS, plot_layout, self._dress, OWN_KINDS, whole_well)
        self.tool, view = DipTool(editor), self.tracks.view
        view.tools.insert(0, self.tool)
        self.net_panel = NetPanel(editor, lambda: view.depth_range)
        self.interpret = InterpretPanel(editor)
        self.processing = ProcessingPanel(session)
        self.directions = DirectionsPanel(session)
        self.panels = {
            "Net": self.net_panel,
            "Interpret": self.interpret,
            "Process": self.processing,
            "Directions": self.directions,
        }
        self.listing = ListingPage(editor)
        self.correlation = CorrelationPage(editor)
        self.means = MeansPage(editor)
        self.patterns = PatternsPage(editor)
        self.structure = StructurePage(editor)
        self.tables = {
            "Listing": self.listing,
            "Correlation": self.correlation,
            "Means": self.means,
            "Patterns": self.patterns,
            "Structural dip": self.structure,
        }
        self.assemble(self.tracks, self._tool_bar())
        # The net follows a scroll once it pauses, so that scrolling stays smooth.
        self._net_timer = QTimer(self, singleShot=True, interval=_NET_DELAY_MS)
        self._net_timer.timeout.connect(self._follow_view)
        view.range_changed.connect(lambda *_: self._net_timer.start())
        view.clicked.connect(self.tool.click)
        editor.changed.connect(self.show_result)
        editor.inspected.connect(self._inspect)
        self.listing.table.picked.connect(self._pick_dip)
        with_depths = self.listing, self.means, self.patterns, self.structure
        follow_view(session, view, *(page.table for page in with_depths))
        session.lit_changed.connect(self._follow_selection)

    def _tool_bar(self) -> ToolBar:
        bar = ToolBar()
        plots = bar.menu("Plot", "Which of the displays the tracks show.")
        for plot in PLOTS:
            plots.addAction(plot, partial(self._show_plot, plot))
        tip = "Drag over the tracks to fill the net. Shift+drag always does."
        bar.mouse_tools.append(bar.switch("Select interval", tip, partial(setattr, self.tool, "selecting")))
        menu = bar.menu("Selection", "What can be done with the selected dips.")
        menu.aboutToShow.connect(menu.clear)
        menu.aboutToShow.connect(lambda: fill_menu(menu, self.editor))
        bar.row.addStretch()
        return bar

    def refresh(self) -> None:
        entry = self.session.entry
        for page in self.pages:
            page.setEnabled(entry is not None)
        if entry and dip_sources(entry):
            self.feed.request(self.session.subject, partial(compute, entry))
            self.editor.follow_result()
            self.tracks.refresh()
        else:
            self.feed.clear()
        self.show_result()

    def show_result(self) -> None:
        entry, shown, error = self.session.entry, self.feed.value, self.feed.error
        self.editor.follow_result()
        load = {
            "Load a dipmeter run…": self.asking_for("dipmeter"),
            "Load a table of dips…": self.asking_for("dips"),
        }
        if entry is None or not dip_sources(entry):
            self.offer(
                "No dips",
                "Dips need the four pad curves of a dipmeter, or a table of dips computed elsewhere.",
                load,
            )
        elif shown is None:
            self.offer("No dips" if error else "Computing dips…", str(error or ""), load if error else {})
        else:
            self.tracks.redraw()
            if len(depth := shown.chosen.dips.depth):
                self.frame_once(*first_depths(shown))
            none = () if len(depth) else ("No dip passes the clustering and the least grade.",)
            self.show_tracks((*none, *(shown.result.notes if shown.result else ())))
        for page in (
            self.net_panel,
            self.directions,
            self.listing,
            self.correlation,
            self.means,
            self.patterns,
            self.structure,
        ):
            if on_view(page):
                page.refresh()
        for panel in (self.interpret, self.processing):
            if on_view(panel):
                panel.refresh(error)
        rows = self.editor.rows
        if len(rows) == 1 and rows[0] not in self.listing.table.selected_rows():
            self.listing.table.select_row(rows[0])
        elif len(rows) != 1 and not self.listing.table.hasFocus():
            self.listing.table.clearSelection()

    def exports(self) -> list[Export]:
        return self._dip_exports() + self.directions.exports()

    def _dip_exports(self) -> list[Export]:
        entry, shown = self.session.entry, self.feed.value
        if entry is None or shown is None or self.feed.error:
            return []
        chosen = shown.chosen
        one_dip = shown.result and len(self.editor.rows) == 1 and on_view(self.correlation)
        return [
            Export("Dips", "dips", (".csv", ".las"), partial(_write_kept, chosen, entry.well)),
            Export("Mean dips", "mean_dips", (".csv",), partial(_write_rows, IntervalMean, shown.means)),
            Export("Dip patterns", "dip_patterns", (".csv",), partial(_write_rows, Pattern, chosen.patterns)),
            Export("This view", "dip_view", PICTURE_SUFFIXES, self.tracks.view.save),
            *(
                Export(
                    plot,
                    plot.lower().replace(" ", "_"),
                    PICTURE_SUFFIXES,
                    partial(self._save_plot, plot),
                    in_report=plot == "All plots",
                )
                for plot in PLOTS
            ),
            Export("Schmidt plot", "schmidt_plot", PICTURE_SUFFIXES, self._save_net),
            *(
                [
                    Export(
                        "Pad curves and correlograms", "correlograms", PICTURE_SUFFIXES, self.correlation.save
                    )
                ]
                if one_dip
                else []
            ),
        ]

    def describe(self) -> list[str]:
        shown = self.feed.value
        if shown is None or self.feed.error:
            return []
        return [*(shown.result.describe() if shown.result else []), *shown.chosen.describe()]

    def _dress(self, scene: Scene) -> Scene:
        entry, shown, editor = self.session.entry, self.feed.value, self.editor
        if entry is None or shown is None:
            return scene
        dressed = with_dips(scene, shown, editor.rows, entry.well.metres_per_unit)
        return replace(dressed, stale=self.feed.stale)

    def _show_plot(self, plot: str) -> None:
        if entry := self.session.entry:
            self.tracks.edit_layout(f"Show the {plot.lower()}", plot_layout(entry, plot))

    def _save_plot(self, plot: str, path: Path) -> None:
        if entry := self.session.entry:
            view = self.tracks.view
            scene = self._dress(well_scene(entry.well, plot_layout(entry, plot), axis=view.scene.axis))
            save_scene(path, scene, view.depth_range, QSizeF(900, 1200))

    def _save_net(self, path: Path) -> None:
        self.net_panel.refresh()
        self.net_panel.net.save(path)

    def _follow_view(self) -> None:
        if on_view(self.net_panel):
            self.net_panel.refresh()

    def _inspect(self) -> None:
        if self.feed.value and self.feed.value.result:
            bring_to_front(self.correlation)

    def _pick_dip(self, row: int) -> None:
        if (shown := self.feed.value) and row < len(shown.chosen.dips):
            self.editor.rows = [row]
            self.tracks.redraw()
            self._net_timer.start()

    def _follow_selection(self) -> None:
        self.editor.rows = []
        if self.isVisible():
            self.show_result()


def _write_kept(chosen: ShownDips, well: Well, path: Path) -> None:
    write_dips(path, chosen.kept, well, interpreted_columns(chosen))


def _write_rows(kind: type[Any], rows: tuple[Any, ...], path: Path) -> None:
    write_csv(path, [field.name for field in fields(kind)], map(astuple, rows))


def create(session: Session) -> Workspace:
    return DipsWorkspace(session)

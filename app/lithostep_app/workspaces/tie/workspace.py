"""The Tie workspace: logs, synthetics and seismic in two-way time."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from lithostep.formats.results.seismic import write_wavelet
from lithostep.formats.seismic import write_seismic
from lithostep.project.well_synthetic import well_synthetic
from lithostep_app.dialogs.printing.dialog import remembered_settings
from lithostep_app.model.session import Session
from lithostep_app.views.tracks.following import follow_view
from lithostep_app.views.tracks.scene import Scene
from lithostep_app.views.tracks.workspace import TracksWorkspace
from lithostep_app.views.well_seismic.workspace import lacking_input
from lithostep_app.views.workspace import Export, Summary, Workspace
from lithostep_app.widgets.picture import PICTURE_SUFFIXES
from lithostep_app.workspaces.tie.addition import Addition
from lithostep_app.workspaces.tie.additions import ADDITIONS
from lithostep_app.workspaces.tie.panels import InputsPanel, MatchPanel
from lithostep_app.workspaces.tie.relations import RelationsAddition
from lithostep_app.workspaces.tie.scene import KINDS, Shown, shown_tie
from lithostep_app.workspaces.tie.sheet import save_sheet
from lithostep_app.workspaces.tie.stretching import Stretching
from lithostep_app.workspaces.tie.summary import summary_of
from lithostep_app.workspaces.tie.tools import WindowTool
from lithostep_app.workspaces.tie.tracks import TieTracks
from lithostep_app.workspaces.tie.verdict_bar import VerdictBar
from lithostep_app.workspaces.tie.wavelet_plots import WaveletPlots

Kind = TypeVar("Kind", bound=Addition)


class TieWorkspace(TracksWorkspace[Shown]):
    most_letters = 220

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Well tie")
        self.match = MatchPanel(session)
        self.inputs = InputsPanel(session)
        self.panels = {"Match": self.match, "Inputs": self.inputs}
        self.additions = [kind(session, self) for kind in ADDITIONS]
        added = {name: kind for addition in self.additions for name, kind in addition.kinds.items()}
        self.tracks = TieTracks(session, self._dress, KINDS | added)
        self.view = self.tracks.view
        self.view.tools += [WindowTool(self.match, self.feed)]
        for addition in self.additions:
            self.panels |= addition.panels
            self.tables |= addition.tables
            self.view.tools[:0] = addition.tools
            addition.changed.connect(self._redraw)
            addition.track_wanted.connect(lambda kind: self.tracks.show_kinds([kind]))
        self.match.stretch_started.connect(lambda: self.tracks.show_kinds(["stretch"]))
        self.bar = VerdictBar(self.tracks, [switch for each in self.additions for switch in each.switches])
        self.assemble(self.tracks, self.bar)
        follow_view(
            session,
            self.view,
            self.addition(Stretching).page.table,
            self.addition(RelationsAddition).page.tops,
        )

    def addition(self, kind: type[Kind]) -> Kind:
        return next(each for each in self.additions if isinstance(each, kind))

    def refresh(self) -> None:
        session = self.session
        if session.entry and not lacking_input(self):
            work = partial(shown_tie, session.project, session.entry, self.tracks.kinds_shown)
            self.feed.request(session.subject, work)
        else:
            self.feed.clear()
        self.tracks.refresh(redraw_follows=True)
        self.show_result()

    def show_result(self) -> None:
        shown = self.feed.value
        self.match.show_tie(shown.tie if shown else None, self.feed.error)
        self.inputs.refresh(self.feed.error)
        for addition in self.additions:
            addition.refresh(self.feed.good, self.tracks.kinds_shown)
        self._redraw()

    def _redraw(self) -> None:
        if lacking := lacking_input(self):
            self.offer(*lacking)
            return
        self.show_tracks(self.notes())
        self.bar.show_tie(self.feed)
        self.tracks.redraw()
        if shown := self.feed.value:
            self.frame_once(*shown.focus)

    def _dress(self, scene: Scene) -> Scene:
        if not (shown := self.feed.value):
            return scene
        more = {kind: items for addition in self.additions for kind, items in addition.items().items()}
        overlays = (item for addition in self.additions for item in addition.overlays())
        return replace(shown.dress(scene, more), stale=self.feed.stale).adding(*overlays)

    def exports(self) -> list[Export]:
        """A report has the wavelet's plots on the sheet already."""
        if not (shown := self.feed.good):
            return []
        synthetic = partial(write_seismic, traces=well_synthetic(shown.project, shown.entry, shown.tie))
        return [
            Export("Tie sheet", "tie", (".pdf", ".svg", ".png"), self._save_sheet, in_report=False),
            Export("Synthetic", "synthetic", (".sgy", ".csv"), synthetic),
            Export("Wavelet", "wavelet", (".csv",), partial(write_wavelet, wavelet=shown.tie.wavelet)),
            *(
                replace(export, in_report=False) if isinstance(addition, WaveletPlots) else export
                for addition in self.additions
                for export in addition.exports()
            ),
            Export("Tracks", "tracks", PICTURE_SUFFIXES, self.view.save),
        ]

    def describe(self) -> list[str]:
        if not (shown := self.feed.good):
            return []
        said = summary_of(shown)
        facts = (f"{label}: {text}." for label, text in said.facts.items())
        return [f"{said.headline}. {said.reason}", *facts, *self._remarks()]

    def print_summary(self) -> Summary | None:
        shown = self.feed.good
        return replace(summary_of(shown), remarks=self._remarks()) if shown else None

    def _remarks(self) -> tuple[str, ...]:
        return *self.notes(), *(line for addition in self.additions for line in addition.describe())

    def _save_sheet(self, path: Path) -> None:
        if (summary := self.print_summary()) and (entry := self.session.entry):
            save_sheet(path, self.view.scene, entry.well, summary, remembered_settings())

    def notes(self) -> tuple[str, ...]:
        return self.feed.good.notes if self.feed.good else ()


def create(session: Session) -> Workspace:
    return TieWorkspace(session)

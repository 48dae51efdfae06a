"""The Inversion workspace: impedance from the trace at the well and along its line, judged blind."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

import numpy as np
from PySide6.QtWidgets import QHBoxLayout, QStackedLayout, QTabWidget, QVBoxLayout, QWidget

from lithostep.arrays import Floats
from lithostep.formats.results.impedance_log import write_impedance_log
from lithostep.formats.results.seismic import write_inversion, write_wavelet
from lithostep.formats.seismic import write_seismic
from lithostep.project.inversion import blind_test
from lithostep.seismic import BlindScore
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.views.tracks.following import follow_view
from lithostep_app.views.tracks.link import DepthLink
from lithostep_app.views.tracks.scene import Axis, Scene
from lithostep_app.views.tracks.view import TrackView
from lithostep_app.views.tracks.well_scene import with_top_colours
from lithostep_app.views.well_seismic.workspace import lacking_input
from lithostep_app.views.workspace import Export, SectionPrint, Summary, Workspace
from lithostep_app.widgets.empty import EmptyState
from lithostep_app.widgets.picture import PICTURE_SUFFIXES
from lithostep_app.widgets.text import Notice, plain_tip
from lithostep_app.widgets.veil import Veil
from lithostep_app.workspaces.inversion.addition import Addition
from lithostep_app.workspaces.inversion.additions import ADDITIONS
from lithostep_app.workspaces.inversion.judged_inputs import judged_inputs
from lithostep_app.workspaces.inversion.left_out import LeftOut, write_scores
from lithostep_app.workspaces.inversion.line_pane import LinePane
from lithostep_app.workspaces.inversion.line_sections import LineSections
from lithostep_app.workspaces.inversion.panel import InversionPanel
from lithostep_app.workspaces.inversion.plots import PlotsPage
from lithostep_app.workspaces.inversion.scene import Shown, shown_inversion
from lithostep_app.workspaces.inversion.start import LayersPage, StartTool
from lithostep_app.workspaces.inversion.summary import facts_of
from lithostep_app.workspaces.inversion.verdict import Verdict, VerdictBar, blind_verdict, unjudged_verdict
from lithostep_app.workspaces.inversion.volume import Volume

Kind = TypeVar("Kind", bound=Addition)
_MOST_NOTES = 2


class InversionWorkspace(Workspace):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.feed: Feed[Shown] = Feed(session.jobs, "Inversion", self)
        self.blind: Feed[BlindScore] = Feed(session.jobs, "Blind test", self)
        self.bar, self.view, self.notice, self.empty = VerdictBar(), TrackView(), Notice(), EmptyState()
        self.panel = InversionPanel(session)
        self.plots = PlotsPage()
        self.layers = LayersPage(self.panel, self.feed)
        self.line, self.left_out = LineSections(session, self), LeftOut(session, self)
        self.additions = [self.line, self.left_out, *(kind(session, self) for kind in (*ADDITIONS, Volume))]
        self.pane = LinePane(session, self.panel, self.additions)
        self.panels = {"Inversion": self.panel, "Line": self.pane.form}
        self.tables = {"Plots": self.plots, "Layers": self.layers}
        for addition in self.additions:
            self.panels |= addition.panels
            self.tables |= addition.tables
            addition.changed.connect(self._redraw)
        # Not the layers' table, since a fault may be mended there.
        self.veils = [
            Veil(page) for page in (self.pane.section, *self.tables.values()) if page is not self.layers
        ]
        self.view.tools.append(StartTool(self.layers))
        self.view.hovered.connect(session.readout)
        DepthLink(session, self.view)
        follow_view(session, self.view, self.layers.table, depths=self._layer_depths)
        self.feed.changed.connect(self._redraw)
        self.blind.changed.connect(self._redraw)
        self._framed = self._judged = object()
        self._assemble()

    def _assemble(self) -> None:
        content, row = QWidget(), QHBoxLayout()
        column = QVBoxLayout(content)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        row.addWidget(self.view, 2)
        row.addWidget(self.pane, 3)
        column.addWidget(self.bar)
        column.addLayout(row, 1)
        column.addWidget(self.notice)
        self.notice.setMargin(4)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(content)
        self._stack.addWidget(self.empty)

    def addition(self, kind: type[Kind]) -> Kind:
        return next(each for each in self.additions if isinstance(each, kind))

    def refresh(self) -> None:
        session, lacking = self.session, lacking_input(self)
        self._stack.setCurrentIndex(int(bool(lacking)))
        if lacking:
            self.empty.offer(*lacking)
        judged, self._judged = self._judged, judged_inputs(session)
        if session.entry and not lacking:
            self.feed.request(session.subject, partial(shown_inversion, session.project, session.entry))
            if self._judged != judged or self.blind.error:
                self.blind.request(session.subject, partial(blind_test, session.project, session.entry))
        else:
            self.feed.clear()
            self.blind.clear()
        self._offer_layers(self.panel.value("chosen_method") == "layers")
        self.pane.refresh(not lacking)
        for addition in self.additions:
            addition.refresh(not lacking, self.pane.key)
        self._redraw()

    def page_shown(self, page: QWidget) -> None:
        for addition in self.additions:
            if page in (*addition.panels.values(), *addition.tables.values()):
                addition.refresh(not lacking_input(self), self.pane.key)

    def _offer_layers(self, offered: bool) -> None:
        stack = self.layers.parentWidget()
        if stack and isinstance(tabs := stack.parentWidget(), QTabWidget):
            index = tabs.indexOf(self.layers)
            if tabs.isTabVisible(index) != offered:
                tabs.setCurrentWidget(self.plots)
                tabs.setTabVisible(index, offered)

    def _redraw(self) -> None:
        shown = self.feed.value
        self.panel.refresh(self.feed.error or self.line.feed.error)
        self.panel.show_tie(shown.from_tie if shown else {})
        for veil in self.veils:
            veil.setVisible(self.feed.error is not None)
        self.bar.show_verdict(
            self._verdict(),
            shown.fit_text if shown and not self.feed.error else "",
            self.left_out.verdict(),
            self.blind.stale or self.feed.error is not None,
        )
        self.pane.doubt = self.left_out.doubt()
        self.pane.redraw(self.line.feed.value.line if self.line.feed.value else None)
        self.view.setVisible(not self.pane.filling)
        self._show_scene(shown.scene(self.layers.start, bool(self.pane.key)) if shown else None)
        self.layers.refresh()
        self.plots.show_result(shown, self.blind.good)
        notes = self.notes()
        more = f" ({len(notes) - _MOST_NOTES} more: point here.)" if len(notes) > _MOST_NOTES else ""
        told = str(self.feed.error or " ".join(notes[:_MOST_NOTES]) + more)
        self.notice.say(told, "error" if self.feed.error else "warning")
        self.notice.setToolTip(plain_tip("\n".join(notes)) if notes else "")

    def _layer_depths(self) -> tuple[Floats, Floats]:
        """Of the start model, whose last layer has no base."""
        tops = self.view.scene.axis.back(self.layers.rows[:, 0])
        return tops, np.append(tops[1:], tops[-1:])

    def _show_scene(self, scene: Scene | None) -> None:
        scene = scene and with_top_colours(scene, self.session.project)
        self.view.show_scene(
            replace(scene, stale=self.feed.stale) if scene else Scene("", Axis("", ""), (0.0, 1.0))
        )
        top, base = self.view.depth_range
        if scene and (
            self._framed != self.session.subject or top > scene.extent[1] or base < scene.extent[0]
        ):
            self._framed = self.session.subject
            self.view.set_range(*(scene.focus or scene.extent))

    def _verdict(self) -> Verdict:
        if self.feed.error:
            return Verdict("Not inverted")
        if self.blind.error:
            return Verdict("Not judged", "warning", f"The blind test failed: {self.blind.error}")
        if not (self.feed.value and self.blind.value):
            return Verdict("Judging…" if self.feed.value else "Inverting…")
        shown, score = self.feed.value, self.blind.value
        if origin := shown.unblind_start:
            before, after = shown.errors["start"], shown.errors["inversion"]
            return unjudged_verdict(origin, before, after, score, shown.tie_verdict)
        return blind_verdict(score, shown.tie_verdict)

    def exports(self) -> list[Export]:
        if not (shown := self.feed.good):
            return []
        result = shown.result

        def log(path: Path) -> None:
            depths = shown.axis.back(result.times)
            write_impedance_log(path, shown.entry.well, depths, result, self.describe())

        offered = [
            Export("Impedance model", "impedance", (".csv",), partial(write_inversion, result=result)),
            Export("Impedance log", "impedance", (".las",), log),
            Export(
                "Fitted synthetic", "fit", (".sgy", ".csv"), partial(write_seismic, traces=shown.synthetic)
            ),
            Export("Wavelet", "wavelet", (".csv",), partial(write_wavelet, wavelet=result.wavelet)),
        ]
        if score := self.blind.good:
            write = partial(
                write_scores,
                own=score,
                left_out=self.left_out.feed.good or (),
                other_start=bool(shown.unblind_start),
            )
            offered.append(Export("Blind scores", "blind_scores", (".csv",), write))
        return [
            *offered,
            *(export for addition in self.additions for export in addition.exports()),
            *self.pane.exports(),
            Export("Tracks", "tracks", PICTURE_SUFFIXES, self.view.save),
            *self.plots.exports(),
        ]

    def describe(self) -> list[str]:
        if not (said := self.print_summary()):
            return []
        facts = (f"{label}: {text}" for label, text in said.facts.items())
        return [f"{said.headline}. {said.reason}", *facts, *said.remarks]

    def print_summary(self) -> Summary | None:
        if not (shown := self.feed.good):
            return None
        verdict, elsewhere = self._verdict(), self.left_out.verdict()
        facts = ({elsewhere.headline: elsewhere.reason} if elsewhere else {}) | facts_of(shown)
        remarks = (*self.notes(), *(line for addition in self.additions for line in addition.describe()))
        drawings = tuple(self.plots.drawings.values())
        return Summary(
            "Inversion",
            verdict.headline,
            verdict.colour,
            verdict.reason,
            facts,
            drawings,
            tuple(dict.fromkeys(remarks)),
        )

    def print_section(self) -> SectionPrint | None:
        return self.pane.section_print()

    def notes(self) -> tuple[str, ...]:
        """What the user should be warned of, the tie first."""
        if not (shown := self.feed.good):
            return ()
        judged = self.blind.good.notes if self.blind.good else ()
        return tuple(dict.fromkeys((*shown.warnings, *judged, *shown.result.notes, *self.line.notes())))


def create(session: Session) -> Workspace:
    return InversionWorkspace(session)

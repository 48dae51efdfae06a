"""Angles in the Tie workspace: gathers as tracks, and amplitude against angle at an event."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject, Qt

from lithostep import Control
from lithostep.formats.files.output import write_columns
from lithostep.formats.results.gathers import write_gather
from lithostep.project.angles import Avo, event_columns, well_avo, well_gather
from lithostep.project.gathers import GATHER, avo_setup
from lithostep.project.tie import tied_relation
from lithostep.project.tie_logs import backus_frequency, elastic_logs
from lithostep.project.tie_setup import tie_setup
from lithostep.project.well_synthetic import AS_REFLECTIVITY, gather_at_well
from lithostep.seismic.angle_events import nearest_event
from lithostep.seismic.angles import Gather
from lithostep.velocity import TimeDepth
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.views.tracks.items import DepthLines, HeadingOnly
from lithostep_app.views.tracks.scene import Heading, Item, Scale, TrackKind
from lithostep_app.views.tracks.tools import Pointer, Tool
from lithostep_app.views.tracks.workspace import TracksWorkspace
from lithostep_app.views.well_seismic.tracks import SYNTHETIC_COLOUR, curve, wiggles
from lithostep_app.views.workspace import Export, bring_to_front, on_view
from lithostep_app.widgets.chart import save_drawing
from lithostep_app.widgets.picture import PICTURE_SUFFIXES
from lithostep_app.workspaces.tie.addition import Addition
from lithostep_app.workspaces.tie.angle_page import AvoPage, drawings, event_lines
from lithostep_app.workspaces.tie.angle_panel import AnglesPanel
from lithostep_app.workspaces.tie.scene import Shown

KINDS = {
    "synthetic_gather": TrackKind("Synthetic gather", 2.2),
    "measured_gather": TrackKind("Measured gather", 2.2),
    "vp_vs": TrackKind("Vp/Vs", 1.0),
    "poisson": TrackKind("Poisson's ratio", 1.0),
}
_GATHERS = {"synthetic_gather": ("synthetic", SYNTHETIC_COLOUR), "measured_gather": ("measured", "text")}
_MOST_WIGGLES = 9
_SHEAR_COLOUR = "#c2479b"


@dataclass(frozen=True, eq=False)
class _Study:
    avo: Avo
    relation: TimeDepth
    items: Mapping[str, tuple[Item, ...]]
    backus_hz: float | None


class Angles(Addition):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(session, parent)
        self.kinds = KINDS
        self.panel = self.panels["Angles"] = AnglesPanel(session)
        self.page = self.tables["AVO"] = AvoPage()
        self.tools = [_EventTool(self)]
        self.feed: Feed[_Study] = Feed(session.jobs, "Angles", self)
        assert isinstance(parent, TracksWorkspace)
        self._tie_feed = parent.feed
        self._shown: Shown | None = None
        self._asked: Shown | None = None
        self.feed.changed.connect(self._show)
        self.feed.changed.connect(self.changed)
        self.panel.show_button.clicked.connect(self.show_gathers)
        self.page.time_picked.connect(self.pick)

    def refresh(self, shown: Shown | None, kinds: frozenset[str]) -> None:
        self._shown = shown
        wanted = kinds & KINDS.keys() or on_view(self.page) or on_view(self.panel)
        if not (shown and (wanted or avo_setup(shown.entry).event is not None)):
            self._asked = None
            self.feed.clear()
        elif shown is not self._asked:
            self._asked = shown
            self.feed.request(self.session.subject, partial(_study, shown))
        self._show()

    def _show(self) -> None:
        study, error = self.feed.good, self._tie_feed.error or self.feed.error
        avo, backus_hz = (study.avo, study.backus_hz) if study else (None, None)
        self.panel.show_study(avo, backus_hz, error)
        self.page.show_avo(avo, avo_setup(self._shown.entry).fit_deg if self._shown else (0, 0), error)

    def show_gathers(self) -> None:
        entry = self.session.entry
        self.session.begin_gesture()
        for kind in ("vp_vs", "synthetic_gather", *["measured_gather"] * bool(entry and entry.get(GATHER))):
            self.track_wanted.emit(kind)
        self.session.end_gesture()
        bring_to_front(self.page)

    def pick(self, time_ms: float, gather: str = "", snap: bool = False) -> None:
        """With `snap`, at the nearest peak or trough of the `gather`."""
        if study := self.feed.good:
            if snap:
                time_ms = nearest_event(
                    study.avo.gathers.get(gather, study.avo.gathers["synthetic"]), time_ms
                )
            self.panel.change_avo(event=round(float(study.relation.md_at(time_ms)), 2))
            bring_to_front(self.page)

    def items(self) -> Mapping[str, tuple[Item, ...]]:
        if study := self.feed.good:
            return study.items
        problem = "see Angles" * bool(self.feed.error)
        return {
            name: (HeadingOnly(heading=Heading(k.title, problem, colour="faint")),)
            for name, k in KINDS.items()
        }

    def exports(self) -> list[Export]:
        if not (shown := self._shown):
            return []

        def save_gather(path: Path) -> None:
            made = well_gather(shown.project, shown.entry)
            write_gather(path, gather_at_well(shown.project, shown.entry, shown.tie, made, AS_REFLECTIVITY))

        offered = [Export("Synthetic gather", "gather", (".sgy", ".csv"), save_gather)]
        if (study := self.feed.good) and study.avo.events:
            plots = drawings(study.avo, avo_setup(shown.entry).fit_deg)
            offered += [
                Export(
                    "AVO event", "avo", (".csv",), partial(write_columns, columns=event_columns(study.avo))
                ),
                Export("AVO plot", "avo_plot", PICTURE_SUFFIXES, partial(save_drawing, plots[0])),
                Export("AVO crossplot", "avo_crossplot", PICTURE_SUFFIXES, partial(save_drawing, plots[1])),
            ]
        return offered

    def describe(self) -> list[str]:
        if not self._shown:
            return []
        setup, study = tie_setup(self._shown.entry), self.feed.good
        said = [f"Tied at {setup.angle_deg:g}° of incidence."] * bool(setup.angle_deg)
        said += ["The logs are Backus averages over a tenth of the wavelength."] * setup.backus
        if study and study.avo.events:
            said += [
                " ".join(event_lines(study.avo)),
                *(n for n in study.avo.notes if n not in self._shown.notes),
            ]
        return said


class _EventTool(Tool):
    """A click on a gather picks its nearest peak or trough; with Shift, the very time."""

    def __init__(self, angles: Angles) -> None:
        self._angles = angles

    def _gather(self, pointer: Pointer) -> str:
        kind = pointer.track.spec.kind if pointer.track and pointer.in_body else ""
        return _GATHERS[kind][0] if kind in _GATHERS and self._angles.feed.good else ""

    def cursor(self, pointer: Pointer) -> Qt.CursorShape | None:
        return Qt.CursorShape.CrossCursor if self._gather(pointer) else None

    def press(self, pointer: Pointer) -> bool:
        if gather := self._gather(pointer):
            exact = pointer.modifiers & Qt.KeyboardModifier.ShiftModifier
            self._angles.pick(float(pointer.sheet.scene.axis.forward(pointer.depth)), gather, not exact)
        return bool(gather)


def _study(shown: Shown, control: Control) -> _Study:
    project, entry = shown.project, shown.entry
    avo, setup = well_avo(project, entry, control), tie_setup(entry)
    logs, depth = elastic_logs(project, entry, control, averaged=True), entry.well.depth
    event = (DepthLines(np.array([avo.depth]), "warning", width=2),) if avo.events else ()
    items: dict[str, tuple[Item, ...]] = {}
    for kind, values, scale in (
        ("vp_vs", logs.vp_vs, Scale(1.4, 2.8)),
        ("poisson", logs.poisson, Scale(0, 0.5)),
    ):
        parts = (KINDS[kind].title, ~logs.estimated, _SHEAR_COLOUR), ("Estimated", logs.estimated, "faint")
        items[kind] = tuple(
            curve(title, "", depth, np.where(rows, values, np.nan), colour, scale)
            if (rows & np.isfinite(values)).any()
            else HeadingOnly(heading=Heading(title, colour=colour))
            for title, rows, colour in parts[: 1 + logs.shear_estimated]
        )
    synthetic = avo.gathers["synthetic"].traces.between(avo.times[0], avo.times[-1])
    full = 2.5 * float(synthetic.values.std())
    for kind, (name, colour) in _GATHERS.items():
        if gather := avo.gathers.get(name):
            items[kind] = (_gather_item(name, gather, full, colour, setup.display == "colour"), *event)
        else:
            items[kind] = (HeadingOnly(heading=Heading("No measured gather", colour="faint")),)
    frequency = backus_frequency(project, entry, control) if setup.backus else None
    return _Study(avo, tied_relation(project, entry, control), items, frequency)


def _gather_item(name: str, gather: Gather, full: float, colour: str, coloured: bool) -> Item:
    order = np.argsort(gather.angles_deg)
    if not coloured and len(order) > _MOST_WIGGLES:
        order = order[np.linspace(0, len(order) - 1, _MOST_WIGGLES).round().astype(int)]
    first, last = gather.angles_deg[order[[0, -1]]]
    values = np.nan_to_num(gather.traces.values[order])
    title = f"{name.capitalize()} {first:g}–{last:g}°"
    item = wiggles(title, gather.traces.times, values, full, colour, coloured=coloured)
    return replace(item, heading=Heading(title, "zero phase", colour=colour))

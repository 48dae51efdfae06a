"""The project's wells, curves and tops as commands."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from lithostep import Curve
from lithostep.phrases import counted
from lithostep.project import Entry
from lithostep.project.curves import result_names
from lithostep.project.display.layout import track_of
from lithostep.project.display.styles import default_style
from lithostep.well.details import Top
from lithostep.well.identity import identifier_of
from lithostep_app.model.session import Session
from lithostep_app.model.showing import reveal_depth, shown_range
from lithostep_app.window.search.ranking import Command
from lithostep_app.window.tabs import WorkspaceTabs

if TYPE_CHECKING:
    from lithostep_app.views.tracks.well_tracks import WellTracks

Named = TypeVar("Named", Curve, Top)
_WITH_TRACKS = "Blocking"


def data_commands(session: Session, tabs: WorkspaceTabs) -> Iterator[Command]:
    """A name that many wells share has one row: that of the current well, or else of the first to have it."""
    project, current = session.project, session.entry
    if current is None:
        return
    for entry in project.entries:
        run = partial(session.select, entry.id)
        yield Command(project.titles[entry.id], "Well", run, words=identifier_of(entry.well), weight=1)
    entries = sorted(project.entries, key=lambda entry: entry is not current)

    def place(kind: str, entry: Entry, others: int) -> str:
        return f"{kind} in {project.titles[entry.id]}" + f" and {counted(others, 'more well')}" * bool(others)

    for entry, curve, others in _by_name([(entry, entry.well.curves) for entry in entries]):
        family = curve.family.title if curve.family else ""
        said = " ".join(curve.description.split()) or family
        run = partial(_show_curve, session, tabs, entry.id, curve.name)
        weight = 4.5 if entry is current else -1
        yield Command(curve.name, place("Curve", entry, others), run, "", family, weight, said)
    for name in result_names(current):
        run = partial(_show_curve, session, tabs, current.id, name)
        yield Command(name, place("Result", current, 0), run)
    for entry, top, others in _by_name([(entry, entry.well.tops) for entry in entries]):
        run = partial(_show_top, session, tabs, entry.id, top.depth)
        depth = f"{top.depth:.7g} {entry.well.depth_unit} MD"
        yield Command(top.name, place("Top", entry, others), run, weight=entry is current, detail=depth)


def _by_name(held: list[tuple[Entry, tuple[Named, ...]]]) -> list[tuple[Entry, Named, int]]:
    """Each name's first well, its thing of that name, and how many other wells have one."""
    first: dict[str, tuple[Entry, Named]] = {}
    wells: dict[str, set[int]] = {}
    for entry, things in held:
        for thing in things:
            first.setdefault(thing.name, (entry, thing))
            wells.setdefault(thing.name, set()).add(entry.id)
    return [(entry, thing, len(wells[name]) - 1) for name, (entry, thing) in first.items()]


def _tracks_on_view(tabs: WorkspaceTabs) -> "WellTracks | None":
    """Those of the workspace in front. If it has none, one that does is brought up."""
    from lithostep_app.views.tracks.well_tracks import WellTracks

    for title in (tabs.title, _WITH_TRACKS):
        tabs.bring_up(title)
        for tracks in tabs.workspace.findChildren(WellTracks) if tabs.workspace else ():
            if tracks.isVisible():
                return tracks
    return None


def _add_track(tracks: "WellTracks", name: str) -> None:
    from lithostep_app.views.tracks.results import ResultFeeds

    def add(curve: Curve) -> None:
        layout = tracks.track_layout()
        tracks.edit_layout("Add track", layout.inserting(len(layout.tracks), track_of(default_style(curve))))

    if results := tracks.findChild(ResultFeeds):
        results.fetch(name, add)


def _show_curve(session: Session, tabs: WorkspaceTabs, entry_id: int, name: str) -> None:
    session.select(entry_id)
    if not (tracks := _tracks_on_view(tabs)) or not session.entry:
        return
    well = session.entry.well
    if tracks.track_layout().shows(name):
        session.message.emit(f"{name} is on the tracks.")
    else:
        _add_track(tracks, name)
    if name in well:
        depths, (top, base) = well.depth[np.isfinite(well[name].values)], shown_range(session)
        if not len(depths):
            session.message.emit(f"{name} has no values.")
        elif not ((depths >= top) & (depths <= base)).any():
            reveal_depth(session, float(depths[np.abs(depths - (top + base) / 2).argmin()]))


def _show_top(session: Session, tabs: WorkspaceTabs, entry_id: int, depth: float) -> None:
    session.select(entry_id)
    if _tracks_on_view(tabs):
        reveal_depth(session, depth)

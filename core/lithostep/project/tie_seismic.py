"""The seismic that a well is tied to."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lithostep.arrays import Bools, Floats
from lithostep.control import Control
from lithostep.errors import InputError
from lithostep.phrases import listed
from lithostep.project.document import Entry, Project
from lithostep.project.drift import calibration, has_sonic
from lithostep.project.gathers import tied_gather, trace_at_angle
from lithostep.project.kept_relations import start_relation
from lithostep.project.memo import remembered
from lithostep.project.positions import COORDINATES
from lithostep.project.seismic import WELL_SEISMIC, line_named, lines
from lithostep.project.tie_distances import NEAR_M, distance_doubts, how_far, length, traces_named
from lithostep.project.tie_setup import TieSetup, tie_setup
from lithostep.project.well_on_seismic import FARTHEST_WELL, Placing, placing
from lithostep.seismic.along_path import blend_along, nearest_traces, parallel_paths, trace_points
from lithostep.traces import TraceChoice, TracePlaces, Traces
from lithostep.velocity import TimeDepth

AT_THE_WELL_M = 50.0
"""Within this, a single trace that was imported for another well is at this one too."""
_LEAST_WINDOW_MS = 200
_EACH_SIDE = 3
_STATIONS = 201


@dataclass(frozen=True, eq=False)
class SeismicAtWell:
    line: Traces
    """The line through the well's trace."""
    index: int
    """Of that trace in `line`. Along a path, it is the nearest to the well in the middle of the window."""
    trace: Traces
    """The one trace to tie to: measured, or blended along the well's path."""
    label: str
    """Names the seismic, the trace and its distance from the well."""
    notes: tuple[str, ...]
    distance_m: float | None
    """From the well to what it is tied to, as a mean over the window. None if that is not known."""
    beside: Traces
    """`trace` among its neighbours along the line, which follow the same path."""
    beside_index: int
    """Of `trace` in `beside`."""
    whole: Traces
    """The seismic as the project holds it, such as a part of a cube."""
    position: tuple[float, float] | None
    """Of the well in the middle of the window; None if it is not known to be on this seismic."""
    follows_path: bool
    """Whether `trace` is blended along the path."""
    window: tuple[float, float] | None
    """As it is set, or where the logs can be trusted. None if that is too short, and all is to be tied."""


def tied_seismic(project: Project, entry: Entry, control: Control | None = None) -> SeismicAtWell:
    """`seismic_at_well`, at the times that the well's tie starts from."""
    return seismic_at_well(project, entry, start_relation(entry, tie_setup(entry).start, control))


def tied_line(project: Project, entry: Entry) -> tuple[Traces, int]:
    """The line through the well's trace, and that trace's index in it."""
    seismic = tied_seismic(project, entry)
    return seismic.line, seismic.index


def own_seismic(project: Project, entry: Entry) -> Traces | None:
    """What was imported for this well."""
    own = entry.get(WELL_SEISMIC)
    return line_named(project, own.line) if own else None


def lies_far(project: Project, entry: Entry, traces: Traces) -> bool:
    """Whether positions show that no part of the logs comes within `NEAR_M` of the traces."""
    placed = placing(traces, entry.well, project.get(COORDINATES))
    depth = entry.well.depth
    return NEAR_M < _least_distance(traces, placed, np.linspace(depth[0], depth[-1], _STATIONS)) < np.inf


def choosing_seismic(setup: TieSetup, tries: float = 1.0, **changes: Any) -> TieSetup:
    """The setup with another `line`, `trace` or `along_path`, which was the best of so many `tries`."""
    return replace(setup, match=replace(setup.match, tries=tries), **changes)


def choice_of(places: TracePlaces, index: int) -> TraceChoice:
    """The plainest choice that gives this trace."""
    choices = [TraceChoice(int(places.trace_numbers[index]))]
    if places.is_cube and places.inline is not None and places.crossline is not None:
        choices.insert(
            0, TraceChoice(inline=int(places.inline[index]), crossline=int(places.crossline[index]))
        )
    if places.x is not None and places.y is not None:
        choices.append(TraceChoice(position=(float(places.x[index]), float(places.y[index]))))
    return next((choice for choice in choices if places.locate(choice) == index), choices[0])


@remembered
def seismic_at_well(project: Project, entry: Entry, relation: TimeDepth) -> SeismicAtWell:
    """`relation` says when the well is where, before the tie's shift and stretch."""
    setup = tie_setup(entry)
    first, last = _tied_times(entry, relation)
    times = np.linspace(first, last, _STATIONS)
    chosen = line_named(project, setup.line)
    gather = tied_gather(project, entry)
    at_angle, other_angle = trace_at_angle(gather, setup.angle_deg) if gather else (None, ())
    traces = (
        at_angle
        or chosen
        or own_seismic(project, entry)
        or _default(project, entry, _depths_at(relation, times))
    )
    first, last = times[[0, -1]].clip(traces.start_ms, traces.end_ms)
    tied_depths = _depths_at(relation, np.linspace(first, last, _STATIONS))
    placed = placing(traces, entry.well, project.get(COORDINATES))
    path = placed.path(tied_depths)
    position = None
    if path is not None and _least_distance(traces, placed, tied_depths) <= FARTHEST_WELL:
        position = float(path[len(path) // 2, 0]), float(path[len(path) // 2, 1])
    index = 0 if gather else traces.locate(setup.trace or TraceChoice(position=position))
    near = traces.neighbours(index, _EACH_SIDE)
    beside, used = traces.take(near), np.array([index])
    if path is not None and position and setup.along_path and setup.trace is None and traces.count > 1:
        passed = blend_along(traces, path).sources[:, 0]
        whole_path = placed.path(_depths_at(relation, traces.times))
        # A well that stays in one bin keeps that bin's measured trace.
        if np.ptp(passed) and whole_path is not None:
            beside, used = beside.with_values(parallel_paths(traces, whole_path, index, _EACH_SIDE)), passed
    away = None if path is None else placed.metres_per_unit * np.hypot(*(trace_points(traces)[used] - path).T)
    middle = int(np.flatnonzero(near == index)[0])
    guessed = setup.trace is None and position is None and traces.count > 1
    gone = [f"'{setup.line}' is no longer in the project."] * bool(setup.line and not chosen)
    line = traces.line_through(index)
    return SeismicAtWell(
        line=traces.take(line) if traces.is_cube else traces,
        index=int(np.flatnonzero(line == index)[0]),
        trace=beside.take(middle),
        label=f"{traces.name}, {traces_named(traces, used)}, {how_far(away)}",
        notes=(*gone, *other_angle, *distance_doubts(traces, away, placed.why_not, guessed)),
        distance_m=None if away is None else float(away.mean()),
        beside=beside,
        beside_index=middle,
        whole=traces,
        position=position,
        follows_path=len(used) > 1,
        window=setup.match.window
        or ((float(first), float(last)) if last - first >= _LEAST_WINDOW_MS else None),
    )


def _tied_times(entry: Entry, relation: TimeDepth) -> Floats:
    """The tie's window if it is set; else where the sonic, the knees and the density overlap."""
    setup, well = tie_setup(entry), entry.well
    if setup.match.window or not has_sonic(entry):
        return np.array(setup.match.window or relation.twt_at(well.depth[[0, -1]]))
    sonic = calibration(entry)
    spans = [sonic.log.span, *([(sonic.knees[0].depth, sonic.knees[-1].depth)] if sonic.knees else [])]
    density = next((log for log in well.curves if log.name == setup.density), None)
    density = density if setup.density else well.best_of("density")
    if density is not None and (logged := np.isfinite(well.unspoiled[density.name].values)).any():
        within = logged & (well.depth >= max(top for top, _ in spans))
        within &= well.depth <= min(base for _, base in spans)
        first, last = _main_run(well.depth, within if within.any() else logged)
        # Where the density runs on, the sonic and the knees end the window, between its samples.
        before, after = max(first - 1, 0), min(last + 1, len(logged) - 1)
        first, last = before if logged[before] else first, after if logged[after] else last
        spans.append((well.depth[first], well.depth[last]))
    shared = relation.twt_at([max(top for top, _ in spans), min(base for _, base in spans)])
    return shared if shared[1] - shared[0] >= _LEAST_WINDOW_MS else relation.twt_at(sonic.log.span)


def _main_run(depth: Floats, logged: Bools) -> tuple[int, int]:
    """The first and last row of the interval in which logged depth most exceeds unlogged depth.

    So a gap is crossed only if more is logged beyond it than it lacks.
    """
    lengths = np.gradient(depth) if len(depth) > 1 else np.ones(1)
    gained = np.r_[0, np.cumsum(np.where(logged, lengths, -lengths))]
    end = int((gained - np.minimum.accumulate(gained)).argmax())
    return int(gained[:end].argmin()), end - 1


def _depths_at(relation: TimeDepth, times: Floats) -> Floats:
    """Where the well first reaches each time. Beyond its ends, it stays at them."""
    reached, first = np.unique(np.fmax.accumulate(relation.twt), return_index=True)
    return np.interp(times, reached, relation.md[first])


def _least_distance(traces: Traces, placed: Placing, depths: Floats) -> float:
    """In metres; infinite if it is not known."""
    path = placed.path(depths)
    return np.inf if path is None else float(nearest_traces(traces, path)[0].min() * placed.metres_per_unit)


def _default(project: Project, entry: Entry, depths: Floats) -> Traces:
    """The nearest seismic that is at the well; else the newest that nothing speaks against."""
    held = lines(project)
    if not held:
        raise InputError("There is no seismic to tie to.")
    others = [other for other in project.entries if other.id != entry.id]
    # With no other well and no other seismic, what was handed over can only be meant for this well.
    if len(held) == 1 and not others and (held[0].count == 1 or not project.entries):
        return held[0]
    owners = {own.line: other.well.name for other in others if (own := other.get(WELL_SEISMIC))}
    system, by_hand = project.get(COORDINATES), tie_setup(entry).trace is not None
    away = {line: _least_distance(line, placing(line, entry.well, system), depths) for line in reversed(held)}
    refused = []
    for line in sorted(away, key=away.__getitem__):
        owner, known = owners.get(line.name), np.isfinite(away[line])
        limit = AT_THE_WELL_M if owner and line.count == 1 else NEAR_M
        if away[line] <= limit or not (known or owner) or (by_hand and line.count > 1):
            return line
        where = f"{length(away[line])} away" if known else "at an unknown distance"
        refused.append(f"'{line.name}' ({f'imported for {owner}, ' * bool(owner)}{where})")
    raise InputError(
        f"No seismic is known to be at {entry.well.name}. The project has {listed(refused, 3)}. "
        "Import seismic for this well, or choose one under Inputs > Seismic to tie to it all the same."
    )

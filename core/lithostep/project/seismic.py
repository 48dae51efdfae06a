"""The seismic lines that a project holds, and where its wells stand on them."""

from dataclasses import dataclass, replace

import numpy as np

from lithostep.project.document import Entry, Part, Project
from lithostep.seismic.traces import TraceChoice, TracePlaces, Traces
from lithostep.well import Well

FARTHEST_WELL = 5000.0
"""A well further than this from every trace is taken to be in other coordinates than the seismic."""


@dataclass(frozen=True, eq=False)
class Seismic:
    lines: tuple[Traces, ...] = ()
    """2D lines, parts of cubes and single traces, with distinct names."""


@dataclass(frozen=True)
class WellSeismic:
    line: str = ""
    """The line that was imported for this well."""


SEISMIC = Part("seismic", Seismic)
WELL_SEISMIC = Part("well_seismic", WellSeismic)
PARTS = (SEISMIC, WELL_SEISMIC)


def lines(project: Project) -> tuple[Traces, ...]:
    return (project.get(SEISMIC) or Seismic()).lines


def line_named(project: Project, name: str) -> Traces | None:
    return next((line for line in lines(project) if line.name == name), None)


def with_line(project: Project, traces: Traces, entry_id: int | None = None) -> Project:
    """A copy with `traces` last, under a name of their own; they become the seismic of the given well."""
    wanted, taken = traces.name or "Seismic", {line.name for line in lines(project)}
    names = (wanted, *(f"{wanted} ({number})" for number in range(2, len(taken) + 2)))
    name = next(name for name in names if name not in taken)
    if entry := project.entry(entry_id):
        project = project.replacing(entry.with_part(WELL_SEISMIC, WellSeismic(name)))
    return project.with_part(SEISMIC, Seismic((*lines(project), replace(traces, name=name))))


def without_line(project: Project, name: str) -> Project:
    left = tuple(line for line in lines(project) if line.name != name)
    return project.with_part(SEISMIC, Seismic(left) if left else None)


def line_for(project: Project, entry: Entry | None, name: str = "") -> Traces | None:
    """The line of this name; else the one imported for the well; else the nearest, or the newest."""
    own = entry.get(WELL_SEISMIC) if entry else None
    if found := line_named(project, name) or (own and line_named(project, own.line)):
        return found

    def offset(line: Traces) -> float:
        position = well_position(line, entry.well) if entry else None
        if position is None:
            return np.inf
        return line.misplacement(line.locate(TraceChoice(position=position)), position)

    return min(reversed(lines(project)), key=offset, default=None)


def well_position(places: TracePlaces, well: Well) -> tuple[float, float] | None:
    """The middle of the logs in the seismic's coordinates; None if unknown or far from every trace."""
    east, north = well.datums.easting, well.datums.northing
    if east is None or north is None or places.x is None:
        return None
    scale = well.metres_per_unit / places.metres_per_unit
    northward, eastward = well.trajectory.offsets(float(well.depth[len(well.depth) // 2]))
    position = float(east + scale * eastward), float(north + scale * northward)
    nearest = places.locate(TraceChoice(position=position))
    return position if places.misplacement(nearest, position) <= FARTHEST_WELL else None


def well_choice(places: TracePlaces, well: Well) -> TraceChoice:
    """The trace nearest to the well if its place is known, else the middle one."""
    return TraceChoice(position=well_position(places, well))

"""A well beside its seismic, in two-way time."""

from lithostep.project import Project
from lithostep.project.drift import has_sonic
from lithostep.project.gathers import GATHER
from lithostep.project.seismic import lines


def has_sonic_and_seismic(project: Project) -> bool:
    """Whether some well can be set against seismic."""
    seismic = bool(lines(project))
    return any((seismic or entry.get(GATHER)) and has_sonic(entry) for entry in project.entries)

"""The Map workspace: wells and seismic lines from above, with posted values and their contours."""

from lithostep.project import Project
from lithostep.project.seismic import lines
from lithostep_app.model.registration import Registration


def _has_places(project: Project) -> bool:
    heads = (entry.well.datums for entry in project.entries)
    placed = any(head.easting is not None or head.latitude is not None for head in heads)
    return placed or any(line.x is not None for line in lines(project))


REGISTRATION = Registration(
    __name__,
    "Map",
    "Field",
    purpose="Wells from above, with posted values and contours.",
    has_input=_has_places,
    needs="wells or seismic with coordinates",
)

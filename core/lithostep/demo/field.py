"""The demo project. It holds data only: every result is computed when it is shown."""

from lithostep.demo.dipmeter import with_dipmeter
from lithostep.demo.earth import SITES, demo_earth
from lithostep.demo.logs import logged_well
from lithostep.demo.seismic import with_seismic
from lithostep.demo.velocity import with_velocity
from lithostep.project import Entry, Project


def demo_project() -> Project:
    """Three synthetic wells on one line, with data for every workspace."""
    earth = demo_earth()
    project = Project()
    for site in SITES:
        project = project.adding(Entry(logged_well(earth, site)))
    for add in (with_velocity, with_seismic, with_dipmeter):
        project = add(project, earth)
    return project

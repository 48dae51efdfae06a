"""The demo project. It holds data only: every result is computed when it is shown."""

from lithostep.demo.earth import SITES, demo_earth
from lithostep.demo.logs import logged_well
from lithostep.project import Entry, Project


def demo_project() -> Project:
    """Three synthetic wells on one line, with data for every workspace."""
    earth = demo_earth()
    project = Project()
    for site in SITES:
        entry = Entry(logged_well(earth, site))
        project = project.adding(entry)
    return project

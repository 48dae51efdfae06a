from lithostep.demo.earth import Earth
from lithostep.project import Project


def with_seismic(project: Project, earth: Earth) -> Project:
    return project

from lithostep.demo.earth import Earth
from lithostep.project import Project


def with_velocity(project: Project, earth: Earth) -> Project:
    return project

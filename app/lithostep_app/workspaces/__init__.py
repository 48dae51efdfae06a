"""One folder for each workspace, and one line here. Its widgets are imported when its tab is first shown."""

from importlib import import_module
from typing import Any, get_args

from lithostep_app.dialogs.importing.well_kinds import WELL_IMPORTERS
from lithostep_app.model.importers import Importer, TableImporter
from lithostep_app.model.registration import Group, Registration

# Within a group, in the order of the tabs.
PACKAGES = [
    ".inventory",
    ".blocking",
    ".petrophysics",
    ".crossplot",
    ".dips",
    ".correlation",
    ".map",
    ".drift",
    ".vsp",
    ".tie",
    ".inversion",
    ".section",
    ".heterogeneity",
]


def workspaces() -> dict[str, Registration]:
    """Every workspace by its title, in the order of the tabs."""
    registered = (import_module(package, __name__).REGISTRATION for package in PACKAGES)
    return {
        each.title: each for each in sorted(registered, key=lambda each: get_args(Group).index(each.group))
    }


def importers() -> dict[str, Importer]:
    """Every kind of input by its key: those of a well itself, then each workspace's."""
    added = (importer for registration in workspaces().values() for importer in registration.importers)
    return {importer.key: importer for importer in (*WELL_IMPORTERS, *added)}


def table_importers() -> dict[str, TableImporter[Any]]:
    """The kinds of input that go through the one import dialog."""
    return {key: importer for key, importer in importers().items() if isinstance(importer, TableImporter)}


def line_workspace() -> str:
    """The title of the workspace in which a seismic line is opened."""
    return next(title for title, registration in workspaces().items() if registration.opens_lines)

"""A workspace is one folder and one line: the window learns all else from its registration."""

import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from driving import click, click_menu, settle, shortcut, undo
from lithostep_app import workspaces
from lithostep_app.dialogs.importing.dialog import ImportDialog

REGISTRATION = """
from lithostep.formats.tables import Role, TableKind
from lithostep.project import Part
from lithostep_app.model.importers import TableImporter
from lithostep_app.model.registration import Listing, Registration

SHOWS = Part("shows", tuple)
TABLE = TableKind(
    "shows", "Gas shows", (Role("show", "Show", ("show",), required=True),),
    lambda columns: tuple(columns.column("show").numbers.tolist()),
)
REGISTRATION = Registration(
    __name__, "Mud gas", "Logs",
    listings=(Listing(SHOWS, "Shows", len),),
    importers=(TableImporter(TABLE, lambda entry, read: entry.with_part(SHOWS, read.value)),),
)
"""
WORKSPACE = """
from lithostep_app.views.workspace import Workspace
from . import SHOWS

class Core(Workspace):
    def refresh(self):
        self.shows = self.session.entry.get(SHOWS)

create = Core
"""


@pytest.fixture
def core_workspace(tmp_path, monkeypatch):
    (folder := tmp_path / "mud_gas").mkdir()
    (folder / "__init__.py").write_text(REGISTRATION)
    (folder / "workspace.py").write_text(WORKSPACE)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(workspaces, "PACKAGES", [*workspaces.PACKAGES, "mud_gas"])
    yield
    for name in ("mud_gas", "mud_gas.workspace"):
        sys.modules.pop(name, None)


def menu_entries(window, title):
    menu = next(action.menu() for action in window.menuBar().actions() if action.text() == title)
    return menu, [action.text() for action in menu.actions()]


def test_a_new_workspace_gets_its_tab_import_and_tree_entry(core_workspace, window, blocking, tmp_path):
    (tmp_path / "shows.csv").write_text("Show\n11\n12\n15\n")
    window.opener.open([tmp_path / "shows.csv"])
    settle(window)
    dialog = window.findChild(ImportDialog)
    assert dialog.kind.currentText() == "Gas shows"
    click(dialog.ok)
    settle(window)
    assert window.tabs.title == "Mud gas" and window.tabs.workspace.shows == (11, 12, 15)

    shortcut(window, Qt.Key.Key_2)
    (row,) = (row for row in window.tree.rows(window.tree.rows()[0]) if row.text(0) == "Shows")
    assert row.text(1) == "3"
    window.tree.setCurrentItem(row)
    QTest.keyClick(window.tree, Qt.Key.Key_Return)
    assert window.tabs.title == "Mud gas"
    QTest.keyClick(window.tree, Qt.Key.Key_Delete)
    assert window.tabs.workspace.shows is None
    undo(window)
    assert window.tabs.workspace.shows == (11, 12, 15)


def test_the_view_menu_lists_a_workspace_under_its_group(core_workspace, window, blocking):
    menu, entries = menu_entries(window, "&View")
    assert entries[: entries.index("Field")] == [
        "Data",
        "Inventory",
        "Logs",
        "Blocking",
        "Petrophysics",
        "Crossplot",
        "Dips",
        "Mud gas",
    ]
    menu.popup(window.pos())
    click_menu(menu, "Mud gas")
    assert window.tabs.title == "Mud gas"

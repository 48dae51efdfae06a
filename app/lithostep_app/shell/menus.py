"""The menu bar."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSettings
from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from lithostep import __version__
from lithostep_app.shell.exporting import fill_export_menu
from lithostep_app.theme import THEMES, apply_theme
from lithostep_app.widgets.text import tell
from lithostep_app.workspaces import WORKSPACES

if TYPE_CHECKING:
    from lithostep_app.shell.window import MainWindow

Key = QKeySequence.StandardKey


def build_menus(window: "MainWindow") -> None:
    bar = window.menuBar()
    _file_menu(window, bar.addMenu("&File"))
    _edit_menu(window, bar.addMenu("&Edit"))
    _view_menu(window, bar.addMenu("&View"))
    about = f"Lithostep {__version__}\nAn open workstation for interpreting well logs."
    bar.addMenu("&Help").addAction("&About Lithostep", partial(tell, window, "About Lithostep", about))


def _file_menu(window: "MainWindow", menu: QMenu) -> None:
    menu.addAction("&Open…", Key.Open, window.opener.ask)
    menu.addAction("Open the &demo", window.opener.open_demo)
    menu.addSeparator()
    export = menu.addMenu("&Export")
    export.aboutToShow.connect(lambda: fill_export_menu(export, window.tabs.workspace))
    menu.addSeparator()
    menu.addAction("&Quit", "Ctrl+Q", window.close)


def _edit_menu(window: "MainWindow", menu: QMenu) -> None:
    stack = window.session.undo_stack
    undo, redo = stack.createUndoAction(window, "&Undo"), stack.createRedoAction(window, "&Redo")
    undo.setShortcut(Key.Undo)
    redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
    menu.addActions([undo, redo])


def _view_menu(window: "MainWindow", menu: QMenu) -> None:
    for number, title in enumerate(WORKSPACES, 1):
        menu.addAction(title, f"Ctrl+{number}", partial(window.tabs.bring_up, title))
    menu.addSeparator()
    menu.addActions([dock.toggleViewAction() for dock in window.docks])
    menu.addAction("&Reset the docks", window.reset_docks)
    menu.addSeparator()
    themes, group = menu.addMenu("&Theme"), QActionGroup(menu)
    for name in THEMES:
        action = themes.addAction(name, partial(_choose_theme, name))
        action.setCheckable(True)
        action.setChecked(name == QSettings().value("theme", "System"))
        group.addAction(action)


def _choose_theme(name: str) -> None:
    QSettings().setValue("theme", name)
    apply_theme(name)

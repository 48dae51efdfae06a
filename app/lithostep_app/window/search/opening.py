"""Opening the command search on what the window holds at this moment."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from lithostep_app.model.session import Session
from lithostep_app.widgets.tool_button import ToolButton
from lithostep_app.window.search.actions import menu_commands, page_commands, workspace_commands
from lithostep_app.window.search.box import SearchBox
from lithostep_app.window.search.data import data_commands
from lithostep_app.window.tabs import WorkspaceTabs

_KEY = QKeySequence("Ctrl+K")


def add_search(menu: QMenu, window: QMainWindow, session: Session, tabs: WorkspaceTabs) -> None:
    """An entry of this menu, and a button at the end of the menu bar."""
    action = menu.addAction("&Search for anything…", _KEY, partial(_open, window, session, tabs))
    title = f"Search ({_KEY.toString(QKeySequence.SequenceFormat.NativeText)})"
    button = ToolButton(title, "Find any action, parameter, well, curve or top.", like="Search")
    button.setParent(window.menuBar())
    button.setAutoRaise(True)
    # Any higher, and it would take height from the plots.
    button.setFixedHeight(window.fontMetrics().height() + 4)
    button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    button.clicked.connect(action.trigger)
    window.menuBar().setCornerWidget(button)


def _open(window: QMainWindow, session: Session, tabs: WorkspaceTabs) -> None:
    commands = list(menu_commands(window.menuBar()))
    if (session.project.entries or session.project.parts) and tabs.workspace:
        commands += workspace_commands(tabs.workspace, tabs.title)
        commands += page_commands(tabs)
        commands += data_commands(session, tabs)
    SearchBox(window, commands).show()

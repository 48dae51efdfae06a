"""The menu bar."""

from functools import partial
from typing import TYPE_CHECKING, get_args

from PySide6.QtCore import QSettings, Qt, QUrl
from PySide6.QtGui import QActionGroup, QDesktopServices, QKeySequence
from PySide6.QtWidgets import QMenu

from lithostep import __version__
from lithostep_app.dialogs.well_editing.menu import fill_well_menu
from lithostep_app.model.registration import Group
from lithostep_app.widgets.folding_tabs import FOLD_KEY
from lithostep_app.widgets.text import menu_text, tell
from lithostep_app.widgets.theme import THEMES, apply_theme
from lithostep_app.window.exporting import fill_export_menu
from lithostep_app.window.failures import log_folder
from lithostep_app.window.history import StepAction
from lithostep_app.window.import_menu import add_import_menu
from lithostep_app.window.manual import fill_manual_menu
from lithostep_app.window.plot_handles import FILL_KEY, WINDOW_KEY
from lithostep_app.window.print_actions import add_print_actions
from lithostep_app.window.search.opening import add_search
from lithostep_app.workspaces import workspaces

if TYPE_CHECKING:
    from lithostep_app.window.window import MainWindow

Key = QKeySequence.StandardKey


def build_menus(window: "MainWindow") -> None:
    bar = window.menuBar()
    _file_menu(window, bar.addMenu("&File"))
    _edit_menu(window, bar.addMenu("&Edit"))
    well = bar.addMenu("&Well")
    well.aboutToShow.connect(partial(fill_well_menu, well, window.session, window))
    _view_menu(window, bar.addMenu("&View"))
    _help_menu(window, bar.addMenu("&Help"))


def _file_menu(window: "MainWindow", menu: QMenu) -> None:
    menu.addAction("&New project", Key.New, window.file.new)
    menu.addAction("&Open…", Key.Open, window.opener.ask)
    recent = menu.addMenu("Open &recent")
    recent.aboutToShow.connect(partial(_fill_recent, window, recent))
    menu.addAction("Open the &demo", window.open_demo)
    menu.addSeparator()
    saves = (
        menu.addAction("&Save", Key.Save, window.file.start_save),
        menu.addAction("Save &as…", "Ctrl+Shift+S", window.file.start_save_as),
    )

    def enable_saves() -> None:
        project = window.session.project
        for action in saves:
            action.setEnabled(bool(project.entries or project.parts or window.file.path))

    window.session.changed.connect(enable_saves)
    window.session.replaced.connect(enable_saves)
    enable_saves()
    menu.addAction("Recover &unsaved work…", partial(_recover, window))
    menu.addSeparator()
    add_import_menu(menu, window.opener)
    export = menu.addMenu("&Export")
    export.aboutToShow.connect(lambda: fill_export_menu(export, window.tabs.workspace))
    templates = menu.addMenu("Te&mplate")
    templates.aboutToShow.connect(partial(window.templates.fill, templates))
    menu.addSeparator()
    add_print_actions(menu, window)
    menu.addSeparator()
    menu.addAction("&Quit", "Ctrl+Q", window.close)


def _fill_recent(window: "MainWindow", menu: QMenu) -> None:
    menu.clear()
    paths = window.recent.paths()
    for number, path in enumerate(paths, 1):
        folder = menu.fontMetrics().elidedText(str(path.parent), Qt.TextElideMode.ElideMiddle, 320)
        menu.addAction(
            f"&{number}  " + menu_text(f"{path.name}  ({folder})"), partial(window.open_recent, path)
        )
    menu.addSeparator()
    menu.addAction("&Clear the list", window.recent.clear).setEnabled(bool(paths))


def _recover(window: "MainWindow") -> None:
    if not window.file.offer_recovery():
        tell(window, "Recover unsaved work", "There is no unsaved work from a window that has stopped.")


def _help_menu(window: "MainWindow", menu: QMenu) -> None:
    menu.addAction("&Help on this workspace", "F1", lambda: window.show_help())
    manual = menu.addMenu("&Manual")
    manual.aboutToShow.connect(partial(fill_manual_menu, manual, window.show_help))
    menu.addSeparator()
    menu.addAction("Show the &log folder", lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(log_folder())))
    about = (
        f"Lithostep {__version__}\nAn open workstation for interpreting well logs.\n\n"
        "Free software under the MIT licence. It uses Qt and PySide6 under the GNU LGPL, version 3; "
        "the manual lists its other components."
    )
    menu.addAction("&About Lithostep", partial(tell, window, "About Lithostep", about))


def _edit_menu(window: "MainWindow", menu: QMenu) -> None:
    stack = window.session.undo_stack
    undo = StepAction("&Undo", stack.undoTextChanged, stack.canUndoChanged, window)
    redo = StepAction("&Redo", stack.redoTextChanged, stack.canRedoChanged, window)
    undo.triggered.connect(stack.undo)
    redo.triggered.connect(stack.redo)
    undo.setShortcut(Key.Undo)
    redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
    menu.addActions([undo, redo])
    menu.addAction("Undo &history…", "Ctrl+Shift+H", window.show_history)
    menu.addSeparator()
    add_search(menu, window, window.session, window.tabs)


def _view_menu(window: "MainWindow", menu: QMenu) -> None:
    registered = workspaces()
    shortcuts = window.tabs.bar.keys
    for group_title in get_args(Group):
        menu.addSection(group_title)
        for title in (title for title, each in registered.items() if each.group == group_title):
            menu.addAction(title, shortcuts.get(title, ""), partial(window.tabs.bring_up, title))
    menu.addSeparator()
    menu.addAction("&Next workspace", "Ctrl+Tab", partial(window.tabs.step, 1))
    menu.addAction("Pre&vious workspace", "Ctrl+Shift+Tab", partial(window.tabs.step, -1))
    menu.addSeparator()
    menu.addAction("&Fill the window with the plot", FILL_KEY, lambda: window.plots.fill())
    menu.addAction("Move the plot to its own &window", WINDOW_KEY, lambda: window.plots.move_out())
    menu.addAction("Return &all plots", window.plots.return_all)
    menu.addSeparator()
    docks = window.docks
    for text, key, dock in (
        ("Hide or show the pro&ject", "F6", docks.project),
        ("Fold or unfold the ta&bles", FOLD_KEY, docks.tables),
        ("Hide or show the &parameters", "F8", docks.parameters),
    ):
        menu.addAction(text, key, partial(docks.toggle, dock))
    floating = menu.addMenu("F&loat or dock")
    for dock in docks.all:
        floating.addAction(dock.windowTitle(), partial(docks.toggle_floating, dock))
    menu.addAction("&Reset the docks", window.reset_docks)
    menu.addSeparator()
    themes = menu.addMenu("&Theme")
    group = QActionGroup(menu)
    for name in THEMES:
        action = themes.addAction(name, partial(_choose_theme, name))
        action.setCheckable(True)
        action.setChecked(name == QSettings().value("theme", "System"))
        group.addAction(action)


def _choose_theme(name: str) -> None:
    QSettings().setValue("theme", name)
    apply_theme(name)

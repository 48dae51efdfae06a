"""File > Import."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu

from lithostep_app.importing.registry import importers
from lithostep_app.widgets.text import menu_text

if TYPE_CHECKING:
    from lithostep_app.shell.opening import Opener


def add_import_menu(file_menu: QMenu, opener: "Opener") -> QMenu:
    menu = file_menu.addMenu("&Import")
    separator = menu.addSeparator()
    menu.addAction("A table from the &clipboard…", "Ctrl+Shift+V", opener.paste)
    report = menu.addAction("Import &notes", opener.show_notes)

    def list_kinds() -> None:
        """Not before the menu is opened: finding the kinds loads their modules."""
        report.setEnabled(opener.session.entry is not None)
        if menu.actions()[0] is separator:
            for key, importer in importers().items():
                action = menu.addAction(f"{menu_text(importer.title)}…", partial(opener.ask_for, key))
                menu.insertAction(separator, action)

    menu.aboutToShow.connect(list_kinds)
    return menu

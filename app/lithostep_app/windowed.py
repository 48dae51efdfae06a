"""`lithostep-window`: the start for shortcuts and double clicks, where there is no console to print to.

Lithostep is imported only inside the functions, so that a broken installation is reported like any error.
"""

import ctypes
import os
import sys
import traceback
from contextlib import suppress

_ERROR_ICON = 0x10


def main() -> None:
    """Do what `lithostep` does, but say in a box why the window could not be opened."""
    _supply_streams()
    arguments = sys.argv[1:]
    is_command = False
    try:
        from lithostep_app import cli

        # The frozen window runs commands through its own program. They must not raise boxes of their own.
        is_command = arguments != ["demo"] and bool(arguments) and arguments[0] in cli.COMMANDS
        cli.prepare_process()
        status = cli.run(arguments, complain=None if is_command else show_error)
    except Exception as error:
        traceback.print_exc()
        if not is_command:
            show_error(f"{type(error).__name__}: {error}", traceback.format_exc())
        status = 1
    sys.exit(status)


def show_error(message: str, details: str = "") -> None:
    """In a box of Qt's or, if Qt is what failed, of Windows'. Elsewhere only standard error is left."""
    text = f"Lithostep could not start.\n\n{message}"
    with suppress(Exception):
        _show_with_qt(text, details)
        return
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, f"{text}\n\n{details[-1500:]}", "Lithostep", _ERROR_ICON)


def _show_with_qt(text: str, details: str) -> None:
    from lithostep_app.window.launch import application

    application(on_screen=True)

    from PySide6.QtCore import Qt
    from PySide6.QtWidgets import QMessageBox

    box = QMessageBox(QMessageBox.Icon.Critical, "Lithostep", text, QMessageBox.StandardButton.Ok)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDetailedText(details)
    box.exec()


def _supply_streams() -> None:
    """Without a console Python leaves the standard streams None, which libraries that print do not expect."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: PTH123, SIM115

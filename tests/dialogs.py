"""Answering the window's dialogs and using its menu bar."""

from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox

from driving import click, click_menu, settle


@contextmanager
def answering(window, *answers):
    """Answer the dialogs that come up: a path is typed, anything else is a button. Yields their texts."""
    waiting, texts, timer = list(answers), [], QTimer(interval=5)

    already_open = QApplication.activeModalWidget()

    def answer():
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog is already_open:
            return
        reply = waiting.pop(0) if waiting else None
        if isinstance(dialog, QFileDialog) and isinstance(reply, Path):
            name = dialog.findChild(QLineEdit, "fileNameEdit")
            name.setText(str(reply))
            QTest.keyClick(name, Qt.Key.Key_Return)
        elif isinstance(dialog, QMessageBox) and isinstance(reply, str):
            texts.append(dialog.text())
            click(next(each for each in dialog.buttons() if each.text().replace("&", "").startswith(reply)))
        else:
            waiting.append(f"nothing was meant for {dialog.windowTitle()}")
            dialog.reject()

    timer.timeout.connect(answer)
    timer.start()
    try:
        yield texts
        settle(window)
        QTest.qWait(30)
    finally:
        timer.stop()
    assert not waiting
    window.activateWindow()
    QApplication.processEvents()


def menu(window, title, *entries):
    opened = next(each for each in window.menuBar().actions() if each.text().replace("&", "") == title).menu()
    opened.popup(window.pos())
    click_menu(opened, *entries)

"""The steps that whole jobs share, done with mouse and keys, and counted."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QPushButton

from driving import Actions, click, click_menu, settle, shortcut


class User:
    """`len(actions)` is how many it has taken. Only the system's file dialogs are stood in for."""

    def __init__(self, window, folder, monkeypatch):
        self.window, self.actions, self._folder, self._patch = window, Actions(), folder, monkeypatch

    def do(self, action, *arguments, **options):
        self.actions(action, *arguments, **options)
        settle(self.window)

    def open_folder(self, folder):
        """Returns the review."""
        self.actions(self._patch.setattr, QFileDialog, "getExistingDirectory", lambda *_: str(folder))
        buttons = self.window.welcome.findChildren(QPushButton)
        self.do(click, next(each for each in buttons if each.text() == "Open a folder…"))
        return QApplication.activeModalWidget()

    def go_to(self, title):
        bar = self.window.tabs.bar
        index = next(index for index in range(bar.count()) if bar.tabText(index) == title)
        self.do(click, bar, bar.tabRect(index).center())
        settle(self.window)
        return self.window.tabs.workspace

    def export(self, title, name):
        path, bar = self._pick_file(name), self.window.menuBar()
        self.actions(click, bar, bar.actionGeometry(bar.actions()[0]).center())
        self.do(click_menu, QApplication.activePopupWidget(), "Export", title, count=2)
        return path

    def print(self, name):
        path = self._pick_file(name)
        self.do(shortcut, self.window, Qt.Key.Key_P)
        dialog = QApplication.activeModalWidget()
        self.do(click, dialog.save)
        self.do(QTest.keyClick, dialog, Qt.Key.Key_Escape)
        return path

    def _pick_file(self, name):
        path = self._folder / name
        self._patch.setattr(QFileDialog, "exec", lambda _dialog: 1)
        self.actions(self._patch.setattr, QFileDialog, "selectedFiles", lambda _dialog: [str(path)])
        return path

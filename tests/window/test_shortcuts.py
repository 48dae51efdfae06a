"""The tools' keys and looks, and the manual's list of all keys."""

import re
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence, QShortcut
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractItemView, QApplication, QLineEdit, QMenu

from driving import click, open_workspace
from lithostep.project import Entry, Project
from lithostep_app.widgets.theme import apply_theme
from lithostep_app.widgets.tool_bar import ToolBar
from lithostep_app.workspaces import workspaces
from lithostep_resources import load_toml

PAGE = (Path(__file__).parents[2] / "docs/shortcuts.md").read_text(encoding="utf-8")
VIEWS_OWN = {"Correlation": set("AXNP"), "Dips": set("GRB")}


def rows_under(heading):
    section = PAGE.split(f"## {heading}\n")[1].split("\n## ")[0]
    return [line.strip("| ").split(" | ") for line in section.splitlines() if line.startswith("| ")][1:]


def press(key):
    QTest.keyClick(QApplication.focusWidget(), key)


def test_no_keys_collide_and_the_manual_and_the_search_list_what_there_is(window, demo):
    bare = demo.entries[0].well
    open_workspace(window, Project().adding(Entry(bare)), "Inventory")
    for menu in window.menuBar().findChildren(QMenu, options=Qt.FindChildOption.FindDirectChildrenOnly):
        menu.aboutToShow.emit()
    keys = [key.toString() for action in window.findChildren(QAction) for key in action.shortcuts()]
    keys += [each.key().toString() for each in window.findChildren(QShortcut)]
    assert len(keys) == len(set(keys))
    # A platform may add keys of its own to a standard one, such as F14 to Undo.
    standard = QKeySequence.StandardKey
    extra = {key.toString() for each in standard for key in QKeySequence.keyBindings(each)[1:]}
    listed = {key for row in rows_under("The window") for key in re.findall("`(.+?)`", row[0])}
    assert set(keys) - extra <= listed <= set(keys)
    tools, topics = dict(rows_under("Tools")), load_toml("topics.toml")
    assert set(topics) == set(workspaces())
    for title in workspaces():
        window.tabs.bring_up(title)
        workspace = window.tabs.workspace
        buttons = [button for bar in workspace.findChildren(ToolBar) for button in bar.buttons.values()]
        own = [button.key.toString() for button in buttons]
        assert len(own) == len(set(own)) and not set(own) & {*keys, *VIEWS_OWN.get(title, ())}
        assert all(f"({key})" in button.toolTip() for key, button in zip(own, buttons, strict=True))
        assert tools.get(title, "") == ", ".join(f"`{each.key.toString()}` {each.text()}" for each in buttons)
        for kind in ("panels", "tables"):
            assert set(topics[title][kind]) == set(getattr(workspace, kind)), (title, kind)


def test_keys_take_and_put_away_a_tool_but_not_while_typing(window, blocking):
    buttons = blocking.view.tool_bar.buttons
    for kind in (QLineEdit, QAbstractItemView):
        for each in window.findChildren(kind):
            if each.isVisible() and each.isEnabled() and each.focusPolicy() != Qt.FocusPolicy.NoFocus:
                each.setFocus()
                press(Qt.Key.Key_B)
                press(Qt.Key.Key_Escape)
                assert not window.session.undo_stack.count() and buttons["Look"].isChecked()
                each.setFocus()
                press(Qt.Key.Key_B)
                assert buttons["Look"].isChecked()
                press(Qt.Key.Key_Escape)
    click(blocking.tracks.view)
    press(Qt.Key.Key_B)
    assert buttons["Boundaries"].isChecked()
    press(Qt.Key.Key_Escape)
    assert buttons["Look"].isChecked()
    for title, key, name in (
        ("Correlation", Qt.Key.Key_G, "Ghost"),
        ("Section", Qt.Key.Key_F, "Fault"),
        ("Map", Qt.Key.Key_P, "Draw a panel"),
    ):
        window.tabs.bring_up(title)
        QApplication.processEvents()
        window.setFocus()
        button = window.tabs.workspace.findChild(ToolBar).buttons[name]
        press(key)
        assert button.isChecked() and buttons["Look"].isChecked()
        press(Qt.Key.Key_Escape)
        assert not button.isChecked()


def test_a_narrow_bar_drops_words_and_a_pressed_tool_stands_out_in_the_dark(window):
    bar = ToolBar()
    bar.modes(dict.fromkeys(("Look", "Boundaries", "Mark noisy"), ""), print)
    bar.setParent(window)
    bar.show()
    look, _, noisy = buttons = bar.buttons.values()
    wide, narrow = bar.sizeHint().width(), bar.minimumSizeHint().width()
    for width, worded in ((wide, [1, 1, 1]), (wide - 1, [1, 1, 0]), (narrow, [0, 0, 0]), (wide, [1, 1, 1])):
        bar.resize(width, 30)
        QApplication.processEvents()
        assert [each.worded for each in buttons] == worded
        assert all(each.width() >= each.sizeHint().width() for each in buttons)
        assert bar.minimumSizeHint().width() == narrow < 100
    apply_theme("Dark")
    QApplication.processEvents()
    on, off = (each.grab().toImage().pixelColor(10, 0).lightnessF() for each in (look, noisy))
    assert on - off > 0.3

"""Seeded random clicks, drags and typing in every workspace, with undo and redo among them."""

import logging
import os
import random

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QDialog,
    QFileDialog,
    QGraphicsView,
    QMenu,
    QPushButton,
)

from comparing import assert_same
from driving import (
    CONTROL,
    choose,
    click,
    click_cell,
    drag,
    edit_cell,
    open_workspace,
    redo,
    settle,
    show_page,
    type_into,
    undo,
    wheel,
)
from lithostep.demo import demo_field
from lithostep.project import load_project
from lithostep.project.display.view import VIEW
from lithostep_app.views.tracks.view import TrackView
from lithostep_app.widgets.fields import Choice, Slider, TextField
from lithostep_app.widgets.table import DataTable
from lithostep_app.widgets.tick_cells import NO, YES
from lithostep_app.workspaces import workspaces

_FIRST, _, _LAST = os.environ.get("LITHOSTEP_TEST_SEED", "1").partition("-")
SEEDS = range(int(_FIRST), int(_LAST or _FIRST) + 1)
ACTIONS, MOST_ACTIONS = 40, 200
OF_A_FIELD = ("Inventory", "Correlation", "Map", "Section")
TOOL_KEYS = (*"vbnpcrlogdkhftisue0123", Qt.Key.Key_Escape)
WINDOW_KEYS = (
    (Qt.Key.Key_F6,),
    (Qt.Key.Key_F7,),
    (Qt.Key.Key_F11,),
    (Qt.Key.Key_F11, Qt.KeyboardModifier.ShiftModifier),
    (Qt.Key.Key_Escape,),
    (Qt.Key.Key_Escape,),
)
TEXTS = ("", "0", "-1", "0.5", "2", "7", "30", "1400", "1e9", "text")
KEYS = (Qt.Key.Key_Delete, Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Left, Qt.Key.Key_Right)


def somewhere(widget, luck):
    return QPoint(luck.randrange(1, max(widget.width(), 2)), luck.randrange(1, max(widget.height(), 2)))


def use_plot(plot, luck):
    surface = plot.viewport() if isinstance(plot, QGraphicsView) else plot
    start = somewhere(surface, luck)
    match luck.randrange(4):
        case 0:
            drag(surface, start, somewhere(surface, luck), steps=2)
        case 1:
            click(surface, start)
            QTest.keyClick(plot, luck.choice(KEYS))
        case 2:
            QTest.mouseDClick(surface, Qt.MouseButton.LeftButton, pos=start)
            # A real mouse lets go afterwards, which Qt's stand-in does not.
            QTest.mouseRelease(surface, Qt.MouseButton.LeftButton, pos=start)
        case 3:
            wheel(surface, start, luck.choice((-3, 3)), CONTROL)


def use_table(table, luck):
    if rows := table.model().rowCount():
        row, column = luck.randrange(rows), luck.randrange(len(table.columns))
        ticked = table.columns[column].values[row] in (YES, NO)
        if table.columns[column].editable and not ticked and table.itemDelegateForColumn(column) is None:
            edit_cell(table, row, column, luck.choice(TEXTS))
        else:
            click_cell(table, row, column)
            QTest.keyClick(table, luck.choice(KEYS))


def use(widget, luck):
    if isinstance(widget, TextField):
        type_into(widget, luck.choice(TEXTS))
    elif isinstance(widget, Slider):
        QTest.keyClick(widget, luck.choice((Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)))
    elif isinstance(widget, Choice):
        choose(widget, widget.itemText(luck.randrange(widget.count())))
    elif isinstance(widget, QAbstractButton):
        click(widget, QPoint(8, widget.height() // 2))
    elif isinstance(widget, DataTable):
        use_table(widget, luck)
    else:
        use_plot(widget, luck)


def usable(page):
    kinds = (TextField, Slider, Choice, QAbstractButton, DataTable, TrackView, QGraphicsView)
    return [
        widget
        for kind in kinds
        for widget in [page, *page.findChildren(kind)]
        if isinstance(widget, kind)
        and widget.isVisible()
        and widget.isEnabled()
        and not (isinstance(widget, Choice) and not widget.count())
        and not (isinstance(widget, QAbstractButton) and widget.text().endswith("…"))
        and not (isinstance(widget, QPushButton) and widget.menu())
    ]


def use_window(window, workspace, luck):
    """A tool's key, a dock or a plot moved aside or back, or another well."""
    match luck.randrange(3):
        case 0 if plots := [
            plot for plot in usable(workspace) if isinstance(plot, TrackView | QGraphicsView)
        ]:
            plot = luck.choice(plots)
            plot.setFocus()
            QTest.keyClick(plot, luck.choice(TOOL_KEYS))
        case 1:
            QTest.keyClick(window, *luck.choice(WINDOW_KEYS))
        case 2:
            window.session.select(luck.choice(window.session.project.entries).id)


def act(window, workspace, luck):
    pages = [*workspace.panels.values(), *workspace.tables.values()]
    page = workspace if luck.random() < 0.35 else show_page(luck.choice(pages))
    chance = luck.random()
    if chance < 0.18:
        luck.choice((undo, undo, redo))(window)
    elif chance < 0.28:
        use_window(window, workspace, luck)
    elif widgets := usable(page):
        use(luck.choice(widgets), luck)
    for dialog in window.findChildren(QDialog):
        dialog.reject()
    for menu in window.findChildren(QMenu):
        menu.close()
    QApplication.processEvents()
    if luck.random() < 0.5:
        settle(window)
        window.repaint()


@pytest.mark.parametrize("title", workspaces())
@pytest.mark.parametrize("seed", SEEDS)
def test_random_actions_end_in_no_error_and_an_identical_project(
    window, demo, seed, title, tmp_path, caplog, monkeypatch
):
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: ("", ""))
    demo = demo_field() if title in OF_A_FIELD else demo
    luck, workspace = random.Random(f"{seed} {title}"), open_workspace(window, demo, title)
    session, stack = window.session, window.session.undo_stack
    for number in range(MOST_ACTIONS):
        # The inventory only shows; its edits are made in dialogs.
        if number >= ACTIONS and (stack.count() or title == "Inventory"):
            break
        act(window, workspace, luck)
    if title == "Correlation":
        # Comparing a well with its neighbours is no edit, and is not saved.
        workspace.proposals.leave()
    # A result that only a panel asked for is kept until the next refresh, though the panel has gone.
    workspace.refresh()
    settle(window)
    assert [record.getMessage() for record in caplog.records if record.levelno >= logging.ERROR] == []

    reached, steps, results = session.project, stack.index(), workspace.describe()
    current = session.entry_id
    assert stack.count() or title == "Inventory"
    stack.setIndex(0)
    assert session.project is demo
    stack.setIndex(steps)
    assert session.project is reached

    assert window.file.save_to(tmp_path / "work.lithostep")
    reopened = load_project(tmp_path / "work.lithostep").with_part(VIEW, None)
    assert_same(reopened, reached)
    session.open(reopened, current)
    settle(window)
    assert workspace.describe() == results

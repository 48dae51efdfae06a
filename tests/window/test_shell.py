"""The window around the workspaces: their tabs, the docks, plots out of their places, and the history."""

import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from driving import NO_KEYS, click, drag, open_workspace, settle, shortcut, show_page, undo
from lithostep.project import Entry, Project
from lithostep_app.dialogs.printing.views import depth_views
from lithostep_app.views.workspace import bring_to_front
from lithostep_app.window.plot_handles import PlotHandles, plots_in
from lithostep_app.window.window import MainWindow
from lithostep_app.workspaces import workspaces

Key, SHIFT = Qt.Key, Qt.KeyboardModifier.ShiftModifier


def press(window, key, modifiers=NO_KEYS):
    shortcut(window, key, modifiers)
    QApplication.processEvents()


def escape(window):
    QTest.keyClick(window.focusWidget() or window, Key.Key_Escape)
    QApplication.processEvents()


def click_table_tab(window, index):
    bar = window.tabs.tables.currentWidget().tabBar()
    click(bar, bar.tabRect(index).center())
    settle(window)


def logs_only(demo):
    return Entry(demo.entries[0].well)


def test_workspaces_without_input_step_back_and_can_be_reached(new_window, demo, qtbot):
    window, bar = new_window, new_window.tabs.bar
    window.session.open(Project().adding(logs_only(demo)))
    settle(window)
    assert window.tabs.title == "Blocking"
    assert bar.sizeHint().width() < 1250
    assert {"Correlation", "Drift", "VSP", "Tie", "Inversion", "Section"} <= bar.lacking
    assert not {"Inventory", "Blocking", "Petrophysics", "Crossplot"} & bar.lacking
    index = list(workspaces()).index("Drift")
    assert "Needs a well with checkshots" in bar.tabToolTip(index)
    click(bar, bar.tabRect(index).center())
    assert window.tabs.title == "Drift"
    window.session.edit("Load", demo)
    qtbot.waitUntil(lambda: "Drift" not in bar.lacking)
    assert "Needs" not in bar.tabToolTip(index)


def test_tables_start_folded_unfold_by_a_click_and_are_remembered(new_window, demo):
    window = new_window
    blocking = open_workspace(window, demo, "Blocking")
    tall = blocking.tracks.view.height()
    assert blocking.tracks.view.sheet().body.rect.height() > 0.6 * window.height()
    assert not blocking.layers.table.columns
    click_table_tab(window, 0)
    assert blocking.layers.isVisible() and blocking.layers.table.columns
    assert blocking.tracks.view.height() < tall - 100
    click_table_tab(window, 0)
    assert not blocking.layers.isVisible() and blocking.tracks.view.height() == tall
    bring_to_front(blocking.zones)
    assert blocking.zones.isVisible()
    press(window, Key.Key_F7)
    assert not blocking.zones.isVisible()
    press(window, Key.Key_3, Qt.KeyboardModifier.ControlModifier)
    assert window.tabs.workspace.summary.isVisible()
    press(window, Key.Key_F7)

    later = MainWindow()
    later.show()
    assert not open_workspace(later, demo, "Petrophysics").summary.isVisible()
    later.close()
    later.deleteLater()


def test_the_tables_keep_the_height_that_they_were_dragged_to(window, blocking):
    dock = window.docks.tables
    before, line = dock.height(), dock.pos() + QPoint(200, -2)
    drag(window, line, line - QPoint(0, 80), steps=2)
    dragged = dock.height()
    for _ in range(2):
        press(window, Key.Key_F7)
    assert dock.height() == dragged > before + 30


def test_keys_hide_and_show_the_side_docks(window, blocking):
    width = blocking.width()
    for key in (Key.Key_F6, Key.Key_F8):
        press(window, key)
    assert blocking.width() == window.width()
    for key in (Key.Key_F6, Key.Key_F8):
        press(window, key)
    assert blocking.width() == width


@pytest.mark.parametrize("title", ["Blocking", "Crossplot", "Map", "Section"])
def test_each_kind_of_plot_fills_the_window_and_returns(window, demo, title):
    workspace, filled = open_workspace(window, demo, title), 0
    for home in (workspace, *workspace.pages):
        if home is not workspace and list(plots_in(home)):
            show_page(home)
            settle(window)
        for plot in [each for each in plots_in(home) if each.isVisible()]:
            parent, size = plot.parentWidget(), plot.size()
            QApplication.sendEvent(plot, QEvent(QEvent.Type.Enter))
            click(plot.findChild(PlotHandles).buttons[0])
            settle(window)
            assert plot.isVisible() and plot.width() == window.width() and plot.height() > 580
            escape(window)
            settle(window)
            assert window.plots.filling is None and plot.isVisible() and plot.parentWidget() is parent
            assert plot.width() == pytest.approx(size.width(), abs=20)
            filled += 1
    assert filled


def test_a_plot_in_its_own_window_stays_live_and_is_printed(window, blocking):
    view, layers = blocking.tracks.view, len(blocking.fit.value)
    QTest.keyClick(blocking.fit_panel.detail, Key.Key_PageDown)
    settle(window)
    assert len(blocking.fit.value) != layers
    press(window, Key.Key_F11, SHIFT)
    (frame,) = window.plots.frames
    assert view.window() is frame and depth_views(blocking) == [view]
    window.tabs.bring_up("Drift")
    frame.activateWindow()
    QTest.qWaitForWindowActive(frame)
    QTest.keyClick(view, Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    settle(window)
    assert view.isVisible() and len(blocking.fit.value) == layers and window.tabs.title == "Drift"
    frame.close()
    assert view.window() is window and not window.plots.frames


def test_a_plot_in_its_own_window_never_shows_an_earlier_well(window, drift, demo):
    view = drift.tracks.view
    press(window, Key.Key_F11, SHIFT)
    (frame,) = window.plots.frames
    window.tabs.bring_up("Inventory")
    window.session.add(logs_only(demo))
    settle(window)
    assert not view.isVisible() and frame.lacking.isVisible()
    undo(window)
    assert view.isVisible() and not frame.lacking.isVisible()
    press(window, Key.Key_N, Qt.KeyboardModifier.ControlModifier)
    assert view.window() is window and window.welcome.isVisible()


def test_a_panels_plot_stays_live_and_goes_when_the_window_does(window, dips):
    (net,) = plots_in(dips.net_panel)
    QApplication.sendEvent(net, QEvent(QEvent.Type.Enter))
    click(net.findChild(PlotHandles).buttons[1])
    window.tabs.bring_up("Inventory")
    settle(window)
    before = net.grab().toImage()
    dips.tracks.view.zoom(0.1)
    QTest.qWait(300)
    assert net.grab().toImage() != before
    window.close()
    assert not net.isVisible()


def test_a_click_in_the_history_goes_back_and_forward(window, blocking):
    session, states = window.session, [window.session.project]
    for name in ("Add <b>A</b>", "Add B&C"):
        session.edit(name, session.project.adding(Entry(session.entry.well)))
        states.append(session.project)
    edit = next(action.menu() for action in window.menuBar().actions() if action.text() == "&Edit")
    assert edit.actions()[0].text() == "&Undo Add B&&C"
    press(window, Key.Key_H, Qt.KeyboardModifier.ControlModifier | SHIFT)
    steps = window.history.steps
    assert [steps.item(row).text() for row in range(steps.count())] == [
        "As opened",
        "Add <b>A</b>",
        "Add B&C",
    ]
    for row in (0, 2, 1):
        click(steps.viewport(), steps.visualItemRect(steps.item(row)).center())
        assert session.project is states[row]
    undo(window)
    assert steps.currentRow() == 0

"""Driving the window with mouse and key events."""

import time

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu, QStyle, QStyleOptionSlider, QTabWidget

LEFT = Qt.MouseButton.LeftButton
NO_KEYS = Qt.KeyboardModifier.NoModifier
CONTROL = Qt.KeyboardModifier.ControlModifier


def settle(window, seconds=180):
    """Wait until no job is running. The first fit of a test run includes compiling."""
    deadline = time.monotonic() + seconds
    QApplication.processEvents()
    while window.session.jobs.busy:
        assert time.monotonic() < deadline, "a job did not finish"
        time.sleep(0.002)
        QApplication.processEvents()
    QApplication.processEvents()


def open_workspace(window, project, title):
    window.tabs.bring_up(title)
    window.session.open(project)
    settle(window)
    return window.tabs.workspace


def click(widget, point=None, modifiers=NO_KEYS):
    QTest.mouseClick(widget, LEFT, modifiers, widget.rect().center() if point is None else point)


def show_page(page):
    """Click the tab of a panel or table."""
    tabs = page.parentWidget().parentWidget()
    assert isinstance(tabs, QTabWidget)
    # A click on the table in front would fold it.
    if not page.isVisible():
        click(tabs.tabBar(), tabs.tabBar().tabRect(tabs.indexOf(page)).center())
    QApplication.processEvents()
    return page


def type_into(field, text):
    click(field)
    field.setFocus()
    QTest.keyClick(field, Qt.Key.Key_A, CONTROL)
    QTest.keyClick(field, Qt.Key.Key_Backspace)
    QTest.keyClicks(field, str(text))
    QTest.keyClick(field, Qt.Key.Key_Return)


def choose(combo, text):
    """Pick from a drop-down list with the arrow keys."""
    wanted = combo.findText(text)
    assert wanted >= 0, f"'{text}' is not offered"
    combo.showPopup()
    combo.view().setCurrentIndex(combo.model().index(wanted, 0))
    QTest.keyClick(combo.view(), Qt.Key.Key_Return)


def move_mouse(widget, point, buttons=LEFT, modifiers=NO_KEYS):
    place = QPointF(point)
    event = QMouseEvent(
        QEvent.Type.MouseMove, place, widget.mapToGlobal(place), Qt.MouseButton.NoButton, buttons, modifiers
    )
    QApplication.sendEvent(widget, event)


def drag(widget, start, end, steps=6, modifiers=NO_KEYS, after_each=None):
    move_mouse(widget, start, Qt.MouseButton.NoButton, modifiers)
    QTest.mousePress(widget, LEFT, modifiers, start)
    for step in range(1, steps + 1):
        # pyqtgraph drops mouse moves that come faster than 100 a second.
        QTest.qWait(12)
        move_mouse(widget, start + (end - start) * step / steps, modifiers=modifiers)
        if after_each:
            after_each()
    QTest.mouseRelease(widget, LEFT, modifiers, end)


def drag_slider(slider, pixels, **options):
    style = QStyleOptionSlider()
    slider.initStyleOption(style)
    handle = slider.style().subControlRect(
        QStyle.ComplexControl.CC_Slider, style, QStyle.SubControl.SC_SliderHandle, slider
    )
    drag(slider, handle.center(), handle.center() + QPoint(pixels, 0), **options)


def wheel(widget, point, notches, modifiers=NO_KEYS):
    place = QPointF(point)
    event = QWheelEvent(
        place,
        widget.mapToGlobal(place),
        QPoint(),
        QPoint(0, 120 * notches),
        Qt.MouseButton.NoButton,
        modifiers,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(widget, event)


def track_point(view, track, depth=None, share=0.5):
    """A point in a track at a measured depth, or in its header."""
    frame = view.sheet().frames[track]
    return QPoint(
        round(frame.rect.left() + share * frame.rect.width()),
        10 if depth is None else round(float(frame.y(depth))),
    )


def click_menu(menu, *titles):
    """Click through an open menu and its submenus; a title need only be how the entry starts."""
    for title in titles:
        action = next(each for each in menu.actions() if each.text().replace("&", "").startswith(title))
        assert action.isEnabled(), f"'{title}' is disabled"
        if submenu := next((each for each in menu.findChildren(QMenu) if each.menuAction() is action), None):
            menu.setActiveAction(action)
            QTest.keyClick(menu, Qt.Key.Key_Right)
            menu = submenu
        else:
            click(menu, menu.actionGeometry(action).center())
    QApplication.processEvents()


def context_menu(widget, point, *titles):
    QApplication.sendEvent(
        widget, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, widget.mapToGlobal(point))
    )
    click_menu(QApplication.activePopupWidget(), *titles)


def click_cell(table, row, column=0):
    index = table.model().index(row, column)
    table.scrollTo(index)
    click(table.viewport(), table.visualRect(index).center())


def edit_cell(table, row, column, text):
    click_cell(table, row, column)
    QTest.keyClick(table, Qt.Key.Key_F2)
    type_into(table.indexWidget(table.model().index(row, column)), text)
    QApplication.processEvents()


def shortcut(window, key, modifiers=CONTROL):
    # Offscreen there is no window manager to hand the focus back after a menu or dialog.
    window.activateWindow()
    QApplication.processEvents()
    QTest.qWaitForWindowActive(window)
    QTest.keyClick(window, key, modifiers)
    settle(window)


def undo(window):
    shortcut(window, Qt.Key.Key_Z)


def redo(window):
    shortcut(window, Qt.Key.Key_Y)


class Actions:
    """Counts what a user does in a job: a click, drag, key chord, typed value, choice or file pick is one.

    ``user(click, button)`` does one action and returns its result. ``count`` is for a helper that does
    several, such as a click through a menu and its submenu. ``len(user)`` is the total.
    """

    def __init__(self):
        self.done = []

    def __call__(self, action, *arguments, count=1, **options):
        self.done += [action.__name__] * count
        return action(*arguments, **options)

    def __len__(self):
        return len(self.done)

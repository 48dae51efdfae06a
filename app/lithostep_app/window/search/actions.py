"""The window's own things as commands: menus, workspaces, tools, pages and what is on them."""

import html
import re
from collections.abc import Iterator, Mapping
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QAbstractButton,
    QDockWidget,
    QLineEdit,
    QMenu,
    QMenuBar,
    QPushButton,
    QScrollArea,
    QWidget,
)

from lithostep_app.views.workspace import Workspace, bring_to_front
from lithostep_app.widgets.form import Form
from lithostep_app.widgets.tool_bar import ToolBar
from lithostep_app.widgets.tool_button import ToolButton
from lithostep_app.window.search.ranking import Command
from lithostep_app.window.tabs import WorkspaceTabs
from lithostep_resources import load_toml

_NATIVE = QKeySequence.SequenceFormat.NativeText
# What throws work away must not be the first to come up for the name of a curve or for "well".
_DESTRUCTIVE = re.compile(r"(Remove|Delete|Clear|Reset|Reject)\b")
_LISTS = {"Manual": -4, "Curve properties": -4, "Open recent": -2}
"""The weights of the submenus that list things which are better found otherwise."""


def menu_commands(bar: QMenuBar) -> Iterator[Command]:
    topics = load_toml("topics.toml")
    menus = {menu.menuAction(): menu for menu in bar.findChildren(QMenu)}
    for action in bar.actions():
        if menu := menus.get(action):
            yield from _in_menu(menu, _plain(action.text()), "", action.isEnabled(), topics)


def page_commands(tabs: WorkspaceTabs) -> Iterator[Command]:
    """The panels and tables of every workspace, opened yet or not."""
    for title, topic in load_toml("topics.toml").items():
        for kind in ("panels", "tables"):
            for name, words in topic[kind].items():
                run = partial(_open_page, tabs, title, kind, name)
                yield Command(name, f"{title} › {kind[:-1]}", run, words=words, weight=title == tabs.title)


def workspace_commands(workspace: Workspace, title: str) -> Iterator[Command]:
    """The tools, buttons and parameters that it has on offer."""
    for bar in workspace.findChildren(ToolBar):
        for button in bar.buttons.values():
            if button.isVisibleTo(workspace):
                yield from _of_button(button, f"{title} › tool", None)
    for offer in workspace.findChildren(QPushButton):
        if offer.isVisibleTo(workspace):
            yield from _of_button(offer, title, None)
    for name, page in (*workspace.panels.items(), *workspace.tables.items()):
        place = f"{title} › {name}"
        for pressed in page.findChildren(QAbstractButton):
            if _plain(pressed.text()) and pressed.isVisibleTo(page):
                yield from _of_button(pressed, place, page)
        for form in [page] * isinstance(page, Form) + list(page.findChildren(Form)):
            assert isinstance(form, Form)
            for row in form.rows:
                fields = [each for each in row.widgets if each.isVisibleTo(page)]
                if row.label.text() and fields:
                    # A slider has a field beside it, into which a value can be typed.
                    field = next((each for each in fields if isinstance(each, QLineEdit)), fields[0])
                    run = partial(_go_to, page, field) if field.isEnabled() else None
                    yield Command(row.label.text(), place, run, words=row.field)


def _plain(text: str) -> str:
    """Without the marks of a menu: its underlined letter, and a key after a tab."""
    return re.sub("&(.)", r"\1", text.partition("\t")[0]).strip()


def _in_menu(
    menu: QMenu, place: str, lead: str, enabled: bool, topics: Mapping[str, Mapping[str, str]]
) -> Iterator[Command]:
    """`lead` is a submenu's title, without which "Tops…" or "GR" would not say what it does."""
    menu.aboutToShow.emit()
    submenus = {each.menuAction(): each for each in menu.findChildren(QMenu)}
    for action in menu.actions():
        text, usable = _plain(action.text()), enabled and action.isEnabled()
        if action.isSeparator() or not action.isVisible() or not text:
            continue
        if submenu := submenus.get(action):
            yield from _in_menu(submenu, f"{place} › {text}", lead or text, usable, topics)
            continue
        title = f"{lead}: {text}" if lead else text
        key = action.shortcut().toString(_NATIVE) or action.text().partition("\t")[2]
        about = "" if lead else topics.get(text, {}).get("about", "")
        weight = -6 if _DESTRUCTIVE.match(title) else 2 if about else _LISTS.get(lead, 1)
        run = action.trigger if usable else None
        yield Command(
            title, "Workspace" if about else place, run, key, about, weight, explains=lead == "Manual"
        )


def _of_button(button: QAbstractButton, place: str, page: QWidget | None) -> Iterator[Command]:
    def press() -> None:
        if page:
            _go_to(page, button)
        button.click()

    title = _plain(button.text())
    key = button.key.toString(_NATIVE) if isinstance(button, ToolButton) else ""
    # A tool is found by what it does too; the many buttons of the panels would drown a search that way.
    words = "" if page else html.unescape(re.sub("<[^>]*>", " ", button.toolTip()))
    weight = -6 if _DESTRUCTIVE.match(title) else 0
    yield Command(title, place, press if button.isEnabled() else None, key, words, weight)


def _open_page(tabs: WorkspaceTabs, title: str, kind: str, name: str) -> None:
    tabs.bring_up(title)
    if page := getattr(tabs.workspace, kind, {}).get(name):
        _go_to(page, page)


def _go_to(page: QWidget, widget: QWidget) -> None:
    """Bring a widget of a page into sight, though its dock is closed, and give it the keyboard."""
    bring_to_front(page)
    holder = widget.parentWidget()
    while holder:
        if isinstance(holder, QScrollArea):
            holder.ensureWidgetVisible(widget)
        elif isinstance(holder, QDockWidget):
            holder.show()
            holder.raise_()
        holder = holder.parentWidget()
    if widget is not page:
        widget.activateWindow()
        widget.setFocus(Qt.FocusReason.ShortcutFocusReason)

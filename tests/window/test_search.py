"""The command search, by keys alone."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from driving import settle, shortcut
from lithostep_app.window.search.ranking import Command, Index


def search(window, text):
    if box := QApplication.activePopupWidget():
        QTest.keyClick(box.field, Qt.Key.Key_Escape)
    shortcut(window, Qt.Key.Key_K)
    box = QApplication.activePopupWidget()
    QTest.keyClicks(box.field, text)
    return box


def go(window, text):
    QTest.keyClick(search(window, text).field, Qt.Key.Key_Return)
    settle(window)


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("15/9-f-1", "15/9-F-1"),
        ("159f11", "15/9-F-11"),
        ("las exp", "Export logs (LAS)…"),
        ("exprot", "Export logs (LAS)…"),
        ("asgard", "Åsgard Fm"),
        ("cutoffs", "Cut-offs"),
        ("15/9-F-12", None),
    ],
)
def test_matching_forgives_order_accents_and_spelling_but_not_a_digit(text, first):
    titles = ("15/9-F-11", "15/1-F-9", "15/9-F-1", "Export logs (LAS)…", "Åsgard Fm", "Cut-offs")
    found = Index([Command(title, "", print) for title in titles]).find(text)
    assert (found[0].title if found else None) == first


def test_what_is_disabled_is_listed_but_does_not_run(window):
    box = search(window, "print to scale")
    assert [(each.title, each.place, each.key) for each in box.found] == [
        ("Print to scale…", "File", "Ctrl+P")
    ]
    QTest.keyClick(box.field, Qt.Key.Key_Down)
    QTest.keyClick(box.field, Qt.Key.Key_Return)
    assert box.isVisible() and QApplication.activeModalWidget() is None
    QTest.keyClick(box.field, Qt.Key.Key_Escape)
    assert QApplication.activePopupWidget() is None


def test_a_new_users_words_lead_somewhere_from_another_workspace(window, blocking):
    for text, first in (
        ("tops", "Tops"),
        ("time-depth", "Time-depth"),
        ("print", "Print"),
        ("export las", "LAS"),
    ):
        assert first in search(window, text).found[0].title
    go(window, "pay")
    assert window.tabs.title == "Petrophysics" and window.tabs.workspace.panels["Pay"].isVisible()


def test_tools_and_parameters_are_reached(window, blocking):
    go(window, "mark noisy")
    assert blocking.view.tool_bar.buttons["Mark noisy"].isChecked()
    page = blocking.panels["Options"]
    row = next(row for row in page.rows if row.label.text() and isinstance(row.widgets[0], QLineEdit))
    go(window, f"options {row.label.text().encode('ascii', 'ignore').decode()}")
    assert page.isVisible() and window.focusWidget() is row.widgets[0]


def test_wells_curves_and_tops_are_reached(window, blocking):
    session, layout = window.session, blocking.tracks.track_layout
    well = session.entry.well
    hidden = next(name for name in well.names if not layout().shows(name))
    go(window, hidden)
    assert layout().shows(hidden) and hidden in session.entry.well
    assert search(window, "gamma ray").found[0].title == "GR"
    session.set_depth_range(well.depth[0], well.depth[0] + 10)
    go(window, well.tops[-1].name)
    top, base = blocking.tracks.view.depth_range
    assert top < well.tops[-1].depth < base
    first = session.entry_id
    session.add(replace(session.entry, well=replace(well, name="<b>R&D 7")))
    session.select(first)
    assert search(window, "r&d 7").list.topLevelItem(0).text(0) == "<b>R&D 7"
    go(window, "r&d 7")
    assert session.entry.well.name == "<b>R&D 7"


@pytest.mark.parametrize("text", ["calculator", "calculations", "curve calculator", "calculating"])
def test_words_match_by_their_stems_and_an_action_leads_its_manual_page(window, blocking, text):
    found = search(window, text).found
    assert found[0].title == "Calculate a curve…"
    assert any(each.explains for each in found[1:])

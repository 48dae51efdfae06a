"""The Help menu and the manual's list follow the index."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from dialogs import menu


def listed(manual):
    items = map(manual.contents.item, range(manual.contents.count()))
    return [item.text() for item in items if not item.isHidden()]


def test_a_page_is_reached_through_its_chapter(window):
    menu(window, "Help", "Manual", "Loading data", "Log files")
    manual = window.manual
    assert manual.page.source().fileName() == "input.md"
    QTest.keyClick(manual.contents, Qt.Key.Key_Up)
    assert manual.page.source().fileName() == "glossary.md"
    QTest.keyClicks(manual.search, "thin-plate spline (Duchon")
    assert listed(manual) == ["Across a field", "Map"]

"""Names in the tree, how curves were made, and the files of one well."""

import shutil
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QHelpEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QToolTip

from driving import choose, click, click_cell, context_menu, open_workspace, settle, track_point
from lithostep import Curve, Well
from lithostep.formats import write_las
from lithostep.project import plan_import
from lithostep.well import despike
from lithostep_app.dialogs.importing.review import ReviewDialog
from lithostep_app.dialogs.well_editing.sheet import show_well_sheet
from lithostep_app.widgets.telling_ends import shortened


@pytest.mark.parametrize(
    "names",
    [
        ["FORCE_2020_LITHOFACIES_CONFIDENCE", "FORCE_2020_LITHOFACIES_LITHOLOGY", "GR"],
        [f"{tool}_RESISTIVITY_CORRECTED_RUN_{run}" for tool in ("LWD_A", "LWD_P") for run in (1, 2, 12)],
        ["Viking Gp. Sognefjord Fm. Top", "Viking Gp. Sognefjord Fm. Base", "Viking Gp. Sognefjord Fm."],
        [f"PLOVER FEDERAL UNIT (05-777-1000{n})" for n in range(10)],
    ],
)
@pytest.mark.parametrize("room", [12, 16, 22])
def test_shortened_names_stay_distinct(names, room):
    shown = [shortened(name, names, lambda text: len(text) <= room) for name in names]
    assert len(set(shown)) == len(names)
    assert max(map(len, shown)) <= room


def point_of(window, *texts):
    row = None
    for text in texts:
        if row:
            row.setExpanded(True)
        row = next(each for each in window.tree.rows(row) if each.text(0) == text)
    window.tree.scrollToItem(row)
    return window.tree.visualItemRect(row).center()


def tip_at(widget, point):
    QApplication.sendEvent(widget, QHelpEvent(QEvent.Type.ToolTip, point, widget.mapToGlobal(point)))
    return QToolTip.text()


def test_how_a_curve_was_made_is_in_the_tree_and_on_the_curves_page(window, demo):
    entry = demo.entries[0]
    well = entry.well.with_curves(despike(entry.well, "GR", 3))
    window.session.open(replace(demo, entries=(replace(entry, well=well),)))
    settle(window)
    viewport, how = window.tree.viewport(), "Despiked over 3 m at 4 sigma. Made from GR."
    assert how in tip_at(viewport, point_of(window, well.name, "Curves", "GR_DSP"))
    for path, words in ((("Curves", "GR_DSP"), how), (("Results", "petro.SW"), "Cementation m: 2")):
        context_menu(viewport, point_of(window, well.name, *path), "How it was made")
        settle(window)
        dialog = QApplication.activeModalWidget()
        assert words in dialog.text.toPlainText()
        QTest.keyClick(dialog, Qt.Key.Key_Escape)
    page = show_well_sheet(window.session, window, "Curves").pages["Curves"]
    click_cell(page.table, len(well.curves) - 1)
    assert how in page.history.toPlainText()


def test_a_track_header_tells_where_its_curves_came_from(window, demo):
    view = open_workspace(window, demo, "Petrophysics").tracks.view
    tracks = view.sheet().scene.tracks
    place = next(at for at, track in enumerate(tracks) if any(c.name == "petro.SW" for c in track.curves))
    tip = tip_at(view, QPoint(track_point(view, place).x(), 8))
    assert "Saturation by: Archie" in tip
    assert "RDEP" in tip


def shown(window):
    settle(window)
    QTest.qWait(120)
    settle(window)
    return next((each for each in window.findChildren(QDialog) if each.isVisible()), None)


def namesakes(folder, same_hole):
    """Both logs follow one trend. Only in one hole do they share their wiggles too."""
    depth, random = np.arange(1000.0, 1600), np.random.default_rng(0)
    first, second, editing = random.normal(size=(3, len(depth)))
    logs = 4 * first, 3 * (first if same_hole else second) + 4 * editing
    for name, wiggles in zip(("Tern 1", "TERN-1"), logs, strict=True):
        sonic = Curve("DT", 240 - depth / 10 + wiggles, "us/ft")
        write_las(folder / f"{name}.las", Well(name, depth, curves=(sonic,)))
    return sorted(folder.glob("*.las"))


def test_namesakes_that_share_only_a_trend_stay_apart(tmp_path):
    assert len(plan_import(namesakes(tmp_path, same_hole=False)).project.entries) == 2


def test_joining_a_reworked_copy_is_proposed_and_can_be_refused(window, tmp_path):
    window.opener.open(namesakes(tmp_path, same_hole=True))
    review = shown(window)
    assert "into 1 new well" in review.verdict.text()
    (row,) = (at for at, file in enumerate(review.table.files) if "probably the same" in "".join(file.doubts))
    click_cell(review.table, row)
    choose(review.well, "A well of its own")
    settle(window)
    click(review.ok)
    assert len(window.session.project.entries) == 2


def test_the_folder_of_torosa_is_one_well_in_two_clicks(window, field_data, tmp_path):
    window.opener.open([shutil.copytree(field_data / "ties" / "torosa1", tmp_path / "data")])
    review = shown(window)
    assert isinstance(review, ReviewDialog)
    assert review.seismic.isChecked()
    click(review.ok)
    click(shown(window).ok)
    assert shown(window) is None
    (entry,) = window.session.project.entries
    assert entry.well.survey is not None
    assert {"checkshots", "well_seismic"} <= set(entry.parts)
    assert "Torosa1Decim.LAS" in entry.well["BATC"].provenance


def test_a_well_that_becomes_current_while_ctrl_is_down_is_the_only_one_selected(window, blocking):
    session = window.session
    first = session.entry_id
    session.add(replace(session.entry, well=replace(session.entry.well, name="Other")))
    click(window.tree.viewport(), point_of(window, "Other"))
    QTest.keyPress(window.windowHandle(), Qt.Key.Key_F35, Qt.KeyboardModifier.ControlModifier)
    try:
        assert QApplication.keyboardModifiers() == Qt.KeyboardModifier.ControlModifier
        session.select(first)
    finally:
        QTest.keyRelease(window.windowHandle(), Qt.Key.Key_F35)
    assert [row.entry_id for row in window.tree.selectedItems()] == [first]

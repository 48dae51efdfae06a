import csv
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QLineEdit

from driving import (
    CONTROL,
    LEFT,
    choose,
    click,
    click_cell,
    click_menu,
    context_menu,
    drag,
    edit_cell,
    move_mouse,
    open_workspace,
    settle,
    track_point,
    type_into,
    undo,
)
from lithostep import read_well
from lithostep.project import Entry, Project
from lithostep.project.blocking import BLOCKING, blocking_settings
from lithostep.project.display.layout import BLOCKING_TRACKS
from lithostep.project.drift import CHECKSHOTS
from lithostep.project.seismic import lines
from lithostep.well import Survey, Top
from lithostep_app.dialogs.well_editing import exports
from lithostep_app.dialogs.well_editing.sheet import WellSheet

SLANT = Survey(np.array([0.0, 100]), np.array([60.0, 60]), np.array([90.0, 90]))


@pytest.fixture
def short_well(demo):
    """150 m of a hole that runs straight at 60°, so that TVD is half of MD."""
    well = demo.entries[0].well
    curves = tuple(replace(curve, values=curve.values[2000:3000]) for curve in well.curves)
    depth = 2000 + 0.15 * np.arange(1000)
    tops = (Top("Upper", 2040.0), Top("Lower", 2100.0))
    return replace(well, name="Slant", depth=depth, curves=curves, tops=tops, survey=SLANT)


@pytest.fixture
def blocking(window, short_well):
    return open_workspace(window, Project().adding(Entry(short_well)), "Blocking")


def well_of(window):
    return window.session.entry.well


def row_of(window, *texts):
    row = None
    for text in texts:
        if row:
            row.setExpanded(True)
        row = next(each for each in window.tree.rows(row) if each.text(0) == text)
    return row


def point_of(window, *texts):
    row = row_of(window, *texts)
    window.tree.scrollToItem(row)
    return window.tree.visualItemRect(row).center()


def double_click(widget, point):
    click(widget, point)
    QTest.mouseDClick(widget, LEFT, pos=point)


def tree_menu(window, path, *titles):
    context_menu(window.tree.viewport(), point_of(window, *path), *titles)
    settle(window)


def sheet_page(window, title):
    double_click(window.tree.viewport(), point_of(window, "Slant", title))
    return window.findChild(WellSheet).pages[title]


def answer(text):
    type_into(QApplication.activeModalWidget().findChild(QLineEdit), text)


def press_ok(window, dialog):
    click(dialog.buttons.button(QDialogButtonBox.StandardButton.Ok))
    settle(window)


def paste(table, text):
    QApplication.clipboard().setText(text)
    QTest.keyClick(table, Qt.Key.Key_V, CONTROL)


def test_the_well_menu_puts_the_tracks_in_vertical_depth(window, blocking):
    view, reference = blocking.tracks.view, well_of(window).datums.reference
    menu = next(action.menu() for action in window.menuBar().actions() if action.text() == "&Well")
    for name, expected in (("TVDSS", 1020 - reference), ("TVD", 1020), ("MD", 2040)):
        menu.popup(QPoint(50, 50))
        click_menu(menu, "Vertical axis", name)
        settle(window)
        assert view.scene.axis.title == name
        assert view.scene.axis.forward(2040.0) == pytest.approx(expected)


def test_a_hole_that_rises_is_drawn_to_its_deepest_point_and_says_so(window, short_well):
    survey = Survey(np.array([0.0, 2000, 2100]), np.array([0.0, 80, 100]), np.zeros(3))
    well = replace(short_well, survey=survey)
    tracks = open_workspace(window, Project().adding(Entry(well)), "Blocking").tracks
    tree_menu(window, ["Slant"], "Vertical axis", "TVD")
    axis = tracks.view.scene.axis
    assert axis.forward(2140.0) == pytest.approx(well.trajectory.tvd(2050), abs=1e-3)
    assert (np.diff(axis.values) > 0).all()
    assert "2050" in tracks.notice.text()


@pytest.mark.parametrize("by_name", [True, False])
def test_a_top_is_dragged_past_another_in_one_step(window, blocking, by_name):
    view = blocking.tracks.view
    left = round(view.sheet().body.rect.left())
    start, end = (
        QPoint(left + 15, track_point(view, 0, depth).y() + 8)
        if by_name
        else QPoint(20, track_point(view, 0, depth).y())
        for depth in (2040, 2120)
    )
    drag(view, start, end)
    assert [top.name for top in well_of(window).tops] == ["Lower", "Upper"]
    assert well_of(window).tops[1].depth == pytest.approx(2120, abs=0.5)
    assert window.session.undo_stack.count() == 1
    undo(window)
    assert well_of(window).tops[0] == Top("Upper", 2040)


def test_a_click_or_an_abandoned_drag_moves_no_top(window, blocking):
    view = blocking.tracks.view
    place = QPoint(20, track_point(view, 0, 2040).y())
    click(view, place)
    QTest.mousePress(view, LEFT, pos=place)
    move_mouse(view, place + QPoint(0, 40))
    QTest.keyClick(view, Qt.Key.Key_Escape)
    QTest.mouseRelease(view, LEFT, pos=place + QPoint(0, 40))
    assert window.session.undo_stack.count() == 0


def test_tops_are_added_renamed_and_deleted_on_the_tracks(window, blocking):
    view = blocking.tracks.view
    context_menu(view, track_point(view, 1, 2070), "Add a top here")
    answer("Middle")
    assert well_of(window).tops[1].name == "Middle"
    assert well_of(window).tops[1].depth == pytest.approx(2070, abs=0.5)
    settle(window)
    double_click(view, QPoint(20, track_point(view, 0, 2100).y()))
    answer("<b>Base</b>")
    settle(window)
    context_menu(view, track_point(view, 1, 2040), "Delete top Upper")
    assert [top.name for top in well_of(window).tops] == ["Middle", "<b>Base</b>"]


def test_the_tops_table_takes_any_kind_of_depth_and_pasted_rows(window, blocking):
    page = sheet_page(window, "Tops")
    edit_cell(page.table, 0, 2, "1010")
    assert well_of(window).tops[0] == Top("Upper", 2020)
    edit_cell(page.table, 0, 1, "deep")
    assert "not a number" in page.problem.text()
    page.table.clearSelection()
    paste(page.table, "First\t2005,5\nLast\t\t1070\n")
    assert [(top.name, top.depth) for top in well_of(window).tops[::3]] == [("First", 2005.5), ("Last", 2140)]
    click_cell(page.table, 1)
    QTest.keyClick(page.table, Qt.Key.Key_Delete)
    assert [top.name for top in well_of(window).tops] == ["First", "Lower", "Last"]
    assert QTest.qWaitForWindowActive(page.window())
    QTest.keyClick(page.table, Qt.Key.Key_Z, CONTROL)
    assert len(well_of(window).tops) == len(page.table.columns[0].values) == 4


def test_the_header_edits_name_datums_and_items(window, blocking):
    page = sheet_page(window, "Header")
    type_into(page.datums["reference"], "31,5")
    type_into(page.datums["northing"], "6478561.25")
    type_into(page.datums["ground"], "")
    type_into(page.name, "007")
    well = well_of(window)
    assert (well.name, well.datums.reference, well.datums.ground) == ("007", 31.5, None)
    assert page.datums["northing"].text() == "6478561.25"
    sheet = page.window()
    click(sheet.tabs.tabBar(), sheet.tabs.tabBar().tabRect(1).center())
    items = sheet.pages["Header items"]
    click(items.add)
    edit_cell(items.table, len(well.header), 1, "North Sea")
    assert well_of(window).header[-1].value == "North Sea"
    assert row_of(window, "007")


def test_the_survey_is_typed_in_and_an_impossible_one_refused(window, blocking):
    page = sheet_page(window, "Survey").stations
    edit_cell(page.table, 1, 1, "200")
    assert "between 0" in page.problem.text() and well_of(window).survey is SLANT
    page.table.clearSelection()
    paste(page.table, "50\t30\t90\n")
    assert well_of(window).survey.depth.tolist() == [0, 50, 100]


def test_a_doubted_unit_is_flagged_in_the_tree_and_answered(window, short_well):
    well = short_well.with_curves(replace(short_well["RHOB"], unit="kg/m3"))
    open_workspace(window, Project().adding(Entry(well)), "Blocking")
    assert row_of(window, "Slant", "Curves", "RHOB").text(1) == "kg/m³?"
    double_click(window.tree.viewport(), point_of(window, "Slant", "Curves", "RHOB"))
    dialog = QApplication.activeModalWidget()
    assert "would fit g/cm³" in dialog.problem.text()
    choose(dialog.unit, "g/cm3")
    assert not dialog.problem.text()
    press_ok(window, dialog)
    assert row_of(window, "Slant", "Curves", "RHOB").text(1) == "g/cm³"
    np.testing.assert_array_equal(well_of(window)["RHOB"].values, well["RHOB"].values)


def test_settings_and_tracks_follow_a_renamed_or_removed_curve(window, blocking):
    session, tops = window.session, blocking.fit.value.tops
    session.set_part("Keep", BLOCKING, blocking_settings(session.entry))
    session.set_part("Keep", BLOCKING_TRACKS, blocking.tracks.track_layout())
    tree_menu(window, ["Slant", "Curves", "DT"], "Properties")
    dialog = QApplication.activeModalWidget()
    type_into(dialog.name, "gr")
    assert "already has" in dialog.problem.text() and dialog.isVisible()
    type_into(dialog.name, "Slowness of mine")
    settle(window)
    assert well_of(window)["Slowness of mine"].family.key == "sonic"
    assert "Slowness of mine" in blocking.fit.value.curves
    np.testing.assert_array_equal(blocking.fit.value.tops, tops)
    count = len(blocking.tracks.track_layout().tracks)
    click(window.tree.viewport(), point_of(window, "Slant", "Curves", "Slowness of mine"))
    QTest.keyClick(window.tree, Qt.Key.Key_Delete)
    settle(window)
    assert blocking.fit.error is None and "Slowness of mine" not in blocking.fit.value.curves
    assert len(blocking.tracks.track_layout().tracks) == count - 1


@pytest.mark.parametrize(
    ("in_place", "mended", "original"), [(False, "GR_CUT", "GR"), (True, "GR", "GR_RAW")]
)
def test_conditioning_keeps_the_original(window, blocking, short_well, in_place, mended, original):
    tree_menu(window, ["Slant", "Curves", "GR"], "Condition")
    dialog = QApplication.activeModalWidget()
    choose(dialog.operation, "Blank an interval")
    settle(window)
    assert not dialog.buttons.button(QDialogButtonBox.StandardButton.Ok).isEnabled()
    type_into(dialog.fields["top"], 2030)
    type_into(dialog.fields["base"], 2045.1)
    settle(window)
    assert "101 samples" in dialog.summary.text()
    if in_place:
        click(dialog.in_place, QPoint(8, dialog.in_place.height() // 2))
    press_ok(window, dialog)
    said = window.session.entry.well[mended].provenance
    assert said.startswith(f"Blanked from 2030 m to 2045.1 m. Made from {original}.")
    assert well_of(window)[mended].count == 899
    np.testing.assert_array_equal(well_of(window)[original].values, short_well["GR"].values)


def test_resampling_adds_a_well_and_removal_is_undone(window, blocking):
    tree_menu(window, ["Slant"], "Condition")
    dialog = QApplication.activeModalWidget()
    choose(dialog.operation, "Resample the well")
    type_into(dialog.fields["step"], 1)
    press_ok(window, dialog)
    assert [entry.well.step for entry in window.session.project.entries] == pytest.approx([0.15, 1])
    tree_menu(window, ["Slant"], "Remove this well")
    assert [row.text(0) for row in window.tree.rows()] == ["Slant at 1 m"]
    window.session.undo_stack.undo()
    assert [row.text(0) for row in window.tree.rows()] == ["Slant", "Slant at 1 m"]


def test_exports_of_logs_tops_and_trajectory(window, blocking, tmp_path, monkeypatch):
    monkeypatch.setattr(
        exports, "ask_save_path", lambda _parent, _title, name, ends: tmp_path / (name + ends[0])
    )
    for title in ("logs", "tops", "trajectory"):
        tree_menu(window, ["Slant"], f"Export {title}")
    np.testing.assert_allclose(
        read_well(tmp_path / "Slant_logs.las")["GR"].values, well_of(window)["GR"].values, rtol=1e-6
    )
    tops, path = (
        list(csv.DictReader((tmp_path / f"Slant_{name}.csv").read_text().splitlines()))
        for name in ("tops", "trajectory")
    )
    assert [(row["name"], row["TVD (m)"]) for row in tops] == [("Upper", "1020"), ("Lower", "1050")]
    assert float(path[-1]["East offset (m)"]) == pytest.approx(2149.85 * np.sqrt(3) / 2)


def test_the_tree_keeps_its_place_among_fifty_wells(window, short_well):
    project = Project()
    for number in range(50):
        project = project.adding(Entry(replace(short_well, name=f"W{number}")))
    open_workspace(window, project, "Blocking")
    tree = window.tree
    assert row_of(window, "W49").childCount() == 1
    click(tree.viewport(), point_of(window, "W30", "Tops", "Upper"))
    row_of(window, "W30", "Curves").setExpanded(False)
    scrolled = tree.verticalScrollBar().value()
    QTest.keyClick(tree, Qt.Key.Key_Delete)
    assert (well_of(window).name, len(well_of(window).tops)) == ("W30", 1)
    undo(window)
    assert tree.verticalScrollBar().value() == scrolled > 0
    opened = [row.text(0) for row in tree.rows(row_of(window, "W30")) if row.isExpanded()]
    assert opened == ["Tops"] and row_of(window, "W30", "Tops").childCount() == 2


def test_a_dialog_closes_if_another_well_arrives_behind_it(window, blocking, short_well):
    tree_menu(window, ["Slant", "Curves", "GR"], "Properties")
    assert QApplication.activeModalWidget() is not None
    window.session.add(Entry(replace(short_well, name="Late")))
    assert QApplication.activeModalWidget() is None


def test_the_tree_leads_to_other_data_and_removes_it(window, demo):
    open_workspace(window, demo, "Blocking")
    name = demo.entries[0].well.name
    double_click(window.tree.viewport(), point_of(window, name, "Checkshots"))
    assert window.tabs.title == "Drift"
    tree_menu(window, [name, "Checkshots"], "Remove")
    assert window.session.entry.get(CHECKSHOTS) is None
    tree_menu(window, ["Seismic", lines(demo)[0].name], "Remove")
    assert [row.text(0) for row in window.tree.rows()] == [entry.well.name for entry in demo.entries]

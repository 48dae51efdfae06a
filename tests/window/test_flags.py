from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QHelpEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QLabel, QToolTip

from dialogs import answering
from driving import (
    click,
    click_cell,
    context_menu,
    drag,
    edit_cell,
    open_workspace,
    settle,
    show_page,
    track_point,
    undo,
)
from lithostep.project import Entry, Project, layer_model
from lithostep.well.spoiled.search import with_found_flags
from lithostep_app.dialogs.well_editing.sheet import show_well_sheet
from lithostep_app.views.tracks.flag_item import FlagsItem
from lithostep_app.views.tracks.view import TrackView
from spoiled_wells import clean_well, spoiled_well

ON_THE_BRACKET = 0.97


@pytest.fixture
def view(window):
    workspace = open_workspace(window, Project().adding(Entry(with_found_flags(spoiled_well()))), "Blocking")
    return workspace.findChild(TrackView)


@pytest.fixture
def page(window, view):
    return show_well_sheet(window.session, window, "Flags").pages["Flags"]


def flags(window):
    return window.session.entry.well.flags


def track_of(view, curve):
    return next(i for i, t in enumerate(view.scene.tracks) if curve in [s.curve for s in t.spec.curves])


def marked(view, curve):
    items = view.scene.tracks[track_of(view, curve)].items
    return [flag.kind for item in items if isinstance(item, FlagsItem) for flag in item.flags]


def rock_at(window, depth):
    model = layer_model(window.session.entry)
    return model.rocks[model.layer_at(depth)]


def test_only_the_spoiled_curves_tracks_are_marked_and_a_tip_gives_the_reason(view):
    assert (marked(view, "RHOB"), marked(view, "DT")) == (["casing", "washout"], ["casing"])
    point = track_point(view, track_of(view, "RHOB"), 1105)
    QApplication.sendEvent(view, QHelpEvent(QEvent.Type.ToolTip, point, view.mapToGlobal(point)))
    assert "Washout" in QToolTip.text() and "over gauge" in QToolTip.text()
    QToolTip.hideText()


def test_dragging_an_end_is_one_undo_step(window, view):
    before, track = flags(window), track_of(view, "RHOB")
    drag(view, *(track_point(view, track, depth, ON_THE_BRACKET) for depth in (before[0].base, 1045)))
    settle(window)
    assert flags(window) == (replace(before[0], base=pytest.approx(1045, abs=0.5)), before[1])
    assert layer_model(window.session.entry).tops[0] == pytest.approx(1045, abs=0.7)
    undo(window)
    assert flags(window) == before


def test_dismissing_on_the_tracks_lets_the_values_count_again(window, view):
    context_menu(view, track_point(view, track_of(view, "RHOB"), 1105), "Dismiss the washout flag")
    settle(window)
    assert marked(view, "RHOB") == ["casing"]
    model = layer_model(window.session.entry)
    assert model.means[model.layer_at(1105), model.curves.index("RHOB")] == pytest.approx(1.6, abs=0.05)


def test_adding_on_the_tracks_offers_that_tracks_curves_and_refuses_nonsense(window, view):
    context_menu(view, track_point(view, track_of(view, "DT"), 1150), "Flag spoiled logs here")
    dialog = QApplication.activeModalWidget()
    ok = dialog.buttons.button(QDialogButtonBox.StandardButton.Ok)
    for base in ("900", "1161.5"):
        assert len(flags(window)) == 2
        dialog.base.selectAll()
        QTest.keyClicks(dialog.base, base)
        click(ok)
    new = flags(window)[2]
    assert (new.top, new.base, new.curves) == (pytest.approx(1150, abs=0.5), 1161.5, ("DT",))


def test_the_page_edits_dismisses_searches_and_exports(window, page, tmp_path):
    found = flags(window)
    edit_cell(page.table, 1, 3, "rhob, dt")
    assert flags(window)[1].curves == ("RHOB", "DT")
    for column, text, complaint in ((3, "NOPE", "no curve"), (2, "mud", "casing"), (0, "1190", "not above")):
        edit_cell(page.table, 1, column, text)
        assert complaint in page.problem.text()
    click_cell(page.table, 0)
    QTest.keyClick(page.table, Qt.Key.Key_Delete)
    assert len(flags(window)) == 1
    click(page.dismiss_all)
    assert flags(window) == ()
    click(page.search)
    assert flags(window) == found and window.session.undo_stack.count() == 4
    with answering(window, tmp_path / "flags.csv"):
        click(page.export)
    assert "washout" in (tmp_path / "flags.csv").read_text(encoding="utf-8")


def test_a_tick_lets_flagged_values_into_the_fit(window, view):
    panel = window.tabs.workspace.panels["Noise"]
    show_page(panel)
    assert panel.skip_flagged.isChecked() and rock_at(window, 1105) != "Coal"
    QTest.keyClick(panel.skip_flagged, Qt.Key.Key_Space)
    settle(window)
    model = layer_model(window.session.entry)
    assert model.means[model.layer_at(1105), model.curves.index("RHOB")] == pytest.approx(1.6, abs=0.05)


def test_drift_names_the_shear_where_there_is_no_compressional_sonic(window):
    well = clean_well(["GR"]).with_curves(replace(clean_well()["DT"], name="DTSM"))
    workspace = open_workspace(window, Project().adding(Entry(well)), "Drift")
    said = " ".join(label.text() for label in workspace.empty.findChildren(QLabel))
    assert workspace.empty.isVisible() and "no compressional sonic, only shear: DTSM" in said

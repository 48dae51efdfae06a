"""The Correlation workspace, through mouse and keys."""

import csv
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from driving import (
    choose,
    click,
    click_cell,
    context_menu,
    drag,
    edit_cell,
    open_workspace,
    settle,
    shortcut,
    show_page,
    track_point,
    undo,
    wheel,
)
from lithostep import Curve, InputError, Well
from lithostep.correlation import Correlation, Proposal
from lithostep.project import Entry, Project, Template, TrackLayout, TrackSpec, save_template, with_depth_unit
from lithostep.project.correlation import CORRELATION, CorrelationSettings
from lithostep.project.display.layout import BLOCKING_TRACKS
from lithostep.project.display.styles import CurveStyle
from lithostep.project.panel import PANEL, PanelSettings, panel_settings, with_panel_wells
from lithostep.project.panel_geometry import DrawnTop
from lithostep.project.section import SECTION_DISPLAY, SectionDisplay, without_well
from lithostep.well import Datums, Top
from lithostep_app.dialogs.printing.dialog import remembered_settings
from lithostep_app.dialogs.printing.log_print import print_pages
from lithostep_app.dialogs.printing.pages import DOTS_PER_MM
from lithostep_app.dialogs.printing.settings import PrintSettings
from lithostep_app.dialogs.printing.views import log_prints
from lithostep_app.workspaces.correlation.between import Beds
from lithostep_app.workspaces.correlation.items import Ghost
from lithostep_app.workspaces.correlation.proposal_marks import drawn_tops
from lithostep_app.workspaces.correlation.proposal_rows import rows_of
from lithostep_app.workspaces.correlation.top_tool import TopTool

SHIFT = Qt.KeyboardModifier.ShiftModifier
# The gamma tracks of the three wells; each well has its depths before it and a gap after.
A, B, C = 1, 4, 7


def stepped(name, east, kb, shift, tops, curve="GR"):
    """Synthetic: sand from 1040 to 1070 m and below 1110 m, all `shift` deeper."""
    depth = np.arange(1000, 1160, 0.25) + shift
    sand = ((depth - shift >= 1040) & (depth - shift < 1070)) | (depth - shift >= 1110)
    gamma = np.where(sand, 30, 110) + np.random.default_rng(1).normal(0, 2, len(depth))
    picks = tuple(Top(top, md + shift) for top, md in tops.items())
    datums = Datums(reference=kb, easting=500_000 + east, northing=6_000_000)
    return Entry(Well(name, depth, "m", (Curve(curve, gamma, "gAPI"),), tops=picks, datums=datums))


@pytest.fixture
def three():
    """Nothing is proposed in them."""
    project = Project().with_part(CORRELATION, CorrelationSettings(left_out=tuple(range(201))))
    project = project.adding(stepped("A", 0, 20, 0, {"Upper": 1020, "Sand": 1040, "Lower": 1110}))
    project = project.adding(
        with_depth_unit(stepped("B", 1000, 30, 25, {"UPPER": 1020, "Lower": 1110}), "ft")
    )
    return project.adding(stepped("C", 4000, 10, 5, {"Upper": 1020, "Sand": 1046, "Lower": 1110}, "SGR"))


@pytest.fixture
def space(window, three):
    return open_workspace(window, three, "Correlation")


def tops_of(space, index):
    return {top.name: top.depth for top in space.session.project.entries[index].well.tops}


def test_feet_and_metres_hang_on_one_axis_and_flatten(window, space):
    def levels(name):
        wells = space.view.panel.wells
        return [float(w.axis.forward(t.depth)) for w in wells for t in w.tops if t.key == name]

    assert levels("upper") == pytest.approx([1000, 1015, 1015])
    choose(show_page(space.display).choices["axis"], "MD")
    assert levels("upper") == pytest.approx([1020, 1045, 1025])
    choose(space.display.choices["flatten"], "Sand")
    assert levels("sand") == pytest.approx([0, 0])
    assert [hung.cautions for hung in space.view.panel.wells] == [(), ("no Sand",), ()]
    assert space.view.depth_range[0] < 0 < space.view.depth_range[1]
    choose(space.display.choices["spacing"], "By distance")
    gaps = [space.view.sheet().frames[index].rect.width() for index in (2, 5)]
    assert gaps[1] / gaps[0] == pytest.approx(3, rel=0.03)
    assert [banner.remark for banner in space.view.scene.banners[1::2]] == ["1.0 km", "3.0 km"]
    assert len({space.view.scene.tracks[index].headings[0].scale for index in (A, B, C)}) == 1


def test_a_dragged_top_snaps_unless_shift_is_held_and_is_one_step(window, space):
    view = space.view
    start, near = track_point(view, C, 1051), track_point(view, C, 1045) + QPoint(0, 4)
    drag(view, start, near)
    assert tops_of(space, 2)["Sand"] == pytest.approx(1045, abs=0.13)
    assert window.session.undo_stack.count() == 1
    undo(window)
    assert tops_of(space, 2)["Sand"] == 1051
    drag(view, start, near, modifiers=SHIFT)
    assert 1045.6 < tops_of(space, 2)["Sand"] < 1048


def test_escape_gives_up_a_drag(window, space):
    view = space.view
    start = track_point(view, A, 1040)
    drag(view, start, start + QPoint(0, 40), after_each=lambda: QTest.keyClick(view, Qt.Key.Key_Escape))
    assert window.session.undo_stack.count() == 0 and view.dragged is None


def test_tops_are_picked_in_the_wells_own_unit_and_deleted(window, space):
    view = space.view
    choose(space.top_name, "Sand")
    click(view, track_point(view, B, 1065 / 0.3048) + QPoint(0, 3))
    assert tops_of(space, 1)["Sand"] * 0.3048 == pytest.approx(1065, abs=0.13)
    space.top_name.setEditText("New one")
    click(view, track_point(view, A, 1090))
    assert tops_of(space, 0)["New one"] == pytest.approx(1090, abs=0.5)
    click(space.bar.buttons["Move"])
    click(view, track_point(view, A, 1020))
    QTest.keyClick(view, Qt.Key.Key_Delete)
    context_menu(view, track_point(view, C, 1115), "Delete top Lower")
    assert "Upper" not in tops_of(space, 0) and "Lower" not in tops_of(space, 2)
    context_menu(view, track_point(view, C, 1115), "Pick here", "Lower")
    assert tops_of(space, 2)["Lower"] == pytest.approx(1115, abs=0.13)
    assert window.session.undo_stack.count() == 5


def test_a_ghost_follows_the_mouse_and_changes_nothing(window, space):
    view = space.view

    def ghost():
        return next((item for item in view.scene.tracks[C].items if isinstance(item, Ghost)), None)

    click(space.bar.buttons["Ghost"])
    drag(view, track_point(view, A, 1060), track_point(view, C, 1075))
    assert ghost().axis.forward(1060) == pytest.approx(1075 - 10, abs=0.7)
    drag(view, track_point(view, C, 1100), track_point(view, C, 1090))
    assert ghost().axis.forward(1060) == pytest.approx(1065 - 10, abs=1)
    assert not view.grab().isNull()
    QTest.keyClick(view, Qt.Key.Key_Escape)
    assert ghost() is None and window.session.undo_stack.count() == 0


def test_the_tables_choose_wells_and_edit_the_column(window, space):
    wells = show_page(space.wells)
    click_cell(wells.table, 2, 2)
    click(wells.left)
    assert space.editor.well_ids == [1, 3, 2]
    click_cell(wells.table, 0, 0)
    assert space.editor.well_ids == [3, 2]
    space.reveal(1, 1100)
    assert space.editor.well_ids == [3, 2, 1]
    tops = show_page(space.tops)
    edit_cell(tops.table, 0, 1, "Cap")
    assert all("Cap" in tops_of(space, index) for index in range(3))
    edit_cell(tops.table, 0, 1, "lower")
    assert "A has both" in tops.problem.text()
    edit_cell(tops.table, 0, 3, "no such")
    assert "not a colour" in tops.problem.text()
    edit_cell(tops.table, 0, 3, "teal")
    edit_cell(tops.table, 1, 2, "Member")
    space.editor.change("Hide", hidden_levels=("member",))
    assert space.view.panel.colours["cap"] == "#008080"
    assert not any(top.key == "sand" for hung in space.view.panel.wells for top in hung.tops)
    window.tabs.bring_up("Blocking")
    settle(window)
    overlays = window.tabs.workspace.view.tracks.view.scene.overlays
    assert any(getattr(item, "colours", {}).get("cap") == "#008080" for item in overlays)


def test_a_proposed_top_flattens_and_a_drag_makes_it_a_pick(window, space):
    choose(show_page(space.display).choices["flatten"], "Sand")
    settle(window)
    space.show_extra_tops({2: [DrawnTop("Sand", 3520, "proposed", 0.4)]})
    view = space.view
    assert view.panel.hung(2).axis.forward(3520) == pytest.approx(0, abs=1e-6)
    assert "on a proposal" in view.panel.hung(2).cautions and not view.grab().isNull()
    # The review would put its own proposals in the place of this one.
    view.tools[:] = [tool for tool in view.tools if isinstance(tool, TopTool)]
    drag(view, track_point(view, B, 3520), track_point(view, B, 3496))
    assert tops_of(space, 1)["Sand"] * 0.3048 == pytest.approx(1065, abs=0.13)


def test_many_wells_scroll_sideways_and_only_those_on_view_are_built(window, three):
    entries = tuple(replace(three.entries[0], id=number) for number in range(1, 201))
    space = open_workspace(
        window, replace(three, entries=entries).with_part(PANEL, PanelSettings(snap=False)), "Correlation"
    )
    view = space.view
    assert len(view.scene.tracks) < 30
    wheel(view, view.rect().center(), -5, SHIFT)
    assert view.places[0] > 0
    space.reveal(150, 1100)
    frame = view.sheet().frames[3 * view.places.index(149) + 1]
    assert view.sheet().body.rect.contains(frame.rect)
    click(view, QPoint(round(frame.rect.center().x()), 10))
    assert window.session.entry_id == 150
    assert list(view.paper_scenes()) == ["Wells on view"]


def test_it_prints_to_scale_and_exports(space, export_all):
    (log,) = log_prints(space, "Correlation", every=True).values()
    settings = PrintSettings(depth_scale="1:500", continuous=True)
    short, long = (print_pages(replace(log, top=1000, base=base), settings)[0] for base in (1050, 1150))
    assert (long.height - short.height) / DOTS_PER_MM == pytest.approx(200, abs=0.5)
    with export_all(space)["Tops of all wells", ".csv"].open() as file:
        row = next(row for row in csv.DictReader(file) if row["well"] == "B")
    assert row["unit"] == "ft" and float(row["tvdss"]) == pytest.approx(1015 / 0.3048, abs=0.01)


def test_a_panel_keeps_its_paper_apart_from_single_logs(window, space):
    shortcut(window, Qt.Key.Key_P)
    dialog = QApplication.activeModalWidget()
    assert dialog.settings == PrintSettings("Automatic", landscape=True) and len(dialog.preview.pages) == 1
    choose(dialog.paper, "Letter")
    dialog.reject()
    assert remembered_settings() == PrintSettings()
    shortcut(window, Qt.Key.Key_P)
    assert QApplication.activeModalWidget().settings.paper == "Letter"
    QApplication.activeModalWidget().reject()


def test_a_long_shot_in_a_picked_well_comes_last_and_is_drawn_only_when_compared(three):
    project = three.adding(stepped("D", 5000, 10, 0, {}))
    picked, bare = project.entries[1].id, project.entries[3].id
    asked = ((picked, "Sand", 0.02), (picked, "Coal", 0.5), (bare, "Sand", 0.05))
    found = Correlation(tuple(Proposal(well, name, "proposed", 1050.0, sure) for well, name, sure in asked))
    rows = rows_of(project, found)
    assert [(row.percent, row.words) for row in rows] == [(5, "proposed"), (50, "proposed"), (2, "long shot")]
    assert [len(drawn_tops(rows, False, compared)) for compared in ("", "SAND")] == [2, 3]


def test_tracks_come_from_a_template_by_family(space, three, tmp_path):
    layout = TrackLayout((TrackSpec((CurveStyle("GR", 10, 130),)), TrackSpec(kind="ladder")))
    save_template(path := tmp_path / "a.lithostep-template", Template.of(three.entries[0]))
    with pytest.raises(InputError, match="holds no tracks"):
        space.display.take_template(path)
    save_template(path, Template.of(three.entries[0].with_part(BLOCKING_TRACKS, layout)))
    space.display.take_template(path)
    heading = space.view.scene.tracks[C].headings[0]
    assert (heading.title, heading.scale.left, heading.scale.right) == ("SGR", 10, 130)


def test_every_set_of_tracks_and_the_sections_layers_bear_odd_wells(window, demo):
    project = Project(demo.entries[:2]).adding(Entry(Well("No logs", [0.0], tops=(Top("Cap Shale", 900),))))
    space = open_workspace(window, project, "Correlation")
    tracks = show_page(space.display).tracks
    for title in [tracks.itemText(index) for index in range(tracks.count() - 1)][::-1]:
        choose(tracks, title)
        settle(window)
        assert not space.view.grab().isNull() and not space.notice.text()
        assert any(track.spec.curves for track in space.view.scene.tracks)
    choose(space.display.choices["fill"], "Layers and rocks")
    settle(window)
    assert isinstance(space.view.scene.tracks[2].items[0], Beds) and "No logs" in space.notice.text()
    assert space.view.panel.wells[2].cautions == ("KB guessed",)
    assert space.view.panel.wells[2].axis.forward(900) == pytest.approx(900 - 25)
    window.session.edit("None", with_panel_wells(window.session.project, []))
    click(space.empty.buttons["Show all wells"])
    assert len(space.view.panel.wells) == 3


def test_older_settings_carry_over_and_a_removed_well_leaves_the_panel(three):
    assert panel_settings(three.with_part(SECTION_DISPLAY, SectionDisplay(flatten="Sand"))).flatten == "Sand"
    assert panel_settings(without_well(with_panel_wells(three, [3, 1]), 3)).wells == (1,)

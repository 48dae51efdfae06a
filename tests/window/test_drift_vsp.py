from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from driving import (
    CONTROL,
    LEFT,
    choose,
    click,
    click_cell,
    context_menu,
    drag,
    drag_slider,
    edit_cell,
    move_mouse,
    open_workspace,
    settle,
    show_page,
    track_point,
    type_into,
    undo,
)
from lithostep.project import Entry, Project, load_project, save_project
from lithostep.project.drift import CHECKSHOTS, DRIFT, calibration
from lithostep.project.vsp import VSP_PICKS, VSP_RECORD, first_breaks
from lithostep.velocity import best_drifts
from lithostep_app.dialogs.importing.dialog import ImportDialog
from lithostep_app.window.exporting import export_to
from lithostep_app.workspaces.drift.scene import drift_scale, sonic_scale
from lithostep_app.workspaces.vsp.import_dialog import VspDialog
from lithostep_app.workspaces.vsp.scene import time_scale
from velocity_cases import drifting_well, two_layer_record, write_vsp_segy

Key, SHIFT = Qt.Key, Qt.KeyboardModifier.ShiftModifier


def point_in(workspace, kind, depth, share=0.5):
    view = workspace.tracks.view
    return track_point(view, [track.spec.kind for track in view.scene.tracks].index(kind), depth, share)


def handle(drift, index):
    made = drift.editor.calibration
    knee = made.knees[index]
    return point_in(drift, "drift.drift", knee.depth, drift_scale(made).share(knee.drift_ms))


def saved_knees(window):
    settle(window)
    return calibration(window.session.entry).knees


def test_a_drag_shows_its_effect_at_once_and_is_one_undo_step(window, drift):
    before, view, residuals = saved_knees(window), drift.tracks.view, []
    start = handle(drift, 1)
    drag(view, start, start + QPoint(30, -25), after_each=lambda: residuals.append(drift.editor.trial))
    knees = saved_knees(window)
    assert len({made.residual_rms_ms for made in residuals}) >= 5
    assert knees[1].depth < before[1].depth - 40
    assert knees[1].drift_ms > before[1].drift_ms + 0.5
    assert knees[2:] == before[2:]
    assert window.session.undo_stack.count() == 1
    undo(window)
    assert drift.editor.knees == before


def test_the_picture_during_a_drag_is_that_of_its_result(window, drift):
    view, start = drift.tracks.view, handle(drift, 2)

    def pixels():
        image = view.grab().toImage()
        return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1, 4).astype(int)

    def difference(first, second):
        return (np.abs(first - second).max(axis=2) > 60).mean()

    before, during = pixels(), []
    drag(view, start, start + QPoint(-25, -15), modifiers=SHIFT, after_each=lambda: during.append(pixels()))
    settle(window)
    assert difference(during[-1], pixels()) < difference(before, pixels()) / 2


def test_a_click_selects_without_an_edit_and_escape_gives_up_a_drag(window, drift):
    view, start = drift.tracks.view, handle(drift, 2)
    click(view, start)
    assert drift.knees.table.selected_rows() == [2]
    QTest.mousePress(view, LEFT, pos=start)
    move_mouse(view, start + QPoint(20, 10))
    QTest.keyClick(view, Key.Key_Escape)
    QTest.mouseRelease(view, LEFT, pos=start + QPoint(20, 10))
    assert window.session.undo_stack.count() == 0
    assert drift.editor.trial is None


def test_knees_cannot_cross_and_control_refits_them(window, drift):
    before, view = saved_knees(window), drift.tracks.view
    drag(view, handle(drift, 1), point_in(drift, "drift.drift", 2000), modifiers=CONTROL)
    knees = saved_knees(window)
    assert knees[1].depth == pytest.approx(before[2].depth - 1)
    assert knees == best_drifts(drift.editor.calibration.drift, knees)


def test_add_snap_nudge_and_delete(window, drift):
    before, view, top = saved_knees(window), drift.tracks.view, window.session.entry.well.tops[4].depth
    click(view, point_in(drift, "drift.drift", top, 0.6) + QPoint(0, 1))
    index = drift.editor.selected
    added = saved_knees(window)[index]
    assert added.depth in drift.editor.snap_depths.round(2)
    assert added.depth == pytest.approx(top, abs=2)
    for key, modifier in ((Key.Key_Down, SHIFT), (Key.Key_Up, None), (Key.Key_Right, SHIFT)):
        QTest.keyClick(view, key, modifier or Qt.KeyboardModifier.NoModifier)
    nudged = saved_knees(window)[index]
    assert (nudged.depth, nudged.drift_ms) == pytest.approx((added.depth + 9, added.drift_ms + 0.2))
    QTest.keyClick(view, Key.Key_Delete)
    assert saved_knees(window) == before


def test_the_table_takes_typed_knees_and_refuses_crossing_ones(window, drift):
    edit_cell(drift.knees.table, 1, 0, 1100)
    assert saved_knees(window)[1].depth == 1100
    edit_cell(drift.knees.table, 1, 0, 2050)
    assert "cannot cross" in drift.knees.problem.text()
    assert saved_knees(window)[1].depth == 1100
    click(drift.knees_panel.best)
    assert saved_knees(window) == best_drifts(drift.editor.calibration.drift, drift.editor.knees)
    click(drift.knees_panel.automatic)
    assert window.session.entry.get(DRIFT).knees is None


def test_delta_t_minimum_is_dragged_on_the_sonic_and_says_when_it_fails(window, drift):
    view = drift.tracks.view
    context_menu(view, point_in(drift, "drift.time", 1400), "Δt minimum")
    settle(window)
    made = drift.editor.calibration
    index = next(i for i, segment in enumerate(made.segments) if segment.applied == "dtmin")
    scale = sonic_scale(view.scene, made)

    def drag_threshold(to):
        start = scale.share(drift.editor.calibration.segments[index].dt_min)
        drag(view, *(point_in(drift, "drift.sonic", 1400, share) for share in (start, scale.share(to))))
        settle(window)
        return drift.editor.calibration.segments[index]

    lowered = drag_threshold(80)
    assert lowered.dt_min == pytest.approx(80, abs=2)
    assert made.segments[index].factor < lowered.factor < 1
    assert drag_threshold(135).applied == "block"
    assert "or less would work" in drift.notice.text()
    assert "or less would work" in drift.knees_panel.outcome.text()


def test_checkshots_are_left_out_and_restored(window, drift):
    made = drift.editor.calibration
    doubtful = made.drift.levels.md[made.drift.doubtful][0]
    QTest.mouseDClick(drift.tracks.view, LEFT, pos=point_in(drift, "drift.residual", doubtful))
    settle(window)
    assert drift.editor.calibration.residual_rms_ms < made.residual_rms_ms - 0.03
    click(show_page(drift.checkshots).restore)
    assert window.session.entry.get(CHECKSHOTS).left_out == ()


def test_another_tie_depth_moves_the_drift_axis_and_not_the_times(window, drift):
    edit_cell(drift.knees.table, 1, 0, 1100)
    settle(window)
    before = drift.editor.calibration
    type_into(show_page(drift.inputs_panel).fields["tie_depth"], 1600)
    settle(window)
    made = drift.editor.calibration
    assert made.drift.values_ms[made.drift.levels.md == 1600] == 0
    assert made.twt == pytest.approx(before.twt, abs=1e-3)


def test_lacking_inputs_and_mixed_up_times_offer_their_remedy(window, qtbot):
    well, shots, _ = drifting_well()
    drift = open_workspace(window, Project().adding(Entry(well)), "Drift")
    assert drift.empty.buttons["Load checkshots…"].isVisible()
    window.session.set_part("Load", CHECKSHOTS, replace(shots, time=2 * shots.time))
    settle(window)
    assert "two-way times were taken as one-way" in drift.empty.explanation.text()
    click(drift.empty.buttons["Halve the times"])
    assert len(saved_knees(window)) == 5
    assert drift.tracks.isVisible()
    assert drift.tracks.view.depth_range == pytest.approx((1000, 3000), abs=100)


def test_any_view_can_be_in_two_way_time(window, drift):
    context_menu(drift.tracks.view, point_in(drift, "drift.time", 1600), "Vertical axis", "TWT")
    window.tabs.bring_up("Blocking")
    settle(window)
    axis, made = window.tabs.workspace.tracks.view.scene.axis, calibration(window.session.entry)
    assert axis.forward(made.well.depth) == pytest.approx(made.twt)


def test_edits_are_saved_and_everything_exports(window, drift, tmp_path):
    edit_cell(drift.knees.table, 2, 2, "d")
    knees = saved_knees(window)
    save_project(tmp_path / "p.lithostep", window.session.project)
    entry = load_project(tmp_path / "p.lithostep").entries[0]
    assert calibration(entry).knees == knees
    assert knees[2].method == "dtmin"
    assert first_breaks(entry).time == pytest.approx(first_breaks(window.session.entry).time)
    for title in ("Drift", "VSP"):
        window.tabs.bring_up(title)
        settle(window)
        for export in window.tabs.workspace.exports():
            path = tmp_path / f"{export.stem}{export.suffixes[0]}"
            export_to(window.tabs.workspace, export.title, path)
            assert path.stat().st_size > 200
    assert "dtmin" in (tmp_path / "knees.csv").read_text(encoding="utf-8")


def test_a_pick_is_dragged_nudged_and_picked_again(window, vsp):
    shown, view, level = vsp.feed.value, vsp.tracks.view, 40
    scale, md = time_scale(shown, "vsp.aligned"), shown.levels.md[level]
    off = shown.observed_ms[level] - shown.expected_ms[level]
    drag(view, *(point_in(vsp, "vsp.aligned", md, scale.share(off + ms)) for ms in (0, 6)))
    QTest.keyClick(view, Key.Key_Right, SHIFT)
    settle(window)
    moved = vsp.feed.value.observed_ms - shown.observed_ms
    assert np.flatnonzero(moved).tolist() == [level]
    assert moved[level] == pytest.approx(7, abs=0.5)
    assert vsp.feed.value.statuses[level] == "doubtful"
    click(vsp.velocity_panel.again)
    assert window.session.entry.get(VSP_PICKS) is None


def test_resolution_method_and_use_as_checkshots(window, vsp):
    layers, panel = len(vsp.feed.value.model), vsp.velocity_panel
    drag_slider(panel.slider, -120)
    settle(window)
    assert len(vsp.feed.value.model) < layers
    assert window.session.undo_stack.count() == 1
    choose(panel.method, "Viterbi recursion")
    settle(window)
    assert "Viterbi" in vsp.describe()[1]
    click_cell(vsp.layers.table, 0)
    assert window.session.lit[window.session.entry_id][0][0] == vsp.feed.value.model.tops[0]
    click(panel.use)
    assert calibration(window.session.entry).drift.levels.source.offset == 70


def test_traces_without_depths_are_imported_through_the_dialog(window, tmp_path):
    depth, values = two_layer_record()
    window.opener.open([write_vsp_segy(tmp_path / "vsp.sgy", values, {1: 1})], "vsp traces")
    settle(window)
    dialog = window.findChild(VspDialog)
    accept = dialog.buttons.buttons()[0]
    assert not accept.isEnabled()
    for key, text in (("first", 200), ("spacing", 20)):
        type_into(dialog.fields[key], text)
        settle(window)
    click(accept)
    settle(window)
    vsp = window.tabs.workspace
    assert window.session.entry.get(VSP_RECORD).depth.tolist() == depth.tolist()
    assert vsp.feed.value.model.velocity == pytest.approx([2000, 3000], rel=0.01)


def test_a_table_of_first_breaks_opens_without_logs(window, tmp_path):
    rows = (f"{feet},{feet / 8}" for feet in range(500, 3000, 50))
    (tmp_path / "alone.csv").write_text("\n".join(["Depth (ft),First break (ms)", *rows]))
    window.opener.open([tmp_path / "alone.csv"])
    settle(window)
    window.findChild(ImportDialog).accept()
    settle(window)
    model = window.tabs.workspace.feed.value.model
    assert (model.well.name, model.well.depth_unit) == ("alone", "ft")
    assert model.velocity == pytest.approx([8000 * 0.3048])


def test_knees_can_be_edited_while_another_setting_is_wrong(window, drift):
    count = len(drift.editor.knees)
    type_into(drift.knees_panel.tolerance, "-1")
    settle(window)
    click_cell(drift.knees.table, 1)
    click(drift.knees.delete)
    settle(window)
    assert "tolerance" in str(drift.feed.error)
    assert len(drift.editor.settings.knees) == count - 1

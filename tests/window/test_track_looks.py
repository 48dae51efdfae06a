"""Shading, looks, computed curves and lit depths, through the window."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from driving import (
    LEFT,
    NO_KEYS,
    choose,
    click,
    context_menu,
    move_mouse,
    settle,
    track_point,
    type_into,
    undo,
)
from lithostep import InputError
from lithostep.project import petrophysics
from lithostep.project.curves import full_well
from lithostep.project.display.layout import TrackLayout, TrackSpec
from lithostep.project.display.shading import Shading
from lithostep.project.display.styles import CurveStyle
from lithostep_app.views.tracks.entry_scene import entry_scene
from lithostep_app.views.tracks.scale_dialog import ScaleDialog
from lithostep_app.views.tracks.shading_dialog import ShadingDialog


@pytest.fixture
def tracks(blocking):
    return blocking.tracks


def menu(tracks, index, *titles):
    context_menu(tracks.view, track_point(tracks.view, index), *titles)


def press_ok(dialog):
    click(dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok))
    QTest.qWait(1)


def titles(tracks, index):
    return [heading.title for heading in tracks.view.scene.tracks[index].headings]


def test_shading_is_added_changed_and_undone(window, tracks):
    menu(tracks, 0, "Shading", "Add")
    dialog = tracks.findChild(ShadingDialog)
    choose(dialog.to, "A value")
    choose(dialog.side, "Where the curve is lower")
    type_into(dialog.value, "sixty")
    assert "not a number" in dialog.problem.text()
    type_into(dialog.value, 60)
    QTest.qWait(1)
    assert tracks.track_layout().tracks[0].shadings == (Shading("GR", "value", value=60, side="lower"),)
    menu(tracks, 0, "Shading", "Edit “GR < 60”")
    dialog = tracks.findChild(ShadingDialog)
    choose(dialog.fill, "Blue to red")
    choose(dialog.by, "petro.VSH")
    settle(window)
    press_ok(dialog)
    settle(window)
    (key,) = tracks.view.scene.tracks[0].keys
    assert (key.label, key.ends) == ("VSH", (0, 1))
    undo(window)
    undo(window)
    assert not tracks.view.scene.tracks[0].keys


def test_crossover_is_removed_and_put_back(tracks):
    start = tracks.track_layout()
    menu(tracks, 2, "Shading", "Remove all")
    assert not tracks.view.scene.tracks[2].keys
    menu(tracks, 2, "Shading", "Density-neutron")
    assert tracks.track_layout() == start
    menu(tracks, 2, "Curves in this track", "NPHI")
    assert not tracks.track_layout().tracks[2].shadings


def test_results_are_stacked_and_read(window, tracks):
    menu(tracks, 0, "Add track", "Results", "petro.VSH")
    settle(window)
    menu(tracks, 1, "Draw as", "Stacked")
    menu(tracks, 1, "Curves in this track", "Results", "petro.PHIE")
    settle(window)
    menu(tracks, 1, "Scales and colours")
    dialog = tracks.findChild(ScaleDialog)
    choose(dialog.rows["petro.VSH"].pattern, "Dashes")
    QTest.keyClick(dialog.fill_rest, Qt.Key.Key_Space)
    press_ok(dialog)
    keys = [(key.label, key.pattern) for key in tracks.view.scene.tracks[1].keys]
    assert keys == [("VSH", "dashes"), ("PHIE", "none"), ("Matrix", "none")]
    assert {(style.left, style.right) for style in tracks.track_layout().tracks[1].curves} == {(0, 1)}
    tracks.view.set_range(1200, 1210)
    move_mouse(tracks.view, track_point(tracks.view, 1, 1205), Qt.MouseButton.NoButton)
    words, well = window.statusBar().readout.text().split(), full_well(window.session.entry, ["petro.VSH"])
    expected = well["petro.VSH"].values[np.abs(well.depth - float(words[1])).argmin()]
    assert float(words[words.index("VSH") + 1]) == pytest.approx(expected, rel=1e-3)


def test_a_flag_dragged_from_the_tree_gets_a_narrow_track(window, tracks):
    (item,) = window.tree.findItems("petro.NET", Qt.MatchFlag.MatchRecursive)
    assert item.parent().text(0) == "Results"
    window.tree.setCurrentItem(item)
    data, point = window.tree.mimeData([item]), tracks.view.mapTo(tracks, track_point(tracks.view, 4))
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(tracks, kind(QPointF(point), Qt.DropAction.CopyAction, data, LEFT, NO_KEYS))
    settle(window)
    assert titles(tracks, 5) == ["NET"]
    assert tracks.view.sheet().frames[5].rect.width() < 40


def test_old_results_stay_until_new_ones_come_and_dim_on_an_error(window, tracks, monkeypatch):
    menu(tracks, 0, "Add track", "Results", "petro.VSH")
    settle(window)
    (before,) = tracks.view.scene.tracks[1].items

    def failing(*_arguments):
        raise InputError("No clean line.")

    monkeypatch.setattr(petrophysics, "curves", failing)
    tracks.refresh()
    (waiting,) = tracks.view.scene.tracks[1].items
    assert waiting.values is before.values and not waiting.outdated
    settle(window)
    assert tracks.view.scene.tracks[1].items[0].outdated
    assert "petro.VSH: No clean line." in tracks.notice.text()
    undo(window)
    assert not tracks.notice.text()


def test_a_predicted_curve_says_so(window, tracks):
    entry = window.session.entry
    well = entry.well.with_curves(replace(entry.well["DT"], predicted=True))
    window.session.edit_entry("Predict", replace(entry, well=well))
    settle(window)
    assert titles(tracks, 3) == ["DT (predicted)"]
    move_mouse(
        tracks.view, track_point(tracks.view, 3, np.mean(tracks.view.depth_range)), Qt.MouseButton.NoButton
    )
    assert "DT (predicted)" in window.statusBar().readout.text()
    assert window.tree.findItems("DT (predicted)", Qt.MatchFlag.MatchRecursive)


@pytest.mark.parametrize("by_key", [True, False])
def test_lit_depths_show_and_are_cleared(window, tracks, by_key):
    tracks.view.set_range(1200, 1300)
    dark = tracks.grab().toImage()
    window.session.light({window.session.entry_id: ((1240.0, 1250.0),)})
    lit = tracks.grab().toImage()
    for index in range(4):
        inside, outside = (
            tracks.view.mapTo(tracks, track_point(tracks.view, index, d)) for d in (1245, 1255)
        )
        assert lit.pixel(inside) != dark.pixel(inside) and lit.pixel(outside) == dark.pixel(outside)
    strip = (tracks.width() - 40, 0, 40, tracks.height())
    assert lit.copy(*strip) != dark.copy(*strip)
    if by_key:
        QTest.keyClick(tracks.view, Qt.Key.Key_Escape)
    else:
        menu(tracks, 0, "Clear the selection")
    settle(window)
    assert not window.session.lit
    assert tracks.grab().toImage() == dark


def test_a_scene_without_a_window(qapp, demo):
    styles = tuple(CurveStyle(name, 0, 1) for name in ("petro.VSH", "core.NONE", "GR"))
    scene = entry_scene(demo.entries[0], TrackLayout((TrackSpec(styles), TrackSpec(kind="rock"))))
    assert [[each.title for each in track.headings] for track in scene.tracks] == [["VSH", "GR"], ["Rock"]]

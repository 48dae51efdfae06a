import threading
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from driving import click, drag_slider, open_workspace, settle, track_point, type_into
from lithostep import Curve, Well
from lithostep.project import Entry, Project
from lithostep_app.views.tracks.pictures import KeptPicture
from lithostep_app.workspaces.blocking import view as blocking_view


@pytest.fixture
def long_well(window):
    random = np.random.default_rng(0)
    gamma = np.repeat(random.uniform(20, 130, 300), 30) + random.normal(0, 3, 9000)
    well = Well("Synthetic", 1000 + np.arange(9000) / 10, curves=(Curve("GR", gamma, "gAPI"),))
    workspace = open_workspace(window, Project().adding(Entry(well)), "Blocking")
    workspace.tracks.view.set_range(1400, 1460)
    return workspace


@pytest.fixture
def gate(monkeypatch):
    """Holds every fit of the whole well until it is set, or the fit is cancelled."""
    opened, fit = threading.Event(), blocking_view.layer_model

    def held(entry, control):
        while not opened.wait(0.002):
            control.check()
        return fit(entry, control)

    monkeypatch.setattr(blocking_view, "layer_model", held)
    yield opened
    opened.set()


def body(view):
    return view.grab(view.sheet().body.rect.toRect()).toImage()


def test_the_first_result_is_only_painted_and_looks_like_the_final_one(window, long_well, gate, qtbot):
    fit, view = long_well.fit, long_well.tracks.view
    old, scene, before, shown, clicked = fit.value, view.scene, body(view), [], []
    fit.sketched.connect(lambda: shown.append(body(view)))
    long_well.view.layer_clicked.connect(clicked.append)
    type_into(long_well.fit_panel.scale, 2)
    qtbot.waitUntil(lambda: bool(shown))
    qtbot.waitUntil(lambda: view.scene.stale)
    assert body(view) == shown[0] != before
    assert fit.value is old and len(long_well.layers.table.order) == len(old) != len(fit.sketch)
    assert view.scene.tracks[-1].items[-1].tops is scene.tracks[-1].items[-1].tops, "exports draw this"
    click(view, track_point(view, 0, 1430))
    QTest.mouseDClick(view, Qt.MouseButton.LeftButton, pos=track_point(view, 0, 1430))
    assert not clicked and not long_well.editor.settings.picks.pins
    gate.set()
    settle(window)
    assert fit.sketch is None and fit.value.sigma_scale == 2
    assert len(long_well.layers.table.order) == len(fit.value)
    assert body(view) == shown[0]


def test_results_arrive_throughout_a_drag_although_no_whole_fit_ends(window, long_well, gate, qtbot):
    fit, scales = long_well.fit, []

    def wait_for_steps():
        qtbot.waitUntil(lambda: bool(fit.sketch) and fit.sketch.sigma_scale not in scales)
        scales.append(fit.sketch.sigma_scale)

    drag_slider(long_well.fit_panel.detail, 40, steps=3, after_each=wait_for_steps)
    gate.set()
    settle(window)
    assert fit.value.sigma_scale == scales[-1] < scales[1] < scales[0]
    assert window.session.undo_stack.count() == 1


def test_a_cancelled_fit_takes_its_first_result_away(window, long_well, gate, qtbot):
    type_into(long_well.fit_panel.scale, 2)
    qtbot.waitUntil(lambda: long_well.fit.sketch is not None)
    window.session.jobs.cancel_all()
    settle(window)
    assert long_well.fit.sketch is None and long_well.fit.value.sigma_scale == 1


def test_the_kept_picture_of_the_logs_follows_every_change(window, blocking):
    view, editor = blocking.tracks.view, blocking.editor
    gamma = editor.well["GR"]
    halved = editor.well.with_curves(replace(gamma, values=gamma.values / 2))
    for change in (
        lambda: editor.change("Detail", sigma_scale=3.0),
        lambda: view.zoom(0.5),
        lambda: editor.change_log("Leave out", "GR", used=False),
        lambda: window.session.edit_entry("Halve", replace(window.session.entry, well=halved)),
    ):
        before = view.grab().toImage()
        change()
        settle(window)
        kept = view.grab().toImage()
        view._backdrop, view._ground = KeptPicture(view), KeptPicture(view)
        assert before != kept == view.grab().toImage()

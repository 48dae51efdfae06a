"""The interpreter's own decisions, and the tracks and tables that judge a fit."""

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QHelpEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QToolTip

from driving import (
    choose,
    click,
    click_cell,
    click_menu,
    context_menu,
    drag,
    edit_cell,
    move_mouse,
    settle,
    show_page,
    track_point,
    type_into,
    undo,
)
from lithostep.blocking import Picks
from lithostep.formats import write_las
from lithostep.project.blocking import blocking_settings


@pytest.fixture
def blocking(blocking):
    blocking.tracks.view.set_range(1500, 1580)
    return blocking


@pytest.fixture
def view(blocking):
    return blocking.tracks.view


@pytest.fixture
def layer(blocking):
    """A layer on view that, like the one above it, is over 4 m thick."""
    model = blocking.fit.value
    return next(
        i
        for i in range(1, len(model))
        if 1505 < model.tops[i] < 1560 and min(model.thicknesses[i - 1 : i + 1]) > 4
    )


def titles(blocking):
    return [heading.title for track in blocking.tracks.view.scene.tracks for heading in track.headings]


def column(table, title):
    return list(next(each for each in table.columns if each.title.startswith(title)).values)


def test_add_drag_and_delete_boundaries(window, blocking, view, layer):
    top, count = float(blocking.fit.value.tops[layer]), len(blocking.fit.value)
    click(blocking.view.tool_bar.buttons["Boundaries"])
    drag(view, track_point(view, 1, top), track_point(view, 1, top + 1.5))
    settle(window)
    assert blocking.fit.value.tops[layer] == pytest.approx(top + 1.5, abs=0.2)
    assert (len(blocking.fit.value), window.session.undo_stack.count()) == (count, 1)

    click(view, track_point(view, 1, top - 2))
    settle(window)
    assert blocking.fit.value.tops[layer] == pytest.approx(top - 2, abs=0.2)
    move_mouse(view, track_point(view, 1, top + 1.5), Qt.MouseButton.NoButton)
    QTest.keyClick(view, Qt.Key.Key_Delete)
    settle(window)
    assert not (np.abs(blocking.fit.value.tops - top - 1.5) < 2).any()
    for _ in range(3):
        undo(window)
    assert blocking.fit.value.settings.picks == Picks()


def test_pin_and_rock_from_the_menu_outlast_a_coarse_refit(window, blocking, view, layer):
    above, top, base = (float(depth) for depth in blocking.fit.value.tops[layer - 1 : layer + 2])
    context_menu(view, track_point(view, 2, top + 2), "Set this layer's rock", "Halite")
    settle(window)
    view.reveal(above - 5, top)
    context_menu(view, track_point(view, 2, above), "Pin this boundary")
    type_into(blocking.fit_panel.scale, 50)
    settle(window)
    model = blocking.fit.value
    halite = model.rocks.index("Halite")
    assert (model.tops[halite - 1], model.tops[halite], model.bases[halite]) == (above, top, base)

    page = show_page(blocking.picks)
    assert column(page.table, "Decision") == ["Pinned boundary", "Layer's rock"]
    click_cell(page.table, 1)
    click(page.remove)
    settle(window)
    assert "Halite" not in blocking.fit.value.rocks


def test_marked_interval_loses_layers(window, blocking, view):
    count = len(blocking.fit.value)
    click(blocking.view.tool_bar.buttons["Mark noisy"])
    drag(view, track_point(view, 1, 1505), track_point(view, 1, 1575))
    edit_cell(show_page(blocking.picks).table, 0, 4, 100)
    settle(window)
    (noisy,) = blocking.editor.settings.noise.intervals
    assert (noisy.top, noisy.base, noisy.factor) == pytest.approx((1505, 1575, 100), abs=0.3)
    assert len(blocking.fit.value) < count


def test_noise_fields_reach_the_fit_and_are_checked(window, blocking):
    panel = show_page(blocking.noise_panel)
    type_into(panel.spikes, 0.4)
    type_into(panel.washout, 2)
    type_into(panel.length, "")
    settle(window)
    noise = blocking.fit.value.settings.noise
    assert (noise.spike_width, noise.washout, noise.correlation_length) == (0.4, 2, 0)
    type_into(panel.share, 1)
    settle(window)
    assert any("less than 1" in row.notice.text() for row in panel.rows if panel.share in row.widgets)


def test_zone_settings_and_forced_tops(window, blocking):
    tops = [top.depth for top in blocking.editor.well.tops]
    edit_cell(show_page(blocking.zones).table, 3, 5, 20)
    click(show_page(blocking.options_panel).force_tops, QPoint(8, 8))
    settle(window)
    model = blocking.fit.value
    assert set(tops) <= set(model.tops)
    assert model.thicknesses[(model.tops >= tops[3]) & (model.tops < tops[4])].min() > 19.8


def test_trend_shows_steps_and_line(window, blocking, view):
    click(show_page(blocking.options_panel).trend, QPoint(8, 8))
    settle(window)
    view.grab()
    assert titles(blocking)[-2:] == ["GR steps", "GR line"]


def test_confidence_residuals_and_ladder(window, blocking, view):
    for name in ("Confidence", "Residuals", "Ladder"):
        click(blocking.view.tool_bar.buttons[name])
    settle(window)
    view.grab()
    assert titles(blocking)[-4:] == ["P(top)", "P(rock)", "Residuals", "Ladder"]
    assert 0.5 < np.median(column(blocking.layers.table, "P(top)")) < 0.95
    point = track_point(view, -3, 1540)
    QApplication.sendEvent(view, QHelpEvent(QEvent.Type.ToolTip, point, view.mapToGlobal(point)))
    assert "Calibrated on North Sea wells" in QToolTip.text()
    coarsest = blocking.view.ladder.value[0]
    click(view, track_point(view, -1, 1540, share=0.1))
    settle(window)
    np.testing.assert_array_equal(blocking.fit.value.tops, coarsest.tops)


def test_learn_from_a_curve_and_from_paint(window, blocking, view):
    panel = show_page(blocking.learn_panel)
    click(panel.learn)
    settle(window)
    assert any("No labelled sample" in row.notice.text() for row in panel.rows)

    click(blocking.view.tool_bar.buttons["Paint rock"])
    for rock, top in (("Coal", 1505), ("Marl", 1545)):
        choose(blocking.view.tool_bar.rock, rock)
        drag(view, track_point(view, 1, top), track_point(view, 1, top + 20))
    click(panel.learn)
    settle(window)
    assert set(blocking.fit.value.rocks) == {"Coal", "Marl"}
    assert "Labels" in titles(blocking)

    for _ in range(3):
        undo(window)
    choose(panel.curve, "LITH")
    click(panel.learn)
    settle(window)
    assert float(show_page(blocking.confusion).problem.text().split("%")[0]) > 95
    click(panel.propose)
    settle(window)
    assert blocking.editor.rocks.names == tuple(f"Cluster {number}" for number in range(1, 6))


def test_net_rocks_change_net_to_gross(window, blocking):
    page, model = show_page(blocking.statistics), blocking.fit.value
    page.net.popup(QPoint())
    click_menu(page.net, "Limestone")
    settle(window)
    assert blocking.editor.rocks.net_rocks == ("Limestone", "Sandstone")
    net = model.thicknesses[np.isin(model.rocks, ["Sandstone", "Limestone"])].sum()
    assert column(page.table, "Net to gross")[0] == pytest.approx(net / model.thicknesses.sum())
    assert (
        sum(sum(each.values) for each in show_page(blocking.transitions).table.columns[1:]) == len(model) - 1
    )


def test_template_on_every_well_and_on_files(window, blocking, demo, tmp_path, monkeypatch):
    type_into(blocking.fit_panel.layers, 12)
    panel = show_page(blocking.field_panel)
    click(panel.apply)
    assert [blocking_settings(entry).layers for entry in window.session.project.entries] == [12] * 3

    write_las(tmp_path / "good.las", demo.entries[1].well)
    (tmp_path / "bad.las").write_text("not a log")
    monkeypatch.setattr(
        QFileDialog,
        "getOpenFileNames",
        lambda *_: ([str(tmp_path / "bad.las"), str(tmp_path / "good.las")], ""),
    )
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(tmp_path))
    click(panel.start)
    settle(window)
    assert panel.outcome.text() == "1 done, 1 failed."
    assert len((tmp_path / "good.csv").read_text().splitlines()) == 13

import numpy as np
import pytest
from PySide6.QtCore import QItemSelectionModel, QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from driving import (
    choose,
    click,
    click_cell,
    click_menu,
    drag,
    drag_slider,
    edit_cell,
    redo,
    settle,
    show_page,
    track_point,
    type_into,
    undo,
)
from lithostep import block_well
from lithostep.blocking import Rock, RockTable
from lithostep_app.window.exporting import export_to


@pytest.fixture
def rock_table(blocking):
    return show_page(blocking.rock_table).table


@pytest.fixture
def rocks_panel(blocking):
    return show_page(blocking.rocks_panel)


@pytest.fixture
def net_column(rock_table):
    return [column.title for column in rock_table.columns].index("Net")


def paste(table, row, column, text):
    QApplication.clipboard().setText(text)
    cell = table.model().index(row, column)
    table.selectionModel().setCurrentIndex(cell, QItemSelectionModel.SelectionFlag.ClearAndSelect)
    QTest.keyClick(table, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)


def flagged(panel, widget):
    row = next(row for row in panel.rows if widget in row.widgets)
    return row.notice.text() if row.notice.isVisible() else ""


def test_detail_refits_during_one_undoable_drag(window, blocking):
    counts, depths = [len(blocking.fit.value)], blocking.tracks.view.depth_range

    def note_count():
        settle(window)
        assert blocking.fit_panel.detail.isSliderDown()
        counts.append(len(blocking.fit.value))

    drag_slider(blocking.fit_panel.detail, 90, steps=3, after_each=note_count)
    assert counts == sorted(set(counts))
    assert window.session.undo_stack.count() == 1
    assert blocking.tracks.view.depth_range == depths
    undo(window)
    assert len(blocking.fit.value) == counts[0]
    redo(window)
    assert len(blocking.fit.value) == counts[-1]


def test_fifty_rapid_edits_end_in_the_last(window, blocking):
    shown = []
    blocking.fit.changed.connect(
        lambda: blocking.fit.pending or shown.append(blocking.fit.value.settings == blocking.editor.settings)
    )
    for _ in range(50):
        QTest.keyClick(blocking.fit_panel.detail, Qt.Key.Key_Left)
        QApplication.processEvents()
    settle(window)
    assert blocking.editor.settings.sigma_scale == 10
    assert blocking.fit.value.cost == block_well(blocking.editor.well, blocking.editor.settings).cost
    assert shown
    assert all(shown)


def test_wanted_thickness_and_count(window, blocking):
    type_into(blocking.fit_panel.thickness, 20)
    settle(window)
    assert blocking.fit.value.thicknesses.mean() == pytest.approx(20, rel=0.05)
    type_into(blocking.fit_panel.layers, 40)
    settle(window)
    assert "in 40 layers" in blocking.fit_panel.thicknesses.text()
    assert blocking.fit_panel.thickness.text() == ""


@pytest.mark.parametrize(
    ("panel", "field", "text", "words"),
    [
        ("fit_panel", "persistence", "1", "less than 1"),
        ("fit_panel", "scale", "0", "greater than 0"),
        ("options_panel", "top", "9000", "no samples"),
        ("fit_panel", "layers", "0", "at least 1"),
        ("fit_panel", "persistence", "much", "not a number"),
    ],
)
def test_impossible_setting_is_explained_and_the_result_stays(window, blocking, panel, field, text, words):
    good, panel = blocking.fit.value, show_page(getattr(blocking, panel))
    type_into(getattr(panel, field), text)
    settle(window)
    assert words in flagged(panel, getattr(panel, field))
    assert blocking.fit.value is good
    QTest.keyClick(getattr(panel, field), Qt.Key.Key_Escape)
    undo(window)
    assert not flagged(panel, getattr(panel, field))
    assert not blocking.tracks.view.scene.stale


def test_every_state_forbidden(window, blocking, rock_table, rocks_panel):
    click_cell(rock_table, 0)
    QTest.keyClick(rock_table, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
    QTest.keyClick(rock_table, Qt.Key.Key_Delete)
    type_into(rocks_panel.background, 0)
    settle(window)
    assert "Every state is forbidden" in flagged(rocks_panel, rocks_panel.background)
    assert blocking.tracks.view.scene.stale


def test_rock_table_cell_and_paste(window, blocking, rock_table):
    click(blocking.rock_table.add)
    edit_cell(rock_table, 0, 1, "<b>Gypsum")
    paste(rock_table, 0, 2, "3\tno\t\t1\t44\n")
    settle(window)
    row = blocking.editor.rocks.rows[0]
    assert (row.name, row.weight) == ("<b>Gypsum", 3)
    assert row.range_for(blocking.editor.well["GR"]).ends_in("gAPI") == (1, 44)
    assert "<b>Gypsum" in blocking.fit.value.rocks


def test_a_tick_makes_a_rock_net_without_a_refit(window, blocking, rock_table, net_column, tmp_path):
    before = blocking.fit.value
    names = list(rock_table.columns[1].values)
    second_limestone = names.index("Limestone", names.index("Limestone") + 1)
    click_cell(rock_table, second_limestone, net_column)
    settle(window)
    ticked = [name in ("Limestone", "Sandstone") for name in names]
    assert [cell == "yes" for cell in rock_table.columns[net_column].values] == ticked
    assert blocking.fit.value.fit is before.fit
    export_to(blocking, "Statistics", tmp_path / "statistics.csv")
    settle(window)
    whole_well = (tmp_path / "statistics.csv").read_text().splitlines()[1].split(",")
    net = before.thicknesses[np.isin(before.rocks, ["Sandstone", "Limestone"])].sum()
    assert float(whole_well[5]) == pytest.approx(net / before.thicknesses.sum())
    undo(window)
    assert blocking.editor.rocks.net_rocks == ("Sandstone",)


def test_ticks_by_key_and_by_paste(window, blocking, rock_table, net_column):
    blocking.editor.change(
        "Rocks", rocks=RockTable((Rock("Coal"), Rock("Anhydrite"), Rock("Sandstone", net=True)))
    )
    settle(window)
    window.session.undo_stack.clear()
    rock_table.setCurrentIndex(rock_table.model().index(0, net_column))
    QTest.keyClick(rock_table, Qt.Key.Key_Space)
    settle(window)
    assert blocking.editor.rocks.net_rocks == ("Coal", "Sandstone")
    paste(rock_table, 0, net_column, "FALSE\n1\n")
    settle(window)
    assert blocking.editor.rocks.net_rocks == ("Anhydrite", "Sandstone")
    paste(rock_table, 0, net_column, "perhaps\n")
    assert "neither yes nor no" in blocking.rock_table.problem.text()
    assert window.session.undo_stack.count() == 2


def test_a_pattern_does_not_make_a_rock_net(window, blocking, rocks_panel):
    choose(rocks_panel.pattern, "Dots")
    settle(window)
    assert blocking.editor.rocks.rows[0].pattern == "dots"
    assert blocking.editor.rocks.net_rocks == ("Sandstone",)


def test_box_drawn_and_dragged_on_the_crossplot(window, blocking, rock_table, rocks_panel):
    click(blocking.rock_table.add)
    plot, well = rocks_panel.crossplot, blocking.editor.well

    def at(neutron, density):
        return plot.mapFromScene(plot.getViewBox().mapViewToScene(QPointF(neutron, density)))

    def box():
        row = blocking.editor.rocks.rows[0]
        return [end for name in ("NPHI", "RHOB") for end in row.range_for(well[name]).ends_for(well[name])]

    click(rocks_panel.draw)
    settle(window)
    drag(plot.viewport(), at(0.15, 2.05), at(0.3, 2.35))
    settle(window)
    assert box() == pytest.approx([0.15, 0.3, 2.05, 2.35], abs=0.02)
    assert "Rock 1" in blocking.fit.value.rocks
    steps = window.session.undo_stack.count()
    drag(plot.viewport(), at(0.18, 2.12), at(0.28, 2.32))
    settle(window)
    assert box() == pytest.approx([0.25, 0.4, 2.25, 2.55], abs=0.03)
    assert window.session.undo_stack.count() == steps + 1


def test_state_forbidden_then_given_to_a_rock(window, blocking):
    page = show_page(blocking.states)
    state = [column.value(0) for column in page.table.columns[1:5]]
    click_cell(page.table, 0)
    click(page.forbid)
    settle(window)
    assert state not in blocking.fit.value.levels.tolist()
    click_cell(page.table, 0)
    page.rocks.popup(QPoint())
    click_menu(page.rocks, "Halite")
    settle(window)
    model = blocking.fit.value
    assert model.rocks[model.levels.tolist().index(state)] == "Halite"


def test_row_and_plot_pick_each_other(blocking):
    view, table, model = blocking.tracks.view, blocking.layers.table, blocking.fit.value
    click_cell(table, 2)
    assert view.depth_range[0] <= model.tops[2] < model.bases[2] <= view.depth_range[1]
    depth = float(model.tops[2] + model.bases[2]) / 2 + 30
    point = track_point(view, 0, depth)
    click(view, point)
    assert table.selected_rows() == [model.layer_at(view.sheet().body.depth_at(point.y()))]


def test_every_export_writes_a_file(window, blocking, tmp_path):
    starts = {".png": b"\x89PNG", ".svg": b"<?xml", ".pdf": b"%PDF", ".las": b"~V", ".csv": b""}
    for export in blocking.exports():
        for suffix in export.suffixes:
            path = tmp_path / (export.stem + suffix)
            export_to(blocking, export.title, path)
            settle(window)
            assert path.read_bytes().startswith(starts[suffix])
            assert path.stat().st_size > 100
    assert len((tmp_path / "layers.csv").read_text().splitlines()) == len(blocking.fit.value) + 1

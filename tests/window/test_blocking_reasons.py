"""Rows on calculated curves, the presets, and saying why a layer has its name."""

import csv
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF
from PySide6.QtGui import QHelpEvent, QTextDocumentFragment
from PySide6.QtWidgets import QApplication, QToolTip

from driving import (
    choose,
    click,
    click_cell,
    click_menu,
    drag,
    edit_cell,
    settle,
    show_page,
    track_point,
    undo,
)
from lithostep.blocking import (
    PRESETS,
    Labels,
    Range,
    Rock,
    RockInterval,
    RockTable,
    learn_model,
    preset_rocks,
)
from lithostep.formats import write_layers
from lithostep_app.workspaces.blocking.layer_tip import layer_lines

SHALE_VOLUME = "layer.shale_volume"
ROWS = (
    Rock("<b>Clean", ranges=(Range(SHALE_VOLUME, high=0.4, unit="v/v"),)),
    Rock("Barite", ranges=(Range("layer.pef", low=20, unit="b/e"),)),
    Rock("Tight", ranges=(Range("resistivity", low=9000, unit="ohm.m"),)),
    Rock("Other"),
)


@pytest.fixture
def page(window, blocking):
    blocking.editor.change("Rocks", rocks=RockTable(ROWS))
    settle(window)
    return show_page(blocking.rock_table)


def titles(table):
    return [column.title for column in table.columns]


def hover(view, track, depth):
    point = track_point(view, track, depth)
    QApplication.sendEvent(view, QHelpEvent(QEvent.Type.ToolTip, point, view.mapToGlobal(point)))
    return QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText()


def test_only_columns_in_use_are_shown_and_idle_rows_say_why(page):
    assert [title.split("\n")[0] for title in titles(page.table)[5::2]] == [
        "Shale volume",
        "PEF",
        "Deep resistivity",
    ]
    clean, barite, tight, other = page.table.columns[4].values
    assert (clean, other) == ("Shale volume ≤ 0.4", "Any layer")
    assert barite == "Idle: needs photoelectric factor in the well"
    assert tight == "Idle: needs deep resistivity in the fit"


def test_a_column_is_added_and_filled(window, blocking, page):
    page.new_columns.popup(QPoint())
    click_menu(page.new_columns, "Thickness")
    column = titles(page.table).index("Thickness\nmin (m)")
    assert page.table.currentIndex().column() == column
    edit_cell(page.table, 0, column, "10")
    settle(window)
    model = blocking.fit.value
    assert blocking.editor.rocks.rows[0].ranges[-1] == Range("layer.thickness", 10, np.inf, "m")
    assert model.thicknesses[np.array(model.rocks) == "<b>Clean"].min() >= 10
    undo(window)
    assert blocking.editor.rocks.rows == ROWS


def test_every_preset_is_on_the_menu(window, blocking, page):
    for kind, title in PRESETS.items():
        page.presets.popup(QPoint())
        click_menu(page.presets, title)
        assert blocking.editor.rocks == preset_rocks(kind)
    settle(window)
    assert "Clay" in blocking.fit.value.rocks


def test_the_crossplot_turns_to_a_calculated_row_and_draws_its_box(window, blocking, page):
    panel = show_page(blocking.rocks_panel)
    click_cell(page.table, 0, 1)
    assert panel.across.currentText() == "Shale volume"
    assert not panel.enlarge.isEnabled()
    choose(panel.up, "GR")
    plot = panel.crossplot
    click(panel.draw)
    settle(window)
    corners = (QPointF(0.2, 40), QPointF(0.6, 80))
    drag(plot.viewport(), *(plot.mapFromScene(plot.getViewBox().mapViewToScene(at)) for at in corners))
    settle(window)
    ranges = {held.log: (held.low, held.high) for held in blocking.editor.rocks.rows[0].ranges}
    assert ranges == {
        SHALE_VOLUME: pytest.approx((0.2, 0.6), abs=0.03),
        "gamma": pytest.approx((40, 80), abs=3),
    }
    choose(panel.up, "DT")
    assert "It also needs GR" in panel.other_ranges.text()


def test_hover_table_and_export_say_what_named_a_layer(window, blocking, page, tmp_path):
    model, view = blocking.fit.value, blocking.tracks.view
    layer = int(np.argmax(model.thicknesses * (np.array(model.rocks) == "<b>Clean")))
    view.set_range(model.tops[layer] - 5, model.bases[layer] + 5)
    for track in (0, len(view.scene.tracks) - 1):
        QToolTip.hideText()
        text = hover(view, track, (model.tops[layer] + model.bases[layer]) / 2)
        assert "<b>Clean, by row 1" in text
        assert "(at most 0.4)" in text
        assert "Second: Other, by row 4" in text
    click(view, track_point(view, 0, (model.tops[layer] + model.bases[layer]) / 2))
    assert page.table.selected_rows() == [0]
    table = show_page(blocking.layers).table
    shown = [list(table.columns[titles(table).index(title)].values) for title in ("Named by", "Second")]
    expected = [("row 1", "Other") if rock == "<b>Clean" else ("row 4", "") for rock in model.rocks]
    assert list(zip(*shown, strict=True)) == expected
    write_layers(tmp_path / "layers.csv", model)
    header, *rows = csv.reader((tmp_path / "layers.csv").read_text().splitlines())
    assert header[-2:] == ["named_by", "second_rock"]
    assert [tuple(row[-2:]) for row in rows] == expected


def test_hover_gives_a_learned_models_odds_until_a_preset_is_chosen(window, blocking, page):
    editor, view = blocking.editor, blocking.tracks.view
    painted = Labels(painted=(RockInterval(915, 960, "Mud"), RockInterval(1175, 1235, "Lime")))
    editor.put("Learn", editor.settings.with_learned(learn_model([(editor.well, painted)])))
    settle(window)
    model = blocking.fit.value
    layer = model.layer_at(940)
    view.set_range(model.tops[layer] - 5, model.bases[layer] + 5)
    text = hover(view, 0, (model.tops[layer] + model.bases[layer]) / 2)
    first, second = sorted(((p[layer], rock) for rock, p in model.learned.chances.items()), reverse=True)[:2]
    assert f"{first[1]}, by the learned model ({first[0]:.0%})" in text
    assert f"Second: {second[1]}, by the learned model" in text
    assert "The rock table says" in text
    assert "Unlike" not in text
    assert "learned model names the layers" in page.problem.text()
    odd = replace(model, learned=replace(model.learned, unlike=np.ones(len(model), bool)))
    assert any(line.startswith("Unlike") for line in layer_lines(odd, layer))
    page.presets.popup(QPoint())
    click_menu(page.presets, "General")
    assert editor.settings.learned is None

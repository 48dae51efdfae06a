"""The Petrophysics workspace, driven by mouse and keys."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from driving import (
    choose,
    click,
    click_cell,
    drag,
    edit_cell,
    open_workspace,
    settle,
    shortcut,
    show_page,
    track_point,
    type_into,
    undo,
)
from lithostep.petrophysics import Stated
from lithostep.project import Entry, Project, load_project, save_project
from lithostep.project.petrophysics import evaluation, petro_settings, with_parameters
from shaly_wells import RW, shaly_well


@pytest.fixture
def petro(window):
    project = Project().adding(Entry(shaly_well())).adding(Entry(shaly_well(name="Synthetic-2")))
    return open_workspace(window, project, "Petrophysics")


def stated(window):
    return {(each.zone, each.name): each.value for each in petro_settings(window.session.entry).stated}


def cell(table, title, row):
    return next(column for column in table.columns if column.title.startswith(title)).value(row)


def press(window, workspace, title):
    click(workspace.tool_bar.buttons[title])
    settle(window)


def test_it_opens_on_pay_and_says_what_it_assumed(petro):
    assert cell(petro.summary, "Pay (m)", 1) == pytest.approx(20, abs=0.2)
    assert "Rw is not stated" in petro.notice.text()
    assert "Textbook values" in " ".join(show_page(petro.tables["Assumed"]).table.columns[1].values)
    assert petro_settings(petro.session.entry).stated == ()


def test_typed_values_go_to_the_chosen_zone_and_are_undone_and_saved(window, petro, tmp_path):
    water = show_page(petro.panels["Water"])
    type_into(water.fields["rw"], RW)
    choose(petro.zone, "Oil 1")
    settle(window)
    assert (water.fields["rw"].text(), water.fields["rw"].placeholderText()) == ("", "0.05")
    type_into(water.fields["n"], 4)
    settle(window)
    assert cell(petro.summary, "Net Sw", 1) == pytest.approx(0.2**0.5, abs=0.01)
    save_project(tmp_path / "p.lithostep", window.session.project)
    assert petro_settings(load_project(tmp_path / "p.lithostep").entries[0]).stated[1] == Stated(
        "n", 4.0, "Oil 1"
    )
    undo(window)
    assert stated(window) == {("", "rw"): RW}


def test_a_bad_value_is_explained_at_its_field_and_can_be_mended(window, petro):
    rock = petro.panels["Rock"]
    type_into(rock.fields["matrix_density"], 2650)
    assert "must be from 2 to 3.5" in " ".join(row.notice.text() for row in rock.rows) and not stated(window)
    type_into(rock.fields["gamma_clean"], 500)
    settle(window)
    assert "less than gamma_shale" in " ".join(row.notice.text() for row in rock.rows)
    assert petro.exports() == [] and not petro.summary.columns
    type_into(rock.fields["gamma_clean"], "")
    settle(window)
    assert petro.exports()


def test_dragging_the_shale_line_is_one_step_and_all_follows(window, petro):
    view = petro.tracks.view
    line = evaluation(window.session.entry).zones[0].parameters["gamma_shale"]
    drag(view, track_point(view, 0, 2020, line / 150), track_point(view, 0, 2020, 0.98))
    settle(window)
    assert stated(window)["", "gamma_shale"] == pytest.approx(147, abs=2)
    assert float(petro.panels["Rock"].fields["gamma_shale"].text()) == stated(window)["", "gamma_shale"]
    assert window.session.undo_stack.count() == 1
    choose(petro.zone, "Oil 1")
    settle(window)
    track = next(at for at, each in enumerate(view.scene.tracks) if "petro.SW" in each.spec.names)
    drag(view, track_point(view, track, 2050, 0.5), track_point(view, track, 2050, 0.9))
    settle(window)
    assert stated(window)["Oil 1", "sw_cutoff"] == pytest.approx(0.1, abs=0.02)
    assert cell(petro.summary, "Pay (m)", 1) == 0


def test_dragging_on_the_histogram_and_the_crossplot(window, petro):
    press(window, petro, "Gamma")
    plot = petro.plots.plot
    frame, middle = plot.frame(), plot.height() // 2
    start, end = (QPoint(round(float(frame.x.pixels(value))), middle) for value in (plot.guides[0].value, 40))
    drag(plot.viewport(), start, end)
    settle(window)
    assert stated(window)["", "gamma_clean"] == pytest.approx(40, abs=1.5)
    press(window, petro, "Neutron-density")
    plot = petro.plots.plot
    shale = plot.guides[1]
    drag(
        plot.viewport(),
        plot.frame().point(shale.x, shale.y).toPoint(),
        plot.frame().point(0.3, 2.55).toPoint(),
    )
    settle(window)
    assert (stated(window)["", "shale_neutron"], stated(window)["", "shale_density"]) == pytest.approx(
        (0.3, 2.55), abs=0.01
    )


def test_the_water_line_sets_rw_at_its_stated_temperature(window, petro):
    entry = with_parameters(window.session.entry, None, rw=0.15, rw_temperature=20, temperature=103)
    window.session.edit_entry("State", entry)
    press(window, petro, "Pickett")
    plot = petro.plots.plot
    start, end = (plot.frame().point(rw / 0.2**2, 0.2).toPoint() for rw in (0.05, 0.1))
    drag(plot.viewport(), start, end)
    settle(window)
    assert (
        stated(window)["", "rw"] == pytest.approx(0.3, rel=0.08)
        and stated(window)["", "rw_temperature"] == 20
    )


def test_the_table_of_parameters_edits_a_value_that_a_file_gave_by_a_short_name(window, petro):
    window.session.edit_entry("State", with_parameters(window.session.entry, "oil", m=1.8))
    table = show_page(petro.tables["Parameters"]).table
    settle(window)
    row = list(table.columns[0].values).index("Cementation m")
    assert [column.text(row) for column in table.columns[1:4]] == ["(1.8–2)", "(2)", "1.8"]
    edit_cell(table, row, 3, "")
    assert stated(window) == {}


def test_by_layer_gives_steps(window, petro):
    press(window, petro, "By layer")
    assert len(np.unique(petro.feed.good.evaluation["PHIT"].values)) < 12
    undo(window)
    assert not petro.tool_bar.buttons["By layer"].isChecked()


def test_ranges_are_shown_edited_and_exported(window, petro, export_all):
    spreads = show_page(petro.tables["Ranges"]).table
    edit_cell(spreads, list(spreads.columns[0].values).index("Density log"), 1, 0.1)
    page = show_page(petro.wells)
    settle(window)
    assert "Mean of wells" in page.table.columns[0].values
    written = export_all(petro)
    rows = pd.read_csv(written["Pay summary of all wells", ".csv"]).query("zone == 'Oil 1'")
    assert rows.porosity_driver.iloc[0] == "density_log"
    widths = (rows.porosity_p10 - rows.porosity_p90).tolist()
    assert widths[0] > widths[2] > widths[1]


def test_a_row_of_the_summary_shows_its_zone(window, petro):
    click_cell(petro.summary, 3)
    assert petro.tracks.view.depth_range == pytest.approx((2067, 2103))


def test_choosing_a_zone_drops_the_selection_of_another(window, petro):
    click_cell(petro.summary, 0)
    assert window.session.lit
    choose(petro.zone, petro.summary.columns[0].values[1])
    assert not window.session.lit
    assert petro.summary.selected_rows() == [1]


def test_a_well_without_such_logs_offers_to_load_them(window):
    project = Project().adding(Entry(replace(shaly_well(), curves=shaly_well().curves[-1:])))
    workspace = open_workspace(window, project, "Petrophysics")
    assert workspace.empty.isVisible() and workspace.describe() == []


def test_saving_takes_a_number_that_is_still_being_typed(window, petro, tmp_path):
    assert window.file.save_to(tmp_path / "p.lithostep")
    field = show_page(petro.panels["Water"]).fields["m"]
    field.setFocus()
    QTest.keyClicks(field, "2.1")
    shortcut(window, Qt.Key.Key_S)
    assert petro_settings(load_project(tmp_path / "p.lithostep").entries[0]).stated == (Stated("m", 2.1),)


def test_one_zone_is_chosen_on_all_panels_and_for_one_well(window, petro):
    choose(petro.zone, "Oil 1")
    show_page(petro.minerals)
    settle(window)
    assert petro.minerals.zone.value == "Oil 1"
    window.session.select(2)
    assert petro.zone.currentText() == "Whole well"


def test_a_fit_to_core_for_the_whole_well_replaces_that_of_the_cored_zone(window, demo):
    entry = with_parameters(demo.entries[0], "Delta", perm_a=1, m=1.9)
    workspace = open_workspace(window, demo.replacing(entry), "Petrophysics")
    show_page(workspace.core)
    settle(window)
    click(workspace.core.use_fit)
    assert [name for zone, name in stated(window) if zone] == ["m"] and stated(window)["", "perm_a"] > 5

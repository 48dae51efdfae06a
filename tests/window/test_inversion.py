import csv
import json
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QMenu

from driving import choose, click, click_cell, open_workspace, settle, show_page, type_into, undo
from lithostep import read_well
from lithostep.formats import read_seismic, write_seismic
from lithostep.project import Project, blind_test, line_inversion, lines, with_line
from lithostep.seismic import blind_score
from lithostep_app.dialogs.printing.log_print import print_pages
from lithostep_app.dialogs.printing.pages import save_pages
from lithostep_app.dialogs.printing.settings import PrintSettings
from lithostep_app.dialogs.printing.views import log_prints, section_prints
from lithostep_app.widgets.veil import Veil
from lithostep_app.window.exporting import fill_export_menu
from lithostep_app.workspaces.inversion.left_out import write_scores
from lithostep_app.workspaces.inversion.verdict import blind_verdict, left_out_verdict, section_doubt
from lithostep_app.workspaces.inversion.volume import Volume


@pytest.fixture
def alone(window, demo):
    """One well, on four traces."""
    line = lines(demo)[0].take(slice(27, 31))
    return open_workspace(window, with_line(Project(demo.entries[:1]), line, demo.entries[0].id), "Inversion")


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def titles(workspace):
    return {heading.title for track in workspace.view.scene.tracks for heading in track.headings}


def test_the_blind_tests_lead_the_window_the_print_and_the_csv(demo, inversion, export_all, tmp_path):
    score = blind_test(demo, demo.entries[0])
    headline = f"{1 - score.score:.0%} nearer to the well than the start"
    assert inversion.bar.verdict.text() == headline
    assert inversion.describe()[0].startswith(headline)
    assert "of noise" in inversion.bar.reason.text()
    assert {"Well, withheld", "Start", "Result ± 2σ", "Trace", "Fit", "Residual"} <= titles(inversion)
    (page,) = print_pages(next(iter(log_prints(inversion, "Inversion").values())), PrintSettings())
    save_pages(tmp_path / "page.svg", [page])
    assert headline in (tmp_path / "page.svg").read_text()

    left_out = inversion.left_out
    show_page(left_out.page)
    click_cell(left_out.table, 1)
    second = left_out.feed.value[1]
    assert second.well in left_out.chart.drawing.x_title
    assert second.well in inversion.bar.elsewhere.text()
    written = export_all(inversion)
    assert list(rows_of(written["Impedance model", ".csv"])[0]) == ["top_ms", "impedance", "impedance_sd"]
    log = read_well(written["Impedance log", ".las"])
    assert log["AI_INV"].values == pytest.approx(inversion.feed.good.result.impedance, abs=0.06)
    scores = rows_of(written["Blind scores", ".csv"])
    assert [row["test"] for row in scores] == ["detail withheld", *["left out"] * 3]
    assert [float(scores[row]["score"]) for row in (0, 2)] == pytest.approx([score.score, second.score], 1e-4)


def test_nothing_in_doubt_is_green(tmp_path):
    times, start = np.arange(100) * 2.0, np.full(100, 6000.0)
    log = start + 500 * np.sin(times / 20)
    good, idle, bad = (
        blind_score(times, log, start, start + share * (log - start)) for share in (0.5, 0, -1)
    )
    green = blind_verdict(good, "good").colour
    assert green not in ("warning", "error")
    cases = (good, "weak"), (good, "none"), (idle, "good"), (bad, "good"), (bad, "weak")
    assert [blind_verdict(*case).colour for case in cases] == [
        "warning",
        "error",
        "warning",
        "error",
        "error",
    ]
    assert blind_verdict(good, "none").headline.startswith("No tie: ")
    narrow = replace(good, result_sd=np.ones(100), well="Narrow")
    assert "too small" in blind_verdict(narrow, "good").headline
    assert blind_verdict(narrow, "good").colour == left_out_verdict([good, narrow], "").colour == "warning"
    assert "Narrow" in section_doubt([good, narrow])
    assert not section_doubt([good])
    write_scores(tmp_path / "scores.csv", good, [narrow], False)
    assert ["too small" in row["notes"] for row in rows_of(tmp_path / "scores.csv")] == [False, True]
    assert left_out_verdict([good, good], "").colour == green
    assert left_out_verdict([good, bad], "").colour == "error"
    assert left_out_verdict([replace(good, notes=("No tie.",))], "").colour == "warning"


def test_each_method_shows_its_own_settings(window, alone):
    panel = alone.panel

    def on_view():
        return {path for path in ("smoothing_ms", "layers", "fit.q") if panel.fields[path].isVisible()}

    assert (panel.method.currentText(), on_view()) == ("Smooth", {"smoothing_ms"})
    rough = alone.feed.value.result.start
    type_into(panel.fields["smoothing_ms"], 100)
    settle(window)
    assert alone.feed.value.result.start.std() < rough.std()
    type_into(panel.fields["smoothing_ms"], 1)
    settle(window)
    assert (alone.bar.verdict.text(), alone.exports(), alone.describe()) == ("Not inverted", [], [])
    assert alone.plots.findChild(Veil).isVisible()
    undo(window)
    choose(panel.method, "Coloured")
    settle(window)
    assert "Result" in titles(alone)
    assert "2σ" not in alone.bar.reason.text()
    choose(panel.method, "Layers")
    assert on_view() == {"smoothing_ms", "layers", "fit.q"}
    type_into(panel.fields["layers"], 8)
    settle(window)
    assert len(alone.layers.rows) == 8
    assert "Well, withheld" in titles(alone)
    assert "to the well than the start" in alone.bar.verdict.text()
    assert not alone.plots.findChild(Veil).isVisible()
    choose(panel.fields["start"], "The log")
    for method in ("Smooth", "Layers"):
        choose(panel.method, method)
    settle(window)
    said = alone.print_summary()
    assert (said.headline, said.colour) == ("Not judged: these layers start from the log", "warning")


def test_the_section_is_chosen_filled_and_exported(window, alone, export_all, tmp_path):
    click(alone.panel.along, QPoint(8, 8))
    settle(window)
    pane, made = alone.pane, line_inversion(window.session.project, window.session.entry)
    assert [well.name for well in pane.section.wells.wells] == [window.session.entry.well.name]
    for label, values in {
        "Start model": made.start.values,
        "Uncertainty (σ)": made.impedance_sd.values,
        "Relative impedance": made.impedance.values - made.start.values,
    }.items():
        choose(pane.choice, label)
        settle(window)
        np.testing.assert_allclose(pane.section.traces.values, values)
    click(pane.fill)
    settle(window)
    assert not alone.view.isVisible()
    (printed,) = section_prints(alone, "Inversion").values()
    save_pages(tmp_path / "page.svg", print_pages(printed, PrintSettings()))
    assert all(words in (tmp_path / "page.svg").read_text() for words in ("Blind score", "Two-way time"))
    fill_export_menu(listed := QMenu(window), alone)
    grouped = [len(each.menu().actions()) if each.menu() else 1 for each in listed.actions()]
    assert len(grouped) < 10 < sum(grouped) == len(alone.exports())
    written = read_seismic(export_all(alone)["Impedance section", ".sgy"])
    np.testing.assert_allclose(written.values, made.impedance.values, 1e-5)
    undo(window)
    undo(window)
    choose(alone.panel.method, "Coloured")
    settle(window)
    assert alone.view.isVisible()
    assert pane.section.traces is None
    assert "Only the smooth method" in pane.remark.text()


def test_the_structure_steers_the_start_model(window, alone):
    click(alone.panel.along, QPoint(8, 8))
    settle(window)
    assert np.ptp(alone.line.feed.value.by_key["start"].values, axis=0).max() > 1
    show_page(alone.pane.form)
    click(alone.pane.structure.slopes, QPoint(8, 8))
    settle(window)
    assert np.ptp(alone.line.feed.value.by_key["start"].values, axis=0).max() < 1


def test_a_volume_is_inverted_as_the_trace_at_the_well_is(window, alone, tmp_path):
    volume, at_well = alone.addition(Volume), alone.feed.value.result
    show_page(volume.form)
    write_seismic(source := tmp_path / "line.sgy", lines(window.session.project)[0])
    volume.start(source, tmp_path / "z.sgy")
    assert not volume.run.isEnabled()
    settle(window)
    assert volume.outcome.text().startswith("Wrote 4 traces")
    np.testing.assert_allclose(read_seismic(tmp_path / "z.sgy").values[1], at_well.impedance, 0.05)
    volume.start(source, source)
    settle(window)
    assert "line.sgy" in volume.outcome.text()
    assert read_seismic(source).values.min() < 0
    assert volume.run.isEnabled()


@pytest.mark.parametrize("method", ["smooth", "coloured", "layers"])
def test_the_command_plots_a_trace_and_a_line(qapp, cli, demo, tmp_path, method):
    write_seismic(tmp_path / "line.sgy", lines(demo)[0].take(slice(27, 30)).between(900, 1200))
    (tmp_path / "start.csv").write_text("top_ms,impedance\n900,6000\n1025,9000\n1085,6500\n")
    command = ("invert", tmp_path / "line.sgy", "--start", tmp_path / "start.csv", "--wavelet", "ricker:35")
    cli(*command, "--method", method, "--scale", "1", "-o", tmp_path / "trace.svg")
    drawn = (tmp_path / "trace.svg").read_text()
    assert all(words in drawn for words in ("Start", "Result", "Residual", f"Method: {method}"))
    assert ("Result ± 2" in drawn) == (method != "coloured")
    said = cli(
        *command, "--method", method, "--scale", "1", "--all-traces", "--json", "-o", tmp_path / "line.png"
    )
    assert json.loads(said[1])["output"] is None
    picture = QImage(str(tmp_path / "line.png"))
    assert picture.pixelColor(picture.rect().center()).saturation() > 50
    assert {path.name for path in tmp_path.iterdir()} == {"line.sgy", "start.csv", "trace.svg", "line.png"}

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtWidgets import QDialog

from driving import choose, click, click_cell, click_menu, edit_cell, open_workspace, settle, show_page, undo
from lithostep import Control
from lithostep.formats import write_relation
from lithostep.project import (
    SECTION,
    Project,
    lines,
    relation_names,
    time_depth,
    with_active_relation,
    with_line,
)
from lithostep.project.display.layout import AXIS, AxisChoice
from lithostep_app.dialogs.printing.views import log_prints
from lithostep_app.window.inspection import inspect


@pytest.fixture(scope="module")
def late(demo):
    """One well, on a line that is 12 ms late."""
    line = lines(demo)[0]
    entry = demo.entries[0].with_part(AXIS, AxisChoice("TWT"))
    return with_line(Project((entry,)), replace(line, start_ms=line.start_ms + 12))


def pick(window, menu, title):
    menu.popup(window.pos())
    click_menu(menu, title)
    settle(window)


def test_the_active_relation_times_the_axis_the_print_and_the_export(window, late, export_all):
    drift = open_workspace(window, late, "Drift")
    page, calibrated = drift.tables["Time-depth"], time_depth(late.entries[0])

    def later():
        return drift.tracks.view.scene.axis.forward(1200.0) - calibrated.twt_at(1200)

    assert later() == pytest.approx(12, abs=1)
    md, _, twt = np.loadtxt(export_all(drift)["Active time-depth", ".csv"], delimiter=",", skiprows=1).T
    assert np.interp(1200, md, twt) - calibrated.twt_at(1200) == pytest.approx(later(), abs=1e-3)
    show_page(page)
    settle(window)
    assert page.problem.text().startswith("Tied is active. Chosen automatically: the tie is good.")
    assert "are assumed" in page.problem.text()
    click_cell(page.table, 1, 1)
    pick(window, page.use_menu, "Make it active")
    assert later() == 0
    [printed] = log_prints(drift, "Drift").values()
    assert printed.scene.axis.caption == "Calibrated"
    undo(window)
    assert later() == pytest.approx(12, abs=1)


def test_a_copy_is_kept_renamed_tied_from_and_removed(window, late):
    tie = open_workspace(window, late, "Tie")
    page = tie.tables["Time-depth"]
    show_page(page)
    settle(window)
    pick(window, page.add_menu, "Keep a copy")
    edit_cell(page.table, 3, 0, "Final")
    settle(window)
    assert [column.title for column in page.tops.columns[-2:]] == ["Final (ms)", "Assumed in"]
    click_cell(page.table, 3, 1)
    pick(window, page.use_menu, "Start the tie")
    assert tie.feed.value.tie.shift_ms == 0
    edit_cell(page.table, 3, 0, "Tied")
    assert "already" in page.problem.text()
    click(page.remove)
    settle(window)
    assert "Final" not in relation_names(window.session.project, window.session.entry)
    assert tie.feed.value.tie.shift_ms == pytest.approx(12, abs=1)


@pytest.mark.parametrize("ending", [".csv", ".las"])
def test_a_relation_is_imported_through_the_dialog(window, late, tmp_path, ending):
    open_workspace(window, late, "Drift")
    write_relation(path := tmp_path / f"TimeDepth{ending}", time_depth(late.entries[0]))
    window.opener.open([path], "time_depth")
    settle(window)
    [dialog] = [each for each in window.findChildren(QDialog) if each.isVisible()]
    click(dialog.ok)
    settle(window)
    assert relation_names(window.session.project, window.session.entry)[-1] == "TimeDepth"


def test_a_dropped_table_is_taken_for_checkshots(tmp_path):
    (path := tmp_path / "TimeDepth.csv").write_text("MD (m),TWT (ms)\n1000,900\n2000,1600\n")
    assert inspect(path, "", Control()).kind == "checkshots"


def test_inversion_warns_when_it_stands_on_no_tie(window, late):
    project = late.replacing(with_active_relation(late.entries[0], "Calibrated"))
    line = lines(late)[0]
    noise = np.random.default_rng(1).standard_normal(line.values.shape)
    inversion = open_workspace(
        window, with_line(Project(project.entries), line.with_values(noise)), "Inversion"
    )
    assert inversion.notice.text().startswith("No tie: this inversion cannot be trusted.")
    assert "Time-depth: Calibrated." in next(iter(log_prints(inversion, "Inversion").values())).description


def test_a_wells_wavelet_leaves_the_section_on_the_active_times(window, late):
    section = open_workspace(window, late, "Section")
    choose(section.model_panel.wavelet, "From the tie of Alder-1 (synthetic)")
    settle(window)
    assert (section.section.value.relations, section.section.value.shift_ms) == (("Tied",), 0)
    choose(section.model_panel.times, "Calibrated")
    settle(window)
    assert window.session.project.get(SECTION).times == "calibrated"
    assert section.section.value.shift_ms == pytest.approx(12, abs=1)

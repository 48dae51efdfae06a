import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from driving import (
    CONTROL,
    choose,
    click,
    click_cell,
    click_menu,
    drag,
    edit_cell,
    settle,
    type_into,
    undo,
    wheel,
)
from lithostep_app.workspaces.blocking.log_cells import COUNT, HIGH, LOW, NAME, SIGMA, WEIGHT


@pytest.fixture
def logs(blocking):
    return blocking.fit_panel.logs


def middle(table, row, column):
    return table.visualRect(table.model().index(row, column)).center()


def test_all_logs_are_on_view_with_detail_and_persistence(window, blocking, logs):
    window.resize(1366, 740)
    settle(window)
    panel = blocking.fit_panel
    assert tuple(logs.names) == blocking.fit.value.curves
    for widget in (logs, panel.detail, panel.persistence):
        assert widget.visibleRegion().boundingRect() == widget.rect()
    assert logs.horizontalHeader().length() <= logs.viewport().width()
    assert [cells[NAME].beneath for cells in logs.cells.cells] == ["gAPI", "g/cm³", "v/v", "µs/ft"]


def test_a_weight_is_typed_and_raises_the_share(window, blocking, logs):
    before = logs.cells.cells[1][WEIGHT].share
    edit_cell(logs, 1, WEIGHT, "4")
    settle(window)
    assert blocking.fit.value.settings.log("RHOB").weight == 4
    assert logs.cells.cells[1][WEIGHT].share > before
    assert any("weight 4" in line for line in blocking.describe())


def test_a_drag_a_run_of_notches_and_a_run_of_keys_are_a_step_each(window, blocking, logs):
    start, sigmas = blocking.editor.settings, []

    def note_sigma():
        settle(window)
        sigmas.append(blocking.fit.value.settings.log("GR").sigma / start.log("GR").sigma)

    cell = middle(logs, 0, SIGMA)
    drag(logs.viewport(), cell, cell + QPoint(96, 0), steps=2, after_each=note_sigma)
    assert sigmas == pytest.approx([2, 4], rel=0.01)
    wheel(logs.viewport(), middle(logs, 2, WEIGHT), 1)
    assert blocking.editor.log("NPHI").weight == 1, "the wheel only passed over that cell"
    click_cell(logs, 2, WEIGHT)
    for _ in range(4):
        wheel(logs.viewport(), middle(logs, 2, WEIGHT), -2)
    click_cell(logs, 3, COUNT)
    for _ in range(3):
        QTest.keyClick(logs, Qt.Key.Key_Up, CONTROL)
    QTest.keyClick(logs, Qt.Key.Key_Left)
    settle(window)
    assert blocking.editor.log("NPHI").weight == 0.5
    assert blocking.editor.log("DT").grid.count == start.log("DT").grid.count + 3
    assert window.session.undo_stack.count() == 3
    for _ in range(3):
        undo(window)
    assert blocking.editor.settings == start


def test_the_ends_of_a_grid_cannot_be_dragged_past_each_other(window, blocking, logs):
    before, cell = blocking.editor.log("GR").grid, middle(logs, 0, LOW)
    drag(logs.viewport(), cell, cell + QPoint(900, 0), steps=1)
    settle(window)
    assert before.low < blocking.editor.log("GR").grid.low < before.high
    assert blocking.fit.error is None


def test_bad_values_are_flagged_at_their_cells(window, blocking, logs):
    good, fault = blocking.fit.value, blocking.fit_panel.fault
    for column, text, words, flagged in (
        (SIGMA, "-2", "σ of RHOB", [SIGMA]),
        (SIGMA, "1e-300", "too small", [SIGMA]),
        (COUNT, "0", "empty", [COUNT]),
        (COUNT, "2.5", "whole number", [COUNT]),
        (LOW, "900", "less than the highest", [LOW, HIGH]),
        (HIGH, "much", "not a number", [HIGH]),
        (WEIGHT, "0", "weight of RHOB", [WEIGHT]),
    ):
        edit_cell(logs, 1, column, text)
        settle(window)
        assert words in fault.text()
        assert logs.cells.flagged == {(1, each) for each in flagged}
        assert blocking.fit.value.cost == good.cost
        QTest.keyClick(logs, Qt.Key.Key_Escape)
        undo(window)
        assert not fault.isVisible()
        assert not logs.cells.flagged


def test_logs_in_and_out_and_a_typed_grid(window, blocking, logs):
    panel = blocking.fit_panel
    choose(panel.grid.kind, "Typed")
    type_into(panel.grid.typed, "20; 60,5 110")
    click(logs.viewport(), QPoint(8, middle(logs, 1, NAME).y()))
    panel.other_logs.popup(QPoint())
    click_menu(panel.other_logs, "RDEP")
    settle(window)
    model = blocking.fit.value
    assert model.curves == ("GR", "NPHI", "DT", "RDEP")
    assert set(model.levels[:, 0]) == {20, 60.5, 110}
    assert [logs.columns[column].value(0) for column in (LOW, HIGH, COUNT)] == [20, 110, 3]
    assert logs.cells.cells[4][SIGMA].beneath == "dec."
    np.testing.assert_allclose(panel.grid.histogram.levels.xData[::2], np.log10(model.space.levels[-1]))
    click_cell(logs, 1, NAME)
    QTest.keyClick(logs, Qt.Key.Key_Space)
    assert blocking.editor.log("RHOB").used
    QTest.keyClick(logs, Qt.Key.Key_Delete)
    settle(window)
    assert logs.names == ["GR", "NPHI", "DT", "RDEP"]


def test_a_column_is_pasted_as_one_step(window, blocking, logs):
    QApplication.clipboard().setText("2\n0,5\n1\n3\n9\n")
    click_cell(logs, 0, WEIGHT)
    QTest.keyClick(logs, Qt.Key.Key_V, CONTROL)
    assert [log.weight for log in blocking.editor.settings.logs] == [2, 0.5, 1, 3]
    assert window.session.undo_stack.count() == 1

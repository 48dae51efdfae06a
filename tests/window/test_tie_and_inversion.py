from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint

from driving import (
    choose,
    click,
    drag,
    edit_cell,
    open_workspace,
    settle,
    show_page,
    track_point,
    type_into,
    undo,
)
from lithostep.project import lines, with_line


def write_all(workspace, folder):
    for export in workspace.exports():
        export.write(path := folder / f"{export.stem}{export.suffixes[0]}")
        assert path.stat().st_size


def test_tie_follows_fields_window_and_picks(window, demo, tmp_path):
    workspace = open_workspace(window, demo, "Tie")
    first, view = workspace.feed.value.tie, workspace.view
    assert first.correlation > 0.8
    write_all(workspace, tmp_path)
    type_into(workspace.match.fields["match.frequency"], "12")
    settle(window)
    assert workspace.feed.value.tie.correlation < first.correlation
    undo(window)
    settle(window)

    def at(time):
        return track_point(view, 6, float(view.scene.axis.back(time)))

    drag(view, at(first.times[0]), at(first.times[0] + 100))
    settle(window)
    assert workspace.feed.value.tie.times[0] == pytest.approx(first.times[0] + 100, abs=8)
    show_page(workspace.picks)
    click(workspace.picking)
    drag(view, at(first.times[0] + 300), at(first.times[0] + 315))
    settle(window)
    assert workspace.feed.value.velocity_changes == pytest.approx([-5], abs=2)


def test_inversion_starts_from_an_edited_model(window, demo, tmp_path):
    workspace = open_workspace(window, demo, "Inversion")
    misfits = workspace.feed.value.result.misfits
    assert misfits[-1] < misfits[0]
    write_all(workspace, tmp_path)
    edit_cell(workspace.layers.table, 1, 1, "7000")
    settle(window)
    assert workspace.feed.value.result.start.impedance[1] == 7000


def test_trace_by_position_and_in_colour(window, demo):
    workspace = open_workspace(window, demo, "Tie")
    panel, line = show_page(workspace.panels["Inputs"]), lines(demo)[0]
    wiggles = workspace.view.grab().toImage()
    choose(panel.fields["display"], "Colour")
    settle(window)
    assert workspace.view.grab().toImage() != wiggles
    for field, value in zip(panel.position, (line.x[100], line.y[100]), strict=True):
        type_into(field, value)
    settle(window)
    assert workspace.feed.value.label == line.label(100)


def test_run_along_the_line_is_an_undo_step(window, demo):
    short = with_line(replace(demo, parts={}), lines(demo)[0].take(slice(27, 31)), demo.entries[0].id)
    workspace = open_workspace(window, short, "Inversion")
    click(workspace.along, QPoint(8, 8))
    settle(window)
    assert workspace.line.value.count == 4
    undo(window)
    assert not workspace.along.isChecked()
    assert not workspace.section.isVisible()

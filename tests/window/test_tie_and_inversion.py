import pytest

from driving import click, drag, edit_cell, open_workspace, settle, show_page, track_point, type_into, undo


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

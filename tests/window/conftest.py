"""A fixture for each workspace, open on the demo and settled."""

import pytest
from PySide6.QtCore import QSettings

from driving import open_workspace
from lithostep_app.workspaces import workspaces


@pytest.fixture
def window(window):
    """With every workspace's tables unfolded, as most tests read them."""
    # One object, since each writes the file when it goes.
    settings = QSettings()
    for title in workspaces():
        settings.setValue(f"tables/{title}/folded", False)
        settings.setValue(f"tables/{title}/height", 185)
    return window


@pytest.fixture
def new_window(window):
    """As a new user finds it."""
    QSettings().remove("tables")
    return window


def on_the_demo(title):
    @pytest.fixture
    def workspace(window, demo):
        return open_workspace(window, demo, title)

    return workspace


blocking = on_the_demo("Blocking")
drift = on_the_demo("Drift")
vsp = on_the_demo("VSP")
tie = on_the_demo("Tie")
inversion = on_the_demo("Inversion")
section = on_the_demo("Section")
dips = on_the_demo("Dips")
heterogeneity = on_the_demo("Heterogeneity")


@pytest.fixture
def export_all(tmp_path):
    """Writes each export of a workspace in its first two formats; returns the paths by title and ending."""

    def write(workspace):
        written = {}
        for export in workspace.exports():
            for suffix in export.suffixes[:2]:
                export.write(path := tmp_path / (export.stem + suffix))
                assert path.stat().st_size > 50
                written[export.title, suffix] = path
        assert written
        return written

    return write

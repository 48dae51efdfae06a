"""The Section workspace's steering, wavelet and multiples."""

import numpy as np
from PySide6.QtCore import QPoint

from driving import choose, click, open_workspace, settle, undo
from lithostep.project import SECTION, load_project, save_project
from lithostep.project.wavelets import ProjectWavelet, with_wavelet
from lithostep.seismic import Wavelet


def test_the_model_panel_changes_the_section_and_is_undone_and_saved(window, demo, tmp_path):
    wide = Wavelet("ormsby", (8, 12, 50, 70))
    open_workspace(window, with_wavelet(demo, ProjectWavelet("Wide", wide)), "Section")
    space = window.tabs.workspace
    panel, first = space.model_panel, space.section.value
    assert "flattered" in panel.result.text() and panel.wavelet.currentText() == "Automatic"
    _wells, with_line, left_out = panel.fits.columns
    assert panel.fits.isVisible() and tuple(with_line.values) == first.at_wells
    assert tuple(left_out.values) == first.left_out
    click(panel.steered, QPoint(8, panel.steered.height() // 2))
    settle(window)
    assert space.section.value.correlations.mean() < 0.5 and "flattered" not in panel.result.text()
    undo(window)
    assert panel.steered.isChecked()
    choose(panel.wavelet, "Ricker")
    settle(window)
    assert panel.wavelet.currentText() == "Ricker" and not space.section.value.wavelet_origin
    choose(panel.wavelet, "Project's: Wide")
    choose(panel.multiples, "Internal")
    settle(window)
    made = space.section.value
    assert (made.wavelet, made.multiples) == (wide, "internal")
    assert not np.allclose(space.view.model.traces.values, first.synthetic.values)
    save_project(path=tmp_path / "a.lithostep", project=window.session.project)
    assert load_project(tmp_path / "a.lithostep").get(SECTION) == window.session.project.get(SECTION)
    choose(panel.wavelet, "Automatic")
    settle(window)
    assert space.section.value.wavelet == first.wavelet

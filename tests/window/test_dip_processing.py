import numpy as np
import pytest
from PySide6.QtWidgets import QFileDialog

from driving import choose, click, settle, type_into, undo
from lithostep import SettingError, Well
from lithostep.dipmeter import STRICT
from lithostep.formats import write_las
from lithostep.project import Entry
from lithostep.project.dips import computed_dips, dip_settings, has_pads
from lithostep_app.workspaces.dips.processing_panel import ProcessingPanel
from synthetic_pads import errors, synthetic_run


def test_a_run_is_loaded_set_up_and_undone(window, qtbot, tmp_path, monkeypatch):
    session, path = window.session, tmp_path / "run.las"
    write_las(path, synthetic_run(length=8))
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_, **__: ([str(path)], ""))
    session.add(Entry(Well("Host", np.arange(3200.0, 3400), "ft")))
    panel = ProcessingPanel(session)
    qtbot.addWidget(panel)
    panel.resize(320, 900)
    panel.show()
    qtbot.waitExposed(panel)
    panel.refresh()
    click(panel.load)
    settle(window)
    dips = computed_dips(session.entry).dips
    assert dips.depth[0] == pytest.approx(1000 / 0.3048, abs=4)
    assert np.median(errors(dips)) < 1
    panel.refresh()
    choose(panel.preset, "Strict")
    choose(panel.pads[1], "P4")
    type_into(panel.fields["window"], 900)
    settings = dip_settings(session.entry)
    assert (settings.clustering, settings.run.pads) == (STRICT, ("", "P4", "", "P2"))
    with pytest.raises(SettingError) as refused:
        computed_dips(session.entry)
    panel.refresh(refused.value)
    assert [row.field for row in panel.rows if row.setting_error] == ["window"]
    panel.close()
    window.activateWindow()
    settle(window)
    for _ in range(4):
        undo(window)
    assert not has_pads(session.entry)

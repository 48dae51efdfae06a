"""A geophysicist's job on Torosa-1: from the raw files to a time-depth relation, an impedance and two prints.

The exports are checked against the raw files, read without Lithostep.
"""

import lasio
import numpy as np
import pytest
from PySide6.QtWidgets import QApplication
from scipy.ndimage import gaussian_filter1d

from driving import click, settle
from job_steps import User
from paper import needs_poppler, page_texts

ACTIONS = 23


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


def check_times(exported, folder, shift_ms):
    """Less the tie's shift, they are the checkshots' and the contractor's."""
    assert [curve.unit.lower() for curve in exported.curves] == ["m", "m", "ms"]
    assert "Time-depth relation: Tied" in exported.other and "by the checkshot table" in exported.other
    md, unshifted = exported.index, exported["TWT"] - shift_ms
    shot_md, tvdss, one_way = np.loadtxt(folder / "Torosa1_checkshots.csv", delimiter=",", skiprows=1).T
    assert rms(np.interp(shot_md, md, unshifted) - 2000 * one_way) < 0.3
    assert np.interp(shot_md, md, exported["TVDSS"]) == pytest.approx(tvdss, abs=0.5)
    contractor = lasio.read(next(folder.glob("*CALIBRATED_LOGS.LAS")))
    checked = (contractor.index > shot_md[0]) & (contractor.index < shot_md[-1])
    checked &= np.isfinite(contractor["TIME"])
    assert rms(np.interp(contractor.index[checked], md, unshifted) - contractor["TIME"][checked]) < 0.3


def blind_score(exported, relation, folder):
    """The result's RMS difference from the wireline logs, over that of those logs smoothed by 32 ms."""
    logs = lasio.read(folder / "Torosa1Decim.LAS")
    impedance = 304800 / logs["BATC"] * logs["RHOZ"]
    known = np.isfinite(impedance)
    times = np.interp(logs.index[known], relation.index, relation["TWT"])
    fine = np.arange(times[0], times[-1], 0.1)
    ln = np.interp(fine, times, np.log(impedance[known]))
    rows = (exported["TWT"] > times[0]) & (exported["TWT"] < times[-1])
    truth, start = (
        np.exp(np.interp(exported["TWT"][rows], fine, gaussian_filter1d(ln, sigma_ms / 0.1)))
        for sigma_ms in (3, 32)
    )
    result = np.exp(gaussian_filter1d(np.log(exported["AI_INV"]), 3 / 4))[rows]
    assert rows.sum() > 120
    assert np.mean(np.abs(result - truth) < 2 * exported["AI_INV_SD"][rows]) > 0.85
    return rms(result - truth) / rms(start - truth)


@needs_poppler
def test_torosa_from_its_folder_to_times_and_impedance(new_window, field_data, tmp_path, monkeypatch, qtbot):
    folder, user = field_data / "ties" / "torosa1", User(new_window, tmp_path, monkeypatch)
    user.do(click, user.open_folder(folder).ok)
    qtbot.waitUntil(lambda: hasattr(QApplication.activeModalWidget(), "form"), timeout=60_000)
    settle(new_window)
    user.do(click, QApplication.activeModalWidget().ok)
    assert len(new_window.session.project.entries) == 1

    assert user.go_to("Drift").feed.good.residual_rms_ms < 0.15
    tie = user.go_to("Tie").feed.good.tie
    # The density begins at about 2,440 ms; above that the file has a constant.
    assert tie.times[[0, -1]] == pytest.approx([2440, 2990], abs=30)
    assert tie.verdict == "good" and tie.correlation > 0.8
    relation = lasio.read(user.export("Active time-depth (", "times.las"))
    (sheet,) = page_texts(user.print("tie.pdf"))
    user.go_to("Inversion")
    impedance = lasio.read(user.export("Impedance log", "impedance.las"))
    (page,) = page_texts(user.print("inversion.pdf"))
    assert len(user.actions) == ACTIONS

    check_times(relation, folder, tie.shift_ms)
    assert impedance.curves["AI_INV"].unit == "m/s*g/cm3" and "nearer to the well" in impedance.other
    assert np.interp(impedance.index, relation.index, relation["TWT"]) == pytest.approx(
        impedance["TWT"], abs=0.01
    )
    assert blind_score(impedance, relation, folder) < 0.75
    for said in ("Good tie", f"{tie.correlation:.2f}, chance", f"{tie.shift_ms:+g} ms", "Sonic DT"):
        assert said in sheet
    for said in ("nearer to the well", "Torosa1_seismic", "Sonic DT", "Ricker", "(m/s)(g/cm³)"):
        assert said in page

"""A log analyst's job: Volve 15/9-F-15 C from DLIS to a pay summary and a printed interpretation."""

import csv

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QPushButton

from driving import choose, click, shortcut, show_page, type_into
from job_steps import User
from lithostep_app.dialogs.importing.dialog import ImportDialog
from paper import needs_poppler, page_texts

FILES = (
    "volve/F-15C/WLC_PETRO_COMPUTED_INPUT_1.DLIS",
    "wells/Volve_well_picks_modified.csv",
    "volve/VOLVE_15-9_Surveys.csv",
)
HUGIN, TOP, BASE = "Hugin Fm. VOLVE Top", 3125.24, 3161.67
# From Statoil's petrophysical report of the well: its water, the Hugin's parameters, and its summary.
WATER = {
    "rw": 0.07,
    "rw_temperature": 20,
    "temperature": 111,
    "temperature_depth": 2800,
    "temperature_gradient": 2.6,
}
IN_THE_HUGIN = {
    "Water": {"m": 1.865, "m_exponent": -0.0083, "n": 2.45},
    "Rock": {
        "gamma_clean": 5,
        "gamma_shale": 120,
        "matrix_density": 2.65,
        "fluid_density": 0.9,
        "neutron_weight": 0.4,
        "porosity_offset": 0.01,
    },
}
PERMEABILITY = {"perm_a": 8, "perm_b": -9, "perm_c": 2}
# Its net to gross of 0.910, against 0.955 here, leaves out beds that the operator flagged as carbonate.
REPORTED = {"porosity": 0.237, "sw": 0.419}


def import_file(user, path, monkeypatch):
    """The preview is taken as it opens."""
    user.actions(monkeypatch.setattr, QFileDialog, "getOpenFileNames", lambda *_, **__: ([str(path)], ""))
    user.do(shortcut, user.window, Qt.Key.Key_O)
    preview = next(each for each in user.window.findChildren(ImportDialog) if each.isVisible())
    user.do(click, next(each for each in preview.findChildren(QPushButton) if "Import" in each.text()))


def state(user, panel, values):
    if not panel.isVisible():
        user.do(show_page, panel)
    for name, value in values.items():
        assert panel.fields[name].isVisible(), name
        user.do(type_into, panel.fields[name], value)


def hugin_by_formula(field_data):
    """The report's equations on the file as dlisio reads it, with vertical depths from the table of tops."""
    from dlisio import dlis

    with dlis.load(str(field_data / FILES[0])) as (file, *_):
        logs = file.frames[0].curves()
        depth = logs[file.frames[0].index] * 0.00254
    logs, depth = (each[(depth >= TOP) & (depth < BASE)] for each in (logs, depth))
    vsh = np.clip((logs["GR"] - 5) / 115, 0, 1)
    density = (2.65 - logs["RHOB"]) / (2.65 - 0.9)
    neutron = np.where(logs["NPHI"] == -999.25, np.nan, logs["NPHI"])
    porosity = density + 0.4 * (neutron - density) + 0.01
    k = 10 ** (8 * porosity - 9 * vsh + 2)
    temperature = 111 + 0.026 * (np.interp(depth, (TOP, BASE), (2889.95, 2923.7)) - 2800)
    rw = 0.07 * 41.5 / (temperature + 21.5)
    sw = np.minimum((rw / porosity ** (1.865 * k**-0.0083) / logs["RT"]) ** (1 / 2.45), 1)
    net = (vsh <= 0.5) & (porosity >= 0.1)
    pay = net & (sw <= 0.5)
    return {
        "net": 0.1524 * net.sum(),
        "pay": 0.1524 * pay.sum(),
        "unknown": 0.1524 * np.isnan(neutron).sum(),
        "porosity": porosity[net].mean(),
        "sw": np.average(sw[net], weights=porosity[net]),
        "k_arithmetic": k[net].mean(),
        "gross_tvd": 2923.7 - 2889.95,
        "hydrocarbon_column": 0.1524 * (porosity * (1 - sw))[pay].sum() * (2923.7 - 2889.95) / (BASE - TOP),
    }


@needs_poppler
def test_from_dlis_to_a_pay_summary_and_a_plot(field_data, new_window, tmp_path, monkeypatch):
    user = User(new_window, tmp_path, monkeypatch)
    for name in FILES:
        import_file(user, field_data / name, monkeypatch)
    petro = user.go_to("Petrophysics")
    assert "Rw is not stated" in petro.notice.text()

    state(user, petro.panels["Water"], WATER)
    user.do(choose, petro.zone, HUGIN)
    for title, values in IN_THE_HUGIN.items():
        state(user, petro.panels[title], values)
    user.do(show_page, petro.panels["Pay"])
    user.do(choose, petro.panels["Pay"].fields["permeability"], "A fit to core")
    state(user, petro.panels["Pay"], PERMEABILITY)

    with user.export("Pay summary (", "pay.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = {row["zone"]: row for row in csv.DictReader(file)}
    hugin = rows[HUGIN]
    assert (hugin["unit"], hugin["k_unit"], hugin["fraction_unit"]) == ("m", "mD", "v/v")
    for name, value in hugin_by_formula(field_data).items():
        assert float(hugin[name]) == pytest.approx(value, rel=0.01), name
    for name, value in REPORTED.items():
        assert float(hugin[name]) == pytest.approx(value, abs=0.01), name
    # The chalk seems to pay where the hole is wide under the casing shoe.
    chalk = rows["Hod Fm. Top"]
    assert float(chalk["bad_hole_pay"]) == float(chalk["pay"]) > float(hugin["bad_hole_pay"]) == 0
    assert "Check the hole" in rows["All zones"]["warnings"]

    (page,) = page_texts(user.print("plot.pdf"))
    said = f"{HUGIN}: net {float(hugin['net']):.1f} of 36.4 m, pay {float(hugin['pay']):.1f} m"
    for text in ("15/9-F-15 C", said, "Rw 0.07", "in bad hole", "PHIT", "3130", "3160"):
        assert text in page
    assert len(user.actions) == 40

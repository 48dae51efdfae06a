"""From a synthetic file to families, units, default logs and rocks."""

import json
from dataclasses import replace

import numpy as np
import pytest

from lithostep import Curve, InputError, Well, block_well, default_settings, read_well
from lithostep.blocking import Range, assess
from lithostep.blocking.lithology.ranges import range_on
from lithostep.formats import Choices, write_las
from lithostep.formats.logs.remembered import VARIABLE, forget, remember, remembered_curves, remembered_path
from lithostep.project import Entry, Project, load_project, save_project

DEPTH = 800 + 0.5 * np.arange(160)
BEDS = ("Sandstone", "Shale", "Sandstone", "Shale")


def log(sand, shale, rows=slice(None)):
    noise = np.random.default_rng(round(100 * sand)).normal(0, abs(shale - sand) / 40, 160)
    values = np.full(160, np.nan)
    values[rows] = (np.repeat([sand, shale, sand, shale], 40) + noise)[rows]
    return values


@pytest.fixture
def las(tmp_path):
    def write(curves, parameters=""):
        rows = np.nan_to_num(np.column_stack([DEPTH, *curves.values()]), nan=-999.25)
        head = "~V\nVERS. 2.0 :\nWRAP. NO :\n~W\nNULL. -999.25 :\nWELL. Wren :\n~C\nDEPT.M :\n"
        data = "\n".join(" ".join(f"{value:.5f}" for value in row) for row in rows)
        path = tmp_path / "wren.las"
        path.write_text(head + "\n".join(curves) + f"\n~P\n{parameters}\n~A\n{data}\n", encoding="utf-8")
        return path

    return write


def notes(well):
    return " ".join(note.text for note in well.notes)


def test_unusual_names_are_fitted_over_the_whole_well_without_remark(las):
    path = las(
        {
            "GRCFM.API : Gamma": log(28, 115),
            "RHOB.g/cc :": log(2.25, 2.42, slice(100, None)),
            "TNPH_SS.v/v :": log(0.2, 0.38),
        }
    )
    well = read_well(path)
    model = block_well(well)
    assert (model.curves, model.rocks, model.notes, well.notes) == (well.names, BEDS, (), ())
    assert well["TNPH_SS"].matrix == "sandstone"


def test_shear_fluid_and_matrix_logs_are_not_taken_for_the_rocks_own(las, cli, tmp_path):
    path = las(
        {
            "GR.API :": log(28, 115),
            "DT2.us/ft : Upper dipole shear": log(140, 190),
            "RES.ohmm : Fluid resistivity": log(9, 11),
            "RHOM.g/cc : Matrix density": log(2.65, 2.7),
            "EAST. :": log(451200, 451230),
        }
    )
    model = block_well(read_well(path))
    assert model.curves == ("GR",)
    assert model.notes == ("Left out of the fit, as of no known family: RES, RHOM.",)
    (tmp_path / "shots.csv").write_text("MD (m),OWT (ms)\n800,400\n840,416\n870,428\n")
    status, _, error = cli("drift", path, "--checkshots", tmp_path / "shots.csv", "-o", tmp_path / "o.las")
    assert status == 2 and "no compressional sonic" in error


def test_a_fraction_called_per_cent_is_mended_on_import_only(las):
    path = las({"GR.API :": log(32, 76), "RHOB.g/cc :": log(2.2, 2.3), "NPHI.PU :": log(0.25, 0.45)})
    well = read_well(path)
    assert (well["NPHI"].unit, well["NPHI"].stated_unit) == ("v/v", "PU")
    assert "fit only v/v" in notes(well) and "states PU" in well["NPHI"].reason
    assert block_well(well).rocks == BEDS
    insisted = read_well(path, units={"NPHI": "PU"})
    assert (insisted["NPHI"].unit, insisted["NPHI"].unit_doubt, insisted.notes) == ("PU", None, ())
    assert read_well(path, units={"RHOB": "kg/m3"})["RHOB"].unit == "kg/m3"
    built = Curve("NPHI", log(0.25, 0.45), "PU")
    assert built.unit == "PU" and built.unit_doubt


def test_missing_units_are_taken_where_one_fits(las):
    well = read_well(las({"GR. :": log(28, 115), "DEN. :": log(2250, 2420), "DT. :": log(140, 165)}))
    assert [curve.unit for curve in well.curves] == ["gAPI", "kg/m3", ""]
    assert "DT has no unit; a sonic" in notes(well)
    assert block_well(well).rocks == BEDS


@pytest.mark.parametrize(("unit", "sand", "shale"), [("cps", 60, 95), ("uR/h", 3, 12), ("", 400, 1500)])
def test_uncalibrated_gamma_names_rocks_on_a_relative_scale(las, unit, sand, shale):
    well = read_well(las({f"GR.{unit} :": log(sand, shale)}))
    model = block_well(well)
    assert (well["GR"].unit, model.rocks) == (unit, BEDS)
    assert "the rocks are relative" in model.notes[0]
    with pytest.raises(InputError):
        well["GR"].values_in("gAPI")


def test_gamma_without_a_unit_beside_counts_is_not_called_gapi(las):
    assert read_well(las({"GAMMA. :": log(40, 110), "NEUT.cps :": log(900, 400)}))["GAMMA"].unit == ""


@pytest.mark.parametrize(
    ("line", "parameters", "matrix", "fluid"),
    [
        ("DPHI.v/v : Density porosity (limestone)", "", 2.71, 1),
        ("DPSS.v/v :", "MDEN.K/M3 2710 :", 2.65, 1),
        ("DPHI.v/v :", "MDEN.K/M3 2680 :\nFD.K/M3 1100 :", 2.68, 1.1),
        ("X.v/v : Density porosity, 2.87 g/cc", "", 2.87, 1),
    ],
)
def test_density_follows_from_density_porosity_and_its_matrix(las, line, parameters, matrix, fluid):
    porosity = log(0.27, 0.17)
    well = read_well(las({line: porosity}, parameters))
    density = well.best_of("density")
    np.testing.assert_allclose(density.values, matrix * (1 - porosity) + fluid * porosity, atol=1e-4)
    assert "derived" in density.description and "derived" in notes(well)
    assert block_well(well).curves == (density.name,)


def test_no_density_is_derived_without_a_matrix_or_beside_a_measured_one(las):
    well = read_well(las({"DPHI.v/v :": log(0.27, 0.17)}, "MATR. SAND : Neutron matrix"))
    assert well.names == block_well(well).curves == ("DPHI",)
    assert "matrix is not known" in notes(well)
    assert len(read_well(las({"DPLS.v/v :": log(0.27, 0.17), "RHOB.g/cc :": log(2.2, 2.4)})).curves) == 2


def test_ranges_allow_for_the_neutron_matrix():
    neutron = Curve("NPHI", [20.0, 30], "%", matrix="sandstone")
    assert Range("neutron", 0.1, 0.3, "v/v").ends_for(neutron) == pytest.approx((14, 34))
    assert range_on(neutron, 14, 34).ends_for(replace(neutron, matrix="")) == pytest.approx((10, 30))


def test_records_of_the_job_are_never_fitted_by_default(las, cli, tmp_path):
    records = {
        "RUN_NO. :": np.repeat([1, 2], 80),
        "BADHOLE. :": np.repeat([0, 1, 0, 1], 40),
        "TENS.lbf :": log(900, 1200),
        "ETIM.s :": log(10, 90),
        "Q1.psi :": log(2000, 2400),
        "WOB.klbf :": log(10, 20),
    }
    others = {"BOX7. :": np.repeat([3, 4, 5, 6], 40), "PHIE.v/v :": log(0.2, 0.05), "VCL.% :": log(5, 80)}
    assert block_well(read_well(las(records | others))).curves == ("VCL", "PHIE")
    status, _, error = cli("block", las(records), "-o", tmp_path / "o.csv")
    assert status == 2 and "None of the curves" in error


def test_runs_of_one_log_cover_the_well_and_each_names_rocks():
    runs = Curve("GR", log(28, 115, slice(80)), "gAPI"), Curve("GR_2", log(28, 115, slice(80, None)), "gAPI")
    well = Well("Wren", DEPTH, curves=(*runs, Curve("SGR", log(30, 110, slice(70)), "gAPI")))
    model = block_well(well)
    assert (model.curves, model.rocks) == (("GR", "GR_2"), BEDS)
    assert assess(model).own_rock.min() > 0.9
    (note,) = block_well(well, default_settings(well, ["GR"])).notes
    assert note.startswith("Not blocked: 840 to 879.5 m") and "GR_2" in note


def test_a_second_choice_joins_where_only_it_was_logged():
    upper = {"GR": (28, 115, "gAPI"), "RHOB": (2.2, 2.4, "g/cc"), "DT": (80, 100, "us/ft")}
    curves = [Curve(name, log(a, b, slice(120)), unit) for name, (a, b, unit) in upper.items()]
    for rows, fitted in ((slice(None), True), (slice(120), False)):
        well = Well("Wren", DEPTH, curves=(*curves, Curve("ILD", log(20, 2, rows), "ohmm")))
        assert ("ILD" in block_well(well).curves) == fitted


def test_a_chosen_family_is_obeyed_printed_saved_and_exported(las, cli, tmp_path):
    path = las(
        {"X9.us/ft :": log(80, 100), "GR.API :": log(28, 115), "NPHI.PU :": log(0.2, 0.4)}, "MATR. SAND :"
    )
    _, out, _ = cli("info", path, "--json", "--family", "x9=sonic,GR=none")
    curves = json.loads(out)["curves"]
    assert [curve["family"] for curve in curves] == ["sonic", None, "neutron"]
    assert "was set" in curves[0]["reason"] and curves[2]["stated_unit"] == "PU"
    well = read_well(path, Choices(families={"X9": "sonic", "GR": ""}))
    write_las(tmp_path / "out.las", well)
    save_project(tmp_path / "p.lithostep", Project().adding(Entry(well)))
    for again in (read_well(tmp_path / "out.las"), load_project(tmp_path / "p.lithostep").entries[0].well):
        assert [(c.family, c.matrix) for c in again.curves] == [(c.family, c.matrix) for c in well.curves]
        assert not [item for item in again.header if "FAMILY" in item.name]
    for wrong, said in (("NO=sonic", "curves are"), ("X9=sonik", "must be")):
        status, _, error = cli("info", path, "--family", wrong)
        assert status == 2 and said in error


def test_what_is_remembered_is_applied_noted_and_forgotten(las, monkeypatch):
    path = las({"Q7. :": log(2.2, 2.4)})
    remember(Curve("q7", [2.3], "g/cm3", assigned_family="density", stated_unit=""))
    well = read_well(path)
    assert (well["Q7"].family.key, well["Q7"].unit) == ("density", "g/cm3")
    assert "remembered" in notes(well)
    assert read_well(path, Choices(families={"Q7": ""}))["Q7"].family is None
    assert read_well(las({"Q7. :": log(2200, 2400)}))["Q7"].unit == "kg/m3"
    assert read_well(las({"Q7.ohmm :": log(2.2, 2.4)}))["Q7"].family is None
    path = las({"Q7. :": log(2.2, 2.4)})
    with monkeypatch.context() as patch:
        patch.setenv(VARIABLE, "off")
        assert read_well(path)["Q7"].family is None
    forget(*remembered_curves())
    assert read_well(path)["Q7"].family is None


@pytest.mark.parametrize(
    "text", ["{", "[]", '{"format": 1, "curves": [{"name": 3}]}', '{"format": 9, "curves": []}']
)
def test_a_damaged_memory_is_reported_and_left_alone(las, text):
    remembered_path().parent.mkdir(parents=True)
    remembered_path().write_text(text)
    well = read_well(las({"GR.API :": log(28, 115)}))
    assert "cannot be read" in notes(well)
    with pytest.raises(InputError):
        remember(well["GR"])
    assert remembered_path().read_text() == text

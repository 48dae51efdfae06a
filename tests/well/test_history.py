"""Every curve says where it came from."""

import ast
from dataclasses import replace
from pathlib import Path

import lasio
import numpy as np
import pytest

import lithostep
from lithostep import Curve, Well, read_well
from lithostep.calculator import Formula
from lithostep.crossplots import AxisSettings, CloudSettings, gather_cloud
from lithostep.crossplots.marking import flag_curve
from lithostep.formats import write_las
from lithostep.formats.results.blocking import blocked_well
from lithostep.formats.results.velocity import calibrated_well
from lithostep.petrophysics import evaluate
from lithostep.prediction import predict_curve
from lithostep.project import Entry, Project, load_project, save_project
from lithostep.project.blocking import layer_model
from lithostep.project.curves import full_well
from lithostep.project.drift import calibration
from lithostep.project.formula_edits import with_formula
from lithostep.project.normalising import with_normalised
from lithostep.project.substitution import fluid_substitution
from lithostep.project.substitution_setup import SUBSTITUTION, SubstitutionSetup
from lithostep.project.well_edits import renaming_curve, without_curves
from lithostep.well import (
    HandEdit,
    blank,
    despike,
    edit_by_hand,
    fill_gaps,
    merge_wells,
    resample,
    shift_depth,
    splice_runs,
)
from lithostep.well.normalising import normalise

HEAD = "~V\nVERS. 2.0:\nWRAP. NO:\n~W\nWELL. A-1:\n~C\nDEPT.M :\nGR.GAPI :\nDPHI.V/V : sandstone\n~A\n"


def read(folder, name="run1.las", top=100.0, gain=1):
    rows = "".join(f"{top + n / 2} {gain * (40 + n * 7 % 50)} 0.2\n" for n in range(200))
    (folder / name).write_text(HEAD + rows)
    return read_well(folder / name)


@pytest.fixture
def well(tmp_path):
    return read(tmp_path)


def test_each_way_of_mending_a_log_tells_its_parameters_inputs_and_file(well, tmp_path):
    both = merge_wells(well, read(tmp_path, "run2.las", 150, 2))
    cloud = gather_cloud([well], CloudSettings(AxisSettings("GR")))
    made = {
        "Despiked over 3 m at 4 sigma": despike(well, "GR", 3),
        "Gaps up to 2 m filled": fill_gaps(well, "GR", 2),
        "Blanked from 110 m to 120 m": blank(well, "GR", 110, 120),
        "Shifted +1.5 m": shift_depth(well, "GR", 1.5),
        "bridged 110 to 112 m": edit_by_hand(well, "GR", [HandEdit("bridge", (110, 112))]).curves[-1],
        "at 170 m": splice_runs(both, ["GR", "GR2"], [170]).curves[-1],
        "Normalised to A-1": normalise([well], read(tmp_path, "key.las", gain=2))[0].curve,
        "inside a lasso": flag_curve(cloud, 0, cloud.x.values > 60, "HOT"),
        "GR * 2": with_formula(Entry(well), Formula("X", "GR * 2")).well["X"],
        "matrix of 2.65": well["RHOB_DPHI"],
    }
    for words, curve in made.items():
        own, first, *_ = curve.provenance.splitlines()
        source = "DPHI" if curve.name == "RHOB_DPHI" else "GR"
        assert words in own
        assert f"Made from {source}" in own
        assert first == f"{source}: Read from run1.las."
    assert "GR2: Read from run2.las, as GR." in made["at 170 m"].provenance


def test_resampling_and_merging_are_told_only_where_they_change_values(well, tmp_path):
    assert (
        resample(well, 1)["GR"].provenance
        == "Resampled from a step of 0.5 to one of 1 m.\nRead from run1.las."
    )
    assert merge_wells(well, read(tmp_path, "same.las"))["GR"].provenance == "Read from run1.las."
    said = merge_wells(well, read(tmp_path, "below.las", 300.2))["GR"].provenance
    assert all(words in said for words in ("Continued", "run1.las", "interpolated", "below.las"))


def test_a_table_is_named_and_a_curve_of_no_source_says_so(tmp_path):
    (tmp_path / "logs.csv").write_text("Depth (m),GR\n1,50\n2,60\n3,70\n")
    assert read_well(tmp_path / "logs.csv")["GR"].provenance == "Read from logs.csv."
    assert Curve("GR", [1.0]).provenance == "Its source is not recorded."


def test_every_result_leads_back_to_the_logs(demo):
    entry = demo.entries[0]
    wet = entry.with_part(
        SUBSTITUTION, SubstitutionSetup("gas", 0.2, "brine", top_depth=1000, base_depth=1500)
    )
    logs = entry.well
    short = Well("B", logs.depth[:900], curves=tuple(replace(c, values=c.values[:900]) for c in logs.curves))
    predicted = predict_curve(short, "DT", [short], ["GR", "RHOB"])
    ways = {
        "petrophysical evaluation": [c for c in full_well(entry).curves if c.name.startswith("petro.")],
        "solving the logs": [c for c in full_well(entry).curves if c.name.startswith("mineral.")],
        "persistence": blocked_well(layer_model(entry)).curves[len(logs.curves) :],
        "": calibrated_well(calibration(entry)).curves[len(logs.curves) :],
        "Gassmann": fluid_substitution(demo, wet).to_well().curves,
        "learned from DT in B": [predicted.curve, predicted.outside],
    }
    for words, curves in ways.items():
        assert curves, words
        for curve in curves:
            assert words in curve.history[0].method, curve.name
            assert curve.history[0].inputs, curve.name
            assert "Synthetic" in curve.provenance, curve.name
    assert "checkshots" in ways[""][1].provenance
    assert all(curve.history for curve in full_well(entry).curves)


def test_a_petrophysical_result_rests_on_no_log_that_it_leaves_unnamed(demo):
    well = demo.entries[0].well
    other = well.with_curves(replace(well["RDEP"], values=well["RDEP"].values[::-1] * 3))
    after = evaluate(other).results
    silent = [curve for curve in evaluate(well).results.curves if "RDEP" not in curve.history[0].inputs]
    assert "VSH" in [curve.name for curve in silent]
    for curve in silent:
        np.testing.assert_array_equal(curve.values, after[curve.name].values, curve.name)


# These make curves only to work with, or leave the history to the step that ends every reading.
_WITHOUT_HISTORY = (
    *("formats/las/", "formats/logs/", "formats/tables/", "formats/inputs/", "formats/rms.py"),
    *("plugs/", "crossplots/matching.py", "blocking/training/", "demo/random_media.py", "well/vertical.py"),
    *("project/inversion_basis.py", "project/impedance_rock_setup.py"),
)


def test_a_new_module_that_makes_curves_must_say_how():
    root = Path(lithostep.__file__).parent
    texts = {path.relative_to(root).as_posix(): path.read_text("utf-8") for path in root.rglob("*.py")}
    makers = [
        name
        for name, text in texts.items()
        if "Curve(" in text
        and any(
            isinstance(n, ast.Call) and getattr(n.func, "id", "") == "Curve"
            for n in ast.walk(ast.parse(text))
        )
    ]
    assert len(makers) > 10
    assert [
        n for n in makers if "history import" not in texts[n] and not n.startswith(_WITHOUT_HISTORY)
    ] == []


def test_the_chain_follows_renames_outlives_its_inputs_and_is_saved_and_exported(well, tmp_path):
    well = well.with_curves(despike(well, "GR", 3))
    entry = Entry(well.with_curves(shift_depth(well, "GR_DSP", 1)))
    entry = without_curves(renaming_curve(renaming_curve(entry, "GR", "GAMMA"), "GR_DSP", "CLEAN"), ["CLEAN"])
    chain = [
        "Shifted +1 m. Made from CLEAN.",
        "CLEAN: Despiked over 3 m at 4 sigma. Made from GAMMA.",
        "GAMMA: Read from run1.las, as GR.",
    ]
    save_project(tmp_path / "a.lithostep", Project().adding(entry))
    well = load_project(tmp_path / "a.lithostep").entries[0].well
    assert well["GR_DSP_SHF"].provenance.splitlines() == chain
    write_las(tmp_path / "out.las", well)
    other = lasio.read(tmp_path / "out.las").other.splitlines()
    assert {f"GR_DSP_SHF: {chain[0]}", *chain[1:]} <= set(other)


def test_a_log_that_gives_up_its_name_is_still_the_input(well, tmp_path):
    (correction,) = normalise([well], read(tmp_path, "key.las", gain=2))
    project = Project().adding(Entry(well.with_curves(despike(well, "GR", 3))))
    well = with_normalised(project, {project.entries[0].id: correction}, in_place=True).entries[0].well
    assert well["GR"].history[0].inputs == well["GR_DSP"].history[0].inputs == ("GR_RAW",)


def test_a_long_chain_is_cut_and_says_so(well):
    for number in range(80):
        well = replace(well, curves=(shift_depth(well, well.names[0], 0).renamed(f"C{number}"),))
    assert len(well.curves[0].history) == 61
    assert well.curves[0].provenance.endswith("Earlier steps are left out.")

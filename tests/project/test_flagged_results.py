"""What flags do to the fit, the calibration, the synthetic and the exports."""

import csv
import json
from dataclasses import replace

import lasio
import numpy as np
import pytest

from lithostep import Curve, InputError, SettingError, block_well, default_settings, read_well
from lithostep.blocking import FitOverrides, Labels, RockInterval, learn_rocks
from lithostep.formats import write_flags, write_las
from lithostep.heterogeneity import SonicSettings, sonic_statistics
from lithostep.project import Entry, Project, calibration, layer_model, load_project, save_project, well_tie
from lithostep.project.tie_logs import impedance_log
from lithostep.project.well_edits import replacing_curve, without_curves
from lithostep.seismic import well_layers
from lithostep.velocity import measure_drift
from lithostep.well import Flag
from lithostep.well.spoiled.search import with_found_flags
from spoiled_wells import clean_well, reading, spoiled_well


@pytest.fixture(scope="module")
def well():
    return with_found_flags(spoiled_well())


def scrambled(well):
    """Other numbers under every flag."""
    for flag in well.flags:
        well = reading(well, flag.top, flag.base + 0.01, dict.fromkeys(flag.curves, (1.9, 0.1)))
    return well


def test_spoiled_logs_name_no_rock_and_the_others_carry_on(well):
    model = block_well(well)
    assert model.well is well and model.layer_at(1015) is None
    washed = model.layer_at(1105)
    assert model.rocks[washed] != "Coal"
    assert np.isnan(model.means[washed]).tolist() == [name in ("RHOB", "NPHI") for name in model.curves]
    assert any("30 m of GR, RHOB, NPHI, DT (casing); 6 m of RHOB, NPHI (washout)" in n for n in model.notes)


def test_settings_that_ignore_flags_keep_their_result_and_say_so(well):
    settings = replace(default_settings(spoiled_well()), skip_flagged=False)
    model, before = block_well(well, settings), block_well(spoiled_well(), settings)
    assert (model.tops.tolist(), model.rocks) == (before.tops.tolist(), before.rocks)
    washed = model.layer_at(1105)
    assert model.means[washed, model.curves.index("RHOB")] < 1.8
    assert model.rocks[washed] != "Coal"
    assert any("ignore the well's flags" in note for note in model.notes)


def test_no_result_depends_on_a_flagged_value(well):
    well = replace(well, flags=(*well.flags, Flag(1150, 1160, "other", ("DT",))))
    results = []
    for each in (well, scrambled(well)):
        entry = Entry(each)
        model = block_well(each, replace(default_settings(each), averaging="backus"))
        sonic = calibration(entry)
        layers = well_layers(layer_model(entry), sonic)
        scatter = sonic_statistics(each, SonicSettings())
        arrays = (model.tops, model.means, model.averages["DT"], sonic.twt, impedance_log(entry, sonic.raw))
        results.append((*arrays, layers.density, scatter.scatter.epsilon))
        for notes in (sonic.notes, layers.notes, scatter.notes):
            assert "spoiled" in " ".join(notes)
    for one, other in zip(*results, strict=True):
        np.testing.assert_array_equal(one, other)


def test_a_flagged_sonic_is_bridged_as_a_gap_is():
    flagged = replace(clean_well(), flags=(Flag(1050, 1069.9, "flat", ("DT",)),))
    gapped = reading(clean_well(), 1050, 1070, {"DT": (np.nan, 0)})
    logs = [measure_drift(each, None).log for each in (flagged, gapped)]
    assert logs[0].gaps == logs[1].gaps != ()
    np.testing.assert_array_equal(logs[0].slowness, logs[1].slowness)


def test_logs_that_are_flagged_throughout_say_why_nothing_comes_of_them(well):
    with pytest.raises(SettingError, match=r"flagged as spoiled: 20 m of .* \(casing\)"):
        block_well(well, replace(default_settings(well), top=1005, base=1025))
    with pytest.raises(SettingError, match="All of the sonic is flagged"):
        measure_drift(replace(well, flags=(Flag(1000, 1200, "other", ("DT",)),)), None)


def test_the_demos_washout_is_flagged_and_kept_out_of_its_synthetic(demo):
    for entry in demo.entries:
        (flag,) = entry.well.flags
        assert flag.kind == "washout" and flag.top < entry.well.tops[2].depth + 55 < flag.base
    assert "filled by Gardner's rule" in " ".join(well_tie(demo, demo.entries[0]).notes)


def test_flags_are_saved_and_follow_their_curves(well, tmp_path):
    entry = replacing_curve(Entry(well), "RHOB", well["RHOB"].renamed("DEN"))
    entry = without_curves(entry, ["NPHI"])
    save_project(tmp_path / "a.lithostep", Project().adding(entry))
    opened = load_project(tmp_path / "a.lithostep").entries[0]
    assert [flag.curves for flag in opened.well.flags] == [("GR", "DEN", "DT", "RDEP"), ("DEN",)]
    assert [flag.kind for flag in without_curves(opened, ["DEN"]).well.flags] == ["casing"]


def test_flags_as_csv(well, tmp_path):
    write_flags(tmp_path / "flags.csv", well)
    with (tmp_path / "flags.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [(float(row["top (m)"]), row["kind"]) for row in rows] == [(1000, "casing"), (1102, "washout")]
    assert rows[1]["curves"] == "RHOB; NPHI"
    with pytest.raises(InputError, match="no flags"):
        write_flags(tmp_path / "none.csv", clean_well())


def test_the_commands_find_list_and_respect_flags(cli, tmp_path):
    write_las(log := tmp_path / "tern.las", spoiled_well())
    assert [flag["kind"] for flag in json.loads(cli("info", log, "--json")[1])["flags"]] == [
        "casing",
        "washout",
    ]
    status, _, said = cli("block", log, "-o", out := tmp_path / "out.las")
    assert status == 0 and "Left out as spoiled" in said
    written = lasio.read(out)
    assert "Washout, 1102 to 1107.8 m (RHOB, NPHI)" in written.other
    np.testing.assert_allclose(written["RHOB"], read_well(log)["RHOB"].values)
    assert np.isnan(written["ROCK"][:140]).all()


def test_drift_says_that_there_is_only_shear(cli, tmp_path):
    well = clean_well(["GR"])
    well = well.with_curves(Curve("DTSM", 1.8 * clean_well()["DT"].values, "us/ft"))
    write_las(log := tmp_path / "tern.las", well)
    (shots := tmp_path / "shots.csv").write_text("MD (m),OWT (ms)\n1000,500\n1100,532\n1190,560\n")
    status, _, said = cli("drift", log, "--checkshots", shots, "-o", tmp_path / "out.las")
    assert status == 2 and "no compressional sonic, only shear: DTSM" in said
    assert "is a shear sonic" in " ".join(measure_drift(well, None, "DTSM").log.notes)


def test_no_rock_is_learned_from_flagged_values(well):
    labels = Labels(painted=(RockInterval(1000, 1100, "Shale"), RockInterval(1100, 1200, "Sandstone")))
    tables = [learn_rocks([(each, labels)], ["GR", "RHOB"]) for each in (well, scrambled(well))]
    assert tables[0] == tables[1]
    assert tables[0] != learn_rocks([(replace(well, flags=()), labels)], ["GR", "RHOB"])


def test_only_a_model_stated_in_full_fits_flagged_values(well):
    stated = FitOverrides(curves=("RHOB",), sigma={"RHOB": 0.05})
    assert block_well(well, stated(well)).layer_at(1015) is None
    model = block_well(well, replace(stated, levels={"RHOB": (1, 3, 21)})(well))
    assert model.layer_at(1015) is not None
    assert any("ignore the well's flags" in note for note in model.notes)


@pytest.mark.parametrize(
    ("rock", "levels"),
    [
        ("Coal", {"GR": (30, 2), "RHOB": (1.38, 0.02)}),
        ("Anhydrite", {"GR": (8, 1), "RHOB": (2.97, 0.01), "DT": (50, 0.4)}),
        ("Halite", {"GR": (8, 1), "RHOB": (2.05, 0.01), "DT": (67, 0.4)}),
        ("Halite", {"GR": (8, 1), "RHOB": (2.05, 0.01), "NPHI": (-0.02, 0.005)}),
        ("Dolomite", {"GR": (20, 1), "RHOB": (2.83, 0.01), "DT": (45, 0.4)}),
    ],
)
def test_a_lacking_log_does_not_make_sandstone_of_a_plain_case(rock, levels):
    model = block_well(with_found_flags(reading(clean_well(list(levels)), 1100, 1120, levels)))
    assert model.rocks[model.layer_at(1110)] == rock

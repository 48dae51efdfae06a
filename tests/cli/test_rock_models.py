import csv
import json

import lasio
import numpy as np
import pytest

from labelled_wells import labelled_well, small_model
from lithostep import Curve
from lithostep.blocking import Labels
from lithostep.formats import write_las, write_rock_intervals
from lithostep.project import load_rock_model, save_rock_model


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("labelled")
    for seed in (1, 2, 3):
        write_las(folder / f"{seed}.las", labelled_well(seed))
    write_las(folder / "odd.las", labelled_well(4, gamma_shift=400))
    save_rock_model(folder / "model.json", small_model())
    return folder


def test_a_bad_well_is_named_and_the_table_is_the_one_learned_alone(cli, files, tmp_path):
    wells = [files / "1.las", files / "2.las", "--labels", "LITH"]
    outputs = ["-o", tmp_path / "m.json", "-o", tmp_path / "both.csv"]
    status, out, err = cli("rocks", "learn", tmp_path / "lost.las", *wells, *outputs, "--json")
    result = json.loads(out)
    assert status == 2 and "lost.las is left out" in err and len(result["failed"]) == 1
    assert result["score"]["left_out"] == "wells"
    assert result["score"]["accuracy"] > 0.9 > result["score"]["commonest"]
    assert load_rock_model(tmp_path / "m.json").wells == ("Synthetic-1", "Synthetic-2")
    assert cli("rocks", "learn", *wells, "-o", tmp_path / "alone.csv")[0] == 0
    assert (tmp_path / "alone.csv").read_bytes() == (tmp_path / "both.csv").read_bytes()


def test_intervals_go_to_their_own_wells(cli, files, tmp_path):
    write_rock_intervals(tmp_path / "core.csv", [(labelled_well(seed), Labels("LITH")) for seed in (2, 1)])
    wells = [files / f"{seed}.las" for seed in (1, 2, 3)]
    options = ["--intervals", tmp_path / "core.csv", "--curves", "GR,RHOB", "-o", tmp_path / "m.json"]
    _, _, err = cli("rocks", "learn", *wells, *options)
    assert "No table of intervals is for Synthetic-3" in err and "65000 Shale" in err
    assert load_rock_model(tmp_path / "m.json").score.accuracy > 0.9
    assert "--labels" in cli("rocks", "learn", *wells)[2]


def test_blocking_by_a_model_gives_probabilities(cli, files, tmp_path):
    outputs = ["-o", tmp_path / "l.csv", "-o", tmp_path / "l.las"]
    status, out, _ = cli("block", files / "3.las", "--rocks", files / "model.json", *outputs, "--json")
    assert status == 0 and json.loads(out)["settings"]["learned"]["wells"] == ["Synthetic-1", "Synthetic-2"]
    rows = list(csv.DictReader((tmp_path / "l.csv").read_text().splitlines()))
    assert list(rows[0])[-4:] == ["P_30000", "P_65000", "P_70000", "unlike"]
    assert all(float(row[f"P_{row['rock']}"]) > 1 / 3 for row in rows)
    las = lasio.read(tmp_path / "l.las")
    np.testing.assert_allclose(las["P_30000"] + las["P_65000"] + las["P_70000"], 1, atol=1e-3)
    assert np.mean((las["P_65000"] > 0.5) == (las["LITH"] == 65000)) > 0.9

    _, out, err = cli(
        "block", files / "odd.las", "--rocks", files / "model.json", "--constant-lambda", "--json"
    )
    result = json.loads(out)
    assert "unlike" in err and "unlike" in " ".join(result["notes"]) and result["unlike_layers"]
    assert result["settings"]["learned_boundaries"] is False


def test_a_check_says_which_wells_were_learned_from(cli, files):
    options = ["--rocks", files / "model.json", "--labels", "LITH", "--json"]
    _, out, err = cli("rocks", "check", files / "1.las", files / "3.las", *options)
    assert json.loads(out)["learned_from"] == ["Synthetic-1"] and "learned from Synthetic-1," in err
    assert json.loads(out)["agreement"] > 0.9


def test_exports_are_blank_where_the_model_names_nothing(cli, files, tmp_path):
    well = labelled_well(3)
    upper = well.depth < 1040
    gapped = (Curve(c.name, np.where(upper, np.nan, c.values), c.unit) for c in well.curves)
    write_las(tmp_path / "gap.las", well.with_curves(*gapped, Curve("DT", 80 + 30.0 * upper, "us/ft")))
    outputs = ["-o", tmp_path / "l.csv", "-o", tmp_path / "l.las"]
    cli("block", tmp_path / "gap.las", "--curves", "GR,DT", "--rocks", files / "model.json", *outputs)
    first, *_, last = csv.DictReader((tmp_path / "l.csv").read_text().splitlines())
    assert (first["P_30000"], first["unlike"]) == ("", "")
    assert last["unlike"] in ("0", "1") and last["rock"].isdigit()
    las = lasio.read(tmp_path / "l.las")
    assert np.isnan([las["P_30000"][5], las["UNLIKE"][5]]).all() and np.isfinite(las["UNLIKE"][-5])
    assert "Rock 30000 = Sandstone" in las.other

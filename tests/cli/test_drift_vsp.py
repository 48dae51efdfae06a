import json

import numpy as np
import pytest

from lithostep import read_well
from lithostep.formats import write_las
from lithostep.formats.files.output import write_csv
from velocity_cases import (
    TOP_TIME,
    drifting_well,
    integrated,
    layered_vsp,
    two_layer_record,
    velocity_rms_error,
    write_vsp_segy,
)

WELL, SHOTS, TRUE = drifting_well(noise_ms=0.1)


def columns_of(path):
    return np.genfromtxt(path, delimiter=",", names=True, ndmin=1)


@pytest.fixture
def drift(cli, tmp_path):
    write_las(tmp_path / "well.las", WELL)

    def call(*options, header=("MD", "TWT"), depth=SHOTS.md):
        write_csv(
            tmp_path / "shots.csv", header, zip(depth.tolist(), (2000 * SHOTS.time).tolist(), strict=True)
        )
        return cli(
            "drift", tmp_path / "well.las", "--sonic", "DT", "--checkshots", tmp_path / "shots.csv", *options
        )

    return call


def test_drift_writes_the_calibrated_sonic_times_and_plot(drift, tmp_path, qapp):
    outputs = [tmp_path / f"out{suffix}" for suffix in (".las", ".csv", ".svg")]
    status, out, err = drift(*(part for path in outputs for part in ("-o", path)), "--json")
    result, well = json.loads(out), read_well(outputs[0])
    assert status == 0
    assert [knee["drift_ms"] for knee in result["knees"]] == pytest.approx(
        [0, 3.2, -2.8, -1.6, -5.8], abs=0.3
    )
    assert result["residual_rms_ms"] < 0.13
    assert "are assumed, not measured" in result["notes"][-1] and result["notes"][-1] in err
    assert "The depths of out.csv are in m." in err
    assert np.median(np.abs(well["DT_CAL"].values - TRUE)) < 0.5
    assert well["TWT"].values == pytest.approx(2000 * (TOP_TIME + integrated(WELL.depth, TRUE)), abs=0.5)
    assert "DT_CAL" in outputs[2].read_text(encoding="utf-8")


def test_chosen_knees_and_delta_t_minimum(drift):
    status, out, err = drift("--knees", "1000,1400,1900,3000", "--method", "dtmin", "--dt-min", 280, "--json")
    knees = json.loads(out)["knees"]
    assert status == 0
    assert [knee["depth"] for knee in knees] == [1000, 1400, 1900, 3000]
    assert [knee["method"] for knee in knees] == ["block", "dtmin", "dtmin", None]
    assert "A block shift is applied instead" in err


@pytest.mark.parametrize(
    ("options", "inputs", "message"),
    [
        ((), {"header": ("MD", "OWT")}, "--checkshots-read way=one|two"),
        (("--checkshots-read", "way=one"), {}, "two-way times were taken as one-way"),
        (("--knees", "500,2000"), {}, "outside the sonic"),
        (("--knees", "1400,deep"), {}, "not a number"),
        (("--method", "dtmin", "--dt-min", 900), {}, "or less would work"),
        (("--tolerance", -1), {}, "greater than zero"),
        (("--kb", "nan"), {}, "not a number"),
        (("--unit", "DT=us/ft"), {}, "--unit DT=UNIT"),
        (("--sonic", "XX"), {}, "no curve 'XX'"),
        ((), {"depth": SHOTS.md + 2500}, "No checkshot"),
    ],
)
def test_bad_input_names_its_cause_and_writes_nothing(drift, tmp_path, options, inputs, message):
    status, out, err = drift(*options, "-o", tmp_path / "out.las", "--json", "--no-boundaries", **inputs)
    assert (status, out) == (2, "")
    assert message in err.splitlines()[-1]
    assert not (tmp_path / "out.las").exists()


@pytest.mark.parametrize("unit", ["m", "ft"])
def test_vsp_from_a_table_with_an_offset(cli, tmp_path, unit):
    (picks, edges, true), metres = layered_vsp(1), {"m": 1, "ft": 0.3048}[unit]
    slant = 1000 * picks.time * np.hypot(1, 150 / picks.md)
    write_csv(
        tmp_path / "fb.csv",
        [f"depth_{unit}", "time_ms"],
        np.column_stack([picks.md / metres, slant]).tolist(),
    )
    status, *_ = cli(
        "vsp", tmp_path / "fb.csv", "--offset", 150 / metres, "--sigma-t", 1, "-o", tmp_path / "v.csv"
    )
    layers = columns_of(tmp_path / "v.csv")
    assert status == 0
    assert layers.dtype.names[:4] == ("top", "base", "velocity", "velocity_sd")
    assert velocity_rms_error(layers["top"] * metres, layers["velocity"] * metres, edges, true) < 150


def test_vsp_from_traces(cli, tmp_path, qapp):
    depth, values = two_layer_record()
    path = write_vsp_segy(tmp_path / "vsp.sgy", values, {41: -depth})
    status, out, _ = cli("vsp", path, "--json", "-o", tmp_path / "vsp.png")
    assert status == 0
    assert [layer["velocity"] for layer in json.loads(out)["layers"]] == pytest.approx([2000, 3000], rel=0.01)


def test_torosa_matches_the_contractor(cli, field_data, tmp_path):
    folder = field_data / "ties" / "torosa1"
    _, out, _ = cli(
        *("drift", folder / "Torosa1_TZV_DEPTH_CS_CALIBRATED_LOGS.LAS", "--sonic", "DT", "--kb", 20.8),
        *("--checkshots", folder / "Torosa1_checkshots.csv", "--deviation", folder / "Torosa1_dev.txt"),
        *("-o", tmp_path / "out.las", "--json"),
    )
    result, well = json.loads(out), read_well(tmp_path / "out.las")
    checked = (well.depth >= 2870.7) & (well.depth <= 4664.3)
    assert len(result["knees"]) <= 10
    assert result["residual_rms_ms"] <= 0.25
    assert result["doubtful"] == pytest.approx([4005], abs=1)
    assert np.sqrt(np.nanmean((well["TWT"].values - well["TIME"].values)[checked] ** 2)) <= 1


def test_volve_from_its_files_as_they_are(cli, field_data, tmp_path):
    folder = field_data / "ties" / "volve_19A"
    inputs = ("drift", folder / "15_9-19.csv", "--checkshots", folder / "volve_checkshot_15_9_19A.txt")
    status, out, _ = cli(*inputs, "--deviation", folder / "volve_path_15_9-19_A.txt", "--kb", 25, "--json")
    result = json.loads(out)
    assert status == 0
    assert result["residual_rms_ms"] < 0.6
    assert 2440 < result["knees"][0]["twt_ms"] < result["knees"][-1]["twt_ms"] < 2770
    status, _, err = cli(*inputs, "--kb", 25)
    assert status == 2
    assert "deviation survey" in err


def test_the_offset_vsp_keeps_the_vertical_times_in_its_file(cli, field_data, tmp_path):
    path = field_data / "vsp" / "NGL_NearOffset_P_velocity.csv"
    assert cli("vsp", path, "--offset", 165, "-o", tmp_path / "v.csv")[0] == 0
    layers, listed = columns_of(tmp_path / "v.csv"), np.genfromtxt(path, delimiter=",", skip_header=1)
    crossing = np.cumsum((layers["base"] - layers["top"]) / layers["velocity"])
    assert listed[0, 3] + crossing == pytest.approx(np.interp(layers["base"], *listed[:, [0, 3]].T), abs=2e-3)
    assert ((layers["velocity"] > 1400) & (layers["velocity"] < 3500)).all()

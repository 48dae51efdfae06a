"""Rows over calculated curves, the presets, and the reasons for layers' names. All wells here are synthetic
but for those of the field data."""

import gc
import os
import weakref
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from lithostep import Curve, Well, block_well, default_settings, read_well
from lithostep.blocking import PRESETS, Picks, Range, Rock, RockInterval, RockTable, preset_rocks
from lithostep.blocking.lithology.calculated import calculated
from lithostep.blocking.lithology.readings import Readings
from lithostep.blocking.lithology.standard_logs import standard_logs
from lithostep.errors import InputError, SettingError
from lithostep.formats import read_rocks, write_rocks
from lithostep.formats.inputs.rocks import named_preset
from lithostep.project import Entry
from lithostep.project.storage.template import Template
from lithostep.well.flags import Flag
from lithostep_app.cli import rocks as rocks_command

STEP = 0.125
LOGS = {"GR": "gAPI", "RHOB": "g/cm3", "NPHI": "v/v", "DT": "us/ft", "RDEP": "ohm.m", "CALI": "in"}
SHALE = (100, 2.42, 0.33, 100, 2, 8.5)
SAND = (35, 2.25, 0.20, 88, 1, 8.5)
BEDS = {
    "oil sand": ((15, 2.2, 0.16, 85, 50, 8.5), 10, "Sandstone"),
    "micaceous sand": ((95, 2.25, 0.22, 90, 1, 8.5), 10, "Sandstone"),
    "chalk": ((15, 2.2, 0.30, 95, 1, 8.5), 10, "Limestone"),
    "tight limestone": ((20, 2.66, 0.03, 52, 80, 8.5), 10, "Limestone"),
    "stringer": ((60, 2.6, 0.15, 68, 5, 8.5), 1, "Limestone"),
    "dolomite": ((20, 2.78, 0.10, 50, 80, 8.5), 10, "Dolomite"),
    "anhydrite": ((10, 2.97, -0.01, 50, 900, 8.5), 10, "Anhydrite"),
    "halite": ((8, 2.04, 0.0, 67, 900, 11), 10, "Halite"),
    "gypsum": ((8, 2.35, 0.52, 53, 900, 8.5), 10, "Gypsum"),
    "thick coal": ((30, 1.35, 0.58, 130, 200, 10), 30, "Coal"),
    "thin coal": ((70, 1.9, 0.45, 120, 4, 8.5), 0.75, "Coal"),
    "washout": ((80, 1.6, 0.55, 125, 1.5, 15), 1, "Shale"),
    "ooze": ((35, 1.55, 0.6, 160, 0.6, 8.5), 30, "Shale"),
}


def well_of(*beds):
    """From pairs of readings and metres."""
    data = np.vstack([np.tile(values, (round(metres / STEP), 1)) for values, metres in beds]).astype(float)
    curves = tuple(Curve(name, data[:, log], unit) for log, (name, unit) in enumerate(LOGS.items()))
    return Well("A-1", 1000 + STEP * np.arange(len(data)), curves=curves)


def in_shale(bed):
    values, metres, _ = BEDS[bed]
    return well_of((SHALE, 40), (values, metres), (SHALE, 40))


def rocks(well, curves=None, **changes):
    return block_well(well, replace(default_settings(well, curves), **changes)).rocks


def whole(well):
    return Readings(standard_logs(well), np.array([0]), np.array([len(well.depth)]))


@pytest.mark.parametrize("bed", BEDS)
def test_textbook_beds_are_named(bed):
    assert rocks(in_shale(bed)) == ("Shale", BEDS[bed][2], "Shale")


@pytest.mark.parametrize("bed", ["oil sand", "chalk", "stringer", "thin coal"])
def test_units_matrix_and_the_choice_of_fitted_logs_change_no_name(bed):
    well = in_shale(bed)
    curves = (
        well["GR"],
        Curve("RHOB", well["RHOB"].values * 1000, "kg/m3"),
        Curve("NPHI", well["NPHI"].values * 100 + 4, "%", matrix="sandstone"),
        Curve("DT", well["DT"].values / 0.3048, "us/m"),
        Curve("COND", 1000 / well["RDEP"].values, "mS/m"),
    )
    other = Well("B", well.depth / 0.3048, "ft", curves)
    assert rocks(other) == rocks(other, ["GR"]) == rocks(well)


def test_calculated_curves_recover_a_known_mixture():
    # 20% water, and solids of three parts calcite to one of quartz.
    density = 0.2 + 0.6 * 2.71 + 0.2 * 2.65
    pef = (0.2 * 0.4 + 0.6 * 13.77 + 0.2 * 4.79) / ((density + 0.1883) / 1.0704)
    well = well_of(((20, density, 0.2 - 0.2 * 0.04, 80, 1, 8.5), 2))
    read = whole(replace(well, curves=(*well.curves, Curve("PEF", np.full(16, pef), "b/e"))))
    shares = [calculated(read, f"layer.{name}")[0] for name in ("quartz", "calcite", "dolomite")]
    assert shares == pytest.approx([0.25, 0.75, 0], abs=1e-9)
    limestone = whole(well_of(((20, 0.2 + 0.8 * 2.71, 0.2, 0.2 * 189 + 0.8 * 47.6, 1, 8.5), 2)))
    keys = ("separation", "porosity", "matrix_density", "matrix_slowness")
    assert [calculated(limestone, f"layer.{key}")[0] for key in keys] == pytest.approx([0, 0.2, 2.71, 47.6])
    heavier = limestone.shifted({"density": np.array([0.171])})
    assert calculated(heavier, "layer.separation") == pytest.approx(0.1)


def test_a_step_is_no_contrast_and_a_thin_bed_gives_its_extreme():
    well = well_of((SAND, 20), ((70, 2.35, 0.3, 95, 1, 8.5), 1), (SHALE, 20))
    read = Readings(standard_logs(well), np.array([160]), np.array([168]))
    assert calculated(read, "layer.density_contrast") == 0
    read = Readings(standard_logs(in_shale("thin coal")), np.array([317]), np.array([329]))
    assert (read["density"], read.peak("density")) == pytest.approx((2.16, 1.9))


def test_flagged_values_name_nothing():
    well = in_shale("thin coal")
    flagged = replace(well, flags=(Flag(kind="washout", top=1039, base=1042, curves=("RHOB",)),))
    assert "Coal" not in rocks(flagged)
    assert "Coal" in rocks(flagged, skip_flagged=False)


def test_calculated_rows_rank_by_weight_and_move_no_boundary():
    well = in_shale("oil sand")
    plain = Rock("Clean", ranges=(Range("gamma", high=60, unit="gAPI"),))
    crossed = Rock("Crossed", ranges=(Range("layer.separation", high=-5, unit="%"),))
    heavy = RockTable((plain, replace(crossed, weight=1e6)))
    assert rocks(well, rocks=RockTable((plain, crossed)))[1] == "Clean"
    assert rocks(well, rocks=heavy) == ("unassigned", "Crossed", "unassigned")
    costs = [block_well(well, replace(default_settings(well), rocks=t)).cost for t in (heavy, RockTable())]
    assert costs[0] == costs[1]
    assert rocks(well, rocks=replace(preset_rocks(), background=0)) == rocks(well)
    assert "only rank" in block_well(well, replace(default_settings(well), rocks=heavy)).notes[0]
    with pytest.raises(SettingError, match="is in v/v"):
        rocks(well, rocks=RockTable((Rock("X", ranges=(Range("layer.separation", 0, 1, "gAPI"),)),)))


@pytest.mark.parametrize("kind", PRESETS)
def test_presets_only_name_and_survive_files_and_templates(kind, tmp_path):
    table = preset_rocks(kind)
    assert all(row.calculated for row in table.rows)
    result = CliRunner().invoke(rocks_command.command, ["preset", "--kind", kind, "-o", f"{tmp_path}/a.csv"])
    assert result.exit_code == 0
    write_rocks(tmp_path / "b.csv", read_rocks(tmp_path / "a.csv"))
    for row, read in zip(table.rows, read_rocks(tmp_path / "b.csv").rows, strict=True):
        assert (replace(read, ranges=row.ranges), set(read.ranges)) == (row, set(row.ranges))
    well = in_shale("chalk")
    template = Template.of(Entry(well=well, id="a"))
    template = replace(template, blocking=replace(template.blocking, rocks=table))
    assert template.settings_for(well).rocks == table


def test_a_preset_is_named_in_place_of_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert named_preset(Path("Coal")) == preset_rocks("coal")
    with pytest.raises(InputError, match="neither a file nor a preset"):
        named_preset(Path("cole"))
    Path("coal").touch()
    assert named_preset(Path("coal")) is None


@pytest.mark.parametrize(
    ("curves", "named"),
    [
        (["GR", "RES"], ("Clay", "Silt", "Sand", "Gravel")),
        (["RES"], ("Clay", "Silt", "Sand", "Gravel")),
        (["SP"], ("Clay", "Silt", "Sand", "Sand")),
    ],
)
def test_water_wells(curves, named):
    logs = {
        "GR": ([90, 55, 28, 15], "cps"),
        "RES": ([8, 35, 110, 400], "ohm.m"),
        "SP": ([0, -20, -32, -40], "mV"),
    }
    held = tuple(Curve(name, np.repeat(logs[name][0], 80), logs[name][1]) for name in curves)
    well = Well("W", STEP * np.arange(320), curves=held)
    model = block_well(well, replace(default_settings(well), rocks=preset_rocks("water")))
    assert model.rocks == named
    assert any("relative" in note for note in model.notes) == ("GR" in curves)


def test_reasons_say_what_named_a_layer_and_what_came_second():
    well = in_shale("thin coal")
    model = block_well(well)
    coal = model.reasons[1]
    assert (coal.source, model.settings.rocks.rows[coal.row].name) == ("row", "Coal")
    assert all(each.met for each in coal.evidence)
    assert "  Density contrast -0.52 g/cm³ (at most -0.35)" in coal.describe()
    assert coal.second.rock != "Coal"
    picks = Picks(rocks=(RockInterval(model.tops[1], model.bases[1], "Tuff"),))
    picked = block_well(well, replace(model.settings, picks=picks)).reasons[1]
    assert (picked.describe()[0], picked.second.rock) == ("Tuff, as picked", "Coal")


def test_one_sample_is_named_and_the_well_is_let_go():
    well = well_of((SHALE, STEP))
    assert rocks(well) == ("Shale",)
    well = well_of((SAND, 1))
    assert whole(well)["gamma"] == pytest.approx(35)
    held = weakref.ref(well)
    del well
    gc.collect()
    assert held() is None


@pytest.mark.skipif(not os.environ.get("LITHOSTEP_FIELD_DATA"), reason="LITHOSTEP_FIELD_DATA is not set")
@pytest.mark.parametrize(
    ("file", "top", "base", "rock"),
    [
        ("wells/15-9-19_SR_COMP.LAS", 4317, 4339.5, "Sandstone"),
        ("correlation/troll/31_2-7.csv", 1599.7, 1600.2, "Limestone"),
    ],
)
def test_volves_oil_sand_and_a_troll_stringer(file, top, base, rock):
    model = block_well(read_well(Path(os.environ["LITHOSTEP_FIELD_DATA"]) / file))
    assert {model.rocks[i] for i in np.flatnonzero((model.bases > top) & (model.tops < base))} == {rock}


@pytest.mark.parametrize("bed", ["halite", "anhydrite", "gypsum"])
def test_an_evaporite_does_not_conduct(bed):
    values, metres, name = BEDS[bed]
    well = well_of((SHALE, 40), ((*values[:4], 8, values[5]), metres), (SHALE, 40))
    assert name not in rocks(well)
    others = tuple(curve for curve in well.curves if curve.name != "RDEP")
    unlogged = replace(well["RDEP"], values=np.where(well.depth < 1020, 2, np.nan))
    for resistivity in ((), (unlogged,), (Curve("MSFL", well["RDEP"].values, "ohm.m"),)):
        assert name in rocks(replace(well, curves=others + resistivity))


def test_anhydrite_too_thin_for_the_resistivity_keeps_its_name():
    assert "Anhydrite" in rocks(well_of((SHALE, 40), ((10, 2.97, -0.01, 50, 8, 8.5), 1), (SHALE, 40)))

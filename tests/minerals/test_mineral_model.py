import csv
from dataclasses import replace

import numpy as np
import pytest

from lithostep import Curve, InputError, SettingError, Well, block_well, read_well
from lithostep.blocking.lithology.responses import electron_density
from lithostep.blocking.picking import with_rock
from lithostep.formats.results.minerals import write_minerals
from lithostep.minerals import (
    COMPONENTS,
    EndPoint,
    MineralLog,
    MineralSettings,
    ZoneComponents,
    invert_minerals,
    mineral_rocks,
)
from lithostep.petrophysics.settings import PetroSettings
from lithostep.project import Entry, layer_model
from lithostep.project.curves import full_well
from lithostep.project.minerals import MINERALS, curve_names, curves, mineral_model, with_rocks_from_minerals
from lithostep.project.petrophysics import PETROPHYSICS
from lithostep.well import Top
from lithostep.well.flags import Flag

# Gamma, density, neutron, sonic and U. The shale is not the table's.
PURE = {name: np.array(list(component.end_points.values())) for name, component in COMPONENTS.items()} | {
    "shale": np.array([95, 2.52, 0.29, 92, 9.5]),
    "hot shale": np.array([320, 2.35, 0.38, 112, 8]),
    "mud": np.array([60, 1.45, 0.85, 170, 3]),
}
BEDS = {
    "Shale": {"shale": 1},
    "Sandstone": {"quartz": 0.75, "water": 0.25},
    "Limestone": {"calcite": 0.92, "water": 0.08},
    "Shaly sand": {"quartz": 0.5, "shale": 0.35, "water": 0.15},
    "Marl": {"calcite": 0.5, "shale": 0.45, "water": 0.05},
    "Dolomite": {"dolomite": 0.9, "water": 0.1},
    "Anhydrite": {"anhydrite": 1},
    "Halite": {"halite": 1},
    "Coal": {"coal": 0.9, "shale": 0.1},
}
COMMON = list(BEDS.values())[:5]
THICK = 40


def synthetic(beds, noise=0.0):
    logs = np.repeat([sum(share * PURE[name] for name, share in bed.items()) for bed in beds], THICK, axis=0)
    logs += noise * np.random.default_rng(0).normal(size=logs.shape) * [4, 0.012, 0.01, 1.5, 0.25]
    logs[:, 4] /= electron_density(logs[:, 1])
    kinds = [("GR", "gAPI"), ("RHOB", "g/cm3"), ("NPHI", "v/v"), ("DT", "us/ft"), ("PEF", "b/e")]
    logged = tuple(Curve(name, log, unit) for (name, unit), log in zip(kinds, logs.T, strict=True))
    return Well("Synthetic", 1000 + 0.25 * np.arange(len(logs)), curves=logged, synthetic=True)


def without(well, *names):
    return replace(well, curves=tuple(curve for curve in well.curves if curve.name not in names))


def worst_error(model, beds):
    true = np.repeat([[bed.get(name, 0) for name in model.components] for bed in beds], THICK, axis=0)
    return np.abs(model.volumes - true).max()


def test_the_table_gives_the_published_photoelectric_factors():
    published = {"quartz": 1.81, "calcite": 5.08, "dolomite": 3.14, "feldspar": 2.86, "siderite": 14.69}
    for name, factor in published.items():
        assert PURE[name][4] / electron_density(PURE[name][1]) == pytest.approx(factor, rel=0.04)


def test_volumes_and_rocks_are_recovered_with_nothing_set():
    beds = [*BEDS.values(), {"quartz": 0.7, "gas": 0.2, "water": 0.1}]
    model = invert_minerals(synthetic(beds))
    assert worst_error(model, beds) < 0.02
    assert mineral_rocks(model)[::THICK] == (*BEDS, "Sandstone")
    assert model.effective_porosity[[THICK, -1]] == pytest.approx([0.25, 0.3], abs=0.005)
    assert model.total_porosity[0] == pytest.approx((2.65 - 2.52) / 1.65, abs=1e-3)
    assert "Coal fits far better at 1080–1090 m." in model.assumptions


def test_hot_shale_coal_and_bad_hole_do_not_move_the_shale():
    model = invert_minerals(synthetic([*COMMON, {"hot shale": 1}, BEDS["Coal"], {"mud": 1}], noise=1))
    assert model.end_point("shale", "gamma")[0] == pytest.approx(95, abs=5)
    assert model.end_point("shale", "density")[0] == pytest.approx(2.52, abs=0.02)
    assert set(mineral_rocks(model)[5 * THICK : 6 * THICK]) == {""}
    assert any(text.startswith("The components do not explain") for text in model.warnings)


def test_shale_follows_compaction():
    well = synthetic(COMMON * 20)
    shale = np.tile(np.arange(5 * THICK) < THICK, 20)
    density = np.where(shale, np.linspace(2.4, 2.6, len(shale)), well["RHOB"].values)
    found = invert_minerals(well.with_curves(Curve("RHOB", density, "g/cm3"))).end_point("shale", "density")
    assert np.abs(found - density)[shale].max() < 0.03


def test_other_units_and_matrices_give_the_same_volumes_and_are_rebuilt_as_they_are():
    well = synthetic(COMMON)
    other = well.with_curves(
        Curve("RHOB", well["RHOB"].values * 1000, "kg/m3"),
        Curve("NPHI", well["NPHI"].values * 100 + 4, "%", matrix="sandstone"),
        Curve("DT", well["DT"].values_in("m/s"), "m/s"),
    )
    model = invert_minerals(other)
    assert model.volumes == pytest.approx(invert_minerals(well).volumes, abs=1e-9)
    for family, rebuilt in model.rebuilt.items():
        measured = model.measured[family]
        assert (rebuilt.unit, rebuilt.family) == (measured.unit, measured.family)
        assert rebuilt.values == pytest.approx(measured.values, abs=0.04 * np.ptp(measured.values))


def test_gamma_in_counts_is_read_on_a_relative_scale():
    well = synthetic(COMMON)
    model = invert_minerals(well.with_curves(Curve("GR", well["GR"].values * 40, "cps")))
    assert worst_error(model, COMMON) < 0.03
    assert model.rebuilt["gamma"].values[0] == pytest.approx(3800, rel=0.02)


def test_flagged_logs_drop_out_until_there_is_no_answer():
    well = synthetic(COMMON)
    spoiled = well.with_curves(Curve("RHOB", np.where(well.depth >= 1040, 1.9, well["RHOB"].values), "g/cm3"))
    flags = Flag(1040, 1050, "washout", ("RHOB",)), Flag(1045, 1050, "casing", ("DT", "NPHI"))
    settings = MineralSettings(("shale", "calcite", "water"))
    model = invert_minerals(replace(spoiled, flags=flags), settings)
    assert model.volume("calcite")[160:180] == pytest.approx(0.5, abs=0.02)
    assert np.isnan(model.volumes[180:]).all()
    assert "No answer at 1045–1050 m: shale, calcite, water need 2 logs." in model.warnings


def test_impossible_readings_drop_out():
    well = synthetic(COMMON)
    gamma, density = well["GR"].values.copy(), well["RHOB"].values.copy()
    gamma[50], density[60] = 1e30, -0.1883
    model = invert_minerals(well.with_curves(Curve("GR", gamma, "gAPI"), Curve("RHOB", density, "g/cm3")))
    assert model.volume("water")[[50, 60]] == pytest.approx(0.25, abs=0.02)


def test_components_that_look_alike_have_no_answer():
    model = invert_minerals(
        synthetic(COMMON), MineralSettings(("calcite", "quartz", "dolomite", "oil", "water", "gas"))
    )
    assert np.isnan(model.volumes).all()
    assert "cannot tell" in model.warnings[0]


def test_clean_rock_has_no_name_if_quartz_was_only_assumed():
    model = invert_minerals(without(synthetic(COMMON), "NPHI", "DT", "PEF"))
    assert model.usual == ("shale", "quartz", "water")
    assert mineral_rocks(model)[: 3 * THICK : THICK] == ("Shale", "", "")


def test_a_pef_that_reads_barite_is_left_out_unless_it_is_asked_for():
    well = synthetic(COMMON)
    assert "photoelectric" in invert_minerals(well).used
    heavy = well.with_curves(Curve("PEF", well["PEF"].values + 1.2, "b/e"))
    model = invert_minerals(heavy)
    assert worst_error(model, COMMON) < 0.03
    assert "barite" in model.warnings[0]
    forced = invert_minerals(heavy, MineralSettings(logs=(MineralLog("photoelectric", used=True),)))
    assert worst_error(forced, COMMON) > 0.1


@pytest.mark.parametrize("name", ["F-15", "F-15A"])
def test_barite_is_found_in_volve(field_data, name):
    model = invert_minerals(read_well(field_data / "volve" / name / "WLC_PETRO_COMPUTED_INPUT_1.DLIS"))
    assert model.used == ("gamma", "density", "neutron", "sonic")
    assert "barite" in model.warnings[0]


def test_a_zone_has_its_own_components():
    beds = [*COMMON, {"quartz": 0.7, "pyrite": 0.1, "water": 0.2}]
    well = synthetic(beds).with_tops([Top("Ore Fm.", 1050)])
    assert worst_error(invert_minerals(well), beds) > 0.1
    zones = ZoneComponents("ore", ("quartz", "pyrite", "water")), ZoneComponents("Hugin", ("coal", "shale"))
    model = invert_minerals(well, MineralSettings(zones=zones))
    assert worst_error(model, beds) < 0.02
    assert "The components for Hugin are idle: this well has no such zone." in model.warnings


@pytest.mark.parametrize(
    ("settings", "field"),
    [
        (MineralSettings(("quartz",)), "components"),
        (MineralSettings(("quartz", "cheese")), "components"),
        (MineralSettings(tuple(COMPONENTS)), "components"),
        (MineralSettings(logs=(MineralLog("density", sigma=0.0),)), "density"),
        (MineralSettings(end_points=(EndPoint("quartz", "density", 2650),)), "end_points"),
    ],
)
def test_impossible_settings_name_their_field(settings, field):
    with pytest.raises(SettingError) as refusal:
        invert_minerals(synthetic(COMMON), settings)
    assert refusal.value.field == field


def test_a_well_without_the_logs_has_no_curves():
    entry = Entry(without(synthetic(COMMON), "RHOB", "NPHI", "DT"))
    assert curve_names(entry) == curves(entry) == ()
    with pytest.raises(InputError, match="only GR"):
        mineral_model(entry)


@pytest.mark.parametrize("settings", [None, MineralSettings(("quartz", "illite", "water"))])
def test_the_names_are_those_of_the_curves(settings):
    entry = Entry(synthetic(COMMON)).with_part(MINERALS, settings)
    assert curve_names(entry) == tuple(curve.name for curve in curves(entry))
    assert full_well(entry, ["mineral.RHOB"])["mineral.RHOB"].family.key == "density"


def test_layers_have_less_noise_than_samples():
    entry = Entry(synthetic(COMMON, noise=1))
    by_layer = mineral_model(entry.with_part(PETROPHYSICS, PetroSettings(by_layer=True)))
    assert worst_error(by_layer, COMMON) < worst_error(mineral_model(entry), COMMON) / 2
    assert mineral_rocks(by_layer) == tuple(BEDS)[:5]


def test_blocking_takes_the_names(demo):
    entry = demo.entries[0]
    before = layer_model(entry)
    names = mineral_rocks(invert_minerals(entry.well, layers=before))
    after = layer_model(with_rocks_from_minerals(entry))
    assert after.rocks != before.rocks
    assert after.rocks == tuple(new or old for new, old in zip(names, before.rocks, strict=True))
    assert after.tops == pytest.approx(before.tops)
    assert after.settings.portable().mineral_rocks == ()
    picked = block_well(entry.well, replace(after.settings, picks=with_rock(after, 3, "Tuff")))
    assert picked.rocks[picked.layer_at(after.tops[3])] == "Tuff"


def test_exports_hold_the_volumes(tmp_path):
    model = invert_minerals(synthetic(COMMON))
    for name in ("a.las", "a.csv"):
        write_minerals(tmp_path / name, model)
    back = read_well(tmp_path / "a.las")
    assert back["QUARTZ"].values == pytest.approx(model.volume("quartz"))
    assert back["RHOB_REBUILT"].values == pytest.approx(model.rebuilt["density"].values)
    with (tmp_path / "a.csv").open(encoding="utf-8-sig") as file:
        row = list(csv.DictReader(file))[THICK]
    assert (float(row["PHIE"]), row["rock"]) == (pytest.approx(0.25, abs=0.005), "Sandstone")

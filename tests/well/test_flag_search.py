from dataclasses import replace

import numpy as np
import pytest

from lithostep import Curve, Well, read_well
from lithostep.well import HeaderItem, convert, in_depth_unit
from lithostep.well.spoiled.search import find_flags, with_found_flags
from spoiled_wells import CASING, LOGS, WASHOUT, clean_well, reading, spoiled_well

GAUGE = {"CALI": (8.5, 0.005)}
FAST_ROCKS = {
    "tight limestone": {
        "GR": (15, 2),
        "RHOB": (2.6, 0.02),
        "NPHI": (0.06, 0.01),
        "DT": (57, 0.5),
        "RDEP": (300, 9),
    },
    "anhydrite": {
        "GR": (8, 1),
        "RHOB": (2.96, 0.01),
        "NPHI": (0, 0.005),
        "DT": (50, 0.3),
        "RDEP": (1900, 20),
    },
    "salt": {"GR": (6, 1), "RHOB": (2.05, 0.01), "NPHI": (0, 0.005), "DT": (67, 0.3), "RDEP": (1900, 20)},
    "gypsum": {"GR": (8, 1), "RHOB": (2.34, 0.01), "NPHI": (0.55, 0.01), "DT": (55.5, 0.4), "RDEP": (900, 9)},
    "tight shale": {
        "GR": (120, 4),
        "RHOB": (2.7, 0.01),
        "NPHI": (0.15, 0.01),
        "DT": (58, 0.5),
        "RDEP": (60, 2),
    },
}


def found(well):
    return [(flag.kind, round(flag.top), round(flag.base), set(flag.curves)) for flag in find_flags(well)]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("step", [0.05, 0.1524, 0.5, 1.0])
def test_a_clean_well_has_no_flags(seed, step):
    assert find_flags(clean_well(seed=seed, step=step)) == ()


def test_casing_and_a_washout_name_their_curves_and_evidence():
    casing, washout = find_flags(spoiled_well())
    assert found(spoiled_well()) == [
        ("casing", 1000, 1030, {"GR", "RHOB", "NPHI", "DT", "RDEP"}),
        ("washout", 1102, 1108, {"RHOB", "NPHI"}),
    ]
    assert "steel, 57 µs/ft" in casing.reason and "8.9 in" in casing.reason
    assert "over gauge" in washout.reason


def test_flags_do_not_depend_on_units():
    well = spoiled_well()
    units = {"CALI": "mm", "RHOB": "kg/m3", "NPHI": "%", "DT": "us/m"}
    other = well.with_curves(
        *(Curve(n, convert(well[n].values, well[n].unit, u), u) for n, u in units.items())
    )
    in_feet = find_flags(in_depth_unit(other, "ft"))
    assert [(f.kind, f.curves) for f in in_feet] == [(f.kind, f.curves) for f in find_flags(well)]
    assert [f.base * 0.3048 for f in in_feet] == pytest.approx([f.base for f in find_flags(well)])


@pytest.mark.parametrize("step", [0.1, 0.5, 1.0])
@pytest.mark.parametrize(
    "names", ["GR DT", "GR DT CALI", "DT NPHI", "CALI RHOB NPHI", "DT RHOB NPHI", "GR RHOB NPHI"]
)
def test_casing_is_found_with_whichever_logs_there_are(names, step):
    well = reading(clean_well(names.split(), step=step), 1000, 1030, CASING)
    (flag,) = find_flags(well)
    assert (flag.kind, flag.top, flag.base) == ("casing", 1000, pytest.approx(1030 - step, abs=0.5))


@pytest.mark.parametrize("ohms", [(0.02, 0.002), (2000, 0), (40, 30)])
def test_casing_is_found_whatever_the_resistivity_tool_makes_of_it(ohms):
    well = reading(clean_well(["GR", "CALI", "DT", "RDEP"]), 1000, 1030, CASING | {"RDEP": ohms})
    assert found(well) == [("casing", 1000, 1030, {"GR", "DT", "RDEP"})]


def test_the_casing_of_a_later_run_is_found_and_collars_do_not_split_it():
    well = reading(clean_well(), 1100, 1140, CASING)
    for collar in (1112, 1124):
        well = reading(well, collar, collar + 0.4, {"CALI": (9.3, 0), "DT": (63, 0)})
    assert [each[:3] for each in found(well)] == [("casing", 1100, 1140)]


@pytest.mark.parametrize("top", [1000, 1080])
@pytest.mark.parametrize("names", [" ".join(LOGS), "GR CALI DT RDEP", "GR CALI DT RHOB", "CALI RHOB NPHI"])
@pytest.mark.parametrize("rock", FAST_ROCKS)
def test_fast_rock_in_a_perfect_hole_is_no_casing(rock, names, top):
    assert found(reading(clean_well(names.split()), top, top + 40, FAST_ROCKS[rock] | GAUGE)) == []


def test_a_run_that_begins_in_casing_does_not_spoil_the_logs_of_the_run_before():
    later = {name: CASING[name] for name in ("CALI", "RHOB", "NPHI")}
    well = reading(reading(clean_well(), 1000, 1080, dict.fromkeys(later, (np.nan, 0))), 1080, 1100, later)
    assert found(well) == [("tail", 1080, 1100, {"RHOB", "NPHI"})]


def test_a_caliper_at_its_limit_in_a_cave_is_no_casing():
    well = reading(clean_well(), 1000, 1020, WASHOUT | {"CALI": (22, 0)})
    assert found(well) == [("washout", 1000, 1020, {"RHOB", "NPHI"})]


@pytest.mark.parametrize(
    "item",
    [
        HeaderItem("CBL", "1040", "M"),
        HeaderItem("CSGD", "3412.07", "FT"),
        HeaderItem("X1", "1040 m", "", "Casing shoe"),
    ],
)
def test_the_headers_casing_depth_counts_where_the_gamma_ray_bears_it_out(item):
    open_hole = replace(clean_well(["GR"]), header=(item,))
    assert found(reading(open_hole, 1000, 1040, CASING)) == [("casing", 1000, 1040, {"GR"})]
    assert found(open_hole) == []


def test_the_header_of_a_last_run_does_not_condemn_the_open_hole_logs_above_it():
    well = reading(clean_well(), 1100, 1120, {"GR": (30, 2)})
    assert found(replace(well, header=(HeaderItem("CBL", "1120", "M"),))) == []


def test_a_gamma_ray_that_is_cased_throughout_is_kept():
    assert found(reading(clean_well(), 1000, 1200, CASING)) == [
        ("casing", 1000, 1200, {"RHOB", "NPHI", "DT", "RDEP"})
    ]


def test_coal_in_a_good_hole_a_wide_hole_with_sound_logs_and_washed_salt_are_no_washouts():
    coal = reading(clean_well(), 1050, 1054, WASHOUT | {"CALI": (9.0, 0.1)})
    wide = reading(clean_well(), 1040, 1050, {"CALI": (13, 0.4)})
    salt = reading(clean_well(), 1050, 1080, FAST_ROCKS["salt"] | {"CALI": (12, 0.3)})
    assert found(coal) == found(wide) == found(salt) == []


def test_each_section_has_its_own_gauge():
    upper = {"CALI": (17.6, 0.1), "RHOB": (2.0, 0.02)}
    well = reading(reading(clean_well(length=400), 1000, 1151, upper), 1300, 1305, WASHOUT)
    assert [each[:3] for each in found(well)] == [("washout", 1300, 1305)]


def test_the_bit_size_shows_a_washout_too_long_for_the_holes_own_gauge():
    well = reading(clean_well(length=400), 1100, 1300, WASHOUT)
    well = well.with_curves(Curve("BS", np.full(len(well.depth), 8.5), "in"))
    assert found(well) == [("washout", 1100, 1300, {"RHOB", "NPHI"})]


def test_without_a_caliper_the_density_correction_spoils_the_density_alone():
    well = clean_well(["GR", "RHOB", "NPHI"])
    well = well.with_curves(Curve("DRHO", np.zeros(len(well.depth)), "g/cm3"))
    assert found(reading(well, 1050, 1054, {"DRHO": (0.35, 0.02)})) == [("washout", 1050, 1054, {"RHOB"})]


def test_many_small_washouts_make_few_flags():
    well = clean_well(length=1000)
    for top in range(1100, 1900, 6):
        well = reading(well, top, top + 1, WASHOUT)
    assert 1 <= len(find_flags(well)) <= 25


def test_flat_clipped_and_straight_stretches_and_tails():
    well = reading(clean_well(), 1042, 1048, {"DT": (99.5, 0)})
    well = reading(well, 1070, 1074, {"RDEP": (50, 0)})
    well = reading(well, 1196, 1200, {"RHOB": (2.3, 0), "NPHI": (0.25, 0)})
    well = reading(well, 1000, 1002, {"GR": (-40, 5)})
    gamma = well["GR"].values.copy()
    gamma[600:701] = np.linspace(gamma[600], gamma[700], 101)
    assert found(well.with_curves(Curve("GR", gamma.round(3), "gAPI"))) == [
        ("tail", 1000, 1002, {"GR"}),
        ("flat", 1042, 1048, {"DT"}),
        ("clipped", 1070, 1074, {"RDEP"}),
        ("flat", 1120, 1140, {"GR"}),
        ("tail", 1196, 1200, {"RHOB", "NPHI"}),
    ]


def test_logs_that_repeat_by_nature_are_not_flat():
    well = clean_well(length=190)
    sand = well["GR"].values < 70
    steps = np.where(sand, 35.0, 105.0)
    curves = (
        Curve("GR", steps, "gAPI"),
        Curve("SGR", np.convolve(steps, np.hanning(15) / np.hanning(15).sum(), "same"), "gAPI"),
        Curve("DT", np.where(sand, 88, 105) - 0.01 * (well.depth - 1000), "us/ft"),
        Curve("RHOB", well["RHOB"].values.round(1), "g/cm3"),
        Curve("RDEP", np.where(sand, 3 * well["DT"].values, well["RDEP"].values).round(), "ohm.m"),
        Curve("NPHI", np.where(sand, 0, well["NPHI"].values), "v/v"),
        Curve("VSH", np.clip((well["GR"].values - 45) / 70, 0, 1), "v/v"),
        Curve("BS", np.full(len(sand), 8.5), "in"),
        Curve("FACIES", sand),
    )
    assert found(Well("Steps", well.depth, "m", curves)) == []


@pytest.mark.parametrize("seed", range(30))
def test_any_numbers_give_flags_that_make_sense(seed):
    random = np.random.default_rng(seed)
    step = float(random.choice([0.01, 0.1, 0.3, 5, 60]))
    well = clean_well(step=step, length=step * random.choice([1, 19, 21, 60, 900]))
    for _ in range(12):
        top = random.uniform(990, well.depth[-1])
        level = random.choice([0, -5, 57, 2.8, 1e300, np.nan, np.inf, 17])
        well = reading(well, top, top + random.uniform(0, 60), {random.choice(well.names): (level, 0)})
    for flag in find_flags(well):
        assert well.depth[0] <= flag.top <= flag.base <= well.depth[-1]
        assert flag.curves and len(set(flag.curves)) == len(flag.curves) and flag.reason


def test_searching_again_keeps_flags_that_were_moved_and_adds_what_is_missing():
    casing, washout = find_flags(spoiled_well())
    moved = replace(casing, base=1025.0)
    assert with_found_flags(replace(spoiled_well(), flags=(moved,))).flags == (moved, washout)


def test_only_the_conductor_of_the_force_wells_is_casing(field_data):
    wells = map(read_well, sorted((field_data / "force2020").glob("*.las")))
    casing = [(w.name[:8], round(f.top), round(f.base)) for w in wells for f in w.flags if f.kind == "casing"]
    assert casing == [("34/10-19", 211, 290)]


@pytest.mark.parametrize(
    ("name", "description", "level"), [("C24", "", 8.5), ("DCAL", "Differential caliper", 0)]
)
def test_a_washout_that_only_a_further_caliper_sees(name, description, level):
    well = reading(clean_well(), 1102, 1108, WASHOUT)
    further = Curve(name, well["CALI"].values - 8.5 + level, "in", description)
    well = well.with_curves(clean_well()["CALI"], further)
    assert found(well) == [("washout", 1102, 1108, {"RHOB", "NPHI"})]


def test_casing_that_shorts_the_resistivity():
    well = reading(clean_well(["GR", "RDEP"]), 1000, 1020, {"GR": (50, 2), "RDEP": (0.012, 0.001)})
    assert found(well) == [("casing", 1000, 1020, {"GR", "RDEP"})]


@pytest.mark.parametrize(("gamma", "density", "cased"), [(60, 2.6, True), (20, 2.1, True), (20, 2.6, False)])
def test_a_density_speaks_for_limestone_only_if_it_and_the_gamma_fit(gamma, density, cased):
    levels = CASING | {"GR": (gamma, 2), "RHOB": (density, 0.03)}
    well = reading(clean_well(["GR", "CALI", "RHOB", "DT"]), 1000, 1030, levels)
    assert [flag[:3] for flag in found(well)] == [("casing", 1000, 1030)] * cased


def test_fast_rock_below_the_headers_shoe_is_not_casing():
    well = reading(clean_well(), 1000, 1007, FAST_ROCKS["tight limestone"] | GAUGE)
    assert found(replace(well, header=(HeaderItem("CSGL", unit="m", value="999"),))) == []


def test_a_tail_that_is_not_quite_constant():
    well = reading(clean_well(), 1190, 1200, {"GR": (40, 0.01), "RDEP": (2, 0.06)})
    assert found(well) == [("tail", 1190, 1200, {"GR"})]


@pytest.mark.parametrize(
    ("name", "value"), [("NPHI", -2.3), ("DT", 20), ("RHOB", 0), ("RDEP", -4), ("GR", -50)]
)
def test_values_that_no_rock_has(name, value):
    (flag,) = find_flags(reading(clean_well(), 1055, 1055.2, {name: (value, 0)}))
    assert (flag.kind, flag.top, flag.base, flag.curves) == ("impossible", 1055, 1055, (name,))


def with_filler(well):
    """Two constants with a value between them, and then a smooth stretch above the measured sonic."""
    values = well["DT"].values.copy()
    values[:600], values[600], values[601:1400] = 200, 150, 98
    values[1400:1500] = 90 + np.sin(np.arange(100) / 30)
    return well.with_curves(replace(well["DT"], values=values))


def test_long_constants_are_filler_although_nothing_beside_them_wiggles():
    well = with_filler(clean_well(["DT"], length=500))
    flags = find_flags(well)
    assert {flag.kind for flag in flags} == {"flat"}
    missing = np.isnan(replace(well, flags=flags).unspoiled["DT"].values)
    assert missing[:1400].all() and not missing[1401:].any()


@pytest.mark.parametrize("smoothing", [1, 9])
def test_thick_layers_of_a_blocked_or_noise_free_log_are_no_filler(smoothing):
    random = np.random.default_rng(0)
    blocked = np.repeat(random.uniform(60, 120, 42), [900, 700, *random.integers(15, 60, 40)])
    values = np.convolve(blocked, np.ones(smoothing) / smoothing, "valid").round(4)
    assert not find_flags(Well("A", 0.2 * np.arange(len(values)), "m", (Curve("DT", values, "us/ft"),)))

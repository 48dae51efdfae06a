"""Whole evaluations: stated parameters give the formulas, and picked ones find a known earth."""

from dataclasses import replace

import numpy as np
import pytest

from lithostep import Curve, InputError, SettingError, Well, block_well
from lithostep.petrophysics import PARAMETERS, LogChoice, PetroSettings, evaluate, summarise
from lithostep.petrophysics.parameters import checked_value
from lithostep.well import Flag, Top, in_depth_unit, zones_of
from shaly_wells import RW, USUAL, median_in, shaly_well

WELL = shaly_well()


def stated(**values):
    return PetroSettings().with_values(**values)


def warnings(result):
    return " ".join(note.text for note in result.notes if note.severity == "warning")


def without(well, *names):
    return replace(well, curves=tuple(curve for curve in well.curves if curve.name not in names))


def test_stated_parameters_give_the_formulas_zone_by_zone():
    settings = stated(
        gamma_clean=10, gamma_shale=130, matrix_density=2.66, fluid_density=0.9, neutron_weight=0.4,
        porosity_offset=0.01, shale_porosity=0.12, rw=0.2, rw_temperature=20, temperature=80,
        temperature_depth=2000, temperature_gradient=2.5, a=0.8, m=1.9, perm_a=12, perm_b=-4, perm_c=0.1,
    ).with_values("oil", n=2.4)  # fmt: skip
    result = evaluate(WELL, settings)
    gamma, density, neutron, _, rt = (curve.values for curve in WELL.curves)
    vsh = ((gamma - 10) / 120).clip(0, 1)
    from_density = (2.66 - density) / 1.76
    total = from_density + 0.4 * (neutron - from_density) + 0.01
    rw = 0.2 * 41.5 / (80 + 0.025 * (WELL.depth - 25 - 2000) + 21.5)
    n = np.where((WELL.depth > 2040) & (WELL.depth < 2060), 2.4, 2)
    sw = np.minimum((0.8 * rw / total**1.9 / rt) ** (1 / n), 1)
    for name, expected in {
        "VSH": vsh,
        "PHIT": total,
        "SW": sw,
        "PERM": 10 ** (12 * total - 4 * vsh + 0.1),
    }.items():
        assert result[name].values == pytest.approx(expected), name
    assert result["PHIE"].values[vsh < 0.5] == pytest.approx((total - 0.12 * vsh)[vsh < 0.5])
    assert result["PAY"].values.tolist() == ((vsh <= 0.5) & (total >= 0.1) & (sw <= 0.5)).tolist()
    assert warnings(result) == ""


def test_with_nothing_stated_it_finds_the_earth_and_says_that_rw_was_picked():
    result = evaluate(WELL)
    assert median_in(result, "PHIT", "oil") == pytest.approx(0.25, abs=0.005)
    assert median_in(result, "SW", "oil") == pytest.approx(0.2, abs=0.02)
    assert median_in(result, "RW", "water") == pytest.approx(RW, rel=0.1)
    assert (summarise(result)[-1].net, summarise(result)[-1].pay) == pytest.approx((50, 20), abs=0.3)
    assert "Rw is not stated" in warnings(result)


@pytest.mark.parametrize("bed", [("hot", 25), ("coal", 12), ("salt", 60), ("mud", 80)])
def test_odd_beds_move_no_pick_and_are_no_pay(bed):
    usual, odd = evaluate(WELL), evaluate(shaly_well((*USUAL, bed)))
    for name in ("gamma_clean", "gamma_shale", "rw", "shale_porosity"):
        assert odd.zones[1].parameters[name] == pytest.approx(usual.zones[1].parameters[name], rel=0.04)
    assert summarise(odd)[-2].net < 0.2


def test_a_washout_moves_no_pick_and_takes_the_sonic_or_gives_no_answer():
    caved = (WELL.depth > 2075) & (WELL.depth < 2090)
    well = WELL.with_curves(Curve("RHOB", np.where(caved, 1.75, WELL["RHOB"].values), "g/cm3"))
    well = replace(well, flags=(Flag(2075, 2090, "washout", ("RHOB", "NPHI")),))
    result = evaluate(well)
    assert result.water.rw == pytest.approx(evaluate(WELL).water.rw, rel=0.03)
    assert np.median(result["PHIT"].values[caved]) == pytest.approx(0.23, abs=0.02)
    assert result["BADHOLE"].values.tolist() == caved.tolist()
    blank = summarise(evaluate(well, stated(bad_hole="blank")))[3]
    assert (blank.net, blank.unknown) == pytest.approx((15, 15), abs=0.01)


def test_the_sonic_that_stands_in_is_corrected_for_shale():
    sound = evaluate(WELL)
    shale = np.flatnonzero(sound["VSH"].values > 0.8)[20:60]
    caved = evaluate(replace(WELL, flags=(Flag(*WELL.depth[shale[[0, -1]]], "washout", ("RHOB", "NPHI")),)))
    assert np.median((caved["PHIT"].values - sound["PHIT"].values)[shale]) == pytest.approx(0, abs=0.02)


def test_pay_in_and_beside_a_washout_is_told_apart():
    sound = summarise(evaluate(WELL))
    oil = max(sound[:-1], key=lambda row: row.pay)
    flag = Flag(oil.top + 5, oil.top + 7, "washout", ("RHOB", "NPHI"))
    whole = summarise(evaluate(replace(WELL, flags=(flag,))))[-1]
    assert sound[-1].bad_hole_pay == 0
    assert (whole.bad_hole_net, whole.bad_hole_pay) == pytest.approx((3 + 2 + 3,) * 2, abs=0.4)


def test_the_matrix_and_gas_are_read_from_neutron_and_density():
    result = evaluate(shaly_well((*USUAL, ("chalk", 30), ("gas", 20))))
    assert median_in(result, "RHOMA", "chalk") == pytest.approx(2.71, abs=0.005)
    assert median_in(result, "PHIT", "chalk") == pytest.approx(0.2, abs=0.005)
    assert median_in(result, "PHIT", "gas") == pytest.approx(2 / 3 * 0.55 / 1.65 + 0.12 / 3, abs=0.005)


def test_fresher_water_far_above_is_not_taken_for_pay():
    well = shaly_well((("shale", 200), ("water", 30), ("shale", 600), ("water", 30), ("shale", 20)))
    well = well.with_curves(Curve("RT", well["RT"].values * np.where(well.depth < 2500, 8, 1), "ohm.m"))
    assert summarise(evaluate(well))[-1].pay == 0


def test_units_and_the_neutrons_matrix_change_nothing():
    other = in_depth_unit(WELL, "ft").with_curves(
        Curve("RHOB", WELL["RHOB"].values * 1000, "kg/m3"),
        Curve("NPHI", WELL["NPHI"].values * 100 + 4, "%", matrix="sandstone"),
        Curve("DT", WELL["DT"].values / 0.3048, "us/m"),
    )
    for settings in (PetroSettings(), stated(porosity="neutron_density"), stated(porosity="wyllie")):
        for name in ("VSH", "PHIE", "SW"):
            assert evaluate(other, settings)[name].values == pytest.approx(
                evaluate(WELL, settings)[name].values, abs=1e-6
            )


@pytest.mark.parametrize(
    ("name", "method"), [(spec.name, method) for spec in PARAMETERS.values() for method, _ in spec.choices]
)
def test_every_method_finds_the_oil_sand(name, method):
    sp = Curve("SP", (WELL["GR"].values - 115) * 0.7, "mV")
    well = WELL.with_curves(sp, Curve("PHIF", (2.65 - WELL["RHOB"].values) / 1.65, "v/v"))
    result = evaluate(well, stated(rw=RW, **{name: method}))
    assert median_in(result, "PHIE", "oil") == pytest.approx(0.25, abs=0.05)
    assert median_in(result, "SW", "oil") == pytest.approx(0.2, abs=0.05)
    assert (median_in(result, "VSH", "shale") > 0.9) == ((name, method) != ("shale", "none"))


@pytest.mark.parametrize("method", ["waxman_smits", "dual_water", "indonesia", "simandoux"])
def test_shaly_sand_models_take_the_shale_itself_as_wet(method):
    assert median_in(evaluate(WELL, stated(rw=0.3, saturation=method)), "SW", "shale") > 0.93


def test_several_shale_volumes_give_their_least_or_mean():
    each = [evaluate(WELL, stated(shale=method))["VSH"].values for method in ("stieber", "neutron_density")]
    both = stated(shale="stieber", second_shale="neutron_density")
    assert evaluate(WELL, both)["VSH"].values == pytest.approx(np.min(each, axis=0))
    assert evaluate(WELL, both.with_values(shale_mix="mean"))["VSH"].values == pytest.approx(
        np.mean(each, axis=0)
    )


def test_by_layer_each_log_is_its_layers_median():
    layers = block_well(WELL)
    result = evaluate(WELL, replace(stated(porosity="density", matrix_density=2.65), by_layer=True), layers)
    for layer in range(len(layers)):
        rows = layers.layer_of == layer
        assert result["PHIT"].values[rows] == pytest.approx(
            (2.65 - np.median(WELL["RHOB"].values[rows])) / 1.65
        )


def test_what_cannot_be_known_is_blank_and_said():
    dry = evaluate(without(WELL, "RT"))
    assert "no resistivity" in warnings(dry)
    assert summarise(dry)[1].net == pytest.approx(20) and np.isnan(summarise(dry)[1].pay)
    only_gamma = evaluate(without(WELL, "RHOB", "NPHI", "DT"))
    assert "only shale volume" in warnings(only_gamma) and np.isnan(summarise(only_gamma)[1].net)
    assert "sea water" in warnings(evaluate(shaly_well((("shale", 50),))))
    assert "predicted" in warnings(evaluate(WELL.with_curves(replace(WELL["RHOB"], predicted=True))))
    assert "no zone 'Brent'" in warnings(evaluate(WELL, PetroSettings().with_values("Brent", m=2.2)))
    assert "no effect" in warnings(evaluate(WELL, stated(qv=0.4)))
    assert "RHOB is not used" in warnings(evaluate(WELL.with_curves(replace(WELL["RHOB"], unit="kg/m3"))))


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        (stated(gamma_clean=130), "less than gamma_shale"),
        (stated(shale="sp"), "needs a SP log"),
        (stated(temperature=90, temperature_gradient=3), "temperature_depth"),
        (PetroSettings(logs=(LogChoice("density", "ZDEN"),)), "no curve 'ZDEN'"),
        (PetroSettings(logs=(LogChoice("density", "GR"),)), "gAPI"),
        (PetroSettings(top=5000), "holds no sample"),
    ],
)
def test_impossible_settings_are_refused_by_name(settings, said):
    with pytest.raises(SettingError, match=said):
        evaluate(WELL, settings)


def test_a_well_without_logs_is_refused():
    with pytest.raises(InputError, match="no gamma"):
        evaluate(without(WELL, "GR", "RHOB", "NPHI", "DT"))


def test_typed_values_take_units_and_refuse_nonsense():
    assert checked_value("matrix_density", "2650 kg/m3") == 2.65
    assert checked_value("salinity", "35,000") == 35000
    assert checked_value("rw", "0,07") == 0.07
    for name, value in (
        ("matrix_density", 2650),
        ("rw", "nan"),
        ("rw", np.nan),
        ("m", "2 ft"),
        ("matrix", 2.65),
    ):
        with pytest.raises(SettingError):
            checked_value(name, value)


def test_zones_are_named_by_the_formation_and_not_by_a_group_or_a_base():
    tops = (
        Top("Tor Fm.", 10),
        Top("SHETLAND GP.", 10),
        Top("Hugin", 20),
        Top("Sleipner", 30),
        Top("Hugin Base", 30),
    )
    zones = zones_of(Well("A", range(10, 40), tops=tops))
    assert [(zone.name, zone.base) for zone in zones] == [("Tor Fm.", 20), ("Hugin", 30), ("Sleipner", 39)]


def with_bed(values, *lacking):
    """The usual well, with other readings in its oil sand."""
    inside = (WELL.depth > 2040) & (WELL.depth < 2060)
    curves = (
        replace(curve, values=np.where(inside, value, curve.values))
        for curve, value in zip(WELL.curves, values, strict=True)
    )
    return evaluate(without(WELL.with_curves(*curves), *lacking), stated(rw=RW))


@pytest.mark.parametrize(
    ("values", "lacking"),
    [
        ((20, 2.08, 0.01, 95, 80), ["DT"]),
        ((20, 2.18, 0.08, 74, 100), []),
        ((20, 2.18, 0.08, 70, 100), ["NPHI"]),
    ],
)
def test_gas_is_not_erased_as_salt(values, lacking):
    assert summarise(with_bed(values, *lacking))[1].pay == pytest.approx(20)


@pytest.mark.parametrize("lacking", [["DT"], ["NPHI", "DT"], ["RHOB", "NPHI"]])
def test_salt_on_too_few_logs_is_a_doubt_with_its_depths(lacking):
    said = warnings(with_bed((8, 2.05, -0.01, 68, 2000), *lacking))
    assert "salt" in said and "(at 2040 to 2060 m)" in said


def test_a_porosity_that_only_mud_has_is_unknown():
    row = summarise(with_bed((20, 1.5, 0.35, 80, 5)))[1]
    assert np.isnan(row.pay) and row.unknown == pytest.approx(20)


def test_an_rw_that_the_water_leg_contradicts_is_a_doubt():
    assert "(at 2070 to 2100 m) conducts far better" in warnings(evaluate(WELL, stated(rw=1)))


def test_a_curve_of_vertical_depth_stands_in_for_a_survey():
    well = WELL.with_curves(Curve("TVD", (1000 + WELL.depth / 2) / 0.3048, "ft"))
    assert summarise(evaluate(well))[1].pay_tvd == pytest.approx(10)


def test_a_pad_off_the_wall_is_bad_hole_unless_its_correction_is_not_used():
    adrift = (WELL.depth > 2080) & (WELL.depth < 2085)
    density = Curve("RHOB", np.where(adrift, 1.9, WELL["RHOB"].values), "g/cm3")
    well = WELL.with_curves(density, Curve("DRHO", np.where(adrift, 0.35, 0.02), "g/cm3"))
    assert evaluate(well)["BADHOLE"].values.tolist() == adrift.tolist()
    assert np.median(evaluate(well)["PHIT"].values[adrift]) < 0.26
    unchecked = evaluate(well, PetroSettings(logs=(LogChoice("density_correction", ""),)))
    assert np.median(unchecked["PHIT"].values[adrift]) > 0.35


def test_a_note_names_the_zones_in_which_it_does_not_hold():
    notes = [note.text for note in evaluate(WELL, PetroSettings().with_values("oil", n=2.4)).notes]
    assert {"Textbook values: a = 1, m = 2.", "Textbook values: n = 2. Not in Oil 1."} <= set(notes)

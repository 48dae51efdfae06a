"""What is said, and how surely, where the logs are too few to name a rock. The wells are synthetic."""

from dataclasses import replace

import lasio
import numpy as np
import pytest

from lithostep import Curve, Well, block_well, default_settings
from lithostep.blocking import LearnedRocks, Picks, Range, Rock, RockInterval, RockTable, assess, preset_rocks
from lithostep.formats import write_blocked_las, write_layers
from lithostep_app.workspaces.blocking.extra_tracks import confidence_items

STEP, SAMPLES = 0.25, 400
UNITS = {"GR": "gAPI", "RHOB": "g/cm3", "NPHI": "v/v", "DT": "us/ft"}
SHALE = {"GR": 100, "RHOB": 2.42, "NPHI": 0.33, "DT": 100}
SAND = {"GR": 28, "RHOB": 2.25, "NPHI": 0.18, "DT": 88}


def between_shales(bed, kind="general", **changes):
    """100 m of the bed, from 1,100 m, with only the bed's logs."""
    curves = tuple(
        Curve(
            name,
            np.concatenate([np.full(SAMPLES, x, float) for x in (SHALE[name], value, SHALE[name])]),
            UNITS[name],
        )
        for name, value in bed.items()
    )
    well = Well("w", 1000 + STEP * (np.arange(3 * SAMPLES) + 0.5), "m", curves)
    return block_well(well, replace(default_settings(well), **{"rocks": preset_rocks(kind), **changes}))


def test_clean_rock_on_the_gamma_ray_alone_is_doubted_and_noted():
    alone, full = between_shales({"GR": 28}), between_shales(SAND)
    doubted, sure = (assess(model, kind="calibrated") for model in (alone, full))
    assert alone.rocks[1] == full.rocks[1] == "Sandstone"
    assert doubted.own_rock[1] < 0.6 < sure.own_rock[1]
    assert doubted.rocks["Limestone"][1] > 0.25
    assert alone.notes == (
        "33% of the blocked depth (mainly 1,100 to 1,200 m) is called Sandstone on the gamma ray alone, "
        "which cannot tell sand from carbonate.",
    )
    assert not full.notes
    assert not between_shales({"GR": 28}, picks=Picks(rocks=(RockInterval(1100, 1200, "Sandstone"),))).notes


def test_unassigned_layers_are_noted_and_have_no_probability_but_in_the_posterior(tmp_path):
    table = RockTable((Rock("Clay", ranges=(Range("gamma", low=60, unit="gAPI"),)),))
    model = between_shales({"GR": 28}, rocks=table)
    assert "1,100 to 1,200 m) is unassigned: no row of the rock table holds" in model.notes[-1]
    confidence = assess(model, kind="calibrated")
    assert np.isnan(confidence.own_rock).tolist() == [False, True, False]
    assert assess(model, kind="posterior").own_rock[1] > 0.9
    learned = replace(model, learned=LearnedRocks({"Clay": np.array([1.0, 0, 1])}, np.zeros(3, bool)))
    assert np.isnan(assess(learned, kind="posterior").own_rock[1])
    write_layers(tmp_path / "a.csv", model, confidence)
    write_blocked_las(tmp_path / "a.las", model, confidence)
    assert "nan" not in (tmp_path / "a.csv").read_text().lower()
    assert np.isnan(lasio.read(tmp_path / "a.las")["P_ROCK"]).sum() == SAMPLES
    assert "no probability" in confidence_items(confidence)[-1].tip(1150, 1150)


@pytest.mark.parametrize("kind", ["general", "carbonates"])
def test_a_flat_sonic_at_that_of_salt_is_halite_unless_another_log_shows_pores(kind):
    def middle(**bed):
        model = between_shales({"GR": 17, **bed}, kind)
        return model.rocks[model.layer_at(1150)]

    assert middle(DT=69) == middle(DT=67, NPHI=0.0) == "Halite"
    assert middle(DT=68 + 2 * np.sin(np.arange(SAMPLES) / 3)) == "Limestone"
    assert middle(DT=69, RHOB=2.45) == middle(DT=69, NPHI=0.15) == middle(DT=75) == "Limestone"


def test_a_reason_names_the_rock_that_its_logs_cannot_rule_out():
    def said(**bed):
        return "\n".join(between_shales({"GR": 15, **bed}).reasons[1].describe())

    assert "Anhydrite has the same sonic" in said(DT=50.5)
    assert "Anhydrite has" not in said(DT=50.5, RHOB=2.68) + said(DT=60)
    assert "cemented sand" in said(DT=69, RHOB=2.47, NPHI=0.15)


@pytest.mark.parametrize(("density", "rock"), [(2.53, "Sandstone"), (2.64, "Limestone")])
def test_a_little_cement_in_tight_sand_is_no_stringer(density, rock):
    host, bed = (45, 2.39, 0.18, 85), (42, density, 0.11, 70)
    data = np.repeat([tuple(SHALE.values()), host, bed, host], [200, 100, 6, 100], axis=0)
    curves = tuple(Curve(name, data[:, log], unit) for log, (name, unit) in enumerate(UNITS.items()))
    assert block_well(Well("w", STEP * np.arange(len(data)), "m", curves)).rocks[2] == rock


@pytest.mark.parametrize(("unit", "factor"), [("g/cm3", 1), ("kg/m3", 1000)])
def test_the_nearest_other_is_measured_in_tool_errors_and_left_out_if_far(unit, factor):
    sand = Rock("Sand", ranges=(Range("layer.shale_volume", high=0.5),))
    dense = Rock("Dense", ranges=(Range("layer.density_peak", 2.5 * factor, 3 * factor, unit),))
    slow = Rock("Slow", ranges=(Range("layer.sonic_peak", low=91), Range("layer.neutron_peak", low=0.2)))
    near, far = (between_shales(SAND, rocks=RockTable(rows)) for rows in ((sand, dense, slow), (sand, dense)))
    assert "Nearest other: Slow, by row 3 of the rock table" in near.reasons[1].describe()
    assert far.reasons[1].second is None


def test_the_status_bar_and_the_tooltip_speak_of_the_same_top():
    confidence = assess(between_shales(SAND), kind="calibrated")
    confidence = replace(confidence, top_odds=np.array([1, 0.51, 0.29]))
    bars, _, tip = confidence_items(confidence)
    assert bars.readout(1199).startswith("P(top) 0.51")
    assert tip.tip(1199, 1199).startswith("Top 51%, at 1100.00 m")

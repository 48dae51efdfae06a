"""Odds on logs that a tool has smoothed, and how they are told from the exact posterior."""

from dataclasses import replace

import lasio
import numpy as np
import pytest
from scipy.stats import norm

from lithostep import Curve, Well, block_well, default_settings
from lithostep.blocking import LearnedRocks, Picks, Range, Rock, RockInterval, RockTable, assess
from lithostep.blocking.analysis.rock_odds import named_shares
from lithostep.control import Control
from lithostep.errors import SettingError
from lithostep.formats import write_blocked_las, write_layers

STEP, BED = 0.15, 80
GAMMAS = [120, 20, 120, 100, 120, 61, 120, 20]
TABLE = RockTable(
    (
        Rock("Sand", ranges=(Range("gamma", high=60, unit="gAPI"),)),
        Rock("Clay", ranges=(Range("gamma", low=60, unit="gAPI"),)),
    )
)


def beds(gammas=GAMMAS, smoothed=True, seed=0, bed=BED):
    values = np.repeat(gammas, bed) + np.random.default_rng(seed).normal(0, 4, bed * len(gammas))
    if smoothed:
        values = np.convolve(np.pad(values, 2, "edge"), np.array([1, 2, 3, 2, 1]) / 9, "valid")
    return Well("w", 1000 + STEP * np.arange(len(values)), "m", (Curve("GR", values, "gAPI"),))


def assessed(well, kind="auto", **changes):
    changes = {"rocks": TABLE, **changes}
    return assess(block_well(well, replace(default_settings(well), **changes)), kind=kind)


def at_bed(confidence, bed):
    """The probabilities of a bed's top and of its rock."""
    model = confidence.model
    top = np.abs(model.fit.tops - bed * BED).argmin()
    return confidence.of_tops[top], confidence.own_rock[model.layer_of[bed * BED + BED // 2]]


@pytest.mark.parametrize("bed", [12, BED])
def test_the_logs_decide_the_kind_unless_it_is_asked_for(bed):
    for seed in range(5):
        assert assessed(beds(seed=seed, bed=bed)).kind == "calibrated"
        assert assessed(beds(smoothed=False, seed=seed, bed=bed)).kind == "posterior"
    assert assessed(beds(), "posterior").kind == "posterior"
    assert assessed(beds(smoothed=False), "calibrated").kind == "calibrated"
    with pytest.raises(SettingError, match="'calibrated' or 'posterior'"):
        assessed(beds(), "exact")


def test_strong_steps_and_readings_far_from_an_edge_are_surer_but_never_certain():
    confidence = assessed(beds())
    (strong, clear), (weak, _), (_, marginal) = (at_bed(confidence, bed) for bed in (2, 3, 5))
    assert weak + 0.2 < strong < 1
    assert marginal + 0.1 < clear < 0.99
    np.testing.assert_allclose(sum(confidence.rocks.values()), 1)
    assert confidence.rocks["unassigned"].min() > 0.005
    assert confidence.nearby[2 * BED] == pytest.approx(strong, abs=0.05)


def test_a_step_has_the_same_odds_in_feet_in_coarser_samples_and_at_another_detail():
    well = beds()
    usual = assessed(well)
    feet = assessed(Well("w", well.depth / 0.3048, "ft", well.curves))
    assert at_bed(feet, 2) == pytest.approx(at_bed(usual, 2), abs=0.01)
    assert at_bed(assessed(well, sigma_scale=2), 2) == pytest.approx(at_bed(usual, 2), abs=0.05)
    coarse = assessed(Well("w", well.depth[::2], "m", (Curve("GR", well["GR"].values[::2], "gAPI"),)))
    top = np.abs(coarse.model.fit.tops - BED).argmin()
    assert coarse.of_tops[top] == pytest.approx(at_bed(usual, 2)[0], abs=0.05)


def test_a_featureless_well_has_no_likely_top():
    confidence = assessed(beds([100] * 8), layers=30)
    assert confidence.of_tops[1:].max() < 0.3


def test_picks_are_certain_and_gaps_have_no_odds():
    well = beds()
    values = well["GR"].values.copy()
    values[500:520] = np.nan
    picks = Picks(pins=(1005.0,), joins=((1020.0, 1028.0),), rocks=(RockInterval(1040.0, 1044.0, "Coal"),))
    confidence = assessed(replace(well, curves=(Curve("GR", values, "gAPI"),)), picks=picks)
    model = confidence.model
    assert confidence.of_tops[[model.layer_at(depth) for depth in (1005, 1040, 1044)]].tolist() == [1, 1, 1]
    assert confidence.own_rock[model.layer_at(1042)] == 1
    assert not confidence.boundary[(well.depth > 1020.2) & (well.depth < 1027.9)].any()
    assert np.flatnonzero(np.isnan(confidence.boundary)).tolist() == list(range(500, 520))


@pytest.mark.parametrize("values", [[50.0], [50.0] * 40, [20.0, 120.0]])
@pytest.mark.parametrize("name", ["GR", "ODD"])
def test_tiny_and_constant_logs(values, name):
    well = Well("w", 1000.0 + np.arange(len(values)), "m", (Curve(name, values, "gAPI" * (name == "GR")),))
    confidence = assess(block_well(well, default_settings(well, [name])), kind="calibrated")
    named = np.array(confidence.model.rocks) != "unassigned"
    for chances in (confidence.of_tops, confidence.own_rock[named], confidence.boundary):
        assert ((chances >= 0) & (chances <= 1)).all()


def test_shares_of_perturbed_readings_follow_the_normal_law_for_plain_and_calculated_rows():
    model = assessed(beds()).model
    tops, stops = model.fit.tops, model.fit.stops
    shale_line = model.space.readings(tops, stops)["shale line"]
    clean = RockTable((Rock("Sand", ranges=(Range("layer.shale_volume", high=0.5),)),))
    for table, edge in ((TABLE, 60), (clean, (20 + shale_line) / 2)):
        space = replace(model.space, settings=replace(model.settings, rocks=table))
        shares = named_shares(space, tops, stops, model.means, np.array([30.0]), 0, 600, Control())
        np.testing.assert_allclose(shares["Sand"], norm.cdf(edge, model.means[:, 0], 30), atol=0.04)


def test_the_posterior_knows_calculated_rows():
    table = RockTable((Rock("Sand", ranges=(Range("layer.shale_volume", high=0.2),)),))
    confidence = assessed(beds(smoothed=False), rocks=table)
    assert (confidence.kind, confidence.model.rocks[1]) == ("posterior", "Sand")
    assert confidence.own_rock[1] > 0.95


@pytest.mark.parametrize(("kind", "words"), [("calibrated", "North Sea"), ("posterior", "under the model")])
def test_exports_say_which_kind(tmp_path, kind, words):
    confidence = assessed(beds(), kind)
    write_layers(tmp_path / "a.csv", confidence.model, confidence)
    write_blocked_las(tmp_path / "a.las", confidence.model, confidence)
    las = lasio.read(tmp_path / "a.las")
    assert words in (tmp_path / "a.csv").read_text() and words in las.other
    assert kind in las.curves["P_ROCK"].descr and kind in las.curves["P_BOUNDARY"].descr


@pytest.mark.parametrize("kind", ["calibrated", "posterior"])
def test_a_learned_model_gives_the_rocks_but_picks_stay_certain(kind):
    model = assessed(beds(), picks=Picks(rocks=(RockInterval(1040.0, 1044.0, "Coal"),))).model
    chances = {"Sand": np.full(len(model), 0.3), "Clay": np.full(len(model), 0.7)}
    confidence = assess(replace(model, learned=LearnedRocks(chances, np.zeros(len(model), bool))), kind=kind)
    assert confidence.own_rock.tolist() == [
        {"Sand": 0.3, "Clay": 0.7, "Coal": 1}[rock] for rock in model.rocks
    ]
    assert "learned" in confidence.basis

"""Pins, joins, least thickness, zones, trends and rock boxes against exhaustive search."""

from dataclasses import replace

import numpy as np
import pytest

from layering_cases import LEVELS, case, every_layering, line_price, random_rocks, rules, step_price, unpruned
from lithostep import BlockingSettings, Curve, SettingError, Well, block_well
from lithostep.blocking import (
    Agreement,
    Grid,
    LogSettings,
    StateRule,
    Zone,
    split_trend,
)
from lithostep.blocking.fitting.setup import pose
from lithostep.blocking.fitting.states import StateSpace
from lithostep.blocking.solver.solve import solve
from lithostep.well import Top
from references import textbook_cost


@pytest.mark.parametrize("trend", [False, True])
@pytest.mark.parametrize(("search", "count", "seeds"), [(every_layering, 9, 60), (unpruned, 60, 25)])
def test_constrained_fit_is_the_best_there_is(search, count, seeds, trend):
    for seed in range(seeds):
        random, data, sigma, well, settings = case(seed, count)
        changes, permitted = rules(random, count)
        if trend:
            changes |= {"trend": True, "trend_length": float(random.choice([0.01, 1, 5]))}
            price = line_price(data, sigma, settings.persistence, changes["trend_length"])
        else:
            changes["rocks"], alpha = random_rocks(random)
            price = step_price(data, sigma, settings.persistence, alpha)
        model = block_well(well, replace(settings, **changes))
        assert model.cost == pytest.approx(
            search(count, price, permitted) + np.log(1 - settings.persistence)
        ), seed
        assert set(changes["picks"].pins) <= set(model.tops)


@pytest.mark.parametrize("solver", ["states", "partition"])
def test_rock_table_rules_and_agreement_give_the_listed_prior(solver):
    for seed in range(60):
        random, data, sigma, well, settings = case(seed, 300)
        table, alpha = random_rocks(random)
        alpha = alpha * np.where(np.abs(LEVELS[0][:, None] - LEVELS[1]) <= 1, 1, 0.05)
        alpha[2, 1] = alpha[0, 0] = 0
        forbidden = (StateRule((("A", 2.0), ("B", 0.7))), StateRule((("A", 0.0), ("B", 0.0))))
        space = StateSpace(
            well, replace(settings, rocks=table, states=forbidden, agreements=(Agreement("A", "B", 1, 0.05),))
        )
        expected = textbook_cost(data, LEVELS, sigma, settings.persistence, alpha)
        assert solve(pose(space), space.prior, solver).cost == pytest.approx(expected), seed


def test_too_many_states_for_a_detailed_prior():
    _, _, _, well, settings = case(0, 20)
    fine = tuple(replace(log, grid=Grid("even", 0, 3, 1000)) for log in settings.logs)
    with pytest.raises(SettingError, match="coarser") as caught:
        block_well(
            well, replace(settings, logs=fine, least_thickness=2, agreements=(Agreement("A", "B", 0.1),))
        )
    assert caught.value.field == "states"


def test_zone_is_fitted_as_if_it_were_a_well_with_those_settings():
    _, _, _, well, settings = case(4, 400)
    # One log: where the other is missing, two layerings can tie.
    settings = replace(settings, logs=settings.logs[:1])
    well = replace(well, tops=(Top("Middle", 99.7), Top("Lower", 299.5)))
    zoned = block_well(well, replace(settings, zones=(Zone("middle", 0.5, 0.8, 4),)))
    alone = block_well(
        well, replace(settings, top=99.7, base=299.5, sigma_scale=0.5, persistence=0.8, least_thickness=4)
    )
    np.testing.assert_array_equal(zoned.tops[(zoned.tops >= 99.7) & (zoned.tops < 299.5)], alone.tops)
    assert {99.7, 299.5} <= set(block_well(well, replace(settings, tops_are_boundaries=True)).tops)


def test_noisy_steps_plus_a_broken_line_are_recovered():
    """The paper's example of inhomogeneous layers."""
    random, depth = np.random.default_rng(8), np.arange(1000.0)
    tops = np.array([0, 110, 260, 340, 520, 610, 790, 900])
    layer = np.searchsorted(tops, depth, side="right") - 1
    steps = np.array([10, 18, 12, 20, 11, 17, 9, 16.0])[layer]
    line = np.cumsum(np.array([0.04, -0.03, 0.05, 0.02, -0.06, 0.03, 0, -0.04])[layer])
    well = Well("w", depth, "m", (Curve("A", steps + line + random.normal(0, 0.7, 1000)),))
    model = block_well(
        well, BlockingSettings((LogSettings("A", 0.8, Grid("even", 0, 40, 41)),), 0.99, trend=True)
    )
    split = split_trend(model)
    np.testing.assert_array_equal(model.fit.tops, tops)
    # A fitted line's rise over n samples has the variance 12σ²/n, and these errors add up down the well.
    allowed = 3 * 0.7 * np.sqrt(np.cumsum(12 / np.bincount(layer)))[layer]
    assert (np.abs(model.on_samples(split.steps[:, 0]) - steps) < allowed).all()
    assert (np.abs(split.line[:, 0] - line) < allowed).all()
    assert np.std(model.blocked("A") - steps - line) < 0.15
    np.testing.assert_allclose(split.line_at_tops[1:], split.line_at_bases[:-1], atol=1e-9)
    assert np.abs(np.diff(split.line[:, 0])).max() < 0.08


def test_thin_sloping_layers_deep_in_a_long_well():
    depth = np.arange(200_000.0)
    well = Well("w", depth, "m", (Curve("A", depth % 5 + 20 * (depth // 5 % 2)),))
    model = block_well(
        well,
        BlockingSettings((LogSettings("A", 0.05, Grid("even", 0, 30, 31)),), trend=True, trend_length=0.01),
    )
    np.testing.assert_array_equal(model.fit.tops, np.arange(0, 200_000, 5))

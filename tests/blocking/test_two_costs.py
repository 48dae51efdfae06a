"""What a fit with correlated noise, or with a wanted number of layers, minimises and what it does not."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from layering_cases import case, every_layering, random_rocks, rules, step_price, unpruned
from lithostep import block_well
from lithostep.blocking import Noise
from lithostep.blocking.analysis.description import describe

NOISE = Noise(correlation_length=1.0, correlated_share=0.6)


def whitened(data):
    """m + (u − m)/(1 − a), with m the median over five correlation lengths: here five samples."""
    result = np.full(data.shape, np.nan)
    for i, log in np.argwhere(np.isfinite(data)):
        median = np.nanmedian(data[max(i - 2, 0) : i + 3, log])
        result[i, log] = median + (data[i, log] - median) / (1 - NOISE.correlated_share)
    return result


def cost_between(model, price):
    """The least cost of the model's layers, over every state of each."""
    edges = [*model.fit.tops, model.fit.stops[-1]]
    return sum(price(*layer) for layer in pairwise(edges)) + np.log(1 - model.settings.persistence)


@pytest.mark.parametrize(("search", "count", "seeds"), [(every_layering, 8, 20), (unpruned, 36, 16)])
def test_boundaries_minimise_the_whitened_cost_and_levels_the_measured_one(search, count, seeds):
    above_minimum = 0
    for seed in range(seeds):
        random, data, sigma, well, settings = case(seed, count)
        changes, permitted = rules(random, count)
        alpha = np.ones(12)
        if seed % 2:
            changes["rocks"], alpha = random_rocks(random)
        model = block_well(well, replace(settings, noise=NOISE, **changes))
        kept, fresh = settings.persistence, np.log(1 - settings.persistence)
        white = step_price(whitened(data), sigma / (1 - NOISE.correlated_share), kept, alpha)
        measured = step_price(data, sigma, kept, alpha)
        assert model.boundary_cost == pytest.approx(search(count, white, permitted) + fresh), seed
        assert (cost_between(model, white) == pytest.approx(model.boundary_cost)) == (not model.fit.dropped)
        assert model.cost == pytest.approx(cost_between(model, measured)), seed
        assert not model.cost_is_minimum
        above_minimum += model.cost > search(count, measured, permitted) + fresh + 1e-6
    assert above_minimum


def test_neighbours_with_equal_levels_are_one_layer_and_are_counted():
    dropped = 0
    for seed in range(20):
        _, data, sigma, well, settings = case(seed, 120)
        model = block_well(well, replace(settings, noise=NOISE, sigma_scale=0.2))
        assert np.diff(model.fit.states, axis=0).any(axis=1).all()
        price = step_price(data, sigma * 0.2, settings.persistence, np.ones(12))
        assert model.cost == pytest.approx(cost_between(model, price)), seed
        assert any("dropped" in line for line in describe(model)) == bool(model.fit.dropped)
        dropped += model.fit.dropped
    assert dropped


@pytest.mark.parametrize("noise", [Noise(), NOISE])
def test_a_wanted_number_of_layers_is_the_minimum_at_its_factor_unless_boundaries_are_dropped(noise):
    seen = set()
    for seed in range(16):
        _, data, sigma, well, settings = case(seed, 36)
        model = block_well(well, replace(settings, noise=noise, layers=2 + seed % 5))
        sigma, kept = sigma * model.sigma_scale, settings.persistence
        measured = searched = step_price(data, sigma, kept, np.ones(12))
        if noise == NOISE:
            searched = step_price(whitened(data), sigma / (1 - noise.correlated_share), kept, np.ones(12))
        least = unpruned(36, searched, lambda *_: True) + np.log(1 - kept)
        assert model.boundary_cost == pytest.approx(least), seed
        assert model.cost == pytest.approx(cost_between(model, measured)), seed
        assert model.cost_is_minimum == (noise != NOISE and not model.fit.dropped)
        assert ("the exact minimum" in describe(model)[-1]) == model.cost_is_minimum
        seen.add(bool(model.fit.dropped))
    assert seen == {False, True}

"""λ that differs from sample to sample, against exhaustive search and the textbook recursion."""

import itertools
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from layering_cases import LEVELS, case, every_layering, line_price, random_rocks, rules, unpruned
from lithostep import SettingError, fit_steps
from lithostep.blocking import Grid
from lithostep.blocking.fitting.setup import pose
from lithostep.blocking.fitting.states import StateSpace
from lithostep.blocking.solver.solve import solve
from references import listed_model, markov_logs, runs_of


def wild_persistence(random, count):
    """From 0 to 1 − 1e-15, jumping at every sample or held for a while."""
    odds = 10 ** random.uniform(*random.permutation([(-9, 15), (-1, 4), (-9, 2)])[0], count)
    kept = np.where(random.random(count) < 0.03, 0, np.minimum(odds / (1 + odds), 1 - 1e-15))
    return np.repeat(kept, random.choice([1, 1, 7]))[:count]


def recursion(data, levels, sigma, kept, alpha):
    _, misfit, first, _ = listed_model(data, levels, sigma, 0.5, alpha)
    total = 0.0
    for run in runs_of(data):
        cost = first + misfit[run[0]]
        for i in run[1:]:
            with np.errstate(divide="ignore"):
                change = -np.log(kept[i] * np.eye(len(first)) + (1 - kept[i]) * np.exp(-first))
            cost = (cost[:, None] + change).min(axis=0) + misfit[i]
        total += cost.min()
    return total


@pytest.mark.parametrize("levels", [LEVELS, [np.arange(4.0), np.arange(3.0)]])
@pytest.mark.parametrize("solver", ["states", "partition"])
def test_fit_steps_equals_the_textbook_recursion(solver, levels):
    for seed in range(30):
        random = np.random.default_rng(seed)
        sigma = random.uniform(0.2, 1.5, 2)
        _, data = markov_logs(random, 250, levels, sigma, random.choice([0.7, 0.98]))
        data[random.random(data.shape) < 0.08 * (seed % 2)] = np.nan
        kept = wild_persistence(random, 250)
        alpha = random.random((4, 3)).round(1) if solver == "states" else None
        fit = fit_steps(data, levels, sigma, kept, alpha, solver=solver)
        assert fit.cost == pytest.approx(recursion(data, levels, sigma, kept, alpha), rel=1e-11), seed


def layer_price(data, sigma, kept, levels, alpha, trend_length):
    states, alpha = np.array(list(itertools.product(*levels))), alpha.ravel() / alpha.sum()
    line = line_price(data, sigma, 0, trend_length)

    def price(top, stop):
        if trend_length:
            misfit = line(top, stop) - (stop - top) * np.log(12)
        else:
            misfit = 0.5 * np.nansum(((data[top:stop, None] - states) / sigma) ** 2, axis=(0, 2))
        inside = kept[top + 1 : stop, None]
        with np.errstate(divide="ignore"):
            chain = np.log((1 - kept[top]) * alpha) + np.log(inside + (1 - inside) * alpha).sum(axis=0)
        return np.min(misfit - chain)

    return cache(price)


@pytest.mark.parametrize("kind", ["even", "boxes", "trend"])
@pytest.mark.parametrize(("search", "count", "seeds"), [(every_layering, 8, 20), (unpruned, 36, 10)])
def test_picks_and_least_thickness_give_the_best_there_is(search, count, seeds, kind):
    for seed in range(seeds):
        random, data, sigma, well, settings = case(seed, count)
        changes, permitted = rules(random, count)
        kept, levels, alpha = wild_persistence(random, count), LEVELS, np.ones(12)
        if kind == "boxes":
            changes["rocks"], alpha = random_rocks(random)
        elif kind == "trend":
            changes |= {"trend": True, "trend_length": 1.0}
        else:
            levels, alpha = [np.arange(4.0)] * 2, np.ones(16)
            changes["logs"] = tuple(replace(log, grid=Grid("even", 0, 3, 4)) for log in settings.logs)
        space = StateSpace(well, replace(settings, **changes))
        fit = solve(replace(pose(space), persistence=kept), space.fitting_prior, "partition")
        price = layer_price(data, sigma, kept, levels, alpha, changes.get("trend_length"))
        assert fit.cost == pytest.approx(search(count, price, permitted) + np.log1p(-kept[0])), seed


def test_boxes_equal_listed_states_on_long_logs():
    for seed in range(60):
        random, _, _, well, settings = case(seed, 1500)
        space = StateSpace(well, replace(settings, rocks=random_rocks(random)[0]))
        problem = replace(pose(space), persistence=wild_persistence(random, 1500))
        costs = [solve(problem, space.prior, solver).cost for solver in ("states", "partition")]
        assert costs[0] == pytest.approx(costs[1], rel=1e-11), seed


@pytest.mark.parametrize(
    "kept", [[0.9, 0.9], [0.9, 1, 0.9], [0.9, np.nan, 0.9], [0.9, -0.1, 0.9], [], "high"]
)
def test_impossible_persistence_is_refused(kept):
    with pytest.raises(SettingError) as caught:
        fit_steps([0, 1, 1], [[0, 1]], 1, kept)
    assert caught.value.field == "persistence"

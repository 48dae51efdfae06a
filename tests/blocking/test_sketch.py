from dataclasses import replace

import numpy as np
import pytest

from lithostep import Curve, Well, block_well, default_settings
from lithostep.blocking import NoisyInterval, Picks
from lithostep.blocking.fitting.refit import _levels_between
from lithostep.blocking.fitting.setup import cut_at
from lithostep.blocking.sketch import sketch_layers
from lithostep.blocking.solver.prior import Box, box_prior, whole_grid
from lithostep.blocking.solver.problem import Problem
from lithostep.blocking.solver.solve import solve


@pytest.fixture(scope="module")
def well():
    """Synthetic: beds of 3 m, but for one of 120 m from 1,400 m; no values from 1,700 to 1,720 m."""
    random = np.random.default_rng(1)
    gamma = np.repeat(random.uniform(20, 130, 500), 30)
    gamma[4000:5200] = 61
    gamma += random.normal(0, 2, len(gamma)) + np.linspace(0, 30, len(gamma))
    gamma[7000:7200] = np.nan
    return Well("A", 1000 + np.arange(len(gamma)) / 10, curves=(Curve("GR", gamma, "gAPI"),))


def on_view(model, top, base):
    shown = np.flatnonzero((model.bases > top) & (model.tops < base))
    return [(model.tops[i], model.bases[i], model.levels[i, 0], model.rocks[i]) for i in shown]


@pytest.mark.parametrize("view", [(990, 1030), (1200, 1260), (1455, 1465), (1690, 1730), (2470, 2600)])
def test_a_sketch_has_the_final_layers_on_view(well, view):
    plain = default_settings(well)
    picked = replace(
        plain,
        picks=Picks(pins=(1210.03, 1460.0), joins=((1220, 1240),)),
        noise=replace(plain.noise, intervals=(NoisyInterval(1245, 1255),)),
        least_thickness=4.0,
    )
    for settings in (plain, picked):
        sketch, final = sketch_layers(well, settings, *view), block_well(well, settings)
        assert len(sketch) < len(final) / 2
        assert on_view(sketch, *view) == on_view(final, *view) != []


def test_no_sketch_where_the_whole_well_decides_or_is_on_view(well):
    settings = default_settings(well)
    assert sketch_layers(well, settings, 1000, 2400) is None
    for whole in ({"layers": 30}, {"thickness": 9.0}, {"trend": True}):
        assert sketch_layers(well, replace(settings, **whole), 1200, 1260) is None


def test_settings_made_of_lists_are_fitted_like_tuples(well):
    settings = default_settings(well)
    listed = replace(settings, logs=list(settings.logs), agreements=[])
    assert block_well(well, listed).cost == block_well(well, settings).cost


@pytest.mark.parametrize("seed", range(12))
def test_levels_between_known_boundaries_are_those_of_the_solver(seed):
    random = np.random.default_rng(seed)
    weights = random.uniform(0.1, 3, (90, 2)) * (random.random((90, 2)) > [0, 0.6])
    kept = random.uniform(0, 0.99, 90) if seed % 2 else np.full(90, 0.6)
    grids = np.arange(6.0), np.sort(random.uniform(0, 5, 6))
    runs = np.array([0, 50]), np.array([40, 90])
    nowhere = np.zeros(90, bool)
    problem = Problem(random.uniform(0, 5, (90, 2)), weights, grids, *runs, kept, nowhere[:2], nowhere)
    boxes = [whole_grid((6, 6), 0.1), Box((0, 0), (1, 3), 5.0), Box((3, 2), (5, 5), 1.0)]
    prior = box_prior((6, 6), boxes)
    cut = cut_at(problem, random.choice(90, 30))
    direct, solved = _levels_between(problem, prior, cut.starts.copy()), solve(cut, prior)
    np.testing.assert_array_equal(direct.states, solved.states)
    np.testing.assert_array_equal(direct.stops, solved.stops)
    assert direct.cost == pytest.approx(solved.cost)

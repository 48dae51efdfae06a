"""The quick search for uniform α and even grids, against the general one."""

from dataclasses import replace

import numpy as np
import pytest

from lithostep.blocking.solver.prior import Box, box_prior, whole_grid
from lithostep.blocking.solver.problem import Problem, measured_runs
from lithostep.blocking.solver.solve import _by_partition, solve
from lithostep.blocking.solver.uniform import search_uniform
from lithostep.control import Control
from references import markov_logs


def posed(data, weights, levels, kept):
    starts, stops = measured_runs(weights)
    return Problem(data, weights, levels, starts, stops, kept, np.zeros(len(starts), bool))


def random_case(seed):
    random = np.random.default_rng(seed)
    count, logs = int(random.choice([1, 7, 8, 9, 17, 64, 300, 2000])), int(random.integers(1, 6))
    levels = (np.arange(12.0),) * logs
    _, data = markov_logs(random, count, levels, random.uniform(0.3, 3), random.choice([0.5, 0.95, 0.998]))
    weights = random.uniform(0.5, 1, data.shape) * 10 ** random.uniform(-1.5, 1)
    weights[1:][random.random((count - 1, logs)) < random.choice([0, 0.01, 0.3])] = 0
    kept = 1 - 10 ** random.uniform(random.choice([-15, -3]), -1e-9, random.choice([1, count]))
    problem = posed(data, weights, levels, np.full(count, kept))
    if random.random() < 0.6:
        least = random.integers(1, random.choice([3, 10, 40]), random.choice([1, count]))
        problem = replace(problem, reach=np.arange(count) + least)
    if random.random() < 0.4:
        problem = replace(
            problem, allowed=np.repeat(random.random(count) < 0.6, random.choice([1, 20]))[:count]
        )
    box = whole_grid((12,) * logs) if seed % 3 else Box((7,) * logs, (10,) * logs, 1.0)
    return problem, box_prior((12,) * logs, [box])


def test_it_gives_the_layers_of_the_general_search():
    answered = 0
    for seed in range(600):
        problem, prior = random_case(seed)
        found = search_uniform(problem, prior, np.ones(len(problem.levels)), Control())
        if found:
            np.testing.assert_array_equal(found, _by_partition(problem, prior, Control()), str(seed))
            answered += 1
    assert answered > 540


@pytest.mark.parametrize("middle", [0.5, 1e30], ids=["tie", "wild sample"])
def test_what_rounding_could_decide_is_left_to_the_general_search(middle):
    data = np.array([0.0] * 20 + [middle] + [1.0] * 20)[:, None]
    problem = posed(data, np.full(data.shape, 9.0), (np.arange(2.0),), np.full(41, 0.9))
    prior = box_prior((2,), [whole_grid((2,))])
    assert search_uniform(problem, prior, np.ones(1), Control()) is None
    assert solve(problem, prior, "partition").tops.tolist() in ([0, 20], [0, 21])

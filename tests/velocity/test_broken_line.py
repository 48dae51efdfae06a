from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lithostep.velocity.broken_line import KneeSearch, fit_values
from lithostep.velocity.viterbi import viterbi_states


def hinge_misfit(x, y, inner):
    basis = np.column_stack([np.ones(len(x)), x, *(np.maximum(x - knee, 0) for knee in inner)])
    return float(np.sum((y - basis @ np.linalg.lstsq(basis, y, rcond=None)[0]) ** 2))


def bent(seed, count=30):
    random = np.random.default_rng(seed)
    x = np.sort(random.uniform(0, 1000, count))
    return x, np.interp(x, [0, 300, 650, 1000], random.normal(0, 3, 4)) + random.normal(0, 0.2, count)


@given(st.integers(0, 10**6))
def test_values_are_those_of_least_squares_on_hinges(seed):
    x, y = bent(seed)
    line = fit_values(x, y, x[[0, 9, 20, -1]])
    assert line.misfit == pytest.approx(hinge_misfit(x, y, x[[9, 20]]), rel=1e-6)


def test_the_search_finds_what_brute_force_finds():
    excess = []
    for seed in range(20):
        x, y = bent(seed)
        lines = KneeSearch(x, y, x).lines(lambda line: len(line))
        for inner in (1, 2):
            best = min(hinge_misfit(x, y, knees) for knees in combinations(x[1:-1], inner))
            excess.append(lines[inner].misfit / best - 1)
    assert max(excess[::2]) < 1e-6
    assert np.mean(np.array(excess[1::2]) < 1e-6) >= 0.85
    assert min(excess) > -1e-6


@given(st.integers(0, 10**6), st.floats(20, 300))
def test_no_piece_is_shorter_than_asked(seed, least):
    x, y = bent(seed)
    for line in KneeSearch(x, y, np.arange(0.0, 1000, 25), least).lines(len):
        assert np.diff(line.knees).min() >= least


@pytest.mark.parametrize("seed", range(6))
def test_viterbi_minimises_the_cost_of_the_paper(seed):
    random = np.random.default_rng(seed)
    grid, thickness, sigma, penalty = np.array([2e-4, 3e-4, 4.5e-4]), random.uniform(8, 12, 6), 5e-4, 0.8
    delay = thickness * random.choice(grid, 6) + random.normal(0, 7e-4, 6)

    def cost(states):
        n = delay - thickness * grid[list(states)]
        chain = np.sum((n[1:] ** 2 + n[1:] * n[:-1]) / 3 + n[:-1] ** 2 / 12)
        return (n[0] ** 2 / 4 + chain) / sigma**2 + penalty * np.count_nonzero(np.diff(states))

    least = min(map(cost, product(range(3), repeat=6)))
    assert cost(viterbi_states(thickness, delay, grid, sigma, penalty)) == pytest.approx(least)

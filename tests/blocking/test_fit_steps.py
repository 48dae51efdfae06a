import threading

import numpy as np
import pytest
from hmmlearn.hmm import GaussianHMM

from lithostep import Cancelled, Control, SettingError, fit_steps
from references import brute_force_cost, listed_model, markov_logs, textbook_cost


def random_problem(seed, count, most_levels):
    random = np.random.default_rng(seed)
    sizes = random.integers(1, most_levels + 1, random.integers(1, 3 if count < 10 else 4))
    levels = [
        random.normal(0, 2, size) if random.random() < 0.5 else np.linspace(-3, 3, size) for size in sizes
    ]
    sigma = random.uniform(0.2, 2, len(sizes))
    _, data = markov_logs(
        random, count, levels, sigma * random.uniform(0.3, 2), random.choice([0.5, 0.9, 0.99])
    )
    data[1:][random.random(data[1:].shape) < random.choice([0, 0.1, 0.4])] = np.nan
    alpha = random.random(sizes) ** 4 * (random.random(sizes) > 0.3)
    alpha.flat[random.integers(alpha.size)] = 0.5
    return data, levels, sigma, random.choice([0, 0.3, 0.9, 0.999]), alpha


@pytest.mark.parametrize(
    ("reference", "count", "most_levels"), [(brute_force_cost, 5, 3), (textbook_cost, 250, 5)]
)
def test_cost_is_the_least_possible(reference, count, most_levels):
    for seed in range(120):
        *problem, alpha = random_problem(seed, count, most_levels)
        assert fit_steps(*problem, alpha).cost == pytest.approx(reference(*problem, alpha), rel=1e-10), seed
        uniform = reference(*problem)
        for solver in ("states", "partition"):
            assert fit_steps(*problem, solver=solver).cost == pytest.approx(uniform, rel=1e-10), (
                seed,
                solver,
            )


@pytest.mark.parametrize("uniform", [True, False])
def test_path_and_cost_equal_hmmlearn(uniform):
    random = np.random.default_rng(3)
    levels, sigma = [[0, 1, 2.5, 4], [10, 20, 30], [-1, 0, 1]], np.array([0.9, 7, 0.8])
    alpha = None if uniform else random.random((4, 3, 3))
    _, data = markov_logs(random, 3000, levels, sigma, 0.95)
    states, _, first, change = listed_model(data, levels, sigma, 0.95, alpha)
    peer = GaussianHMM(len(states), init_params="")
    peer.startprob_, peer.transmat_, peer.means_ = np.exp(-first), np.exp(-change), states
    peer.covars_ = np.tile(sigma**2, (len(states), 1))
    log_probability, path = peer.decode(data)

    fit = fit_steps(data, levels, sigma, 0.95, alpha)
    np.testing.assert_array_equal(fit.values, states[path])
    np.testing.assert_array_equal(fit.tops, np.flatnonzero(np.diff(path, prepend=-1)))
    assert fit.cost == pytest.approx(-log_probability - len(data) * np.log(sigma * np.sqrt(2 * np.pi)).sum())


@pytest.mark.parametrize(("sigma", "recovered"), [(0.5, 0.998), (1.0, 0.979)])
def test_four_log_example_of_the_paper(sigma, recovered):
    levels, shares = [np.arange(4)] * 4, []
    for seed in range(20):
        true, data = markov_logs(np.random.default_rng(seed), 1000, levels, sigma, 0.97)
        shares.append((fit_steps(data, levels, [sigma] * 4, 0.97).values == true).mean())
    assert np.mean(shares) == pytest.approx(recovered, abs=0.004)


def test_gap_has_no_layer_and_missing_log_has_no_level():
    data = np.array([[0, 5], [0, np.nan], [np.nan, np.nan], [0, np.nan], [0, np.nan]])
    fit = fit_steps(data, [[0, 1], [5, 6]], [0.1, 0.1], 0.9)
    assert (fit.tops.tolist(), fit.stops.tolist()) == ([0, 3], [2, 5])
    np.testing.assert_array_equal(fit.values, [[0, 5], [0, 5], [np.nan, np.nan], [0, np.nan], [0, np.nan]])


def test_no_boundary_without_a_change_of_state():
    assert fit_steps([0, 0, 1, 1, 1], [[0, 1]], [0.1], 0.0, solver="partition").tops.tolist() == [0, 2]


def test_large_offset_and_wild_sample_cost_no_precision():
    levels = [1e9 + np.arange(40.0)]
    _, data = markov_logs(np.random.default_rng(1), 2000, levels, 1.5, 0.97)
    data[100] = 1e9 + 1e7
    fits = [fit_steps(data, levels, [1.5], 0.97, solver=solver) for solver in ("states", "partition")]
    np.testing.assert_array_equal(fits[0].values, fits[1].values)


def test_a_trillion_states():
    levels = [np.arange(32)] * 8
    true, data = markov_logs(np.random.default_rng(0), 3000, levels, 0.2, 0.97)
    assert (fit_steps(data, levels, [0.2] * 8, 0.97).values == true).mean() > 0.999


@pytest.mark.parametrize("solver", ["states", "partition"])
def test_cancelled_before_it_starts(solver):
    control = Control()
    control.cancel()
    with pytest.raises(Cancelled):
        fit_steps([0, 1], [[0, 1]], [1], 0.9, solver=solver, control=control)


def test_another_thread_can_cancel_a_running_kernel():
    fit_steps([0, 1], [[0, 1]], [1], 0.9, solver="states")
    control, data = Control(), np.zeros((500_000, 2))
    threading.Timer(0.3, control.cancel).start()
    # Half an hour of work, unless the kernel lets go of the GIL and looks at the flag.
    with pytest.raises(Cancelled):
        fit_steps(data, [np.arange(1000)] * 2, [1, 1], 0.9, solver="states", control=control)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"sigma": [0]}, "sigma"),
        ({"sigma": [np.nan]}, "sigma"),
        ({"sigma": [1, 1]}, "sigma"),
        ({"persistence": 1}, "persistence"),
        ({"persistence": -0.1}, "persistence"),
        ({"levels": [[]]}, "levels"),
        ({"levels": [[0], [1]]}, "levels"),
        ({"alpha": [0, 0]}, "alpha"),
        ({"alpha": [1, -1]}, "alpha"),
        ({"alpha": [1, 1, 1]}, "alpha"),
        ({"data": [[np.nan]]}, "data"),
        ({"data": []}, "data"),
    ],
)
def test_impossible_arguments_are_named(change, field):
    with pytest.raises(SettingError) as caught:
        fit_steps(**{"data": [[0.0]], "levels": [[0, 1]], "sigma": [1], "persistence": 0.9} | change)
    assert caught.value.field == field


def test_results_are_read_only_and_inputs_untouched():
    data = np.array([[0.0], [np.nan], [1.0]])
    fit = fit_steps(data, [[0, 1]], [1], 0.9)
    assert not fit.values.flags.writeable
    assert data.flags.writeable
    assert np.isnan(data[1, 0])

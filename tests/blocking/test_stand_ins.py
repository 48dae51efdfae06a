"""What numpy gives while no kernel is compiled is what the kernels give, bit for bit."""

import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from layering_cases import case, rules
from lithostep import Cancelled, Control, block_well, fit_steps, jit, stand_ins
from lithostep.blocking.solver import array_search, solve
from lithostep.demo import demo_project
from lithostep.well.median_arrays import medians_by_arrays
from lithostep.well.median_kernel import window_medians


@pytest.fixture
def both_ways(monkeypatch):
    """Checks that a fit is the same with and without stand-ins, and tells whether they found its layers."""

    def compare(fit):
        answers, fits = [], []

        def search(*arguments, **options):
            answers.append(array_search.search_arrays(*arguments, **options))
            return answers[-1]

        monkeypatch.setattr(solve, "search_arrays", search)
        for put_off in (True, False):
            for module in (jit, solve):
                monkeypatch.setattr(module, "is_put_off", lambda *_, put_off=put_off, **__: put_off)
            fits.append(fit())
        for name in ("tops", "stops", "states", "values", "cost", "solver"):
            np.testing.assert_array_equal(*(getattr(each, name) for each in fits), err_msg=name, strict=True)
        return bool(answers) and None not in answers

    return compare


def test_the_demo(both_ways):
    well = demo_project().entries[0].well
    assert both_ways(lambda: block_well(well).fit)


def test_picks_gaps_uneven_grids_and_least_thickness(both_ways):
    answered = 0
    for seed in range(40):
        count = (12, 150, 500)[seed % 3]
        random, _, _, well, settings = case(seed, count)
        settings = replace(settings, **rules(random, count)[0])
        answered += both_ways(lambda well=well, settings=settings: block_well(well, settings).fit)
    assert answered >= 30  # In the others a boundary can lie on either side of a missing value.


@pytest.mark.parametrize("solver", ["states", "partition"])
@pytest.mark.parametrize("rounded", [False, True])
def test_ties_are_left_to_the_kernels(both_ways, solver, rounded):
    answered = []
    for seed in range(80):
        random = np.random.default_rng(seed)
        count, logs = random.integers(1, 130), random.integers(1, 3)
        data = np.repeat(random.uniform(0, 4, (count, logs)), 6, axis=0)[:count]
        data += random.normal(0, 0.3, data.shape)
        data = np.rint(2 * data) / 2 if rounded else data
        data[1:][random.random((count - 1, logs) if rounded else count - 1) < 0.05] = np.nan
        persistence = random.uniform(0.01, 1, count) if seed % 3 == 0 else random.choice([0.5, 0.9, 0.99])
        given = data, [range(5)] * logs, 0.3, persistence
        answered.append(both_ways(lambda given=given: fit_steps(*given, solver=solver)))
    assert 10 < sum(answered) < 70 if rounded else all(answered)


def test_no_persistence_wild_values_and_too_much_work(both_ways, monkeypatch):
    data = np.random.default_rng(0).normal(2, 1, 300)
    both_ways(lambda: fit_steps(data, [range(5)], 0.3, 0.0))
    assert not both_ways(lambda: fit_steps(np.append(data, 1e30), [range(5)], 0.3, 0.9))
    monkeypatch.setattr(array_search, "_MOST_PRICES", 1000)
    assert not both_ways(lambda: fit_steps(data, [range(5)], 0.3, 0.9))


def test_the_search_can_be_cancelled(monkeypatch):
    monkeypatch.setattr(solve, "is_put_off", lambda *_, **__: True)
    monkeypatch.setattr(solve, "viterbi", None)
    control = Control()
    control.cancel()
    with pytest.raises(Cancelled):
        fit_steps([0.0, 0.1, 1.0], [[0, 1]], 0.3, 0.9, control=control)


@pytest.mark.parametrize("half_width", [0.0, 0.3, 2.0, 500.0])
@pytest.mark.parametrize("count", [0, 1, 400])
def test_running_medians(half_width, count):
    random = np.random.default_rng(count)
    values = random.normal(size=count).round(1)
    values[random.random(count) < 0.3] = values[100:140] = np.nan
    position = np.cumsum(random.choice([0.1, 0.15, 3], count, p=[0.6, 0.38, 0.02]))
    values.flags.writeable = position.flags.writeable = False
    given = values, position, half_width, True
    np.testing.assert_array_equal(medians_by_arrays(*given), window_medians.__wrapped__(*given))


def test_a_second_search_compiles_and_so_does_one_of_repeated_runs(tmp_path):
    patience = stand_ins.Patience()
    searches = (False, True, False, True, False)
    assert [patience.lasts(None, search) for search in searches] == [True, True, True, False, False]
    runs = [stand_ins.Patience().lasts(tmp_path / "solver", True) for _ in range(5)]
    assert runs == [True, True, True, False, True]


def test_a_compiler_elsewhere_is_started_once_and_only_with_a_cache(tmp_path):
    started = []
    patience = stand_ins.Patience(searches=5, cold_runs=0, compiler=lambda: started.append(True))
    assert patience.lasts(None, True) and not started
    assert patience.lasts(tmp_path / "solver", True) and patience.lasts(tmp_path / "well", False)
    assert started == [True]


FIRST_FIT = """
import threading
from lithostep import block_well
from lithostep.demo import demo_project
print(block_well(demo_project().entries[0].well).fit.cost, threading.active_count())
"""


@pytest.mark.parametrize("no_jit", ["0", "1"])
def test_the_first_fit_compiles_nothing_and_leaves_no_thread(tmp_path, no_jit):
    variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "NUMBA_DISABLE_JIT": no_jit}
    printed = subprocess.check_output([sys.executable, "-c", FIRST_FIT], env=variables, text=True)
    assert printed.split() == [str(block_well(demo_project().entries[0].well).fit.cost), "1"]
    assert not list(tmp_path.rglob("*.nbi"))

from dataclasses import replace

import numpy as np
import pytest

from lithostep import BlockingSettings, Curve, Well, block_well
from lithostep.blocking import Grid, LogSettings, Picks, Range, Rock, RockInterval, RockTable, assess
from references import listed_model, markov_logs

TABLE = RockTable(
    (Rock("Low", ranges=(Range("A", 0, 3), Range("B", 0, 4))), Rock("High", ranges=(Range("A", 3, 9),)))
)


def fitted(data, levels, sigma, persistence, **changes):
    well = Well(
        "w",
        np.arange(len(data)),
        "m",
        tuple(Curve(name, column) for name, column in zip("AB", data.T, strict=False)),
    )
    logs = tuple(
        LogSettings(name, sigma, Grid("typed", typed=tuple(grid)))
        for name, grid in zip("AB", levels, strict=False)
    )
    return block_well(well, BlockingSettings(logs, persistence, **changes))


def forward_backward(data, levels, sigma, persistence, alpha):
    _, misfit, first, change = listed_model(data, levels, sigma, persistence, alpha)
    emit, move = np.exp(misfit.min(axis=1, keepdims=True) - misfit), np.exp(-change)
    forward, backward, changed = [np.exp(-first) * emit[0]], np.ones(len(first)), [1.0] * len(data)
    for row in emit[1:]:
        forward.append(forward[-1] / forward[-1].sum() @ move * row)
    for i in range(len(data) - 1, 0, -1):
        joint = forward[i - 1][:, None] * move * emit[i] * backward
        changed[i] = 1 - np.trace(joint) / joint.sum()
        backward = move @ (emit[i] * backward)
        backward /= backward.sum()
    return np.array(changed)


@pytest.mark.parametrize(
    ("levels", "sigma", "persistence", "table"),
    [
        ([np.arange(4.0)] * 2, 1.0, 0.97, RockTable()),
        ([np.arange(60.0)], 6.0, 0.97, RockTable()),
        ([np.array([0, 1, 2.5, 6, 9]), np.arange(6.0)], 2.0, 0.99, RockTable()),
        ([np.arange(3.0)], 0.5, 0.0, RockTable()),
        ([np.arange(10.0), np.arange(8.0)], 2.0, 0.95, replace(TABLE, background=0.05)),
        ([np.arange(10.0), np.arange(8.0)], 1.0, 0.95, replace(TABLE, background=0)),
    ],
)
def test_equals_forward_backward_over_listed_states(levels, sigma, persistence, table):
    random = np.random.default_rng(2)
    _, data = markov_logs(random, 900, levels, sigma, persistence)
    data[100:130, 1:] = np.nan
    model = fitted(data, levels, sigma, persistence, rocks=table)
    exact = forward_backward(data, levels, sigma, persistence, model.space.prior.listed())
    np.testing.assert_allclose(assess(model).boundary, exact, atol=0.02)


def assert_calibrated(probability, happened):
    for low, high in [(0, 0.02), (0.02, 0.1), (0.1, 0.3), (0.3, 0.5), (0.5, 0.7), (0.7, 0.9), (0.9, 1.01)]:
        chosen = (probability >= low) & (probability < high)
        assert chosen.sum() > 50
        assert happened[chosen].mean() == pytest.approx(probability[chosen].mean(), abs=0.05), (low, high)


def test_calibrated_on_data_simulated_from_the_model():
    levels = [np.arange(10.0), np.arange(8.0)]
    true, data = markov_logs(np.random.default_rng(0), 150_000, levels, 1.8, 0.95)
    model = fitted(data, levels, 1.8, 0.95, rocks=TABLE)
    confidence = assess(model)
    assert_calibrated(confidence.boundary[1:], np.diff(true, axis=0).any(axis=1))

    point = true[np.random.default_rng(1).integers(model.fit.tops, model.fit.stops)]
    low = (point[:, 0] <= 3) & (point[:, 1] <= 4)
    truth = {"Low": low, "High": ~low & (point[:, 0] >= 3), "unassigned": ~low & (point[:, 0] < 3)}
    chances = confidence.rocks
    np.testing.assert_allclose(sum(chances.values()), 1)
    assert_calibrated(np.concatenate([chances[name] for name in truth]), np.concatenate(list(truth.values())))


def test_picks_are_certain_and_a_missing_log_is_no_evidence():
    data = np.column_stack([np.ones(60), np.r_[np.ones(30), np.full(30, np.nan)]])
    picks = Picks(pins=(29.5,), joins=((35.0, 50.0),), rocks=(RockInterval(4.5, 9.5, "Coal"),))
    model = fitted(data, [np.arange(10.0)] * 2, 1, 0.9, rocks=TABLE, picks=picks, least_thickness=3)
    probability, chances = assess(model).boundary, assess(model).rocks
    np.testing.assert_allclose(probability[[5, 10, 30]], 1)
    assert not probability[36:50].any()
    assert not probability[31:33].any()
    assert model.rocks == ("Low", "Coal", "Low", "unassigned")
    assert (chances["Coal"][1], chances["Low"][3]) == pytest.approx((1, 0))


def test_sharp_boundaries_are_sure_with_trends():
    depth = np.arange(300)
    data = (0.05 * depth + 6 * (depth >= 150) + np.random.default_rng(0).normal(0, 0.5, 300))[:, None]
    probability = assess(fitted(data, [np.arange(22.0)], 0.5, 0.99, trend=True)).boundary
    assert probability[150] > 0.99
    assert probability[1:].sum() < 2

"""Random small wells with picks and rock tables, and exhaustive searches for their best layers."""

import itertools
from functools import cache

import numpy as np

from lithostep import BlockingSettings, Curve, Well
from lithostep.blocking import (
    Grid,
    LogSettings,
    Picks,
    Range,
    Rock,
    RockTable,
)
from references import markov_logs

LEVELS = [np.array([0, 1, 2, 3.0]), np.array([0, 0.7, 3.0])]


def case(seed, count):
    random = np.random.default_rng(seed)
    sigma = random.uniform(0.2, 1.2, 2)
    _, data = markov_logs(random, count, LEVELS, sigma, random.choice([0.6, 0.9, 0.98]))
    data[random.random(count) < 0.15, 1] = np.nan
    well = Well("w", np.arange(count), "m", (Curve("A", data[:, 0], "m"), Curve("B", data[:, 1], "m")))
    logs = tuple(
        LogSettings(name, s, Grid("typed", typed=tuple(grid)))
        for name, s, grid in zip("AB", sigma, LEVELS, strict=True)
    )
    return random, data, sigma, well, BlockingSettings(logs, float(random.choice([0.3, 0.9, 0.99])))


def random_rocks(random):
    """A table, and the weight that it gives each state, worked out state by state."""
    rows = tuple(
        Rock(
            f"R{i}",
            weight=10 ** random.uniform(-1, 3),
            ranges=tuple(
                Range(name, *np.sort(random.uniform(-1, 4, 2))) for name in "AB" if random.random() < 0.8
            ),
        )
        for i in range(random.integers(1, 5))
    )
    table = RockTable((*rows, Rock("Low", ranges=(Range("A", 0, 1),))), float(random.choice([0, 0.01, 1])))
    alpha = [
        max(
            [
                table.background,
                *(
                    row.weight
                    for row in table.rows
                    if all(r.low <= state["AB".index(r.log)] <= r.high for r in row.ranges)
                ),
            ]
        )
        for state in itertools.product(*LEVELS)
    ]
    return table, np.reshape(alpha, (4, 3))


def step_price(data, sigma, persistence, alpha):
    states, alpha = np.array(list(itertools.product(*LEVELS))), alpha.ravel() / alpha.sum()

    def price(top, stop):
        misfit = 0.5 * np.nansum(((data[top:stop, None] - states) / sigma) ** 2, axis=(0, 2))
        with np.errstate(divide="ignore"):
            return np.min(
                misfit
                - np.log((1 - persistence) * alpha)
                - (stop - top - 1) * np.log(persistence + (1 - persistence) * alpha)
            )

    return cache(price)


def line_price(data, sigma, persistence, trend_length):
    def price(top, stop):
        total = -np.log((1 - persistence) / 12) - (stop - top - 1) * np.log(
            persistence + (1 - persistence) / 12
        )
        for values, noise in zip(data[top:stop].T, sigma, strict=True):
            z = np.flatnonzero(np.isfinite(values))
            design, wanted = (
                np.vstack([np.column_stack([np.ones(len(z)), z]), [0, trend_length]]),
                np.append(values[z], 0),
            )
            total += 0.5 * np.sum((design @ np.linalg.lstsq(design, wanted)[0] - wanted) ** 2) / noise**2
        return total

    return cache(price)


def rules(random, count):
    """Random picks and least thickness, and whether they permit a layer from `top` to `stop`."""
    pins = set(random.choice(np.arange(1, count), random.integers(3), replace=False).tolist())
    first = int(random.integers(count - 3))
    joins = [(first, first + int(random.integers(2, count // 2 + 2)))] * int(random.integers(2))
    least = float(random.choice([0, 1.6, 3, count / 8]))

    def permitted(top, stop):
        thickness = min(stop - 0.5, count - 1) - max(top - 0.5, 0)
        fixed = top in {0, *pins} and stop in {count, *pins}
        free = top in pins or not any(a < top < b for a, b in joins)
        return free and (thickness >= least or fixed) and not any(top < pin < stop for pin in pins)

    picks = Picks(tuple(pin - 0.5 for pin in sorted(pins)), tuple((a - 0.5, b - 0.5) for a, b in joins))
    return {"picks": picks, "least_thickness": least}, permitted


def every_layering(count, price, permitted):
    layerings = (
        [0, *itertools.compress(range(1, count), cuts), count]
        for cuts in itertools.product((0, 1), repeat=count - 1)
    )
    return min(
        sum(price(*layer) if permitted(*layer) else np.inf for layer in itertools.pairwise(edges))
        for edges in layerings
    )


def unpruned(count, price, permitted):
    best = [0.0]
    for stop in range(1, count + 1):
        best.append(
            min(best[top] + price(top, stop) if permitted(top, stop) else np.inf for top in range(stop))
        )
    return best[-1]

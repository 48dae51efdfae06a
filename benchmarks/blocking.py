"""The fit beside hmmlearn, ruptures and fastcpd, and each option on a real well."""

import itertools
from dataclasses import replace

import fastcpd
import numpy as np
import ruptures
from hmmlearn.hmm import GaussianHMM

from lithostep import Well, block_well, default_settings, fit_steps, read_well
from lithostep.blocking import Noise, Picks, Range, Rock, RockTable, Zone, assess
from lithostep.well import Top
from timing import field_data, median_ms, report

SAMPLES = 20_000
PERSISTENCE = 0.97


def simulated(logs: int, levels: int, sigma: float) -> np.ndarray:
    random = np.random.default_rng(0)
    layer = np.cumsum(random.random(SAMPLES) > PERSISTENCE)
    return random.integers(levels, size=(layer[-1] + 1, logs))[layer] + random.normal(
        0, sigma, (SAMPLES, logs)
    )


def against_hmmlearn() -> None:
    data, levels = simulated(4, 4, 0.5), [np.arange(4.0)] * 4
    peer = GaussianHMM(256, init_params="")
    peer.startprob_, peer.means_ = np.full(256, 1 / 256), np.array(list(itertools.product(*levels)))
    peer.transmat_, peer.covars_ = (
        PERSISTENCE * np.eye(256) + (1 - PERSISTENCE) / 256,
        np.full((256, 4), 0.25),
    )
    assert (peer.means_[peer.predict(data)] == fit_steps(data, levels, [0.5] * 4, PERSISTENCE).values).all()
    ours = median_ms(lambda: fit_steps(data, levels, [0.5] * 4, PERSISTENCE), 51)
    theirs = median_ms(lambda: peer.predict(data), 3)
    report("4⁴ states: fit_steps", f"{ours:.1f} ms")
    report("  hmmlearn, same path", f"{theirs:.0f} ms")
    report("  times as fast", f"{theirs / ours:.0f}", "200", theirs / ours >= 200)
    report("  times as fast", f"{theirs / ours:.0f}", "aim 1,000", theirs / ours >= 1000)
    alpha = np.random.default_rng(1).random((4,) * 4)
    varying = 1 - 10 ** np.random.default_rng(1).uniform(-3, -0.5, SAMPLES)
    report(
        "  with a λ for every sample", f"{median_ms(lambda: fit_steps(data, levels, 0.5, varying)):.1f} ms"
    )
    report(
        "  with a weight for every state",
        f"{median_ms(lambda: fit_steps(data, levels, [0.5] * 4, PERSISTENCE, alpha)):.1f} ms",
    )


def against_change_points() -> None:
    data, levels = simulated(8, 32, 2), [np.arange(32.0)] * 8
    scaled, penalty = data / 2, 8 * np.log(32) + np.log(PERSISTENCE / (1 - PERSISTENCE))
    runs = {
        "fit_steps": lambda: len(fit_steps(data, levels, [2] * 8, PERSISTENCE).tops),
        "ruptures KernelCPD": lambda: len(
            ruptures.KernelCPD(min_size=1).fit(scaled).predict(pen=2 * penalty)
        ),
        "fastcpd detect_mean": lambda: (
            1
            + len(
                fastcpd.detect_mean(
                    scaled,
                    beta=penalty,
                    cost_adjustment=None,
                    trim=0,
                    variance_estimation=np.eye(8),
                    cp_only=True,
                ).cp_set
            )
        ),
    }
    # In turns, so that a change in the machine's speed falls on all three.
    turns = [[median_ms(run, 5) for run in runs.values()] for _ in range(15)]
    ours, kernel, fast = times = np.median(turns, axis=0)
    for (name, run), time in zip(runs.items(), times, strict=True):
        report(f"32⁸ states, equal penalty: {name}, {run()} layers", f"{time:.1f} ms")
    report("  times as fast as ruptures", f"{kernel / ours:.2f}", "1", ours <= kernel)
    report("  times as fast as ruptures", f"{kernel / ours:.2f}", "aim 2", 2 * ours <= kernel)
    report("  times as fast as fastcpd", f"{fast / ours:.2f}", "aim 1", ours <= fast)


def filled(well: Well) -> Well:
    """The well's logged stretch repeated to 30,000 rows, so that all four logs are there throughout."""
    rows = np.flatnonzero(
        np.all([np.isfinite(well[name].values) for name in ("GR", "DEN", "NEU", "AC")], axis=0)
    )
    curves = tuple(replace(curve, values=curve.values[np.resize(rows, 30_000)]) for curve in well.curves)
    tops = tuple(Top(f"T{number}", 400.0 * number) for number in range(1, 11))
    return replace(well, depth=np.arange(30_000) * 0.1524, curves=curves, tops=tops)


def on_a_real_well() -> None:
    volve = read_well(field_data() / "wells" / "15-9-19_SR_COMP.LAS")
    start = default_settings(volve)
    # Ranges on the fitted logs, since only those steer the fit.
    boxes = (
        (Range("gamma", 12 * i, 12 * i + 30), Range("density", 2 + i / 20, 2.3 + i / 20)) for i in range(10)
    )
    ten_rows = RockTable(tuple(Rock(f"{i}", weight=2 + i, ranges=box) for i, box in enumerate(boxes)), 0.1)
    report("Volve 15/9-19 SR, defaults", f"{median_ms(lambda: block_well(volve, start)):.0f} ms")
    report(
        "Volve 15/9-19 SR, ten weighted rock rows",
        f"{median_ms(lambda: block_well(volve, replace(start, rocks=ten_rows))):.0f} ms",
    )
    well = filled(volve)
    plain = replace(default_settings(well), noise=Noise(), least_thickness=0)
    options = {
        "the paper's model": {},
        "the defaults": {"noise": Noise(1), "least_thickness": 0.5},
        "ten weighted rock rows": {"rocks": ten_rows},
        "trends": {"trend": True},
        "least thickness 5 m": {"least_thickness": 5},
        "correlated noise": {"noise": Noise(1)},
        "spikes": {"noise": Noise(spike_width=0.3)},
        "washouts": {"noise": Noise(washout=1)},
        "ten zones": {"zones": tuple(Zone(top.name, 1.5, 0.9, 1) for top in well.tops)},
        "100 pins": {"picks": Picks(tuple(np.linspace(20, 4500, 100)))},
        "Backus averages": {"averaging": "backus"},
        "solving for 5 m layers": {"thickness": 5},
        "solving for 500 layers": {"layers": 500},
    }
    for name, changes in options.items():
        # A new well each time, so that nothing is remembered from the last fit.
        time = median_ms(
            lambda changes=changes: block_well(replace(well), replace(plain, **changes)).averages, 5
        )
        report(f"30,000 × 4: {name}", f"{time:.0f} ms", "250 ms", time < 250)
    model = block_well(well)
    time = median_ms(lambda: assess(model), 5)
    report("30,000 × 4: confidence, after the fit", f"{time:.0f} ms", "250 ms", time < 250)


if __name__ == "__main__":
    against_hmmlearn()
    against_change_points()
    on_a_real_well()

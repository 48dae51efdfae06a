"""The mineral inversion: its speed beside scipy, its error on synthetic logs, and its rock names."""

import time

import numpy as np
from scipy.optimize import nnls

from lithostep import Curve, Well, block_well, read_well
from lithostep.blocking.lithology.components import LOGS
from lithostep.blocking.lithology.responses import electron_density
from lithostep.minerals import COMPONENTS, invert_minerals, mineral_rocks, solve_volumes
from lithostep_resources import load_toml
from timing import field_data, median_ms, report

SAMPLES = 30_000
NAMES = ("shale", "quartz", "calcite", "water", "dolomite", "pyrite")
TABLE = np.array([list(COMPONENTS[name].end_points.values()) for name in NAMES])
SIGMA = np.array([kind.sigma for kind in LOGS.values()])
NOISE = np.array([4, 0.012, 0.01, 1.5, 0.25])
LABEL = "FORCE_2020_LITHOFACIES_LITHOLOGY"


def by_scipy(logs: np.ndarray, table: np.ndarray) -> np.ndarray:
    """Non-negative least squares, with the sum as a heavily weighted log."""
    matrix = np.vstack([(table / SIGMA).T, np.full(len(table), 1e6)])
    return np.array(
        [nnls(matrix, row)[0] for row in np.column_stack([logs / SIGMA, np.full(len(logs), 1e6)])]
    )


def solver(count: int) -> None:
    rng, table = np.random.default_rng(count), TABLE[:count]
    logs = rng.dirichlet(np.full(count, 0.5), SAMPLES) @ table + rng.normal(size=(SAMPLES, 5)) * SIGMA / 4
    start = time.perf_counter()
    peer = by_scipy(logs, table)
    peer_ms = 1000 * (time.perf_counter() - start)
    ours = median_ms(lambda: solve_volumes(logs, table, SIGMA / 4))
    apart = np.abs(solve_volumes(logs, table, SIGMA / 4).volumes - peer).max()
    report(
        f"Solver, {count} components, {SAMPLES:,} samples", f"{ours:.0f} ms", f"scipy nnls {peer_ms:.0f} ms"
    )
    report("  greatest difference from scipy", f"{apart:.0e}", "1e-6", apart < 1e-6)


def synthetic_well() -> None:
    """Beds of shale, and of random mixtures, with noise. The shale is not the table's, and is not given."""
    rng, table = np.random.default_rng(0), TABLE[:4].copy()
    table[0] = 95, 2.52, 0.29, 92, 9.5
    solids, pores = rng.dirichlet([0.4, 0.6, 0.4], SAMPLES // 30), rng.uniform(0, 0.3, SAMPLES // 30)
    solids[rng.random(len(solids)) < 0.3] = 1, 0, 0
    pores *= 1 - solids[:, 0]
    true = np.repeat(np.column_stack([solids * (1 - pores[:, None]), pores]), 30, axis=0)
    logs = true @ table + rng.normal(size=(SAMPLES, 5)) * NOISE
    logs[:, 4] /= electron_density(logs[:, 1])
    units = ("gAPI", "g/cm3", "v/v", "us/ft", "b/e")
    curves = tuple(
        Curve(k.mnemonic, log, unit) for k, log, unit in zip(LOGS.values(), logs.T, units, strict=True)
    )
    for title, kept in (("with PEF", curves), ("without PEF", curves[:4])):
        well = Well("Synthetic", 0.1524 * np.arange(SAMPLES), curves=kept, synthetic=True)
        for by, layers in (("sample", None), ("layer", block_well(well))):
            model = invert_minerals(well, layers=layers)
            errors = (
                np.sqrt(np.mean((model.volume(n) - v) ** 2)) for n, v in zip(NAMES, true.T, strict=False)
            )
            report(
                f"RMS error of {', '.join(NAMES[:4])}: {title}, by {by}", " ".join(f"{e:.3f}" for e in errors)
            )
    whole = median_ms(lambda: invert_minerals(well).curves)
    report(f"Whole model with its curves, {SAMPLES:,} samples", f"{whole:.0f} ms", "250 ms", whole < 250)


def naming(folder: str) -> None:
    """Against the lithology of Bormann et al. (2020), with chalk counted as limestone."""
    codes = load_toml("rocks.toml")["codes"] | {"70032": "Limestone"}
    rows = []
    for path in sorted((field_data() / folder).glob("*.las")):
        well = read_well(path)
        layers = block_well(well)
        scored = np.isfinite(well[LABEL].values) & (layers.layer_of >= 0)
        true = np.array([codes.get(f"{code:.0f}", "other") for code in well[LABEL].values[scored]])
        names = mineral_rocks(invert_minerals(well, layers=layers)), layers.rocks
        ours, preset = (np.array(each)[layers.layer_of[scored]] for each in names)
        named = ours != ""
        both = np.where(named, ours, preset)
        rows.append([named.mean(), *((each == true)[named].mean() for each in (ours, preset))])
        rows[-1] += [(each == true).mean() for each in (both, preset)]
    text = (
        "{:.0%} named, {:.1%} of those rightly (preset {:.1%}); with the preset's rest {:.1%} (alone {:.1%})"
    )
    report(f"Rock names, mean of the {len(rows)} wells of {folder}", text.format(*np.mean(rows, axis=0)))


if __name__ == "__main__":
    solver(4)
    solver(6)
    synthetic_well()
    naming("force2020")
    naming("force2020_more")

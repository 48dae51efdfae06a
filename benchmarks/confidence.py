"""The reliability of `assess` against the lithology of the FORCE 2020 wells (Bormann et al. 2020).

The constants are fitted on the first six wells and scored on the other twelve. With --fit they are first
fitted anew and written to calibration.toml: do that after a change to the preset rocks or the defaults.
"""

import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from scipy.optimize import minimize
from sklearn.linear_model import LogisticRegression, PoissonRegressor
from sklearn.metrics import roc_auc_score

from force_wells import FIRST_SIX, LABEL, OTHER_TWELVE, force_wells
from lithostep import LayerModel, Well, block_well, default_settings
from lithostep.blocking import Confidence, Labels, assess, learn_model
from lithostep.blocking.analysis.calibration import calibration
from lithostep.blocking.analysis.rock_odds import odds_from, rock_evidence
from lithostep.blocking.analysis.top_odds import far_from_tops, missed_evidence, step_sizes, top_evidence
from lithostep.blocking.lithology.rocks import UNASSIGNED
from lithostep.control import Control
from lithostep_resources import load_toml, resource_path
from timing import report

WITHIN_M = 0.5
BINS = np.linspace(0, 1, 11)[1:-1]
READING_ERRORS = (0.03, 0.045, 0.06, 0.08)
# A model learned from the labels names its rocks by their codes.
SAME_ROCK = {"Chalk": "Limestone"} | load_toml("rocks.toml")["codes"] | {"70032": "Limestone"}


def _with(**changes) -> Callable[[Well], LayerModel]:
    return lambda well: block_well(well, replace(default_settings(well), **changes))


def _only(*names: str) -> Callable[[Well], LayerModel]:
    return lambda well: block_well(replace(well, curves=tuple(well[name] for name in (*names, LABEL))))


def _resampled(every: int, unit: str = "m", per_metre: float = 1.0) -> Callable[[Well], LayerModel]:
    def fit(well: Well) -> LayerModel:
        curves = tuple(replace(curve, values=curve.values[::every]) for curve in well.curves)
        return block_well(Well(well.name, well.depth_m[::every] * per_metre, unit, curves))

    return fit


CASES = {
    "Defaults": block_well,
    "Factor on σ 0.5": _with(sigma_scale=0.5),
    "Factor on σ 2": _with(sigma_scale=2),
    "Factor on σ 4": _with(sigma_scale=4),
    "GR alone": _only("GR"),
    "GR and DTC": _only("GR", "DTC"),
    "RHOB and NPHI": _only("RHOB", "NPHI"),
    "Step 0.3 m": _resampled(2),
    "Step 0.6 m": _resampled(4),
    "Step 1.1 m": _resampled(7),
    "Feet": _resampled(1, "ft", 1 / 0.3048),
    "Trends": _with(trend=True),
}
FITTED_CASES = ("Defaults", "Factor on σ 0.5", "Factor on σ 2", "Factor on σ 4", "GR alone", "GR and DTC")


def labelled_tops(model: LayerModel, original: Well) -> tuple[np.ndarray, np.ndarray]:
    """Which tops can be scored (found by the fit, with labels all about), and which of those are right."""
    depth, codes = original.depth_m, original[LABEL].values
    changes = ((depth[1:] + depth[:-1]) / 2)[np.abs(np.diff(codes)) > 0]
    tops = model.tops * model.well.metres_per_unit

    def any_near(depths: np.ndarray) -> np.ndarray:
        return np.searchsorted(depths, tops + WITHIN_M, "right") > np.searchsorted(depths, tops - WITHIN_M)

    scored = ~any_near(depth[np.isnan(codes)]) & ~np.isin(model.fit.tops, model.problem.starts)
    return scored, any_near(changes)[scored]


def labelled_samples(model: LayerModel) -> tuple[np.ndarray, np.ndarray]:
    """The layer and the labelled rock of each sample that has both."""
    codes = model.well[LABEL].values
    known = np.isfinite(codes) & (model.layer_of >= 0)
    return model.layer_of[known], np.array([SAME_ROCK.get(f"{code:.0f}", "other") for code in codes[known]])


def missed_changes(model: LayerModel) -> tuple[np.ndarray, np.ndarray]:
    """Which labelled samples are far from every top, and whether the label changes above each of those."""
    change = np.abs(np.diff(model.well[LABEL].values, prepend=np.nan))
    scored = far_from_tops(model) & np.isfinite(change)
    return scored, change[scored] > 0


def fit_tops(models: list[LayerModel]) -> dict[str, list[float]]:
    tops, right, weights, away, missed = [], [], [], [], []
    for model in models:
        steps, usual = step_sizes(model)
        scored, hits = labelled_tops(model, model.well)
        tops.append(top_evidence(model, steps, usual)[scored])
        right.append(hits)
        # Fine fits have many more tops, and would drown the coarse ones.
        weights.append(np.full(len(hits), model.sigma_scale))
        scored, hits = missed_changes(model)
        away.append(missed_evidence(steps)[scored])
        missed.append(hits / model.well.step)
    near = LogisticRegression(C=1e6, fit_intercept=False)
    near.fit(np.vstack(tops), np.concatenate(right), np.concatenate(weights))
    far = PoissonRegressor(alpha=0, fit_intercept=False).fit(np.vstack(away), np.concatenate(missed))
    return {"top": near.coef_[0], "missed": far.coef_}


def fit_rocks(models: list[LayerModel], reading_error: float) -> tuple[float, np.ndarray]:
    """The least log loss for each sample, and the weights that give it."""
    cases = []
    for model in models:
        names, evidence = rock_evidence(model, reading_error, Control())
        names = np.array([SAME_ROCK.get(name, name) for name in names])
        layers, rocks = labelled_samples(model)
        rocks = np.where(np.isin(rocks, names), rocks, UNASSIGNED)
        kinds, kind_of = np.unique(rocks, return_inverse=True)
        pairs, counts = np.unique(np.column_stack([layers, kind_of]), axis=0, return_counts=True)
        cases.append((evidence[pairs[:, 0]], kinds[pairs[:, 1], None] == names, counts))
    samples = sum(counts.sum() for *_, counts in cases)

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        total, slope = 0.0, np.zeros(len(weights))
        for evidence, true, counts in cases:
            odds = odds_from(evidence, weights)
            right = (odds * true).sum(axis=1, keepdims=True)
            total -= counts @ np.log(right[:, 0])
            slope += np.tensordot(counts[:, None] * (odds - odds * true / right), evidence)
        return total / samples, slope / samples

    best = minimize(loss, np.zeros(cases[0][0].shape[2]), jac=True)
    return best.fun, best.x


def fit_constants() -> None:
    models = [CASES[case](well) for well in force_wells(FIRST_SIX) for case in FITTED_CASES]
    fits = {error: fit_rocks(models, error) for error in READING_ERRORS}
    error = min(fits, key=lambda each: fits[each][0])
    constants = fit_tops(models) | {"reading_error": error, "rock": fits[error][1]}
    lines = [
        "# Fitted to six FORCE 2020 wells by `python benchmarks/confidence.py --fit`; see docs/confidence.md."
    ]
    lines += [f"{name} = {np.round(value, 3).tolist()}" for name, value in constants.items()]
    resource_path("calibration.toml").write_text("\n".join(lines) + "\n", encoding="utf-8")
    calibration.cache_clear()
    print(*lines, sep="\n")


def outcomes(results: list[Confidence], wells: list[Well]) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """For tops and for rocks: the probabilities that were given, and whether each came true."""
    tops, rocks = [], []
    for result, well in zip(results, wells, strict=True):
        scored, right = labelled_tops(result.model, well)
        tops.append((result.of_tops[scored], right))
        layers, true = labelled_samples(result.model)
        named = np.array([SAME_ROCK.get(rock, rock) for rock in result.model.rocks])
        merged: dict[str, np.ndarray] = {}
        for rock, chance in result.rocks.items():
            merged[SAME_ROCK.get(rock, rock)] = merged.get(SAME_ROCK.get(rock, rock), 0) + chance
        own = np.array([merged[rock][layer] for layer, rock in enumerate(named)])
        kept = named[layers] != UNASSIGNED
        rocks.append((own[layers][kept], (named[layers] == true)[kept]))
    return {
        what: tuple(np.concatenate(part) for part in zip(*pairs, strict=True))
        for what, pairs in {"tops": tops, "rocks": rocks}.items()
    }


def bins(given: np.ndarray, right: np.ndarray) -> Iterator[tuple[int, float, float]]:
    """The number, mean probability and share right in each tenth of probability that has any."""
    tenth = np.digitize(given, BINS)
    for each in np.unique(tenth):
        yield (tenth == each).sum(), given[tenth == each].mean(), right[tenth == each].mean()


def scores(given: np.ndarray, right: np.ndarray) -> str:
    error = sum(count * abs(said - true) for count, said, true in bins(given, right)) / len(given)
    brier, constant = np.mean((given - right) ** 2), right.var()
    return (
        f"said {given.mean():.2f}, right {right.mean():.2f}, ECE {error:.3f}, "
        f"Brier {brier:.3f} (base rate {constant:.3f}), AUC {roc_auc_score(right, given):.2f}"
    )


def score_case(case: str, models: list[LayerModel], wells: list[Well]) -> None:
    results = [assess(model) for model in models]
    kinds = "/".join(sorted({result.kind for result in results}))
    found = outcomes(results, wells)
    for what, pair in found.items():
        print(f"{case:<18} {what:<6}{kinds:<11}", scores(*pair), flush=True)
    if case != "Defaults":
        return
    for what, pair in outcomes([assess(model, kind="posterior") for model in models], wells).items():
        print(f"{case:<18} {what:<6}{'posterior':<11}", scores(*pair))
    for what, pair in found.items():
        print(f"  {what}, said → right:", "; ".join(f"{s:.2f} → {t:.2f} ({n:,})" for n, s, t in bins(*pair)))
        each = [outcomes([result], [well])[what] for result, well in zip(results, wells, strict=True)]
        print(f"  {what}, said less right by well:", *(f"{p.mean() - y.mean():+.2f}" for p, y in each))
    far = [(result.boundary, *missed_changes(result.model)) for result in results]
    expected, true = sum(p[scored].sum() for p, scored, _ in far), sum(hits.sum() for *_, hits in far)
    print(f"  changes away from every top: {expected:.0f} expected, {true} labelled")


def report_time(well: Well) -> None:
    curves = tuple(replace(curve, values=np.resize(curve.values, 30_000)) for curve in well.curves)
    model = block_well(Well(well.name, np.arange(30_000) * well.step, well.depth_unit, curves))
    for kind in ("calibrated", "posterior"):
        assess(model, kind=kind)
        start = time.process_time()
        assess(model, kind=kind)
        spent = 1000 * (time.process_time() - start)
        report(f"30,000 samples, {kind}, processor time", f"{spent:.0f} ms", "250 ms", spent < 250)


def main() -> None:
    if "--fit" in sys.argv:
        fit_constants()
    wells = force_wells(OTHER_TWELVE)
    for case, fit in CASES.items():
        score_case(case, [fit(well) for well in wells], wells)
    learned = learn_model([(well, Labels(LABEL)) for well in force_wells(FIRST_SIX)])
    models = [block_well(well, default_settings(well).with_learned(learned)) for well in wells]
    score_case("Learned from six", models, wells)
    report_time(max(wells, key=lambda well: well["NPHI"].count))


if __name__ == "__main__":
    main()

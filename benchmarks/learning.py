"""The learned model on FORCE 2020 wells (Bormann et al. 2020) that it has not seen, beside gradient boosting.

Six times over, 15 wells are learned from and the other three are blocked. Chalk counts as limestone.
With --quick the peer is left out.
"""

import sys
import time
from collections import defaultdict
from dataclasses import replace

import numpy as np
from sklearn.ensemble import HistGradientBoostingClassifier

from force_wells import LABEL, LOGS, boundary_f1, force_wells
from lithostep import Well, block_well, default_settings
from lithostep.blocking import Labels, RockModel, learn_model
from timing import report

FOLDS = 6
PEER_LOGS = (*LOGS, "RDEP", "PEF")
LIMESTONE, CHALK = 70000, 70032


def merged(codes: np.ndarray) -> np.ndarray:
    return np.where(codes == CHALK, LIMESTONE, codes)


def only(well: Well, names: tuple[str, ...]) -> Well:
    return replace(well, curves=tuple(curve for curve in well.curves if curve.name in names))


def named(well: Well, model: RockModel, by_table: bool = False) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each sample: the rock's code, its probability, and whether the layer is unlike those learned."""
    settings = default_settings(well)
    layers = block_well(
        well, replace(settings, rocks=model.table) if by_table else settings.with_learned(model)
    )
    codes = layers.on_samples(np.array([float(rock) if rock.isdigit() else np.nan for rock in layers.rocks]))
    if layers.learned is None:
        return merged(codes), codes, codes
    chance = np.max(list(layers.learned.chances.values()), axis=0)
    return merged(codes), layers.on_samples(chance), layers.on_samples(layers.learned.unlike * 1.0)


def f1(well: Well, model: RockModel | None) -> float:
    """On the rows with a label and all four logs, at the labelled number of boundaries."""
    rows = np.all([np.isfinite(well[name].values) for name in (*LOGS, LABEL)], axis=0)
    curves = tuple(replace(c, values=c.values[rows]) for c in only(well, (*PEER_LOGS, LABEL)).curves)
    closed = Well(well.name, well.depth[: rows.sum()], well.depth_unit, curves)
    true = np.flatnonzero(np.diff(closed[LABEL].values)) + 1
    settings = replace(default_settings(closed).with_learned(model), layers=len(true) + 1)
    return boundary_f1(block_well(closed, settings).fit.tops[1:], true)


def samples(well: Well, logs: tuple[str, ...]) -> np.ndarray:
    missing = np.full(len(well.depth), np.nan)
    columns = np.column_stack([well[name].values if name in well else missing for name in logs])
    return columns[np.isfinite(well[LABEL].values)]


def labels(well: Well) -> np.ndarray:
    return merged(well[LABEL].present)


def boosting(taught: list[Well], logs: tuple[str, ...]) -> HistGradientBoostingClassifier:
    peer = HistGradientBoostingClassifier(
        learning_rate=0.05, l2_regularization=1, early_stopping=False, random_state=0
    )
    return peer.fit(
        np.vstack([samples(w, logs) for w in taught]), np.concatenate([labels(w) for w in taught])
    )


def main() -> None:
    wells = force_wells()
    start, busy = time.perf_counter(), time.process_time()
    model = learn_model([(well, Labels(LABEL)) for well in wells])
    seconds = time.perf_counter() - start
    report(
        "Learning from 18 wells",
        f"{seconds:.1f} s ({time.process_time() - busy:.1f} s busy)",
        "30 s",
        seconds < 30,
    )
    print(*model.describe(), *model.notes, sep="\n")

    found: dict[str, list[np.ndarray]] = defaultdict(list)
    f1s = []
    for fold in range(FOLDS):
        held = wells[fold::FOLDS]
        taught = [well for well in wells if well not in held]
        model = learn_model([(well, Labels(LABEL)) for well in taught])
        peers = {} if "--quick" in sys.argv else {logs: boosting(taught, logs) for logs in (LOGS, PEER_LOGS)}
        for well in held:
            rows = np.isfinite(well[LABEL].values)
            found["labels"].append(labels(well))
            for key, values in zip(("The model", "chance", "unlike"), named(well, model), strict=True):
                found[key].append(values[rows])
            for logs in (LOGS, ("GR",)):
                found[f"The model, given only {', '.join(logs)}"].append(
                    named(only(well, logs), model)[0][rows]
                )
            found["Its readable table"].append(named(well, model, by_table=True)[0][rows])
            for logs, peer in peers.items():
                found[f"Boosting on {', '.join(logs)}"].append(peer.predict(samples(well, logs)))
            f1s.append((f1(well, model), f1(well, None)))
    by_well = found.pop("labels")
    true, chance, unlike = (
        np.concatenate(each) for each in (by_well, found.pop("chance"), found.pop("unlike"))
    )
    report("Always shale", f"{np.mean(true == 65000):.1%}")
    for name, codes in found.items():
        each = [np.mean(got == wanted) for got, wanted in zip(codes, by_well, strict=True)]
        spread = f"mean of the wells {np.mean(each):.1%}, from {min(each):.0%} to {max(each):.0%}"
        report(name, f"{np.mean(np.concatenate(codes) == true):.1%}; {spread}")
    ours = np.concatenate(found["The model"])
    right = ours == true
    for code in np.unique(true):
        precise = f"{right[ours == code].mean():.0%}" if (ours == code).any() else "none"
        report(f"  {code:.0f}", f"found {right[true == code].mean():.0%}, right {precise}")
    for low, high in ((0, 0.5), (0.5, 0.7), (0.7, 0.9), (0.9, 1)):
        inside = (chance > low) & (chance <= high)
        report(
            f"  Probability {low} to {high}",
            f"said {chance[inside].mean():.2f}, right {right[inside].mean():.2f}",
        )
    report(
        "  Layers called unlike",
        f"{np.mean(unlike == 1):.1%} of samples, right {right[unlike == 1].mean():.0%}",
    )
    learned, constant = np.mean(f1s, axis=0)
    better = sum(ours > default for ours, default in f1s)
    figure = f"{learned:.3f}, better in {better} wells"
    report("Boundary F1", figure, f"the default's {constant:.3f} + 0.03", learned >= constant + 0.03)


if __name__ == "__main__":
    main()

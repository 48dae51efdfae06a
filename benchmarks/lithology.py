"""Boundaries and rock names against the lithology of the FORCE 2020 wells (Bormann et al. 2020).

With --ideas, also the variants of the defaults that were tried, and their score leaving one well out.
"""

import sys
from dataclasses import replace

import numpy as np
import ruptures
from sklearn.ensemble import HistGradientBoostingClassifier

from force_wells import FIRST_SIX, LABEL, LOGS, OTHER_TWELVE, boundary_f1, force_wells
from lithostep import Curve, Well, block_well, default_settings
from lithostep.blocking import Labels, Noise, confusion, learn_rocks
from lithostep.blocking.analysis.rock_agreement import agreement
from timing import report


def complete_rows(well: Well) -> Well:
    """The rows with all four logs and a label, closed up, so that every method sees the same samples."""
    rows = np.all([np.isfinite(well[name].values) for name in (*LOGS, LABEL)], axis=0)
    curves = tuple(Curve(name, well[name].values[rows], well[name].unit) for name in (*LOGS, LABEL))
    return Well(well.name, well.depth[: rows.sum()], well.depth_unit, curves)


def matrix(well: Well) -> np.ndarray:
    return np.column_stack([well[name].values for name in LOGS])


def labelled_boundaries(well: Well) -> np.ndarray:
    return np.flatnonzero(np.diff(well[LABEL].values)) + 1


def f1(found: np.ndarray, well: Well) -> float:
    return boundary_f1(found, labelled_boundaries(well))


def our_f1(well: Well, vary=lambda settings: settings) -> float:
    settings = replace(vary(default_settings(well)), layers=len(labelled_boundaries(well)) + 1)
    return f1(block_well(well, settings).fit.tops[1:], well)


def ruptures_f1(well: Well) -> float:
    data = matrix(well)
    search = ruptures.KernelCPD("linear").fit((data - data.mean(axis=0)) / data.std(axis=0))
    return f1(np.array(search.predict(n_bkps=len(labelled_boundaries(well)))[:-1]), well)


def naming(wells: list[Well], left_out: Well) -> tuple[float, float]:
    """The share of samples named rightly by a learned table, and by gradient boosting."""
    others = [well for well in wells if well is not left_out]
    table = learn_rocks([(well, Labels(LABEL)) for well in others], LOGS)
    counts = confusion(block_well(left_out, replace(default_settings(left_out), rocks=table)), Labels(LABEL))
    ours = agreement(counts)
    peer = HistGradientBoostingClassifier(
        learning_rate=0.05, l2_regularization=1, early_stopping=False, random_state=0
    )
    peer.fit(
        np.vstack([matrix(well) for well in others]), np.concatenate([well[LABEL].values for well in others])
    )
    return ours, peer.score(matrix(left_out), left_out[LABEL].values)


def _noise(**changes):
    return lambda settings: replace(settings, noise=replace(settings.noise, **changes))


def _gamma(factor):
    return lambda settings: settings.with_log(
        replace(settings.log("GR"), sigma=settings.log("GR").sigma * factor)
    )


IDEAS = {
    "defaults": lambda settings: settings,
    "the paper's model alone": lambda settings: replace(settings, noise=Noise(), least_thickness=0),
    "no least thickness": lambda settings: replace(settings, least_thickness=0),
    "no correlated noise": _noise(correlation_length=0),
    **{
        f"correlation {length} m, share {share}": _noise(correlation_length=length, correlated_share=share)
        for length in (0.7, 1.5, 2.5)
        for share in (0.5, 0.6, 0.7, 0.8)
    },
    "spikes up to 0.3 m removed": _noise(spike_width=0.3),
    "gamma ray not favoured": _gamma(1 / 0.75),
    "gamma ray favoured more": _gamma(0.75),
    "trends": lambda settings: replace(settings, trend=True),
}


def compare_ideas(wells: list[Well]) -> None:
    scores = np.array([[our_f1(well, vary) for well in wells] for vary in IDEAS.values()])
    for name, row in zip(IDEAS, scores, strict=True):
        report(f"{name:<30}" + " ".join(f"{score:.2f}" for score in row), f"{row.mean():.3f}")
    held_out = [scores[np.delete(scores, i, axis=1).mean(axis=1).argmax(), i] for i in range(len(wells))]
    report("Best idea of five wells, scored on the sixth", f"{np.mean(held_out):.3f}")


def main() -> None:
    wells = [complete_rows(well) for well in force_wells(FIRST_SIX)]
    if "--ideas" in sys.argv:
        compare_ideas(wells)
        return
    rows = np.array([(our_f1(well), ruptures_f1(well), *naming(wells, well)) for well in wells])
    for well, row in zip(wells, rows, strict=True):
        report(well.name, "F1 {:.3f} (ruptures {:.3f}), named {:.1%} (boosting {:.1%})".format(*row))
    ours, peer, named, boosted = rows.mean(axis=0)
    report("Boundary F1", f"{ours:.3f}", f"ruptures {peer:.3f} + 0.02", ours >= peer + 0.02)
    report("Boundary F1", f"{ours:.3f}", "aim 0.65", ours >= 0.65)
    report(
        "Rock named, leaving one well out",
        f"{named:.1%}",
        f"boosting {boosted:.1%} - 2",
        named >= boosted - 0.02,
    )
    unseen = [complete_rows(well) for well in force_wells(OTHER_TWELVE)]
    ours, peer = np.mean([(our_f1(well), ruptures_f1(well)) for well in unseen], axis=0)
    report("Boundary F1, twelve other wells", f"{ours:.3f}", f"ruptures {peer:.3f}", ours >= peer)


if __name__ == "__main__":
    main()

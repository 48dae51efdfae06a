"""Dipmeter processing: speed and accuracy on synthetic pads, and the yield on Dillson-1."""

import sys
from itertools import combinations
from pathlib import Path

import numpy as np

from lithostep import Curve, read_well
from lithostep.dipmeter import CorrelationSettings, DipSettings, cluster_dips, compute_dips
from timing import field_data, median_ms, report

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from synthetic_pads import angles_between, errors, synthetic_run


def speed() -> None:
    well = synthetic_run(length=1000)
    taken = median_ms(lambda: compute_dips(well), 3)
    report("1,000 m at 5 mm, 1 m window, 0.25 m step", f"{taken:.0f} ms", "< 3000 ms", taken < 3000)
    levels = compute_dips(well).levels
    report("  clustering again", f"{median_ms(lambda: cluster_dips(levels, DipSettings()), 3):.0f} ms")


def accuracy(beds: str, noise: str, dead: bool = False) -> None:
    """Planes within 70° of square to the hole; steeper ones are at the end of the search, or beyond it."""
    random, missed, grades, levels = np.random.default_rng(7), [], [], 0
    while len(missed) < 20:
        dip, azimuth, deviation, heading = random.uniform(0, [60, 360, 60, 360])
        if angles_between(dip, azimuth, deviation, heading + 180) < 70:
            well = synthetic_run(dip, azimuth, deviation, heading, beds=beds, noise_kind=noise, seed=levels)
            result = compute_dips(well.with_curves(Curve("P3", 0 * well.depth)) if dead else well)
            missed.append(errors(result.dips, dip, azimuth))
            grades.extend(result.dips.grade)
            levels += len(result.level_depths)
    every = np.concatenate(missed)
    median, share = np.median(every), (every <= 3).sum() / levels
    title = f"{beds} beds, {noise} noise{', a dead pad' * dead}; grade {np.median(grades):.0f}"
    report(title, f"{median:.2f}°, {share:.0%}", "<= 1°, >= 80%", bool(median <= 1 and share >= 0.8))


def chance() -> None:
    for kind in ("white", "red", "smooth", "blocky"):
        result = compute_dips(synthetic_run(signal=0, noise_kind=kind, length=300))
        shares = [len(dips) / len(result.level_depths) for dips in (result.clustered, result.unclustered)]
        report(
            f"Pure {kind} noise: clustered, unclustered",
            "{:.1%}, {:.1%}".format(*shares),
            "<= 5%",
            max(shares) <= 0.05,
        )
    result = compute_dips(synthetic_run(noise=1.1, noise_kind="red", length=300))
    for title, dips in (("clustered", result.clustered), ("unclustered", result.unclustered)):
        report(f"Red noise 1.1: over 10° wrong, of {len(dips)} {title}", f"{np.mean(errors(dips) > 10):.1%}")


def dillson() -> None:
    well, found = read_well(field_data() / "dips" / "DILLSON-1_WELL_LOGS_FILE-049.LIS"), {}
    for window in (2, 4, 8):
        result = compute_dips(well, DipSettings(correlation=CorrelationSettings(window, window / 4)))
        found[window] = result.dips
        report(f"Dillson-1, {window} ft window: yield", f"{len(result.dips) / len(result.level_depths):.0%}")
    for short, long in combinations(found, 2):
        a, b = found[short], found[long]
        _, i, j = np.intersect1d(a.depth, b.depth, return_indices=True)
        apart = angles_between(a.dip[i], a.azimuth[i], b.dip[j], b.azimuth[j])
        report(
            f"  {short} and {long} ft, {len(i)} levels: median apart, within 5°",
            f"{np.median(apart):.1f}°, {np.mean(apart <= 5):.0%}",
        )


if __name__ == "__main__":
    speed()
    for case in (
        ("laminated", "white"),
        ("red", "white"),
        ("blocky", "white"),
        ("red", "red"),
        ("smooth", "smooth"),
    ):
        accuracy(*case)
    accuracy("red", "white", dead=True)
    chance()
    dillson()

"""Reading LAS: speed beside lasio, and how time and memory grow. LITHOSTEP_FIELD_DATA adds field wells."""

import logging
import os
import tempfile
import time
import tracemalloc
from functools import partial
from pathlib import Path

import lasio
import numpy as np

from lithostep import Control, Curve, Well, read_well
from lithostep.formats import write_las
from timing import field_data, median_ms, report

FIELD_WELLS = ("wells/15-9-19_SR_COMP.LAS", "force2020/31_2-1.las", "las/field/ex12_1046114346.las")


def synthetic(folder: Path, rows: int, curves: int = 20) -> Path:
    values = np.random.default_rng(0).uniform(0, 200, (curves, rows)).round(4)
    logs = tuple(Curve(f"LOG{number}", column) for number, column in enumerate(values))
    path = folder / f"synthetic, {rows:,} x {curves}.las"
    write_las(path, Well("Synthetic", 500 + 0.05 * np.arange(rows), "m", logs, synthetic=True))
    return path


def beside_lasio(path: Path) -> None:
    ours, theirs = median_ms(partial(read_well, path), 5), median_ms(partial(lasio.read, path), 3)
    what = f"{path.stem}: {ours:.0f} ms, lasio {theirs:.0f} ms"
    report(what, f"{theirs / ours:.1f} times", "at least 3", theirs >= 3 * ours)


def peak_bytes(path: Path) -> int:
    tracemalloc.start()
    read_well(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def growth(small: Path, large: Path) -> None:
    times = [median_ms(partial(read_well, path), 3) for path in (small, large)]
    peaks = [peak_bytes(path) for path in (small, large)]
    report(f"{large.stem} ({large.stat().st_size / 1e6:.0f} MB)", f"{times[1]:.0f} ms")
    report("  peak memory", f"{peaks[1] / 1e6:.0f} MB")
    for what, (tenth, whole) in {"time": times, "memory": peaks}.items():
        report(
            f"  {what}, against a tenth of the rows",
            f"{whole / tenth:.1f} times",
            "about 10",
            whole < 13 * tenth,
        )


class Polled(Control):
    """Remembers when the reader looked whether it was cancelled."""

    def __init__(self) -> None:
        super().__init__()
        self.moments = [time.perf_counter()]

    def check(self) -> None:
        self.moments.append(time.perf_counter())


def cancelling(path: Path) -> None:
    control = Polled()
    read_well(path, control=control)
    longest = np.diff(control.moments).max()
    report("  longest wait for Cancel", f"{1000 * longest:.0f} ms", "under 500 ms", longest < 0.5)


def main() -> None:
    logging.getLogger("lasio").setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory() as folder:
        small, large = synthetic(Path(folder), 30_000), synthetic(Path(folder), 300_000)
        beside_lasio(small)
        for name in FIELD_WELLS if os.environ.get("LITHOSTEP_FIELD_DATA") else ():
            beside_lasio(field_data() / name)
        growth(small, large)
        cancelling(large)


if __name__ == "__main__":
    main()

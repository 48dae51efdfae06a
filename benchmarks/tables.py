"""Reading logs from text tables, beside numpy's reader for clean files."""

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np

from lithostep import read_well
from timing import median_ms, report

CURVES = 20


def write(path: Path, rows: int, separator: str) -> Path:
    values = np.random.default_rng(0).uniform(1, 200, (rows, CURVES + 1))
    values[:, 0] = 0.1524 * np.arange(rows)
    titles = separator.join(["DEPTH", *(f"LOG{number}" for number in range(CURVES))])
    np.savetxt(path, values, "%10.4f" if separator == " " else "%.4f", separator, header=titles, comments="")
    return path


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name, separator in (("commas", ","), ("spaces", " ")):
            times = []
            for rows in (30_000, 300_000):
                path = write(Path(folder, "logs.txt"), rows, separator)
                times.append(median_ms(partial(read_well, path), 1))
                peer = median_ms(
                    partial(np.loadtxt, path, delimiter=separator.strip() or None, skiprows=1), 1
                )
                report(
                    f"{rows:,} rows by {CURVES} curves, {name}",
                    f"{times[-1]:.0f} ms",
                    f"numpy.loadtxt {peer:.0f} ms",
                )
            growth = times[1] / times[0]
            report(f"Time for ten times the rows, {name}", f"{growth:.1f} times", "at most 13", growth <= 13)
        path = write(Path(folder, "logs.txt"), 60_000, ",")
        tracemalloc.start()
        read_well(path)
        report(
            "Peak memory for 60,000 rows",
            f"{tracemalloc.get_traced_memory()[1] / path.stat().st_size:.1f} times the file",
        )


if __name__ == "__main__":
    main()

"""What the benchmarks share. Each is a script that prints its figures beside their targets."""

import os
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path


def median_ms(work: Callable[[], object], repeats: int = 15) -> float:
    """Median time of `work`, after one run that compiles and warms the caches."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return 1000 * statistics.median(times)


def report(what: str, figure: str, target: str = "", met: bool | None = None) -> None:
    verdict = "" if met is None else "met" if met else "MISSED"
    print(f"{what:<62} {figure:>14}  {target} {verdict}".rstrip(), flush=True)


def field_data() -> Path:
    folder = os.environ.get("LITHOSTEP_FIELD_DATA")
    if not folder:
        sys.exit("Set LITHOSTEP_FIELD_DATA to the folder of public field data.")
    return Path(folder)

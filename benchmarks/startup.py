"""Start-up, scale and memory, on synthetic wells. Not for Windows; without a display it draws offscreen."""

import gc
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import numpy as np

from lithostep import Well
from lithostep.demo import demo_project
from lithostep.formats import write_las
from lithostep.project import Entry, Project, load_project
from lithostep.project.blocking import BLOCKING, blocking_settings
from timing import report

ROWS = 30_000
FIRST_PAINT = """
from lithostep_app.cli import main
from lithostep_app.window.launch import application, show_window
window = show_window()
while not window.windowHandle().isExposed():
    application(on_screen=True).processEvents()
window.repaint()
import os; os._exit(0)
"""
COMPILE = "from lithostep_app.window.compiling import compile_kernels; compile_kernels()"
BLOCK_WELL = "import sys, lithostep; lithostep.block_well(lithostep.read_well(sys.argv[1]))"
FIT_STEPS = f"""
import numpy as np, lithostep
random = np.random.default_rng(0)
data = random.integers(20, size=({ROWS} // 30, 4)).repeat(30, axis=0) + random.normal(size=({ROWS}, 4))
lithostep.fit_steps(data, [range(20)] * 4, 1, 0.97)
"""
RSS_UNIT = 1 if sys.platform == "darwin" else 1024


def long_well(well: Well, rows: int) -> Well:
    """The well's logs, repeated downwards."""
    curves = tuple(replace(curve, values=np.resize(curve.values, rows)) for curve in well.curves)
    return Well(well.name, 500 + 0.1524 * np.arange(rows), curves=curves, synthetic=True)


def process(*arguments: str | Path, repeats: int = 3) -> tuple[float, float]:
    """Median seconds and peak megabytes of a whole Python process."""
    seconds, peak = [], 0.0
    for _ in range(repeats):
        start = time.perf_counter()
        child = subprocess.Popen(
            [sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(child.pid, 0)
        seconds.append(time.perf_counter() - start)
        peak = max(peak, usage.ru_maxrss * RSS_UNIT / 1e6)
        if status:
            sys.exit(f"{arguments} failed")
    return statistics.median(seconds), peak


def empty_cache(folder: Path) -> AbstractContextManager[object]:
    return patch.dict(os.environ, NUMBA_CACHE_DIR=tempfile.mkdtemp(dir=folder))


def first_fits(well: Well, folder: Path) -> None:
    """As after installing: each process finds an empty cache of kernels."""
    las = folder / "well.las"
    write_las(las, long_well(well, ROWS))
    for what, arguments in (
        ("lithostep block", ("-m", "lithostep_app", "block", las, "-o", folder / "layers.csv")),
        ("a script with block_well", ("-c", BLOCK_WELL, las)),
        ("a script with fit_steps", ("-c", FIT_STEPS)),
    ):
        with empty_cache(folder):
            seconds, _ = process(*arguments)
        report(f"Nothing compiled: {what}, {ROWS:,} rows", f"{seconds:.2f} s", "< 2 s", seconds < 2)
    for what, argument in (("the demo", "demo"), (f"{ROWS:,} rows", las)):
        runs = []
        for _ in range(3):
            with empty_cache(folder), patch.dict(os.environ, XDG_STATE_HOME=tempfile.mkdtemp(dir=folder)):
                command = [sys.executable, Path(__file__).with_name("first_window.py"), argument]
                runs.append(subprocess.check_output(command, stderr=subprocess.DEVNULL, timeout=120).split())
        first, edit, stall = np.median(np.array(runs, float), axis=0)
        report(f"Nothing compiled: from window to layers, {what}", f"{first:.2f} s", "< 2 s", first < 2)
        report("  slowest of five edits, and longest stall", f"{edit:.2f} s, {1000 * stall:.0f} ms")
    with empty_cache(folder):
        report("Compiling, in the background", f"{process('-c', COMPILE, repeats=1)[0]:.1f} s")


def whole_processes(well: Well, folder: Path) -> None:
    process("-c", FIRST_PAINT, repeats=1)
    seconds, _ = process("-c", FIRST_PAINT)
    report("The window is up", f"{seconds:.2f} s", "< 2 s", seconds < 2)
    block = ("-m", "lithostep_app", "block", folder / "well.las", "-o", folder / "layers.csv")
    write_las(folder / "well.las", long_well(well, ROWS))
    process("-c", COMPILE, repeats=1)
    short, _ = process(*block)
    report(f"lithostep block, {ROWS:,} rows of 4 logs", f"{short:.2f} s", "< 2 s", short < 2)
    write_las(folder / "well.las", long_well(well, 10 * ROWS))
    long, peak = process(*block, repeats=1)
    report("Ten times the rows", f"{long / short:.1f} times", "<= 12", long <= 12 * short)
    report("Their peak memory", f"{peak:.0f} MB", "< 1000 MB", peak < 1000)


class Bench:
    """A window, and the longest that its thread is kept from answering."""

    def __init__(self) -> None:
        from lithostep_app.window.launch import application, show_window

        self.window, self.app = show_window(), application(on_screen=True)
        self.session = self.window.session

    def stall_ms(self, action: Callable[[], object]) -> float:
        from PySide6.QtCore import QEvent

        longest, step, busy = 0.0, action, True
        while busy:
            busy, start = self.session.jobs.busy or step is action, time.perf_counter()
            step()
            longest, step = max(longest, time.perf_counter() - start), self.app.processEvents
            time.sleep(0.0005)
        self.app.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        return 1000 * longest

    def edit(self, number: int) -> None:
        settings = replace(blocking_settings(self.session.entry), sigma_scale=1 + (1 + number % 97) / 200)
        self.session.set_part("Edit", BLOCKING, settings)


def many_wells(bench: Bench, well: Well, folder: Path) -> None:
    project, session, path = Project(), bench.session, folder / "field.lithostep"
    for number in range(50):
        project = project.adding(Entry(replace(long_well(well, ROWS), name=f"Well {number}")))
    bench.stall_ms(lambda: session.open(project))
    for what, act in (("changing well", lambda number: session.select(number + 2)), ("an edit", bench.edit)):
        stall = statistics.median(bench.stall_ms(lambda act=act, n=n: act(n)) for n in range(7))
        report(
            f"50 wells of {ROWS:,} rows: longest stall on {what}", f"{stall:.0f} ms", "< 100 ms", stall < 100
        )
    stall = bench.stall_ms(lambda: bench.window.file.autosave.timer.timeout.emit())
    report("50 wells: longest stall during an autosave", f"{stall:.0f} ms", "< 100 ms", stall < 100)
    for what, work in (("saving", bench.window.file.save_to), ("opening", load_project)):
        start = time.perf_counter()
        work(path)
        report(f"50 wells: {what} {path.stat().st_size / 1e6:.0f} MB", f"{time.perf_counter() - start:.1f} s")


def resident_mb() -> float:
    gc.collect()
    statm = Path("/proc/self/statm")
    if statm.exists():
        return int(statm.read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 1e6
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(os.getpid())])) * 1024 / 1e6


def many_edits(bench: Bench, well: Well) -> None:
    bench.stall_ms(lambda: bench.session.open(Project().adding(Entry(long_well(well, 1000)))))
    sizes = []
    for starts in (range(0, 100, 5), range(100, 1100, 5)):
        for start in starts:
            # Five at a time, as in typing: four fits are superseded, and one is drawn.
            bench.stall_ms(lambda start=start: [bench.edit(start + number) for number in range(5)])
        sizes.append(resident_mb())
    growth = sizes[1] - sizes[0]
    report(
        f"Growth from {sizes[0]:.0f} MB over 1,000 edits",
        f"{growth:.1f} MB",
        "< 10 MB",
        growth < 10,
    )


def main() -> None:
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    well = demo_project().entries[0].well
    well = replace(well, curves=tuple(well[name] for name in ("GR", "RHOB", "NPHI", "DT", "RDEP", "CALI")))
    with tempfile.TemporaryDirectory() as name:
        # An installation has its bytecode, whatever this environment says about writing it.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ.update(XDG_CONFIG_HOME=name, XDG_STATE_HOME=name, PYTHONPYCACHEPREFIX=name)
        whole_processes(well, Path(name))
        first_fits(well, Path(name))
        bench = Bench()
        many_edits(bench, well)
        many_wells(bench, well, Path(name))
        bench.window.close()


if __name__ == "__main__":
    main()

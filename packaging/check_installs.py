"""Install Lithostep in each way that the manual offers, outside the checkout, and use it.

Each installation must pass `demo --check` and block WELL into the same layers. The git URL
gives the last commit, not the working tree. Without a display the window is drawn offscreen.
"""

import argparse
import json
import os
import stat
import subprocess
import sys
import tempfile
import venv
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
WAYS = ("wheel", "read-only", "git", "frozen")
_NOBODY = 65534
_SECONDS = 1200
_LEAKS = ("PYTHON", "XDG_", "NUMBA_", "VIRTUAL_ENV")
_COMPILE = "from lithostep_app.window.compiling import compile_kernels; compile_kernels()"


@dataclass(frozen=True)
class Installation:
    program: Path
    home: Path
    read_only: bool = False
    frozen: bool = False

    def run(self, *command: str | Path) -> "subprocess.CompletedProcess[str]":
        environment = clean_environment() | {"HOME": str(self.home), "USERPROFILE": str(self.home)}
        if sys.platform == "win32":
            # Windows finds the user's other folders from this one, and needs them to exist.
            for kind in ("Local", "Roaming"):
                (self.home / "AppData" / kind).mkdir(parents=True, exist_ok=True)
        if sys.platform == "linux" and not os.environ.get("DISPLAY"):
            environment["QT_QPA_PLATFORM"] = "offscreen"
        # Permissions do not bind root.
        humble = self.read_only and os.geteuid() == 0
        user: dict[str, Any] = {"user": _NOBODY, "group": _NOBODY, "extra_groups": []} if humble else {}
        return subprocess.run(
            command, cwd=self.home, env=environment, capture_output=True, text=True, timeout=_SECONDS, **user
        )

    def output(self, *arguments: str | Path) -> str:
        done = self.run(self.program, *arguments)
        if done.returncode:
            raise Failure(
                f"{self.program.name} {arguments[0]} gave {done.returncode}:\n{done.stdout}{done.stderr}"
            )
        return done.stdout

    def compile_kernels(self) -> None:
        """As the window's second process does."""
        if self.frozen:
            self.output("--compile-kernels")
        else:
            replace(self, program=self.program.with_name("python")).output("-c", _COMPILE)


class Failure(Exception):
    pass


def clean_environment() -> dict[str, str]:
    return {name: value for name, value in os.environ.items() if not name.startswith(_LEAKS)}


def install(folder: Path, source: str) -> Path:
    """A new environment with `source` in it; returns its `lithostep`."""
    venv.create(folder, with_pip=True)
    programs = folder / ("Scripts" if sys.platform == "win32" else "bin")
    pip(programs / "python", "install", source)
    return programs / "lithostep"


def pip(python: Path | str, *arguments: str | Path) -> None:
    subprocess.run([python, "-m", "pip", "-qq", *arguments], env=clean_environment(), check=True)


@contextmanager
def write_protected(*folders: Path) -> Iterator[None]:
    paths = [path for folder in folders for path in (folder, *folder.rglob("*")) if not path.is_symlink()]
    modes = {path: path.stat().st_mode for path in paths}
    for path, mode in modes.items():
        path.chmod(mode & ~(stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH))
    try:
        yield
    finally:
        for path, mode in modes.items():
            path.chmod(mode)


def block(installation: Installation, well: Path, table: Path) -> str:
    summary = json.loads(installation.output("block", well, "-o", table, "--json"))
    layers = table.read_text(encoding="utf-8")
    if not 1 < summary["layers"] == len(layers.splitlines()) - 1:
        raise Failure(f"{table.name} does not hold the {summary['layers']} layers that were announced.")
    return layers


def use(installation: Installation, well: Path, results: Path) -> str:
    """Block the well before and after compiling, and open the demo; returns the table of layers."""
    table = results / f"{installation.home.name}.csv"
    layers = block(installation, well, table)
    installation.compile_kernels()
    # Elsewhere the cache does not follow HOME.
    if sys.platform == "linux" and any(installation.home.rglob("*.nbi")) == installation.read_only:
        raise Failure("The kernels should be cached exactly when the home folder can be written.")
    if block(installation, well, table) != layers:
        raise Failure("The compiled kernels gave other layers than the first fit.")
    windowed = replace(installation, program=installation.program.with_name("lithostep-window"))
    windowed.output("demo", "--check")
    return layers


def demo_well(path: Path) -> None:
    from lithostep.demo import demo_project
    from lithostep.formats import write_las

    write_las(path, demo_project().entries[0].well)


def installations(ways: list[str], scratch: Path, frozen: Path) -> Iterator[tuple[str, Installation]]:
    for way in ways:
        (scratch / f"{way}-home").mkdir()
    if {"wheel", "read-only"} & set(ways):
        pip(sys.executable, "wheel", "--no-deps", "--wheel-dir", scratch, ROOT)
        program = install(scratch / "wheel", str(next(scratch.glob("lithostep-*.whl"))))
        if "wheel" in ways:
            yield "wheel", Installation(program, scratch / "wheel-home")
        if "read-only" in ways:
            locked = Installation(program, scratch / "read-only-home", read_only=True)
            with write_protected(scratch / "wheel", locked.home):
                for folder in (program.parent, locked.home):
                    if locked.run("touch", folder / "probe").returncode == 0:
                        sys.exit(f"{folder} could not be made read-only.")
                yield "read-only", locked
    if "git" in ways:
        yield "git", Installation(install(scratch / "git", f"git+{ROOT.as_uri()}"), scratch / "git-home")
    if "frozen" in ways:
        yield "frozen", Installation(frozen.resolve() / "lithostep", scratch / "frozen-home", frozen=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "well", type=Path, nargs="?", metavar="WELL", help="a log file; by default a demo well"
    )
    parser.add_argument("--way", action="append", choices=WAYS, help="by default all but frozen")
    parser.add_argument("--frozen", type=Path, default=ROOT / "dist/lithostep", help="what build.py made")
    options = parser.parse_args()
    ways = options.way or [way for way in WAYS[:3] if way != "read-only" or os.name == "posix"]
    tables, failures = set(), 0
    with tempfile.TemporaryDirectory(prefix="lithostep-", ignore_cleanup_errors=True) as name:
        scratch, results = Path(name), Path(name, "results")
        results.mkdir()
        well = scratch / (options.well.name if options.well else "demo.las")
        if options.well:
            well.write_bytes(options.well.read_bytes())
        else:
            demo_well(well)
        # The read-only installation may be run by another user.
        scratch.chmod(0o755)
        results.chmod(0o1777)
        for way, installation in installations(ways, scratch, options.frozen):
            try:
                tables.add(layers := use(installation, well, results))
                print(f"ok      {way}: the demo opens; {len(layers.splitlines()) - 1} layers", flush=True)
            except Failure as failure:
                failures += 1
                print(f"FAILED  {way}: {failure}", flush=True)
    if len(tables) > 1:
        print("FAILED  the installations gave different layers")
    return int(failures > 0 or len(tables) > 1)


if __name__ == "__main__":
    sys.exit(main())

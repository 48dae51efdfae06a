"""Filling an empty kernel cache from a second process, so that compiling does not hold up the window."""

import atexit
import os
import subprocess
import sys
from contextlib import suppress

from lithostep.stand_ins import patience

FLAG = "--compile-kernels"
"""A frozen application that is started with this must call `compile_kernels`."""
# If no kernel has come after this many searches, as when the cache cannot be written, a fit compiles them.
_PATIENT_SEARCHES = 150


def compile_beside_window() -> None:
    """Let numpy make the first fits, and start with the first a compiler that ends with the window."""
    patience.searches, patience.cold_runs = _PATIENT_SEARCHES, 0
    patience.compiler = _start_compiler


def compile_kernels() -> None:
    """Compile and cache what a usual fit needs, by making one with each solver."""
    if sys.platform != "win32":
        os.nice(5)

    from lithostep import block_well, fit_steps
    from lithostep.demo import demo_project

    patience.end()
    block_well(demo_project().entries[0].well)
    # An uneven grid takes the general kernel, which the default fit does without.
    fit_steps([0.0, 1.0], [[0, 1, 3]], 0.1, 0.9, solver="partition")
    fit_steps([0.0, 1.0], [[0, 1, 3]], 0.1, 0.9, solver="states")


def _start_compiler() -> None:
    frozen = getattr(sys, "frozen", False)
    start = [FLAG] if frozen else ["-P", "-c", f"import {__name__} as child; child.compile_kernels()"]
    with suppress(OSError):
        child = subprocess.Popen(
            [sys.executable, *start],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        # Last in, first out. What is not cached by then is compiled the next time.
        atexit.register(child.wait)
        atexit.register(child.kill)

"""What the program loads and starts before its first fit."""

import subprocess
import sys
from types import SimpleNamespace

import pytest

from lithostep.stand_ins import Patience
from lithostep_app.window import compiling

EMPTY_WINDOW = """
import sys
from lithostep_app.window.launch import show_window
window = show_window()
print(*{"pyqtgraph", "numba", "scipy", "sklearn"} & set(sys.modules))
"""


def test_the_empty_window_loads_no_heavy_library():
    assert subprocess.check_output([sys.executable, "-c", EMPTY_WINDOW], text=True).split() == []


@pytest.fixture
def events(monkeypatch):
    events = []

    def start(*_, **__):
        events.append("started")
        return SimpleNamespace(kill="killed at exit", wait="awaited")

    monkeypatch.setattr(compiling.subprocess, "Popen", start)
    monkeypatch.setattr(compiling, "atexit", SimpleNamespace(register=events.append))
    return events


def miss_a_kernel(monkeypatch, arrange, cache):
    monkeypatch.setattr(compiling, "patience", Patience())
    arrange()
    assert compiling.patience.lasts(cache / "solver", True)


def test_the_windows_compiler_starts_at_once_and_ends_with_it(monkeypatch, events, tmp_path):
    miss_a_kernel(monkeypatch, compiling.compile_beside_window, tmp_path)
    assert events == ["started", "awaited", "killed at exit"]


AFTER_COMPILING = """
from lithostep import block_well, jit
from lithostep.blocking.solver import solve
from lithostep.demo import demo_project
from lithostep_app.window.compiling import compile_kernels

compile_kernels()
loaded = []
jit.is_put_off = solve.is_put_off = lambda kernel, **_: loaded.append(bool(kernel.overloads))
block_well(demo_project().entries[1].well)
print(*set(loaded))
"""


def test_the_compiler_leaves_no_kernel_of_a_usual_fit_to_be_waited_for():
    assert subprocess.check_output([sys.executable, "-c", AFTER_COMPILING], text=True).split() == ["True"]

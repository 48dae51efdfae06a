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


def test_the_fourth_cold_command_leaves_compiling_to_another_process(monkeypatch, events, tmp_path):
    for _ in range(4):
        assert not events
        miss_a_kernel(monkeypatch, compiling.compile_beside_command, tmp_path)
    assert events == ["started"]

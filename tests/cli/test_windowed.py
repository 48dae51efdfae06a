"""`lithostep-window`, started as on Windows: with no standard streams."""

import sys

import pytest
from PySide6.QtWidgets import QMessageBox

from lithostep_app import cli, windowed
from lithostep_app.cli import window
from mishaps import write_logs


@pytest.fixture
def start(qapp, monkeypatch):
    """Returns the exit status, and the text of each box that was shown."""

    def run(*arguments):
        boxes = []
        with monkeypatch.context() as patch, pytest.raises(SystemExit) as ended:
            patch.setattr(QMessageBox, "exec", lambda box: boxes.append(box.text()))
            patch.setattr(cli, "prepare_process", lambda: None)
            patch.setattr(sys, "argv", ["lithostep-window", *map(str, arguments)])
            for name in ("stdin", "stdout", "stderr"):
                patch.setattr(sys, name, None)
            windowed.main()
        return ended.value.code, boxes

    return run


def test_files_go_to_the_window_and_printing_does_no_harm(start, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(window, "run_window", lambda files: opened.extend(files) or sys.stderr.write(""))
    logs = write_logs(tmp_path / "Brønn [1].csv")
    assert (start(logs), opened) == ((0, []), [logs])


def test_a_missing_file_is_told_in_a_box(start):
    status, (box,) = start("gone.las")
    assert status == 2 and "no file or command 'gone.las'" in box


def test_a_broken_installation_is_told_in_a_box(start, monkeypatch):
    monkeypatch.setattr(window, "run_window", lambda files: __import__("a_lost_library"))
    status, (box,) = start()
    assert status == 1 and "No module named 'a_lost_library'" in box


def test_a_command_that_the_window_started_raises_no_box(start, tmp_path):
    assert start("report", tmp_path / "gone.lithostep", "-o", tmp_path / "a.pdf") == (2, [])

import subprocess
import sys
import threading
import time

from driving import click, settle
from lithostep import InputError
from lithostep_app.model.feed import Feed


def until_cancelled(control):
    while True:
        control.progress(0.5)
        time.sleep(0.001)


def test_superseded_result_is_never_shown(window):
    feed, release, seen = Feed(window.session.jobs, "Work", window), threading.Event(), []
    feed.changed.connect(lambda: seen.append(feed.value))
    feed.request("well", lambda _control: release.wait() and "old")
    feed.request("well", lambda _control: "skipped")
    feed.request("well", lambda _control: "new")
    release.set()
    settle(window)
    assert set(seen) - {None} == {"new"}


def test_errors_become_messages_and_keep_the_last_value(window):
    def refuse(_control):
        raise InputError("No sonic.")

    feed = Feed(window.session.jobs, "Work", window)
    for work in (lambda _control: 1, refuse):
        feed.request("well", work)
        settle(window)
    assert (feed.value, str(feed.error), feed.stale) == (1, "No sonic.", True)
    feed.request("another well", lambda _control: 1 / 0)
    settle(window)
    assert feed.value is None
    assert "Work failed unexpectedly: ZeroDivisionError" in str(feed.error)


def test_a_drag_lets_even_slow_results_through(window, qtbot):
    session, moves = window.session, []
    feed = Feed(session.jobs, "Work", window)

    def slow(control):
        for _ in range(35):
            time.sleep(0.01)
            control.check()
        return "done"

    def move_on():
        session.live(lambda: (moves.append(1), feed.request("well", slow)))
        return feed.value == "done"

    session.begin_gesture()
    qtbot.waitUntil(move_on, timeout=20_000)
    assert len(moves) > 1, "the first was cancelled"
    session.end_gesture()
    settle(window)


def test_cancel_button(window, qtbot):
    feed = Feed(window.session.jobs, "Work", window)
    feed.request("well", until_cancelled)
    qtbot.waitUntil(window.statusBar().cancel.isVisible)
    click(window.statusBar().cancel)
    settle(window)
    assert str(feed.error) == "Work was cancelled."


CLOSE_DURING_A_FIT = """
import numpy as np
from PySide6.QtCore import QTimer
from lithostep import fit_steps
from lithostep_app.model.feed import Feed
from lithostep_app.window.launch import application, run_window

app = application(on_screen=False)

def begin():
    window = next(widget for widget in app.topLevelWidgets() if hasattr(widget, "session"))
    if window.tabs.workspace is None or window.session.jobs.busy:
        return QTimer.singleShot(20, begin)
    data, levels = np.zeros((900_000, 2)), [range(1000)] * 2
    hours = lambda control: fit_steps(data, levels, [1, 1], 0.9, solver="states", control=control)
    Feed(window.session.jobs, "Fit", window).request(0, hours)
    QTimer.singleShot(500, lambda: (print(window.session.jobs.busy), window.close()))

QTimer.singleShot(0, begin)
raise SystemExit(run_window(demo=True))
"""


def test_closing_during_a_fit_exits_cleanly():
    done = subprocess.run(
        [sys.executable, "-c", CLOSE_DURING_A_FIT], capture_output=True, text=True, timeout=200
    )
    assert (done.returncode, done.stdout.strip()) == (0, "True"), done.stderr
    assert "Traceback" not in done.stderr
    assert "QThread" not in done.stderr

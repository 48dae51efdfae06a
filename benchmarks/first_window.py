"""Run by startup.py: `lithostep ARGUMENT`, watched from its first layers through some edits.

Prints the seconds from the window's appearance to the first layers, the slowest edit's seconds, and the
longest that the window did not answer during the edits.
"""

import time
from dataclasses import replace

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from lithostep.project.blocking import BLOCKING, blocking_settings
from lithostep_app.cli import main
from lithostep_app.window import launch

EDITS = 5


def watched(window):
    """Goes on at every tick of a timer."""
    start, session = time.perf_counter(), window.session
    while not (window.tabs.workspace and window.tabs.workspace.view.fit.value):
        yield
    window.repaint()
    first, fit = time.perf_counter() - start, window.tabs.workspace.view.fit
    slowest = stall = 0.0
    for number in range(1, EDITS + 1):
        start = tick = time.perf_counter()
        settings = replace(blocking_settings(session.entry), sigma_scale=1 + number / 10)
        session.set_part("Edit", BLOCKING, settings)
        while fit.value.settings != settings:
            yield
            stall, tick = max(stall, time.perf_counter() - tick), time.perf_counter()
        slowest = max(slowest, time.perf_counter() - start)
    print(first, slowest, stall)
    QApplication.exit()


def show_and_watch(show=launch.show_window):
    window = show()
    steps, timer = watched(window), QTimer(window, interval=5)
    next(steps)
    timer.timeout.connect(lambda: next(steps, None))
    timer.start()
    return window


if __name__ == "__main__":
    launch.show_window = show_and_watch
    main()

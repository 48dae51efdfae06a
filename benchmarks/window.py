"""The window on the Volve well: the first fit with nothing compiled, edits, scrolling and zooming.

Uses the display if there is one. The kernels are compiled anew into a scratch folder.
"""

import itertools
import os
import sys
import tempfile
import time

import numpy as np

from lithostep.project.display.layout import TrackSpec
from lithostep.project.display.styles import default_style
from lithostep.stand_ins import patience
from lithostep_app.window.launch import application
from timing import field_data, median_ms, report


def main(scratch: str) -> None:
    for variable in ("NUMBA_CACHE_DIR", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"):
        os.environ[variable] = scratch
    app = application(on_screen=bool(os.environ.get("DISPLAY")) or sys.platform != "linux")

    from PySide6.QtCore import QEventLoop, QTimer

    from edits import compare_sketches, time_edits
    from force_wells import force_wells
    from lithostep_app.window.window import MainWindow

    sys.setswitchinterval(0.0002)
    window = MainWindow()
    window.resize(1366, 740)
    window.show()
    waiting = QEventLoop()
    window.session.jobs.idle.connect(waiting.quit)
    app.processEvents()

    beats = [time.perf_counter()]
    heart = QTimer(interval=10)
    heart.timeout.connect(lambda: (window.update(), beats.append(time.perf_counter())))
    heart.start()
    window.opener.open([field_data() / "wells" / "15-9-19_SR_COMP.LAS"])
    while window.tabs.workspace is None or window.session.jobs.busy:
        waiting.exec()
    heart.stop()
    pauses = 1000 * np.diff(beats)
    report("Opening and first fit, nothing compiled", f"{beats[-1] - beats[0]:.1f} s")
    report("  time between repaints of the window: median", f"{np.median(pauses):.0f} ms")
    report("  longest", f"{pauses.max():.0f} ms")

    workspace = window.tabs.workspace
    tracks, view = workspace.tracks, workspace.tracks.view
    sixth = TrackSpec((default_style(window.session.entry.well["CALI"]),))
    tracks.edit_layout("Add track", tracks.track_layout().inserting(1, sixth))
    waiting.exec()

    patience.end()
    time_edits(workspace)
    moves = itertools.cycle((1, 1, -1, -1))
    for name, depths in (
        ("30 m", (3800, 3830)),
        ("160 m", (3800, 3960)),
        ("1,000 m", (3550, 4550)),
        ("the whole well", (0, 9000)),
    ):
        view.set_range(*depths)
        taken = median_ms(
            lambda: (view.scroll_by(0.05 * next(moves)), view.zoom(1.05 ** next(moves)), tracks.repaint()), 41
        )
        report(f"Scroll and zoom six tracks, {name} on view", f"{taken:.1f} ms", "33 ms", taken < 33)
    compare_sketches([window.session.entry.well, *force_wells()])
    window.session.undo_stack.setClean()
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(folder)

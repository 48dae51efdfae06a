"""From an edit in Blocking to the painted steps, and how often the first result on view is the final one.

`window.py` runs this on the Volve well.
"""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, QObject, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QStyle, QWidget

from lithostep import LayerModel, LithostepError, Well, block_well, default_settings
from lithostep.blocking.sketch import sketch_layers
from lithostep_app.widgets.fields import Slider
from lithostep_app.workspaces.blocking.log_cells import COUNT, SIGMA
from lithostep_app.workspaces.blocking.workspace import BlockingWorkspace
from timing import report

FRAME_MS = 16
REPEATS = 15
LEFT = Qt.MouseButton.LeftButton
Edit = Callable[[int], Callable[[], object]]
"""Prepares the edit of this number, and gives the event that makes it."""


class Painted(QObject):
    """Notes the clock and the processor time whenever the tracks have been painted with other settings."""

    def __init__(self, workspace: BlockingWorkspace) -> None:
        super().__init__()
        self.times: list[tuple[float, float]] = []
        self._fit, self._view = workspace.fit, workspace.tracks.view
        self._settings = workspace.editor.settings
        self._view.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.Paint:
            return False
        self._view.paintEvent(event)
        if (settings := (self._fit.sketch or self._fit.value).settings) != self._settings:
            self._settings = settings
            self.times.append((time.perf_counter(), time.process_time()))
        return True


def time_edits(workspace: BlockingWorkspace) -> None:
    panel, rocks, painted = workspace.fit_panel, workspace.rocks_panel, Painted(workspace)
    start = workspace.editor.settings
    edits: list[tuple[str, QWidget, Edit]] = [
        ("Detail slider", panel, lambda n: _slid(panel.detail, n)),
        ("λ slider", panel, lambda n: _slid(panel.persistence_slider, n)),
        ("λ typed", panel, lambda n: _typed(panel.persistence, 0.951 + n / 1000)),
        ("σ typed", panel, lambda n: _typed_in_cell(panel.logs, SIGMA, 5.05 + n / 10)),
        ("grid typed", panel, lambda n: _typed_in_cell(panel.logs, COUNT, 60 + n)),
        ("rock weight typed", rocks, lambda n: _typed(rocks.weight, 1.55 + n / 10)),
    ]
    for name, depths in (("160 m", (4250, 4410)), ("the whole well", (0, 9000))):
        workspace.tracks.view.set_range(*depths)
        report(f"Edit to painted steps, {name} on view", "")
        for what, page, edit in edits:
            page.parentWidget().parentWidget().setCurrentWidget(page)
            taken, used = np.median([_time(workspace, painted, edit, n) for n in range(REPEATS)], axis=0)
            figure = f"{taken:.1f} ms"
            report(f"  {what} ({used:.1f} ms of processor time)", figure, f"{FRAME_MS} ms", taken < FRAME_MS)
            workspace.editor.put("Start again", start)
        panel.parentWidget().parentWidget().setCurrentWidget(panel)
        _rest(workspace)
        gaps, used = 1000 * np.diff(_drag(panel.detail, painted), axis=0).T
        what = f"  between results of a drag ({np.median(used):.1f} ms of processor time)"
        report(what, f"{np.median(gaps):.1f} ms")
        report("    longest", f"{gaps.max():.0f} ms")
        workspace.editor.put("Start again", start)
    _rest(workspace)
    workspace.tracks.view.removeEventFilter(painted)


def compare_sketches(wells: list[Well], views: int = 25) -> None:
    """Random views from 10 to 500 m long, at five Details."""
    random, sketched, differing, asked = np.random.default_rng(0), 0, 0, 0
    for well in wells:
        for scale in (0.3, 0.6, 1, 2, 5):
            settings = replace(default_settings(well), sigma_scale=scale)
            final = block_well(well, settings)
            for top in random.choice(well.depth[final.layer_of >= 0], views):
                base, asked = top + 10 * 50 ** random.random() / well.metres_per_unit, asked + 1
                try:
                    sketch = sketch_layers(well, settings, top, base)
                except LithostepError:
                    continue
                if sketch:
                    sketched += 1
                    differing += _on_view(sketch, top, base) != _on_view(final, top, base)
    report(f"Views in {len(wells)} wells that get a first result", f"{sketched:,} of {asked:,}")
    report("  those where any boundary, level or rock on view then changes", f"{differing}")


def _on_view(model: LayerModel, top: float, base: float) -> list[object]:
    shown = np.flatnonzero((model.bases > top) & (model.tops < base))
    edges = np.clip([model.tops[shown], model.bases[shown]], top, base)
    return [edges.tolist(), model.fit.states[shown].tolist(), [model.rocks[layer] for layer in shown]]


def _time(workspace: BlockingWorkspace, painted: Painted, edit: Edit, number: int) -> np.ndarray:
    _rest(workspace)
    event = edit(number)
    _rest(workspace)
    painted.times.clear()
    start = time.perf_counter(), time.process_time()
    event()
    while not painted.times:
        _run_for(20)
    return 1000 * np.subtract(painted.times[0], start)


def _run_for(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def _rest(workspace: BlockingWorkspace) -> None:
    """Until the results, the panels and the tables have all caught up."""
    while workspace.session.jobs.busy:
        _run_for(20)
    _run_for(130)


def _typed(field: QWidget, value: float) -> Callable[[], object]:
    field.setFocus()
    QTest.keyClick(field, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
    QTest.keyClicks(field, f"{value:g}")
    return lambda: QTest.keyPress(field, Qt.Key.Key_Return)


def _typed_in_cell(table: QWidget, column: int, value: float) -> Callable[[], object]:
    cell = table.model().index(0, column)
    table.setCurrentIndex(cell)
    QTest.keyClick(table, Qt.Key.Key_F2)
    return _typed(table.indexWidget(cell), value)


def _grab(slider: Slider) -> QPoint:
    """Press the mouse on the handle."""
    length = slider.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength)
    x = QStyle.sliderPositionFromValue(0, slider.maximum(), slider.value(), slider.width() - length)
    handle = QPoint(x + length // 2, slider.height() // 2)
    QTest.mousePress(slider, LEFT, pos=handle)
    return handle


def _move(slider: Slider, to: QPoint) -> None:
    place, keys = QPointF(to), Qt.KeyboardModifier.NoModifier
    event = QMouseEvent(
        QEvent.Type.MouseMove, place, slider.mapToGlobal(place), Qt.MouseButton.NoButton, LEFT, keys
    )
    QApplication.sendEvent(slider, event)


def _slid(slider: Slider, number: int) -> Callable[[], object]:
    to = _grab(slider) + QPoint(-24 if number == 0 else 3, 0)
    return lambda: (
        _move(slider, to),
        QTimer.singleShot(80, lambda: QTest.mouseRelease(slider, LEFT, pos=to)),
    )


def _drag(slider: Slider, painted: Painted) -> list[tuple[float, float]]:
    """To and fro for 2 s, a pixel every 8 ms, as a mouse reports. Returns when each result was painted."""
    handle, start = _grab(slider), time.perf_counter()
    mouse = QTimer(interval=8, timerType=Qt.TimerType.PreciseTimer)

    def follow() -> None:
        pixels = int((time.perf_counter() - start) / 0.008)
        _move(slider, handle + QPoint(abs((pixels + 40) % 160 - 80) - 40, 0))

    mouse.timeout.connect(follow)
    painted.times.clear()
    mouse.start()
    _run_for(2000)
    mouse.stop()
    QTest.mouseRelease(slider, LEFT, pos=handle)
    return list(painted.times)

"""The Tie workspace: logs, synthetics and seismic in two-way time."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import Qt

from lithostep.formats.impedance import synthetic_of, write_wavelet
from lithostep.formats.seismic import write_seismic
from lithostep.project.drift import calibration
from lithostep_app.seismograms.workspace import SeismogramWorkspace
from lithostep_app.shell.feed import Feed
from lithostep_app.shell.session import Session
from lithostep_app.shell.workspace import Export, Workspace
from lithostep_app.tracks.tools import Pointer, Tool
from lithostep_app.widgets.table import Column
from lithostep_app.widgets.table_page import TablePage
from lithostep_app.workspaces.tie.panels import InputsPanel, MatchPanel
from lithostep_app.workspaces.tie.scene import Shown, shown_tie


class TieWorkspace(SeismogramWorkspace):
    def __init__(self, session: Session) -> None:
        super().__init__(
            session,
            {
                "Wavelet": "Time (ms)",
                "Spectrum": "Frequency (Hz)",
                "Correlation": "Shift (ms); red is chance",
            },
        )
        self.feed: Feed[Shown] = Feed(session.jobs, "Well tie", self)
        self.match, self.inputs, self.picks = MatchPanel(session), InputsPanel(session), TablePage()
        self.panels = {"Match": self.match, "Inputs": self.inputs}
        self.tables["Stretch and squeeze"] = self.picks
        self.picking = self.picks.button(
            "Pick pairs", "Drag from an event of the synthetic to its time on the seismic.", self.redraw
        )
        self.picking.setCheckable(True)
        self.picks.button(
            "Remove", "Remove the selected picks.", lambda: self._remove(self.picks.table.selected_rows())
        )
        self.picks.table.removal_requested.connect(self._remove)
        self.view.tools += [_WindowTool(self), _PairTool(self)]
        self.feed.changed.connect(self.redraw)

    def refresh(self) -> None:
        if self.has_inputs() and (entry := self.session.entry):
            self.feed.request(self.session.subject, partial(shown_tie, self.session.project, entry))
        else:
            self.feed.clear()
        self.redraw()

    def redraw(self) -> None:
        shown, picks = self.feed.value, sorted(self.match.value("picks"))
        self.match.show_tie(shown.tie if shown else None, self.feed.error)
        self.inputs.refresh(self.feed.error)
        self.show_result(
            self.feed,
            replace(shown.scene, stale=self.feed.stale) if shown else None,
            shown.tie.times if shown else None,
        )
        current = shown and len(shown.velocity_changes) == len(picks)
        self.picks.table.show_columns(
            [
                Column("Depth", [depth for depth, _ in picks], 1),
                Column("Moved by (ms)", [move for _, move in picks], 1),
                Column(
                    "Velocity change above (%)",
                    shown.velocity_changes if shown and current else [None] * len(picks),
                    1,
                ),
            ]
        )
        if shown:
            tie, step = shown.tie, float(shown.tie.times[1] - shown.tie.times[0])
            hz = np.linspace(0, min(500 / step, 150), 150)
            spectrum = np.abs(tie.wavelet.spectrum(hz, step))
            self.draw("Wavelet", *tie.wavelet.shape(1.0, 200))
            self.draw("Spectrum", hz, spectrum / (spectrum.max() or 1))
            self.draw("Correlation", tie.lags_ms, tie.lag_correlations)
            self.draw("Correlation", tie.lags_ms[[0, -1]], np.full(2, tie.chance_correlation), "error")

    def exports(self) -> list[Export]:
        if self.feed.error or not (shown := self.feed.value):
            return []
        return [
            Export(
                "Synthetic",
                "synthetic",
                (".sgy", ".csv"),
                partial(write_seismic, traces=synthetic_of(shown.tie)),
            ),
            Export("Wavelet", "wavelet", (".csv",), partial(write_wavelet, wavelet=shown.tie.wavelet)),
            *self.picture_exports(),
        ]

    def describe(self) -> list[str]:
        if self.feed.error or not (shown := self.feed.value):
            return []
        tie = shown.tie
        held_out = "" if tie.holdout_correlation is None else f", held out {tie.holdout_correlation:.2f}"
        hz = "-".join(f"{f:g}" for f in tie.wavelet.frequencies)
        wavelet = f"{tie.wavelet.kind.capitalize()} {hz} Hz, " if hz else ""
        return [
            f"Correlation {tie.correlation:.2f}, chance {tie.chance_correlation:.2f}{held_out}.",
            f"{wavelet}{tie.phase_deg:.0f}° phase, {tie.shift_ms:+g} ms shift.",
            f"{shown.label}, {tie.times[0]:g}–{tie.times[-1]:g} ms.",
            *shown.notes,
        ]

    def _remove(self, rows: list[int]) -> None:
        picks = sorted(self.match.value("picks"))
        self.match.change("picks", tuple(pick for row, pick in enumerate(picks) if row not in rows))


class _WindowTool(Tool):
    """Drags either end of the window."""

    def __init__(self, workspace: TieWorkspace) -> None:
        self._workspace, self._end = workspace, 0

    def _end_at(self, pointer: Pointer) -> int | None:
        shown = self._workspace.feed.value
        ends = shown.scene.axis.back(shown.tie.times[[0, -1]]) if shown and pointer.in_body else ()
        return next((index for index, depth in enumerate(ends) if pointer.near(depth)), None)

    def cursor(self, pointer: Pointer) -> Qt.CursorShape | None:
        return None if self._end_at(pointer) is None else Qt.CursorShape.SizeVerCursor

    def press(self, pointer: Pointer) -> bool:
        if (end := self._end_at(pointer)) is not None:
            self._end = end
            self._workspace.session.begin_gesture()
        return end is not None

    def move(self, pointer: Pointer) -> None:
        time = float(round(pointer.sheet.scene.axis.forward(pointer.depth)))
        self._workspace.session.live(partial(self._workspace.match.set_window_end, self._end, time))

    def release(self, pointer: Pointer) -> None:
        self._workspace.session.end_gesture()


class _PairTool(Tool):
    """A drag pairs a depth with the time where it ends. The shift is then held, or it would undo the pick."""

    def __init__(self, workspace: TieWorkspace) -> None:
        self._workspace, self._depth = workspace, 0.0

    def cursor(self, pointer: Pointer) -> Qt.CursorShape | None:
        return Qt.CursorShape.CrossCursor if self._workspace.picking.isChecked() else None

    def press(self, pointer: Pointer) -> bool:
        self._depth = pointer.depth
        return self._workspace.picking.isChecked() and pointer.in_body

    def release(self, pointer: Pointer) -> None:
        panel, shown, entry = self._workspace.match, self._workspace.feed.value, self._workspace.session.entry
        if shown and entry:
            unstretched = calibration(entry).twt_at(self._depth) + shown.tie.shift_ms
            pick = self._depth, float(shown.scene.axis.forward(pointer.depth) - unstretched)
            panel.change_all({"picks": (*panel.value("picks"), pick), "match.shift_ms": shown.tie.shift_ms})


def create(session: Session) -> Workspace:
    return TieWorkspace(session)

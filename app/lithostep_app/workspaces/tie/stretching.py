"""Stretch and squeeze: the table of picks and automatic knots, and the edits to the picks."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject

from lithostep import LithostepError
from lithostep.project.tie import Picks, picked_relation, with_pick
from lithostep.project.tie_setup import TIE, TieSetup, tie_setup
from lithostep_app.model.session import Session
from lithostep_app.views.tracks.scene import Item
from lithostep_app.views.workspace import bring_to_front
from lithostep_app.widgets.table import Column
from lithostep_app.widgets.table_page import TablePage
from lithostep_app.widgets.tool_button import ToolButton
from lithostep_app.workspaces.tie.addition import Addition
from lithostep_app.workspaces.tie.scene import Shown
from lithostep_app.workspaces.tie.tools import PairTool

_HOW_TO_PAIR = (
    "Drag an event of the synthetic to its time on the seismic, or click to pin it. Shift: no snap."
)
# A drag that starts so near to a pick moves that pick.
_SAME_EVENT_MS = 4


class Stretching(Addition):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(session, parent)
        self.page = self.tables["Stretch"] = TablePage()
        self.picking = ToolButton("Pick pairs", _HOW_TO_PAIR, checkable=True)
        self.picking.toggled.connect(self._take_tool)
        self.switches.append(self.picking)
        self.refit = self.page.button(
            "Refit wavelet",
            "The wavelet and shift are held while you pick. Find them again for the picks as they are.",
            lambda: self._set("Refit the wavelet", self._setup.picks, self._setup.picks),
        )
        self.remove = self.page.removal("picks", self._remove)
        self.clear = self.page.button(
            "Clear", "Remove every pick.", lambda: self._set("Clear picks", (), None)
        )
        self._tool = PairTool(self.picking, self.changed.emit, self._pair)
        self.tools.append(self._tool)
        self._depths: list[float] = []

    @property
    def _setup(self) -> TieSetup:
        return tie_setup(self.session.entry) if self.session.entry else TieSetup()

    def refresh(self, shown: Shown | None, kinds: frozenset[str]) -> None:
        self._tool.shown, setup = shown, self._setup
        if shown:
            stretch = shown.stretch
            depths, times, moves, by_hand = (
                each[1:-1] for each in (stretch.depths, stretch.times, stretch.moves, stretch.by_hand)
            )
            above, below = stretch.changes[:-1], stretch.changes[1:]
        else:
            # Picks that have spoilt the tie must still be there to remove.
            depths, moves = np.array(sorted(setup.picks)).reshape(-1, 2).T
            times = above = below = np.full(len(depths), np.nan)
            by_hand = np.ones(len(depths), bool)
        self._depths = depths.tolist()
        unit = self.session.entry.well.depth_unit if self.session.entry else ""
        self.page.table.show_columns(
            [
                Column("Knot", ["Picked" if each else "Auto" for each in by_hand]),
                Column(f"MD ({unit})", depths, 1),
                Column("TWT (ms)", times, 1),
                Column("Moved (ms)", moves.round(1) + 0.0, 1, tip="Besides the shift of the whole well."),
                Column("Velocity above (%)", above.round(1) + 0.0, 1, tip="Its change, up to the last knot."),
                Column("Below (%)", below.round(1) + 0.0, 1, tip="Its change, down to the next knot."),
            ]
        )
        self.refit.setEnabled(setup.held_picks is not None and set(setup.held_picks) != set(setup.picks))
        for button in (self.remove, self.clear):
            button.setEnabled(bool(setup.picks))
        self._advise()

    def overlays(self) -> tuple[Item, ...]:
        return self._tool.preview

    def _take_tool(self, taken: bool) -> None:
        if taken:
            bring_to_front(self.page)
            self.session.message.emit(_HOW_TO_PAIR)
        self._advise()

    def _advise(self) -> None:
        shown = self._tool.shown
        if shown and (doubts := shown.stretch.doubts(shown.entry.well.depth_unit)):
            self.page.problem.say(doubts[0], "error")
        elif self._setup.picks:
            held = "The wavelet and shift are held. " * self.refit.isEnabled()
            self.page.problem.say(f"{held}Pin the events that are to stay by clicking them.", "faint")
        elif shown and self._setup.match.most_stretch is not None and not self._depths:
            self.page.problem.say("Automatic stretch found nothing to gain.", "faint")
        else:
            self.page.problem.say(
                "Press Pick pairs, above the tracks. " * (not self.picking.isChecked()) + _HOW_TO_PAIR,
                "faint",
            )

    def _pair(self, start_ms: float, end_ms: float) -> None:
        shown, entry = self._tool.shown, self.session.entry
        if not shown or not entry or tie_setup(shown.entry) != self._setup:
            self.page.problem.say("The tie was still being made. Drag again.", "warning")
            return
        away = {abs(shown.axis.forward(depth) - start_ms): depth for depth, _ in self._setup.picks}
        same = away and min(away) <= _SAME_EVENT_MS
        depth = away[min(away)] if same else float(shown.axis.back(start_ms))
        try:
            time = float(shown.axis.forward(depth)) + end_ms - start_ms
            setup = with_pick(shown.entry, shown.tie, depth, time)
            picked_relation(entry.with_part(TIE, setup))
        except LithostepError as error:
            self.page.problem.say(f"Not picked. {error}", "error")
            return
        first = not self._setup.picks
        self.session.begin_gesture()
        self.session.set_part("Pick a pair", TIE, setup)
        if first:
            self.track_wanted.emit("stretch")
        self.session.end_gesture()

    def _remove(self, rows: list[int]) -> None:
        """The other picks stay where they are, since the wavelet and shift stay held until the last goes."""
        setup, gone = self._setup, {self._depths[row] for row in rows}
        kept = tuple(pick for pick in setup.picks if pick[0] not in gone)
        if kept == setup.picks:
            self.page.problem.say("Automatic knots go with Automatic stretch, under Match.", "warning")
        else:
            held = setup.picks if setup.held_picks is None else setup.held_picks
            self._set("Remove picks", kept, held if kept else None)

    def _set(self, text: str, picks: Picks, held: Picks | None) -> None:
        self.session.set_part(text, TIE, replace(self._setup, picks=picks, held_picks=held))

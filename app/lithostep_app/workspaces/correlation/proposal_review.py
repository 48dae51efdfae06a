"""The review of proposals: keeps them up to date, knows which is chosen, and takes the answers."""

from collections.abc import Callable, Hashable
from functools import partial

from PySide6.QtCore import QObject, QSettings, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent

from lithostep import Control
from lithostep.correlation import Correlation, Proposal
from lithostep.formats import write_correlation
from lithostep.phrases import counted
from lithostep.project import Project
from lithostep.project.correlation import proposed_tops
from lithostep.project.proposal_edits import accepting_proposals, still_open, taking_back_absent
from lithostep.well.units import FOOT
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.views.workspace import Export
from lithostep_app.workspaces.correlation.proposal_rows import Key, Row, rows_of

SEEN_AFTER_MS = 300
"""How long a proposal must have been on the screen before a key can answer it."""
_SWITCH = "propose_tops"
_ENOUGH_TRIALS = 10


class Review(QObject):
    changed = Signal()
    """`rows`, `current` or `stale` is another."""
    chosen = Signal()
    """`current` should be brought into view."""
    leave_wanted = Signal()
    """The user wants the panel back."""
    step_wanted = Signal(int)
    """The list should go on to the next row (1) or back (-1)."""

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.session = session
        self.feed: Feed[tuple[Project, Correlation]] = Feed(session.jobs, "Proposing tops", self)
        self.on = QSettings().value(_SWITCH, True, bool) is True
        self.correlation = Correlation()
        self.rows: list[Row] = []
        self.current: Row | None = None
        self._requested: Project | None = None
        self._opened: Hashable = None
        self._answers: list[Key] = []
        self._seen = False
        self._looking = QTimer(self, singleShot=True, interval=SEEN_AFTER_MS)
        self._looking.timeout.connect(self._has_been_seen)
        self.feed.changed.connect(self._update)

    @property
    def has_picks(self) -> bool:
        return any(entry.well.tops for entry in self.session.project.entries)

    @property
    def stale(self) -> bool:
        return self.feed.stale

    @property
    def settled(self) -> bool:
        """Whether the proposals take every edit into account."""
        return self.feed.good is not None and not self.feed.pending

    @property
    def meaning(self) -> str:
        metres = self.correlation.tolerance_m
        feet = any(entry.well.depth_unit == "ft" for entry in self.session.project.entries)
        within = f"{metres:g} m" + f" ({metres / FOOT:.1f} ft)" * feet
        return f"A confidence is the chance that a pick would lie within {within}, or that the top is absent."

    def switch(self, on: bool) -> None:
        self.on = on
        QSettings().setValue(_SWITCH, on)
        self.again()

    def again(self) -> None:
        self._requested = None
        self.refresh()

    def refresh(self) -> None:
        project, subject = self.session.project, self.session.subject
        assert isinstance(subject, tuple)
        if subject[0] != self._opened:
            self._opened, self.current, self._answers = subject[0], None, []
        elif project is self._requested:
            return
        self._requested = project
        if self.on and self.has_picks:
            self.feed.request(self._opened, partial(_propose, project))
        else:
            self.feed.clear()
        self._update()

    def choose(self, row: Row | None, *, show: bool = True) -> None:
        """Make a row the one that the keys answer, and with `show` bring it into view."""
        self._hold(row)
        if row and show:
            self.chosen.emit()
        self.changed.emit()

    def drawn(self, row: Row) -> None:
        """Called whenever the chosen row is painted where it can be seen."""
        if _same_place(row, self.current) and not self._seen and not self._looking.isActive():
            self._looking.start()

    def key(self, event: QKeyEvent) -> bool:
        """Act on a key of the review; False for any other."""
        actions: dict[Qt.Key, Callable[[], object]] = {
            Qt.Key.Key_A: self.accept,
            Qt.Key.Key_X: self.turn_absent,
            Qt.Key.Key_Escape: self.leave_wanted.emit,
            Qt.Key.Key_N: partial(self.step_wanted.emit, 1),
            Qt.Key.Key_P: partial(self.step_wanted.emit, -1),
        }
        action = actions.get(Qt.Key(event.key()))
        if action is None or event.modifiers():
            return False
        if not event.isAutoRepeat():
            action()
        # Esc goes on to the ghost and the tool bar.
        return event.key() != Qt.Key.Key_Escape

    def accept(self) -> None:
        """Accept the chosen row as it is shown, and go on to the next."""
        if row := self._ready():
            if not row.open:
                self._say(f"There is nothing to accept for {self.title(row)}.")
            elif self._overtaken(row):
                self._say(f"{self.title(row)} is being proposed anew, since its well's picks have changed.")
            else:
                self.answer(row, row.depth if row.status == "proposed" else None, go_on=True)

    def turn_absent(self) -> None:
        """Say that the chosen top is absent and go on, or take that back."""
        if row := self._ready():
            if row.status == "said absent":
                self.take_back(row)
            elif row.status == "doubtful":
                self._say(f"{self.title(row)} is picked. Delete the pick first.")
            else:
                self.answer(row, None, go_on=True)

    def answer(self, row: Row, depth: float | None, *, go_on: bool = False) -> None:
        """Make a pick at this depth, or with None say that the top is absent."""
        answer = Proposal(row.well, row.name, "absent" if depth is None else "proposed", depth, 1.0)
        verb = "Mark absent" if depth is None else "Accept" if depth == row.depth else "Correct"
        text = f"{verb} {self.title(row)}"
        if go_on:
            self.step_wanted.emit(1)
        self.session.edit(text, accepting_proposals(self.session.project, [answer]))
        self._remember(row)

    def take_back(self, row: Row) -> None:
        if entry := self.session.project.entry(row.well):
            self.session.edit_entry(f"Propose {self.title(row)} again", taking_back_absent(entry, row.name))
            self._remember(row)

    def surer_than(self, percent: float, well: int | None = None, name: str | None = None) -> list[Row]:
        """The depths proposed with at least this confidence: in one well, of one top, or all."""
        return [
            row
            for row in self.rows
            if row.status == "proposed"
            and (row.percent or 0) >= percent
            and well in (None, row.well)
            and (name is None or name.casefold() == row.name.casefold())
        ]

    def record(self, percent: float) -> str:
        """How the proposals of at least this confidence did on the picked wells."""
        hits = [hit for sure, hit in self.correlation.trials if round(100 * sure, 6) >= percent]
        if len(hits) < _ENOUGH_TRIALS:
            return f"Too few picks are predicted with {percent:g}% or more to tell how often that is right."
        return (
            f"Predicting each picked well from the others, {sum(hits):,} of {len(hits):,} proposals from "
            f"{percent:g}% came within {self.correlation.tolerance_m:g} m. "
            "Tops that a well lacks were not tried."
        )

    def accept_all(self, rows: list[Row], left_out: str = "") -> None:
        if rows and self.settled:
            answers = (Proposal(row.well, row.name, "proposed", row.depth, 1.0) for row in rows)
            what = counted(len(rows), "proposal")
            self.session.edit(f"Accept {what}", accepting_proposals(self.session.project, answers))
            self._say(f"Accepted {what}. {left_out}".strip())

    def title(self, row: Row) -> str:
        well = self.session.project.titles.get(row.well)
        return f"{row.name} in {well}" if well else row.name

    def exports(self) -> list[Export]:
        if not self.has_picks or self.feed.error:
            return []
        wells = {entry.id: entry.well for entry in self.session.project.entries}
        write = partial(write_correlation, wells=wells, labels=None, correlation=self.correlation, tvdss=True)
        return [Export("Picks and proposals of all wells", "proposed_tops", (".csv",), write)]

    def describe(self) -> list[str]:
        if not self.correlation.proposals:
            return []
        hidden = sum(row.long_shot for row in self.rows)
        left_out = f"Not drawn: {counted(hidden, 'very unsure proposal')} in wells that have picks."
        doubts = '"here?" marks where the neighbours would put a pick that disagrees with them all.'
        return [
            *[left_out] * bool(hidden),
            *[doubts] * bool(self.correlation.doubtful),
            *self.correlation.notes,
        ]

    def _ready(self) -> Row | None:
        """The chosen row, if the user has had time to see it."""
        if self.current is None:
            self.step_wanted.emit(1)
        elif self._seen:
            return self.current
        else:
            self._say(f"{self.title(self.current)} has only just been shown. Press again to answer it.")
            if not self._looking.isActive():
                self.chosen.emit()
        return None

    def _overtaken(self, row: Row) -> bool:
        """Whether it was proposed before its well's latest pick, which it might cross."""
        then = self.feed.value and self.feed.value[0].entry(row.well)
        now = self.session.project.entry(row.well)
        return not (then and now and then.well.tops == now.well.tops)

    def _update(self) -> None:
        project, held = self.session.project, self.feed.value
        self.correlation = still_open(held[1], held[0], project) if held else Correlation()
        self.rows = rows_of(project, self.correlation)
        by_key = {row.key: row for row in self.rows}
        if self.current and self.current.open and self.current.key not in by_key:
            self._remember(self.current)
        # An answer that is undone is put before the user again.
        undone = by_key.get(self._answers[-1]) if self._answers else None
        if undone and undone.status not in ("said absent", "doubtful"):
            self._answers.pop()
            self.choose(undone)
        else:
            self.choose(by_key.get(self.current.key) if self.current else None, show=False)

    def _remember(self, row: Row) -> None:
        if self._answers[-1:] != [row.key]:
            self._answers.append(row.key)

    def _hold(self, row: Row | None) -> None:
        if not _same_place(row, self.current):
            self._seen = False
            self._looking.stop()
        self.current = row

    def _has_been_seen(self) -> None:
        self._seen = True

    def _say(self, text: str) -> None:
        self.session.message.emit(text)


def _propose(project: Project, control: Control) -> tuple[Project, Correlation]:
    return project, proposed_tops(project, control=control)


def _same_place(one: Row | None, other: Row | None) -> bool:
    if one is None or other is None:
        return False
    return (one.key, one.status, one.depth) == (other.key, other.status, other.depth)

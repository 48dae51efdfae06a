"""The selection, and the edits that the tracks, panels and tables make to a well's dips."""

from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal

from lithostep import LithostepError
from lithostep.dipmeter.interpretation import Pattern, PatternColour, StructuralDip, between, structural_dip
from lithostep.project.dip_picks import DIP_DISPLAY, DIP_PICKS, DipDisplay, DipPicks, with_marks
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.workspaces.dips.shown import Shown


class Editor(QObject):
    changed = Signal()
    """The selection is another."""
    inspected = Signal()
    """An arrow was clicked."""

    def __init__(self, session: Session, feed: Feed[Shown]) -> None:
        super().__init__(feed)
        self.session, self._feed = session, feed
        self.rows: list[int] = []
        """The dips that are lit."""
        self._depths = np.empty(0)
        self._subject = session.subject

    @property
    def span(self) -> tuple[float, float] | None:
        """The selected interval, which fills the net. None if there are several, or none."""
        lit = self.session.lit.get(self.session.entry_id or 0, ())
        return lit[0] if len(lit) == 1 else None

    @property
    def shown(self) -> Shown | None:
        return self._feed.value

    @property
    def picks(self) -> DipPicks:
        return (self.session.entry and self.session.entry.get(DIP_PICKS)) or DipPicks()

    @property
    def display(self) -> DipDisplay:
        return (self.session.entry and self.session.entry.get(DIP_DISPLAY)) or DipDisplay()

    @property
    def patterns(self) -> tuple[Pattern, ...]:
        own = self.picks.patterns
        return own if own is not None else self.shown.chosen.patterns if self.shown else ()

    @property
    def targets(self) -> list[int]:
        """What a verdict applies to: the lit dips, or else those of the interval."""
        if self.rows or not self.span or not self.shown:
            return self.rows
        rows = between(self.shown.chosen.dips, *self.span)
        return list(range(rows.start, rows.stop))

    def follow_result(self) -> None:
        """Rows mean nothing in another list of dips."""
        depths = self.shown.chosen.dips.depth if self.shown else np.empty(0)
        if self._subject != self.session.subject:
            self.rows = []
        if not np.array_equal(depths, self._depths):
            self.rows = []
        self._depths, self._subject = depths, self.session.subject

    def light(self, rows: list[int]) -> None:
        self.rows = rows
        self.changed.emit()

    def select_span(self, span: tuple[float, float] | None) -> None:
        self.session.select_depths(*filter(None, [span]))

    def change(self, text: str, **changes: Any) -> None:
        if (picks := replace(self.picks, **changes)) != self.picks:
            self.session.set_part(text, DIP_PICKS, picks)

    def change_display(self, **changes: Any) -> None:
        if (display := replace(self.display, **changes)) != self.display:
            self.session.set_part("Change the dip display", DIP_DISPLAY, display)

    def toggle_rejected(self, rows: list[int]) -> None:
        if self.shown and rows:
            marks = self.shown.chosen.marks_at(rows, self.picks.marks)
            reject = not all(mark.rejected for mark in marks)
            picks = with_marks(self.picks, [replace(mark, rejected=reject) for mark in marks])
            self.change("Reject dips" if reject else "Restore dips", marks=picks.marks)

    def classify(self, kinds: dict[int, str]) -> None:
        if self.shown:
            marks = self.shown.chosen.marks_at(list(kinds), self.picks.marks)
            marks = [replace(mark, kind=kind) for mark, kind in zip(marks, kinds.values(), strict=True)]
            self.change("Classify dips", marks=with_marks(self.picks, marks).marks)

    def set_patterns(self, patterns: list[Pattern]) -> None:
        self.change("Edit dip patterns", patterns=tuple(sorted(patterns, key=lambda pattern: pattern.top)))

    def paint_pattern(self, top: float, base: float, colour: PatternColour | None) -> None:
        """Other patterns give way. None only clears the interval."""
        above = [
            replace(old, base=min(old.base, round(top - 0.01, 4))) for old in self.patterns if old.top < top
        ]
        below = [
            replace(old, top=max(old.top, round(base + 0.01, 4))) for old in self.patterns if old.base > base
        ]
        new = [Pattern(top, base, colour)] if colour else []
        self.set_patterns([pattern for pattern in above + new + below if pattern.top < pattern.base])

    def estimate_structure(self) -> None:
        """For the selected interval, or else the whole well."""
        if not self.shown or not len((chosen := self.shown.chosen).dips):
            return
        depth = chosen.dips.depth
        top, base = self.span or (float(np.floor(depth[0])), float(np.floor(depth[-1]) + 1))
        try:
            found = structural_dip(chosen.measured.take(~chosen.rejected), top, base)
        except LithostepError as error:
            self.session.message.emit(str(error))
        else:
            self.set_structure(
                [*(old for old in self.picks.structure if old.top < top or old.base > base), found]
            )

    def set_structure(self, structure: list[StructuralDip]) -> None:
        self.change("Set structural dip", structure=tuple(structure))

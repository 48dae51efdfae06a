"""Reading and changing the section's parts of the project, and which pick is in hand."""

from dataclasses import replace
from typing import Any, Literal

from PySide6.QtCore import QObject, Signal

from lithostep.project import Part
from lithostep.project.picks import LinePicks, picks_on, with_picks
from lithostep.project.section import SECTION, SECTION_DISPLAY, SectionDisplay, SectionSettings, section_line
from lithostep.traces import Traces
from lithostep_app.model.session import Session

Kind = Literal["horizons", "faults", "units"]


class Editor(QObject):
    chosen = Signal()
    """Another pick is in hand."""

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.session = session
        self._in_hand: tuple[Kind, int] | None = None

    @property
    def settings(self) -> SectionSettings:
        return self.session.project.get(SECTION) or SectionSettings()

    @property
    def display(self) -> SectionDisplay:
        return self.session.project.get(SECTION_DISPLAY) or SectionDisplay()

    @property
    def line(self) -> Traces | None:
        return section_line(self.session.project)

    @property
    def picks(self) -> LinePicks:
        line = self.line
        return picks_on(self.session.project, line.name) if line else LinePicks()

    def change(self, text: str, **changes: Any) -> None:
        self._put(text, SECTION, self.settings, changes)

    def change_display(self, **changes: Any) -> None:
        self._put("Change the section's display", SECTION_DISPLAY, self.display, changes)

    def held(self, kind: Kind) -> list[Any]:
        return list(getattr(self.picks, kind))

    def put_picks(self, text: str, kind: Kind, picks: list[Any]) -> None:
        if picks != self.held(kind):
            changes: dict[str, Any] = {kind: tuple(picks)}
            self.session.edit(text, with_picks(self.session.project, replace(self.picks, **changes)))

    def put_pick(self, text: str, kind: Kind, row: int, pick: Any) -> None:
        """Replace one, add it if `row` is past the last, or remove it if it is None."""
        picks = self.held(kind)
        picks[row : row + 1] = [] if pick is None else [pick]
        self.put_picks(text, kind, picks)

    def row_in_hand(self, kind: Kind) -> int | None:
        if self._in_hand and self._in_hand[0] == kind and self._in_hand[1] < len(self.held(kind)):
            return self._in_hand[1]
        return None

    @property
    def holding(self) -> bool:
        return self._in_hand is not None

    def take(self, kind: Kind, row: int | None) -> None:
        self._in_hand = None if row is None else (kind, row)
        self.chosen.emit()

    def _put(self, text: str, part: Part[Any], value: Any, changes: dict[str, Any]) -> None:
        if (changed := replace(value, **changes)) != value:
            self.session.edit(text, self.session.project.with_part(part, changed))

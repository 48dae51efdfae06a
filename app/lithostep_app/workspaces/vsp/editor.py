"""The current well's first breaks and VSP settings, as the tool and the panels change them."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from lithostep.project import Entry
from lithostep.project.vsp import VSP, VSP_PICKING, VSP_PICKS, VSP_RECORD, Picking, as_checkshots
from lithostep.velocity import Checkshots, VspSettings
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.workspaces.vsp.shown import Shown


class Editor(QObject):
    changed = Signal()
    """The trial or the selection is another."""

    def __init__(self, session: Session, feed: Feed[Shown]) -> None:
        super().__init__(feed)
        self.session, self._feed = session, feed
        self.trial: tuple[int, float] | None = None
        """A level that is being dragged, and its time in ms."""
        self.level: int | None = None

    @property
    def entry(self) -> Entry:
        assert self.session.entry is not None
        return self.session.entry

    @property
    def shown(self) -> Shown | None:
        return self._feed.value

    @property
    def settings(self) -> VspSettings:
        return self.entry.get(VSP) or VspSettings()

    @property
    def picking(self) -> Picking:
        return self.entry.get(VSP_PICKING) or Picking()

    @property
    def picks(self) -> Checkshots | None:
        """The project's, which may be newer than those on show."""
        return self.entry.get(VSP_PICKS) or (self.shown.picks if self.shown else None)

    def select(self, level: int | None = None) -> None:
        self.level = level
        self.changed.emit()

    def change(self, **changes: Any) -> None:
        if (settings := replace(self.settings, **changes)) != self.settings:
            self.session.set_part("Change the velocity fit", VSP, settings)

    def pick_again(self, **changes: Any) -> None:
        entry = self.entry.with_part(VSP_PICKING, replace(self.picking, **changes))
        self.session.edit_entry("Pick first breaks", entry.with_part(VSP_PICKS, None))

    def time_of(self, level: int) -> float:
        assert self.shown is not None and self.picks is not None
        return float(1000 * self.picks.time[self.shown.levels.index[level]])

    def set_times(self, times_ms: dict[int, float]) -> None:
        """By level. A pick that is put right is used again."""
        if self.shown and (picks := self.picks):
            time = picks.time.copy()
            indices = self.shown.levels.index[list(times_ms)].tolist()
            time[indices] = [ms / 1000 for ms in times_ms.values()]
            left_out = tuple(index for index in picks.left_out if index not in indices)
            self.session.set_part(
                "Correct a first break", VSP_PICKS, replace(picks, time=time, left_out=left_out)
            )

    def toggle_levels(self, rows: list[int]) -> None:
        if rows and self.shown and (picks := self.picks):
            toggled = picks.toggling(self.shown.levels.index[rows].tolist())
            self.session.set_part("Leave out or restore first breaks", VSP_PICKS, toggled)

    def change_source(self, **changes: Any) -> None:
        entry = self.entry
        if picks := entry.get(VSP_PICKS):
            entry = entry.with_part(VSP_PICKS, replace(picks, source=replace(picks.source, **changes)))
        if record := entry.get(VSP_RECORD):
            entry = entry.with_part(VSP_RECORD, replace(record, source=replace(record.source, **changes)))
        self.session.edit_entry("Move the source", entry)

    def use_as_checkshots(self) -> None:
        self.session.edit_entry("Use first breaks as checkshots", as_checkshots(self.entry))
        self.session.message.emit("The first breaks are now this well's checkshots: see the Drift tab.")

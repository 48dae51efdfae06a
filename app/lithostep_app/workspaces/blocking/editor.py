"""The current well's blocking settings, as the panels read and change them."""

from dataclasses import replace
from typing import Any

from lithostep import BlockingSettings, Curve, Well
from lithostep.blocking import Labels, LogSettings, RockTable, default_log
from lithostep.project.blocking import BLOCKING, LABELS, blocking_settings
from lithostep.project.labels import with_labels
from lithostep_app.model.session import Session


class Editor:
    """Panels use it only while the session has a well."""

    def __init__(self, session: Session) -> None:
        self.session = session

    @property
    def well(self) -> Well:
        assert self.session.entry is not None
        return self.session.entry.well

    @property
    def settings(self) -> BlockingSettings:
        assert self.session.entry is not None
        return blocking_settings(self.session.entry)

    @property
    def rocks(self) -> RockTable:
        return self.settings.rocks

    @property
    def fitted_curves(self) -> list[Curve]:
        return [self.well[log.curve] for log in self.settings.used if log.curve in self.well]

    def log(self, curve: str) -> LogSettings:
        """A curve's settings; the defaults, unused, if it has never been in the fit."""
        return self.settings.log(curve) or replace(default_log(self.well, curve), used=False)

    def put(self, text: str, settings: BlockingSettings) -> None:
        if settings != self.settings:
            self.session.set_part(text, BLOCKING, settings)

    def change(self, text: str, **changes: Any) -> None:
        self.put(text, replace(self.settings, **changes))

    def change_log(self, text: str, curve: str, **changes: Any) -> None:
        self.put(text, self.settings.with_log(replace(self.log(curve), **changes)))

    def use_log(self, curve: str, used: bool) -> None:
        self.change_log(f"{'Fit' if used else 'Leave out'} {curve}", curve, used=used)

    def change_noise(self, text: str, **changes: Any) -> None:
        self.change(text, noise=replace(self.settings.noise, **changes))

    @property
    def labels(self) -> Labels:
        assert self.session.entry is not None
        return self.session.entry.get(LABELS) or Labels()

    def change_labels(self, text: str, **changes: Any) -> None:
        """New labels bring their track with them, if the user's layout lacks it."""
        assert self.session.entry is not None
        self.session.edit_entry(text, with_labels(self.session.entry, replace(self.labels, **changes)))


def with_net_rock(table: RockTable, name: str, net: bool) -> RockTable:
    """The table with one rock made net, or not, and the others as they were."""
    others = [held for held in table.net_rocks if held != name]
    return table.with_net([*others, name] if net else others)

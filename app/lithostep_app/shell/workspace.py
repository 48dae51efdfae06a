"""What the shell asks of a workspace."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtWidgets import QWidget

from lithostep_app.shell.session import Session


@dataclass(frozen=True)
class Export:
    """An entry of File > Export."""

    title: str
    stem: str
    """Follows the well's name in the suggested file name."""
    suffixes: tuple[str, ...]
    write: Callable[[Path], object]


class Workspace(QWidget):
    """The centre of one tab. It keeps no settings: it shows the session's, and edits them there."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.panels: dict[str, QWidget] = {}
        """Tabs of the dock on the right."""
        self.tables: dict[str, QWidget] = {}
        """Tabs of the dock below."""

    def refresh(self) -> None:
        """Show the session as it is now. Called after every change, but only while this tab is in front."""
        raise NotImplementedError

    def exports(self) -> list[Export]:
        """What can be exported at this moment."""
        raise NotImplementedError

    def describe(self) -> list[str]:
        """The settings used and the headline results, for prints; empty while there is no result."""
        raise NotImplementedError

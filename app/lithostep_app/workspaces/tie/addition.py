"""What a subject, such as angles or wavelets, adds to the Tie workspace."""

from collections.abc import Mapping

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from lithostep_app.model.session import Session
from lithostep_app.views.tracks.scene import Item, TrackKind
from lithostep_app.views.tracks.tools import Tool
from lithostep_app.views.workspace import Export
from lithostep_app.widgets.tool_button import ToolButton
from lithostep_app.workspaces.tie.scene import Shown


class Addition(QObject):
    changed = Signal()
    """Its tracks or notes are to be drawn again."""
    track_wanted = Signal(str)
    """A kind of its tracks is to be shown. Emit it within the edit or gesture that calls for the track."""

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.session = session
        self.kinds: dict[str, TrackKind] = {}
        self.panels: dict[str, QWidget] = {}
        self.tables: dict[str, QWidget] = {}
        self.tools: list[Tool] = []
        self.switches: list[ToolButton] = []
        """Those that hand the mouse to its tools. They go on the bar above the tracks."""

    def refresh(self, shown: Shown | None, kinds: frozenset[str]) -> None:
        """The project or its tie has changed, or a page has come to the front.

        Work only for the `kinds` of track on view, and for pages that are visible.
        """

    def items(self) -> Mapping[str, tuple[Item, ...]]:
        """What its tracks hold at this moment, by their kinds."""
        return {}

    def overlays(self) -> tuple[Item, ...]:
        """What it draws across all tracks at this moment."""
        return ()

    def exports(self) -> list[Export]:
        return []

    def describe(self) -> list[str]:
        """Lines for the print, while it is in use."""
        return []

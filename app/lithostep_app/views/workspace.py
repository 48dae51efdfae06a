"""What the shell asks of a workspace."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QTabWidget, QWidget

from lithostep_app.model.session import Session
from lithostep_app.widgets.folding_tabs import FoldingTabs

if TYPE_CHECKING:
    from lithostep_app.widgets.chart import Drawing

PLOTS_AWAY = "plots_away"
"""A property of a workspace or page: how many of its plots are out of their places."""


@dataclass(frozen=True)
class Export:
    """An entry of File > Export."""

    title: str
    stem: str
    """Follows the well's name in the suggested file name."""
    suffixes: tuple[str, ...]
    write: Callable[[Path], object]
    in_report: bool = True
    """False for a picture that would only repeat another."""
    of_well: bool = True
    """False for what belongs to the whole project, and is named by `stem` alone."""
    heading: str = ""
    """For a picture that carries its own notes: what heads its printed page, in place of the workspace's."""


@dataclass(frozen=True)
class Summary:
    """A result that is handed over on one page, with its tracks."""

    title: str
    headline: str
    colour: str
    """Of the headline: "#rrggbb" or a role of `Ink`."""
    reason: str
    facts: Mapping[str, str]
    drawings: "tuple[Drawing, ...]" = ()
    remarks: tuple[str, ...] = ()


@dataclass(frozen=True)
class SectionPrint:
    """A section that is printed in the place of the tracks, under the workspace's summary."""

    title: str
    interval: tuple[float, float]
    """On view, in ms."""
    paint: Callable[[QPainter, QRectF, tuple[float, float]], None]
    """Into an area, for an interval."""
    stale: bool = False
    remark: str = ""


class Workspace(QWidget):
    """The centre of one tab. It keeps no settings: it shows the session's, and edits them there."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.panels: dict[str, QWidget] = {}
        """Tabs of the dock on the right."""
        self.tables: dict[str, QWidget] = {}
        """Tabs of the dock below."""

    @property
    def pages(self) -> list[QWidget]:
        return [*self.panels.values(), *self.tables.values()]

    def page_shown(self, page: QWidget) -> None:
        """A panel or table has come to the front. Only those in front need be kept up to date."""

    def asking_for(self, kind: str) -> Callable[[], object]:
        """What a button calls to load a kind of input."""
        return lambda: self.session.import_requested.emit(kind)

    def eventFilter(self, page: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show and isinstance(page, QWidget):
            self.page_shown(page)
        return False

    def refresh(self) -> None:
        """Show the session as it is now. Called after every change, but only while this tab is in front."""
        raise NotImplementedError

    def exports(self) -> list[Export]:
        """What can be exported at this moment."""
        raise NotImplementedError

    def describe(self) -> list[str]:
        """The settings used and the headline results, for prints; empty while there is no result."""
        raise NotImplementedError

    def print_section(self) -> SectionPrint | None:
        """The section on view, if it can be printed with `print_summary`."""
        return None

    def print_summary(self) -> Summary | None:
        """If there is one, the first depth view is printed with it on one page."""
        return None


def bring_to_front(page: QWidget) -> None:
    """Show the tab of a panel or table, if it is in a dock yet. Folded tables unfold."""
    stack = page.parentWidget()
    if stack and isinstance(tabs := stack.parentWidget(), QTabWidget):
        tabs.setCurrentWidget(page)
        if isinstance(tabs, FoldingTabs):
            tabs.set_folded(False)


def on_view(page: QWidget) -> bool:
    """Whether a panel or table must be kept up to date: it is visible, or has a plot elsewhere."""
    return page.isVisible() or bool(page.property(PLOTS_AWAY))

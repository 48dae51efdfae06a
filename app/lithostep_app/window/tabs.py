"""The workspaces' tabs, and their panels and tables in the docks."""

from importlib import import_module
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProxyStyle, QStackedWidget, QStyle, QTabWidget, QVBoxLayout, QWidget

from lithostep_app.model.registration import Registration
from lithostep_app.model.session import Session
from lithostep_app.views.workspace import PLOTS_AWAY, Workspace
from lithostep_app.widgets.folding_tabs import FoldingTabs
from lithostep_app.window.workspace_bar import WorkspaceBar
from lithostep_app.workspaces import workspaces

_TAB_PADDING = 12


class WorkspaceTabs(QStackedWidget):
    """The window places `bar`, `panels` and `tables` around it."""

    tables_made = Signal(str, FoldingTabs)
    """A workspace's title and tables, before they are first shown."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.registered = workspaces()
        self._made: dict[str, tuple[Workspace, QTabWidget]] = {}
        self.table_tabs: dict[str, FoldingTabs] = {}
        self.panels, self.tables = QStackedWidget(), QStackedWidget()
        self.bar = WorkspaceBar(session, self.registered)
        self.bar.setParent(self)
        self.bar.hide()
        for _title in self.registered:
            page = QWidget()
            QVBoxLayout(page).setContentsMargins(0, 0, 0, 0)
            self.addWidget(page)
        self.bar.currentChanged.connect(self.setCurrentIndex)
        self.bring_up(next(title for title, each in self.registered.items() if each.opens_first))
        self.currentChanged.connect(self._refresh)
        self.currentChanged.connect(lambda: session.readout.emit(""))
        session.changed.connect(self._refresh)
        session.changed.connect(self._refresh_behind)
        session.workspace_requested.connect(self.bring_up)

    @property
    def title(self) -> str:
        return list(self.registered)[self.currentIndex()]

    @property
    def registration(self) -> Registration:
        """That of the tab in front."""
        return self.registered[self.title]

    @property
    def workspace(self) -> Workspace | None:
        """The one in front, if it has been shown."""
        return self._made[self.title][0] if self.title in self._made else None

    def tabBar(self) -> WorkspaceBar:
        return self.bar

    def bring_up(self, title: str) -> None:
        self.bar.setCurrentIndex(list(self.registered).index(title))

    def step(self, by: int) -> None:
        """Bring up a neighbour."""
        self.bar.setCurrentIndex((self.currentIndex() + by) % self.count())

    def _refresh(self) -> None:
        if self.title not in self._made:
            if not self._session.project.entries and not self._session.project.parts:
                return
            self._make()
        workspace, panels = self._made[self.title]
        # Pages draw as they come to the front, but until `refresh` the results may be an earlier well's.
        for page in workspace.pages:
            page.removeEventFilter(workspace)
        self.panels.setCurrentWidget(panels)
        self.tables.setCurrentWidget(self.table_tabs[self.title])
        for page in workspace.pages:
            page.installEventFilter(workspace)
        workspace.refresh()

    def _refresh_behind(self) -> None:
        """A workspace with a plot in another window stays live."""
        for title, (workspace, _panels) in self._made.items():
            if title != self.title and workspace.property(PLOTS_AWAY):
                workspace.refresh()

    def _make(self) -> None:
        module = import_module(f"{self.registration.package}.workspace")
        workspace: Workspace = module.create(self._session)
        page = self.currentWidget()
        layout = page.layout() if page else None
        assert layout is not None
        layout.addWidget(workspace)
        panels, tables = _snug_tabs(), FoldingTabs()
        for tabs, pages in ((panels, workspace.panels), (tables, workspace.tables)):
            for title, page in pages.items():
                tabs.addTab(page, title)
        self._made[self.title], self.table_tabs[self.title] = (workspace, panels), tables
        self.tables_made.emit(self.title, tables)
        self.panels.addWidget(panels)
        self.tables.addWidget(tables)


class _SnugStyle(QProxyStyle):
    """Less padding, so that six tabs fit a narrow dock."""

    def pixelMetric(self, metric: QStyle.PixelMetric, option: Any = None, widget: Any = None) -> int:
        snug = metric == QStyle.PixelMetric.PM_TabBarTabHSpace
        return _TAB_PADDING if snug else super().pixelMetric(metric, option, widget)


def _snug_tabs() -> QTabWidget:
    tabs, style = QTabWidget(documentMode=True), _SnugStyle("Fusion")
    style.setParent(tabs)
    tabs.tabBar().setStyle(style)
    return tabs

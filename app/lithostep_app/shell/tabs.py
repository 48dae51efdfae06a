"""The workspaces' tabs, and their panels and tables in the docks."""

from importlib import import_module

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QStackedWidget, QTabBar, QTabWidget, QVBoxLayout, QWidget

from lithostep_app.shell.session import Session
from lithostep_app.shell.workspace import Workspace
from lithostep_app.workspaces import WORKSPACES


class WorkspaceTabs(QTabWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._made: dict[str, tuple[Workspace, QTabWidget, QTabWidget]] = {}
        self.panels, self.tables = QStackedWidget(), QStackedWidget()
        self.setDocumentMode(True)
        for title in WORKSPACES:
            page = QWidget()
            QVBoxLayout(page).setContentsMargins(0, 0, 0, 0)
            self.addTab(page, title)
        self.currentChanged.connect(self._refresh)
        session.changed.connect(self._refresh)

    @property
    def title(self) -> str:
        return list(WORKSPACES)[self.currentIndex()]

    @property
    def workspace(self) -> Workspace | None:
        """The one in front, if it has been shown."""
        return self._made[self.title][0] if self.title in self._made else None

    def bring_up(self, title: str) -> None:
        self.setCurrentIndex(list(WORKSPACES).index(title))

    def _refresh(self) -> None:
        if self.title not in self._made:
            if not self._session.project.entries and not self._session.project.parts:
                return
            self._make()
        workspace, panels, tables = self._made[self.title]
        self.panels.setCurrentWidget(panels)
        self.tables.setCurrentWidget(tables)
        workspace.refresh()

    def _make(self) -> None:
        module = import_module(f"lithostep_app.workspaces.{WORKSPACES[self.title]}.workspace")
        workspace: Workspace = module.create(self._session)
        layout = self.currentWidget().layout()
        assert layout is not None
        layout.addWidget(workspace)
        self._made[self.title] = (
            workspace,
            _docked(workspace.panels, self.panels),
            _docked(workspace.tables, self.tables),
        )
        for page in workspace.pages:
            page.installEventFilter(workspace)


class _SnugTabs(QTabBar):
    """Tabs give up their padding before any is scrolled out of sight."""

    def minimumTabSizeHint(self, index: int) -> QSize:
        return QSize(
            self.fontMetrics().horizontalAdvance(self.tabText(index)) + 6, self.tabSizeHint(index).height()
        )


def _docked(pages: dict[str, QWidget], stack: QStackedWidget) -> QTabWidget:
    tabs = QTabWidget(documentMode=True)
    tabs.setTabBar(_SnugTabs(documentMode=True, expanding=False))
    for title, page in pages.items():
        tabs.addTab(page, title)
    stack.addWidget(tabs)
    return tabs

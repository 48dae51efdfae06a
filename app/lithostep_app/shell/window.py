"""The main window."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QStackedWidget, QWidget

from lithostep_app.shell.menus import build_menus
from lithostep_app.shell.opening import Opener
from lithostep_app.shell.session import Session
from lithostep_app.shell.status import StatusBar
from lithostep_app.shell.tabs import WorkspaceTabs
from lithostep_app.shell.tree import ProjectTree
from lithostep_app.shell.welcome import Welcome

Area = Qt.DockWidgetArea


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.session = Session(self)
        self.opener = Opener(self.session, self)
        self.welcome = Welcome(self.opener.ask, self.opener.open_demo)
        self.tabs = WorkspaceTabs(self.session)
        self.tree = ProjectTree(self.session)
        self._centre = QStackedWidget()
        self._centre.addWidget(self.welcome)
        self._centre.addWidget(self.tabs)
        self.setCentralWidget(self._centre)
        self.setStatusBar(StatusBar(self.session))
        self.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.docks = (
            self._dock("Project", self.tree),
            self._dock("Parameters", self.tabs.panels),
            self._dock("Tables", self.tabs.tables),
        )
        build_menus(self)
        self.setAcceptDrops(True)
        self.resize(self.screen().availableSize().boundedTo(QSize(1680, 1000)))
        self.reset_docks()
        settings = QSettings()
        if isinstance(geometry := settings.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        saved = settings.value("docks")
        self._dock_state = saved if isinstance(saved, QByteArray) else QByteArray()
        for dock in self.docks:
            dock.hide()
        self.session.changed.connect(self._refresh)
        self._refresh()

    def reset_docks(self) -> None:
        areas = (Area.LeftDockWidgetArea, Area.RightDockWidgetArea, Area.BottomDockWidgetArea)
        for dock, area in zip(self.docks, areas, strict=True):
            dock.setFloating(False)
            self.addDockWidget(area, dock)
            dock.show()
        em = self.fontMetrics().height()
        self.resizeDocks(list(self.docks[:2]), [10 * em, 19 * em], Qt.Orientation.Horizontal)
        self.resizeDocks([self.docks[2]], [self.height() // 4], Qt.Orientation.Vertical)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.opener.open([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        settings = QSettings()
        settings.setValue("geometry", self.saveGeometry())
        settings.setValue(
            "docks", self.saveState() if self._centre.currentWidget() is self.tabs else self._dock_state
        )
        # A kernel that is being compiled cannot be stopped; the user need not watch it finish.
        self.hide()
        self.session.jobs.close()
        event.accept()

    def _dock(self, title: str, content: QWidget) -> QDockWidget:
        dock = QDockWidget(title, self)
        dock.setObjectName(title)
        dock.setWidget(content)
        return dock

    def _refresh(self) -> None:
        project, entry = self.session.project, self.session.entry
        self.setWindowTitle(f"{entry.well.name} – Lithostep" if entry else "Lithostep")
        wanted = self.tabs if project.entries or project.parts else self.welcome
        if wanted is self._centre.currentWidget():
            return
        self._centre.setCurrentWidget(wanted)
        if wanted is self.welcome:
            self._dock_state = self.saveState()
            for dock in self.docks:
                dock.hide()
        elif not self.restoreState(self._dock_state):
            self.reset_docks()

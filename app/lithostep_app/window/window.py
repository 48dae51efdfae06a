"""The main window."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QDockWidget, QMainWindow, QStackedWidget, QWidget

from lithostep.project import TEMPLATE_SUFFIX
from lithostep_app.dialogs.well_editing.sheet import show_well_sheet
from lithostep_app.model.session import Session
from lithostep_app.widgets.text import tell
from lithostep_app.window.manual import Manual
from lithostep_app.window.menus import build_menus
from lithostep_app.window.opening import Opener
from lithostep_app.window.recent import RecentFiles
from lithostep_app.window.saving import ProjectFile
from lithostep_app.window.status import StatusBar
from lithostep_app.window.tabs import WorkspaceTabs
from lithostep_app.window.templates import Templates
from lithostep_app.window.tree import ProjectTree
from lithostep_app.window.tree_search import SearchedTree
from lithostep_app.window.welcome import Welcome
from lithostep_resources import resource_path

Area = Qt.DockWidgetArea
_FIRST_SIZE = QSize(1680, 1000)
# Room for the title bar and borders, whose size is not known until the window is shown.
_FRAME = QSize(4, 32)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.session = Session(self)
        self.setWindowIcon(QIcon(str(resource_path("lithostep.svg"))))
        self.tabs = WorkspaceTabs(self.session)
        self.opener = Opener(self.session, self.tabs, self)
        self.tree = ProjectTree(self.session)
        self.searched_tree = SearchedTree(self.session, self.tree, self)
        self.file = ProjectFile(self.session, self.tabs, self)
        self.templates = Templates(self.session, self)
        self.recent = RecentFiles(self)
        self.manual: Manual | None = None
        first_steps = {
            "Open…": self.opener.ask,
            "Open the demo (synthetic)": self.open_demo,
            "Read the manual": self.show_help,
        }
        self.welcome = Welcome(self.windowIcon(), first_steps, self.recent, self.open_recent)
        self.opener.open_project = self.file.open
        self.file.used.connect(self.recent.add)
        self.opener.opened.connect(self.recent.add)
        self.session.sheet_requested.connect(partial(show_well_sheet, self.session, self))
        self._centre = QStackedWidget()
        self._centre.addWidget(self.welcome)
        self._centre.addWidget(self.tabs)
        self.setCentralWidget(self._centre)
        self.setStatusBar(StatusBar(self.session))
        self.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.docks = (
            self._dock("Project", self.searched_tree),
            self._dock("Parameters", self.tabs.panels),
            self._dock("Tables", self.tabs.tables),
        )
        build_menus(self)
        self.setAcceptDrops(True)
        self.resize((self.screen().availableSize() - _FRAME).boundedTo(_FIRST_SIZE))
        self.reset_docks()
        settings = QSettings()
        if isinstance(geometry := settings.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        saved = settings.value("docks")
        self._dock_state = saved if isinstance(saved, QByteArray) else QByteArray()
        for dock in self.docks:
            dock.hide()
        self.session.changed.connect(self._refresh)
        for signal in (self.session.replaced, self.session.undo_stack.cleanChanged, self.file.used):
            signal.connect(self._show_title)
        self._refresh()

    def open_demo(self) -> None:
        if self.file.may_discard():
            self.opener.open_demo()

    def open_recent(self, path: Path) -> None:
        if path.exists():
            self.opener.open([path])
        else:
            self.recent.remove(path)
            tell(self, "Open", f"{path} is no longer there.")

    def show_help(self, page: str = "") -> None:
        """Open the manual on a page, by default that of the workspace in front."""
        self.manual = self.manual or Manual(self)
        working = self._centre.currentWidget() is self.tabs
        self.manual.show_page(page or (self.tabs.registration.page if working else ""))

    def reset_docks(self) -> None:
        areas = (Area.LeftDockWidgetArea, Area.RightDockWidgetArea, Area.BottomDockWidgetArea)
        for dock, area in zip(self.docks, areas, strict=True):
            dock.setFloating(False)
            self.addDockWidget(area, dock)
            dock.show()
        em = self.fontMetrics().height()
        self.resizeDocks(list(self.docks[:2]), [11 * em, 19 * em], Qt.Orientation.Horizontal)
        self.resizeDocks([self.docks[2]], [self.height() // 4], Qt.Orientation.Vertical)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        # Later: the program that the files came from waits until this returns, and a question may be asked.
        QTimer.singleShot(0, self, partial(self._take, paths))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.file.may_discard():
            event.ignore()
            return
        settings = QSettings()
        settings.setValue("geometry", self.saveGeometry())
        settings.setValue(
            "docks", self.saveState() if self._centre.currentWidget() is self.tabs else self._dock_state
        )
        # A kernel that is being compiled cannot be stopped; the user need not watch it finish.
        self.hide()
        if self.manual:
            self.manual.close()
        self.file.autosave.close()
        self.session.jobs.close()
        event.accept()

    def _take(self, dropped: list[Path]) -> None:
        for path in dropped:
            if path.suffix.lower() == TEMPLATE_SUFFIX:
                self.templates.apply_file(path, [self.session.entry] if self.session.entry else [])
        self.opener.open([path for path in dropped if path.suffix.lower() != TEMPLATE_SUFFIX])

    def _show_title(self) -> None:
        entry, path = self.session.entry, self.file.path
        title = entry and self.session.project.titles[entry.id]
        names = [name.replace("[*]", "[*][*]") for name in (path and path.name, title) if name]
        first, *rest = [*names, "Lithostep"]
        self.setWindowTitle(" – ".join([f"{first}[*]", *rest]))
        # Qt would send the title to the window manager at every move of a slider.
        if self.file.modified != self.isWindowModified():
            self.setWindowModified(self.file.modified)

    def _dock(self, title: str, content: QWidget) -> QDockWidget:
        dock = QDockWidget(title, self)
        dock.setObjectName(title)
        dock.setWidget(content)
        return dock

    def _refresh(self) -> None:
        project = self.session.project
        self._show_title()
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

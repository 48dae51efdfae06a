"""The main window."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QKeyEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QToolBar

from lithostep.project import TEMPLATE_SUFFIX
from lithostep_app.dialogs.well_editing.sheet import show_well_sheet
from lithostep_app.model.session import Session
from lithostep_app.widgets.text import tell
from lithostep_app.window.docks import Docks
from lithostep_app.window.history import History
from lithostep_app.window.manual import Manual
from lithostep_app.window.menus import build_menus
from lithostep_app.window.opening import Opener
from lithostep_app.window.plot_stage import PlotStage
from lithostep_app.window.recent import RecentFiles
from lithostep_app.window.saving import ProjectFile
from lithostep_app.window.status import StatusBar
from lithostep_app.window.tabs import WorkspaceTabs
from lithostep_app.window.templates import Templates
from lithostep_app.window.tree import ProjectTree
from lithostep_app.window.tree_search import SearchedTree
from lithostep_app.window.welcome import Welcome
from lithostep_resources import resource_path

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
            "Open a folder…": self.opener.ask_for_folder,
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
        self._top = self._top_row()
        self.resize((self.screen().availableSize() - _FRAME).boundedTo(_FIRST_SIZE))
        self.docks = Docks(self, self.searched_tree, self.tabs)
        self.plots = PlotStage(self.session, self.tabs, self)
        self.plots.filling_changed.connect(self._show_surroundings)
        self.history: History | None = None
        build_menus(self)
        self.setAcceptDrops(True)
        if isinstance(geometry := QSettings().value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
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

    def show_history(self) -> None:
        self.history = self.history or History(self.session, self)
        self.history.show()
        self.history.activateWindow()

    def reset_docks(self) -> None:
        self.docks.reset()

    def createPopupMenu(self) -> None:
        """Qt's own would offer to hide the row of workspaces."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Only an Esc that no tool had a use for gets here.
        if event.key() == Qt.Key.Key_Escape and self.plots.filling:
            self.plots.stop_filling()
        else:
            super().keyPressEvent(event)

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
        self.plots.return_all()
        QSettings().setValue("geometry", self.saveGeometry())
        self.docks.remember()
        if self.history:
            self.history.close()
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

    def _top_row(self) -> QToolBar:
        """The workspaces' tabs, across the whole width."""
        row = QToolBar("Workspaces", self, movable=False)
        row.setObjectName("Workspaces")
        if layout := row.layout():
            layout.setContentsMargins(2, 0, 2, 0)
        row.addWidget(self.tabs.bar).setVisible(True)
        self.addToolBar(row)
        row.hide()
        return row

    def _refresh(self) -> None:
        project = self.session.project
        self._show_title()
        wanted = self.tabs if project.entries or project.parts else self.welcome
        if wanted is self._centre.currentWidget():
            return
        self._centre.setCurrentWidget(wanted)
        if wanted is self.welcome:
            self.plots.return_all()
        self._show_surroundings()

    def _show_surroundings(self) -> None:
        shown = self._centre.currentWidget() is self.tabs and not self.plots.filling
        if shown:
            self.docks.bring_back()
        else:
            self.docks.put_away()
        self._top.setVisible(shown)

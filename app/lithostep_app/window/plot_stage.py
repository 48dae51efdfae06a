"""Letting any plot fill the window, or move to a window of its own."""

from functools import partial

from PySide6.QtCore import QByteArray, QObject, QSettings, Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu, QWidget

from lithostep_app.model.session import Session
from lithostep_app.views.workspace import Workspace
from lithostep_app.widgets.text import Notice
from lithostep_app.widgets.tool_bar import ToolBar
from lithostep_app.window.plot_frame import PlotFrame
from lithostep_app.window.plot_handles import PlotHandles, plots_in
from lithostep_app.window.tabs import WorkspaceTabs


class PlotStage(QObject):
    filling_changed = Signal()

    def __init__(self, session: Session, tabs: WorkspaceTabs, window: QMainWindow) -> None:
        super().__init__(window)
        self._session, self._tabs, self._window = session, tabs, window
        self.frames: dict[PlotFrame, str] = {}
        """Each plot that is out of its place, with its workspace's title."""
        self.filling: PlotFrame | None = None
        tabs.tables_made.connect(self._add_handles)
        tabs.bar.currentChanged.connect(self.stop_filling)
        session.changed.connect(self._show_titles)
        session.replaced.connect(self.return_all)

    def fill(self, plot: QWidget | None = None) -> None:
        """With no plot named: the one under the mouse, or else the one in use. Asked again, it returns."""
        if self.filling:
            self.stop_filling()
        elif plot is None and (window := self._active_frame()):
            window.setWindowState(window.windowState() ^ Qt.WindowState.WindowFullScreen)
        elif frame := self._frame(plot, with_tools=True):
            self.filling = frame
            frame.fill()
            self.filling_changed.emit()
            _focus(frame.plot, frame)

    def move_out(self, plot: QWidget | None = None) -> None:
        """To a window of its own, where the last was closed, or else on another screen if there is one."""
        if plot is None and (window := self._active_frame()):
            self.give_back(window)
            return
        plot = self.filling.plot if self.filling else plot
        self.stop_filling()
        if frame := self._frame(plot, with_tools=False):
            frame.become_window()
            # Undo, Save and the rest work from there too.
            actions = (each for menu in self._window.menuBar().findChildren(QMenu) for each in menu.actions())
            frame.addActions([action for action in actions if not action.shortcut().isEmpty()])
            self._place(frame)
            frame.show()
            frame.activateWindow()
            _focus(frame.plot, frame)

    def stop_filling(self) -> None:
        if self.filling:
            self.give_back(self.filling)

    def return_all(self) -> None:
        for frame in list(self.frames):
            self.give_back(frame)

    def give_back(self, frame: PlotFrame) -> None:
        if self.frames.pop(frame, None) is None:
            return
        if frame.isWindow():
            frame.setWindowState(frame.windowState() & ~Qt.WindowState.WindowFullScreen)
            QSettings().setValue("plot_window", frame.saveGeometry())
        _offer_handles(frame.plot, True)
        frame.give_back()
        if frame is self.filling:
            self.filling = None
            self.filling_changed.emit()
            _focus(frame.plot, frame.plot)

    def _active_frame(self) -> PlotFrame | None:
        return next((each for each in self.frames if each is QApplication.activeWindow()), None)

    def _add_handles(self) -> None:
        assert self._tabs.workspace is not None
        for plot in _homes(self._tabs.workspace):
            PlotHandles(plot, self.fill, self.move_out)

    def _frame(self, plot: QWidget | None, with_tools: bool) -> PlotFrame | None:
        workspace = self._tabs.workspace
        homes = (
            {each: home for each, home in _homes(workspace).items() if each.isVisible()} if workspace else {}
        )
        plot = plot or max(homes, key=_claim, default=None)
        if workspace is None or plot not in homes:
            self._session.message.emit("There is no plot on view.")
            return None
        assert plot is not None
        column = [plot, *filter(None, [getattr(plot, "sideways", None)])]
        # The tool bar and remarks stay if they serve other plots too.
        if homes[plot] is workspace and (with_tools or list(homes.values()).count(workspace) == 1):
            column = [*_tool_bars(workspace, plot), *column, *_remarks(workspace, plot)]
        frame = PlotFrame(workspace, homes[plot], plot, column)
        self.frames[frame] = self._tabs.title
        frame.return_wanted.connect(partial(self.give_back, frame))
        frame.move_wanted.connect(self.move_out)
        frame.print_wanted.connect(partial(self._tabs.bring_up, self._tabs.title))
        _offer_handles(plot, False)
        self._show_titles()
        return frame

    def _place(self, frame: PlotFrame) -> None:
        saved = QSettings().value("plot_window")
        if not (isinstance(saved, QByteArray) and frame.restoreGeometry(saved)):
            own = self._window.screen()
            area = next(
                (each for each in QGuiApplication.screens() if each is not own), own
            ).availableGeometry()
            frame.resize(area.size() * 0.7)
            frame.move(area.center() - frame.rect().center())
        if others := sum(each.isWindow() for each in self.frames) - 1:
            frame.move(frame.x() + 30 * others, frame.y() + 30 * others)

    def _show_titles(self) -> None:
        entry = self._session.entry
        for frame, title in self.frames.items():
            pages = frame.workspace.panels | frame.workspace.tables
            names = [title, *(name for name, page in pages.items() if page is frame.home)]
            well = f"   Current well: {self._session.project.titles[entry.id]}" if entry else ""
            frame.title.setText(", ".join(names) + "." + well)
            if frame.windowTitle() != (name := f"{', '.join(names)} – Lithostep"):
                frame.setWindowTitle(name)


def _homes(workspace: Workspace) -> dict[QWidget, QWidget]:
    """Each plot, with the workspace or page that holds it."""
    return {plot: home for home in (workspace, *workspace.pages) for plot in plots_in(home)}


def _claim(plot: QWidget) -> tuple[bool, bool, int]:
    focused = QApplication.focusWidget()
    in_use = focused is not None and (focused is plot or plot.isAncestorOf(focused))
    return plot.underMouse(), in_use, plot.width() * plot.height()


def _tool_bars(workspace: Workspace, plot: QWidget) -> list[QWidget]:
    return [
        bar
        for bar in workspace.findChildren(ToolBar)
        if bar.isVisible() and bar.window() is plot.window() and not plot.isAncestorOf(bar)
    ]


def _remarks(workspace: Workspace, plot: QWidget) -> list[QWidget]:
    """The warnings beside a plot, without which it could be misread."""
    notices = workspace.findChildren(Notice)
    return [each for each in notices if (holder := each.parentWidget()) and holder.isAncestorOf(plot)]


def _offer_handles(plot: QWidget, offered: bool) -> None:
    if handles := plot.findChild(PlotHandles):
        handles.offered = offered


def _focus(plot: QWidget, otherwise: QWidget) -> None:
    takers = (
        each for each in (plot, *plot.findChildren(QWidget)) if each.focusPolicy() != Qt.FocusPolicy.NoFocus
    )
    next((each for each in takers if each.isVisible()), otherwise).setFocus()

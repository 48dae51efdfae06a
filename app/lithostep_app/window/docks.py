"""The three docks. They have no title bars, whose height the plots can use."""

from functools import partial

from PySide6.QtCore import QByteArray, QEvent, QObject, QSettings, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from lithostep_app.widgets.folding_tabs import FoldingTabs
from lithostep_app.window.tabs import WorkspaceTabs

Area = Qt.DockWidgetArea
_ANY_HEIGHT = 16_777_215


class Docks(QObject):
    """Each workspace remembers whether its tables are folded, and how high they are when not."""

    def __init__(self, window: QMainWindow, tree: QWidget, tabs: WorkspaceTabs) -> None:
        super().__init__(window)
        self._window, self._tabs = window, tabs
        self.project = self._dock("Project", tree)
        self.parameters = self._dock("Parameters", tabs.panels)
        self.tables = self._dock("Tables", tabs.tables)
        self.all = (self.project, self.parameters, self.tables)
        self._away = False
        window.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        window.installEventFilter(self)
        self._arrange()
        self.put_away()
        saved = QSettings().value("docks")
        self._state = saved if isinstance(saved, QByteArray) else QByteArray()
        tabs.tables_made.connect(self._adopt)
        tabs.tables.currentChanged.connect(self._fit_tables)
        self.tables.topLevelChanged.connect(self._fit_tables)

    def put_away(self) -> None:
        """Hide them all, until `bring_back`."""
        if not self._away:
            self._away, self._state = True, self._window.saveState()
            for dock in self.all:
                dock.hide()

    def bring_back(self) -> None:
        if self._away:
            self._away = False
            if not self._window.restoreState(self._state):
                self._arrange()
            self._fit_tables()

    def remember(self) -> None:
        QSettings().setValue("docks", self._state if self._away else self._window.saveState())

    def reset(self) -> None:
        """As on first opening."""
        QSettings().remove("tables")
        if self._away:
            self._state = QByteArray()
            return
        self._arrange()
        for title, tables in self._tabs.table_tabs.items():
            tables.set_folded(self._starts_folded(title))
        self._fit_tables()

    def toggle(self, dock: QDockWidget) -> None:
        """Hide or show a dock at the side; fold or unfold the tables."""
        tables = self._tabs.table_tabs.get(self._tabs.title)
        if self._away:
            return
        if dock is self.tables and tables is not None:
            tables.set_folded(not (tables.folded or dock.isHidden()))
            dock.show()
        else:
            dock.setVisible(dock.isHidden())

    def toggle_floating(self, dock: QDockWidget) -> None:
        if not self._away:
            dock.setFloating(not dock.isFloating())
            dock.show()
            if dock is self.tables and dock.isFloating():
                self._tabs.table_tabs[self._tabs.title].set_folded(False)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # The window itself takes the drags of the lines between docks. Only those set the height.
        if event.type() == QEvent.Type.MouseButtonRelease and not self._away:
            tables = self._tabs.table_tabs.get(self._tabs.title)
            if tables is not None and tables.isVisible() and not (tables.folded or self.tables.isFloating()):
                QSettings().setValue(f"tables/{self._tabs.title}/height", self.tables.height())
        return False

    def _dock(self, title: str, content: QWidget) -> QDockWidget:
        dock = QDockWidget(title, self._window)
        dock.setObjectName(title)
        dock.setWidget(content)
        bare = QWidget(dock)
        dock.setTitleBarWidget(bare)
        # A floating dock needs a bar to be moved by.
        dock.topLevelChanged.connect(
            lambda floating: dock.setTitleBarWidget(None if floating else bare)  # type: ignore[arg-type]
        )
        return dock

    def _arrange(self) -> None:
        areas = (Area.LeftDockWidgetArea, Area.RightDockWidgetArea, Area.BottomDockWidgetArea)
        for dock, area in zip(self.all, areas, strict=True):
            dock.setFloating(False)
            self._window.addDockWidget(area, dock)
            dock.show()
        em = self._window.fontMetrics().height()
        self._window.resizeDocks(
            [self.project, self.parameters], [11 * em, 19 * em], Qt.Orientation.Horizontal
        )

    def _starts_folded(self, title: str) -> bool:
        usual = not self._tabs.registered[title].result_in_table
        return bool(QSettings().value(f"tables/{title}/folded", usual, bool))

    def _adopt(self, title: str, tables: FoldingTabs) -> None:
        tables.set_folded(self._starts_folded(title))
        tables.folding_changed.connect(partial(self._follow_folding, title, tables))

    def _follow_folding(self, title: str, tables: FoldingTabs) -> None:
        QSettings().setValue(f"tables/{title}/folded", tables.folded)
        if title == self._tabs.title and not self._away:
            self.tables.show()
            self._fit_tables()

    def _fit_tables(self) -> None:
        title = self._tabs.title
        if self._away or (tables := self._tabs.table_tabs.get(title)) is None:
            return
        docked = self._window.dockWidgetArea(self.tables) in (
            Area.BottomDockWidgetArea,
            Area.TopDockWidgetArea,
        )
        docked &= not self.tables.isFloating()
        self._tabs.tables.setMaximumHeight(tables.row_height if tables.folded and docked else _ANY_HEIGHT)
        tables.updateGeometry()
        if docked:
            # Tables that are open unasked start smaller.
            usual = self._window.height() // (5 if self._tabs.registration.result_in_table else 4)
            height = QSettings().value(f"tables/{title}/height", usual, int)
            assert isinstance(height, int)
            # The dock's limits must be the new ones before it is resized.
            if layout := self.tables.layout():
                layout.activate()
            self._window.resizeDocks(
                [self.tables], [tables.row_height if tables.folded else height], Qt.Orientation.Vertical
            )

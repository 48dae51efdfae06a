"""What an empty window shows."""

from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QHeaderView, QLabel, QTreeWidget, QTreeWidgetItem

from lithostep_app.widgets.empty import EmptyState
from lithostep_app.widgets.text import plain_tip
from lithostep_app.window.recent import RecentFiles


class Welcome(EmptyState):
    def __init__(
        self,
        icon: QIcon,
        actions: Mapping[str, Callable[[], object]],
        recent: RecentFiles,
        open_recent: Callable[[Path], object],
    ) -> None:
        super().__init__()
        self.offer("Lithostep", "Drop a log file or a folder of wells here, or open a project.", actions)
        picture = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        picture.setPixmap(icon.pixmap(QSize(88, 88), self.devicePixelRatioF()))
        self.column.insertWidget(1, picture)
        self._recent = recent
        self.files = QTreeWidget()
        self.files.setRootIsDecorated(False)
        self.files.setAllColumnsShowFocus(True)
        self.files.setHeaderLabels(["Recent files", "Folder"])
        self.files.header().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        self.files.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.files.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.files.setFixedWidth(34 * self.fontMetrics().height())
        self.files.itemActivated.connect(lambda item: open_recent(Path(item.text(1), item.text(0))))
        self.column.insertSpacing(self.column.count() - 1, 12)
        self.column.insertWidget(self.column.count() - 1, self.files, 0, Qt.AlignmentFlag.AlignHCenter)
        recent.changed.connect(self._list_files)
        self._list_files()

    def _list_files(self) -> None:
        paths = self._recent.paths()
        row = round(1.5 * self.fontMetrics().height())
        self.files.clear()
        for path in paths:
            item = QTreeWidgetItem(self.files, [path.name, str(path.parent)])
            item.setSizeHint(0, QSize(self.fontMetrics().horizontalAdvance(path.name) + row, row))
            item.setForeground(1, self.palette().placeholderText())
            item.setToolTip(0, plain_tip(f"Double-click to open {path}"))
        self.files.setFixedHeight(self.files.header().sizeHint().height() + row * len(paths) + 4)
        self.files.setVisible(bool(paths))

"""The project tree."""

from collections.abc import Sequence

from PySide6.QtCore import QMimeData, Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from lithostep.project import Entry
from lithostep_app.shell.session import Session
from lithostep_app.tracks.layout_tool import CURVE_MIME
from lithostep_app.widgets.text import plain_tip

ENTRY_ROLE = Qt.ItemDataRole.UserRole
CURVE_ROLE = Qt.ItemDataRole.UserRole + 1


class ProjectTree(QTreeWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._shown: object = None
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setIndentation(12)
        self.setDragEnabled(True)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.currentItemChanged.connect(self._select)
        session.changed.connect(self._refresh)

    def mimeData(self, items: Sequence[QTreeWidgetItem]) -> QMimeData:
        data = QMimeData()
        if name := items[0].data(0, CURVE_ROLE):
            data.setData(CURVE_MIME, name.encode())
        return data

    def _select(self, item: QTreeWidgetItem | None) -> None:
        if item is not None:
            self._session.select(item.data(0, ENTRY_ROLE))

    def _refresh(self) -> None:
        entries = self._session.project.entries
        self.blockSignals(True)
        if self._shown != (wells := [(entry.id, entry.well) for entry in entries]):
            self._shown = wells
            self.clear()
            for entry in entries:
                self._add(entry)
        for row, entry in enumerate(entries):
            item, current = self.topLevelItem(row), entry.id == self._session.entry_id
            if item and item.font(0).bold() != current:
                font = self.font()
                font.setBold(current)
                item.setFont(0, font)
                item.setExpanded(current)
        self.blockSignals(False)

    def _add(self, entry: Entry) -> None:
        def child(parent: QTreeWidgetItem, name: str, detail: str = "", tip: str = "") -> QTreeWidgetItem:
            item = QTreeWidgetItem(parent, [name, detail])
            item.setData(0, ENTRY_ROLE, entry.id)
            item.setToolTip(0, plain_tip(tip or name))
            item.setForeground(1, self.palette().placeholderText())
            item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsDragEnabled)
            return item

        well = entry.well
        root = child(self.invisibleRootItem(), well.name)
        root.setFirstColumnSpanned(True)
        curves = child(root, "Curves")
        for curve in well.curves:
            item = child(
                curves, curve.name, curve.symbol, f"{curve.name}: {curve.description}\nDrag it onto a track."
            )
            item.setData(0, CURVE_ROLE, curve.name)
            item.setFlags(item.flags() | Qt.ItemFlag.ItemIsDragEnabled)
        curves.setExpanded(True)
        if well.tops:
            tops = child(root, "Tops")
            for top in well.tops:
                child(tops, top.name, f"{top.depth:.1f}")

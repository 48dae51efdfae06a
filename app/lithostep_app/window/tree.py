"""The project tree."""

from collections.abc import Iterable, Sequence
from functools import partial, reduce
from typing import Any

from PySide6.QtCore import QEvent, QItemSelectionModel, QMimeData, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QCursor, QHelpEvent, QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QMenu, QToolTip, QTreeWidget, QTreeWidgetItem

from lithostep.project import Entry
from lithostep.project.seismic import without_line
from lithostep_app.dialogs.well_editing.menu import (
    add_export,
    condition_curve,
    edit_curve,
    edit_curve_by_hand,
    fill_well_menu,
    splice_curves,
)
from lithostep_app.dialogs.well_editing.sheet import show_well_sheet
from lithostep_app.model.session import Session
from lithostep_app.model.showing import reveal_depth
from lithostep_app.views.provenance import ProvenanceDialog, ask_about
from lithostep_app.views.well_editor import WellEditor
from lithostep_app.widgets.telling_ends import TellingEnds
from lithostep_app.widgets.text import plain_tip
from lithostep_app.widgets.theme import current_ink
from lithostep_app.window.tree_contents import Node, result_tip, seismic_nodes, well_node

_DRAGGED = ("curve", "result")
_LAG_IN_DRAGS_MS = 200
_PAGE_EXPORTS = {"Tops": "Tops", "Survey": "Trajectory"}


class Row(QTreeWidgetItem):
    def __init__(self, node: Node, entry_id: int | None) -> None:
        super().__init__()
        self.node, self.entry_id = node, entry_id
        self.shown: tuple[Entry, str, bool] | None = None
        """For a well: what its rows were last made from."""
        if node.kind not in _DRAGGED:
            self.setFlags(self.flags() & ~Qt.ItemFlag.ItemIsDragEnabled)
        # The blank row in a closed well is never seen.
        if node.text or node.kind == "well":
            self.restyle()

    def restyle(self) -> None:
        node = self.node
        ink = current_ink()
        self.setText(0, node.text)
        self.setText(1, node.detail)
        self.setToolTip(0, plain_tip(node.tip or node.text))
        for column, tone in enumerate(("text", "faint")):
            self.setForeground(column, ink.colour("warning" if node.flagged else tone))


class ProjectTree(QTreeWidget):
    """Rows are changed in place, so that expansion, selection and scrolling survive every edit."""

    refreshed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._editor = WellEditor(session)
        self._current: Row | None = None
        self._opened_by_itself: Row | None = None
        self._choosing = self._refreshing = False
        self._opening = session.openings
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setItemDelegateForColumn(0, TellingEnds(self))
        self.setIndentation(10)
        self.setDragEnabled(True)
        self.setUniformRowHeights(True)
        self.setExpandsOnDoubleClick(False)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        # The delegate paints it beside the names that leave room.
        self.setColumnHidden(1, True)
        self.currentItemChanged.connect(self._select)
        self.itemPressed.connect(self._select)
        self.itemExpanded.connect(self._refresh)
        self.itemDoubleClicked.connect(self._open)
        self._due = QTimer(self, singleShot=True, interval=_LAG_IN_DRAGS_MS)
        self._due.timeout.connect(self._refresh)
        session.changed.connect(self._follow)

    def rows(self, parent: QTreeWidgetItem | None = None) -> list[Row]:
        parent = parent or self.invisibleRootItem()
        return [row for index in range(parent.childCount()) if isinstance(row := parent.child(index), Row)]

    def set_open(self, rows: Iterable[Row], opened: bool) -> None:
        """Open or close many rows with one refresh."""
        self._refreshing = True
        for row in rows:
            row.setExpanded(opened)
        self._refreshing = False
        self._refresh()

    def mimeData(self, items: Sequence[QTreeWidgetItem]) -> QMimeData:
        # Not at the top: the tracks load pyqtgraph, which the empty window does without.
        from lithostep_app.views.tracks.layout_tool import CURVE_MIME

        data = QMimeData()
        if isinstance(row := self.currentItem(), Row) and row.node.kind in _DRAGGED:
            data.setData(CURVE_MIME, row.node.key.encode())
        return data

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            for row in self.findItems("", Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchRecursive):
                assert isinstance(row, Row)
                row.restyle()
        super().changeEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        handled = super().viewportEvent(event)
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            row = self.itemAt(event.pos())
            if isinstance(row, Row) and row.node.kind == "result":
                show = partial(self._show_tip, row, event.globalPos())
                ask_about(self._session, self._entry_of(row), row.node.key, result_tip, show)
        return handled

    def _show_tip(self, row: Row, place: QPoint, text: str) -> None:
        """A result's own words take the place of the general ones, if the mouse has stayed on it."""
        if QToolTip.isVisible() and self.itemAt(self.viewport().mapFromGlobal(QCursor.pos())) is row:
            QToolTip.showText(place, plain_tip(text), self.viewport())

    def _entry_of(self, row: Row) -> Entry:
        return next(entry for entry in self._session.project.entries if entry.id == row.entry_id)

    def _tell_history(self, row: Row) -> None:
        ProvenanceDialog(self._session, self._entry_of(row), row.node.key, self).open()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        row = self.currentItem()
        action = {
            Qt.Key.Key_Return: self._open,
            Qt.Key.Key_Enter: self._open,
            Qt.Key.Key_F2: self._rename,
            Qt.Key.Key_Delete: self._remove,
        }.get(Qt.Key(event.key()))
        if action and isinstance(row, Row) and row.isSelected():
            self._select(row)
            action(row)
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_key = event.reason() == QContextMenuEvent.Reason.Keyboard
        row = self.currentItem() if by_key else self.itemAt(event.pos())
        if not isinstance(row, Row):
            return
        if not row.isSelected():
            self.setCurrentItem(row)
        self._select(row)
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._fill_menu(menu, row)
        if menu.isEmpty():
            menu.close()
        else:
            menu.popup(event.globalPos())

    def _fill_menu(self, menu: QMenu, row: Row) -> None:
        node = row.node
        opening = partial(self._open, row)
        removal = partial(self._remove, row)
        match node.kind:
            case "well" | "curves":
                fill_well_menu(menu, self._session, self)
            case "curve":
                names = sorted(self._chosen_like(row), key=lambda name: name != node.key)
                count = len(names)
                menu.addAction("Properties…", opening)
                menu.addAction("How it was made…", partial(self._tell_history, row))
                menu.addAction("Condition…", partial(condition_curve, self._session, self, node.key))
                menu.addAction("Splice runs…", partial(splice_curves, self._session, self, names))
                menu.addAction("Edit by hand…", partial(edit_curve_by_hand, self._session, self, node.key))
                menu.addAction(f"Remove {count} curves\tDel" if count > 1 else "Remove\tDel", removal)
            case "result":
                menu.addAction("How it was made…", opening)
            case "top":
                menu.addAction("Show on the tracks", opening)
                menu.addAction("Rename…\tF2", partial(self._rename, row))
                menu.addAction("Delete\tDel", removal)
            case "page":
                menu.addAction("Open…", opening)
                if node.key in _PAGE_EXPORTS:
                    add_export(menu, self._editor, self, _PAGE_EXPORTS[node.key])
                    menu.addAction("Remove\tDel", removal)
            case "part":
                menu.addAction(f"Show in {node.workspace}", opening)
                action = menu.addAction(f"{node.key.removal}\tDel", removal)
                action.setEnabled(self._editor.entry.get(node.key.part) is not None)
            case "seismic":
                menu.addAction("Import seismic…", partial(self._session.import_requested.emit, "seismic"))
            case "line":
                menu.addAction(f"Show in {node.workspace}", opening)
                menu.addAction("Remove\tDel", removal)

    def _open(self, row: Row) -> None:
        match row.node.kind:
            case "well" | "curves" | "results" | "seismic":
                row.setExpanded(not row.isExpanded())
            case "curve":
                edit_curve(self._session, self, row.node.key)
            case "result":
                self._tell_history(row)
            case "top":
                reveal_depth(self._session, self._editor.well.tops[row.node.key].depth)
            case "page":
                show_well_sheet(self._session, self, row.node.key)
            case "part" | "line":
                self._session.workspace_requested.emit(row.node.workspace)

    def _rename(self, row: Row) -> None:
        match row.node.kind:
            case "well":
                self._editor.ask_name(
                    self,
                    "Rename well",
                    self._editor.well.name,
                    lambda name: self._editor.change("Rename well", name=name),
                )
            case "curve":
                self._open(row)
            case "top":
                self._editor.ask_top_name(self, row.node.key)

    def _remove(self, row: Row) -> None:
        node = row.node
        session = self._session
        editor = self._editor
        keys = self._chosen_like(row)
        self.clearSelection()
        match node.kind, node.key:
            case "well", _:
                editor.remove_wells(keys)
            case "curve", _:
                editor.remove_curves(keys)
            case "top", _:
                editor.remove_tops(keys)
            case "page", "Tops":
                editor.put_tops("Delete tops", ())
            case "page", "Survey":
                editor.change("Remove survey", survey=None)
            case "line", _:
                session.edit("Remove seismic", reduce(without_line, keys, session.project))
            case "part", listing:
                session.set_part(f"{listing.removal}: {node.text}", listing.part, None)

    def _chosen_like(self, row: Row) -> list[Any]:
        """The keys of the row and of those beside it that are selected."""
        beside = (each for each in self.rows(row.parent()) if each.node.kind == row.node.kind)
        return [
            each.node.key for each in beside if each is row or (each.isSelected() and not each.isHidden())
        ]

    def _select(self, row: QTreeWidgetItem | None) -> None:
        if isinstance(row, Row) and row.entry_id is not None and not self._refreshing:
            self._choosing = True
            self._session.select(row.entry_id)
            self._choosing = False

    def _follow(self) -> None:
        """While a setting is dragged, the view comes first."""
        entry, shown = self._session.entry, self._current and self._current.shown
        if not (self._session.in_gesture and entry and shown and shown[0].well is entry.well):
            self._refresh()
        elif not self._due.isActive():
            self._due.start()

    def _refresh(self) -> None:
        if self._refreshing:
            return
        # Taking a row away makes another the current one, which must not pass for the user's choice.
        self._refreshing = True
        try:
            self._show_project()
        finally:
            self._refreshing = False
        self.refreshed.emit()

    def _show_project(self) -> None:
        project = self._session.project
        if self._opening != self._session.openings:
            self._opening = self._session.openings
            self._current = self._opened_by_itself = None
            self.clear()
        held = {row.entry_id: row.node for row in self.rows()}
        titled = [(entry, project.titles[entry.id]) for entry in project.entries]
        wells = [held.get(entry.id) or well_node(entry, title, opened=False) for entry, title in titled]
        rows = self._match(self.invisibleRootItem(), [*wells, *seismic_nodes(project)], None)
        current = next((row for row in rows if row.entry_id == self._session.entry_id is not None), None)
        moved = current is not self._current
        if moved:
            self._mark(current, rows)
        for row, (entry, title) in zip(rows, titled, strict=False):
            if row.shown != (entry, title, row.isExpanded()):
                # A well that has been open keeps its rows when closed, and with them what was open in it.
                opened = row.isExpanded() or row.childCount() > 1
                row.shown = (entry, title, row.isExpanded())
                self._show(row, well_node(entry, title, opened=opened))
        if (
            moved
            and current
            and not (isinstance(at := self.currentItem(), Row) and at.entry_id == current.entry_id)
        ):
            # Left to itself, Qt takes the Ctrl of Ctrl+Z for a wish to add to the selection.
            self.setCurrentItem(current, 0, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _mark(self, current: Row | None, rows: list[Row]) -> None:
        """The current well is bold. Unless it was chosen here it opens, until the next one does."""
        for row in (row for row in rows if row is current or row is self._current):
            font = self.font()
            font.setBold(row is current)
            row.setFont(0, font)
        self._current = current
        if current is not None and not self._choosing and not current.isExpanded():
            if self._opened_by_itself is not None and self._opened_by_itself in rows:
                self._opened_by_itself.setExpanded(False)
            self._opened_by_itself = current
            current.setExpanded(True)

    def _show(self, row: Row, node: Node) -> None:
        if row.node != node:
            row.node = node
            row.restyle()
            self._match(row, node.children, row.entry_id)

    def _match(self, parent: QTreeWidgetItem, nodes: Sequence[Node], entry_id: int | None) -> list[Row]:
        """Make the rows under `parent` show `nodes`, keeping those that are there already."""
        places = {(node.kind, node.key): index for index, node in enumerate(nodes)}
        kept: dict[int, Row] = {}
        for row in self.rows(parent):
            place = places.get((row.node.kind, row.node.key), -1)
            if place > next(reversed(kept), -1):
                kept[place] = row
            else:
                parent.removeChild(row)
        rows: list[Row] = []
        new: list[Row] = []
        for index, node in enumerate(nodes):
            row = kept[index] if index in kept else _branch(node, entry_id, new)
            if index not in kept:
                parent.insertChild(index, row)
            elif row.node is not node:
                self._show(row, node)
            rows.append(row)
        # Last: between insertions, each of these would lay the whole tree out again.
        for row in new:
            if row.node.kind in ("curves", "seismic"):
                row.setExpanded(True)
        return rows


def _branch(node: Node, entry_id: int | None, made: list[Row]) -> Row:
    """The row of a node with all under it, each of which is added to `made`."""
    row = Row(node, node.key if node.kind == "well" else entry_id)
    made.append(row)
    for child in node.children:
        row.addChild(_branch(child, row.entry_id, made))
    return row

"""The Time-depth page: a well's relations, and its tops in each."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QBoxLayout, QMenu

from lithostep import Control, LithostepError
from lithostep.formats.files.output import file_stem
from lithostep.formats.inputs.checkshots import RELATION_TABLE
from lithostep.formats.results.time_depth import tops_in_time
from lithostep.project import Entry, Project
from lithostep.project.kept_relations import (
    CALIBRATED,
    LIVE,
    TIED,
    chosen_relation,
    renaming_relation,
    starting_from,
    with_active_relation,
    with_relation,
    without_relation,
)
from lithostep.project.relations import Relation, active_relation, named_relation, relation_names
from lithostep.project.tie_setup import tie_setup
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.views.checkshots.relations_exports import relation_exports
from lithostep_app.views.workspace import Export
from lithostep_app.widgets.file_dialogs import ask_save_path
from lithostep_app.widgets.table import CellEdit, Column, DataTable
from lithostep_app.widgets.table_page import TablePage
from lithostep_app.widgets.text import titled

_SCROLL_BAR = 18


@dataclass(frozen=True)
class _Listed:
    entry: Entry
    relations: dict[str, Relation | LithostepError]
    active: Relation | LithostepError


def _listed(project: Project, entry: Entry, control: Control) -> _Listed:
    def tried(work: Callable[[], Relation]) -> Relation | LithostepError:
        try:
            return work()
        except LithostepError as error:
            control.check()
            return error

    names = relation_names(project, entry)
    relations = {name: tried(partial(named_relation, project, entry, name, control)) for name in names}
    return _Listed(entry, relations, tried(partial(active_relation, project, entry, control)))


class RelationsPage(TablePage):
    """It follows the session by itself, and computes only while it is on view."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.feed: Feed[_Listed] = Feed(session.jobs, "Time-depth relations", self)
        self.tops = DataTable()
        self.problem.setIndent(4)
        if isinstance(row := self.layout(), QBoxLayout):
            row.setStretch(0, 3)
            row.insertWidget(1, self.tops, 2)
        self.table.setVerticalScrollMode(DataTable.ScrollMode.ScrollPerPixel)
        self.use_menu, self.add_menu, self.export_menu = QMenu(self), QMenu(self), QMenu(self)
        self._activating = self._item(self.use_menu, "Make it active", self._activate)
        self._automatic = self._item(self.use_menu, "Choose the active one automatically", self._automate)
        self._starting = self._item(self.use_menu, "Start the tie from it", self._start)
        self._keeping = self._item(self.add_menu, "Keep a copy of it", self._keep)
        self._item(self.add_menu, "Import…", partial(session.import_requested.emit, RELATION_TABLE.key))
        self.button("Use", "The active relation gives the times of every view of this well.", self.use_menu)
        self.button("Add", "A copy or a table, which later changes do not reach.", self.add_menu)
        self.export = self.button("Export", "The selected relation, or the tops in it.", self.export_menu)
        self.remove = self.removal("relations", self._remove)
        self.export_menu.aboutToShow.connect(self._fill_exports)
        self.table.edited.connect(self._rename)
        self.table.selectionModel().selectionChanged.connect(self._enable)
        self.feed.changed.connect(self._show)
        session.changed.connect(self._refresh)

    def exports(self) -> list[Export]:
        return relation_exports(self._session, self)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _refresh(self) -> None:
        session = self._session
        if session.entry and self.isVisible():
            self.feed.request(session.subject, partial(_listed, session.project, session.entry))
        else:
            self.feed.clear()
        self._show()

    def _show(self) -> None:
        listed, selected = self.feed.value, self.table.selected_rows()
        self.table.show_columns(_columns(listed) if listed and listed.relations else [])
        if self.table.columns:
            for column in range(len(self.table.columns) - 1):
                self.table.resizeColumnToContents(column)
            self.table.wrap_last_column()
        self.tops.show_columns(_tops(listed) if listed else [])
        self.tops.setMaximumWidth(self.tops.horizontalHeader().length() + _SCROLL_BAR)
        self.tops.setVisible(bool(self.tops.columns))
        if listed is None:
            self.problem.say(str(self.feed.error or ""), "error")
        elif isinstance(active := listed.active, Relation):
            said = (f"{active.name} is active.", active.why, active.doubt, *active.times.assumptions)
            self.problem.say(" ".join(filter(None, said)), "warning" if active.doubt else "text")
            names = list(listed.relations)
            self.table.select_row(min(selected[0], len(names) - 1) if selected else names.index(active.name))
        else:
            self.problem.say(str(active), "error")
        self._enable()

    def _selected(self) -> tuple[str, Relation | None]:
        rows, listed = self.table.selected_rows(), self.feed.value
        if not (listed and rows):
            return "", None
        name, relation = list(listed.relations.items())[rows[0]]
        return name, relation if isinstance(relation, Relation) else None

    def _enable(self) -> None:
        (name, relation), listed = self._selected(), self.feed.value
        self._activating.setEnabled(relation is not None)
        self._automatic.setEnabled(bool(listed and chosen_relation(listed.entry)))
        self._starting.setEnabled(bool(listed and relation and name != TIED and TIED in listed.relations))
        self._keeping.setEnabled(relation is not None and not self.feed.pending)
        self.export.setEnabled(relation is not None)
        self.remove.setEnabled(bool(name) and name not in LIVE)

    @staticmethod
    def _item(menu: QMenu, text: str, action: Callable[[], object]) -> QAction:
        item = menu.addAction(text)
        item.triggered.connect(lambda: action())
        return item

    def _edit(self, text: str, change: Callable[[Entry], Entry]) -> None:
        if entry := self._session.entry:
            try:
                self._session.edit_entry(text, change(entry))
            except LithostepError as error:
                self.problem.say(str(error), "error")

    def _activate(self) -> None:
        name = self._selected()[0]
        self._edit(f"Make {name} active", partial(with_active_relation, name=name))

    def _automate(self) -> None:
        self._edit("Choose the relation automatically", partial(with_active_relation, name=""))

    def _start(self) -> None:
        name = self._selected()[0]
        self._edit(f"Start the tie from {name}", partial(starting_from, name=name))

    def _keep(self) -> None:
        if kept := self._selected()[1]:
            self._edit(
                f"Keep a copy of {kept.name}",
                lambda entry: with_relation(entry, f"{kept.name} copy", kept.times, kept.origin, kept.doubt),
            )

    def _rename(self, edits: list[CellEdit]) -> None:
        names = list(self.feed.value.relations) if self.feed.value else []
        for row, _column, text in edits:
            if row < len(names):
                self._edit(f"Rename {names[row]}", partial(renaming_relation, old=names[row], new=text))

    def _remove(self, rows: list[int]) -> None:
        names = list(self.feed.value.relations) if self.feed.value else []
        self._session.begin_gesture()
        for name in (names[row] for row in rows if names[row] not in LIVE):
            self._edit(f"Remove {name}", partial(without_relation, name=name))
        self._session.end_gesture()

    def _fill_exports(self) -> None:
        self.export_menu.clear()
        name = self._selected()[0]
        for export in relation_exports(self._session, self, name):
            kinds = ", ".join(suffix[1:].upper() for suffix in export.suffixes)
            self._item(self.export_menu, f"{export.title} ({kinds})…", partial(self._export, export, name))

    def _export(self, export: Export, name: str) -> None:
        entry = self._session.entry
        well, unit = (entry.well.name, entry.well.depth_unit) if entry else ("", "")
        stem = file_stem(f"{well}_{name}_{export.stem}")
        if path := ask_save_path(self, f"Export: {export.title}, {name}", stem, export.suffixes):
            try:
                export.write(path)
            except LithostepError as error:
                self.problem.say(str(error), "error")
            else:
                self._session.message.emit(f"Wrote {path}, with depths in {unit}")


def _columns(listed: _Listed) -> list[Column]:
    active = listed.active if isinstance(listed.active, Relation) else None
    start = (tie_setup(listed.entry).start or CALIBRATED) if TIED in listed.relations else ""
    depth = listed.entry.well.depth

    def use(name: str) -> str:
        uses = {"active": active and name == active.name, "tie's start": name == start}
        return ", ".join(text for text, holds in uses.items() if holds).capitalize()

    def later(each: Relation | LithostepError) -> str:
        if not (active and isinstance(each, Relation)) or each.name == active.name:
            return ""
        by = each.times.twt_at(depth) - active.times.twt_at(depth)
        return " to ".join(dict.fromkeys(f"{value:+z.1f}" for value in (by.min(), by.max())))

    held = listed.relations.values()
    origins = [f"{each.origin} {each.doubt}" if isinstance(each, Relation) else str(each) for each in held]
    return [
        Column("Relation", list(listed.relations), editable=True, tip="Type to rename one that is kept."),
        Column("Use", [*map(use, listed.relations)]),
        Column("Difference (ms)", [*map(later, held)], tip="Its time minus the active one's, over the logs."),
        Column("Origin", [origin.strip() for origin in origins]),
    ]


def _tops(listed: _Listed) -> list[Column]:
    """The active relation's times come first."""
    well, active = listed.entry.well, listed.active
    if not (well.tops and isinstance(active, Relation)):
        return []
    others = (each for each in listed.relations.values() if isinstance(each, Relation))
    timed = {each.name: each.times for each in (active, *others)}
    found = ([name for name, times in timed.items() if times.assumed_at(top.depth)] for top in well.tops)
    assumed = ["All" if len(names) == len(timed) > 1 else ", ".join(names) for names in found]
    return [
        Column("Top", [top.name for top in well.tops]),
        Column(titled("MD", well.depth_unit), np.array([top.depth for top in well.tops]), 1),
        *(Column(f"{name} (ms)", tops_in_time(times)["twt_ms"], 1) for name, times in timed.items()),
        Column("Assumed in", assumed, tip="The top lies beyond the checkshots and the sonic of these."),
    ]

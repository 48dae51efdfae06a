"""The lists of proposals and of doubtful picks."""

from collections.abc import Callable, Collection
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QHBoxLayout, QMenu, QPushButton, QVBoxLayout, QWidget

from lithostep.phrases import counted
from lithostep.project.proposal_cautions import Caution, cautions
from lithostep_app.widgets.fields import Choice, NumberField
from lithostep_app.widgets.table import Column, DataTable
from lithostep_app.widgets.text import Notice, menu_text, plain_label, plain_tip
from lithostep_app.workspaces.correlation.proposal_review import Review
from lithostep_app.workspaces.correlation.proposal_rows import STATUS_WORDS, Row

_ALL_TOPS = "All tops"
_MOST_LISTED = 15
_DIMMED = "QTableView {color: palette(placeholder-text)}"
_FIRST_LEAST_PERCENT = 80.0
_CAUTION_WORDS: dict[Caution, str] = {
    "log end": "too near an end of the logs to be checked",
    "fully picked": "in wells that seem fully picked without them",
}


class _RowsPage(QWidget):
    """A table of some of a review's rows, whose selection is the review's chosen row."""

    def __init__(self, review: Review) -> None:
        super().__init__()
        self.review = review
        self.rows: list[Row] = []
        self.table = DataTable()
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.table.installEventFilter(self)
        self.table.selectionModel().selectionChanged.connect(self._pick)
        # A click on the row that is chosen already brings it back into view.
        self.table.clicked.connect(self._pick)
        sorted_anew = self.table.horizontalHeader().sortIndicatorChanged
        sorted_anew.connect(self._mark_chosen, Qt.ConnectionType.QueuedConnection)
        self._following = False
        self._place = 0
        self.remark = Notice()
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(2, 2, 2, 0)
        self.column.setSpacing(2)
        self.column.addWidget(self.remark)
        self.column.addWidget(self.table, 1)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        return (
            isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and self.review.key(event)
        )

    def step(self, by: int) -> None:
        """Choose the next row as the table is sorted, and after the last the first."""
        if self.rows:
            # If the chosen row has gone, the next has moved up into its place.
            gone = by > 0 and not self.table.selected_rows()
            self.table.selectRow((self._place + by - gone) % len(self.rows))

    def _pick(self) -> None:
        if not self._following and (selected := self.table.selected_rows()):
            self.review.choose(self.rows[selected[0]])

    def _mark_chosen(self) -> None:
        self._following = True
        if self.review.current in self.rows:
            index = self.rows.index(self.review.current)
            if [index] != self.table.selected_rows():
                self.table.select_row(index)
            self._place = self.table.currentIndex().row()
        else:
            self.table.selectionModel().clear()
        self._following = False

    def _show(self, rows: list[Row], *more: Column) -> None:
        wells = {entry.id: entry.well for entry in self.review.session.project.entries}
        units = [wells[row.well].depth_unit for row in rows]
        mixed = len(set(units)) > 1
        self.rows, self._following = rows, True
        self.table.show_columns(
            [
                Column("Well", [self.review.session.project.titles[row.well] for row in rows]),
                Column("Top", [row.name for row in rows]),
                Column("MD" if mixed or not rows else f"MD ({units[0]})", [row.depth for row in rows], 2),
                *([Column("Unit", units)] if mixed else []),
                *more,
            ]
        )
        self._mark_chosen()


class ProposalList(_RowsPage):
    def __init__(self, review: Review, panel_wells: Callable[[], Collection[int]]) -> None:
        super().__init__(review)
        self._panel_wells = panel_wells
        self._listed_from: object = None
        self.top = Choice({_ALL_TOPS: None})
        self.wells = Choice({"All wells": False, "Wells in the panel": True})
        self.least = NumberField()
        self.least.setFixedWidth(40)
        self._least = _FIRST_LEAST_PERCENT
        self.least.show_value(self._least)
        self.least.committed.connect(self._set_least)
        self.least.rejected.connect(lambda text: review.session.message.emit(text) if text else None)
        self.accept = _button("Accept (A)", "Make the chosen proposal a pick, and go to the next.")
        self.absent = _button("Absent (X)", "Say that the well lacks the chosen top, or take that back.")
        self.skip = _button("Next (N)", "Go to the next without an answer. P goes back.")
        self.accept_all = _button("Accept all", "Accept the depths that are proposed with this confidence.")
        self.accept.clicked.connect(review.accept)
        self.absent.clicked.connect(review.turn_absent)
        self.skip.clicked.connect(lambda: self.step(1))
        self._menu = QMenu(self)
        self._menu.aboutToShow.connect(self._fill_menu)
        self.accept_all.setMenu(self._menu)
        line = QHBoxLayout()
        for choice in (self.top, self.wells):
            choice.setMinimumContentsLength(10)
            choice.setMaximumWidth(190)
            choice.committed.connect(self._filter)
        for widget in (self.top, self.wells, self.accept, self.absent, self.skip):
            line.addWidget(widget)
        line.addStretch()
        for each in (self.accept_all, plain_label("from"), self.least, plain_label("%")):
            line.addWidget(each)
        self.column.insertLayout(0, line)

    def refresh(self) -> None:
        review, current = self.review, self.review.current
        rows = [row for row in review.rows if row.status != "doubtful"]
        names = {row.name.casefold(): row.name for row in rows}
        if (wanted := self.top.value) is not None:
            names.setdefault(wanted, self.top.currentText())
        self.top.show_options({_ALL_TOPS: None} | {names[key]: key for key in sorted(names)})
        wells = set(self._panel_wells()) if self.wells.value else None
        rows = [r for r in rows if wanted in (None, r.key[1]) and (wells is None or r.well in wells)]
        rows = self._keeping_place(rows)
        self._show(
            rows,
            Column("Confidence (%)", [row.percent for row in rows], tip=review.meaning),
            Column("Status", [row.words for row in rows]),
        )
        # A row's status can change to a longer one after the columns were sized.
        widest = max(map(self.table.fontMetrics().horizontalAdvance, STATUS_WORDS.values()))
        self.table.setColumnWidth(len(self.table.columns) - 1, widest + 24)
        if (style := _DIMMED * review.stale) != self.table.styleSheet():
            self.table.setStyleSheet(style)
        self.remark.say(*self._remark())
        self.accept.setEnabled(current is not None and current.open)
        self.absent.setEnabled(current is not None and current.status != "doubtful")
        self.absent.setText("Not absent (X)" if current and current.status == "said absent" else "Absent (X)")
        self.skip.setEnabled(bool(rows))
        self.accept_all.setEnabled(any(row.status == "proposed" for row in review.rows))

    def _keeping_place(self, rows: list[Row]) -> list[Row]:
        """Rows keep their order until there are new proposals. Those are sorted around the chosen row."""
        places = {row.key: place for place, row in enumerate(self.rows) if row.open}
        held, current = self.review.feed.value, self.review.current
        if held is self._listed_from and all(row.key in places for row in rows if row.open):
            return sorted(rows, key=lambda row: places[row.key] if row.open else len(self.rows))
        self._listed_from = held
        if current in rows and current.open and current.key in places:
            rows.remove(current)
            rows.insert(min(places[current.key], sum(row.open for row in rows)), current)
        return rows

    def _remark(self) -> tuple[str, str]:
        review = self.review
        if review.feed.error:
            return str(review.feed.error), "error"
        if not review.on:
            return "Proposals are switched off, on the Propose panel.", "faint"
        if not review.has_picks:
            return "Pick a top in one well or more, and it is proposed in the others.", "faint"
        if review.feed.value is None:
            return "Proposing tops…", "faint"
        return review.record(self._least) if self.rows else "Nothing is left to review here.", "faint"

    def _filter(self) -> None:
        self.rows, self._place = [], 0
        self.refresh()
        if self.review.current not in self.rows:
            self.review.choose(None)
        self.table.setFocus(Qt.FocusReason.MouseFocusReason)

    def _set_least(self, percent: float) -> None:
        if 0 <= percent <= 100:
            self._least = percent
        else:
            self.review.session.message.emit("A confidence lies between 0 and 100%.")
        self.least.show_value(self._least)
        self.remark.say(*self._remark())

    def _fill_menu(self) -> None:
        review, current = self.review, self.review.current
        for old in self._menu.findChildren(QMenu):
            old.deleteLater()
        self._menu.clear()
        if not review.settled:
            self._menu.addAction("The proposals are being renewed").setEnabled(False)
            return
        scopes: dict[str, list[Row]] = {}
        if entry := review.session.project.entry(current.well) if current else review.session.entry:
            scopes[f"In {review.session.project.titles[entry.id]}"] = review.surer_than(
                self._least, well=entry.id
            )
        if name := current.name if current else self.top.value and self.top.currentText():
            scopes[f"Of {name}"] = review.surer_than(self._least, name=name)
        scopes["In the whole field"] = review.surer_than(self._least)
        held = cautions(review.session.project, review.correlation)
        for text, rows in scopes.items():
            safe = [row for row in rows if row.key not in held]
            title = menu_text(f"{text}: {counted(len(safe), 'proposal')}")
            left = f"Left for you to look at: {len(rows) - len(safe):,}." * (len(safe) < len(rows))
            self._menu.addAction(title, partial(review.accept_all, safe, left)).setEnabled(bool(safe))
        self._menu.addSeparator()
        for caution, words in _CAUTION_WORDS.items():
            if rows := [row for row in review.surer_than(self._least) if held.get(row.key) == caution]:
                self._list_left_out(f"Left out: {len(rows):,} {words}", rows)

    def _list_left_out(self, title: str, rows: list[Row]) -> None:
        menu = self._menu.addMenu(title)
        for row in rows[:_MOST_LISTED]:
            text = menu_text(f"Look at {self.review.title(row)} ({row.percent}%)")
            menu.addAction(text, partial(self.review.choose, row))
        menu.addSeparator()
        menu.addAction(
            f"Accept {counted(len(rows), 'proposal')} anyway", partial(self.review.accept_all, rows)
        )


class DoubtfulList(_RowsPage):
    def refresh(self) -> None:
        rows = [row for row in self.review.rows if row.status == "doubtful"]
        misses = [(row.depth or 0) - (row.expected or 0) for row in rows]
        self._show(
            rows,
            Column("Expected", [row.expected for row in rows], 2, tip="Where the other wells would put it."),
            Column("Deeper by", misses, 2),
        )
        if rows:
            self.remark.say("These picks disagree with all their neighbours. Only you can move them.")
        else:
            self.remark.say(
                "No pick was found to disagree with all its neighbours."
                if self.review.feed.good
                else "Picks are checked when tops are proposed."
            )


def _button(text: str, tip: str) -> QPushButton:
    button = QPushButton(text)
    button.setToolTip(plain_tip(tip))
    # The keys stay with the list or the panel.
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return button

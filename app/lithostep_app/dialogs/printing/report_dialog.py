"""The choice of a report's parts, interval and paper."""

from collections.abc import Callable, Iterator, Sequence

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QGridLayout,
    QHeaderView,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from lithostep import LithostepError, Well
from lithostep.phrases import listed
from lithostep.project.report import ReportChoice
from lithostep_app.dialogs.printing.parts import ReportPart, Selection
from lithostep_app.dialogs.printing.report import reported_interval
from lithostep_app.dialogs.printing.settings import DEPTH_SCALES, PAPERS_MM
from lithostep_app.widgets.dialog import PreviewDialog
from lithostep_app.widgets.fields import Choice, NumberField
from lithostep_app.widgets.form import Form

Tick = Qt.CheckState
_POLL_MS = 10
_PATH = Qt.ItemDataRole.UserRole
Look = Callable[[str], Iterator[ReportPart | None]]


class ReportDialog(PreviewDialog):
    """`look` gives a chapter's parts, and None while it waits. Only chapters ticked or opened are asked."""

    def __init__(
        self, parent: QWidget, well: Well, chapters: Sequence[str], choice: ReportChoice, look: Look
    ) -> None:
        super().__init__(parent, f"Well report: {well.name}", "Save PDF…")
        self._well, self._look, self._first = well, look, choice
        self._waiting: list[str] = []
        self._seen: set[str] = set()
        self._changed: set[str] = set()
        self._steps: Iterator[ReportPart | None] | None = None
        self._found: list[ReportPart] = []
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._step)
        self.form, self.tree = Form(), QTreeWidget()
        self._add_tree(chapters)
        self._add_form()
        grid = QGridLayout(self)
        grid.addWidget(self.tree, 0, 0)
        grid.addWidget(self.form, 0, 1)
        grid.addWidget(self.buttons, 1, 0, 1, 2)
        em = self.fontMetrics().height()
        self.form.setFixedWidth(20 * em)
        self.resize(46 * em, 33 * em)
        self.finished.connect(self._timer.stop)
        self.tree.setFocus()
        self._check()

    def _add_tree(self, chapters: Sequence[str]) -> None:
        tree, first = self.tree, Selection(self._first.parts)
        tree.setColumnCount(2)
        tree.setHeaderHidden(True)
        tree.header().setStretchLastSection(False)
        tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        tree.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        # That palette keeps an empty box visible on a dark ground.
        tree.setPalette(QApplication.palette(QCheckBox()))
        self.rows = {title: QTreeWidgetItem(tree, [title]) for title in chapters}
        for title, row in self.rows.items():
            row.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
            row.setCheckState(0, Tick.Checked if first.touches(title) else Tick.Unchecked)
            if first.touches(title):
                self._ask(row)
        tree.itemExpanded.connect(self._ask)
        tree.itemChanged.connect(self._ticked)

    def _add_form(self) -> None:
        form, first = self.form, self._first
        self.top, self.base = NumberField("Top"), NumberField("Base")
        self.scale = Choice({name: name for name in DEPTH_SCALES})
        self.paper = Choice({name: name for name in PAPERS_MM})
        self.turned = Choice({"Portrait": False, "Landscape": True})
        self._ends = {self.top: first.top, self.base: first.base}
        for field, value in self._ends.items():
            field.show_value(value)
            field.committed.connect(lambda depth, field=field: self._set_end(field, depth))
        for box, shown in zip(
            (self.scale, self.paper, self.turned), (first.scale, first.paper, first.landscape), strict=True
        ):
            box.show_value(shown)
        tip = "The log plots cover these depths. Blank takes the interval of each result."
        form.heading("Log plots")
        form.row(f"MD ({self._well.depth_unit})", self.top, self.base, tip=tip, field="interval")
        form.row("Scale", self.scale, tip="Automatic fits a plot on five pages at most.")
        form.heading("Pages")
        form.row("Paper", self.paper, self.turned, tip="For the whole report.")
        self.summary = form.remark()

    @property
    def looking(self) -> bool:
        return bool(self._waiting)

    @property
    def choice(self) -> ReportChoice:
        return ReportChoice(
            tuple(path for title in self.rows for path in self._paths(title)),
            self._ends[self.top],
            self._ends[self.base],
            self.scale.value or self._first.scale,
            self.paper.value or "A4",
            bool(self.turned.value),
        )

    def _paths(self, title: str) -> list[str]:
        row = self.rows[title]
        if title in self._seen:
            return [each.data(0, _PATH) for each in _children(row) if each.checkState(0) == Tick.Checked]
        if title in self._changed:
            return [title] if row.checkState(0) == Tick.Checked else []
        return [path for path in self._first.parts if Selection([path]).touches(title)]

    def _set_end(self, field: NumberField, depth: float | None) -> None:
        self._ends[field] = depth
        self._check()

    def _ask(self, row: QTreeWidgetItem) -> None:
        if (title := row.text(0)) not in (*self._seen, *self._waiting):
            self._waiting.append(title)
            with QSignalBlocker(self.tree):
                row.setText(1, "Looking…")
            self._timer.start()

    def _step(self) -> None:
        title = self._waiting[0]
        self._steps = self._steps or self._look(title)
        for part in self._steps:
            if part is None:
                return
            self._found.append(part)
        self._show_parts(title, self._found)
        self._steps, self._found = None, []
        del self._waiting[0]
        if not self._waiting:
            self._timer.stop()
        self._check()

    def _show_parts(self, title: str, parts: Sequence[ReportPart]) -> None:
        row, wanted = self.rows[title], Selection(self._paths(title))
        self._seen.add(title)
        with QSignalBlocker(self.tree):
            for part in parts:
                child = QTreeWidgetItem(row, [part.name, part.size])
                child.setData(0, _PATH, part.path)
                child.setData(1, _PATH, part.usual)
                child.setCheckState(0, Tick.Checked if wanted.holds(part) else Tick.Unchecked)
            row.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.DontShowIndicatorWhenChildless)
            row.setDisabled(not parts)
            _sum_up(row)
        row.setExpanded(True)

    def _ticked(self, row: QTreeWidgetItem) -> None:
        with QSignalBlocker(self.tree):
            chapter = row.parent() or row
            self._changed.add(chapter.text(0))
            if row is chapter:
                # A chapter's box gives its usual parts, or none.
                ticked = any(each.checkState(0) == Tick.Checked for each in _children(row))
                for each in _children(row):
                    each.setCheckState(
                        0, Tick.Checked if each.data(1, _PATH) and not ticked else Tick.Unchecked
                    )
            if chapter.text(0) in self._seen:
                _sum_up(chapter)
        self._ask(chapter)
        self._check()

    def _check(self) -> None:
        choice, error = self.choice, None
        try:
            reported_interval(self._well, choice.top, choice.base)
        except LithostepError as refusal:
            error = refusal
        self.form.flag(error)
        self.ok.setEnabled(bool(choice.parts) and error is None)
        chapters = [title for title in self.rows if self._paths(title)]
        said = f"In the report: {listed(chapters, len(self.rows))}." if chapters else "Tick what to print."
        self.summary.say(said, "faint")


def _children(row: QTreeWidgetItem) -> list[QTreeWidgetItem]:
    return [child for index in range(row.childCount()) if (child := row.child(index))]


def _sum_up(row: QTreeWidgetItem) -> None:
    count, ticked = row.childCount(), sum(each.checkState(0) == Tick.Checked for each in _children(row))
    row.setText(1, f"{ticked} of {count}" if count else "No result")
    row.setCheckState(
        0, Tick.Unchecked if not ticked else Tick.Checked if ticked == count else Tick.PartiallyChecked
    )

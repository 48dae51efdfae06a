"""The open project, and the one way to change it."""

from collections import Counter
from collections.abc import Callable, Hashable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from lithostep.phrases import listed
from lithostep.project import Entry, Part, Project
from lithostep.project.formulas import formula_faults, recalculated_project
from lithostep_app.model.jobs import JobRunner

Value = TypeVar("Value")
_UNDO_STEPS = 500
_FIRST_HOLD_MS = 300


class _Edit(QUndoCommand):
    def __init__(
        self, session: "Session", text: str, project: Project, entry_id: int | None, gesture: int
    ) -> None:
        super().__init__(text)
        self._session, self._gesture = session, gesture
        self._before, self._after = (session.project, session.entry_id), (project, entry_id)

    def id(self) -> int:
        return self._gesture

    def mergeWith(self, other: QUndoCommand) -> bool:
        assert isinstance(other, _Edit)
        self._after = other._after
        return True

    def redo(self) -> None:
        self._session._show(*self._after)

    def undo(self) -> None:
        self._session._show(*self._before)


class Session(QObject):
    changed = Signal()
    """The project or the current well is another."""
    replaced = Signal()
    """Another project was opened."""
    depth_range_changed = Signal()
    lit_changed = Signal()
    """`lit` holds other depths."""
    cursor_changed = Signal(object)
    """`cursor` is another. It comes with whatever set it."""
    zoom_requested = Signal(int, float, float)
    """The views of the well with this id should show these measured depths."""
    readout = Signal(str)
    """What lies under the cursor."""
    message = Signal(str)
    """A passing remark for the status bar."""
    import_requested = Signal(str)
    """A workspace lacks a kind of input, such as "logs" or "checkshots", and the user wants to load it."""
    workspace_requested = Signal(str)
    """The workspace of this title should come to the front."""
    sheet_requested = Signal(str)
    """The current well's sheet should open at the page of this title."""
    line_read = Signal(object)
    """These `Traces` were read. The window adds them, since what they are for depends on the tab in front."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = Project()
        self.entry_id: int | None = None
        self.jobs = JobRunner(self)
        self.undo_stack = QUndoStack(self)
        self.undo_stack.setUndoLimit(_UNDO_STEPS)
        self.depth_ranges: dict[int, tuple[float, float]] = {}
        """The measured depths on view for each well, shared by all workspaces."""
        self.lit: dict[int, tuple[tuple[float, float], ...]] = {}
        """For each well, the selected intervals of measured depth, which are lit in all depth views."""
        self.lassoed = False
        """Whether they were chosen by a lasso on a plot."""
        self.cursor: tuple[int, float] | None = None
        """A well's id, and the measured depth in it that is pointed at."""
        self._gestures = 0
        self.in_gesture = False
        self.openings = 0
        """How many projects have been opened: tells the open one from those before."""
        self._removed: dict[int, Entry] = {}
        self._reuses: Counter[int | None] = Counter()
        """How often each id has gone from a removed well to a new one."""
        self._held: Callable[[], object] | None = None
        self._hold_timer = QTimer(self, singleShot=True, interval=_FIRST_HOLD_MS)
        self._hold_timer.timeout.connect(self._stop_holding)
        self._finished_at_release = 0
        self.jobs.idle.connect(self.release_held)

    @property
    def entry(self) -> Entry | None:
        """The current well with its settings."""
        return self.project.entry(self.entry_id)

    @property
    def subject(self) -> Hashable:
        """Tells the current well from all others, in earlier projects too: what to give `Feed.request`.

        A well in another depth unit is another subject, since no depth of the old one holds for it.
        """
        unit = self.entry and self.entry.well.depth_unit
        return self.openings, self.entry_id, self._reuses[self.entry_id], unit

    def open(self, project: Project, entry_id: int | None = None) -> None:
        """Start on another project, with nothing to undo."""
        self._held, self.in_gesture = None, False
        self.openings += 1
        self.depth_ranges.clear()
        self.lit, self.cursor = {}, None
        self.undo_stack.clear()
        self._show(self._recalculated(project), entry_id)
        self._removed.clear()
        self.replaced.emit()

    def select(self, entry_id: int) -> None:
        if entry_id != self.entry_id:
            self._show(self.project, entry_id)

    def edit(self, text: str, project: Project, select: int | None = None) -> None:
        """Replace the project, as one undo step named `text`. Calculated curves follow."""
        project = self._recalculated(project)
        gesture = self._gestures if self.in_gesture else -1
        self.undo_stack.push(_Edit(self, text, project, self.entry_id if select is None else select, gesture))

    def edit_entry(self, text: str, entry: Entry) -> None:
        self.edit(text, self.project.replacing(entry))

    def set_part(self, text: str, part: Part[Value], value: Value | None) -> None:
        """Change one part of the current well."""
        entry = self.entry
        if entry is not None and entry.get(part) != value:
            self.edit_entry(text, entry.with_part(part, value))

    def add(self, entry: Entry) -> None:
        project = self.project.adding(entry)
        self.depth_ranges.pop(project.entries[-1].id, None)
        self.edit(f"Add {entry.well.name}", project, project.entries[-1].id)

    def begin_gesture(self) -> None:
        """Until `end_gesture`, all edits are one undo step."""
        self._gestures += 1
        self.in_gesture = True
        self._hold_timer.setInterval(_FIRST_HOLD_MS)

    def live(self, make_edit: Callable[[], object]) -> None:
        """Make an edit of a drag. While the last one's result is on its way, only the newest is kept back:
        cancelling at every mouse move would let no result through."""
        self._held = make_edit
        if not (self.in_gesture and self.jobs.busy):
            self.release_held()
        elif not self._hold_timer.isActive():
            self._hold_timer.start()

    def end_gesture(self) -> None:
        self.release_held()
        self.in_gesture = False

    def set_depth_range(self, top: float, base: float) -> None:
        if self.entry_id is not None:
            self.depth_ranges[self.entry_id] = (top, base)
            self.depth_range_changed.emit()

    def light(self, intervals: dict[int, tuple[tuple[float, float], ...]], lassoed: bool = False) -> None:
        """Select these intervals, by well id, in place of any others. That is no edit."""
        self.lit, self.lassoed = {key: held for key, held in intervals.items() if held}, lassoed
        self.lit_changed.emit()

    def select_depths(self, *intervals: tuple[float, float]) -> None:
        """Select intervals of the current well, or with none clear the selection."""
        self.light({} if self.entry_id is None else {self.entry_id: intervals})

    def point_at(self, cursor: tuple[int, float] | None, source: object = None) -> None:
        if cursor != self.cursor:
            self.cursor = cursor
            self.cursor_changed.emit(source)

    def _recalculated(self, project: Project) -> Project:
        project = recalculated_project(project)
        for entry in project.entries:
            before = self.project.entry(entry.id)
            faults = {} if entry is before else formula_faults(entry)
            known = formula_faults(before) if before and faults else {}
            if new := [name for name in faults if name not in known]:
                text = f"{listed(new)} of {entry.well.name} cannot be calculated. {faults[new[0]]}"
                # After whatever the edit itself has to say.
                QTimer.singleShot(0, self, partial(self.message.emit, text))
        return project

    def release_held(self) -> None:
        """Make the edit that `live` has kept back, if any: the last one's result has been shown."""
        self._hold_timer.stop()
        held, self._held = self._held, None
        if held:
            self._finished_at_release = self.jobs.finished_count
            held()

    def _stop_holding(self) -> None:
        """If nothing came of the last edit in that time, the next gets longer."""
        if self.jobs.finished_count == self._finished_at_release:
            self._hold_timer.setInterval(2 * self._hold_timer.interval())
        self.release_held()

    def _show(self, project: Project, entry_id: int | None) -> None:
        if project.entry(entry_id) is None:
            entry_id = project.entries[0].id if project.entries else None
        self._forget_replaced_wells(project)
        self._keep_depths_on_view(project)
        self.project = project
        self.entry_id = entry_id
        self.changed.emit()

    def _forget_replaced_wells(self, project: Project) -> None:
        """A new well may get the id of one that was removed, but not its view. One that is put back does."""
        for entry in project.entries:
            if self._removed.pop(entry.id, entry).well is not entry.well:
                self._reuses[entry.id] += 1
                self.depth_ranges.pop(entry.id, None)
                self.lit.pop(entry.id, None)
        self._removed |= {held.id: held for held in self.project.entries if not project.entry(held.id)}

    def _keep_depths_on_view(self, project: Project) -> None:
        """A well that changes its depth unit, by an edit or its undoing, still shows the same rock."""
        for entry_id in {*self.depth_ranges, *self.lit}:
            before, after = self.project.entry(entry_id), project.entry(entry_id)
            if before and after and (factor := before.well.metres_per_unit / after.well.metres_per_unit) != 1:
                self.cursor = None
                if shown := self.depth_ranges.get(entry_id):
                    self.depth_ranges[entry_id] = (shown[0] * factor, shown[1] * factor)
                if entry_id in self.lit:
                    self.lit[entry_id] = tuple((a * factor, b * factor) for a, b in self.lit[entry_id])

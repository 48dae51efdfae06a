"""The Correlation workspace: wells side by side, with their tops joined.

What further pages and tools can build on:

- `show_extra_tops({entry_id: [DrawnTop, ...]})` draws tops besides the picks. A "proposed" one is dashed,
  with its confidence; zones are filled through it faintly, flattening uses it, and a drag makes it a pick.
  An "absent" or "doubtful" one is a thin dashed mark. Tops that are hidden in the panel stay hidden.
- `view.panel.hung(entry_id).axis` maps the well's measured depth to the panel's axis (`forward`) and `back`.
- `view.well_at(pointer)` is the `Hung` well under a `Pointer`, whose `depth` is then measured depth in that
  well; `view.top_at(pointer)` is the well and the `DrawnTop` there.
- `view.snapped(entry_id, pointer)` is the measured depth at the pointer, snapped to a layer boundary.
- `view.choose((entry_id, top))` makes a top stand out, and `view.chosen` is the one that does.
- `reveal(entry_id, md)` brings a well and a depth into sight.
- `view.tools` are asked in order: put a `Tool` in front. `editor.place_top` makes or moves a pick.
- `refreshed` is signalled after each change of the project; `bar` is the strip of buttons.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QStackedLayout, QVBoxLayout, QWidget

from lithostep.formats.results.tops import write_field_tops, write_markers
from lithostep.phrases import listed
from lithostep.project.panel_geometry import DrawnTop
from lithostep.project.stratigraphy import markers
from lithostep_app.model.session import Session
from lithostep_app.views.workspace import Export, Workspace
from lithostep_app.widgets.empty import EmptyState
from lithostep_app.widgets.picture import PICTURE_SUFFIXES
from lithostep_app.widgets.text import Notice, plain_tip
from lithostep_app.widgets.tool_bar import ToolBar
from lithostep_app.workspaces.correlation.display_panel import DisplayPanel
from lithostep_app.workspaces.correlation.editor import PanelEditor
from lithostep_app.workspaces.correlation.ghost_tool import GhostTool
from lithostep_app.workspaces.correlation.hanging import Panel, hang_wells
from lithostep_app.workspaces.correlation.proposal_display import Proposals
from lithostep_app.workspaces.correlation.tables import TopsPage, WellsPage
from lithostep_app.workspaces.correlation.top_tool import TopTool
from lithostep_app.workspaces.correlation.view import PanelView

MODES = {
    "Move": "Drag a top to move it; click it and press Delete to remove it. Elsewhere a drag scrolls.",
    "Pick": "A click in a well puts the top that is named here at that depth. Shift turns snapping off.",
    "Ghost": "Drag a log over another well to compare them. Esc removes the ghost.",
}
_FRAME_MARGIN = 0.12
_LEAST_FIRST_SPAN = 100


class CorrelationWorkspace(Workspace):
    refreshed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.editor = editor = PanelEditor(session)
        self.view = view = PanelView(session)
        self.bar, self.empty, self.notice = ToolBar(), EmptyState(), Notice(tone="warning")
        self.top_name = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.ghost = GhostTool(session, view, lambda: self.bar.buttons["Ghost"].isChecked())
        view.tools += [self.ghost, TopTool(editor, view, self._picked_name)]
        self.display = DisplayPanel(editor)
        self.wells = WellsPage(editor, self._scroll_to)
        self.tops = TopsPage(editor, self.top_name.setEditText)
        self.panels = {"Display": self.display}
        self.tables = {"Wells": self.wells, "Tops": self.tops}
        self._extra: Mapping[int, Sequence[DrawnTop]] = {}
        self._opening: object = None
        self._current: int | None = None
        self._arrange()
        self.proposals = Proposals(self, view, self.show_extra_tops)
        self.bar.row.addWidget(self.proposals.begin)
        self.bar.add(self.proposals.back)
        self.refreshed.connect(self.proposals.refresh)
        view.hovered.connect(session.readout)
        view.rebuilt.connect(self._show_problems)

    def _arrange(self) -> None:
        self.bar.modes(MODES, self._take_mode)
        self.top_name.setFixedWidth(11 * self.fontMetrics().height())
        self.top_name.setToolTip("The top that Pick places. Type a name for a new one.")
        self.top_name.setCompleter(None)  # type: ignore[arg-type]
        self.top_name.activated.connect(lambda _index: self.bar.buttons["Pick"].click())
        if typing := self.top_name.lineEdit():
            typing.setPlaceholderText("Top to pick")
            typing.returnPressed.connect(self.bar.buttons["Pick"].click)
        self.bar.row.insertWidget(2, self.top_name)
        self.bar.row.addStretch()
        self.notice.setMargin(4)
        shown = QWidget()
        column = QVBoxLayout(shown)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for widget in (self.bar, self.view, self.view.sideways, self.notice):
            column.addWidget(widget, int(widget is self.view))
        self._stack = QStackedLayout(self)
        self._stack.addWidget(shown)
        self._stack.addWidget(self.empty)

    def refresh(self) -> None:
        session, view = self.session, self.view
        assert isinstance(session.subject, tuple)
        if fresh := session.subject[0] != self._opening:
            self._opening, self._extra = session.subject[0], {}
            self.ghost.lifted = view.chosen = None
            view.background.clear()
            view.sideways.setValue(0)
        self._hang(fresh)
        if session.entry_id != self._current and session.entry_id is not None:
            self._current = session.entry_id
            self._scroll_to(session.entry_id)
        names = [marker.name for marker in view.panel.markers.values()]
        if names != [self.top_name.itemText(index) for index in range(self.top_name.count())]:
            typed = "" if fresh else self.top_name.currentText()
            self.top_name.clear()
            self.top_name.addItems(names)
            self.top_name.setEditText(typed)
        for page in (self.display, self.wells, self.tops):
            page.refresh()
        self.refreshed.emit()

    def show_extra_tops(self, tops: Mapping[int, Sequence[DrawnTop]]) -> None:
        """Draw these, by well id, besides the picks and in place of those given before."""
        self._extra = tops
        self._hang(False)

    def reveal(self, entry_id: int, md: float | None = None) -> None:
        """Bring a well, and a measured depth in it, into sight. Adding it to the panel is an undo step."""
        if entry_id not in self.editor.well_ids and self.session.project.entry(entry_id):
            self.editor.show_wells("Add a well to the panel", [*self.editor.well_ids, entry_id])
        self._scroll_to(entry_id)
        if md is not None and (hung := self.view.panel.hung(entry_id)):
            level, (top, base) = float(hung.axis.forward(md)), self.view.depth_range
            self.view.reveal(level - _FRAME_MARGIN * (base - top), level + _FRAME_MARGIN * (base - top))

    def exports(self) -> list[Export]:
        project = self.session.project
        exports = [Export("Panel", "panel", PICTURE_SUFFIXES, self.view.save)] * bool(self.view.panel.wells)
        if known := markers(project):
            wells = [entry.well for entry in project.entries]
            levels = {marker.name.casefold(): marker.level for marker in known}
            rows = [(marker.name, marker.level, marker.colour) for marker in known]
            every = partial(write_field_tops, wells=wells, levels=levels)
            exports += [
                Export("Tops of all wells", "field_tops", (".csv",), every),
                Export("Stratigraphic column", "column", (".csv",), partial(write_markers, markers=rows)),
            ]
        return [replace(each, of_well=False) for each in (*exports, *self.proposals.review.exports())]

    def describe(self) -> list[str]:
        panel = self.view.panel
        if len(panel.wells) < 2:
            return []
        hanging = f"flattened on {panel.datum.name}" if panel.datum else "not flattened"
        spacing = "evenly" if panel.settings.spacing == "even" else "by distance, within limits"
        said = [
            f"The panel has {len(panel.wells)} wells in {panel.settings.axis}, {hanging}, spaced {spacing}."
        ]
        if any(top.style == "proposed" for hung in panel.wells for top in hung.tops):
            said.append("Dashed tops are proposed, not picked; the percentage is their confidence.")
        return [*said, *self.proposals.review.describe(), *self._cautions()]

    def _hang(self, fresh: bool) -> None:
        project, view = self.session.project, self.view
        before, panel = view.panel, hang_wells(self.proposals.shown(project), self._extra)
        watched = [before.wells[place] for place in view.places]
        shown = view.depth_range
        view.scenes.take(project, panel)
        view.rebuild()
        self._stack.setCurrentIndex(0 if panel.wells else 1)
        if project.entries:
            every = {"Show all wells": partial(self.editor.change, "Show all wells", wells=None)}
            self.empty.offer("No well is on the panel", "Tick some in the Wells table.", every)
        else:
            load = {"Load logs…": self.asking_for("logs")}
            self.empty.offer("No wells to correlate yet", "The panel shows wells side by side.", load)
        # The same rock stays on view in a well that both panels have.
        pairs = [(old, new) for old in watched if (new := panel.hung(old.entry.id))]
        if fresh or not pairs:
            view.set_range(*_first_range(panel))
        elif _hanging(before) != _hanging(panel):
            old, new = min(pairs, key=lambda pair: len(pair[1].cautions))
            factor = old.entry.well.metres_per_unit / new.entry.well.metres_per_unit
            view.set_range(*(float(new.axis.forward(old.axis.back(end) * factor)) for end in shown))
            if panel.datum:
                view.reveal(0, 0)
        else:
            view.set_range(*shown)

    def _scroll_to(self, entry_id: int) -> None:
        if entry_id in self.view.panel.places:
            self.view.reveal_well(entry_id)

    def _picked_name(self) -> str | None:
        return self.top_name.currentText().strip() if self.bar.buttons["Pick"].isChecked() else None

    def _take_mode(self, title: str) -> None:
        self.session.message.emit(MODES[title])
        (self.top_name if self._picked_name() == "" else self.view).setFocus()

    def _cautions(self) -> list[str]:
        wells: dict[str, list[str]] = {}
        for hung in self.view.panel.wells:
            for caution in hung.cautions:
                wells.setdefault(caution, []).append(hung.title)
        return [f"{listed(names)}: {caution}." for caution, names in wells.items()]

    def _show_problems(self) -> None:
        problems = list(self.view.scenes.problems(self.view.places))
        more = f" ({len(problems) - 1} more: point here.)" * (len(problems) > 1)
        self.notice.say(problems[0] + more if problems else "")
        self.notice.setToolTip(plain_tip("\n".join(problems)) if problems else "")


def _hanging(panel: Panel) -> object:
    return panel.axis.title, panel.axis.unit, panel.datum and panel.datum.name


def _first_range(panel: Panel) -> tuple[float, float]:
    """Where the tops are, or else everything."""
    ends = [
        hung.axis.forward(end(top.depth for top in hung.tops))
        for hung in panel.wells
        for end in (min, max)
        if hung.tops
    ]
    if not ends:
        return panel.extent
    margin = max(_FRAME_MARGIN * (max(ends) - min(ends)), (_LEAST_FIRST_SPAN - max(ends) + min(ends)) / 2)
    return float(min(ends) - margin), float(max(ends) + margin)


def create(session: Session) -> Workspace:
    return CorrelationWorkspace(session)

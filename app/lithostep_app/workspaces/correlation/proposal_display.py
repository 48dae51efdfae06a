"""Joins the review of proposals to the Correlation workspace."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QPushButton

from lithostep.phrases import counted
from lithostep.project import Project
from lithostep.project.panel import PANEL, panel_entries, panel_settings
from lithostep.project.panel_geometry import DrawnTop
from lithostep.project.proposal_edits import picked_neighbours
from lithostep.project.stratigraphy import markers, with_marker
from lithostep.well.units import FOOT
from lithostep_app.views.tracks.scene import Item
from lithostep_app.views.workspace import Workspace, bring_to_front
from lithostep_app.widgets.tool_button import ToolButton
from lithostep_app.workspaces.correlation.hanging import Hung
from lithostep_app.workspaces.correlation.proposal_list import DoubtfulList, ProposalList
from lithostep_app.workspaces.correlation.proposal_marks import ReviewMarks, drawn_tops
from lithostep_app.workspaces.correlation.proposal_panel import ProposalPanel
from lithostep_app.workspaces.correlation.proposal_review import Review
from lithostep_app.workspaces.correlation.proposal_rows import Row
from lithostep_app.workspaces.correlation.proposal_tool import ProposalTool
from lithostep_app.workspaces.correlation.view import PanelView

_TOLERANCES_ON_VIEW = 30
_RETRY_MS = 50


@dataclass(frozen=True)
class _Comparison:
    """A well between its picked neighbours, level on one top. It stands in for the panel, and is no edit."""

    wells: tuple[int, ...]
    name: str
    panel: object
    """What the user had chosen to see when it began. Any other choice ends it."""
    depth_range: tuple[float, float]
    scrolled: int
    """With `depth_range`, the view to go back to."""


class Proposals(QObject):
    def __init__(
        self, workspace: Workspace, view: PanelView, draw: Callable[[Mapping[int, Sequence[DrawnTop]]], None]
    ) -> None:
        """`draw` hangs the wells anew, as `shown` has them, with these tops besides the picks."""
        super().__init__(workspace)
        self._draw, self._view, self._session = draw, view, workspace.session
        self.review = review = Review(workspace.session, self)
        self.list = ProposalList(review, lambda: [e.id for e in panel_entries(self._session.project)])
        self.doubtful, self.panel = DoubtfulList(review), ProposalPanel(review)
        self.back = ToolButton("Back to the panel", "Show your own wells again. So does Esc.")
        self.back.clicked.connect(self.leave)
        self.back.hide()
        self.begin = QPushButton()
        self.begin.hide()
        self.begin.setToolTip("Go through the proposed and the likely absent tops, the least sure first.")
        self.begin.clicked.connect(self._begin)
        self._comparison: _Comparison | None = None
        self._by_well: dict[int, list[Row]] = {}
        self._hung: object = None
        self._under = self._view.laid_over
        self._view.laid_over = self._marks
        # After the ghost, whose Esc comes first, and before the tool that drags tops.
        self._view.tools.insert(-1, ProposalTool(review, self._view))
        workspace.panels["Propose"] = self.panel
        workspace.tables |= {"Proposals": self.list, "Doubtful picks": self.doubtful}
        review.changed.connect(self._show)
        review.chosen.connect(self._compare)
        review.leave_wanted.connect(self.leave)
        review.step_wanted.connect(self._step)

    def shown(self, project: Project) -> Project:
        """The project as the panel should hang it."""
        comparison = self._comparison
        if comparison is None or comparison.panel != self._own_choice():
            return project
        settings, key = panel_settings(project), comparison.name.casefold()
        marker = next((each for each in markers(project) if each.name.casefold() == key), None)
        if marker and not marker.shown:
            project = with_marker(project, marker.name, shown=True)
        hidden = tuple(level for level in settings.hidden_levels if not marker or level != marker.level)
        return project.with_part(
            PANEL,
            replace(
                settings,
                wells=comparison.wells,
                flatten=comparison.name,
                spacing="even",
                hidden_levels=hidden,
            ),
        )

    def leave(self) -> None:
        """Go back to the user's own panel, as it was left."""
        if comparison := self._comparison:
            self._comparison = None
            self.review.choose(None)
            self._view.set_range(*comparison.depth_range)
            self._view.sideways.setValue(comparison.scrolled)

    def refresh(self) -> None:
        held, project = self._comparison, self._session.project
        ended = held and (held.panel != self._own_choice() or not all(map(project.entry, held.wells)))
        if ended:
            self._comparison = self.review.current = None
        self.review.refresh()
        if ended:
            self._show()

    def _own_choice(self) -> object:
        settings = panel_settings(self._session.project)
        return self._session.subject, settings.wells, settings.flatten, settings.axis

    def _show(self) -> None:
        if self._view.dragged:
            # The wells must not shift under a top that is in hand.
            QTimer.singleShot(_RETRY_MS, self, self._show)
        else:
            self._hang()
        self.back.setVisible(self._comparison is not None)
        waiting = sum(row.open for row in self.review.rows)
        placed = sum(row.status == "proposed" for row in self.review.rows)
        what = counted(placed, "proposal") if placed else counted(waiting, "likely absent top")
        self.begin.setText(f"Review {what}")
        self.begin.setVisible(waiting > 0 and self._comparison is None)
        listed_before = bool(self.list.rows)
        for page in (self.list, self.doubtful, self.panel):
            page.refresh()
        if self.list.rows and not listed_before and self.panel.isVisible():
            bring_to_front(self.list)

    def _hang(self) -> None:
        rows, stale, comparison = self.review.rows, self.review.stale, self._comparison
        name = comparison.name if comparison else panel_settings(self._session.project).flatten
        if self._hung == (rows, stale, comparison, name):
            self._view.rebuild()
            return
        self._hung, self._by_well = (rows, stale, comparison, name), defaultdict(list)
        for row in rows:
            self._by_well[row.well].append(row)
        wells = comparison.wells if comparison else tuple(self._by_well)
        self._draw({key: drawn_tops(self._by_well[key], stale, name) for key in wells})

    def _compare(self) -> None:
        row, view, before = self.review.current, self._view, self._comparison
        if row is None:
            return
        near = picked_neighbours(self._session.project, row.well, row.name)
        wells = (*near[:1], row.well, *near[1:])
        first = before or _Comparison((), "", self._own_choice(), view.depth_range, view.sideways.value())
        self._comparison = replace(first, wells=wells, name=row.name)
        span = view.depth_range[1] - view.depth_range[0]
        view.chosen = None
        self._hang()
        if before is None:
            metres = _TOLERANCES_ON_VIEW * self.review.correlation.tolerance_m
            span = metres / (FOOT if view.panel.axis.unit == "ft" else 1)
        if row.expected is not None and (hung := view.panel.hung(row.well)):
            span = max(span, 2.4 * abs(float(hung.axis.forward(row.expected))))
        view.set_range(-span / 2, span / 2)
        view.reveal_well(row.well)
        self.back.show()

    def _begin(self) -> None:
        bring_to_front(self.list)
        self.list.table.selectRow(0)
        self.list.table.setFocus()

    def _step(self, by: int) -> None:
        current = self.review.current
        doubts = current.status == "doubtful" if current else self.doubtful.isVisible()
        page = self.doubtful if doubts else self.list
        if page.rows:
            bring_to_front(page)
            page.step(by)

    def _marks(self, hung: Hung, column: int) -> tuple[Item, ...]:
        under, review = self._under(hung, column), self.review
        if column > len(self._view.scenes.shared.layout.tracks):
            return under
        rows, lined = tuple(self._by_well.get(hung.entry.id, ())), frozenset(top.key for top in hung.tops)
        return (*under, ReviewMarks(rows, lined, review.current, review.stale, column == 1, review.drawn))

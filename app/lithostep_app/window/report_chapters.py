"""Gathering a report's parts: each workspace is opened out of sight, and what it shows is taken."""

import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from PySide6.QtCore import QCoreApplication, QEvent, Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from lithostep import LithostepError
from lithostep.project import Entry, Project
from lithostep_app.dialogs.printing.parts import (
    MOST_USUAL_ROWS,
    WELL,
    ReportPart,
    Selection,
    Table,
    Text,
    well_parts,
)
from lithostep_app.dialogs.printing.views import figure_prints, report_logs, section_prints
from lithostep_app.model.session import Session
from lithostep_app.views.workspace import Workspace, bring_to_front
from lithostep_app.widgets.table import DataTable
from lithostep_app.window.tabs import WorkspaceTabs
from lithostep_app.workspaces import workspaces

_QUIET_TURNS = 3
_QUIET_SECONDS = 0.05
_CENTRE = (940, 720)
_PANEL_WIDTH = 440
_TABLE_HEIGHT = 420
Steps = Iterator[ReportPart | None]
"""None while a result is awaited: let the event loop turn, and go on."""


def with_input(project: Project, entry: Entry) -> list[str]:
    """The workspaces that may have a result for this well. Nothing is computed."""
    alone = replace(project, entries=(entry,))
    return [
        title
        for title, each in workspaces().items()
        if each.has_input(project if each.group == "Field" or each.opens_lines else alone)
    ]


def worked_on(project: Project, entry: Entry) -> list[str]:
    """The workspaces in which the user has changed a setting or loaded something, for this well."""
    held = {*entry.parts, *project.parts}
    families = {key.partition(".")[0] for key in held if not key.endswith("tracks")}
    return [
        title
        for title, registration in workspaces().items()
        if registration.page in families or any(each.part.key in held for each in registration.listings)
    ]


class _Unseen(QWidget):
    """Laid out as if on view, but never repainted: nobody would see it."""

    def event(self, event: QEvent) -> bool:
        return event.type() == QEvent.Type.UpdateRequest or super().event(event)


class Survey:
    """Finds the parts of one chapter at a time. A workspace that is not asked for is never opened."""

    def __init__(self, project: Project, entry: Entry) -> None:
        self._project, self._entry = project, entry
        self._host = host = _Unseen()
        host.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        host.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self._session = Session(host)
        self._tabs = tabs = WorkspaceTabs(self._session)
        tabs.setFixedSize(*_CENTRE)
        tabs.panels.setFixedSize(_PANEL_WIDTH, _CENTRE[1])
        tabs.tables.setFixedSize(_CENTRE[0], _TABLE_HEIGHT)
        grid = QGridLayout(host)
        # Size limits on the window itself would draw a warning from the offscreen platform.
        grid.setSizeConstraint(QGridLayout.SizeConstraint.SetNoConstraint)
        grid.addWidget(tabs, 0, 0)
        grid.addWidget(tabs.panels, 0, 1)
        grid.addWidget(tabs.tables, 1, 0)
        host.show()

    def close(self) -> None:
        self._session.jobs.close()
        self._host.close()
        self._host.deleteLater()
        QCoreApplication.sendPostedEvents(self._host, QEvent.Type.DeferredDelete)

    def parts(self, chapter: str, wanted: Selection | None = None) -> list[ReportPart]:
        """Waits for them. Tables that are not `wanted` are not computed."""
        found = []
        for step in self.steps(chapter, wanted):
            if step:
                found.append(step)
            else:
                time.sleep(0.005)
                QCoreApplication.processEvents()
        return found

    def steps(self, chapter: str, wanted: Selection | None = None) -> Steps:
        """The parts as they come; none if the workspace has no result. A figure is drawn on first use."""
        if chapter == WELL:
            yield from well_parts(self._entry.well)
            return
        self._tabs.bring_up(chapter)
        if self._session.entry is None:
            self._session.open(self._project, self._entry.id)
        yield from self._settled(_QUIET_SECONDS)
        if (workspace := self._tabs.workspace) is None:
            raise LithostepError(f"The {chapter} workspace could not be opened.")
        if not workspace.describe():
            return
        uses: Counter[str] = Counter()
        for part in self._shown(chapter, workspace, wanted):
            if part:
                uses[name := part.name] += 1
                yield replace(part, name=f"{name} {uses[name]}") if uses[name] > 1 else part
            else:
                yield None

    def _shown(self, chapter: str, workspace: Workspace, wanted: Selection | None) -> Steps:
        yield ReportPart(chapter, "Summary", Text(workspace.describe()))
        for log in report_logs(workspace, chapter):
            yield ReportPart(chapter, "Log plot", log)
        sections = section_prints(workspace, chapter)
        for name, section in sections.items():
            yield ReportPart(chapter, name, section)
        first_figures, tables = figure_prints(workspace, chapter), []
        # A page is laid out and brought up to date only once it is in front.
        for number, (title, page) in enumerate((*workspace.tables.items(), *workspace.panels.items())):
            name = title if title.endswith("table") else f"{title} table"
            held = [page] if isinstance(page, DataTable) else page.findChildren(DataTable)
            if held and (wanted is None or wanted.may_hold(chapter, name, usual=not number)):
                bring_to_front(page)
                yield from self._settled()
                shown = (Table(title, tuple(each.columns)) for each in held if each.isVisible())
                tables += [
                    ReportPart(chapter, name, table, not number and table.rows <= MOST_USUAL_ROWS)
                    for table in shown
                    if table.filled
                ]
        names = ("Summary", "Log plot", *sections, *first_figures, *(table.name for table in tables))
        if wanted is None or wanted.lacks(chapter, names):
            # Some figures exist only once their page has been in front.
            for page in workspace.pages:
                bring_to_front(page)
                yield from self._settled()
        for name, figure in figure_prints(workspace, chapter).items():
            yield ReportPart(chapter, name, figure, name in first_figures and not figure.repeats)
        yield from tables

    def _settled(self, seconds: float = 0) -> Iterator[None]:
        """Until no job has run for a moment: one result may ask for the next."""
        turns, since = 0, time.monotonic()
        while turns < _QUIET_TURNS or time.monotonic() - since < seconds:
            busy = self._session.jobs.busy
            yield None
            turns, since = (0, time.monotonic()) if busy or self._session.jobs.busy else (turns + 1, since)

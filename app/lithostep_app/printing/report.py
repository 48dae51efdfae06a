"""A well's report: its header and tops, then every workspace that has a result."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PySide6.QtCore import QCoreApplication, QEvent, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QGridLayout, QWidget

from lithostep import SettingError, Well
from lithostep.formats.assembly import counted
from lithostep.formats.well_tables import place_columns
from lithostep.project import Project
from lithostep_app.printing import blocks
from lithostep_app.printing.log_print import LogPrint, add_log, round_interval
from lithostep_app.printing.pages import Composer, Page
from lithostep_app.printing.settings import PrintSettings
from lithostep_app.printing.views import log_prints
from lithostep_app.shell.session import Session
from lithostep_app.shell.tabs import WorkspaceTabs
from lithostep_app.shell.workspace import Workspace, bring_to_front
from lithostep_app.tracks.view import TrackView
from lithostep_app.widgets.table import Column, DataTable
from lithostep_app.workspaces import WORKSPACES

_PAGES_A_VIEW = 5
_MOST_TABLE_ROWS = 60
# Workspaces export their pictures at twice the screen's resolution.
_DOTS_PER_PIXEL = 0.5
_QUIET_SECONDS = 0.05
_CENTRE, _PANEL_WIDTH, _TABLE_HEIGHT = (940, 720), 440, 420


@dataclass(frozen=True)
class Chapter:
    """What one workspace has to show."""

    title: str
    description: tuple[str, ...]
    logs: tuple[LogPrint, ...]
    figures: tuple[tuple[str, QImage], ...]
    tables: tuple[tuple[str, tuple[Column, ...]], ...]


def gather(
    project: Project, entry_id: int, starting: Callable[[str], object] = lambda _title: None
) -> list[Chapter]:
    """Open each workspace out of sight, wait for its results, and take what it shows."""
    chapters = []
    with _unseen_workspaces() as (session, tabs):
        session.open(project, entry_id)
        for title in WORKSPACES:
            starting(title)
            tabs.bring_up(title)
            _settle(session)
            if (workspace := tabs.workspace) and workspace.describe():
                chapters.append(_chapter(title, workspace))
    return chapters


def reported_interval(well: Well, top: float | None, base: float | None) -> tuple[float, float]:
    """The measured depths that limit the depth views."""
    first, last = -np.inf if top is None else top, np.inf if base is None else base
    if not first < last:
        raise SettingError("interval", "The top must lie above the base.")
    if first >= well.depth[-1] or last <= well.depth[0]:
        logged = f"{well.depth[0]:.7g} to {well.depth[-1]:.7g} {well.depth_unit}"
        raise SettingError("interval", f"The interval lies outside the well, which is logged from {logged}.")
    return first, last


def report_pages(
    well: Well, chapters: list[Chapter], settings: PrintSettings, interval: tuple[float, float]
) -> list[Page]:
    first, last = interval
    composer = Composer(settings, f"{well.name}  ·  Well report")
    _add_summary(composer, well, chapters)
    for chapter in chapters:
        for log in chapter.logs:
            top, base = log.scene.focus or log.scene.extent
            depths = max(top, first), min(base, last)
            if depths[0] < depths[1]:
                top, base = round_interval(log.scene, depths)
                # A view that opens on most of the well is meant to be taken in at one look.
                pages = 1 if log.base - log.top > (base - top) / 2 else _PAGES_A_VIEW
                add_log(composer, replace(log, top=top, base=base), replace(settings, header=False), pages)
        _add_figures_and_tables(composer, well, chapter)
    return composer.finish()


def _add_summary(composer: Composer, well: Well, chapters: list[Chapter]) -> None:
    width, unit = composer.width, well.depth_unit
    composer.add(blocks.title(width, well.name, "Well report"), blocks.well_header(width, well))
    for chapter in chapters:
        _add_heading(composer, chapter.title)
        composer.add(*(blocks.paragraph(width, line) for line in chapter.description))
    if lacking := [title for title in WORKSPACES if title not in {chapter.title for chapter in chapters}]:
        composer.add(blocks.gap(), blocks.paragraph(width, f"No result in: {', '.join(lacking)}.", "faint"))
    if well.tops:
        depths = np.array([top.depth for top in well.tops], float)
        places = {f"MD ({unit})": depths} | place_columns(well, depths)
        names = Column("Name", [top.name for top in well.tops])
        _add_table(
            composer,
            "Tops",
            (names, *(Column(title, values, 1) for title, values in places.items() if values.any())),
        )
    logged = [well.depth[np.isfinite(curve.values)] for curve in well.curves]
    curves = (
        Column("Name", well.names),
        Column("Unit", [curve.symbol for curve in well.curves]),
        Column(f"From ({unit})", [depths[0] if len(depths) else None for depths in logged], 1),
        Column(f"To ({unit})", [depths[-1] if len(depths) else None for depths in logged], 1),
        Column("Description", [curve.description for curve in well.curves]),
    )
    _add_table(composer, "Curves", curves)


def _add_heading(composer: Composer, text: str) -> None:
    heading = blocks.title(composer.width, text, size=14)
    composer.need(4 * heading.height)
    composer.add(blocks.gap(8), heading)


def _add_table(
    composer: Composer, title: str, columns: tuple[Column, ...], most_rows: float = np.inf
) -> None:
    count = len(columns[0].values)
    titles, *rows = (count <= most_rows and blocks.table(composer.width, columns)) or [blocks.gap()]
    if rows:
        _add_heading(composer, title)
        composer.add(titles)
    elif any(column.text(row) for column in columns for row in range(count)):
        size = f"{counted(count, 'row')} of {len(columns)} columns"
        composer.add(
            blocks.gap(4),
            blocks.paragraph(
                composer.width, f"{title}: {size}, too large to print. Export it instead.", "faint"
            ),
        )
    for row in rows:
        if row.height > composer.room:
            composer.new_page()
            composer.add(titles)
        composer.add(row)


def _add_figures_and_tables(composer: Composer, well: Well, chapter: Chapter) -> None:
    composer.caption = f"{well.name}  ·  {chapter.title}"
    if not chapter.logs:
        composer.new_page()
        composer.add(blocks.title(composer.width, well.name, chapter.title))
        composer.add(*(blocks.paragraph(composer.width, line) for line in chapter.description))
    composer.add(blocks.gap(min(12, composer.room)))
    composer.add(*blocks.figures(composer.width, 0.8 * composer.paper_room, chapter.figures, _DOTS_PER_PIXEL))
    for title, columns in chapter.tables:
        _add_table(composer, title, columns, _MOST_TABLE_ROWS)


def _chapter(title: str, workspace: Workspace) -> Chapter:
    logs, tables = tuple(log_prints(workspace, title).values()), []
    # A page is laid out and brought up to date only once it is in front.
    for name, page in (*workspace.panels.items(), *workspace.tables.items()):
        bring_to_front(page)
        _settle(workspace.session)
        for table in (page,) if isinstance(page, DataTable) else page.findChildren(DataTable):
            if table.isVisible() and table.columns:
                tables.append((name, tuple(table.columns)))
    return Chapter(title, tuple(workspace.describe()), logs, tuple(_figures(workspace)), tuple(tables))


def _figures(workspace: Workspace) -> Iterator[tuple[str, QImage]]:
    for export in workspace.exports():
        if (
            export.in_report
            and ".png" in export.suffixes
            and not isinstance(getattr(export.write, "__self__", None), TrackView)
        ):
            with TemporaryDirectory() as folder:
                path = Path(folder, "figure.png")
                export.write(path)
                yield export.title, QImage(str(path))


@contextmanager
def _unseen_workspaces() -> Iterator[tuple[Session, WorkspaceTabs]]:
    host = QWidget()
    host.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    session = Session(host)
    tabs = WorkspaceTabs(session)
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
    try:
        yield session, tabs
    finally:
        session.jobs.close()
        host.close()
        host.deleteLater()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def _settle(session: Session) -> None:
    """Wait until no job has run for a moment: one result may ask for the next."""
    quiet_from = time.monotonic()
    while time.monotonic() - quiet_from < _QUIET_SECONDS:
        time.sleep(0.005)
        busy = session.jobs.busy
        QCoreApplication.processEvents()
        if busy or session.jobs.busy:
            quiet_from = time.monotonic()

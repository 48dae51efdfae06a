"""A well's report: its header, contents and summaries, then a chapter for each workspace."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from lithostep import SettingError, Well
from lithostep_app.dialogs.printing import blocks
from lithostep_app.dialogs.printing.figures import FigurePrint, add_figures
from lithostep_app.dialogs.printing.log_print import LogPrint, add_log, lettering, round_interval
from lithostep_app.dialogs.printing.pages import Block, Composer, Page
from lithostep_app.dialogs.printing.parts import WELL, ReportPart, Table, Text
from lithostep_app.dialogs.printing.settings import PrintSettings
from lithostep_app.dialogs.printing.tables import add_table
from lithostep_app.widgets.strokes import plot_font

_PAGES_A_VIEW = 5
_CONTENTS_ACROSS = 3
_TURNED_BELOW = 0.8
"""A panel whose letters would shrink further turns the paper."""
Interval = tuple[float, float]


def reported_interval(well: Well, top: float | None, base: float | None) -> Interval:
    """The measured depths that limit the depth views."""
    first, last = -np.inf if top is None else top, np.inf if base is None else base
    if not first < last:
        raise SettingError("interval", "The top must lie above the base.")
    if first >= well.depth[-1] or last <= well.depth[0]:
        logged = f"{well.depth[0]:.7g} to {well.depth[-1]:.7g} {well.depth_unit}"
        raise SettingError("interval", f"The interval lies outside the well, which is logged from {logged}.")
    return first, last


def report_pages(
    well: Well,
    parts: Sequence[ReportPart],
    settings: PrintSettings,
    interval: Interval,
    remarks: Sequence[str] = (),
) -> list[Page]:
    """The `remarks`, on what is missing, follow the summaries."""
    chapters: dict[str, list[LogPrint | FigurePrint | Table]] = {}
    remarks = list(remarks)
    for part in parts:
        content: Well | Text | LogPrint | FigurePrint | Table | None = part.content
        if isinstance(content, LogPrint):
            content = _within(content, interval)
        elif isinstance(content, Table) and part.long:
            content = _rows_within(content, interval, well.depth_unit)
        if content is None:
            remarks.append(f"{part.chapter}, {part.name.lower()}: nothing lies in the interval.")
        elif not isinstance(content, Well | Text):
            chapters.setdefault(part.chapter, []).append(content)
    own = chapters.pop(WELL, [])
    composer = Composer(settings, f"{well.name}  ·  Well report")
    width, starts = composer.width, dict.fromkeys(chapters, 0)
    summaries = {part.chapter: part.content.lines for part in parts if isinstance(part.content, Text)}
    headed = any(isinstance(part.content, Well) for part in parts)
    if headed or own or summaries or remarks or len(chapters) != 1:
        composer.add(blocks.title(width, well.name, "Well report"))
        if headed:
            composer.add(blocks.well_header(width, well))
        if starts:
            blocks.add_heading(composer, "Contents")
            composer.add(_contents(width, starts))
    for title, lines in summaries.items():
        blocks.add_heading(composer, title)
        composer.add(*(blocks.paragraph(width, line) for line in lines))
    if remarks:
        composer.add(blocks.gap(), *(blocks.paragraph(width, remark, "faint") for remark in remarks))
    _add_figures_and_tables(composer, WELL, own)
    for title, contents in chapters.items():
        composer.caption = caption = f"{well.name}  ·  {title}"
        logs = [each for each in contents if isinstance(each, LogPrint)]
        wide = any(lettering(log, settings) < _TURNED_BELOW for log in logs)
        paper = replace(settings, header=False, landscape=settings.landscape or wide)
        composer.take_paper(paper)
        starts[title] = composer.page_number
        for log in logs:
            # A plot whose summary was left out must still say what it was made with, and what is in doubt.
            said = () if title in summaries else log.description
            add_log(composer, replace(log, description=said), paper)
        if not logs:
            composer.add(blocks.title(composer.width, well.name, title))
        composer.caption = caption
        _add_figures_and_tables(composer, title, contents)
    return composer.finish()


def _within(log: LogPrint, interval: Interval) -> LogPrint | None:
    """Over its result, or as far as asked. One well's depths mean nothing on a panel or a section."""
    if log.section:
        return log
    scene = log.scene
    first, last = (-np.inf, np.inf) if scene.banners else interval
    usual = scene.focus or scene.extent
    widest = scene.extent if np.isfinite([first, last]).all() and not log.summary else usual
    depths = max(widest[0], first), min(widest[1], last)
    if not depths[0] < depths[1]:
        return None
    top, base = round_interval(scene, depths)
    # A view that opens on most of the well is meant to be taken in at one look.
    whole = np.isinf([first, last]).all() and log.base - log.top > (base - top) / 2
    return replace(log, top=top, base=base, pages=1 if whole else _PAGES_A_VIEW)


def _rows_within(table: Table, interval: Interval, unit: str) -> Table | None:
    """The rows that reach into the interval, if the table has depths."""
    by_title = {column.title.removesuffix(f" ({unit})"): column for column in table.columns}
    tops = next((by_title[title] for title in ("MD", "Depth", "Top") if title in by_title), None)
    if tops is None or np.isinf(interval).all() or "Well" in by_title or isinstance(tops.value(0), str):
        return table
    top, base = (np.asarray(each.values, float) for each in (tops, by_title.get("Base", tops)))
    rows = np.flatnonzero((top <= interval[1]) & (np.fmax(top, base) >= interval[0])).tolist()
    columns = [replace(each, values=[each.value(row) for row in rows]) for each in table.columns]
    return (
        Table(
            f"{table.title}: the {len(rows):,} of {table.rows:,} rows in the interval",
            columns,
            table.warnings,
        )
        if rows
        else None
    )


def _contents(width: float, starts: dict[str, int]) -> Block:
    """`starts` is read when the page is painted, by when the chapters have their pages."""
    rows, each = -(-len(starts) // _CONTENTS_ACROSS), width / _CONTENTS_ACROSS

    def paint(painter: QPainter) -> None:
        for index, (title, page) in enumerate(starts.items()):
            line = QRectF(index // rows * each, index % rows * blocks.LINE, 0.65 * each, blocks.LINE)
            blocks.write(painter, line, title, plot_font(12))
            blocks.write(painter, line, f"page {page}", plot_font(12), right=True)

    return Block(rows * blocks.LINE, paint)


def _add_figures_and_tables(composer: Composer, chapter: str, contents: Sequence[object]) -> None:
    add_figures(composer, [each for each in contents if isinstance(each, FigurePrint)], chapter)
    for table in contents:
        if isinstance(table, Table):
            add_table(composer, table.title, table.columns, table.warnings)

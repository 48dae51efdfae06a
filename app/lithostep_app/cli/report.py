"""`lithostep report`"""

from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

import click

from lithostep import InputError
from lithostep.phrases import counted, printable
from lithostep.project import Entry, Project, is_project, load_project
from lithostep.project.report import REPORT, ReportChoice
from lithostep_app.cli.common import (
    FILE,
    check_outputs,
    json_option,
    note,
    print_json,
    write_outputs,
)
from lithostep_app.cli.import_options import LogReader, log_options
from lithostep_app.dialogs.printing.settings import AUTOMATIC, PAPERS_MM, PrintSettings, parse_scale
from lithostep_app.window.launch import application

if TYPE_CHECKING:
    from lithostep_app.dialogs.printing.parts import ReportPart, Selection
    from lithostep_app.window.report_chapters import Survey


@click.command()
@click.argument("file", type=FILE)
@click.option(
    "--well", "name", metavar="NAME", help="Which of a project's wells: its name, or #2 for the second."
)
@click.option(
    "--scale",
    metavar="1:500",
    help='Depth scale, also as "5 in to 100 ft". Default: a round one that fits a view in five pages.',
)
@click.option("--time-scale", default=AUTOMATIC, metavar="20cm/s", help="The same for views on a time axis.")
@click.option("--paper", type=click.Choice(list(PAPERS_MM), case_sensitive=False), help="Default: A4.")
@click.option("--landscape", is_flag=True, help="Turn the paper.")
@click.option("--top", type=float, metavar="D", help="Print the tracks from this measured depth.")
@click.option("--base", type=float, metavar="D", help="Print the tracks down to this measured depth.")
@click.option(
    "--parts",
    multiple=True,
    metavar="A,B/C",
    help='Only these: a chapter for its usual parts, or one part, as in "Well,Petrophysics/Log plot".',
)
@click.option("--list-parts", is_flag=True, help="Name the parts that the well has, and write no report.")
@click.option(
    "--as-saved", is_flag=True, help="Take the parts, interval, scale and paper last chosen in the window."
)
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    type=FILE,
    metavar="OUT",
    help="The report (.pdf).",
)
@log_options
@json_option
def command(
    file: Path,
    name: str | None,
    scale: str | None,
    time_scale: str,
    paper: str | None,
    landscape: bool,
    top: float | None,
    base: float | None,
    parts: tuple[str, ...],
    list_parts: bool,
    as_saved: bool,
    outputs: tuple[Path, ...],
    log_reader: LogReader,
    as_json: bool,
) -> None:
    """Make a PDF report of a well from the workspaces that have a result. FILE is a project or a log file.

    \b
    Examples:
      lithostep report well.las --scale 1:500 --top 2400 --base 2900 -o report.pdf
      lithostep report well.las --parts "Well,Petrophysics/Summary table" -o pay.pdf
    """
    if list_parts and outputs:
        raise InputError("--list-parts writes no report: leave out -o.")
    if not (list_parts or outputs):
        raise click.UsageError("Missing option '-o' / '--output'.")
    check_outputs(outputs, [".pdf"])
    parse_scale(AUTOMATIC if scale is None else scale, timed=False)
    parse_scale(time_scale, timed=True)
    project = _read(file, log_reader)
    entry = _chosen(project, name)
    saved = entry.get(REPORT) if as_saved else ReportChoice()
    if saved is None:
        raise InputError(f"No report has been chosen for {entry.well.name} in the window.")
    settings = PrintSettings(
        scale or saved.scale, time_scale, paper or saved.paper, landscape or saved.landscape
    )
    if settings.paper not in PAPERS_MM:
        raise InputError(f"'{settings.paper}' is no paper size. There are: {', '.join(PAPERS_MM)}.")
    application(on_screen=False)

    from lithostep_app.dialogs.printing.pages import save_pages
    from lithostep_app.dialogs.printing.parts import WELL, Selection
    from lithostep_app.dialogs.printing.report import report_pages, reported_interval
    from lithostep_app.widgets.theme import apply_theme
    from lithostep_app.window.report_chapters import Survey
    from lithostep_app.workspaces import workspaces

    interval = reported_interval(
        entry.well, saved.top if top is None else top, saved.base if base is None else base
    )
    chapters = [WELL, *workspaces()]
    named = [each.strip() for text in parts for each in text.split(",")]
    for path in named:
        if not any(map(Selection([path]).touches, chapters)):
            raise InputError(f"'{path}' names no chapter. There are: {', '.join(chapters)}.")
    wanted = Selection(named or saved.parts or chapters, full=not (named or saved.parts))
    apply_theme("Light")
    with closing(Survey(project, entry)) as survey:
        found = _gather(survey, list(filter(wanted.touches, chapters)), None if list_parts else wanted)
        if list_parts:
            _list(entry, found, as_json)
            return
        if named and (unmet := wanted.unmet(found)):
            raise InputError(f"{entry.well.name} has no result for: {', '.join(unmet)}. See --list-parts.")
        chosen = list(filter(wanted.holds, found))
        pages = report_pages(entry.well, chosen, settings, interval, _left_out(found, wanted))
        write_outputs(outputs, {".pdf": lambda path: save_pages(path, pages)})
    titles = list(dict.fromkeys(part.chapter for part in chosen if part.chapter != WELL))
    if as_json:
        paths = [part.path for part in chosen]
        print_json({"well": entry.well.name, "pages": len(pages), "workspaces": titles, "parts": paths})
    else:
        note(f"{entry.well.name}: {counted(len(pages), 'page')}, with {', '.join(titles) or 'no results'}.")


def _gather(survey: "Survey", chapters: list[str], wanted: "Selection | None") -> "list[ReportPart]":
    found = []
    for chapter in chapters:
        note(f"{chapter}…")
        for part in survey.parts(chapter, wanted):
            # Only the workspace in front is sure to be laid out.
            found.append(part.drawn() if wanted and wanted.holds(part) else part)
    return found


def _left_out(found: "list[ReportPart]", wanted: "Selection") -> list[str]:
    long = [
        f"{part.path} ({part.size})"
        for part in found
        if part.long and wanted.has_whole(part.chapter) and not wanted.holds(part)
    ]
    kinds = {"No result in": wanted.unmet(found), "Long tables, printed only when chosen": long}
    return [f"{kind}: {', '.join(names)}." for kind, names in kinds.items() if names]


def _list(entry: Entry, found: "list[ReportPart]", as_json: bool) -> None:
    if as_json:
        listing = [{"name": part.path, "usual": part.usual, "size": part.size} for part in found]
        print_json({"well": entry.well.name, "parts": listing})
        return
    width = max(len(part.path) for part in found)
    for part in found:
        remarks = ", ".join(filter(None, (part.size, "only when named" * (not part.usual))))
        click.echo(printable(f"{part.path:{width}}  {remarks}".rstrip()))


def _read(file: Path, log_reader: LogReader) -> Project:
    if is_project(file):
        return load_project(file)
    well = log_reader.read(file)
    for remark in well.notes:
        note(remark)
    return Project().adding(Entry(well))


def _chosen(project: Project, name: str | None) -> Entry:
    entries = project.entries
    if not entries:
        raise InputError("The project holds no well.")
    numbered = {f"#{number}": entry for number, entry in enumerate(entries, 1)}
    wanted = (name or "").casefold()
    found = (
        [numbered[wanted]]
        if wanted in numbered
        else [entry for entry in entries if entry.well.name.casefold() == wanted]
        or [entry for entry in entries if wanted in entry.well.name.casefold()]
    )
    if len(found) != 1:
        wells = ", ".join(f"{number} {entry.well.name}" for number, entry in numbered.items())
        cause = "Say which well with --well" if name is None else f"'{name}' names {len(found) or 'no'} wells"
        raise InputError(f"{cause}. There are: {wells}.")
    return found[0]

"""What the import dialog shows for one set of choices. Drafts are made on a worker thread."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from lithostep import LithostepError, Well
from lithostep.formats.logs.frames import Frame
from lithostep.formats.tables import (
    Choices,
    Columns,
    Option,
    Pasted,
    Question,
    Table,
)
from lithostep.project import Entry, Project
from lithostep.well import Note
from lithostep_app.widgets.text import number_text

Input = Path | Pasted
_PREVIEW_ROWS, _PREVIEW_COLUMNS = 200, 60


@dataclass(frozen=True)
class Target:
    """Where a file goes: into one well, into each of its wells, or with neither into a new well."""

    entry: Entry | None = None
    among: Project | None = None
    """The project in which each of the file's wells gets its own rows."""
    makes: bool = False
    """Whether those that it lacks are made."""


@dataclass(frozen=True)
class Request:
    kind: str
    target: Target = field(default_factory=Target)
    choices: Choices = field(default_factory=Choices)
    their_depths: bool | None = None
    """Whether logs that are merged into a well bring their own samples; None if they are finer."""
    ambiguous: bool = False
    """Whether the file's one well could be any of several in the project."""


@dataclass(frozen=True)
class PreviewColumn:
    title: str
    cells: Sequence[str]
    meaning: str = ""
    """What it is read as; "" if it is left out."""


@dataclass(frozen=True)
class RoleField:
    key: str
    title: str
    column: str
    """A value of `Draft.columns`, or "" for none."""
    unit: str = ""
    units: tuple[str, ...] = ()


@dataclass
class Draft:
    preview: list[PreviewColumn] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    columns: Mapping[str, str] = field(default_factory=dict)
    """Label -> what to put in `Choices.columns`."""
    roles: list[RoleField] = field(default_factory=list)
    options: list[tuple[Option, str]] = field(default_factory=list)
    wells: tuple[str, ...] = ()
    well: str = ""
    sheets: tuple[str, ...] = ()
    sheet: str = ""
    is_table: bool = True
    makes_well: bool = False
    """Whether these are logs for a new well, whose depth unit the user may choose."""
    table: Table | None = None
    logs: Well | None = None
    notes: list[Note] = field(default_factory=list)
    summary: str = ""
    error: LithostepError | None = None
    entry: Entry | None = None
    """The one well as it will be after the import."""
    project: Project | None = None
    """The project as it will be after an import into several wells."""


def frame_option(frames: Sequence[Frame], chosen: str, joined: Sequence[str]) -> list[tuple[Option, str]]:
    labels = {"": f"Joined: {', '.join(joined)}"} if joined else {}
    labels |= {frame.key: f"{frame.key}: {frame.summary}" for frame in frames}
    option = Option("frame", "Frame", labels, "The file holds several sets of logs: which to read.")
    return [(option, chosen)] if len(frames) > 1 else []


def show_columns(draft: Draft, columns: Columns) -> None:
    table, roles = columns.table, columns.kind.all_roles
    rows = range(min(len(table.lines), _PREVIEW_ROWS))
    draft.lines = table.lines[: len(rows)].tolist()
    draft.notes = list(columns.notes)
    draft.wells, draft.well = columns.wells, columns.well_name
    draft.options = [
        (option, columns.options.get(option.key) or columns.choices.options.get(option.key, ""))
        for option in columns.kind.options
    ]
    draft.columns = {
        f"{n}: {c.title}" if c.title else f"Column {n}": str(n) for n, c in enumerate(table.columns, 1)
    }
    meanings = {}
    for key, role in roles.items():
        index = columns.roles.get(key)
        unit = _unit_in_force(columns, key)
        draft.roles.append(
            RoleField(key, role.title, "" if index is None else str(index + 1), unit, role.units)
        )
        meanings[index] = f"{role.title} ({unit})" if unit else role.title
    for index, column in enumerate(table.columns[:_PREVIEW_COLUMNS]):
        title = column.title or f"Column {index + 1}"
        if column.unit and column.unit not in column.title:
            title += f" ({column.unit})"
        free = columns.kind.others if column.numeric else ""
        draft.preview.append(
            PreviewColumn(title, [column.cell(row) for row in rows], meanings.get(index, free))
        )
        draft.preview += [
            PreviewColumn("Read as", cells[: len(rows)], roles[key].title)
            for key, cells in columns.read_as.items()
            if columns.roles.get(key) == index
        ]


def _unit_in_force(columns: Columns, role: str) -> str:
    try:
        return (columns.unit(role) or "") if role in columns and columns.kind.all_roles[role].units else ""
    except Question:
        return ""


def log_preview(well: Well) -> list[PreviewColumn]:
    rows = slice(_PREVIEW_ROWS)
    depths = [number_text(depth, 8) for depth in well.depth[rows]]
    preview = [PreviewColumn("Depth", depths, f"Depth ({well.depth_unit})")]
    for curve in well.curves[:_PREVIEW_COLUMNS]:
        title = f"{curve.name} ({curve.symbol})" if curve.symbol else curve.name
        cells = [number_text(value, 6) for value in curve.values[rows]]
        preview.append(PreviewColumn(title, cells, curve.family.title if curve.family else "Curve"))
    return preview

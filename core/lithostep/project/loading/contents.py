"""What one file holds, well by well, before it is known where that goes."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import Any

from lithostep.control import Control
from lithostep.errors import InputError, LithostepError
from lithostep.formats.choices import Choices, Question
from lithostep.formats.files.detect import LOG_FILES, describe_binary, file_kind
from lithostep.formats.tables import LOGS, Columns, Table, TableKind, load_table
from lithostep.formats.tables.guessing import guess_kind
from lithostep.formats.tables.heads import WELL_HEADS, WellHead, all_rows
from lithostep.formats.tables.logs import has_metric_step
from lithostep.formats.tables.looks import closely_sampled
from lithostep.formats.tables.reading import attempt
from lithostep.formats.tables.well_rows import label_columns, tables_by_well
from lithostep.formats.wells import read_logs
from lithostep.well import Note, Well
from lithostep.well.depth_unit import in_depth_unit
from lithostep.well.model import DepthUnit

_DOCUMENT = re.compile(
    r"(?i)(?:^|[\W_])(read[\W_]?me|licen[cs]es?|copying|copyright|changelog|disclaimer)(?:$|[\W_])"
)
_DOCUMENT_ENDINGS = (".md", ".rst", ".html", ".htm", ".py", ".ipynb", ".toml", ".yaml", ".yml", ".prj")
SEISMIC_APART = "It is seismic, which has a dialog of its own. Open it by itself."
_ELSEWHERE = {
    "project": "It is a Lithostep project. Open it by itself.",
    "segy": SEISMIC_APART,
    "lidar": "It is a lidar point cloud, not a well log.",
}
_NOT_ONLY_LOGS = ("depth", "time", "pressure", "temperature", "bit_size", "flag", "counter")
_UNITS: dict[str, DepthUnit] = {"m": "m", "ft": "ft"}


@dataclass(frozen=True, eq=False)
class Piece:
    """One well's share of a file: its logs, its head, or else its rows."""

    labels: tuple[str, ...]
    """All that the file calls the well; none if it names no well."""
    logs: Well | None = None
    head: WellHead | None = None
    table: Table | None = None


@dataclass(frozen=True, eq=False)
class Content:
    name: str
    path: Path | None = None
    kind: str = ""
    choices: Choices = field(default_factory=Choices)
    """What its pieces are to be read with."""
    pieces: tuple[Piece, ...] = ()
    unit: DepthUnit | None = None
    """The unit of depth that the file itself gives."""
    notes: tuple[Note, ...] = ()
    error: LithostepError | None = None
    sheets: tuple[str, ...] = ()

    @property
    def lacks_unit(self) -> bool:
        asks = isinstance(self.error, Question) and self.error.unit == "depth"
        return self.kind == LOGS.key and (asks or (self.error is None and self.unit is None))


def read_content(
    path: Path, name: str, kind: str, choices: Choices, kinds: Mapping[str, TableKind[Any]], control: Control
) -> Content:
    """Read a file as `kind`, or with "" as what it seems to be. A failure is kept in `Content.error`."""
    content = Content(name, path, kind, choices)
    try:
        form = file_kind(path)
        if form in LOG_FILES or (path.suffix.lower() == ".las" and form == "text" and not kind):
            content = replace(content, kind=kind or LOGS.key)
            if content.kind != LOGS.key:
                raise InputError(f"It holds logs, and is no table of {kinds[kind].title.lower()}.")
            return _log_file(content, path, control)
        if form not in ("text", "spreadsheet"):
            raise InputError(_ELSEWHERE.get(form) or f"It is {describe_binary(path)}.")
        if not kind and (_DOCUMENT.search(path.stem) or path.suffix.lower() in _DOCUMENT_ENDINGS):
            raise InputError("By its name it is a document, not well data.")
        try:
            table = load_table(path, choices, control)
        except Question:
            # Either answer serves to tell the kind.
            table = load_table(path, replace(choices, decimal="point"), control)
            content = replace(content, kind=kind or guessed_kind(table, kinds.values()), sheets=table.sheets)
            raise
        content = replace(content, sheets=table.sheets)
        content = replace(content, kind=kind or guessed_kind(table, kinds.values()))
        return table_content(content, table, kinds[content.kind], guessed=not kind)
    except LithostepError as error:
        error.args = (str(error).replace(str(path), path.name),)
        return replace(content, error=error)


def guessed_kind(table: Table, kinds: Iterable[TableKind[Any]]) -> str:
    """The key of the likeliest kind. Only well heads can do without numbers: degrees may be written out."""
    kind = guess_kind(table, kinds)
    if kind is not WELL_HEADS and not any(column.numeric and not column.empty for column in table.columns):
        raise InputError(f"{table.name} holds neither logs nor a table of numbers.")
    return kind.key


def _log_file(content: Content, path: Path, control: Control) -> Content:
    read = read_logs(path, content.choices, control)
    well, notes = read.well, []
    if read.suggested_unit and not content.choices.depths_in:
        well = in_depth_unit(well, _UNITS[read.suggested_unit])
        well = replace(well, notes=tuple(note for note in well.notes if "--depths-in" not in note.text))
        text = f"Its index is in inches; the well is in {well.depth_unit}, like the file's other lengths."
        well = replace(well, notes=(*well.notes, Note(text, source=path.name)))
    others = [frame.key for frame in read.frames if frame.key not in (read.frame, *read.joined)]
    if others and "frame" not in content.choices.options:
        notes.append(
            Note(f"Of its {len(read.frames)} sets of logs, {len(others)} are not read.", None, "warning")
        )
    # The readers call a well that has no name after its file.
    piece = Piece(() if well.name == path.stem else (well.name,), well)
    return replace(content, pieces=(piece,), unit=well.depth_unit, notes=tuple(notes))


def table_content(content: Content, table: Table, kind: TableKind[Any], guessed: bool = False) -> Content:
    """A table parted by well. Raises what stands in the way of all its wells."""
    if kind is WELL_HEADS:
        reading = attempt(table, kind, all_rows(content.choices)).result()
        heads = [Piece(tuple(filter(None, (head.label, head.uwi))), head=head) for head in reading.value]
        unit = _UNITS.get(reading.value[0].height_unit)
        return replace(content, pieces=tuple(heads), unit=unit, notes=reading.notes)
    choices = replace(content.choices, well="")
    whole = attempt(table, kind, choices)
    if not whole.columns.roles and whole.error:
        raise whole.error
    if guessed and kind is LOGS and "depth" not in whole.cast.titled:
        raise Question("No title says what it holds. If these are logs, choose that kind.", column="depth")
    indices = [whole.columns.roles["well"]] if "well" in whole.columns else []
    if indices and "well" not in choices.columns and (titled := label_columns(whole.columns)):
        indices = titled
    parts = tables_by_well(table, indices) if indices else {}
    pieces = [Piece(labels, table=rows) for labels, rows in parts.values()]
    if pieces and label_columns(attempt(pieces[0].table or table, kind, choices).columns) != indices:
        # It took the rows of all the wells to tell which column names them.
        choices = replace(choices, columns={"well": str(indices[0] + 1), **choices.columns})
    pieces = pieces or [Piece((table.well_name,) if table.well_name else (), table=table)]
    content = replace(content, choices=choices, pieces=tuple(pieces))
    if kind is LOGS:
        content = _with_logs_read(content)
        if guessed and not content.error and not any(p.logs and _like_logs(p.logs) for p in content.pieces):
            raise Question(
                "It has depths, but no known log and no close step. If these are logs, choose that kind."
            )
        return content
    return replace(content, unit=stated_unit(attempt(pieces[0].table or table, kind, choices).columns))


def _like_logs(well: Well) -> bool:
    """Tables of perforations, casings or pressures have depths too, and must not be merged in unasked."""
    families = {curve.family.key for curve in well.curves if curve.family} - set(_NOT_ONLY_LOGS)
    return bool(families) or closely_sampled(well.depth)


def stated_unit(columns: Columns) -> DepthUnit | None:
    """The unit that the file or the user gives for a table's depths."""
    depths = [role for role in ("md", "depth", "tvd", "tvdss") if role in columns]
    try:
        return next((_UNITS.get(columns.unit(r) or "") for r in depths if columns.unit_is_given(r)), None)
    except Question:
        return None


def _with_logs_read(content: Content) -> Content:
    pieces, failures, unit = [], [], None
    for piece in content.pieces:
        assert piece.table is not None
        tried = attempt(piece.table, LOGS, content.choices)
        if tried.reading is None:
            failures.append((piece, tried))
            continue
        well = tried.reading.value
        if tried.columns.unit_is_given("depth") or has_metric_step(well.depth):
            unit = well.depth_unit
        pieces.append(Piece(piece.labels, replace(well, name=piece.labels[0]) if piece.labels else well))
    if not pieces:
        return replace(content, error=failures[0][1].error)
    notes = (
        Note(f"{piece.labels[0]} is left out: {tried.error}", None, "warning") for piece, tried in failures
    )
    return replace(content, pieces=tuple(pieces), unit=unit, notes=tuple(notes))


def name_from_file(name: str) -> str:
    """The well that a file's name stands for: "31_2-1_A.csv" is "31/2-1 A", "Elm 4/logs.csv" is "Elm 4"."""
    path = PurePosixPath(name)
    stem = re.sub(
        r"(?i)(?:^|[\W_]+)(?:(?:well|wireline|composite|raw)[\W_]?)?(?:logs?|data|curves)$", "", path.stem
    )
    stem = stem or path.parent.name or path.stem
    # Offshore wells are named quadrant/block-number, and no file's name can hold the slash.
    if offshore := re.fullmatch(r"(\d{1,4})_(\d{1,2}[a-z]?-.+)", stem):
        return f"{offshore[1]}/{offshore[2].replace('_', ' ')}"
    return stem

"""Rock tables as CSV: name, colour, pattern, weight, net, then `LOG min (unit)` and `LOG max (unit)`."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from math import inf, isnan
from pathlib import Path

import numpy as np

from lithostep.blocking.lithology.calculated import CALCULATED
from lithostep.blocking.lithology.presets import PRESETS, preset_rocks
from lithostep.blocking.lithology.ranges import Range
from lithostep.blocking.lithology.rocks import BACKGROUND, PATTERNS, Rock, RockTable, rock_columns
from lithostep.errors import InputError
from lithostep.formats.files.output import PathLike, write_columns
from lithostep.formats.tables import Choices, Column, Columns, Role, TableKind, TableSource, read_table
from lithostep.formats.tables.cells import is_blank, read_number
from lithostep.formats.tables.depths import MD
from lithostep.formats.tables.titles import has_any_phrase, squeezed
from lithostep.phrases import listed
from lithostep.well import FAMILIES
from lithostep.well.families import identify
from lithostep.well.units import find_unit

_TICKS = {
    **dict.fromkeys(("yes", "y", "true", "t", "1", "x", "✓", "✔", "net"), True),
    **dict.fromkeys(("no", "n", "false", "f", "0", "non-net", "not net"), False),
}
_LONGEST_TITLE = 200
_ENDS = {"min": 0, "minimum": 0, "low": 0, "from": 0, "max": 1, "maximum": 1, "high": 1, "to": 1}
_END = f"(?P<end>{'|'.join(_ENDS)})"
_UNIT = r"(?:\s*[(\[](?P<unit>.*)[)\]])?"
_RANGE_TITLES = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?P<log>.+?)[ _.-]+{_END}\.?{_UNIT}",
        rf"(?P<log>.+?){_UNIT}[ _.,-]*(?P<end>min|max)\.?",
        rf"{_END}[ _.-]+(?P<log>.+?){_UNIT}",
        rf"(?P<log>.+?)(?P<end>min|max){_UNIT}",
    )
]
_FAMILY_KEYS = {squeezed(name): key for key, family in FAMILIES.items() for name in (family.title, key)}
_CALCULATED_KEYS = {squeezed(key): key for key in CALCULATED}
_COLOUR = re.compile(r"#?([0-9a-f]{6}|[0-9a-f]{3})", re.IGNORECASE)
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "mac-roman", "cp1253", "cp1254", "cp1257", "cp932", "gbk")
_Ends = dict[tuple[str, str], dict[int, Column]]


def write_rocks(path: PathLike, table: RockTable) -> None:
    """Write a rock table as a CSV that `read_rocks` reads back.

    The columns are `name`, `colour`, `pattern`, `weight`, `net` (yes or no), and `LOG min (unit)` and
    `LOG max (unit)` for each log. A last row, `(background)`, gives that weight.

    Parameters
    ----------
    path : str or path
        The file to write.
    table : RockTable
        The table. Its `net_without_rows` have no row, and are not written.

    Raises
    ------
    OutputError
        If the file cannot be written.
    """
    write_columns(path, rock_columns(table))


def read_rocks(source: TableSource, choices: Choices | None = None) -> RockTable:
    """Read a rock table, as `write_rocks` writes it or as typed in a spreadsheet.

    It needs a column of names, and a weight or ranges such as `GR min`; a blank end is open. Under `net`, a
    rock is net if a row of it says yes, true, 1 or x. Without that column the rocks drawn with dots are net.

    Parameters
    ----------
    source : str, path or Pasted
        The file, or pasted text.
    choices : Choices, optional
        What the file leaves open, such as which column is which.

    Returns
    -------
    RockTable
        The rows in the file's order.

    Raises
    ------
    InputError
        If it is no rock table, a cell is impossible, or the rows of one rock disagree on net.

    Examples
    --------
    >>> from lithostep.formats import Pasted
    >>> table = read_rocks(Pasted("name,net,GR min,GR max\\nClean,yes,0,60\\nShale,no,60,\\n"))
    >>> table.names, table.net_rocks
    (('Clean', 'Shale'), ('Clean',))
    """
    return read_table(source, ROCKS, choices).value


def named_preset(path: Path) -> RockTable | None:
    """The preset that a command's argument names; None if it is a file, which comes first."""
    kind = str(path).casefold()
    if path.is_file() or kind not in PRESETS:
        if not (path.exists() or path.suffix or path.parent.name):
            raise InputError(f"'{path}' is neither a file nor a preset. The presets are {listed(PRESETS)}.")
        return None
    return preset_rocks(kind)


def _rock_table(columns: Columns) -> RockTable:
    ends = _range_columns(columns)
    table = RockTable()
    if not ends and "weight" not in columns:
        raise columns.error("this is not a rock table: it has no column such as 'GR min' or 'GR max'.")
    for row, name in enumerate(columns.texts("name")):
        weight = _number(columns, columns.column("weight"), row, 1.0) if "weight" in columns else 1.0
        if weight < 0:
            raise columns.error(f"the weight of {name} is negative.", row)
        if name.casefold() == BACKGROUND:
            table = replace(table, background=weight)
        else:
            rock = replace(table.new_rock(name), weight=weight, ranges=_ranges(columns, ends, row))
            table = replace(table, rows=(*table.rows, _with_look(columns, rock, row)))
    return table.with_net(_stated_net(columns) if "net" in columns else _assumed_net(columns, table))


def read_tick(text: str) -> bool | None:
    """A cell that says yes or no in one of the usual ways; None if it is blank. Else an `InputError`."""
    word = text.strip().casefold()
    if is_blank(word):
        return None
    if word in _TICKS:
        return _TICKS[word]
    number, unit = read_number(word.replace(",", "."))
    if number in (0, 1) and not unit:
        return bool(number)
    raise InputError(f"'{text:.40}' under Net is neither yes nor no.")


def _stated_net(columns: Columns) -> list[str]:
    """One row speaks for all the rows of its rock; a rock with only blanks is not net."""
    stated: dict[str, bool] = {}
    for row, (name, text) in enumerate(zip(columns.texts("name"), columns.texts("net"), strict=True)):
        try:
            net = None if name.casefold() == BACKGROUND else read_tick(text)
        except InputError as error:
            raise columns.error(str(error), row) from error
        if net is not None and stated.setdefault(name, net) != net:
            raise columns.error(f"{name} is net in one row and not in another. Make its rows agree.", row)
    return [name for name, net in stated.items() if net]


def _assumed_net(columns: Columns, table: RockTable) -> tuple[str, ...]:
    dotted = listed(table.sandstones) or "there are none"
    columns.note(f"No 'net' column says which rocks are net; took those drawn with dots ({dotted}).")
    return table.sandstones


def _range_title(column: Column) -> re.Match[str] | None:
    titles = (column.title, column.name, f"{column.remark} {column.title}", f"{column.title} {column.remark}")
    matches = (form.fullmatch(title[:_LONGEST_TITLE]) for title in titles for form in _RANGE_TITLES)
    return next(filter(None, matches), None)


def _ranges_over_logs(columns: Columns) -> bool:
    """Whether all the other numbers are ends of ranges of logs: "GR from" is one, and "Depth from" is not."""
    ends = [_range_title(column) for column in columns.others if column.numeric and not column.empty]
    known = _FAMILY_KEYS | _CALCULATED_KEYS
    logs = [end["log"] for end in ends if end and not has_any_phrase(end["log"], (*MD.names, "tvd", "tvdss"))]
    return len(logs) == len(ends) and any(squeezed(log) in known or identify(log)[0] for log in logs)


def _range_columns(columns: Columns) -> _Ends:
    """(log, unit) -> its columns of least (0) and greatest (1) values."""
    ends: _Ends = {}
    for column in columns.others:
        if not (match := _range_title(column)):
            if column.numeric and not column.empty:
                columns.note(f"Left out '{column.title}': its title says neither min nor max.", warning=True)
            continue
        log = (_FAMILY_KEYS | _CALCULATED_KEYS).get(squeezed(match["log"]), match["log"])
        if log.startswith("layer.") and log not in CALCULATED:
            columns.note(f"'{log}' is no calculated curve. There are: {', '.join(CALCULATED)}.", warning=True)
        pair = ends.setdefault((log, match["unit"] or column.unit), {})
        if pair.setdefault(_ENDS[match["end"].casefold()], column) is not column:
            raise columns.error(f"two columns are titled '{column.title}'.")
    # A unit that is given for one end holds for the other.
    for log, unit in list(ends):
        bare = ends.get((log, ""), {})
        if unit and len(bare) == 1 and not bare.keys() & ends[log, unit].keys():
            ends[log, unit] |= ends.pop((log, ""))
    return {(log, _unit(columns, log, unit)): pair for (log, unit), pair in ends.items()}


def _unit(columns: Columns, log: str, unit: str) -> str:
    """The unit of a range, mended if a spreadsheet has garbled it, and with a warning if it is unknown."""
    if not unit or find_unit(unit):
        return unit
    if mended := next(filter(find_unit, _ungarbled(unit)), None):
        columns.note(f"Took the unit '{unit}' of {log} for {mended}, garbled by a spreadsheet.")
        return mended
    if log in FAMILIES:
        columns.note(
            f"The unit '{unit}' of {log} is not known, so its ranges hold only for a log in that very unit.",
            warning=True,
        )
    return unit


def _ungarbled(text: str) -> Iterator[str]:
    """What a text may have been, had its UTF-8 been opened in a local code page and saved again."""
    for page in _CODE_PAGES:
        with suppress(UnicodeError):
            yield text.encode(page).decode()


def _number(columns: Columns, column: Column, row: int, blank: float) -> float:
    if column.worded[row] or column.cell(row).startswith("#"):
        raise columns.error(f"'{column.cell(row)}' in '{column.title}' is not a number.", row)
    value = float(column.numbers[row])
    return blank if isnan(value) else value


def _ranges(columns: Columns, ends: _Ends, row: int) -> tuple[Range, ...]:
    ranges = []
    for (log, unit), pair in ends.items():
        low, high = (
            _number(columns, pair[end], row, blank) if end in pair else blank
            for end, blank in enumerate((-inf, inf))
        )
        if low > high:
            raise columns.error(f"the least {log}, {low:g}, is above the greatest, {high:g}.", row)
        if np.isfinite([low, high]).any():
            ranges.append(Range(log, low, high, unit))
    return tuple(ranges)


def _with_look(columns: Columns, rock: Rock, row: int) -> Rock:
    colour, pattern = (columns.texts(role)[row] if role in columns else "" for role in ("colour", "pattern"))
    if match := _COLOUR.fullmatch(colour):
        digits = match[1].lower()
        rock = replace(rock, colour="#" + "".join(digit * (6 // len(digits)) for digit in digits))
    elif colour:
        columns.note(
            f"'{colour}' is not a colour such as #f2c14e; {rock.name} was given one.", row, warning=True
        )
    if pattern.casefold() in PATTERNS:
        rock = replace(rock, pattern=pattern.casefold())
    elif pattern:
        columns.note(f"There is no pattern '{pattern}'. There are: {', '.join(PATTERNS)}.", row, warning=True)
    return rock


ROCKS = TableKind(
    "rocks",
    "Rock table",
    (
        Role(
            "name",
            "Rock name",
            ("name", "rock", "lithology", "facies", "lith", "class"),
            unless=("min", "max"),
            required=True,
            text=True,
        ),
        Role("colour", "Colour", ("colour", "color"), text=True, whole_title=True),
        Role("pattern", "Pattern", ("pattern",), text=True, whole_title=True),
        Role("weight", "Weight", ("weight", "prior weight", "prior", "alpha", "α"), whole_title=True),
        Role(
            "net",
            "Net rock",
            ("net", "net rock", "is net", "net flag"),
            unless=("min", "max"),
            text=True,
            whole_title=True,
        ),
    ),
    _rock_table,
    suggests=_ranges_over_logs,
)

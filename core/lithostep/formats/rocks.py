"""Rock tables as CSV: name, colour, pattern, weight, then `LOG min (unit)` and `LOG max (unit)`."""

import csv
import io
import re
from dataclasses import replace
from math import inf

from lithostep.blocking.rocks import PATTERNS, Range, RockTable
from lithostep.errors import InputError
from lithostep.formats.output import PathLike, unescaped, write_csv
from lithostep.formats.text import read_text
from lithostep.well import FAMILIES

BACKGROUND = "(background)"
_RANGE_END = re.compile(r"(?P<log>.+?)[ _](?P<end>min|max)\s*(?:[(\[](?P<unit>.*)[)\]])?", re.IGNORECASE)


def write_rocks(path: PathLike, table: RockTable) -> None:
    logs = list(dict.fromkeys((held.log, held.unit) for row in table.rows for held in row.ranges))
    header = ["name", "colour", "pattern", "weight"]
    header += [
        f"{log} {end}" + (f" ({unit})" if unit else "") for log, unit in logs for end in ("min", "max")
    ]
    rows: list[list[object]] = []
    for row in table.rows:
        ends = {(held.log, held.unit): (held.low, held.high) for held in row.ranges}
        rows.append(
            [
                row.name,
                row.colour,
                row.pattern,
                row.weight,
                *(end for log in logs for end in ends.get(log, (None, None))),
            ]
        )
    rows.append([BACKGROUND, "", "", table.background, *[None] * (2 * len(logs))])
    write_csv(path, header, rows)


def read_rocks(path: PathLike) -> RockTable:
    header, *rows = [*csv.reader(io.StringIO(read_text(path)))] or [[]]
    titles = [title.strip().casefold() for title in header]
    if "name" not in titles:
        raise InputError(f"{path} is not a rock table: it has no column 'name'.")
    table = RockTable()
    for line, row in enumerate(rows, 2):
        cells = dict(zip(titles, row, strict=False))
        name = unescaped(cells["name"])
        try:
            weight = float(cells.get("weight") or 1)
            ranges: dict[tuple[str, str], dict[str, float]] = {}
            for title, cell in zip(header, row, strict=False):
                if cell and (match := _RANGE_END.fullmatch(title)):
                    log = match["log"].casefold() if match["log"].casefold() in FAMILIES else match["log"]
                    ranges.setdefault((log, match["unit"] or ""), {})[match["end"].casefold()] = float(cell)
        except ValueError as error:
            raise InputError(f"{path}, line {line}: {error}.") from error
        if name == BACKGROUND:
            table = replace(table, background=weight)
            continue
        rock = table.new_rock(name)
        held = tuple(
            Range(log, e.get("min", -inf), e.get("max", inf), unit) for (log, unit), e in ranges.items()
        )
        pattern = cells.get("pattern", "")
        rock = replace(
            rock,
            colour=cells.get("colour") or rock.colour,
            pattern=pattern if pattern in PATTERNS else rock.pattern,
            weight=weight,
            ranges=held,
        )
        table = replace(table, rows=(*table.rows, rock))
    return table

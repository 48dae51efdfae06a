"""Tables of well heads: a row for each well, with its place and its heights."""

import math
import re
from dataclasses import replace

import numpy as np

from lithostep.arrays import Floats
from lithostep.formats.choices import Choices, Question
from lithostep.formats.tables.cells import is_blank
from lithostep.formats.tables.columns import Columns
from lithostep.formats.tables.head_places import read_places
from lithostep.formats.tables.kinds import WELL, Option, Role, TableKind
from lithostep.formats.tables.reading import Reading, read_table
from lithostep.formats.tables.sources import TableSource
from lithostep.formats.tables.table import excerpt
from lithostep.formats.tables.titles import has_any_phrase, squeezed, words
from lithostep.formats.tables.well_rows import label_columns
from lithostep.well.head import WellHead as WellHead
from lithostep.well.head import with_head as with_head

_NUMBERS = ("uwi", "api", "unique well identifier")
_DOWNHOLE = (*words("bottom bh bhl td target offset"), "bottom hole")
_NOT_ON_THE_MAP = (*_DOWNHOLE, *words("latitude lat longitude lon long"))
_OF_A_DEPTH = ("md", "depth", "dept", "tvd", "tvdss", "twt", "owt", "inclination", "azimuth", "top")
_OF_THE_WELL = words("total td water final max maximum datum reference ref unit hole")
_SURFACES = words("surface horizon marker pick formation top")
_BARE_HEIGHTS = ("elevation", "elev", "z")
_LENGTHS = ("m", "ft")
_HIGHEST = 30_000
"""In metres or feet."""
_ENOUGH_TO_COMPARE, _LEAST_ODD, _SCATTERS = 3, 100, 8
_ROUNDED_NUMBER = re.compile(r"\d[.,]\d+[eE]\+?\d+")


def _heads(columns: Columns) -> tuple[WellHead, ...]:
    table = columns.table
    if table.separator == "spaces" and not (table.header or columns.choices.separator):
        # Degrees, minutes and seconds look like three columns of numbers.
        above = table.about.rpartition("\n")[2]
        if any(above.count(mark) > 1 for mark in ",;\t"):
            text = (
                f"{table.name}: the rows were parted at spaces, unlike {excerpt(above)}. Name the separator."
            )
            raise Question(text, setting="separator")
    names, numbers, files = _labels(columns)
    x, y, latitude, longitude = read_places(columns)
    height_unit = next(filter(None, (columns.unit(r) for r in ("kb", "ground") if r in columns)), "")
    kb, ground = (_heights(columns, role, height_unit) for role in ("kb", "ground"))
    map_unit = (columns.unit("x") or "") if np.isfinite(x).any() else ""
    heads: dict[tuple[str, ...], WellHead] = {}
    nameless, repeated = [], []
    for row, values in enumerate(np.column_stack([x, y, latitude, longitude, kb, ground]).tolist()):
        label = names[row] or numbers[row] or files[row]
        east, north, lat, lon, zero, land = (None if math.isnan(value) else value for value in values)
        head = WellHead(
            label, numbers[row], east, north, lat, lon, zero, land, files[row], height_unit, map_unit
        )
        head = replace(head, source=columns.table.name)
        if not label:
            nameless.append(row)
        elif heads.setdefault((label, head.uwi, head.file), head) != head:
            repeated.append(row)
    if not heads:
        raise Question(f"Cannot tell which column of {columns.table.name} names the wells.", column="label")
    columns.warn_of(np.array(nameless, int), lambda _: "The row names no well and was left out.")
    columns.warn_of(
        np.array(repeated, int),
        lambda row: (
            f"{excerpt(names[row] or numbers[row])} is listed again, differently; the first was kept."
        ),
    )
    return tuple(heads.values())


def _labels(columns: Columns) -> list[tuple[str, ...]]:
    """Each row's name, number and file."""
    places = {role: columns.roles.get(role) for role in ("label", "uwi", "file")}
    for index in label_columns(columns) if WELL.key in columns else ():
        role = "uwi" if has_any_phrase(columns.columns[index].title, _NUMBERS) else "label"
        places[role] = index if places[role] is None else places[role]
    cells = [
        ("",) * len(columns) if index is None else columns.columns[index].cells for index in places.values()
    ]
    if any(map(_ROUNDED_NUMBER.fullmatch, cells[1])):
        columns.note("The wells' numbers were rounded, as by a spreadsheet, and are not used.", warning=True)
        cells[1] = ("",) * len(columns)
    return [cells[0], *(tuple("" if is_blank(cell) else cell for cell in each) for each in cells[1:])]


def _heights(columns: Columns, role: str, unit: str) -> Floats:
    if role not in columns:
        return np.full(len(columns), np.nan)
    if unit:
        columns.assume_unit(role, unit, "like the other height")
    else:
        columns.note(f"No unit is given for '{columns.title(role)}'; took each well's own depth unit.")
    if role == "kb" and squeezed(columns.column(role).name) in _BARE_HEIGHTS:
        columns.note(f"'{columns.title(role)}' is taken as the height of the zero of depth.", warning=True)
    heights = columns.numbers(role, unit or None)
    absurd = np.abs(heights) > _HIGHEST
    columns.warn_of(np.flatnonzero(absurd), lambda row: f"{heights[row]:g} is no height and was left out.")
    heights = np.where(absurd, np.nan, heights)
    stated = heights[np.isfinite(heights) & (heights != 0)]
    if len(stated) < _ENOUGH_TO_COMPARE:
        return heights
    usual = np.median(stated)
    odd = np.abs(heights - usual) > _LEAST_ODD + _SCATTERS * np.median(np.abs(stated - usual))
    title, blank = columns.title(role), (heights == 0) & (usual > _LEAST_ODD)
    columns.warn_of(np.flatnonzero(blank), lambda _: f"'{title}' is 0, which is taken to mean not known.")
    columns.warn_of(
        np.flatnonzero(odd & ~blank),
        lambda row: (
            f"'{title}' is {heights[row]:g}, but about {usual:.0f} in most wells. Check it and its unit."
        ),
    )
    return np.where(blank, np.nan, heights)


def _lists_wells(columns: Columns) -> bool:
    """Surveys, tops and logs may have coordinates too, but at depths, and many rows to a well."""
    named = bool(columns.table.header) and any(role in columns for role in (WELL.key, "label", "uwi", "file"))
    at_depths = any(
        column.numeric and has_any_phrase(column.title, _OF_A_DEPTH)
        for column in columns.others
        if not has_any_phrase(column.title, _OF_THE_WELL)
    )
    titles = {squeezed(column.name) for column in columns.columns}
    at_depths |= bool(titles.intersection(_SURFACES) and titles.intersection(_BARE_HEIGHTS))
    return named and not at_depths and (WELL.key not in columns or len(columns) <= 2)


def _at_surface(*names: str) -> tuple[str, ...]:
    return (*(f"{place} {name}" for place in ("surface", "wellhead", "surf") for name in names), *names)


WELL_HEADS = TableKind(
    "heads",
    "Well heads",
    (
        Role(
            "label",
            "Well name",
            (
                *(name for name in WELL.names if not has_any_phrase(name, _NUMBERS)),
                *("wlb wellbore name", "common well name", "name", "label", "id"),
            ),
            text=True,
            whole_title=True,
        ),
        Role("uwi", "UWI or API number", _NUMBERS, text=True),
        Role(
            "x",
            "Easting",
            _at_surface("x", "easting", "east", "xcoord", "ew utm", "utm e", "utmx", "e"),
            _LENGTHS,
            _NOT_ON_THE_MAP,
        ),
        Role(
            "y",
            "Northing",
            _at_surface("y", "northing", "north", "ycoord", "ns utm", "utm n", "utmy", "n"),
            _LENGTHS,
            _NOT_ON_THE_MAP,
        ),
        Role(
            "latitude",
            "Latitude",
            _at_surface("latitude", "lat", "lati", "ns dec deg"),
            (),
            _DOWNHOLE,
            text=True,
        ),
        Role(
            "longitude",
            "Longitude",
            _at_surface("longitude", "lon", "long", "lng", "ew dec deg"),
            (),
            _DOWNHOLE,
            text=True,
        ),
        Role(
            "kb",
            "KB",
            (
                "kb",
                "kelly bushing",
                "rig floor",
                "drill floor",
                "well datum value",
                *words("rkb ekb kbe df dfe edf rt rte elevation elev z"),
            ),
            _LENGTHS,
            ("ground", "gl", "surface", "md", "tvd", "depth", "top", "seismic", "above ground"),
        ),
        Role(
            "ground", "Ground level", ("ground", "gl", "egl", "gle", "surface elevation"), _LENGTHS, ("kb",)
        ),
        Role("file", "File", ("file", "filename", "las", "path"), text=True),
    ),
    _heads,
    orders=(("label", "x", "y", "kb"), ("label", "x", "y")),
    options=(Option("xy", "X and Y are", {"map": "Map coordinates", "degrees": "Longitude and latitude"}),),
    needs=(("x", "latitude", "kb", "ground", "file"),),
    recognises=_lists_wells,
)
"""The kind of table that `read_well_heads` reads. Given to `read_table`, it yields the row of one well."""


def read_well_heads(source: TableSource, choices: Choices | None = None) -> Reading[tuple[WellHead, ...]]:
    r"""Read all the rows of a table of well heads.

    Parameters
    ----------
    source : path or Pasted
        A text file, a workbook or pasted text.
    choices : Choices, optional
        The roles are "label", "uwi", "x", "y", "latitude", "longitude", "kb", "ground" and "file". The option
        "xy" says whether small values of X and Y are on a "map" or in "degrees".

    Returns
    -------
    Reading of tuple of WellHead
        In the table's order.

    Raises
    ------
    Question
        If a choice would settle how the file is read.
    InputError
        If it cannot be read.

    Examples
    --------
    >>> from lithostep.formats import Pasted
    >>> heads = read_well_heads(Pasted("Well,Lat,Long\nA-1,37.5N,100.25W\nA-2,37.6N,100.3W\n")).value
    >>> [(head.label, head.latitude, head.longitude) for head in heads]
    [('A-1', 37.5, -100.25), ('A-2', 37.6, -100.3)]
    """
    return read_table(source, WELL_HEADS, all_rows(choices or Choices()))


def all_rows(choices: Choices) -> Choices:
    """The choices under which `WELL_HEADS` gives every row: no column then picks the rows of one well."""
    named = {"label": title} if (title := choices.columns.get(WELL.key)) else {}
    return replace(choices, well="", columns={**named, **choices.columns, WELL.key: ""})

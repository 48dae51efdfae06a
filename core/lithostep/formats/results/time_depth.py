"""Time-depth relations and tops in time, as CSV, LAS, and the text that Petrel and OpendTect import."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from lithostep.arrays import Floats
from lithostep.errors import InputError, OutputError
from lithostep.formats.files.output import PathLike, write_columns, write_text
from lithostep.formats.las import write_las
from lithostep.velocity import TimeDepth
from lithostep.well import Curve, Well
from lithostep.well.history import made_by
from lithostep.well.vertical import Vertical

PETREL_ENDINGS, OPENDTECT_ENDINGS = (".txt", ".asc", ".ascii"), (".dat",)
RELATION_ENDINGS = (".csv", ".las", *PETREL_ENDINGS, *OPENDTECT_ENDINGS)
_DECIMALS = 4
_TEXT_STEP_M = 1.0
"""Petrel and OpendTect take a relation as checkshots, and need no row for each sample of the logs."""
_PETREL_NULL, _OPENDTECT_NULL = -999, "1e30"
_OPENDTECT_WORDS = 4
_ASCII = str.maketrans(
    {
        "–": "-",
        "“": "'",
        "”": "'",
        "°": " degrees",
        "…": "...",
        "→": "to",
        "±": "+/-",
        "σ": " sigma",
        "³": "3",
    }
)


def write_relation(path: PathLike, relation: TimeDepth, remarks: Sequence[str] = ()) -> None:
    """Write a time-depth relation from the seismic datum down. Every format can be imported again.

    Parameters
    ----------
    path : str or Path
        Its ending gives the format: .csv (`md`, `tvdss`, `twt_ms`), .las, .txt,
        .asc or .ascii for Petrel, or .dat for OpendTect.
        Depths are in the well's unit; TVDSS is missing if sea level is not known.
    relation : TimeDepth
        Such as `Relation.times`.
    remarks : sequence of str, optional
        Lines for the heading of LAS and of Petrel's text, such as
        `Relation.remarks`. The relation's `assumptions` follow them, and any shift of its times.

    Raises
    ------
    OutputError
        For another ending, or a file that cannot be written.
    InputError
        If the relation does not reach below the seismic datum.
    """
    ending, well, remarks = _ending(path), relation.well, [*remarks, *relation.assumptions, *_shift(relation)]
    vertical, twt = relation.vertical.round(_DECIMALS), relation.twt.round(_DECIMALS)
    # A shift leaves the datum with a time other than zero, which no velocity can explain.
    rows = np.flatnonzero(((vertical > 0) & (twt > 0)) | ((vertical == 0) & (twt == 0)))
    if ending not in (".csv", ".las") and len(rows):
        first = np.unique(vertical[rows] // _TEXT_STEP_M, return_index=True)[1]
        rows = rows[np.union1d(first, [vertical[rows].argmax()])]
        rows = rows[np.diff(twt[rows], prepend=-1) > 0]
    if len(rows) < 2:
        raise InputError("The time-depth relation does not reach below the seismic datum.")
    md, first = np.unique(relation.md[rows].round(_DECIMALS), return_index=True)
    columns = _columns(well, md, twt[rows][first])
    if ending == ".csv":
        write_columns(path, columns)
    elif ending == ".las":
        write_timed_las(path, well, md, columns["twt_ms"], remarks)
    elif ending in PETREL_ENDINGS:
        usable = (columns["tvdss"] != -_PETREL_NULL) & (columns["twt_ms"] != -_PETREL_NULL)
        columns = {title: values[usable] for title, values in columns.items()}
        _write_petrel(path, ("checkshots format", 1), well, columns, {}, remarks)
    else:
        _write_opendtect(path, well, columns)


def tops_in_time(relation: TimeDepth) -> dict[str, Floats]:
    """`md`, `tvdss` and `twt_ms` of the well's tops. One beyond the relation's ends has no time."""
    md = np.array([top.depth for top in relation.well.tops], float)
    twt = np.interp(md, relation.md, relation.twt, left=np.nan, right=np.nan)
    return _columns(relation.well, md, twt)


def assumed_tops(relation: TimeDepth) -> list[str]:
    """A sentence that names the tops whose times rest on no measurement, if there are any."""
    names = [
        top.name
        for top, basis in zip(relation.well.tops, _bases(relation), strict=True)
        if basis == "assumed"
    ]
    return [f"Tops with assumed times: {', '.join(names)}."] * bool(names)


def _bases(relation: TimeDepth) -> list[str]:
    columns = tops_in_time(relation)
    said = np.where(
        relation.assumed_at(columns["md"]), "assumed", "imported" if relation.imported else "measured"
    )
    return np.where(np.isnan(columns["twt_ms"]), "", said).tolist()


def write_tops_in_time(path: PathLike, relation: TimeDepth, remarks: Sequence[str] = ()) -> None:
    """Write a well's tops with their two-way times. A top beyond the relation's ends has none.

    Parameters
    ----------
    path : str or Path
        Its ending gives the format, as for `write_relation`. CSV has `name`, `md`, `tvdss`, `twt_ms` and
        `basis`, which says whether the time is "measured", "assumed" or "imported".
    relation : TimeDepth
        Its well has the tops.
    remarks : sequence of str, optional
        Lines for the heading of LAS and of Petrel's text.

    Raises
    ------
    OutputError
        For an unknown ending, or a file that cannot be written.
    InputError
        If the well has no tops.
    """
    ending, well = _ending(path), relation.well
    if not (names := [top.name for top in well.tops]):
        raise InputError(f"{well.name} has no tops.")
    columns = tops_in_time(relation)
    remarks = [*remarks, *relation.assumptions, *_shift(relation), *assumed_tops(relation)]
    if ending == ".csv":
        write_columns(path, {"name": names, **columns, "basis": _bases(relation)})
    elif ending == ".las":
        # LAS 2.0 holds only numbers, and each depth once.
        named = (f"Top at {md:.{_DECIMALS}f}: {name}" for md, name in zip(columns["md"], names, strict=True))
        once = np.unique(columns["md"], return_index=True)[1]
        write_timed_las(path, well, columns["md"][once], columns["twt_ms"][once], [*remarks, *named])
    elif ending in PETREL_ENDINGS:
        words = {"Type": ["Horizon"] * len(names), "Surface": [*map(_quoted, names)]}
        _write_petrel(path, ("well tops", 2), well, columns, words, remarks)
    else:
        # OpendTect reads a name of up to four words, at the end of the line.
        spelt = [(" " if len(name.split()) <= _OPENDTECT_WORDS else "_").join(name.split()) for name in names]
        _write_opendtect(path, well, columns, spelt)


def _shift(relation: TimeDepth) -> list[str]:
    """A sentence if the seismic datum is not at time zero, as after a tie."""
    vertical = relation.vertical
    below = int(np.argmax(vertical >= 0))
    pair = slice(max(below - 1, 0), below + 1)
    time = round(float(np.interp(0, vertical[pair], relation.twt[pair])), 1)
    if not time or not vertical[0] <= 10.0**-_DECIMALS or vertical[below] < 0:
        return []
    return [f"The times include a shift of {time:+g} ms: the seismic datum is at {time:g} ms and not at 0."]


def _ending(path: PathLike) -> str:
    if (ending := Path(path).suffix.lower()) not in RELATION_ENDINGS:
        raise OutputError(f"Cannot write {path}: its name must end in {', '.join(RELATION_ENDINGS)}.")
    return ending


def _columns(well: Well, md: Floats, twt: Floats) -> dict[str, Floats]:
    vertical = Vertical(well)
    tvdss = vertical.tvdss(md) if len(md) and vertical.knows_sea_level else np.nan * md
    columns = {"md": md, "tvdss": tvdss, "twt_ms": twt}
    return {title: values.round(_DECIMALS) + 0.0 for title, values in columns.items()}


def write_timed_las(
    path: PathLike, well: Well, md: Floats, twt: Floats, remarks: Iterable[str], more: Sequence[Curve] = ()
) -> None:
    """LAS with the well's header, TVDSS and TWT at the depths `md`, and `more` curves at those depths."""
    columns = _columns(well, md, twt)
    curves = (
        Curve("TVDSS", columns["tvdss"], well.depth_unit, "True vertical depth below sea level"),
        Curve("TWT", columns["twt_ms"], "ms", "Two-way time from the seismic datum"),
    )
    history = made_by("From the time-depth relation described above")
    held = tuple(replace(curve, history=history) for curve in curves if curve.count or curve.name == "TWT")
    bare = replace(well, depth=columns["md"], curves=(*held, *more), flags=(), notes=())
    write_las(path, bare, "\n".join(map(_line, remarks)))


def _write_petrel(
    path: PathLike,
    kind: tuple[str, int],
    well: Well,
    columns: dict[str, Floats],
    words: dict[str, list[str]],
    remarks: Iterable[str],
) -> None:
    """Petrel counts Z and time upwards. It places each row by the well's name and the measured depth."""
    numbers = {"Z": 0 - columns["tvdss"], "TWT picked": 0 - columns["twt_ms"], "MD": columns["md"]}
    cells = {title: _cells(held, str(_PETREL_NULL)) for title, held in numbers.items()}
    cells |= {**words, "Well": [_quoted(well.name)] * len(columns["md"])}
    if np.isnan(numbers["Z"]).all():
        del cells["Z"]
    heading = [f"Petrel {kind[0]}", f"Unit in depth: {well.depth_unit}", *map(_line, remarks)]
    lines = [*(f"# {line}" for line in heading), f"VERSION {kind[1]}", "BEGIN HEADER", *cells, "END HEADER"]
    write_text(path, "\n".join([*lines, *map(" ".join, zip(*cells.values(), strict=True)), ""]))


def _write_opendtect(
    path: PathLike, well: Well, columns: dict[str, Floats], names: Sequence[str] = ()
) -> None:
    """One line of titles. Depth and time lead, which is what OpendTect's import begins by expecting."""
    unit = well.depth_unit
    cells = {f"MD({unit})": columns["md"], "TWT(ms)": columns["twt_ms"]}
    texts = {title: _cells(held, _OPENDTECT_NULL) for title, held in cells.items()}
    texts |= {"Name": list(names)} if names else {}
    write_text(path, "\n".join([*map("\t".join, (texts, *zip(*texts.values(), strict=True))), ""]))


def _cells(values: Floats, null: str) -> list[str]:
    return [null if np.isnan(value) else f"{value:.{_DECIMALS}f}" for value in values.tolist()]


def _line(text: str) -> str:
    return " ".join(text.translate(_ASCII).split())


def _quoted(name: str) -> str:
    return '"' + " ".join(name.replace('"', "'").split()) + '"'

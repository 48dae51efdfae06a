"""Formation tops."""

from dataclasses import replace
from itertools import groupby

import numpy as np

from lithostep.arrays import Bools, Floats
from lithostep.formats.choices import Choices, Question
from lithostep.formats.tables.casting import BASE_WORDS
from lithostep.formats.tables.columns import Columns
from lithostep.formats.tables.depths import DEPTHS_ARE, MD, TVD, TVDSS, settle_plain_depth
from lithostep.formats.tables.kinds import Option, Role, TableKind
from lithostep.formats.tables.listed_depths import listed_beside
from lithostep.formats.tables.looks import closely_sampled, like_names
from lithostep.formats.tables.reading import Reading, read_table
from lithostep.formats.tables.sources import TableSource
from lithostep.formats.tables.titles import words
from lithostep.formats.tables.zonation import LEVEL, level_named
from lithostep.well import Top, Well
from lithostep.well.units import FOOT
from lithostep.well.vertical import vertical_doubts

_NAMES = (
    "surface formation horizon marker pick picks name top tops zone stratigraphy unit fm member layer rock "
    "lithology label description"
)
_NO_PICKS = ("proposed", "absent", "not logged")
_PROPOSED = Option("proposed", "Proposed tops", {"leave": "Leave out", "take": "Take as picks"})


def _tops(columns: Columns) -> tuple[Top, ...]:
    settle_plain_depth(columns)
    role = next(role for role in ("md", "tvd", "tvdss") if role in columns)
    columns.options["depths"] = role
    depths = columns.depths("md") if role == "md" else _along_hole(columns, role)
    names = columns.texts("name")
    levels = columns.texts("level") if "level" in columns else [""] * len(names)
    listed = listed_beside(columns, depths) if role == "md" else [None] * len(names)
    picked = _picked_rows(columns)
    columns.warn_of(
        np.flatnonzero(np.isnan(depths) & picked),
        lambda row: f"'{names[row]}' has no measured depth and was left out.",
    )
    tops = [
        Top(names[row], float(depths[row]), level_named(levels[row]), listed[row])
        for row in np.argsort(depths, kind="stable")
        if np.isfinite(depths[row]) and picked[row]
    ]
    if not tops:
        raise columns.error("no top has a measured depth.")
    if closely_sampled(depths):
        tops = [next(run) for _, run in groupby(tops, lambda top: top.name)]
        columns.note("The names are given sample by sample; a top was put where they change.")
    if len(set(tops)) < len(tops):
        columns.note("Tops that are listed twice at one depth were kept once.")
    if tops[-1].depth < 0:
        columns.note("All the depths are negative; they may be heights, not measured depths.", warning=True)
    elif columns.well and len(columns.well.depth) > 1:
        _compare_with_logs(columns, columns.well, tops[0].depth, tops[-1].depth)
    for doubt in vertical_doubts(columns.well.with_tops(tops)) if columns.well else ():
        columns.note(doubt, warning=True)
    return tuple(dict.fromkeys(tops))


def _picked_rows(columns: Columns) -> Bools:
    """A table that `write_correlation` wrote holds proposals too, which must not pass for picks."""
    picked = np.ones(len(columns), bool)
    for column in columns.others:
        if column.name.casefold() == "source":
            picked &= [cell.casefold() not in _NO_PICKS for cell in column.cells]
    if picked.all() or columns.choice(_PROPOSED.key, "leave", "they are not picks", warning=True) == "take":
        return np.ones(len(columns), bool)
    if not picked.any():
        raise Question(
            f"{columns.table.name} holds proposals, not picks. Take them only once they are checked.",
            option=_PROPOSED.key,
        )
    return picked


def _along_hole(columns: Columns, role: str) -> Floats:
    well = columns.well
    vertical = columns.depths(role)
    if well is None:
        raise columns.error("the tops have only vertical depths, which need a well to be placed in.")
    if role == "tvdss" and well.datums.reference is None:
        raise columns.error(
            f"the tops are given below sea level, but the height of {well.name}'s KB is not set."
        )
    if np.isfinite(vertical).any() and np.nanmedian(vertical) < 0:
        vertical = -vertical
        columns.note("The depths are negative downwards.")
    guide = f"the {well.deviation_lender}" if well.borrows_deviation else "a vertical hole"
    how = "the well's survey" if well.survey else f"{guide}, as the well has no survey"
    columns.note(f"Measured depths were found from vertical ones with {how}.", warning=well.survey is None)
    return well.trajectory.md_at_tvd(vertical) if role == "tvd" else well.trajectory.md_at_tvdss(vertical)


def _compare_with_logs(columns: Columns, well: Well, first: float, last: float) -> None:
    """Tops in the wrong unit are off by a factor of 3.28, and so miss the logs or run far past them."""
    top, base = well.depth[0], well.depth[-1]
    fits_in_metres = well.depth_unit == "ft" and last < 0.4 * base and last / FOOT < 1.1 * base
    if last < top or last > 2 * base or first > base or (fits_in_metres and not columns.unit_is_given("md")):
        spans = f"{first:g} to {last:g} {well.depth_unit}, the logs from {top:g} to {base:g}"
        columns.note(f"The tops run from {spans}. Check the unit of their depths.", warning=True)


TOPS = TableKind(
    "tops",
    "Tops",
    (
        Role(
            "name",
            "Name",
            ("top name", *words(_NAMES)),
            unless=("well", "depth", "md", "tvd", "tvdss"),
            required=True,
            text=True,
            looks=like_names,
        ),
        replace(
            MD,
            names=("top md", "top depth", *MD.names, "top", "from", "pick"),
            unless=(*MD.unless, *BASE_WORDS),
        ),
        replace(TVD, unless=(*TVD.unless, *BASE_WORDS)),
        replace(TVDSS, unless=BASE_WORDS),
        LEVEL,
    ),
    _tops,
    orders=(("well", "name", "md"), ("name", "md")),
    options=(DEPTHS_ARE, _PROPOSED),
    needs=(("md", "tvd", "tvdss"),),
)
"""The kind of table that `read_tops` reads."""


def read_tops(
    source: TableSource, well: Well | None = None, choices: Choices | None = None
) -> Reading[tuple[Top, ...]]:
    r"""Read formation tops. Vertical depths are placed along the well's path.

    Those that stand beside measured depths are kept in `Top.listed`, with a warning if the path differs.

    Parameters
    ----------
    source : path or Pasted
        A text file, a workbook or pasted text.
    well : Well, optional
        The well that the table is for: it picks the rows among several wells, and depths are given in its
        unit. Without one they are in metres.
    choices : Choices, optional
        The roles are "name", "level", and "md", "tvd" or "tvdss". The option "depths" says which of those
        three a column with a plain title holds. Rows whose "source" is "proposed" are left out unless the
        option "proposed" is "take".

    Returns
    -------
    Reading of tuple of Top
        In order of measured depth, ready for `Well.with_tops`.

    Raises
    ------
    Question
        If a choice would settle how the file is read.
    InputError
        If it cannot be read.

    Examples
    --------
    >>> from lithostep.formats import Pasted
    >>> read_tops(Pasted("Formation;MD (m)\nCoal;1200,5\nUpper sand;1100\n")).value
    (Top(name='Upper sand', depth=1100.0), Top(name='Coal', depth=1200.5))
    """
    return read_table(source, TOPS, choices, well)

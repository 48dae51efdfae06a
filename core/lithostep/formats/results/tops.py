"""The tops of many wells, and the column that they make, as CSV."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from lithostep.errors import InputError
from lithostep.formats.files.output import PathLike, write_csv
from lithostep.well import Well
from lithostep.well.identity import identifier_of
from lithostep.well.vertical import Vertical


def tvdss_cells(well: Well, depths: Sequence[float | None]) -> list[float]:
    """Measured depths as depths below sea level; NaN for None, and where sea level is not known."""
    vertical, md = Vertical(well), np.array(depths, float)
    tvdss, given = np.full(len(md), np.nan), np.isfinite(md)
    if given.any() and vertical.knows_sea_level:
        tvdss[given] = vertical.tvdss(md[given]).round(3)
    return [float(each) for each in tvdss]


def write_field_tops(path: PathLike, wells: Iterable[Well], levels: Mapping[str, str] | None = None) -> None:
    """Write the tops of many wells as CSV: `well`, `uwi`, `name`, `level`, `md`, `tvdss` and `unit`.

    Parameters
    ----------
    path : str or path-like
        The file to write. It is replaced whole or not at all.
    wells : iterable of Well
        Depths are in each one's own `unit`. `tvdss` is blank where sea level is not known.
    levels : mapping, optional
        Levels by casefolded name, in place of the tops' own.

    Raises
    ------
    InputError
        If no well has a top.
    """
    rows = []
    for well in wells:
        tvdss = tvdss_cells(well, [top.depth for top in well.tops])
        for top, below_sea in zip(well.tops, tvdss, strict=True):
            level = (levels or {}).get(top.name.casefold(), top.level)
            rows.append(
                [well.name, identifier_of(well), top.name, level, top.depth, below_sea, well.depth_unit]
            )
    if not rows:
        raise InputError("No well has a top.")
    write_csv(path, ["well", "uwi", "name", "level", "md", "tvdss", "unit"], rows)


def write_markers(path: PathLike, markers: Iterable[tuple[str, str, str]]) -> None:
    """Write each top's name, level and colour as CSV, numbered from the youngest."""
    rows = ([place, *marker] for place, marker in enumerate(markers, 1))
    write_csv(path, ["order", "name", "level", "colour"], rows)

"""Writing dips."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from lithostep.dipmeter import Dips
from lithostep.dipmeter.dips import dip_table
from lithostep.errors import OutputError
from lithostep.formats.files.output import PathLike, write_columns
from lithostep.formats.las import write_las
from lithostep.well import Curve, Well
from lithostep.well.history import made_by

_TICKS_PER_UNIT = 1e5
"""The depths of a LAS file must differ, so dips at one depth are set one tick apart."""


def write_dips(path: PathLike, dips: Dips, well: Well, extra: Mapping[str, Sequence[Any]] = {}) -> None:
    """Write a row for each dip, as LAS if the name ends in .las and else as CSV.

    The CSV has the columns of `Dips.to_pandas`. The LAS file has DIP, AZIMUTH, GRADE, DEVI and HAZI, and
    sets dips that share a depth 0.00001 apart.

    Parameters
    ----------
    path : str or path
        The file to write.
    dips : Dips
        With depths in the well's unit.
    well : Well
        Gives a LAS file its header and depth unit.
    extra : mapping of str to sequence, optional
        More columns, by name, with a value for each dip. In LAS, words become codes, which the curve's
        description explains.

    Raises
    ------
    OutputError
        If the file cannot be written, or is to be LAS and there are no dips.
    """
    if Path(path).suffix.lower() == ".las":
        _write_las(path, dips, well, extra)
    else:
        write_columns(path, {**dip_table(dips), **extra})


def _write_las(path: PathLike, dips: Dips, well: Well, extra: Mapping[str, Sequence[Any]]) -> None:
    if not len(dips):
        raise OutputError(f"Cannot write {path}: there are no dips, and a LAS file needs at least one row.")
    table = dip_table(dips)
    curves = [
        Curve("DIP", table["dip"], "deg", "True dip"),
        Curve("AZIMUTH", table["azimuth"], "deg", "True dip azimuth"),
        Curve("GRADE", table["grade"], "", "Grade, 0 to 100"),
        Curve("DEVI", table["deviation"], "deg", "Hole deviation"),
        Curve("HAZI", table["hole_azimuth"], "deg", "Hole azimuth"),
        *(_as_curve(name.upper(), values) for name, values in extra.items()),
    ]
    ticks = np.arange(len(dips))
    depth = (np.maximum.accumulate(np.round(dips.depth * _TICKS_PER_UNIT) - ticks) + ticks) / _TICKS_PER_UNIT
    other = f"Correlation window {dips.window:g} {well.depth_unit}" if math.isfinite(dips.window) else ""
    history = made_by("A column of the table of dips, with a row for each dip")
    write_las(
        path, replace(well, depth=depth, curves=tuple(replace(c, history=history) for c in curves)), other
    )


def _as_curve(name: str, values: Sequence[Any]) -> Curve:
    """Words become codes, which the description explains."""
    words = sorted({value for value in values if isinstance(value, str)})
    if not words:
        return Curve(name, np.array(values, dtype=float))
    codes = {word: code for code, word in enumerate(filter(None, words), 1)}
    legend = ", ".join(f"{code} = {word}" for word, code in codes.items())
    return Curve(name, np.array([codes.get(value, np.nan) for value in values], dtype=float), "", legend)

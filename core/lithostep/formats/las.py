"""LAS 1.2 and 2.0."""

import io
import re
from pathlib import Path

import numpy as np

from lithostep.errors import InputError
from lithostep.formats.output import PathLike, write_text
from lithostep.formats.text import read_text
from lithostep.well import Curve, HeaderItem, Well
from lithostep.well.units import unit_symbol

NULL = -999.25
_WRITTEN_ANEW = {"STRT", "STOP", "STEP", "NULL", "WELL"}


def read_well(path: PathLike) -> Well:
    """Read the logs in a file."""
    import lasio

    text = read_text(path)
    try:
        las = lasio.read(io.StringIO(text))
        depth, first = np.unique(np.asarray(las.index, float), return_index=True)
        curves = [
            Curve(c.mnemonic, np.asarray(c.data, float)[first], c.unit, c.descr) for c in las.curves[1:]
        ]
    except Exception as error:
        raise InputError(f"{path} cannot be read as LAS: {error}") from error
    header = tuple(HeaderItem(item.mnemonic, str(item.value), item.unit, item.descr) for item in las.well)
    name = next((item.value for item in header if item.name == "WELL"), "") or Path(path).stem
    return Well(name, depth, "ft" if unit_symbol(las.curves[0].unit) == "ft" else "m", tuple(curves), header)


def write_las(path: PathLike, well: Well, other: str = "") -> None:
    """Write a well as LAS 2.0, with `other` as free text in its ~Other section."""
    unit, depth = well.depth_unit, well.depth
    step = well.step if np.allclose(np.diff(depth), well.step, rtol=1e-3) else 0
    lines = ["~Version", "VERS. 2.0 : CWLS LAS 2.0", "WRAP. NO : One line per depth", "~Well"]
    lines += [_item("STRT", unit, f"{depth[0]:.10g}"), _item("STOP", unit, f"{depth[-1]:.10g}")]
    lines += [_item("STEP", unit, f"{step:.8g}"), _item("NULL", "", str(NULL)), _item("WELL", "", well.name)]
    lines += [
        _item(i.name, i.unit, i.value, i.description) for i in well.header if i.name not in _WRITTEN_ANEW
    ]
    lines += ["~Curve", _item("DEPT", unit, "", "Measured depth")]
    lines += [_item(curve.name, curve.unit, "", curve.description) for curve in well.curves]
    lines += ["~Other", *(" " + line.lstrip("~ ") for line in other.splitlines()), "~ASCII"]
    table = np.nan_to_num(np.column_stack([depth, *(curve.values for curve in well.curves)]), nan=NULL)
    row_format = " ".join(["%12.10g"] * table.shape[1])
    lines += [row_format % tuple(row) for row in table.tolist()]
    write_text(path, "\n".join(lines) + "\n")


def _item(name: str, unit: str, value: str, description: str = "") -> str:
    mnemonic = re.sub(r"[\s.:~#]", "_", name)
    return " ".join(
        f"{mnemonic}.{''.join(unit.split())} {value} : {description.replace(':', ';')}".splitlines()
    )

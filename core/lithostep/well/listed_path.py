"""The path of a hole as far as its table of tops tells it, by giving vertical depths beside measured ones."""

from collections.abc import Iterable

import numpy as np

from lithostep.arrays import Floats
from lithostep.well.details import Top

TOPS_TABLE = "tops table"
DEPTH_MISMATCH_M = 2.0
"""Two accounts of a vertical depth that differ by less than this agree."""
_ROUNDING_M = 1.0
_LAST_COURSE_M = 20.0


def listed_depths(tops: Iterable[Top]) -> Floats:
    """Rows of MD, TVD and TVDSS as the tops' table gave them, by MD. NaN where it gave none."""
    rows = [(each.md, each.tvd, each.tvdss) for top in tops if (each := top.listed)]
    table = np.array(rows, float).reshape(-1, 3)
    return table[table[:, 0].argsort(kind="stable")]


def listed_path(tops: Iterable[Top], reference: float | None, metres_per_unit: float) -> Floats | None:
    """MD from 0 and the TVD there, shape (2, n). None unless the tops show a deviation that is possible."""
    md, tvd, tvdss = listed_depths(tops).T
    if np.isnan(tvd).all() and reference is not None:
        tvd = tvdss + reference
    known = np.isfinite(tvd) & (md > 0)
    md, tvd, metre = md[known], tvd[known], 1 / metres_per_unit
    # The same difference at every top may be another datum just as well.
    if not len(md) or np.ptp(md - tvd) <= DEPTH_MISMATCH_M * metre:
        return None
    md, tvd = np.append(0, md), np.append(0, tvd)
    if (np.abs(np.diff(tvd)) > np.diff(md) + _ROUNDING_M * metre).any():
        return None
    apart = np.diff(md, prepend=-np.inf) >= _ROUNDING_M * metre
    md, tvd = md[apart], tvd[apart]
    # Two close tops are too rounded to aim the rest of the hole by.
    course = _LAST_COURSE_M * metre
    slope = np.clip((tvd[-1] - np.interp(md[-1] - course, md, tvd)) / course, -1, 1)
    return np.array([np.append(md, md[-1] + metre), np.append(tvd, tvd[-1] + slope * metre)])

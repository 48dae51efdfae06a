"""The vertical depths that a table of tops gives beside the measured ones."""

import numpy as np

from lithostep.arrays import Floats
from lithostep.formats.tables.columns import Columns
from lithostep.formats.tables.depths import TVD, TVDSS
from lithostep.formats.tables.kinds import Role
from lithostep.formats.tables.titles import has_any_phrase
from lithostep.well import ListedDepths


def listed_beside(columns: Columns, md: Floats) -> list[ListedDepths | None]:
    """For each row, its depths, positive downwards; None if it has no vertical one."""
    tvd, tvdss = (_column(columns, role, md) for role in (TVD, TVDSS))
    # Zero is how some programs write a depth that they have not computed.
    tvd = np.where((tvd == 0) & (md > 0), np.nan, np.abs(tvd))
    tvdss = _downwards(tvdss, np.where(np.isnan(tvd), md, tvd), columns)
    return [
        None
        if np.isnan(vertical).all()
        else ListedDepths(depth, *(None if np.isnan(each) else each for each in vertical))
        for depth, *vertical in zip(md.tolist(), tvd.tolist(), tvdss.tolist(), strict=True)
    ]


def _column(columns: Columns, role: Role, md: Floats) -> Floats:
    """Nothing from a column that only looks like depths, or that holds one height for the whole well."""
    missing = np.full(len(md), np.nan)
    if role.key not in columns:
        return missing
    if role.key not in columns.choices.columns and not has_any_phrase(columns.title(role.key), role.names):
        return missing
    values = columns.depths(role.key)
    known = np.isfinite(values + md)
    constant = known.any() and np.ptp(md[known]) > 0 and np.ptp(values[known]) == 0
    return missing if constant else values


def _downwards(tvdss: Floats, tvd: Floats, columns: Columns) -> Floats:
    """With the sign that fits the hole: on land, tops lie on both sides of sea level."""
    known = np.isfinite(tvdss + tvd)
    reference = columns.well.datums.reference if columns.well else None

    def misfit(signed: Floats) -> tuple[float, float]:
        heights = (tvd - signed)[known]
        return 0 if reference is not None else np.ptp(heights), np.abs(heights - (reference or 0)).mean()

    return min(tvdss, -tvdss, key=misfit) if known.any() else tvdss

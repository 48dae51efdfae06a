"""Keeping the points of a lasso with their well: as a curve of 0 and 1, or as flags on spoiled logs."""

import numpy as np

from lithostep.arrays import Bools
from lithostep.crossplots.cloud import Cloud
from lithostep.crossplots.matching import curve_called
from lithostep.errors import InputError
from lithostep.well import Curve
from lithostep.well.flags import Flag
from lithostep.well.history import made_by

MOST_FLAGS = 1000


def flag_curve(cloud: Cloud, well: int, chosen: Bools, name: str) -> Curve:
    """For the cloud's well of this index: 1 at the chosen points, 0 at its others, missing elsewhere."""
    values, own = np.full(len(cloud.wells[well].depth), np.nan), cloud.well_of == well
    values[cloud.rows[own]] = chosen[own]
    axes = (curve_called(cloud.wells[well], each) for each in cloud.curves[well])
    how = f"1 at the {int(chosen[own].sum()):,} of {int(own.sum()):,} points inside a lasso on a crossplot"
    return Curve(name, values, "", f"1 inside {_lasso(cloud, well)}", "flag", history=made_by(how, axes))


def spoiled_flags(cloud: Cloud, well: int, chosen: Bools, curves: tuple[str, ...]) -> tuple[Flag, ...]:
    """For the cloud's well of this index: a flag on these curves for each run of chosen samples."""
    intervals = cloud.intervals(well, chosen)
    if len(intervals) > MOST_FLAGS:
        raise InputError(
            f"In {cloud.wells[well].name} these points lie in {len(intervals):,} separate stretches, and a "
            f"lasso makes at most {MOST_FLAGS:,} flags. Make a curve of them, or limit the depths."
        )
    reason = f"Chosen with {_lasso(cloud, well)}."
    return tuple(Flag(top, base, "other", curves, reason) for top, base in intervals)


def _lasso(cloud: Cloud, well: int) -> str:
    return f"a lasso on {' against '.join(cloud.curves[well][::-1])}"

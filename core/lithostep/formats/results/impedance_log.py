"""An inversion at a well as a log, to be loaded beside the well's own."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from lithostep.arrays import Floats
from lithostep.errors import InputError
from lithostep.formats.files.output import PathLike
from lithostep.formats.results.time_depth import write_timed_las
from lithostep.seismic import Inversion
from lithostep.seismic.inversion.sampled import SmoothInversion
from lithostep.well import Curve, Well
from lithostep.well.history import made_by

_UNIT = "m/s*g/cm3"


def write_impedance_log(
    path: PathLike, well: Well, md: Floats, result: Inversion | SmoothInversion, remarks: Iterable[str]
) -> None:
    """Write LAS with a row for each of the result's times that lies within the well's logs.

    `md` holds the measured depth of each time, in the well's unit. The `remarks` go under ~Other.
    """
    if isinstance(result, Inversion):
        layers = (np.searchsorted(result.model.top_ms, result.times, "right") - 1).clip(0)
        impedance, sd = result.model.impedance[layers], result.impedance_sd[layers]
    else:
        impedance, sd = result.impedance, result.impedance_sd
    rows = (md >= well.depth[0]) & (md <= well.depth[-1])
    if not rows.any():
        raise InputError(f"The inversion's window lies outside the logs of {well.name}.")
    curves = (
        Curve("AI_INV", impedance[rows].round(1), _UNIT, "Impedance inverted from seismic"),
        Curve("AI_INV_SD", sd[rows].round(1), _UNIT, "Standard deviation of AI_INV"),
    )
    history = made_by("By the inversion described above")
    made = [replace(curve, history=history) for curve in curves if curve.count]
    write_timed_las(path, well, md[rows], result.times[rows], remarks, made)

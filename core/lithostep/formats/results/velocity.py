"""Exports of a calibration, a time-depth relation and VSP velocities."""

from dataclasses import replace

from lithostep.formats.files.output import PathLike, write_columns
from lithostep.formats.las import write_las
from lithostep.velocity import Calibration, Levels, TimeDepth, VelocityModel
from lithostep.velocity.calibration import knee_columns as knee_columns
from lithostep.velocity.description import describe_calibration
from lithostep.velocity.drift import drift_columns
from lithostep.velocity.geometry import level_columns
from lithostep.velocity.time_depth import time_depth_columns
from lithostep.velocity.vsp import velocity_columns as velocity_columns
from lithostep.version import __version__
from lithostep.well import Curve, Well
from lithostep.well.history import made_by

_ASCII = str.maketrans({"Δ": "Delta-", "µ": "u", "–": "-", "…": "..."})


def calibrated_well(calibration: Calibration) -> Well:
    """Add a calibration's logs to its well.

    Parameters
    ----------
    calibration : Calibration
        From `lithostep.velocity.calibrate`.

    Returns
    -------
    Well
        With `NAME_CAL` and `TWT` in ms, and `NAME_GAP_FLAG` if gaps in the sonic were bridged.
    """
    sonic = calibration.curve
    summed = made_by("Twice the sonic's vertical travel time, counted from the seismic datum", [sonic])
    added = [
        sonic,
        Curve("TWT", calibration.twt, "ms", "Two-way time from the seismic datum", history=summed),
    ]
    if calibration.bridged.any():
        name = f"{calibration.sonic.name}_GAP_FLAG"
        meaning = "1 where a gap in the sonic is bridged"
        history = made_by(meaning, [calibration.sonic])
        added.append(Curve(name, calibration.bridged.astype(float), "", meaning, history=history))
    return replace(calibration.well.with_curves(*added), notes=())


def write_calibrated_las(path: PathLike, calibration: Calibration) -> None:
    """Write `calibrated_well` as LAS, with the knees and notes in its header.

    Parameters
    ----------
    path : str or Path
        The file to write.
    calibration : Calibration
        From `lithostep.velocity.calibrate`.
    """
    lines = [f"Calibrated by Lithostep {__version__}", *describe_calibration(calibration)]
    lines += [f"Knee at {knee.depth:.2f}: drift {knee.drift_ms:.3f} ms" for knee in calibration.knees]
    write_las(path, calibrated_well(calibration), "\n".join(lines).translate(_ASCII))


def write_time_depth(path: PathLike, relation: TimeDepth) -> None:
    """Write MD, TVDSS and two-way ms from the datum down as CSV, which can be read back as checkshots.

    Parameters
    ----------
    path : str or Path
        The file to write.
    relation : TimeDepth
        Such as `Calibration.time_depth`.
    """
    write_columns(path, time_depth_columns(relation))


def write_levels(path: PathLike, levels: Levels) -> None:
    """Write MD, TVDSS and vertical one-way ms of the levels in use as CSV.

    Parameters
    ----------
    path : str or Path
        The file to write.
    levels : Levels
        Such as `VelocityModel.levels`.
    """
    write_columns(path, level_columns(levels))


def write_knees(path: PathLike, calibration: Calibration) -> None:
    """Write a CSV row for each knee, with what was done to the segment below it.

    Parameters
    ----------
    path : str or Path
        The file to write.
    calibration : Calibration
        Its `to_pandas` describes the columns.
    """
    write_columns(path, knee_columns(calibration))


def write_drift(path: PathLike, calibration: Calibration) -> None:
    """Write a CSV row for each checkshot, with its drift and residual in one-way ms.

    Parameters
    ----------
    path : str or Path
        The file to write.
    calibration : Calibration
        Its `to_pandas` describes the columns.
    """
    write_columns(path, drift_columns(calibration.drift, calibration.residuals_ms))


def write_velocities(path: PathLike, model: VelocityModel) -> None:
    """Write a CSV row for each velocity layer, with velocities in the well's depth unit per second.

    Parameters
    ----------
    path : str or Path
        The file to write.
    model : VelocityModel
        Its `to_pandas` describes the columns.
    """
    write_columns(path, velocity_columns(model))

"""Logs from a file of any kind."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from lithostep.control import Control
from lithostep.errors import InputError
from lithostep.formats.choices import with_known_keys
from lithostep.formats.files.detect import LOG_FILES, FileKind, describe_binary, file_kind
from lithostep.formats.files.isolation import isolated
from lithostep.formats.files.output import PathLike
from lithostep.formats.las import read_las
from lithostep.formats.las.lasio_reading import read_las_file
from lithostep.formats.logs.dlis import read_dlis
from lithostep.formats.logs.frames import LogFile, curve_units
from lithostep.formats.logs.json_log import read_json_log
from lithostep.formats.logs.lis import read_lis
from lithostep.formats.logs.understanding import understood
from lithostep.formats.rms import read_rms
from lithostep.formats.tables import LOGS, Choices, Question, read_table
from lithostep.phrases import listed
from lithostep.well import Well
from lithostep.well.history import from_source

if TYPE_CHECKING:
    from lasio import LASFile

_NO_LOGS = {
    "lidar": "a lidar point cloud, which shares only the ending .las with well logs",
    "segy": "a SEG-Y file of seismic traces, not a well log",
    "project": "a Lithostep project, not a well log",
}
_TEXT_READERS = {"las": read_las, "json": read_json_log, "rms": read_rms}
_MOST_NOTES = 200
_LAS_FILE = "lasio.LASFile"
# How long dlisio may take.
_SECONDS_AT_LEAST = 60
_BYTES_A_SECOND = 1e6


def read_well(
    path: "PathLike | LASFile",
    choices: Choices | None = None,
    *,
    encoding: str = "",
    depth: str = "",
    depth_unit: str = "",
    frame: str = "",
    units: Mapping[str, str] | None = None,
    null: float | None = None,
    control: Control | None = None,
) -> Well:
    r"""Read the logs in a LAS, DLIS, LIS, JSON Well Log or RMS file, a table or a `lasio.LASFile`.

    The keywords settle what the file leaves open or gets wrong, and override `choices`.

    Parameters
    ----------
    path : str, path-like or lasio.LASFile
        A file's kind is told from its content. A `LASFile` may have been read or built in memory; its
        values are taken exactly, and get the same checks and repairs as a file's.
    choices : Choices, optional
        The same as the keywords, and more for tables.
    encoding : str, optional
        The text's encoding, such as "cp1251". A `LASFile` is decoded already.
    depth : str, optional
        The curve that holds the depths, by name or by number from 1.
    depth_unit : str, optional
        The unit that the file's depths are in. It relabels them, and is not a unit to convert to.
    frame : str, optional
        Which frame, pass or data section, by key or by number from 1; `read_logs` lists them.
        By default the frames of one well are joined, as far as that is sound.
    units : mapping of str to str, optional
        Curve name -> the unit that its values are in.
    null : float, optional
        A further number that marks missing values.
    control : Control, optional
        For progress and cancelling.

    Returns
    -------
    Well
        With increasing depths in metres or feet, and NaN for what is missing. Its `notes` tell of every
        assumption and repair.

    Raises
    ------
    Question
        If a choice would settle the matter, as with an index of time or a depth without a unit.
    InputError
        If the file cannot be read, or holds no log.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("A-1.csv").write_text("Depth (ft),GR (API)\n5001,80\n5000.5,-999.25\n5000,45\n")
    >>> well = read_well("A-1.csv")
    >>> well, well["GR"].values.tolist()
    (<Well 'A-1': 5000 to 5001 ft, 3 samples; GR>, [45.0, nan, 80.0])
    >>> read_well(well.to_lasio())
    <Well 'A-1': 5000 to 5001 ft, 3 samples; GR>
    """

    def given(**settings: str) -> dict[str, str]:
        return {key: value for key, value in settings.items() if value}

    choices = with_known_keys(choices or Choices(), ["depth"], ["frame"])
    choices = replace(
        choices,
        encoding=encoding or choices.encoding,
        columns={**choices.columns, **given(depth=depth)},
        units={**choices.units, **(units or {}), **given(depth=depth_unit)},
        options={**choices.options, **given(frame=frame)},
        null=choices.null if null is None else null,
    )
    return read_logs(path, choices, control).well


def read_logs(
    path: "PathLike | LASFile", choices: Choices | None = None, control: Control | None = None
) -> LogFile:
    """Like `read_well`, but also gives the frames to choose from and the other tables in the file.

    Parameters
    ----------
    path : str, path-like or lasio.LASFile
        As for `read_well`. A `LASFile` has one frame and no other tables.
    choices : Choices, optional
        Overrides the reader's guesses; `options={"frame": key}` picks a frame.
    control : Control, optional
        For progress and cancelling.

    Returns
    -------
    LogFile
        The well, and what else the file offers.

    Raises
    ------
    Question
        If a choice would settle how the file is read.
    InputError
        If it cannot be read.
    """
    choices = with_known_keys(choices or Choices(), ["depth"], ["frame"])
    control = control or Control()
    if not isinstance(path, str | os.PathLike):
        return _checked(lambda: _read_lasio(path, choices, control), _LAS_FILE, choices, control)
    kind = file_kind(path)
    if not Path(path).stat().st_size:
        raise InputError(f"{path} is empty.")
    if kind in ("text", "spreadsheet"):
        return LogFile(_read_table(path, choices, control))
    if kind not in LOG_FILES:
        raise InputError(f"{path} is {_NO_LOGS.get(kind) or describe_binary(path)}.")
    return _checked(lambda: _read_own_format(path, kind, choices, control), os.fspath(path), choices, control)


def _checked(read: Callable[[], LogFile], origin: str, choices: Choices, control: Control) -> LogFile:
    """What `read` gives, with `origin` named in its errors and its notes, and those in order."""
    try:
        found = read()
        _check_choices(found.well, choices)
        curves = from_source(found.well.curves, f"Read from {Path(origin).name}")
        found = replace(found, well=understood(replace(found.well, curves=curves), choices))
    except InputError as error:
        if origin not in str(error):
            error.args = (f"{origin}: {error}",)
        raise
    control.progress(1.0)
    source = Path(origin).name
    notes = sorted(found.well.notes, key=lambda note: note.severity != "warning")[:_MOST_NOTES]
    notes.sort(key=lambda note: (note.line is None, note.line or 0))
    return replace(found, well=replace(found.well, notes=tuple(replace(n, source=source) for n in notes)))


def _read_lasio(las: object, choices: Choices, control: Control) -> LogFile:
    import lasio

    if not isinstance(las, lasio.LASFile):
        raise InputError(f"Logs are read from a path or a {_LAS_FILE}, not from a {type(las).__name__}.")
    return read_las_file(las, choices, control)


def _read_table(path: PathLike, choices: Choices, control: Control) -> Well:
    named_las = Path(path).suffix.lower() == ".las"
    try:
        reading = read_table(path, LOGS, choices, control=control)
        if named_las and not reading.table.header and "depth" not in choices.columns:
            raise Question("It is a table without titles, so its depth is not known.", column="depth")
    except InputError as error:
        if named_las:
            error.args = (f"{os.fspath(path)} is not a LAS file: it has no ~ sections. {error}",)
        raise
    return reading.value


def _read_own_format(path: PathLike, kind: FileKind, choices: Choices, control: Control) -> LogFile:
    if kind in _TEXT_READERS:
        return _TEXT_READERS[kind](path, choices, control)
    control.progress(0.0)
    seconds = _SECONDS_AT_LEAST + Path(path).stat().st_size / _BYTES_A_SECOND
    return isolated(read_dlis if kind == "dlis" else read_lis, (os.fspath(path), choices), seconds, control)


def _check_choices(well: Well, choices: Choices) -> None:
    for name in curve_units(choices):
        if name not in well:
            raise Question(
                f"There is no curve '{name}'. The curves are: {listed(well.names, 40)}.", unit=name
            )
    unknown = {*choices.columns} - {"depth"} | {*choices.options} - {"frame"}
    if unknown:
        raise InputError(f"A log file has no choice '{min(unknown)}'.")

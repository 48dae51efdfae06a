"""What kind of file this is, told from its content."""

import re
import zipfile
from typing import Literal

from lithostep.errors import InputError
from lithostep.formats.files.held import cause
from lithostep.formats.files.output import PathLike
from lithostep.formats.files.signatures import binary_format, text_format
from lithostep.formats.files.text import decode, is_text, read_bytes

FileKind = Literal[
    "las", "lidar", "dlis", "lis", "segy", "spreadsheet", "project", "text", "binary", "json", "rms", "other"
]
LOG_FILES: tuple[FileKind, ...] = ("las", "dlis", "lis", "json", "rms")
"""The kinds of file that `read_logs` reads, besides tables."""

_LAS_SECTION = re.compile(r"(?im)^[ \t]*~[ \t]*(?:[vwca]\b|ver|well|curv|asc|log_)")
_DLIS_LABEL = re.compile(rb"V1\.\d\dRECORD")
_LIS_OPENERS = (34, 64, 128, 130, 132, 232)  # well data, format, file, tape and reel headers, comment
_TAPE_MARK = 12
_OFFICE_97 = b"\xd0\xcf\x11\xe0"
_START = 1 << 18
# JSON allows no comment, but then its own reader should say so.
_BEFORE_JSON = re.compile(r"\A(\s*(//|```).*\n)+")
_JSON_LOG = re.compile(r'\s*(\[\s*)?\{(?=.*"curves"\s*:\s*\[|\s*"header"\s*:\s*\{.{200000})', re.DOTALL)
# A version, the type of well, its name and place, the number of logs, and a log's name or the first point.
_RMS_WELL = re.compile(
    r"\s*[12](\.\d+)?\s*\n.*\n.*\S([^\S\n]+[-+]?[\d.]+([eE][-+]?\d+)?){2}\s*\n\s*\d+\s*\n\s*(\S+[^\S\n]+\S|[^\W\d])"
)
_OWN = {"json": "a JSON Well Log file", "rms": "an RMS well"}


def file_kind(path: PathLike) -> FileKind:
    """The kind of a file, told from its content whatever its name.

    Parameters
    ----------
    path : str or path-like
        The file.

    Returns
    -------
    str
        "las", "dlis", "lis", "json" (JSON Well Log), "rms" (an RMS well), "segy", "spreadsheet", "project"
        or "lidar"; "other" for text in a format that is not read, such as WITSML; "text" for any other
        text, and "binary" for anything else.

    Raises
    ------
    InputError
        If the file cannot be opened.
    """
    start = read_bytes(path, _START)
    if start.startswith(b"LASF"):
        return "lidar"
    if start.startswith(b"PK\x03\x04"):
        return _zip_kind(path, start)
    if start.startswith(_OFFICE_97):
        return "spreadsheet"
    if binary_format(start):
        return "binary"
    if _DLIS_LABEL.search(start[:256]) and b"\xff\x01" in start[:512]:
        return "dlis"
    if _is_lis(start) or (start[:8] == bytes(8) and _is_lis(start[_TAPE_MARK:])):
        return "lis"
    if _is_segy(start):
        return "segy"
    if not is_text(start):
        return "binary"
    text = decode(start)
    if _JSON_LOG.match(_BEFORE_JSON.sub("", text, count=1)):
        return "json"
    if text_format(text):
        return "other"
    if _LAS_SECTION.search(text):
        return "las"
    return "rms" if _RMS_WELL.match(re.sub(r"(?m)^#.*\n", "", text[:4096])) else "text"


def describe_binary(path: PathLike) -> str:
    """What a file seems to be, in words, if a reader has no name of its own for that kind."""
    start, kind = read_bytes(path, _START), file_kind(path)
    known = text_format(decode(start)) if kind == "other" else _OWN.get(kind) or binary_format(start)
    return known or "a binary file of no kind that Lithostep reads"


def _zip_kind(path: PathLike, start: bytes) -> FileKind:
    try:
        with zipfile.ZipFile(path) as archive:
            names = set(archive.namelist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        # The directory is at the end, and is lost first; the members still carry their names.
        names = {name.decode() for name in re.findall(rb"lithostep\.json|xl/workbook\.xml", start)}
    except OSError as error:
        raise InputError(f"Cannot read {path}: {cause(error)}.") from error
    if names & {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}:
        return "spreadsheet"
    return "project" if "lithostep.json" in names else "binary"


def _is_lis(start: bytes) -> bool:
    """A first physical record that continues no other, of a type that opens a tape."""
    if len(start) < 64:
        return False
    length, attributes = int.from_bytes(start[:2]), int.from_bytes(start[2:4])
    most = 160 if start[4] in (128, 130, 132) else 1 << 15
    return start[4] in _LIS_OPENERS and start[5] == 0 and 16 <= length <= most and not attributes & 0b10


def _is_segy(start: bytes) -> bool:
    """A binary header with a known sample format in either byte order."""
    header = start[3200:3600]
    low, high = sorted(header[24:26]) if len(header) == 400 else (0, 0)
    if low or not 1 <= high <= 16:
        return False
    # In UTF-16 a tab or a line end looks like a sample format, but four zeros never follow each other.
    return bytes(4) in header or not is_text(start)

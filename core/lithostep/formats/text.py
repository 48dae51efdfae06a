"""Bytes to text."""

from pathlib import Path

from lithostep.errors import InputError
from lithostep.formats.output import PathLike


def read_text(path: PathLike) -> str:
    """A file's text, with every line ending as a newline."""
    try:
        raw = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    try:
        text = raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = raw.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")

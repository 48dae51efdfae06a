"""Bytes to text, whatever the encoding and the line ends."""

import codecs
import os
import re
import stat
from pathlib import Path

from lithostep.errors import InputError
from lithostep.formats.files.code_pages import guess_text
from lithostep.formats.files.held import cause, open_to_read
from lithostep.formats.files.output import PathLike
from lithostep.formats.files.signatures import binary_format, text_format
from lithostep.well import Note

MOST_TEXT_BYTES = 1 << 30
MOST_ROWS = 20_000_000
MOST_CURVES = 2_000

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROLS = bytes(code for code in range(32) if code not in b"\t\n\v\f\r\x1a\x1b")
_SAMPLE = 1 << 16


def read_bytes(path: PathLike, count: int | None = None) -> bytes:
    """The first `count` bytes of a file, or all of it if it is within the limit for text."""
    try:
        status = Path(path).stat()
        if not stat.S_ISREG(status.st_mode):
            what = "a folder" if stat.S_ISDIR(status.st_mode) else "a device or a pipe"
            raise InputError(f"Cannot read {path}: it is {what}, not a file.")
        if count is None and status.st_size > MOST_TEXT_BYTES:
            raise InputError(f"{path} is larger than {MOST_TEXT_BYTES >> 30} GB, the limit for a text file.")
        with open_to_read(Path(path)) as file:
            return file.read(-1 if count is None else count)
    except OSError as error:
        raise InputError(f"Cannot read {os.fspath(path)}: {cause(error)}.") from error


def read_text(path: PathLike, encoding: str | None = None, notes: list[Note] | None = None) -> str:
    """A file's text, with every line ending as a newline.

    Without an `encoding` it is told from the bytes. A code page can only be guessed, which goes into `notes`.
    A format that is neither LAS nor a table is named, and refused.
    """
    raw = read_bytes(path)
    known = binary_format(raw[:_SAMPLE])
    if known or (not encoding and not is_text(raw[:_SAMPLE])):
        raise InputError(f"{path} is not a text file" + (f": it is {known}." if known else "."))
    text = decode(raw, encoding, notes)
    if known := text_format(text):
        raise InputError(f"{path} is not a table: it is {known}.")
    return text


def is_text(start: bytes) -> bool:
    """Whether the first bytes of a file are those of text."""
    if _wide_encoding(start):
        return True
    start = start.rstrip(b"\0")
    # One stray control code does not make a few short lines binary.
    allowed = len(start) / 100 + (b"\0" not in start and b"\n" in start)
    return len(start) - len(start.translate(None, _CONTROLS)) <= allowed


def decode(raw: bytes, encoding: str | None = None, notes: list[Note] | None = None) -> str:
    """What `read_text` does, for bytes in hand."""
    notes = [] if notes is None else notes
    if encoding:
        text = _decode_as(raw, encoding)
    elif wide := _wide_encoding(raw):
        text = raw.decode(wide, errors="replace")
    else:
        try:
            text = raw.decode()
        except UnicodeDecodeError as error:
            text, page, sure = guess_text(raw.removeprefix(codecs.BOM_UTF8))
            line = _with_newlines(raw[: error.start].decode()).count("\n") + 1
            notes.append(_guess_note(text, page, sure, line))
    # Old programs close a file with Ctrl-Z, and tapes pad it with zeros.
    return _with_newlines(text.lstrip("\ufeff").rstrip("\0\x1a")).replace("\x1a", "")


def _guess_note(text: str, page: str, sure: bool, line: int) -> Note:
    said = f"The text is not UTF-8; it was read as {page}."
    if sure:
        return Note(said, line)
    shown = "".join(_with_newlines(text).split("\n", line)[line - 1 : line])
    word = "".join(re.findall(r"\S{0,20}[^\0-\x7f]\S{0,20}", shown[:_SAMPLE])[:1])
    advice = f"That is a guess: if '{word}' is wrong, name the encoding (--read encoding=NAME)."
    return Note(f"{said} {advice}", line, "warning")


def _with_newlines(text: str) -> str:
    if "\r" not in text:
        return text
    # CR CR LF is what a second conversion to Windows line ends leaves.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _decode_as(raw: bytes, encoding: str) -> str:
    try:
        return raw.decode(encoding)
    except UnicodeError as error:
        raise InputError(f"The file is not in the encoding {encoding}: {error}.") from error
    except (LookupError, ValueError) as error:
        raise InputError(f"'{encoding}' is not an encoding. Try utf-8, cp1252 or cp1251.") from error


def _wide_encoding(raw: bytes) -> str | None:
    """UTF-16 or UTF-32, from the mark or from the zeros beside digits and Latin letters."""
    for mark, name in _MARKS.items():
        if raw.startswith(mark):
            return name
    start = raw[: min(len(raw), 4096) // 4 * 4]
    if start.count(0) > len(start) / 4:
        for name in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
            text = start.decode(name, errors="replace")
            plain = sum(" " <= letter <= "~" or letter in "\t\r\n" for letter in text)
            if plain > 0.6 * len(text) and "\0" not in text.rstrip("\0"):
                return name
    return None

"""Writing files so that a failure never leaves half of one, and no input is replaced."""

import csv
import io
import math
import os
import re
import shutil
import stat
import unicodedata
import uuid
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from lithostep.errors import OutputError
from lithostep.formats.files import held
from lithostep.formats.files.names import legal_name

PathLike = str | os.PathLike[str]
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_moves: ContextVar[list[tuple[Path, Path]] | None] = ContextVar("moves", default=None)
_inputs: ContextVar[set[Path] | None] = ContextVar("inputs", default=None)


@contextmanager
def protecting(inputs: Iterable[PathLike]) -> Iterator[None]:
    """In the block, nothing replaces these files or any given to `protect`, under whatever name."""
    token = _inputs.set({*protected_files(), *(Path(each).absolute() for each in inputs)})
    try:
        yield
    finally:
        _inputs.reset(token)


def protect(path: PathLike) -> None:
    """Count a file among the inputs of the enclosing `protecting` block, if there is one."""
    if (inputs := _inputs.get()) is not None:
        inputs.add(Path(path).absolute())


def protected_files() -> frozenset[Path]:
    """The inputs of the enclosing `protecting` blocks, to hand to another thread or process."""
    return frozenset(_inputs.get() or ())


def file_identity(path: PathLike) -> object:
    """What all the names and links of one file have in common, whether or not it exists yet."""
    with suppress(OSError):
        status = Path(path).stat()
        # Some network drives number no files.
        if status.st_ino:
            return status.st_dev, status.st_ino
    return os.path.normcase(os.path.realpath(path))


def check_replaceable(path: PathLike) -> None:
    """Raise an `OutputError` if what stands at `path` is an input, is read-only or is no ordinary file."""
    name = Path(path).name
    # Windows would write to a device, to a hidden stream of another file, or under another name.
    if held.ON_WINDOWS and name.strip(".") and name != (legal := legal_name(name, most_bytes=1000)):
        raise OutputError(f"Cannot write {path}: Windows does not allow that name. Try {legal}.")
    try:
        mode = Path(path).stat().st_mode
    except OSError:
        return
    if not stat.S_ISREG(mode):
        what = "a folder" if stat.S_ISDIR(mode) else "a device or a pipe"
        raise OutputError(f"Cannot write {path}: it is {what}.")
    if file_identity(path) in map(file_identity, protected_files()):
        raise OutputError(f"{path} is an input file; choose another name for the output.")
    # Renaming over a file needs no leave to write it, and an administrator has leave to write any.
    if not mode & 0o222 or not os.access(path, os.W_OK):
        raise OutputError(f"Cannot write {path}: it is read-only.")


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Yield a scratch path beside `path`, and move it into place only if the block succeeds."""
    check_replaceable(path)
    target = Path(os.path.realpath(path))
    scratch = _beside(target, "part")
    with all_or_none() as moves, _as_output_error(path):
        moves.append((scratch, target))
        try:
            scratch.touch()
        except OSError as error:  # Nothing can hold a new file: the folder is at fault.
            raise OutputError(f"Cannot write {path}: {error.strerror or error}.") from error
        yield scratch
        with held.patiently(lambda: scratch.open("rb+")) as written:
            os.fsync(written.fileno())
        if target.is_file():
            # Some network and removable drives keep no permissions.
            with suppress(OSError):
                shutil.copymode(target, scratch)


@contextmanager
def all_or_none() -> Iterator[list[tuple[Path, Path]]]:
    """Hold back the files written in the block, and put them in place together if it succeeds."""
    outer = _moves.get()
    moves: list[tuple[Path, Path]] = []
    token = _moves.set(moves)
    try:
        yield moves
        if outer is None:
            _put_in_place({target: scratch for scratch, target in moves})
        else:
            outer += moves
            moves.clear()
    finally:
        _moves.reset(token)
        _remove(scratch for scratch, _ in moves)


def _put_in_place(scratches: Mapping[Path, Path]) -> None:
    """Move each scratch file to its target. If one cannot be moved, those before it are taken back."""
    earlier = {target: _beside(target, "old") for target in list(scratches)[:-1] if os.path.lexists(target)}
    placed: list[Path] = []
    try:
        for target, copy in earlier.items():
            with _as_output_error(target):
                held.patiently(partial(_duplicate, target, copy))
        for target, scratch in scratches.items():
            with _as_output_error(target):
                held.patiently(partial(scratch.replace, target))
            placed.append(target)
    except BaseException as error:
        stuck = [
            f"{target} (its earlier content is in {earlier.pop(target)})"
            if target in earlier
            else str(target)
            for target in placed
            if not _taken_back(target, earlier.get(target))
        ]
        if stuck:
            raise OutputError(f"{error} Already written, and not undone: {', '.join(stuck)}.") from error
        if len(scratches) > 1 and isinstance(error, OutputError):
            error.args = (f"{error} None of the {len(scratches)} outputs was written.",)
        raise
    finally:
        _remove(earlier.values())


def _duplicate(file: Path, copy: Path) -> None:
    # On Windows a link to a file that is held may be as hard to delete as the file.
    if not held.ON_WINDOWS:
        with suppress(OSError):
            copy.hardlink_to(file)
            return
    shutil.copy2(file, copy)


def _taken_back(target: Path, earlier: Path | None) -> bool:
    try:
        held.patiently(partial(earlier.replace, target) if earlier else target.unlink)
    except OSError:
        return False
    return True


def _beside(target: Path, mark: str) -> Path:
    return target.with_name(f".{uuid.uuid4().hex[:12]}.{mark}{target.suffix}")


def _remove(files: Iterable[Path]) -> None:
    for file in files:
        held.remove(file)


@contextmanager
def _as_output_error(path: PathLike) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OutputError(f"Cannot write {path}: {held.cause(error)}.") from error


def write_text(path: PathLike, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(text.encode("utf-8"))


def cell_text(value: object) -> str:
    """A value as a spreadsheet cell: empty if missing, and never a formula."""
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value:.10g}" if math.isfinite(value) else ""
    if isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_STARTS):
        return "'" + value
    return str(value)


def unescaped(cell: str) -> str:
    """The text that `cell_text` was given."""
    return cell[1:] if cell.startswith("'") and cell[1:].lstrip(" ").startswith(_FORMULA_STARTS) else cell


def table_text(rows: Iterable[Sequence[object]], delimiter: str = ",") -> str:
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=delimiter, lineterminator="\n")
    writer.writerows([cell_text(value) for value in row] for row in rows)
    return buffer.getvalue()


def write_csv(path: PathLike, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """UTF-8. Excel takes that for the local code page unless a byte-order mark leads; ASCII needs none."""
    text = table_text([header, *rows])
    write_text(path, text if text.isascii() else "\ufeff" + text)


def write_columns(path: PathLike, columns: Mapping[str, Sequence[Any] | np.ndarray]) -> None:
    """CSV from title -> values."""
    cells = (column.tolist() if isinstance(column, np.ndarray) else column for column in columns.values())
    write_csv(path, list(columns), zip(*cells, strict=True))


def file_stem(name: str) -> str:
    """The name of a well, curve or zone as the start of a file's name: legal, and with no need of quotes."""
    plain = re.sub(r"[^\w.\-]+", "_", unicodedata.normalize("NFC", name)).strip("._")
    return legal_name(plain or "well", most_bytes=100)

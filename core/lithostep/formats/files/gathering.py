"""The files in folders and zip archives."""

import os
import re
import tempfile
import weakref
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from lithostep.control import Control
from lithostep.errors import InputError
from lithostep.formats.files.archives import check_unpacking
from lithostep.formats.files.detect import file_kind
from lithostep.formats.files.held import remove
from lithostep.formats.files.names import legal_name
from lithostep.formats.files.output import PathLike, protect
from lithostep.formats.files.text import read_bytes

MOST_FILES = 20_000
MOST_UNPACKED_BYTES = 8 << 30
_MOST_PACKING = 200
_MOST_NESTED_ZIPS = 2
_CLUTTER = ("__macosx", "__pycache__", "thumbs.db", "desktop.ini")
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, NotImplementedError, ValueError)


@dataclass(frozen=True)
class Gathered:
    path: Path
    name: str
    """Its path from the folder or zip that was given, with forward slashes. No two are the same."""
    problem: str = ""
    """Why it cannot be read, if that is known already."""


def holds_files(path: PathLike) -> bool:
    """Whether this is a folder, or a zip that is neither a workbook nor a project."""
    try:
        if Path(path).is_dir():
            return True
        return read_bytes(path, 4) in (b"PK\x03\x04", b"PK\x05\x06") and (
            file_kind(path) in ("binary", "text") and Path(path).suffix.lower() in (".zip", "")
        )
    except (InputError, OSError):
        return False


class Gatherer:
    """Lists files. What it has unpacked is kept in a temporary folder for as long as it lives."""

    def __init__(self) -> None:
        self._scratch = ""
        self._unpacked = 0

    def gather(self, paths: Iterable[PathLike], control: Control) -> list[Gathered]:
        """Each file once, in natural order. Hidden files are passed over, and links to folders too."""
        given = [Path(path) for path in paths]
        found: dict[str, Gathered] = {}
        names: set[str] = set()
        self._unpacked = 0
        for path in given:
            title = Path(os.path.abspath(path)).name  # noqa: PTH100  A link keeps its own name.
            for file in self._within(path, title, 0, control, named=len(given) > 1):
                key = file.name if file.problem else os.path.realpath(file.path)
                if key not in found:
                    name = file.name if file.name not in names else f"{file.path.parent.name}/{file.name}"
                    name = name if name not in names else f"{name} ({len(found) + 1})"
                    names.add(name)
                    found[key] = Gathered(file.path, name, file.problem)
                if len(found) > MOST_FILES:
                    raise InputError(f"{title} holds over {MOST_FILES:,} files. Import a part at a time.")
        return list(found.values())

    def _within(self, path: Path, name: str, depth: int, control: Control, named: bool) -> Iterator[Gathered]:
        control.check()
        if not holds_files(path):
            yield Gathered(path, name)
            return
        try:
            if path.is_dir():
                members = [Gathered(each, each.name) for each in path.iterdir() if not _is_clutter(each.name)]
            else:
                depth += 1
                members = self._unpack(path, depth, control)
        except InputError as error:
            yield Gathered(path, name, str(error))
            return
        except _ZIP_ERRORS as error:
            yield Gathered(path, name, f"It cannot be opened: {getattr(error, 'strerror', None) or error}.")
            return
        for member in sorted(members, key=lambda each: _natural(each.name)):
            inner = f"{name}/{member.name}" if named else member.name
            if member.problem:
                yield Gathered(member.path, inner, member.problem)
            elif member.path.is_symlink() and member.path.is_dir():
                yield Gathered(member.path, inner, "It is a link to a folder, which is not followed.")
            else:
                yield from self._within(member.path, inner, depth, control, named=True)

    def _unpack(self, path: Path, depth: int, control: Control) -> list[Gathered]:
        if depth > _MOST_NESTED_ZIPS:
            raise InputError("It is a zip within a zip within a zip. Unpack it first.")
        protect(path)
        with zipfile.ZipFile(path) as archive:
            members = [each for each in archive.infolist() if not each.filename.endswith(("/", "\\"))]
            if len(members) > MOST_FILES:
                raise InputError(
                    f"It holds over {MOST_FILES:,} files. Unpack it, and import a part at a time."
                )
            if any(each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in members):
                raise InputError("It is packed by a method other than deflate. Unpack it first.")
            size = check_unpacking(archive, _MOST_PACKING, "a zip of well files")
            if self._unpacked + size > MOST_UNPACKED_BYTES:
                raise InputError(f"Zips are unpacked up to {MOST_UNPACKED_BYTES >> 30} GB. Unpack it first.")
            self._unpacked += size
            wanted = [each for each in members if not any(map(_is_clutter, _parts(each)))]
            return [self._extract(archive, each, path, control) for each in wanted]

    def _extract(
        self, archive: zipfile.ZipFile, member: zipfile.ZipInfo, path: Path, control: Control
    ) -> Gathered:
        control.check()
        parts = _parts(member)
        name = "/".join(parts).replace("//", "/")
        if not parts or ".." in parts or parts[0].startswith("/") or parts[0].endswith(":"):
            return Gathered(path, name, "Its path leads out of the zip, so it was not unpacked.")
        if member.flag_bits & 1:
            return Gathered(path, name, "It is locked with a password. Unpack it first.")
        if not self._scratch:
            self._scratch = tempfile.mkdtemp(prefix="lithostep-")
            weakref.finalize(self, remove, self._scratch)
        try:
            # Only the last part of its name reaches the disk, in a folder of its own.
            target = Path(tempfile.mkdtemp(dir=self._scratch), legal_name(parts[-1]))
            with archive.open(member) as packed, target.open("xb") as file:
                while piece := packed.read(1 << 22):
                    control.check()
                    file.write(piece)
        except _ZIP_ERRORS as error:
            return Gathered(
                path, name, f"It cannot be unpacked: {getattr(error, 'strerror', None) or error}."
            )
        return Gathered(target, name)


def _parts(member: zipfile.ZipInfo) -> tuple[str, ...]:
    return PurePosixPath(member.filename.replace("\\", "/")).parts


def _is_clutter(name: str) -> bool:
    return (name.startswith((".", "~$")) and name != "..") or name.casefold() in _CLUTTER


def _natural(name: str) -> list[str]:
    return [part.zfill(20) if part.isdecimal() else part for part in re.split(r"(\d+)", name.casefold())]

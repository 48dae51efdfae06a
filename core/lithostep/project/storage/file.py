"""The project file: a zip of one JSON document and the arrays that it names. See docs/projects.md."""

import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lithostep.blocking import BlockingSettings
from lithostep.control import Control
from lithostep.errors import InputError, OutputError
from lithostep.formats.files.archives import check_unpacking
from lithostep.formats.files.held import open_to_read
from lithostep.formats.files.output import PathLike, replacing
from lithostep.project.blocking import with_net_rocks
from lithostep.project.display.view import VIEW
from lithostep.project.document import Entry, Project
from lithostep.project.formulas import recalculated_project
from lithostep.project.parts import PARTS
from lithostep.project.storage.codec import Mismatch, Unknown, decode, encode
from lithostep.project.storage.migrations import CHOSEN_NET
from lithostep.project.storage.rock_model import ModelShelf
from lithostep.project.storage.versions import PROJECT_FORMAT, refusing
from lithostep.well import Well

SUFFIX = ".lithostep"
"""The ending of a project file's name."""
KINDS: dict[str, type] = {part.key: part.kind for part in (*PARTS, VIEW)}
MOST_TIMES_PACKED = 300
"""Projects are saved at zlib's level 1, which packs nothing, not even zeros, by more than 230 times."""
_DOCUMENT = "lithostep.json"
_ZIP_START = b"PK\x03\x04"
_FIRST_NAME_AT = 30
_ZIP64_FROM_BYTES = 2**30


def save_project(
    path: PathLike, project: Project, *, compress: bool = True, control: Control | None = None
) -> None:
    """Write a project to one file. If that fails or is cancelled, whatever stood at `path` is unchanged.

    Parameters
    ----------
    path : str or path
        The file, usually ending in ".lithostep". No ending is added.
    project : Project
        The wells, data and settings. Results are not stored.
    compress : bool, optional
        False is quicker, and makes a larger file.
    control : Control, optional
        For progress and cancelling.

    Raises
    ------
    OutputError
        If the file cannot be written, or the project holds something that cannot be stored.
    """
    control = control or Control()
    arrays: dict[int, tuple[str, NDArray[Any]]] = {}

    def keep(array: NDArray[Any]) -> str:
        return arrays.setdefault(id(array), (f"arrays/{len(arrays)}.npy", array))[0]

    shelf = ModelShelf()
    try:
        wells = [
            {
                "id": int(entry.id),
                "well": encode(entry.well, Well, entry.well.name, keep),
                "parts": _encode_parts(entry.parts, keep, shelf),
            }
            for entry in project.entries
        ]
        document = {"wells": wells, "parts": _encode_parts(project.parts, keep, shelf)}
        text = PROJECT_FORMAT.dumps(document | ({"models": models} if (models := shelf.stored()) else {}))
    except Mismatch as error:
        raise OutputError(f"Cannot write {path}: {error}.") from error
    method = zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
    with replacing(path) as scratch, zipfile.ZipFile(scratch, "w", method, compresslevel=1) as archive:
        with archive.open(_DOCUMENT, "w") as member:
            member.write(text.encode())
        for done, (name, array) in enumerate(arrays.values()):
            control.progress(done / len(arrays))
            with archive.open(name, "w", force_zip64=array.nbytes > _ZIP64_FROM_BYTES) as member:
                np.lib.format.write_array(member, array, allow_pickle=False)


def load_project(path: PathLike, *, control: Control | None = None) -> Project:
    """Read a project whole, from the present format or any earlier one. The file is never changed.

    Parameters
    ----------
    path : str or path
        The project file.
    control : Control, optional
        For progress and cancelling.

    Returns
    -------
    Project
        The wells, data and settings as they were saved.

    Raises
    ------
    InputError
        If the file is no project, is damaged, would unpack to over 300 times its size, or was saved by a
        newer version. The message says which.

    Examples
    --------
    >>> from lithostep import Well
    >>> from lithostep.project import Entry, Project, save_project
    >>> well = Well("A-1", [1000.0, 1000.5])
    >>> save_project("field.lithostep", Project().adding(Entry(well)))
    >>> [entry.well.name for entry in load_project("field.lithostep").entries]
    ['A-1']
    """
    control = control or Control()
    with refusing(path), _opened(path) as archive:
        arrays: dict[str, NDArray[Any]] = {}

        def find(name: str) -> NDArray[Any]:
            if name not in arrays:
                control.progress(len(arrays) / len(archive.filelist))
                arrays[name] = _read_array(archive, name)
            return arrays[name]

        with archive.open(listing := _member(archive, _DOCUMENT)) as member:
            document = PROJECT_FORMAT.loads(member.read(listing.file_size + 1), path)
        wells, parts, models = _fields(
            {"models": []} | document, "project", wells=list, parts=dict, models=list
        )
        shelf = ModelShelf(models)
        entries = [
            _decode_entry(stored, f"wells[{index}]", find, shelf) for index, stored in enumerate(wells)
        ]
        if len({entry.id for entry in entries}) < len(entries):
            raise Mismatch("two wells have the same id")
        project = Project(tuple(entries), parts=_decode_parts(parts, find, shelf))
    return recalculated_project(project, control)


def is_project(path: PathLike) -> bool:
    """Whether a file is meant to be a project. It may yet be damaged.

    Parameters
    ----------
    path : str or path
        Any file.

    Returns
    -------
    bool
        True if its ending or its first bytes are those of a project.
    """
    try:
        return Path(path).suffix.lower() == SUFFIX or _starts_as_project(path)
    except OSError:
        return False


def _starts_as_project(path: PathLike) -> bool:
    with open_to_read(Path(path)) as file:
        start = file.read(_FIRST_NAME_AT + len(_DOCUMENT))
    return start.startswith(_ZIP_START) and start.startswith(_DOCUMENT.encode(), _FIRST_NAME_AT)


@contextmanager
def _opened(path: PathLike) -> Iterator[zipfile.ZipFile]:
    meant = _starts_as_project(path)
    if not meant and not zipfile.is_zipfile(path):
        raise InputError(f"{path} is {'not a Lithostep project' if Path(path).stat().st_size else 'empty'}.")
    if not zipfile.is_zipfile(path):
        raise Mismatch("its end is missing, as if a copy had been cut short")
    try:
        with zipfile.ZipFile(path) as archive:
            if not meant and _DOCUMENT not in archive.namelist():
                raise InputError(f"{path} is not a Lithostep project.")
            check_unpacking(archive, MOST_TIMES_PACKED, "a project")
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, SyntaxError, TokenError) as error:
        raise Mismatch(f"its contents cannot be unpacked ({error})") from error


def _member(archive: zipfile.ZipFile, name: str) -> zipfile.ZipInfo:
    try:
        return archive.getinfo(name)
    except KeyError:
        raise Mismatch(f"{name} is missing from it") from None


def _read_array(archive: zipfile.ZipFile, name: str) -> NDArray[Any]:
    with archive.open(_member(archive, name)) as member:
        array = np.lib.format.read_array(member, allow_pickle=False)
        # The checksum is compared only at the member's end.
        if member.read(1):
            raise Mismatch(f"{name} is longer than its header says")
    array.flags.writeable = False
    return array


def _fields(stored: Any, place: str, **kinds: type) -> list[Any]:
    if not isinstance(stored, dict):
        raise Mismatch(f"{place} should be a record")
    if unknown := sorted(stored.keys() - kinds.keys()):
        raise Unknown(f"the field {place}.{unknown[0]}")
    for name, kind in kinds.items():
        if type(stored.get(name)) is not kind:
            raise Mismatch(f"{place}.{name} is missing or of the wrong kind")
    return [stored[name] for name in kinds]


def _encode_parts(parts: Mapping[str, Any], keep: Callable[[Any], str], shelf: ModelShelf) -> dict[str, Any]:
    if unknown := sorted(parts.keys() - KINDS.keys()):
        raise Mismatch(f"'{unknown[0]}' is not a part that Lithostep knows")
    return {
        key: shelf.encode(value, key)
        if type(value) is KINDS[key] is BlockingSettings
        else encode(value, KINDS[key], key, keep)
        for key, value in parts.items()
    }


def _decode_entry(stored: Any, place: str, find: Callable[[str], Any], shelf: ModelShelf) -> Entry:
    net = stored.pop(CHOSEN_NET, None) if isinstance(stored, dict) else None
    number, well, parts = _fields(stored, place, id=int, well=dict, parts=dict)
    entry = Entry(decode(well, Well, place, find), number, parts=_decode_parts(parts, find, shelf))
    return entry if net is None else with_net_rocks(entry, decode(net, tuple[str, ...], "blocking.net.names"))


def _decode_parts(stored: dict[str, Any], find: Callable[[str], Any], shelf: ModelShelf) -> dict[str, Any]:
    if unknown := sorted(stored.keys() - KINDS.keys()):
        raise Unknown(f"the part '{unknown[0]}'")
    return {
        key: shelf.decode(value, key)
        if KINDS[key] is BlockingSettings
        else decode(value, KINDS[key], key, find)
        for key, value in stored.items()
    }

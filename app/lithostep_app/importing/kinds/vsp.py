"""VSP traces and first breaks, which need no logs: in an empty project they get a well of their own."""

import re
from pathlib import Path

from PySide6.QtWidgets import QWidget

from lithostep.formats.checkshots import FIRST_BREAK_TABLE, well_of_table
from lithostep.formats.detect import file_kind
from lithostep.formats.tables import Choices
from lithostep.formats.text import decode, read_bytes
from lithostep.formats.vsp import is_vsp
from lithostep.project import Entry
from lithostep_app.importing.registry import TABLE_PATTERNS, FileImporter
from lithostep_app.shell.opening import Opener
from lithostep_app.shell.session import Session

_FIRST_BREAKS = re.compile(r"first[\s_-]*(break|arrival)", re.IGNORECASE)


def _read_traces(session: Session, window: QWidget, path: Path) -> None:
    from lithostep_app.velocity.import_dialog import VspDialog

    dialog = VspDialog(session, window, path)
    if opener := window.findChild(Opener):
        dialog.accepted.connect(lambda: opener.workspace_requested.emit("VSP"))
    dialog.open()


def _holds_first_breaks(path: Path) -> bool:
    return file_kind(path) == "text" and bool(_FIRST_BREAKS.search(decode(read_bytes(path, 4096))))


def _read_first_breaks(session: Session, window: QWidget, path: Path) -> None:
    if session.entry is None:
        session.add(Entry(well_of_table(path, Choices())))
    if opener := window.findChild(Opener):
        opener.open([path], FIRST_BREAK_TABLE.key)


IMPORTERS = (
    # Importers are asked in the order of their titles, and this one must come before surface seismic.
    FileImporter(
        "vsp traces",
        "Borehole seismic (VSP traces)",
        lambda path: file_kind(path) == "segy" and is_vsp(path),
        _read_traces,
        "*.sgy *.segy *.seg",
    ),
    FileImporter(
        "vsp alone",
        "VSP first breaks, before any logs",
        _holds_first_breaks,
        _read_first_breaks,
        TABLE_PATTERNS,
    ),
)

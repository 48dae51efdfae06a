"""Seismic traces, which belong to the project and not to one well."""

import re
from pathlib import Path

from PySide6.QtWidgets import QWidget

from lithostep.formats.detect import file_kind
from lithostep.formats.text import decode, read_bytes
from lithostep_app.importing.registry import FileImporter
from lithostep_app.shell.session import Session

_TRACE_TITLES = re.compile(r'(?im)^[#"\s]*(?:time|twt)[\w ()\[\]]{0,8}?[\s,;"]+(?:amp|trace|seismic)')


def _recognises(path: Path) -> bool:
    kind = file_kind(path)
    if kind == "text":
        return bool(_TRACE_TITLES.search(decode(read_bytes(path, 4096))))
    return kind == "segy" or (kind == "binary" and path.suffix.lower() in (".sgy", ".segy"))


def _start(session: Session, parent: QWidget, path: Path) -> None:
    from lithostep_app.sections.import_dialog import SeismicDialog

    SeismicDialog(session, parent, path).open()


IMPORTERS = (FileImporter("seismic", "Seismic", _recognises, _start, "*.sgy *.segy *.seg *.csv *.txt"),)

"""VSP traces from SEG-Y."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from lithostep.formats.detect import file_kind
from lithostep.formats.vsp import is_vsp
from lithostep_app.importing.registry import FileImporter
from lithostep_app.shell.session import Session


def _start(session: Session, parent: QWidget, path: Path) -> None:
    from lithostep_app.velocity.import_dialog import VspDialog

    VspDialog(session, parent, path).open()


# Importers are asked in the order of their titles, and this one must come before surface seismic.
IMPORTERS = (
    FileImporter(
        "vsp traces",
        "Borehole seismic (VSP traces)",
        lambda path: file_kind(path) == "segy" and is_vsp(path),
        _start,
        "*.sgy *.segy *.seg",
    ),
)

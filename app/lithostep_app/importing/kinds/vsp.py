"""VSP traces, which need no logs: in an empty project they get a well of their own."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from lithostep.formats.detect import file_kind
from lithostep.formats.vsp import is_vsp
from lithostep_app.importing.registry import FileImporter
from lithostep_app.shell.opening import Opener
from lithostep_app.shell.session import Session


def _read_traces(session: Session, window: QWidget, path: Path) -> None:
    from lithostep_app.velocity.import_dialog import VspDialog

    dialog = VspDialog(session, window, path)
    if opener := window.findChild(Opener):
        dialog.accepted.connect(lambda: opener.workspace_requested.emit("VSP"))
    dialog.open()


IMPORTERS = (
    # Importers are asked in the order of their titles, and this one must come before surface seismic.
    FileImporter(
        "vsp traces",
        "Borehole seismic (VSP traces)",
        lambda path: file_kind(path) == "segy" and is_vsp(path),
        _read_traces,
        "*.sgy *.segy *.seg",
    ),
)

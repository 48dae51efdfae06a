"""The File > Export menu."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QFileDialog, QMenu, QWidget

from lithostep import LithostepError
from lithostep.formats.output import file_stem
from lithostep_app.shell.workspace import Export, Workspace
from lithostep_app.widgets.text import tell


def last_folder() -> Path:
    return Path(str(QSettings().value("folder", Path.home())))


def remember_folder(path: Path) -> None:
    QSettings().setValue("folder", str(path.absolute().parent))


def ask_save_path(parent: QWidget, title: str, name: str, suffixes: tuple[str, ...]) -> Path | None:
    """Ask where to save. A name typed without an ending gets that of the chosen kind."""
    filters = {f"{suffix[1:].upper()} (*{suffix})": suffix for suffix in suffixes}
    dialog = QFileDialog(parent, title, str(last_folder()), ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffixes[0])
    dialog.selectFile(name + suffixes[0])
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
    accepted = dialog.exec()
    dialog.deleteLater()
    if not accepted:
        return None
    path = Path(dialog.selectedFiles()[0])
    if path.suffix.lower() not in suffixes:
        tell(parent, title, f"The file's name must end in {' or '.join(suffixes)}.")
        return None
    remember_folder(path)
    return path


def fill_export_menu(menu: QMenu, workspace: Workspace | None) -> None:
    menu.clear()
    if workspace is None or not workspace.exports():
        menu.addAction("Nothing to export yet").setEnabled(False)
        return
    for export in workspace.exports():
        kinds = ", ".join(suffix[1:].upper() for suffix in export.suffixes)
        menu.addAction(f"{export.title} ({kinds})…", partial(_ask, workspace, export))


def _ask(workspace: Workspace, export: Export) -> None:
    entry = workspace.session.entry
    name = f"{file_stem(entry.well.name)}_{export.stem}" if entry else export.stem
    if path := ask_save_path(workspace, f"Export: {export.title}", name, export.suffixes):
        export_to(workspace, export.title, path)


def export_to(workspace: Workspace, title: str, path: Path) -> None:
    """Write one of a workspace's exports, once any result that is on its way has arrived."""
    jobs = workspace.session.jobs
    if jobs.busy:
        jobs.idle.connect(partial(export_to, workspace, title, path), Qt.ConnectionType.SingleShotConnection)
        return
    export = next((each for each in workspace.exports() if each.title == title), None)
    try:
        if export is None:
            raise LithostepError("There is no result to export with the present settings.")
        export.write(path)
    except LithostepError as error:
        tell(workspace, "Export", str(error))
    else:
        workspace.session.message.emit(f"Wrote {path}")

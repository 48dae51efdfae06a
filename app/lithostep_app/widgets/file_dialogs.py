"""Asking where to save, and remembering the folder."""

from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QWidget

from lithostep.formats.files.names import legal_name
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
    dialog.selectFile(legal_name(name + suffixes[0]))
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

"""Rock tables, learned models, and rock intervals as labels."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QWidget

from lithostep import LithostepError
from lithostep.blocking import RockInterval, RockTable
from lithostep.formats.inputs.rock_intervals import ROCK_INTERVALS
from lithostep.formats.inputs.rocks import ROCKS
from lithostep.formats.tables import Reading
from lithostep.phrases import counted, listed
from lithostep.project import Entry
from lithostep.project.blocking import BLOCKING, blocking_settings
from lithostep.project.learned import with_rock_model
from lithostep.project.storage.rock_model import is_rock_model, load_rock_model
from lithostep_app.model.importers import FileImporter, TableImporter, field_importer
from lithostep_app.model.session import Session

ROCK_MODEL = "rock_model"


def _set_rocks(entry: Entry, reading: Reading[RockTable]) -> Entry:
    return entry.with_part(BLOCKING, replace(blocking_settings(entry), rocks=reading.value))


def _summary(table: RockTable) -> str:
    net = listed(table.net_rocks) or "no rock"
    return f"{counted(len(table.rows), 'row')}: {listed(table.names)}. Net: {net}"


def _intervals_summary(intervals: tuple[RockInterval, ...]) -> str:
    span = f"from {intervals[0].top:.6g} to {intervals[-1].base:.6g}"
    return (
        f"{counted(len(intervals), 'interval')} {span}: {listed(sorted({each.rock for each in intervals}))}"
    )


def _load_model(session: Session, window: QWidget, path: Path) -> None:
    if session.entry is None:
        raise LithostepError(f"{path.name} is a rock model. Open a well first, for it to name the rocks of.")
    entry = with_rock_model(session.entry, load_rock_model(path))
    if entry is not session.entry:
        session.edit_entry(f"Import {path.name}", entry)
    session.workspace_requested.emit("Blocking")
    session.message.emit(
        f"{path.name} now names the layers of {entry.well.name}. See the Learn panel for other wells."
    )


IMPORTERS = (
    TableImporter(ROCKS, _set_rocks, _summary),
    field_importer(ROCK_INTERVALS.key, _intervals_summary),
    FileImporter(ROCK_MODEL, "Rock model", is_rock_model, _load_model, "*.json"),
)

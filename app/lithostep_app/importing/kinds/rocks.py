"""Rock tables."""

from dataclasses import replace

from lithostep.blocking.rocks import RockTable
from lithostep.formats.assembly import counted, listed
from lithostep.formats.rocks import ROCKS
from lithostep.formats.tables import Reading
from lithostep.project import Entry
from lithostep.project.blocking import BLOCKING, blocking_settings
from lithostep_app.importing.registry import TableImporter


def _set_rocks(entry: Entry, reading: Reading[RockTable]) -> Entry:
    return entry.with_part(BLOCKING, replace(blocking_settings(entry), rocks=reading.value))


def _summary(table: RockTable) -> str:
    return f"{counted(len(table.rows), 'row')}: {listed(table.names)}"


IMPORTERS = (TableImporter(ROCKS, _set_rocks, _summary, "Blocking"),)

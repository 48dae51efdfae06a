"""Rock tables, and rock intervals as labels."""

from dataclasses import replace

from lithostep.blocking import RockInterval, RockTable
from lithostep.formats.inputs.rock_intervals import ROCK_INTERVALS
from lithostep.formats.inputs.rocks import ROCKS
from lithostep.formats.tables import Reading
from lithostep.phrases import counted, listed
from lithostep.project import Entry
from lithostep.project.blocking import BLOCKING, blocking_settings
from lithostep_app.model.importers import TableImporter, field_importer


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


IMPORTERS = (
    TableImporter(ROCKS, _set_rocks, _summary),
    field_importer(ROCK_INTERVALS.key, _intervals_summary),
)

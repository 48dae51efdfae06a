"""A dipmeter run, which keeps its own fine depth axis beside the well's logs."""

from dataclasses import replace

from lithostep import InputError
from lithostep.dipmeter import RunSettings
from lithostep.dipmeter.curves import recognised_pads
from lithostep.formats.tables import LOGS, Reading
from lithostep.project import Entry
from lithostep.project.dips import DIP_SETTINGS, dip_settings, with_dipmeter_run
from lithostep.well import Well
from lithostep_app.importing.registry import TableImporter


def _add_run(entry: Entry, reading: Reading[Well]) -> Entry:
    if len(reading.value.curves) < 4:
        raise InputError("A dipmeter run needs pad and orientation curves, and this file has too few curves.")
    # Another run's curve names and tool settings do not hold for this one.
    if entry.get(DIP_SETTINGS):
        entry = entry.with_part(DIP_SETTINGS, replace(dip_settings(entry), run=RunSettings()))
    return with_dipmeter_run(entry, reading.value)


def _summary(run: Well) -> str:
    pads = ", ".join(filter(None, recognised_pads(run))) or "to be named"
    span = f"{run.depth[0]:.6g} to {run.depth[-1]:.6g} {run.depth_unit}"
    return f"Pads {pads}, every {run.step * run.metres_per_unit * 1000:.3g} mm from {span}"


IMPORTERS = (
    TableImporter(
        replace(LOGS, key="dipmeter", title="Dipmeter run"),
        _add_run,
        _summary,
        "Dips",
        "*.las *.dlis *.lis *.csv *.txt",
    ),
)

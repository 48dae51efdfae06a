"""The Petrophysics workspace: from logs to porosity, saturation and pay."""

from dataclasses import replace

from lithostep.formats.inputs.petrophysics import PARAMETER_TABLE
from lithostep.formats.tables import Reading
from lithostep.petrophysics import Stated
from lithostep.phrases import counted, listed
from lithostep.project import Entry
from lithostep.project.minerals import MINERALS
from lithostep.project.petrophysics import PETROPHYSICS, can_evaluate, petro_settings
from lithostep.project.plugs import PLUGS
from lithostep_app.model.importers import TableImporter
from lithostep_app.model.registration import Listing, Registration, any_well
from lithostep_app.workspaces.petrophysics.imports import IMPORTERS


def _state(entry: Entry, reading: Reading[tuple[Stated, ...]]) -> Entry:
    return entry.with_part(PETROPHYSICS, replace(petro_settings(entry), stated=reading.value))


def _summary(stated: tuple[Stated, ...]) -> str:
    return (
        f"{counted(len(stated), 'value')}, in place of the well's own: {listed({e.name: 0 for e in stated})}"
    )


REGISTRATION = Registration(
    __name__,
    "Petrophysics",
    "Logs",
    listings=(
        Listing(PETROPHYSICS, "Petrophysics", applies=can_evaluate),
        Listing(MINERALS, "Minerals"),
        Listing(PLUGS, "Core plugs", len),
    ),
    importers=(*IMPORTERS, TableImporter(PARAMETER_TABLE, _state, _summary)),
    purpose="Shale volume, porosity, saturation and pay.",
    has_input=any_well(can_evaluate),
    needs="a gamma, SP, density, neutron or sonic log",
    result_in_table=True,
)

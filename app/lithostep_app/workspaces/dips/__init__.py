"""The Dips workspace: arrow plots, the Schmidt net and their interpretation."""

from lithostep.dipmeter.curves import recognised_pads
from lithostep.project.dip_picks import DIP_PICKS, dip_sources
from lithostep.project.dip_tables import IMPORTED_DIPS
from lithostep.project.dips import DIPMETER
from lithostep_app.model.registration import Listing, Registration, any_well
from lithostep_app.workspaces.dips.imports import TABLE_IMPORTERS
from lithostep_app.workspaces.dips.run_import import RUN_IMPORTER

REGISTRATION = Registration(
    __name__,
    "Dips",
    "Logs",
    listings=(
        Listing(DIPMETER, "Dipmeter run"),
        Listing(IMPORTED_DIPS, "Imported dips", len),
        Listing(DIP_PICKS, "Dip interpretation"),
    ),
    importers=(*TABLE_IMPORTERS, RUN_IMPORTER),
    claims=lambda entry: all(recognised_pads(entry.well)),
    purpose="Dips from a dipmeter, and their interpretation.",
    has_input=any_well(dip_sources),
    needs="a dipmeter run or a table of dips",
)

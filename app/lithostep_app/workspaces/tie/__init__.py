"""The Tie workspace."""

from lithostep.project.gathers import AVO, GATHER
from lithostep.project.kept_relations import ACTIVE_RELATION, KEPT_RELATIONS
from lithostep.project.seismic import WELL_SEISMIC
from lithostep.project.tie_setup import TIE
from lithostep_app.model.registration import Listing, Registration
from lithostep_app.views.well_seismic import has_sonic_and_seismic
from lithostep_app.workspaces.tie.gather_import import GATHER_IMPORTER
from lithostep_app.workspaces.tie.relations_import import RELATION_IMPORTER

REGISTRATION = Registration(
    __name__,
    "Tie",
    "Seismic",
    listings=(
        Listing(GATHER, "Angle gather", lambda gather: gather.traces.count),
        Listing(AVO, "AVO"),
        Listing(TIE, "Tie", applies=lambda entry: entry.get(WELL_SEISMIC)),
        Listing(KEPT_RELATIONS, "Time-depth", lambda kept: len(kept.relations)),
        Listing(ACTIVE_RELATION, "Active relation"),
    ),
    importers=(
        RELATION_IMPORTER,
        GATHER_IMPORTER,
    ),
    seismic="at the well",
    purpose="A synthetic, matched to the seismic at the well.",
    has_input=has_sonic_and_seismic,
    needs="a sonic log and seismic",
)

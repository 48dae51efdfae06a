"""The VSP workspace: first breaks and interval velocities."""

from lithostep.project.vsp import VSP, VSP_PICKS, VSP_RECORD, has_vsp
from lithostep_app.model.registration import Listing, Registration, any_well
from lithostep_app.workspaces.vsp.imports import IMPORTERS

REGISTRATION = Registration(
    __name__,
    "VSP",
    "Seismic",
    listings=(
        Listing(VSP_RECORD, "VSP traces", lambda record: record.traces.count),
        Listing(VSP_PICKS, "VSP picks", len),
        Listing(VSP, "VSP velocities", applies=lambda entry: entry.get(VSP_RECORD) or entry.get(VSP_PICKS)),
    ),
    importers=IMPORTERS,
    purpose="First breaks and interval velocities.",
    has_input=any_well(has_vsp),
    needs="VSP traces or a table of first breaks",
)

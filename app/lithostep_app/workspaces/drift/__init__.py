"""The Drift workspace: calibrating the sonic to checkshots."""

from lithostep.project.drift import CHECKSHOTS, DRIFT, has_sonic
from lithostep.project.vsp import has_vsp
from lithostep_app.model.registration import Listing, Registration, any_well
from lithostep_app.workspaces.drift.imports import IMPORTERS

REGISTRATION = Registration(
    __name__,
    "Drift",
    "Seismic",
    listings=(
        Listing(CHECKSHOTS, "Checkshots", len),
        Listing(DRIFT, "Calibration", applies=lambda entry: entry.get(CHECKSHOTS)),
    ),
    importers=IMPORTERS,
    purpose="The sonic, calibrated to checkshots.",
    has_input=any_well(lambda entry: (entry.get(CHECKSHOTS) or has_vsp(entry)) and has_sonic(entry)),
    needs="a well with checkshots and a sonic log",
)

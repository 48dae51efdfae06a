"""The Inversion workspace."""

from lithostep.project.inversion import INVERSION
from lithostep_app.model.registration import Listing, Registration
from lithostep_app.views.well_seismic import has_sonic_and_seismic

REGISTRATION = Registration(
    __name__,
    "Inversion",
    "Seismic",
    listings=(Listing(INVERSION, "Inversion"),),
    seismic="at the well",
    purpose="Impedance from seismic.",
    has_input=has_sonic_and_seismic,
    needs="a sonic log and seismic",
)

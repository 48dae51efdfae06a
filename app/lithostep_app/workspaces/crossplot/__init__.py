"""The Crossplot workspace: any curves against each other, or as a histogram."""

from lithostep.project.crossplot import CROSSPLOT
from lithostep_app.model.registration import Listing, Registration, any_well

REGISTRATION = Registration(
    __name__,
    "Crossplot",
    "Logs",
    listings=(Listing(CROSSPLOT, "Crossplot"),),
    purpose="Curves against each other, or as a histogram.",
    has_input=any_well(lambda entry: entry.well.curves),
    needs="logs",
)

"""The Heterogeneity workspace."""

from lithostep.project.drift import has_sonic
from lithostep.project.heterogeneity import SONIC_STUDY
from lithostep.project.seismic import lines
from lithostep_app.model.registration import Listing, Registration

REGISTRATION = Registration(
    __name__,
    "Heterogeneity",
    "Seismic",
    listings=(Listing(SONIC_STUDY, "Heterogeneity"),),
    seismic="along a line",
    purpose="How the velocity varies, from a sonic log or a seismic line.",
    has_input=lambda project: lines(project) or any(map(has_sonic, project.entries)),
    needs="a sonic log or a seismic line",
)

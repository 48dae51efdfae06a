"""The Blocking workspace: logs into layers and rocks."""

from lithostep.project.blocking import BLOCKING, LABELS
from lithostep_app.model.registration import Listing, Registration, any_well
from lithostep_app.workspaces.blocking.imports import IMPORTERS

REGISTRATION = Registration(
    __name__,
    "Blocking",
    "Logs",
    listings=(
        Listing(BLOCKING, "Layers", applies=lambda entry: entry.well.curves),
        Listing(LABELS, "Labels", lambda labels: len(labels.painted) + bool(labels.curve)),
    ),
    importers=IMPORTERS,
    purpose="Logs into layers and rocks.",
    has_input=any_well(lambda entry: entry.well.curves),
    needs="logs",
    opens_first=True,
)

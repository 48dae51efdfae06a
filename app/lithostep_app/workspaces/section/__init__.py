"""The Section workspace."""

from lithostep.project.drift import has_sonic
from lithostep.project.seismic import lines
from lithostep_app.model.registration import Registration
from lithostep_app.workspaces.section.imports import IMPORTERS

REGISTRATION = Registration(
    __name__,
    "Section",
    "Seismic",
    importers=IMPORTERS,
    seismic="along a line",
    opens_lines=True,
    purpose="A seismic line with its wells and picks, beside a model from the logs.",
    has_input=lambda project: (
        lines(project) or (len(project.entries) > 1 and any(map(has_sonic, project.entries)))
    ),
    needs="a seismic line, or several wells with sonic logs",
)

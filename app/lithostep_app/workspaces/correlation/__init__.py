"""The Correlation workspace."""

from lithostep_app.model.registration import Registration

REGISTRATION = Registration(
    __name__,
    "Correlation",
    "Field",
    purpose="Wells side by side, with picked and proposed tops.",
    has_input=lambda project: len(project.entries) > 1,
    needs="two wells or more",
)

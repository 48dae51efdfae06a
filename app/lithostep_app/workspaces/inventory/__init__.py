"""The Inventory workspace: which well has which log, and normalising logs to a key well."""

from lithostep_app.model.registration import Registration

REGISTRATION = Registration(
    __name__,
    "Inventory",
    "Data",
    purpose="Which well has which log, over which depths.",
    has_input=lambda project: project.entries,
    needs="a well",
    result_in_table=True,
)

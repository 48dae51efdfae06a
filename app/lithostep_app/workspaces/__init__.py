"""One folder for each workspace, and one line here. A workspace is imported when its tab is first shown."""

# Tab title -> the package, whose module `workspace` has a function `create(session)`.
WORKSPACES = {
    "Blocking": "blocking",
    "Drift": "drift",
    "VSP": "vsp",
    "Tie": "tie",
    "Inversion": "inversion",
    "Section": "section",
    "Dips": "dips",
    "Heterogeneity": "heterogeneity",
}

"""What an empty window shows."""

from collections.abc import Callable

from lithostep_app.widgets.empty import EmptyState


class Welcome(EmptyState):
    def __init__(self, open_files: Callable[[], object], open_demo: Callable[[], object]) -> None:
        super().__init__()
        self.offer(
            "Lithostep",
            "Drop a LAS file here to see its layers.",
            {"Open a well…": open_files, "Open the demo (synthetic)": open_demo},
        )

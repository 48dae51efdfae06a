"""What a workspace tells the window about itself, before any of its widgets is loaded."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal
from weakref import WeakValueDictionary

from lithostep.project import Entry, Part, Project
from lithostep_app.model.importers import Importer

Group = Literal["Data", "Logs", "Field", "Seismic"]
"""In the order of the work."""


@dataclass(frozen=True)
class Listing:
    """How a part of a well appears in the project tree."""

    part: Part[Any]
    title: str
    count: Callable[[Any], int] | None = None
    """For imported data: how many of its things it holds. Settings have none."""
    applies: Callable[[Entry], object] = lambda _entry: False
    """For settings: whether the defaults give this well a result."""

    @property
    def removal(self) -> str:
        return "Remove" if self.count else "Reset to the defaults"


@dataclass(frozen=True)
class Registration:
    """Each workspace's package holds one, as `REGISTRATION`."""

    package: str
    """The package's `__name__`. Its module `workspace` has a function `create(session)`."""
    title: str
    group: Group
    listings: tuple[Listing, ...] = ()
    """Its entries in the project tree. Parts that only say how something is drawn have none."""
    importers: tuple[Importer, ...] = ()
    """The kinds of input that it adds to File > Import. It comes to the front after a table of these."""
    claims: Callable[[Entry], object] = lambda _entry: False
    """Whether logs that were just opened are better seen here than in the workspace in front."""
    seismic: Literal["none", "at the well", "along a line"] = "none"
    """What it shows of a seismic line. One that is loaded from "at the well" becomes the well's own."""
    opens_lines: bool = False
    """Whether it is where the tree, and an import that nothing in front would show, take a seismic line."""
    purpose: str = ""
    """One sentence, for its tab's tooltip."""
    has_input: Callable[[Project], object] = lambda _project: True
    """A cheap test. While it fails, the tab is muted."""
    needs: str = ""
    """What `has_input` looks for, to follow the word "Needs"."""
    result_in_table: bool = False
    """Whether its first table is a main result, so that its tables start unfolded."""
    opens_first: bool = False
    """Whether it is in front in a new window."""

    @property
    def page(self) -> str:
        """The name of its page in the manual."""
        return self.package.rpartition(".")[2]


def any_well(test: Callable[[Entry], object]) -> Callable[[Project], bool]:
    """Whether some well of a project passes a test. One that has failed is skipped until it changes."""
    failed: WeakValueDictionary[int, Entry] = WeakValueDictionary()

    def passes(entry: Entry) -> bool:
        if id(entry) not in failed and test(entry):
            return True
        failed[id(entry)] = entry
        return False

    return lambda project: any(map(passes, project.entries))

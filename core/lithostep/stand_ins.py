"""When numpy may stand in for a kernel that is not compiled yet. It gives the same result, more slowly.

Compiling takes seconds, which one fit does not repay. So the first search for layers in a process does
without, and the second compiles. So does every few processes' first, or commands that fit one well each
would never fill the cache. A program can have that done by another process: see `Patience.compiler`.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Patience:
    """How much longer a process does without compiling."""

    searches: int = 1
    """How many more searches for layers may begin; below 0 once one too many has."""
    cold_runs: int = 3
    """This many processes leave the cache empty before it is the turn of one to fill it."""
    compiler: Callable[[], None] | None = None
    """Starts to fill the cache from another process. Without it, this one compiles when it is its turn."""
    began: bool = False

    def lasts(self, cache: Path | None, search: bool) -> bool:
        """Whether to do without a kernel that is missing from the folder `cache`, if there is one.

        `search` says that the kernel is wanted to search for layers, which uses patience up.
        """
        self.searches -= search
        if self.searches >= 0 and cache and not self.began:
            self.began = True
            if _is_turn_to_compile(cache.parent / "cold-runs", self.cold_runs):
                (self.compiler or self.end)()
        return self.searches >= 0

    def end(self) -> None:
        """Use no more stand-ins."""
        self.searches = -1


patience = Patience()


def _is_turn_to_compile(tally: Path, cold_runs: int) -> bool:
    """Count this process, as one byte of the file."""
    with suppress(OSError):
        with tally.open("ab") as file:
            file.write(b".")
        if tally.stat().st_size > cold_runs:
            tally.unlink()
            return True
    return False

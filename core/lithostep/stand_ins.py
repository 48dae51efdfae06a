"""When numpy may stand in for a kernel that is not compiled yet. It gives the same result, more slowly.

Compiling takes seconds, which one fit does not repay. So the first search for layers in a process does
without, and the second compiles. So does every few processes' first, or commands that fit one well each
would never fill the cache. The window compiles elsewhere, and is more patient: see `compile_elsewhere`.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

# This many processes do without the kernels before one compiles them.
COLD_RUNS = 3


@dataclass
class Patience:
    """How much longer a process does without compiling."""

    searches: int = 1
    """How many more searches for layers may begin; below 0 once one too many has."""
    compiler: Callable[[], None] | None = None
    """Starts to fill the cache from another process."""
    began: bool = False

    def lasts(self, cache: Path | None, search: bool) -> bool:
        """Whether to do without a kernel that is missing from the folder `cache`, if there is one.

        `search` says that the kernel is wanted to search for layers, which uses patience up.
        """
        self.searches -= search
        if self.searches >= 0 and cache and not self.began:
            self.began = True
            if self.compiler:
                self.compiler()
            elif _is_turn_to_compile(cache.parent / "cold-runs"):
                self.searches = -1
        return self.searches >= 0


patience = Patience()


def compile_elsewhere(compiler: Callable[[], None], searches: int) -> None:
    """Call `compiler` when a kernel is first missed, and let stand-ins make this many `searches`."""
    patience.compiler, patience.searches = compiler, searches


def compile_at_once() -> None:
    """Use no stand-ins in this process."""
    patience.searches = -1


def _is_turn_to_compile(tally: Path) -> bool:
    """Count this process, as one byte of the file."""
    with suppress(OSError):
        with tally.open("ab") as file:
            file.write(b".")
        if tally.stat().st_size > COLD_RUNS:
            tally.unlink()
            return True
    return False

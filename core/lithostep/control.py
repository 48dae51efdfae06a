"""Cancelling long work and following its progress."""

from collections.abc import Callable

import numpy as np

from lithostep.errors import Cancelled


class Control:
    """Handed to long-running functions; `cancel` may be called from any thread."""

    def __init__(self, on_progress: Callable[[float], None] | None = None) -> None:
        # An array, so that compiled kernels can poll it without the GIL.
        self.flag = np.zeros(1, np.uint8)
        self._on_progress = on_progress

    def cancel(self) -> None:
        self.flag[0] = 1

    @property
    def cancelled(self) -> bool:
        return bool(self.flag[0])

    def check(self) -> None:
        """Raise `Cancelled` if the work is no longer wanted."""
        if self.cancelled:
            raise Cancelled

    def progress(self, fraction: float) -> None:
        """Report the share done, from 0 to 1, and stop here if cancelled."""
        self.check()
        if self._on_progress is not None:
            self._on_progress(fraction)

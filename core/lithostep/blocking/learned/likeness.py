"""Whether a layer reads like any that a model learned from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lithostep.arrays import Floats
from lithostep.blocking.learned.network import Row
from lithostep.notebook import short_repr


@dataclass(frozen=True)
class Likeness:
    """Some layers that stand for all that were learned from."""

    keys: tuple[str, ...]
    """The channels that are compared."""
    tolerances: Row
    """For each channel, the greatest difference that still is alike."""
    examples: tuple[Row, ...]
    """A row of means for each layer. Where it lacked a log, the usual value of its rock stands in."""

    __repr__ = short_repr

    @property
    def sound(self) -> bool:
        rows = (self.tolerances, *self.examples)
        return (
            bool(self.keys and self.examples)
            and all(len(row) == len(self.keys) for row in rows)
            and all(0 < tolerance < np.inf for tolerance in self.tolerances)
        )

    @cached_property
    def _examples(self) -> Floats:
        return np.array(self.examples) / self.tolerances

    def distances(self, means: Floats) -> Floats:
        """For rows of means, how many tolerances the worst channel lies from the nearest example.

        A channel that the layer lacks is passed over.
        """
        worst = np.zeros((len(means), len(self.examples)), np.float32)
        for own, known in zip((means / self.tolerances).T, self._examples.T, strict=True):
            apart = np.abs(own.astype(np.float32)[:, None] - known.astype(np.float32))
            np.fmax(worst, apart, out=worst)
        return worst.min(axis=1).astype(float)

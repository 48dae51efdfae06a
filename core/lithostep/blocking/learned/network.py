"""A small neural network as plain numbers, and the arithmetic that evaluates it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lithostep.arrays import AnyFloats, Floats
from lithostep.notebook import short_repr

Row = tuple[float, ...]
Features = Mapping[str, AnyFloats]
"""Values by name, one for each example; NaN where a log is missing."""
# An input beyond this many spreads from its centre counts by its logarithm.
_KNEE = 2.0


@dataclass(frozen=True)
class Network:
    """One hidden layer of rectified units. Each row of weights ends with its unit's bias."""

    inputs: tuple[str, ...]
    centres: Row
    spreads: Row
    hidden: tuple[Row, ...]
    """A row for each hidden unit, over the inputs."""
    outputs: tuple[Row, ...]
    """A row for each class, over the hidden units."""

    __repr__ = short_repr

    @property
    def sound(self) -> bool:
        """Whether its parts fit each other, and hold only numbers."""
        count = len(self.inputs)
        rows = (self.centres, self.spreads, *self.hidden, *self.outputs)
        sizes = [count, count, *[count + 1] * len(self.hidden), *[len(self.hidden) + 1] * len(self.outputs)]
        return (
            bool(count and self.hidden and self.outputs)
            and [len(row) for row in rows] == sizes
            and all((np.abs(row) < 1e30).all() for row in rows)
            and min(self.spreads) > 0
        )

    @cached_property
    def _weights(self) -> tuple[Floats, Floats]:
        return np.array(self.hidden).T, np.array(self.outputs).T

    def scores(self, features: Features) -> Floats:
        """(examples, classes): the logarithms of the classes' probabilities, up to a constant in each row."""
        hidden, outputs = self._weights
        values = standardised(
            np.array([features[name] for name in self.inputs]).T, self.centres, self.spreads
        )
        return np.maximum(values @ hidden[:-1] + hidden[-1], 0) @ outputs[:-1] + outputs[-1]


def standardised(values: AnyFloats, centres: Row, spreads: Row) -> Floats:
    """Columns of inputs as a network takes them. A missing value stands at its centre."""
    centre, spread = (np.array(row, values.dtype) for row in (centres, spreads))
    scaled = _KNEE * np.arcsinh((values - centre) / (_KNEE * spread))
    return np.where(np.isfinite(scaled), scaled, 0.0)


def probabilities(scores: AnyFloats) -> Floats:
    """Rows of scores as probabilities that sum to 1."""
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    return odds / odds.sum(axis=1, keepdims=True)

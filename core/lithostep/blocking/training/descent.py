"""Fitting a network by stochastic gradient descent, with Adam's steps (Kingma & Ba 2015)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from lithostep.arrays import AnyFloats, Floats, significant
from lithostep.blocking.learned.features import channel_of
from lithostep.blocking.learned.network import Features, Network, Row, standardised
from lithostep.control import Control

_UNITS, _BATCH, _POOL = 32, 256, 2048
_MOST_STEPS, _LEAST_STEPS = 700, 150
_RATE, _MOMENTUM, _MEMORY = 0.01, 0.9, 0.99
_SPREAD_PERCENTILES, _SPREADS_BETWEEN = (10, 90), 2.5
_MOST_FOR_SCALES = 4000
# So many examples lose logs, and each of their logs with this chance, so that a well may lack any.
_DEPRIVED, _LOST = 0.2, 0.4
_GREATEST_SCORE = 30
_DIGITS = 5


@dataclass(frozen=True)
class Examples:
    """What a network learns from, a row for each example."""

    names: tuple[str, ...]
    values: AnyFloats
    """(examples, features), with NaN for what is missing."""
    targets: AnyFloats
    """(examples, classes): rows that sum to 1."""
    weights: Floats

    def __getitem__(self, rows: np.ndarray) -> "Examples":
        return Examples(self.names, self.values[rows], self.targets[rows], self.weights[rows])

    @property
    def features(self) -> Features:
        return dict(zip(self.names, self.values.T, strict=True))

    @property
    def priors(self) -> AnyFloats:
        """Each class's share, never quite 0."""
        return np.average(self.targets, axis=0, weights=self.weights) + 1e-4


def joined(parts: Sequence[Examples]) -> Examples:
    columns = zip(*((part.values, part.targets, part.weights) for part in parts), strict=True)
    return Examples(parts[0].names, *map(np.concatenate, columns))


@dataclass(frozen=True)
class Trainer:
    """Noise on the inputs keeps a network from leaning on differences that another well will not repeat
    (Bishop 1995). `noise` is in spreads of each input; `decay` pulls the weights towards 0."""

    needs: Mapping[str, tuple[str, ...]]
    """For each channel, the logs that it is made from."""
    noise: float
    decay: float
    control: Control

    def network(self, examples: Examples, members: int = 1) -> Network:
        """The mean score of so many networks, which is itself one wider network."""
        centres, spreads = _scales(examples)
        values = standardised(examples.values, centres, spreads).astype(np.float32)
        fits = [self._descend(examples, values, np.random.default_rng(seed)) for seed in range(members)]
        hidden = np.hstack([np.vstack(fit[:2]) for fit in fits])
        outputs = np.vstack([*(fit[2] for fit in fits), np.sum([fit[3] for fit in fits], axis=0)]) / members
        return Network(examples.names, centres, spreads, as_rows(hidden.T), as_rows(outputs.T))

    def _descend(self, examples: Examples, values: AnyFloats, random: np.random.Generator) -> list[AnyFloats]:
        count, classes = values.shape[1], examples.targets.shape[1]
        start = (
            random.normal(size=(count, _UNITS)) / np.sqrt(count),
            np.zeros(_UNITS),
            np.zeros((_UNITS, classes)),
            np.log(examples.priors),
        )
        flat = np.concatenate([part.ravel() for part in start]).astype(np.float32)
        pieces = np.split(flat, np.cumsum([part.size for part in start])[:-1])
        weights = [piece.reshape(part.shape) for piece, part in zip(pieces, start, strict=True)]
        mean, square = np.zeros_like(flat), np.zeros_like(flat)
        steps = int(np.clip(len(values), _LEAST_STEPS, _MOST_STEPS))
        batches = random.choice(len(values), (steps, _BATCH), p=examples.weights / examples.weights.sum())
        kept = self._kept(examples.names, random)
        noise = self.noise * random.standard_normal((_POOL + _BATCH, count), np.float32)
        targets = examples.targets.astype(np.float32)
        for step, (rows, at) in enumerate(zip(batches, random.integers(_POOL, size=steps), strict=True)):
            self.control.check()
            inputs = values[rows] * kept[at : at + _BATCH] + noise[at : at + _BATCH]
            slope = self._gradient(weights, inputs, targets[rows])
            mean += (1 - _MOMENTUM) * (slope - mean)
            square += (1 - _MEMORY) * (slope * slope - square)
            flat -= _RATE * (1 - step / steps) * mean / (np.sqrt(square / (1 - _MEMORY ** (step + 1))) + 1e-7)
        return weights

    def _gradient(self, weights: list[AnyFloats], inputs: AnyFloats, targets: AnyFloats) -> AnyFloats:
        """Of the mean cross-entropy and the decay, flattened like the weights."""
        first, first_bias, second, second_bias = weights
        hidden = np.maximum(inputs @ first + first_bias, 0)
        # Products with ones, because numpy is slow to sum along so short an axis.
        over_classes, over_batch = np.ones_like(second_bias), np.ones(len(inputs), np.float32)
        odds = np.exp(np.clip(hidden @ second + second_bias, -_GREATEST_SCORE, _GREATEST_SCORE))
        error = (odds / (odds @ over_classes)[:, None] - targets) / len(inputs)
        back = (error @ second.T) * (hidden > 0)
        parts = (
            inputs.T @ back + self.decay * first,
            over_batch @ back,
            hidden.T @ error + self.decay * second,
            over_batch @ error,
        )
        return np.concatenate([part.ravel() for part in parts])

    def _kept(self, names: tuple[str, ...], random: np.random.Generator) -> AnyFloats:
        """Rows of 1 for the features that an example keeps, and 0 for those of the logs that it loses."""
        logs = sorted({log for needed in self.needs.values() for log in needed})
        size = _POOL + _BATCH
        lost = (random.random((size, len(logs))) < _LOST) & (random.random((size, 1)) < _DEPRIVED)
        lost &= ~lost.all(axis=1, keepdims=True)
        uses = np.array([[log in self.needs.get(channel_of(name), ()) for name in names] for log in logs])
        return (~(lost @ uses)).astype(np.float32)


def as_rows(values: AnyFloats) -> tuple[Row, ...]:
    """Rounded, so that a model's file is short."""
    return tuple(tuple(significant(value, _DIGITS) for value in row) for row in values.tolist())


def _scales(examples: Examples) -> tuple[Row, Row]:
    """Each input's centre and spread. One that says whether a log is there is told from 0."""
    scales = []
    some = examples.values[:: len(examples.values) // _MOST_FOR_SCALES + 1]
    for name, column in zip(examples.names, some.T, strict=True):
        known = column[np.isfinite(column)].astype(float)
        if name.endswith(": logged") or not len(known):
            scales.append((0.0, 0.5))
            continue
        low, high = np.percentile(known, _SPREAD_PERCENTILES)
        spread = (high - low) / _SPREADS_BETWEEN or known.std()
        centre = float(np.median(known))
        scales.append((centre, spread if spread > 1e-6 * max(abs(centre), 1e-3) else max(abs(centre), 1.0)))
    centres, spreads = as_rows(np.array(scales).T)
    return centres, spreads

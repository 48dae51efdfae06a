"""Learning to name layers, with probabilities that hold in wells that were left out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from lithostep.arrays import Floats, Ints
from lithostep.blocking.learned.features import layer_features
from lithostep.blocking.learned.likeness import Likeness
from lithostep.blocking.learned.network import Network, probabilities
from lithostep.blocking.learned.rock_model import ModelScore, Share
from lithostep.blocking.solver.problem import layer_sums
from lithostep.blocking.training.descent import Examples, Trainer, as_rows, joined
from lithostep.blocking.training.lessons import FOLDS, Course, Lesson
from lithostep.control import Control

_DETAILS = (1.0, 0.6, 2.0)
"""The model learns on layers at each Detail, and is scored on the first."""
_NOISES = (0.8, 0.3)
"""Much suits wells that differ; little keeps a rock whose readings lie between those of two others."""
_DECAY, _MEMBERS = 1e-3, 4
# A thick layer counts for more than a thin one, but not in proportion: its samples repeat each other.
_THICKNESS_POWER = 0.6
_CALIBRATIONS = tuple(product((1.0, 0.7, 0.85, 1.2, 1.45, 1.75, 2.1, 2.6), (1.0, 0.6, 0.8, 1.2, 1.4)))
"""Powers of the evidence and of the rocks' shares. The first changes nothing."""
_LEAST_CHANCE = 0.005
_KEPT_EXAMPLES = 300
_TOLERANCES = {"gamma": 25.0, "density": 0.12, "neutron": 0.08, "sonic": 15.0, "resistivity": 1.0}
_ALIKE_SPREADS = 0.8


@dataclass(frozen=True)
class Layers:
    """The labelled layers of all lessons, at each of the details."""

    examples: Examples
    counts: Floats
    """(layers, rocks): the labelled samples."""
    parts: Ints
    scored: np.ndarray


def labelled_layers(course: Course, odds: Sequence[Floats | None], control: Control) -> Layers:
    pieces = [
        _layers(lesson, course.rocks, held, detail, control)
        for lesson, held in zip(course.lessons, odds, strict=True)
        for detail in _DETAILS
    ]
    columns = zip(*((each.counts, each.parts, each.scored) for each in pieces), strict=True)
    return Layers(joined([each.examples for each in pieces]), *map(np.concatenate, columns))


def _layers(
    lesson: Lesson, rocks: tuple[str, ...], odds: Floats | None, detail: float, control: Control
) -> Layers:
    fit = lesson.fit(odds, detail, control)
    is_rock = np.column_stack([lesson.names == rock for rock in rocks])
    counts = layer_sums(is_rock.astype(float), fit.tops, fit.stops)
    rows = counts.any(axis=1)
    tops, stops, counts = fit.tops[rows], fit.stops[rows], counts[rows]
    features = layer_features(lesson.channels, tops, stops)
    samples = counts.sum(axis=1)
    metres = samples * (lesson.space.well.step * lesson.space.well.metres_per_unit or 1.0)
    values = np.column_stack(list(features.values()))
    examples = Examples(tuple(features), values, counts / samples[:, None], metres**_THICKNESS_POWER)
    # A layer is left out with the part that holds its first label.
    labelled = np.flatnonzero(lesson.labelled)
    parts = lesson.parts[labelled[np.searchsorted(labelled, tops)]]
    return Layers(examples, counts, parts, np.full(len(tops), detail == _DETAILS[0]))


def learn_namer(course: Course, layers: Layers, control: Control) -> tuple[Network, ModelScore | None]:
    """The network of all the layers, with the noise and calibration that did best in the folds; and the
    folds' score."""
    trainers = [Trainer(course.lessons[0].channels.needs, noise, _DECAY, control) for noise in _NOISES]
    scored, counts = layers.examples[layers.scored], layers.counts[layers.scored]
    every_fold = layers.parts % FOLDS
    folds = every_fold[layers.scored]
    tried = np.unique(folds).tolist()
    if len(tried) < 2:
        return trainers[0].network(layers.examples, _MEMBERS), None
    # For each trainer and calibration, the probabilities of each scored layer while it was left out.
    chances = np.zeros((len(trainers), len(_CALIBRATIONS), *counts.shape), np.float32)
    commonest = np.zeros(len(counts), int)
    for done, fold in enumerate(tried):
        control.progress(0.75 * done / len(tried))
        taught, held = layers.examples[every_fold != fold], folds == fold
        shares = np.log(taught.priors)
        for tables, trainer in zip(chances, trainers, strict=True):
            scores = trainer.network(taught).scores(scored[held].features)
            for table, (evidence, prior) in zip(tables, _CALIBRATIONS, strict=True):
                table[held] = probabilities(evidence * (scores - shares) + prior * shares)
        commonest[held] = counts[~held].sum(axis=0).argmax()
    chances = chances.reshape(-1, *counts.shape)
    losses = np.array([-(counts * np.log(table + _LEAST_CHANCE)).sum(axis=1) for table in chances])
    # A fold's own labels must not make the choice that it is scored with.
    chosen = {fold: losses[:, folds != fold].sum(axis=1).argmin() for fold in tried}
    named = chances[[chosen[fold] for fold in folds], np.arange(len(folds))].argmax(axis=1)

    best_trainer, best_calibration = divmod(int(losses.sum(axis=1).argmin()), len(_CALIBRATIONS))
    network = trainers[best_trainer].network(layers.examples, _MEMBERS)
    evidence, prior = _CALIBRATIONS[best_calibration]
    outputs = evidence * np.array(network.outputs)
    outputs[:, -1] += (prior - evidence) * np.log(layers.examples.priors)
    return replace(network, outputs=as_rows(outputs)), _score(course, layers, named, commonest)


def _score(course: Course, layers: Layers, named: Ints, commonest: Ints) -> ModelScore:
    counts, parts = layers.counts[layers.scored], layers.parts[layers.scored]
    right = counts * (named[:, None] == np.arange(len(course.rocks)))

    def shares(names: Sequence[str], hits: np.ndarray, totals: np.ndarray) -> tuple[Share, ...]:
        rows = zip(names, hits.tolist(), totals.tolist(), strict=True)
        return tuple(Share(name, round(total), round(hit / total, 4)) for name, hit, total in rows if total)

    by_part = (np.bincount(parts, each.sum(axis=1), len(course.part_names)) for each in (right, counts))
    return ModelScore(
        left_out="wells" if course.by_wells else "intervals",
        accuracy=round(float(right.sum() / counts.sum()), 4),
        commonest=round(float(counts[np.arange(len(counts)), commonest].sum() / counts.sum()), 4),
        by_well=shares(course.part_names, *by_part),
        by_rock=shares(course.rocks, right.sum(axis=0), counts.sum(axis=0)),
    )


def likeness_of(course: Course, examples: Examples) -> Likeness:
    """Layers drawn so that a rare rock has its share of them."""
    keys = tuple(log.key for log in course.logs if f"{log.key}: mean" in examples.names)
    means = np.column_stack([examples.features[f"{key}: mean"] for key in keys])
    rocks = examples.targets.argmax(axis=1)
    tolerances = []
    for key, column in zip(keys, means.T, strict=True):
        known = np.isfinite(column)
        spread = _ALIKE_SPREADS * float(np.std(column[known])) if known.any() else 0.0
        tolerances.append(_TOLERANCES.get(key, spread) or 1.0)
        for rock in np.unique(rocks):
            own = column[known & (rocks == rock)] if (known & (rocks == rock)).any() else column[known]
            column[~known & (rocks == rock)] = np.median(own) if len(own) else 0.0
    # The layers with every log come first, as nothing stands in for theirs.
    complete = np.isfinite(np.column_stack([examples.features[f"{key}: mean"] for key in keys])).mean(axis=1)
    odds = (complete + 0.1) ** 3 * examples.weights / np.sqrt(np.bincount(rocks, examples.weights))[rocks]
    count = min(_KEPT_EXAMPLES, len(rocks))
    drawn = np.sort(np.random.default_rng(0).choice(len(rocks), count, replace=False, p=odds / odds.sum()))
    return Likeness(keys, as_rows(np.array([tolerances]))[0], as_rows(means[drawn]))

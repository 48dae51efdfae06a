"""Learning where an interpreter draws boundaries, and whether that helps in wells that were left out."""

from dataclasses import dataclass, replace

import numpy as np

from lithostep.arrays import Floats, Ints, significant
from lithostep.blocking.learned.features import edge_features
from lithostep.blocking.learned.network import Network
from lithostep.blocking.learned.persistence import edge_odds
from lithostep.blocking.solver.problem import StepFit
from lithostep.blocking.solver.resolution import fit_layer_count
from lithostep.blocking.training.descent import Examples, Trainer, joined
from lithostep.blocking.training.lessons import FOLDS, Course, Lesson
from lithostep.control import Control

LEAST_CHANGES = 40
_NOISE, _DECAY, _MEMBERS = 0.6, 1e-4, 3
_BLUR_M = 0.22
"""An edge this far from a labelled boundary is no longer partly one."""
_WITHIN_M = 0.62
_MOST_PLAIN_EDGES = 40_000
# λ is left as it is at this quantile of the labelled edges' odds, which keeps the usual number of layers.
_NEUTRAL = 0.85
_COUNT_SLACK = 0.05


@dataclass(frozen=True)
class LearnedBoundaries:
    network: Network
    odds: list[Floats]
    """For each lesson, its `edge_odds` by networks that had not seen its labels."""
    f1: float
    constant_f1: float


def learn_boundaries(course: Course, control: Control) -> LearnedBoundaries | None:
    """None if the labels have too few boundaries to learn from and to leave out."""
    lessons = course.lessons
    folds_of_changes = np.concatenate([each.parts[each.changes] % FOLDS for each in lessons])
    if len(folds_of_changes) < LEAST_CHANGES or len(set(folds_of_changes.tolist())) < 2:
        return None
    every = sum(each.inner_edges.sum() for each in lessons) // _MOST_PLAIN_EDGES + 1
    drawn = [_edge_examples(each, every) for each in lessons]
    examples, folds = joined([each for each, _ in drawn]), np.concatenate([each for _, each in drawn])
    if not examples.names:
        return None
    trainer = Trainer(lessons[0].channels.needs, _NOISE, _DECAY, control)
    odds = [np.zeros(len(each.names)) for each in lessons]
    for fold in course.folds:
        control.progress(0.7 * fold / len(course.folds))
        network = _centred(trainer, examples[folds != fold], 1)
        for lesson, held in zip(lessons, odds, strict=True):
            if (inside := lesson.parts % FOLDS == fold).any():
                held[inside] = edge_odds(network, lesson.channels)[inside]
    scored = [(lesson, held) for lesson, held in zip(lessons, odds, strict=True) if len(lesson.changes)]
    f1, constant = np.mean(
        [[_f1(lesson, each, control) for each in (held, None)] for lesson, held in scored], axis=0
    )
    control.progress(0.85)
    return LearnedBoundaries(_centred(trainer, examples, _MEMBERS), odds, float(f1), float(constant))


def _edge_examples(lesson: Lesson, every: int) -> tuple[Examples, Ints]:
    """All edges near a labelled boundary, and every so-manyth of the others; with their folds."""
    at = lesson.channels.standard.tops
    changes = np.concatenate([[-np.inf], at[lesson.changes], [np.inf]])
    after = np.searchsorted(changes, at)
    target = np.maximum(1 - np.minimum(changes[after] - at, at - changes[after - 1]) / _BLUR_M, 0)
    inner = np.flatnonzero(lesson.inner_edges)
    rows = inner[(target[inner] > 0) | (inner % every == 0)]
    first, last = (inner[0], inner[-1]) if len(inner) else (0, 0)
    features = edge_features(lesson.channels, np.arange(first, last + 1))
    values = (
        np.array([column[rows - first] for column in features.values()]).reshape(len(features), len(rows)).T
    )
    targets = np.column_stack([1 - target[rows], target[rows]])
    weights = np.where(target[rows] > 0, 1.0, every)
    return Examples(tuple(features), values, targets, weights), lesson.parts[rows] % FOLDS


def _centred(trainer: Trainer, examples: Examples, members: int) -> Network:
    network = trainer.network(examples, members)
    scores = network.scores(examples.features)
    neutral = np.quantile(
        scores[:, 1] - scores[:, 0], _NEUTRAL, weights=examples.weights, method="inverted_cdf"
    )
    plain, boundary = network.outputs
    return replace(network, outputs=(plain, (*boundary[:-1], significant(boundary[-1] - neutral, 5))))


def _f1(lesson: Lesson, odds: Floats | None, control: Control) -> float:
    """Of the fit with about as many boundaries in the labelled depths as the labels have."""

    def labelled_fit(factor: float) -> StepFit:
        fit = lesson.fit(odds, factor, control)
        return replace(fit, tops=np.append(0, fit.tops[lesson.inner_edges[fit.tops]]))

    wanted = len(lesson.changes) + 1
    _, fit = fit_layer_count(labelled_fit, wanted, max(int(_COUNT_SLACK * wanted), 2))
    at = lesson.channels.standard.tops
    within = max(_WITHIN_M, 1.01 * float(np.median(np.diff(at))))
    return matched_f1(at[fit.tops[1:]], at[lesson.changes], within)


def matched_f1(found: Floats, true: Floats, within: float) -> float:
    """F1 of increasing depths that are matched one to one within a distance."""
    i = j = matched = 0
    while i < len(found) and j < len(true):
        if abs(found[i] - true[j]) <= within:
            i, j, matched = i + 1, j + 1, matched + 1
        elif found[i] < true[j]:
            i += 1
        else:
            j += 1
    return 2 * matched / (len(found) + len(true))

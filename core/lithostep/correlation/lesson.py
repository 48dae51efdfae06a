"""What a field teaches when each of its picked wells is predicted by the others."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from lithostep.arrays import Bools, Floats, Ints
from lithostep.correlation.field import Field
from lithostep.correlation.results import DoubtfulPick
from lithostep.correlation.sequence import placed
from lithostep.correlation.views import SURELY_BEYOND, Study, View
from lithostep.correlation.weighing import chances, example_of, fitted_weights, logistic, sigmoid

# Logistic coefficients until the picked wells say otherwise: for `_with_logit`, and for `View.absence`.
_USUAL_CALIBRATION, _USUAL_ABSENCE = np.array([-0.4, 0.5]), np.array([-3.5, 4.0, 5.0])
_MOST_EXAMPLES, _MOST_TEACHERS = 300, 60
# A pick is doubted if at least so many neighbours put it so many tolerances away, and are this sure.
_WITNESSES, _FAR_OFF, _SURE = 2, 2.0, 0.6


@dataclass(frozen=True, eq=False)
class Lesson:
    weights: Floats
    calibration: Floats
    absence: Floats
    hits: Bools
    """For each pick that the other wells could be tried on, whether they found it."""
    doubtful: tuple[DoubtfulPick, ...]
    promised: tuple[float, ...] = ()
    """The confidence of each of `hits`."""

    def confidence(self, chance: Floats, distrust: Floats) -> Floats:
        return sigmoid(_with_logit(chance) @ self.calibration - distrust)


def learned(study: Study, picked: list[int]) -> Lesson:
    """`picked` are the wells that have logs and picks."""
    field = study.field
    sample = {well: study.view(well) for well in picked[:: len(picked) // _MOST_TEACHERS + 1]}
    weights = fitted_weights(_examples(field, sample.values()))
    errors, chance, views, found = [np.empty(0)], [np.empty(0)], [], []
    for done, well in enumerate(picked):
        study.control.progress(0.5 + 0.1 * done / len(picked))
        whole = sample.get(well) or study.view(well)
        # The clues of a thousand wells would fill half a gigabyte.
        views.append(view := replace(whole, clues=np.empty(0)))
        if len(tops := _testable(field, view)):
            alone = chances(whole.clues[tops] @ weights)
            cells, sure, _ = placed(field, well, tops.tolist(), alone, view.unlogged[tops])
            errors.append(view.strip.z[cells] - field.picks[well, tops])
            chance.append(sure)
            found.append((view, tops, cells, sure))
    hits = np.abs(np.concatenate(errors)) <= field.grid.tolerance
    distrust = np.concatenate([[], *(view.distrust[tops] for view, tops, *_ in found)])
    calibration = logistic(
        _with_logit(np.concatenate(chance)), hits.astype(float), _USUAL_CALIBRATION, 0.4, -distrust
    )
    lesson = Lesson(weights, calibration, _absence(field, views), hits, ())
    doubtful: list[DoubtfulPick] = []
    promised: list[float] = []
    for view, tops, cells, sure in found:
        confidence = lesson.confidence(sure, view.distrust[tops])
        promised += confidence.round(3).tolist()
        doubtful += _doubts(field, view, zip(tops.tolist(), cells.tolist(), confidence.tolist(), strict=True))
    return replace(lesson, doubtful=tuple(doubtful), promised=tuple(promised))


def _testable(field: Field, view: View) -> Ints:
    """A proposal that was accepted proves nothing."""
    picks = np.where(field.accepted[view.well], np.nan, field.picks[view.well])
    return np.flatnonzero(view.heard & (picks >= view.strip.z[0]) & (picks <= view.strip.z[-1]))


def _examples(field: Field, views: Iterable[View]) -> list[tuple[Floats, Floats]]:
    # Tops at one depth, as a group and its first formation, are one example.
    trials = [(view, _testable(field, view)) for view in views]
    picks = [
        (view, top)
        for view, tops in trials
        for top in tops[np.unique(field.picks[view.well, tops], return_index=True)[1]]
    ]
    examples = []
    for at in np.random.default_rng(0).permutation(len(picks))[:_MOST_EXAMPLES]:
        view, top = picks[at]
        apart = (view.strip.z - field.picks[view.well, top]) / field.grid.tolerance
        examples.append(example_of(view.clues[top], np.exp(-2 * apart**2)))
    return examples


def _absence(field: Field, views: list[View]) -> Floats:
    wells = [view.well for view in views]
    told = ((field.lacking | np.isfinite(field.picks)) & ~field.accepted)[wells]
    told &= np.array([view.heard & (view.beyond < SURELY_BEYOND) for view in views])
    inputs = np.array([view.absence for view in views])
    return logistic(inputs[told], field.lacking[wells][told].astype(float), _USUAL_ABSENCE, 1.5)


def _doubts(field: Field, view: View, found: Iterable[tuple[int, int, float]]) -> Iterator[DoubtfulPick]:
    """`found` holds a top, the cell where the other wells put it, and their chance of being right."""
    tolerance = field.grid.tolerance
    spelt = {top.name.casefold(): top.name for top in field.wells[view.well].tops}
    for top, cell, sure in found:
        pick, expected, voting = field.picks[view.well, top], view.strip.z[cell], view.votes.weight[top] > 0
        votes, share = view.votes.z[top, voting], view.votes.share[top, voting]
        agreed = share[np.abs(votes - expected) <= _FAR_OFF * tolerance].sum()
        alone = len(votes) >= _WITNESSES and np.abs(votes - pick).min() > tolerance
        if alone and abs(expected - pick) > _FAR_OFF * tolerance and min(sure, agreed) >= _SURE:
            name, depth = spelt[field.names[top].casefold()], float(field.measured[view.well, top])
            yield DoubtfulPick(view.well, name, depth, round(float(view.strip.md[cell]), 2))


def _with_logit(chance: Floats) -> Floats:
    chance = np.clip(chance, 0.005, 0.995)
    return np.column_stack([np.ones(len(chance)), np.log(chance / (1 - chance))])

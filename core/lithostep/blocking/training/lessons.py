"""Labelled wells made ready to learn from: their logs, their labels, and which part is left out when."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lithostep.arrays import Bools, Floats, Ints
from lithostep.blocking.default_logs import default_curves
from lithostep.blocking.defaults import default_settings
from lithostep.blocking.fitting.spoiled import fitted_well
from lithostep.blocking.fitting.states import StateSpace
from lithostep.blocking.learned.channels import STANDARD, Channels, ModelLog, curves_for, model_log
from lithostep.blocking.learned.persistence import varied
from lithostep.blocking.lithology.labels import MOST_ROCKS, Labels, Names
from lithostep.blocking.lithology.rocks import RockTable
from lithostep.blocking.solver.problem import Problem, StepFit
from lithostep.control import Control
from lithostep.errors import InputError, LithostepError, SettingError
from lithostep.phrases import listed
from lithostep.well import Well
from lithostep.well.identity import same_well

FOLDS = 6
_ENOUGH_LOGS = 3


@dataclass(frozen=True, eq=False)
class Lesson:
    """One labelled well."""

    space: StateSpace
    channels: Channels
    names: Names
    """Each sample's label; "" where it has none, or none of the model's logs."""
    parts: Ints
    """For each sample, the number of the part that is left out with it."""

    @cached_property
    def labelled(self) -> Bools:
        return self.names != ""

    @cached_property
    def inner_edges(self) -> Bools:
        """The samples that are labelled, as is the one above."""
        return np.append(False, self.labelled[1:] & self.labelled[:-1])

    @cached_property
    def changes(self) -> Ints:
        """The samples at whose top the label changes."""
        return np.flatnonzero(self.inner_edges & (self.names != np.roll(self.names, 1)))

    @cached_property
    def _problems(self) -> tuple[Problem, Problem]:
        from lithostep.blocking.fitting.setup import pose, whitened

        problem = pose(self.space)
        return problem, whitened(self.space, problem)

    def fit(self, odds: Floats | None, factor: float, control: Control) -> StepFit:
        """The default fit at this Detail, with λ moved by the `odds` of boundaries if they are given."""
        from lithostep.blocking.fitting.refit import best_layers

        problem, search = self._problems
        if odds is not None:
            persistence = varied(problem.persistence, odds, self.space.count)
            moved = replace(problem, persistence=persistence)
            problem, search = moved, moved if search is problem else replace(search, persistence=persistence)
        return best_layers(problem, search, self.space.fitting_prior, factor, control)[0]


@dataclass(frozen=True)
class Course:
    """All the lessons, and what they have in common."""

    lessons: list[Lesson]
    logs: tuple[ModelLog, ...]
    rocks: tuple[str, ...]
    part_names: list[str]
    by_wells: bool
    notes: list[str]

    @property
    def folds(self) -> range:
        """Part p is left out in fold p % FOLDS."""
        return range(min(len(self.part_names), FOLDS))


def course_of(examples: Sequence[tuple[Well, Labels]], curves: Sequence[str] | None) -> Course:
    """A well that cannot be learned from is passed over with a note, unless all are."""
    if not examples:
        raise InputError("Learning needs at least one labelled well.")
    logs = _named_logs(examples, curves) if curves else _usual_logs(examples)
    lessons, faults = [], []
    for well, labels in examples:
        try:
            lessons.append(_lesson(well, labels, logs))
        except LithostepError as error:
            faults.append((well.name, error))
    if not lessons:
        raise faults[0][1]
    rocks = tuple(sorted({name for lesson in lessons for name in set(lesson.names[lesson.labelled])}))
    if not 2 <= len(rocks) <= MOST_ROCKS:
        raise SettingError(
            "labels", f"Learning needs labels of 2 to {MOST_ROCKS} rocks, and these have {listed(rocks, 3)}."
        )
    notes = [f"{name} was not learned from. {error}" for name, error in faults]
    read = {log.key for log in logs for each in lessons if _has(each, log)}
    if unread := [log for log in logs if log.key not in read]:
        kept = tuple(log for log in logs if log.key in read)
        lessons = [replace(each, channels=Channels(each.space.well, kept)) for each in lessons]
        notes += [f"No labelled sample has {listed(log.title for log in unread)} in a sure unit."] * bool(
            curves
        )
        logs = kept
    lessons, part_names, by_wells = _in_parts(lessons)
    return Course(lessons, logs, rocks, part_names, by_wells, notes)


def _has(lesson: Lesson, log: ModelLog) -> bool:
    return bool(np.isfinite(lesson.channels.values[log.key][lesson.labelled]).any())


def _without_labels(well: Well, labels: Labels) -> Well:
    label_curve = well.find(labels.curve) if labels.curve else None
    return replace(well, curves=tuple(curve for curve in well.curves if curve is not label_curve))


def _named_logs(examples: Sequence[tuple[Well, Labels]], names: Sequence[str]) -> tuple[ModelLog, ...]:
    logs: dict[str, ModelLog] = {}
    for name in names:
        holder, labels = next(((well, labels) for well, labels in examples if name in well), examples[0])
        if labels.curve and holder[name] is holder.find(labels.curve):
            raise SettingError("labels", f"{holder[name].name} holds the labels, so it cannot be a log too.")
        log = model_log(holder[name])
        logs.setdefault(log.key, log)
    return tuple(logs.values())


def _usual_logs(examples: Sequence[tuple[Well, Labels]]) -> tuple[ModelLog, ...]:
    """The standard logs; with fewer than three of those, also the others that a default fit takes."""
    logs: dict[str, ModelLog] = {}
    wells = [_without_labels(well, labels) for well, labels in examples]
    for family in STANDARD:
        for curve in filter(None, (well.best_of(family) for well in wells)):
            logs.setdefault(family, model_log(curve))
    if len(logs) < _ENOUGH_LOGS:
        for log in (model_log(well[name]) for well in wells for name in default_curves(well)):
            if not (log.family and any(log.family == held.family for held in logs.values())):
                logs.setdefault(log.key, log)
    if not logs:
        raise InputError("The labelled wells have no logs to learn from.")
    return tuple(logs.values())


def _lesson(well: Well, labels: Labels, logs: tuple[ModelLog, ...]) -> Lesson:
    names = labels.names(well)
    well = _without_labels(well, labels)
    channels = Channels(well.unspoiled, logs)
    names[~np.any([np.isfinite(values) for values in channels.values.values()], axis=0)] = ""
    if not (names != "").any():
        raise SettingError("labels", f"No labelled sample has any of {listed(log.title for log in logs)}.")
    # The layers to learn on are those that a user first sees, if they are made from any of these logs.
    own = [curve.name for log in logs for curve in curves_for(log, well)[:1]]
    usual = default_curves(well)
    settings = replace(default_settings(well, usual if set(usual) & set(own) else own), rocks=RockTable())
    return Lesson(
        StateSpace(fitted_well(well, settings), settings), channels, names, np.zeros(len(names), int)
    )


def _in_parts(lessons: list[Lesson]) -> tuple[list[Lesson], list[str], bool]:
    """Files of one wellbore are one part. A single wellbore is cut into intervals of as many labels each."""
    wells = [lesson.space.well for lesson in lessons]
    firsts = [
        next(i for i, other in enumerate(wells) if i == at or same_well(other, well))
        for at, well in enumerate(wells)
    ]
    distinct = list(Counter(firsts))
    if len(distinct) > 1:
        parted = [
            replace(each, parts=each.parts + distinct.index(i))
            for each, i in zip(lessons, firsts, strict=True)
        ]
        return parted, [wells[first].name for first in distinct], True
    depths = np.concatenate([each.channels.depth[each.labelled] for each in lessons])
    cuts = np.unique(np.quantile(depths, np.linspace(0, 1, FOLDS + 1)))
    parted = [
        replace(each, parts=np.searchsorted(cuts[1:-1], each.channels.depth, "right")) for each in lessons
    ]
    ends, unit = cuts / wells[0].metres_per_unit, wells[0].depth_unit
    return parted, [f"{ends[i]:.6g} to {ends[i + 1]:.6g} {unit}" for i in range(len(ends) - 1)], False

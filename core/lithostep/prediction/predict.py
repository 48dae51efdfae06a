"""From wells to a predicted curve."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lithostep.arrays import Bools, Floats
from lithostep.control import Control
from lithostep.errors import SettingError
from lithostep.phrases import listed
from lithostep.prediction.applying import Application
from lithostep.prediction.examples import example_groups
from lithostep.prediction.inputs import default_inputs, leak_warnings, named_inputs
from lithostep.prediction.learning import LEAST_EXAMPLES, TRIAL, Learner
from lithostep.prediction.quantity import Quantity
from lithostep.prediction.remarks import join_notes, unit_notes
from lithostep.prediction.result import Prediction, Score
from lithostep.prediction.units import SET_UNIT, surest
from lithostep.prediction.wellbores import Wellbore, wellbores
from lithostep.well import Curve, Well
from lithostep.well.flags import flagged_text
from lithostep.well.history import made_by
from lithostep.well.sampling import indivisible
from lithostep.well.units import unit_symbol

_DIGITS = 6


def predict_curve(
    well: Well,
    name: str,
    training: Sequence[Well] = (),
    inputs: Sequence[str] | None = None,
    *,
    gaps_only: bool = False,
    control: Control | None = None,
) -> Prediction:
    """Predict a curve from a well's other logs, and try the method on wells that it has not seen.

    Curves are matched across wells by name, else by family, and brought to one unit. Flagged and predicted
    values are not learned from. The same wells always give the same result.

    Parameters
    ----------
    well : Well
        The well to predict in. It may lack the curve.
    name : str
        The curve, as `well` or a training well calls it.
    training : sequence of Well, optional
        The wells to learn from; those of one wellbore are joined. The curve in `well` is learned from only if
        `well` is among them, or if there are none.
    inputs : sequence of str, optional
        The curves to predict from. By default the measured logs that the wells share.
    gaps_only : bool, optional
        Keep the well's own values, and predict only where they are missing or flagged.
    control : Control, optional
        Reports progress, and can stop the work.

    Returns
    -------
    Prediction
        The curve, its errors, and where its inputs lie outside what was learned.

    Raises
    ------
    SettingError
        If no well has the curve, or there is too little to learn or to predict from.

    Examples
    --------
    >>> from lithostep.demo import demo_project
    >>> first, *others = (entry.well for entry in demo_project().entries)
    >>> prediction = predict_curve(first, "RHOB", others)
    >>> prediction.curve.name, prediction.curve.predicted, prediction.check.useful
    ('RHOB_PRED', True, True)
    """
    control = control or Control()
    control.progress(0.0)
    training = list(training) or [well]
    target = _target(well, name, training)
    bores, notes = wellbores(well, target, training)
    teachers = _teachers(target, bores, notes)
    if inputs is None:
        logs = default_inputs(well, target, teachers, notes)
    else:
        logs = named_inputs(well, target, teachers, inputs)
    groups, titles, remarks = example_groups(target, logs, teachers)
    learner = Learner(target, logs, groups, control)
    control.progress(0.1)
    trial = learner.trial(tuple(range(len(logs))), TRIAL)
    if trial is None:
        raise SettingError("training", f"Too few samples have {target.name} to try a prediction on.")
    control.progress(0.5)
    measured = target.find(well)
    if gaps_only and not measured and (odd := target.unmatched(well)):
        raise SettingError(
            "gaps_only", f"{odd.unit_doubt} Its gaps cannot be filled as it stands. {SET_UNIT}"
        )
    own = target.good(well, measured)
    kept = np.isfinite(own) & gaps_only
    error_unit = "decades" if target.logarithmic else unit_symbol(target.unit)
    learned_here = [bore.well for bore in bores if bore.own and bore.well in teachers]
    if learned_here and well not in training:
        notes.append(f"{learned_here[0].name} is the well that is predicted, and was learned from as given.")
    unseen = np.where(_learned_rows(well, target, learned_here), np.nan, own)
    applied = Application(learner, trial, well, ~kept, kept & np.isfinite(unseen), error_unit)
    if np.isnan(applied.values).all():
        raise _nothing_predicted(well, logs, measured if kept.any() else None)
    values = _rounded(target.unscaled(applied.values))
    description = f"predicted from {listed(log.name for log in logs)}, as learned in {listed(titles, 4)}"
    if measured:
        measured = replace(
            measured, values=target.own_values(measured), unit=target.unit, matrix=target.matrix
        )
        values = np.where(kept, measured.values, values)
    curve, outside = _curves(well, target, values, applied.outside, description, filled=bool(kept.any()))
    sources = [found for log in logs if (found := log.find(well))]
    how = f"as learned from {target.name} in {listed(titles)}"
    held_out = f"; RMS error {trial.pooled.rms:.3g} {error_unit}".rstrip() + " on data held out"
    filled = [measured] if measured and kept.any() else []
    start = "Gaps filled by prediction" if filled else "Predicted"
    curve = replace(curve, history=made_by(f"{start}, {how}{held_out}", [*filled, *sources]))
    outside = replace(outside, history=made_by(f"1 where the inputs lie outside their range, {how}", sources))
    if flags := applied.flags(curve):
        applied.notes.append(
            f"Flagged, as it rests on flagged inputs: {flagged_text(flags, well.depth_unit)}."
        )
    if kept.any():
        applied.notes[:0] = join_notes(well, target, curve, kept, trial.pooled.rms)
    units = unit_notes(target, logs, [well, *(bore.well for bore in bores)])
    return Prediction(
        curve,
        outside,
        measured,
        tuple(flags),
        tuple(log.name for log in logs),
        tuple(titles),
        "wells" if len(titles) > 1 else "blocks",
        trial.scores,
        trial.pooled,
        _check(well, learner, applied.for_checking, unseen),
        error_unit,
        applied.partial_share,
        (*leak_warnings(target, logs), *units, *applied.notes, *notes, *remarks),
    )


def _target(well: Well, name: str, training: Sequence[Well]) -> Quantity:
    """In the unit of the well's own curve of that kind, if it has one."""
    named = [curve for each in (well, *training) if (curve := each.find(name)) and curve.count]
    curve = surest([each for each in named if not each.predicted])
    if named and curve is None:
        raise SettingError("curve", f"{named[0].name} is itself predicted, and cannot be learned from.")
    if curve is None and (family := Curve(name, np.empty(0)).family):
        kind = Quantity(name, family.key, family.unit, family.logarithmic)
        curve = surest([kin for each in training if (kin := kind.find(each) or kind.unmatched(each))])
    if curve is None:
        held = dict.fromkeys(c.name for each in training for c in each.curves if c.count)
        raise SettingError(
            "curve", f"No well to learn from has values of '{name}'. There are: {listed(held, 30)}."
        )
    if indivisible(curve):
        raise SettingError(
            "curve", f"{curve.name} holds codes or bearings, and only amounts can be predicted."
        )
    target = Quantity.of(curve, name, training)
    own = target.find(well)
    return Quantity.of(own, name, training) if own and own.family is curve.family else target


def _teachers(target: Quantity, bores: Sequence[Wellbore], notes: list[str]) -> list[Well]:
    teachers = [bore.well for bore in bores if target.find(bore.well)]
    for well in (bore.well for bore in bores if bore.well not in teachers):
        curve = well.find(target.name)
        odd = curve and curve.count and not curve.predicted
        why = f"its {target.name} is not in a unit like {target.unit}" if odd else f"it has no {target.name}"
        if target.unmatched(well) or (odd and not target.settled):
            why = f"its {target.name} is unlike that of other wells, and a unit is in doubt"
        notes.append(f"{well.name} is left out: {why}.")
    if not teachers:
        units = unit_notes(target, (), [bore.well for bore in bores])
        raise SettingError("training", " ".join(["There is nothing to learn from.", notes[-1], *units]))
    return teachers


def _nothing_predicted(well: Well, logs: Sequence[Quantity], kept: Curve | None) -> SettingError:
    names = listed(log.name for log in logs)
    if kept:
        return SettingError("gaps_only", f"{kept.name} has no gap in which {names} tell enough to fill it.")
    return SettingError("inputs", f"No sample of {well.name} has enough of {names}.")


def _rounded(values: Floats) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        scale = 10 ** (_DIGITS - np.ceil(np.log10(np.abs(values))))
        return np.where(np.isfinite(scale), np.round(values * scale) / scale, values)


def _curves(
    well: Well, target: Quantity, values: Floats, outside: Floats, how: str, *, filled: bool
) -> tuple[Curve, Curve]:
    # A result such as core.CPOR gives a curve of the well's own, which has no such prefix.
    stem = target.name.rpartition(".")[2] if target.name[:1].islower() else target.name
    name, flag = f"{stem}_PRED", f"{stem}_OUTSIDE_FLAG"
    if held := well.find(name):
        name = held.name if held.predicted else well.unused_name(name)
    description = f"{stem}, {'with its gaps ' * filled}{how}"
    return (
        Curve(name, values, target.unit, description, target.family, matrix=target.matrix, predicted=True),
        Curve(flag, outside, "", f"1 where the inputs of {name} lie outside what was learned", "flag"),
    )


def _learned_rows(well: Well, target: Quantity, teachers: Sequence[Well]) -> Bools:
    learned = np.zeros(len(well.depth), bool)
    for each in teachers:
        known = np.isfinite(target.good(each, target.find(each)))
        learned |= np.interp(well.depth_m, each.depth_m, known, 0, 0) > 0
    return learned


def _check(well: Well, learner: Learner, predicted: Floats, measured: Floats) -> Score | None:
    both = np.isfinite(predicted + measured)
    if both.sum() < LEAST_EXAMPLES:
        return None
    truth = learner.target.for_scoring(measured[both])
    errors = learner.target.for_scoring(predicted[both]) - truth
    rms, baseline = (float(np.sqrt(np.mean(each**2))) for each in (errors, truth - learner.mean()))
    return Score(well.name, int(both.sum()), rms, float(errors.mean()), baseline)

"""The odds of each rock on real logs, from how well a layer's name stands up to errors in its readings."""

import numpy as np

from lithostep.arrays import Bools, Floats, Ints
from lithostep.blocking.analysis.calibration import USUAL_STEP_OF_TRACK, Calibration, track_width
from lithostep.blocking.analysis.top_odds import fitted_logs, step_sizes
from lithostep.blocking.fitting.states import StateSpace
from lithostep.blocking.lithology.components import LOGS
from lithostep.blocking.lithology.doubts import CLEAN_TWINS, gamma_only
from lithostep.blocking.lithology.rocks import UNASSIGNED
from lithostep.blocking.model import LayerModel, inside
from lithostep.blocking.samples import fitted_scale
from lithostep.control import Control
from lithostep.well import FAMILIES

_DRAWS = 32
_PERTURBED_FAMILIES = (*LOGS, "resistivity", "potential")
# A rock that no draw names, or that the well has nowhere else, is unlikely but not impossible.
_LEAST_SHARE, _LEAST_AROUND = 0.02, 0.002
_SURROUNDINGS_M = 25.0
_FULL_SET_OF_LOGS = 4


def rock_odds(model: LayerModel, constants: Calibration, control: Control) -> dict[str, Floats]:
    """For each rock and layer, the expected share of the layer that an interpreter would call so."""
    names, evidence = rock_evidence(model, constants.reading_error, control)
    return by_name(names, odds_from(evidence, constants.rock))


def odds_from(evidence: Floats, weights: tuple[float, ...]) -> Floats:
    scores = np.exp(evidence @ weights)
    return scores / scores.sum(axis=1, keepdims=True)


def rock_evidence(model: LayerModel, reading_error: float, control: Control) -> tuple[list[str], Floats]:
    """The candidates, and (layers, candidates, 5) numbers that speak for each.

    The last candidate, "unassigned", is any rock that the table lacks; for it stand 1 and the lack of logs.
    For the others stand the share of draws that name it, its share of the surroundings, and whether it is
    the layer's own.
    """
    means, errors = _readings(model, reading_error)
    fit = model.fit
    drawn = named_shares(model.space, fit.tops, fit.stops, means, errors, reading_error, _DRAWS, control)
    drawn = _shared_with_twins(drawn, gamma_only(model.space.readings(fit.tops, fit.stops)))
    names = [*dict.fromkeys([*drawn, *model.rocks])]
    own = np.array(model.rocks, object)[:, None] == np.array(names, object)
    shares = np.column_stack([drawn.get(name, np.zeros(len(model))) for name in names])
    if UNASSIGNED not in model.rocks and not drawn[UNASSIGNED].any():
        kept = [name != UNASSIGNED for name in names]
        names, own, shares = [name for name in names if name != UNASSIGNED], own[:, kept], shares[:, kept]
    # The minerals are a second opinion, of the same weight as the table's.
    second = inside(model, [(named.top, named.base) for named in model.settings.mineral_rocks])
    shares[second] = (shares[second] + own[second]) / 2

    evidence = np.zeros((len(model), len(names) + 1, 5))
    evidence[:, :-1, 0] = np.log(shares + _LEAST_SHARE)
    evidence[:, :-1, 1] = np.log(_around(model, shares) + _LEAST_AROUND)
    evidence[:, :-1, 2] = own
    evidence[:, -1, 3] = 1
    evidence[:, -1, 4] = np.log(_lack_of_logs(means))
    return [*names, UNASSIGNED], evidence


def _shared_with_twins(drawn: dict[str, Floats], blind: Bools) -> dict[str, Floats]:
    """No error in a gamma ray turns sand into carbonate, so where it is alone a draw counts half for each."""
    shared = dict(drawn)
    for rock, twin in CLEAN_TWINS.items():
        if rock in drawn:
            half, other = drawn[rock] * blind / 2, twin if twin in drawn else UNASSIGNED
            shared[rock], shared[other] = shared[rock] - half, shared[other] + half
    return shared


def named_shares(
    space: StateSpace,
    tops: Ints,
    stops: Ints,
    means: Floats,
    errors: Floats,
    other_error: float,
    draws: int,
    control: Control,
) -> dict[str, Floats]:
    """For each rock and interval, the share of draws in which the readings, with errors added, name it.

    `means` and `errors` are (intervals, logs) as fitted. Logs outside the fit, which calculated curves may
    use, err by `other_error` times the width of their track.
    """
    # Every interval has the same draws, in opposite pairs, so that equal readings give equal odds.
    half = np.random.default_rng(0).normal(size=(draws // 2, len(space.curves) + len(_PERTURBED_FAMILIES)))
    half /= np.sqrt((half**2).mean(axis=0))
    fitted: dict[str, tuple[int, float]] = {}
    for log, (curve, used) in enumerate(zip(space.curves, space.settings.used, strict=True)):
        if curve.family and (width := track_width(curve, used.logarithmic)):
            fitted.setdefault(curve.family.key, (log, width))
    widths = {key: _family_width(key) for key in _PERTURBED_FAMILIES}
    edges = [(levels[1:] + levels[:-1]) / 2 for levels in space.fitted_levels]
    readings = space.readings(tops, stops)
    counts = np.zeros((len(space.claims) + 1, len(tops)))
    for draw in np.vstack([half, -half]):
        control.check()
        moved = means + errors * draw[: len(edges)]
        states = np.column_stack(
            [np.searchsorted(e, column) for e, column in zip(edges, moved.T, strict=True)]
        )
        shifts = {}
        for key, deviate in zip(widths, draw[len(edges) :], strict=True):
            shifts[key] = np.full(len(tops), deviate * other_error * widths[key])
            if key in fitted:
                log, width = fitted[key]
                shift = (moved - means)[:, log] * widths[key] / width
                shifts[key] = np.where(np.isnan(shift), shifts[key], shift)
        holding = space.holding(np.where(np.isnan(means), -1, states), readings.shifted(shifts))
        counts[holding.argmax(axis=0), np.arange(len(tops))] += 1
    return by_name([*(claim.rock for claim in space.claims), UNASSIGNED], counts.T / draws)


def by_name(names: list[str], columns: Floats) -> dict[str, Floats]:
    """The sum of the columns of each name."""
    return {name: columns[:, [each == name for each in names]].sum(axis=1) for name in dict.fromkeys(names)}


def _readings(model: LayerModel, reading_error: float) -> tuple[Floats, Floats]:
    """Each layer's means as fitted, and how far a point in it may be from them, as a rule sees it."""
    logs = fitted_logs(model)
    means = np.column_stack([model.mean_of(values) for values in logs])
    scatter = [model.mean_of((x - model.on_samples(m)) ** 2) for x, m in zip(logs, means.T, strict=True)]
    pairs = zip(model.space.curves, model.settings.used, strict=True)
    widths = np.array([track_width(curve, log.logarithmic) or np.nan for curve, log in pairs])
    if np.isnan(widths).any():
        widths = np.where(np.isnan(widths), np.nan_to_num(step_sizes(model)[1]) / USUAL_STEP_OF_TRACK, widths)
    # With fewer logs a rule is cruder, and more hangs on each reading.
    variances = (reading_error * widths) ** 2 * _lack_of_logs(means)[:, None]
    return means, np.sqrt(variances + np.column_stack(scatter))


def _lack_of_logs(means: Floats) -> Floats:
    """For each layer, 1 with a full set of logs, and 4 with only one."""
    return _FULL_SET_OF_LOGS / np.clip(np.isfinite(means).sum(axis=1), 1, _FULL_SET_OF_LOGS)


def _family_width(key: str) -> float:
    family = FAMILIES[key]
    return float(np.ptp(fitted_scale(np.array(family.scale, float), family.logarithmic)))


def _around(model: LayerModel, shares: Floats) -> Floats:
    """The mean of each column over the layers within `_SURROUNDINGS_M` of each, by thickness."""
    ends = np.append(0, np.cumsum(np.maximum(model.thicknesses * model.well.metres_per_unit, 1e-6)))
    totals = np.vstack([np.zeros(shares.shape[1]), np.cumsum(shares * np.diff(ends)[:, None], axis=0)])
    top, base = np.maximum(ends[:-1] - _SURROUNDINGS_M, 0), np.minimum(ends[1:] + _SURROUNDINGS_M, ends[-1])
    sums = [np.interp(base, ends, total) - np.interp(top, ends, total) for total in totals.T]
    return np.column_stack(sums) / (base - top)[:, None]

"""The odds that an interpreter would put a change of rock at a depth, from the steps in real logs."""

import numpy as np

from lithostep.arrays import Bools, Floats, Ints
from lithostep.blocking.analysis.calibration import USUAL_STEP_OF_TRACK, Calibration, track_width
from lithostep.blocking.defaults import TOOL_SPAN_M
from lithostep.blocking.model import LayerModel
from lithostep.blocking.samples import fitted_scale

_STEP_WINDOW_M = 1.0
# Steps well below the usual one are all alike: noise.
_FAINT_STEP = 0.3
_ROUNDING_M = 1e-6


def top_odds(model: LayerModel, constants: Calibration) -> tuple[Floats, Floats]:
    """The probability of a change of rock within half a metre of each top, and just above each sample."""
    steps, usual = step_sizes(model)
    of_tops = 1 / (1 + np.exp(-top_evidence(model, steps, usual) @ constants.top))
    given = np.isin(model.fit.tops, model.problem.starts)
    of_tops[given] = 1

    edges, bases = (ends * model.well.metres_per_unit for ends in model.well.sample_extents)
    boundary = np.exp(missed_evidence(steps) @ constants.missed) * (bases - edges)
    nearest, distance = _nearest_top(model)
    near = distance <= TOOL_SPAN_M + _ROUNDING_M
    allowed = model.problem.boundary_rules()[0] & (model.layer_of >= 0)
    # A top's odds are shared among the samples near it, most to the closest; a given top keeps them all.
    shares = np.where(given[nearest], 0, np.maximum(1 - distance / TOOL_SPAN_M, 0) ** 2) * allowed
    shares[model.fit.tops] = 1
    shared = of_tops[nearest] * shares / np.bincount(nearest, shares)[nearest]
    boundary = np.where(near, shared, np.minimum(boundary, 1) * allowed)
    return of_tops, np.where(model.layer_of >= 0, boundary, np.nan)


def top_evidence(model: LayerModel, steps: Floats, usual: Floats) -> Floats:
    """For each top: 1, the step in the logs there, the jump between the layers, and whether the rock changes.

    None of these knows of σ or λ, so the odds of a step stay as they are when Detail changes.
    """
    means = np.column_stack([model.mean_of(values) for values in fitted_logs(model)])
    jumps = _mean_size(np.diff(means, axis=0, prepend=np.nan), usual)
    rocks = np.array(model.rocks, object)
    changes = np.append(False, rocks[1:] != rocks[:-1])
    sizes = np.log(np.column_stack([steps[model.fit.tops], jumps]) + _FAINT_STEP)
    return np.column_stack([np.ones(len(model)), sizes, changes])


def missed_evidence(steps: Floats) -> Floats:
    """For each sample: 1, and the step in the logs there."""
    return np.column_stack([np.ones(len(steps)), np.log(steps + _FAINT_STEP)])


def far_from_tops(model: LayerModel) -> Bools:
    """For each sample, whether it lies in a layer and over half a metre from every top."""
    return (_nearest_top(model)[1] > TOOL_SPAN_M + _ROUNDING_M) & (model.layer_of >= 0)


def step_sizes(model: LayerModel) -> tuple[Floats, Floats]:
    """How far the logs' means over the metres above and below each sample's top differ, in usual steps; and
    each log's usual step. That lies between the well's own and the customary one, so that the wiggles of a
    featureless well do not pass for beds."""
    depth = model.well.depth_m
    edges = model.well.sample_extents[0] * model.well.metres_per_unit
    here = np.arange(len(depth))
    first = np.minimum(np.searchsorted(depth, edges - _STEP_WINDOW_M), np.maximum(here - 1, 0))
    after = np.maximum(np.searchsorted(depth, edges + _STEP_WINDOW_M), here + 1)
    differences, usual = [], []
    for values, curve, log in zip(fitted_logs(model), model.space.curves, model.settings.used, strict=True):
        present = np.isfinite(values)
        total, count = (np.append(0, np.cumsum(terms)) for terms in (np.where(present, values, 0), present))
        with np.errstate(invalid="ignore", divide="ignore"):
            above = (total[here] - total[first]) / (count[here] - count[first])
            below = (total[after] - total[here]) / (count[after] - count[here])
        differences.append(difference := below - above)
        known = np.abs(difference[np.isfinite(difference)])
        own = known.mean() if len(known) and np.ptp(values[present]) else np.nan
        width = track_width(curve, log.logarithmic)
        usual.append(np.sqrt(own * width * USUAL_STEP_OF_TRACK) if width else own)
    return _mean_size(np.column_stack(differences), np.array(usual)), np.array(usual)


def fitted_logs(model: LayerModel) -> list[Floats]:
    pairs = zip(model.space.curves, model.settings.used, strict=True)
    return [fitted_scale(curve.values, log.logarithmic) for curve, log in pairs]


def _mean_size(differences: Floats, usual: Floats) -> Floats:
    """The mean over the logs that are present; 0 where none is."""
    with np.errstate(invalid="ignore", divide="ignore"):
        sizes = np.abs(differences) / usual
    present = np.isfinite(sizes)
    return np.where(present, sizes, 0).sum(axis=1) / np.maximum(present.sum(axis=1), 1)


def _nearest_top(model: LayerModel) -> tuple[Ints, Floats]:
    """For each sample, the layer whose top is nearest to its own, and how far that is in metres."""
    edges = model.well.sample_extents[0] * model.well.metres_per_unit
    tops = edges[model.fit.tops]
    nearest = np.searchsorted((tops[1:] + tops[:-1]) / 2, edges)
    return nearest, np.abs(edges - tops[nearest])

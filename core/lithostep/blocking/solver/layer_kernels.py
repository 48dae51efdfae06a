"""Single passes over the samples, before and after the search for layers."""

import numpy as np

from lithostep.arrays import Bools, Floats, Ints
from lithostep.blocking.solver.layer_arrays import means_by_arrays, paint_by_arrays
from lithostep.jit import kernel, with_stand_in


@kernel
def trace_back(began: Ints, starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Tops and stops of the layers, from where the layer that ends before each index began."""
    ends = np.empty(len(began), np.int64)
    first = len(ends)
    for run in range(len(starts) - 1, -1, -1):
        end = stops[run]
        while end > starts[run]:
            first -= 1
            ends[first] = end
            end = began[end]
    return began[ends[first:]], ends[first:].copy()


@with_stand_in(means_by_arrays)
@kernel
def layer_means(data: Floats, weights: Floats, tops: Ints, stops: Ints) -> Floats:
    """Weighted means; NaN where a log is missing throughout a layer."""
    means = np.empty((len(tops), data.shape[1]))
    for layer in range(len(tops)):
        for log in range(data.shape[1]):
            weight = total = 0.0
            for i in range(np.uint64(tops[layer]), np.uint64(stops[layer])):
                weight += weights[i, log]
                total += weights[i, log] * data[i, log]
            means[layer, log] = total / weight
    return means


@with_stand_in(paint_by_arrays)
@kernel
def paint_levels(
    data: Floats, weights: Floats, tops: Ints, stops: Ints, levels: Floats
) -> tuple[Floats, Bools, float]:
    """The step curves, where a log is missing throughout a layer, and the misfit ½Σw(u − x)²."""
    values = np.empty(data.shape)
    missing = np.empty(levels.shape, np.bool_)
    misfit = 0.0
    for gap in range(len(tops) + 1):
        for i in range(stops[gap - 1] if gap else 0, tops[gap] if gap < len(tops) else len(data)):
            for log in range(data.shape[1]):
                values[i, log] = np.nan
    for layer in range(len(tops)):
        top, stop = np.uint64(tops[layer]), np.uint64(stops[layer])
        for log in range(data.shape[1]):
            level = levels[layer, log]
            weight = squares = 0.0
            for i in range(top, stop):
                weight += weights[i, log]
                squares += weights[i, log] * (data[i, log] - level) ** 2
                values[i, log] = level
            misfit += 0.5 * squares
            missing[layer, log] = weight == 0
            if weight == 0:
                for i in range(top, stop):
                    values[i, log] = np.nan
    return values, missing, misfit

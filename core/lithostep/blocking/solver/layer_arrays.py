"""Stand-ins for the passes of `layer_kernels`. They add in the same order, so they round alike."""

import numpy as np

from lithostep.arrays import Bools, Floats, Ints
from lithostep.blocking.solver.problem import layer_of_samples, spread_over_samples


def means_by_arrays(data: Floats, weights: Floats, tops: Ints, stops: Ints) -> Floats:
    layer_of = layer_of_samples(tops, stops, len(data))
    with np.errstate(all="ignore"):
        return _sums(weights * data, layer_of, len(tops)) / _sums(weights, layer_of, len(tops))


def paint_by_arrays(
    data: Floats, weights: Floats, tops: Ints, stops: Ints, levels: Floats
) -> tuple[Floats, Bools, float]:
    layer_of = layer_of_samples(tops, stops, len(data))
    missing = _sums(weights, layer_of, len(tops)) == 0
    with np.errstate(all="ignore"):
        squares = _sums(weights * (data - spread_over_samples(levels, layer_of)) ** 2, layer_of, len(tops))
        misfit = float(np.cumsum(0.5 * squares)[-1])
    return spread_over_samples(np.where(missing, np.nan, levels), layer_of), missing, misfit


def _sums(terms: Floats, layer_of: Ints, layers: int) -> Floats:
    """Unlike `np.add.reduceat`, `np.bincount` adds one term after the other."""
    return np.column_stack([np.bincount(layer_of + 1, column, layers + 1)[1:] for column in terms.T])

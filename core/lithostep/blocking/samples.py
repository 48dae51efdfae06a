"""A well's samples as the fit sees them."""

from functools import lru_cache

import numpy as np

from lithostep.arrays import Floats, read_only
from lithostep.well import Well

# In steps: depths printed to few decimals wobble although the sampling is even.
_WOBBLE = 0.02


def fitted_scale(values: Floats, logarithmic: bool) -> Floats:
    """Values as they are fitted: themselves, or log₁₀ with those not above 0 missing."""
    if not logarithmic:
        return np.where(np.isfinite(values), values, np.nan)
    return np.log10(values, out=np.full(values.shape, np.nan), where=(values > 0) & np.isfinite(values))


def own_scale(values: Floats, logarithmic: bool) -> Floats:
    return 10**values if logarithmic else values


@lru_cache(maxsize=4)
def thickness_weights(well: Well) -> Floats:
    """Each sample's thickness in usual steps: 1 throughout an evenly sampled well."""
    if len(well.depth) < 3:
        return read_only(np.ones(len(well.depth)))
    tops, bases = well.sample_extents
    weights = (bases - tops) / well.step
    weights[[0, -1]] = weights[[1, -2]]
    weights[np.abs(weights - 1) < _WOBBLE] = 1.0
    return read_only(weights)

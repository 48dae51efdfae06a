"""A learned λ for each sample: low where an interpreter would draw a boundary, and high elsewhere."""

import math
from functools import lru_cache

import numpy as np

from lithostep.arrays import Floats
from lithostep.blocking.learned.channels import Channels, channels_of
from lithostep.blocking.learned.features import edge_features
from lithostep.blocking.learned.network import Network
from lithostep.blocking.learned.rock_model import RockModel
from lithostep.well import Well

# The price of a boundary falls by this share of its usual price for each unit of learned log odds.
_GAIN = 0.55
_PRICE_FACTORS = (0.05, 2.4)
_LOGIT_RANGE = (-20.0, 34.0)
"""Of λ: from 2e-9 to as near 1 as a float can tell."""
_BATCH, _OVERLAP_M = 20_000, 1.0


def edge_odds(network: Network, channels: Channels) -> Floats:
    """For each sample, the log odds of a boundary at its top, less those at which λ is left as it is."""
    count = len(channels.depth)
    odds = np.zeros(count)
    for first in range(0, count, _BATCH):
        stop = min(first + _BATCH, count)
        (above,), (below,) = (
            channels.reach(np.array([e]), m) for e, m in ((first, -_OVERLAP_M), (stop, _OVERLAP_M))
        )
        features = edge_features(channels, np.arange(above, below))
        scores = network.scores(features)
        read = np.any([np.isfinite(features[name]) for name in network.inputs], axis=0)
        odds[first:stop] = np.where(read, scores[:, 1] - scores[:, 0], 0)[first - above : stop - above]
    return odds


def varied(persistence: Floats, odds: Floats, states: int) -> Floats:
    """λ of each sample, moved by its `edge_odds`.

    A boundary's price in the fit is about ln(states) + logit λ. It is scaled rather than shifted, so that
    the odds have the same say with one log as with six.
    """
    with np.errstate(divide="ignore"):
        logit = np.log(persistence) - np.log1p(-persistence)
    price = np.maximum(math.log(states) + logit, 0)
    moved = logit + price * (np.clip(1 - _GAIN * odds, *_PRICE_FACTORS) - 1)
    return np.where(odds == 0, persistence, 1 / (1 + np.exp(-np.clip(moved, *_LOGIT_RANGE))))


@lru_cache(maxsize=4)
def learned_odds(model: RockModel, well: Well) -> Floats:
    """`edge_odds` by a model in a well; 0 throughout if it learned no boundaries."""
    model.check()
    if model.boundaries is None:
        return np.zeros(len(well.depth))
    return edge_odds(model.boundaries, channels_of(well, model.logs))

"""What the networks are told of a layer, and of the edge between two samples.

Saved models call these by name, so a feature must never change its meaning: give a new one a new name.
"""

import numpy as np

from lithostep.arrays import AnyFloats, Floats, Ints
from lithostep.blocking.learned.channels import Channels
from lithostep.blocking.learned.network import Features

_SHOULDER_M, _LOCAL_M, _REGIONAL_M = 2.0, 60.0, 300.0
# Each keeps an index steady where its channel hardly varies: in gAPI, and in porosity.
_INDEXED = {"gamma": 10.0, "neutron-density": 0.03}
# A thick clean rock must not pass for the shale of its own surroundings.
_LEANEST_SHALE_GAPI = 55.0
_STEP_LENGTHS_M = (0.15, 0.45, 1.2, 3.8)
_SHARP_M, _LEVEL_M, _NEIGHBOURHOOD_M = 0.45, 0.6, 30.0
# Mud moves the PEF of a whole run, so only its departures tell of the rock.
_RELATIVE_ONLY = "photoelectric"
_NO_STEPS = (_RELATIVE_ONLY, "sonic-density", "neutron-sonic")


def channel_of(feature: str) -> str:
    """The channel that a feature is made from; "" for none."""
    return feature.rpartition(": ")[0]


def layer_features(channels: Channels, tops: Ints, stops: Ints) -> Features:
    """Each layer's readings, and how they compare with the rock around it."""
    middles = (tops + stops - 1) // 2
    extents = channels.standard.bases[stops - 1] - channels.standard.tops[tops]
    above, below = channels.reach(tops, -_SHOULDER_M), channels.reach(stops, _SHOULDER_M)
    features = {"thickness": np.log(np.maximum(extents, 0.01))}
    for key in channels.values:
        mean = channels.mean(key, tops, stops)
        own = {"less the local median": mean - channels.quantile(key, _LOCAL_M, 0.5)[middles]}
        if key != _RELATIVE_ONLY:
            sides = (channels.mean(key, above, tops), channels.mean(key, stops, below))
            own |= {
                "mean": mean,
                "logged": np.where(np.isnan(mean), np.nan, 1.0),
                "spread": np.sqrt(np.maximum(channels.mean(key, tops, stops, 2) - mean**2, 0)),
                "less the shoulders": np.add(*(np.where(np.isnan(s), 0 * mean, mean - s) for s in sides)) / 2,
            }
        if key in _INDEXED:
            low, high = (channels.quantile(key, _REGIONAL_M, share)[middles] for share in (0.15, 0.85))
            own["regional index"] = (mean - low) / (high - low + _INDEXED[key])
            own["against the regional high"] = (
                mean / np.maximum(high, _LEANEST_SHALE_GAPI) if key == "gamma" else mean - high
            )
        features |= {f"{key}: {name}": values for name, values in own.items()}
    return features


def edge_features(channels: Channels, edges: Ints) -> Features:
    """How the logs step across the tops of some consecutive samples, and from what level."""
    windows = {
        metres: (channels.reach(edges, -metres), channels.reach(edges, metres))
        for metres in (*_STEP_LENGTHS_M, _LEVEL_M)
    }

    def sides(key: str, metres: float) -> tuple[Floats, Floats]:
        above, below = windows[metres]
        return channels.mean(key, above, edges), channels.mean(key, edges, below)

    keys = [key for key in channels.values if key not in _NO_STEPS]
    steps = {(key, metres): np.subtract(*sides(key, metres)) for key in keys for metres in _STEP_LENGTHS_M}
    features: dict[str, AnyFloats] = {}
    for key in keys:
        own = {f"step over {metres} m": np.abs(steps[key, metres]) for metres in _STEP_LENGTHS_M}
        if key != "gamma" and "gamma" in keys:
            for metres in _STEP_LENGTHS_M[1:3]:
                with_gamma = np.sign(np.nan_to_num(steps["gamma", metres]))
                own[f"step with gamma over {metres} m"] = steps[key, metres] * with_gamma
        upper, lower = sides(key, _LEVEL_M)
        usual = channels.quantile(key, _NEIGHBOURHOOD_M, 0.5)[edges]
        own |= {
            "level": (upper + lower) / 2,
            "higher side": np.maximum(upper, lower) - usual,
            "lower side": np.minimum(upper, lower) - usual,
            "share of the steepest": _share_of_steepest(
                np.abs(steps[key, _SHARP_M]), edges, windows[_LEVEL_M]
            ),
        }
        features |= {f"{key}: {name}": values.astype(np.float32) for name, values in own.items()}
    return features


def _share_of_steepest(steps: Floats, edges: Ints, window: tuple[Ints, Ints]) -> Floats:
    """Each step over the greatest in its window: 1 at a point of inflection."""
    first, last = (np.clip(end - edges[0], 0, len(edges) - 1) for end in window)
    bounds = np.column_stack([first, last + 1]).ravel()
    steepest = np.maximum.reduceat(np.append(np.nan_to_num(steps), 0), bounds)[::2]
    return steps / np.where(steepest > 0, steepest, 1)

"""How much picked times scatter, and which of them stand off from their neighbours."""

import numpy as np

from lithostep.arrays import Bools, Floats

_INDEPENDENT_BEYOND_M = 12.0
_SPARSE_BEYOND_M = 50.0
_USUAL_ERROR = 1e-3
_LEAST_SPIKE = 3e-4
_SPIKE_SIGMAS = 3.5


def _departures(depth: Floats, time: Floats, up: int = 1, down: int = 1) -> Floats:
    """Each point's distance from the line through the points `up` before it and `down` after it, scaled to
    the error of one point."""
    above, here, below = slice(None, -up - down), slice(up, -down), slice(up + down, None)
    span = depth[below] - depth[above]
    share = np.divide(depth[here] - depth[above], span, out=np.full(len(span), 0.5), where=span > 0)
    line = time[above] + share * (time[below] - time[above])
    return (time[here] - line) / np.sqrt(1 + share**2 + (1 - share) ** 2)


def _spread(departures: Floats) -> float:
    """A standard deviation that ignores the few points at bends and blunders."""
    sizes = np.abs(departures)
    return float(np.sqrt(np.mean(sizes[sizes <= 3 * 1.4826 * np.median(sizes) + 1e-12] ** 2)))


def pick_error(depth: Floats, time: Floats) -> float:
    """The standard error in seconds of times at increasing depths in metres, as if they were independent."""
    if len(depth) < 5:
        return _USUAL_ERROR / 2
    spacing = max(float(np.ptp(depth)) / (len(depth) - 1), 1e-3)
    # Close receivers share much of their error, so it is judged from the means of groups of them.
    size = max(min(int(_INDEPENDENT_BEYOND_M / spacing), len(depth) // 20), 1)
    means = (values[: len(values) // size * size].reshape(-1, size).mean(axis=1) for values in (depth, time))
    error = _spread(_departures(*means)) * np.sqrt(size)
    # Far ones differ mostly by geology.
    return float(min(error, _USUAL_ERROR) if spacing > _SPARSE_BEYOND_M else error)


def spikes(depth: Floats, time: Floats, least: float = _LEAST_SPIKE) -> Bools:
    """Points far off the trend. Unlike a bend, a spike leaves its neighbours in line when it is removed."""
    found = np.zeros(len(depth), bool)
    if len(depth) < 8:
        return found
    size = np.abs(_departures(depth, time))
    spread = _spread(size)
    least = max(_SPIKE_SIGMAS * spread, least)
    left_behind = np.maximum(
        np.append(0, np.abs(_departures(depth, time, down=2))),
        np.append(np.abs(_departures(depth, time, up=2)), 0),
    )
    found[1:-1] = (size > least) & (left_behind < np.maximum(2 * spread, size / 3))
    # An end point has one neighbour to show it, so it must stand off further.
    for end, inner in ((0, 1), (-1, -2)):
        crowded = abs(depth[inner] - depth[end]) < _SPARSE_BEYOND_M
        if crowded and size[end] > 3 * least and size[inner] < min(least, size[end] / 5):
            found[end], found[inner] = True, False
    return found

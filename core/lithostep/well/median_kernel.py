"""The running median. Importing this loads numba."""

import numpy as np

from lithostep.arrays import Floats
from lithostep.jit import inlined, kernel, with_stand_in
from lithostep.well.median_arrays import medians_by_arrays


@inlined
def _median_distance(window: Floats, size: int, median: float) -> float:
    """The median distance of sorted values from their median, by walking outwards from the middle."""
    below = (size - 1) // 2
    above = below + 1
    previous = distance = 0.0
    for _ in range(size // 2 + 1):
        previous = distance
        if above == size or (below >= 0 and median - window[below] <= window[above] - median):
            distance = median - window[below]
            below -= 1
        else:
            distance = window[above] - median
            above += 1
    return distance if size % 2 else (previous + distance) / 2


@with_stand_in(medians_by_arrays)
@kernel
def window_medians(
    values: Floats, position: Floats, half_width: float, with_spreads: bool
) -> tuple[Floats, Floats]:
    """The median of the values within `half_width` of each position, and if asked their median distance
    from it. NaN is ignored, and is the result for a window that holds nothing else."""
    medians = np.full(len(values), np.nan)
    spreads = np.full(len(values) if with_spreads else 0, np.nan)
    # The values from `first` to before `after` are kept in order in the first `size` places.
    window = np.empty(len(values))
    size = first = after = 0
    for i in range(len(values)):
        while after < len(values) and position[after] <= position[i] + half_width:
            if not np.isnan(values[after]):
                place = size
                while place > 0 and window[place - 1] > values[after]:
                    window[place] = window[place - 1]
                    place -= 1
                window[place] = values[after]
                size += 1
            after += 1
        while position[first] < position[i] - half_width:
            if not np.isnan(values[first]):
                place = 0
                while window[place] < values[first]:
                    place += 1
                size -= 1
                for moved in range(place, size):
                    window[moved] = window[moved + 1]
            first += 1
        if size:
            medians[i] = (window[(size - 1) // 2] + window[size // 2]) / 2
            if with_spreads:
                spreads[i] = _median_distance(window, size, medians[i])
    return medians, spreads

"""The stand-in for the running median's kernel: every window is sorted, as a row of a table."""

import numpy as np

from lithostep.arrays import Floats

# Sorting more values than this takes longer than compiling.
_MOST_VALUES = 5e7
_VALUES_AT_ONCE = 2**16


def medians_by_arrays(
    values: Floats, position: Floats, half_width: float, with_spreads: bool
) -> tuple[Floats, Floats] | None:
    """As `median_kernel.window_medians`; None for very wide windows, and for infinite values."""
    first = np.searchsorted(position, position - half_width)
    sizes = np.searchsorted(position, position + half_width, side="right") - first
    width = int(sizes.max(initial=1))
    if width * len(values) > _MOST_VALUES or np.isinf(values).any():
        return None
    windows = np.lib.stride_tricks.sliding_window_view(np.append(values, np.full(width, np.nan)), width)
    medians, spreads = np.empty(len(values)), np.empty(len(values) if with_spreads else 0)
    step = _VALUES_AT_ONCE // width + 1
    for start in range(0, len(values), step):
        rows = slice(start, start + step)
        table = np.where(np.arange(width) < sizes[rows, None], windows[first[rows]], np.nan)
        medians[rows] = _row_medians(table)
        if with_spreads:
            spreads[rows] = _row_medians(np.abs(table - medians[rows, None]))
    return medians, spreads


def _row_medians(table: Floats) -> Floats:
    """What `np.nanmedian` gives, several times faster. Sorting puts NaN last."""
    ordered, rows = np.sort(table, axis=1), np.arange(len(table))
    counts = table.shape[1] - np.isnan(table).sum(axis=1)
    return (ordered[rows, (counts - 1) // 2] + ordered[rows, counts // 2]) / 2

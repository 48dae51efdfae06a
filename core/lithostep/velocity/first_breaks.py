"""First breaks on VSP traces, by the tangent at the inflection of the first flank (Vermes 1984)."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from lithostep.arrays import Floats

Polarity = Literal["auto", "positive", "negative"]
_FINE = 16
_NOISE_SIGMAS = 4.5


def pick_first_breaks(traces: ArrayLike, threshold: float = 0.3, polarity: Polarity = "auto") -> Floats:
    """For each row, the place in samples where that tangent meets the time axis; NaN for a dead trace.

    The first flank is the one that first passes `threshold` times the trace's greatest amplitude and stands
    out of the noise. "auto" takes the polarity with which most traces set in.
    """
    rows = np.nan_to_num(np.atleast_2d(np.asarray(traces, float)), posinf=0, neginf=0)
    rows = rows - np.median(rows, axis=1, keepdims=True)
    levels = np.array([_trigger_level(np.abs(row), threshold) for row in rows])
    if polarity == "auto":
        onsets = (np.abs(rows) > levels[:, None]).argmax(axis=1)
        polarity = "positive" if np.sign(rows[np.arange(len(rows)), onsets]).sum() >= 0 else "negative"
    upright = rows if polarity == "positive" else -rows
    return np.array([_first_break(row, level) for row, level in zip(upright, levels, strict=True)])


def _trigger_level(sizes: Floats, threshold: float) -> float:
    quiet = sizes[: int((sizes >= 0.7 * sizes.max()).argmax())]
    noise = 1.4826 * float(np.median(quiet)) if len(quiet) > 20 else 0.0
    return max(threshold * float(sizes.max()), _NOISE_SIGMAS * noise)


def _first_break(trace: Floats, level: float) -> float:
    from scipy.interpolate import CubicSpline

    if not len(above := np.flatnonzero(trace > level)):
        return np.nan
    onset = int(above[0])
    stop = onset + int(np.append(trace[onset:] <= level / 2, True).argmax())
    peak = onset + int(trace[onset:stop].argmax())
    foot = int(np.flatnonzero(np.append(True, trace[1:peak] <= 0))[-1])
    if peak <= foot:
        return np.nan
    around = np.arange(max(foot - 8, 0), min(peak + 9, len(trace)))
    curve = CubicSpline(around, trace[around])
    flank = np.linspace(foot, peak, _FINE * (peak - foot) + 1)
    # Where a flank has many samples their noise would decide the slope, so it is taken over a short chord.
    rise = peak - flank[(curve(flank) >= trace[peak] / 2).argmax()]
    chord = flank[:, None] + np.linspace(-1, 1, 9) * max(rise / 4, 0.01)
    values, arms = curve(chord), chord[0] - flank[0]
    slopes = values @ arms / (arms @ arms)
    steepest = slopes.argmax()
    return float(flank[steepest] - values[steepest].mean() / slopes[steepest])

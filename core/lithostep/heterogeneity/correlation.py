"""Autocorrelations of series with gaps."""

import math

import numpy as np

from lithostep.arrays import Floats


def autocorrelation(values: Floats, lags: int) -> Floats:
    """Mean product at lags 0 to `lags` along the last axis, over the mean square. NaN marks a gap."""
    present = np.isfinite(values)
    size = 1 << (values.shape[-1] + lags).bit_length()

    def lagged_sums(series: Floats) -> Floats:
        power = np.abs(np.fft.rfft(np.atleast_2d(series), size)) ** 2
        return np.fft.irfft(power.sum(axis=0), size)[: lags + 1]

    pairs = np.rint(lagged_sums(present.astype(float)))
    with np.errstate(invalid="ignore", divide="ignore"):
        means = np.where(pairs > 0, lagged_sums(np.where(present, values, 0.0)) / pairs, np.nan)
        return means / means[0]


def sign_autocorrelation(values: Floats, lags: int) -> Floats:
    """Tomoda's estimate sin(π/2 · ρ), with ρ the autocorrelation of the signs. Spikes do not sway it."""
    return np.sin(np.pi / 2 * autocorrelation(np.sign(values), lags).clip(-1, 1))


def decay_lag(correlation: Floats) -> float:
    """The lag at which a correlation first falls to 1/e, between whole lags; NaN if it never does."""
    lags = np.flatnonzero(np.isfinite(correlation))
    below = np.flatnonzero(correlation[lags] <= 1 / math.e)
    if not len(below) or not below[0]:
        return math.nan
    before, after = lags[below[0] - 1 : below[0] + 1]
    points = np.r_[correlation[[before, after]], 1 / math.e]
    # Straight in the logarithm is exact for an exponential, but wrong for a plunge towards zero.
    high, low, level = np.log(points) if points[1] > math.e**-2 else points
    return float(before + (after - before) * (high - level) / (high - low))

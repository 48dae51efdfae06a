"""Noise as real logs have it: spikes, washouts, and a slow correlated part."""

import math
from functools import lru_cache

import numpy as np

from lithostep.arrays import Floats, read_only
from lithostep.blocking.samples import fitted_scale
from lithostep.blocking.settings import LogSettings, Noise
from lithostep.errors import InputError, SettingError
from lithostep.well import Curve, Well
from lithostep.well.hampel import find_spikes, running_median

_LENGTHS_PER_WINDOW = 5
_SPIKE_SIGMAS = 2
_GREATEST_FACTOR = 1e6
_GAUGE_WINDOW_M = 100
_GAUGE_TOLERANCE_IN = 0.5
# These read deep enough not to mind the hole.
_UNMOVED_BY_WASHOUT = ("gamma", "resistivity", "potential")


def check_noise(noise: Noise) -> None:
    amounts = {
        "correlation": ("The correlation length", noise.correlation_length),
        "spikes": ("The spike width", noise.spike_width),
        "washout": ("The growth of σ in washouts", noise.washout),
    }
    for field, (subject, amount) in amounts.items():
        if not 0 <= amount < math.inf:
            raise SettingError(field, f"{subject} must be 0 or more.")
    if not 0 <= noise.correlated_share < 1:
        raise SettingError("correlated share", "The correlated share must be at least 0 and less than 1.")
    for interval in noise.intervals:
        if not (interval.top < interval.base and 1 / _GREATEST_FACTOR <= interval.factor <= _GREATEST_FACTOR):
            raise SettingError(
                "picks", "A noisy interval needs a top above its base, and a factor on σ above 0."
            )


def despiked(well: Well, log: LogSettings, noise: Noise) -> Floats:
    """The log as it is fitted, with spikes replaced by the running median (Hampel's filter)."""
    return _despiked(
        well, well[log.curve], log.logarithmic, noise.spike_width, noise.spike_width and log.sigma
    )


def sharpened(well: Well, log: LogSettings, noise: Noise) -> Floats:
    """The log with the correlated share of its slow part taken out, rescaled so that thick layers keep their
    values. The slow part is a running median, which leaves steps as they are."""
    key = (well, well[log.curve], log.logarithmic, noise.spike_width, noise.spike_width and log.sigma)
    return _sharpened(key, _LENGTHS_PER_WINDOW * noise.correlation_length, noise.correlated_share)


@lru_cache(maxsize=16)
def _sharpened(key: tuple[Well, Curve, bool, float, float], window: float, share: float) -> Floats:
    slow = _slow_part(*key, window)
    return read_only(slow + (_despiked(*key) - slow) / (1 - share))


@lru_cache(maxsize=16)
def _despiked(well: Well, curve: Curve, logarithmic: bool, width: float, sigma: float) -> Floats:
    values = read_only(fitted_scale(curve.values, logarithmic))
    if not width:
        return values
    half_width = max(width, well.step) + well.step / 2
    spikes, median = find_spikes(values, well.depth, half_width, _SPIKE_SIGMAS, sigma)
    return read_only(np.where(spikes, median, values))


@lru_cache(maxsize=16)
def _slow_part(
    well: Well, curve: Curve, logarithmic: bool, width: float, sigma: float, window: float
) -> Floats:
    return running_median(_despiked(well, curve, logarithmic, width, sigma), well.depth, window / 2)


def sigma_factors(well: Well, curves: tuple[Curve, ...], noise: Noise, rows: slice) -> Floats:
    """(L, rows): how much each σ grows in washouts and in the intervals marked as noisy."""
    depth = well.depth[rows]
    factors = np.ones((len(curves), len(depth)))
    if noise.washout:
        moved = [not (curve.family and curve.family.key in _UNMOVED_BY_WASHOUT) for curve in curves]
        factors[moved] += noise.washout * washout_inches(well)[rows]
    for interval in noise.intervals:
        factors[:, (depth >= interval.top) & (depth <= interval.base)] *= interval.factor
    return factors


@lru_cache(maxsize=4)
def washout_inches(well: Well) -> Floats:
    """How far the caliper exceeds the bit size, or where that is not logged, its own long running median."""
    caliper, bit = well.best_of("caliper"), well.best_of("bit_size")
    if caliper is None:
        raise SettingError(
            "washout", f"{well.name} has no caliper, so its washouts are not known. Mark them instead."
        )
    try:
        diameter = read_only(caliper.values_in("in"))
    except InputError as error:
        raise SettingError("washout", str(error)) from error
    gauge = running_median(diameter, well.depth_m, _GAUGE_WINDOW_M / 2)
    if bit and not bit.unit_doubt:
        gauge = np.where(np.isnan(bit.values), gauge, bit.values_in("in"))
    return read_only(np.fmax(diameter - gauge - _GAUGE_TOLERANCE_IN, 0))

"""Korvin's (1977) formulas for a random medium. Lengths are in m, velocities in m/s and frequencies in Hz."""

import math
from statistics import NormalDist

from lithostep.well.units import Amount

SIGN_DISTANCE_RATIO = -math.log(2 / math.pi * math.asin(1 / math.e))
"""The correlation distance of amplitudes over that of their signs: 1.4278."""


def signal_to_noise(distance: float) -> float:
    """The amplitude ratio S/N from a horizontal correlation distance x₀ in traces; a rough estimate.

    Solves x₀/1.4278 = 1/(4p(1 − p)) with p = Φ(−S/N). It is 0 where x₀ is no more than noise gives.
    """
    if math.isnan(distance):
        return math.nan
    if distance <= SIGN_DISTANCE_RATIO:
        return 0.0
    return -NormalDist().inv_cdf((1 - math.sqrt(1 - SIGN_DISTANCE_RATIO / distance)) / 2)


def unstacked_variance(variance: float, fold: int, power_ratio: float) -> float:
    """The arrival-time variance before a stack of `fold`, from that after it and the stack's S²/N².

    >>> round(unstacked_variance(2.2, 12, 2.26**2 - 0.72 * 1.448), 1)
    7.6
    """
    return fold * variance / (1 + (1 - 1 / fold) ** 2 * fold / power_ratio)


def medium_strength(variance_ms2: float, velocity: float, depth: float) -> float:
    """ε²r₀ in m³/s² from the arrival-time variance of a reflection: ⟨ΔT²⟩·c₀⁴/(2L), with path L = 2h."""
    return 1e-6 * variance_ms2 * velocity**4 / (4 * depth)


def heterogeneity_factor(variance_ms2: float, frequency: float, depth: float) -> float:
    """Nikolaev's g = ⟨ΔT²⟩·(2πf)²/(2h), in 1/km."""
    return 1e-3 * variance_ms2 * (2 * math.pi * frequency) ** 2 / (2 * depth)


def scattering_loss(
    strength: float, velocity: float, frequency: Amount, correlation_length: float = 0.0
) -> Amount:
    """The share of energy lost in a metre, α* = 2·ε²r₀·k₀²/c₀², from `strength` ε²r₀.

    That holds for waves much longer than r₀. With a `correlation_length` it is divided by 1 + 4k₀²r₀²,
    which holds for shorter ones too.
    """
    wavenumber = 2 * math.pi * frequency / velocity
    return 2 * strength * wavenumber**2 / velocity**2 / (1 + (2 * wavenumber * correlation_length) ** 2)


def signal_decay(strength: float, velocity: float, frequency: float, surface_power_ratio: float) -> float:
    """The predicted β = (1 + S₀²/N₀²)·α* of S²/N² = (S₀²/N₀²)(1 − βh), in 1/km."""
    return 1000 * (1 + surface_power_ratio) * scattering_loss(strength, velocity, frequency)


def log_amplitude_variance(
    strength: float, velocity: float, frequency: float, window_ms: float, path: float
) -> float:
    """2·ε²r₀·k₀⁴·τ²·L in a time window τ; without dimension."""
    return 2 * strength * (2 * math.pi * frequency / velocity) ** 4 * (window_ms / 1000) ** 2 * path

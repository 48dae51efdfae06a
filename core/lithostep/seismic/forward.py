"""The plane-wave response of a stack of layers (Wéber 1986)."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from lithostep.arrays import Floats, read_only
from lithostep.errors import InputError, SettingError
from lithostep.seismic.transform import Transform
from lithostep.seismic.wavelets import Complexes, Wavelet

Multiples = Literal["none", "internal", "all"]
_BATCH = 64


@dataclass(frozen=True, eq=False)
class ImpedanceModel:
    """Layers in two-way time. The first reaches up to time zero, and the last is a half-space."""

    top_ms: Floats
    impedance: Floats

    def __post_init__(self) -> None:
        object.__setattr__(self, "top_ms", read_only(self.top_ms))
        object.__setattr__(self, "impedance", read_only(self.impedance))
        if len(self.top_ms) < 2 or self.top_ms.shape != self.impedance.shape:
            raise InputError("A model needs at least two layers, each with a top and an impedance.")
        if not (np.isfinite(self.top_ms).all() and (np.diff(self.top_ms) > 0).all()):
            raise InputError("Each layer's top must be later than the one before it.")
        if not (np.isfinite(self.impedance) & (self.impedance > 0)).all():
            raise InputError("Every impedance must be greater than 0.")

    @property
    def coefficients(self) -> Floats:
        return np.diff(self.impedance) / (self.impedance[1:] + self.impedance[:-1])

    def at(self, times: Floats) -> Floats:
        return self.impedance[np.searchsorted(self.top_ms[1:], times, side="right")]


def gardner_density(velocity: Floats) -> Floats:
    """In g/cm³, from m/s (Gardner et al. 1974)."""
    return 0.31 * velocity**0.25


def transform_for(times: Floats, model: ImpedanceModel, multiples: Multiples, lossy: bool) -> Transform:
    if multiples not in get_args(Multiples):
        raise SettingError("multiples", "Multiples are none, internal or all.")
    if (lossy or multiples == "all") and model.top_ms[1] <= 0:
        raise SettingError(
            "q" if lossy else "multiples",
            f"Q and the surface count from time zero, but there is a boundary at {model.top_ms[1]:g} ms.",
        )
    return Transform(times, (model.top_ms[1], model.top_ms[-1]), multiples != "none")


def response(
    model: ImpedanceModel, rate: Complexes, multiples: Multiples = "none", q: float | None = None
) -> Complexes:
    """The spectrum of the reflections of a unit impulse, at the first so many of a `Transform`'s rates."""
    rate, r = _absorbing(rate, q), model.coefficients
    if multiples == "none":
        coarse, fine = _power_tables(model.top_ms[1:], rate)
        return ((coarse * r[:, None]).T @ fine).ravel()[: len(rate)]
    up, down, thicknesses = np.zeros(len(rate), complex), np.ones(len(rate), complex), _thicknesses(model)
    for first in reversed(range(0, len(r), _BATCH)):
        batch = slice(first, first + _BATCH)
        for coefficient, delay in zip(r[batch][::-1], delays(thicknesses[batch], rate)[::-1], strict=True):
            up, down = (up + coefficient * down) * delay, down + coefficient * up
        # Only their ratio counts; dividing once a batch is enough to keep both finite.
        up, down = up / down, np.ones_like(down)
    return up / (1 + up) if multiples == "all" else up


def sensitivities(
    model: ImpedanceModel, rate: Complexes, multiples: Multiples, q: float | None
) -> tuple[Complexes, Complexes]:
    """Derivatives of `response`: a row for each reflection coefficient, and for each boundary time."""
    rate, r = _absorbing(rate, q), model.coefficients
    arrivals = delays(model.top_ms[1:], rate)
    if multiples == "none":
        return arrivals, arrivals * rate * r[:, None]
    crossings = delays(_thicknesses(model), rate)
    up, down = np.zeros((len(r) + 1, len(rate)), complex), np.ones((len(r) + 1, len(rate)), complex)
    for k in reversed(range(len(r))):
        up[k], down[k] = (up[k + 1] + r[k] * down[k + 1]) * crossings[k], down[k + 1] + r[k] * up[k + 1]
    arrivals *= np.cumprod(np.r_[1, 1 - r[:-1] ** 2])[:, None]
    arrivals *= (down[0] + up[0] * (multiples == "all")) ** -2
    up_squared, down_squared = up[1:] ** 2, down[1:] ** 2
    return arrivals * (down_squared - up_squared), arrivals * (
        down_squared + up_squared + 2 * r[:, None] * up[1:] * down[1:]
    ) * (rate * r[:, None])


def delays(times_ms: Floats, rate: Complexes) -> Complexes:
    """exp(time·rate), a row for each time. `rate` is evenly spaced."""
    coarse, fine = _power_tables(times_ms, rate)
    return (coarse[:, :, None] * fine[:, None, :]).reshape(len(times_ms), -1)[:, : len(rate)]


def synthetic_trace(
    model: ImpedanceModel,
    wavelet: Wavelet,
    times: Floats,
    multiples: Multiples = "none",
    q: float | None = None,
) -> Floats:
    """The trace at evenly spaced `times` (ms). An increase of impedance is a peak."""
    transform = transform_for(times, model, multiples, q is not None)
    spectrum = transform.spectrum_of(wavelet)
    return transform.to_time(spectrum * response(model, transform.rate[: len(spectrum)], multiples, q))


def _power_tables(times_ms: Floats, rate: Complexes) -> tuple[Complexes, Complexes]:
    """Two short tables whose products give `delays`: a product is far cheaper than an exponential."""
    stride = math.isqrt(len(rate)) + 1
    return np.exp(np.outer(times_ms, rate[::stride])), np.exp(np.outer(times_ms, rate[:stride] - rate[0]))


def _thicknesses(model: ImpedanceModel) -> Floats:
    return np.diff(model.top_ms[1:], prepend=0.0)


def _absorbing(rate: Complexes, q: float | None) -> Complexes:
    if q is not None and not q > 0:
        raise SettingError("q", "Q must be greater than 0.")
    return rate * (1 - 0.5j / q) if q else rate

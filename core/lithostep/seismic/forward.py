"""The plane-wave response of a stack of layers (Wéber 1986)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from lithostep.arrays import Floats, read_only
from lithostep.errors import InputError, SettingError
from lithostep.seismic.wavelets import Complexes, Wavelet

Multiples = Literal["none", "internal", "all"]
_BATCH = 64
_WAVELET_TAIL_MS = 1500.0
_REVERBERATIONS = {"none": 0, "internal": 2, "all": 6}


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


class Transform:
    """Frequencies for some evenly spaced times, close enough that no echo wraps round into them."""

    def __init__(self, times: Floats, model: ImpedanceModel, multiples: Multiples) -> None:
        if multiples not in _REVERBERATIONS:
            raise SettingError("multiples", "Multiples are none, internal or all.")
        self.times, self.interval_ms = times, float(times[1] - times[0])
        first, last = (0.0 if multiples == "all" else model.top_ms[1]), model.top_ms[-1]
        span = max(last, times[-1]) - min(first, times[0]) + _REVERBERATIONS[multiples] * (last - first)
        self.size = 512 * int(np.ceil((span + _WAVELET_TAIL_MS) / self.interval_ms / 512))
        if self.size > 1 << 20:
            raise InputError("The model's times are far beyond the trace's. Both must be in ms.")
        self.hz = np.asarray(np.fft.rfftfreq(self.size, self.interval_ms / 1000), float)
        self._advance = np.exp(2e-3j * np.pi * self.hz * times[0])

    def to_spectrum(self, trace: Floats) -> Complexes:
        return np.fft.rfft(trace, self.size) / self._advance

    def to_time(self, spectra: Complexes) -> Floats:
        """`spectra` may stop short of the highest frequency."""
        return np.fft.irfft(spectra * self._advance[: spectra.shape[-1]], self.size)[..., : len(self.times)]


def response(
    model: ImpedanceModel, hz: Floats, multiples: Multiples = "none", q: float | None = None
) -> Complexes:
    """The spectrum of the reflections of a unit impulse."""
    rate, echo, coupled = _rate(hz, q), np.zeros(len(hz), complex), multiples != "none"
    if not coupled and len(model.top_ms) > _BATCH and np.ptp(np.diff(model.top_ms)) < 1e-9:
        return _even_primaries(model, rate)
    last, delay = np.inf, echo
    for r, thickness in zip(model.coefficients[::-1], _thicknesses(model)[::-1], strict=True):
        if thickness != last:
            last, delay = thickness, np.exp(rate * thickness)
        echo = ((echo + r) / (1 + echo * r) if coupled else echo + r) * delay
    return echo / (1 + echo) if multiples == "all" else echo


def sensitivities(
    model: ImpedanceModel, hz: Floats, multiples: Multiples, q: float | None
) -> tuple[Complexes, Complexes]:
    """Derivatives of `response`: a row for each reflection coefficient, and for each boundary time."""
    rate, r, coupled = _rate(hz, q), model.coefficients[:, None], float(multiples != "none")
    delays = np.exp(np.outer(_thicknesses(model), rate))
    echoes = np.zeros((len(r) + 1, len(hz)), complex)
    for k in reversed(range(len(r))):
        echoes[k] = (echoes[k + 1] + r[k]) / (1 + coupled * echoes[k + 1] * r[k]) * delays[k]
    passing = delays / (1 + coupled * echoes[1:] * r) ** 2
    surface = 1 / (1 + echoes[0] * (multiples == "all")) ** 2
    reach = np.cumprod(np.vstack([surface, passing * (1 - coupled * r**2)]), axis=0)
    return reach[:-1] * passing * (1 - coupled * echoes[1:] ** 2), -np.diff(rate * reach * echoes, axis=0)


def synthetic_trace(
    model: ImpedanceModel,
    wavelet: Wavelet,
    times: Floats,
    multiples: Multiples = "none",
    q: float | None = None,
) -> Floats:
    """The trace at evenly spaced `times` (ms). An increase of impedance is a peak."""
    transform = Transform(times, model, multiples)
    spectrum = wavelet.spectrum(transform.hz, transform.interval_ms)
    return transform.to_time(spectrum * response(model, transform.hz, multiples, q))


def _even_primaries(model: ImpedanceModel, rate: Complexes) -> Complexes:
    """The same sum for a log's thousands of equal cells, a batch at a time."""
    r, times = model.coefficients, model.top_ms[1:]
    batches = np.pad(r, (0, -len(r) % _BATCH)).reshape(-1, _BATCH)
    within = batches @ np.exp(np.outer(times[:_BATCH] - times[0], rate))
    return (within * np.exp(np.outer(times[::_BATCH], rate))).sum(axis=0)


def _thicknesses(model: ImpedanceModel) -> Floats:
    return np.diff(model.top_ms[1:], prepend=0.0)


def _rate(hz: Floats, q: float | None) -> Complexes:
    if q is not None and not q > 0:
        raise SettingError("q", "Q must be greater than 0.")
    return np.asarray(-2e-3 * np.pi * hz * (1j + (0.5 / q if q else 0)), complex)

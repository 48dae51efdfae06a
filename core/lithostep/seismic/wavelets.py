"""Wavelets with a peak of 1 before their phase is rotated."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from lithostep.arrays import Floats
from lithostep.errors import InputError, SettingError

Complexes = NDArray[np.complex128]


@dataclass(frozen=True)
class Wavelet:
    """A Ricker of one frequency, an Ormsby of four (Hz), a spike, or `samples` from `start_ms` on."""

    kind: Literal["ricker", "ormsby", "spike", "sampled"] = "ricker"
    frequencies: tuple[float, ...] = (30.0,)
    phase_deg: float = 0.0
    samples: tuple[float, ...] = ()
    interval_ms: float = 0.0
    start_ms: float = 0.0

    def __post_init__(self) -> None:
        f = self.frequencies
        if self.kind == "ricker" and not (len(f) == 1 and 0 < f[0] < np.inf):
            raise SettingError("frequency", "A Ricker wavelet needs one frequency above 0.")
        if self.kind == "ormsby" and not (len(f) == 4 and 0 <= f[0] < f[1] <= f[2] < f[3] < np.inf):
            raise SettingError("corners", "An Ormsby wavelet needs four rising frequencies: 10,20,60,70.")

    @classmethod
    def sampled(cls, values: Floats, interval_ms: float, start_ms: float | None = None) -> "Wavelet":
        """Scaled to a peak of 1. Without `start_ms` the middle sample is at time zero."""
        peak = np.abs(values).max()
        if not 0 < peak < np.inf:
            raise InputError("The wavelet is zero throughout, or has gaps.")
        start = -(len(values) - 1) / 2 * interval_ms if start_ms is None else start_ms
        return cls("sampled", (), 0.0, tuple((values / peak).tolist()), interval_ms, start)

    def describe(self) -> str:
        """
        >>> Wavelet("ormsby", (10, 20, 60, 70), 30).describe()
        'Ormsby 10-20-60-70 Hz, 30° phase'
        """
        hz = "-".join(f"{f:.3g}" for f in self.frequencies)
        name = f"{self.kind.capitalize()} {hz} Hz" if hz else f"{self.kind.capitalize()} wavelet"
        return f"{name}, {round(self.phase_deg)}° phase" if hz or self.phase_deg else name

    def spectrum(self, hz: Floats, interval_ms: float) -> Complexes:
        """The discrete Fourier transform of the wavelet sampled at `interval_ms`."""
        f, step = self.frequencies, interval_ms / 1000
        if self.kind == "ricker":
            shape = 2 * hz**2 / (np.sqrt(np.pi) * f[0] ** 3 * step) * np.exp(-((hz / f[0]) ** 2))
        elif self.kind == "ormsby":
            shape = np.interp(hz, f, [0, 1, 1, 0]) / ((f[2] + f[3] - f[0] - f[1]) * step)
        elif self.kind == "spike":
            shape = np.ones_like(hz)
        else:
            times = self.start_ms + self.interval_ms * np.arange(len(self.samples))
            shape = np.exp(-2e-3j * np.pi * np.outer(hz, times)) @ np.array(self.samples)
            shape *= (hz <= 500 / self.interval_ms) * self.interval_ms / interval_ms
        return shape * np.exp(1j * np.radians(self.phase_deg))

    def shape(self, interval_ms: float = 2.0, length_ms: float = 256.0) -> tuple[Floats, Floats]:
        """Times about zero in ms, and the amplitudes there."""
        half = round(length_ms / 2 / interval_ms)
        lags, size = np.arange(-half, half + 1), 16 * half
        values = np.fft.irfft(self.spectrum(np.linspace(0, 500 / interval_ms, size // 2 + 1), interval_ms))
        return lags.astype(float) * interval_ms, values[lags]


def statistical_wavelet(trace: Floats, interval_ms: float, length_ms: float = 120.0) -> Wavelet:
    """Zero phase, with the trace's smoothed amplitude spectrum."""
    half = max(min(round(length_ms / 2 / interval_ms), len(trace) // 2), 1)
    size, tapered = 4 * len(trace), (trace - trace.mean()) * np.hanning(len(trace) + 2)[1:-1] ** 0.25
    lags = np.fft.fftfreq(size, 1 / size)
    taper = np.cos(np.pi / 2 * np.minimum(np.abs(lags) / (2 * half), 1)) ** 2
    power = np.fft.rfft(np.fft.irfft(np.abs(np.fft.rfft(tapered, size)) ** 2) * taper).real
    values = (np.fft.irfft(np.sqrt(np.maximum(power, 0))) * taper)[np.arange(-2 * half, 2 * half + 1)]
    return Wavelet.sampled(values, interval_ms)

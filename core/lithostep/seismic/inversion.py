"""Generalised linear inversion of a trace for a blocky impedance (Wéber 1986), and recursive inversion."""

from dataclasses import dataclass, replace

import numpy as np

from lithostep.arrays import Floats, FrozenArrays
from lithostep.control import Control
from lithostep.errors import InputError, SettingError
from lithostep.seismic.forward import ImpedanceModel, Multiples, Transform, response, sensitivities
from lithostep.seismic.tie import live_window
from lithostep.seismic.traces import Traces
from lithostep.seismic.wavelets import Complexes, Wavelet

UNKNOWNS = ("impedance", "boundaries", "wavelet", "q")
_MOST_LAYERS = 500
_MOST_STEPS = 60
_LEAST_THICKNESS_MS = 0.01
# How far a boundary is sought, in spreads. The shorter reach keeps a weak one off others' side lobes.
_REACHES = (2, 5)
_SEARCH_STEPS = 10
_SAME_PLACE_MS = 2.5


@dataclass(frozen=True)
class InversionSettings:
    solve: tuple[str, ...] = ("impedance",)
    multiples: Multiples = "none"
    scale: float | None = None
    """From synthetic to trace. None keeps the start model's overall contrast."""
    q: float | None = None
    window: tuple[float, float] | None = None
    impedance_spread: float = 0.2
    """How far the start impedances may be out, as a fraction. It counts only against noise."""
    boundary_spread_ms: float = 8.0


@dataclass(frozen=True, eq=False)
class Inversion(FrozenArrays):
    start: ImpedanceModel
    model: ImpedanceModel
    impedance_sd: Floats
    top_sd_ms: Floats
    wavelet: Wavelet
    frequency_sd: Floats
    q: float | None
    q_sd: float
    scale: float
    times: Floats
    trace: Floats
    synthetic: Floats
    misfits: Floats
    """Residual energy over the trace's, at the start and after each step."""
    converged: bool
    notes: tuple[str, ...]


class _Fit:
    """The unknowns are one vector: ln Z, tops, the wavelet's frequencies, ln Q."""

    def __init__(
        self,
        traces: Traces,
        start: ImpedanceModel,
        wavelet: Wavelet,
        settings: InversionSettings,
        control: Control,
    ) -> None:
        self.times, self.trace = live_window(traces, settings.window)
        self.wavelet, self.settings, self.control = wavelet, settings, control
        self.transform = Transform(self.times, start, settings.multiples)
        count, corners = len(start.top_ms), len(wavelet.frequencies)
        self.z, self.t, self.f = slice(count), slice(count, 2 * count), slice(2 * count, -1)
        self.lossy = settings.q is not None or "q" in settings.solve
        self.start = np.r_[
            np.log(start.impedance), start.top_ms, wavelet.frequencies, np.log(settings.q or 100)
        ]
        sizes = [count, count, corners, 1]
        self.spread = np.repeat([settings.impedance_spread, settings.boundary_spread_ms, 15.0, 1.0], sizes)
        self.free = np.repeat([name in settings.solve for name in UNKNOWNS], sizes)
        self.free[[0, count]] = False
        self.scale, self.independent = settings.scale or 1.0, float(len(self.times))

    def unpack(self, x: Floats) -> tuple[ImpedanceModel, Wavelet, float | None]:
        wavelet = replace(self.wavelet, frequencies=tuple(x[self.f].tolist()))
        return (
            ImpedanceModel(x[self.t], np.exp(x[self.z])),
            wavelet,
            float(np.exp(x[-1])) if self.lossy else None,
        )

    def band(self, wavelet: Wavelet) -> tuple[Floats, Complexes]:
        spectrum = wavelet.spectrum(self.transform.hz, self.transform.interval_ms)
        count = np.flatnonzero(np.abs(spectrum) >= 1e-9 * np.abs(spectrum).max())[-1] + 1
        return self.transform.hz[:count], self.scale * spectrum[:count]

    def synthetic(self, x: Floats) -> Floats:
        model, wavelet, q = self.unpack(x)
        hz, spectrum = self.band(wavelet)
        return self.transform.to_time(spectrum * response(model, hz, self.settings.multiples, q))

    def energy(self, x: Floats) -> float:
        return float(np.sum((self.trace - self.synthetic(x)) ** 2) + 1e-20 * self.trace @ self.trace)

    def cost(self, x: Floats) -> float:
        """Minus twice the log posterior, with the noise level unknown."""
        return self.independent * np.log(self.energy(x)) + np.sum(((x - self.start) / self.spread) ** 2)

    def allowed(self, x: Floats) -> Floats:
        """`x` with tops and frequencies in order."""
        x = np.clip(x, self.start - 25 * self.spread, self.start + 25 * self.spread)
        x[self.z] = np.clip(x[self.z], self.start[self.z] - 3, self.start[self.z] + 3)
        for part, gap, least in ((self.t, _LEAST_THICKNESS_MS, -np.inf), (self.f, 0.5, 0.1)):
            if self.free[part].any():
                gaps = gap * np.arange(len(x[part]))
                x[part] = np.maximum.accumulate(np.maximum(x[part] - gaps, least)) + gaps
        return x

    def normal_equations(self, x: Floats) -> tuple[Floats, Floats]:
        """For the free unknowns, each in units of its spread."""
        model, wavelet, q = self.unpack(x)
        (hz, spectrum), synthetic = self.band(wavelet), self.synthetic(x)
        by_r, by_time = sensitivities(model, hz, self.settings.multiples, q)
        rows = np.zeros((len(x), len(self.times)))
        by_contrast = self.transform.to_time(by_r * spectrum) * (1 - model.coefficients[:, None] ** 2) / 2
        rows[self.z] = -np.diff(by_contrast, axis=0, prepend=0, append=0)
        rows[self.t][1:] = self.transform.to_time(by_time * spectrum)
        for index in np.flatnonzero(self.free[self.t.stop :]) + self.t.stop:
            nudged = x.copy()
            nudged[index] += 1e-4
            rows[index] = (self.synthetic(self.allowed(nudged)) - synthetic) / 1e-4
        rows, weight = (rows * self.spread[:, None])[self.free], self.independent / self.energy(x)
        pull = ((x - self.start) / self.spread)[self.free]
        return weight * rows @ rows.T + np.eye(len(rows)), weight * rows @ (self.trace - synthetic) - pull

    def descend(self, x: Floats, history: list[float], tolerance: float, steps: int) -> tuple[Floats, bool]:
        """Damped Gauss-Newton steps, and whether they came to rest."""
        damping, cost = 1e-2, self.cost(x)
        for _ in range(steps):
            self.control.check()
            normal, gradient = self.normal_equations(x)
            while damping < 1e5:
                trial = x.copy()
                step = np.linalg.solve(normal + damping * np.diag(normal.diagonal()), gradient)
                trial[self.free] += step * self.spread[self.free]
                if (reached := self.cost(trial := self.allowed(trial))) < cost:
                    break
                damping *= 8
            else:
                return x, True
            x, gain, cost, damping = trial, cost - reached, reached, max(damping / 6, 1e-12)
            history.append(self.energy(x))
            if gain < tolerance or history[-1] < 1e-12 * self.trace @ self.trace:
                return x, True
        return x, False

    def sweep(self, x: Floats, reach: float, keep_signs: bool) -> Floats:
        """Move each boundary, the strongest first, to where its reflection best explains the trace.

        Without `keep_signs` its contrast is fitted too, which frees one that sits on a side lobe.
        """
        x, lags = x.copy(), np.arange(-2 * reach, 2 * reach + 1)
        hz, spectrum = self.band(self.unpack(x)[1])
        delays, transform = np.exp(-2e-3j * np.pi * np.outer(lags, hz)), self.transform
        for _ in range(3):
            self.control.check()
            model, _wavelet, q = self.unpack(x)
            tops, r, residual = x[self.t], model.coefficients, self.trace - self.synthetic(x)
            own = sensitivities(model, hz, self.settings.multiples, q)[0] * spectrum
            for k in np.argsort(-np.abs(r)):
                places, below = tops[k + 1] + lags, tops[k + 2] if k + 2 < len(tops) else np.inf
                near = np.abs(places - self.start[self.t][k + 1]) <= reach
                open_ = (near & (places > tops[k] + 1) & (places < below - 1)) | (lags == 0)
                if not self.times[0] <= tops[k + 1] <= self.times[-1]:
                    continue
                unit = transform.to_time(own[k])
                residual += r[k] * unit
                match = (delays @ (own[k] * transform.to_spectrum(residual)[: len(hz)].conj())).real
                best = np.where(
                    open_, match * np.sign(r[k]) if keep_signs and r[k] else np.abs(match), -np.inf
                ).argmax()
                tops[k + 1], unit = places[best], transform.to_time(own[k] * delays[best])
                if not keep_signs:
                    r[k] = np.clip(unit @ residual / (unit @ unit + 1e-300), -0.7, 0.7)
                residual -= r[k] * unit
            if not keep_signs:
                x[self.z][1:] = x[0] + np.cumsum(2 * np.arctanh(r))
            if np.array_equal(tops, model.top_ms):
                break
        return x

    def with_start_impedance(self, x: Floats) -> Floats:
        return np.r_[self.start[self.z], x[self.z.stop :]]


def invert_trace(
    traces: Traces,
    start: ImpedanceModel,
    wavelet: Wavelet,
    settings: InversionSettings | None = None,
    *,
    control: Control | None = None,
) -> Inversion:
    """Improve `start` until its synthetic matches the first of `traces`. The top impedance is held."""
    settings, control = settings or InversionSettings(), control or Control()
    _check(start, wavelet, settings)
    fit = _Fit(traces, start, wavelet, settings, control)
    unseen = int(np.sum((start.top_ms[1:] < fit.times[0]) | (start.top_ms[1:] > fit.times[-1])))
    if unseen == len(start.top_ms) - 1:
        raise InputError(
            f"No boundary of the model lies within the trace, {fit.times[0]:g}–{fit.times[-1]:g} ms."
        )
    if settings.scale is None:
        if not (strength := fit.synthetic(fit.start).std()) > 1e-9:
            raise SettingError("scale", "The start model gives no reflections, so the scale must be given.")
        fit.scale = float(fit.trace.std() / strength)
    x, history = fit.start, [fit.energy(fit.start)]
    if "boundaries" in settings.solve:
        x, history = _place_boundaries(fit, history)
    for _ in range(2):
        if settings.scale is None:
            unit = fit.synthetic(fit.with_start_impedance(x))
            fit.scale *= float(unit @ fit.trace / (unit @ unit)) or 1.0
        x, converged = fit.descend(x, history, 0.02, _MOST_STEPS)
        # Band-limited noise holds fewer independent values than samples.
        power = np.abs(np.fft.fft(fit.trace - fit.synthetic(x))) ** 2 + 1e-100
        fit.independent = float(min(2 * power.sum() ** 2 / (power @ power), len(power)))
    control.progress(1.0)
    sd = np.zeros(len(x))
    sd[fit.free] = (
        np.sqrt(np.abs(np.linalg.pinv(fit.normal_equations(x)[0]).diagonal())) * fit.spread[fit.free]
    )
    misfits, (model, wavelet, q) = np.array(history) / (fit.trace @ fit.trace), fit.unpack(x)
    remarks = {
        f"The fit did not converge in {_MOST_STEPS} steps. Try fewer unknowns.": not converged,
        f"The fit leaves {misfits[-1]:.0%} of the trace's energy unexplained.": misfits[-1] > 0.6,
        f"Boundaries outside the trace, which it cannot determine: {unseen}.": unseen,
        "The scale is negative: the trace's polarity is the opposite of the wavelet's.": fit.scale < 0,
        "Q is poorly determined by one trace.": "q" in settings.solve,
    }
    return Inversion(
        start,
        model,
        sd[fit.z] * model.impedance,
        sd[fit.t],
        wavelet,
        sd[fit.f],
        q,
        float(sd[-1] * (q or 0)),
        fit.scale,
        fit.times,
        fit.trace,
        fit.synthetic(x),
        misfits,
        converged,
        tuple(text for text, applies in remarks.items() if applies),
    )


def _place_boundaries(fit: _Fit, opening: list[float]) -> tuple[Floats, list[float]]:
    """Sweep and descend from the start, then from the best so far; keep what fits best as a whole."""
    best, kept, exact = fit.start, opening, fit.transform
    if fit.settings.multiples == "all":
        # A little wrap-around does not mislead the search, and halves its work.
        fit.transform = Transform(fit.times, fit.unpack(best)[0], "internal")
    held = "impedance" not in fit.settings.solve
    reaches = [round(factor * fit.settings.boundary_spread_ms) + 1.0 for factor in _REACHES]
    trials = [(True, reaches[0], True), (True, reaches[0], held)] + [
        (False, reach, held) for reach in reaches * 2
    ]
    tried: list[Floats] = []
    for done, (afresh, reach, keep_signs) in enumerate(trials):
        fit.control.progress(done / (len(trials) + 1))
        x, history = (
            fit.sweep(fit.start if afresh else best, reach, keep_signs),
            list(opening if afresh else kept),
        )
        if any(np.abs(x - other)[fit.t].max() < _SAME_PLACE_MS for other in tried):
            continue
        found = fit.descend(x, history, 0.5, _SEARCH_STEPS)[0]
        tried += [x, found]
        if fit.cost(found) < fit.cost(best):
            best, kept = found, history
    fit.transform = exact
    return best, kept


def _check(start: ImpedanceModel, wavelet: Wavelet, settings: InversionSettings) -> None:
    if not settings.solve or set(settings.solve) - set(UNKNOWNS):
        raise SettingError("solve", f"Solve for one or more of: {', '.join(UNKNOWNS)}.")
    if "wavelet" in settings.solve and not wavelet.frequencies:
        raise SettingError("solve", "Only a Ricker or an Ormsby wavelet can be solved for.")
    if settings.scale is not None and not 0 < abs(settings.scale) < np.inf:
        raise SettingError("scale", "The scale must be a number other than 0.")
    for field in ("q", "impedance_spread", "boundary_spread_ms"):
        if (value := getattr(settings, field)) is not None and not 0 < value < np.inf:
            raise SettingError(field, "Q and the spreads must be greater than 0.")
    if len(start.top_ms) > _MOST_LAYERS:
        raise InputError(f"The start model has {len(start.top_ms)} layers; the limit is {_MOST_LAYERS}.")


def invert_line(
    traces: Traces,
    first: int,
    start: ImpedanceModel,
    wavelet: Wavelet,
    settings: InversionSettings,
    *,
    control: Control | None = None,
) -> Traces:
    """An impedance section, outwards from trace `first`.

    Each trace starts from its neighbour's boundaries and the impedances of `start`. A trace that is dead
    in the window repeats its neighbour.
    """
    control = control or Control()
    shown = traces.between(*settings.window) if settings.window else traces
    at_well = invert_trace(traces.take(first), start, wavelet, settings, control=control)
    models, settings = {first: at_well.model}, replace(settings, scale=at_well.scale)
    for index in (*range(first + 1, traces.count), *range(first - 1, -1, -1)):
        control.progress(len(models) / traces.count)
        model = models[index - 1 if index > first else index + 1]
        if not shown.dead[index]:
            carried = ImpedanceModel(model.top_ms, start.impedance)
            fit = _Fit(traces.take(index), carried, at_well.wavelet, settings, control)
            # Boundaries move little from one trace to the next, so they need no sweep.
            model = fit.unpack(fit.descend(fit.start, [], 3.0, _SEARCH_STEPS)[0])[0]
        models[index] = model
    values = [models[index].at(shown.times) for index in range(traces.count)]
    return shown.with_values(values, name=f"{traces.name} impedance")


def recursive_inversion(result: Inversion, background: ImpedanceModel, low_cut_hz: float = 8.0) -> Floats:
    """Z(i+1) = Z(i)·(1 + r)/(1 − r) down the trace of `result`, with the background's low frequencies."""
    count, step = len(result.times), float(result.times[1] - result.times[0])
    hz = np.asarray(np.fft.rfftfreq(2 * count, step / 1000), float)
    spectrum = result.scale * result.wavelet.spectrum(hz, step)
    inverse = spectrum.conj() / (np.abs(spectrum) ** 2 + 0.02 * np.abs(spectrum).max() ** 2)
    r = np.fft.irfft(np.fft.rfft(result.trace, 2 * count) * inverse)[:count].clip(-0.9, 0.9)
    contrasts = np.log((1 + r) / (1 - r))
    relative = np.cumsum(contrasts) - contrasts / 2
    lacking = np.log(background.at(result.times)) - relative
    low = np.fft.irfft(np.fft.rfft(np.r_[lacking, lacking[::-1]]) / (1 + (hz / low_cut_hz) ** 8))[:count]
    return np.exp(relative + low)


def errors_at_well(result: Inversion, log: ImpedanceModel) -> dict[str, float]:
    """RMS differences from a well's impedance, averaged over each sample, at the times of the trace."""
    step = result.times[1] - result.times[0]
    within = result.times[:, None] + step * np.linspace(-0.45, 0.45, 10)
    estimates = {
        "start": result.start.at(within).mean(axis=1),
        "inversion": result.model.at(within).mean(axis=1),
        "recursive": recursive_inversion(result, log),
    }
    well = log.at(within).mean(axis=1)
    return {name: float(np.sqrt(np.mean((values - well) ** 2))) for name, values in estimates.items()}

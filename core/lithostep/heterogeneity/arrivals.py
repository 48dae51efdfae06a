"""The scatter of a reflection's arrival times about their running mean."""

import math
from dataclasses import dataclass

import numpy as np

from lithostep.arrays import Floats, FrozenArrays
from lithostep.errors import SettingError
from lithostep.heterogeneity.correlation import autocorrelation

LEAST_RESIDUALS = 30
_LAGS, _JUMP_DEVIATIONS, _LEAST_JUMP_MS = 20, 6, 4.0


@dataclass(frozen=True, eq=False)
class Arrivals(FrozenArrays):
    times: Floats
    """In ms, one for each trace; NaN where there is no pick."""
    residuals: Floats
    """NaN also where the running mean is incomplete or spans a jump."""
    variance: float
    """⟨ΔT²⟩ₙ in ms²."""
    jitter: float
    """The standard deviation in ms of independent shifts that would give it: the mean takes a little away."""
    correlation: Floats
    """Of the residuals, by lag in traces."""
    jumps: int

    @property
    def present(self) -> Floats:
        return self.residuals[np.isfinite(self.residuals)]

    @property
    def alternates(self) -> bool:
        """Whether the residuals have a period of two traces, the mark of moveout errors."""
        margin = max(0.25, 3 / math.sqrt(len(self.present)))
        return bool(self.correlation[1] < -margin and self.correlation[2] > margin)

    @property
    def normal(self) -> bool:
        """Whether they pass the Jarque-Bera test at 1%, as residual statics would."""
        scaled = (self.present - self.present.mean()) / (self.present.std() or 1.0)
        statistic = len(scaled) / 6 * (np.mean(scaled**3) ** 2 + (np.mean(scaled**4) - 3) ** 2 / 4)
        return bool(math.exp(-statistic / 2) > 0.01)


def arrival_residuals(times: Floats, traces_in_mean: int = 10) -> Arrivals:
    """An even count is centred by giving half weight to a trace at each end, so that dip leaves nothing."""
    if not 3 <= traces_in_mean <= 10_000:
        raise SettingError("running mean", "The running mean needs from 3 to 10,000 traces.")
    times, half = np.asarray(times, float), traces_in_mean // 2
    weights = np.full(2 * half + 1, 1 / traces_in_mean)
    weights[[0, -1]] /= 2 - traces_in_mean % 2
    residuals, jumps = np.full(len(times), np.nan), _jumps(times)
    if len(times) >= len(weights):
        residuals[half:-half] = times[half:-half] - np.convolve(times, weights, "valid")
    for jump in jumps:
        residuals[max(jump + 1 - half, 0) : jump + 1 + half] = np.nan
    count = np.count_nonzero(np.isfinite(residuals))
    if count < LEAST_RESIDUALS:
        raise SettingError(
            "horizon",
            f"The horizon is too short to estimate from: {count} traces have a whole running mean, "
            f"and {LEAST_RESIDUALS} are needed.",
        )
    variance = float(np.nanmean(residuals**2))
    kept_share = 1 - 2 * weights[half] + weights @ weights
    correlation = autocorrelation(residuals, _LAGS)
    return Arrivals(times, residuals, variance, math.sqrt(variance / kept_share), correlation, len(jumps))


def _jumps(times: Floats) -> list[int]:
    """Traces after which the time steps as at a fault or a skipped cycle."""
    steps = np.diff(times)
    if not np.isfinite(steps).any():
        return []
    unusual = np.abs(steps - np.nanmedian(steps))
    return np.flatnonzero(
        unusual > max(_JUMP_DEVIATIONS * 1.4826 * np.nanmedian(unusual), _LEAST_JUMP_MS)
    ).tolist()

"""Settings for any well from a few choices, with defaults for the rest."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from lithostep.blocking.defaults import default_curves, default_settings
from lithostep.blocking.grids import Grid, default_grid
from lithostep.blocking.settings import BlockingSettings, Noise
from lithostep.errors import SettingError
from lithostep.well import Well


@dataclass(frozen=True)
class Choices:
    """What a command line asks for. Calling it with a well gives that well's settings."""

    curves: tuple[str, ...] = ()
    """Without them: the default logs, and any that `sigma` or `levels` name."""
    sigma: Mapping[str, float] = field(default_factory=dict)
    levels: Mapping[str, tuple[float, float, int]] = field(default_factory=dict)
    """Lowest, highest and count; spaced logarithmically for a log that is fitted so."""
    changes: Mapping[str, Any] = field(default_factory=dict)
    """Other fields of `BlockingSettings`."""

    def __call__(self, well: Well) -> BlockingSettings:
        sigma = {well[name].name: value for name, value in self.sigma.items()}
        levels = {well[name].name: ends for name, ends in self.levels.items()}
        settings = default_settings(well, self.curves or [*default_curves(well), *sigma, *levels])
        for name in (*sigma, *levels):
            if settings.log(name) is None:
                raise SettingError(
                    "logs", f"{name} is given a σ or levels, but is not among the curves to fit."
                )
        for log in settings.logs:
            if not well[log.curve].count:
                raise SettingError("logs", f"{log.curve} has no values in {well.name}.")
            if log.curve in sigma:
                finer = min(sigma[log.curve], log.sigma) if sigma[log.curve] > 0 else log.sigma
                log = replace(
                    log, sigma=sigma[log.curve], grid=default_grid(well[log.curve], log.logarithmic, finer)
                )
            if log.curve in levels:
                log = replace(
                    log, grid=Grid("logarithmic" if log.logarithmic else "even", *levels[log.curve])
                )
            settings = settings.with_log(log)
        if sigma:
            # A σ that is stated means what it does in the paper.
            settings = replace(settings, noise=Noise(), least_thickness=0.0)
        return replace(settings, **self.changes)

"""Settings for any well from a few choices, with defaults for the rest."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from lithostep.blocking.defaults import default_curves, default_log, default_settings
from lithostep.blocking.grids import Grid, default_grid
from lithostep.blocking.learned.rock_model import RockModel
from lithostep.blocking.settings import BlockingSettings, LogSettings, Noise
from lithostep.errors import SettingError
from lithostep.phrases import listed
from lithostep.well import FAMILIES, Well


@dataclass(frozen=True)
class FitOverrides:
    """A few choices for the fit of any well, with that well's defaults for the rest.

    Calling it with a well gives that well's `BlockingSettings`, so it serves as the `settings_for` of
    `lithostep.project.block_files`. The options of `lithostep block` become one.

    Parameters
    ----------
    curves : tuple of str, optional
        The logs to fit. Without them: the default logs, and any that `sigma`, `levels` or a rock table in
        `changes` name.
    sigma : mapping of str to float, optional
        Noise σ by curve name, as in `LogSettings`. With any, and no `start`, the noise is independent and
        there is no least thickness, unless `noise` and `changes` say otherwise.
    levels : mapping of str to (float, float, int), optional
        By curve name: the lowest level, the highest and their count; spaced logarithmically for a log that
        is fitted so. If every fitted log has both σ and levels, and there is no `start`, flagged values are
        fitted too, as by `fit_steps`, unless `changes` sets `skip_flagged`.
    changes : mapping, optional
        Other fields of `BlockingSettings` by name, except `noise`.
    noise : mapping, optional
        Fields of `Noise` by name.
    start : callable, optional
        Gives the settings to start from for a well, as `Template.settings_for` does. None takes the defaults.
    net : tuple of str, optional
        The net rocks, in any letter case. None keeps those of the rock table.
    learned : RockModel, optional
        A model to name the layers, with its own rock table, as by `BlockingSettings.with_learned`.
    weights : mapping of str to float, optional
        The logs' weights by curve name, as in `LogSettings`.

    Examples
    --------
    >>> from lithostep.demo import demo_project
    >>> settings_for = FitOverrides(curves=("GR", "RHOB"), sigma={"GR": 10}, changes={"layers": 20})
    >>> settings = settings_for(demo_project().entries[0].well)
    >>> settings.log("GR").sigma, settings.layers
    (10, 20)
    """

    curves: tuple[str, ...] = ()
    sigma: Mapping[str, float] = field(default_factory=dict)
    levels: Mapping[str, tuple[float, float, int]] = field(default_factory=dict)
    changes: Mapping[str, Any] = field(default_factory=dict)
    noise: Mapping[str, Any] = field(default_factory=dict)
    start: Callable[[Well], BlockingSettings] | None = None
    net: tuple[str, ...] | None = None
    learned: RockModel | None = None
    weights: Mapping[str, float] = field(default_factory=dict)

    def __call__(self, well: Well) -> BlockingSettings:
        """The settings for one well.

        Parameters
        ----------
        well : Well
            The well to be blocked.

        Returns
        -------
        BlockingSettings
            Its defaults, or what `start` gives, with these choices applied.

        Raises
        ------
        SettingError
            If a log to fit has no values, or a σ or levels are given for a log that is not fitted.
        """
        sigma = {well[name].name: value for name, value in self.sigma.items()}
        levels = {well[name].name: ends for name, ends in self.levels.items()}
        weights = {well[name].name: value for name, value in self.weights.items()}
        settings = self._starting_point(well, [*sigma, *levels, *weights])
        if not settings.used and any(curve.count for curve in well.curves):
            raise SettingError(
                "logs",
                f"None of the curves of {well.name} is a log of the rock. "
                f"Name those to fit: {listed(well.names)}.",
            )
        for name in sorted({*sigma, *levels} - {log.curve for log in settings.used}):
            raise SettingError("logs", f"{name} is given a σ or levels, but is not among the curves to fit.")
        for name in sorted(weights.keys() - {log.curve for log in settings.used}):
            raise SettingError("logs", f"{name} is given a weight, but is not among the curves to fit.")
        for log in settings.used:
            if not well[log.curve].count:
                raise SettingError("logs", f"{log.curve} has no values in {well.name}.")
            adjusted = self._adjusted(well, log, sigma.get(log.curve), levels.get(log.curve))
            settings = settings.with_log(replace(adjusted, weight=weights.get(log.curve, log.weight)))
        if self.start is None and all(log.curve in sigma and log.curve in levels for log in settings.used):
            # A model that is stated in full takes nothing from the well but its values.
            settings = replace(settings, skip_flagged=False)
        if self.learned is not None or "rocks" in self.changes:
            # A table that is asked for takes over from the model of a template.
            settings = settings.with_learned(self.learned)
        if {"layers", "thickness"} & self.changes.keys():
            settings = replace(settings, layers=None, thickness=None)
        settings = replace(settings, **self.changes, noise=replace(settings.noise, **self.noise))
        if self.net is None:
            return settings
        known = settings.rock_names
        spelt = {name.casefold(): name for name in known}
        net = (name if name in known else spelt.get(name.casefold(), name) for name in self.net)
        return replace(settings, rocks=settings.rocks.with_net(net))

    def _starting_point(self, well: Well, named: list[str]) -> BlockingSettings:
        if self.start is None:
            settings = default_settings(
                well, self.curves or [*default_curves(well), *named, *self._for_rocks(well)]
            )
            # A σ that is stated means what it does in the paper.
            return replace(settings, noise=Noise(), least_thickness=0.0) if self.sigma else settings
        settings = self.start(well)
        names = [well[name].name for name in self.curves or [*(log.curve for log in settings.used), *named]]
        logs = (
            replace(settings.log(name) or default_log(well, name), used=True) for name in dict.fromkeys(names)
        )
        return replace(settings, logs=tuple(logs))

    def _for_rocks(self, well: Well) -> list[str]:
        rows = self.changes["rocks"].rows if "rocks" in self.changes else ()
        logs = (held.log for row in rows if not row.calculated for held in row.ranges)
        curves = ((well.best_of(log) if log in FAMILIES else None) or well.find(log) for log in logs)
        return [curve.name for curve in curves if curve and curve.count]

    def _adjusted(
        self, well: Well, log: LogSettings, sigma: float | None, levels: tuple[float, float, int] | None
    ) -> LogSettings:
        if sigma is not None:
            finer = self.start is None and 0 < sigma < log.sigma
            log = replace(
                log,
                sigma=sigma,
                grid=default_grid(well[log.curve], log.logarithmic, sigma) if finer else log.grid,
            )
        if levels is not None:
            log = replace(log, grid=Grid("logarithmic" if log.logarithmic else "even", *levels))
        return log

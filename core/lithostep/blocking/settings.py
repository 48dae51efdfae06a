"""Everything the interpreter chooses for a fit. Depths and thicknesses are in the well's unit."""

from dataclasses import dataclass, field, replace
from typing import Literal

from lithostep.blocking.grids import Grid
from lithostep.blocking.learned.rock_model import RockModel
from lithostep.blocking.lithology.labels import RockInterval
from lithostep.blocking.lithology.rocks import RockTable
from lithostep.named_choices import CheckedChoices
from lithostep.well.marks import CurveName, Length, TopName

Averaging = Literal["level", "travel time", "backus"]


@dataclass(frozen=True)
class LogSettings:
    """How one log takes part in a fit. `default_log` makes one from the log's values.

    Parameters
    ----------
    curve : str
        The curve's name.
    sigma : float
        Its noise σ, in the curve's unit, or in decades if it is fitted as its logarithm. A larger σ gives
        the log less say.
    grid : Grid
        The levels that its step curve may take.
    logarithmic : bool, optional
        Fit log₁₀ of the values; those not above 0 are then missing.
    used : bool, optional
        False keeps these settings but leaves the log out of the fit.
    weight : float, optional
        Its say in the fit: the factor on its part of the cost, from 0.001 to 1,000. With 2 it counts as two
        logs. σ stays the measure of its residuals and spikes.
    """

    curve: CurveName
    sigma: float
    grid: Grid
    logarithmic: bool = False
    used: bool = True
    weight: float = 1.0


@dataclass(frozen=True)
class Agreement:
    """Two logs that measure one quantity: states in which their levels disagree are made less likely.

    Parameters
    ----------
    first, second : str
        The curves' names. The rule is idle unless both are in the fit.
    tolerance : float
        The greatest difference that is agreement, in the unit of the first one's σ.
    weight : float, optional
        The factor on α beyond it, from 0 (forbidden) to 1.
    """

    first: CurveName
    second: CurveName
    tolerance: float
    weight: float = 0.01


@dataclass(frozen=True)
class StateRule:
    """One state, given to a rock or forbidden, whatever the rock table says.

    Parameters
    ----------
    levels : tuple of (str, float)
        Curve names, each with a level in its unit. A log that is left out may have any level. The rule is
        idle if a curve is not in the fit, or a level is not on its grid.
    rock : str, optional
        The state's rock. None forbids the state.
    """

    levels: tuple[tuple[CurveName, float], ...]
    rock: str | None = None


@dataclass(frozen=True)
class NoisyInterval:
    """An interval in which the logs are trusted less.

    Parameters
    ----------
    top, base : float
        Its ends, both included, in the well's depth unit.
    factor : float, optional
        The factor on every σ there.
    """

    top: Length
    base: Length
    factor: float = 3.0


@dataclass(frozen=True)
class Noise:
    """Departures from the independent Gaussian noise of Vermes (1984). All are off unless set.

    Parameters
    ----------
    correlation_length : float, optional
        Of the noise's slow part, in the well's depth unit; 0 for independent noise. Changes spread over more
        than about five of these are partly discounted. The boundaries then minimise the cost of whitened
        logs, `LayerModel.boundary_cost`, and not that of the measured ones.
    correlated_share : float, optional
        How much of such a slow change is put down to noise, from 0 to below 1.
    spike_width : float, optional
        Excursions up to this wide, in the well's depth unit, are spikes and make no layer; 0 for none.
    washout : float, optional
        σ grows by this share of itself for each inch that the hole is washed out. It needs a caliper, and
        spares gamma, deep resistivity and SP.
    intervals : tuple of NoisyInterval, optional
        Intervals marked as noisy.
    """

    correlation_length: Length = 0.0
    correlated_share: float = 0.7
    spike_width: Length = 0.0
    washout: float = 0.0
    intervals: tuple[NoisyInterval, ...] = ()


@dataclass(frozen=True)
class Zone:
    """Settings of their own from one formation top down to the next. The zone begins and ends a layer.

    Parameters
    ----------
    top : str
        The top's name, in any letter case. In a well without it the zone is idle.
    sigma_scale : float, optional
        A factor on every σ, on top of the well's own. None is 1.
    persistence : float, optional
        λ in the zone. None keeps the well's.
    least_thickness : float, optional
        In the well's depth unit. None keeps the well's.
    """

    top: TopName
    sigma_scale: float | None = None
    persistence: float | None = None
    least_thickness: Length | None = None


@dataclass(frozen=True)
class Picks:
    """The interpreter's own decisions, which every fit keeps. Depths are in the well's unit.

    Parameters
    ----------
    pins : tuple of float, optional
        There is a boundary at each of these depths.
    joins : tuple of (float, float), optional
        Tops and bases of intervals with no boundary inside, unless it is pinned.
    rocks : tuple of RockInterval, optional
        Each is one layer, of this rock whatever its logs say.
    """

    pins: tuple[Length, ...] = ()
    joins: tuple[tuple[Length, Length], ...] = ()
    rocks: tuple[RockInterval, ...] = ()


@dataclass(frozen=True)
class BlockingSettings(CheckedChoices):
    """Everything that the interpreter chooses for a fit. Depths and lengths are in the well's unit.

    Start from `default_settings`, and change fields with `dataclasses.replace`.

    Parameters
    ----------
    logs : tuple of LogSettings
        The logs, each with its noise σ and levels.
    persistence : float, optional
        λ, the chance that the state is kept from one sample to the next, from 0 to below 1. Higher gives
        thicker layers.
    sigma_scale : float, optional
        The common factor on every σ; higher gives fewer layers. Solved for if `layers` or `thickness` is set.
    layers : int, optional
        The wanted number of layers.
    thickness : float, optional
        The wanted mean thickness, instead of `layers`.
    top, base : float, optional
        The interval to fit. None is the end of the well.
    rocks : RockTable, optional
        Names the layers, weights the states, and says which rocks are net.
    agreements : tuple of Agreement, optional
        Pairs of logs that should agree.
    states : tuple of StateRule, optional
        Single states that are given to a rock or forbidden.
    least_thickness : float, optional
        No layer is thinner, except between forced boundaries or gaps; 0 for no limit.
    noise : Noise, optional
        Correlated noise, spikes, washouts and noisy intervals.
    zones : tuple of Zone, optional
        Zones with settings of their own.
    picks : Picks, optional
        Boundaries and rocks that the fit must keep.
    tops_are_boundaries : bool, optional
        Put a boundary at every formation top.
    trend : bool, optional
        Each layer is a straight line instead of a level.
    trend_length : float, optional
        A slope of one σ over this distance costs as much as one sample that is off by σ.
    averaging : {"level", "travel time", "backus"}, optional
        What the blocked sonic and density are: the fitted levels, or averages for seismic use, which keep
        the travel time or follow Backus (1962).
    skip_flagged : bool, optional
        Leave out the values that the well's `flags` call spoiled. `default_settings` turns this on.
    mineral_rocks : tuple of RockInterval, optional
        Names from a mineral model. A layer whose middle lies in one takes its name, unless it is picked.
        They move no boundary.
    learned : RockModel, optional
        Names the layers in place of the rock table, which still gives α and the rocks' looks. Set it with
        `with_learned`.
    learned_boundaries : bool, optional
        Let that model vary λ with depth, if it learned where boundaries go.

    Examples
    --------
    >>> from dataclasses import replace
    >>> from lithostep import block_well, default_settings
    >>> from lithostep.blocking import Picks
    >>> from lithostep.demo import demo_project
    >>> well = demo_project().entries[0].well
    >>> settings = replace(default_settings(well), layers=12, picks=Picks(pins=(1500.0,)))
    >>> model = block_well(well, settings)
    >>> len(model), 1500.0 in model.tops
    (12, True)
    """

    logs: tuple[LogSettings, ...]
    persistence: float = 0.97
    sigma_scale: float = 1.0
    layers: int | None = None
    thickness: Length | None = None
    top: Length | None = None
    base: Length | None = None
    rocks: RockTable = field(default_factory=RockTable)
    agreements: tuple[Agreement, ...] = ()
    states: tuple[StateRule, ...] = ()
    least_thickness: Length = 0.0
    noise: Noise = field(default_factory=Noise)
    zones: tuple[Zone, ...] = ()
    picks: Picks = field(default_factory=Picks)
    tops_are_boundaries: bool = False
    trend: bool = False
    trend_length: Length = 1.5
    averaging: Averaging = "level"
    skip_flagged: bool = False
    mineral_rocks: tuple[RockInterval, ...] = ()
    learned: RockModel | None = None
    learned_boundaries: bool = True

    def with_learned(self, model: RockModel | None) -> "BlockingSettings":
        """Let a learned model name the layers, or the rock table again.

        Parameters
        ----------
        model : RockModel or None
            Its own table takes the place of `rocks`. None leaves the table as it is.

        Returns
        -------
        BlockingSettings
            A changed copy.
        """
        return replace(self, learned=model, rocks=model.table if model else self.rocks)

    def portable(self, length_factor: float = 1.0) -> "BlockingSettings":
        """The settings without what belongs to one well's depths.

        Parameters
        ----------
        length_factor : float, optional
            The factor on every length, for a well in another depth unit: 0.3048 from feet to metres.

        Returns
        -------
        BlockingSettings
            A copy with no interval, picks, names from minerals or noisy intervals.
        """
        noise = replace(
            self.noise,
            correlation_length=self.noise.correlation_length * length_factor,
            spike_width=self.noise.spike_width * length_factor,
            intervals=(),
        )
        return replace(
            self,
            top=None,
            base=None,
            picks=Picks(),
            mineral_rocks=(),
            noise=noise,
            thickness=self.thickness and self.thickness * length_factor,
            least_thickness=self.least_thickness * length_factor,
            trend_length=self.trend_length * length_factor,
            zones=tuple(
                replace(zone, least_thickness=zone.least_thickness and zone.least_thickness * length_factor)
                for zone in self.zones
            ),
        )

    @property
    def used(self) -> tuple[LogSettings, ...]:
        """The `logs` that are in the fit, in the order of a model's columns."""
        return tuple(log for log in self.logs if log.used)

    @property
    def rock_names(self) -> tuple[str, ...]:
        """The rocks that the table, state rules, picks, minerals and a learned model can give a layer."""
        given = [rule.rock for rule in self.states] + [pick.rock for pick in self.picks.rocks]
        given += [named.rock for named in self.mineral_rocks]
        given += self.learned.rocks if self.learned else ()
        return tuple(dict.fromkeys([*self.rocks.names, *filter(None, given)]))

    def log(self, curve: str) -> LogSettings | None:
        """Find one log's settings.

        Parameters
        ----------
        curve : str
            The curve's exact name.

        Returns
        -------
        LogSettings or None
            None if it is not among `logs`.
        """
        return next((log for log in self.logs if log.curve == curve), None)

    def with_log(self, changed: LogSettings) -> "BlockingSettings":
        """Replace or add one log's settings.

        Parameters
        ----------
        changed : LogSettings
            Takes the place of the settings for the same curve, or else goes last.

        Returns
        -------
        BlockingSettings
            A changed copy.
        """
        logs = {log.curve: log for log in (*self.logs, changed)}
        return replace(self, logs=tuple(logs.values()))

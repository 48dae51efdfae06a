"""From a well's logs to its mineral volumes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lithostep.arrays import Floats, Ints
from lithostep.blocking import LayerModel
from lithostep.blocking.lithology.components import LOGS, PLACE, in_order
from lithostep.blocking.lithology.responses import barite_evidence, separation
from lithostep.control import Control
from lithostep.errors import InputError, SettingError
from lithostep.minerals.end_points import EndPointTables, end_point_tables
from lithostep.minerals.model import GREAT_MISFIT, MineralModel
from lithostep.minerals.readings import chosen_curves, linear_logs, readable_curves
from lithostep.minerals.remarks import Attempt, assumptions, warnings
from lithostep.minerals.settings import MineralSettings, check_settings
from lithostep.minerals.solver import VolumeFit, solve_volumes
from lithostep.phrases import listed
from lithostep.well import Well
from lithostep.well.zones import zone_of_samples, zones_called, zones_of

USUAL = ("shale", "quartz", "calcite", "water")
_SIMPLEST = ("shale", "quartz", "water")
# The kinds of bed that are tried where the usual components do not fit: the component that marks each, the
# least volume that it must have, and all its components. Salt has no anhydrite: the two together mimic sand.
_OTHER_BEDS = (
    ("coal", 0.4, ("shale", "coal")),
    ("halite", 0.8, ("shale", "halite")),
    ("anhydrite", 0.5, ("shale", "dolomite", "anhydrite")),
    ("dolomite", 0.4, ("shale", "calcite", "dolomite", "water")),
    ("gas", 0.05, ("shale", "quartz", "gas", "water")),
)
# Such a bed must lower χ² by as much as one log that is 3σ off.
_CLEAR_GAIN = 9.0
_GAS_SEPARATION = -0.1


def allowed_components(well: Well, settings: MineralSettings) -> tuple[str, ...]:
    """The `components` that the model will have; none if the well lacks the logs. Nothing is solved."""
    if len(readable_curves(well, settings)) < 2:
        return ()
    own = [name for names in zone_components(well, settings).values() for name in names]
    others = tries_other_beds(settings, settings.components is not None)
    beds = [name for *_, names in _OTHER_BEDS for name in names] if others else []
    return in_order([*(USUAL if settings.components is None else settings.components), *own, *beds])


def invert_minerals(
    well: Well,
    settings: MineralSettings | None = None,
    layers: LayerModel | None = None,
    *,
    control: Control | None = None,
) -> MineralModel:
    """Find the volumes of minerals and fluids that best explain a well's logs (Mayer and Sibbit 1980).

    Gamma, density, neutron, sonic and U = PEF·ρe are each taken as linear in the volumes. Flagged and
    missing values drop out, and where the rest cannot fix the volumes there is no answer.

    Parameters
    ----------
    well : Well
        It needs two of those logs.
    settings : MineralSettings, optional
        None leaves every choice to the well.
    layers : LayerModel, optional
        Layers of this well. Their means are then inverted in place of the samples.
    control : Control, optional
        To cancel the work from another thread.

    Returns
    -------
    MineralModel
        Read its `warnings` and `assumptions`.

    Raises
    ------
    InputError
        If the well lacks the logs.
    SettingError
        If a setting is impossible, or there are more components than all the logs together could fix.

    Examples
    --------
    >>> from lithostep import Curve, Well
    >>> from lithostep.minerals import MineralSettings
    >>> logs = Curve("RHOB", [2.32], "g/cm3"), Curve("NPHI", [0.168], "v/v")
    >>> model = invert_minerals(Well("A-1", [1000], curves=logs), MineralSettings(("quartz", "water")))
    >>> model.volume("water").round(3).tolist()
    [0.2]
    """
    settings = settings or MineralSettings()
    check_settings(settings)
    measured = readable_curves(well, settings)
    if len(measured) < 2:
        raise InputError(_lacking_logs(well, settings))
    logs = linear_logs(well, measured)
    barite = barite_evidence(logs) if "photoelectric" in measured else ""
    wanted = {family: settings.log(family).used for family in measured}
    if barite and wanted["photoelectric"] is None:
        wanted["photoelectric"] = False
    used = tuple(family for family in measured if wanted[family] is not False)
    _check_count(well, settings, used)
    tables = end_point_tables(well.depth_m, logs, settings)
    logs[:, [family not in used for family in LOGS]] = np.nan

    # From here a row is a sample or a layer. A layer has the zone and the end points of its middle.
    middles, row_of = np.arange(len(logs)), np.arange(len(logs))
    if layers is not None:
        if not np.array_equal(layers.well.depth, well.depth):
            raise InputError(f"The layers are not those of {well.name}.")
        logs, row_of = _layer_means(layers, logs), layers.layer_of
        middles = (layers.fit.tops + layers.fit.stops - 1) // 2
    rows = _Rows(logs, tables, tables.step_of[middles], settings, allowed_components(well, settings))
    usual = _assumed(rows) if settings.components is None else in_order(settings.components)
    attempts = []
    for components, were_chosen, members in _groups(well, settings, usual, middles):
        if control:
            control.check()
        fit = rows.solve(components, members)
        rows.keep(components, members, fit)
        if tries_other_beds(settings, were_chosen):
            _try_other_beds(rows, members[fit.cost > _CLEAR_GAIN])
        attempts.append(Attempt(components, members, fit))

    def on_samples(values: Floats) -> Floats:
        return values if layers is None else layers.on_samples(values)

    volumes, misfit = on_samples(rows.volumes), on_samples(np.sqrt(rows.cost / np.maximum(rows.present, 1)))
    model = MineralModel(
        well,
        settings,
        usual,
        rows.components,
        volumes,
        misfit,
        measured,
        used,
        tables,
        rows.table_of[row_of],
        layers,
    )
    return replace(
        model, warnings=warnings(model, attempts, logs, row_of, barite), assumptions=assumptions(model)
    )


class _Rows:
    """The logs to explain, and the best answer so far."""

    def __init__(
        self,
        logs: Floats,
        tables: EndPointTables,
        table_of: Ints,
        settings: MineralSettings,
        components: tuple[str, ...],
    ) -> None:
        self.logs, self._tables, self.table_of, self.components = logs, tables, table_of, components
        self._sigma = [settings.log(family).sigma or kind.sigma for family, kind in LOGS.items()]
        self.present = np.isfinite(logs).sum(axis=1)
        self.volumes = np.full((len(logs), len(components)), np.nan)
        self.cost = np.full(len(logs), np.nan)

    def solve(self, components: tuple[str, ...], rows: Ints) -> VolumeFit:
        tables = self._tables.values[:, [PLACE[name] for name in components]]
        return solve_volumes(self.logs[rows], tables, self._sigma, self.table_of[rows])

    def keep(
        self, components: tuple[str, ...], rows: Ints, fit: VolumeFit, where: np.ndarray | None = None
    ) -> None:
        where = np.isfinite(fit.cost) if where is None else where
        self.volumes[rows[where]] = 0
        self.volumes[np.ix_(rows[where], [self.components.index(name) for name in components])] = fit.volumes[
            where
        ]
        self.cost[rows[where]] = fit.cost[where]


def _assumed(rows: _Rows) -> tuple[str, ...]:
    """With calcite, unless the logs could fix it hardly anywhere."""
    some = np.flatnonzero(rows.present >= 2)
    some = some[:: len(some) // 300 + 1]
    full, simple = (np.isfinite(rows.solve(components, some).cost).sum() for components in (USUAL, _SIMPLEST))
    return USUAL if full and full >= 0.02 * simple else _SIMPLEST


def _try_other_beds(rows: _Rows, misfits: Ints) -> None:
    to_beat = rows.cost[misfits] - _CLEAR_GAIN
    for mark, least, components in _OTHER_BEDS:
        fit = rows.solve(components, misfits)
        better = fit.cost < np.minimum(to_beat, GREAT_MISFIT**2 * rows.present[misfits])
        # With no log to spare, any bed would fit; and one of two components needs more than that.
        better &= rows.present[misfits] >= max(len(components), 3)
        better &= fit.volumes[:, components.index(mark)] > least
        if mark == "gas":
            # Without a crossover, gas would only stand in for a slow sonic.
            better &= separation(rows.logs[misfits]) < _GAS_SEPARATION
        rows.keep(components, misfits, fit, better)
        to_beat[better] = fit.cost[better]


def tries_other_beds(settings: MineralSettings, components_were_chosen: bool) -> bool:
    """Whether coal, salt and the like may stand in where the components do not fit."""
    return not components_were_chosen if settings.other_beds is None else settings.other_beds


def zone_components(well: Well, settings: MineralSettings) -> dict[str, tuple[str, ...]]:
    """By the name of each of the well's zones that has its own, the components."""
    names = [zone.name for zone in zones_of(well)] if settings.zones else []
    return {
        name: in_order(own.components) for own in settings.zones for name in zones_called(own.zone, names)
    }


def _groups(
    well: Well, settings: MineralSettings, usual: tuple[str, ...], middles: Ints
) -> Iterator[tuple[tuple[str, ...], bool, Ints]]:
    """Each set of components, whether the user chose it, and the rows for which it holds."""
    zones, own = zones_of(well), zone_components(well, settings)
    choices = [
        (own[zone.name], True) if zone.name in own else (usual, settings.components is not None)
        for zone in zones
    ]
    zone_of = zone_of_samples(well, zones)[middles]
    for choice in dict.fromkeys(choices):
        yield *choice, np.flatnonzero(np.array([held == choice for held in choices])[zone_of])


def _layer_means(layers: LayerModel, logs: Floats) -> Floats:
    """A log that covers less than half of a layer does not stand for it."""
    covered = np.column_stack([layers.mean_of(np.isfinite(log) * 1.0) >= 0.5 for log in logs.T])
    return np.where(covered, np.column_stack([layers.mean_of(log) for log in logs.T]), np.nan)


def _lacking_logs(well: Well, settings: MineralSettings) -> str:
    doubts = [curve.unit_doubt for curve in chosen_curves(well, settings).values() if curve.unit_doubt]
    has = listed(curve.name for curve in readable_curves(well, settings).values())
    needs = "Mineral volumes need at least two of gamma, density, neutron, sonic and PEF"
    return " ".join([f"{needs}; {well.name} has {f'only {has}' if has else 'none'}.", *doubts])


def _check_count(well: Well, settings: MineralSettings, used: tuple[str, ...]) -> None:
    if not used:
        raise SettingError("logs", "The model needs at least one log.")
    count = len(set(_SIMPLEST if settings.components is None else settings.components))
    if count > len(used) + 1 and not zone_components(well, settings):
        raise SettingError(
            "components",
            f"{count} components need {count - 1} logs, and the model has {len(used)}. "
            "Take out a component, or add a log.",
        )

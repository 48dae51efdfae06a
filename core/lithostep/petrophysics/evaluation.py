"""A petrophysical evaluation of one well."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from lithostep.arrays import Floats, read_only
from lithostep.blocking import LayerModel
from lithostep.errors import InputError, SettingError
from lithostep.petrophysics import chain
from lithostep.petrophysics.assumptions import notes_on
from lithostep.petrophysics.inputs import layer_medians, logs_of
from lithostep.petrophysics.model import EvaluatedZone, Evaluation
from lithostep.petrophysics.picks import Picks
from lithostep.petrophysics.resolving import in_use, resolved
from lithostep.petrophysics.settings import LogChoice, PetroSettings
from lithostep.petrophysics.special_rocks import coal, salt
from lithostep.petrophysics.water import WaterPick, pick_water
from lithostep.well import Well, WellZone, zones_of
from lithostep.well.conditioning import samples_between
from lithostep.well.zones import zone_of_samples

_CARBONATE_DENSITY = 2.695


def evaluate(
    well: Well, settings: PetroSettings | None = None, layers: LayerModel | None = None
) -> Evaluation:
    """Find shale volume, porosity, water saturation, permeability and pay along a well.

    What is not stated is picked from the logs, and the result's notes say so. Flagged values are left out.

    Parameters
    ----------
    well : Well
        Its tops give the zones.
    settings : PetroSettings, optional
        By default nothing is stated.
    layers : LayerModel, optional
        The well's layers, for `settings.by_layer`. By default it is blocked with its default settings.

    Returns
    -------
    Evaluation
        The curves, and the parameters of each zone. `summarise` sums it up.

    Raises
    ------
    InputError
        If the well has no log that gives shale volume or porosity.
    SettingError
        If a stated value is impossible, or a stated method lacks its log.

    Examples
    --------
    >>> from lithostep import Curve, Well
    >>> from lithostep.petrophysics import PetroSettings
    >>> logs = Curve("GR", [30], "gAPI"), Curve("RHOB", [2.32], "g/cm3"), Curve("RT", [20], "ohm.m")
    >>> settings = PetroSettings().with_values(gamma_clean=20, gamma_shale=120, rw=0.05)
    >>> result = evaluate(Well("A-1", [1000], curves=logs), settings)
    >>> [round(float(result[name].values[0]), 3) for name in ("VSH", "PHIT", "SW", "PAY")]
    [0.1, 0.2, 0.25, 1.0]
    """
    settings = settings or PetroSettings()
    picks = _picks(well, settings.logs)
    logs = picks.logs
    if not logs.curves.keys() - {"resistivity", "density_correction"}:
        said = (note.text for note in logs.notes if note.severity == "warning")
        needed = f"{well.name} has no gamma, SP, density, neutron, sonic or porosity log that can be used."
        raise InputError(" ".join([needed, *said]))
    inside = samples_between(well, settings.top, settings.base)
    zones = list(_zones(picks, settings, _inputs(picks, settings, layers)))
    # Rw is sought in the whole well, since the interval may hold no water.
    water = _water(picks, zones)
    if water:
        zones = [_with_water(zone, water) if zone.values["rw"] is None else zone for zone in zones]
    zones = list(filter(None, (_within(zone, settings, inside) for zone in zones)))
    values = _on_well(well, zones, [_results(zone) for zone in zones])
    evaluation = Evaluation(settings, tuple(zones), (), logs, values, water)
    return replace(evaluation, notes=notes_on(evaluation, picks))


def water_of_zone(evaluation: Evaluation, name: str) -> tuple[float, float]:
    """Rw from the least apparent Rw in the zones of one name, and the temperature at which it holds."""
    zones = [zone for zone in evaluation.zones if zone.zone.name == name]
    water = _water(_picks(evaluation.well, evaluation.settings.logs), zones, wanted=True)
    if water is None or water.depths is None:
        raise SettingError(
            "rw", f"{name} has too little clean, porous rock with a resistivity to pick Rw in."
        )
    return water.rw, water.temperature


@lru_cache(maxsize=4)
def _picks(well: Well, choices: tuple[LogChoice, ...]) -> Picks:
    """Kept, since a drag changes none of them."""
    return Picks(logs_of(well, choices))


def _inputs(picks: Picks, settings: PetroSettings, layers: LayerModel | None) -> dict[str, Any]:
    logs = picks.logs
    inputs: dict[str, Any] = logs.values | {"plain_shale": picks.plain_shale, "most_shale": picks.most_shale}
    inputs["shale_sonic"] = picks.shale_point["sonic"]
    if settings.by_layer:
        from lithostep.blocking import block_well

        layer_of = (block_well(logs.well) if layers is None else layers).layer_of
        if len(layer_of) != len(logs.well.depth):
            raise SettingError("layers", "The layers are those of another well.")
        inputs = {role: layer_medians(values, layer_of) for role, values in inputs.items()}
        inputs["layer"] = layer_of
    return inputs | {"washed_out": logs.washed_out, "near_washout": logs.near_washout}


def _zones(picks: Picks, settings: PetroSettings, inputs: dict[str, Any]) -> Iterator[EvaluatedZone]:
    logs = picks.logs
    zones = zones_of(logs.well)
    starts = np.searchsorted(zone_of_samples(logs.well, zones), np.arange(len(zones) + 1)).tolist()
    seams, beds = lru_cache(lambda lightest: coal(logs, lightest)), salt(logs)
    for zone, first, stop in zip(zones, starts, starts[1:], strict=False):
        if first == stop:
            continue
        rows = slice(first, stop)
        stated = settings.values_for(zone.name, (each.name for each in zones))
        try:
            values = resolved(picks, rows, stated)
        except SettingError as error:
            own = any(each.zone and each.name == error.field for each in settings.stated)
            raise SettingError(error.field, f"{zone.name}: {error}") if own else error from None
        mine = {role: log[rows] for role, log in inputs.items()}
        mine |= {"COAL": seams(values["coal_density"])[rows], "SALT": beds[rows] & (values["salt"] == "on")}
        mine["solid"] = mine["COAL"] | mine["SALT"]
        if "layer" in mine:
            varying = {name: held for name, held in values.items() if np.ndim(held)}
            values |= {name: layer_medians(held, mine["layer"]) for name, held in varying.items()}
        yield EvaluatedZone(zone, rows, stated, in_use(values, logs), values, mine)


def _water(picks: Picks, zones: list[EvaluatedZone], wanted: bool = False) -> WaterPick | None:
    open_zones = [zone for zone in zones if wanted or zone.values["rw"] is None]
    if not open_zones:
        return None
    parts = []
    for zone in open_zones:
        found = chain.volumes(zone.inputs, zone.values)
        parts.append(found | {"RWA": _apparent_rw(zone, found), "T": zone.values["temperature"]})
    found = _on_well(picks.logs.well, open_zones, parts)
    return pick_water(picks, found["RWA"], found["VSH"], found["PHIT"], found["T"])


def _with_water(zone: EvaluatedZone, water: WaterPick) -> EvaluatedZone:
    picked: dict[str, Any] = {
        "rw": water.rw * water.freshening[zone.rows],
        "rw_temperature": water.temperature,
    }
    if "layer" in zone.inputs:
        picked["rw"] = layer_medians(picked["rw"], zone.inputs["layer"])
    return replace(zone, values={**zone.values, **picked})


def _apparent_rw(zone: EvaluatedZone, found: dict[str, Floats]) -> Floats:
    porosity = np.where(found["PHIT"] > 0, found["PHIT"], np.nan)
    return zone.inputs["resistivity"] * porosity ** chain.cementation(found, zone.values) / zone.values["a"]


def _within(zone: EvaluatedZone, settings: PetroSettings, inside: Any) -> EvaluatedZone | None:
    """The part of a zone in the interval."""
    kept = np.flatnonzero(inside[zone.rows])
    if not len(kept):
        return None
    first, stop, start = int(kept[0]), int(kept[-1]) + 1, zone.rows.start

    def cut(held: Any) -> dict[str, Any]:
        return {name: value[first:stop] if np.ndim(value) else value for name, value in held.items()}

    top = zone.zone.top if settings.top is None else max(zone.zone.top, settings.top)
    base = zone.zone.base if settings.base is None else min(zone.zone.base, settings.base)
    return replace(
        zone,
        zone=WellZone(zone.zone.name, top, base),
        rows=slice(start + first, start + stop),
        values=cut(zone.values),
        inputs=cut(zone.inputs),
    )


def _results(zone: EvaluatedZone) -> dict[str, Any]:
    found = chain.results(zone.inputs, zone.values)
    oil = found["PORE"] * (1 - found["SW"])
    matrix = np.where(zone.inputs["solid"], 0, np.maximum(1 - found["VSH"] - found["PHIE"], 0))
    carbonate = zone.values["matrix_density"] >= _CARBONATE_DENSITY
    return found | {
        "BVW": found["PORE"] - oil,
        "BVH": oil,
        "SWNET": np.where(found["NET"] == 1, found["SW"], np.nan),
        "VSAND": np.where(carbonate, 0 * matrix, matrix),
        "VCARB": matrix * carbonate,
        "RHOMA": zone.values["matrix_density"],
        "RW": np.where(np.isfinite(zone.inputs["resistivity"]), chain.water_resistivity(zone.values), np.nan),
        "RWA": _apparent_rw(zone, found),
        "COAL": zone.inputs["COAL"],
        "SALT": zone.inputs["SALT"],
        "BADHOLE": zone.inputs["washed_out"],
    }


def _on_well(well: Well, zones: list[EvaluatedZone], parts: list[dict[str, Any]]) -> dict[str, Floats]:
    whole = {name: np.full(len(well.depth), np.nan) for name in parts[0]}
    for zone, part in zip(zones, parts, strict=True):
        for name, values in part.items():
            whole[name][zone.rows] = values
    return {name: read_only(values) for name, values in whole.items()}

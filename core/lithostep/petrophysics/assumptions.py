"""What an evaluation assumed, and what should be checked, in words."""

from collections.abc import Iterator

import numpy as np

from lithostep.petrophysics.doubts import doubts_of_pay, doubts_of_water
from lithostep.petrophysics.model import EvaluatedZone, Evaluation
from lithostep.petrophysics.parameters import PARAMETERS
from lithostep.petrophysics.phrasing import length, metres, only_in, places, unstated
from lithostep.petrophysics.picks import Picks
from lithostep.petrophysics.resolving import SURFACE_C
from lithostep.phrases import listed
from lithostep.well import Note, zones_of
from lithostep.well.listed_path import TOPS_TABLE
from lithostep.well.vertical import vertical_doubts
from lithostep.well.zones import zones_called

_MUCH_FRESHER = 1.3


def notes_on(evaluation: Evaluation, picks: Picks) -> tuple[Note, ...]:
    """Warnings first, the gravest at their head."""
    warnings = (
        *doubts_of_water(evaluation),
        *_lacks(evaluation, picks),
        *doubts_of_pay(evaluation),
        *vertical_doubts(evaluation.logs.well),
        *_idle_settings(evaluation),
    )
    remarks = (*_picked(evaluation), *_set_aside(evaluation))
    notes = (*(Note(text, severity="warning") for text in warnings), *map(Note, remarks))
    return tuple(sorted((*notes, *evaluation.logs.notes), key=lambda note: note.severity != "warning"))


def _lacks(evaluation: Evaluation, picks: Picks) -> Iterator[str]:
    logs, values, zones = evaluation.logs, evaluation.values, evaluation.zones
    if predicted := [curve.name for curve in evaluation.inputs.values() if curve.predicted]:
        yield f"{listed(predicted)}: predicted, not measured, and so is all that follows from it."
    if not np.isfinite(values["PHIT"]).any():
        yield "No density, neutron, sonic or porosity log covers these depths: there is only shale volume."
        return
    if not logs.has("resistivity"):
        yield "There is no resistivity log, so there is no saturation and no pay."
    elif (family := logs.curves["resistivity"].family) and family.key.startswith("resistivity_"):
        name = logs.curves["resistivity"].name
        yield f"{name} is a {family.title.lower()} log, so it reads mud filtrate too; Sw may be far out."
    if any(zone.values["shale"] == "none" for zone in unstated(evaluation, "shale")):
        yield "No log gives shale volume, so all rock is taken as clean. Net rock is overstated."
    if (doubt := picks.gamma_lines[2]) and unstated(evaluation, "gamma_clean"):
        yield doubt
    methods = {zone.values["porosity"] for zone in unstated(evaluation, "porosity")}
    if "log" in methods:
        yield f"There is no density log, so the porosity is {logs.curves['porosity'].name} as it stands."
    if methods & {"raymer", "neutron"}:
        log = "sonic" if "raymer" in methods else "neutron"
        yield f"There is no density log. Porosity from the {log} is too high in shale and wrong in gas."
    if unstated(evaluation, "matrix_density") and not logs.has("density", "neutron"):
        yield "The matrix is taken as sandstone: without both density and neutron the logs cannot tell."
    if (
        any(zone.values["temperature_depth"] is not None for zone in zones)
        and logs.well.datums.reference is None
    ):
        yield "The height of the depth reference is not known, and is taken as sea level for the temperature."
    blind = np.isfinite(values["COAL"]) & np.isnan(values["NET"])
    if blind.any() and np.isfinite(values["PHIT"]).any():
        logged = np.flatnonzero(np.isfinite(values["PHIT"]))
        blind[: logged[0]] = blind[logged[-1] :] = False
        if metres(evaluation, blind) >= 1:
            yield (
                f"Of the rock that is not known, {length(evaluation, blind)} lies among the porosity logs: "
                f"they are missing, flagged or impossible {places(evaluation, blind)}."
            )


def _idle_settings(evaluation: Evaluation) -> Iterator[str]:
    names = [zone.name for zone in zones_of(evaluation.well)]
    stated = evaluation.settings.stated
    if absent := [each.zone for each in stated if each.zone and not zones_called(each.zone, names)]:
        yield f"There is no zone {listed(map(repr, dict.fromkeys(absent)))}, so its parameters are not used."
    given = {name for zone in evaluation.zones for name in zone.stated}
    used = {name for zone in evaluation.zones for name in zone.stated if name in zone.used}
    if any("rw_temperature" in zone.stated for zone in unstated(evaluation, "rw")):
        used.discard("rw_temperature")
    if idle := [name for name in PARAMETERS if name in given - used]:
        yield f"Stated, but of no effect with these methods and logs: {', '.join(idle)}."


def _picked(evaluation: Evaluation) -> Iterator[str]:
    def span(name: str) -> str:
        picked = [float(zone.parameters[name] or 0) for zone in unstated(evaluation, name)]
        return " to ".join(dict.fromkeys(f"{value:.3g}" for value in (min(picked), max(picked))))

    def picked_as(name: str, value: object) -> list[EvaluatedZone]:
        return [zone for zone in unstated(evaluation, name) if zone.values[name] == value]

    logs, zones = evaluation.logs, evaluation.zones
    timed = [
        zone for zone in unstated(evaluation, "temperature") if zone.values["rw_temperature"] is not None
    ]
    gradient = timed[0].values["temperature_gradient"] if timed else 0

    def gamma_line(end: str) -> str:
        value = f"{span(f'gamma_{end}')} {logs.curves['gamma'].symbol}".strip()
        return f"The {end} gamma line was picked, without hot shale, coal and salt: {value}."

    remarks = {
        gamma_line(end): picked
        for end in ("clean", "shale")
        if (picked := unstated(evaluation, f"gamma_{end}"))
    }
    checked, gas_corrected = picked_as("shale_check", "on"), picked_as("porosity", "density_gas")
    drifting = unstated(evaluation, "sp_shale")
    matrix = unstated(evaluation, "matrix_density") * logs.has("density", "neutron")
    remarks |= {
        "The SP base line was picked as one value. If it drifts, state it by zone.": drifting,
        "Shale volume is overruled where neutron and density plainly show shale, or sand.": checked,
        "The matrix is quartz, or calcite or dolomite where clean rock reads so on neutron-density.": matrix,
        "Porosity is from the density, and a third of the way to the neutron in gas.": gas_corrected,
        "Shale's own porosity follows the shales nearby.": unstated(evaluation, "shale_porosity"),
        f"The temperature is assumed: {SURFACE_C:g} °C at the surface, {gradient:g} °C per 100 m.": timed,
        "Rw has no temperature of its own, and is taken as that in the formation.": [
            zone for zone in zones if "rw" in zone.stated and "rw_temperature" not in zone.stated
        ],
        "Permeability is not calibrated to core, and may be out by a factor of ten.": [
            zone for zone in zones if zone.values["permeability"] != "core"
        ],
    }
    textbook: dict[tuple[EvaluatedZone, ...], list[str]] = {}
    for name in (name for name in ("a", "m", "n") if unstated(evaluation, name)):
        textbook.setdefault(tuple(unstated(evaluation, name)), []).append(f"{name} = {span(name)}")
    remarks |= {f"Textbook values: {', '.join(said)}.": list(held) for held, said in textbook.items()}
    yield from (text + only_in(evaluation, held) for text, held in remarks.items() if held)
    water = evaluation.water
    if (
        water
        and (most := max(water.freshening[zone.rows].max() for zone in evaluation.zones)) > _MUCH_FRESHER
    ):
        yield f"Where Rw is picked it follows fresher rock, up to {most:.2g} times the least."
    yield from lack_of_survey(evaluation)


def lack_of_survey(evaluation: Evaluation) -> Iterator[str]:
    """What the vertical depths rest on in its place, unless a warning says it."""
    logs = evaluation.logs
    if logs.vertical.curve:
        yield f"The well has no survey, so vertical depths are those of its curve {logs.vertical.curve.name}."
    elif logs.well.deviation_lender == TOPS_TABLE:
        return
    elif logs.well.borrows_deviation:
        yield "The well has no survey, so vertical depths are those of its checkshot table."
    elif logs.well.survey is None:
        yield "The well has no survey, and is taken as vertical."


def _set_aside(evaluation: Evaluation) -> Iterator[str]:
    values = evaluation.values
    for name in ("COAL", "SALT"):
        if (found := values[name] == 1).any():
            yield f"{length(evaluation, found)} is taken as {name.lower()}, without porosity."
    by_sonic = (values["BADHOLE"] == 1) & np.isnan(evaluation.logs.values["density"]) & (values["PHIT"] > 0)
    if by_sonic.any() and any("bad_hole" in zone.used for zone in evaluation.zones):
        yield f"In {length(evaluation, by_sonic)} of washouts the porosity is from the sonic, less its shale."
    if evaluation.settings.by_layer:
        unblocked = sum(int((zone.inputs["layer"] < 0).sum()) for zone in evaluation.zones)
        yield "Each log is its median in each layer." + " Outside the layers it is by sample." * bool(
            unblocked
        )

"""What a mineral model assumed, and where it has no answer or a poor one, in words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from lithostep.arrays import Bools, Floats, Ints, true_runs
from lithostep.blocking.lithology.components import DENSITY, GAMMA, LOGS, PLACE, SONIC
from lithostep.blocking.lithology.scales import CLEAN_GAPI, SHALE_GAPI, has_relative_scale
from lithostep.minerals.model import GREAT_MISFIT, MineralModel
from lithostep.minerals.readings import chosen_curves
from lithostep.minerals.solver import VolumeFit
from lithostep.phrases import counted, listed
from lithostep.well import Well
from lithostep.well.zones import zones_called, zones_of

_POORLY_FIXED = 0.2
_PLACES_NAMED = 2


@dataclass(frozen=True, eq=False)
class Attempt:
    """One set of components, fitted to some of the rows: the samples or the layers."""

    components: tuple[str, ...]
    rows: Ints
    fit: VolumeFit


def warnings(
    model: MineralModel, attempts: Sequence[Attempt], logs: Floats, row_of: Ints, barite: str
) -> tuple[str, ...]:
    """`logs` are the rows that were inverted, and `row_of` gives each sample's, or -1."""
    said = list(_on_logs(model, barite))
    present = np.isfinite(logs).sum(axis=1)

    def where(rows: Ints) -> str:
        marked = np.zeros(len(logs) + 1, bool)
        marked[rows] = True
        return extent_text(model.well, marked[row_of])

    for attempt in attempts:
        names, needed = listed(attempt.components, 20), len(attempt.components) - 1
        left, answered = present[attempt.rows], np.isfinite(attempt.fit.cost)
        if (few := (left > 0) & (left < needed)).any():
            said.append(f"No answer {where(attempt.rows[few])}: {names} need {counted(needed, 'log')}.")
        if (alike := ~answered & (left >= needed)).any():
            said.append(f"No answer {where(attempt.rows[alike])}: the logs there cannot tell {names} apart.")
        if not answered.any():
            continue
        errors = np.median(attempt.fit.errors[answered], axis=0)
        if poor := [
            name for name, error in zip(attempt.components, errors, strict=True) if error > _POORLY_FIXED
        ]:
            said.append(f"The logs fix {listed(poor)} only to about ±{errors.max():.1f}.")
        if (exact := answered & (left == needed)).sum() > 0.1 * answered.sum():
            said.append(
                f"No log is spare {where(attempt.rows[exact])}, so a small misfit there proves little."
            )
    if (great := model.misfit > GREAT_MISFIT).any():
        said.append(f"The components do not explain the logs {extent_text(model.well, great)}.")
    if not present.any():
        said.append("No answer: every value of the logs is flagged, or lies outside the layers.")
    return tuple(dict.fromkeys(said))


def extent_text(well: Well, samples: Bools) -> str:
    """How much of a well some samples are, and the longest stretches of them, to stand in a sentence."""
    tops, bases = well.sample_extents
    starts, stops = true_runs(samples)
    longest = np.sort(np.argsort(tops[starts] - bases[stops - 1], kind="stable")[:_PLACES_NAMED])
    ends = [(f"{tops[starts[run]]:.0f}", f"{bases[stops[run] - 1]:.0f}") for run in longest]
    places = ", ".join(top if top == base else f"{top}–{base}" for top, base in ends)
    if len(starts) <= _PLACES_NAMED:
        return f"at {places} {well.depth_unit}"
    return f"in {(bases - tops)[samples].sum():,.1f} {well.depth_unit} (longest at {places})"


def _on_logs(model: MineralModel, barite: str) -> Iterator[str]:
    for family, curve in chosen_curves(model.well, model.settings).items():
        wanted = model.settings.log(family).curve
        if wanted and model.well.find(wanted) is not curve:
            yield f"{curve.name} stands in for {wanted}, which is no {family} log of this well."
        if family not in model.measured:
            lacking = "It needs a density." if family == "photoelectric" else "It does not vary."
            yield f"{curve.name} is left out. {curve.unit_doubt or lacking}"
        elif family == "photoelectric" and barite:
            state = "is used, but seems" if family in model.used else "is left out, as it seems"
            yield f"{curve.name} {state} spoiled by barite mud: {barite}."
        elif family in model.used and curve.predicted:
            yield f"{curve.name} is predicted, not measured, so it is no independent evidence."
    names = [zone.name for zone in zones_of(model.well)]
    if idle := [own.zone for own in model.settings.zones if not zones_called(own.zone, names)]:
        yield f"The components for {listed(idle)} are idle: this well has no such zone."


def assumptions(model: MineralModel) -> tuple[str, ...]:
    said = []
    if model.settings.components is None:
        blind = "" if "calcite" in model.usual else " These logs cannot tell limestone from sandstone."
        said.append(f"The rock is taken as {listed(model.usual)}.{blind}")
    chosen = {*model.usual, *(name for zone in model.settings.zones for name in zone.components)}
    for name in (name for name in model.found if name not in chosen):
        title = "Gas or light oil" if name == "gas" else name.capitalize()
        said.append(f"{title} fits far better {extent_text(model.well, model.volume(name) > 0)}.")
    said += _on_end_points(model)
    gamma, neutron = (model.measured[log] if log in model.used else None for log in ("gamma", "neutron"))
    if gamma and has_relative_scale(gamma):
        said.append(
            f"{gamma.name} is not in gAPI: its low and high readings are taken as "
            f"{CLEAN_GAPI:g} and {SHALE_GAPI:g}."
        )
    if neutron and neutron.matrix != "limestone":
        how = f"is moved from the {neutron.matrix} to" if neutron.matrix else "is taken to be on"
        said.append(f"{neutron.name} {how} the limestone scale.")
    return tuple(said)


def _on_end_points(model: MineralModel) -> Iterator[str]:
    from_well = model.tables.from_well & [family in model.used for family in LOGS]

    def span(component: str, column: int) -> str:
        unit = list(LOGS.values())[column].unit
        return f"{span_text(model.tables.values[:, PLACE[component], column])} {unit}"

    if "shale" in model.components:
        given = {point.family for point in model.settings.end_points if point.component == "shale"}
        shown = [span("shale", column) for column in (GAMMA, DENSITY) if from_well[PLACE["shale"], column]]
        if from_well[PLACE["shale"]].any():
            yield f"Shale is read from the well's own shales{': ' * bool(shown)}{', '.join(shown)}."
        elif not given >= set(model.used):
            yield "No shale was found in the well, so a typical one is assumed."
    if "quartz" in model.components and from_well[PLACE["quartz"], GAMMA]:
        yield f"The grains of clean sand read {span('quartz', GAMMA)}."
    if "water" in model.components and from_well[PLACE["water"], SONIC]:
        yield f"Where shales are uncompacted, pore water counts as slower: {span('water', SONIC)}."


def span_text(values: Floats) -> str:
    """The least and the greatest value, or the one if they print alike."""
    low, high = (
        f"{value:.3g}" if abs(value) < 1000 else f"{value:.0f}" for value in (values.min(), values.max())
    )
    return low if low == high else f"{low} to {high}"


def headline(model: MineralModel) -> str:
    """How much of the well has volumes, and how well they fit."""
    answered = np.isfinite(model.misfit)
    if not answered.any():
        return "The logs fix these components nowhere in the well."
    tops, bases = model.well.sample_extents
    share = f"{(bases - tops)[answered].sum():,.0f} of {bases[-1] - tops[0]:,.0f} {model.well.depth_unit}"
    by = "sample" if model.layers is None else "layer"
    return f"Volumes by {by} in {share}; median misfit {np.nanmedian(model.misfit):.1f}σ."


def describe(model: MineralModel) -> list[str]:
    """The settings and the remarks, for prints and files."""
    settings = model.settings
    logs = (
        f"{model.measured[family].name} ({'U ' * (family == 'photoelectric')}"
        f"±{settings.log(family).sigma or LOGS[family].sigma:g} {LOGS[family].unit})"
        for family in model.used
    )
    points = [f"{p.component} {p.value:g} {LOGS[p.family].unit}" for p in settings.end_points]
    return [
        f"Minerals: {', '.join(model.usual)}",
        *(f"In {own.zone}: {', '.join(own.components)}" for own in settings.zones),
        f"From {', '.join(logs)}",
        *([f"End points that were set: {', '.join(points)}"] if points else []),
        headline(model),
        *model.assumptions,
        *model.warnings,
    ]

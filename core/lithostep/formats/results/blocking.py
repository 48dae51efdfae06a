"""Exports of a layer model."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from lithostep.arrays import Floats
from lithostep.blocking import Confidence, LayerModel, LearnedRocks, split_trend, summarise, transitions
from lithostep.blocking.analysis.confidence import probability_columns
from lithostep.blocking.analysis.description import describe
from lithostep.blocking.analysis.statistics import statistics_columns
from lithostep.blocking.fitting.columns import Column
from lithostep.blocking.lithology.labels import code_names, rock_title
from lithostep.blocking.model import layer_columns
from lithostep.blocking.samples import own_scale
from lithostep.formats.files.output import PathLike, write_csv
from lithostep.formats.las import write_las
from lithostep.version import __version__
from lithostep.well import Curve, Well
from lithostep.well.history import made_by
from lithostep.well.model import unused_name


def write_layers(path: PathLike, model: LayerModel, confidence: Confidence | None = None) -> None:
    """Write a CSV with a row for each layer, in the well's depth unit and the curves' own units.

    The columns are `top`, `base`, `thickness`, `rock`, and for each log `NAME` (the fitted level),
    `NAME_mean` and `NAME_sd`. Trends add `NAME_step` and `NAME_slope`; averaging adds `NAME_travel_time` or
    `NAME_backus`. Last come `named_by`, such as "row 3" of the rock table, and `second_rock`, the next other
    rock that claims the layer. A learned model then adds `P_NAME` for each rock, and `unlike` (1 or 0),
    which are blank where it names nothing.

    Parameters
    ----------
    path : str or path
        The file to write.
    model : LayerModel
        The blocked well.
    confidence : Confidence, optional
        The model's own, to add `top_probability`, `rock_probability` and `probability_basis`.

    Raises
    ------
    OutputError
        If the file cannot be written.

    Examples
    --------
    >>> from pathlib import Path
    >>> from lithostep import Curve, Well, block_well
    >>> gamma = Curve("GR", [111, 109, 110, 112, 31, 29, 30, 32], "gAPI")
    >>> write_layers("layers.csv", block_well(Well("A-1", range(1000, 1008), curves=(gamma,))))
    >>> for line in Path("layers.csv").read_text().splitlines():
    ...     print(line.split(",")[:4])
    ['top', 'base', 'thickness', 'rock']
    ['1000', '1003.5', '3.5', 'Shale']
    ['1003.5', '1007', '3.5', 'Sandstone']
    """
    columns = layer_columns(model, probability_columns(confidence) if confidence else [])
    _write(path, columns + _learned_columns(model))


def _learned_columns(model: LayerModel) -> list[Column]:
    if model.learned is None:
        return []
    chances, unlike = _where_named(model.learned)
    return [*(Column(f"P_{rock}", values) for rock, values in chances.items()), Column("unlike", unlike)]


def _where_named(learned: LearnedRocks) -> tuple[dict[str, Floats], Floats]:
    """The chances and `unlike`, missing where the model names nothing: 0 would be an answer."""
    named = np.any(list(learned.chances.values()), axis=0)
    chances = {rock: np.where(named, values, np.nan) for rock, values in learned.chances.items()}
    return chances, np.where(named, learned.unlike, np.nan)


def _learned_curves(model: LayerModel, taken: list[str]) -> list[Curve]:
    if model.learned is None:
        return []
    chances, unlike = _where_named(model.learned)
    wanted = [(f"P_{rock}", values, f"Probability of {rock_title(rock)}") for rock, values in chances.items()]
    wanted.append(("UNLIKE", unlike, "1 where the logs are unlike those learned from"))
    curves: list[Curve] = []
    for title, values, meaning in wanted:
        name = unused_name(
            re.sub(r"\W+", "_", title.upper(), flags=re.ASCII), [*taken, *(each.name for each in curves)]
        )
        curves.append(Curve(name, model.on_samples(values), "", meaning))
    return curves


def write_statistics(path: PathLike, model: LayerModel, net_rocks: Collection[str] | None = None) -> None:
    """Write a CSV with a row for each zone and rock, as `summarise(model, net_rocks)` gives them.

    The columns are `zone`, `rock`, `layers`, `thickness`, `share`, `net_to_gross`, and for each log
    `NAME_mean` and `NAME_sd`.

    Parameters
    ----------
    path : str or path
        The file to write.
    model : LayerModel
        The blocked well.
    net_rocks : collection of str, optional
        The rocks that count as net. None takes those of the model's rock table.
    """
    _write(path, statistics_columns(summarise(model, net_rocks)))


def _write(path: PathLike, columns: list[Column]) -> None:
    write_csv(path, [each.title for each in columns], zip(*(each.values for each in columns), strict=True))


def write_transitions(path: PathLike, model: LayerModel) -> None:
    """Write a CSV of how often each rock (column) lies directly on each other (row).

    Parameters
    ----------
    path : str or path
        The file to write.
    model : LayerModel
        The blocked well.
    """
    write_counts(path, "below", transitions(model))


def write_counts(path: PathLike, corner: str, counts: Counter[tuple[str, str]]) -> None:
    names = sorted({name for pair in counts for name in pair})
    write_csv(path, [corner, *names], ([row, *(counts[row, column] for column in names)] for row in names))


def write_tops(path: PathLike, model: LayerModel) -> None:
    """Write the layers' tops as other programs import markers: a CSV of well, name and measured depth.

    Parameters
    ----------
    path : str or path
        The file to write.
    model : LayerModel
        The blocked well. A top is named by its layer's rock and number, as "Shale 12".
    """
    well = model.well
    rows = (
        (well.name, f"{rock} {i + 1}", top)
        for i, (rock, top) in enumerate(zip(model.rocks, model.tops.tolist(), strict=True))
    )
    write_csv(path, ["well", "name", f"MD ({well.depth_unit})"], rows)


def blocked_well(model: LayerModel, confidence: Confidence | None = None) -> Well:
    """The well with its blocked logs as further curves.

    Parameters
    ----------
    model : LayerModel
        The blocked well.
    confidence : Confidence, optional
        The model's own, to add the probabilities `P_BOUNDARY` and `P_ROCK`.

    Returns
    -------
    Well
        A copy with `NAME_BLK` for each blocked log, and `ROCK` (`ROCK_BLK` if that name is taken) with the
        numbers of `RockTable.code`. Trends add `NAME_STEP` and `NAME_TREND`. A learned model adds `P_NAME`
        for each rock, and `UNLIKE`.
    """
    well = model.well
    table = model.settings.rocks
    names = dict.fromkeys([*model.curves, *model.averages])
    added = [
        Curve(
            f"{log.name}_BLK",
            model.blocked(log.name),
            log.unit,
            f"{log.name}, blocked",
            predicted=log.predicted,
        )
        for log in (well[name] for name in names)
    ]
    if model.settings.trend:
        split = split_trend(model)
        for log, (curve, used) in enumerate(zip(model.space.curves, model.settings.used, strict=True)):
            steps, line = (
                own_scale(part[:, log], used.logarithmic)
                for part in (model.on_samples(split.steps), split.line)
            )
            unit, how = ("", "a factor on") if used.logarithmic else (curve.unit, "added to")
            added.append(Curve(f"{curve.name}_STEP", steps, curve.unit, f"Steps of {curve.name}"))
            added.append(Curve(f"{curve.name}_TREND", line, unit, f"Broken line, {how} the steps"))
    codes = {rock: table.code(rock) for rock in set(model.rocks)}
    rock_log = model.on_samples(np.array([codes[rock] for rock in model.rocks], float))
    added.append(
        Curve("ROCK_BLK" if "ROCK" in well else "ROCK", rock_log, "", "Rock code, listed under Other")
    )
    if confidence:
        above = f"Probability of a boundary just above, {confidence.kind}"
        of_rock = f"Probability of the layer's rock, {'learned' if confidence.learned else confidence.kind}"
        added.append(Curve("P_BOUNDARY", confidence.boundary, "", above))
        added.append(Curve("P_ROCK", model.on_samples(confidence.own_rock), "", of_rock))
    added += _learned_curves(model, [curve.name for curve in added])
    return replace(well.with_curves(*_with_histories(added, model)), notes=())


def _with_histories(curves: list[Curve], model: LayerModel) -> list[Curve]:
    """Every fitted log bears on the boundaries, and so on each of these curves."""
    sigmas = ", ".join(f"{log.sigma * model.sigma_scale:.4g}" for log in model.settings.used)
    fit = f"{len(model):,} layers, persistence {model.settings.persistence:g}, sigma {sigmas}"
    fitted = [model.well[name] for name in model.curves]
    averaged = {f"{name}_BLK": [model.well[name]] for name in model.averages}
    return [
        replace(c, history=made_by(f"{c.description} ({fit})", [*fitted, *averaged.get(c.name, ())]))
        for c in curves
    ]


def write_blocked_las(path: PathLike, model: LayerModel, confidence: Confidence | None = None) -> None:
    """Write `blocked_well` as a LAS file, with the fit's settings and the rock codes under ~Other.

    Parameters
    ----------
    path : str or path
        The file to write.
    model : LayerModel
        The blocked well.
    confidence : Confidence, optional
        The model's own, to add the probabilities `P_BOUNDARY` and `P_ROCK`.
    """
    table = model.settings.rocks
    # Many LAS readers take nothing but ASCII.
    settings = (line.replace("λ", "lambda").replace("σ", "sigma") for line in describe(model, symbols=False))
    lines = [f"Blocked by Lithostep {__version__}", *settings]
    key = (f"Rock {table.code(name)} = {code_names().get(name, name)}" for name in table.names)
    lines += ["Rock 0 = unassigned", *key]
    if confidence:
        lines += [f"Probabilities: {confidence.basis}", *confidence.meaning]
    write_las(path, blocked_well(model, confidence), "\n".join(lines))

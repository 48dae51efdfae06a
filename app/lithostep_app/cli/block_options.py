"""The options of `lithostep block` that choose the fit."""

from collections.abc import Callable
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from lithostep import BlockingSettings, LithostepError
from lithostep.blocking import (
    FitOverrides,
    Noise,
    NoisyInterval,
    Picks,
    RockInterval,
    RockModel,
    RockTable,
    Zone,
)
from lithostep_app.cli.common import FILE, comma_list, number

_OPTIONS = (
    click.option(
        "--curves",
        default="",
        metavar="A,B",
        help="The logs to fit. Default: gamma, density, neutron, sonic, and others where those are lacking.",
    ),
    click.option(
        "--lambda", "persistence", type=float, metavar="X", help="Persistence λ, from 0 to below 1."
    ),
    click.option(
        "--sigma",
        multiple=True,
        metavar="A=10,B=0.05",
        help="Noise σ in each log's unit (decades for resistivity). With it, noise is "
        "independent and there is no least thickness, unless you ask.",
    ),
    click.option(
        "--levels",
        multiple=True,
        metavar="A=LOW:HIGH:COUNT,...",
        help="Level grids; logarithmic for resistivity.",
    ),
    click.option(
        "--weight", multiple=True, metavar="A=2,B=0.5", help="Each log's say in the fit; 1 unless given."
    ),
    click.option("--layers", type=int, metavar="N", help="Scale all σ to get this many layers."),
    click.option("--thickness", type=float, metavar="T", help="Scale all σ to get this mean thickness."),
    click.option("--top", type=float, metavar="D", help="Fit from this depth."),
    click.option("--base", type=float, metavar="D", help="Fit down to this depth."),
    click.option(
        "--rocks",
        type=FILE,
        metavar="FILE|PRESET",
        help="A rock table, a learned model (.json), or a preset: general (the default), clastics, "
        "carbonates, coal or water.",
    ),
    click.option(
        "--constant-lambda",
        is_flag=True,
        default=None,
        help="With a learned model: do not use its boundaries, only its rocks.",
    ),
    click.option(
        "--net",
        default="",
        metavar="ROCK,...",
        help="The net rocks in --statistics. Default: those of the rock table.",
    ),
    click.option(
        "--template", type=FILE, metavar="FILE", help="Start from a template instead of the defaults."
    ),
    click.option(
        "--trend", is_flag=True, default=None, help="Slowly varying layers: steps plus a broken line."
    ),
    click.option(
        "--trend-length", type=float, metavar="D", help="A log may drift by about σ over this length."
    ),
    click.option("--least-thickness", type=float, metavar="T", help="No layer is thinner; 0 for no limit."),
    click.option(
        "--correlation-length", type=float, metavar="D", help="Of the noise; 0 for independent noise."
    ),
    click.option("--correlated-share", type=float, metavar="X", help="How much of a slow change is noise."),
    click.option("--spike-width", type=float, metavar="D", help="Excursions up to this wide make no layer."),
    click.option(
        "--washout", type=float, metavar="X", help="σ grows by this share for each inch of washout."
    ),
    click.option(
        "--noisy", multiple=True, metavar="TOP:BASE[=FACTOR]", help="Multiply σ here, by 3 unless given."
    ),
    click.option("--pin", multiple=True, metavar="D1,D2,...", help="Boundaries that the fit must keep."),
    click.option("--join", multiple=True, metavar="TOP:BASE", help="No boundary in this interval."),
    click.option("--set-rock", multiple=True, metavar="TOP:BASE=ROCK", help="One layer, of this rock."),
    click.option(
        "--force-tops", "tops_are_boundaries", is_flag=True, default=None, help="Every top is a boundary."
    ),
    click.option(
        "--zone",
        multiple=True,
        metavar="TOP=FACTOR[:LAMBDA[:LEAST]]",
        help="A zone's own factor on σ, λ and least thickness.",
    ),
    click.option(
        "--averaging",
        type=click.Choice(["level", "travel-time", "backus"], case_sensitive=False),
        help="What the blocked sonic and density are.",
    ),
)


def fit_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def choices_from(options: dict[str, Any], rocks: RockTable | RockModel | None) -> FitOverrides:
    """What the `fit_options` ask for; `rocks` is the table or model that --rocks names."""
    given = {name: value for name, value in options.items() if value is not None and value != ()}
    given.pop("rocks", None)
    if isinstance(rocks, RockTable):
        given["rocks"] = rocks
    if "constant_lambda" in given:
        given["learned_boundaries"] = False
    if "averaging" in given:
        given["averaging"] = given["averaging"].replace("-", " ")
    if "zone" in given:
        given["zones"] = tuple(_zone(name, text) for name, text in _pairs(given["zone"], "--zone").items())
    if "noisy" in given:
        given["intervals"] = tuple(_noisy(text) for text in given["noisy"])
    if {"pin", "join", "set_rock"} & given.keys():
        pins = tuple(number(text, "--pin") for text in comma_list(",".join(options["pin"])))
        given["picks"] = Picks(
            pins,
            tuple(_interval(text, "--join") for text in options["join"]),
            tuple(map(_rock, options["set_rock"])),
        )
    start = None
    if "template" in given:
        from lithostep.project.storage.template import load_template

        start = load_template(given["template"]).settings_for
    sigma, levels, weights = (
        _pairs(comma_list(",".join(options[name])), f"--{name}") for name in ("sigma", "levels", "weight")
    )
    changes, noise = (
        {field.name: given[field.name] for field in fields(kind) if field.name in given}
        for kind in (BlockingSettings, Noise)
    )
    return FitOverrides(
        curves=tuple(comma_list(options["curves"])),
        sigma={name: number(text, "--sigma") for name, text in sigma.items()},
        levels={name: _grid(text) for name, text in levels.items()},
        weights={name: number(text, "--weight") for name, text in weights.items()},
        changes=changes,
        noise=noise,
        start=start,
        net=tuple(comma_list(options["net"])) or None,
        learned=rocks if isinstance(rocks, RockModel) else None,
    )


def named_model(path: Path) -> RockModel | None:
    """The model in the file that --rocks names; None if that is meant to be a table or a preset."""
    from lithostep.project.storage.rock_model import load_rock_model, starts_as_json

    meant = path.suffix.lower() == ".json" or (path.is_file() and starts_as_json(path))
    return load_rock_model(path) if meant else None


def _pairs(parts: list[str], option: str) -> dict[str, str]:
    pairs = {}
    for part in parts:
        name, _, value = part.rpartition("=")
        if not name:
            raise LithostepError(f"{option}: '{part}' is not of the form NAME=VALUE.")
        pairs[name.strip()] = value
    return pairs


def _grid(text: str) -> tuple[float, float, int]:
    parts = [number(part, "--levels") for part in text.split(":")]
    if len(parts) != 3 or not parts[2].is_integer():
        raise LithostepError(f"--levels: '{text}' is not LOW:HIGH:COUNT with a whole COUNT.")
    return parts[0], parts[1], int(parts[2])


def _interval(text: str, option: str) -> tuple[float, float]:
    ends = [number(part, option) for part in text.split(":")]
    if len(ends) != 2:
        raise LithostepError(f"{option}: '{text}' is not TOP:BASE.")
    return ends[0], ends[1]


def _noisy(text: str) -> NoisyInterval:
    interval, _, factor = text.partition("=")
    return NoisyInterval(
        *_interval(interval, "--noisy"), number(factor, "--noisy") if factor else NoisyInterval.factor
    )


def _rock(text: str) -> RockInterval:
    interval, _, rock = text.partition("=")
    if not rock.strip():
        raise LithostepError(f"--set-rock: '{text}' is not TOP:BASE=ROCK.")
    return RockInterval(*_interval(interval, "--set-rock"), rock.strip())


def _zone(name: str, text: str) -> Zone:
    parts = [number(part, "--zone") if part else None for part in text.split(":")]
    if len(parts) > 3:
        raise LithostepError(f"--zone: '{text}' is not FACTOR[:LAMBDA[:LEAST]].")
    return Zone(name, *parts)

"""`lithostep block`"""

from functools import partial
from pathlib import Path
from typing import Any

import click

from lithostep import LayerModel, LithostepError, block_well, read_well
from lithostep.blocking.choices import Choices
from lithostep.formats import read_rocks, write_blocked_las, write_layers
from lithostep_app.cli.common import (
    FILE,
    check_outputs,
    comma_list,
    json_option,
    note,
    number,
    output_option,
    print_json,
    write_outputs,
)
from lithostep_app.shell.launch import application


def _plot(path: Path, model: LayerModel) -> None:
    application(on_screen=False)
    from lithostep_app.workspaces.blocking.picture import save_plot

    save_plot(path, model)


_WRITERS = {".csv": write_layers, ".las": write_blocked_las, ".pdf": _plot, ".svg": _plot, ".png": _plot}


@click.command()
@click.argument("file", type=FILE)
@click.option(
    "--curves", default="", metavar="A,B", help="The logs to fit. Default: gamma, density, neutron and sonic."
)
@click.option("--lambda", "persistence", type=float, metavar="X", help="Persistence λ, from 0 to below 1.")
@click.option(
    "--sigma",
    multiple=True,
    metavar="A=10,B=0.05",
    help="Noise σ in each log's unit; in decades for resistivity.",
)
@click.option(
    "--levels",
    multiple=True,
    metavar="A=LOW:HIGH:COUNT,...",
    help="Level grids; logarithmic for resistivity.",
)
@click.option("--layers", type=int, metavar="N", help="Scale all σ to get this many layers.")
@click.option("--thickness", type=float, metavar="T", help="Scale all σ to get this mean thickness.")
@click.option("--top", type=float, metavar="D", help="Fit from this depth.")
@click.option("--base", type=float, metavar="D", help="Fit down to this depth.")
@click.option("--rocks", type=FILE, metavar="FILE", help="A rock table. Default: the preset.")
@output_option("Layers (.csv), blocked logs (.las) or the plot (.pdf, .svg, .png).")
@json_option
def command(
    file: Path,
    curves: str,
    sigma: tuple[str, ...],
    levels: tuple[str, ...],
    rocks: Path | None,
    outputs: tuple[Path, ...],
    as_json: bool,
    **changes: Any,
) -> None:
    """Fit layers and rocks to a well's logs. Depths are in the well's unit.

    \b
    Example:
      lithostep block well.las --thickness 5 -o layers.csv -o plot.pdf
    """
    check_outputs(outputs, _WRITERS, [file, rocks])
    changes["rocks"] = rocks and read_rocks(rocks)
    choices = Choices(
        tuple(comma_list(curves)),
        {name: number(text, "--sigma") for name, text in _pairs(sigma, "--sigma").items()},
        {name: _grid(text) for name, text in _pairs(levels, "--levels").items()},
        {name: value for name, value in changes.items() if value is not None},
    )
    well = read_well(file)
    model = block_well(well, choices(well))
    write_outputs(outputs, {suffix: partial(write, model=model) for suffix, write in _WRITERS.items()})
    for remark in (*well.notes, *model.notes):
        note(remark)
    if as_json:
        print_json(_summary(model))
    else:
        note(f"{well.name}: {len(model):,} layers, mean {model.thicknesses.mean():.3g} {well.depth_unit}.")


def _pairs(options: tuple[str, ...], option: str) -> dict[str, str]:
    pairs = {}
    for part in comma_list(",".join(options)):
        name, _, value = part.rpartition("=")
        if not name:
            raise LithostepError(f"{option}: '{part}' is not of the form CURVE=VALUE.")
        pairs[name.strip()] = value
    return pairs


def _grid(text: str) -> tuple[float, float, int]:
    parts = [number(part, "--levels") for part in text.split(":")]
    if len(parts) != 3 or not parts[2].is_integer():
        raise LithostepError(f"--levels: '{text}' is not LOW:HIGH:COUNT with a whole COUNT.")
    return parts[0], parts[1], int(parts[2])


def _summary(model: LayerModel) -> dict[str, Any]:
    settings = model.settings
    return {
        "well": model.well.name,
        "layers": len(model),
        "cost": model.cost,
        "depth_unit": model.well.depth_unit,
        "mean_thickness": model.thicknesses.mean(),
        "curves": model.curves,
        "lambda": settings.persistence,
        "sigma": {log.curve: log.sigma * model.sigma_scale for log in settings.used},
        "levels": dict(zip(model.curves, model.space.levels, strict=True)),
        "states": model.space.count,
        "top": model.tops[0],
        "base": model.bases[-1],
        "settings": settings,
        "notes": model.notes,
    }

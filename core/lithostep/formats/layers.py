"""Exports of a layer model."""

from dataclasses import replace

import numpy as np

from lithostep.blocking import LayerModel
from lithostep.formats.las import write_las
from lithostep.formats.output import PathLike, write_csv
from lithostep.version import __version__
from lithostep.well import Curve, Well


def write_layers(path: PathLike, model: LayerModel) -> None:
    """CSV with a row for each layer: depths, rock, and each log's fitted level and measured mean."""
    header = ["top", "base", "thickness", "rock"]
    columns = [model.tops.tolist(), model.bases.tolist(), model.thicknesses.tolist(), model.rocks]
    for log, name in enumerate(model.curves):
        header += [name, f"{name}_mean"]
        columns += [model.levels[:, log].tolist(), model.means[:, log].tolist()]
    write_csv(path, header, zip(*columns, strict=True))


def write_tops(path: PathLike, model: LayerModel) -> None:
    """CSV of the layers' tops, named by rock and number, as other programs import markers."""
    well = model.well
    rows = (
        (well.name, f"{rock} {i + 1}", top)
        for i, (rock, top) in enumerate(zip(model.rocks, model.tops.tolist(), strict=True))
    )
    write_csv(path, ["well", "name", f"MD ({well.depth_unit})"], rows)


def blocked_well(model: LayerModel) -> Well:
    """The well with `NAME_BLK` for each fitted log, and the rock code `ROCK`."""
    well, table = model.well, model.settings.rocks
    added = [
        Curve(f"{name}_BLK", model.blocked(name), well[name].unit, f"{name}, blocked")
        for name in model.curves
    ]
    codes = {rock: table.code(rock) for rock in set(model.rocks)}
    rock_log = model.on_samples(np.array([codes[rock] for rock in model.rocks], float))
    added.append(
        Curve("ROCK_BLK" if "ROCK" in well else "ROCK", rock_log, "", "Rock code, listed under ~Other")
    )
    return replace(well.with_curves(*added), notes=())


def write_blocked_las(path: PathLike, model: LayerModel) -> None:
    table = model.settings.rocks
    lines = [f"Blocked by Lithostep {__version__}, lambda {model.settings.persistence:g}"]
    lines += [f"Sigma of {log.curve} {log.sigma * model.sigma_scale:.6g}" for log in model.settings.used]
    lines += ["Rock 0 = unassigned", *(f"Rock {table.code(name)} = {name}" for name in table.names)]
    write_las(path, blocked_well(model), "\n".join(lines))

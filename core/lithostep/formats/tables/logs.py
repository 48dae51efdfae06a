"""Logs as a table: a column of depths, and a curve for each of the others."""

from dataclasses import replace
from pathlib import PurePath

import numpy as np

from lithostep.arrays import Floats
from lithostep.formats.choices import Question
from lithostep.formats.files.text import MOST_CURVES
from lithostep.formats.logs.assembly import assemble_well, coded_curve
from lithostep.formats.logs.understanding import understood
from lithostep.formats.tables.columns import Columns
from lithostep.formats.tables.depths import MD
from lithostep.formats.tables.kinds import TableKind
from lithostep.formats.tables.looks import counts_rows
from lithostep.formats.tables.table import Column
from lithostep.formats.tables.titles import has_any_phrase
from lithostep.formats.tables.zonation import tops_by_sample
from lithostep.well import Curve, Well
from lithostep.well.history import from_source
from lithostep.well.merge import merge_wells
from lithostep.well.units import convert

_METRIC_STEPS = (0.1524, 0.0762, 0.3048, 0.0254, 0.0508)


def _logs(columns: Columns) -> Well:
    if len(columns.columns) > MOST_CURVES + 1:
        raise columns.error(f"it has more than {MOST_CURVES:,} curves.")
    if not columns.column("depth").numeric:
        raise Question(
            f"{columns.table.name}: {columns.table.label(columns.roles['depth'])} holds no depths.",
            column="depth",
        )
    if has_any_phrase(columns.title("depth"), MD.unless):
        columns.note(
            f"'{columns.title('depth')}' is a vertical depth; it stands for measured depth.", warning=True
        )
    unit = _depth_unit(columns)
    runs = [(depth, curves) for depth, curves in _runs(columns) if curves]
    if not runs:
        raise columns.error("it holds depths, but no log.")
    tops = tops_by_sample(columns, columns.numbers("depth")) if len(runs) == 1 else []
    name = columns.well_name or PurePath(columns.table.name).stem
    depth_keys = ("depth", columns.column("depth").name.casefold())
    units = {key: held for key, held in columns.choices.units.items() if key.casefold() not in depth_keys}
    wells: list[Well] = []
    for depth, curves in runs:
        own = {key: held for key, held in units.items() if len(runs) == 1 or key in [c.name for c in curves]}
        notes = [] if wells else columns.notes
        wells.append(assemble_well(name, depth, unit, curves, list(notes), lines=columns.lines, units=own))
    scale = float(convert(1.0, unit, wells[0].depth_unit)) if tops else 1.0
    well = wells[0].with_tops(replace(top, depth=top.depth * scale) for top in tops)
    for other in wells[1:]:
        well = merge_wells(well, other)
    well = replace(well, curves=from_source(well.curves, f"Read from {columns.table.name}"))
    well = understood(well, columns.choices)
    columns.notes = [replace(note, source=columns.table.name) for note in well.notes]
    return replace(well, notes=tuple(columns.notes))


def has_metric_step(depths: Floats) -> bool:
    """Whether the step is one that logs in feet have once they are converted to metres."""
    return bool(np.isclose(_step(depths), _METRIC_STEPS, rtol=0.005).any())


def _step(depths: Floats) -> float:
    return float(np.median(np.abs(np.diff(depths)))) if len(depths) > 1 else 0.0


def _depth_unit(columns: Columns) -> str:
    if has_metric_step(depths := columns.numbers("depth")):
        why = f"a step of {_step(depths):.4g} m is a whole number of inches"
        return columns.assume_unit("depth", "m", why)
    if columns.well:
        return columns.assume_unit("depth", columns.well.depth_unit, "like the well's depths", warning=True)
    return columns.assume_unit("depth", "m", warning=True)


def _runs(columns: Columns) -> list[tuple[Floats, list[Curve]]]:
    """Curves by the depths that they go with: a title like the first depth's starts a run with its own."""
    first = columns.column("depth")
    runs: list[tuple[Floats, list[Curve]]] = [(columns.numbers("depth"), [])]
    for index, column in enumerate(columns.columns):
        if index in columns.roles.values():
            continue
        if first.title and (column.title, column.unit) == (first.title, first.unit):
            if not np.array_equal(column.numbers, runs[-1][0], equal_nan=True):
                runs.append((columns.checked(index), []))
                columns.note(f"The curves after column {index + 1} have their own depths.")
        elif first.title and not column.title and counts_rows(column.numbers):
            columns.note(f"Left out column {index + 1}, which counts the rows.")
        elif column.numeric:
            runs[-1][1].append(
                Curve(_curve_name(column, index), columns.checked(index), column.unit, column.remark)
            )
        elif coded := _coded(columns, index):
            runs[-1][1].append(coded)
    return runs


def _curve_name(column: Column, index: int) -> str:
    # RHOB_GCC is a mnemonic as it stands, though it also gives the unit.
    whole = column.title.startswith(column.name + "_") and column.title.isidentifier()
    return (column.title if whole else column.name) or f"COL{index + 1}"


def _coded(columns: Columns, index: int) -> Curve | None:
    column = columns.columns[index]
    label = columns.table.label(index)
    cells = [
        cell if held else ""
        for cell, held in zip(column.cells, column.worded | np.isfinite(column.numbers), strict=True)
    ]
    curve = coded_curve(_curve_name(column, index), cells)
    if curve is None:
        columns.note(f"Left out {label}, which holds words.")
    else:
        columns.note(f"The words in {label} were given numbers: {curve.description}.")
    return curve


LOGS = TableKind(
    "logs",
    "Logs",
    (
        replace(
            MD,
            key="depth",
            title="Depth",
            names=(*MD.names, "index", "tvd", "tvdss"),
            unless=(),
            required=True,
        ),
    ),
    _logs,
    orders=(("depth",),),
    others="Curve",
)
"""The kind of table that holds logs: the role "depth", and a curve for each other column. Gives a `Well`."""

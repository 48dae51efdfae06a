"""An evaluation's curves, summary and parameters as LAS, CSV and XLSX."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple, fields, replace
from pathlib import Path

import numpy as np

from lithostep.errors import OutputError
from lithostep.formats.files.output import PathLike, write_csv
from lithostep.formats.las import write_las
from lithostep.formats.workbooks.writing import write_workbook
from lithostep.petrophysics import Evaluation, RangedSummary, ZoneSummary, summarise, summarise_with_ranges
from lithostep.petrophysics.assumptions import lack_of_survey
from lithostep.petrophysics.description import describe, parameter_rows
from lithostep.petrophysics.uncertainty import RANGED
from lithostep.well import Curve, Well
from lithostep.well.curve import of_same_family
from lithostep.well.flags import flags_on
from lithostep.well.history import made_by
from lithostep.well.units import ascii_unit

Table = tuple[Sequence[str], Iterable[Sequence[object]]]
_DECIMALS = 6
_UNITS_OF = {"k_unit": "PERM", "resistivity_unit": "RW", "density_unit": "RHOMA", "fraction_unit": "PHIT"}
_PARAMETER_TITLES = ("zone", "parameter", "value", "unit", "source")


def write_evaluation(path: PathLike, evaluation: Evaluation) -> None:
    """Write an evaluation's curves over the interval that was evaluated. The name's ending picks the format.

    - `.las`: the results and the logs that they came from, with the parameters and notes under ~Other.
    - `.csv`: a row for each sample: `depth` in the well's unit, the results, `zone`, `depth_unit`, and
      `k_unit` (PERM), `resistivity_unit` (RW, RWA), `density_unit` (RHOMA) and `fraction_unit`.
      With a survey, both have TVD, and TVDSS if that is known.
    - `.xlsx`: sheets of the summary with its ranges, the parameters, the notes, those curves and their units.

    Parameters
    ----------
    path : str or path-like
        The file to write. It is replaced whole or not at all.
    evaluation : Evaluation
        As `evaluate` gives it.

    Raises
    ------
    OutputError
        If the ending is another, or the file cannot be written.
    """
    match Path(path).suffix.lower():
        case ".las":
            used = (" ".join(map(str, row)) for row in _las_parameters(evaluation))
            text = "\n".join([*describe(evaluation), *used]).replace("φ", "porosity")
            write_las(path, _evaluated_well(evaluation), ascii_unit(text))
        case ".csv":
            write_csv(path, *_curve_table(evaluation))
        case ".xlsx":
            sheets = _sheets(summarise_with_ranges(evaluation), [evaluation])
            write_workbook(path, sheets | {"Curves": _curve_table(evaluation), "Units": _units(evaluation)})
        case _:
            raise OutputError(f"Cannot tell the format of {path}: its name must end in .las, .csv or .xlsx.")


def write_pay_summary(path: PathLike, *evaluations: Evaluation) -> None:
    """Write the rows of `summarise_with_ranges`, for one well or several.

    The columns are the fields of `ZoneSummary`, and then `NAME_p90`, `NAME_p50`, `NAME_p10` and
    `NAME_driver` for each figure that has a range. Lengths are in `unit`, permeabilities in `k_unit`, and the
    rest in `fraction_unit`. `warnings` has those of the well's evaluation, on its last row, and says if
    it has no survey.

    Parameters
    ----------
    path : str or path-like
        The file to write: `.csv`, or `.xlsx` with further sheets of the parameters and the notes.
    *evaluations : Evaluation
        One for each well.

    Raises
    ------
    OutputError
        If the ending is another, or the file cannot be written.
    """
    write_summary_rows(path, summarise_with_ranges(*evaluations), evaluations)


def write_summary_rows(
    path: PathLike,
    rows: Sequence[RangedSummary],
    evaluations: Sequence[Evaluation],
    remarks: Sequence[str] = (),
) -> None:
    match Path(path).suffix.lower():
        case ".csv":
            write_csv(path, *_summary_table(rows, evaluations))
        case ".xlsx":
            write_workbook(path, _sheets(rows, evaluations, remarks))
        case _:
            raise OutputError(f"Cannot tell the format of {path}: its name must end in .csv or .xlsx.")


def write_parameters(path: PathLike, evaluation: Evaluation) -> None:
    """Each zone's parameters as CSV. `PARAMETER_TABLE` reads the stated ones back."""
    write_csv(path, _PARAMETER_TITLES, parameter_rows(evaluation))


def _rows(evaluation: Evaluation) -> slice:
    return slice(evaluation.zones[0].rows.start, evaluation.zones[-1].rows.stop)


def _with_vertical_depths(evaluation: Evaluation) -> Well:
    """The results, with TVD and TVDSS as far as they are known."""
    well, logs = evaluation.results, evaluation.logs
    if well.survey is None and logs.vertical.curve is None and not logs.well.borrows_deviation:
        return well
    tvd, height = logs.vertical.tvd(well.depth), well.datums.reference
    depths = {"TVD": tvd} | ({} if height is None else {"TVDSS": tvd - height})
    history = made_by("Vertical depth along the well's path")
    return well.with_curves(
        *(Curve(name, values.round(3), well.depth_unit, history=history) for name, values in depths.items())
    )


def _evaluated_well(evaluation: Evaluation) -> Well:
    """A log that bears a result's name gives way to it."""
    well, rows = _with_vertical_depths(evaluation), _rows(evaluation)
    well = replace(well, curves=tuple(replace(c, values=c.values.round(_DECIMALS)) for c in well.curves))
    for log in dict.fromkeys(evaluation.inputs.values()):
        well = well.with_curves(log.renamed(well.unused_name(f"{log.name}_IN")) if log.name in well else log)
    depth = well.depth[rows]
    flags = flags_on(evaluation.well.flags, (log.name for log in evaluation.inputs.values()))
    return replace(
        well,
        depth=depth,
        curves=tuple(of_same_family(replace(c, values=c.values[rows]), c) for c in well.curves),
        flags=tuple(flag for flag in flags if flag.base >= depth[0] and flag.top <= depth[-1]),
    )


def _las_parameters(evaluation: Evaluation) -> Iterable[tuple[str, str]]:
    by_zone: dict[str, list[str]] = {}
    for zone, name, value, _, _ in parameter_rows(evaluation):
        by_zone.setdefault(zone, []).append(f"{name}={value if isinstance(value, str) else f'{value:g}'}")
    return ((f"Parameters of {zone}:", ", ".join(values)) for zone, values in by_zone.items())


def _curve_table(evaluation: Evaluation) -> Table:
    well, rows = _with_vertical_depths(evaluation), _rows(evaluation)
    zones = [each.zone.name for each in evaluation.zones for _ in range(each.rows.stop - each.rows.start)]
    units = {"depth_unit": well.depth_unit} | {title: well[name].unit for title, name in _UNITS_OF.items()}
    columns = [
        well.depth[rows].tolist(),
        *(c.values[rows].round(_DECIMALS).tolist() for c in well.curves),
        zones,
        *([unit] * len(zones) for unit in units.values()),
    ]
    return ["depth", *well.names, "zone", *units], zip(*columns, strict=True)


def _units(evaluation: Evaluation) -> Table:
    well = _with_vertical_depths(evaluation)
    curves = ((curve.name, curve.symbol, curve.description) for curve in well.curves)
    return ("column", "unit", "meaning"), [("depth", well.depth_unit, "Measured depth"), *curves]


def _summary_table(rows: Sequence[RangedSummary], evaluations: Sequence[Evaluation]) -> Table:
    titles = [field.name for field in fields(ZoneSummary)]
    titles += [f"{name}_{part}" for name in RANGED for part in ("p90", "p50", "p10", "driver")]
    said = _warnings(evaluations)
    cells = (
        [
            *astuple(row.summary),
            *(value for name in RANGED for value in astuple(row.spreads[name])),
            *("mD", "v/v", next(said, "")),
        ]
        for row in rows
    )
    return [*titles, "k_unit", "fraction_unit", "warnings"], ([*map(_rounded, row)] for row in cells)


def _warnings(evaluations: Sequence[Evaluation]) -> Iterator[str]:
    """A cell for each row of each well: a summary that is handed on keeps its doubts."""
    for each in evaluations:
        yield from [""] * (len(summarise(each)) - 1)
        doubts = (note.text for note in each.notes if note.severity == "warning")
        yield " ".join([*doubts, *lack_of_survey(each)])


def _rounded(cell: object) -> object:
    return float(np.round(cell, _DECIMALS)) if isinstance(cell, float) else cell


def _sheets(
    rows: Sequence[RangedSummary], evaluations: Sequence[Evaluation], remarks: Sequence[str] = ()
) -> dict[str, Table]:
    parameters = ((each.well.name, *row) for each in evaluations for row in parameter_rows(each))
    notes = ((each.well.name, line) for each in evaluations for line in describe(each))
    return {
        "Summary": _summary_table(rows, evaluations),
        "Parameters": (("well", *_PARAMETER_TITLES), parameters),
        "Notes": (("well", "note"), [*(("", remark) for remark in remarks), *notes]),
    }

"""`lithostep drift`"""

from functools import partial
from pathlib import Path

import click

from lithostep import InputError
from lithostep.formats.results.velocity import write_calibrated_las, write_time_depth
from lithostep.project.drift import calibration
from lithostep.velocity.description import describe_calibration
from lithostep_app.cli.common import (
    PLOT_ENDINGS,
    check_outputs,
    json_option,
    note,
    output_option,
    print_json,
    save_plot,
    write_outputs,
)
from lithostep_app.cli.drift_options import DriftInputs, drift_options, summary

_WRITERS = {
    ".las": lambda path, entry: write_calibrated_las(path, calibration(entry)),
    ".csv": lambda path, entry: write_time_depth(path, calibration(entry).time_depth),
    **dict.fromkeys(PLOT_ENDINGS, lambda path, entry: save_plot("drift.scene", path, entry)),
}


@click.command()
@drift_options
@output_option(
    "Logs with NAME_CAL and TWT (.las), the time-depth table (.csv) or the plot (.pdf, .svg, .png)."
)
@json_option
def command(drift: DriftInputs, outputs: tuple[Path, ...], as_json: bool) -> None:
    """Calibrate a sonic log to checkshots. Depths are in the well's unit.

    \b
    Example:
      lithostep drift well.las --sonic DT --checkshots shots.csv --kb 25 -o calibrated.las
    """
    if drift.checkshots is None:
        raise click.UsageError("Missing option '--checkshots'.")
    check_outputs(outputs, _WRITERS)
    entry = drift.entry()
    result = calibration(entry)
    if not result.drift.used.any():
        raise InputError(result.notes[0])
    if result.segments and all(segment.problem for segment in result.segments):
        worst = min(range(len(result.segments)), key=lambda index: result.segments[index].change_ms)
        reason = result.notes[worst].removesuffix(" A block shift is applied instead.")
        raise InputError(f"The correction works in no segment. {reason}")
    write_outputs(outputs, {suffix: partial(write, entry=entry) for suffix, write in _WRITERS.items()})
    assumed = result.time_depth.assumptions
    for line in dict.fromkeys((*(result.notes if as_json else describe_calibration(result)), *assumed)):
        note(line)
    for table in (output for output in outputs if output.suffix.lower() == ".csv"):
        note(f"The depths of {table.name} are in {entry.well.depth_unit}.")
    if as_json:
        print_json(summary(result) | {"notes": list(dict.fromkeys((*result.notes, *assumed)))})

"""`lithostep rocks`"""

from collections import Counter
from pathlib import Path

import click

from lithostep import block_well, default_settings
from lithostep.blocking import (
    PRESETS,
    FitOverrides,
    Labels,
    RockTable,
    confusion,
    learn_rocks,
    preset_rocks,
    propose_rocks,
)
from lithostep.blocking.analysis.rock_agreement import agreement
from lithostep.blocking.defaults import default_curves
from lithostep.blocking.lithology.learning import DEFAULT_ROWS
from lithostep.formats import read_rocks, write_rocks
from lithostep.formats.inputs.rocks import named_preset
from lithostep.formats.results.blocking import write_counts
from lithostep_app.cli.common import (
    FILE,
    check_outputs,
    comma_list,
    json_option,
    note,
    output_option,
    print_json,
    write_outputs,
)
from lithostep_app.cli.import_options import LogReader, log_options

_files = click.argument("files", metavar="FILE...", nargs=-1, required=True, type=FILE)
_curves = click.option(
    "--curves", default="", metavar="A,B", help="The logs that tell the rocks apart. Default: as for block."
)
_labels = click.option("--labels", required=True, metavar="CURVE", help="The curve of rock codes.")


@click.group(no_args_is_help=True)
def command() -> None:
    """Make and check rock tables for 'lithostep block --rocks'.

    \b
    Example:
      lithostep rocks learn a.las b.las --curves GR,RHOB --labels LITH -o rocks.csv
    """


@command.command()
@_files
@_curves
@_labels
@click.option(
    "--rows", default=DEFAULT_ROWS, show_default=True, help="The most rows on all the logs together."
)
@output_option("The rock table (.csv).")
@json_option
@log_options
def learn(
    files: tuple[Path, ...],
    curves: str,
    labels: str,
    rows: int,
    outputs: tuple[Path, ...],
    as_json: bool,
    log_reader: LogReader,
) -> None:
    """Learn a rock table from labelled wells. A rock's name is its label.

    \b
    Example:
      lithostep rocks learn a.las b.las --curves GR,RHOB --labels LITH -o rocks.csv
    """
    check_outputs(outputs, [".csv"])
    wells = [log_reader.read(file) for file in files]
    names = comma_list(curves) or [name for name in default_curves(wells[0]) if name != wells[0][labels].name]
    _deliver(learn_rocks([(well, Labels(labels)) for well in wells], names, rows), outputs, as_json)


@command.command()
@click.argument("file", type=FILE)
@_curves
@click.option("--count", default=5, show_default=True, help="How many rocks.")
@output_option("The rock table (.csv).")
@json_option
@log_options
def propose(
    file: Path, curves: str, count: int, outputs: tuple[Path, ...], as_json: bool, log_reader: LogReader
) -> None:
    """Propose a rock table by clustering a well's layers.

    \b
    Example:
      lithostep rocks propose well.las --count 4 -o rocks.csv
    """
    check_outputs(outputs, [".csv"])
    well = log_reader.read(file)
    _deliver(
        propose_rocks(block_well(well, default_settings(well, comma_list(curves) or None)), count),
        outputs,
        as_json,
    )


@command.command()
@click.option(
    "--kind",
    type=click.Choice(list(PRESETS), case_sensitive=False),
    default="general",
    show_default=True,
    help="Which rocks to expect: " + "; ".join(title.lower() for title in PRESETS.values()) + ".",
)
@output_option("The rock table (.csv).")
@json_option
def preset(kind: str, outputs: tuple[Path, ...], as_json: bool) -> None:
    """Write a preset rock table, to edit.

    \b
    Example:
      lithostep rocks preset --kind carbonates -o rocks.csv
    """
    check_outputs(outputs, [".csv"])
    _deliver(preset_rocks(kind), outputs, as_json)


@command.command()
@_files
@click.option("--rocks", required=True, type=FILE, metavar="FILE", help="The rock table.")
@_labels
@output_option("The confusion table (.csv): samples by label (rows) and fitted rock (columns).")
@json_option
@log_options
def check(
    files: tuple[Path, ...],
    rocks: Path,
    labels: str,
    outputs: tuple[Path, ...],
    as_json: bool,
    log_reader: LogReader,
) -> None:
    """Block labelled wells with a rock table, and count the agreement with their labels.

    \b
    Example:
      lithostep rocks check c.las --rocks rocks.csv --labels LITH -o confusion.csv
    """
    check_outputs(outputs, [".csv"])
    choices = FitOverrides(changes={"rocks": named_preset(rocks) or read_rocks(rocks)})
    counts = Counter[tuple[str, str]]()
    for well in map(log_reader.read, files):
        counts += confusion(block_well(well, choices(well)), Labels(labels))
    write_outputs(outputs, {".csv": lambda path: write_counts(path, "labelled", counts)})
    if as_json:
        print_json({"samples": counts.total(), "agreement": agreement(counts)})
    else:
        note(f"{agreement(counts):.1%} of {counts.total():,} labelled samples agree.")


def _deliver(table: RockTable, outputs: tuple[Path, ...], as_json: bool) -> None:
    write_outputs(outputs, {".csv": lambda path: write_rocks(path, table)})
    if as_json:
        print_json({"rocks": table.names, "rows": table.rows})
    else:
        note(f"{len(table.rows)} rows for {', '.join(table.names)}.")

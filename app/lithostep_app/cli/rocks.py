"""`lithostep rocks`"""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from lithostep import InputError, block_well, default_settings
from lithostep.blocking import (
    PRESETS,
    FitOverrides,
    RockModel,
    RockTable,
    confusion,
    learn_model,
    learn_rocks,
    preset_rocks,
    propose_rocks,
)
from lithostep.blocking.analysis.rock_agreement import agreement
from lithostep.blocking.defaults import default_curves
from lithostep.blocking.lithology.labels import by_rock_names, named_alike, rock_title, was_learned_from
from lithostep.blocking.lithology.learning import DEFAULT_ROWS
from lithostep.formats import read_rocks, write_rocks
from lithostep.formats.inputs.rocks import named_preset
from lithostep.formats.results.blocking import write_counts
from lithostep.phrases import listed
from lithostep_app.cli.block_options import named_model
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
from lithostep_app.cli.labelled_wells import Example, LabelSource, label_options

_files = click.argument("files", metavar="FILE...", nargs=-1, required=True, type=FILE)
_curves = click.option(
    "--curves", default="", metavar="A,B", help="The logs that tell the rocks apart. Default: as for block."
)


@click.group(no_args_is_help=True)
def command() -> None:
    """Make and check rock models and tables for 'lithostep block --rocks'.

    \b
    Example:
      lithostep rocks learn a.las b.las --curves GR,RHOB --labels LITH -o rocks.csv
    """


@command.command()
@_files
@_curves
@click.option(
    "--rows",
    default=DEFAULT_ROWS,
    show_default=True,
    help="The most rows of the .csv on all the logs together.",
)
@output_option("The model (.json), or the rock table alone (.csv).")
@json_option
@label_options
def learn(
    files: tuple[Path, ...], curves: str, rows: int, outputs: tuple[Path, ...], as_json: bool, **options: Any
) -> int:
    """Learn a rock model or a rock table from labelled wells. A rock's name is its label.

    For a model, the accuracy on wells left out is printed. A well that cannot be used is reported, the rest
    go on, and the exit status is 2.

    \b
    Examples:
      lithostep rocks learn a.las b.las c.las --labels LITH -o model.json
      lithostep rocks learn a.las b.las --curves GR,RHOB --labels LITH -o rocks.csv
    """
    source = LabelSource(**options)
    check_outputs(outputs, [".csv", ".json"])
    endings = {output.suffix.lower() for output in outputs}
    if ".json" not in endings:
        _deliver(_learned_table(named_alike(list(source.every(files))), curves, rows), outputs, as_json)
        return 0
    from lithostep.project.storage.rock_model import save_rock_model

    examples, failed = source.usable(files)
    model = learn_model(examples, comma_list(curves) or None)
    table, notes = model.table, list(model.notes)
    if ".csv" in endings:
        try:
            table = _learned_table(examples, curves, rows)
        except InputError as error:
            notes.append(f"{error} The .csv holds the model's own table.")
    write_outputs(
        outputs,
        {".csv": lambda path: write_rocks(path, table), ".json": lambda path: save_rock_model(path, model)},
    )
    for remark in notes:
        note(remark)
    if as_json:
        about = {
            "rocks": model.rocks,
            "rows": table.rows,
            "logs": [log.title for log in model.logs],
            "wells": model.wells,
        }
        print_json(about | {"score": model.score, "notes": notes, "failed": failed})
    else:
        note("\n".join(_score_lines(model)))
    return 2 if failed else 0


def _learned_table(examples: list[Example], curves: str, rows: int) -> RockTable:
    well, labels = examples[0]
    names = comma_list(curves) or [
        name for name in default_curves(well) if not labels.curve or name != well[labels.curve].name
    ]
    return learn_rocks(examples, names, rows)


def _score_lines(model: RockModel) -> Iterator[str]:
    yield from model.describe()
    if score := model.score:
        for title, shares in ((score.left_out, score.by_well), ("rocks", score.by_rock)):
            yield f"By {title.removesuffix('s')}:"
            for share in shares:
                yield f"  {share.accuracy:6.1%} of {share.samples:>9,} samples  {rock_title(share.name)}"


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
@click.option("--rocks", required=True, type=FILE, metavar="FILE", help="The rock table, preset or model.")
@click.option("--constant-lambda", is_flag=True, help="With a learned model: do not use its boundaries.")
@output_option("The confusion table (.csv): samples by label (rows) and fitted rock (columns).")
@json_option
@label_options
def check(
    files: tuple[Path, ...],
    rocks: Path,
    constant_lambda: bool,
    outputs: tuple[Path, ...],
    as_json: bool,
    **options: Any,
) -> None:
    """Block labelled wells with a rock table or model, and count the agreement with their labels.

    \b
    Example:
      lithostep rocks check c.las --rocks model.json --labels LITH -o confusion.csv
    """
    source = LabelSource(**options)
    check_outputs(outputs, [".csv"])
    model = named_model(rocks)
    changes = (
        {"learned_boundaries": not constant_lambda}
        if model
        else {"rocks": named_preset(rocks) or read_rocks(rocks)}
    )
    choices = FitOverrides(changes=changes, learned=model)
    counts = Counter[tuple[str, str]]()
    seen, notes = [], []
    for well, labels in source.every(files):
        layers = block_well(well, choices(well))
        own = confusion(layers, labels)
        # A table in a file is held to the labels as they are spelt.
        loose = model or named_preset(rocks) or source.intervals
        counts += by_rock_names(own, layers.settings.rock_names) if loose else own
        if model:
            seen += [well.name] * was_learned_from(well, model.wells)
            notes += [f"{well.name}: {remark}" for remark in layers.notes]
    if seen:
        notes.append(
            f"The model was learned from {listed(seen, len(seen))}, "
            "so this agreement is better than new wells will see."
        )
    write_outputs(outputs, {".csv": lambda path: write_counts(path, "labelled", counts)})
    for remark in notes:
        note(remark)
    if as_json:
        about_model = {"learned_from": seen, "notes": notes} if model else {}
        print_json({"samples": counts.total(), "agreement": agreement(counts)} | about_model)
    else:
        note(f"{agreement(counts):.1%} of {counts.total():,} labelled samples agree.")


def _deliver(table: RockTable, outputs: tuple[Path, ...], as_json: bool) -> None:
    write_outputs(outputs, {".csv": lambda path: write_rocks(path, table)})
    if as_json:
        print_json({"rocks": table.names, "rows": table.rows})
    else:
        note(f"{len(table.rows)} rows for {', '.join(table.names)}.")

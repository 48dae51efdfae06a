"""`lithostep block`"""

from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

import click

from lithostep import LayerModel, LithostepError, Well, block_well
from lithostep.blocking import BlockingSettings, FitOverrides, RockModel, RockTable, assess
from lithostep.blocking.lithology.rocks import UNASSIGNED
from lithostep.formats.files.output import all_or_none
from lithostep.formats.inputs.rocks import ROCKS, named_preset
from lithostep.formats.results.blocking import (
    write_blocked_las,
    write_layers,
    write_statistics,
    write_transitions,
)
from lithostep.formats.tables import TOPS, read_table
from lithostep.well import Top
from lithostep_app.cli.block_options import choices_from, fit_options, named_model
from lithostep_app.cli.common import (
    FILE,
    check_outputs,
    json_option,
    note,
    output_option,
    print_json,
    save_plot,
)
from lithostep_app.cli.import_options import LogReader, TableReader, log_options, table_options

_FORMATS = ("csv", "las", "pdf", "svg", "png")


@dataclass(frozen=True)
class _Work:
    """How each well is read and written. Picklable, for the worker processes."""

    log_reader: LogReader
    tops_reader: TableReader[tuple[Top, ...]]
    tops: Path | None
    confidence: bool

    def read(self, file: Path) -> Well:
        well = self.log_reader.read(file)
        return replace(well, tops=self.tops_reader.read(self.tops, well)) if self.tops else well

    def write(self, path: Path, model: LayerModel) -> None:
        if table := {".csv": write_layers, ".las": write_blocked_las}.get(path.suffix.lower()):
            table(path, model, assess(model) if self.confidence else None)
            return
        save_plot("blocking.picture", path, model)


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=FILE)
@fit_options
@click.option("--tops", type=FILE, metavar="FILE", help="Formation tops, for zones, statistics and plots.")
@click.option(
    "--confidence", is_flag=True, help="Add the probabilities of boundaries and rocks to .csv and .las."
)
@click.option("--statistics", type=FILE, metavar="OUT.csv", help="Write statistics by zone and rock.")
@click.option("--transitions", type=FILE, metavar="OUT.csv", help="Write the rock transition counts.")
@output_option(
    "Layers (.csv), blocked logs (.las) or the plot (.pdf, .svg, .png); with several files, a folder."
)
@click.option(
    "--format",
    "formats",
    multiple=True,
    type=click.Choice(_FORMATS, case_sensitive=False),
    help="What goes into that folder. Default: csv.",
)
@json_option
@log_options
@table_options(TOPS, "tops")
def command(
    files: tuple[Path, ...],
    tops: Path | None,
    confidence: bool,
    statistics: Path | None,
    transitions: Path | None,
    outputs: tuple[Path, ...],
    formats: tuple[str, ...],
    as_json: bool,
    log_reader: LogReader,
    tops_reader: TableReader[tuple[Top, ...]],
    **options: Any,
) -> int:
    """Fit layers and rocks to logs. Depths and thicknesses are in each well's unit.

    With several files all cores are used; a bad file is reported, the rest go on, and the exit status is 2.

    \b
    Examples:
      lithostep block well.las --thickness 5 -o layers.csv -o plot.pdf
      lithostep block field/*.las --template field.lithostep-template -o results
    """
    work = _Work(log_reader, tops_reader, tops, confidence)
    rocks, rock_notes = _rock_table(options["rocks"], net_matters=bool(statistics and not options["net"]))
    choices = choices_from(options, rocks)
    sums = {
        path: write
        for path, write in ((statistics, write_statistics), (transitions, write_transitions))
        if path
    }
    if len(files) > 1 or formats or (len(outputs) == 1 and outputs[0].is_dir()):
        for remark in rock_notes:
            note(remark)
        endings = {f".{kind}": work.write for kind in formats or ("csv",)}
        return _many(
            files,
            work,
            choices,
            outputs,
            endings | {f"_{path.name}": write for path, write in sums.items()},
            as_json,
        )

    check_outputs(outputs, (f".{kind}" for kind in _FORMATS))
    check_outputs(sums, [".csv"])
    well = work.read(files[0])
    model = block_well(well, choices(well))
    warnings = (str(each) for each in well.notes if each.severity == "warning")
    remarks = [*warnings, *rock_notes, *model.notes, *_unused(model, options)]
    remarks += _unknown_net(choices, model.settings)
    with all_or_none():
        for path, write in (dict.fromkeys(outputs, work.write) | sums).items():
            write(path, model)
    for remark in remarks:
        note(remark)
    if as_json:
        print_json(_summary(model) | {"notes": remarks})
    else:
        note(f"{well.name}: {len(model):,} layers, mean {model.thicknesses.mean():.3g} {well.depth_unit}.")
    return 0


def _many(
    files: tuple[Path, ...],
    work: _Work,
    choices: FitOverrides,
    outputs: tuple[Path, ...],
    writers: dict[str, Any],
    as_json: bool,
) -> int:
    from lithostep.project import Outcome, block_files

    if len(outputs) > 1 or any(out.suffix[1:].lower() in _FORMATS and not out.is_dir() for out in outputs):
        raise LithostepError("With several files, -o is one folder; choose what goes into it with --format.")
    finished: list[Outcome] = []

    def tell(outcome: Outcome) -> None:
        finished.append(outcome)
        result = (
            f"FAILED: {outcome.error}"
            if outcome.error
            else " ".join([f"{outcome.layers:,} layers.", *outcome.notes])
        )
        note(f"[{len(finished)}/{len(files)}] {outcome.file}: {result}")

    outcomes = block_files(
        files, next(iter(outputs), None), choices, writers=writers, read=work.read, on_outcome=tell
    )
    done, failed = [each for each in outcomes if not each.error], [each for each in outcomes if each.error]
    unknown = (remark for each in done if each.settings for remark in _unknown_net(choices, each.settings))
    for remark in dict.fromkeys(unknown):
        note(remark)
    if as_json:
        wells = [_fields(each) | {"settings": each.settings and _brief(each.settings)} for each in done]
        totals = {"layers": sum(each.layers for each in done), "cost": sum(each.cost for each in done)}
        totals["cost_is_minimum"] = all(each.cost_is_minimum for each in done)
        print_json(
            totals | {"wells": wells, "failed": [{"file": each.file, "error": each.error} for each in failed]}
        )
    return 2 if failed else 0


def _rock_table(path: Path | None, net_matters: bool) -> tuple[RockTable | RockModel | None, list[str]]:
    """The table with its warnings; if its net rocks will be used, also with what was assumed in reading."""
    if path is None:
        return None, []
    if preset := named_preset(path):
        return preset, []
    if model := named_model(path):
        return model, []
    reading = read_table(path, ROCKS)
    return reading.value, [str(each) for each in reading.notes if net_matters or each.severity == "warning"]


def _unknown_net(choices: FitOverrides, settings: BlockingSettings) -> list[str]:
    known = settings.rock_names
    return [
        f"--net: there is no rock '{name}', so it adds nothing. The rocks are: {', '.join(known)}."
        for name in settings.rocks.net_rocks
        if choices.net and name not in (*known, UNASSIGNED)
    ]


def _unused(model: LayerModel, options: dict[str, Any]) -> list[str]:
    """What the user gave that had no effect."""
    settings = model.settings
    tops = {top.name.casefold() for top in model.well.tops}
    remarks = [
        f"There is no top '{zone.top}', so its settings are not used."
        for zone in settings.zones
        if zone.top.casefold() not in tops
    ]
    if settings.tops_are_boundaries and not tops:
        remarks.append("The well has no tops to force; give them with --tops.")
    lacking = sorted(
        {log for row in settings.rocks.rows for log in row.unmet(model.space.curves, model.space.well)}
    )
    if options["constant_lambda"] and not settings.learned:
        remarks.append("--constant-lambda changes nothing without a learned model.")
    if options["rocks"] and lacking and not settings.learned and not named_preset(options["rocks"]):
        remarks.append(
            f"Rows of the rock table that need {', '.join(lacking)} are not used: the fit has no such log"
            + (", or none in such a unit." if any(" in '" in need for need in lacking) else ".")
        )
    return remarks


def _summary(model: LayerModel) -> dict[str, Any]:
    settings = model.settings
    return {
        "well": model.well.name,
        "layers": len(model),
        "cost": model.cost,
        "cost_is_minimum": model.cost_is_minimum,
        "boundary_cost": model.boundary_cost,
        "dropped_boundaries": model.fit.dropped,
        "depth_unit": model.well.depth_unit,
        "mean_thickness": model.thicknesses.mean(),
        "curves": model.curves,
        "lambda": settings.persistence,
        "sigma": {log.curve: log.sigma * model.sigma_scale for log in settings.used},
        "weight": {log.curve: log.weight for log in settings.used},
        "levels": dict(zip(model.curves, model.space.levels, strict=True)),
        "states": model.space.count,
        "top": model.tops[0],
        "base": model.bases[-1],
        "settings": _brief(replace(settings, sigma_scale=model.sigma_scale)),
    } | ({"unlike_layers": model.learned.unlike.sum()} if model.learned else {})


def _brief(settings: BlockingSettings) -> dict[str, Any]:
    """The settings for --json, with what a learned model is of in place of all its numbers."""
    model = settings.learned
    learned = model and {
        "rocks": model.rocks,
        "logs": [log.title for log in model.logs],
        "wells": model.wells,
    }
    return _fields(settings) | {"learned": learned}


def _fields(record: Any) -> dict[str, Any]:
    return {field.name: getattr(record, field.name) for field in fields(record)}

"""The wells that `lithostep rocks` learns from or checks, with their labels."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from lithostep import InputError, LithostepError, Well
from lithostep.blocking import Labels, RockInterval
from lithostep.blocking.lithology.labels import named_alike, overlaid
from lithostep.formats.inputs.rock_intervals import ROCK_INTERVALS
from lithostep.formats.tables import load_table
from lithostep.formats.tables.reading import attempt
from lithostep.project.loading.contents import name_from_file
from lithostep.well.identity import is_named
from lithostep_app.cli.common import FILE, note
from lithostep_app.cli.import_options import LogReader, TableReader, log_options, table_options

Example = tuple[Well, Labels]


def label_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds the options whose values make a `LabelSource`."""
    command = log_options(table_options(ROCK_INTERVALS, "intervals")(command))
    command = click.option(
        "--intervals",
        multiple=True,
        type=FILE,
        metavar="FILE",
        help="A table of top, base and rock, such as a core description. It overrules the curve. May be "
        "repeated.",
    )(command)
    return click.option("--labels", metavar="CURVE", help="The curve of rock codes.")(command)


@dataclass(frozen=True)
class LabelSource:
    labels: str | None
    intervals: tuple[Path, ...]
    log_reader: LogReader
    intervals_reader: TableReader[tuple[RockInterval, ...]]

    def __post_init__(self) -> None:
        if not (self.labels or self.intervals):
            raise click.UsageError("Missing option '--labels' (or '--intervals').")

    def every(self, files: Sequence[Path]) -> Iterator[Example]:
        """Each file's well. The first that cannot be read stops the work."""
        tables = self._tables(len(files))
        return (self._example(file, tables) for file in files)

    def usable(self, files: Sequence[Path]) -> tuple[list[Example], list[dict[str, Any]]]:
        """The wells that have labels, and the `file` and `error` of each other one, which is also said."""
        tables = self._tables(len(files))
        examples, failed = [], []
        for file in dict.fromkeys(files):
            try:
                well, labels = self._example(file, tables)
                if not (labels.names(well) != "").any():
                    raise InputError(f"No sample of {well.name} has a label.")
                examples.append((well, labels))
            except LithostepError as error:
                if len(files) == 1:
                    raise
                note(f"{file} is left out: {error}")
                failed.append({"file": file, "error": str(error)})
        if not examples:
            raise InputError("None of the wells can be used.")
        return named_alike(examples), failed

    def _tables(self, wells: int) -> dict[Path, Sequence[tuple[str, ...]] | None]:
        """The wells that each table is for, by their labels; None if it is for the only well."""
        reader = self.intervals_reader
        if reader.choices.well and wells > 1:
            raise InputError("--intervals-read well=NAME is for one well; several are found by their names.")
        named: dict[Path, Sequence[tuple[str, ...]] | None] = {}
        for path in self.intervals:
            with reader.naming_options():
                bores = attempt(load_table(path, reader.choices), reader.kind, reader.choices).columns.bores
            named[path] = None if wells == 1 else bores or [(name_from_file(path.name),)]
        return named

    def _example(self, file: Path, tables: dict[Path, Sequence[tuple[str, ...]] | None]) -> Example:
        well = self.log_reader.read(file)
        own = [path for path, bores in tables.items() if bores is None or is_named(well, bores)]
        painted = overlaid([each for path in own for each in self.intervals_reader.read(path, well)])
        if not (own or self.labels):
            raise InputError(
                f"No table of intervals is for {well.name}. With several wells, a table needs a column of "
                "wells, or its well's name as its own."
            )
        if tables and not own:
            note(f"No table of intervals is for {well.name}.")
        if painted and self.labels and self.labels not in well:
            note(f"{well.name} has no curve {self.labels}; its intervals are used alone.")
            return well, Labels(painted=painted)
        return well, Labels(self.labels, painted)

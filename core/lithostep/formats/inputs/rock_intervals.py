"""Core descriptions and interpreted lithology: tables of top, base and rock."""

from collections.abc import Iterable
from dataclasses import replace

from lithostep.blocking.lithology.labels import Labels, RockInterval
from lithostep.errors import InputError
from lithostep.formats.choices import Choices
from lithostep.formats.files.output import PathLike, write_csv
from lithostep.formats.inputs import rock_names
from lithostep.formats.inputs.plug_titles import meaning_of
from lithostep.formats.inputs.plug_values import MAIN
from lithostep.formats.inputs.rock_descriptions import read_description
from lithostep.formats.inputs.rock_interval_rows import LAST, NAMES, intervals_of
from lithostep.formats.tables import Columns, Reading, Role, TableKind, TableSource, read_table
from lithostep.formats.tables.casting import BASE_WORDS
from lithostep.formats.tables.depths import LENGTHS, MD
from lithostep.formats.tables.looks import closely_sampled
from lithostep.formats.tables.titles import has_any_phrase, words
from lithostep.well import Well
from lithostep.well.identity import identifier_of

_ROCK_TITLES = words(
    "lithology rock lithofacies facies lith litho lithotype rocktype lithologie litologi litologia gestein "
    "kőzet литология"
)
_DESCRIPTIONS = words("description descriptions desc descr beschreibung")
_TOP_TITLES = words("formation fm surface horizon marker pick member zone stratigraphy")
_TOPS = ("top", "from", "start", "upper", "von")
_BASES = ("base", "bottom", "bot", "btm", "to", "end", "stop", "lower", "bis")
_OF_DEPTHS = {*_TOPS, *MD.names, *LENGTHS, *words("measured interval core log driller of rkb kb feet")}
_MOSTLY = 0.8


def read_rock_intervals(
    source: TableSource, well: Well | None = None, choices: Choices | None = None
) -> Reading[tuple[RockInterval, ...]]:
    r"""Read a core description or interpreted lithology, to learn from or to check a fit against.

    Reversed ends are turned, and of overlapping intervals the thinner holds. Gaps stay without a label.

    Parameters
    ----------
    source : path or Pasted
        A text file, a workbook or pasted text.
    well : Well, optional
        The well that the table is for: it picks the rows among several wells, and depths are given in its
        unit. Without one they are in metres.
    choices : Choices, optional
        The roles are "md" (the top), "rock", and "base" or "thickness"; with neither, a rock runs to the next
        top. The option "names" is "spelling", "main" (the main rock of a description) or "written".
        The option "last" is "leave" or "bottom", for a last row without a base.

    Returns
    -------
    Reading of tuple of RockInterval
        From the top down and without overlaps, ready for `Labels.painted`.

    Raises
    ------
    Question
        If a choice would settle how the file is read.
    InputError
        If it cannot be read, or holds no interval.

    Examples
    --------
    >>> from lithostep.formats import Pasted
    >>> read_rock_intervals(Pasted("From (m),To (m),Lithology\n1200,1204.5,SST\n")).value
    (RockInterval(top=1200.0, base=1204.5, rock='Sandstone'),)
    """
    return read_table(source, ROCK_INTERVALS, choices, well)


def write_rock_intervals(path: PathLike, wells: Iterable[tuple[Well, Labels]]) -> None:
    """Write labels as a CSV that `read_rock_intervals` reads back: `well`, `top`, `base` and `rock`.

    Parameters
    ----------
    path : str or path
        The file to write.
    wells : iterable of (Well, Labels)
        Each well's `Labels.intervals` are written, in the first well's depth unit. A column `uwi` is added
        if any well has one.

    Raises
    ------
    InputError
        If no well has a label.
    """
    labelled = [(well, each) for well, labels in wells for each in labels.intervals(well)]
    if not labelled:
        raise InputError("There are no labels to write.")
    first = labelled[0][0]
    numbered = any(map(identifier_of, {well for well, _ in labelled}))
    rows = []
    for well, each in labelled:
        factor = well.metres_per_unit / first.metres_per_unit
        uwi = [identifier_of(well)] if numbered else []
        rows.append([well.name, *uwi, each.top * factor, each.base * factor, each.rock])
    unit = first.depth_unit
    write_csv(path, ["well", *["uwi"] * numbered, f"top ({unit})", f"base ({unit})", "rock"], rows)


def _holds_intervals(columns: Columns) -> bool:
    """Tops, plugs, logs and rock tables may have a column of rocks too."""
    if "rock" not in columns or not set(words(columns.column("md").name)) <= _OF_DEPTHS:
        return False
    rock, others = columns.column("rock"), [column for column in columns.others if not column.empty]
    cells = [cell for cell in rock.cells if not rock_names.names_no_rock(cell)]
    bounded = "base" in columns or "thickness" in columns
    for column in others:
        one_a_row = len(set(column.cells)) == len(columns) and all(column.cells)
        if (
            not column.numeric
            and has_any_phrase(column.name, (*_TOP_TITLES, "name", "top"))
            and (one_a_row or not bounded)
        ):
            return False
        if column.numeric and column.title and (meaning_of(column).quantity in MAIN or not bounded):
            return False
    if not bounded and closely_sampled(columns.column("md").numbers):
        return False
    if has_any_phrase(rock.name, _ROCK_TITLES):
        return True
    # Marker beds are picked as tops, and bear names such as "Coal" or "Salt".
    if not bounded and has_any_phrase(rock.name, ("name",)):
        return False
    described = has_any_phrase(rock.name, _DESCRIPTIONS) and (
        bounded or any(map(rock_names.is_description, cells))
    )
    judge = _names_rocks if described else rock_names.is_rock_word
    return sum(bool(judge(cell)) for cell in cells) > _MOSTLY * len(cells)


def _names_rocks(description: str) -> bool:
    return any(read_description(description))


ROCK_INTERVALS = TableKind(
    "intervals",
    "Rock intervals",
    (
        replace(
            MD,
            title="Top",
            names=("top md", "top depth", "depth from", *_TOPS, *MD.names),
            unless=(*MD.unless, *BASE_WORDS, *_BASES),
            required=True,
        ),
        Role("base", "Base", _BASES, LENGTHS, unless=MD.unless, looks=MD.looks),
        Role("thickness", "Thickness", ("thickness", "thick"), LENGTHS, unless=("true", "vertical", "net")),
        # Not required, since a row without a rock still ends the one above it.
        Role(
            "rock",
            "Rock",
            (*_ROCK_TITLES, *_DESCRIPTIONS, "label", "class", "code", "name"),
            unless=("well", "colour", "color", "confidence", "probability", "min", "max", *_TOP_TITLES),
            text=True,
        ),
    ),
    intervals_of,
    orders=(
        ("well", "md", "base", "rock"),
        ("md", "base", "rock"),
        ("rock", "md", "base"),
        ("well", "md", "rock"),
        ("md", "rock"),
        ("rock", "md"),
    ),
    options=(NAMES, LAST),
    recognises=_holds_intervals,
)
"""The kind of table that `read_rock_intervals` reads."""

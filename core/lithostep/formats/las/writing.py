"""A well to LAS 2.0."""

import itertools
from collections.abc import Iterator

import numpy as np

from lithostep.arrays import Floats
from lithostep.formats.files.output import PathLike, replacing
from lithostep.formats.las.items import Item, item_lines, standard
from lithostep.well import Well
from lithostep.well.flags import flag_text
from lithostep.well.history import histories_text
from lithostep.well.las_header import PROGRAM as PROGRAM  # These three were released from this module.
from lithostep.well.las_header import SYNTHETIC as SYNTHETIC
from lithostep.well.las_header import WRITTEN_ANEW as WRITTEN_ANEW
from lithostep.well.las_header import depth_name, free_null, header_sections
from lithostep.well.units import ascii_unit

_ROWS_AT_ONCE = 5_000
_STEERING = ("VERS", "WRAP", "DLM", "NULL")
"""lasio obeys an item of one of these names in whichever section it stands."""
# Without the byte-order mark lasio garbles UTF-8. On its own line it spoils no title for other programs.
_UTF8_MARK = "\ufeff# UTF-8"
_SPELT_OUT = str.maketrans({"φ": "phi", "λ": "lambda", "σ": "sigma", "ρ": "rho", "–": "-", "…": "..."})
_DATUM_STYLE = ".15g"
# Widths and formats.
_ROUNDED = (19, ".13g")
_EXACT = (24, ".17g")
_CLOSEST_ROUNDED_DEPTHS = 1e-10
_MOST_DECIMALS = 12
_EXACT_BELOW = 1e15
_PROBE_EVERY = 97
"""Trying a few values first rules out most numbers of decimals quickly."""


def write_las(path: PathLike, well: Well, other: str = "") -> None:
    """Write a well's logs, header and datums as LAS 2.0. Tops and the survey have their own exports.

    `read_well` gives back the same names, units, header and datums, and values to at least 12 digits.
    `lasio.read` gives those values too, with names in capitals and `_` for a space, dot or colon.
    Flagged values are written as they were logged, and the flags are listed under ~Other. So is how
    the curves were made, if any was more than read.

    Parameters
    ----------
    path : str or path-like
        The file to write. It is replaced whole or not at all.
    well : Well
        The well.
    other : str, optional
        Free text for the ~Other section.

    Raises
    ------
    OutputError
        If the file cannot be written.

    Examples
    --------
    >>> from lithostep import Curve, Well, read_well
    >>> write_las("A-1.las", Well("A-1", [1000.0, 1000.5], "m", (Curve("DT", [95.25, 90], "µs/ft"),)))
    >>> read_well("A-1.las")["DT"]
    <Curve 'DT' in µs/ft: 2 of 2 values present, 90 to 95.25>
    """
    null = free_null(well)
    columns = [well.depth, *(np.where(np.isfinite(c.values), c.values, null) for c in well.curves)]
    styles = [_style(column) for column in columns]
    if (np.diff(well.depth) < _CLOSEST_ROUNDED_DEPTHS * np.abs(well.depth[1:])).any():
        styles[0] = _EXACT
    curve_names = _distinct(list(well.names))
    names = [depth_name(curve_names), *curve_names]
    widths = [max(width, len(name)) for (width, _), name in zip(styles, names, strict=True)]
    widths[0] = max(widths[0], len("~A ") + len(names[0]))
    titles = " ".join(name.rjust(width) for name, width in zip(names, widths, strict=True))
    row_format = " ".join(f"%{width}{style}" for width, (_, style) in zip(widths, styles, strict=True)) + "\n"
    other = "\n".join([*other.splitlines(), *map(_in_ascii, histories_text(well.curves))])
    header = [*_header(well, names, styles[0][1], null, _with_flags(other, well)), f"~A{titles[2:]}"]
    if not all(map(str.isascii, header)):
        header.insert(0, _UTF8_MARK)
    with (
        replacing(path) as scratch,
        scratch.open("w", encoding="utf-8", errors="replace", newline="\r\n") as file,
    ):
        file.writelines(line + "\n" for line in header)
        for start in range(0, len(well.depth), _ROWS_AT_ONCE):
            rows = zip(*(column[start : start + _ROWS_AT_ONCE].tolist() for column in columns), strict=True)
            file.writelines(row_format % row for row in rows)


def _in_ascii(line: str) -> str:
    """Our own symbols must not turn a plain file into UTF-8, which older programs misread."""
    return ascii_unit(line.translate(_SPELT_OUT))


def _with_flags(other: str, well: Well) -> str:
    if not well.flags:
        return other
    flags = (ascii_unit(flag_text(flag, well.depth_unit)) for flag in well.flags)
    warning = "These logs are spoiled in places, and are written as they were logged."
    return "\n".join([*other.splitlines(), warning, *flags])


def _style(values: Floats) -> tuple[int, str]:
    """Width and format: the fewest decimals that keep every value, or else 13 significant digits."""
    largest = float(np.abs(values).max())
    for decimals in range(_MOST_DECIMALS + 1):
        if largest * 10**decimals < _EXACT_BELOW and all(
            np.allclose(np.round(part, decimals), part, rtol=1e-14, atol=0)
            for part in (values[::_PROBE_EVERY], values)
        ):
            style = f".{decimals}f"
            return max(len(format(value, style)) for value in (values.min(), values.max())) + 1, style
    return _ROUNDED


def _distinct(names: list[str]) -> list[str]:
    """The names as LAS can hold them, numbered where lasio would confuse them: it ignores letter case."""
    plain = [standard(Item(name)).name for name in names]
    # A name that needed no change has the first claim, and among those one in capitals.
    claims = sorted(
        range(len(names)), key=lambda at: (plain[at] != names[at], plain[at].upper() != names[at])
    )
    wanted = {name.upper() for name in plain}
    taken = set(_STEERING)
    for at in claims:
        if plain[at].upper() in taken:
            numbered = (f"{plain[at]}_{number}" for number in itertools.count(2))
            plain[at] = next(name for name in numbered if name.upper() not in wanted | taken)
        taken.add(plain[at].upper())
    return plain


def _header(well: Well, names: list[str], depth_style: str, null: float, other: str) -> Iterator[str]:
    for title, items in header_sections(well, names[0], null, depth_style, _DATUM_STYLE).items():
        yield from [f"~{title} information"] * bool(items)
        for place, item in enumerate(items):
            in_its_section = title == "Version" or (title == "Well" and item.name == "NULL")
            name = (
                names[place]
                if title == "Curve"
                else item.name
                if in_its_section
                else _distinct([item.name])[0]
            )
            yield from item_lines(Item(item.name, item.unit, item.value, item.description), name)
    if other:
        yield "~Other information"
        yield from (
            " " + line.replace("~", "-") if line.lstrip()[:1] == "~" else " " + line
            for line in other.splitlines()
        )

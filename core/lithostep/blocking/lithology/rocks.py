"""The rock table: boxes in log space that weight states and name layers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from math import inf, isfinite, nan
from typing import TYPE_CHECKING, Any

from lithostep.blocking.lithology.calculated import CALCULATED
from lithostep.blocking.lithology.ranges import Range, range_on
from lithostep.blocking.lithology.standard_logs import standard_logs
from lithostep.errors import InputError, SettingError
from lithostep.named_choices import chosen
from lithostep.notebook import data_frame
from lithostep.well import FAMILIES, Curve, Well
from lithostep_resources import load_toml

if TYPE_CHECKING:
    from pandas import DataFrame

BACKGROUND = "(background)"
UNASSIGNED = "unassigned"
PATTERNS: tuple[str, ...] = tuple(load_toml("patterns.toml"))
_SAND_PATTERN = "dots"
_UNKNOWN_ROCK_COLOUR = "#e4e4e4"
_MOST_CODE_DIGITS = 9
_SPARE_COLOURS = (
    "#f2c14e",
    "#8fa98a",
    "#7fb7e6",
    "#e59a78",
    "#b39ddb",
    "#80cbc4",
    "#e6a4c4",
    "#bcaaa4",
    "#c5e17a",
    "#90a4ae",
)


@dataclass(frozen=True)
class Rock:
    """One row of a rock table: a box in the space of the logs.

    Several rows may share a name. The first of them decides how that rock is drawn and whether it is net.

    Parameters
    ----------
    name : str
        The rock's name.
    colour : str, optional
        As "#rrggbb".
    pattern : str, optional
        "none", "dots", "dashes", "dots and dashes", "bricks", "slanted bricks", "waves", "chevrons", "vees"
        or "crosses".
    weight : float, optional
        The prior weight α of the states in the box, 0 or more. Raising it draws layers into the box.
    ranges : tuple of Range, optional
        The box. A log without a range may have any value.
    net : bool, optional
        Whether the rock counts as net in net to gross. None is settled when the row is made: True if the
        pattern is "dots". Changing the pattern later leaves it as it is.
    """

    name: str
    colour: str = "#c8c8c8"
    pattern: str = "none"
    weight: float = 1.0
    ranges: tuple[Range, ...] = ()
    net: bool | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "pattern", chosen("pattern", self.pattern, PATTERNS))
        if self.net not in (None, True, False):
            raise SettingError("net", f"net must be True or False, not {self.net!r:.40}.")
        object.__setattr__(self, "net", self.pattern == _SAND_PATTERN if self.net is None else bool(self.net))

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Pickles of release 0.1 have no `net`.
        vars(self).update({"net": state["pattern"] == _SAND_PATTERN} | state)

    @property
    def calculated(self) -> bool:
        """Whether it ranges over a curve of `CALCULATED`.

        Such a row names layers and takes no part in α. All its ranges are met by the layer's readings rather
        than by its levels, so its logs need not be in the fit.
        """
        return any(held.log in CALCULATED for held in self.ranges)

    def range_for(self, curve: Curve) -> Range | None:
        """Find this row's range for a curve.

        Parameters
        ----------
        curve : Curve
            A log of some well.

        Returns
        -------
        Range or None
            The first that applies; None if the log may have any value.
        """
        return next((held for held in self.ranges if held.applies_to(curve)), None)

    def with_range(self, curve: Curve, low: float, high: float, others: Sequence[Curve] = ()) -> "Rock":
        """Set this row's range for one curve.

        Parameters
        ----------
        curve : Curve
            The log. The range is kept for its family if it has one and its unit is not in doubt.
        low, high : float
            The ends, in the curve's unit. With both infinite the range is removed.
        others : sequence of Curve, optional
            The other logs in the fit. If one is of the same family, the range is kept by the curve's name.

        Returns
        -------
        Rock
            A changed copy.
        """
        kept = tuple(held for held in self.ranges if not held.applies_to(curve))
        added = () if (low, high) == (-inf, inf) else (range_on(curve, low, high, others),)
        return replace(self, ranges=kept + added)

    def unmet(self, curves: Sequence[Curve], well: Well | None = None) -> list[str]:
        """The logs that this row needs and a fit lacks. With any, the row takes no part in the fit.

        Parameters
        ----------
        curves : sequence of Curve
            The logs in the fit.
        well : Well, optional
            Their well, whose other logs serve a `calculated` row too.

        Returns
        -------
        list of str
            Families' titles and curves' names, for a message; with the unit, if only that is lacking.
        """
        needs = []
        fitted = curves
        usable = standard_logs(well, fitted).curves if well and self.calculated else None
        curves = [*curves, *well.curves] if well and self.calculated else curves
        for held in self.ranges:
            if held.log in CALCULATED:
                had = usable or {curve.family.key: [curve] for curve in curves if curve.family}
                lacking = (key for key in CALCULATED[held.log].needs if not had.get(key))
                needs += [FAMILIES[key].title.lower() for key in lacking]
                if (
                    well
                    and "photoelectric" in CALCULATED[held.log].needs
                    and standard_logs(well, fitted).barite
                ):
                    needs.append("a PEF free of barite")
            elif not any(map(held.applies_to, curves)):
                log = FAMILIES[held.log].title.lower() if held.log in FAMILIES else held.log
                in_other_unit = any(map(replace(held, unit="").applies_to, curves))
                needs.append(f"{log} in '{held.unit}'" if in_other_unit else log)
        return list(dict.fromkeys(needs)) if self.calculated else needs


@dataclass(frozen=True)
class RockTable:
    """The rocks of a fit: boxes in the space of the logs, which name layers and weight states.

    A state's prior weight α is the greatest of `background` and the weights of the rows that hold it. Its
    rock is the heaviest such row, the first on a tie.

    Parameters
    ----------
    rows : tuple of Rock, optional
        The boxes. Rows that share a name all take the `net` of the first.
    background : float, optional
        The weight of states in no row; 0 forbids them.
    net_without_rows : tuple of str, optional
        Net rocks that have no row, such as one that only a pick names. `with_net` sets it.

    Examples
    --------
    >>> from lithostep.blocking import Range, Rock
    >>> sand = Rock("Sand", ranges=(Range("gamma", high=60, unit="gAPI"),), net=True)
    >>> shale = Rock("Shale", ranges=(Range("gamma", low=60, unit="gAPI"),))
    >>> table = RockTable((sand, shale))
    >>> table.names, table.net_rocks
    (('Sand', 'Shale'), ('Sand',))
    """

    rows: tuple[Rock, ...] = ()
    background: float = 1.0
    net_without_rows: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        net: dict[str, bool | None] = {}
        for row in self.rows:
            net.setdefault(row.name, row.net)
        rows = (row if row.net == net[row.name] else replace(row, net=net[row.name]) for row in self.rows)
        object.__setattr__(self, "rows", tuple(rows))
        rowless = tuple(name for name in self.net_without_rows if name not in net)
        object.__setattr__(self, "net_without_rows", rowless)

    @property
    def names(self) -> tuple[str, ...]:
        """The rocks' names, each once, in the order of their first rows."""
        return tuple(dict.fromkeys(row.name for row in self.rows))

    @property
    def net_rocks(self) -> tuple[str, ...]:
        """The names of the rocks that count as net in net to gross."""
        return (*dict.fromkeys(row.name for row in self.rows if row.net), *self.net_without_rows)

    def with_net(self, names: Iterable[str]) -> "RockTable":
        """Choose the net rocks.

        Parameters
        ----------
        names : iterable of str
            Their exact names. All other rocks cease to be net.

        Returns
        -------
        RockTable
            A changed copy.
        """
        net = (names,) if isinstance(names, str) else tuple(dict.fromkeys(names))
        rows = tuple(replace(row, net=row.name in net) for row in self.rows)
        return replace(self, rows=rows, net_without_rows=net)

    @property
    def sandstones(self) -> tuple[str, ...]:
        """The names of the rocks that are drawn with dots. Those that count as net are `net_rocks`."""
        return tuple(name for name in self.names if self.look(name).pattern == _SAND_PATTERN)

    def code(self, name: str) -> int:
        """A rock's number in exports.

        Parameters
        ----------
        name : str
            The rock's name.

        Returns
        -------
        int
            Its name if all names are whole numbers, else its place in `names` from 1; 0 if it has no row.
        """
        if name not in self.names:
            return 0
        numbered = all(
            held.isascii() and held.isdigit() and 0 < len(held.lstrip("0")) <= _MOST_CODE_DIGITS
            for held in self.names
        )
        return int(name) if numbered else self.names.index(name) + 1

    def look(self, name: str) -> Rock:
        """The row that gives a rock its colour and pattern.

        Parameters
        ----------
        name : str
            The rock's name.

        Returns
        -------
        Rock
            Its first row. Without one it is drawn as is customary for its name, or else plain grey.
        """
        first = next((row for row in self.rows if row.name == name), None)
        drawn = rock_resources()["rocks"].get(name, {"colour": _UNKNOWN_ROCK_COLOUR})
        return first or Rock(name, **drawn | {"net": name in self.net_without_rows})

    def new_rock(self, name: str) -> Rock:
        """Make a row without ranges for a rock. The table is not changed.

        Parameters
        ----------
        name : str
            The rock's name; not blank.

        Returns
        -------
        Rock
            Drawn and net as this rock is in the table already; else as is customary for a name such as
            "Sandstone" or a Norwegian code such as "30000"; else in a spare colour.
        """
        if not name.strip():
            raise InputError("A rock needs a name.")
        if name in self.names:
            return replace(self.look(name), ranges=())
        preset = rock_resources()
        known = preset["codes"].get(name, name.capitalize())
        spare = {"colour": _SPARE_COLOURS[len(self.names) % len(_SPARE_COLOURS)]}
        rock = Rock(name, **preset["rocks"].get(known, spare))
        return replace(rock, net=True) if name in self.net_without_rows else rock

    def with_row(self, index: int, row: Rock | None) -> "RockTable":
        """Replace, add or remove one row.

        Parameters
        ----------
        index : int
            The row's place, from 0. One past the last adds a row.
        row : Rock or None
            The new row; None removes the old one.

        Returns
        -------
        RockTable
            A changed copy.
        """
        return replace(self, rows=(*self.rows[:index], *([row] if row else []), *self.rows[index + 1 :]))

    def to_pandas(self) -> "DataFrame":
        """The rows and then the background as a pandas table, with the columns of `write_rocks`."""
        return data_frame(rock_columns(self) | {"net": [*(row.net for row in self.rows), False]}, {})


def rock_columns(table: RockTable) -> dict[str, list[Any]]:
    """The table by column, with the background as its last row and NaN for an open end."""
    rows = table.rows
    columns: dict[str, list[Any]] = {
        "name": [*(row.name for row in rows), BACKGROUND],
        "colour": [*(row.colour for row in rows), None],
        "pattern": [*(row.pattern for row in rows), None],
        "weight": [*(row.weight for row in rows), table.background],
        "net": [*("yes" if row.net else "no" for row in rows), None],
    }
    for index, row in enumerate(rows):
        for held in row.ranges:
            for word, end in (("min", held.low), ("max", held.high)):
                title = f"{held.log} {word}" + (f" ({held.unit})" if held.unit else "")
                columns.setdefault(title, [nan] * (len(rows) + 1))[index] = end if isfinite(end) else nan
    return columns


@cache
def rock_resources() -> dict[str, Any]:
    return load_toml("rocks.toml")

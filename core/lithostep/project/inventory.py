"""Which well has which log, over which depths."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal
from weakref import WeakKeyDictionary

import numpy as np

from lithostep.arrays import Bools, Floats, FrozenArrays
from lithostep.control import Control
from lithostep.named_choices import chosen
from lithostep.project.document import Entry, Project
from lithostep.well import FAMILIES, Curve, Well
from lithostep.well.identity import distinct_titles, identifier_of
from lithostep.well.units import FOOT

Grouping = Literal["family", "name"]
_NO_FAMILY_COLOUR = "#808890"
_LENDERS = {"checkshot table": "checkshots", "tops table": "tops"}


@dataclass(frozen=True, eq=False)
class Coverage(FrozenArrays):
    """Where one well has values of one log.

    Attributes
    ----------
    curves : tuple of Curve
        The curves that count for it.
    logged : ndarray, shape (n, 2)
        Top and base of each stretch in which any of them has values: measured depths in metres.
    flagged : ndarray, shape (m, 2)
        The parts of those in which all values are flagged as spoiled.
    """

    curves: tuple[Curve, ...]
    logged: Floats
    flagged: Floats

    @cached_property
    def length(self) -> float:
        """The logged length in metres."""
        return float(np.diff(self.logged).sum())


@dataclass(frozen=True, eq=False)
class Inventory:
    """The logs of a project's wells. Empty curves do not count, nor predicted ones for their family.

    Attributes
    ----------
    entries : tuple of Entry
        The wells.
    titles : tuple of str
        Their names, made distinct.
    coverage : tuple of mapping of str to Coverage
        For each well, its logs by their titles.
    logs : mapping of str to int
        Each log's title and how many wells have it: those that tell of the rock first, then the commonest.
    colours : mapping of str to str
        Each log's colour.
    unit : {"m", "ft"}
        The depth unit of most wells, in which the tables are given.
    """

    entries: tuple[Entry, ...]
    titles: tuple[str, ...]
    coverage: tuple[Mapping[str, Coverage], ...]
    logs: Mapping[str, int]
    colours: Mapping[str, str]
    unit: str

    def __repr__(self) -> str:
        return f"<Inventory of {len(self.entries):,} wells and {len(self.logs):,} logs>"

    def well_table(self, logs: Sequence[str] | None = None) -> dict[str, list[Any]]:
        """A row for each well: its depths, tops, survey, position and KB, and the length of each log.

        Parameters
        ----------
        logs : sequence of str, optional
            The titles of the logs to list; all by default.

        Returns
        -------
        dict of str to list
            Title -> values, with None for what a well lacks.
        """
        wells, unit = [entry.well for entry in self.entries], self.unit
        spans = [np.concatenate([[], *(c.logged.ravel() for c in held.values())]) for held in self.coverage]
        heights = ((well.datums.reference, well.metres_per_unit) for well in wells)
        table: dict[str, list[Any]] = {
            "Well": list(self.titles),
            "UWI": [identifier_of(well) for well in wells],
            f"From ({unit})": [self._shown(span.min()) if len(span) else None for span in spans],
            f"To ({unit})": [self._shown(span.max()) if len(span) else None for span in spans],
            "Curves": [len(well.curves) for well in wells],
            "Tops": [len(well.tops) for well in wells],
            "Survey": ["yes" if w.survey else _LENDERS.get(w.deviation_lender) for w in wells],
            f"KB ({unit})": [None if kb is None else self._shown(kb * size) for kb, size in heights],
        }
        for axis in ("easting", "northing", "latitude", "longitude"):
            table[axis.capitalize()] = [getattr(well.datums, axis) for well in wells]
        for log in self.logs if logs is None else logs:
            lengths = (held[log].length if log in held else None for held in self.coverage)
            table[f"{log}, logged ({unit})"] = [
                None if each is None else self._shown(each) for each in lengths
            ]
        return table

    def curve_table(self, places: Sequence[int] | None = None) -> dict[str, list[Any]]:
        """A row for each curve that has values: its family, unit, depths, gaps and flagged length.

        Parameters
        ----------
        places : sequence of int, optional
            The wells to list, by their places in `entries`; all by default.

        Returns
        -------
        dict of str to list
            Title -> values.
        """
        lengths = (f"{title} ({self.unit})" for title in ("From", "To", "Logged", "Flagged"))
        titles = ("Well", "Curve", "Family", "Unit", *lengths, "Gaps", "Description")
        rows = []
        for place in range(len(self.entries)) if places is None else places:
            well = self.entries[place].well
            for curve in (curve for curve in well.curves if curve.count):
                held = _coverage(well, [curve])
                sizes = (
                    held.logged.min(),
                    held.logged.max(),
                    held.length,
                    np.diff(held.flagged).sum(),
                )
                about = (
                    self.titles[place],
                    curve.name,
                    _title(curve, "family") if curve.family else "",
                    curve.symbol,
                )
                rows.append((*about, *map(self._shown, sizes), len(held.logged) - 1, curve.description))
        return {title: [row[index] for row in rows] for index, title in enumerate(titles)}

    def _shown(self, metres: float) -> float:
        return round(float(metres) / (FOOT if self.unit == "ft" else 1), 4)


def log_inventory(project: Project, by: Grouping = "family", control: Control | None = None) -> Inventory:
    """List which well has which log, over which depths.

    Parameters
    ----------
    project : Project
        The wells.
    by : {"family", "name"}, optional
        Whether curves count as one log if they measure the same, or only if they have one name in any letter
        case. A curve of no family, or of one that holds unlike things, goes by its name.
    control : Control, optional
        For cancelling.

    Returns
    -------
    Inventory
        With the wells in the project's order.

    Examples
    --------
    >>> from lithostep.demo import demo_project
    >>> log_inventory(demo_project()).logs["Gamma ray"]
    3
    """
    by = chosen("by", by, ("family", "name"))
    wells, coverage = [entry.well for entry in project.entries], []
    for well in wells:
        if control:
            control.check()
        coverage.append(_logs_of(well, by))
    counts = Counter(title for held in coverage for title in held)
    families = {title: each.curves[0].family for held in coverage[::-1] for title, each in held.items()}
    places = {key: place for place, key in enumerate(FAMILIES)}

    def rank(title: str) -> tuple[bool, int, int, str]:
        family = families[title]
        usual = family and (family.track or family.fitted) and family.unit and family.key != "bit_size"
        return not usual, -counts[title], places[family.key] if family else len(places), title

    return Inventory(
        project.entries,
        tuple(distinct_titles(wells)),
        tuple(coverage),
        {title: counts[title] for title in sorted(counts, key=rank)},
        {title: family.colour if family else _NO_FAMILY_COLOUR for title, family in families.items()},
        Counter(well.depth_unit for well in wells).most_common(1)[0][0] if wells else "m",
    )


_KNOWN: WeakKeyDictionary[Well, dict[Grouping, dict[str, Coverage]]] = WeakKeyDictionary()
"""An edit changes one well of hundreds, so each well's logs are kept for as long as it lives."""


def _logs_of(well: Well, by: Grouping) -> dict[str, Coverage]:
    known = _KNOWN.setdefault(well, {})
    if by not in known:
        groups: dict[str, list[Curve]] = {}
        for curve in (curve for curve in well.curves if curve.count):
            groups.setdefault(_title(curve, by), []).append(curve)
        known[by] = {title: _coverage(well, curves) for title, curves in groups.items()}
    return known[by]


def _title(curve: Curve, by: Grouping) -> str:
    # Families without a unit, such as flags and drilling channels, hold unlike things.
    title = (
        curve.family.title if by == "family" and curve.family and curve.family.unit else curve.name.upper()
    )
    return f"{title} (predicted)" if curve.predicted else title


def _coverage(well: Well, curves: Sequence[Curve]) -> Coverage:
    logged, sound = np.zeros((2, len(well.depth)), bool)
    for curve in curves:
        held = np.isfinite(curve.values)
        logged |= held
        for flag in (flag for flag in well.flags if curve.name in flag.curves):
            held &= (well.depth < flag.top) | (well.depth > flag.base)
        sound |= held
    return Coverage(tuple(curves), _stretches(well, logged), _stretches(well, logged & ~sound))


def _stretches(well: Well, held: Bools) -> Floats:
    """Each run of samples from the top of its first to the base of its last, in metres."""
    joined = held[1:] & held[:-1]
    joined[np.searchsorted(well.depth, well.breaks) - 1] = False
    tops, bases = well.sample_extents
    ends = tops[held & ~np.r_[False, joined]], bases[held & ~np.r_[joined, False]]
    return np.column_stack(ends) * well.metres_per_unit

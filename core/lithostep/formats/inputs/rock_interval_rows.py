"""From the rows of a core description to intervals that do not overlap."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from lithostep.arrays import Floats
from lithostep.blocking.lithology.labels import MOST_ROCKS, RockInterval, overlaid
from lithostep.formats.choices import Question
from lithostep.formats.inputs import rock_names
from lithostep.formats.inputs.rock_descriptions import Described, read_description
from lithostep.formats.tables import Columns, Option
from lithostep.formats.tables.looks import closely_sampled, ends_intervals
from lithostep.formats.tables.table import excerpt
from lithostep.phrases import counted, listed

_DESCRIPTIVE_SHARE = 0.25
_UNKNOWN = "names no main rock that is known"
_READ_AS = "Read as:"
NAMES = Option(
    "names",
    "Rock names",
    {"spelling": "In one spelling", "main": "The main rock of each description", "written": "As written"},
    "Rocks are told apart by name, so “SST” and “Sandstone, grey” must become one.",
)
LAST = Option(
    "last",
    "Last open top",
    {"leave": "Leave out", "bottom": "Run to the bottom"},
)


def intervals_of(columns: Columns) -> tuple[RockInterval, ...]:
    if "rock" not in columns:
        titles = listed(map(columns.table.label, range(len(columns.columns))))
        raise Question(
            f"Cannot tell which column of {columns.table.name} holds the rock: {titles}.", column="rock"
        )
    names = _names(columns)
    tops, bases = _ends(columns, names)
    named = np.array([bool(name) for name in names])
    columns.warn_of(
        np.flatnonzero(named & (tops == bases)),
        lambda row: f"{names[row]} has no thickness and was left out.",
    )
    rows = np.flatnonzero(named & (bases > tops))
    intervals = _without_overlaps(
        columns, {int(row): RockInterval(float(tops[row]), float(bases[row]), names[row]) for row in rows}
    )
    if not intervals:
        raise columns.error("no row has a top, a base and a rock.")
    if closely_sampled(tops):
        intervals = _joined(intervals)
    if (count := len({each.rock for each in intervals})) > MOST_ROCKS:
        columns.note(f"It names {count} different rocks, which is too many to learn from.", warning=True)
    if gaps := sum(below.top > above.base for above, below in pairwise(intervals)):
        columns.note(f"Left without a label: {counted(gaps, 'gap')} between the intervals.")
    _compare_with_logs(columns, intervals)
    # The long list of readings must not push the other warnings out of sight.
    columns.notes.sort(key=lambda note: note.text.startswith(_READ_AS))
    return intervals


def _names(columns: Columns) -> list[str]:
    """Each row's rock; "" for none."""
    column = columns.column("rock")
    texts: list[str] = []
    for cell, number, worded in zip(column.cells, column.numbers, column.worded, strict=True):
        if np.isfinite(number) and not any(map(str.isalpha, cell)):
            texts.append(f"{number:.10g}")
        elif texts and rock_names.repeats_the_last(cell) and not any(read_description(cell)):
            texts.append(texts[-1])
        else:
            is_null = not worded and not np.isfinite(number)
            texts.append("" if is_null or rock_names.names_no_rock(cell) else " ".join(cell.split()))
    distinct = [text for text in dict.fromkeys(texts) if text]
    read = {text: read_description(text) for text in distinct}
    described = {text for text in distinct if rock_names.is_description(text) and any(read[text])}
    descriptive = len(described) > _DESCRIPTIVE_SHARE * len(distinct)
    how = columns.choice(NAMES.key, "main" if descriptive else "spelling", warning=descriptive)
    renamed = {"": ""} | {text: _name(text, how, read[text]) for text in distinct}
    columns.warn_of(
        np.flatnonzero([bool(text) and not renamed[text] for text in texts]),
        lambda row: f"{excerpt(texts[row])} {read[texts[row]].doubt or _UNKNOWN}, and was left out.",
    )
    if changes := [f"{excerpt(old)} is {new}" for old, new in renamed.items() if new and new != old]:
        interpreted = how == "main" or bool(described)
        columns.note(f"{_READ_AS} {listed(changes, MOST_ROCKS)}.", warning=interpreted)
    columns.read_as["rock"] = [renamed[text] or "(no label)" for text in texts]
    if blank := texts.count(""):
        columns.note(f"No rock is given in {counted(blank, 'row')}.")
    return [renamed[text] for text in texts]


def _name(text: str, how: str, read: Described) -> str:
    if how == "written":
        return text
    sentence = rock_names.is_description(text)
    if any(read) and (how == "main" or sentence):
        return read.rock
    return "" if how == "main" and sentence else rock_names.plain_name(text)


def _ends(columns: Columns, names: list[str]) -> tuple[Floats, Floats]:
    """Each row's top and base. A row without a base runs to the next top."""
    if not columns.table.header and "base" not in columns and "base" not in columns.choices.columns:
        for index, column in enumerate(columns.columns):
            if column in columns.others and ends_intervals(column, columns.column("md")):
                columns.roles.setdefault("base", index)
    tops = columns.depths("md")
    bases = np.full(len(tops), np.nan)
    if "base" in columns:
        bases = columns.depths("base")
    elif "thickness" in columns:
        bases = (tops + columns.depths("thickness")).round(9)
    starts = np.unique(tops[np.isfinite(tops)])
    bottom = np.nan
    baseless = np.isnan(bases) & np.isfinite(tops) & np.array([bool(name) for name in names])
    last = np.flatnonzero(baseless & (tops == starts.max(initial=-np.inf)))
    if len(last):
        why = f"nothing says where {names[last[0]]} ends"
        if columns.choice(LAST.key, "leave", why, warning=True) == "bottom":
            if columns.well is None:
                raise columns.error("the last rock needs a well to run to the bottom of.")
            bottom = max(columns.well.depth[-1] + columns.well.step, starts[-1])
    if baseless.all() or not ("base" in columns or "thickness" in columns):
        columns.note("There are no bases: each rock runs down to the next top.")
    else:
        columns.warn_of(
            np.flatnonzero(baseless),
            lambda row: f"{names[row]} has no base; it runs to the next top, if any.",
        )
    bases[baseless] = np.append(starts, bottom)[np.searchsorted(starts, tops[baseless], "right")]
    turned = bases < tops
    columns.warn_of(np.flatnonzero(turned), lambda row: "The base is above the top; they were swapped.")
    return np.where(turned, bases, tops), np.where(turned, tops, bases)


def _without_overlaps(columns: Columns, rows: dict[int, RockInterval]) -> tuple[RockInterval, ...]:
    """A bed within a thicker one holds. Two rocks for the very same depths leave them without a label."""
    claims: dict[tuple[float, float], set[str]] = {}
    for each in rows.values():
        claims.setdefault((each.top, each.base), set()).add(each.rock)
    disputed = {row for row, each in rows.items() if len(claims[each.top, each.base]) > 1}
    columns.warn_of(
        np.array(sorted(disputed), int),
        lambda row: (
            f"Another row gives the depths of this {rows[row].rock} another rock; both were left out."
        ),
    )
    overlapping, reach = [], -np.inf
    for row in sorted(rows.keys() - disputed, key=lambda row: rows[row].top):
        overlapping += [row] * (rows[row].top < reach)
        reach = max(reach, rows[row].base)
    columns.warn_of(
        np.array(sorted(overlapping), int),
        lambda row: f"This {rows[row].rock} overlaps another interval; the thinner one holds there.",
    )
    kept = (replace(each, rock="") if row in disputed else each for row, each in rows.items())
    return overlaid(sorted(kept, key=lambda each: (round(each.top - each.base, 6), each.top)))


def _joined(intervals: tuple[RockInterval, ...]) -> tuple[RockInterval, ...]:
    joined = [intervals[0]]
    for each in intervals[1:]:
        if (each.top, each.rock) == (joined[-1].base, joined[-1].rock):
            joined[-1] = replace(joined[-1], base=each.base)
        else:
            joined.append(each)
    return tuple(joined)


def _compare_with_logs(columns: Columns, intervals: tuple[RockInterval, ...]) -> None:
    well = columns.well
    if intervals[-1].base <= 0:
        columns.note("All the depths are negative; they may be heights, not measured depths.", warning=True)
    elif well and len(well.depth) > 1:
        top, base = well.depth[0], well.depth[-1]
        if outside := sum(each.base <= top or each.top > base for each in intervals):
            columns.note(
                f"Outside the logs, which run from {top:g} to {base:g} {well.depth_unit}: {outside:,} of "
                f"{counted(len(intervals), 'interval')}. Check the unit of their depths.",
                warning=True,
            )

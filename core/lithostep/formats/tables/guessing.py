"""Which kind of table a file is, when the user has not said."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from lithostep.formats.choices import Choices
from lithostep.formats.tables.kinds import TableKind, likeness
from lithostep.formats.tables.logs import LOGS
from lithostep.formats.tables.looks import closely_sampled, like_names
from lithostep.formats.tables.reading import attempt
from lithostep.formats.tables.table import Table
from lithostep.formats.tables.titles import has_phrase, squeezed, words
from lithostep.well.families import identify

_TRIED_ROWS, _TRIED_COLUMNS = 400, 40
# Above any score of roles, and below a kind that is recognised.
_SUGGESTED = 1e6
_HINTS = {
    "survey": ("surv", "dev", "path", "traj", "track"),
    "tops": ("top", "marker", "strat"),
    "checkshots": ("check",),
}


def guess_kind(table: Table, kinds: Iterable[TableKind[Any]]) -> TableKind[Any]:
    """The kind whose roles the columns, and whose name the file's name, fit best."""
    head = replace(table, columns=table.columns[:_TRIED_COLUMNS])
    head = head.take(np.arange(min(len(table.lines), _TRIED_ROWS)))
    return max(kinds, key=lambda kind: _fit(head, kind))


def _fit(table: Table, kind: TableKind[Any]) -> float:
    tried = attempt(table, kind, Choices())
    if tried.columns.wells[1:]:
        tried = attempt(table, kind, Choices(well=tried.columns.wells[0]))
    columns, titled, ordered = tried.columns, tried.cast.titled, tried.cast.ordered
    if kind.recognises:
        found = titled if table.header else ordered
        marked = all(any(key in found and key in columns for key in group) for group in kind.essentials)
        return math.inf if marked and kind.recognises(columns) else -math.inf
    if not all(any(key in titled or key in ordered for key in group) for group in kind.essentials):
        return 0
    if kind.suggests and kind.suggests(columns):
        return _SUGGESTED
    roles = kind.all_roles
    if not all(likeness(roles[key], table.columns[index]) for key, index in ordered.items()):
        return 0
    # Under titles that name something else, the order of numbers without units proves little.
    unproven = [
        key
        for key, i in ordered.items()
        if not (roles[key].text or roles[key].accepts(table.columns[i].unit))
    ]
    worded = {key for key, index in titled.items() if len(table.columns[index].name) > 1}
    if titled and unproven and sum(bool(worded.intersection(group)) for group in kind.essentials) < 2:
        return 0
    score = sum(roles[key].weight for key in titled) + 0.5 * (len(ordered) - len(unproven)) * bool(titled)
    if kind is LOGS:
        # Checkshots come with velocities, and dips with a caliper.
        families = [family.key for column in table.columns if (family := identify(column.name)[0])]
        score += sum(1 if key in ("sonic", "caliper") else 4 for key in families)
        return score + 0.6 + 1.5 * closely_sampled(table.columns[{**titled, **ordered}["depth"]].numbers)
    said = words(f"{table.name} {table.about[:200]}")
    hinted = any(word.startswith(_HINTS.get(kind.key, squeezed(kind.key).rstrip("s"))) for word in said)
    hinted |= kind.key == "vsp" and any(has_phrase(column.title, "first break") for column in table.columns)
    # A name on each row is what tops and rocks have; it speaks against a kind that has no use for it.
    named = [column for column in columns.others if not column.numeric and like_names(column) == 1]
    unexplained = bool(named) and len(columns) > 1 and not any(roles[key].text for key in {*titled, *ordered})
    score += 0.25 * (score + len(ordered) * tried.cast.customary)
    return score + 2 * hinted + 0.5 * tried.sound - 2 * unexplained

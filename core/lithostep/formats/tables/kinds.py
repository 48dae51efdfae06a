"""What a kind of table consists of, and which column plays which of its roles."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import TYPE_CHECKING, Generic, TypeVar

from lithostep.formats.tables.table import Column, Table
from lithostep.formats.tables.titles import has_phrase, squeezed, words
from lithostep.well.units import convertible, find_unit

if TYPE_CHECKING:
    from lithostep.formats.tables.columns import Columns

Value = TypeVar("Value", covariant=True)
_PHRASE, _MISSPELT, _OTHER_TYPE = 1000, 2000, 3000


@dataclass(frozen=True)
class Role:
    """What one column means."""

    key: str
    title: str
    names: tuple[str, ...] = ()
    """Titles, or phrases in titles, that mark it; the best first."""
    units: tuple[str, ...] = ()
    """The units offered. A column in a unit of another quantity is never guessed to be this one."""
    unless: tuple[str, ...] = ()
    """Phrases that rule a title out."""
    required: bool = False
    text: bool = False
    whole_title: bool = False
    """Whether one of `names` must be all that the title says."""

    def accepts(self, unit: str) -> bool:
        return any(convertible(unit, own) for own in self.units)

    def distance(self, column: Column) -> int | None:
        """How far a column's title is from marking this role; None if it does not mark it."""
        said = f"{column.name} {column.remark} {'' if find_unit(column.unit) else column.unit}"
        if column.empty or not column.title or any(has_phrase(said, phrase) for phrase in self.unless):
            return None
        if self.units and find_unit(column.unit) and not self.accepts(column.unit):
            return None
        whole = {
            squeezed(text) for text in (column.name, column.title, said, column.remark + " " + column.name)
        }
        distances = []
        for rank, name in enumerate(self.names):
            if squeezed(name) in whole:
                distances.append(rank)
            elif self.whole_title:
                continue
            elif any(has_phrase(text, name) for text in (said, f"{column.remark} {column.name}")):
                distances.append(_PHRASE + 20 * rank + min(len(words(said)), 19))
            elif (
                len(name) > 5
                and SequenceMatcher(None, squeezed(name), squeezed(column.name)[:60]).ratio() > 0.87
            ):
                distances.append(_MISSPELT + rank)
        return min(distances) + _OTHER_TYPE * (self.text == column.numeric) if distances else None


@dataclass(frozen=True)
class Option:
    """A choice that belongs to one kind of table."""

    key: str
    title: str
    values: Mapping[str, str] = field(default_factory=dict)
    """Value -> its label. Without any, the option is a number."""
    help: str = ""


@dataclass(frozen=True)
class TableKind(Generic[Value]):
    key: str
    title: str
    roles: tuple[Role, ...]
    build: Callable[["Columns"], Value]
    orders: tuple[tuple[str, ...], ...] = ()
    """The roles from left to right in a table without titles. The longest that fits is taken."""
    options: tuple[Option, ...] = ()
    needs: tuple[tuple[str, ...], ...] = ()
    """Groups of roles, of each of which there must be at least one."""

    @property
    def all_roles(self) -> dict[str, Role]:
        return {role.key: role for role in (*self.roles, WELL)}

    @property
    def essentials(self) -> tuple[tuple[str, ...], ...]:
        return (*((role.key,) for role in self.roles if role.required), *self.needs)


WELL = Role(
    "well",
    "Well",
    (
        "well",
        "well name",
        "wellbore",
        "wellbore name",
        "well id",
        "well identifier",
        "uwi",
        "borehole",
        "hole id",
        "wlb name",
    ),
    text=True,
    whole_title=True,
)


def roles_by_title(table: Table, kind: TableKind[object], taken: Mapping[str, int | None]) -> dict[str, int]:
    """Role -> column, the closest matches first, for the roles and columns that are not `taken`."""
    matches = [
        (distance, place, index, role.key)
        for place, role in enumerate(kind.all_roles.values())
        for index, column in enumerate(table.columns[:500])
        if role.key not in taken and (distance := role.distance(column)) is not None
        if role.text or column.numeric or role.required or role.whole_title
    ]
    found: dict[str, int] = {}
    for _, _, index, key in sorted(matches, key=lambda match: (match[3] != WELL.key, match)):
        if key not in found and index not in (*found.values(), *taken.values()):
            found[key] = index
    return found


def roles_by_order(table: Table, kind: TableKind[object], known: Mapping[str, int | None]) -> dict[str, int]:
    """Role -> column by the kind's customary orders, for an order that agrees with the `known` roles.
    Under titles that say nothing known, it must account for every column of numbers."""
    roles = kind.all_roles
    free = [i for i, column in enumerate(table.columns) if not column.empty and i != known.get(WELL.key)]
    numeric = [index for index in free if table.columns[index].numeric]
    for order in sorted(kind.orders, key=len, reverse=True):
        pools = {True: iter(index for index in free if index not in numeric), False: iter(numeric)}
        placed = {key: index for key in order if (index := next(pools[roles[key].text], None)) is not None}
        if len(placed) < len(order) or (table.header and next(pools[False], None) is not None):
            continue
        if any(
            placed.get(key, index) != index or (key not in placed and index in placed.values())
            for key, index in known.items()
        ):
            continue
        if not any(
            _contradicts(roles[key], table.columns[index])
            for key, index in placed.items()
            if key not in known
        ):
            return {key: index for key, index in placed.items() if key not in known}
    return {}


def _contradicts(role: Role, column: Column) -> bool:
    other_unit = bool(role.units and find_unit(column.unit)) and not role.accepts(column.unit)
    return other_unit or any(has_phrase(column.title, phrase) for phrase in role.unless)

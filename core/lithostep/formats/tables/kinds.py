"""What a kind of table consists of, and which column plays which of its roles."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import TYPE_CHECKING, Generic, TypeVar

from lithostep.formats.tables.table import Column
from lithostep.formats.tables.titles import has_any_phrase, has_phrase, squeezed, words
from lithostep.well.units import convertible, find_unit

if TYPE_CHECKING:
    from lithostep.formats.tables.columns import Columns

Value = TypeVar("Value", covariant=True)
# How far a column is from a role: a whole name is nearest, then a phrase in the title, then a misspelling or
# a word in brackets. A mere phrase is further without the role's unit, and any title with unlike values.
_PHRASE = 1000
_FAINT = 2000
_NO_UNIT = 300
_UNLIKE = 2000
_TOO_FAR = 2600
_OTHER_TYPE = 3000
_WORDS_PER_RANK = 20
_SPELT_ALIKE = 0.87


@dataclass(frozen=True)
class Role:
    """What one column of a `TableKind` means, and how it is recognised.

    Parameters
    ----------
    key : str
        Its name in `Choices` and `Columns`.
    title : str
        Its name in messages and in the import dialog.
    names : tuple of str, optional
        Titles, or phrases in titles, that mark it; the best first.
    units : tuple of str, optional
        The units offered. A column in a unit of another quantity is never guessed to be this one.
    unless : tuple of str, optional
        Phrases that rule a title out.
    required : bool, optional
        Whether a table must have it. Rows without its value are left out.
    text : bool, optional
        Whether it holds words, not numbers.
    whole_title : bool, optional
        Whether one of `names` must be all that the title says.
    looks : callable, optional
        Judges a `Column` by its values: 1 if they are just like this role's, down to 0 if they cannot be.
    weight : float, optional
        How much having this role says of what kind a table is; less than 1 for one that many tables have.
    """

    key: str
    title: str
    names: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    unless: tuple[str, ...] = ()
    required: bool = False
    text: bool = False
    whole_title: bool = False
    looks: Callable[[Column], float] | None = None
    weight: float = 1.0

    def accepts(self, unit: str) -> bool:
        """Whether a column in some unit can play this role.

        Parameters
        ----------
        unit : str
            In any spelling.

        Returns
        -------
        bool
            True if it converts to one of `units`.
        """
        return any(convertible(unit, own) for own in self.units)

    def distance(self, column: Column) -> int | None:
        """How far a column is from playing this role, by its title, unit and values together.

        Parameters
        ----------
        column : Column
            The candidate.

        Returns
        -------
        int or None
            Lower is better; None if the title does not mark it, or too faintly for such values.
        """
        if column.empty or not column.title:
            return None
        plain = f"{column.name} {column.remark}"
        # In small letters md is millidarcies.
        said = f"{plain} {'' if find_unit(column.unit) or column.unit in ('md', 'mD') else column.unit}"
        turned = f"{column.remark} {column.name}"
        whole = {squeezed(text) for text in (column.name, column.title, said, turned)}
        distances = []
        for rank, name in enumerate(self.names):
            if squeezed(name) in whole:
                distances.append(rank)
            elif self.whole_title:
                continue
            elif has_phrase(plain, name) or has_phrase(turned, name):
                foreign = min(sum(word not in self.names for word in words(said)), _WORDS_PER_RANK - 1)
                unitless = bool(self.looks and self.units) and not self.accepts(column.unit)
                distances.append(_PHRASE + _WORDS_PER_RANK * rank + foreign + _NO_UNIT * unitless)
            elif has_phrase(said, name) or _misspells(column.name, name):
                distances.append(_FAINT + _NO_UNIT * has_phrase(said, name) + rank)
        if not distances or rules_out(self, column):
            return None
        distance = min(distances) + round(_UNLIKE * (1 - likeness(self, column)))
        if self.looks and distance >= _TOO_FAR:
            return None
        return distance + _OTHER_TYPE * (self.text == column.numeric)


def likeness(role: Role, column: Column) -> float:
    return role.looks(column) if role.looks else 1


def rules_out(role: Role, column: Column) -> bool:
    """Whether a column's unit or title says that it is something else."""
    if role.units and find_unit(column.unit) and not role.accepts(column.unit):
        return True
    said = f"{column.name} {column.remark} {'' if find_unit(column.unit) else column.unit}"
    return has_any_phrase(said, role.unless)


def _misspells(title: str, name: str) -> bool:
    meant, spelt = squeezed(name), squeezed(title)
    close = len(name) > 5 and abs(len(meant) - len(spelt)) < 5
    return close and bool(get_close_matches(spelt, [meant], 1, _SPELT_ALIKE))


@dataclass(frozen=True)
class Option:
    """A choice that belongs to one kind of table.

    Parameters
    ----------
    key : str
        Its name in `Choices.options`.
    title : str
        Its name in notes and in the import dialog.
    values : mapping of str to str, optional
        Value -> its label. Without any, the option is a number.
    help : str, optional
        A hint for the user.
    """

    key: str
    title: str
    values: Mapping[str, str] = field(default_factory=dict)
    help: str = ""


@dataclass(frozen=True)
class TableKind(Generic[Value]):
    r"""A kind of table for `read_table`: its columns' roles, and what is made of them.

    Parameters
    ----------
    key, title : str
        Its short name, and its name in words.
    roles : tuple of Role
        What its columns may mean.
    build : callable
        Makes the value from `Columns`.
    orders : tuple of tuple of str, optional
        The roles from left to right in a table without titles. The longest that the values fit is taken.
        If `build` refuses it with a `Question` about a column, or an `InputError`, the others are tried.
    options : tuple of Option, optional
        Its own choices.
    needs : tuple of tuple of str, optional
        Groups of roles, of each of which there must be at least one.
    others : str, optional
        What each column of numbers without a role is read as, such as "Curve"; "" if it is left out.
    recognises : callable, optional
        Tells from `Columns` whether a table is of this kind, where its roles cannot. It is asked only if
        titles, or in a table without any their order, mark the columns that the kind must have.
    suggests : callable, optional
        Tells from `Columns` whether those without a role speak for this kind. Unlike `recognises`, it rules
        nothing out.

    Examples
    --------
    >>> from lithostep.formats import Pasted, read_table
    >>> from lithostep.formats.tables import Role
    >>> depth = Role("md", "Depth", ("depth", "md"), ("m", "ft"), required=True)
    >>> plugs = TableKind("plugs", "Core plugs", (depth,), lambda columns: columns.depths("md"))
    >>> read_table(Pasted("Plug,Depth (ft)\nA,1000\nB,1010\n"), plugs).value.round(3).tolist()
    [304.8, 307.848]
    """

    key: str
    title: str
    roles: tuple[Role, ...]
    build: Callable[["Columns"], Value]
    orders: tuple[tuple[str, ...], ...] = ()
    options: tuple[Option, ...] = ()
    needs: tuple[tuple[str, ...], ...] = ()
    others: str = ""
    recognises: Callable[["Columns"], bool] | None = None
    suggests: Callable[["Columns"], bool] | None = None

    def __repr__(self) -> str:
        return f"<TableKind {self.key!r}: {', '.join(role.key for role in self.roles)}>"

    @property
    def all_roles(self) -> dict[str, Role]:
        """The roles by key, with "well", which every kind has."""
        return {role.key: role for role in (*self.roles, WELL)}

    @property
    def essentials(self) -> tuple[tuple[str, ...], ...]:
        """Groups of roles' keys, of each of which a table must have one: the required roles, and `needs`."""
        return (*((role.key,) for role in self.roles if role.required), *self.needs)


_HOLES = words(
    "wellbore well wlb borehole drillhole hole bore boring bh dh site loca loc "
    "bohrung puits pozo poço pozzo brønn put kút скважина uwi api"
)
_LABELS = ("", "name", "id", "identifier", "label", "code", "no", "nr", "num", "number", "10", "12", "14")
WELL = Role(
    "well",
    "Well",
    (*(f"{hole} {label}".strip() for hole in _HOLES for label in _LABELS), "bhid", "unique well identifier"),
    text=True,
    whole_title=True,
)

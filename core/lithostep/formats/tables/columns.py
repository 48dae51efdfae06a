"""A table's columns under their roles: what a kind builds its value from."""

import math
from collections.abc import Callable

import numpy as np

from lithostep.arrays import Bools, Floats, Ints
from lithostep.errors import InputError
from lithostep.formats.choices import Choices, Question, answer, with_known_keys
from lithostep.formats.tables.cells import is_blank, read_number
from lithostep.formats.tables.kinds import TableKind
from lithostep.formats.tables.table import Column, Table, excerpt, notes_for_lines
from lithostep.formats.tables.titles import unit_stated, words
from lithostep.well import Datums, Note, Well
from lithostep.well.units import convert, find_unit, is_length, unit_symbol

_UNIT_TITLES = ("unit", "units", "uom", "depth unit", "depth units", "depth uom", "md unit", "md uom")


class Columns:
    """A table's columns under their roles: what a `TableKind` builds its value from.

    It answers the kind's questions from the user's choices, else the file, else the kind's guess; and keeps
    the answers, for the report and the dialog. `role in columns` tells whether a role has a column, and
    `len(columns)` counts the rows. Rows are counted from 0.

    Parameters
    ----------
    table : Table
        The rows.
    kind : TableKind
        What they are read as.
    choices : Choices
        What the user said.
    well : Well or None
        The well that the table is for, if that is known.

    Attributes
    ----------
    roles : dict of str to int
        Role -> its column, from 0.
    units, options : dict of str to str
        The units by role, and the options' values, as far as they are settled.
    wells : tuple of str
        The wells in the file.
    bores : tuple of tuple of str
        For each of them, all that the file calls it: its name and its numbers.
    well_name : str
        The one that is being read.
    notes : list of Note
        The report so far.
    doubts : list of str
        What makes this reading unlikely, though possible. If the roles were given by their order and
        another order raises none, the user is asked.
    read_as : dict of str to list of str
        Role -> what each of its cells was taken to mean, where the kind interprets them. The dialog shows it.
    datums : Datums
        What the table says of the wellhead.
    """

    def __init__(self, table: Table, kind: TableKind[object], choices: Choices, well: Well | None) -> None:
        self.table, self.kind = table, kind
        self.choices = with_known_keys(choices, kind.all_roles, (option.key for option in kind.options))
        self.well = well
        self.roles: dict[str, int] = {}
        self.units: dict[str, str] = {}
        self.options: dict[str, str] = {}
        self.wells: tuple[str, ...] = ()
        self.bores: tuple[tuple[str, ...], ...] = ()
        self.well_name = table.well_name
        self.notes = list(table.notes)
        self.doubts: list[str] = []
        self.read_as: dict[str, list[str]] = {}
        self.datums = Datums()
        self._checked: set[int] = set()

    def __contains__(self, role: str) -> bool:
        return role in self.roles

    def __len__(self) -> int:
        return len(self.table.lines)

    @property
    def about(self) -> str:
        """The titles and comments above the data."""
        return self.table.about

    @property
    def lines(self) -> Ints:
        """The line of the file that each row came from."""
        return self.table.lines

    @property
    def columns(self) -> tuple[Column, ...]:
        """All columns, with a role or without."""
        return self.table.columns

    @property
    def others(self) -> tuple[Column, ...]:
        """The columns that have no role."""
        return tuple(column for i, column in enumerate(self.columns) if i not in self.roles.values())

    def column(self, role: str) -> Column:
        """The column that plays a role.

        Parameters
        ----------
        role : str
            The key of a role that has a column.

        Returns
        -------
        Column
            As the table has it.
        """
        return self.columns[self.roles[role]]

    def title(self, role: str) -> str:
        """All that the heading says of a role's column.

        Parameters
        ----------
        role : str
            The key of a role that has a column.

        Returns
        -------
        str
            Its title and remark.
        """
        column = self.column(role)
        return f"{column.title} {column.remark}".strip()

    def texts(self, role: str) -> tuple[str, ...]:
        """A role's cells as text.

        Parameters
        ----------
        role : str
            The key of a role that has a column.

        Returns
        -------
        tuple of str
            One for each row.
        """
        return self.column(role).cells

    def numbers(self, role: str, unit: str | None = None) -> Floats:
        """A role's numbers. Words among them are reported.

        Parameters
        ----------
        role : str
            The key of a role that has a column.
        unit : str, optional
            The unit to convert them to. None leaves them as they are.

        Returns
        -------
        ndarray, shape (rows,)
            NaN where a value is missing.

        Raises
        ------
        Question
            If they are to be converted, but their own unit is not known.
        """
        numbers = self.checked(self.roles[role])
        if unit is None:
            return numbers
        own = self.unit(role)
        if own is None:
            raise Question(f"{self.table.name} does not give the unit of {self._label(role)}.", unit=role)
        with np.errstate(divide="ignore"):
            return convert(numbers, own, unit)

    def checked(self, index: int) -> Floats:
        """The numbers of any column. Words among them are reported, once.

        Parameters
        ----------
        index : int
            The column's place, from 0.

        Returns
        -------
        ndarray, shape (rows,)
            A copy, with NaN where a value is missing.
        """
        column = self.columns[index]
        if index not in self._checked:
            self._checked.add(index)
            where = f"in {self.table.label(index)} is not a number; it is taken as missing."
            self.warn_of(np.flatnonzero(column.worded), lambda row: f"{excerpt(column.cell(row))} {where}")
        return column.numbers.copy()

    def depths(self, role: str) -> Floats:
        """A role's lengths. An unstated unit is that of the other depths, or else that of the result.

        Parameters
        ----------
        role : str
            The key of a role that has a column.

        Returns
        -------
        ndarray, shape (rows,)
            In the well's unit, or in metres without a well.
        """
        own = self.well.depth_unit if self.well else "m"
        stated = [unit for other in self.roles if (unit := self._stated_length(other))]
        if stated:
            self.assume_unit(role, stated[0], "like the other depths")
        else:
            self.assume_unit(role, own, "like the well's depths" if self.well else "")
        return self.numbers(role, own)

    def unit(self, role: str) -> str | None:
        """The unit that was chosen, stated by the file or assumed.

        Parameters
        ----------
        role : str
            The key of a role that has a column.

        Returns
        -------
        str or None
            None if there is none yet.
        """
        if role not in self.units and (unit := self._given_unit(role)):
            self.units[role] = unit_symbol(unit)
        return self.units.get(role)

    def unit_is_given(self, role: str) -> bool:
        """Whether the user or the file gives a role's unit.

        Parameters
        ----------
        role : str
            The role's key.

        Returns
        -------
        bool
            False for a unit that is only assumed, and for a role without a column.
        """
        return role in self and bool(self._given_unit(role))

    def assume_unit(self, role: str, unit: str, why: str = "", warning: bool = False) -> str:
        """Take a unit for a role, with a note, unless one is known.

        Parameters
        ----------
        role : str
            The key of a role that has a column.
        unit : str
            The guess.
        why : str, optional
            The reason, for the note.
        warning : bool, optional
            Whether the note is a warning.

        Returns
        -------
        str
            The role's unit.
        """
        if self.unit(role) is None:
            self.units[role] = unit_symbol(unit)
            text = (
                f"No unit is given for {self._label(role)}; took {self.units[role].replace('°', 'degrees')}"
            )
            self.note(_because(text, why), warning=warning)
        return self.units[role]

    def chosen(self, key: str) -> str | None:
        """The user's value for an option.

        Parameters
        ----------
        key : str
            The option's key.

        Returns
        -------
        str or None
            Spelt as the option has it; None if none was given.

        Raises
        ------
        Question
            If it is not among the option's values.
        """
        value = self.choices.options.get(key, "").strip()
        option = next(option for option in self.kind.options if option.key == key)
        if value and option.values:
            value = answer(value, option.values, option=key)
        if value:
            self.options[key] = value
        return value or None

    def choice(self, key: str, guess: str | None, why: str = "", warning: bool = False) -> str:
        """An option's value: the user's, or else a guess with a note.

        Parameters
        ----------
        key : str
            The option's key.
        guess : str or None
            One of its values; None if the file gives no hint.
        why : str, optional
            The reason, for the note.
        warning : bool, optional
            Whether the note is a warning.

        Returns
        -------
        str
            The value.

        Raises
        ------
        Question
            If there is neither.
        """
        if chosen := self.chosen(key):
            return chosen
        option = next(option for option in self.kind.options if option.key == key)
        if guess is None:
            text = (
                f"{self.table.name} leaves this open. {option.title}: {' or '.join(option.values.values())}?"
            )
            raise Question(f"{text} {why[:1].upper()}{why[1:]}".strip(), option=key)
        self.options[key] = guess
        self.note(_because(f"{option.title}: {option.values.get(guess, guess)}", why), warning=warning)
        return guess

    def number(self, key: str, guess: float | None = None) -> float | None:
        """The value of an option that is a number.

        Parameters
        ----------
        key : str
            The option's key.
        guess : float, optional
            What to take if the user gave none.

        Returns
        -------
        float or None
            The user's, or else `guess`.
        """
        if chosen := self.chosen(key):
            value = read_number(chosen.replace(",", "."))[0]
            if math.isnan(value):
                raise Question(f"'{key}' must be a number, not '{chosen}'.", option=key)
            return value
        if guess is not None:
            self.options[key] = f"{guess:.10g}"
        return guess

    def note(self, text: str, row: int | None = None, warning: bool = False) -> None:
        """Add a line to the report.

        Parameters
        ----------
        text : str
            What was found or done.
        row : int, optional
            The row whose line is named.
        warning : bool, optional
            Whether the user should check it.
        """
        line = None if row is None else int(self.lines[row])
        self.notes.append(Note(text, line, "warning" if warning else "info", self.table.name))

    def warn_of(self, rows: Ints, text: Callable[[int], str]) -> None:
        """Add a warning for each of the first few rows, and a count of the rest.

        Parameters
        ----------
        rows : ndarray of int
            The rows at fault.
        text : callable
            Words the warning for a row.
        """
        self.notes += notes_for_lines(self.lines[rows], lambda place: text(int(rows[place])), self.table.name)

    def error(self, text: str, row: int | None = None) -> InputError:
        """An error that names the file.

        Parameters
        ----------
        text : str
            What is wrong.
        row : int, optional
            The row whose line is named.

        Returns
        -------
        InputError
            For the caller to raise.
        """
        place = "" if row is None else f", line {self.lines[row]}"
        return InputError(f"{self.table.name}{place}: {text}")

    def _label(self, role: str) -> str:
        return self.table.label(self.roles[role])

    def _stated_length(self, role: str) -> str:
        offered = self.kind.all_roles[role].units
        return self._given_unit(role) if "m" in offered else ""

    def _given_unit(self, key: str) -> str:
        role = self.kind.all_roles[key]
        column = self.column(key)
        by_name = {name.casefold(): unit for name, unit in self.choices.units.items()}
        chosen = by_name.get(key) or by_name.get(column.name.casefold(), "")
        unit = chosen or column.unit or (self._length_in_rows(key) if "m" in role.units else "")
        if not role.units or role.accepts(unit):
            return unit
        if chosen or find_unit(unit):
            text = f"{role.title} cannot be in '{unit}'. Its unit may be {' or '.join(role.units)}."
            raise Question(f"{self.table.name}: {text}", unit=key)
        known = find_unit(role.units[0])
        return unit_stated(self.about, known.quantity) if known else ""

    def _length_in_rows(self, key: str) -> str:
        """What a column of units says of the depths beside it. A column of rock units says nothing."""
        for column in self.columns:
            if " ".join(words(column.name)) in _UNIT_TITLES:
                units = {unit_symbol(cell) for cell in column.cells if not is_blank(cell)}
                if units and all(map(is_length, units)):
                    if len(units) > 1:
                        text = f"{self.table.name} gives its rows in {' and '.join(sorted(units))}."
                        raise Question(f"{text} Convert them to one unit, or say which is true.", unit=key)
                    return units.pop()
        return ""

    def lacking(self, role: str) -> Bools:
        """The rows that have no value for a role.

        Parameters
        ----------
        role : str
            The key of a role that has a column.

        Returns
        -------
        ndarray of bool, shape (rows,)
            True where it is missing.
        """
        column = self.column(role)
        if self.kind.all_roles[role].text:
            return np.array([not cell or (is_blank(cell) and len(cell) < 2) for cell in column.cells], bool)
        return np.isnan(column.numbers) & (column.numeric | ~column.worded)


def _because(text: str, why: str) -> str:
    return f"{text} ({why.rstrip('.')})." if why else f"{text}."

"""One log."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lithostep.arrays import Floats, read_only
from lithostep.errors import InputError
from lithostep.well.families import FAMILIES, Family, identify
from lithostep.well.units import convert, convertible, find_unit, unit_symbol


@dataclass(frozen=True, eq=False)
class Curve:
    """A log: one value for each depth of its well, NaN where it is missing."""

    name: str
    values: Floats
    unit: str = ""
    description: str = ""
    assigned_family: str | None = None
    """A key of `FAMILIES` that overrides the mnemonic; "" for no family."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", read_only(self.values))

    @cached_property
    def present(self) -> Floats:
        """The values that are not missing."""
        return read_only(self.values[np.isfinite(self.values)])

    @property
    def count(self) -> int:
        return len(self.present)

    @property
    def symbol(self) -> str:
        """The unit as it is printed."""
        # F is feet for a depth, but Fahrenheit for a temperature.
        return "F" if self.unit.strip().upper() == "F" else unit_symbol(self.unit)

    @cached_property
    def family(self) -> Family | None:
        if self.assigned_family is not None:
            return FAMILIES.get(self.assigned_family)
        family, _ = identify(self.name)
        # Mnemonics are reused: a DT in milliseconds is no sonic.
        if family and find_unit(self.unit) and not convertible(self.unit, family.unit):
            return None
        return family

    @property
    def rank(self) -> float:
        """How customary the name is for the family; lower is better."""
        family, rank = identify(self.name)
        return rank if family is self.family else math.inf

    def renamed(self, name: str) -> "Curve":
        """A copy under another name, still of its family if it has one."""
        copy = replace(self, name=name)
        if self.family is None or copy.family is self.family:
            return copy
        return replace(copy, assigned_family=self.family.key)

    @property
    def logarithmic(self) -> bool:
        if self.family:
            return self.family.logarithmic
        return convertible(self.unit, "ohm.m")

    @cached_property
    def unit_doubt(self) -> str | None:
        """Why the unit cannot be relied on for this kind of log, or None if it can."""
        family = self.family
        if family is None or not self.count:
            return None
        if not convertible(self.unit, family.unit):
            stated = f"the unknown unit '{self.unit}'" if self.symbol else "no unit"
            return f"{self.name} has {stated}; a {family.title.lower()} log is usually in {family.unit}."
        median = float(np.median(self.present))
        low, high = family.plausible
        if not low <= (median and convert(median, self.unit, family.unit)) <= high:
            return f"{self.name} is said to be in {self.symbol}, but its values lie around {median:.4g}."
        return None

    def values_in(self, unit: str) -> Floats:
        """The values converted to `unit`; refused while the curve's own unit is in doubt."""
        if self.unit_doubt:
            raise InputError(f"{self.unit_doubt} Set its unit first.")
        with np.errstate(divide="ignore"):
            converted = convert(self.values, self.unit, unit)
        return np.where(np.isfinite(converted), converted, np.nan)

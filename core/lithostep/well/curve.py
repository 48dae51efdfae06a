"""One log."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lithostep.arrays import Floats, read_only
from lithostep.errors import InputError
from lithostep.named_choices import chosen
from lithostep.well.evidence import Spread, Verdict, fitting_units, is_plausible, judge, spread_of
from lithostep.well.families import FAMILIES, Family, identify
from lithostep.well.steps import History, history_lines
from lithostep.well.units import convert, convertible, unit_symbol
from lithostep.well.vocabulary import evidence, ideas_in, unit_kind

# What programs write for "no value". The last is the first after a conversion from g/cm³ to kg/m³.
NULL_MARKERS = (
    *(-999.25, -999.0, -999.9, -999.99, -9999.0, -9999.25, -9999.9, -9999.99),
    *(-99999.0, -99999.25, -999999.0, -32767.0, -32768.0, -999250.0),
)
MATRICES = ("limestone", "sandstone", "dolomite")
# Where the median gamma ray of a sedimentary section lies.
_USUAL_GAPI = (15, 180)


@dataclass(frozen=True, eq=False)
class Curve:
    """A log: one value for each depth of its well.

    Parameters
    ----------
    name : str
        The mnemonic. The family is told from it, the unit, the description and the values.
    values : array_like, shape (n,)
        In `unit`, NaN where missing. They are held as read-only floats.
    unit : str, optional
        In any spelling that files use, such as "US/F".
    description : str, optional
        Free text.
    assigned_family : str, optional
        A key of `FAMILIES` that overrides the evidence; "" for no family. None goes by the evidence.
    stated_unit : str, optional
        What the file gave as the unit, once `unit` has been settled by the user or from the values.
    matrix : {"", "limestone", "sandstone", "dolomite"}, optional
        The rock that a porosity log is scaled for. A neutron log without one is taken as on limestone.
    predicted : bool, optional
        Whether any of its values were predicted from other logs, and not measured.
    history : tuple of CurveStep, optional
        The steps that made it, the latest first, back to the files. `provenance` has them in words.

    Examples
    --------
    >>> import numpy as np
    >>> sonic = Curve("DTCO", [100.0, np.nan, 80.0], "US/F")
    >>> sonic.family.key, sonic.count, sonic.values_in("m/s").round().tolist()
    ('sonic', 2, [3048.0, nan, 3810.0])
    """

    name: str
    values: Floats
    unit: str = ""
    description: str = ""
    assigned_family: str | None = None
    stated_unit: str | None = None
    matrix: str = ""
    predicted: bool = False
    history: History = ()

    def __post_init__(self) -> None:
        if self.matrix:
            object.__setattr__(self, "matrix", chosen("matrix", self.matrix, MATRICES))
        if self.assigned_family:
            object.__setattr__(
                self, "assigned_family", chosen("assigned_family", self.assigned_family, FAMILIES)
            )
        object.__setattr__(self, "values", read_only(self.values))

    def __repr__(self) -> str:
        unit = f" in {self.symbol}" if self.symbol else ""
        span = f", {self.present.min():.6g} to {self.present.max():.6g}" if self.count else ""
        title = f"{self.name!r}{' (predicted)' * self.predicted}{unit}"
        return f"<Curve {title}: {self.count:,} of {self.values.size:,} values present{span}>"

    @cached_property
    def present(self) -> Floats:
        """The values that are not missing."""
        return read_only(self.values[np.isfinite(self.values)])

    @property
    def count(self) -> int:
        """How many values are not missing."""
        return len(self.present)

    @property
    def symbol(self) -> str:
        """The unit as it is printed."""
        # F is feet for a depth, but Fahrenheit for a temperature.
        return "F" if self.unit.strip().upper() == "F" else unit_symbol(self.unit)

    @cached_property
    def _spread(self) -> Spread | None:
        return spread_of(self.present)

    @cached_property
    def _verdict(self) -> Verdict:
        if self.assigned_family is None:
            return judge(self.name, self.unit, self.description, self._spread)
        family = FAMILIES.get(self.assigned_family)
        return Verdict(family, f"{family.title if family else 'No family'}, as was set for this curve.")

    @property
    def family(self) -> Family | None:
        """What the curve measures; None if the evidence is too little or conflicts. `reason` says why."""
        return self._verdict.family

    @property
    def reason(self) -> str:
        """How its family and unit were settled, in words."""
        said = [self._verdict.reason, f"It is scaled for {self.matrix}." * bool(self.matrix)]
        if self.stated_unit not in (None, self.unit):
            original = replace(self, unit=self.stated_unit or "", stated_unit=None)
            how = "fits its values" if original.evident_unit == self.unit else "was set"
            if original.family is self.family:
                # A unit that followed from the family is no evidence for it.
                said[0] = original._verdict.reason
            stated = "none" if unit_kind(original.unit) == "none" else original.unit
            said.append(f"The unit {self.symbol or '(none)'} {how}; the file states {stated}.")
        if self.predicted:
            said.append("It is predicted from other logs, not measured.")
        if self.relative:
            said.append("It is not in gAPI, so it names rocks on a relative scale.")
        return " ".join(filter(None, said))

    @property
    def provenance(self) -> str:
        """The file that it came from, or its method, parameters and inputs, and theirs: a line a step."""
        return "\n".join(history_lines(self.name, self.history))

    @property
    def rank(self) -> float:
        """How customary the name is for the family; lower is better."""
        family, rank = identify(self.name)
        return rank if family is self.family else math.inf

    def renamed(self, name: str) -> "Curve":
        """A copy under another name.

        Parameters
        ----------
        name : str
            The new name.

        Returns
        -------
        Curve
            Still of this curve's family, if it has one.
        """
        copy = replace(self, name=name)
        return copy if self.family is None else of_same_family(copy, self)

    @property
    def logarithmic(self) -> bool:
        """Whether such a log is drawn on a logarithmic scale, as resistivity is."""
        if self.family:
            return self.family.logarithmic
        return convertible(self.unit, "ohm.m")

    @property
    def relative(self) -> bool:
        """Whether it is a gamma log that is not in gAPI, but in counts, µR/h or no known unit."""
        return bool(self.family and self.family.key == "gamma") and not convertible(self.unit, "gAPI")

    @cached_property
    def unit_doubt(self) -> str | None:
        """Why the unit cannot be relied on for this kind of log, or None if it can."""
        family, spread = self.family, self._spread
        if family is None or spread is None or not family.unit:
            return None
        kind = unit_kind(self.unit)
        if not convertible(self.unit, family.unit):
            if kind in evidence()["families"][family.key]["units"]:
                return None
            stated = "no unit" if kind == "none" else f"the {'' if kind else 'unknown '}unit '{self.unit}'"
            return f"{self.name} has {stated}; a {family.title.lower()} log is usually in {family.unit}."
        fraction = self.symbol == "%" and fitting_units(family, spread) == ["v/v"] and spread.high > 0
        if not is_plausible(family, self.unit, spread.median) or (fraction and self.stated_unit is None):
            return (
                f"{self.name} is said to be in {self.symbol}, but its values lie around {spread.median:.4g}."
            )
        return None

    @property
    def evident_unit(self) -> str | None:
        """The one unit that the values fit, where the curve's own is in doubt; otherwise None."""
        family, spread, kind = self.family, self._spread, unit_kind(self.unit)
        if family is None or spread is None or not self.unit_doubt:
            return None
        fitting = fitting_units(family, spread)
        if family.key == "gamma":
            counted = "counts" in ideas_in(self.name, self.description)[1]
            usual = _USUAL_GAPI[0] <= spread.median <= _USUAL_GAPI[1]
            fitting *= kind == "none" and usual and not counted
        elif kind is None:
            # An unknown unit may be a tool's own, and only these logs are too narrow to be mistaken.
            fitting *= family.key in ("density", "sonic")
        elif kind not in ("none", "resistance"):
            fitting = [unit for unit in fitting if unit_kind(unit) == kind]
        return fitting[0] if len(fitting) == 1 else None

    def values_in(self, unit: str) -> Floats:
        """The values in another unit.

        Parameters
        ----------
        unit : str
            A unit of the same quantity, or a velocity for a slowness and the reverse.

        Returns
        -------
        ndarray, shape (n,)
            NaN where a value is missing or has no finite equivalent.

        Raises
        ------
        InputError
            If the units do not convert, or while `unit_doubt` says that the curve's own is in doubt.
        """
        if self.unit_doubt:
            raise InputError(f"{self.unit_doubt} Set its unit first.")
        with np.errstate(divide="ignore"):
            converted = convert(self.values, self.unit, unit)
        return np.where(np.isfinite(converted), converted, np.nan)


def predicted_notes(*curves: Curve | None) -> list[str]:
    """A sentence for each of these curves that is predicted, for the notes of a result that rests on them."""
    return [f"{c.name} is predicted from other logs, not measured." for c in curves if c and c.predicted]


def of_same_family(copy: Curve, original: Curve) -> Curve:
    """`copy`, with the family of `original` (or none) assigned if its own evidence would say otherwise."""
    if copy.family is original.family:
        return copy
    return replace(copy, assigned_family=original.family.key if original.family else "")

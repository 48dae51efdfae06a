"""A well's formulas, and keeping their curves up to date.

A formula that needs only the well has its curve in `entry.well`, where every method can use it. One that
needs rocks or results cannot feed those, and is added by `project.curves.full_well`.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary, WeakValueDictionary

import numpy as np

from lithostep.arrays import Floats, read_only
from lithostep.calculator import Calculation, Formula, FormulaError
from lithostep.calculator.formula import CALCULATED
from lithostep.calculator.limits import LONGEST_FORMULA, MOST_FORMULAS, WELLS_AT_THE_LIMIT, Budget
from lithostep.calculator.plan import Outcome, Plan, logs_of, plan_of, worked_out
from lithostep.calculator.scope import Scope
from lithostep.control import Control
from lithostep.errors import LithostepError
from lithostep.project.document import Entry, Part, Project
from lithostep.well import Curve, Flag, Well
from lithostep.well.flag_carrying import with_flags
from lithostep.well.flags import in_depth_order
from lithostep.well.history import made_by

FAILED = ". It cannot be calculated now. "
"""Parts the description of an empty curve from the cause."""
_OPERATIONS_A_CHARACTER = 1000
_COMPARED = ("unit", "description", "assigned_family", "stated_unit", "matrix", "predicted", "history")


@dataclass(frozen=True)
class Formulas:
    """The formulas of one well.

    Parameters
    ----------
    items : tuple of Formula, optional
        In any order: one may name the curve of another.
    """

    items: tuple[Formula, ...] = ()


FORMULAS = Part("formulas", Formulas)
"""The part that holds a well's `Formulas`. `with_formula` adds one."""
PARTS = (FORMULAS,)


@dataclass(frozen=True, eq=False)
class Reckoning:
    """What a well's formulas come to, as far as they need only the well."""

    formulas: tuple[Formula, ...]
    plan: Plan
    outcomes: dict[str, Outcome]
    renewed: Well | None
    """None if the well was up to date."""


_reckonings: WeakKeyDictionary[Well, Reckoning] = WeakKeyDictionary()
_blanks: WeakValueDictionary[int, Floats] = WeakValueDictionary()


def formulas_of(entry: Entry) -> tuple[Formula, ...]:
    return (entry.get(FORMULAS) or Formulas()).items


def holding(entry: Entry, formulas: Iterable[Formula]) -> Entry:
    """The entry with just these formulas. Nothing is calculated."""
    items = tuple(formulas)
    return (
        entry
        if items == formulas_of(entry)
        else entry.with_part(FORMULAS, Formulas(items) if items else None)
    )


def formula_of(entry: Entry, name: str) -> Formula | None:
    """The formula that gives the curve of exactly this name; None for a log."""
    if name in entry.well.names and not entry.well[name].description.startswith(CALCULATED):
        return None
    return next((formula for formula in formulas_of(entry) if formula.name == name), None)


def recalculated(entry: Entry) -> Entry:
    """Bring a well's calculated curves up to date, after a script has changed what they are made from.

    The window does this at every edit, and so does `load_project`.

    Parameters
    ----------
    entry : Entry
        The well with its `FORMULAS`.

    Returns
    -------
    Entry
        `entry` itself if nothing changes. The curve of a formula that fails is empty, and its description
        says why.
    """
    return _recalculated(entry, Budget())


def recalculated_project(project: Project, control: Control | None = None) -> Project:
    """The project with each well `recalculated`, within one limit for all; itself if nothing changes."""
    shared = Budget(wells=WELLS_AT_THE_LIMIT)
    entries = tuple(_recalculated(entry, Budget(control, shared)) for entry in project.entries)
    return project if entries == project.entries else replace(project, entries=entries)


def formula_faults(entry: Entry) -> dict[str, LithostepError]:
    """Why formulas fail, by their names. Those that need rocks or results are not tried."""
    if not formulas_of(entry):
        return {}
    found = reckoning(entry, Budget())
    outcomes = found.plan.faults | found.outcomes
    return {name: outcome for name, outcome in outcomes.items() if isinstance(outcome, LithostepError)}


def reckoning(entry: Entry, budget: Budget) -> Reckoning:
    well, formulas = entry.well, formulas_of(entry)
    known = _reckonings.get(well)
    if known is None or known.formulas != formulas:
        known = _reckonings[well] = _reckoned(well, formulas, budget)
        if known.renewed:
            _reckonings[known.renewed] = replace(known, renewed=None)
    return known


def curve_of(formula: Formula, outcome: Outcome, well: Well) -> Curve:
    """The result; or an empty curve that says why there is none, and keeps its tracks and settings."""
    if isinstance(outcome, Calculation):
        return outcome.curve
    samples = len(well.depth)
    blank = _blanks.get(samples)
    if blank is None:
        blank = _blanks[samples] = read_only(np.full(samples, np.nan))
    said = f"{formula.description}{FAILED}{outcome}"
    return Curve(formula.name, blank, formula.unit, said, "", history=made_by(said))


def _recalculated(entry: Entry, budget: Budget) -> Entry:
    renewed = reckoning(entry, budget).renewed if formulas_of(entry) else None
    return replace(entry, well=renewed) if renewed else entry


def _reckoned(well: Well, formulas: tuple[Formula, ...], budget: Budget) -> Reckoning:
    logs = logs_of(well, formulas)
    characters = sum(min(len(formula.text), LONGEST_FORMULA) for formula in formulas[:MOST_FORMULAS])
    try:
        budget.work(characters * _OPERATIONS_A_CHARACTER)
        plan = plan_of(formulas, logs)
    except FormulaError as error:
        plan = Plan(faults={formula.name: FormulaError(str(error)) for formula in formulas})
    early = [name for name in plan.formulas if name not in plan.late]
    outcomes = worked_out(plan, early, Scope(logs, budget))
    held = {curve.name: curve for curve in well.curves}
    curves = {curve.name: curve for curve in logs.curves}
    flags: list[Flag] = []
    for name in early:
        outcome, curve = outcomes[name], curve_of(plan.formulas[name], outcomes[name], well)
        # Results are remembered by identity, so a curve that has not changed stays the same object.
        curves[name] = held[name] if name in held and _same(held[name], curve) else curve
        if isinstance(outcome, Calculation):
            outcomes[name] = replace(outcome, curve=curves[name])
            flags += outcome.flags
    ordered = tuple(curves[name] for name in {**held, **curves} if name in curves)
    joined = in_depth_order((*logs.flags, *with_flags(replace(logs, flags=()), flags).flags))
    same = ordered == well.curves and set(joined) == set(well.flags)
    return Reckoning(formulas, plan, outcomes, None if same else replace(well, curves=ordered, flags=joined))


def _same(old: Curve, new: Curve) -> bool:
    alike = all(getattr(old, name) == getattr(new, name) for name in _COMPARED)
    return alike and np.array_equal(old.values, new.values, equal_nan=True)

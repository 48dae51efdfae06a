"""Working out one formula."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from lithostep.arrays import Bools, Floats, true_runs
from lithostep.blocking import LayerModel
from lithostep.calculator.formula import INHERITED, Formula
from lithostep.calculator.functions import FUNCTIONS, Context, operate
from lithostep.calculator.limits import LONGEST_NAME, MOST_FLAGS, MOST_VALUES, Budget, FormulaError
from lithostep.calculator.measures import FRACTION, Measure, converted, measure_of
from lithostep.calculator.operand import Value
from lithostep.calculator.scope import CONSTANTS, Scope, depth_called, name_called, suggestion, written
from lithostep.calculator.slips import warn_of_label
from lithostep.calculator.syntax import Step, parse
from lithostep.calculator.values import in_measure
from lithostep.control import Control
from lithostep.errors import InputError, SettingError
from lithostep.phrases import counted, listed
from lithostep.well import Curve, Flag, Well
from lithostep.well.flags import FlagKind
from lithostep.well.history import made_by
from lithostep.well.matrix import SCALED_FOR_A_MATRIX, stated_matrix

_OTHER_NAMES = {"log": "log10 or ln", "where": "if", "iif": "if", "isnan": "missing", "pow": "the sign ^"}


@dataclass(frozen=True, eq=False)
class Calculation:
    """What a formula gives in one well.

    Attributes
    ----------
    curve : Curve
        The result. Its description gives the formula. It is `predicted` if any input is.
    flags : tuple of Flag
        Where spoiled values went into it.
    inputs : tuple of (str, str)
        The curves and depths that it read, each with the unit in which it was read; "" for none.
    warnings : tuple of str
        What was assumed, and should be checked.
    """

    curve: Curve
    flags: tuple[Flag, ...] = ()
    inputs: tuple[tuple[str, str], ...] = ()
    warnings: tuple[str, ...] = ()


def calculate(
    well: Well,
    text: str,
    name: str = "CALC",
    unit: str = "",
    *,
    layers: LayerModel | None = None,
    control: Control | None = None,
) -> Calculation:
    """Work out a formula over a well's curves, depths and zones. The language is in docs/calculator.md.

    Parameters
    ----------
    well : Well
        The well with its tops, survey and flags.
    text : str
        The formula, such as `if(zone("Hugin"), (2.65 - density) / 1.65, null)`.
    name : str, optional
        The result's name.
    unit : str, optional
        The result's unit. It is converted to this if its own is known. By default it is inferred.
    layers : LayerModel, optional
        The well's layers, for `rock(...)`.
    control : Control, optional
        To cancel the work from another thread.

    Returns
    -------
    Calculation
        The curve, with its flags and warnings.

    Raises
    ------
    SettingError
        With the field "name" or "unit"; or a `FormulaError`, which names the place in the text.

    Examples
    --------
    >>> from lithostep import Curve, Well
    >>> logs = Curve("NPHI", [30, 25], "%"), Curve("DPHI", [0.2, float("nan")], "v/v")
    >>> curve = calculate(Well("A-1", [1000, 1001], "m", logs), "NPHI - DPHI").curve
    >>> curve.values.round(3).tolist(), curve.unit
    ([0.1, nan], 'v/v')
    """
    scope = Scope(well, Budget(control), None if layers is None else lambda: layers)
    return evaluate(Formula(name, text, unit), scope)


def evaluate(formula: Formula, scope: Scope) -> Calculation:
    formula.check()
    steps, samples = parse(formula.text), len(scope.well.depth)
    if samples * max(accumulate(1 - step.count for step in steps)) > MOST_VALUES:
        raise FormulaError(f"The formula would hold over {MOST_VALUES:,} values at once, which is the limit.")
    scope.budget.work(samples, len(steps))
    scope.budget.keep(samples)
    run = _Run(scope)
    with np.errstate(all="ignore"):
        value, unit = run.in_unit(run.value(steps), formula.unit.strip())
    values = np.broadcast_to(np.where(np.isfinite(value.values), value.values, np.nan), samples)
    curve = _described(Curve(formula.name, values.copy(), unit), formula, list(run.curves.values()))
    if not curve.count:
        run.warn("The result is missing at every depth.")
    flags = [
        flag for kind, rows in value.spoiled.items() for flag in _flags(curve, kind, rows, scope.well.depth)
    ]
    return Calculation(curve, tuple(flags), tuple(run.inputs), tuple(run.warnings))


class _Run:
    def __init__(self, scope: Scope) -> None:
        self._scope, self._context = scope, Context(scope, self.warn)
        self.curves: dict[str, Curve] = {}
        self.inputs: dict[tuple[str, str], None] = {}
        self.warnings: dict[str, None] = {}

    def warn(self, text: str) -> None:
        self.warnings[text] = None

    def value(self, steps: Sequence[Step]) -> Value:
        stack: list[Value] = []
        for place, step in enumerate(steps):
            operands = [stack.pop() for _ in range(step.count)][::-1]
            self._scope.budget.work(0)
            try:
                value = self._take(step, operands)
            except InputError as error:
                raise FormulaError(str(error), step.span) from error
            if step.is_name and not value.plain:
                asked = [each.text for each in steps[place + 1 : place + 2] if each.kind == "unit"]
                name = depth_called(step) or self._scope.curve(step).name
                self.inputs[name, asked[0] if asked else str(value.measure or "")] = None
            if np.isinf(value.values).any():
                value = replace(value, values=np.where(np.isinf(value.values), np.nan, value.values))
            stack.append(replace(value, values=np.asarray(value.values)))
        return stack[0]

    def in_unit(self, value: Value, stated: str) -> tuple[Value, str]:
        """The result in the unit that was stated for it, or else in its own."""
        own, target = value.measure, measure_of(stated)
        if target:
            if own and not target.known and own.dimensions != target.dimensions:
                self.warn(f"The unit {stated} is not known. The values are in {own.words}, unconverted.")
                return value, stated
            if own and value.presumed and own.dimensions == target.dimensions and own.in_si != target.in_si:
                self.warn(
                    f"It is converted from {own.words} to {target}. Use plain(…) if your factors do that."
                )
            warn_of_label(value, target, self.warn)
            try:
                return in_measure(replace(value, doubt=None), target), stated
            except InputError as error:
                raise SettingError("unit", str(error)) from error
        if own is None or any(power % 1 for _, power in own.powers):
            return value, stated
        if own.powers and not own.dimensions and (stated or not own.atom):
            fraction = Measure(((FRACTION, 1),))
            return in_measure(value, fraction), stated or str(fraction)
        spelt = (curve.unit for curve in self.curves.values() if measure_of(curve.unit) == own)
        return value, stated or (str(own) if own.known else next(spelt, str(own)))

    def _take(self, step: Step, operands: list[Value]) -> Value:
        if step.kind == "number":
            return Value(np.array(float(step.text)), plain=True)
        if step.kind == "sign":
            return operate(step.text, self._context, *operands)
        if step.kind == "unit":
            return self._with_unit(operands[0], step.text)
        return self._call(step, operands) if step.kind == "call" else self._named(step)

    def _with_unit(self, value: Value, spelling: str) -> Value:
        target = measure_of(spelling)
        if target is None:
            raise InputError(f"[{spelling[:LONGEST_NAME]}] is no unit. Write one such as [kg/m3].")
        if not target.known and value.measure and converted(np.ones(()), value.measure, target) is None:
            raise InputError(f"The unit {spelling} is not known, so {value.measure.words} does not convert.")
        warn_of_label(value, target, self.warn)
        return in_measure(value, target)

    def _named(self, step: Step) -> Value:
        scope, well = self._scope, self._scope.well
        if depth := depth_called(step):
            if depth != "MD" and well.survey is None and not well.borrows_deviation:
                self.warn(f"{well.name} has no survey, so it is taken as vertical.")
            if namesake := well.find(depth):
                self.warn(f"{depth} is worked out. For the well's curve, write {written(namesake.name)}.")
            return scope.depth(depth)
        if step.kind == "name" and step.text.lower() in CONSTANTS and not name_called(step, scope.curves):
            return Value(np.array(CONSTANTS[step.text.lower()]), plain=True)
        value, curve = scope.read(step)
        self.curves[curve.name] = curve
        if value.doubt:
            self.warn(f"{value.doubt} Its numbers are taken as they stand.")
        return value

    def _call(self, step: Step, operands: list[Value]) -> Value:
        function = FUNCTIONS.get(step.text)
        if function is None:
            other = _OTHER_NAMES.get(step.text)
            near = f" Use {other}." if other else suggestion(step.text, FUNCTIONS)
            raise InputError(f"There is no function {step.text}.{near}")
        if function.apply is None:
            found = [self._labelled(step.text, label) for label in step.labels]
            return Value(np.max(found, axis=0), plain=True)
        if not function.least <= step.count <= function.most:
            wanted = counted(function.least, "argument") + " or more" * (function.most > function.least)
            raise InputError(f"{step.text} takes {wanted}, as in {function.usage}.")
        return function.apply(self._context, *operands)

    def _labelled(self, function: str, label: Step) -> Floats:
        try:
            if function == "rock":
                return self._scope.rock(label.text)
            inside, names = self._scope.zone(label.text)
        except InputError as error:
            raise FormulaError(str(error), label.span) from error
        if len(names) != 1:
            self.warn(f"The zone {label.text} " + (f"is {listed(names)}." if names else "is not logged."))
        return inside


def _described(curve: Curve, formula: Formula, inputs: list[Curve]) -> Curve:
    """The family goes by name, unit and values alone: the description speaks of the inputs."""
    family = formula.family
    if family is None:
        family = curve.family.key if curve.family else ""
    curve = replace(curve, assigned_family=family)
    matrices = {each.matrix for each in inputs if each.family is curve.family}
    inherited = matrices.pop() if len(matrices) == 1 and family in SCALED_FOR_A_MATRIX else ""
    return replace(
        curve,
        description=formula.description,
        history=made_by(formula.description, inputs),
        matrix=formula.matrix or stated_matrix(curve, ()) or inherited,
        predicted=any(each.predicted for each in inputs),
    )


def _flags(curve: Curve, kind: FlagKind, rows: Bools, depth: Floats) -> list[Flag]:
    firsts, stops = true_runs(rows)
    present = np.append(0, np.cumsum(np.isfinite(curve.values)))
    kept = present[stops] > present[firsts]
    firsts, stops = firsts[kept], stops[kept]
    if len(firsts) > MOST_FLAGS:
        widest = np.sort(np.argsort(stops[:-1] - firsts[1:], kind="stable")[: MOST_FLAGS - 1])
        firsts, stops = firsts[np.append(0, widest + 1)], stops[np.append(widest, -1)]
    ends = zip(depth[firsts].tolist(), depth[stops - 1].tolist(), strict=True)
    return [Flag(top, base, kind, (curve.name,), INHERITED) for top, base in ends]

"""Recording where a curve came from.

Whatever makes a curve gives it `made_by(method, inputs)` as its `history`. The steps of the inputs are copied
in, so the account stays true when an input is changed or removed later.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from lithostep.well.curve import Curve
from lithostep.well.marks import Holds, with_marked
from lithostep.well.steps import UNRECORDED, CurveStep, History, named_lines

_MOST_STEPS = 60


def made_by(method: str, inputs: Iterable[Curve] = ()) -> History:
    """The history of a curve that `method` makes from `inputs`: its own step, and then theirs."""
    by_name = {curve.name: curve for curve in inputs}
    steps = [CurveStep(method[:1].upper() + method[1:], tuple(by_name))]
    for name, curve in by_name.items():
        steps += [step if step.gave else replace(step, gave=name) for step in curve.history]
    return _shortened(steps)


def changed_by(curve: Curve, method: str, joined: Curve | None = None) -> Curve:
    """The curve with one more step of its own. `joined` is another whose values it has taken in."""
    steps = [
        CurveStep(method),
        *(curve.history or [CurveStep(UNRECORDED)]),
        *(joined.history if joined else ()),
    ]
    return replace(curve, history=_shortened(steps))


def from_source(curves: Iterable[Curve], source: str) -> tuple[Curve, ...]:
    """The curves with the first step of their histories, such as "Read from A-1.las"."""
    return tuple(
        replace(
            curve,
            history=(
                *(step for step in curve.history if step.method != UNRECORDED),
                CurveStep(source, read_as=curve.name),
            ),
        )
        for curve in curves
    )


def with_inputs_renamed(curves: Iterable[Curve], names: Mapping[str, str]) -> tuple[Curve, ...]:
    """The curves, with the new `names` for the old wherever their histories have them."""
    return with_marked(tuple(curves), {Holds.CURVE_NAME}, lambda name: names.get(name, name))


def histories_text(curves: Iterable[Curve]) -> list[str]:
    """The steps of all these curves, each once, for a file's header. Nothing if all were only read."""
    steps = [(step.gave or curve.name, step) for curve in curves for step in curve.history]
    if all(step.read_as for _, step in steps):
        return []
    return ["How the curves were made, the latest step of each first.", *named_lines(steps)]


def _shortened(steps: list[CurveStep]) -> History:
    """A long chain of formulas must not make each of its curves carry all the others."""
    rest = CurveStep("Earlier steps are left out", gave="...")
    distinct = tuple(step for step in dict.fromkeys(steps) if step != rest)
    return (*distinct[:_MOST_STEPS], *[rest] * (len(distinct) > _MOST_STEPS or rest in steps))

"""Where a curve came from: the steps that made it, and those steps in words.

Whatever makes a curve gives it `made_by(method, inputs)` as its `history`. The steps of the inputs are copied
in, so the account stays true when an input is changed or removed later.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from lithostep.phrases import listed, printable
from lithostep.well.marks import CurveName, Holds, with_marked

if TYPE_CHECKING:
    from lithostep.well.curve import Curve

_MOST_STEPS = 60
_MOST_NAMES = 30
_UNRECORDED = "Its source is not recorded"


@dataclass(frozen=True)
class CurveStep:
    """One step in the making of a curve.

    Parameters
    ----------
    method : str
        What was done and with which parameters, in words.
    inputs : tuple of str, optional
        The curves that went into it.
    gave : str, optional
        The earlier curve that this step made; "" for the curve whose history this is.
    read_as : str, optional
        If the step read the curve and computed nothing: the name that it was read under.
    """

    method: str
    inputs: tuple[CurveName, ...] = ()
    gave: CurveName = ""
    read_as: str = ""


History = tuple[CurveStep, ...]


def made_by(method: str, inputs: Iterable["Curve"] = ()) -> History:
    """The history of a curve that `method` makes from `inputs`: its own step, and then theirs."""
    by_name = {curve.name: curve for curve in inputs}
    steps = [CurveStep(method[:1].upper() + method[1:], tuple(by_name))]
    for name, curve in by_name.items():
        steps += [step if step.gave else replace(step, gave=name) for step in curve.history]
    return _shortened(steps)


def changed_by(curve: "Curve", method: str, joined: "Curve | None" = None) -> "Curve":
    """The curve with one more step of its own. `joined` is another whose values it has taken in."""
    steps = [
        CurveStep(method),
        *(curve.history or [CurveStep(_UNRECORDED)]),
        *(joined.history if joined else ()),
    ]
    return replace(curve, history=_shortened(steps))


def from_source(curves: Iterable["Curve"], source: str) -> tuple["Curve", ...]:
    """The curves with the first step of their histories, such as "Read from A-1.las"."""
    return tuple(
        replace(
            curve,
            history=(
                *(step for step in curve.history if step.method != _UNRECORDED),
                CurveStep(source, read_as=curve.name),
            ),
        )
        for curve in curves
    )


def with_inputs_renamed(curves: Iterable["Curve"], names: Mapping[str, str]) -> tuple["Curve", ...]:
    """The curves, with the new `names` for the old wherever their histories have them."""
    return with_marked(tuple(curves), {Holds.CURVE_NAME}, lambda name: names.get(name, name))


def history_lines(curve: "Curve") -> list[str]:
    """A line for each step, the latest first. Those of the curves behind it start with their names."""
    own = [_sentence(step, curve.name) for step in curve.history if not step.gave]
    earlier = _named_lines((step.gave, step) for step in curve.history if step.gave)
    return (own or [f"{_UNRECORDED}."]) + earlier


def histories_text(curves: Iterable["Curve"]) -> list[str]:
    """The steps of all these curves, each once, for a file's header. Nothing if all were only read."""
    steps = [(step.gave or curve.name, step) for curve in curves for step in curve.history]
    if all(step.read_as for _, step in steps):
        return []
    return ["How the curves were made, the latest step of each first.", *_named_lines(steps)]


def _named_lines(steps: Iterable[tuple[str, CurveStep]]) -> list[str]:
    """Curves of which the same is said share a line."""
    names: dict[str, dict[str, None]] = {}
    for name, step in steps:
        names.setdefault(_sentence(step, name), {})[name] = None
    return [f"{printable(', '.join(held))}: {said}" for said, held in names.items()]


def _sentence(step: CurveStep, name: str) -> str:
    called = f", as {step.read_as}" * (step.read_as not in ("", name))
    inputs = f" Made from {listed(step.inputs, _MOST_NAMES)}." * bool(step.inputs)
    return printable(" ".join(f"{step.method.removesuffix('.')}{called}.{inputs}".split()))


def _shortened(steps: list[CurveStep]) -> History:
    """A long chain of formulas must not make each of its curves carry all the others."""
    rest = CurveStep("Earlier steps are left out", gave="...")
    distinct = tuple(step for step in dict.fromkeys(steps) if step != rest)
    return (*distinct[:_MOST_STEPS], *[rest] * (len(distinct) > _MOST_STEPS or rest in steps))

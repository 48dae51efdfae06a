"""The steps that made a curve, and those steps in words."""

from collections.abc import Iterable
from dataclasses import dataclass

from lithostep.phrases import listed, printable
from lithostep.well.marks import CurveName

UNRECORDED = "Its source is not recorded"
_MOST_NAMES = 30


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


def history_lines(name: str, history: History) -> list[str]:
    """A line for each step, the latest first. Those of the curves behind it start with their names."""
    own = [_sentence(step, name) for step in history if not step.gave]
    earlier = named_lines((step.gave, step) for step in history if step.gave)
    return (own or [f"{UNRECORDED}."]) + earlier


def named_lines(steps: Iterable[tuple[str, CurveStep]]) -> list[str]:
    """Curves of which the same is said share a line."""
    names: dict[str, dict[str, None]] = {}
    for name, step in steps:
        names.setdefault(_sentence(step, name), {})[name] = None
    return [f"{printable(', '.join(held))}: {said}" for said, held in names.items()]


def _sentence(step: CurveStep, name: str) -> str:
    called = f", as {step.read_as}" * (step.read_as not in ("", name))
    inputs = f" Made from {listed(step.inputs, _MOST_NAMES)}." * bool(step.inputs)
    return printable(" ".join(f"{step.method.removesuffix('.')}{called}.{inputs}".split()))

"""What a correlation proposes, and what it doubts."""

from dataclasses import dataclass, field
from typing import Literal

from lithostep.named_choices import CheckedChoices


@dataclass(frozen=True)
class Proposal(CheckedChoices):
    """What is proposed for one top in one well that has no pick of it.

    Attributes
    ----------
    well : int
        The well's place among those that were correlated; from a project, its `Entry.id`.
    name : str
        The top, as it is most often spelt.
    status : {"proposed", "absent", "not logged"}
        Whether it was found, seems to be eroded or pinched out, or lies beyond the logs.
    depth : float or None
        Measured depth in the well's unit. For an absent top it is where the top is missing, and for one
        that is not logged None.
    confidence : float
        From 0 to 1: the chance that a pick would lie within `Correlation.tolerance_m` of it, or that the
        top is absent.
    """

    well: int
    name: str
    status: Literal["proposed", "absent", "not logged"]
    depth: float | None
    confidence: float


@dataclass(frozen=True)
class DoubtfulPick:
    """A pick that disagrees with all its neighbours. It is only pointed out, never moved.

    Attributes
    ----------
    well : int
        As in `Proposal`.
    name : str
        The top.
    depth, expected : float
        Where it is picked and where the other wells would put it, as measured depths in the well's unit.
    """

    well: int
    name: str
    depth: float
    expected: float


@dataclass(frozen=True)
class Correlation:
    """The tops that are proposed across a field.

    Attributes
    ----------
    proposals : tuple of Proposal
        By well, and in each from the top down.
    doubtful : tuple of DoubtfulPick
        Picks to look at again.
    tolerance_m : float
        The vertical distance, in metres, within which a proposal counts as right for its confidence.
    notes : tuple of str
        What was assumed, which wells were left out, and how well the picked wells predict each other.
    trials : tuple of (float, bool)
        For each pick that the other wells were tried on, the confidence of the depth that they gave, and
        whether it was within `tolerance_m`. Tops that a well lacks are not tried, and the confidences are
        calibrated on these same trials.
    """

    proposals: tuple[Proposal, ...] = ()
    doubtful: tuple[DoubtfulPick, ...] = ()
    tolerance_m: float = 2.0
    notes: tuple[str, ...] = ()
    trials: tuple[tuple[float, bool], ...] = field(default=(), repr=False)

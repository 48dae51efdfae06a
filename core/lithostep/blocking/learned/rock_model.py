"""What is learned from labelled wells, as plain data."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from lithostep.blocking.learned.channels import Channels, ModelLog
from lithostep.blocking.learned.features import edge_features, layer_features
from lithostep.blocking.learned.likeness import Likeness
from lithostep.blocking.learned.network import Network
from lithostep.blocking.lithology.rocks import RockTable
from lithostep.errors import InputError
from lithostep.named_choices import CheckedChoices
from lithostep.phrases import counted, listed
from lithostep.well import Well


@dataclass(frozen=True)
class Share:
    """How much of one well, or of one rock, was named rightly while it was left out.

    Attributes
    ----------
    name : str
        The well, the interval or the rock.
    samples : int
        Its labelled samples that lie in layers.
    accuracy : float
        The share of them that was named as labelled, from 0 to 1.
    """

    name: str
    samples: int
    accuracy: float


@dataclass(frozen=True)
class ModelScore(CheckedChoices):
    """How models that were learned in the same way did on labels that they had not seen.

    Attributes
    ----------
    left_out : {"wells", "intervals"}
        Whole wells; or, with one well, stretches of it, which flatters the model for another well.
    accuracy : float
        The share of labelled samples that were named rightly, from 0 to 1.
    commonest : float
        The same for always naming the rock that is commonest in the other wells or intervals.
    by_well, by_rock : tuple of Share
        The accuracy in each part that was left out, and on each rock's own samples.
    boundary_f1, constant_f1 : float or None
        The mean F1 of boundaries within 0.6 m of the labelled ones, at about their number: with λ as
        learned, and with a constant λ. None if the labels have too few boundaries.
    """

    left_out: Literal["wells", "intervals"]
    accuracy: float
    commonest: float
    by_well: tuple[Share, ...] = ()
    by_rock: tuple[Share, ...] = ()
    boundary_f1: float | None = None
    constant_f1: float | None = None


@dataclass(frozen=True, repr=False)
class RockModel:
    """Rocks and boundaries as learned by `learn_model`. Use it with `BlockingSettings.with_learned`.

    It holds only names and numbers, and is evaluated with plain arithmetic.

    Attributes
    ----------
    rocks : tuple of str
        The rocks that it can name.
    logs : tuple of ModelLog
        The logs that it reads, whether or not they are in the fit.
    namer : Network
        Internal: from a layer and its context to each rock's probability.
    likeness : Likeness
        Internal: the readings of the layers that it learned from.
    boundaries : Network or None
        Internal: from the steps in the logs to the odds of a boundary. None if none were learned.
    table : RockTable
        A readable table from the same labels, which also gives the rocks' looks and codes.
    wells : tuple of str
        The names of the wells that it learned from.
    score : ModelScore or None
        None if the labels were too few to leave any out.
    notes : tuple of str
        Remarks on the learning, such as a well that could not be used.
    """

    rocks: tuple[str, ...]
    logs: tuple[ModelLog, ...]
    namer: Network
    likeness: Likeness
    boundaries: Network | None = None
    table: RockTable = field(default_factory=RockTable)
    wells: tuple[str, ...] = ()
    score: ModelScore | None = None
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"<RockModel: {counted(len(self.rocks), 'rock')} from {counted(len(self.wells), 'well')}>"

    def __hash__(self) -> int:
        # Every edit hashes the settings, so the many weights stay out of it.
        return hash((self.rocks, self.logs, self.wells, self.namer.outputs[:1]))

    def check(self) -> None:
        """Raise `InputError` if the model cannot be evaluated, as when its file was edited."""
        if self._fault:
            raise InputError(f"The rock model cannot be used: {self._fault}.")

    @cached_property
    def _fault(self) -> str:
        if not self.logs or len(set(self.rocks)) != len(self.rocks) or not all(map(str.strip, self.rocks)):
            return "it needs logs, and rocks with distinct names"
        channels, first = Channels(Well("", np.arange(2.0)), self.logs), np.array([0])
        parts = [(self.namer, len(self.rocks), layer_features(channels, first, first + 1))]
        parts += [(self.boundaries, 2, edge_features(channels, first))] if self.boundaries else []
        for network, classes, known in parts:
            if not network.sound or len(network.outputs) != classes:
                return "its weights are incomplete, or are not all numbers"
            if unknown := [name for name in network.inputs if name not in known]:
                return f"it reads '{unknown[0]}', which this version of Lithostep does not know"
        if not (self.likeness.sound and set(self.likeness.keys) <= channels.values.keys()):
            return "its record of the layers that it learned from is incomplete"
        return ""

    def describe(self) -> list[str]:
        """What it learned from and how well it did, in a few sentences."""
        lines = [
            f"{counted(len(self.rocks), 'rock')} learned from {counted(len(self.wells), 'well')} "
            f"({listed(self.wells, 3)}), on {listed(log.title for log in self.logs)}."
        ]
        if (score := self.score) is None:
            return [*lines, "Its accuracy is not known: the labels were too few to leave any out."]
        parts = "whole wells" if score.left_out == "wells" else "intervals of the one well"
        lines.append(
            f"With {parts} left out it names {score.accuracy:.1%} of samples as labelled; "
            f"always the commonest rock would name {score.commonest:.1%}."
        )
        if score.boundary_f1 is not None and math.isfinite(score.constant_f1 or math.nan):
            lines.append(
                f"Boundary F1 is {score.boundary_f1:.2f} with λ as learned, and {score.constant_f1:.2f} "
                "with a constant λ."
            )
        return lines

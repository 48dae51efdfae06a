"""How sure the model is of each boundary and each rock."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal, get_args

import numpy as np

from lithostep.arrays import Floats, FrozenArrays
from lithostep.blocking.analysis.calibration import calibration
from lithostep.blocking.analysis.posterior import boundary_posterior
from lithostep.blocking.analysis.rock_chances import rock_chances, with_certain
from lithostep.blocking.analysis.rock_odds import rock_odds
from lithostep.blocking.analysis.top_odds import fitted_logs, top_odds
from lithostep.blocking.defaults import TOOL_SPAN_M
from lithostep.blocking.fitting.columns import Column, frame_of
from lithostep.blocking.lithology.rocks import UNASSIGNED
from lithostep.blocking.model import LayerModel, inside, layer_columns
from lithostep.control import Control
from lithostep.named_choices import chosen
from lithostep.phrases import counted

if TYPE_CHECKING:
    from pandas import DataFrame

Kind = Literal["auto", "calibrated", "posterior"]

# Steps between beds a few samples thick raise the share of onward changes by up to this much.
_ONWARD_FROM_BEDS = 0.04
_SIGNIFICANT = 4
_BASES = {"calibrated": "calibrated on North Sea wells", "posterior": "exact under the model"}
_IF_THE_MODEL_HOLDS = "given the settings and independent noise. On real logs it is too sure."
_MEANINGS = {
    "calibrated": (
        "The chance that an interpreter would put a change of rock within 0.5 m of the top. "
        "Calibrated on North Sea wells (FORCE 2020); another basin may differ.",
        "The share of the layer that an interpreter would be expected to call this rock. Calibrated on North "
        "Sea wells (FORCE 2020) with the preset table; another basin or your own table may differ.",
    ),
    "posterior": (
        f"The posterior probability of a boundary within 0.5 m of the top, {_IF_THE_MODEL_HOLDS}",
        f"The posterior probability of this rock, {_IF_THE_MODEL_HOLDS}",
    ),
}
_LEARNED_MEANING = (
    "The learned model's probability of this rock. It holds in wells like those it learned from."
)


@dataclass(frozen=True, eq=False)
class Confidence(FrozenArrays):
    """The probabilities of a model's boundaries and rocks, as `assess` gives them. `meaning` says of what.

    Attributes
    ----------
    model : LayerModel
        The layers that were assessed.
    boundary : ndarray
        For each sample, the probability of a boundary just above it; NaN outside the layers.
    rocks : dict of str to ndarray
        For each rock and layer, the probability that a point taken in the layer is of that rock. If they
        are calibrated, "unassigned" includes the rocks that the table lacks.
    kind : {"posterior", "calibrated"}
        Exact under the model of the fit, or odds of agreeing with an interpreter on real logs.
    top_odds : ndarray or None
        Internal: `of_tops`, if calibrated.
    """

    model: LayerModel
    boundary: Floats
    rocks: dict[str, Floats]
    kind: Literal["posterior", "calibrated"] = "posterior"
    top_odds: Floats | None = None

    def __repr__(self) -> str:
        named = self.own_rock[np.isfinite(self.own_rock)]
        medians = f"{np.median(self.of_tops):.2f} for tops"
        medians += f" and {np.median(named):.2f} for rocks" if len(named) else ""
        layers = f"{counted(len(self.model), 'layer')} of {self.model.well.name!r}"
        return f"<Confidence in {layers}: median probability {medians}, {self.basis}>"

    def to_pandas(self) -> "DataFrame":
        """The model's table of layers, with the probabilities and their `basis`, as exported."""
        return frame_of(layer_columns(self.model, probability_columns(self)))

    @property
    def learned(self) -> bool:
        """Whether the rocks' probabilities are those of a learned model."""
        return _learned(self.model) is not None

    @property
    def basis(self) -> str:
        """What the probabilities rest on, in a few words."""
        basis = _BASES[self.kind]
        return f"tops {basis}; rocks from the learned model" if self.learned else basis

    @property
    def meaning(self) -> tuple[str, str]:
        """What the probabilities of tops and of rocks mean and how far they hold, in a few sentences each."""
        tops, rocks = _MEANINGS[self.kind]
        return tops, _LEARNED_MEANING if self.learned else rocks

    @property
    def own_rock(self) -> Floats:
        """For each layer, the probability of the rock that it was given.

        It is NaN for an unassigned layer, except in the posterior: there it is the probability of the states
        that no row holds.
        """
        own = np.array([self.rocks[rock][layer] for layer, rock in enumerate(self.model.rocks)])
        if self.kind == "posterior" and not self.learned:
            return own
        return np.where(np.array(self.model.rocks, object) == UNASSIGNED, np.nan, own)

    @property
    def of_tops(self) -> Floats:
        """For each layer, the probability of a boundary within half a metre of its top."""
        return self.nearby[self.model.fit.tops] if self.top_odds is None else self.top_odds

    @cached_property
    def nearby(self) -> Floats:
        """For each sample, the expected number of boundaries within half a metre of its top, capped at 1."""
        depth = self.model.well.depth_m
        total = np.append(0, np.cumsum(np.nan_to_num(self.boundary)))
        first = np.searchsorted(depth, depth - TOOL_SPAN_M)
        after = np.searchsorted(depth, depth + TOOL_SPAN_M, "right")
        return np.where(np.isnan(self.boundary), np.nan, np.minimum(total[after] - total[first], 1))


def probability_columns(confidence: Confidence) -> list[Column]:
    """What confidence adds to the table of layers."""
    return [
        Column("top_probability", confidence.of_tops),
        Column("rock_probability", confidence.own_rock),
        Column("probability_basis", [confidence.basis] * len(confidence.model)),
    ]


def assess(model: LayerModel, *, control: Control | None = None, kind: Kind = "auto") -> Confidence:
    """How sure a fit is of each boundary and each rock. Picks and pins are certain.

    Parameters
    ----------
    model : LayerModel
        The blocked well.
    control : Control, optional
        To cancel the work from another thread.
    kind : {"auto", "calibrated", "posterior"}, optional
        "posterior" sums over all the layerings that the settings allow (Fearnhead & Liu 2007). It is right
        for logs with independent noise, and far too sure on real ones. "calibrated" gives the odds of
        agreeing with an interpreter, as fitted on North Sea wells; another basin or rock table may differ.
        "auto" calibrates if neighbouring samples are alike, as in real logs, or the fit has correlated noise.
        A learned model gives the rocks' probabilities in any case.

    Returns
    -------
    Confidence
        The probabilities of boundaries and rocks.

    Examples
    --------
    >>> from lithostep import Curve, Well, block_well
    >>> gamma = Curve("GR", [111, 109, 110, 112, 31, 29, 30, 32], "gAPI")
    >>> confidence = assess(block_well(Well("A-1", range(1000, 1008), curves=(gamma,))))
    >>> confidence.of_tops.round(2).tolist(), confidence.own_rock.round(2).tolist()
    ([1.0, 1.0], [1.0, 1.0])
    """
    control = control or Control()
    kind = chosen("kind", kind, get_args(Kind))
    calibrated = _is_real(model) if kind == "auto" else kind == "calibrated"
    rocks = _learned(model)
    if calibrated:
        of_tops, boundary = top_odds(model, calibration())
        rocks = rocks or rock_odds(model, calibration(), control)
    else:
        of_tops, (boundary, layerings) = None, boundary_posterior(model, control)
        rocks = rocks or rock_chances(model, layerings, control)
    picked = inside(model, [(pick.top, pick.base) for pick in model.settings.picks.rocks])
    rocks = with_certain(model, rocks, picked)
    return Confidence(model, boundary, rocks, "calibrated" if calibrated else "posterior", of_tops)


def _is_real(model: LayerModel) -> bool:
    """Whether the logs break the assumption of independent noise, on which the posterior rests.

    This is the turning point test: with such noise a third of the changes go the way of the one before.
    """
    ways = [np.sign(np.diff(values[np.isfinite(values)])) for values in fitted_logs(model)]
    onward = np.concatenate([np.diff(way[way != 0]) == 0 for way in ways])
    excess = onward.sum() - len(onward) / 3
    limit = max(_ONWARD_FROM_BEDS * len(onward), _SIGNIFICANT * np.sqrt(8 / 45 * len(onward)))
    return bool(model.settings.noise.correlation_length or excess > limit)


def _learned(model: LayerModel) -> Mapping[str, Floats] | None:
    return model.learned.chances if model.learned else None

"""What a model says of the layers of a well, and when it should not be trusted."""

from dataclasses import dataclass

import numpy as np

from lithostep.arrays import Bools, Floats, FrozenArrays, Ints, read_only, true_runs
from lithostep.blocking.learned.channels import Channels, channels_of, curves_for
from lithostep.blocking.learned.features import layer_features
from lithostep.blocking.learned.network import probabilities
from lithostep.blocking.learned.rock_model import RockModel
from lithostep.blocking.lithology.rocks import UNASSIGNED
from lithostep.phrases import listed, percent
from lithostep.well import Well

# Shares of the layers' thickness.
_WORTH_SAYING, _UNLIKE_WELL = 0.02, 0.2
_LEAST_TRUST = 0.05
# With one log of several, the answer rests mostly on which rocks were common in the wells learned from.
_SEVERAL_LOGS, _TRUST_IN_ONE_LOG = 3, 0.8


@dataclass(frozen=True, eq=False)
class LearnedRocks(FrozenArrays):
    """A learned model's view of some layers, as `LayerModel.learned` gives it.

    Attributes
    ----------
    chances : dict of str to ndarray
        For each rock and layer, the probability that a point taken in the layer is of that rock. They are
        evened out in `unlike` layers, and all 0 where the layer has none of the model's logs.
    unlike : ndarray of bool
        For each layer, whether it reads like none that the model learned from.
    """

    chances: dict[str, Floats]
    unlike: Bools

    @property
    def rocks(self) -> list[str]:
        """Each layer's likeliest rock; "unassigned" where it has none of the model's logs."""
        table = np.column_stack(list(self.chances.values()))
        names = np.array([*self.chances, UNASSIGNED], object)
        return names[np.where(table.any(axis=1), table.argmax(axis=1), -1)].tolist()


def learned_rocks(model: RockModel, well: Well, tops: Ints, stops: Ints) -> LearnedRocks:
    """Name the layers that run from the samples `tops` to before `stops`."""
    model.check()
    channels = channels_of(well, model.logs)
    means = np.column_stack([channels.mean(key, tops, stops) for key in model.likeness.keys])
    distances = model.likeness.distances(means)
    chances = probabilities(model.namer.scores(layer_features(channels, tops, stops)))
    # A network is at its surest far from all that it has seen, where it knows least.
    trust = np.exp(-np.maximum(distances - 1, 0)).clip(_LEAST_TRUST)[:, None]
    if len(model.likeness.keys) >= _SEVERAL_LOGS:
        trust[np.isfinite(means).sum(axis=1) == 1] *= _TRUST_IN_ONE_LOG
    chances = (trust * chances + (1 - trust) / len(model.rocks)) * np.any(
        np.isfinite(means), axis=1, keepdims=True
    )
    return LearnedRocks(dict(zip(model.rocks, map(read_only, chances.T), strict=True)), distances > 1)


def learned_notes(model: RockModel, well: Well, tops: Ints, stops: Ints, named: LearnedRocks) -> list[str]:
    """How this well differs from those that the model learned from."""
    channels = channels_of(well, model.logs)
    thickness = channels.standard.bases[stops - 1] - channels.standard.tops[tops]
    shares = (thickness + 1e-9) / (thickness + 1e-9).sum()
    unread = shares[~np.any(list(named.chances.values()), axis=0)].sum()
    titles = listed(log.title for log in model.logs)
    if unread > 1 - 1e-6:
        return [
            f"The learned model names nothing here: it reads {titles}, and this well has none in a sure unit."
        ]
    notes = _log_notes(model, well, channels, tops, stops, shares)
    if unread > _WORTH_SAYING:
        notes.append(f"{percent(unread)} of the depths have none of the learned model's logs, and no rock.")
    if (unlike := shares[named.unlike].sum()) > _WORTH_SAYING:
        thickest = np.argmax(shares * named.unlike)
        where = _span(well, tops[thickest], stops[thickest])
        start = "This well is unlike those that the model learned from: " if unlike > _UNLIKE_WELL else ""
        notes.append(
            f"{start}{percent(unlike)} of its thickness, such as {where}, reads like no learned layer, "
            "so its names are guesses."
        )
    return notes


def _log_notes(
    model: RockModel, well: Well, channels: Channels, tops: Ints, stops: Ints, shares: Floats
) -> list[str]:
    telling = [log for log in model.logs if log.key in model.likeness.keys]
    missing = np.array([np.isnan(channels.mean(log.key, tops, stops)) for log in telling])
    poor = (2 * missing.sum(axis=0) >= len(telling)) & ~missing.all(axis=0)
    notes = []
    if shares[poor].sum() > _WORTH_SAYING:
        lacking = [
            log.title
            for log, gone in zip(telling, missing, strict=True)
            if shares[gone & poor].sum() > shares[poor].sum() / 2
        ]
        starts, ends = true_runs(poor)
        longest = np.argmax(stops[ends - 1] - tops[starts])
        where = _span(well, tops[starts[longest]], stops[ends[longest] - 1])
        notes.append(
            f"In {percent(shares[poor].sum())} of its depths, such as {where}, this well lacks "
            f"{listed(lacking) or 'most logs'}; the model's score does not hold there."
        )
    for log in telling:
        curves = curves_for(log, well)[:1]
        if log.family == "gamma" and curves and (curves[0].relative or curves[0].unit_doubt):
            notes.append(f"{curves[0].name} is not in gAPI: the learned model reads it on a relative scale.")
    return notes


def _span(well: Well, first: int, stop: int) -> str:
    return f"{well.depth[first]:.5g} to {well.depth[stop - 1]:.5g} {well.depth_unit}"

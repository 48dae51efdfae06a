"""The probability of each rock, averaged over layerings drawn from the posterior."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from lithostep.arrays import Bools, Floats, Ints, read_only
from lithostep.blocking.analysis.rock_odds import named_shares
from lithostep.blocking.fitting.states import StateSpace
from lithostep.blocking.lithology.rocks import UNASSIGNED
from lithostep.blocking.model import LayerModel, inside
from lithostep.blocking.solver.prior import lowest_bit
from lithostep.blocking.solver.problem import TINY
from lithostep.control import Control

_NEGLIGIBLE_CHANCE = 1e-6
_DRAWS_PER_INTERVAL = 8
# Likelihoods are summed in single precision, in which smaller ones would vanish.
_LEAST_LOG_LIKELIHOOD = -60


def rock_chances(model: LayerModel, layerings: Bools, control: Control) -> dict[str, Floats]:
    """For each rock, its mean probability over each of the model's layers. `layerings` has a column for each
    draw, True where one of its layers begins."""
    from lithostep.blocking.fitting.setup import pose

    problem = model.problem
    count = len(layerings)
    _, tops = np.nonzero(layerings.T)
    run_ends = problem.stops[np.searchsorted(problem.starts, tops, side="right") - 1]
    following = np.append(tops[1:], 0)
    stops = np.where(following > tops, np.minimum(following, run_ends), run_ends)
    keys, repeats = np.unique(tops * (count + 1) + stops, return_counts=True)
    tops, stops = np.divmod(keys, count + 1)

    # The logs as measured name the rock, but with the weights in which correlated noise is allowed for.
    weights, totals = (
        _sums(terms, tops, stops) for terms in (problem.weights, problem.weights * pose(model.space).data)
    )
    means = totals / (weights + TINY)
    if any(row.calculated for row in model.settings.rocks.rows):
        # Such a row is no set of states to sum over, so the means are drawn from their posterior instead.
        means, errors = np.where(weights > 0, means, np.nan), (weights + TINY) ** -0.5
        masses = named_shares(model.space, tops, stops, means, errors, 0, _DRAWS_PER_INTERVAL, control)
    else:
        masses = _rock_masses(model.space, means, weights, control)
    total = np.sum(list(masses.values()), axis=0)
    shares = {}
    for name, mass in masses.items():
        share = repeats * mass / (total + TINY)
        changes = np.bincount(tops, share, count + 1) - np.bincount(stops, share, count + 1)
        shares[name] = np.maximum(model.mean_of(np.cumsum(changes)[:count]), 0)

    # Where the minerals named the rock, or every likely state is forbidden, the layer's own is certain.
    total = np.sum(list(shares.values()), axis=0)
    decided = total < _NEGLIGIBLE_CHANCE
    decided |= inside(model, [(named.top, named.base) for named in model.settings.mineral_rocks])
    chances = {name: share / np.where(decided, 1, total) for name, share in shares.items()}
    return with_certain(model, chances, decided)


def with_certain(model: LayerModel, chances: Mapping[str, Floats], decided: Bools) -> dict[str, Floats]:
    """The chances, with all of them given to the layer's own rock wherever that is `decided`."""
    own = np.array(model.rocks, object)
    return {
        name: read_only(np.where(decided, own == name, chances.get(name, 0.0)))
        for name in dict.fromkeys([*chances, *model.rocks])
    }


def _sums(terms: Floats, tops: Ints, stops: Ints) -> Floats:
    running = np.vstack([np.zeros(terms.shape[1]), np.cumsum(terms, axis=0)])
    return running[stops] - running[tops]


def _rock_masses(space: StateSpace, means: Floats, weights: Floats, control: Control) -> dict[str, Floats]:
    """For each rock and interval, Σ α·likelihood over the rock's states. They are summed log by log,
    according to the set of boxes (bits: those that name, then those that weigh) that hold them."""
    prior = space.fitting_prior
    boxes = [*(named.box for named in space.named), *prior.boxes]
    names = [named.rock for named in space.named]

    def holders(log: int) -> Iterator[tuple[int, Floats]]:
        misfit = space.fitted_levels[log][:, None] - means[:, log]
        misfit *= misfit * (0.5 * weights[:, log])
        groups: dict[int, Floats] = defaultdict(lambda: np.zeros(len(means)))
        for level, likelihood in enumerate(
            np.exp(np.maximum(misfit.min(axis=0) - misfit, _LEAST_LOG_LIKELIHOOD).astype(np.float32))
        ):
            groups[
                sum(1 << bit for bit, box in enumerate(boxes) if box.low[log] <= level <= box.high[log])
            ] += likelihood
        missing = weights[:, log] == 0
        needing = sum(1 << bit for bit, named in enumerate(space.named) if named.tested[log])
        lacking = sum(1 << bit for bit, named in enumerate(space.named) if log in named.absent)
        for holding, likelihood in groups.items():
            yield holding & ~lacking, likelihood * ~missing
            if missing.any():
                yield holding & ~needing, likelihood * missing

    mass = {(1 << len(boxes)) - 1: np.ones(len(means))}
    for log in range(len(space.shape)):
        mass, earlier = defaultdict(lambda: np.zeros(len(means))), mass
        for holding, likelihood in holders(log):
            control.check()
            for held, amount in earlier.items():
                mass[held & holding] += amount * likelihood

    result = {name: np.zeros(len(means)) for name in (*names, UNASSIGNED)}
    for held, amount in mass.items():
        if weighing := held >> len(names):
            first = lowest_bit(held)
            result[names[first] if first < len(names) else UNASSIGNED] += (
                amount * prior.boxes[lowest_bit(weighing)].weight
            )
    return result

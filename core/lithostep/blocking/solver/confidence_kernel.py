"""The posterior probability of a boundary, summed over all layerings (after Fearnhead & Liu 2007).

The chain is read as: with probability 1 − λ a new state is drawn from α. The forward pass weighs each depth
at which the present layer may have begun. When there are too many, the two closest in effect are merged,
which keeps their joint weight; the backward pass hands the probability back through the same steps.
"""

import math

import numpy as np
from numpy.typing import NDArray

from lithostep.arrays import Bools, Floats, Ints
from lithostep.jit import inlined, kernel

DRAWS = 16
_TOPS_KEPT = 40
_NEGLIGIBLE = 1e-7
# A top where 1 − λ is below this starts so light that it is given longer to gather evidence.
_RARE_DRAW = 1e-3
# A level whose misfit exceeds the best one's by this much adds nothing.
_FAR = 9.0
_TINY = 1e-300
# Sharpness is (spacing of the levels / σ of the layer's mean)². Below the first of these a sum over levels
# is an integral; below the second it is one if the grid's ends are far, at over √_FAR_END such σ.
_VERY_BLUNT, _BLUNT = 0.3, 2
_FAR_END = 16
# Nearby states are rare if they weigh less than this share of the heaviest state.
_RARE = 1e-3


@inlined
def _log_evidence(
    sums: Floats,
    s: int,
    t: int,
    levels: Floats,
    sizes: Ints,
    spacing: Floats,
    low: Ints,
    high: Ints,
    alpha: Floats,
    uniform: bool,
    cumulative: Floats,
    support: Ints,
) -> float:
    """ln Σ_j α[j]·exp(−misfit of state j from s to t), less Σ½wu². The boxes, heaviest first, must not
    overlap."""
    logs = len(sizes)
    exponent = 0.0
    product = 1.0
    for log in range(logs):
        w, wu = sums[t, log, 0] - sums[s, log, 0], sums[t, log, 1] - sums[s, log, 1]
        size = sizes[log]
        mean = wu / (w + _TINY)
        if uniform and w == 0:
            product *= size
            continue
        if spacing[log] > 0:
            place = (mean - levels[log, 0]) / spacing[log]
            sharpness = w * spacing[log] ** 2
            margin = min(place, size - 1 - place) + 0.5
            ends_are_far = margin**2 * sharpness > _FAR_END
            if uniform and sharpness < _BLUNT and margin > 0 and (sharpness < _VERY_BLUNT or ends_are_far):
                # Many close levels: their sum is the Gaussian integral, cut off at the ends of the grid.
                exponent += 0.5 * wu * mean
                product *= np.sqrt(2 * np.pi / sharpness)
                if not ends_are_far:
                    root = np.sqrt(sharpness / 2)
                    product *= (math.erf(margin * root) + math.erf((size - margin) * root)) / 2
                continue
            nearest = int(min(max(place + 0.5, 0.0), size - 1.0))
        else:
            nearest = min(np.searchsorted(levels[log, :size], mean), size - 1)
            if nearest > 0 and mean - levels[log, nearest - 1] < levels[log, nearest] - mean:
                nearest -= 1
        least = (levels[log, nearest] - mean) ** 2
        first = last = nearest
        while first > 0 and w * ((levels[log, first - 1] - mean) ** 2 - least) < 2 * _FAR:
            first -= 1
        while last < size - 1 and w * ((levels[log, last + 1] - mean) ** 2 - least) < 2 * _FAR:
            last += 1
        total = cumulative[log, first] = 0.0
        for level in range(first, last + 1):
            total += (
                1.0
                if level == nearest or w == 0
                else np.exp(-0.5 * w * ((levels[log, level] - mean) ** 2 - least))
            )
            cumulative[log, level + 1] = total
        support[log, 0], support[log, 1], support[log, 2] = first, last, nearest
        exponent += 0.5 * (wu * mean - w * least)
        product *= total
    if uniform:
        return exponent + np.log(alpha[0] * product)

    near = 0.0
    best_far = -np.inf
    for box in range(len(alpha)):
        term = alpha[box]
        for log in range(logs):
            first = max(low[box, log], support[log, 0])
            last = min(high[box, log], support[log, 1])
            if first > last:
                term = 0.0
                break
            term *= cumulative[log, last + 1] - cumulative[log, first]
        near += term
    if near > _RARE * alpha[0]:
        return exponent + np.log(near)
    # The nearby states are rare or forbidden, so a distant box may outweigh them; its best state stands for
    # it.
    for box in range(len(alpha)):
        term = 0.0
        distant = False
        for log in range(logs):
            w, wu = sums[t, log, 0] - sums[s, log, 0], sums[t, log, 1] - sums[s, log, 1]
            value = levels[log, min(max(support[log, 2], low[box, log]), high[box, log])]
            term -= value * (0.5 * value * w - wu)
            distant |= high[box, log] < support[log, 0] or low[box, log] > support[log, 1]
        if distant:
            best_far = max(best_far, term + np.log(alpha[box]))
    return np.logaddexp(exponent + np.log(near), best_far)


@kernel
def redraw_probability(
    sums: Floats,
    levels: Floats,
    sizes: Ints,
    spacing: Floats,
    low: Ints,
    high: Ints,
    alpha: Floats,
    starts: Ints,
    stops: Ints,
    persistence: Floats,
    allowed: Bools,
    reach: Ints,
    cancel: NDArray[np.uint8],
) -> tuple[Floats, Bools]:
    """For each sample, the posterior probability that a state is drawn anew there, and whether it is in each
    of `DRAWS` layerings taken at random from the posterior."""
    np.random.seed(0)  # noqa: NPY002 (numba's own generator, one for each thread)
    count = len(sums) - 1
    uniform = len(alpha) == 1 and (high[0] - low[0] + 1 == sizes).all()
    cumulative, support = np.empty((len(sizes), levels.shape[1] + 1)), np.empty((len(sizes), 3), np.int64)
    flow = np.zeros(count + 1)
    before = np.full(count + 1, -np.inf)
    top, weight = np.empty(count + 1, np.int64), np.empty(count + 1)
    kept_tops, kept_weights = np.empty((count + 1, _TOPS_KEPT), np.int32), np.empty((count + 1, _TOPS_KEPT))
    kept = np.zeros(count + 1, np.int64)
    merged_at, merged = np.empty(count + 1, np.int64), np.empty((count + 1, 2), np.int64)
    merged_share = np.empty(count + 1)
    drawn = np.zeros((count + 1, DRAWS), np.bool_)
    heading = np.empty(DRAWS, np.int64)
    log_kept = np.zeros(count + 1)  # Σ ln λ of the samples before each index.
    for i in range(count):
        log_kept[i + 1] = log_kept[i] + np.log(persistence[i])

    for run in range(len(starts)):
        start, stop = starts[run], stops[run]
        before[start] = 0.0
        alive = merges = 0
        waiting = start
        for t in range(start + 1, stop + 1):
            if cancel[0]:
                return flow[:count], drawn[:count]
            if t < stop and not allowed[t]:
                continue
            while waiting < t and (reach[waiting] <= t or (waiting == start and t == stop)):
                if before[waiting] > -np.inf:
                    top[alive] = waiting
                    alive += 1
                waiting += 1
            if not alive:
                continue
            for k in range(alive):
                evidence = _log_evidence(
                    sums, top[k], t, levels, sizes, spacing, low, high, alpha, uniform, cumulative, support
                )
                weight[k] = before[top[k]] + (log_kept[t] - log_kept[top[k] + 1]) + evidence
            greatest = weight[:alive].max()
            total = 0.0
            survivors = 0
            for k in range(alive):
                relative = np.exp(weight[k] - greatest)
                if relative > _NEGLIGIBLE * min(1.0, (1 - persistence[top[k]]) / _RARE_DRAW):
                    top[survivors], weight[survivors] = top[k], relative
                    total += relative
                    survivors += 1
            alive = survivors
            before[t] = greatest + np.log(total) + (np.log1p(-persistence[t]) if t < stop else 0.0)

            while alive > _TOPS_KEPT:
                pair, least = 0, np.inf
                for k in range(alive - 1):
                    # A light top may yet gain, the more so the younger it is, hence the root.
                    lightness = np.sqrt(np.sqrt(min(weight[k], weight[k + 1])))
                    harm = lightness * (top[k + 1] - top[k]) / (t - top[k + 1])
                    if harm < least:
                        pair, least = k, harm
                lighter, heavier = (pair, pair + 1) if weight[pair] < weight[pair + 1] else (pair + 1, pair)
                joint = weight[lighter] + weight[heavier]
                merged_at[merges] = t
                merged_share[merges] = weight[lighter] / joint
                merged[merges, 0], merged[merges, 1] = top[lighter], top[heavier]
                merges += 1
                before[top[heavier]] += np.log(joint / weight[heavier])
                weight[heavier] = joint
                alive -= 1
                for k in range(lighter, alive):
                    top[k], weight[k] = top[k + 1], weight[k + 1]
            kept[t] = alive
            for k in range(alive):
                kept_tops[t, k] = top[k]
                kept_weights[t, k] = weight[k] / total

        heading[:] = stop
        for t in range(stop, start, -1):
            arriving = 1.0 if t == stop else flow[t]
            for k in range(kept[t]):
                flow[kept_tops[t, k]] += arriving * kept_weights[t, k]
            for draw in range(DRAWS):
                if heading[draw] == t:
                    drawn[t, draw] |= t < stop
                    luck = np.random.random()  # noqa: NPY002
                    k = 0
                    while k < kept[t] - 1 and luck > kept_weights[t, k]:
                        luck -= kept_weights[t, k]
                        k += 1
                    heading[draw] = kept_tops[t, k]
            while merges and merged_at[merges - 1] == t:
                merges -= 1
                moved = flow[merged[merges, 1]] * merged_share[merges]
                flow[merged[merges, 0]] += moved
                flow[merged[merges, 1]] -= moved
                for draw in range(DRAWS):
                    if heading[draw] == merged[merges, 1] and np.random.random() < merged_share[merges]:  # noqa: NPY002
                        heading[draw] = merged[merges, 0]
        drawn[start] = True
    return flow[:count], drawn[:count]

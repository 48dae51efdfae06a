"""Optimal partitioning with PELT pruning (Killick et al. 2012): the Viterbi path without listing states.

F(t) is the least cost of the samples before t. A layer from s to t has two prices: `whole`, with the cost
of entering its state, and `bare`, without. Cutting a layer in two never raises the sum of bare prices, so

* a top s with F(s) + bare(s, t) ≥ F(t) can never again beat the top t, and is dropped. Where λ varies,
  it must be behind by as much more as entering a state at t can be dearer than at s;
* whole(s, t) ≥ whole(s, m) + bare(m, t) for any m between. Marks m are set every few samples, and one
  price for the stretch since the last mark raises a lower bound for every top at once. A top is priced
  only when its bound says that it might win: a few prices a sample, however thick the layer.

`partition` walks down each run, and at every t where a layer may end it

1. prices the layer from the `leader`, the top that won last time and most likely wins again;
2. prices the stretch since the mark, if another top might win or a mark is due: this is the `gain` that
   lifts the bounds of all the marked tops;
3. prices the tops whose bounds are still below the best price (`_next_contender`), and notes the winner;
4. if a mark is due, brings the bounds up to date and drops the beaten tops (`_drop_beaten`);
5. enters t itself as a top.

A price comes from `_line_prices`, from `_uniform_prices`, or from `_free_levels` and `_price_in_box`.
Steps 1 to 3 are turns of one loop, so that those are compiled into the kernel only once.
"""

import numpy as np
from numpy.typing import NDArray

from lithostep.arrays import Bools, Floats, Ints
from lithostep.jit import inlined, kernel

# Running sums for each log: w, w·u, and for straight lines w·z, w·z², w·z·u.
W, WU, WZ, WZZ, WZU = range(5)
# One loop prices the last winner, the stretch since the mark, and then the other tops from 0 up.
LEADER, STRETCH = -2, -1
# An unsigned index spares numba the test for a negative one.
_at = np.uint64
# Added to a weight that may be 0 before dividing by it.
_TINY = 1e-300
# A spread of depths below this share of Σw·z² is rounding: the samples fix no slope.
_LEAST_SPREAD = 1e-14
# A mark costs a pass over the tops, so marks lie √(2·tops) samples apart, and at least this many.
_LEAST_MARK_GAP = 8


@inlined
def _nearest(levels: Floats, log: int, size: int, mean: float) -> int:
    """Index of the level nearest `mean`."""
    index, left = 0, size
    while left > 1:
        half = left >> 1
        above = 2 * mean > levels[log, _at(index + half - 1)] + levels[log, _at(index + half)]
        index += half * above
        left -= half
    return index


@inlined
def _line_prices(sums: Floats, lost: Floats, s: int, t: int, stiffness: Floats) -> tuple[float, float]:
    """Misfit of the best straight lines, less Σ½wu²: with free slopes, and with the slopes' cost."""
    free = stiff = 0.0
    for log in range(sums.shape[1]):
        w = sums[t, log, W] - sums[s, log, W] + (lost[t, log, W] - lost[s, log, W])
        if w > 0:
            wu = sums[t, log, WU] - sums[s, log, WU] + (lost[t, log, WU] - lost[s, log, WU])
            wz = sums[t, log, WZ] - sums[s, log, WZ] + (lost[t, log, WZ] - lost[s, log, WZ])
            wzz = sums[t, log, WZZ] - sums[s, log, WZZ] + (lost[t, log, WZZ] - lost[s, log, WZZ])
            wzu = sums[t, log, WZU] - sums[s, log, WZU] + (lost[t, log, WZU] - lost[s, log, WZU])
            spread, tilt = wzz - wz * wz / w, wzu - wz * wu / w
            level = -0.5 * wu * wu / w
            free += level
            stiff += level
            if spread > _LEAST_SPREAD * wzz:
                free -= 0.5 * tilt * tilt / spread
                stiff -= 0.5 * tilt * tilt / (spread + stiffness[log])
    return free, stiff


@inlined
def _uniform_prices(
    sums: Floats, s: int, t: int, low: Floats, high: Floats, stay: float, toll: float
) -> tuple[float, float]:
    """Bare and whole price with one box and even grids, where the best level is the rounded mean."""
    upper, lower = _at(s), _at(t)
    bare = stay * (t - s)
    for log in range(sums.shape[1]):
        w = sums[lower, log, W] - sums[upper, log, W]
        wu = sums[lower, log, WU] - sums[upper, log, WU]
        level = min(max(np.rint(wu / (w + _TINY)), low[0, log]), high[0, log])
        bare += level * (0.5 * level * w - wu)
    return bare, bare + toll


@inlined
def _free_levels(
    sums: Floats,
    s: int,
    t: int,
    levels: Floats,
    sizes: Ints,
    even: Bools,
    nearest: Floats,
    weight: Floats,
    total: Floats,
) -> float:
    """Note each log's best level in any box and its two sums; return the misfit of those levels."""
    upper, lower = _at(s), _at(t)
    misfit = 0.0
    for log in range(sums.shape[1]):
        w = sums[lower, log, W] - sums[upper, log, W]
        wu = sums[lower, log, WU] - sums[upper, log, WU]
        mean = wu / (w + _TINY)
        if even[log]:
            level = min(max(np.rint(mean), levels[log, 0]), levels[log, -1])
        else:
            level = levels[log, _at(_nearest(levels, log, sizes[log], mean))]
        nearest[log], weight[log], total[log] = level, w, wu
        misfit += level * (0.5 * level * w - wu)
    return misfit


@inlined
def _price_in_box(
    price: float, box: int, low: Floats, high: Floats, nearest: Floats, weight: Floats, total: Floats
) -> float:
    """`price` plus the misfit of a box's best state: the levels of `_free_levels`, pulled into the box."""
    for log in range(len(nearest)):
        level = min(max(nearest[log], low[box, log]), high[box, log])
        price += level * (0.5 * level * weight[log] - total[log])
    return price


@inlined
def _set_box_costs(persistence: float, log_alpha: Floats, stay: Floats, toll: Floats) -> None:
    """For each box: what a sample costs that stays in its state, and what entering costs beyond that."""
    for box in range(len(log_alpha)):
        enter = np.log1p(-persistence) + log_alpha[box]
        stay[box] = -np.logaddexp(np.log(persistence), enter)
        toll[box] = -enter - stay[box]


@inlined
def _next_contender(
    turn: int, alive: int, leader: int, whole_now: Floats, whole_at_mark: Floats, gain: float, best: float
) -> int:
    """The first top from `turn` on, other than the leader, that might beat `best`; `alive` if none might."""
    while turn < alive and (
        max(whole_now[_at(turn)], whole_at_mark[_at(turn)] + gain) >= best or turn == leader
    ):
        turn += 1
    return turn


@inlined
def _drop_beaten(
    top: Ints,
    expiry: Ints,
    before: Floats,
    whole_now: Floats,
    whole_at_mark: Floats,
    bare_now: Floats,
    bare_at_mark: Floats,
    alive: int,
    winner: int,
    best: float,
    gain: float,
    t: int,
    reach: int,
    surcharge: Floats,
) -> tuple[int, int, float]:
    """Set a mark at t: raise the bounds by `gain`, and close up the tops that are still in the running.

    Returns their number, the winner's new place, and the least bound on the whole price of the others.
    """
    kept = 0
    leader = winner
    runner_up = np.inf
    for old in range(alive):
        whole = max(whole_now[old], whole_at_mark[old] + gain)
        bare = max(bare_now[old], bare_at_mark[old] + gain)
        handicap = 0.0
        if len(surcharge):
            # The difference is monotonic in α, so the heaviest box or the lightest has the greatest.
            s = top[old]
            handicap = max(surcharge[t, 0] - surcharge[s, 0], surcharge[t, -1] - surcharge[s, -1])
        # A beaten top lives on until a layer that begins at t is thick enough to replace it.
        ends = min(expiry[old], reach) if bare > best + handicap else expiry[old]
        if old == winner:
            leader = kept
        elif ends <= t + 1:
            continue
        else:
            runner_up = min(runner_up, whole)
        new = _at(kept)
        top[new], expiry[new], before[new] = top[old], ends, before[old]
        whole_now[new] = whole_at_mark[new] = whole
        bare_now[new] = bare_at_mark[new] = bare
        kept += 1
    return kept, leader, runner_up


@kernel
def running_sums(
    data: Floats,
    weights: Floats,
    origins: Floats,
    units: Floats,
    least: Floats,
    most: Floats,
    position: Floats,
) -> tuple[Floats, Floats, Floats]:
    """Cumulative sums of (data − origins) / units, what rounding lost from them, and a cumulative offset.

    The offset stands in for Σ½wu². It is just enough to keep the misfit of any level from `least` to
    `most` above zero, so that a wild sample does not drown the sums after it.
    """
    count, logs = data.shape
    sloped = len(position) > 0
    sums = np.empty((count + 1, logs, 5 if sloped else 2))
    lost = np.zeros((count + 1 if sloped else 0, logs, 5))
    offset = np.zeros(count + 1)
    sums[0] = 0.0
    per_unit = 1 / units
    for i in range(count):
        added = 0.0
        for log in range(logs):
            w, u = weights[i, log] * units[log] ** 2, (data[i, log] - origins[log]) * per_unit[log]
            within = min(max(u, least[log]), most[log])
            added += w * within * (u - 0.5 * within)
            if sloped:
                # z² grows so large that thin layers need the rounding errors back (Knuth's two-sum).
                z = position[i]
                for term, value in enumerate((w, w * u, w * z, w * z * z, w * z * u)):
                    before = sums[i, log, term]
                    after = sums[i + 1, log, term] = before + value
                    taken = after - before
                    lost[i + 1, log, term] = lost[i, log, term] + (before - (after - taken) + (value - taken))
            else:
                sums[i + 1, log, W] = sums[i, log, W] + w
                sums[i + 1, log, WU] = sums[i, log, WU] + w * u
        offset[i + 1] = offset[i] + added
    return sums, lost, offset


@kernel
def partition(
    sums: Floats,
    lost: Floats,
    offset: Floats,
    levels: Floats,
    sizes: Ints,
    even: Bools,
    low: Floats,
    high: Floats,
    log_alpha: Floats,
    stiffness: Floats,
    starts: Ints,
    stops: Ints,
    persistence: Floats,
    drift: Floats,
    surcharge: Floats,
    rank: Ints,
    allowed: Bools,
    reach: Ints,
    cancel: NDArray[np.uint8],
) -> tuple[Ints, Ints]:
    """For each index t: where the layer that ends before t began, and its box, on the best path to t.

    Levels, and the ends `low` and `high` of the boxes, are in the units of the sums, in which an `even`
    grid is whole numbers. `drift`, `surcharge` and `rank` are those of `chain.departures`.
    """
    count = sums.shape[0] - 1
    logs = sums.shape[1]
    sloped = len(stiffness) > 0
    varying = len(drift) > 0
    uniform = len(log_alpha) == 1 and even.all()
    began = np.zeros(count + 1, np.int64)
    best_box = np.zeros(count + 1, np.int64)
    nearest, weight, total = np.empty(logs), np.empty(logs), np.empty(logs)
    stay, toll = np.empty(len(log_alpha)), np.empty(len(log_alpha))
    # The `alive` tops s that are still in the running, oldest first: when each is dropped, F(s), and lower
    # bounds on F(s) + whole and F(s) + bare. The first `marked` of them were there at the last mark.
    top, expiry = np.empty(count + 1, np.int64), np.empty(count + 1, np.int64)
    before = np.empty(count + 1)
    whole_now, whole_at_mark = np.empty(count + 1), np.empty(count + 1)
    bare_now, bare_at_mark = np.empty(count + 1), np.empty(count + 1)

    for run in range(len(starts)):
        start, stop = starts[run], stops[run]
        _set_box_costs(persistence[start], log_alpha, stay, toll)
        alive = marked = leader = marked_leader = 0
        mark = start
        gain = 0.0
        runner_up = np.inf  # The least bound at the mark of the marked tops other than the leader.

        for t in range(start, stop + 1):
            if start < t < stop and not allowed[_at(t)]:
                continue
            if cancel[0]:
                return began, best_box
            marking = (t - mark) ** 2 >= max(2 * alive, _LEAST_MARK_GAP**2)
            winner = leader
            best = np.inf if alive else 0.0
            turn = LEADER if alive else 0
            while turn < alive:
                k = _at(leader)
                probing = turn == STRETCH
                if probing and not (marked and (marking or runner_up + gain < best)):
                    turn = marked
                    continue
                if turn >= 0:
                    if turn == 0 and runner_up + gain >= best:
                        turn = marked
                    turn = _next_contender(turn, alive, leader, whole_now, whole_at_mark, gain, best)
                    if turn == alive:
                        break
                    k = _at(turn)
                turn += 1
                s = mark if probing else top[k]

                chosen = 0
                if sloped:
                    bare, whole = _line_prices(sums, lost, s, t, stiffness)
                    bare += stay[0] * (t - s)
                    whole += stay[0] * (t - s) + toll[0]
                elif uniform:
                    bare, whole = _uniform_prices(sums, s, t, low, high, stay[0], toll[0])
                else:
                    free_misfit = _free_levels(sums, s, t, levels, sizes, even, nearest, weight, total)
                    bare = whole = np.inf
                    # As a function of its own this loop is slower: numba then counts references to arrays.
                    for box in range(len(log_alpha)):
                        price, entry = stay[box] * (t - s), toll[box]
                        if varying:
                            price += drift[t, rank[box]] - drift[s, rank[box]]
                            entry += surcharge[s, rank[box]]
                        # Later boxes are lighter still.
                        if free_misfit + price >= bare and free_misfit + price + entry >= whole:
                            break
                        price = _price_in_box(price, box, low, high, nearest, weight, total)
                        bare = min(bare, price)
                        if price + entry < whole:
                            whole = price + entry
                            chosen = box

                if varying and (sloped or uniform):
                    bare += drift[t, 0] - drift[s, 0]
                    whole += drift[t, 0] - drift[s, 0] + surcharge[s, 0]

                shift = offset[_at(t)] - offset[_at(s)]
                if probing:
                    gain = bare + shift
                    continue
                whole_now[k], bare_now[k] = before[k] + whole + shift, before[k] + bare + shift
                if whole_now[k] < best and (reach[_at(s)] <= t or (s == start and t == stop)):
                    best = whole_now[k]
                    winner = int(np.int64(k))
                    began[_at(t)], best_box[_at(t)] = s, chosen

            leader = winner
            if marking and t < stop:
                alive, leader, runner_up = _drop_beaten(
                    top, expiry, before, whole_now, whole_at_mark, bare_now, bare_at_mark,
                    alive, winner, best, gain, t, reach[_at(t)], surcharge,
                )  # fmt: skip
                mark = t
                marked = alive
                marked_leader = leader
                gain = 0.0
            elif marked and leader != marked_leader:
                runner_up = min(runner_up, whole_at_mark[marked_leader])
            if best < np.inf and t < stop:
                new = _at(alive)
                top[new] = t
                expiry[new] = stop + 2  # Never, within this run.
                before[new] = bare_now[new] = best
                whole_now[new] = best + toll[0] + (surcharge[t, 0] if varying else 0.0)
                whole_at_mark[new] = bare_at_mark[new] = -np.inf
                alive += 1
    return began, best_box

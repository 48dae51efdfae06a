"""Viterbi over listed states, in time N·M and memory N + M (Vermes 1984)."""

import numpy as np
from numpy.typing import NDArray

from lithostep.arrays import Floats, Ints
from lithostep.jit import kernel


@kernel
def viterbi(
    data: Floats,
    weights: Floats,
    levels: Floats,
    sizes: Ints,
    alpha: Floats,
    starts: Ints,
    stops: Ints,
    persistence: Floats,
    cancel: NDArray[np.uint8],
) -> tuple[Ints, Ints]:
    """For each index t: where the layer that ends before t began, and its state, on the best path to t.

    A state is reached by staying or from the best state of the sample before, so each state need only
    remember where its present layer began.
    """
    count, logs = data.shape
    total = len(alpha)
    began = np.zeros(count + 1, np.int64)
    best_state = np.zeros(count + 1, np.int64)
    cost = np.empty(total)
    since = np.zeros(total, np.int64)
    misfit = np.empty(total)
    first = -np.log(alpha)
    stay = np.empty(total)
    stay_for = -1.0
    for run in range(len(starts)):
        cost[:] = np.inf
        least = 0.0
        for i in range(starts[run], stops[run]):
            if cancel[0]:
                return began, best_state
            if persistence[i] != stay_for:
                stay_for = persistence[i]
                for j in range(total):
                    alike = j > 0 and alpha[j] == alpha[j - 1]
                    stay[j] = stay[j - 1] if alike else -np.log(stay_for + (1 - stay_for) * alpha[j])
            change = least - np.log1p(-stay_for) if i > starts[run] else 0.0
            misfit[0] = 0.0
            filled = 1
            for log in range(logs - 1, -1, -1):
                for level in range(sizes[log] - 1, -1, -1):
                    own = 0.5 * weights[i, log] * (data[i, log] - levels[log, level]) ** 2
                    base = np.uint64(level * filled)
                    for j in range(filled):
                        misfit[base + np.uint64(j)] = misfit[j] + own
                filled *= sizes[log]
            for j in range(total):
                stayed, entered = cost[j] + stay[j], change + first[j]
                since[j] = i if entered < stayed else since[j]
                cost[j] = min(stayed, entered) + misfit[j]
            best, least = 0, np.inf
            for j in range(total):
                if cost[j] < least:
                    best, least = j, cost[j]
            began[i + 1], best_state[i + 1] = since[best], best
    return began, best_state

"""Steps of slowness through first-break differences, by the recursion of Vermes (1984)."""

import numpy as np

from lithostep.arrays import Floats, Ints
from lithostep.control import Control


def viterbi_states(
    thickness: Floats,
    delay: Floats,
    slownesses: Floats,
    sigma: float,
    penalty: float,
    control: Control | None = None,
) -> Ints:
    """For each interval, the index into `slownesses` on the path of least cost.

    Neighbouring residuals n = delay − thickness × slowness share a pick, and so have correlation −½. Taken
    as a first-order chain they cost n₀²/(4σ²) + Σ (nᵢ + nᵢ₋₁/2)²/(3σ²), and each change costs `penalty`.
    """
    residuals = (delay[:, None] - thickness[:, None] * slownesses) / sigma
    states = np.arange(len(slownesses))
    changing = penalty * (states[:, None] != states)
    came_from = np.zeros(residuals.shape, np.int32)
    cost = residuals[0] ** 2 / 4
    for i in range(1, len(delay)):
        if control:
            control.check()
        total = (residuals[i, :, None] + residuals[i - 1] / 2) ** 2 / 3 + changing + cost
        came_from[i] = total.argmin(axis=1)
        cost = total[states, came_from[i]]
    path = np.full(len(delay), cost.argmin())
    for i in range(len(delay) - 1, 0, -1):
        path[i - 1] = came_from[i, path[i]]
    return path

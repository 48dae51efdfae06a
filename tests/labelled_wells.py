"""Small synthetic wells of sand, shale and limestone, labelled with the Norwegian codes."""

from functools import cache

import numpy as np

from lithostep import Curve, Well
from lithostep.blocking import Labels, learn_model

CODES = np.array([30000, 65000, 70000])
READINGS = np.array([[35, 2.25], [110, 2.45], [15, 2.68]])


@cache
def labelled_well(seed, gamma_shift=0):
    random = np.random.default_rng(seed)
    rock = np.repeat(np.cumsum(random.integers(1, 3, 24)) % 3, random.integers(15, 35, 24))
    gamma, density = (READINGS[rock] + random.normal(0, (5, 0.02), (len(rock), 2))).round(3).T
    curves = (
        Curve("GR", gamma + gamma_shift, "gAPI"),
        Curve("RHOB", density, "g/cm3"),
        Curve("LITH", CODES[rock]),
    )
    return Well(f"Synthetic-{seed}", 1000 + 0.25 * np.arange(len(rock)), curves=curves)


@cache
def small_model():
    return learn_model([(labelled_well(seed), Labels("LITH")) for seed in (1, 2)])

"""The wells with lithology interpreted for the FORCE 2020 contest (Bormann et al. 2020)."""

import numpy as np

from lithostep import Well, read_well
from timing import field_data

LABEL = "FORCE_2020_LITHOFACIES_LITHOLOGY"
LOGS = ("GR", "RHOB", "NPHI", "DTC")
FIRST_SIX, OTHER_TWELVE = "force2020", "force2020_more"
_WITHIN_SAMPLES = 4


def force_wells(*folders: str) -> list[Well]:
    """The wells of these folders of the field data; all 18 if none is named."""
    folders = folders or (FIRST_SIX, OTHER_TWELVE)
    return [read_well(path) for folder in folders for path in sorted((field_data() / folder).glob("*.las"))]


def boundary_f1(found: np.ndarray, true: np.ndarray) -> float:
    """F1 of increasing sample indices, matched one to one within 4 samples."""
    i = j = matched = 0
    while i < len(found) and j < len(true):
        if abs(found[i] - true[j]) <= _WITHIN_SAMPLES:
            i, j, matched = i + 1, j + 1, matched + 1
        elif found[i] < true[j]:
            i += 1
        else:
            j += 1
    return 2 * matched / (len(found) + len(true))

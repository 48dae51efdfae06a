"""Notes on the parts of a well that have no rock name, or one that the logs cannot vouch for."""

import numpy as np

from lithostep.arrays import Bools
from lithostep.blocking.lithology.doubts import CLEAN_TWINS, gamma_only
from lithostep.blocking.lithology.rocks import UNASSIGNED
from lithostep.blocking.model import LayerModel, inside

_LEAST_SHARE, _LEAST_METRES = 0.1, 50.0
# Stretches are given as one unless this share of the layers' depth range parts them.
_PARTING_SHARE = 0.03
_MOST_STRETCHES = 2


def naming_notes(model: LayerModel) -> list[str]:
    """Say if much of the well is clean rock that the gamma ray alone named, or is unassigned, and why."""
    rocks, settings = np.array(model.rocks, object), model.settings
    readings = model.space.readings(model.fit.tops, model.fit.stops)
    given = [(each.top, each.base) for each in settings.picks.rocks]
    given += [(each.top, each.base) for each in settings.mineral_rocks]
    judged = ~inside(model, given)
    notes = []
    clean = judged & np.isin(rocks, [*CLEAN_TWINS]) & gamma_only(readings)
    if not model.learned and _is_much(model, clean):
        names = " or ".join(sorted(set(rocks[clean])))
        notes.append(
            f"{_extent(model, clean)} is called {names} on the gamma ray alone, "
            "which cannot tell sand from carbonate."
        )
    unnamed = judged & (rocks == UNASSIGNED)
    if settings.rocks.rows and _is_much(model, unnamed):
        notes.append(f"{_extent(model, unnamed)} is unassigned: {_why_unassigned(model, unnamed)}.")
    return notes


def _is_much(model: LayerModel, layers: Bools) -> bool:
    part = model.thicknesses[layers].sum()
    return bool(
        part >= max(_LEAST_SHARE * model.thicknesses.sum(), _LEAST_METRES / model.well.metres_per_unit)
    )


def _extent(model: LayerModel, layers: Bools) -> str:
    """Such as "40% of the blocked depth (mainly 500 to 2,500 m)"."""
    tops, bases, thicknesses = model.tops[layers], model.bases[layers], model.thicknesses[layers]
    parted = tops[1:] - bases[:-1] > _PARTING_SHARE * (model.bases[-1] - model.tops[0])
    firsts, lasts = np.flatnonzero(np.append(True, parted)), np.flatnonzero(np.append(parted, True))
    main = np.sort(np.argsort(np.add.reduceat(thicknesses, firsts))[-_MOST_STRETCHES:])
    depths = " and ".join(f"{tops[firsts[each]]:,.0f} to {bases[lasts[each]]:,.0f}" for each in main)
    share = thicknesses.sum() / model.thicknesses.sum()
    return f"{share:.0%} of the blocked depth (mainly {depths} {model.well.depth_unit})"


def _why_unassigned(model: LayerModel, layers: Bools) -> str:
    if model.learned:
        return "the logs that the model learned from are missing there"
    samples = model.on_samples(layers.astype(float)) == 1
    lacking = [np.isnan(curve.values[samples]).mean() > 0.5 for curve in model.space.curves]
    present = ", ".join(name for name, lacks in zip(model.curves, lacking, strict=True) if not lacks)
    missing = ", ".join(name for name, lacks in zip(model.curves, lacking, strict=True) if lacks)
    cause = f"no row of the rock table holds its readings of {present or 'the fitted logs'}"
    return f"it mostly lacks {missing}, and {cause}" if missing else cause

"""A well's core plugs, and the curves and points that show them."""

from dataclasses import dataclass

import numpy as np

from lithostep.arrays import Floats
from lithostep.control import Control
from lithostep.plugs.model import Measurement, Plugs, Quantity
from lithostep.project.document import Entry, Part
from lithostep.project.memo import remembered
from lithostep.well import Curve, Well
from lithostep.well.history import made_by
from lithostep.well.marks import CurveName

PREFIX = "core."


@dataclass(frozen=True)
class PlugPair:
    """The measurement and the curve that are compared. A name that the well lacks gives way to the usual."""

    measurement: str = ""
    curve: CurveName = ""


PLUGS = Part("plugs", Plugs)
"""A well's `Plugs`, with their depth shifts."""
PLUG_PAIR = Part("plug_pair", PlugPair)
PARTS = (PLUGS, PLUG_PAIR)


def curve_names(entry: Entry) -> tuple[str, ...]:
    plugs = entry.get(PLUGS)
    return tuple(PREFIX + each.name for each in plugs.measurements) if plugs else ()


def best_name(entry: Entry, quantity: Quantity) -> str | None:
    """The curve that best stands for the plugs' "porosity", "permeability" or "grain_density", if any."""
    plugs = entry.get(PLUGS)
    best = plugs.best_of(quantity) if plugs else None
    return PREFIX + best.name if best else None


def curves(entry: Entry, control: Control | None = None) -> tuple[Curve, ...]:
    """Each measurement on the samples nearest to its plugs, and missing elsewhere."""
    plugs = entry.get(PLUGS)
    return _curves(entry.well, plugs) if plugs else ()


def point_series(entry: Entry, name: str) -> tuple[Floats, Floats] | None:
    """The rising depths and the values of a curve that was measured at points of its own; else None."""
    plugs = entry.get(PLUGS)
    if not plugs or name.casefold() not in map(str.casefold, curve_names(entry)):
        return None
    values = plugs[name[len(PREFIX) :]].values
    rows = np.argsort(plugs.shifted_depth, kind="stable")
    rows = rows[np.isfinite(values[rows])]
    return plugs.shifted_depth[rows], values[rows]


@remembered
def _curves(well: Well, plugs: Plugs) -> tuple[Curve, ...]:
    depth = plugs.shifted_depth
    nearest = np.searchsorted((well.depth[1:] + well.depth[:-1]) / 2, depth)
    tops, bases = well.sample_extents
    logged = (tops[nearest] <= depth) & (depth <= bases[nearest])

    def on_samples(measurement: Measurement) -> Floats:
        held = logged & np.isfinite(measurement.values)
        rows, values = nearest[held], measurement.values[held]
        count = np.bincount(rows, minlength=len(well.depth))
        with np.errstate(divide="ignore", invalid="ignore"):
            if not measurement.logarithmic:
                return np.bincount(rows, values, len(count)) / count
            means = 10 ** (np.bincount(rows, np.log10(values), len(count)) / count)
        # A logarithm and back would change the last digit of a plug that has its sample to itself.
        return np.where(count == 1, np.bincount(rows, values, len(count)), means)

    shifts = [f"{each.core} {each.shift:+g} {well.depth_unit}".strip() for each in plugs.shifts if each.shift]
    how = "Core plugs, each on the nearest sample and averaged where they share one"
    history = made_by(how + f"; cores shifted: {', '.join(shifts)}" * bool(shifts))
    return tuple(
        Curve(
            PREFIX + each.name,
            on_samples(plugs[each.name]),
            each.unit,
            each.description,
            each.family,
            history=history,
        )
        for each in plugs.measurements
    )

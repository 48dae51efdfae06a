"""A well's logs on the scales in which they are linear in the volumes, and the way back."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lithostep.arrays import Floats
from lithostep.blocking.lithology.components import DENSITY, LOGS, PHOTOELECTRIC
from lithostep.blocking.lithology.responses import electron_density
from lithostep.blocking.lithology.scales import (
    from_gapi,
    has_relative_scale,
    is_readable,
    matrix_shift,
    standard_values,
)
from lithostep.minerals.settings import MineralSettings
from lithostep.well import FAMILIES, Curve, Well, convert


def chosen_curves(well: Well, settings: MineralSettings) -> dict[str, Curve]:
    """By family, the curve that stands for it, whether or not it is used or can be."""
    found = {}
    for family in LOGS:
        named = well.find(settings.log(family).curve or "")
        curve = named if named and named.count and named.family is FAMILIES[family] else well.best_of(family)
        if curve:
            found[family] = curve
    return found


def readable_curves(well: Well, settings: MineralSettings) -> dict[str, Curve]:
    """The `chosen_curves` whose scale is known. A PEF is of no use without a density."""
    curves = {family: curve for family, curve in chosen_curves(well, settings).items() if is_readable(curve)}
    if "density" not in curves:
        curves.pop("photoelectric", None)
    return curves


def linear_logs(well: Well, curves: Mapping[str, Curve]) -> Floats:
    """(samples, `LOGS`) in their units; NaN where a log is lacking, missing, flagged or impossible."""
    logs = np.full((len(well.depth), len(LOGS)), np.nan)
    for column, family in enumerate(LOGS):
        if curve := curves.get(family):
            logs[:, column] = standard_values(well.unspoiled[curve.name], scaled_as=curve)
    logs[logs[:, DENSITY] <= 0, DENSITY] = np.nan
    logs[:, PHOTOELECTRIC] *= electron_density(logs[:, DENSITY])
    return logs


def rebuilt_curve(logs: Floats, family: str, measured: Curve) -> Curve:
    """One column of `linear_logs` as the measured curve's tool would have given it."""
    values = logs[:, list(LOGS).index(family)]
    with np.errstate(divide="ignore", invalid="ignore"):
        if family == "photoelectric":
            values = values / electron_density(logs[:, DENSITY])
        if has_relative_scale(measured):
            values = from_gapi(measured, 0) + values * (from_gapi(measured, 1) - from_gapi(measured, 0))
        else:
            values = convert(values, FAMILIES[family].unit, measured.unit) + matrix_shift(measured)
    return replace(
        measured,
        name=LOGS[family].mnemonic,
        values=np.where(np.isfinite(values), values, np.nan),
        description=f"{measured.name} rebuilt from the mineral volumes",
        assigned_family=family,
        stated_unit=None,
    )

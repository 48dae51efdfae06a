"""Joining the runs of one log into one curve."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from lithostep.arrays import Floats
from lithostep.errors import InputError, SettingError
from lithostep.well.curve import Curve, of_same_family
from lithostep.well.flag_carrying import inherited_flags, with_flags
from lithostep.well.history import made_by
from lithostep.well.model import Well
from lithostep.well.sampling import even_scale
from lithostep.well.units import convertible

_MATCHED_M = 3.0
"""The length over which two runs are compared, to find where they agree best."""


@dataclass(frozen=True)
class Splice:
    """Where one run hands over to the next, and how well they agree. Depths are in the well's unit.

    Attributes
    ----------
    upper, lower : str
        The names of the two runs.
    depth : float
        The lower run is used from this depth down.
    overlap : (float, float) or None
        The first and last depth at which both have a value that is not flagged; None if there is none.
    offset, rms : float
        The mean and the root mean square of the lower run less the upper over those samples, in the unit of
        the spliced curve. NaN without an overlap.
    """

    upper: str
    lower: str
    depth: float
    overlap: tuple[float, float] | None
    offset: float
    rms: float


def find_splices(well: Well, names: Sequence[str], depths: Sequence[float | None] = ()) -> tuple[Splice, ...]:
    """Propose where to splice the runs of a log, and measure their mismatch.

    The runs are put in the order in which they start. A splice is proposed where two differ least over 3 m,
    or midway between them if they do not overlap.

    Parameters
    ----------
    well : Well
        The well that holds the runs.
    names : sequence of str
        Two or more curves of one kind. The first gives the unit.
    depths : sequence of float or None, optional
        Splice depths of your own in the well's unit, from the top down: one fewer than there are runs.
        None in a place leaves that one to be proposed.

    Returns
    -------
    tuple of Splice
        From the top down.

    Raises
    ------
    SettingError
        If the curves are fewer than two or not of one kind, or the depths are impossible.
    """
    return _splices(well, _runs(well, names), depths)


def splice_runs(well: Well, names: Sequence[str], depths: Sequence[float | None] = ()) -> Well:
    """Join the runs of a log into a new curve.

    Between two splices one run is used. Where its value is missing or flagged, the nearest run with a good
    one takes over; a flagged value is kept, with its flag, only where there is no other. No run is shifted
    or rescaled to match another.

    Parameters
    ----------
    well : Well
        The well, which is left as it is.
    names : sequence of str
        Two or more curves of one kind. The first gives the name and the unit; the others are converted.
    depths : sequence of float or None, optional
        As for `find_splices`, which proposes those that are not given.

    Returns
    -------
    Well
        A copy whose last curve is the new one, `NAME_SPL`. Its description says how it was made.

    Raises
    ------
    SettingError
        If the curves are fewer than two or not of one kind, or the depths are impossible.

    Examples
    --------
    >>> from numpy import nan
    >>> from lithostep import Curve, Well
    >>> runs = Curve("GR", [40, 50, 61, nan], "gAPI"), Curve("GR2", [nan, 55, 60, 70], "gAPI")
    >>> spliced = splice_runs(Well("A-1", range(4), curves=runs), ["GR", "GR2"], [2])["GR_SPL"]
    >>> spliced.values.tolist(), spliced.description
    ([40.0, 50.0, 60.0, 70.0], 'Spliced from GR, then GR2 from 2 m')
    """
    runs = _runs(well, names)
    splices = _splices(well, runs, depths)
    values = np.array([run.curve.values for run in runs])
    good = np.isfinite([run.good for run in runs])
    zone = np.searchsorted([splice.depth for splice in splices], well.depth, side="right")
    # Any good value comes before any flagged one, and any flagged one before none.
    rank = np.abs(np.arange(len(runs))[:, None] - zone) + len(runs) * (2 - good - np.isfinite(values))
    taken, samples = rank.argmin(axis=0), np.arange(len(zone))
    first = well[names[0]]
    said = [f"Spliced from {runs[0].curve.name}"]
    said += [f"then {each.lower} from {each.depth:.7g} {well.depth_unit}" for each in splices]
    said += [
        f"{well[name].name} converted from {well[name].unit}"
        for name in names
        if well[name].symbol != first.symbol
    ]
    if ((taken != zone) & np.isfinite(values[zone, samples])).any():
        said.append("flagged values replaced from another run")
    depths_said = ", ".join(f"{each.depth:.7g}" for each in splices)
    how = ", ".join(
        [f"Runs spliced from the top down at {depths_said} {well.depth_unit}", *said[len(runs) :]]
    )
    sources = np.unique(taken[np.isfinite(values[taken, samples])])
    predicted = any(runs[index].curve.predicted for index in sources)
    curve = replace(first, values=values[taken, samples], description=", ".join(said), predicted=predicted)
    curve = replace(curve, history=made_by(how, (run.curve for run in runs)))
    curve = of_same_family(replace(curve, name=well.unused_name(f"{first.name}_SPL")), first)
    flags = [
        flag
        for index, run in enumerate(runs)
        for flag in inherited_flags(well.flags, run.curve.name, curve, well.depth, taken != index)
    ]
    return with_flags(well.with_curves(curve), flags)


def of_one_kind(first: Curve, second: Curve) -> bool:
    """Whether two curves could be runs of one log."""
    if first.family and second.family:
        return first.family.key == second.family.key
    return convertible(first.unit, second.unit)


def on_other_matrices(first: Curve, second: Curve) -> bool:
    """Whether two porosity logs are known to be scaled for different rocks."""
    return bool(first.matrix and second.matrix) and first.matrix != second.matrix


def in_unit_of(first: Curve, curve: Curve) -> Curve:
    """A run in the unit of another. Runs whose units are equally in doubt are taken as they are."""
    if curve.symbol == first.symbol and bool(curve.unit_doubt) == bool(first.unit_doubt):
        return curve
    try:
        first.values_in(first.unit)
        return replace(curve, values=curve.values_in(first.unit), unit=first.unit)
    except InputError as error:
        raise SettingError("names", str(error)) from error


@dataclass(frozen=True, eq=False)
class _Run:
    curve: Curve
    good: Floats
    """Its values, missing where they are flagged."""
    span: tuple[float, float]


def _runs(well: Well, names: Sequence[str]) -> list[_Run]:
    """In one unit, from the top down."""
    curves = [well[name] for name in names]
    if len(curves) < 2 or len({curve.name for curve in curves}) < len(curves):
        raise SettingError("names", "Choose two or more different curves.")
    runs = []
    for curve in curves:
        if odd := next((other for other in curves if not of_one_kind(other, curve)), None):
            raise SettingError("names", f"{curve.name} and {odd.name} do not measure the same thing.")
        if odd := next((other for other in curves if on_other_matrices(other, curve)), None):
            scales = f"{curve.name} is scaled for {curve.matrix} and {odd.name} for {odd.matrix}"
            raise SettingError("names", f"{scales}, so their porosities cannot be joined.")
        if not curve.count:
            raise SettingError("names", f"{curve.name} has no values.")
        converted = in_unit_of(curves[0], curve)
        good = np.where(np.isfinite(well.unspoiled[curve.name].values), converted.values, np.nan)
        # A run that was logged up through the casing starts, for this purpose, at the shoe.
        logged = well.depth[np.isfinite(good if np.isfinite(good).any() else curve.values)]
        runs.append(_Run(converted, good, (float(logged[0]), float(logged[-1]))))
    return sorted(runs, key=lambda run: run.span)


def _splices(well: Well, runs: list[_Run], depths: Sequence[float | None]) -> tuple[Splice, ...]:
    chosen = list(depths) or [None] * (len(runs) - 1)
    if len(chosen) != len(runs) - 1:
        raise SettingError(
            "depths", f"{len(runs)} runs need {len(runs) - 1} splice depths, not {len(chosen)}."
        )
    given = [depth for depth in chosen if depth is not None]
    if not all(well.depth[0] <= depth <= well.depth[-1] for depth in given):
        logged = f"{well.depth[0]:.7g} to {well.depth[-1]:.7g} {well.depth_unit}"
        raise SettingError("depths", f"A splice must lie within the well, from {logged}.")
    if given != sorted(given):
        raise SettingError("depths", "The splices must keep their order in depth.")
    splices: list[Splice] = []
    for index, (upper, lower, depth) in enumerate(zip(runs, runs[1:], chosen, strict=False)):
        if depth is None:
            above = splices[-1].depth if splices else -math.inf
            below = next((later for later in chosen[index:] if later is not None), math.inf)
            depth = _proposed(well, upper, lower, above, below)
        both = np.isfinite(upper.good + lower.good)
        overlap, offset, rms = None, math.nan, math.nan
        if both.any():
            difference = (lower.good - upper.good)[both]
            overlap = float(well.depth[both][0]), float(well.depth[both][-1])
            offset, rms = float(difference.mean()), float(np.sqrt(np.mean(difference**2)))
        splices.append(Splice(upper.curve.name, lower.curve.name, float(depth), overlap, offset, rms))
    return tuple(splices)


def _proposed(well: Well, upper: _Run, lower: _Run, above: float, below: float) -> float:
    both = np.isfinite(upper.good + lower.good) & (well.depth >= above) & (well.depth <= below)
    if not both.any():
        return min(max((upper.span[1] + lower.span[0]) / 2, above), below)
    pair = even_scale(replace(upper.curve, values=np.r_[upper.good[both], lower.good[both]])).reshape(2, -1)
    width = min(round(_MATCHED_M / well.metres_per_unit / well.step) | 1, pair.shape[1])
    misfit = np.convolve(np.abs(pair[1] - pair[0]), np.ones(width), "valid")
    best = np.flatnonzero(np.isclose(misfit, misfit.min(), rtol=1e-9, atol=0))
    return float(well.depth[both][best[len(best) // 2] + width // 2])

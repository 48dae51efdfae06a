"""Mending logs. Each function leaves its well as it was; depths and lengths are in the well's unit."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lithostep.arrays import Bools, Floats, true_runs
from lithostep.errors import SettingError
from lithostep.well.curve import Curve, of_same_family
from lithostep.well.flag_carrying import flags_at, inherited_flags, with_flags
from lithostep.well.hampel import find_spikes
from lithostep.well.history import changed_by, made_by
from lithostep.well.model import Well
from lithostep.well.sampling import (
    ROUNDING,
    SAME_DEPTH,
    after_breaks,
    curves_at,
    even_scale,
    interpolated,
    own_scale,
    sampled,
)

_LONGEST_WINDOW = 1001
_MOST_VALUES = 100_000_000
_DEPTH_DECIMALS = 9


def despike(
    well: Well,
    name: str,
    window: float,
    threshold: float = 4.0,
    top: float | None = None,
    base: float | None = None,
) -> Curve:
    """Replace a log's spikes with the running median (Hampel's filter).

    A resistivity is filtered as its logarithm, and no window reaches across a break in the depths.

    Parameters
    ----------
    well : Well
        The well, which is left as it is.
    name : str
        The curve to mend.
    window : float
        The length of the running window in the well's depth unit, taken as an odd number of samples from 3
        to 1,001. Beds under half as thick may be taken for spikes.
    threshold : float, optional
        A spike lies over this many robust standard deviations from the median: 1.4826 times the median
        absolute deviation of its window, or the log's usual one if that is greater.
    top, base : float, optional
        The interval to mend, in the well's depth unit. None is the end of the well.

    Returns
    -------
    Curve
        A new curve, `NAME_DSP`, to add with `with_derived`.

    Raises
    ------
    SettingError
        If the window, the threshold or the interval is impossible.

    Examples
    --------
    >>> from lithostep import Curve, Well
    >>> well = Well("A-1", range(7), curves=(Curve("GR", [50, 52, 51, 250, 49, 51, 50], "gAPI"),))
    >>> despike(well, "GR", window=4).values.tolist()
    [50.0, 52.0, 51.0, 51.0, 49.0, 51.0, 50.0]
    """
    curve = well[name]
    half = round(window / well.step / 2) if math.isfinite(window) else 0
    if not 3 <= 2 * half + 1 <= _LONGEST_WINDOW:
        lengths = f"{2 * well.step:.4g} to {(_LONGEST_WINDOW - 1) * well.step:.4g} {well.depth_unit}"
        raise SettingError("window", f"The window must be from {lengths} long.")
    if not threshold > 0:
        raise SettingError("threshold", "The threshold must be above 0.")
    # The window counts samples. A break counts as more than a window, so that none reaches across it.
    samples = np.arange(len(well.depth))
    position = samples + _LONGEST_WINDOW * np.searchsorted(after_breaks(well), samples, side="right")
    spikes, median = find_spikes(even_scale(curve), position.astype(float), half, threshold)
    mended = np.where(spikes & samples_between(well, top, base), own_scale(curve, median), curve.values)
    how = f"despiked over {window:g} {well.depth_unit} at {threshold:g} sigma{interval_text(well, top, base)}"
    return derived_curve(well, curve, "DSP", mended, how)


def fill_gaps(
    well: Well, name: str, longest: float, top: float | None = None, base: float | None = None
) -> Curve:
    """Bridge a log's short gaps with straight lines. Its ends stay open.

    A resistivity is bridged as its logarithm. Codes, and bearings that pass north, take the nearest value.

    Parameters
    ----------
    well : Well
        The well, which is left as it is.
    name : str
        The curve to mend.
    longest : float
        The longest gap to fill, in the well's depth unit: the thickness of its missing samples.
    top, base : float, optional
        The interval to mend, in the well's depth unit. None is the end of the well.

    Returns
    -------
    Curve
        A new curve, `NAME_FIL`, to add with `with_derived`.

    Examples
    --------
    >>> import numpy as np
    >>> from lithostep import Curve, Well
    >>> well = Well("A-1", range(4), curves=(Curve("GR", [40, np.nan, np.nan, 70], "gAPI"),))
    >>> fill_gaps(well, "GR", longest=2).values.tolist()
    [40.0, 50.0, 60.0, 70.0]
    """
    if not longest > 0:
        raise SettingError("longest", "The longest gap must be above 0.")
    curve, depth = well[name], well.depth
    present = np.isfinite(curve.values)
    short = np.zeros(len(depth), bool)
    for first, stop in zip(*true_runs(~present), strict=True):
        if first > 0 and stop < len(depth):
            short[first:stop] = depth[stop] - depth[first - 1] <= longest + (1 + SAME_DEPTH) * well.step
    short &= samples_between(well, top, base)
    values = curve.values.copy()
    if short.any():
        values[short] = interpolated(replace(curve, values=curve.present), depth[present], depth[short])
    how = f"gaps up to {longest:g} {well.depth_unit} filled{interval_text(well, top, base)}"
    return derived_curve(well, curve, "FIL", values, how)


def blank(well: Well, name: str, top: float | None, base: float | None) -> Curve:
    """Make a log's values in an interval missing.

    Parameters
    ----------
    well : Well
        The well, which is left as it is.
    name : str
        The curve.
    top, base : float or None
        The ends, both included, in the well's depth unit. One may be None, for the end of the well.

    Returns
    -------
    Curve
        A new curve, `NAME_CUT`, to add with `with_derived`.

    Raises
    ------
    SettingError
        If the interval has no end, or holds no sample.
    """
    if top is None and base is None:
        raise SettingError("interval", "Give the top or the base of the interval to blank.")
    values = np.where(samples_between(well, top, base), np.nan, well[name].values)
    return derived_curve(well, well[name], "CUT", values, f"blanked{interval_text(well, top, base)}")


def shift_depth(well: Well, name: str, by: float = 0.0, ties: Sequence[tuple[float, float]] = ()) -> Curve:
    """Move a log in depth, as a whole or by tie points.

    Parameters
    ----------
    well : Well
        The well, which is left as it is.
    name : str
        The curve to move.
    by : float, optional
        How far to move it down, in the well's depth unit; negative is up.
    ties : sequence of (float, float), optional
        Each moves a recorded depth to a true one, and `by` is added. The log is stretched evenly between
        them, and moves with the nearest beyond them.

    Returns
    -------
    Curve
        A new curve, `NAME_SHF`, interpolated at the well's depths; missing where the log does not reach.

    Raises
    ------
    SettingError
        If the ties repeat a depth or change their order.
    """
    source = _recorded_depths(well, by, ties)
    how = f"shifted {by:+g} {well.depth_unit}"
    if len(ties):
        how += ", tied " + ", ".join(f"{old:g} to {new:g}" for old, new in sorted(ties))
    return derived_curve(well, well[name], "SHF", sampled(well, well[name], source), how)


def _recorded_depths(well: Well, by: float, ties: Sequence[tuple[float, float]]) -> Floats:
    """Where the value was recorded that a shift brings to each of the well's depths."""
    if not math.isfinite(by):
        raise SettingError("by", "The shift must be a number.")
    source = well.depth - by
    if len(ties):
        recorded, true = np.array(sorted(ties), float).T
        if not (np.isfinite(recorded + true).all() and (np.diff([recorded, true]) > 0).all()):
            raise SettingError("ties", "Tie points must keep their order in depth, and none may repeat.")
        source = source - np.interp(source, true, true - recorded)
    return source


def with_derived(
    well: Well, curve: Curve, source: str, by: float = 0.0, ties: Sequence[tuple[float, float]] = ()
) -> Well:
    """Add a curve that was made from another, with the flags that still apply to it.

    A despiked density is still in casing, and so is a gap that was filled from a flagged value.

    Parameters
    ----------
    well : Well
        The well, which is left as it is.
    curve : Curve
        The result of `despike`, `fill_gaps`, `blank` or `shift_depth`, or one of your own.
    source : str
        The name of the curve that it was made from.
    by : float, optional
        As given to `shift_depth`: the flags move with the values.
    ties : sequence of (float, float), optional
        Likewise.

    Returns
    -------
    Well
        A copy with the curve, and with its name in the flags.

    Examples
    --------
    >>> from lithostep import Curve, Well
    >>> from lithostep.well import Flag
    >>> from lithostep.well import blank
    >>> density, casing = Curve("RHOB", [2.9, 2.9, 2.3, 2.4], "g/cm3"), Flag(0, 1, "casing", ("RHOB",))
    >>> well = Well("A-1", range(4), curves=(density,), flags=(casing,))
    >>> with_derived(well, blank(well, "RHOB", 3, None), "RHOB").flags[0].curves
    ('RHOB', 'RHOB_CUT')
    """
    original = well[source]
    flags = [flag for flag in well.flags if original.name in flag.curves]
    if by or len(ties):
        recorded = _recorded_depths(well, by, ties)
        flags = flags_at(replace(well, flags=tuple(flags)), well.depth, well.step, recorded)
    else:
        for first, stop in zip(
            *true_runs(np.isfinite(curve.values) & np.isnan(original.values)), strict=True
        ):
            above, below = well.depth[[max(first - 1, 0), min(stop, len(well.depth) - 1)]].tolist()
            top, base = well.depth[[first, stop - 1]].tolist()
            flags = [
                replace(flag, top=min(flag.top, top), base=max(flag.base, base))
                if flag.top <= below and flag.base >= above
                else flag
                for flag in flags
            ]
    return with_flags(well.with_curves(curve), inherited_flags(flags, original.name, curve, well.depth))


def resample(well: Well, step: float) -> Well:
    """Bring a whole well to another depth step.

    A finer sample is interpolated. A coarser one is the mean over its own thickness, and is missing if under
    half of that was logged. A resistivity is taken as its logarithm; codes take the nearest value.

    Parameters
    ----------
    well : Well
        The well, which is left as it is.
    step : float
        The new step, in the well's depth unit.

    Returns
    -------
    Well
        A copy with its samples at the multiples of `step`, and the step in its name. A flag grows to hold
        every sample that a flagged value went into.

    Raises
    ------
    SettingError
        If the step is not above 0, is longer than the well, or would make over 100 million values.

    Examples
    --------
    >>> from lithostep import Curve, Well
    >>> well = Well("A-1", [10, 11, 12], curves=(Curve("DT", [80.5, 90.5, 70.5], "us/ft"),))
    >>> resample(well, 0.5)["DT"].values.tolist()
    [80.5, 85.5, 90.5, 80.5, 70.5]
    """
    span = well.depth[-1] - well.depth[0]
    if not 0 < step <= span:
        raise SettingError("step", f"The step must be above 0 and at most {span:.6g} {well.depth_unit}.")
    if span / step * (len(well.curves) + 1) > _MOST_VALUES:
        raise SettingError("step", f"So fine a step would make over {_MOST_VALUES:,} values.")
    first = math.ceil(well.depth[0] / step - ROUNDING)
    last = math.floor(well.depth[-1] / step + ROUNDING)
    depth = np.round(np.arange(first, last + 1) * step, _DEPTH_DECIMALS)
    how = f"Resampled from a step of {well.step:.4g} to one of {step:g} {well.depth_unit}"
    name = f"{well.name} at {step:g} {well.depth_unit}"
    return replace(
        well,
        name=name,
        depth=depth,
        curves=tuple(changed_by(curve, how) for curve in curves_at(well, depth, step)),
        flags=tuple(flags_at(well, depth, step)),
    )


def derived_curve(well: Well, curve: Curve, suffix: str, values: Floats, how: str) -> Curve:
    made = replace(curve, values=values, description=f"{curve.name}, {how}", history=made_by(how, [curve]))
    return of_same_family(replace(made, name=well.unused_name(f"{curve.name}_{suffix}")), curve)


def samples_between(well: Well, top: float | None, base: float | None) -> Bools:
    top, base = -math.inf if top is None else top, math.inf if base is None else base
    if not top <= base:
        raise SettingError("interval", "The top must lie above the base.")
    inside = (well.depth >= top) & (well.depth <= base)
    if not inside.any():
        logged = f"{well.depth[0]:.6g} to {well.depth[-1]:.6g} {well.depth_unit}"
        raise SettingError("interval", f"The interval holds no sample; the well is logged from {logged}.")
    return inside


def interval_text(well: Well, top: float | None, base: float | None) -> str:
    ends = (("from", top), ("to", base))
    return "".join(f" {word} {depth:.7g} {well.depth_unit}" for word, depth in ends if depth is not None)

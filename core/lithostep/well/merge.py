"""Bringing the logs of a further file into a well."""

import math
from dataclasses import fields, replace

import numpy as np

from lithostep.arrays import Floats
from lithostep.errors import InputError
from lithostep.well.curve import Curve
from lithostep.well.depth_unit import in_depth_unit
from lithostep.well.details import Datums, Note
from lithostep.well.flag_carrying import flags_at, inherited_flags, with_flags
from lithostep.well.flags import Flag
from lithostep.well.history import changed_by
from lithostep.well.identity import identifiers_differ
from lithostep.well.model import Well
from lithostep.well.sampling import curves_at
from lithostep.well.splicing import on_other_matrices
from lithostep.well.units import convertible

_MOST_VALUES = 200_000_000
_SLACK = 0.01
"""The share of a step within which two depths, or two steps, are the same."""
_SAME_VALUE = 1e-6
_SAME_HEIGHT_M = 0.1


def merge_wells(well: Well, other: Well, *, their_depths: bool = False) -> Well:
    """Bring the curves of another run or file into a well.

    A curve that continues one of the same name is spliced to it; one that overlaps it with other values
    gets a new name. Tops, survey, datums and header items fill what `well` lacks. Depths are never shifted.
    The flags of both wells are kept, each on the values that came from its own well.

    Parameters
    ----------
    well : Well
        Gives the name and the unit of depth.
    other : Well
        Its depths may be in another unit and at another step.
    their_depths : bool, optional
        Keep the samples of `other`, and resample `well`. By default the samples stay those of `well`.
        Either are continued at their step as far as the other well reaches.

    Returns
    -------
    Well
        With notes on what was resampled, spliced and renamed. Resampling to a coarser step is a warning.

    Raises
    ------
    InputError
        If the result would have over 200 million values.

    Examples
    --------
    >>> from lithostep import Curve, Well
    >>> upper = Well("A-1", [100, 101], "m", (Curve("GR", [40, 50], "gAPI"),))
    >>> lower = Well("Run 2", [102, 103], "m", (Curve("GR", [60, 70], "gAPI"),))
    >>> merge_wells(upper, lower)["GR"].values.tolist()
    [40.0, 50.0, 60.0, 70.0]
    """
    well, other = well.as_stated(), other.as_stated()
    source = next((note.source for note in other.notes if note.source), other.name)
    said, warned = [f"Merged into {well.name}."], []
    if other.depth_unit != well.depth_unit:
        said.append(f"Depths were converted from {other.depth_unit} to {well.depth_unit}.")
        other = in_depth_unit(other, well.depth_unit)
    leader, follower = (other, well) if their_depths else (well, other)
    if len(leader.depth) < 2:
        leader, follower = follower, leader
    depth, above = _continued(leader, follower)
    below = len(depth) - above - len(leader.depth)
    kept = [
        replace(c, values=np.pad(c.values, (above, below), constant_values=np.nan)) for c in leader.curves
    ]
    moved = list(curves_at(follower, depth, leader.step))
    nearest = np.rint(np.interp(follower.depth, depth, np.arange(len(depth)))).astype(int)
    if np.abs(depth[nearest] - follower.depth).max() > _SLACK * follower.step:
        steps = f"{follower.step:.4g} to one of {leader.step:.4g} {well.depth_unit}"
        same_step = math.isclose(follower.step, leader.step, rel_tol=_SLACK)
        how = "interpolated between their samples" if same_step else f"resampled from a step of {steps}"
        text = f"The {'file' if follower is other else 'well'}'s curves were {how}."
        if follower.curves and is_finer(follower, leader):
            warned.append(Note(f"{text} Their finer detail is lost.", None, "warning", source))
        else:
            said.append(text)
        moved = [changed_by(curve, f"On merging files, its values were {how}") for curve in moved]
    own, new = (kept, moved) if leader is well else (moved, kept)
    own_flags, new_flags = (
        list(each.flags) if each is leader else flags_at(each, depth, leader.step) for each in (well, other)
    )
    merged = replace(well, depth=depth, curves=tuple(own), flags=tuple(own_flags))
    for curve in new:
        merged, remark = _with_curve(merged, curve, new_flags)
        said += [remark] * bool(remark)
    notes = [Note(text, source=source) for text in said] + warned + _datum_warning(well, other, source)
    if identifiers_differ(well, other):
        doubt = f"The file's UWI or API number is not that of {well.name}: it is another wellbore."
        notes.insert(0, Note(doubt, None, "warning", source))
    return replace(_with_details(merged, other), notes=(*well.notes, *other.notes, *notes))


def is_finer(well: Well, other: Well) -> bool:
    """Whether `well` has the shorter step, by more than rounding."""
    ours, theirs = (each.step * each.metres_per_unit for each in (well, other))
    return min(len(well.depth), len(other.depth)) > 1 and ours < (1 - _SLACK) * theirs


def is_regular(well: Well) -> bool:
    """Between core plugs or pressure stations nothing may be interpolated."""
    steps = np.diff(well.depth)
    return len(steps) > 1 and bool((np.abs(steps / well.step - 1) < 0.25).mean() > 0.8)


def _continued(leader: Well, follower: Well) -> tuple[Floats, int]:
    """The leader's depths, continued over the follower's; and how many were put above them."""
    first, last, step = leader.depth[0], leader.depth[-1], leader.step
    even = (last - first) / max(len(leader.depth) - 1, 1)
    # Depths are printed to few decimals: the mean step carries further than the median.
    step = even if abs(even - step) < _SLACK * step else step
    above = max(math.floor((first - follower.depth[0]) / step + _SLACK), 0)
    below = max(math.floor((follower.depth[-1] - last) / step + _SLACK), 0)
    if (above + below) * (len(leader.curves) + len(follower.curves) + 1) > _MOST_VALUES:
        reach = f"{follower.depth[0]:g} to {follower.depth[-1]:g} {leader.depth_unit}"
        raise InputError(
            f"Depths from {reach} at a step of {step:g} would make over {_MOST_VALUES:,} values."
        )
    added = first - step * np.arange(above, 0, -1), last + step * np.arange(1, below + 1)
    return np.concatenate([added[0].round(9), leader.depth, added[1].round(9)]), above


def _with_curve(well: Well, curve: Curve, flags: list[Flag]) -> tuple[Well, str]:
    """The well with one more curve and its flags, and what became of it if its name was taken."""

    def added(made: Curve) -> Well:
        return with_flags(well.with_curves(made), inherited_flags(flags, curve.name, made, well.depth))

    held = well.find(curve.name)
    if held is None:
        return added(curve), ""
    if held.unit == curve.unit or (
        convertible(curve.unit, held.unit) and not (held.unit_doubt or curve.unit_doubt)
    ):
        values = curve.values if held.unit == curve.unit else curve.values_in(held.unit)
        both = np.isfinite(values) & np.isfinite(held.values)
        if np.allclose(values[both], held.values[both], rtol=_SAME_VALUE) and not on_other_matrices(
            held, curve
        ):
            spliced = replace(held, values=np.where(np.isfinite(held.values), held.values, values))
            if spliced.count > held.count:
                converted = f", converted from {curve.unit}" * (held.symbol != curve.symbol)
                spliced = changed_by(spliced, f"Continued with a curve of the same name{converted}", curve)
            if curve.predicted and spliced.count > held.count:
                spliced = replace(spliced, predicted=True)
            done = (
                "spliced to the curve of that name" if spliced.count > held.count else "in the well already"
            )
            ours, theirs = np.isfinite(held.values), np.isfinite(values)
            carried = [
                *(
                    replace(flag, curves=tuple(n for n in flag.curves if n != held.name))
                    for flag in well.flags
                ),
                *inherited_flags(well.flags, held.name, spliced, well.depth, theirs & ~ours),
                *inherited_flags(flags, curve.name, spliced, well.depth, ours & ~theirs),
            ]
            return with_flags(
                replace(well.with_curves(spliced), flags=()), carried
            ), f"{curve.name} was {done}."
    name = well.unused_name(curve.name)
    remark = f"{curve.name} differs from the curve of that name, and is called {name}."
    return added(curve.renamed(name)), remark


def _with_details(well: Well, other: Well) -> Well:
    known = {item.name for item in well.header}
    lacking = [field.name for field in fields(Datums) if getattr(well.datums, field.name) is None]
    return replace(
        well,
        header=(*well.header, *(item for item in other.header if item.name not in known)),
        datums=replace(well.datums, **{name: getattr(other.datums, name) for name in lacking}),
        survey=well.survey or other.survey,
        tops=well.tops or other.tops,
    )


def _datum_warning(well: Well, other: Well, source: str) -> list[Note]:
    ours, theirs = well.datums.reference, other.datums.reference
    if ours is None or theirs is None or abs(ours - theirs) * well.metres_per_unit < _SAME_HEIGHT_M:
        return []
    heights = f"{theirs:.6g} {well.depth_unit} above sea level, the well's from {ours:.6g}"
    return [
        Note(
            f"The file's depths are measured from {heights}. They were not shifted.", None, "warning", source
        )
    ]

"""From the frames of a file to one well: the frame that was chosen, or the best with those that fit it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lithostep.errors import InputError
from lithostep.formats.choices import Choices, Question
from lithostep.formats.logs.assembly import check_size
from lithostep.formats.logs.frames import Frame, Index, LogFile, chosen_frame, curve_units, index_kind
from lithostep.formats.logs.working_unit import with_suggested_unit
from lithostep.phrases import listed
from lithostep.well import Curve, Note, Well
from lithostep.well.identity import same_well
from lithostep.well.merge import is_finer, is_regular, merge_wells

MOST_JOINED_VALUES = 50_000_000
"""A frame with more values, as one of images has, is read only if it is chosen or is the most useful."""
MOST_JOINED_FRAMES = 50

_REPEAT = re.compile(r"(?i)(?<![a-z])(repeat|rpt|re-?log)")
# How much a kind of log tells of the rock; any other counts 1.
_WORTH = {"gamma": 8, "density": 4, "neutron": 4, "sonic": 4, "resistivity": 2}
_SHORT = 0.2
"""A frame with less than this share of the longest one's length does not lead."""
_MOST_STEP_RATIO = 10
_COARSE_M = 0.31
_SAME_HEIGHT_M = 0.1


@dataclass(frozen=True, eq=False)
class Offer:
    """A frame as its file declares it, before its values are read."""

    frame: Frame
    columns: Sequence[Curve]
    """Without values; the index is the first."""
    size: int
    """About how many values it has."""
    read: Callable[[], Well]
    title: str = ""
    """What the file calls it besides its key, which may mark a repeat pass."""
    secondary: bool = False
    """Another offer has the same data, as when a LIS pass is offered at several rates."""

    @cached_property
    def index(self) -> Index:
        return index_kind(self.columns)

    @property
    def repeat(self) -> bool:
        title = f"{self.frame.key} {self.title}"
        return bool(_REPEAT.search(title)) and "main" not in title.lower()


def read_frames(offers: Sequence[Offer], choices: Choices, unnamed: str = "") -> LogFile:
    """The well of the frame that `choices` names, or else of all frames that can soundly be joined.

    `unnamed` is the name that a frame's well has if the file gives it none.
    """
    frames = tuple(offer.frame for offer in offers)
    place = chosen_frame(frames, choices)
    if place is not None or len(offers) == 1:
        taken = [offers[place or 0]]
        well = taken[0].read()
    else:
        well, taken = _best(offers, unnamed)
        # A curve that was renamed on joining has not met its unit yet.
        units = curve_units(choices)
        well = well.with_curves(*(replace(c, unit=units[c.name]) for c in well.curves if c.name in units))
    joined = tuple(offer.frame.key for offer in taken) if len(taken) > 1 else ()
    found = LogFile(well, frames, taken[0].frame.key, joined=joined)
    return with_suggested_unit(found, taken[0].columns, choices)


def _best(offers: Sequence[Offer], unnamed: str) -> tuple[Well, list[Offer]]:
    ranked = sorted(
        (offer for offer in offers if not offer.secondary),
        key=lambda offer: (offer.index, not offer.repeat, _worth(offer.columns), offer.size),
        reverse=True,
    )
    wells, left_out = _read_rivals(ranked)
    named = [well for well in wells.values() if well.name != unnamed]
    if named and all(same_well(named[0], well) for well in named):
        wells = {o: replace(w, name=named[0].name) if w.name == unnamed else w for o, w in wells.items()}
    longest = max(map(_logged_length, wells.values()))

    def merit(offer: Offer) -> tuple[float, ...]:
        length = _logged_length(wells[offer])
        return length >= _SHORT * longest, _worth(_logs(wells[offer])), round(length), offer.size

    leader, *others = sorted(wells, key=merit, reverse=True)
    well, taken, notes = wells[leader], [leader], []
    for offer in others:
        other = wells[offer]
        one_well = same_well(well, other)
        if not one_well:
            text = f"The frame {offer.frame.key} is of another well, {other.name}; {well.name} was read."
            notes.append(Note(text, severity="warning"))
        try:
            if fault := _misfit(well, other) if one_well else "another well":
                left_out[offer] = fault
            else:
                well = _joined(well, other, offer.frame.key)
                taken.append(offer)
        except InputError:
            left_out[offer] = "too large to join"
    keys = listed((offer.frame.key for offer in taken), 20)
    text = f"Joined the frames {keys}." if len(taken) > 1 else f"Read the frame {keys}."
    rest = [o.frame.key + (f" ({left_out[o]})" if o in left_out else "") for o in offers if o not in taken]
    text += f" The file also has: {listed(rest, 20)}." * bool(rest) + " --read frame=KEY reads one alone."
    lost = any(
        _worth(o.columns) and why.startswith(("unreadable", "too large")) for o, why in left_out.items()
    )
    notes.append(Note(text, severity="warning" if lost else "info"))
    return replace(well, notes=(*dict.fromkeys(well.notes), *notes)), taken


def _read_rivals(ranked: list[Offer]) -> tuple[dict[Offer, Well], dict[Offer, str]]:
    """The wells of the frames that may lead or be joined, and why each other frame may not."""
    best = ranked[0]
    wells: dict[Offer, Well] = {}
    left_out: dict[Offer, str] = {}
    errors = []
    for offer in ranked:
        if offer is not best and offer.index != Index.MEASURED:
            left_out[offer] = "not by measured depth"
        elif offer.repeat and not best.repeat:
            left_out[offer] = "a repeat pass"
        elif offer is not best and (offer.size > MOST_JOINED_VALUES or len(wells) >= MOST_JOINED_FRAMES):
            left_out[offer] = "too large to join"
        else:
            try:
                wells[offer] = offer.read()
            except InputError as error:
                if offer is best and isinstance(error, Question):
                    raise
                errors.append(error)
                left_out[offer] = (
                    f"unreadable: {str(error).rstrip('.')}" if _worth(offer.columns) else "no log"
                )
    if not wells:
        raise errors[0]
    return wells, left_out


def _kind(curve: Curve) -> str:
    """One word for all resistivities, and so on; "" for what is not a log of the rock or the hole."""
    family = curve.family
    kind = family.key.split("_")[0] if family else ""
    return kind if family and (family.track or kind in (*_WORTH, "potential", "shear")) else ""


def _worth(curves: Sequence[Curve]) -> int:
    return sum(_WORTH.get(kind, 1) for kind in set(map(_kind, curves)) if kind)


def _logs(well: Well) -> list[Curve]:
    return [curve for curve in well.curves if curve.count and _kind(curve)]


def _logged_length(well: Well) -> float:
    return max((curve.count for curve in _logs(well)), default=0) * _step_m(well)


def _step_m(well: Well) -> float:
    return well.step * well.metres_per_unit


def _misfit(well: Well, other: Well) -> str:
    """Why another frame of the same well cannot be joined to it; "" if it can."""
    ours, theirs = well.datums.reference, other.datums.reference
    if ours and theirs and abs(ours * well.metres_per_unit - theirs * other.metres_per_unit) > _SAME_HEIGHT_M:
        return "another zero of depth"
    filled = _logs(other) or [curve for curve in other.curves if curve.count]
    if not filled:
        return "no values"
    if all(_share_held(well, other, curve) > 0.5 for curve in filled):
        return "the same logs again"
    if np.isin(other.depth_m.round(3), well.depth_m.round(3)).mean() > 0.5:
        return ""
    if not _logs(other):
        return "no known log, and other depths"
    if not (is_regular(well) and is_regular(other)):
        return "scattered depths"
    ratio = _step_m(other) / _step_m(well)
    return "a very different step" if max(ratio, 1 / ratio) > _MOST_STEP_RATIO else ""


def _share_held(well: Well, other: Well, curve: Curve) -> float:
    """The share of a curve of `other` that lies where `well` has values under the same name."""
    held = well.find(curve.name)
    if held is None:
        return 0.0
    at = other.depth_m[np.isfinite(curve.values)]
    return float(np.interp(at, well.depth_m, np.isfinite(held.values), left=0, right=0).mean())


def _joined(well: Well, other: Well, key: str) -> Well:
    check_size(len(well.depth), len(well.curves) + len(other.curves))
    finer = _step_m(well) > max(_COARSE_M, 1.01 * _step_m(other))
    merged = merge_wells(well, other, their_depths=finer)
    notes = []
    moved = well if finer else other
    if not np.isin(moved.depth_m.round(3), merged.depth_m.round(3)).all():
        which = f"The frames before {key} were" if finer else f"The frame {key} was"
        text = f"{which} resampled to a step of {merged.step:.4g} {merged.depth_unit}."
        notes.append(Note(text, severity="warning" if is_finer(moved, merged) else "info"))
    if longer := [c.name for c in well.curves if c.name in other and _is_longer(merged, well, c.name)]:
        notes.append(Note(f"The frame {key} continues {listed(longer)}."))
    if renamed := [c for c in merged.curves if c.name not in (*well.names, *other.names)]:
        names, logs = listed(c.name for c in renamed), any(map(_kind, renamed))
        text = f"Curves of {key} that differ from those of the same name are called {names}."
        advice = " If they are further runs of those logs, splice them." * logs
        notes.append(Note(text + advice, severity="warning" if logs else "info"))
    return replace(merged, notes=(*well.notes, *other.notes, *notes))


def _is_longer(merged: Well, well: Well, name: str) -> bool:
    return (merged[name].count - 1) * _step_m(merged) > (well[name].count - 0.5) * _step_m(well)

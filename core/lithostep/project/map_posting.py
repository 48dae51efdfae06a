"""Every well's value in one unit, at the place where the well cuts the top or the zone."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from lithostep.control import Control
from lithostep.errors import InputError
from lithostep.mapping.settings import STATISTICS, MapSettings
from lithostep.phrases import counted, listed
from lithostep.project.map_base import MapWell, deepest
from lithostep.project.map_values import LENGTHS, Reading, reading
from lithostep.project.map_zones import Span, ZoneFinder
from lithostep.well.units import convert, convertible
from lithostep.well.vertical import Vertical

_WHOLLY_LOGGED = 0.98
_NOTABLE_DRIFT = 0.01
"""A hole whose vertical depth falls short of its length by this share has strayed by a seventh of it."""


@dataclass(frozen=True)
class Posting:
    """What one well gives to a map.

    Attributes
    ----------
    well : int
        Its `Entry.id`.
    name : str
        The well's name.
    x, y : float
        In the map's coordinates: where its path cuts the top or the middle of the zone, or else ends.
    value : float
        In the map's `unit`; NaN if the well has none.
    proposed : bool
        Whether the value rests on a proposed top.
    logged : float
        The share of the zone that has the logs needed; NaN where none are needed.
    gridded : bool
        Whether the value is fit for the grid.
    remarks : tuple of str
        What to know about the value. If there is none, the last says why.
    confidence : float
        Of the least sure proposal on which the value rests, from 0 to 1: 1 for picks, NaN without a value.
    """

    well: int
    name: str
    x: float
    y: float
    value: float = math.nan
    proposed: bool = False
    logged: float = math.nan
    gridded: bool = False
    remarks: tuple[str, ...] = ()
    confidence: float = math.nan

    @property
    def partial(self) -> bool:
        """Whether less than 98% of the zone is logged."""
        return self.logged < _WHOLLY_LOGGED


@dataclass(frozen=True)
class Posted:
    postings: tuple[Posting, ...]
    unit: str = ""
    logarithmic: bool = False
    notes: tuple[str, ...] = ()


def post(
    wells: Sequence[MapWell], zones: ZoneFinder, settings: MapSettings, control: Control | None
) -> Posted:
    """`settings` name the top and the base."""
    found: list[tuple[Span | None, Reading]] = []
    for done, well in enumerate(wells):
        if control:
            control.progress(done / len(wells))
        try:
            if settings.show == "depth":
                span = zones.top(well.entry, settings.top)
            else:
                span = zones.zone(well.entry, settings.top, settings.base)
        except InputError as error:
            found.append((None, Reading(remarks=(str(error),))))
        else:
            found.append((span, reading(well.entry, span, settings, control)))
    valued = [each for _, each in found if math.isfinite(each.value)]
    units = Counter(each.unit for each in valued)
    if settings.show in LENGTHS:
        units = Counter([settings.unit] if settings.unit else [w.entry.well.depth_unit for w in wells])
    unit = units.most_common(1)[0][0] if units else ""
    postings = tuple(
        _posting(well, span, _in_unit(each, unit), settings)
        for well, (span, each) in zip(wells, found, strict=True)
    )
    notes = _notes(wells, postings, settings)
    if len(matrices := {each.matrix for each in valued if each.matrix}) > 1:
        notes.append(f"The logs are on different scales ({listed(sorted(matrices))}), and are not converted.")
    logarithmic = bool(valued) and all(each.logarithmic and each.value > 0 for each in valued)
    return Posted(postings, unit, logarithmic, tuple(notes))


def unposted(well: MapWell, remarks: tuple[str, ...] = ()) -> Posting:
    x, y = well.place(deepest(well.entry.well)).tolist()
    return Posting(well.entry.id, well.title, x, y, remarks=remarks)


def _in_unit(own: Reading, unit: str) -> Reading:
    if math.isnan(own.value) or own.unit == unit:
        return own
    if convertible(own.unit, unit):
        return replace(own, value=float(convert(own.value, own.unit, unit)))
    reason = f"its log is in {own.unit or 'no known unit'}, and the map in {unit or 'no known unit'}"
    return Reading(remarks=(*own.remarks, reason))


def _posting(well: MapWell, span: Span | None, own: Reading, settings: MapSettings) -> Posting:
    if span is None or math.isnan(own.value):
        return unposted(well, own.remarks)
    logs, remarks = well.entry.well, own.remarks
    if span.top is None or span.base is None:
        bases = [top.depth for top in logs.tops if top.name.casefold() == settings.base.casefold()]
        md = min(bases, default=deepest(logs))
    else:
        md = (span.top + span.base) / 2
    if logs.survey is None and md - Vertical(logs).tvd(np.array([md]))[0] > _NOTABLE_DRIFT * abs(md):
        remarks += ("it is deviated but has no survey, so it is posted at its wellhead",)
    x, y = well.place(md).tolist()
    remarks += ("it lies very far from the other wells, and is not gridded",) * well.far
    gridded = not well.far and not own.logged < settings.least_logged - 1e-9
    return Posting(
        well.entry.id,
        well.title,
        x,
        y,
        own.value,
        span.proposed,
        own.logged,
        gridded,
        remarks,
        span.confidence,
    )


def _notes(wells: Sequence[MapWell], postings: Sequence[Posting], settings: MapSettings) -> list[str]:
    """Wells with the same remark share a note."""
    notes = []
    posted = [each for each in postings if math.isfinite(each.value)]
    if proposed := [each for each in posted if each.proposed]:
        least = min(proposed, key=lambda each: each.confidence)
        notes.append(
            f"{len(proposed)} of the {len(posted)} values rest on proposed tops, not on picks. "
            f"The least sure, in {least.name}, has a confidence of {int(round(100 * least.confidence, 6))}%."
        )
    if partial := [each.name for each in posted if each.partial]:
        notes.append(f"* The zone is only partly logged in {listed(partial, 4)}.")
    if sparse := [each.name for each in posted if each.logged < settings.least_logged and not each.gridded]:
        notes.append(f"Not gridded, with under {settings.least_logged:.0%} logged: {listed(sparse, 4)}.")
    shared: dict[tuple[bool, str], list[str]] = {}
    for each in postings:
        lacking = math.isnan(each.value)
        for remark in each.remarks[-1:] if lacking else each.remarks:
            shared.setdefault((not lacking, remark), []).append(each.name)
    for (has_value, remark), names in sorted(shared.items(), key=lambda item: (item[0][0], -len(item[1]))):
        notes.append(f"{'In' if has_value else 'No value in'} {listed(names, 3)}: {remark}.")
    if settings.show in LENGTHS and (settings.show, settings.depth) != ("depth", "md"):
        ids = {each.well for each in posted}
        held = [well.entry.well for well in wells if well.entry.id in ids]
        if plain := sum(not (w.survey or w.borrows_deviation or Vertical(w).curve) for w in held):
            notes.append(f"Taken as vertical, for lack of a survey: {counted(plain, 'well')}.")
    if settings.show == "depth" and settings.depth == "tvdss" and any(each.value < 0 for each in posted):
        notes.append("A negative TVDSS lies above sea level.")
    if settings.show not in (*STATISTICS, "depth", "thickness"):
        notes.append("Each well is evaluated with its own parameters and cut-offs, from Petrophysics.")
    return notes

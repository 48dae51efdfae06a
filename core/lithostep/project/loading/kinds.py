"""The kinds of table that a field is loaded from, and what each does to a well."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

import numpy as np

from lithostep.blocking import RockInterval
from lithostep.errors import InputError
from lithostep.formats.inputs.checkshots import CHECKSHOT_TABLE
from lithostep.formats.inputs.plugs import PLUG_TABLE
from lithostep.formats.inputs.rock_intervals import ROCK_INTERVALS
from lithostep.formats.tables import LOGS, SURVEY, TOPS, Reading, TableKind
from lithostep.formats.tables.heads import WELL_HEADS, WellHead, with_head
from lithostep.formats.tables.survey import with_survey
from lithostep.phrases import counted
from lithostep.plugs import Plugs
from lithostep.project.blocking import BLOCKING
from lithostep.project.depth_unit import with_depth_unit
from lithostep.project.document import Entry
from lithostep.project.drift import CHECKSHOTS
from lithostep.project.labels import labels_of, with_intervals
from lithostep.project.plugs import PLUGS
from lithostep.project.well_edits import merging_logs
from lithostep.well import Datums, Note, Survey, Top, Well
from lithostep.well.identity import with_identifiers
from lithostep.well.merge import is_finer, is_regular, merge_wells
from lithostep.well.model import DepthUnit

Value = TypeVar("Value")
_MOST_UNASKED_ROWS = 500_000
_UNIT_IS_OPEN = Note(
    "Nothing has stated this well's unit of depth yet. Its numbers will take that of its logs."
)


@dataclass(frozen=True)
class Loader(Generic[Value]):
    """A kind of table, and how what was read goes into a well."""

    kind: TableKind[Value]
    apply: Callable[[Entry, Reading[Value]], Entry]
    """Pure, and run on a worker thread. It may raise `LithostepError`."""


def with_notes(entry: Entry, *notes: Note) -> Entry:
    return replace(entry, well=replace(entry.well, notes=(*entry.well.notes, *notes)))


def well_without_logs(labels: tuple[str, ...], unit: DepthUnit) -> Well:
    """A well for a table that came before its logs. `unit` holds until a file states one."""
    return with_identifiers(Well(labels[0], np.zeros(1), unit, notes=(_UNIT_IS_OPEN,)), labels)


def has_unit(well: Well) -> bool:
    return _UNIT_IS_OPEN not in well.notes


def with_unit_settled(entry: Entry, unit: DepthUnit) -> Entry:
    """Numbers that came without a unit keep their values, as they would have if the logs had come first."""
    well = entry.well
    if has_unit(well):
        return entry
    notes = [note for note in well.notes if note != _UNIT_IS_OPEN]
    if unit != well.depth_unit and (well.tops or well.survey or entry.parts or well.datums != Datums()):
        notes.append(
            Note(f"The depths that came without a unit are now taken as {unit}.", severity="warning")
        )
    return replace(entry, well=replace(well, depth_unit=unit, notes=tuple(notes)))


def adding_logs(entry: Entry, logs: Well, their_depths: bool | None = None) -> Entry:
    """The entry with further logs. A well that had none takes their samples and their unit.

    With `their_depths` None the finer samples are kept, unless that would do harm; a warning then says why.
    """
    if entry.well.curves:
        return _merging_at_a_step(entry, logs, their_depths)
    entry = with_unit_settled(entry, logs.depth_unit)
    if entry.well.depth_unit != logs.depth_unit:
        text = (
            f"What the well held was converted from {entry.well.depth_unit} to its logs' {logs.depth_unit}."
        )
        entry = with_notes(with_depth_unit(entry, logs.depth_unit), Note(text, severity="warning"))
    return replace(entry, well=merge_wells(replace(entry.well, depth=logs.depth), logs))


def _merging_at_a_step(entry: Entry, logs: Well, their_depths: bool | None) -> Entry:
    well, doubt = entry.well, ""
    finer = is_finer(logs, well)
    if their_depths is None:
        why = _why_samples_stay(entry, logs) if finer else ""
        their_depths = finer and not why
        if why:
            doubt = f"The well keeps its coarser samples, because {why}. To keep the file's detail, import "
            doubt += 'it by itself "at the file\'s depths".'
    elif their_depths and entry.get(BLOCKING) is not None and (finer or is_finer(well, logs)):
        doubt = "The well's blocking settings were made for its former step, so its layers will change."
    merged = merging_logs(entry, logs, their_depths)
    return with_notes(merged, Note(doubt, severity="warning")) if doubt else merged


def _why_samples_stay(entry: Entry, logs: Well) -> str:
    """What speaks against giving the well the finer samples of `logs`; "" if nothing does."""
    well = entry.well
    # λ and σ count samples.
    if entry.get(BLOCKING):
        return "its blocking settings would give other layers at another step"
    if not (is_regular(well) and is_regular(logs)):
        return f"{'the file' if is_regular(well) else 'it'} has no even step"
    rows = np.ptp(well.depth_m) / (logs.step * logs.metres_per_unit)
    too_many = rows > max(_MOST_UNASKED_ROWS, len(logs.depth))
    return f"it would have {rows:,.0f} rows at the file's step" if too_many else ""


def _add_tops(entry: Entry, reading: Reading[tuple[Top, ...]]) -> Entry:
    well = entry.well
    names = {top.name.casefold() for top in reading.value}
    kept = [top for top in well.tops if top.name.casefold() not in names]
    entry = replace(entry, well=well.with_tops([*kept, *reading.value]))
    if not well.tops:
        return entry
    text = f"Of the well's tops, {len(well.tops) - len(kept)} were replaced by name and {len(kept)} kept."
    moved = not set(well.tops) <= set(entry.well.tops)
    return with_notes(entry, Note(text, None, "warning" if moved else "info", reading.table.name))


def _set_head(entry: Entry, reading: Reading[tuple[WellHead, ...]]) -> Entry:
    if len({head.label for head in reading.value}) > 1:
        raise InputError(
            f"{reading.table.name} holds the heads of several wells. Import it into all of them."
        )
    return replace(entry, well=with_head(entry.well, reading.value[0]))


def _set_survey(entry: Entry, reading: Reading[Survey]) -> Entry:
    return replace(entry, well=with_survey(entry.well, reading))


def _set_plugs(entry: Entry, reading: Reading[Plugs]) -> Entry:
    if held := entry.get(PLUGS):
        text = (
            f"These replace the well's {counted(len(held), 'plug')}{' and their shifts' * bool(held.shifts)}."
        )
        entry = with_notes(entry, Note(text, severity="warning", source=reading.table.name))
    return entry.with_part(PLUGS, reading.value)


def _add_intervals(entry: Entry, reading: Reading[tuple[RockInterval, ...]]) -> Entry:
    before = labels_of(entry).painted
    entry = with_intervals(entry, reading.value)
    if covered := len(set(before) - set(labels_of(entry).painted)):
        text = f"These cover {counted(covered, 'labelled interval')} that the well had, wholly or in part."
        entry = with_notes(entry, Note(text, severity="warning", source=reading.table.name))
    return entry


def _set_checkshots(entry: Entry, reading: Reading[Any]) -> Entry:
    if entry.get(CHECKSHOTS):
        text = "These replace the checkshots that the well had."
        entry = with_notes(entry, Note(text, severity="warning", source=reading.table.name))
    return entry.with_part(CHECKSHOTS, reading.value)


LOADERS: dict[str, Loader[Any]] = {
    loader.kind.key: loader
    for loader in (
        Loader(LOGS, lambda entry, reading: adding_logs(entry, replace(reading.value, notes=()))),
        Loader(TOPS, _add_tops),
        Loader(WELL_HEADS, _set_head),
        Loader(SURVEY, _set_survey),
        Loader(CHECKSHOT_TABLE, _set_checkshots),
        Loader(PLUG_TABLE, _set_plugs),
        Loader(ROCK_INTERVALS, _add_intervals),
    )
}

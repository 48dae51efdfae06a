"""Keeping normalised logs in a project."""

from collections.abc import Mapping
from dataclasses import replace

from lithostep.project.document import Entry, Project
from lithostep.project.formulas import formula_of
from lithostep.well.conditioning import with_derived
from lithostep.well.history import with_inputs_renamed
from lithostep.well.marks import Holds, with_marked
from lithostep.well.normalising import Correction


def with_normalised(
    project: Project, corrections: Mapping[int, Correction], in_place: bool = False
) -> Project:
    """Add normalised logs to their wells, with the flags of the logs that they were made from.

    Parameters
    ----------
    project : Project
        The wells that were given to `normalise`.
    corrections : mapping of int to Correction
        By `Entry.id`. Those without a curve are passed over.
    in_place : bool, optional
        Give each new curve the name of its source, and so its place in all tracks and settings. The source is
        kept as NAME_RAW. A calculated source keeps its name, since its formula would undo the change.

    Returns
    -------
    Project
        A copy.
    """
    entries = (_kept(e, corrections[e.id], in_place) if e.id in corrections else e for e in project.entries)
    return replace(project, entries=tuple(entries))


def _kept(entry: Entry, correction: Correction, in_place: bool) -> Entry:
    well, new, source = entry.well, correction.curve, correction.source
    if new is None:
        return entry
    made = with_derived(well, new, source)
    if in_place and formula_of(entry, source) is None:
        names = {new.name: source, source: well.unused_name(f"{source}_RAW")}
        description = names[source] + new.description.removeprefix(source)
        curves = replace(new, name=source, description=description), well[source].renamed(names[source])
        flags = with_marked(made.flags, {Holds.CURVE_NAME}, lambda held: names.get(held, held))
        made = well.with_curves(*curves)
        made = replace(made, curves=with_inputs_renamed(made.curves, {source: names[source]}), flags=flags)
    return replace(entry, well=made)

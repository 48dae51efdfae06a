"""A well's named time-depth relations, and the one that its time views use."""

from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

import numpy as np

from lithostep.control import Control
from lithostep.errors import InputError, LithostepError
from lithostep.project.document import Entry, Project
from lithostep.project.drift import CHECKSHOTS, calibration, has_sonic
from lithostep.project.gathers import GATHER
from lithostep.project.kept_relations import (
    CALIBRATED,
    FROM_CHECKSHOTS,
    TIED,
    chosen_relation,
    kept_relations,
    start_relation,
)
from lithostep.project.memo import remembered
from lithostep.project.positions import COORDINATES
from lithostep.project.seismic import WELL_SEISMIC, lines
from lithostep.project.tie import tied_relation, well_tie
from lithostep.project.tie_setup import TIE, tie_setup
from lithostep.project.wavelets import project_wavelets
from lithostep.seismic import Tie
from lithostep.velocity import TimeDepth

NO_TIE = "The verdict is “no tie”, so this shift and stretch may be chance."


@dataclass(frozen=True, eq=False)
class Relation:
    """One of a well's time-depth relations, from `named_relation` or `active_relation`.

    Attributes
    ----------
    name : str
        "Checkshots", "Calibrated", "Tied", or the name that it is kept under.
    times : TimeDepth
        Two-way time along the well.
    origin : str
        How it was made, as a sentence.
    doubt : str
        What its user must be warned of, such as a weak tie; else blank.
    tie : Tie or None
        The tie behind "Tied".
    why : str
        From `active_relation`: why this is the active one.
    """

    name: str
    times: TimeDepth
    origin: str
    doubt: str = ""
    tie: Tie | None = None
    why: str = ""

    def __repr__(self) -> str:
        return f"<Relation {self.name!r} of {self.times.well.name!r}>"

    @property
    def remarks(self) -> tuple[str, ...]:
        """Its name, origin and doubt, as lines for the heading of a file."""
        return tuple(filter(None, (f"Time-depth relation: {self.name}", self.origin, self.doubt)))


# A section has more wells than `remembered` keeps ties for, and most edits of a project change no tie.
_tied: WeakKeyDictionary[Entry, tuple[object, Relation]] = WeakKeyDictionary()


def tie_inputs(project: Project, of: Entry | None = None) -> object:
    """All that the tie `of` a well, or of any well, takes from beyond that well. While this stays equal, so
    does the tie."""
    wavelets = [
        kept for kept in project_wavelets(project) if not of or kept.name == tie_setup(of).project_wavelet
    ]
    owners = [(entry.id, entry.get(WELL_SEISMIC)) for entry in project.entries]
    return lines(project), wavelets, project.get(COORDINATES), owners


def relation_names(project: Project, entry: Entry) -> list[str]:
    """List the time-depth relations that a well has the data for. Nothing is computed.

    Parameters
    ----------
    project : Project
        Holds the seismic.
    entry : Entry
        The well.

    Returns
    -------
    list of str
        Of "Checkshots", "Calibrated" and "Tied", then those that are kept.
    """
    has = {
        FROM_CHECKSHOTS: entry.get(CHECKSHOTS) is not None,
        CALIBRATED: has_sonic(entry),
        TIED: has_sonic(entry) and bool(lines(project) or entry.get(GATHER)),
    }
    return [*(name for name, holds in has.items() if holds), *kept_relations(entry)]


def named_relation(project: Project, entry: Entry, name: str, control: Control | None = None) -> Relation:
    """One of a well's time-depth relations.

    Parameters
    ----------
    project : Project
        Holds the seismic.
    entry : Entry
        The well.
    name : str
        One of `relation_names`.
    control : Control, optional
        Reports progress, and can stop the work.

    Returns
    -------
    Relation
        With its origin, and any doubt.

    Raises
    ------
    LithostepError
        If the well has no such relation, or it cannot be computed.
    """
    if name == TIED:
        inputs, known = tie_inputs(project, entry), _tied.get(entry)
        if known is None or known[0] != inputs:
            known = _tied[entry] = inputs, _from_the_tie(project, entry, control)
        return known[1]
    times = start_relation(entry, name, control)
    if name == FROM_CHECKSHOTS and times.measured:
        top, base = times.measured
        span = f"{top:.0f}–{base:.0f} {entry.well.depth_unit}"
        return Relation(name, times, f"Straight between the checkshots at {span}, and a guess beyond.")
    if kept := kept_relations(entry).get(name):
        return Relation(name, times, kept.origin, " ".join(filter(None, (kept.doubt, *times.notes))))
    sonic = calibration(entry, control)
    if sonic.drift.used.any():
        return Relation(CALIBRATED, times, f"{sonic.sonic.name}, calibrated to the checkshots.")
    return Relation(CALIBRATED, times, f"{sonic.sonic.name} alone, not calibrated.", times.notes[0])


def _from_the_tie(project: Project, entry: Entry, control: Control | None) -> Relation:
    tie, setup = well_tie(project, entry, control), tie_setup(entry)
    start = named_relation(project, entry, setup.start, control)
    times = tied_relation(project, entry, control)
    stretch = float(np.abs(times.twt - start.times.twt - tie.shift_ms).max())
    moved = f"{tie.shift_ms:+g} ms" + f", stretched by up to {stretch:.1f} ms" * (round(stretch, 1) > 0)
    doubt = {"none": f"{NO_TIE} {tie.reason}", "weak": f"The tie is weak. {tie.reason}"}.get(tie.verdict, "")
    origin = f"{start.name} {moved}; correlation {tie.correlation:.2f} with {tie.seismic}."
    return Relation(TIED, times, f"{origin} {start.doubt}".strip(), doubt, tie)


def active_relation(project: Project, entry: Entry, control: Control | None = None) -> Relation:
    """The time-depth relation that all time views of a well use.

    Unless one was chosen with `with_active_relation`, it is "Tied" if the well ties to seismic with a
    verdict other than "none", else "Calibrated", else "Checkshots", else the last that was kept.

    Parameters
    ----------
    project : Project
        Holds the seismic.
    entry : Entry
        The well.
    control : Control, optional
        Reports progress, and can stop the work.

    Returns
    -------
    Relation
        Its `why` gives the reason. If the chosen one cannot be had, its `doubt` says so.

    Raises
    ------
    LithostepError
        If the well has no times, or its calibration fails.

    Examples
    --------
    >>> from lithostep.demo import demo_project
    >>> project = demo_project()
    >>> relation = active_relation(project, project.entries[0])
    >>> relation.name, relation.why
    ('Tied', 'Chosen automatically: the tie is good.')
    """
    control = control or Control()
    if not (name := chosen_relation(entry)):
        return _automatic(project, entry, control)
    try:
        return replace(named_relation(project, entry, name, control), why="Chosen by hand.")
    except LithostepError as error:
        control.check()
        instead = _automatic(project, entry, control)
        return replace(
            instead, doubt=f"{name} was chosen, but cannot be used. {error} {instead.doubt}".strip()
        )


def _automatic(project: Project, entry: Entry, control: Control) -> Relation:
    names = relation_names(project, entry)
    if not names:
        raise InputError("Two-way time needs checkshots or a sonic log.")
    name, why = CALIBRATED, "there is no seismic to tie to."
    if CALIBRATED not in names:
        name, why = FROM_CHECKSHOTS if FROM_CHECKSHOTS in names else names[-1], "the well has no sonic."
    elif TIED in names:
        try:
            tied = named_relation(project, entry, TIED, control)
        except LithostepError as error:
            control.check()
            why = f"the well cannot be tied. {error}"
        else:
            if tied.tie and tied.tie.verdict != "none":
                # A weak tie's doubt follows, and says that it is weak.
                how = "good" if tied.tie.verdict == "good" else "better than chance"
                return replace(tied, why=f"Chosen automatically: the tie is {how}.")
            why = "the well does not tie to the seismic."
    return replace(named_relation(project, entry, name, control), why=f"Chosen automatically: {why}")


def on_active_relation(project: Project, entry: Entry, control: Control | None = None) -> Entry:
    """The well with a tie whose times are the active relation's: its own, or else one that moves nothing."""
    name = active_relation(project, entry, control).name
    return entry if name == TIED else _unmoved(entry, name)


@remembered
def _unmoved(entry: Entry, name: str) -> Entry:
    setup = tie_setup(entry)
    match = replace(setup.match, shift_ms=0.0, most_stretch=None)
    return entry.with_part(TIE, replace(setup, start=name, match=match, picks=(), held_picks=None))

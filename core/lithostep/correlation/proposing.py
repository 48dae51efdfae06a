"""Proposing the tops that a field's wells lack."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from lithostep.arrays import Floats
from lithostep.control import Control
from lithostep.correlation.field import field_of, is_surface
from lithostep.correlation.lesson import learned
from lithostep.correlation.ordering import in_order
from lithostep.correlation.remarks import remarks_on
from lithostep.correlation.results import Correlation, Proposal
from lithostep.correlation.strips import shared_logs
from lithostep.correlation.verdicts import proposals_for
from lithostep.correlation.views import study_of
from lithostep.errors import InputError
from lithostep.mapping.positions import wellheads
from lithostep.well import Well


def propose_tops(
    wells: Sequence[Well],
    *,
    logs: Sequence[str] = (),
    positions: Floats | None = None,
    absent: Sequence[Collection[str]] | None = None,
    accepted: Sequence[Collection[str]] | None = None,
    control: Control | None = None,
) -> Correlation:
    """Carry each top from the wells in which it is picked to the others. The wells' own tops are the picks.

    Names are matched in any letter case. No pick is moved, and proposals keep their order among the picks.
    The method is in docs/correlation-method.md.

    Parameters
    ----------
    wells : sequence of Well
        In metres or feet. Surveys, heights and positions are used where they are known.
    logs : sequence of str, optional
        Keys of `FAMILIES`, or names of curves. By default the main logs that the wells share.
    positions : ndarray, shape (wells, 2), optional
        East and north in metres, NaN if not known. By default from the wells' datums.
    absent : sequence of collections of str, optional
        For each well, the tops that it is known to lack.
    accepted : sequence of collections of str, optional
        For each well, the tops that began as proposals. They are carried on, but do not test the method.
    control : Control, optional
        Reports progress, and can stop the work.

    Returns
    -------
    Correlation
        A proposal for each top that each well has no pick of, and the picks that seem wrong.

    Raises
    ------
    InputError
        If no well has a top, or no log is shared with a well that has.

    Examples
    --------
    >>> from lithostep.demo import demo_field
    >>> found = propose_tops([entry.well for entry in demo_field().entries])
    >>> sorted({each.status for each in found.proposals})
    ['absent', 'proposed']
    """
    control = control or Control()
    control.progress(0)
    if not any(is_surface(top.name) for well in wells for top in well.tops):
        raise InputError("No well has a top to carry to the others.")
    if not (shared := shared_logs(wells, logs)):
        raise InputError("No two wells share a log to be correlated by.")
    places = wellheads(wells) if positions is None else np.asarray(positions, float).reshape(len(wells), 2)
    field = field_of(wells, shared, places, absent or [()] * len(wells), accepted or [()] * len(wells))
    logged = [well for well, strip in enumerate(field.strips) if strip]
    if not np.isfinite(field.picks[logged]).any():
        raise InputError(f"No well with tops has enough of the logs ({', '.join(shared)}) to carry them by.")
    field = in_order(field, control)
    study = study_of(field, logged, control)
    # Accepted proposals came from the picks, and would hand them back when those are tested.
    own = np.where(field.accepted, np.nan, field.picks)
    apart = field.accepted.any() and np.isfinite(own[logged]).any()
    tested = study_of(replace(field, picks=own), logged, control) if apart else study
    lesson = learned(tested, [well for well in logged if np.isfinite(tested.field.picks[well]).any()])
    proposals: list[Proposal] = []
    unlike = np.zeros(len(wells), bool)
    for done, well in enumerate(logged):
        control.progress(0.6 + 0.4 * done / len(logged))
        if not (np.isfinite(field.picks[well]) | field.said_absent[well]).all():
            view = study.view(well, anchored=True)
            proposals += proposals_for(field, view, lesson)
            unlike[well] = view.unlike_all
    notes = remarks_on(field, lesson.hits, unlike)
    trials = tuple(zip(lesson.promised, lesson.hits.tolist(), strict=True))
    return Correlation(tuple(proposals), lesson.doubtful, field.grid.tolerance, notes, trials)

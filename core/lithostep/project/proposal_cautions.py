"""Why a proposed top should not be accepted unseen, whatever its confidence."""

from collections import defaultdict
from typing import Literal

import numpy as np

from lithostep.correlation import Correlation, Proposal
from lithostep.project.correlation import ACCEPTED_TOPS, CORRELATION, AcceptedTops, CorrelationSettings
from lithostep.project.document import Entry, Project
from lithostep.well import Well
from lithostep.well.units import FOOT

Caution = Literal["log end", "fully picked"]
LONG_SHOT_BELOW = 0.1
_TOLERANCES_OF_LOG = 3
_LEAST_PICKS = 3


def cautions(project: Project, correlation: Correlation) -> dict[tuple[int, str], Caution]:
    """The proposed depths that need a look, by `Entry.id` and the top's casefolded name.

    "log end" has too little log on one side to be checked. "fully picked" is in a well whose interpreter
    seems to have finished it without this top.
    """
    by_well: dict[int, list[Proposal]] = defaultdict(list)
    for each in correlation.proposals:
        if each.status == "proposed":
            by_well[each.well].append(each)
    logs = (project.get(CORRELATION) or CorrelationSettings()).logs
    found: dict[tuple[int, str], Caution] = {}
    for entry in project.entries:
        if not (proposals := by_well.get(entry.id)):
            continue
        margin = _TOLERANCES_OF_LOG * correlation.tolerance_m / (FOOT if entry.well.depth_unit == "ft" else 1)
        first, last = _logged_range(entry.well, logs)
        finished = _fully_picked(entry, proposals)
        for each in proposals:
            if each.depth is None or not first + margin <= each.depth <= last - margin:
                found[entry.id, each.name.casefold()] = "log end"
            elif finished:
                found[entry.id, each.name.casefold()] = "fully picked"
    return found


def _logged_range(well: Well, logs: tuple[str, ...]) -> tuple[float, float]:
    """A caliper or a coordinate that runs on below the logs of the rock checks nothing."""
    chosen = [c for c in well.curves if c.name in logs or (c.family and c.family.key in logs)]
    logged = np.zeros(len(well.depth), bool)
    for curve in chosen or [c for c in well.curves if c.family and c.family.fitted] or well.curves:
        logged |= np.isfinite(curve.values)
    depths = well.depth[logged]
    return float(depths.min(initial=np.inf)), float(depths.max(initial=-np.inf))


def _fully_picked(entry: Entry, proposals: list[Proposal]) -> bool:
    """Whether the well's own picks are at least half of the tops that it seems to have."""
    accepted = {name.casefold() for name in (entry.get(ACCEPTED_TOPS) or AcceptedTops()).names}
    names = {top.name.casefold() for top in entry.well.tops}
    others = len(names & accepted) + sum(each.confidence >= LONG_SHOT_BELOW for each in proposals)
    return len(names - accepted) >= max(others, _LEAST_PICKS)

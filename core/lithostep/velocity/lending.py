"""What a checkshot table tells a well that lacks the height of its depth reference, or a survey."""

from dataclasses import replace

import numpy as np

from lithostep.velocity.checkshots import Checkshots
from lithostep.well import Well
from lithostep.well.details import Borrowed
from lithostep.well.listed_path import DEPTH_MISMATCH_M

_ROUNDING = 1e-5


def with_borrowed(well: Well, shots: Checkshots | None) -> Well:
    """The well with what it lacks and `shots` tell, in place of what it had from others.

    It is the same object if that changes nothing, since results are remembered by identity.
    """
    own = well.as_stated()
    borrowed = None if shots is None else _lent(own, shots)
    if borrowed is None:
        return own
    reference = own.datums.reference if borrowed.reference is None else borrowed.reference
    in_force = (well.datums.reference is None) == (reference is None)
    if well.borrowed and in_force and _alike(well.borrowed, borrowed):
        return well
    return replace(own, datums=replace(own.datums, reference=reference), borrowed=borrowed)


def _lent(well: Well, shots: Checkshots) -> Borrowed | None:
    height = None
    tells_height = shots.tvdss is not None and (shots.md is not None or shots.tvd is not None)
    if well.datums.reference is None and shots.tvdss is not None and tells_height:
        tvd = well.trajectory.tvd(shots.depth) if shots.tvd is None else shots.tvd
        height = round(float((tvd - shots.tvdss)[shots.tvdss.argmin()]), 6) + 0.0
    # Sea level leaves no doubt, whereas tables count plain TVD from all kinds of datum.
    listed = shots.tvd if shots.tvdss is None else shots.tvdss + (well.datums.reference or height or 0.0)
    if well.survey is None and shots.md is not None and listed is not None:
        places, first = np.unique(shots.md, return_index=True)
        deep = places > 0
        if deep.any() and np.ptp(shots.md - listed) * well.metres_per_unit > DEPTH_MISMATCH_M:
            return Borrowed(height, np.append(0, places[deep]), np.append(0, listed[first][deep]))
    return None if height is None else Borrowed(height)


def _alike(one: Borrowed, other: Borrowed) -> bool:
    for ours, theirs in ((one.reference, other.reference), (one.md, other.md), (one.tvd, other.tvd)):
        if ours is None or theirs is None:
            if ours is not theirs:
                return False
        elif np.shape(ours) != np.shape(theirs) or not np.allclose(ours, theirs, rtol=0, atol=_ROUNDING):
            return False
    return True

"""The layers of a short stretch of a well, to show while the whole well is being fitted."""

from dataclasses import replace

import numpy as np

from lithostep.arrays import Bools
from lithostep.blocking.block import named_layers
from lithostep.blocking.fitting.reuse import state_space
from lithostep.blocking.model import LayerModel
from lithostep.blocking.settings import BlockingSettings
from lithostep.blocking.solver.problem import StepFit
from lithostep.blocking.solver.steps import check_sigma
from lithostep.control import Control
from lithostep.well import Well

_MARGIN_SAMPLES = 300
_WIDENING = 4
# A few layers from a cut end, the best path no longer depends on where the logs were cut.
_SETTLING_LAYERS = 4
_GREATEST_SHARE = 0.4


def sketch_layers(
    well: Well, settings: BlockingSettings, top: float, base: float, control: Control | None = None
) -> LayerModel | None:
    """Fit only the depths from `top` to `base`, with a margin of some layers on each side.

    Between those depths the layers are nearly always those of `block_well`, but that is not certain, and
    beyond them they are not: the result is only for drawing. It has no notes, and its `problem` is that of
    the stretch.

    Returns None if it would save little, or if the settings make the layers depend on the whole well.
    Raises `SettingError` like `block_well`, and also if the stretch has no values.
    """
    from lithostep.blocking.fitting.refit import best_layers
    from lithostep.blocking.fitting.setup import pose, whitened

    if settings.layers is not None or settings.thickness is not None or settings.trend:
        return None
    check_sigma(settings.sigma_scale, "detail", "The common factor on σ")
    count, margin = len(well.depth), _MARGIN_SAMPLES
    first, after = np.searchsorted(well.depth, [top, base]).tolist()
    while True:
        rows = slice(max(first - margin, 0), min(after + margin, count))
        if rows.stop - rows.start > _GREATEST_SHARE * count:
            return None
        space = state_space(well, settings)
        problem = pose(space, rows)
        search = whitened(space, problem, rows)
        fit, searched = best_layers(problem, search, space.fitting_prior, settings.sigma_scale, control)
        fit = _in_whole_well(fit, rows, count)
        # A cut in a gap, or at the end of the well, cuts no layer.
        above = rows.start == 0 or fit.tops[0] > rows.start or _settled(fit.tops < first)
        below = rows.stop == count or fit.stops[-1] < rows.stop or _settled(fit.stops > after)
        if above and below:
            return named_layers(well, space, searched, fit, settings.sigma_scale)
        margin *= _WIDENING


def _settled(in_margin: Bools) -> bool:
    return bool(in_margin.sum() > _SETTLING_LAYERS)


def _in_whole_well(fit: StepFit, rows: slice, count: int) -> StepFit:
    values = np.full((count, fit.values.shape[1]), np.nan)
    values[rows] = fit.values
    return replace(fit, values=values, tops=fit.tops + rows.start, stops=fit.stops + rows.start)

"""Blocking a well."""

import math
from dataclasses import replace

from lithostep.blocking.defaults import default_settings
from lithostep.blocking.model import LayerModel
from lithostep.blocking.problem import Problem, StepFit
from lithostep.blocking.resolution import fit_layer_count
from lithostep.blocking.samples import sample_extents
from lithostep.blocking.settings import BlockingSettings
from lithostep.blocking.setup import pose
from lithostep.blocking.states import StateSpace
from lithostep.blocking.steps import check_sigma
from lithostep.control import Control
from lithostep.errors import SettingError
from lithostep.well import Well

# A wanted thickness is met when the number of layers is this close.
_THICKNESS_TOLERANCE = 0.01


def block_well(
    well: Well, settings: BlockingSettings | None = None, *, control: Control | None = None
) -> LayerModel:
    """Fit layers to a well's logs and name their rocks. Without `settings` the defaults are used."""
    from lithostep.blocking.solve import solve

    settings = settings or default_settings(well)
    space = StateSpace(well, settings)
    problem = pose(space)

    def scaled(factor: float) -> Problem:
        return replace(problem, weights=problem.weights / factor**2)

    def fit_at(factor: float) -> StepFit:
        return solve(scaled(factor), space.prior, control=control)

    notes = [curve.unit_doubt for curve in space.curves if curve.unit_doubt]
    wanted = _wanted_layers(well, settings, problem)
    if wanted is None:
        check_sigma(settings.sigma_scale, "detail", "The common factor on σ")
        factor, fit = settings.sigma_scale, fit_at(settings.sigma_scale)
    else:
        slack = 0 if settings.layers is not None else int(wanted * _THICKNESS_TOLERANCE)
        factor, fit = fit_layer_count(fit_at, wanted, slack)
        if abs(len(fit.tops) - wanted) > slack:
            notes.append(f"No σ gives {wanted:,} layers; the nearest is {len(fit.tops):,}.")
    return LayerModel(space, scaled(factor), fit, factor, tuple(space.rocks_of(fit.states)), tuple(notes))


def _wanted_layers(well: Well, settings: BlockingSettings, problem: Problem) -> int | None:
    if settings.layers is not None:
        if settings.thickness is not None:
            raise SettingError("layers", "Ask for a number of layers or for a mean thickness, not both.")
        if settings.layers < 1:
            raise SettingError("layers", "The number of layers must be at least 1.")
        return settings.layers
    if settings.thickness is None:
        return None
    if not 0 < settings.thickness < math.inf:
        raise SettingError("thickness", "The mean thickness must be greater than 0.")
    tops, bases = sample_extents(well)
    logged = (bases[problem.stops - 1] - tops[problem.starts]).sum()
    return max(round(min(logged / settings.thickness, len(tops))), 1)

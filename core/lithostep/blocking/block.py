"""Blocking a well."""

import math
from dataclasses import replace

import numpy as np

from lithostep.blocking.defaults import default_settings
from lithostep.blocking.fitting.averaging import elastic_logs
from lithostep.blocking.fitting.reuse import coverage_notes, state_space
from lithostep.blocking.fitting.states import StateSpace
from lithostep.blocking.learned.naming import learned_notes, learned_rocks
from lithostep.blocking.lithology.scales import clean_and_shale
from lithostep.blocking.model import LayerModel
from lithostep.blocking.naming_notes import naming_notes
from lithostep.blocking.settings import BlockingSettings
from lithostep.blocking.solver.problem import Problem, StepFit, refitted
from lithostep.blocking.solver.resolution import fit_layer_count
from lithostep.blocking.solver.steps import check_sigma
from lithostep.control import Control
from lithostep.errors import SettingError
from lithostep.well import Well

# A wanted thickness is met when the number of layers is this close.
_THICKNESS_TOLERANCE = 0.01


def block_well(
    well: Well, settings: BlockingSettings | None = None, *, control: Control | None = None
) -> LayerModel:
    """Fit layers with common boundaries to a well's logs, and name their rocks (Vermes 1984).

    Parameters
    ----------
    well : Well
        The well to block.
    settings : BlockingSettings, optional
        The logs to fit, and how. None takes `default_settings`.
    control : Control, optional
        To cancel the fit from another thread.

    Returns
    -------
    LayerModel
        The layers from the top down. Its `notes` say what was asked for and could not be done.

    Raises
    ------
    SettingError
        If a setting is impossible, or the logs have no values in the interval.

    Examples
    --------
    >>> from lithostep import Curve, Well
    >>> gamma = Curve("GR", [111, 109, 110, 112, 31, 29, 30, 32], "gAPI")
    >>> model = block_well(Well("A-1", range(1000, 1008), curves=(gamma,)))
    >>> model.tops.tolist(), model.rocks
    ([1000.0, 1003.5], ('Shale', 'Sandstone'))
    """
    from lithostep.blocking.fitting.refit import best_layers, fit_between, without_weakest
    from lithostep.blocking.fitting.setup import pose, whitened

    settings = settings or default_settings(well)
    space = state_space(well, settings)
    problem = pose(space)
    if settings.averaging != "level":
        elastic_logs(well, settings.averaging, space.curves)
    search = whitened(space, problem)
    prior = space.fitting_prior

    def fit_at(factor: float) -> StepFit:
        return best_layers(problem, search, prior, factor, control)[0]

    notes = [*_notes_on_logs(space), *coverage_notes(well, settings)]
    if settings.trend and len(space.prior.boxes) > 1:
        notes.append("With trends, the weights α do not steer the fit; the rock table only names the layers.")
    if settings.mineral_rocks:
        notes.append("Names from the minerals overrule the rock table; see Petrophysics, Minerals.")
    wanted = _wanted_layers(well, settings, problem)
    if wanted is None:
        check_sigma(settings.sigma_scale, "detail", "The common factor on σ")
        factor = settings.sigma_scale
        fit, searched = best_layers(problem, search, prior, factor, control)
    else:
        slack = 0 if settings.layers is not None else int(wanted * _THICKNESS_TOLERANCE)
        factor, fit = fit_layer_count(fit_at, wanted, slack)
        searched = search.scaled(factor)
        if len(fit.tops) > wanted + slack:
            fewer = fit_between(problem.scaled(factor), prior, without_weakest(search, fit, wanted))
            fit = refitted(fewer, fit) if len(fewer.tops) < len(fit.tops) else fit
        if abs(len(fit.tops) - wanted) > slack:
            notes.append(f"These settings cannot give {wanted:,} layers; the nearest is {len(fit.tops):,}.")
    model = named_layers(well, space, searched, fit, factor)
    if settings.learned and model.learned:
        notes += learned_notes(settings.learned, space.well, fit.tops, fit.stops, model.learned)
    return replace(model, notes=(*notes, *naming_notes(model)))


def named_layers(well: Well, space: StateSpace, searched: Problem, fit: StepFit, factor: float) -> LayerModel:
    """A fit with its rocks: by the learned model or the table, unless the minerals or a pick name them."""
    settings = space.settings
    learned = learned_rocks(settings.learned, space.well, fit.tops, fit.stops) if settings.learned else None
    names = learned.rocks if learned else space.rocks_of(fit.states, space.readings(fit.tops, fit.stops))
    flagged = None if space.well is well else well
    return LayerModel(space, searched, fit, factor, _overruled(space, fit, names), (), flagged, learned)


def _notes_on_logs(space: StateSpace) -> list[str]:
    notes = space.weight_notes
    ranges = [held for row in space.settings.rocks.rows for held in row.ranges]
    for curve in space.curves:
        if any(held.is_relative_on(curve) for held in ranges):
            clean, shale = clean_and_shale(curve)
            notes.append(
                f"{curve.name} cannot be read as gAPI, so the rocks are relative: its lowest readings "
                f"({clean:.3g}) are taken as clean rock and its highest ({shale:.3g}) as shale, "
                "whatever the well holds."
            )
        elif curve.unit_doubt:
            notes.append(f"{curve.unit_doubt} It names no rock until its unit is set.")
    if not any(curve.family for curve in space.curves):
        names = ", ".join(curve.name for curve in space.curves)
        notes.append(f"None of the fitted curves ({names}) is a known kind of log.")
    return notes


def _overruled(space: StateSpace, fit: StepFit, names: list[str]) -> tuple[str, ...]:
    rocks = np.array(names, object)
    middles = space.well.depth[(fit.tops + fit.stops - 1) // 2]
    for named in space.settings.mineral_rocks:
        rocks[(middles >= named.top) & (middles < named.base)] = named.rock
    for pick in space.settings.picks.rocks:
        first, after = np.searchsorted(space.well.depth, [pick.top, pick.base])
        rocks[(fit.tops >= first) & (fit.tops < after)] = pick.rock
    return tuple(rocks)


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
    tops, bases = well.sample_extents
    logged = (bases[problem.stops - 1] - tops[problem.starts]).sum()
    return max(round(min(logged / settings.thickness, len(tops))), 1)

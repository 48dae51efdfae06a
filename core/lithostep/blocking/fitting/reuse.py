"""What one fit of a well leaves for the next, when the user changes a setting that it does not depend on."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from functools import lru_cache
from typing import TypeVar, cast

from lithostep.blocking.default_logs import left_out_notes
from lithostep.blocking.fitting.spoiled import fitted_well, flag_notes
from lithostep.blocking.fitting.states import StateSpace
from lithostep.blocking.settings import BlockingSettings, Noise, Picks
from lithostep.well import Well

Made = TypeVar("Made")


def state_space(well: Well, settings: BlockingSettings) -> StateSpace:
    """The states of the well as the fit sees it, with the prior of an earlier fit if that still holds."""
    space = copy(_recalled(_built_space, well, _without_detail(settings)))
    object.__setattr__(space, "settings", settings)
    return space


def coverage_notes(well: Well, settings: BlockingSettings) -> tuple[str, ...]:
    """What the fit leaves out: flagged values, and depths that only other logs cover."""
    logs = _without_detail(settings).logs
    covering = BlockingSettings(
        logs, top=settings.top, base=settings.base, skip_flagged=settings.skip_flagged
    )
    return _recalled(_coverage_notes, well, covering)


def _recalled(make: Callable[[Well, BlockingSettings], Made], well: Well, settings: BlockingSettings) -> Made:
    try:
        return cast(Made, _recent(make, well, settings))
    except TypeError:
        # A program may give lists where tuples are expected, and those cannot be a key.
        return make(well, settings)


@lru_cache(maxsize=6)
def _recent(
    make: Callable[[Well, BlockingSettings], object], well: Well, settings: BlockingSettings
) -> object:
    return make(well, settings)


def _without_detail(settings: BlockingSettings) -> BlockingSettings:
    """Fixed values for the settings that move boundaries, but change no state, weight α or name."""
    return replace(
        settings,
        logs=tuple(replace(log, sigma=1.0, weight=1.0) for log in settings.logs),
        persistence=0.5,
        sigma_scale=1.0,
        layers=None,
        thickness=None,
        least_thickness=0.0,
        noise=Noise(),
        zones=(),
        picks=Picks(),
    )


def _built_space(well: Well, settings: BlockingSettings) -> StateSpace:
    space = StateSpace(fitted_well(well, settings), settings)
    # Copies take with them only what has been computed.
    _ = space.fitted_levels, space.prior, space.claims
    return space


def _coverage_notes(well: Well, settings: BlockingSettings) -> tuple[str, ...]:
    return (*flag_notes(well, settings), *left_out_notes(well, settings))

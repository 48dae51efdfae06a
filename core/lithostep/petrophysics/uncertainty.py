"""P90, P50 and P10 of a summary, for one well or across several."""

import re
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from statistics import NormalDist
from weakref import WeakKeyDictionary

import numpy as np

from lithostep.arrays import Floats
from lithostep.control import Control
from lithostep.errors import SettingError
from lithostep.petrophysics.draws import LOG_ERRORS, VARIED, moved_totals
from lithostep.petrophysics.model import Evaluation
from lithostep.petrophysics.summary import (
    FIGURES,
    IN_BAD_HOLE,
    Totals,
    ZoneSummary,
    added,
    figures,
    rows_of,
    summary_row,
    zone_totals,
)
from lithostep.well import convert

DRAWS = 200
ALL_WELLS = "Mean of wells"
RANGED = tuple(name for name in FIGURES if name not in ("gross", "gross_tvd", "unknown", *IN_BAD_HOLE))
_MOST_DRAWS = 100_000
_NAMES = tuple(VARIED)
_last_drawn: WeakKeyDictionary[Evaluation, tuple[object, list[Totals]]] = WeakKeyDictionary()
_FORMAL_WORDS = re.compile(r"\b(top|fm|formation)\b|[\W_]", re.IGNORECASE)


@dataclass(frozen=True)
class Spread:
    """How sure one figure of a summary is.

    Attributes
    ----------
    p90, p50, p10 : float
        The values that 90%, 50% and 10% of the draws exceed, so `p90` is the low one, also for Sw. A mean
        counts only the draws in which there is rock to average.
    driver : str
        The parameter or log that moves it most from its own P90 to its P10; "" if none moves it.
    """

    p90: float
    p50: float
    p10: float
    driver: str


@dataclass(frozen=True, eq=False)
class RangedSummary:
    """One row of a pay summary with its uncertainty.

    Attributes
    ----------
    summary : ZoneSummary
        The figures with the parameters as they are.
    spreads : dict of str to Spread
        By the name of each figure that parameters can move.
    """

    summary: ZoneSummary
    spreads: dict[str, Spread]


def summarise_with_ranges(
    *evaluations: Evaluation, draws: int = DRAWS, seed: int = 0, control: Control | None = None
) -> tuple[RangedSummary, ...]:
    """Sum up wells by zone, with the P90, P50 and P10 of each figure.

    Each draw takes every parameter and every log's calibration from a normal distribution (log-normal where
    the spread is in per cent), by Latin hypercube. A parameter errs alike in all zones and wells; a log errs
    alike down one well. The methods themselves are taken as right.

    Parameters
    ----------
    *evaluations : Evaluation
        One for each well. Their settings' `spreads` give the ranges.
    draws : int, optional
        How many, from 10 to 100,000.
    seed : int, optional
        The same seed gives the same figures.
    control : Control, optional
        To cancel the work from another thread.

    Returns
    -------
    tuple of RangedSummary
        The rows of `summarise` for each well. Then, for each zone that has a net to gross in several wells,
        a row for "Mean of wells" in the first well's unit: mean thicknesses, and averages over their rock.

    Examples
    --------
    >>> from lithostep.demo import demo_project
    >>> from lithostep.petrophysics import evaluate
    >>> net = summarise_with_ranges(evaluate(demo_project().entries[0].well))[-1].spreads["net"]
    >>> net.p90 < net.p50 < net.p10
    True
    """
    if not 10 <= draws <= _MOST_DRAWS:
        raise SettingError("draws", f"draws must be from 10 to {_MOST_DRAWS:,}, not {draws}.")
    rows: list[RangedSummary] = []
    by_zone: dict[str, dict[int, list[tuple[ZoneSummary, Totals]]]] = {}
    for number, evaluation in enumerate(evaluations):
        totals = _drawn_totals(evaluation, draws, seed, control)
        exact = rows_of(evaluation, [zone_totals(evaluation, zone) for zone in evaluation.zones])
        rows += (_ranged(summary, added([totals[each] for each in places])) for summary, places in exact)
        for (summary, _), sums in zip(exact, totals, strict=False):
            if np.isfinite(summary.net_to_gross):
                key = _FORMAL_WORDS.sub("", summary.zone).casefold() or summary.zone
                by_zone.setdefault(key, {}).setdefault(number, []).append((summary, sums))
    unit = evaluations[0].well.depth_unit if evaluations else "m"
    return (*rows, *(_across(list(wells.values()), unit) for wells in by_zone.values() if len(wells) > 1))


def _drawn_totals(evaluation: Evaluation, draws: int, seed: int, control: Control | None) -> list[Totals]:
    how, totals = _last_drawn.get(evaluation, (None, []))
    if how != (draws, seed):
        moves = _moves(evaluation.well.name, draws, seed)
        totals = [moved_totals(evaluation, zone, moves, control) for zone in evaluation.zones]
        _last_drawn[evaluation] = (draws, seed), totals
    return totals


@lru_cache(maxsize=4)
def _quantiles(draws: int) -> Floats:
    normal = NormalDist()
    return np.array([normal.inv_cdf((each + 0.5) / draws) for each in range(draws)]) / normal.inv_cdf(0.9)


def _moves(well: str, draws: int, seed: int) -> dict[str, Floats]:
    """First no move, then each name alone to its P90 and to its P10, then the draws."""
    moves = {}
    for place, name in enumerate(_NAMES):
        alone = np.zeros(2 * len(_NAMES))
        alone[2 * place : 2 * place + 2] = -1, 1
        own = zlib.crc32(f"{name} {well * (name in LOG_ERRORS)}".encode(errors="replace"))
        shuffled = np.random.default_rng([seed, own]).permutation(_quantiles(draws))
        moves[name] = np.concatenate([[0], alone, shuffled])
    return moves


def _ranged(summary: ZoneSummary, totals: Totals) -> RangedSummary:
    found, spreads = figures(totals), {}
    for name in RANGED:
        alone, drawn = np.split(found[name][1:], [2 * len(_NAMES)])
        swings = np.nan_to_num(np.abs(alone[1::2] - alone[::2]))
        drawn = drawn[np.isfinite(drawn)]
        # A mean over rock that only a few draws find would be quoted as if it were likely.
        quoted = len(drawn) >= len(found[name][1 + len(alone) :]) / 2
        p90, p50, p10 = np.percentile(drawn, [10, 50, 90]).tolist() if quoted else [np.nan] * 3
        spreads[name] = Spread(p90, p50, p10, _NAMES[swings.argmax()] if swings.max() > 1e-9 else "")
    return RangedSummary(summary, spreads)


def _across(wells: Sequence[list[tuple[ZoneSummary, Totals]]], unit: str) -> RangedSummary:
    totals = added(
        [
            {name: held * convert(1.0, summary.unit, unit) / len(wells) for name, held in sums.items()}
            for well in wells
            for summary, sums in well
        ]
    )
    unmoved = {name: held[0] for name, held in totals.items()}
    return _ranged(summary_row(ALL_WELLS, wells[0][0][0].zone, unit, (np.nan, np.nan), unmoved), totals)

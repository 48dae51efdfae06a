"""Net, pay and averages by zone."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from lithostep.arrays import Floats
from lithostep.petrophysics.model import EvaluatedZone, Evaluation
from lithostep.well import Well

ALL_ZONES = "All zones"
_MOST_UNKNOWN = 0.2
Totals = dict[str, Any]
"""Sums over depth, which can be added between zones and wells. Each is a number, or one for each draw."""


@dataclass(frozen=True)
class ZoneSummary:
    """One row of a pay summary. Lengths are in `unit`, and NaN is what the logs cannot tell.

    Attributes
    ----------
    well, zone, unit : str
        Their names. "All zones" sums up the zones in which a well has any porosity.
    top, base : float
        Measured depths.
    gross, net, pay : float
        Thicknesses along the hole: of the zone, of reservoir rock, and of that with hydrocarbons.
    unknown : float
        The part of `gross` that might be pay, but lacks the logs to tell. It counts as neither net nor pay,
        unless only its saturation is lacking.
    net_to_gross : float
        `net` over `gross`; NaN if the logs cannot tell whether over a fifth of the zone is net.
    gross_tvd, net_tvd, pay_tvd : float
        The same thicknesses, vertically. They take no account of the beds' dip.
    vsh, porosity : float
        Means over the net rock, weighted by thickness. The porosity is the one that `sw` is a share of.
    sw : float
        The mean over the net rock, weighted by pore volume.
    pay_porosity, pay_sw : float
        The same over the pay.
    k_arithmetic, k_geometric, k_harmonic : float
        The mean permeabilities of the net rock, in mD.
    hydrocarbon_column : float
        The sum of φ·(1 − Sw) times vertical thickness, over the pay.
    bad_hole_net, bad_hole_pay : float
        The parts of `net` and `pay` that lie within 3 m of a washout or are over 0.45 in porosity.
        The hole, rather than the rock, may have made them.
    """

    well: str
    zone: str
    unit: str
    top: float
    base: float
    gross: float
    net: float
    pay: float
    unknown: float
    net_to_gross: float
    gross_tvd: float
    net_tvd: float
    pay_tvd: float
    vsh: float
    porosity: float
    sw: float
    pay_porosity: float
    pay_sw: float
    k_arithmetic: float
    k_geometric: float
    k_harmonic: float
    hydrocarbon_column: float
    bad_hole_net: float = 0.0
    bad_hole_pay: float = 0.0


FIGURES = tuple(field.name for field in fields(ZoneSummary))[5:]
IN_BAD_HOLE = ("bad_hole_net", "bad_hole_pay")
_VERTICAL = ("gross_tvd", "net_tvd", "pay_tvd", "hydrocarbon_column")
LENGTHS = ("gross", "net", "pay", "unknown", *_VERTICAL, *IN_BAD_HOLE)


def summarise(evaluation: Evaluation) -> tuple[ZoneSummary, ...]:
    """Sum up an evaluation zone by zone.

    Parameters
    ----------
    evaluation : Evaluation
        As `evaluate` gives it.

    Returns
    -------
    tuple of ZoneSummary
        A row for each zone from the top down, then "All zones" if there are several.

    Examples
    --------
    >>> from lithostep.demo import demo_project
    >>> from lithostep.petrophysics import evaluate
    >>> rows = summarise(evaluate(demo_project().entries[0].well))
    >>> rows[-1].zone, rows[-1].pay <= rows[-1].net <= rows[-1].gross
    ('All zones', True)
    """
    totals = [zone_totals(evaluation, zone) for zone in evaluation.zones]
    return tuple(row for row, _ in rows_of(evaluation, totals))


def rows_of(evaluation: Evaluation, totals: list[Totals]) -> list[tuple[ZoneSummary, list[int]]]:
    """Each row, with the zones that it sums."""
    well, zones = evaluation.well, [each.zone for each in evaluation.zones]
    groups = [(zone.name, [place]) for place, zone in enumerate(zones)]
    if len(zones) > 1:
        logged = [place for place, sums in enumerate(totals) if sums["net_known"] > 0]
        groups.append((ALL_ZONES, logged or list(range(len(zones)))))
    rows = []
    for name, places in groups:
        ends, sums = (zones[places[0]].top, zones[places[-1]].base), added([totals[each] for each in places])
        rows.append((summary_row(well.name, name, well.depth_unit, ends, sums), places))
    return rows


def summary_row(well: str, zone: str, unit: str, ends: tuple[float, float], totals: Totals) -> ZoneSummary:
    return ZoneSummary(well, zone, unit, *ends, **{k: float(v) for k, v in figures(totals).items()})


def zone_totals(evaluation: Evaluation, zone: EvaluatedZone) -> Totals:
    results = {name: values[zone.rows] for name, values in evaluation.values.items()}
    return totals_of(results, *thicknesses(evaluation, zone))


def thicknesses(evaluation: Evaluation, zone: EvaluatedZone) -> tuple[Floats, Floats, tuple[float, float]]:
    """What each sample stands for, along the hole and vertically; and the same of the whole zone."""
    well, ends = evaluation.well, (zone.zone.top, zone.zone.base)
    tops, bases = extents_within(well, zone.rows, ends)
    path = evaluation.logs.vertical.tvd(
        np.concatenate([ends[:1], np.column_stack([tops, bases]).ravel(), ends[1:]])
    )
    # Where the hole climbs, it passes through rock all the same.
    steps = np.abs(np.diff(path))
    return bases - tops, steps[1::2], (ends[1] - ends[0], float(steps.sum()))


def extents_within(well: Well, rows: slice, ends: tuple[float, float]) -> tuple[Floats, Floats]:
    """The top and base of the rock that each sample of a zone stands for."""
    tops, bases = (np.clip(edges[rows], *ends) for edges in well.sample_extents)
    # A top between two samples parts the zones, wherever the midway is.
    first, last = rows.start, rows.stop - 1
    if first > 0 and well.depth[first] not in well.breaks:
        tops[0] = max(ends[0], well.depth[first - 1])
    if last + 1 < len(well.depth) and well.depth[last + 1] not in well.breaks:
        bases[-1] = min(ends[1], well.depth[last + 1])
    return tops, bases


def totals_of(
    results: Mapping[str, Floats], along: Floats, vertical: Floats, gross: tuple[Any, Any]
) -> Totals:
    """The results may have a row for each draw."""

    def total(values: Any, where: Any, weights: Floats = along) -> Any:
        return np.where(where, values, 0) @ weights

    net, pay, pore, sw = results["NET"] == 1, results["PAY"] == 1, results["PORE"], results["SW"]
    with_sw, with_k, perm = net & ~np.isnan(sw), net & ~np.isnan(results["PERM"]), results["PERM"]
    return {
        "gross": gross[0],
        "gross_tvd": gross[1],
        "net_known": total(1.0, ~np.isnan(results["NET"]) & ~np.isnan(pore)),
        "net_decided": total(1.0, ~np.isnan(results["NET"])),
        "pay_known": total(1.0, ~np.isnan(results["PAY"])),
        "net": total(1.0, net),
        "pay": total(1.0, pay),
        "net_tvd": total(1.0, net, vertical),
        "pay_tvd": total(1.0, pay, vertical),
        "shale": total(results["VSH"], net),
        "pores": total(pore, net),
        "pores_with_sw": total(pore, with_sw),
        "water": total(pore * sw, with_sw),
        "pay_pores": total(pore, pay),
        "pay_water": total(pore * sw, pay),
        "with_k": total(1.0, with_k),
        "k": total(perm, with_k),
        "log_k": total(np.log(perm), with_k),
        "inverse_k": total(1 / perm, with_k),
        "hydrocarbon_column": total(pore * (1 - sw), pay, vertical),
        "bad_hole_net": total(results["CAVED"], net),
        "bad_hole_pay": total(results["CAVED"], pay),
    }


def added(totals: list[Totals]) -> Totals:
    return {name: sum(each[name] for each in totals) for name in totals[0]}


def figures(totals: Totals) -> dict[str, Any]:
    """By the names in `FIGURES`. No net or pay is 0 only where some log says so."""

    def ratio(above: str, below: str) -> Any:
        return totals[above] / np.where(totals[below] > 0, totals[below], np.nan)

    unknown = np.maximum(totals["gross"] - totals["pay_known"], 0).round(9)
    unsure = totals["gross"] - totals["net_decided"]
    net_seen = np.where((totals["net_known"] > 0) | (unknown == 0), 1.0, np.nan)
    pay_seen = np.where((totals["net"] > 0) & (totals["pores_with_sw"] == 0), np.nan, net_seen)
    return {
        "gross": totals["gross"],
        "net": totals["net"] * net_seen,
        "pay": totals["pay"] * pay_seen,
        "unknown": unknown,
        "net_to_gross": ratio("net", "gross")
        * np.where(unsure > _MOST_UNKNOWN * totals["gross"], np.nan, net_seen),
        "gross_tvd": totals["gross_tvd"],
        "net_tvd": totals["net_tvd"] * net_seen,
        "pay_tvd": totals["pay_tvd"] * pay_seen,
        "vsh": ratio("shale", "net"),
        "porosity": ratio("pores", "net"),
        "sw": ratio("water", "pores_with_sw"),
        "pay_porosity": ratio("pay_pores", "pay"),
        "pay_sw": ratio("pay_water", "pay_pores"),
        "k_arithmetic": ratio("k", "with_k"),
        "k_geometric": np.exp(ratio("log_k", "with_k")),
        "k_harmonic": ratio("with_k", "inverse_k"),
        "hydrocarbon_column": totals["hydrocarbon_column"] * pay_seen,
        "bad_hole_net": totals["bad_hole_net"] * net_seen,
        "bad_hole_pay": totals["bad_hole_pay"] * pay_seen,
    }

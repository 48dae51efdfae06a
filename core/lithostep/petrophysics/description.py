"""An evaluation in words, for prints and file headers."""

from collections.abc import Iterator

import numpy as np

from lithostep.petrophysics.model import EvaluatedZone, Evaluation
from lithostep.petrophysics.parameters import PARAMETERS
from lithostep.petrophysics.summary import ZoneSummary, summarise

_CUTOFFS = ("vsh_cutoff", "porosity_cutoff", "sw_cutoff")


def headline(row: ZoneSummary) -> str:
    """A row of the summary in a sentence."""
    if np.isnan(row.net):
        return f"{row.zone}: the logs cannot tell net rock."
    said = [f"net {row.net:,.1f} of {row.gross:,.1f} {row.unit}"]
    said += [f"pay {row.pay:,.1f} {row.unit}" if np.isfinite(row.pay) else "pay not known"]
    if row.pay > 0:
        said[-1] += f" with φ {row.pay_porosity:.3f} and Sw {row.pay_sw:.2f}"
    if row.bad_hole_pay >= 0.05:
        said[-1] += f" ({row.bad_hole_pay:,.1f} {row.unit} in bad hole)"
    if row.unknown >= 0.05 and np.isfinite(row.pay):
        said += [f"{row.unknown:,.1f} {row.unit} not known"]
    return f"{row.zone}: {', '.join(said)}."


def describe(evaluation: Evaluation) -> list[str]:
    """The result, the logs, what was stated, and what was assumed."""
    *zones, whole = summarise(evaluation)
    lines = [headline(row) for row in (whole, *(row for row in zones if row.pay > 0))]
    lines.append(f"Logs: {', '.join(curve.name for curve in evaluation.inputs.values())}.")
    stated = evaluation.settings.stated
    usual = [
        (name, PARAMETERS[name].default)
        for name in _CUTOFFS
        if all((e.name, e.zone) != (name, "") for e in stated)
    ]
    by_title = {"Default cut-offs": usual} if usual else {}
    for each in stated:
        by_title.setdefault(f"Stated for {each.zone or 'the whole well'}", []).append((each.name, each.value))
    for title, values in by_title.items():
        lines.append(f"{title}: {'; '.join(_said(evaluation, *each) for each in values)}.")
    return lines + [note.text for note in evaluation.notes]


def _said(evaluation: Evaluation, name: str, value: float | str | None) -> str:
    spec = PARAMETERS[name]
    text = dict(spec.choices)[value] if isinstance(value, str) else f"{value:g} {unit_of(evaluation, name)}"
    return f"{spec.title} {text}".strip()


def parameter_rows(evaluation: Evaluation) -> Iterator[tuple[str, str, float | str, str, str]]:
    """Zone, parameter, value, unit and source, for all that bears on the result."""
    for zone in {zone.zone.name: zone for zone in evaluation.zones}.values():
        for name in zone.used:
            if (value := zone.parameters[name]) is not None:
                yield zone.zone.name, name, value, unit_of(evaluation, name), source_of(zone, name)


def unit_of(evaluation: Evaluation, name: str) -> str:
    """That of a parameter in this well: the gamma lines are in the log's own."""
    gamma = evaluation.inputs.get("gamma")
    return gamma.symbol if gamma and name in ("gamma_clean", "gamma_shale") else PARAMETERS[name].unit


def source_of(zone: EvaluatedZone, name: str) -> str:
    if name in zone.stated:
        return "stated"
    if PARAMETERS[name].default is not None:
        return "default"
    return "picked, varies" if np.ndim(zone.values[name]) and np.ptp(zone.values[name]) else "picked"

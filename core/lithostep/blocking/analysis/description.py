"""A fit's settings in words, for prints and file headers."""

from lithostep.blocking.model import LayerModel
from lithostep.blocking.settings import Picks


def describe(model: LayerModel, symbols: bool = True) -> list[str]:
    """Units are given by their `symbols`, or as the file spelt them."""
    settings = model.settings
    unit = model.well.depth_unit
    lines = [
        f"{len(model):,} layers, {model.thicknesses.mean():.3g} {unit} thick on average",
        f"Persistence λ {settings.persistence:g}",
    ]
    for log, curve, levels in zip(settings.used, model.space.curves, model.space.levels, strict=True):
        own_unit = "decades" if log.logarithmic else curve.symbol if symbols else curve.unit
        sigma = f"{log.sigma * model.sigma_scale:.4g} {own_unit}".rstrip()
        sigma += f", weight {log.weight:g}" if log.weight != 1 else ""
        lines.append(f"{curve.name}: σ {sigma}, {len(levels)} levels from {levels[0]:g} to {levels[-1]:g}")
    noise, picks = settings.noise, settings.picks
    correlation = f"length {noise.correlation_length:g} {unit}, share {noise.correlated_share:g}"
    options = {
        "λ varies with depth, as learned": settings.learned and model.problem.varying,
        f"Least thickness {settings.least_thickness:g} {unit}": settings.least_thickness,
        f"Correlated noise: {correlation}": noise.correlation_length,
        f"Spikes up to {noise.spike_width:g} {unit} removed": noise.spike_width,
        f"σ grows by {noise.washout:g} of itself for each inch of washout": noise.washout,
        "Values flagged as spoiled are left out": model.flagged_well,
        "The well's flags on spoiled logs are ignored": model.well.flags and not settings.skip_flagged,
        f"Trends in layers, length {settings.trend_length:g} {unit}": settings.trend,
        f"Sonic and density averaged: {settings.averaging}": model.averages,
        "Rocks are named by their minerals": settings.mineral_rocks,
        "Tops are boundaries": settings.tops_are_boundaries,
        f"Own settings in {', '.join(zone.top for zone in settings.zones)}": settings.zones,
        f"Intervals marked as noisy: {len(noise.intervals)}": noise.intervals,
        f"By hand: {len(picks.pins)} pinned, {len(picks.joins)} joined, {len(picks.rocks)} named": picks
        != Picks(),
    }
    return lines + [line for line, is_on in options.items() if is_on] + _costs(model)


def _costs(model: LayerModel) -> list[str]:
    """What was minimised."""
    if model.cost_is_minimum:
        return [f"Cost {model.cost:.1f}: the exact minimum"]
    noise, dropped = model.settings.noise, model.fit.dropped
    logs = "whitened" if noise.correlation_length and noise.correlated_share else "measured"
    return [
        f"Boundaries: least cost on the {logs} logs, {model.boundary_cost:.1f}"
        + (f"; then {dropped:,} dropped" if dropped else ""),
        f"Levels: best on the measured logs between these boundaries, cost {model.cost:.1f}",
    ]

"""A fit's settings in words, for prints and file headers."""

from lithostep.blocking.model import LayerModel


def describe(model: LayerModel) -> list[str]:
    settings, unit = model.settings, model.well.depth_unit
    lines = [
        f"{len(model):,} layers, {model.thicknesses.mean():.3g} {unit} thick on average",
        f"Persistence λ {settings.persistence:g}",
    ]
    for log, curve, levels in zip(settings.used, model.space.curves, model.space.levels, strict=True):
        sigma = (
            f"{log.sigma * model.sigma_scale:.4g} {'decades' if log.logarithmic else curve.symbol}".rstrip()
        )
        lines.append(f"{curve.name}: σ {sigma}, {len(levels)} levels from {levels[0]:g} to {levels[-1]:g}")
    return lines

"""The tracks of a VSP."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QSizeF

from lithostep import Control, Well
from lithostep.arrays import round_step, significant
from lithostep.project import Entry
from lithostep.project.display.layout import TrackLayout, TrackSpec
from lithostep.project.display.styles import default_style
from lithostep.project.vsp import VSP_RECORD
from lithostep.velocity import VelocityModel, point_velocities
from lithostep_app.views.checkshots.items import (
    SHOT_COLOUR,
    SONIC_COLOUR,
    LevelPoints,
    filled,
    residual_items,
)
from lithostep_app.views.tracks.export import save_scene
from lithostep_app.views.tracks.items import CurveItem, DepthLines, Ranges, StepItem
from lithostep_app.views.tracks.scene import Heading, Item, Scale, Scene, TrackKind, round_scale
from lithostep_app.views.tracks.well_scene import well_scene
from lithostep_app.workspaces.vsp.corridor import stack_items, upgoing_items
from lithostep_app.workspaces.vsp.shown import Shown, compute
from lithostep_app.workspaces.vsp.wiggles import Wiggles

TIMES, ALIGNED, RESIDUAL, VELOCITY, AVERAGE = (
    f"vsp.{name}" for name in ("times", "aligned", "residual", "velocity", "average")
)
UPGOING, CORRIDOR = "vsp.upgoing", "vsp.corridor"
OWN_KINDS = {
    TIMES: TrackKind("First breaks", 1.6),
    ALIGNED: TrackKind("Traces aligned on the fit", 1.1),
    RESIDUAL: TrackKind("Residual", 0.7),
    VELOCITY: TrackKind("Interval velocity", 1.9),
    AVERAGE: TrackKind("Average and RMS velocity", 0.9),
    UPGOING: TrackKind("Upgoing waves in two-way time", 1.5),
    CORRIDOR: TrackKind("Corridor stack", 0.8),
}
_POINT_ERROR = 0.1
"""Point-to-point velocities are taken over enough levels to be uncertain by no more than this share."""
_PICK_COLOUR = "#d9480f"


def vsp_layout(entry: Entry) -> TrackLayout:
    gamma = entry.well.best_of("gamma")
    hidden = (ALIGNED, UPGOING, CORRIDOR) if entry.get(VSP_RECORD) is None else (AVERAGE,)
    own = (TrackSpec(kind=name, width=kind.width) for name, kind in OWN_KINDS.items() if name not in hidden)
    return TrackLayout((*([TrackSpec((default_style(gamma),), width=0.9)] if gamma else []), *own))


def picked_interval(shown: Shown) -> tuple[float, float]:
    top, base = float(shown.levels.md[0]), float(shown.levels.md[-1])
    margin = max(0.02 * (base - top), 1.0)
    return top - margin, base + margin


def time_scale(shown: Shown, kind: str) -> Scale:
    if kind == ALIGNED:
        reach = max(10.0, round_step(5 * shown.record.traces.interval_ms)) if shown.record else 10.0
        return Scale(-reach, 2 * reach)
    times = shown.observed_ms[shown.levels.used]
    later = times + (0.3 * np.ptp(times) if shown.record and len(times) else 0)
    return round_scale(np.concatenate([times, later]), 20.0, 0.02)


def with_vsp(
    scene: Scene,
    shown: Shown,
    trial: tuple[int, float] | None,
    level: int | None = None,
) -> Scene:
    """`trial` is a level that is being dragged, with its time in ms."""
    levels, model, statuses, observed = shown.levels, shown.model, shown.statuses, shown.observed_ms
    if trial:
        observed[trial[0]] = trial[1]
    items: dict[str, tuple[Item, ...]] = {}
    for kind, title, zeros in (
        (TIMES, "First break", 0 * observed),
        (ALIGNED, "Pick − fit", shown.expected_ms),
    ):
        scale = time_scale(shown, kind)
        heading = Heading(title, "ms", scale, _PICK_COLOUR)
        items[kind] = (
            LevelPoints(levels.md, observed - zeros, scale, statuses, _PICK_COLOUR, heading=heading),
        )
        if shown.record and (receivers := shown.receivers):
            shifts = np.interp(receivers.md, levels.md, zeros)
            items[kind] = (
                Wiggles(shown.record.traces, receivers.index, receivers.md, scale, shifts),
                *items[kind],
            )
    if shown.corridor:
        items |= {UPGOING: upgoing_items(shown.corridor), CORRIDOR: stack_items(shown.corridor)}
    marks: list[Item] = []
    if model:
        items[RESIDUAL] = residual_items(levels.md, model.residuals_ms, statuses, model.sigma_t_ms)
        items[VELOCITY] = _velocity_items(model)
        items[AVERAGE] = _average_items(model)
        marks.append(DepthLines(model.boundaries, "accent", 0.45, fade=True, derived=True))
    if level is not None and level < len(levels):
        marks.append(DepthLines(levels.md[level : level + 1], SHOT_COLOUR, 0.3, 5))
    return replace(filled(scene, items, levels.md), focus=picked_interval(shown)).adding(*marks)


def _velocity_items(model: VelocityModel) -> tuple[Item, ...]:
    well, levels = model.well, model.levels
    metres = well.metres_per_unit
    unit = f"{well.depth_unit}/s"
    # From the picks and not the layers, so that it stays still while the resolution changes.
    usual = np.ptp(levels.vertical[levels.used]) / np.ptp(levels.time[levels.used]) / metres
    step = round_step(usual / 8)
    scale = Scale(float(np.floor(0.5 * usual / step) * step), float(np.ceil(1.75 * usual / step) * step))
    tops, bases, speeds = point_velocities(levels, np.sqrt(2) * model.sigma_t_ms / 1000 / _POINT_ERROR)
    thinned = len(tops) < len(point_velocities(levels)[0])
    over = f"Over {significant(np.median(bases - tops), 1):g} {well.depth_unit}"
    raw = Heading(over if thinned else "Point to point", unit, scale, "faint")
    fitted = Heading("Layers ± σ", unit, scale, "accent")
    lows, highs = (model.velocity - model.velocity_sd) / metres, (model.velocity + model.velocity_sd) / metres
    return (
        StepItem(tops, bases, speeds / metres, scale, "frame", 1.0, heading=raw),
        *_sonic_items(well, unit, scale),
        Ranges(model.tops, model.bases, lows, highs, scale, opacity=0.3, derived=True),
        StepItem(
            model.tops, model.bases, model.velocity / metres, scale, "accent", heading=fitted, derived=True
        ),
    )


def _sonic_items(well: Well, unit: str, scale: Scale) -> list[Item]:
    sonic = well.best_of("sonic")
    if sonic is None or sonic.unit_doubt:
        return []
    heading = Heading(f"Sonic {sonic.name}", unit, scale, SONIC_COLOUR)
    return [CurveItem(well.depth, sonic.values_in(unit), scale, SONIC_COLOUR, opacity=0.4, heading=heading)]


def _average_items(model: VelocityModel) -> tuple[Item, ...]:
    md = np.union1d(model.boundaries, np.linspace(model.tops[0], model.bases[-1], 200))
    metres = model.well.metres_per_unit
    unit = f"{model.well.depth_unit}/s"
    average, rms = model.average_velocity(md) / metres, model.rms_velocity(md) / metres
    scale = round_scale(np.concatenate([average, rms]), 200.0, 0.05)
    return tuple(
        CurveItem(md, values, scale, colour, 1.5, heading=Heading(title, unit, scale, colour), derived=True)
        for title, values, colour in (("Average", average, SHOT_COLOUR), ("RMS", rms, "#b5651d"))
    )


def save_plot(path: Path, entry: Entry) -> None:
    """The workspace's default view, made without the window."""
    shown = compute(entry, Control())
    scene = with_vsp(well_scene(entry.well, vsp_layout(entry)), shown, None)
    save_scene(path, scene, picked_interval(shown), QSizeF(1100, 1300))

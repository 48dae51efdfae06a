"""The fit drawn on the depth tracks."""

from dataclasses import replace

import numpy as np

from lithostep import LayerModel
from lithostep.blocking import Labels, Picks
from lithostep.project import Entry
from lithostep.project.blocking import LABELS, blocking_settings
from lithostep.project.display.layout import TrackLayout, TrackSpec, default_layout
from lithostep.project.memo import remembered
from lithostep_app.views.tracks.catalogue import TRACK_KINDS
from lithostep_app.views.tracks.items import Bands, CurveItem, DepthLines, StepItem, ValueLines
from lithostep_app.views.tracks.rocks import rock_item
from lithostep_app.views.tracks.scene import Item, Scale, Scene, Track, TrackKind
from lithostep_app.views.tracks.well_scene import scale_of
from lithostep_app.workspaces.blocking.chances_track import chance_items

OWN_KINDS = {
    "rock": replace(TRACK_KINDS["rock"], items=None),
    "confidence": TrackKind("Confidence", 0.9),
    "residuals": TrackKind("Residuals", 1.3),
    "ladder": TrackKind("Ladder of resolutions", 2.4),
    "chances": TrackKind("Learned probabilities", 0.7),
    "labels": TrackKind("Labelled rocks", 0.45),
}
_MUTED = 0.5
_default_layout = remembered(default_layout)


def blocking_layout(entry: Entry) -> TrackLayout:
    """The standard tracks, any other log that is in the fit, the rock column, and labels if there are any."""
    layout = _default_layout(entry.well, tuple(log.curve for log in blocking_settings(entry).used))
    kinds: tuple[str, ...] = ("rock",) if entry.get(LABELS) in (None, Labels()) else ("rock", "labels")
    kinds += ("chances",) if blocking_settings(entry).learned else ()
    return TrackLayout(
        layout.tracks + tuple(TrackSpec(kind=kind, width=OWN_KINDS[kind].width) for kind in kinds)
    )


def with_layers(scene: Scene, model: LayerModel, gridded: str | None = None) -> Scene:
    """Add step curves, boundaries, picks and rocks. The levels of the curve `gridded` run down its track."""
    tracks = tuple(_dressed(track, model, gridded) for track in scene.tracks)
    overlays = (
        Bands(tuple((noisy.top, noisy.base) for noisy in model.settings.noise.intervals), "warning"),
        DepthLines(np.union1d(model.tops, model.bases), "frame", 0.55, fade=True, derived=True),
        pin_lines(model.settings.picks),
    )
    return replace(scene, tracks=tracks, overlays=(*overlays, *scene.overlays))


def pin_lines(picks: Picks) -> DepthLines:
    ends = [end for pick in picks.rocks for end in (pick.top, pick.base)]
    return DepthLines(np.unique([*picks.pins, *ends]), "accent", width=2)


def _dressed(track: Track, model: LayerModel, gridded: str | None) -> Track:
    if track.spec.kind == "rock":
        return track.adding(rock_item(model, "Model" if model.settings.learned else "Rock"))
    if track.spec.kind == "chances":
        return track.adding(*chance_items(model))
    fitted = [
        style
        for style in track.spec.curves
        if style.curve in model.curves and style.look in ("line", "points")
    ]
    items: list[Item] = [
        replace(item, opacity=_MUTED) if fitted and isinstance(item, CurveItem) else item
        for item in track.items
    ]
    for style in fitted:
        log = model.curves.index(style.curve)
        scale = scale_of(style)
        levels = model.space.levels[log]
        if style.curve == gridded:
            items.append(ValueLines(levels, scale, style.colour, 0.3))
        items.append(ValueLines(levels, scale, style.colour, 0.7, tick=3))
        items.append(_blocked(model, log, scale, style.colour))
    return replace(track, items=tuple(items))


def _blocked(model: LayerModel, log: int, scale: Scale, colour: str) -> StepItem:
    steps = StepItem(
        model.tops,
        model.bases,
        model.averages.get(model.curves[log], model.levels[:, log]),
        scale,
        colour,
        derived=True,
    )
    if not model.settings.trend or model.curves[log] in model.averages:
        return steps
    return replace(
        steps, values=model.sloping_at(model.tops)[:, log], base_values=model.sloping_at(model.bases)[:, log]
    )

"""The fit drawn on the depth tracks."""

from dataclasses import replace

import numpy as np

from lithostep import LayerModel
from lithostep.project import Entry
from lithostep.project.blocking import blocking_settings
from lithostep.project.layout import TrackLayout, TrackSpec, default_layout
from lithostep.project.memo import remembered
from lithostep_app.tracks.catalogue import TRACK_KINDS
from lithostep_app.tracks.items import CurveItem, DepthLines, StepItem, ValueLines
from lithostep_app.tracks.rocks import rock_item
from lithostep_app.tracks.scene import Item, Scene, Track
from lithostep_app.tracks.well_scene import scale_of

OWN_KINDS = {"rock": replace(TRACK_KINDS["rock"], items=None)}
_MUTED = 0.5
_default_layout = remembered(default_layout)


def blocking_layout(entry: Entry) -> TrackLayout:
    """The standard tracks, any other log that is in the fit, and the rock column."""
    layout = _default_layout(entry.well, tuple(log.curve for log in blocking_settings(entry).used))
    return layout.inserting(len(layout.tracks), TrackSpec(kind="rock", width=OWN_KINDS["rock"].width))


def with_layers(scene: Scene, model: LayerModel, gridded: str | None = None) -> Scene:
    """Add step curves, boundaries and rocks. The levels of the curve `gridded` run down its whole track."""
    tracks = tuple(_dressed(track, model, gridded) for track in scene.tracks)
    boundaries = DepthLines(np.union1d(model.tops, model.bases), "frame", 0.55, fade=True, derived=True)
    return replace(scene, tracks=tracks, overlays=(boundaries, *scene.overlays))


def _dressed(track: Track, model: LayerModel, gridded: str | None) -> Track:
    if track.spec.kind == "rock":
        return track.adding(rock_item(model))
    fitted = [style for style in track.spec.curves if style.curve in model.curves]
    items: list[Item] = [
        replace(item, opacity=_MUTED) if fitted and isinstance(item, CurveItem) else item
        for item in track.items
    ]
    for style in fitted:
        log, scale = model.curves.index(style.curve), scale_of(style)
        levels = model.space.levels[log]
        if style.curve == gridded:
            items.insert(0, ValueLines(levels, scale, style.colour, 0.3))
        items.append(ValueLines(levels, scale, style.colour, 0.7, tick=3))
        items.append(
            StepItem(model.tops, model.bases, model.levels[:, log], scale, style.colour, derived=True)
        )
    return replace(track, items=tuple(items))

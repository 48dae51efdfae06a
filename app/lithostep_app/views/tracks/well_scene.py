"""From a well and a track layout to a scene."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lithostep import Well
from lithostep.project import Project
from lithostep.project.display.layout import TrackLayout
from lithostep.project.display.styles import CurveStyle
from lithostep.project.stratigraphy import top_colours
from lithostep_app.views.tracks.curve_items import CurveItems
from lithostep_app.views.tracks.curve_items import scale_of as scale_of
from lithostep_app.views.tracks.flag_item import flag_items
from lithostep_app.views.tracks.items import CurveItem, TopsItem
from lithostep_app.views.tracks.scene import Axis, Item, Scene, Track

_FIRST_VIEW_M = 160


def extent_of(well: Well) -> tuple[float, float]:
    """Never empty, even for a single sample."""
    return float(well.depth[0]), float(max(well.depth[-1], well.depth[0] + 0.1))


def curve_item(well: Well, style: CurveStyle) -> CurveItem:
    """A curve as a line, whatever its look."""
    return CurveItems(well).line(style)


def well_scene(
    well: Well,
    layout: TrackLayout,
    computed: Mapping[str, tuple[Item, ...]] | None = None,
    axis: Axis | None = None,
    items: CurveItems | None = None,
) -> Scene:
    """The layout's curves, and the well's flags and tops. `computed` holds the items of other tracks, and
    `items` draws the curves if there are more than the well's own."""
    items = items or CurveItems(well)
    tracks = tuple(
        Track(
            spec,
            (
                *(computed or {}).get(spec.kind, ()),
                *items.of(spec),
                *flag_items(well, (style.curve for style in spec.curves)),
            ),
            curves=tuple(filter(None, (items.well.find(style.curve) for style in spec.curves))),
        )
        for spec in layout.tracks
    )
    return Scene(
        well.name, axis or Axis("MD", well.depth_unit), extent_of(well), tracks, (TopsItem(well.tops),)
    )


def with_top_colours(scene: Scene, project: Project) -> Scene:
    """Each top in the colour that it has throughout the project."""
    colours = top_colours(project)
    overlays = (replace(i, colours=colours) if isinstance(i, TopsItem) else i for i in scene.overlays)
    return replace(scene, overlays=tuple(overlays))


def first_view(well: Well, layout: TrackLayout) -> tuple[float, float]:
    """A screenful where most of the layout's curves are present and lively."""
    depth = well.depth
    span = _FIRST_VIEW_M / well.metres_per_unit
    if depth[-1] - depth[0] < 1.5 * span:
        return extent_of(well)
    starts = np.linspace(depth[0], depth[-1] - span, 40)
    merit = np.zeros(len(starts))
    for style in (style for track in layout.tracks for style in track.curves if style.curve in well):
        shares = np.clip(scale_of(style).share(well.unspoiled[style.curve].values), 0, 1)
        for i, (first, last) in enumerate(np.searchsorted(depth, np.column_stack([starts, starts + span]))):
            present = shares[first:last][np.isfinite(shares[first:last])]
            merit[i] += len(present) * (1 + 4 * present.std()) if len(present) else 0
    top = float(starts[merit.argmax()])
    return top, top + span

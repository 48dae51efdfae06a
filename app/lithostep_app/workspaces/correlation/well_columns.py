"""One well's tracks on the panel, and the results that they wait for."""

from dataclasses import replace
from functools import partial

from lithostep import Control
from lithostep.project import Entry, TrackSpec
from lithostep.project.blocking import BLOCKING
from lithostep.project.display.styles import RESULT_PREFIXES
from lithostep.project.panel_geometry import layer_boundaries
from lithostep.project.panel_tracks import SharedTracks
from lithostep_app.views.tracks.catalogue import TRACK_KINDS
from lithostep_app.views.tracks.curve_items import CurveItems
from lithostep_app.views.tracks.flag_item import flag_items
from lithostep_app.views.tracks.items import HeadingOnly
from lithostep_app.views.tracks.results import Results, results_of
from lithostep_app.views.tracks.scene import Heading, Item, Track
from lithostep_app.workspaces.correlation.background import Task
from lithostep_app.workspaces.correlation.items import MeasuredDepths

DEPTH_WIDTH = 0.48
Computed = tuple[Results, dict[str, tuple[Item, ...]]]


def boundaries_task(entry: Entry) -> Task:
    """Tops move no layer, so a pick needs no new fit."""
    well = entry.well
    inputs = (well.curves, well.flags, well.depth_unit, well.depth[[0, -1]].tolist(), entry.get(BLOCKING))
    return Task(
        ("boundaries", entry.id), inputs, "Finding layer boundaries", partial(layer_boundaries, entry)
    )


def computed_task(entry: Entry, shared: SharedTracks) -> Task | None:
    """For the rocks, dips and computed curves among the tracks, if there are any."""
    names = [name for name in shared.layout.names if name.startswith(RESULT_PREFIXES)]
    kinds = {name: kind.items for name, kind in TRACK_KINDS.items() if kind.items and shared.layout.has(name)}

    def compute(control: Control) -> Computed:
        items = {name: make(entry, control) for name, make in kinds.items()}
        return results_of(entry, names, control), items

    wanted = entry.well.curves and (names or kinds)
    return Task(("tracks", entry.id), (entry, shared), "Computing tracks", compute) if wanted else None


def well_columns(
    entry: Entry, shared: SharedTracks, computed: Computed | None
) -> tuple[tuple[Track, ...], tuple[str, ...]]:
    """The well's measured depths and its tracks, and the curves that are not on the common scale."""
    well = entry.well
    specs, unscaled = shared.for_well(well)
    items = CurveItems(well)
    kinds: dict[str, tuple[Item, ...]] = {}
    if computed and computed[0].depth is well.depth:
        results, kinds = computed
        items = CurveItems(well.with_curves(*results.curves), results.points, logs=well)
    depths = MeasuredDepths(heading=Heading("MD", well.depth_unit))
    tracks = [Track(TrackSpec(kind="md", width=DEPTH_WIDTH), (depths,))]
    for spec, wanted in zip(specs, shared.layout.tracks, strict=True):
        flags = flag_items(well, (style.curve for style in spec.curves))
        drawn = (*kinds.get(spec.kind, ()), *items.of(spec), *flags)
        # The colours follow the scale above them, and a key would not fit so narrow a track.
        track = Track(spec, tuple(replace(i, key=None) if i.key and i.key.ends else i for i in drawn))
        if not track.headings and (spec.kind in TRACK_KINDS or wanted.curves):
            title = TRACK_KINDS[spec.kind].title if spec.kind in TRACK_KINDS else wanted.curves[0].curve
            lacking = "" if spec.curves or spec.kind in TRACK_KINDS else "no log"
            track = track.adding(HeadingOnly(heading=Heading(title, lacking, colour="faint")))
        tracks.append(track)
    return tuple(tracks), unscaled

"""Which plot goes in which track."""

import math
from dataclasses import replace

import numpy as np

from lithostep.dipmeter import Dips
from lithostep.project import Entry
from lithostep.project.dip_picks import DIP_PICKS, DipPicks, dip_sources
from lithostep.project.display.layout import TrackLayout, TrackSpec
from lithostep.well import convert
from lithostep_app.views.tracks.arrows import PATTERN_COLOURS, Arrows
from lithostep_app.views.tracks.items import Bands, CurveItem
from lithostep_app.views.tracks.scene import Heading, Item, Scale, Scene, TrackKind
from lithostep_app.workspaces.dips.items import Histograms, Roses, Sinusoids, Sticks
from lithostep_app.workspaces.dips.shown import Shown

MAIN, OTHER, POLAR = "dips.arrows", "dips.other", "dips.polar"
CYLINDER, STICKS, PADS = "dips.cylinder", "dips.sticks", "dips.pads"
CALIPERS = "dips.calipers"
GRADE = "dips.grade"
ROSES = "dips.roses"
HISTOGRAMS = "dips.histograms"
HOLE = "dips.hole"
OWN_KINDS = {
    CALIPERS: TrackKind("Calipers", 0.7),
    PADS: TrackKind("Pad curves", 1.4),
    OTHER: TrackKind("Unclustered dips", 1.4),
    MAIN: TrackKind("Arrow plot", 2.2),
    GRADE: TrackKind("Grade", 0.55),
    ROSES: TrackKind("Azimuth roses", 0.7),
    HISTOGRAMS: TrackKind("Dip histograms", 0.7),
    HOLE: TrackKind("Hole deviation", 0.7),
    POLAR: TrackKind("Linear polar plot", 1.4),
    CYLINDER: TrackKind("Cylinder plot", 1.4),
    STICKS: TrackKind("Stick plot", 1.0),
}
PLOTS = {
    "Arrow plot": (CALIPERS, OTHER, MAIN, GRADE, ROSES, HISTOGRAMS, HOLE),
    "Linear polar plot": (MAIN, POLAR, ROSES),
    "Cylinder plot": (PADS, MAIN, CYLINDER),
    "Stick plot": (MAIN, STICKS),
    "All plots": (MAIN, POLAR, CYLINDER, STICKS, ROSES),
}
_FIRST_DIPS = 70
PAD_COLOURS = ("#1769c4", "#c2571a", "#2e7d32", "#8e44ad")


def plot_layout(entry: Entry, plot: str = "Arrow plot") -> TrackLayout:
    sources = dip_sources(entry)
    imported = "imported" in sources and (
        len(sources) == 1 or (entry.get(DIP_PICKS) or DipPicks()).source == "imported"
    )
    kinds = [kind for kind in PLOTS[plot] if not (imported and kind in (OTHER, PADS, CALIPERS))]
    return TrackLayout(tuple(TrackSpec(kind=kind, width=OWN_KINDS[kind].width) for kind in kinds))


def first_depths(shown: Shown) -> tuple[float, float]:
    """As many dips as can be told apart, where they form the most red and blue patterns."""
    depth = shown.chosen.dips.depth
    count = min(_FIRST_DIPS, len(depth))
    merit = np.convolve(np.isin(shown.chosen.pattern_colours, ("red", "blue")), np.ones(count), "valid")
    best = np.flatnonzero(merit == merit.max())
    first = best[len(best) // 2]
    return float(depth[first]) - 1, float(depth[first + count - 1]) + 1


def with_dips(scene: Scene, shown: Shown, rows: list[int], metres_per_unit: float) -> Scene:
    lit = np.zeros(len(shown.chosen.dips), dtype=bool)
    lit[rows] = True
    tracks = tuple(
        track.adding(
            *(replace(item, derived=True) for item in _items(track.spec.kind, shown, lit, metres_per_unit))
        )
        for track in scene.tracks
    )
    depth = shown.chosen.dips.depth
    top, base = scene.extent
    focus = (float(depth[0]) - 1, float(depth[-1]) + 1) if len(depth) else (top, base)
    extent = min(top, focus[0]), max(base, focus[1])
    return replace(scene, tracks=tracks, extent=extent, focus=focus)


def _items(kind: str, shown: Shown, lit: np.ndarray, metres_per_unit: float) -> tuple[Item, ...]:
    chosen = shown.chosen
    arrows = replace(shown.arrows, lit=lit)
    colours = shown.colours[~chosen.rejected]
    compass = Scale(0, 360)
    if kind == MAIN:
        bands = (
            Bands(
                tuple((each.top, each.base) for each in chosen.patterns if each.colour == name), colour, 0.09
            )
            for name, colour in PATTERN_COLOURS.items()
        )
        return (*bands, arrows)
    if kind == OTHER:
        return (shown.other_arrows,) if shown.other_arrows else ()
    if kind in (POLAR, GRADE):
        title, unit, scale, values = (
            ("Azimuth", "°", compass, chosen.dips.azimuth)
            if kind == POLAR
            else ("Grade", "", Scale(0, 100), chosen.dips.grade)
        )
        return (
            replace(arrows, values=values, scale=scale, tails=False, heading=Heading(title, unit, scale)),
        )
    if kind == CYLINDER:
        # The wall shows the beds as they lie, whatever is removed elsewhere.
        beds = chosen.measured.take(~chosen.rejected)
        return (
            Sinusoids(beds, colours, metres_per_unit, heading=Heading("Cylinder", "° from north", compass)),
        )
    if kind == STICKS:
        azimuth = shown.display.section_azimuth
        heading = Heading("Sticks", f"{(azimuth + 180) % 360:g}° – {azimuth:g}°")
        return (Sticks(chosen.kept, colours, azimuth, heading=heading),)
    if kind == ROSES:
        return (Roses(chosen.kept, shown.interval, heading=Heading("Azimuth", "north up")),)
    if kind == HISTOGRAMS:
        return (
            Histograms(
                chosen.kept, shown.interval, arrows.scale.right, heading=Heading("Dip", "°", arrows.scale)
            ),
        )
    if kind == HOLE:
        return _hole(chosen.dips)
    return _calipers(shown, metres_per_unit < 1) if kind == CALIPERS else _pads(shown) if kind == PADS else ()


def _hole(dips: Dips) -> tuple[Item, ...]:
    """Arrows of the hole's own deviation and azimuth."""
    known = dips.take(np.isfinite(dips.deviation))
    if not len(known):
        return ()
    scale = Scale(0, float(10 * (known.deviation.max() * 1.2 // 10 + 1)))
    hole = replace(known, dip=known.deviation, azimuth=known.hole_azimuth)
    colours, filled = np.full(len(hole), "#8d5a2b"), np.ones(len(hole), dtype=bool)
    return (Arrows(hole, hole.dip, scale, colours, filled, apart=22, heading=Heading("Hole", "°", scale)),)


def _calipers(shown: Shown, in_feet: bool) -> tuple[Item, ...]:
    if shown.result:
        run = shown.result.run
        depth = run.depth
        curves = {"C1": run.c1, "C2": run.c2}
    else:
        depth = shown.chosen.dips.depth
        curves = {"Diameter": shown.chosen.dips.diameter}
    every = np.concatenate([values[:: 1 + len(depth) // 2000] for values in curves.values()])
    if not np.isfinite(every).any():
        return ()
    unit, step = ("in", 2) if in_feet else ("mm", 50)
    low, high = convert(np.nanpercentile(every, [0.5, 99.5]), "m", unit) / step
    scale = Scale(step * math.floor(low - 0.2), step * math.ceil(high + 0.2))
    return tuple(
        CurveItem(
            depth, convert(values, "m", unit), scale, colour, heading=Heading(name, unit, scale, colour)
        )
        for (name, values), colour in zip(curves.items(), PAD_COLOURS, strict=False)
    )


def _pads(shown: Shown) -> tuple[Item, ...]:
    """Side by side, each on a scale of its own."""
    if not shown.result:
        return ()
    run = shown.result.run
    items = list[Item]()
    for index, (values, colour) in enumerate(zip(run.pads.T, PAD_COLOURS, strict=True)):
        sample = values[:: 1 + len(values) // 5000]
        if np.isfinite(sample).any():
            low, high = np.nanpercentile(sample, [1, 99])
            span = float(high - low) or 1.0
            items.append(
                CurveItem(run.depth, values, Scale(low - index * span, low + (4 - index) * span), colour)
            )
    return tuple(items)

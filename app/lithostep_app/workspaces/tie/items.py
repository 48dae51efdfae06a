"""The curves and traces that are drawn in a tie's own tracks."""

from dataclasses import replace

import numpy as np

from lithostep.arrays import significant
from lithostep.project import Entry
from lithostep.project.display.styles import default_style
from lithostep.project.drift import calibration
from lithostep.project.tie_logs import density_log, impedance_log, impedance_slowness
from lithostep.project.tie_seismic import SeismicAtWell
from lithostep.project.tie_setup import tie_setup
from lithostep.project.tie_stretch import PLAUSIBLE_CHANGE, Stretch
from lithostep.seismic import Tie
from lithostep.well import FAMILIES
from lithostep_app.views.tracks.flag_item import flag_items
from lithostep_app.views.tracks.items import CurveItem, Ranges, StepItem, ValueLines
from lithostep_app.views.tracks.scene import Axis, Heading, Item, Scale, Track
from lithostep_app.views.tracks.well_scene import scale_of
from lithostep_app.views.well_seismic.tracks import (
    ColouredTraces,
    Wiggles,
    curve,
    scale_for,
    wiggles,
)

_REPEATS = 5
_DENSITY = FAMILIES["density"]


def log_items(entry: Entry, tie: Tie, axis: Axis) -> dict[str, tuple[Item, ...]]:
    sonic = calibration(entry)
    depth = entry.well.depth
    r = tie.model.coefficients
    # The scales are for the window: a log may begin in the sea.
    times = tie.model.top_ms + tie.shift_ms
    tied = (times >= tie.times[0]) & (times <= tie.times[-1])
    tied |= not np.any(r[tied[1:]])
    strongest = significant(np.abs(r[tied[1:]]).max(), 1)
    cells, impedance = axis.back(times), tie.model.impedance
    slowness = impedance_slowness(entry, sonic)
    density = impedance_log(entry, slowness) * slowness
    style, scale, log = default_style(sonic.sonic), Scale(*_DENSITY.scale), density_log(entry)
    # Density that was not measured is grey.
    logged = np.isfinite(entry.well.unspoiled[log.name].values) if log else np.zeros(len(depth), bool)
    assumed = "Constant" if tie_setup(entry).density.lower() == "constant" else "Gardner"
    title, colour = ("Density", _DENSITY.colour) if log else (assumed, "faint")
    name = f"Pseudo {angle:g}°" if (angle := tie_setup(entry).angle_deg) else "Impedance"
    return {
        "logs": (
            curve("Sonic", sonic.curve.symbol, depth, sonic.curve.values, style.colour, scale_of(style)),
            CurveItem(depth, np.where(logged, np.nan, density), scale, "faint"),
            curve(title, _DENSITY.unit, depth, np.where(logged, density, np.nan), colour, scale),
            *flag_items(entry.well, [each.name for each in (sonic.sonic, log) if each]),
        ),
        "impedance": (curve(name, "", cells, impedance, "text", scale_for(impedance[tied])),),
        "reflectivity": (curve("Reflectivity", "", cells[1:], r, "text", Scale(-strongest, strongest)),),
    }


def running_items(tie: Tie, axis: Axis) -> tuple[Item, ...]:
    if not len(tie.running_correlation):
        return ()
    scale = Scale(-1, 1)
    line = curve("Match", "", axis.back(tie.times), tie.running_correlation, "accent", scale)
    return ValueLines(np.zeros(1), scale, "frame"), replace(line, derived=True)


def stretch_items(stretch: Stretch) -> tuple[Item, ...]:
    """The change of velocity as bars, which are red where it is not plausible."""
    changes, tops, bases = stretch.changes, stretch.depths[:-1], stretch.depths[1:]
    edge = float(max(PLAUSIBLE_CHANGE, 10 * np.ceil(np.abs(changes).max() / 10)))
    scale, wild = Scale(-edge, edge), np.abs(changes) > PLAUSIBLE_CHANGE
    bars = (
        Ranges(tops[rows], bases[rows], np.zeros(rows.sum()), changes[rows], scale, colour, 0.3)
        for rows, colour in ((~wild, "warning"), (wild, "error"))
    )
    heading = Heading("Stretch", "%", scale, "warning")
    return *bars, StepItem(tops, bases, changes, scale, "warning", 1.5, heading=heading, derived=True)


def seismic_item(seismic: SeismicAtWell, full: float, *, coloured: bool) -> Item:
    """The tied trace among its neighbours, or repeated if it has none."""
    near = seismic.beside
    if near.count == 1:
        repeated = np.tile(near.trace(0), (_REPEATS, 1))
        return wiggles("Seismic", near.times, repeated, full, "text", coloured=coloured, remark="repeated")
    values = near.values.astype(float)
    return wiggles("Seismic", near.times, values, full, "text", seismic.beside_index, coloured=coloured)


def with_one_gain(tracks: tuple[Track, ...]) -> tuple[Track, ...]:
    """Wiggles swing as far for one amplitude in every track, however wide it is, as in the narrowest."""

    def spacing(track: Track, item: Item) -> float:
        wiggling = isinstance(item, Wiggles) and not isinstance(item, ColouredTraces)
        return track.spec.width / (len(item.traces) + 1) if isinstance(item, Wiggles) and wiggling else 0

    least = min(filter(None, (spacing(track, item) for track in tracks for item in track.items)), default=0)

    def gained(track: Track, item: Item) -> Item:
        wide = spacing(track, item)
        return replace(item, full=item.full * wide / least) if isinstance(item, Wiggles) and wide else item

    return tuple(replace(track, items=tuple(gained(track, i) for i in track.items)) for track in tracks)

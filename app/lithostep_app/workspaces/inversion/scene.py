"""The tracks of an inversion. Built on a worker thread."""

from dataclasses import dataclass

import numpy as np

from lithostep import Control
from lithostep.arrays import Floats
from lithostep.project import Entry, Project
from lithostep.project.inversion import well_impedance, well_inversion
from lithostep.project.tie import well_tie
from lithostep.seismic import ImpedanceModel, Inversion, recursive_inversion
from lithostep.seismic.recursive import errors_at_well
from lithostep_app.seismograms.tracks import (
    RESIDUAL_COLOUR,
    SYNTHETIC_COLOUR,
    curve,
    scale_for,
    tied_axis,
    time_scene,
    track,
    wiggles,
)
from lithostep_app.tracks.items import StepItem
from lithostep_app.tracks.scene import Heading, Item, Scene


@dataclass(frozen=True, eq=False)
class Shown:
    result: Inversion
    scene: Scene
    errors: dict[str, float]


def shown_inversion(project: Project, entry: Entry, control: Control) -> Shown:
    result, log = well_inversion(project, entry, control), well_impedance(project, entry, control)
    axis, times = tied_axis(entry, well_tie(project, entry, control).shift_ms), result.times
    scale, full, model = scale_for(log.impedance), float(np.abs(result.trace).max()), result.model
    well = curve("Well", "(m/s)(g/cm³)", axis.back(log.top_ms), log.impedance, "faint", scale)

    def steps(title: str, layers: ImpedanceModel, colour: str, offset: Floats | float = 0.0) -> Item:
        edges = axis.back(np.r_[layers.top_ms, max(times[-1], layers.top_ms[-1])])
        heading = Heading(title, "", scale, colour) if title else None
        values, width = layers.impedance + offset, 2.0 if title else 0.5
        return StepItem(edges[:-1], edges[1:], values, scale, colour, width, heading=heading, derived=True)

    bounds = [steps("", model, SYNTHETIC_COLOUR, sign * result.impedance_sd) for sign in (-1, 1)]
    recursive = curve(
        "Recursive", "", axis.back(times), recursive_inversion(result, log), RESIDUAL_COLOUR, scale
    )
    scene = time_scene(
        entry,
        axis,
        (times[0], times[-1]),
        track(well, steps("Start", result.start, "#0b8a3e"), width=2),
        track(well, *bounds, steps("Result ± σ", model, SYNTHETIC_COLOUR), width=2),
        track(well, recursive, width=2),
        track(wiggles("Trace", times, result.trace, full, "text")),
        track(wiggles("Fit", times, result.synthetic, full, SYNTHETIC_COLOUR)),
        track(wiggles("Residual", times, result.trace - result.synthetic, full, RESIDUAL_COLOUR)),
    )
    return Shown(result, scene, errors_at_well(result, log))

"""A well's inversion beside the well."""

from dataclasses import dataclass

import numpy as np

from lithostep import Control
from lithostep.arrays import Floats
from lithostep.phrases import percent
from lithostep.project import Entry, Project
from lithostep.project.inversion import well_inversion, well_smooth_inversion
from lithostep.project.inversion_basis import basis_of
from lithostep.project.inversion_setup import inversion_setup
from lithostep.project.relations import active_relation, on_active_relation
from lithostep.project.tie_setup import tie_setup
from lithostep.project.well_synthetic import well_synthetic
from lithostep.seismic import ImpedanceModel, Inversion, Tie, Traces, recursive_inversion
from lithostep.seismic.inversion.blind import smoothed
from lithostep.seismic.inversion.filtering import ln_on_samples
from lithostep.seismic.inversion.recursive import errors_at_well
from lithostep.seismic.inversion.smooth import RESOLUTION_MS
from lithostep_app.views.tracks.scene import Scene
from lithostep_app.views.well_seismic.tracks import RESIDUAL_COLOUR, tied_axis, time_scene, track
from lithostep_app.workspaces.inversion.tracks import Result, ResultItems, fit_tracks, scale_over


@dataclass(frozen=True, eq=False)
class Shown(ResultItems):
    entry: Entry
    method: str
    log: ImpedanceModel
    recursive: Floats | None
    noise_share: float
    """Of the trace's power, as the tie implies."""
    relation: str
    tie_verdict: str
    warnings: tuple[str, ...]
    synthetic: Traces
    from_tie: dict[str, float | None]
    """What the settings that are left blank stand for, by their paths."""
    errors: dict[str, float]
    """RMS differences from the log; for layers only."""
    tie: Tie

    @property
    def unblind_start(self) -> str:
        """What the layers start from, if that may have seen the log. No blind test is then of this result."""
        setup = inversion_setup(self.entry)
        if not self.layers:
            return ""
        return "an edited model" if setup.edited else "the log" if setup.start == "log" else ""

    @property
    def layers(self) -> Inversion | None:
        return self.result if isinstance(self.result, Inversion) else None

    @property
    def fit_text(self) -> str:
        misfit = self.result.misfits[-1] if isinstance(self.result, Inversion) else self.result.misfit
        overfit = ", so noise is being fitted" if self.layers and misfit < self.noise_share / 4 else ""
        return (
            f"Misfit {percent(misfit)}, where the tie implies {percent(self.noise_share)} of noise{overfit}."
        )

    def scene(self, start: ImpedanceModel | None, narrow: bool) -> Scene:
        """`start` is as edited. `narrow` leaves room for a section."""
        times = self.result.times
        log = self.line("Well log", self.log.top_ms, self.log.impedance, "faint")
        truth = self.line("Well" if self.unblind_start else "Well, withheld", *self._truth(), "text")
        *band, found = self.found()
        tracks = [
            track(log, self.start(start), width=2),
            track(*band, truth, found, width=2 + (not narrow)),
        ]
        if not narrow:
            if self.recursive is not None:
                recursive = self.line("Recursive", times, self.recursive, RESIDUAL_COLOUR)
                tracks.append(track(truth, recursive, width=2))
            tracks += fit_tracks(self.result)
        return time_scene(
            self.entry,
            self.axis,
            (times[0], times[-1]),
            *tracks,
            depth_width=0 if narrow and self.entry.well.tops else 1.0 if narrow else 0.7,
            names_width=2 if narrow else 1.6,
        )

    def _truth(self) -> tuple[Floats, Floats]:
        """The log at the resolution that uncertainties and scores are stated for."""
        times = self.result.times
        values = np.exp(smoothed(ln_on_samples(self.log, times), times[1] - times[0], RESOLUTION_MS))
        return times, np.where((times >= self.log.top_ms[0]) & (times <= self.log.top_ms[-1]), values, np.nan)


def shown_inversion(project: Project, entry: Entry, control: Control) -> Shown:
    basis, method = basis_of(project, entry, control), inversion_setup(entry).chosen_method
    result: Result
    if method == "layers":
        result = well_inversion(project, entry, control)
        noise = 1 - (basis.settings(inversion_setup(entry)).tie_correlation or 0) ** 2
    else:
        result = well_smooth_inversion(project, entry, control)
        noise = result.noise_share
    timed = on_active_relation(project, entry, control)
    logged = np.percentile(basis.log.at(np.linspace(result.times[0], result.times[-1], 2000)), [0.5, 99.5])
    # A start that is being dragged must not move its own scale.
    spanned = logged if isinstance(result, Inversion) else np.r_[logged, result.impedance]
    return Shown(
        result,
        tied_axis(timed, basis.tie),
        scale_over(spanned),
        entry,
        method,
        basis.log,
        recursive_inversion(result, basis.log) if isinstance(result, Inversion) else None,
        noise,
        active_relation(project, entry, control).name,
        basis.verdict,
        basis.warnings,
        well_synthetic(project, timed, result),
        {
            "fit.scale": basis.tie.scale,
            "fit.tie_correlation": basis.correlation,
            "fit.q": tie_setup(entry).match.q,
        },
        errors_at_well(result, basis.log) if isinstance(result, Inversion) else {},
        basis.tie,
    )

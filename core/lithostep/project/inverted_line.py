"""The inversion of a well's line, started from all the wells on it, and judged by leaving each out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lithostep.arrays import Floats
from lithostep.control import Control
from lithostep.errors import LithostepError
from lithostep.named_choices import CheckedChoices
from lithostep.notebook import short_repr
from lithostep.phrases import listed
from lithostep.project.document import Entry, Project
from lithostep.project.drift import has_sonic
from lithostep.project.inversion_basis import Basis, basis_of
from lithostep.project.inversion_setup import InversionSetup, inversion_setup
from lithostep.project.line_wells import WellOnLine, on_line, wells_on_line
from lithostep.project.structure import structure_of
from lithostep.project.tie_setup import tie_setup
from lithostep.seismic import BlindScore, Traces, blind_score
from lithostep.seismic.inversion.filtering import ln_on_samples
from lithostep.seismic.inversion.line import PathLog, invert_section, start_section
from lithostep.seismic.inversion.sampled import FILTERS
from lithostep.seismic.matching.result import Verdict
from lithostep.seismic.matching.verdict import RANKS
from lithostep.seismic.structure import Structure

_LEAST_SAMPLES = 16
_SPREADS = (0.02, 0.3)


@dataclass(frozen=True, eq=False)
class LineInversion(CheckedChoices):
    """An impedance section, from `line_inversion`. Its sections share their places and times.

    Attributes
    ----------
    line : Traces
        The measured line, whole.
    start, impedance : Traces
        Before and after, in (m/s)(g/cm³).
    impedance_sd : Traces
        One standard deviation, which grows away from the wells. NaN unless the method is "smooth".
    wells : tuple of Entry
        Those that the start model is made of.
    notes : tuple of str
        Reasons for doubt.
    tied : Entry or None
        The well whose tie gives the line its wavelet, scale and noise. It is another than the one asked for
        if that does not tie.
    tie_verdict : {"good", "weak", "none"}
        On that tie.
    """

    line: Traces
    start: Traces
    impedance: Traces
    impedance_sd: Traces
    wells: tuple[Entry, ...]
    notes: tuple[str, ...]
    tied: Entry | None = None
    tie_verdict: Verdict = "none"

    __repr__ = short_repr


@dataclass(frozen=True, eq=False)
class PlacedBasis:
    basis: Basis
    places_at: Callable[[Floats], Floats]
    """Fractional trace indices at two-way times."""
    off_line_m: float

    def smooth_log(self, smoothing_ms: float) -> PathLog:
        log = self.basis.smooth_log(None, smoothing_ms)
        return PathLog(log.top_ms, self.places_at(log.top_ms), log.impedance, self.off_line_m)


def own_well(project: Project, entry: Entry, control: Control | None) -> PlacedBasis:
    """Along its path; or at its tied trace, if that was chosen by hand or its position is unknown."""
    basis = basis_of(project, entry, control)
    seismic = basis.seismic
    found = on_line(project, seismic.line, entry, control)
    if found and seismic.position and tie_setup(entry).trace is None:
        return _placed(basis, found)
    return PlacedBasis(basis, lambda times: np.full(len(times), float(seismic.index)), 0.0)


def _placed(basis: Basis, well: WellOnLine) -> PlacedBasis:
    md_at = well.relation.times.md_at
    away = np.nan_to_num(well.distances_m(md_at(basis.tie.times))).mean()
    return PlacedBasis(basis, lambda times: well.places(md_at(times)), float(away))


def _wells(project: Project, entry: Entry, control: Control) -> tuple[list[PlacedBasis], list[str]]:
    """The well itself first, and why others on its line are missing."""
    wells, notes = [own_well(project, entry, control)], []
    for well in wells_on_line(project, wells[0].basis.seismic.line, control):
        other = well.entry
        if other.id == entry.id or not has_sonic(other):
            continue
        if tie_setup(other).angle_deg != tie_setup(entry).angle_deg:
            notes.append(f"{other.well.name} is not in the start model: its tie is at another angle.")
            continue
        try:
            placed = _placed(basis_of(project, other, control), well)
            placed.smooth_log(InversionSetup.smoothing_ms)
            wells.append(placed)
        except LithostepError as error:
            control.check()
            notes.append(f"{other.well.name} is not in the start model: {error}")
    return wells, notes


def smooth_line(project: Project, entry: Entry, control: Control) -> LineInversion:
    wells, notes = _wells(project, entry, control)
    own, setup = wells[0], inversion_setup(entry)
    line, window = own.basis.seismic.line, own.basis.tie.times[[0, -1]]
    structure = structure_of(project, line, control)
    reached = structure.carry(own.places_at(window), window)
    span = setup.fit.window or (min(float(reached.min()), window[0]), max(float(reached.max()), window[1]))
    source = _source([well.basis for well in wells], own.basis) or own.basis
    made = _inverted(line, structure, wells, source, _setup_for(source, own.basis), span)
    if source is not own.basis:
        notes.insert(
            0,
            f"The line has the wavelet of {source.entry.well.name}, as this well does not tie.",
        )
    if untied := [
        well.basis.entry.well.name
        for well in wells
        if well.basis.verdict == "none" and well.basis is not source
    ]:
        notes.append(f"In the start model with times that no tie confirms: {listed(untied)}.")
    if len(wells) == 1 and line.count > 1:
        notes.append("With one well, its low frequencies stand for the whole line, and none can be left out.")
    return replace(made, notes=(*source.warnings, *notes, *made.notes))


def _source(wells: Sequence[Basis], own: Basis) -> Basis | None:
    """Whose tie serves the line: `own` if it is among the wells and ties, else the best on its seismic."""
    tied = [well for well in wells if well.seismic.whole is own.seismic.whole]
    if own in tied and (own.verdict != "none" or all(well.verdict == "none" for well in tied)):
        return own
    return max(tied, key=lambda well: (RANKS[well.verdict], well.correlation), default=None)


def _setup_for(source: Basis, own: Basis) -> InversionSetup:
    """A scale or a noise that was typed for one well does not go with another's wavelet."""
    setup = inversion_setup(own.entry)
    return setup if source is own else replace(setup, fit=InversionSetup.fit)


def _inverted(
    line: Traces,
    structure: Structure,
    wells: Sequence[PlacedBasis],
    tied: Basis,
    setup: InversionSetup,
    span: tuple[float, float],
) -> LineInversion:
    """With the wavelet, scale and noise of `tied`, which are measured in its own tie's window."""
    settings = replace(tied.smooth_settings(setup), window=tuple(tied.tie.times[[0, -1]].tolist()))
    at_well = tied.smooth_log(settings.window, setup.smoothing_ms)
    detail = ln_on_samples(tied.log, at_well.top_ms) - np.log(at_well.impedance)
    settings = replace(settings, spread=float(np.clip(detail.std(), *_SPREADS)))
    make = FILTERS["coloured" if setup.method == "coloured" else "smooth"]
    made = make(tied.seismic.trace, at_well, tied.tie.wavelet, settings, line.between(*span).times)
    start, doubt = start_section(line, structure, [well.smooth_log(setup.smoothing_ms) for well in wells])
    impedance = invert_section(line, start, made, structure, setup.lateral_traces)
    sd = impedance.values * np.hypot(made.ln_sd, doubt.between(*span).values).astype(np.float32)
    return LineInversion(
        line=line,
        start=start.between(*span),
        impedance=impedance,
        impedance_sd=impedance.with_values(sd, name=f"{line.name} impedance, standard deviation"),
        wells=tuple(well.basis.entry for well in wells),
        notes=made.notes,
        tied=tied.entry,
        tie_verdict=tied.verdict,
    )


def left_out_tests(project: Project, entry: Entry, control: Control | None = None) -> tuple[BlindScore, ...]:
    """Predict each well on a line from the others, and compare it with the start model that they give.

    The well that is left out gives no logs, wavelet, scale or noise. Its own tie only places its log in time.

    Parameters
    ----------
    project : Project
        Holds the seismic and the wells.
    entry : Entry
        Its tie names the line, and its `INVERSION` gives the settings. For "layers" the smooth method is
        scored.
    control : Control, optional
        Reports progress, and can stop the work.

    Returns
    -------
    tuple of BlindScore
        Along each well's path within its tie's window, this well first. Empty if it is alone on the line.

    Raises
    ------
    LithostepError
        If this well cannot be tied.

    Examples
    --------
    >>> from lithostep.demo import demo_project
    >>> project = demo_project()
    >>> [test.score < 1 for test in left_out_tests(project, project.entries[0])]
    [True, True, True]
    """
    control = control or Control()
    wells, setup = _wells(project, entry, control)[0], inversion_setup(entry)
    seismic = wells[0].basis.seismic
    structure, scores = structure_of(project, seismic.line, control), []
    for index, well in enumerate(wells):
        control.progress(index / len(wells))
        others = [other for other in wells if other is not well]
        source = _source([other.basis for other in others], wells[0].basis)
        log, window, times = well.basis.log, well.basis.tie.times, seismic.line.times
        times = times[(times >= max(window[0], log.top_ms[0])) & (times <= min(window[-1], log.top_ms[-1]))]
        if source is None or len(times) < _LEAST_SAMPLES:
            continue
        used = _setup_for(source, wells[0].basis)
        made = _inverted(seismic.line, structure, others, source, used, (times[0], times[-1]))
        along = (
            _along(each, well.places_at(times)) for each in (made.start, made.impedance, made.impedance_sd)
        )
        said = {
            f"The wavelet is that of {source.entry.well.name}, which does not tie.": source.verdict == "none",
            "This well does not tie, so its log may be at the wrong times.": well.basis.verdict == "none",
            "This is the smooth inversion, not the layers.": setup.chosen_method == "layers",
        }
        held = well.basis.entry
        scores.append(
            replace(
                blind_score(times, np.exp(ln_on_samples(log, times)), *along),
                well=project.titles.get(held.id, held.well.name),
                notes=tuple(text for text, holds in said.items() if holds),
            )
        )
    return tuple(scores)


def _along(section: Traces, places: Floats) -> Floats:
    """Each sample from the trace at its own place."""
    rows = np.rint(places).astype(int).clip(0, section.count - 1)
    return section.values[rows, np.arange(section.samples)].astype(float)

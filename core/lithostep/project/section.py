"""Which wells a section joins and where they stand, and the model and synthetic that follow."""

import math
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from lithostep.arrays import Floats
from lithostep.control import Control
from lithostep.errors import SettingError
from lithostep.named_choices import CheckedChoices
from lithostep.phrases import counted
from lithostep.project.correlation import CORRELATION
from lithostep.project.document import Entry, Part, Project
from lithostep.project.line_wells import OWN_TRACES
from lithostep.project.line_wells import Placed as Placed
from lithostep.project.line_wells import placed_wells as placed_wells
from lithostep.project.memo import remembered
from lithostep.project.panel import PANEL, with_panel_wells
from lithostep.project.picks import PICKS
from lithostep.project.relations import tie_inputs
from lithostep.project.section_setup import SECTION as SECTION
from lithostep.project.section_setup import SectionSettings as SectionSettings
from lithostep.project.section_setup import section_line as section_line
from lithostep.project.section_times import timing_notes
from lithostep.project.section_wavelet import section_wavelet
from lithostep.project.section_wells import fit_notes, model_notes, usable_wells
from lithostep.project.seismic import SectionStyle
from lithostep.project.structure import structure_inputs, structure_of
from lithostep.project.tie import well_tie
from lithostep.project.wavelets import forgetting_source_well
from lithostep.seismic.forward import Multiples
from lithostep.seismic.section.model import (
    ModelSections,
    SectionModel,
    model_sections,
    section_model,
    trace_correlations,
)
from lithostep.seismic.section.paths import WellPath, correlation_along, correlation_with_well
from lithostep.seismic.section.steered import left_out_layers, steered_model
from lithostep.seismic.section.synthetic import synthetic_section
from lithostep.seismic.section.wells import Join
from lithostep.seismic.structure import Structure
from lithostep.seismic.wavelets import Wavelet
from lithostep.traces import Traces

# The blank line that stands in where the project has no seismic.
_OWN_INTERVAL_MS, _OWN_MARGIN_MS, _OWN_START_STEP_MS = 2.0, 60, 10
_OWN_SHORTEST_MS, _OWN_LONGEST_MS = 100, 20_000
_GREATEST_SHIFT_MS = 10_000


@dataclass(frozen=True)
class SectionDisplay(CheckedChoices):
    style: SectionStyle = field(default_factory=SectionStyle)
    model: Literal["synthetic", "impedance", "reflectivity", "none"] = "synthetic"
    tops: bool = True
    family: str = "gamma"
    flatten: str = ""
    """Older projects hold this and `family`, for their wells side by side."""
    fill: Literal["both", "model", "measured"] = "both"
    """Which sections fill the view."""


@dataclass(frozen=True, eq=False)
class Section(CheckedChoices):
    """A model between wells with its synthetic, from `section_between_wells`.

    Attributes
    ----------
    line : Traces or None
        The measured line, if there is one.
    entries : tuple of Entry
        Those of `model.wells`, from left to right.
    model : SectionModel
        The wells' layers, joined.
    sections : ModelSections
        The model sampled on the line's traces and times.
    synthetic : Traces
        Its reflections, filtered by `wavelet`.
    wavelet : Wavelet
        The one used.
    shift_ms : float
        What was added to the model's times.
    correlations : ndarray
        Of each synthetic trace with the measured one; NaN without a line, and where either is silent.
    notes : tuple of str
        Wells that were passed over, and cautions.
    relations : tuple of str
        The name of the time-depth relation of each of `entries`.
    steered : bool
        Whether the layers follow the line's own structure, which flatters `correlations`.
    multiples : {"none", "internal", "all"}
        Those that `synthetic` holds.
    wavelet_origin : str
        Whose tie gave the wavelet, or its name in the project; blank for the section's own Ricker.
    at_wells : tuple of float
        The correlation of the synthetic with the line along each well's layers; empty without a line.
    left_out : tuple of float
        For each well of a steered section, the correlation of its own primaries with those of a model made
        from its neighbours alone; NaN where they have no layers in common.
    paths : tuple
        Internal: where the layers of each of `entries` lie on the line.
    """

    line: Traces | None
    entries: tuple[Entry, ...]
    model: SectionModel
    sections: ModelSections
    synthetic: Traces
    wavelet: Wavelet
    shift_ms: float
    correlations: Floats
    notes: tuple[str, ...]
    relations: tuple[str, ...] = ()
    steered: bool = False
    multiples: Multiples = "none"
    wavelet_origin: str = ""
    at_wells: tuple[float, ...] = ()
    left_out: tuple[float, ...] = ()
    paths: tuple[WellPath, ...] = ()

    @property
    def headline(self) -> str:
        """How well the synthetic fits the line, and what that is worth; blank if they cannot be compared."""
        if np.isnan(self.correlations).all():
            return ""
        flattered = ", flattered as that line steers the layers" * self.steered
        mean = np.nanmean(self.correlations)
        return f"Mean correlation of the synthetic with the line: {mean:.2f}{flattered}."

    @property
    def summary(self) -> str:
        """The `headline`, and then the figures of each well."""
        if not self.headline:
            return ""
        said = {
            "Synthetic against the line, along each well": self.at_wells,
            "Each well's own synthetic against one from the other wells alone": self.left_out,
        }
        rows = [self.headline]
        for text, fits in said.items():
            figures = [f"{_figure(fit)} at {w.name}" for w, fit in zip(self.model.wells, fits, strict=False)]
            rows += [f"{text}: {', '.join(figures)}."] * bool(figures)
        return " ".join(rows)

    def __repr__(self) -> str:
        place = f"along {self.line.name}" if self.line else "without a measured line"
        return f"<Section of {counted(len(self.entries), 'well')} {place}: {self.synthetic.count} traces>"


def _figure(correlation: float) -> str:
    return "none" if math.isnan(correlation) else f"{correlation:.2f}"


SECTION_DISPLAY = Part("section.display", SectionDisplay)
PARTS = (SECTION, SECTION_DISPLAY, PICKS)


def without_well(project: Project, entry_id: int) -> Project:
    """The project without a well or its mentions in any settings, which a later well would take."""
    if settings := project.get(SECTION):
        kept = replace(
            settings,
            left_out=tuple(held for held in settings.left_out if held != entry_id),
            places=tuple(place for place in settings.places if place[0] != entry_id),
            tied_to=None if settings.tied_to == entry_id else settings.tied_to,
        )
        project = project.with_part(SECTION, kept)
    if (panel := project.get(PANEL)) and panel.wells:
        project = with_panel_wells(project, (held for held in panel.wells if held != entry_id))
    if correlated := project.get(CORRELATION):
        others = tuple(held for held in correlated.left_out if held != entry_id)
        project = project.with_part(CORRELATION, replace(correlated, left_out=others))
    return forgetting_source_well(project, entry_id).without(entry_id)


def section_between_wells(project: Project, control: Control | None = None) -> Section:
    """Join the wells' layers into a model and make its synthetic, as the Section workspace does.

    Wells that give no layers in time are passed over, with a note.

    Parameters
    ----------
    project : Project
        Its `SECTION` gives the settings. Each well brings its `layer_model` and its times, and the line
        its `structure_of`.
    control : Control, optional
        Reports progress, and can stop the work.

    Returns
    -------
    Section
        On the traces of the measured line, or on 121 of its own if there is none.

    Raises
    ------
    InputError
        If no well can be used.
    SettingError
        If the shift or the wavelet is impossible.
    """
    settings = project.get(SECTION) or SectionSettings()
    line = section_line(project)
    if not abs(settings.shift_ms) <= _GREATEST_SHIFT_MS:
        raise SettingError("shift", f"The shift must lie within {_GREATEST_SHIFT_MS:,} ms.")
    control = control or Control()
    steered = settings.steered and line is not None
    used, notes = usable_wells(project, settings, steered, control)
    paths = tuple(each.path for each in used)
    places = tuple(each.place for each in used)
    tied = project.entry(settings.tied_to)
    tie = well_tie(project, tied, control) if tied else None
    shift = 0.0 if settings.on_active_relations else tie.shift_ms if tie else settings.shift_ms
    structure = structure_of(project, line, control) if line and steered else None
    model = _model(paths, places, settings.join, structure, shift if structure else 0.0, control=control)
    sections = _sections(model, line or _own_line(model), shift, control=control)
    wavelet, origin = section_wavelet(project, settings, used, tie, line, sections)
    synthetic = _synthetic(sections, wavelet, settings.multiples, control=control)
    if np.isnan(sections.impedance.values).all():
        notes.insert(0, "The wells' layers and the line have no times in common.")
    first_caution = len(notes)
    notes += model_notes(used, model, structure) + timing_notes([each.timed for each in used], wavelet)
    if settings.multiples == "all":
        notes.append("The multiples lack those of the sea bed, and of all else above the logs.")
    at_wells = tuple(correlation_along(path, synthetic, line, shift) for path in paths) if line else ()
    left_out = []
    if structure and len(paths) > 1:
        predicted = _left_out(paths, structure, settings.join, shift, control=control)
        for path, layers in zip(paths, predicted, strict=True):
            left_out.append(correlation_with_well(path.layers, *layers, wavelet, synthetic.interval_ms))
    notes[first_caution:first_caution] = fit_notes(used, at_wells, left_out)
    correlations = trace_correlations(sections, synthetic, line) if line else np.full(synthetic.count, np.nan)
    return Section(
        line=line,
        entries=tuple(each.entry for each in used),
        model=model,
        sections=sections,
        synthetic=synthetic,
        wavelet=wavelet,
        shift_ms=shift,
        correlations=correlations,
        notes=tuple(notes),
        relations=tuple(each.timed.name for each in used),
        steered=steered,
        multiples=settings.multiples,
        wavelet_origin=origin,
        at_wells=at_wells,
        left_out=tuple(left_out),
        paths=paths,
    )


def section_inputs(project: Project) -> object:
    """All that `section_between_wells` takes from a project. While this stays equal, so does the section."""
    settings, line = project.get(SECTION) or SectionSettings(), section_line(project)
    steering = structure_inputs(project, line) if line and settings.steered else None
    return project.entries, line, settings, tie_inputs(project), steering


@remembered
def _model(
    paths: tuple[WellPath, ...],
    places: tuple[float, ...],
    join: Join,
    structure: Structure | None,
    shift_ms: float,
    *,
    control: Control,
) -> SectionModel:
    if structure is None:
        return section_model([path.layers for path in paths], places, join)
    return steered_model(paths, places, structure, join, shift_ms, control)


_sections, _left_out = remembered(model_sections), remembered(left_out_layers)


@remembered
def _synthetic(
    sections: ModelSections, wavelet: Wavelet, multiples: Multiples, *, control: Control
) -> Traces:
    return synthetic_section(sections, wavelet, control, multiples)


@remembered
def _own_line(model: SectionModel) -> Traces:
    """Blank traces that cover the model."""
    times = np.concatenate([model.column(place).times for place in model.places])
    first = _OWN_START_STEP_MS * math.floor(max(times.min() - _OWN_MARGIN_MS, 0) / _OWN_START_STEP_MS)
    length = min(max(times.max() + _OWN_MARGIN_MS - first, _OWN_SHORTEST_MS), _OWN_LONGEST_MS)
    samples = math.ceil(length / _OWN_INTERVAL_MS)
    return Traces(np.zeros((OWN_TRACES, samples), np.float32), _OWN_INTERVAL_MS, first)

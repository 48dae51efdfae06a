"""Seismic traces, and what is computed from wells to match them."""

from lithostep.seismic.horizons import FaciesUnit, Fault, Horizon, follow_horizon, strongest_horizon
from lithostep.seismic.section import ModelSections, SectionModel, model_sections, section_model
from lithostep.seismic.section_synthetic import synthetic_section
from lithostep.seismic.section_wells import WellLayers, well_layers
from lithostep.seismic.traces import TraceChoice, Traces

__all__ = [
    "FaciesUnit",
    "Fault",
    "Horizon",
    "ModelSections",
    "SectionModel",
    "TraceChoice",
    "Traces",
    "WellLayers",
    "follow_horizon",
    "model_sections",
    "section_model",
    "strongest_horizon",
    "synthetic_section",
    "well_layers",
]

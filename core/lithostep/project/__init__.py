"""The document that the window edits and saves, the results that follow from it, and templates."""

from lithostep.mapping.gridding import Grid
from lithostep.mapping.positions import Positions
from lithostep.mapping.settings import MapSettings
from lithostep.project.angles import Avo, well_avo, well_gather
from lithostep.project.blocking import BLOCKING, blocking_settings, layer_model
from lithostep.project.correlation import (
    ABSENT_TOPS,
    ACCEPTED_TOPS,
    CORRELATION,
    AbsentTops,
    AcceptedTops,
    CorrelationSettings,
    proposed_tops,
)
from lithostep.project.corridor import well_corridor
from lithostep.project.curves import full_well
from lithostep.project.depth_unit import with_depth_unit
from lithostep.project.dip_picks import (
    DIP_DISPLAY,
    DIP_PICKS,
    DipDisplay,
    DipMark,
    DipPicks,
    ShownDips,
    mean_dips,
    shown_dips,
)
from lithostep.project.dip_tables import IMPORTED_DIPS, NetOptions
from lithostep.project.dips import DIP_SETTINGS, computed_dips, with_dipmeter_run
from lithostep.project.display.layout import TrackLayout, TrackSpec
from lithostep.project.display.shading import Remainder, Shading
from lithostep.project.display.styles import CurveStyle
from lithostep.project.document import Entry, Part, Project
from lithostep.project.drift import CHECKSHOTS, DRIFT, calibration, time_depth
from lithostep.project.field import Outcome, block_files
from lithostep.project.formula_carrying import PortableFormulas
from lithostep.project.formula_edits import with_formula
from lithostep.project.formulas import FORMULAS, Formulas, recalculated
from lithostep.project.gathers import AVO, GATHER, AvoSetup
from lithostep.project.heterogeneity import (
    LINE_STUDY,
    SONIC_STUDY,
    LineStudy,
    lacking_for_comparison,
    line_study,
    sonic_study,
)
from lithostep.project.impedance_rock import rock_section
from lithostep.project.impedance_rock_result import RockSection
from lithostep.project.impedance_rock_setup import IMPEDANCE_ROCK, RockSetup
from lithostep.project.inventory import Coverage, Inventory, log_inventory
from lithostep.project.inversion import (
    INVERSION,
    InversionSetup,
    blind_test,
    impedance_section,
    line_inversion,
    well_inversion,
    well_smooth_inversion,
)
from lithostep.project.inverted_line import LineInversion, left_out_tests
from lithostep.project.kept_relations import with_active_relation, with_imported_relation, with_relation
from lithostep.project.line_wells import WellOnLine, wells_on_line
from lithostep.project.loading import FileChoice, ImportPlan, PlannedFile, load_field, plan_import
from lithostep.project.map_posting import Posting
from lithostep.project.maps import MAP, FieldMap, field_map
from lithostep.project.minerals import MINERALS, mineral_model
from lithostep.project.misties import Mistie, Misties, mistie_table, write_misties
from lithostep.project.nearby import Nearby, nearby_traces
from lithostep.project.normalising import with_normalised
from lithostep.project.panel import PANEL, PanelSettings, with_panel_wells
from lithostep.project.petrophysics import PETROPHYSICS, evaluation
from lithostep.project.picks import LinePicks, picks_on, with_picks
from lithostep.project.plugs import PLUGS
from lithostep.project.positions import COORDINATES, CoordinateSystem, well_positions
from lithostep.project.proposal_edits import accepting_proposals
from lithostep.project.relations import Relation, active_relation, named_relation, relation_names
from lithostep.project.section import SECTION, Section, SectionSettings, section_between_wells
from lithostep.project.seismic import SectionStyle, lines, with_line
from lithostep.project.storage.file import SUFFIX, is_project, load_project, save_project
from lithostep.project.storage.rock_model import load_rock_model, save_rock_model
from lithostep.project.storage.template import TEMPLATE_SUFFIX, Template, load_template, save_template
from lithostep.project.stratigraphy import STRATIGRAPHY, Marker, Stratigraphy, markers, renaming_top
from lithostep.project.structure import STRUCTURE, StructureSettings, structure_of
from lithostep.project.substitution import fluid_substitution
from lithostep.project.substitution_result import Substitution, write_substitution
from lithostep.project.substitution_setup import SUBSTITUTION, SubstitutionSetup
from lithostep.project.substitution_synthetics import substituted_synthetics
from lithostep.project.template_curves import TemplateCurve
from lithostep.project.tie import tied_relation, well_tie
from lithostep.project.tie_logs import ElasticLogs, elastic_logs
from lithostep.project.tie_setup import TIE, TieSetup
from lithostep.project.volume import VolumeInversion, invert_volume
from lithostep.project.volume_start import HungModel
from lithostep.project.vsp import (
    VSP,
    VSP_CORRIDOR,
    VSP_PICKING,
    VSP_PICKS,
    VSP_RECORD,
    Picking,
    velocity_model,
)
from lithostep.project.wavelets import ProjectWavelet, project_wavelets, with_wavelet
from lithostep.project.wavelets_from_wells import wavelet_from_wells
from lithostep.project.well_synthetic import well_synthetic
from lithostep.well.normalising import Correction, Normalising, normalise

__all__ = [
    "ABSENT_TOPS",
    "ACCEPTED_TOPS",
    "AVO",
    "BLOCKING",
    "CHECKSHOTS",
    "COORDINATES",
    "CORRELATION",
    "DIP_DISPLAY",
    "DIP_PICKS",
    "DIP_SETTINGS",
    "DRIFT",
    "FORMULAS",
    "GATHER",
    "IMPEDANCE_ROCK",
    "IMPORTED_DIPS",
    "INVERSION",
    "LINE_STUDY",
    "MAP",
    "MINERALS",
    "PANEL",
    "PETROPHYSICS",
    "PLUGS",
    "SECTION",
    "SONIC_STUDY",
    "STRATIGRAPHY",
    "STRUCTURE",
    "SUBSTITUTION",
    "SUFFIX",
    "TEMPLATE_SUFFIX",
    "TIE",
    "VSP",
    "VSP_CORRIDOR",
    "VSP_PICKING",
    "VSP_PICKS",
    "VSP_RECORD",
    "AbsentTops",
    "AcceptedTops",
    "Avo",
    "AvoSetup",
    "CoordinateSystem",
    "Correction",
    "CorrelationSettings",
    "Coverage",
    "CurveStyle",
    "DipDisplay",
    "DipMark",
    "DipPicks",
    "ElasticLogs",
    "Entry",
    "FieldMap",
    "FileChoice",
    "Formulas",
    "Grid",
    "HungModel",
    "ImportPlan",
    "Inventory",
    "InversionSetup",
    "LineInversion",
    "LinePicks",
    "LineStudy",
    "MapSettings",
    "Marker",
    "Mistie",
    "Misties",
    "Nearby",
    "NetOptions",
    "Normalising",
    "Outcome",
    "PanelSettings",
    "Part",
    "Picking",
    "PlannedFile",
    "PortableFormulas",
    "Positions",
    "Posting",
    "Project",
    "ProjectWavelet",
    "Relation",
    "Remainder",
    "RockSection",
    "RockSetup",
    "Section",
    "SectionSettings",
    "SectionStyle",
    "Shading",
    "ShownDips",
    "Stratigraphy",
    "StructureSettings",
    "Substitution",
    "SubstitutionSetup",
    "Template",
    "TemplateCurve",
    "TieSetup",
    "TrackLayout",
    "TrackSpec",
    "VolumeInversion",
    "WellOnLine",
    "accepting_proposals",
    "active_relation",
    "blind_test",
    "block_files",
    "blocking_settings",
    "calibration",
    "computed_dips",
    "elastic_logs",
    "evaluation",
    "field_map",
    "fluid_substitution",
    "full_well",
    "impedance_section",
    "invert_volume",
    "is_project",
    "lacking_for_comparison",
    "layer_model",
    "left_out_tests",
    "line_inversion",
    "line_study",
    "lines",
    "load_field",
    "load_project",
    "load_rock_model",
    "load_template",
    "log_inventory",
    "markers",
    "mean_dips",
    "mineral_model",
    "mistie_table",
    "named_relation",
    "nearby_traces",
    "normalise",
    "picks_on",
    "plan_import",
    "project_wavelets",
    "proposed_tops",
    "recalculated",
    "relation_names",
    "renaming_top",
    "rock_section",
    "save_project",
    "save_rock_model",
    "save_template",
    "section_between_wells",
    "shown_dips",
    "sonic_study",
    "structure_of",
    "substituted_synthetics",
    "tied_relation",
    "time_depth",
    "velocity_model",
    "wavelet_from_wells",
    "well_avo",
    "well_corridor",
    "well_gather",
    "well_inversion",
    "well_positions",
    "well_smooth_inversion",
    "well_synthetic",
    "well_tie",
    "wells_on_line",
    "with_active_relation",
    "with_depth_unit",
    "with_dipmeter_run",
    "with_formula",
    "with_imported_relation",
    "with_line",
    "with_normalised",
    "with_panel_wells",
    "with_picks",
    "with_relation",
    "with_wavelet",
    "write_misties",
    "write_substitution",
]

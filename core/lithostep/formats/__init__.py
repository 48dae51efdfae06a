"""Files in, files out."""

from lithostep.formats.files.detect import file_kind
from lithostep.formats.inputs.checkshots import read_checkshots, read_first_breaks
from lithostep.formats.inputs.dip_tables import read_dips
from lithostep.formats.inputs.dipmeter import read_dipmeter
from lithostep.formats.inputs.gathers import read_gather
from lithostep.formats.inputs.petrophysics import PARAMETER_TABLE
from lithostep.formats.inputs.picks import HORIZONS, placed_horizons, write_horizons, write_outlines
from lithostep.formats.inputs.plugs import read_plugs
from lithostep.formats.inputs.rock_intervals import read_rock_intervals, write_rock_intervals
from lithostep.formats.inputs.rocks import read_rocks, write_rocks
from lithostep.formats.inputs.vsp import read_vsp
from lithostep.formats.las import write_las
from lithostep.formats.logs.frames import Frame, LogFile, OtherTable
from lithostep.formats.results.blocking import (
    blocked_well,
    write_blocked_las,
    write_layers,
    write_statistics,
    write_tops,
    write_transitions,
)
from lithostep.formats.results.correlation import write_correlation
from lithostep.formats.results.dips import write_dips
from lithostep.formats.results.gathers import write_gather
from lithostep.formats.results.maps import write_grid
from lithostep.formats.results.minerals import write_minerals
from lithostep.formats.results.petrophysics import write_evaluation, write_pay_summary
from lithostep.formats.results.plugs import write_plug_agreement, write_plugs
from lithostep.formats.results.section import write_section_layers
from lithostep.formats.results.seismic import (
    IMPEDANCE_MODEL,
    read_wavelet,
    synthetic_of,
    write_inversion,
    write_wavelet,
)
from lithostep.formats.results.spectra import write_spectra
from lithostep.formats.results.time_depth import write_relation, write_tops_in_time
from lithostep.formats.results.tops import write_field_tops
from lithostep.formats.results.velocity import (
    calibrated_well,
    write_calibrated_las,
    write_drift,
    write_knees,
    write_levels,
    write_time_depth,
    write_velocities,
)
from lithostep.formats.results.well import write_flags, write_trajectory, write_well_tops
from lithostep.formats.segy import SegyFile
from lithostep.formats.seismic import (
    SeismicSummary,
    holds_traces,
    read_seismic,
    summarise_seismic,
    write_seismic,
)
from lithostep.formats.tables import Choices, Pasted, Question, Reading, read_survey, read_table, read_tops
from lithostep.formats.tables.heads import WellHead, read_well_heads, with_head
from lithostep.formats.tables.survey import with_survey
from lithostep.formats.wells import read_logs, read_well

__all__ = [
    "HORIZONS",
    "IMPEDANCE_MODEL",
    "PARAMETER_TABLE",
    "Choices",
    "Frame",
    "LogFile",
    "OtherTable",
    "Pasted",
    "Question",
    "Reading",
    "SegyFile",
    "SeismicSummary",
    "WellHead",
    "blocked_well",
    "calibrated_well",
    "file_kind",
    "holds_traces",
    "placed_horizons",
    "read_checkshots",
    "read_dipmeter",
    "read_dips",
    "read_first_breaks",
    "read_gather",
    "read_logs",
    "read_plugs",
    "read_rock_intervals",
    "read_rocks",
    "read_seismic",
    "read_survey",
    "read_table",
    "read_tops",
    "read_vsp",
    "read_wavelet",
    "read_well",
    "read_well_heads",
    "summarise_seismic",
    "synthetic_of",
    "with_head",
    "with_survey",
    "write_blocked_las",
    "write_calibrated_las",
    "write_correlation",
    "write_dips",
    "write_drift",
    "write_evaluation",
    "write_field_tops",
    "write_flags",
    "write_gather",
    "write_grid",
    "write_horizons",
    "write_inversion",
    "write_knees",
    "write_las",
    "write_layers",
    "write_levels",
    "write_minerals",
    "write_outlines",
    "write_pay_summary",
    "write_plug_agreement",
    "write_plugs",
    "write_relation",
    "write_rock_intervals",
    "write_rocks",
    "write_section_layers",
    "write_seismic",
    "write_spectra",
    "write_statistics",
    "write_time_depth",
    "write_tops",
    "write_tops_in_time",
    "write_trajectory",
    "write_transitions",
    "write_velocities",
    "write_wavelet",
    "write_well_tops",
]

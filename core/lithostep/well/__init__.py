"""Wells, their curves, and what the curves measure."""

from lithostep.well.conditioning import blank, despike, fill_gaps, resample, shift_depth, with_derived
from lithostep.well.curve import Curve
from lithostep.well.depth_unit import in_depth_unit
from lithostep.well.details import Borrowed, Datums, HeaderItem, ListedDepths, Note, Survey, Top
from lithostep.well.families import FAMILIES, Family
from lithostep.well.flags import Flag
from lithostep.well.hand_editing import HandEdit, edit_by_hand
from lithostep.well.merge import merge_wells
from lithostep.well.model import MissingCurve, Well
from lithostep.well.splicing import Splice, find_splices, splice_runs
from lithostep.well.spoiled.search import find_flags
from lithostep.well.steps import CurveStep
from lithostep.well.trajectory import Trajectory, minimum_curvature
from lithostep.well.units import convert
from lithostep.well.zones import WellZone, zones_of

__all__ = [
    "FAMILIES",
    "Borrowed",
    "Curve",
    "CurveStep",
    "Datums",
    "Family",
    "Flag",
    "HandEdit",
    "HeaderItem",
    "ListedDepths",
    "MissingCurve",
    "Note",
    "Splice",
    "Survey",
    "Top",
    "Trajectory",
    "Well",
    "WellZone",
    "blank",
    "convert",
    "despike",
    "edit_by_hand",
    "fill_gaps",
    "find_flags",
    "find_splices",
    "in_depth_unit",
    "merge_wells",
    "minimum_curvature",
    "resample",
    "shift_depth",
    "splice_runs",
    "with_derived",
    "zones_of",
]

"""The last step of every log reader: from the numbers that were read to what they are."""

from dataclasses import replace
from typing import get_args

from lithostep.formats.choices import Choices, answer
from lithostep.formats.logs.meanings import with_meanings
from lithostep.well import Note, Well, in_depth_unit
from lithostep.well.model import DepthUnit
from lithostep.well.spoiled.search import with_found_flags


def understood(well: Well, choices: Choices) -> Well:
    """The well, which has its whole header by now, with its families, units and flags settled and noted."""
    well = with_meanings(well, choices.families)
    if choices.depths_in:
        well = _converted(well, answer(choices.depths_in, get_args(DepthUnit), setting="depths_in"))
    return with_found_flags(well) if choices.flags else well


def _converted(well: Well, unit: DepthUnit) -> Well:
    if unit == well.depth_unit:
        return well
    converted = in_depth_unit(well, unit)
    text = f"Depths were converted from {well.depth_unit} to {unit}, which this well is worked in."
    if (height := converted.datums.reference) is not None:
        text += f" Their zero is {height:.6g} {unit} above sea level."
    return replace(converted, notes=(*well.notes, Note(text)))

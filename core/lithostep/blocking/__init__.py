"""Layers and rocks from logs, by the Markov-chain fit of Vermes (1984)."""

from lithostep.blocking.block import block_well
from lithostep.blocking.defaults import default_log, default_settings
from lithostep.blocking.grids import Grid
from lithostep.blocking.model import LayerModel
from lithostep.blocking.problem import StepFit
from lithostep.blocking.rocks import Range, Rock, RockTable, preset_rocks
from lithostep.blocking.settings import Agreement, BlockingSettings, LogSettings, StateRule
from lithostep.blocking.steps import fit_steps

__all__ = [
    "Agreement",
    "BlockingSettings",
    "Grid",
    "LayerModel",
    "LogSettings",
    "Range",
    "Rock",
    "RockTable",
    "StateRule",
    "StepFit",
    "block_well",
    "default_log",
    "default_settings",
    "fit_steps",
    "preset_rocks",
]

"""Layers and rocks from logs, by the Markov-chain fit of Vermes (1984)."""

from lithostep.blocking.block import block_well
from lithostep.blocking.confidence import Confidence, assess
from lithostep.blocking.defaults import default_log, default_settings
from lithostep.blocking.grids import Grid
from lithostep.blocking.learning import Labels, confusion, learn_rocks, propose_rocks
from lithostep.blocking.model import LayerModel
from lithostep.blocking.problem import StepFit
from lithostep.blocking.rocks import Range, Rock, RockTable, preset_rocks
from lithostep.blocking.settings import (
    Agreement,
    BlockingSettings,
    LogSettings,
    Noise,
    NoisyInterval,
    Picks,
    RockInterval,
    StateRule,
    Zone,
)
from lithostep.blocking.statistics import Summary, summarise, transitions
from lithostep.blocking.steps import fit_steps
from lithostep.blocking.trend import TrendSplit, split_trend

__all__ = [
    "Agreement",
    "BlockingSettings",
    "Confidence",
    "Grid",
    "Labels",
    "LayerModel",
    "LogSettings",
    "Noise",
    "NoisyInterval",
    "Picks",
    "Range",
    "Rock",
    "RockInterval",
    "RockTable",
    "StateRule",
    "StepFit",
    "Summary",
    "TrendSplit",
    "Zone",
    "assess",
    "block_well",
    "confusion",
    "default_log",
    "default_settings",
    "fit_steps",
    "learn_rocks",
    "preset_rocks",
    "propose_rocks",
    "split_trend",
    "summarise",
    "transitions",
]

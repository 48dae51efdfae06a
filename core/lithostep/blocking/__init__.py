"""Layers and rocks from logs, by the Markov-chain fit of Vermes (1984)."""

from lithostep.blocking.analysis.clusters import propose_rocks
from lithostep.blocking.analysis.confidence import Confidence, assess
from lithostep.blocking.analysis.rock_agreement import confusion
from lithostep.blocking.analysis.statistics import Statistics, Summary, summarise, transitions
from lithostep.blocking.analysis.trend import TrendSplit, split_trend
from lithostep.blocking.block import block_well
from lithostep.blocking.defaults import default_log, default_settings
from lithostep.blocking.fitting.reasons import Evidence, Reason
from lithostep.blocking.grids import Grid
from lithostep.blocking.learned.channels import ModelLog
from lithostep.blocking.learned.naming import LearnedRocks
from lithostep.blocking.learned.rock_model import ModelScore, RockModel, Share
from lithostep.blocking.lithology.calculated import CALCULATED, Calculated
from lithostep.blocking.lithology.labels import Labels, RockInterval
from lithostep.blocking.lithology.learning import learn_rocks
from lithostep.blocking.lithology.presets import PRESETS, preset_rocks
from lithostep.blocking.lithology.ranges import Range
from lithostep.blocking.lithology.rocks import Rock, RockTable
from lithostep.blocking.model import LayerModel
from lithostep.blocking.overrides import FitOverrides
from lithostep.blocking.settings import (
    Agreement,
    BlockingSettings,
    LogSettings,
    Noise,
    NoisyInterval,
    Picks,
    StateRule,
    Zone,
)
from lithostep.blocking.solver.problem import StepFit
from lithostep.blocking.solver.steps import fit_steps
from lithostep.blocking.training.learn import learn_model

__all__ = [
    "CALCULATED",
    "PRESETS",
    "Agreement",
    "BlockingSettings",
    "Calculated",
    "Confidence",
    "Evidence",
    "FitOverrides",
    "Grid",
    "Labels",
    "LayerModel",
    "LearnedRocks",
    "LogSettings",
    "ModelLog",
    "ModelScore",
    "Noise",
    "NoisyInterval",
    "Picks",
    "Range",
    "Reason",
    "Rock",
    "RockInterval",
    "RockModel",
    "RockTable",
    "Share",
    "StateRule",
    "Statistics",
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
    "learn_model",
    "learn_rocks",
    "preset_rocks",
    "propose_rocks",
    "split_trend",
    "summarise",
    "transitions",
]

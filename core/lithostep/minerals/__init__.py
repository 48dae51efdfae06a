"""Volumes of minerals and fluids by constrained inversion of the logs, and the rocks that they make."""

from lithostep.blocking.lithology.components import COMPONENTS, Component
from lithostep.minerals.inversion import invert_minerals
from lithostep.minerals.model import MineralModel
from lithostep.minerals.rocks import mineral_rocks, with_mineral_rocks
from lithostep.minerals.settings import EndPoint, MineralLog, MineralSettings, ZoneComponents
from lithostep.minerals.solver import VolumeFit, solve_volumes

__all__ = [
    "COMPONENTS",
    "Component",
    "EndPoint",
    "MineralLog",
    "MineralModel",
    "MineralSettings",
    "VolumeFit",
    "ZoneComponents",
    "invert_minerals",
    "mineral_rocks",
    "solve_volumes",
    "with_mineral_rocks",
]

"""Dips from the pad curves of a four-arm dipmeter, after Markó et al. (1984)."""

from lithostep.dipmeter.dips import Dips
from lithostep.dipmeter.geometry import apparent_dip, bearing, true_dip

__all__ = ["Dips", "apparent_dip", "bearing", "true_dip"]

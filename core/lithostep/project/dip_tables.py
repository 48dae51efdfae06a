"""Dips that were computed elsewhere, and what the Schmidt net draws."""

from dataclasses import dataclass

from lithostep.dipmeter.dips import Dips
from lithostep.project.document import Part


@dataclass(frozen=True)
class NetOptions:
    poles: bool = True
    """Otherwise dip vectors."""
    contours: bool = True
    rose: bool = False
    mean: bool = True
    girdle: bool = False


IMPORTED_DIPS = Part("dips.imported", Dips)
PARTS = (IMPORTED_DIPS,)

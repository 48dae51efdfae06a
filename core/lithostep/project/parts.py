"""Every part that a project file may hold. A workspace adds its own here."""

from typing import Any

from lithostep.project.blocking import BLOCKING
from lithostep.project.document import Part
from lithostep.project.layout import AXIS, BLOCKING_TRACKS

PARTS: tuple[Part[Any], ...] = (
    AXIS,
    BLOCKING,
    BLOCKING_TRACKS,
)

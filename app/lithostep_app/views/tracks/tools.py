"""How a workspace takes the mouse and keys in a depth view."""

import math
from dataclasses import dataclass
from functools import cached_property

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import QMenu

from lithostep_app.views.tracks.painting import Sheet
from lithostep_app.views.tracks.scene import Frame, Track

GRAB_PIXELS = 4


@dataclass(frozen=True, eq=False)
class Pointer:
    """Where the mouse is."""

    sheet: Sheet
    position: QPointF
    modifiers: Qt.KeyboardModifier = Qt.KeyboardModifier.NoModifier

    @property
    def depth(self) -> float:
        """Measured depth, whatever the axis. Among several wells it is that in the track's own."""
        return self.frame.depth_at(self.position.y())

    @property
    def in_header(self) -> bool:
        return self.position.y() < self.sheet.body.rect.top()

    @property
    def in_body(self) -> bool:
        return self.sheet.body.rect.contains(self.position)

    @cached_property
    def index(self) -> int | None:
        """Of the track in this column."""
        x = self.position.x()
        return next(
            (i for i, frame in enumerate(self.sheet.frames) if frame.rect.left() <= x < frame.rect.right()),
            None,
        )

    @property
    def track(self) -> Track | None:
        return None if self.index is None else self.sheet.scene.tracks[self.index]

    @property
    def frame(self) -> Frame:
        return self.sheet.body if self.index is None else self.sheet.frames[self.index]

    @property
    def reach(self) -> tuple[float, float]:
        """The measured depths between which things are `near`."""
        frame, y = self.frame, self.position.y()
        return frame.depth_at(y - GRAB_PIXELS), frame.depth_at(y + GRAB_PIXELS)

    def rounded(self, depth: float) -> float:
        """To the fewest decimals that a pixel can tell apart."""
        top, base = self.frame.depths
        pixel = max(base - top, 1e-6) / self.sheet.body.rect.height()
        return round(depth, min(max(-math.floor(math.log10(pixel)), 0), 3))

    def near(self, depth: float) -> bool:
        return abs(self.frame.y(depth) - self.position.y()) <= GRAB_PIXELS


class Tool:
    """The view asks its tools in order. The first whose `press` returns True gets the rest of the drag."""

    def cursor(self, pointer: Pointer) -> Qt.CursorShape | None:
        return None

    def press(self, pointer: Pointer) -> bool:
        return False

    def move(self, pointer: Pointer) -> None:
        pass

    def release(self, pointer: Pointer) -> None:
        pass

    def double_click(self, pointer: Pointer) -> bool:
        return False

    def key(self, event: QKeyEvent) -> bool:
        return False

    def extend_menu(self, pointer: Pointer, menu: QMenu) -> None:
        pass


class PaintingTool(Tool):
    """A tool that also paints over the view, on the screen alone."""

    def paint(self, painter: QPainter, sheet: Sheet) -> None:
        raise NotImplementedError

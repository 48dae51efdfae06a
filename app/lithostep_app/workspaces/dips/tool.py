"""The mouse and keys on the dip tracks."""

from functools import partial
from typing import get_args

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu

from lithostep.dipmeter.interpretation import PatternColour
from lithostep.project.dip_picks import DIP_CLASSES
from lithostep_app.views.tracks.arrows import Arrows
from lithostep_app.views.tracks.tools import GRAB_PIXELS, Pointer, Tool
from lithostep_app.workspaces.dips.editor import Editor
from lithostep_app.workspaces.dips.scene import GRADE, MAIN, POLAR

_PATTERN_KEYS: dict[int, PatternColour] = {Qt.Key.Key_G: "green", Qt.Key.Key_R: "red", Qt.Key.Key_B: "blue"}


def row_under(pointer: Pointer) -> int | None:
    if pointer.in_body and pointer.track and pointer.track.spec.kind in (MAIN, POLAR, GRADE):
        for item in pointer.track.items:
            if isinstance(item, Arrows):
                return item.row_at(pointer.frame, pointer.position)
    return None


class DipTool(Tool):
    """Shift+drag selects an interval, and so does any drag while `selecting`."""

    def __init__(self, editor: Editor) -> None:
        self._editor, self._start = editor, 0.0
        self.selecting = False

    def _drags(self, pointer: Pointer) -> bool:
        return pointer.in_body and (
            self.selecting or bool(pointer.modifiers & Qt.KeyboardModifier.ShiftModifier)
        )

    def cursor(self, pointer: Pointer) -> Qt.CursorShape | None:
        if self._drags(pointer):
            return Qt.CursorShape.CrossCursor
        return None if row_under(pointer) is None else Qt.CursorShape.PointingHandCursor

    def press(self, pointer: Pointer) -> bool:
        self._start = round(pointer.depth, 2)
        return self._drags(pointer)

    def move(self, pointer: Pointer) -> None:
        top, base = sorted((self._start, round(pointer.depth, 2)))
        if top < base and abs(pointer.sheet.body.y(self._start) - pointer.position.y()) > GRAB_PIXELS:
            self._editor.select_span((top, base))

    def release(self, pointer: Pointer) -> None:
        if pointer.near(self._start):
            self.click(pointer)

    def click(self, pointer: Pointer) -> None:
        """Ctrl adds an arrow to those that are lit, or takes it out."""
        row = row_under(pointer)
        editor = self._editor
        rows = set() if row is None else {row}
        adding = pointer.modifiers & Qt.KeyboardModifier.ControlModifier
        editor.light(sorted(rows ^ set(editor.rows) if adding else rows))
        if row is not None and not adding:
            editor.inspected.emit()

    def key(self, event: QKeyEvent) -> bool:
        editor = self._editor
        if event.key() == Qt.Key.Key_Escape:
            editor.select_span(None)
            # The tool bar puts its tool away at the same key.
            return False
        if event.key() == Qt.Key.Key_Delete:
            editor.toggle_rejected(editor.targets)
        elif event.key() in _PATTERN_KEYS and editor.span:
            editor.paint_pattern(*editor.span, _PATTERN_KEYS[event.key()])
        else:
            return False
        return True

    def extend_menu(self, pointer: Pointer, menu: QMenu) -> None:
        if (row := row_under(pointer)) is not None and row not in self._editor.targets:
            self._editor.light([row])
        if pointer.in_body:
            fill_menu(menu, self._editor)


def fill_menu(menu: QMenu, editor: Editor) -> None:
    """What can be done with the selection."""
    rows, span = editor.targets, editor.span
    menu.addAction("Reject or restore\tDel", partial(editor.toggle_rejected, rows)).setEnabled(bool(rows))
    classes = menu.addMenu("Classify as")
    classes.setEnabled(bool(rows))
    for kind in (*DIP_CLASSES, ""):
        classes.addAction(kind.capitalize() or "Nothing", partial(editor.classify, dict.fromkeys(rows, kind)))
    patterns = menu.addMenu("Pattern of the interval")
    patterns.setEnabled(span is not None)
    for colour in (*get_args(PatternColour), None) if span else ():
        title = f"{colour.capitalize()}\t{colour[0].upper()}" if colour else "None"
        patterns.addAction(title, partial(editor.paint_pattern, *(span or (0.0, 0.0)), colour))
    menu.addAction("Estimate structural dip", editor.estimate_structure)
    menu.addAction("Select nothing\tEsc", partial(editor.select_span, None)).setEnabled(bool(rows or span))

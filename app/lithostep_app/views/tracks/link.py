"""The cursor and the selection, which every depth view shares through the session."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import QMenu, QWidget

from lithostep_app.model.session import Session
from lithostep_app.model.showing import zoom_to_selection
from lithostep_app.views.tracks.lit import paint_cursor, paint_lit
from lithostep_app.views.tracks.painting import AXIS_WIDTH, Sheet
from lithostep_app.views.tracks.scene import Frame
from lithostep_app.views.tracks.tools import GRAB_PIXELS, PaintingTool, Pointer
from lithostep_app.views.tracks.view import TrackView

_CURSOR_REACH = 20
"""In pixels, above and below the line: what its label may cover."""


class DepthLink(QObject, PaintingTool):
    """Shows the session's cursor and selection over a view, and lets the mouse there set them.

    They are no part of the scene, so they are neither printed nor exported. `columns` gives the frame of
    each well on a sheet, by id. By default the whole sheet is of the current well.
    """

    def __init__(
        self, session: Session, view: TrackView, columns: Callable[[Sheet], dict[int, Frame]] | None = None
    ) -> None:
        super().__init__(view)
        self._session, self._view = session, view
        self._columns = columns or self._current_well
        self._pointing = False
        """Whether the cursor is this view's own mouse, which needs no line."""
        self._drawn_at: float | None = None
        self._pressed: tuple[int, Pointer] | None = None
        self._dragged = False
        view.link = self
        view.pointed.connect(self._point)
        view.installEventFilter(self)
        session.cursor_changed.connect(self._move_line)
        session.lit_changed.connect(self._repaint)
        session.zoom_requested.connect(self._zoom)

    def paint(self, painter: QPainter, sheet: Sheet) -> None:
        self._drawn_at, cursor = None, self._session.cursor
        if not (self._session.lit or cursor):
            return
        painter.setClipRect(sheet.body.rect)
        for well_id, frame in self._columns(sheet).items():
            paint_lit(painter, frame, self._session.lit.get(well_id, ()))
            entry = self._session.project.entry(well_id)
            if cursor and cursor[0] == well_id and entry and not self._pointing:
                self._drawn_at = float(frame.y(cursor[1]))
                paint_cursor(painter, frame, cursor[1], entry.well.depth_unit)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # A view that a key has put away leaves its cursor for the next.
        if event.type() == QEvent.Type.Hide:
            self._pointing = False
        elif event.type() == QEvent.Type.Leave and self._pointing:
            self._session.point_at(None)
        return False

    def cursor(self, pointer: Pointer) -> Qt.CursorShape | None:
        return Qt.CursorShape.CrossCursor if self._selects(pointer) else None

    def press(self, pointer: Pointer) -> bool:
        well_id = self._well_at(pointer) if self._selects(pointer) else None
        self._pressed, self._dragged = None if well_id is None else (well_id, pointer), False
        return self._pressed is not None

    def move(self, pointer: Pointer) -> None:
        if self._pressed is None:
            return
        well_id, start = self._pressed
        self._dragged |= abs(pointer.position.y() - start.position.y()) > GRAB_PIXELS
        if self._dragged and (frame := self._columns(pointer.sheet).get(well_id)):
            y = min(max(pointer.position.y(), frame.rect.top()), frame.rect.bottom())
            first = self._columns(start.sheet)[well_id].depth_at(start.position.y())
            top, base = sorted((round(first, 2), round(frame.depth_at(y), 2)))
            self._session.light({well_id: ((top, base),)} if top < base else {})

    def release(self, pointer: Pointer) -> None:
        if self._pressed and not self._dragged and self._pressed[1].in_body:
            self._view.clicked.emit(self._pressed[1])
        self._pressed = None

    def key(self, event: QKeyEvent) -> bool:
        if self._session.lit and event.key() == Qt.Key.Key_Escape:
            self._session.light({})
        elif self._session.lit and event.key() == Qt.Key.Key_Z and not event.modifiers():
            zoom_to_selection(self._session)
        else:
            return False
        return True

    def extend_menu(self, pointer: Pointer, menu: QMenu) -> None:
        if self._session.lit:
            menu.addAction("Zoom to the selection\tZ", lambda: zoom_to_selection(self._session))
            menu.addAction("Clear the selection\tEsc", lambda: self._session.light({}))

    def _current_well(self, sheet: Sheet) -> dict[int, Frame]:
        well_id = self._session.entry_id
        return {well_id: sheet.body} if well_id is not None and sheet.scene.tracks else {}

    def _well_at(self, pointer: Pointer) -> int | None:
        """The axis counts as the well's only if there is no other."""
        place, sheet = pointer.position, pointer.sheet
        if place.x() < AXIS_WIDTH and not sheet.scene.banners:
            place = QPointF(AXIS_WIDTH, place.y())
        held = (well_id for well_id, frame in self._columns(sheet).items() if frame.rect.contains(place))
        return next(held, None)

    def _selects(self, pointer: Pointer) -> bool:
        in_depths = pointer.position.x() < AXIS_WIDTH or (pointer.track and pointer.track.spec.kind == "md")
        wanted = in_depths or pointer.modifiers & Qt.KeyboardModifier.ShiftModifier
        return bool(wanted) and self._well_at(pointer) is not None

    def _point(self, pointer: Pointer) -> None:
        well_id = self._well_at(pointer)
        self._session.point_at(None if well_id is None else (well_id, pointer.depth), self)

    def _move_line(self, source: object) -> None:
        """Only the strips that the line leaves and enters are painted again."""
        view, cursor = self._view, self._session.cursor
        self._pointing = source is self
        if not view.isVisible():
            return
        heights = [self._drawn_at]
        if cursor and not self._pointing and (frame := self._columns(view.sheet()).get(cursor[0])):
            heights.append(float(frame.y(cursor[1])))
        for y in heights:
            if y is not None and 0 <= y <= view.height():
                view.update(QRectF(0, y - _CURSOR_REACH, view.width(), 2 * _CURSOR_REACH).toAlignedRect())

    def _repaint(self) -> None:
        self._view.update()

    def _zoom(self, well_id: int, top: float, base: float) -> None:
        view = self._view
        if view.isVisible() and (frame := self._columns(view.sheet()).get(well_id)):
            view.set_range(*(float(view.scene.axis.back(frame.axis.forward(end))) for end in (top, base)))


@contextmanager
def unmarked(session: Session, widget: QWidget) -> Iterator[None]:
    """Keep the cursor and the selection out of a picture that is taken of a widget's depth views."""
    session.point_at(None)
    links = {view: view.link for view in widget.findChildren(TrackView)}
    for view in links:
        view.link = None
    try:
        yield
    finally:
        for view, link in links.items():
            view.link = link

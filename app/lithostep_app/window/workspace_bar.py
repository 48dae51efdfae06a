"""The row of workspaces, in their groups."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, QPointF, QRect, QSize, Qt, QTimer
from PySide6.QtGui import QCursor, QFont, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QTabBar

from lithostep_app.model.registration import Registration
from lithostep_app.model.session import Session
from lithostep_app.widgets.text import plain_tip
from lithostep_app.widgets.theme import current_ink

_KEYS = [f"{held}+{digit}" for held in ("Ctrl", "Alt") for digit in "123456789"]
_PADDING = 8
_GAP = 12
"""Between groups."""
_PAUSE_MS = 150


class WorkspaceBar(QTabBar):
    """A group's name stands before its first tab. A workspace without input is muted, but can be chosen."""

    def __init__(self, session: Session, registered: Mapping[str, Registration]) -> None:
        super().__init__()
        self._session, self._registered = session, list(registered.values())
        self.keys = dict(zip(registered, _KEYS, strict=False))
        """The shortcut of each title."""
        self.lacking: set[str] = set()
        """The titles of those whose input the project lacks."""
        self.setExpanding(False)
        self.setDrawBase(False)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setAccessibleName("Workspaces")
        for title in registered:
            self.addTab(title)
        # Looking through every well can wait until the edits pause.
        self._due = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._due.timeout.connect(self._look_for_input)
        session.changed.connect(self._due.start)
        session.replaced.connect(self._look_for_input)

    def tabSizeHint(self, index: int) -> QSize:
        metrics = self.fontMetrics()
        width = metrics.horizontalAdvance(self.tabText(index)) + 2 * _PADDING
        return QSize(self._lead(index) + width, metrics.height() + 9)

    def minimumTabSizeHint(self, index: int) -> QSize:
        return self.tabSizeHint(index)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.HoverMove, QEvent.Type.HoverLeave):
            self.update()
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        ink = current_ink()
        pointed = self.tabAt(self.mapFromGlobal(QCursor.pos())) if self.underMouse() else -1
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for index, registration in enumerate(self._registered):
                if self._lead(index):
                    self._paint_group(painter, index)
                face = self.tabRect(index).adjusted(self._lead(index), 2, 0, -2)
                chosen, muted = index == self.currentIndex(), registration.title in self.lacking
                if chosen or index == pointed:
                    painter.setPen(Qt.PenStyle.NoPen)
                    painter.setBrush(ink.colour("accent", 1 if chosen else 0.15))
                    painter.drawRoundedRect(face, 4, 4)
                painter.setFont(self.font())
                painter.setPen(ink.colour("paper") if chosen else ink.colour("text", 0.42 if muted else 1))
                painter.drawText(face, Qt.AlignmentFlag.AlignCenter, registration.title)

    def _paint_group(self, painter: QPainter, index: int) -> None:
        ink, tab = current_ink(), self.tabRect(index)
        left = tab.left() + (_GAP if index else 0)
        if index:
            painter.setPen(ink.colour("frame"))
            x = left - _GAP // 2 + 0.5
            painter.drawLine(QPointF(x, tab.top() + 4), QPointF(x, tab.bottom() - 3))
        painter.setFont(self._group_font())
        painter.setPen(ink.colour("accent"))
        area = QRect(left + _PADDING // 2, tab.top() + 1, self._lead(index), tab.height())
        painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, self._registered[index].group.upper())

    def _group_font(self) -> QFont:
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 0.8)
        font.setBold(True)
        return font

    def _lead(self, index: int) -> int:
        """The width before a tab's own face: none, unless it begins a group."""
        group = self._registered[index].group
        if index and group == self._registered[index - 1].group:
            return 0
        return (
            QFontMetrics(self._group_font()).horizontalAdvance(group.upper()) + _PADDING + _GAP * bool(index)
        )

    def _look_for_input(self) -> None:
        project = self._session.project
        self.lacking = {each.title for each in self._registered if not each.has_input(project)}
        for index, each in enumerate(self._registered):
            key = f" ({self.keys[each.title]})" if each.title in self.keys else ""
            need = f"Needs {each.needs}." if each.title in self.lacking else ""
            lines = (each.title + key, each.purpose, need)
            self.setTabToolTip(index, plain_tip("\n".join(filter(None, lines))))
        self.update()

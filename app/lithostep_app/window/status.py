"""The status bar: what is under the cursor, and what is being computed."""

import re

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QProgressBar, QSizePolicy, QStatusBar, QToolButton

from lithostep_app.model.session import Session
from lithostep_app.widgets.text import plain_label
from lithostep_app.window.selection_status import SelectionStatus

_POLL_MS = 200
_BETWEEN_READINGS = re.compile(r" {2,}|; ")


class Readout(QLabel):
    """Readings that do not fit are dropped whole, the last first: half a number would be misread."""

    def shown(self) -> str:
        text, metrics = self.text(), self.fontMetrics()
        ends = [len(text), *reversed([gap.start() for gap in _BETWEEN_READINGS.finditer(text)])]
        # A sentence has no readings, and loses whole clauses.
        ends += reversed([gap.start() for gap in re.finditer(r"(?<=[.,:]) ", text[: ends[-1]])])
        cuts = (text[:end] + " …" * (end < len(text)) for end in ends)
        return next((cut for cut in cuts if metrics.horizontalAdvance(cut) <= self.width()), "")

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, self.shown())


class StatusBar(QStatusBar):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._jobs, self._subject = session, session.jobs, session.subject
        self.readout = Readout(textFormat=Qt.TextFormat.PlainText)
        self.readout.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._title = plain_label()
        self._progress = QProgressBar(textVisible=False)
        self._progress.setFixedSize(120, 12)
        self.cancel = QToolButton()
        self.cancel.setText("Cancel")
        self.cancel.setToolTip("Stop the work in progress")
        self.cancel.clicked.connect(self._jobs.cancel_all)
        self.setFixedHeight(self.cancel.sizeHint().height() + 4)
        self.addWidget(self.readout, 1)
        self.selection = SelectionStatus(session)
        for widget in (self.selection, self._title, self._progress, self.cancel):
            self.addPermanentWidget(widget)
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self._show_job)
        self._jobs.started.connect(self._watch)
        self._jobs.idle.connect(self._show_job)
        session.readout.connect(self.readout.setText)
        session.changed.connect(self._follow_well)
        session.message.connect(lambda text: self.showMessage(text, 6000))
        self._show_job()

    def _follow_well(self) -> None:
        if self._subject != self._session.subject:
            self._subject = self._session.subject
            self.readout.clear()

    def _watch(self) -> None:
        if not self._poll.isActive():
            self._poll.start()

    def _show_job(self) -> None:
        title, fraction = self._jobs.status()
        self._title.setText(f"{title}…")
        self._progress.setRange(0, 0 if fraction is None else 100)
        self._progress.setValue(round(100 * (fraction or 0)))
        for widget in (self._title, self._progress):
            widget.setVisible(self._jobs.busy)
        self.cancel.setVisible(self._jobs.cancellable)
        if not self._jobs.busy:
            self._poll.stop()

"""The Nearby page: how well the traces round the well match, and taking the best."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from lithostep.project.nearby import NEARBY, Nearby, NearbySettings, nearby_traces, write_nearby
from lithostep.project.tie_seismic import choosing_seismic
from lithostep.project.tie_setup import TIE, tie_setup
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.views.workspace import Export, on_view
from lithostep_app.widgets.chart import Chart, Drawing
from lithostep_app.widgets.fields import NumberField
from lithostep_app.widgets.picture import PICTURE_SUFFIXES
from lithostep_app.widgets.plot import save_plots
from lithostep_app.widgets.text import Notice, plain_label, plain_tip
from lithostep_app.workspaces.tie.addition import Addition
from lithostep_app.workspaces.tie.nearby_drawings import nearby_drawings
from lithostep_app.workspaces.tie.scene import Shown


class NearbyAddition(Addition):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(session, parent)
        self.feed: Feed[Nearby] = Feed(session.jobs, "Nearby traces", self)
        self.page = self.tables["Nearby"] = QWidget()
        self.charts = [Chart(), Chart()]
        self.radius, self.notice = NumberField(), Notice()
        self.take, self.back = QPushButton("Take the best"), QPushButton("At the well")
        self._searched: Shown | None = None
        self._arrange()
        self.radius.committed.connect(
            lambda metres: session.set_part("Change the search radius", NEARBY, NearbySettings(metres))
        )
        self.take.clicked.connect(self._take)
        self.back.clicked.connect(self._go_back)
        self.feed.changed.connect(self._show)

    def refresh(self, shown: Shown | None, kinds: frozenset[str]) -> None:
        if shown is not self._searched and not (shown and on_view(self.page)):
            self._searched = None
            self.feed.clear()
        elif shown and shown is not self._searched:
            self._searched = shown
            self.feed.request(self.session.subject, partial(nearby_traces, shown.project, shown.entry, None))
        self._show()

    def exports(self) -> list[Export]:
        if not (found := self._current):
            return []
        return [
            Export("Nearby traces", "nearby", (".csv",), partial(write_nearby, nearby=found)),
            Export("Nearby plots", "nearby", PICTURE_SUFFIXES, partial(save_plots, plots=self.charts)),
        ]

    @property
    def _current(self) -> Nearby | None:
        """The search, unless the well has been edited since."""
        same = self._searched and self._searched.entry is self.session.entry
        return self.feed.good if same and not self.feed.pending else None

    def _arrange(self) -> None:
        self.radius.setToolTip(plain_tip("A wider search finds a better match by chance too."))
        self.radius.setMaximumWidth(52)
        self.take.setToolTip(
            plain_tip("Tie to the best trace. The chance level rises to allow for the search.")
        )
        self.back.setToolTip(plain_tip("Tie to the seismic at the well again."))
        controls, column, row = QHBoxLayout(), QVBoxLayout(), QHBoxLayout(self.page)
        for widget in (plain_label("Radius (m)"), self.radius, self.take, self.back):
            controls.addWidget(widget)
        controls.addStretch()
        column.addLayout(controls)
        column.addWidget(self.notice)
        column.addStretch()
        row.setContentsMargins(4, 2, 4, 0)
        for chart in self.charts:
            row.addWidget(chart, 1)
        row.addLayout(column, 1)

    def _show(self) -> None:
        entry, found, current = self.session.entry, self.feed.good, self._current
        setup = tie_setup(entry) if entry else None
        self.radius.show_value(((entry and entry.get(NEARBY)) or NearbySettings()).radius_m)
        taken = bool(found and setup and found.setup.trace == setup.trace)
        self.take.setEnabled(bool(current and current.gains and not taken))
        self.back.setEnabled(bool(setup and setup.trace))
        if self.feed.error:
            self.notice.say(str(self.feed.error), "warning")
        elif found is None or self.feed.stale:
            self.notice.say("Searching…" if self.feed.pending else "This needs a tie.", "faint")
        else:
            self.notice.say(found.summary() + " It is the one tied to." * taken, "text")
        blank = [Drawing("", "")] * len(self.charts)
        for chart, drawing in zip(self.charts, nearby_drawings(found) if found else blank, strict=True):
            chart.setVisible(found is not None)
            chart.draw(drawing)

    def _take(self) -> None:
        if found := self._current:
            self.session.set_part("Take the best nearby trace", TIE, found.setup)

    def _go_back(self) -> None:
        if entry := self.session.entry:
            self.session.set_part("Tie at the well", TIE, choosing_seismic(tie_setup(entry), trace=None))

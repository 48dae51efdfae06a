"""A workspace that shows a well against its seismic, with small plots beside."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QVBoxLayout, QWidget  # isort: skip

import pyqtgraph as pg

from lithostep.arrays import Floats
from lithostep.project.drift import has_sonic
from lithostep.project.seismic import lines
from lithostep_app.printing.picture import PICTURE_SUFFIXES
from lithostep_app.shell.feed import Feed
from lithostep_app.shell.session import Session
from lithostep_app.shell.workspace import Export, Workspace
from lithostep_app.theme import current_ink
from lithostep_app.tracks.scene import Axis, Scene
from lithostep_app.tracks.view import TrackView
from lithostep_app.widgets.empty import EmptyState
from lithostep_app.widgets.plot import Plot
from lithostep_app.widgets.text import Notice


class SeismogramWorkspace(Workspace):
    def __init__(self, session: Session, plots: dict[str, str]) -> None:
        """`plots` gives each small plot's quantity and the title of its x axis."""
        super().__init__(session)
        self.view, self.empty, self.notice = TrackView(), EmptyState(), Notice()
        self.plots = {title: Plot(navigable=False) for title in plots}
        self._pages, self._framed = QStackedWidget(), object()
        content, below = QWidget(), QWidget()
        self.row, column, strip = QHBoxLayout(content), QVBoxLayout(self), QHBoxLayout(below)
        for layout in (self.row, column, strip):
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(0)
        for title, plot in self.plots.items():
            plot.label("left", title)
            plot.label("bottom", plots[title])
            plot.setMinimumSize(120, 90)
            plot.restyled.connect(self.redraw)
            strip.addWidget(plot)
        self.tables["Plots"] = below
        self.row.addWidget(self.view, 3)
        self._pages.addWidget(content)
        self._pages.addWidget(self.empty)
        self.notice.setMargin(4)
        column.addWidget(self._pages, 1)
        column.addWidget(self.notice)
        self.view.hovered.connect(session.readout)

    def redraw(self) -> None:
        raise NotImplementedError

    def has_inputs(self) -> bool:
        """If not, the page says which is lacking."""
        entry = self.session.entry
        kind = (
            "logs" if not (entry and has_sonic(entry)) else "" if lines(self.session.project) else "seismic"
        )
        self._pages.setCurrentIndex(int(bool(kind)))
        if kind:
            self.empty.offer(
                "This needs a sonic log" if kind == "logs" else "This needs seismic",
                "A synthetic from the well's sonic is matched to the trace at the well.",
                {f"Load {kind}…": partial(self.session.import_requested.emit, kind)},
            )
        return not kind

    def show_result(self, feed: Feed[Any], scene: Scene | None, times: Floats | None) -> None:
        """A well's first result is framed on `times`."""
        self.notice.say(str(feed.error or " ".join(self.describe())), "error" if feed.error else "text")
        self.view.show_scene(scene or Scene("", Axis("", ""), (0.0, 1.0)))
        top, base = self.view.depth_range
        if scene and (
            self._framed != self.session.subject or top > scene.extent[1] or base < scene.extent[0]
        ):
            self._framed = self.session.subject
            self.view.set_range(
                *(scene.extent if times is None else scene.axis.back(times[[0, -1]] + [-40, 40]))
            )
        for plot in self.plots.values():
            plot.clear()

    def draw(self, title: str, x: Floats, y: Floats, colour: str = "accent") -> None:
        self.plots[title].plot(x, y, pen=pg.mkPen(current_ink().colour(colour), width=1.5), antialias=True)

    def picture_exports(self) -> list[Export]:
        savers = {"Tracks": self.view.save} | {
            f"{title} plot": plot.save for title, plot in self.plots.items()
        }
        return [
            Export(title, title.lower().replace(" ", "_"), PICTURE_SUFFIXES, save)
            for title, save in savers.items()
        ]

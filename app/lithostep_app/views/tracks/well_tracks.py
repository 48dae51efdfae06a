"""The depth view of the current well, with its layout kept in the project."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from lithostep.project import Entry, Part
from lithostep.project.display.layout import AXIS, AxisChoice, TrackLayout
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.views.tracks.catalogue import AXES, TRACK_KINDS
from lithostep_app.views.tracks.flag_tool import FlagTool
from lithostep_app.views.tracks.items import HeadingOnly
from lithostep_app.views.tracks.layout_tool import CURVE_MIME, LayoutTool
from lithostep_app.views.tracks.link import DepthLink
from lithostep_app.views.tracks.overview import Overview
from lithostep_app.views.tracks.results import ResultFeeds
from lithostep_app.views.tracks.scene import Axis, Heading, Item, Scene, Track, TrackKind
from lithostep_app.views.tracks.tools import Pointer
from lithostep_app.views.tracks.tops_tool import TopsTool
from lithostep_app.views.tracks.track_menu import TrackMenu
from lithostep_app.views.tracks.view import TrackView
from lithostep_app.views.tracks.well_scene import extent_of, first_view, well_scene, with_top_colours
from lithostep_app.widgets.text import Notice


def whole_well(entry: Entry) -> tuple[float, float]:
    return extent_of(entry.well)


class WellTracks(QWidget):
    """A workspace gives the part that holds its layout, the layout to start from, and `dress`, which adds its
    results to the scene. `own_kinds` are tracks that `dress` fills. Its tools go in front of `view.tools`.

    With `own_range` the view starts on those depths, and scrolls apart from the other workspaces.

    Computed curves that the layout names are fetched and followed without the workspace's help.

    Call `refresh` when the project has changed, and `redraw` when only the workspace's results have.
    """

    def __init__(
        self,
        session: Session,
        part: Part[TrackLayout],
        default_layout: Callable[[Entry], TrackLayout],
        dress: Callable[[Scene], Scene],
        own_kinds: Mapping[str, TrackKind] | None = None,
        own_range: Callable[[Entry], tuple[float, float]] | None = None,
    ) -> None:
        super().__init__()
        self._session, self._part, self._default_layout, self._dress = session, part, default_layout, dress
        self.kinds = {**TRACK_KINDS, **(own_kinds or {})}
        self._own_range = own_range
        self._shown: object = None
        self._undressed: tuple[object, Scene] | None = None
        self._own_ranges: dict[Hashable, tuple[float, float]] = {}
        self._feeds: dict[str, Feed[tuple[Item, ...]]] = {}
        self._axis: Feed[Axis] = Feed(session.jobs, "Converting depths", self)
        self._axis.changed.connect(self.redraw)
        self.view = TrackView()
        self._results = ResultFeeds(session, self)
        self._results.changed.connect(self.redraw)
        self._menu = TrackMenu(
            session, self.view, self.kinds, self._results, self.track_layout, self.edit_layout
        )
        self._layout_tool = LayoutTool(session, self._menu, self.track_layout, self.edit_layout)
        self.view.tools.append(self._layout_tool)
        self.view.small_tools += [TopsTool(session, self.view), FlagTool(session, self.view)]
        DepthLink(session, self.view)
        self._overview = Overview(session, self.view)
        self.notice = Notice(tone="warning")
        self.notice.setMargin(4)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addWidget(self.notice, 0, 0, 1, 2)
        grid.addWidget(self.view, 1, 0)
        grid.addWidget(self._overview, 1, 1)
        grid.setRowStretch(1, 1)
        self.setAcceptDrops(True)
        self.view.hovered.connect(session.readout)
        self.view.range_changed.connect(self._keep_range)
        session.depth_range_changed.connect(self._follow_range)

    def track_layout(self) -> TrackLayout:
        entry = self._session.entry
        return (entry.get(self._part) or self._default_layout(entry)) if entry else TrackLayout()

    def edit_layout(self, text: str, layout: TrackLayout | None) -> None:
        """None goes back to the default."""
        self._session.set_part(text, self._part, layout)

    def refresh(self, *, redraw_follows: bool = False) -> None:
        """If a result is on its way and will bring a `redraw`, the same tracks need not be painted twice."""
        entry, subject = self._session.entry, self._session.subject
        wanted = {spec.kind for spec in self.track_layout().tracks}
        for name, kind in self.kinds.items():
            if entry and kind.items and name in wanted:
                if name not in self._feeds:
                    self._feeds[name] = Feed(self._session.jobs, kind.title, self)
                    self._feeds[name].changed.connect(self.redraw)
                self._feeds[name].request(subject, partial(kind.items, entry))
            elif name in self._feeds:
                self._feeds[name].clear()
        self._results.request(self.track_layout().names)
        axis = (entry and entry.get(AXIS)) or AxisChoice()
        if entry and axis.name in AXES:
            self._axis.request((subject, axis), partial(AXES[axis.name], self._session.project, entry))
        else:
            self._axis.clear()
        shown = self._shown
        self._shown = (subject, entry and entry.well, self.track_layout(), axis)
        if not redraw_follows or shown != self._shown:
            self.redraw()

    def redraw(self) -> None:
        entry = self._session.entry
        if entry is None:
            return
        layout = self.track_layout()
        scene = self.dressed(entry, self._dress)
        self.view.show_scene(scene)
        if self._own_range and self._session.subject not in self._own_ranges:
            self._own_ranges[self._session.subject] = self._own_range(entry)
        if entry.id not in self._session.depth_ranges:
            self._session.depth_ranges[entry.id] = first_view(entry.well, layout)
        self._follow_range()
        problems = [
            f"{self.kinds[name].title}: {feed.error}" for name, feed in self._feeds.items() if feed.error
        ]
        problems += self._results.problems
        problems += [f"Showing measured depth. {self._axis.error}"] if self._axis.error else []
        problems += [scene.axis.remark] if scene.axis.remark else []
        self.notice.say("\n".join(problems))

    def dressed(self, entry: Entry, dress: Callable[[Scene], Scene]) -> Scene:
        """The scene of the current well, which is `entry`, with what `dress` adds."""
        layout, axis = self.track_layout(), self._axis.good
        computed = {name: feed.value or () for name, feed in self._feeds.items() if not feed.error}
        items = self._results.items(entry.well)
        # Keeping the logs' items lets the view keep its picture of them.
        key = items.well, items.outdated, layout, computed, axis
        if self._undressed is None or self._undressed[0] != key:
            self._undressed = key, well_scene(entry.well, layout, computed, axis, items)
        scene = dress(with_top_colours(self._undressed[1], self._session.project))
        return replace(scene, tracks=tuple(map(self._titled, scene.tracks)))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasFormat(CURVE_MIME))

    def dropEvent(self, event: QDropEvent) -> None:
        pointer = Pointer(self.view.sheet(), self.view.mapFrom(self, event.position()))
        self._layout_tool.drop_curve(bytes(event.mimeData().data(CURVE_MIME).data()).decode(), pointer)
        event.accept()

    def _titled(self, track: Track) -> Track:
        """A track with nothing in it yet still says what it is for."""
        spec = track.spec
        names = ", ".join(style.curve for style in spec.curves)
        title = self.kinds[spec.kind].title if spec.kind in self.kinds else names
        if track.headings or not title:
            return track
        return track.adding(HeadingOnly(heading=Heading(title, colour="faint")))

    def _keep_range(self, top: float, base: float) -> None:
        if self._own_range:
            self._own_ranges[self._session.subject] = top, base
        else:
            self._session.set_depth_range(top, base)

    def _follow_range(self) -> None:
        shared = self._session.depth_ranges.get(self._session.entry_id or 0)
        if shown := self._own_ranges.get(self._session.subject, shared):
            self.view.depth_range = shown
            self.view.update()
            self._overview.update()

"""The centre of the Blocking workspace: the tracks, the results drawn on them, and the mouse."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from lithostep import BlockingSettings, Control, LayerModel, LithostepError
from lithostep.blocking import Confidence, NoisyInterval, picking
from lithostep.blocking.sketch import sketch_layers
from lithostep.project.blocking import layer_confidence, layer_ladder, layer_model
from lithostep.project.display.layout import BLOCKING_TRACKS
from lithostep_app.model.feed import Feed
from lithostep_app.views.tracks.items import Bands
from lithostep_app.views.tracks.scene import Item, Scene
from lithostep_app.views.tracks.tools import Pointer
from lithostep_app.views.tracks.well_tracks import WellTracks
from lithostep_app.widgets.text import Notice
from lithostep_app.workspaces.blocking.boundary_tool import BoundaryTool
from lithostep_app.workspaces.blocking.editor import Editor
from lithostep_app.workspaces.blocking.extra_tracks import (
    Ladder,
    confidence_items,
    label_items,
    ladder_items,
    residual_items,
    trend_tracks,
)
from lithostep_app.workspaces.blocking.interval_tool import IntervalTool
from lithostep_app.workspaces.blocking.scene import OWN_KINDS, blocking_layout, with_layers
from lithostep_app.workspaces.blocking.tool_bar import BlockingBar


class BlockingView(QWidget):
    changed = Signal()
    """A result has arrived, or failed."""
    layer_clicked = Signal(int)
    curves_clicked = Signal(list)

    def __init__(self, editor: Editor, chosen_log: Callable[[], tuple[str | None, bool]]) -> None:
        """`chosen_log` gives the log whose trend is split, and whether to draw its whole level grid."""
        super().__init__()
        self._editor = editor
        self._chosen_log = chosen_log
        jobs = editor.session.jobs
        self._asked_depths = self._sketched_depths = (0.0, 0.0)
        self.fit: Feed[LayerModel] = Feed(jobs, "Fitting layers", self)
        self.confidence: Feed[Confidence] = Feed(jobs, "Weighing all layerings", self)
        self.ladder: Feed[tuple[LayerModel, ...]] = Feed(jobs, "Fitting the ladder", self)
        self.tracks = WellTracks(editor.session, BLOCKING_TRACKS, blocking_layout, self._dress, OWN_KINDS)
        self._boundaries = BoundaryTool(editor, self._current_model)
        self._interval = IntervalTool(self._redraw)
        self.tracks.view.tools[:0] = [self._interval, self._boundaries]
        self.tool_bar = BlockingBar(editor, self.tracks)
        self.notice = Notice()
        self.notice.setMargin(4)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.tool_bar)
        column.addWidget(self.tracks, 1)
        column.addWidget(self.notice)
        for feed in (self.fit, self.confidence, self.ladder):
            feed.changed.connect(self._show_result)
        self.fit.sketched.connect(self._show_sketch)
        self.tool_bar.mode_changed.connect(self._set_mode)
        self.tracks.view.clicked.connect(self._click)
        self.tracks.view.range_changed.connect(self._rescale_trend)

    def refresh(self) -> None:
        entry = self._editor.session.entry
        layout = self.tracks.track_layout()
        wanted: list[tuple[Feed[Any], Callable[..., Any], bool]] = [
            (self.fit, layer_model, True),
            (self.confidence, layer_confidence, layout.has("confidence")),
            (self.ladder, layer_ladder, layout.has("ladder")),
        ]
        for feed, work, shown in wanted:
            if entry and shown:
                sketch = self._sketching() if feed is self.fit and self._refitting else None
                feed.request(self._editor.session.subject, partial(work, entry), sketch)
            else:
                feed.clear()
        if self.fit.sketch is None:
            self._draw_sketch()
        if entry:
            self.tool_bar.refresh()
            self.tracks.refresh(redraw_follows=True)

    @property
    def _refitting(self) -> bool:
        """Whether this well's layers are on show, but an edit has outdated them."""
        model, editor = self.fit.value, self._editor
        if model is None or not self.fit.is_for(editor.session.subject):
            return False
        return model.well is not editor.well or model.settings != editor.settings

    @property
    def tuning(self) -> bool:
        """Whether the layers are being refitted for other numbers alone: no table gains or loses a row."""
        model, editor = self.fit.value, self._editor
        if model is None or not self._refitting or model.well is not editor.well:
            return False
        return _lists(model.settings) == _lists(editor.settings)

    def _sketching(self) -> Callable[[Control], LayerModel | None]:
        """The work that fits what is on view."""
        self._asked_depths = self.tracks.view.depth_range
        return partial(sketch_layers, self._editor.well, self._editor.settings, *self._asked_depths)

    def _show_sketch(self) -> None:
        self._sketched_depths = self._asked_depths
        self._draw_sketch()
        self.tracks.view.repaint()
        # A drag goes on at once. The whole well follows when the mouse pauses.
        self._editor.session.release_held()

    def _draw_sketch(self) -> None:
        entry, sketch = self._editor.session.entry, self.fit.sketch
        scene = entry and sketch and self.tracks.dressed(entry, partial(self._dress_with, sketch))
        self.tracks.view.show_sketch((scene, self._sketched_depths) if scene else None)

    def _redraw(self) -> None:
        self.tracks.redraw()
        self._draw_sketch()

    def _current_model(self) -> LayerModel | None:
        """The model on show, unless picks made from it would undo newer ones, or a sketch hides it."""
        model = None if self.fit.sketch else self.fit.value
        return model if model and model.settings.picks == self._editor.settings.picks else None

    def _show_result(self) -> None:
        model, error = self.fit.value, self.fit.error
        self._redraw()
        if error:
            self.notice.say(
                f"{error} The last good result is shown, dimmed." if model else str(error), "error"
            )
        elif model is None:
            self.notice.say("Fitting…", "faint")
        else:
            failed = [str(feed.error) for feed in (self.confidence, self.ladder) if feed.error]
            self.notice.say(" ".join([*model.notes, *failed]), "warning")
        if self._editor.session.in_gesture:
            # Before the next edit of the drag, and the tables, have their turn.
            self.tracks.view.repaint()
        self.changed.emit()

    def _rescale_trend(self) -> None:
        if self.fit.value and self.fit.value.settings.trend:
            self.tracks.redraw()

    def _dress(self, scene: Scene) -> Scene:
        return self._dress_with(self.fit.value, scene)

    def _dress_with(self, model: LayerModel | None, scene: Scene) -> Scene:
        (chosen, gridded) = self._chosen_log()
        tracks = (track.adding(*self._items(track.spec.kind, model)) for track in scene.tracks)
        scene = replace(scene, tracks=tuple(tracks))
        if model:
            scene = with_layers(scene, model, chosen if gridded else None)
            if model.settings.trend:
                name = chosen if chosen is not None and chosen in model.curves else model.curves[0]
                scene = replace(
                    scene, tracks=scene.tracks + trend_tracks(model, name, self.tracks.view.depth_range)
                )
        marked = (self._interval.span,) if self._interval.span else ()
        # Dimming a sketch of the newest settings would make a slow well blink at every edit.
        newest = model and model is self.fit.sketch and model.settings == self._editor.settings
        return replace(scene, stale=self.fit.stale and not newest).adding(Bands(marked))

    def _items(self, kind: str, model: LayerModel | None) -> tuple[Item, ...]:
        editor = self._editor
        if kind == "confidence" and self.confidence.value:
            return tuple(
                replace(item, outdated=self.confidence.stale)
                for item in confidence_items(self.confidence.value)
            )
        if kind == "residuals" and model:
            return residual_items(model)
        if kind == "ladder" and self.ladder.value and model:
            return tuple(
                replace(item, outdated=self.ladder.stale)
                for item in ladder_items(self.ladder.value, model.sigma_scale)
            )
        if kind == "labels":
            try:
                return label_items(editor.well, editor.labels, editor.rocks)
            except LithostepError:
                # The confusion table says what is wrong with them.
                return ()
        return ()

    def _set_mode(self, mode: str) -> None:
        self._boundaries.active = mode == "Boundaries"
        self._interval.action = {"Mark noisy": self._mark_noisy, "Paint rock": self._paint}.get(mode)

    def _mark_noisy(self, top: float, base: float) -> None:
        intervals = self._editor.settings.noise.intervals
        self._editor.change_noise("Mark noisy interval", intervals=(*intervals, NoisyInterval(top, base)))

    def _paint(self, top: float, base: float) -> None:
        painted = picking.painted_over(self._editor.labels.painted, top, base, self.tool_bar.rock.value)
        self._editor.change_labels("Paint rock", painted=painted)

    def _click(self, pointer: Pointer) -> None:
        model = self.fit.value
        track = pointer.track
        if track is None:
            return
        if ladder := next((item for item in track.items if isinstance(item, Ladder)), None):
            scale = ladder.rung_at(pointer.frame, pointer.position.x()).sigma_scale
            self._editor.change("Adopt resolution", sigma_scale=scale, layers=None, thickness=None)
            return
        names = [style.curve for style in track.spec.curves]
        self.curves_clicked.emit([name for name in names if model and name in model.curves] or names)
        if model and not self.fit.sketch and (layer := model.layer_at(pointer.depth)) is not None:
            self.layer_clicked.emit(layer)


def _lists(settings: BlockingSettings) -> object:
    """What gives the panels and tables their rows."""
    logs = [(log.curve, log.used, log.grid.kind) for log in settings.logs]
    rocks = [(row.name, [held.log for held in row.ranges]) for row in settings.rocks.rows]
    rules = settings.agreements, settings.states, settings.zones, settings.picks, settings.noise.intervals
    return logs, rocks, rules

"""The depth view of many wells, which also scrolls sideways."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QSizeF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QScrollBar

from lithostep.project.panel_geometry import DrawnTop
from lithostep_app.model.session import Session
from lithostep_app.views.tracks.export import save_scene
from lithostep_app.views.tracks.link import DepthLink
from lithostep_app.views.tracks.painting import AXIS_WIDTH, Sheet
from lithostep_app.views.tracks.scene import Frame, Item, Scene
from lithostep_app.views.tracks.tools import GRAB_PIXELS, Pointer
from lithostep_app.views.tracks.view import TrackView
from lithostep_app.workspaces.correlation.background import Background
from lithostep_app.workspaces.correlation.hanging import Hung, Panel
from lithostep_app.workspaces.correlation.scenes import PanelScenes
from lithostep_app.workspaces.correlation.well_columns import boundaries_task

SNAP_PIXELS = 7
NO_SNAP = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.AltModifier
_NARROWEST_TRACK, _WIDEST_TRACK = 20, 220
_MOST_PRINTED_WELLS = 60
# In track widths: what a turned A3 page shows legibly.
_PAGE_WIDTH = 36


class PanelView(TrackView):
    """Its scene holds only the wells on view. `depth_range` is on the panel's axis."""

    rebuilt = Signal()
    whole_text = "Show all depths"

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.background = Background(session.jobs, self)
        self.scenes = PanelScenes(self.background)
        self.sideways = QScrollBar(Qt.Orientation.Horizontal)
        self.sideways.setSingleStep(40)
        self.places = range(0)
        """Those of the wells on view, in `panel.wells`."""
        self.chosen: tuple[int, DrawnTop] | None = None
        """The top that stands out, with its well's id."""
        self.dragged: Hung | None = None
        """A well as it is drawn while one of its tops is in hand."""
        self.laid_over: Callable[[Hung, int], tuple[Item, ...]] = lambda _hung, _column: ()
        """Gives further items for a track of a well."""
        self._scrolled_from = 0
        self.sideways.valueChanged.connect(self._scrolled)
        self.background.changed.connect(self._arrived)
        DepthLink(session, self, self._well_frames)

    @property
    def panel(self) -> Panel:
        return self.scenes.panel

    def well_at(self, pointer: Pointer) -> Hung | None:
        """The well in whose tracks or header the pointer is. `pointer.depth` is then its measured depth."""
        if pointer.index is None or pointer.position.x() < AXIS_WIDTH:
            return None
        place, column = divmod(pointer.index, self.scenes.tracks_per_well)
        in_well = column < self.scenes.tracks_per_well - 1 and place < len(self.places)
        return self.panel.wells[self.places[place]] if in_well else None

    def top_at(self, pointer: Pointer) -> tuple[Hung, DrawnTop] | None:
        """The picked or proposed top under the pointer. Of several at one depth, the last in the column."""
        hung = self.well_at(pointer)
        if hung is None or not pointer.in_body:
            return None
        depth, order = pointer.depth, self.panel.order
        near = [top for top in hung.tops if top.present and pointer.near(top.depth)]
        best = min(near, key=lambda top: (abs(top.depth - depth), -order[top.key]), default=None)
        return (hung, best) if best else None

    def snapped(self, entry_id: int, pointer: Pointer) -> float:
        """The well's measured depth at the pointer's height, or the layer boundary that is near it.

        Shift or Alt, or the setting, turn the snapping off. So does a fit that has not arrived.
        """
        hung, body = self.panel.wells[self.panel.places[entry_id]], pointer.sheet.body
        frame, task = replace(body, axis=hung.axis), boundaries_task(hung.entry)
        y = min(max(pointer.position.y(), body.rect.top()), body.rect.bottom())
        boundaries = self.background.outcome(task).value if self.background.is_done(task) else None
        if self.panel.settings.snap and not pointer.modifiers & NO_SNAP and boundaries is not None:
            away = np.abs(frame.y(boundaries) - y)
            if away.min(initial=np.inf) <= SNAP_PIXELS:
                return round(float(boundaries[away.argmin()]), 4)
        return pointer.rounded(frame.depth_at(y))

    def choose(self, chosen: tuple[int, DrawnTop] | None) -> None:
        self.chosen = chosen
        self.rebuild()

    def reveal_well(self, entry_id: int) -> None:
        """Scroll a well of the panel to the middle, unless it is on view."""
        left = self.scenes.starts[self.panel.places[entry_id]] * self._track_pixels
        right, shown = left + self.scenes.well_width * self._track_pixels, self.sideways.value()
        if left < shown - 1 or right > shown + self._room + 1:
            self.sideways.setValue(round(min((left + right - self._room) / 2, left)))

    def rebuild(self) -> None:
        """Make the scene of the wells on view, and ask for the results that they lack."""
        starts, pixels, bar = self.scenes.starts, self._track_pixels, self.sideways
        bar.blockSignals(True)
        bar.setRange(0, max(round(starts[-1] * pixels - self._room), 0))
        bar.setPageStep(self._room)
        bar.blockSignals(False)
        bar.setVisible(bar.maximum() > 0)
        left, right = bar.value() / pixels, (bar.value() + self._room) / pixels
        first = int(np.searchsorted(starts, left, side="right")) - 1
        # The gap at the right edge needs the well beyond it.
        last = int(np.searchsorted(starts + self.scenes.well_width, right))
        self.places = range(first, min(last + 1, len(self.panel.wells)))
        scene = self.scenes.scene(self.places, self.dragged, self.chosen, self._session.entry_id)
        across = float(left - starts[first]), float(right - starts[first])
        self.show_scene(replace(self._overlaid(scene), across=across))
        entries = [self.panel.wells[place].entry for place in self.places] if self.panel.settings.snap else []
        snapping = (boundaries_task(entry) for entry in entries if entry.well.curves)
        self.background.want([*self.scenes.tasks(self.places), *snapping])
        self.rebuilt.emit()

    def paper_scenes(self) -> dict[str, Scene]:
        every, shown = range(len(self.panel.wells)), self.places
        runs = {f"All {len(every)} wells": every} if len(every) <= _MOST_PRINTED_WELLS else {}
        if shown != every:
            fits = self.scenes.starts[-1] <= _PAGE_WIDTH
            runs = runs | {"Wells on view": shown} if fits else {"Wells on view": shown} | runs
        return {title: self._finished(places) for title, places in runs.items()}

    def save(self, path: Path) -> None:
        """Export the depths on view of all wells, or of those on view if they are very many."""
        every = range(len(self.panel.wells))
        scene = self._finished(every if len(every) <= _MOST_PRINTED_WELLS else self.places)
        width = sum(track.spec.width for track in scene.tracks) * self._track_pixels + 2 * AXIS_WIDTH
        save_scene(path, scene, self.depth_range, QSizeF(round(max(width, 800)), max(self.height(), 900)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.rebuild()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turned = event.angleDelta()
        if abs(turned.x()) > abs(turned.y()) or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.sideways.setValue(self.sideways.value() - (turned.x() or turned.y()))
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            super().keyPressEvent(event)
        elif not any(tool.key(event) for tool in self._all_tools()):
            step = self._room // 4 * (1 if event.key() == Qt.Key.Key_Right else -1)
            self.sideways.setValue(self.sideways.value() + step)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._scrolled_from = self.sideways.value()
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed:
            moved = event.position().x() - self._pressed.position.x()
            self._panned |= abs(moved) > GRAB_PIXELS
            if self._panned:
                self.sideways.setValue(round(self._scrolled_from - moved))
        super().mouseMoveEvent(event)

    @property
    def _room(self) -> int:
        return self.width() - AXIS_WIDTH - 1

    @property
    def _track_pixels(self) -> float:
        """Few wells are stretched to fill the view."""
        least = max(self.panel.settings.track_width, _NARROWEST_TRACK)
        return max(least, min(self._room / float(self.scenes.starts[-1]), _WIDEST_TRACK))

    def _well_frames(self, sheet: Sheet) -> dict[int, Frame]:
        if not sheet.frames:
            return {}
        count, frames = self.scenes.tracks_per_well, {}
        wells = self.panel.wells[self.places.start :]
        for hung, first in zip(wells, range(0, len(sheet.frames), count), strict=False):
            own = sheet.frames[first : first + count - 1]
            frames[hung.entry.id] = replace(own[0], rect=own[0].rect.united(own[-1].rect))
        return frames

    def _scrolled(self, _value: int) -> None:
        self.rebuild()

    def _arrived(self) -> None:
        if self.isVisible():
            self.rebuild()

    def _finished(self, places: range) -> Scene:
        self.background.finish(self.scenes.tasks(places))
        return self.scenes.scene(places)

    def _overlaid(self, scene: Scene) -> Scene:
        tracks = list(scene.tracks)
        for index, track in enumerate(tracks):
            place, column = divmod(index, self.scenes.tracks_per_well)
            if items := self.laid_over(self.panel.wells[self.places[place]], column):
                tracks[index] = track.adding(*items)
        return replace(scene, tracks=tuple(tracks))

    def _report(self, pointer: Pointer) -> None:
        if not pointer.in_body:
            self.hovered.emit("")
            return
        axis = self.scene.axis
        words = [f"{axis.title} {pointer.sheet.body.depth_at(pointer.position.y()):.2f} {axis.unit}"]
        if (hung := self.well_at(pointer)) and pointer.track:
            well, depth = hung.entry.well, pointer.depth
            above = [top for top in hung.tops if top.style == "picked" and top.depth <= depth]
            own = (track for track in self.scene.tracks if track.axis is pointer.track.axis)
            words = [hung.title, f"MD {depth:.2f} {well.depth_unit}", *words, *hung.cautions]
            words += [item.readout(depth) for track in own for item in track.items]
            words += [f"Below {top.name}" for top in sorted(above, key=lambda top: top.depth)[-1:]]
        self.hovered.emit("     ".join(dict.fromkeys(filter(None, words))))

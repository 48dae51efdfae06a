"""The strip above the tracks: what the mouse does, and which judging tracks are on show."""

from functools import partial

from PySide6.QtCore import Signal

from lithostep.blocking.lithology.labels import rock_title
from lithostep.project.display.layout import TrackLayout, TrackSpec
from lithostep_app.views.tracks.well_tracks import WellTracks
from lithostep_app.widgets.fields import Choice
from lithostep_app.widgets.tool_bar import ToolBar
from lithostep_app.workspaces.blocking.editor import Editor
from lithostep_app.workspaces.blocking.scene import OWN_KINDS

_MODES = {
    "Look": "Drag to scroll, click to pick a layer. Double-click adds a boundary; right-click for more.",
    "Boundaries": "Click to add a boundary, drag one to move it, or point at one and press Delete.",
    "Mark noisy": "Drag over an interval to triple σ there.",
    "Paint rock": "Drag over an interval to label it with the chosen rock, to learn from.",
}
_TRACKS = {
    "Confidence": "The chance that each top and each layer's rock is right. Point at the track for more.",
    "Residuals": "Each log less its fit, in units of its σ.",
    "Ladder": "The well at five resolutions. Click one to adopt it.",
}


class BlockingBar(ToolBar):
    mode_changed = Signal(str)

    def __init__(self, editor: Editor, tracks: WellTracks) -> None:
        super().__init__()
        self._editor, self._tracks = editor, tracks
        self.modes(_MODES, self._choose)
        self.rock = Choice()
        self.rock.setToolTip("The rock to paint. Add others in the rock table.")
        self.rock.setMaximumWidth(130)
        self.rock.hide()
        self.row.addWidget(self.rock, 2)
        self.row.addStretch(1)
        for title, tip in _TRACKS.items():
            self.switch(title, tip, partial(self._toggle, title.lower()))

    def refresh(self) -> None:
        names = (*self._editor.rocks.names, *(each.rock for each in self._editor.labels.painted))
        self.rock.show_options({**{rock_title(name): name for name in names}, "(erase)": None})
        for title in _TRACKS:
            self.buttons[title].setChecked(self._tracks.track_layout().has(title.lower()))

    def _choose(self, mode: str) -> None:
        self.rock.setVisible(mode == "Paint rock")
        self._editor.session.message.emit(_MODES[mode])
        self._tracks.view.setFocus()
        self.mode_changed.emit(mode)

    def _toggle(self, kind: str, _on: bool) -> None:
        layout = self._tracks.track_layout()
        if layout.has(kind):
            self._tracks.edit_layout(
                "Remove track", TrackLayout(tuple(track for track in layout.tracks if track.kind != kind))
            )
        else:
            self._tracks.edit_layout(
                "Add track",
                layout.inserting(len(layout.tracks), TrackSpec(kind=kind, width=OWN_KINDS[kind].width)),
            )

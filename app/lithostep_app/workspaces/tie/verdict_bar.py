"""Above the tie's tracks: the verdict, the seismic that it is about, and the switches for tracks."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QWidget

from lithostep_app.model.feed import Feed
from lithostep_app.widgets.text import Notice
from lithostep_app.widgets.tool_bar import ToolBar
from lithostep_app.widgets.tool_button import ToolButton
from lithostep_app.workspaces.tie.scene import COMPARED, Shown
from lithostep_app.workspaces.tie.summary import VERDICTS
from lithostep_app.workspaces.tie.tracks import TieTracks


class VerdictBar(QWidget):
    def __init__(self, tracks: TieTracks, switches: list[ToolButton]) -> None:
        super().__init__()
        self._tracks = tracks
        self.verdict, self.reason, self.seismic = (Notice(tone="text") for _ in range(3))
        font = self.verdict.font()
        font.setBold(True)
        font.setPointSizeF(1.3 * font.pointSizeF())
        self.verdict.setFont(font)
        self.verdict.setWordWrap(False)
        self.tools = ToolBar()
        self.tools.mouse_tools += map(self.tools.add, switches)
        tip = "Also tie the sonic as it was logged, and with one shift, to see what the knees gain."
        self.compare = self.tools.switch("Raw and Shift", tip, partial(tracks.show_kinds, COMPARED))
        menu = self.tools.menu("Tracks", "Choose the tracks on view.")
        menu.aboutToShow.connect(partial(tracks.fill_switches, menu))
        grid = QGridLayout(self)
        grid.setContentsMargins(6, 2, 2, 0)
        grid.setVerticalSpacing(0)
        grid.setHorizontalSpacing(10)
        grid.addWidget(self.verdict, 0, 0)
        grid.addWidget(self.reason, 0, 1, 1, 2)
        grid.addWidget(self.seismic, 1, 0, 1, 2)
        grid.addWidget(self.tools, 1, 2)
        grid.setColumnStretch(1, 1)

    def show_tie(self, feed: Feed[Shown]) -> None:
        """A verdict on earlier settings is grey, and none is given while the settings are wrong."""
        self.compare.setChecked(bool(self._tracks.kinds_shown & COMPARED.keys()))
        if not (shown := feed.good):
            self.verdict.say("Not tied" if feed.error else "Tying…", "faint")
            for line in (self.reason, self.seismic):
                line.say(" ")
            return
        headline, colour = VERDICTS[shown.tie.verdict]
        plain = "faint" if feed.stale else "text"
        self.verdict.say(headline, "faint" if feed.stale else colour)
        self.reason.say(shown.tie.reason, "faint" if feed.stale else colour)
        self.seismic.say(f"Seismic: {shown.tie.seismic}", plain)

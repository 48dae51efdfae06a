"""The presets, the count of points, and the buttons for the flag and the tracks."""

from functools import partial

from lithostep import LithostepError
from lithostep.phrases import counted
from lithostep.project import Entry
from lithostep.project.crossplot import PRESETS, preset_setup
from lithostep_app.views.crossplots.view import CloudView
from lithostep_app.widgets.text import plain_label, plain_tip
from lithostep_app.widgets.tool_bar import ToolBar
from lithostep_app.widgets.tool_button import ToolButton
from lithostep_app.workspaces.crossplot.editor import Editor

_PRESET_TIPS = (
    "Neutron against density, with the lines of sandstone, limestone and dolomite.",
    "Porosity against deep resistivity, with lines of water saturation. Drag the water line and its handle.",
    "The spread of the gamma ray, or of any curve that you then choose.",
)
_MOUSE = (
    "Drag around points to light their depths; Shift adds more, and a click clears them. "
    "The wheel zooms, the middle button pans, and a double click goes back."
)


class PlotToolBar(ToolBar):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        for preset, tip in zip(PRESETS, _PRESET_TIPS, strict=True):
            self.switch(preset, tip, partial(self._apply, preset))
        self.row.addStretch()
        self.count = plain_label()
        self.count.setToolTip(plain_tip(_MOUSE))
        self.row.addWidget(self.count)
        tip = "Keep the lassoed points as a curve, or flag them as spoiled."
        self.make_flag = self.add(ToolButton("Make flag…", tip))
        tip = "Depth tracks beside the plot, on which the lassoed depths are lit."
        self.switch("Tracks", tip, lambda on: editor.change("Show or hide the tracks", tracks=on))

    def refresh(self, entry: Entry) -> None:
        setup = self._editor.setup
        self.buttons["Tracks"].setChecked(setup.tracks)
        for preset, tip in zip(PRESETS, _PRESET_TIPS, strict=True):
            try:
                on_view, lack = preset_setup(entry, preset) == setup, ""
            except LithostepError as error:
                on_view, lack = False, str(error)
            self.buttons[preset].setChecked(on_view or preset.lower() == setup.kind)
            self.buttons[preset].setEnabled(not lack)
            self.buttons[preset].explain(lack or tip)

    def show_count(self, plot: CloudView) -> None:
        if plot.cloud is None:
            self.count.clear()
            return
        total, chosen = counted(len(plot.cloud), "sample"), plot.chosen
        self.count.setText(f"{total}; drag to lasso " if chosen is None else f"{chosen.sum():,} of {total} ")

    def _apply(self, preset: str, _on: bool) -> None:
        session = self._editor.session
        if entry := session.entry:
            self._editor.put(f"Show the {preset} plot", preset_setup(entry, preset))
            self.refresh(session.entry or entry)

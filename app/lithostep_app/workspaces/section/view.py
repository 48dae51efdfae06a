"""The centre of the Section workspace: the model beside the measured line."""

from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QStackedWidget, QVBoxLayout, QWidget

from lithostep.arrays import Floats
from lithostep.project.section import Section
from lithostep.project.stratigraphy import top_colours
from lithostep.traces import Traces
from lithostep_app.views.seismic_line.view import Mark, SectionStyle, SectionView
from lithostep_app.views.seismic_line.well_overlay import WellOverlay
from lithostep_app.widgets.empty import EmptyState
from lithostep_app.widgets.fields import Choice
from lithostep_app.widgets.plot import save_plots
from lithostep_app.widgets.text import Notice
from lithostep_app.widgets.tool_bar import ToolBar
from lithostep_app.workspaces.section import marks
from lithostep_app.workspaces.section.editor import Editor, Kind
from lithostep_app.workspaces.section.picking import KIND_OF, TOOLS, Picker

MODELS = {
    "Synthetic": "synthetic",
    "Impedance": "impedance",
    "Reflection coefficients": "reflectivity",
}
FILLS = {
    "Model": "The model fills the view.",
    "Both": "The model and the measured line, side by side.",
    "Measured": "The measured line fills the view.",
}
_MOST_OF_LINE, _MARGIN_SHARE, _LEAST_MARGIN_MS = 0.6, 0.1, 50


class SectionsView(QWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self._outlines: dict[tuple[Kind, int], Mark] = {}
        self._following = False
        self._opened: Traces | None = None
        self.model = SectionView()
        self.measured = SectionView()
        self.empty = EmptyState()
        self.notice = Notice()
        self.bar = ToolBar()
        self.model_kind = Choice(MODELS)
        self.buttons = self.bar.buttons
        self._picker = Picker(editor, self.measured)
        self._fill_bar()
        self._arrange()
        for view, other in ((self.model, self.measured), (self.measured, self.model)):
            view.pointed.connect(editor.session.readout)
            view.panning.connect(other.slide)
            view.plot.vb.sigRangeChanged.connect(partial(self._follow, view, other))
        self.measured.clicked.connect(self._click)
        self.model_kind.committed.connect(lambda kind: editor.change_display(model=kind))
        QShortcut(
            Qt.Key.Key_Escape, self, self._escape, context=Qt.ShortcutContext.WidgetWithChildrenShortcut
        )

    def _fill_bar(self) -> None:
        self.bar.modes(TOOLS, self.take_tool)
        self.bar.row.addStretch()
        self.bar.choices(FILLS, lambda title: self._fill(title.lower()))
        self.model_kind.setFixedWidth(11 * self.fontMetrics().height())
        self.model_kind.setToolTip("What is shown of the model.")
        self.bar.row.addWidget(self.model_kind)

    def _arrange(self) -> None:
        self._pages = QStackedWidget()
        self._pair = QWidget()
        row = QHBoxLayout(self._pair)
        column = QVBoxLayout(self)
        for layout in (row, column):
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(0)
        for view in (self.model, self.measured):
            view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            row.addWidget(view, 1)
        for page in (self._pair, self.empty):
            self._pages.addWidget(page)
        column.addWidget(self.bar)
        column.addWidget(self._pages, 1)
        self.notice.setMargin(4)
        column.addWidget(self.notice)

    def take_tool(self, title: str) -> None:
        self._picker.tool = title
        if title != "Look" and self._editor.display.fill == "model":
            self._fill("both")
        self.buttons[title].setChecked(True)
        self.measured.set_picking(title != "Look")
        self.measured.canvas.setFocus()
        self._editor.session.message.emit(TOOLS[title] + " Esc starts another." * (title in KIND_OF))
        self._editor.chosen.emit()

    def start(self, title: str) -> None:
        self.take_tool(title)
        self._let_go()

    def show_section(
        self, wells: WellOverlay, section: Section | None, horizons: dict[str, Floats], stale: bool
    ) -> None:
        editor, line, display = self._editor, self._editor.line, self._editor.display
        kind = "synthetic" if display.model == "none" else display.model
        fill = "model" if line is None else "measured" if display.model == "none" else display.fill
        traces = None
        if section:
            traces = section.synthetic if kind == "synthetic" else getattr(section.sections, kind)
        self.measured.show_traces(line)
        self._following, fresh = True, self.model.traces is None
        self.model.show_traces(traces)
        self._following = False
        self.measured.setVisible(line is not None and (fill != "model" or traces is None))
        self.model.setVisible(traces is not None and fill != "measured")
        self.buttons[fill.title()].setChecked(True)
        self.model_kind.setEnabled(fill != "measured")
        if fresh:
            self._follow(self.measured, self.model)
        if line and section and section.line is line and self._opened is not line:
            self._opened = line
            self._open_on_model(section, line)
        self.model_kind.show_value(kind)
        self.measured.set_title(line.name if line else "")
        self.model.set_title(traces.name if traces else "")
        self.model.quantity = {"impedance": "Impedance", "reflectivity": "Coefficient"}.get(kind, "Amplitude")
        self.measured.set_style(display.style)
        self.model.set_style(SectionStyle(palette="impedance") if kind == "impedance" else display.style)
        self.model.set_dimmed(stale)
        self._outlines = marks.pick_outlines(editor, horizons)
        picked = [*self._outlines.values(), *marks.handle_marks(editor, self._outlines)]
        self.measured.show_marks(picked)
        colours = top_colours(editor.session.project)
        tops = marks.top_marks(section, colours) if section and display.tops else []
        self.model.show_marks([*(mark for mark in self._outlines.values() if not mark.closed), *tops])
        wells.show_on(self.measured)
        wells.show_on(self.model, impedance=kind == "impedance")
        for title in (*TOOLS, *FILLS):
            self.buttons[title].setEnabled(line is not None)
        self._pages.setCurrentIndex(int(line is None and traces is None))

    def save_sections(self, path: Path) -> None:
        """The sections that are on view, as they stand."""
        views = [view for view in (self.model, self.measured) if view.traces]
        save_plots(path, [view.canvas for view in [each for each in views if not each.isHidden()] or views])

    def _open_on_model(self, section: Section, line: Traces) -> None:
        """Unless the view has been zoomed already, or the model fills most of it."""
        times = line.times[np.isfinite(section.sections.impedance.values).any(axis=0)]
        whole = self.measured.plot.viewRect().height() >= line.end_ms - line.start_ms
        if whole and 1 < len(times) < _MOST_OF_LINE * line.samples:
            margin = max(_MARGIN_SHARE * np.ptp(times), _LEAST_MARGIN_MS)
            self.measured.show_times(times[0] - margin, times[-1] + margin)

    def _fill(self, fill: str) -> None:
        # Older projects say "measured alone" by a model of "none".
        model = self._editor.display.model
        self._editor.change_display(fill=fill, model="synthetic" if model == "none" else model)

    def _follow(self, leader: SectionView, follower: SectionView, *_: object) -> None:
        if not self._following and leader.traces and follower.traces:
            self._following = True
            follower.plot.setRange(leader.plot.viewRect(), padding=0)
            self._following = False

    def _click(self, x: float, time: float) -> None:
        self._editor.take(*(marks.pick_at(self.measured, self._outlines, x, time) or ("horizons", None)))

    def _escape(self) -> None:
        """First the pick in hand is let go, and then the tool."""
        if self._editor.holding:
            self._let_go()
        elif not self.bar.put_tool_away():
            # The shortcut has taken the key from the window, which may have a use for it.
            key = QKeyEvent(QKeyEvent.Type.KeyPress, Qt.Key.Key_Escape, Qt.KeyboardModifier.NoModifier)
            self.window().keyPressEvent(key)

    def _let_go(self) -> None:
        self._editor.take("horizons", None)

"""The section beside an inversion's tracks, and the choice of what it shows."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtWidgets import QVBoxLayout, QWidget

from lithostep.project.inversion_view import INVERSION_VIEW, inversion_view
from lithostep.seismic import Traces
from lithostep_app.dialogs.printing.one_page import HeadedSection
from lithostep_app.model.session import Session
from lithostep_app.views.seismic_line.colours import usual_span
from lithostep_app.views.seismic_line.structure_rows import StructureRows
from lithostep_app.views.seismic_line.view import SectionView
from lithostep_app.views.seismic_line.well_overlay import WellOverlay, WellRows
from lithostep_app.views.workspace import Export, SectionPrint
from lithostep_app.widgets.fields import Choice
from lithostep_app.widgets.form import Form
from lithostep_app.widgets.picture import PICTURE_SUFFIXES
from lithostep_app.widgets.text import Notice, plain_tip
from lithostep_app.widgets.tool_bar import ToolBar
from lithostep_app.workspaces.inversion.addition import Addition, Picture
from lithostep_app.workspaces.inversion.left_out import LeftOut
from lithostep_app.workspaces.inversion.line_sections import LineSections
from lithostep_app.workspaces.inversion.panel import InversionPanel
from lithostep_app.workspaces.inversion.section_print import line_summary, paint_section


class LinePane(QWidget):
    def __init__(self, session: Session, panel: InversionPanel, additions: Sequence[Addition]) -> None:
        super().__init__()
        self._session, self._panel, self._additions = session, panel, additions
        self.key = ""
        """Of the section on view; empty if there is none."""
        self.filling = False
        self.doubt = ""
        """What is known against the section's uncertainty."""
        self.choice, self.bar, self.section = Choice(), ToolBar(), SectionView()
        self.remark = Notice(tone="warning")
        self.overlay, self.form = WellOverlay(session, self), Form()
        self.form.heading("Structure")
        self._unsteered = self.form.remark(
            "It steers a smooth or a coloured inversion that is run along the line."
        )
        self.structure = StructureRows(self.form, session, [self.section])
        self.well_rows = WellRows(self.form, session)
        self.overlay.changed.connect(self._draw)
        self.choice.setToolTip(plain_tip("Relative impedance is what the seismic adds to the start model."))
        self.choice.setMaximumWidth(220)
        self.choice.committed.connect(lambda key: self._change(section=key))
        self.bar.row.addWidget(self.choice, 4)
        self.fill = self.bar.switch(
            "Fill the view", "Give the section the tracks' room.", lambda on: self._change(filled=on)
        )
        self.bar.row.addStretch(1)
        self.section.pointed.connect(session.readout)
        self.remark.setMargin(4)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.bar)
        column.addWidget(self.remark)
        column.addWidget(self.section, 1)
        for addition in additions:
            addition.section_wanted.connect(self._bring_up)

    def refresh(self, ready: bool) -> None:
        view, along = inversion_view(self._session.project), ready and self._panel.value("along_line")
        offered = {label: key for each in self._additions for label, key in each.sections.items()}
        self.key = "" if not along else view.section if view.section in offered.values() else "impedance"
        self.filling = along and view.filled
        self.choice.show_options(offered)
        self.choice.show_value(self.key)
        self.fill.setChecked(view.filled)
        self.well_rows.refresh()
        self.setVisible(along)

    def redraw(self, line: Traces | None) -> None:
        """`line` is the measured one, which places the wells."""
        steered = None if self._panel.value("chosen_method") == "layers" else line
        self.structure.refresh(steered)
        self._unsteered.setVisible(steered is None)
        self.overlay.refresh(line)
        self._draw()

    def _picture(self) -> Picture | None:
        owner = next((each for each in self._additions if self.key in each.sections.values()), None)
        return owner.picture(self.key) if owner else None

    def _draw(self) -> None:
        if not (picture := self._picture()):
            self.section.show_traces(None)
            return
        self._show_on(self.section, picture)
        self.section.set_dimmed(picture.stale)
        self.remark.say(f"{picture.remark} {self.doubt * picture.uncertain}".strip())

    def _show_on(self, view: SectionView, picture: Picture) -> None:
        view.quantity = picture.quantity
        view.set_title(", ".join(filter(None, (picture.quantity, picture.unit))))
        view.set_style(picture.style)
        self.overlay.show_on(view, impedance=picture.impedance)
        span = picture.span and usual_span(np.array(picture.span), view.wells.strip_values())
        view.show_traces(picture.traces, span=span)

    def section_print(self) -> SectionPrint | None:
        if not ((picture := self._picture()) and picture.traces):
            return None
        across, (top, base) = self.section.plot.viewRange()

        def show(view: SectionView, interval: tuple[float, float]) -> None:
            self._show_on(view, picture)
            view.show_marks(self.section.marks)
            view.plot.setRange(xRange=across, yRange=interval, padding=0)

        title = f"{picture.quantity} section"
        line = next(each for each in self._additions if isinstance(each, LineSections))
        left_out = next(each for each in self._additions if isinstance(each, LeftOut))
        entry = self._session.entry
        summary = line_summary(entry, line.feed.value, left_out) if entry else None
        return HeadedSection(
            title, (top, base), partial(paint_section, show), picture.stale, self.remark.text(), summary
        )

    def exports(self) -> list[Export]:
        if self.section.traces is None:
            return []
        plot = Export(
            "Section plot", f"{self.key}_section_plot", PICTURE_SUFFIXES, self.section.save, in_report=False
        )
        return [*self.structure.exports(), plot]

    def _change(self, **changes: Any) -> None:
        project = self._session.project
        view = inversion_view(project)
        if (changed := replace(view, **changes)) != view:
            self._session.edit("Change the section on view", project.with_part(INVERSION_VIEW, changed))

    def _bring_up(self, key: str) -> None:
        self._session.begin_gesture()
        self._change(section=key)
        self._panel.change("along_line", True)
        self._session.end_gesture()

"""The print dialog."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, fields, replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QGridLayout, QHBoxLayout, QPushButton, QWidget

from lithostep import LithostepError, OutputError
from lithostep.formats.files.output import file_stem
from lithostep_app.dialogs.printing.figures import FigurePrint, figure_pages
from lithostep_app.dialogs.printing.log_print import (
    SMALL_LETTERS,
    LogPrint,
    is_timed,
    lettering,
    print_pages,
    round_interval,
)
from lithostep_app.dialogs.printing.pages import DOTS_PER_MM, page_paths, save_pages
from lithostep_app.dialogs.printing.panels import panel_paper
from lithostep_app.dialogs.printing.preview import Preview
from lithostep_app.dialogs.printing.settings import DEPTH_SCALES, PAPERS_MM, TIME_SCALES, PrintSettings
from lithostep_app.widgets.fields import Choice, NumberField
from lithostep_app.widgets.file_dialogs import ask_save_path
from lithostep_app.widgets.form import Form
from lithostep_app.widgets.picture import picture_of

_DPIS = (96, 150, 200, 300, 600)
_SUFFIXES = (".pdf", ".svg", ".png")


def remembered_settings(panel: PrintSettings | None = None) -> PrintSettings:
    """With a panel's own first settings, the choices made for panels, which are kept apart."""
    store, usual, group = QSettings(), panel or PrintSettings(), _group(panel)
    read: dict[str, Any] = {
        each.name: store.value(
            f"{group}/{each.name}", getattr(usual, each.name), type(getattr(usual, each.name))
        )
        for each in fields(usual)
    }
    settings = PrintSettings(**read)
    return settings if settings.paper in PAPERS_MM and settings.dpi in _DPIS else usual


def _remember(settings: PrintSettings, panel: PrintSettings | None) -> None:
    for name, value in asdict(settings).items():
        if value != getattr(remembered_settings(panel), name):
            QSettings().setValue(f"{_group(panel)}/{name}", value)


def _group(panel: PrintSettings | None) -> str:
    return "print_panel" if panel else "print"


class PrintDialog(QDialog):
    """`views` are on offer by title: depth views, each with the interval that is on view, and figures."""

    def __init__(self, parent: QWidget, views: Mapping[str, LogPrint | FigurePrint]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Print")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._panel = panel_paper(next(iter(views.values())), remembered_settings().paper)
        self.settings = remembered_settings(self._panel)
        self.form = Form()
        self.preview = Preview()
        self.view = Choice(views)
        self.form.row("View", self.view, tip="Which of the workspace's plots.").show(len(views) > 1)
        self._log: LogPrint
        """The depth view last chosen, over the interval to print."""
        self._add_interval()
        self._add_paper()
        self.summary = self.form.remark()
        self.copy = _button("Copy page", self._copy)
        self.save = _button("Save…", self._ask_path)
        buttons = QHBoxLayout()
        for button in (self.save, self.copy, _button("Close", self.reject)):
            buttons.addWidget(button)
        grid = QGridLayout(self)
        grid.addWidget(self.form, 0, 0)
        grid.addLayout(buttons, 1, 0)
        grid.addWidget(self.preview, 0, 1, 2, 1)
        grid.setColumnStretch(1, 1)
        em = self.fontMetrics().height()
        self.form.setFixedWidth(20 * em)
        self.resize(66 * em, 38 * em)
        self.view.committed.connect(self._choose_view)
        self._choose_view(self.view.value)

    def _add_interval(self) -> None:
        self.scale = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.scale.setCompleter(None)  # type: ignore[arg-type]
        self.scale.activated.connect(self._take_scale)
        if typing := self.scale.lineEdit():
            typing.editingFinished.connect(self._take_scale)
        tip = "Choose one or type your own. Automatic is the largest round scale that fits one page."
        scale = self.form.row("Scale", self.scale, tip=tip, field="scale")
        self.top, self.base = NumberField(), NumberField()
        self.top.committed.connect(lambda top: self._set_interval(top, self._log.base))
        self.base.committed.connect(lambda base: self._set_interval(self._log.top, base))
        self._interval = self.form.row("Interval", self.top, self.base, tip="Top and base.", field="interval")
        self.on_view = _button(
            "On view", lambda: self._set_interval(self.view.value.top, self.view.value.base)
        )
        self.whole = _button(
            "Whole well", lambda: self._set_interval(*round_interval(self._log.scene, self._log.scene.extent))
        )
        ends = self.form.row(" ", self.on_view, self.whole, tip="Set the interval.")
        self._depth_rows = scale, self._interval, ends

    def _add_paper(self) -> None:
        self.paper = self._choice("paper", {name: name for name in PAPERS_MM})
        turned = self._choice("landscape", {"Portrait": False, "Landscape": True})
        self.form.row("Paper", self.paper, turned, tip="A continuous print has its width.", field="paper")
        self.layout_choice = self._choice("continuous", {"Pages": False, "Continuous": True})
        self.form.row(
            "Layout", self.layout_choice, tip="Pages with track headers on each, or one long strip."
        )
        self.dpi = self._choice("dpi", {f"{dpi} dots an inch": dpi for dpi in _DPIS})
        self.form.row("PNG", self.dpi, tip="Raising it makes a PNG or a copied page sharper and larger.")
        for name, text, tip in (
            ("header", "Well header", "Company, field, datums and position, on the first page."),
            ("settings_used", "Settings used", "The workspace's settings and results, on the first page."),
        ):
            box = QCheckBox(text)
            box.setChecked(getattr(self.settings, name))
            box.toggled.connect(partial(self._set, name))
            self.form.row("", box, tip=tip)
        self.form.heading("Preview")
        zoom = Choice({"Page width": False, "Whole page": True})
        zoom.committed.connect(self.preview.show_whole_pages)
        self.form.row("Zoom", zoom, tip="It changes only the preview.")

    def _choice(self, name: str, options: Mapping[str, Any]) -> Choice:
        choice = Choice(options)
        choice.show_value(getattr(self.settings, name))
        choice.committed.connect(partial(self._set, name))
        return choice

    @property
    def _scale_name(self) -> str:
        return "time_scale" if is_timed(self._log.scene.axis) else "depth_scale"

    def _choose_view(self, log: LogPrint | FigurePrint) -> None:
        for row in self._depth_rows:
            row.show(isinstance(log, LogPrint))
        if isinstance(log, FigurePrint):
            self._lay_out()
            return
        self._log, axis = log, log.scene.axis
        self._interval.label.setText(f"{axis.title} ({axis.unit})")
        self.whole.setText("All depths" if log.scene.banners else "Whole well")
        self.scale.clear()
        self.scale.addItems(TIME_SCALES if is_timed(axis) else DEPTH_SCALES)
        self.scale.setCurrentIndex(self.scale.findText(getattr(self.settings, self._scale_name)))
        self.scale.setEditText(getattr(self.settings, self._scale_name))
        self.scale.setEnabled(log.summary is None)
        if log.summary:
            self.scale.setEditText("Fills one page")
        self._set_interval(log.top, log.base)

    @property
    def _figure(self) -> FigurePrint | None:
        return self.view.value if isinstance(self.view.value, FigurePrint) else None

    def _take_scale(self) -> None:
        if self._figure:
            return
        if self.scale.isEnabled() and self.scale.currentText() != getattr(self.settings, self._scale_name):
            self._set(self._scale_name, self.scale.currentText())

    def _set(self, name: str, value: Any) -> None:
        self.settings = replace(self.settings, **{name: value})
        self._lay_out()

    def _set_interval(self, top: float, base: float) -> None:
        self._log = replace(self._log, top=top, base=base)
        self.top.show_value(top)
        self.base.show_value(base)
        self._lay_out()

    def _lay_out(self) -> None:
        error, figure = None, self._figure
        try:
            pages = figure_pages(figure, self.settings) if figure else print_pages(self._log, self.settings)
        except LithostepError as refusal:
            error = refusal
            pages = []
        self.form.flag(error)
        self.preview.show_pages(pages)
        self.save.setEnabled(bool(pages))
        self.copy.setEnabled(bool(pages))
        if not pages:
            self.summary.say("" if any(row.setting_error for row in self.form.rows) else str(error), "error")
            return
        _remember(self.settings, self._panel)
        what = f"{len(pages)} {'strip' if self.settings.continuous else 'page'}{'s' * (len(pages) > 1)}"
        length = sum(page.height for page in pages) / DOTS_PER_MM / 1000
        long = f", {length:.2f} m long" if self.settings.continuous else ""
        advice = (
            "Fitted to the paper." if figure else "Print at 100%, not fitted to the page, to keep the scale."
        )
        if not figure and lettering(self._log, self.settings) < SMALL_LETTERS:
            advice += " So many wells make the letters small: turn the paper, or take a larger one."
        self.summary.say(f"{what}{long}. {advice}", "faint")

    def _copy(self) -> None:
        page = self.preview.current
        try:
            QGuiApplication.clipboard().setImage(picture_of(page.size, page.paint, self.settings.dpi))
        except LithostepError as error:
            self.summary.say(str(error), "error")
        else:
            self.summary.say(f"{page.number} is on the clipboard.", "faint")

    def _ask_path(self) -> None:
        subject = figure.subject if (figure := self._figure) else self._log.scene.title
        name = file_stem(
            f"{subject} {self.view.value.workspace.lower()}".removeprefix(f"{self.view.value.workspace} ")
        )
        if path := ask_save_path(self, "Save the print", name, _SUFFIXES):
            self.save_to(path)

    def save_to(self, path: Path) -> None:
        paths = page_paths(path, len(self.preview.pages))
        QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            # The file dialog has asked only about the name that was typed.
            if taken := next((each for each in paths if each != path and each.exists()), None):
                raise OutputError(f"{taken.name} exists already. Choose another name.")
            save_pages(path, self.preview.pages, self.settings.dpi)
        except LithostepError as error:
            self.summary.say(str(error), "error")
        else:
            self.summary.say(f"Wrote {paths[0].name}{f' to {paths[-1].name}' * (len(paths) > 1)}.", "faint")
        finally:
            QGuiApplication.restoreOverrideCursor()


def _button(text: str, action: Callable[[], object]) -> QPushButton:
    button = QPushButton(text, autoDefault=False)
    button.clicked.connect(lambda: action())
    return button

"""What the dialogs that make a new curve share: a form beside tracks, and naming and keeping the result."""

from dataclasses import replace

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QCheckBox, QGridLayout, QPushButton, QWidget

from lithostep import LithostepError, SettingError, Well
from lithostep.project.display.styles import CurveStyle, default_style
from lithostep.project.formulas import formula_of
from lithostep.project.well_edits import check_curve_name
from lithostep.well.curve import of_same_family
from lithostep.well.history import with_inputs_renamed
from lithostep.well.marks import Holds, with_marked
from lithostep_app.model.session import Session
from lithostep_app.views.tracks.items import Bands, CurveItem, TopsItem
from lithostep_app.views.tracks.overview import Overview
from lithostep_app.views.tracks.scene import Axis, Item, Scene, Track
from lithostep_app.views.tracks.view import TrackView
from lithostep_app.views.tracks.well_scene import curve_item, extent_of
from lithostep_app.views.well_editor import WellEditor
from lithostep_app.widgets.dialog import PreviewDialog
from lithostep_app.widgets.fields import TextField
from lithostep_app.widgets.form import Form


class NewCurveDialog(PreviewDialog):
    """A subclass fills `form`, ends it with `_add_result_rows`, and makes a well whose last curve is new."""

    def __init__(self, session: Session, parent: QWidget, title: str) -> None:
        super().__init__(parent, title)
        self._editor = WellEditor(session)
        self._editor.bind(self)
        self._well = self._editor.well
        self.form = Form()
        self.view = TrackView()
        self._overview = Overview(session, self.view)
        grid = QGridLayout(self)
        grid.addWidget(self.form, 0, 0)
        grid.addWidget(self.buttons, 1, 0)
        grid.addWidget(self.view, 0, 1, 2, 1)
        grid.addWidget(self._overview, 0, 2, 2, 1)
        grid.setColumnStretch(1, 1)
        em = self.fontMetrics().height()
        self.form.setFixedWidth(20 * em)
        self.resize(QSize(58 * em, 36 * em).boundedTo(self.screen().availableSize() * 0.9))

    def _show(self) -> None:
        raise NotImplementedError

    def _add_result_rows(self) -> None:
        form = self.form
        form.heading("Result")
        self.name = TextField()
        self.in_place = QCheckBox("Use it in place of the original")
        self._name_row = form.row("Name", self.name, tip="Leave it blank for the name shown.", field="name")
        self._in_place_row = form.row(
            "",
            self.in_place,
            tip="The new curve takes the original's name, and so its place in all tracks and settings. "
            "The original is kept under another.",
        )
        self.summary = form.remark()
        self.name.textChanged.connect(self._show)
        self.in_place.toggled.connect(self._show)
        for button in form.findChildren(QPushButton):
            button.setAutoDefault(False)

    def _name(self) -> str:
        return self.name.text().strip() or self.name.placeholderText()

    def _offer_name(self, usual: str, source: str | None) -> None:
        """`source` is the curve whose place the result could take."""
        # A calculated curve would be worked out anew, over whatever took its place.
        calculated = source is not None and formula_of(self._editor.entry, source) is not None
        self.in_place.setEnabled(not calculated)
        if calculated:
            self.in_place.setChecked(False)
        replaces = self.in_place.isChecked() and source is not None
        self.name.setPlaceholderText(self._well.unused_name(f"{source}_RAW") if replaces else usual)
        self._name_row.label.setText(f"Keep {source} as" if replaces else "Name")

    def _flag(self, error: LithostepError | None, names_curve: bool = True) -> bool:
        """Show what is wrong, and tell whether all is well."""
        if error is None and names_curve:
            try:
                check_curve_name(self._well, self._name())
            except SettingError as refusal:
                error = refusal
        self.form.flag(error)
        if error and not any(row.setting_error for row in self.form.rows):
            self.summary.say(str(error), "error")
        self.ok.setEnabled(error is None)
        return error is None and not any(
            row.typing_error and row.holder.isVisible() for row in self.form.rows
        )

    def _keep(self, step: str, made: Well, source: str) -> None:
        """Put the last curve of `made` into the project under the chosen name, as one undo step."""
        name, new, original = self._name(), made.curves[-1], self._well[source]
        names, curves = {new.name: name}, [new.renamed(name)]
        if self.in_place.isChecked():
            names = {new.name: original.name, original.name: name}
            taken = replace(
                original,
                values=new.values,
                description=new.description,
                predicted=new.predicted,
                history=new.history,
            )
            curves = [of_same_family(taken, original), original.renamed(name)]
        flags = with_marked(made.flags, {Holds.CURVE_NAME}, lambda held: names.get(held, held))
        held = self._well.with_curves(*curves).curves
        if self.in_place.isChecked():
            held = with_inputs_renamed(held, {original.name: name})
        self._editor.put(step, replace(self._well, curves=held, flags=flags))
        self._editor.session.message.emit(f"{name} is in the project tree. Drag it onto a track to see it.")

    def _show_tracks(
        self, name: str, *tracks: Track, overlays: tuple[Item, ...] = (), stale: bool = False
    ) -> None:
        """The tracks about the curve `name`, beside a log to match depths against."""
        well = self._well
        guide = well.best_of("gamma")
        if guide and guide.name != name:
            tracks = (*tracks, Track(items=(curve_item(well, default_style(guide)),)))
        axis = Axis("MD", well.depth_unit)
        self.view.show_scene(
            Scene(well.name, axis, extent_of(well), tracks, (TopsItem(well.tops), *overlays), stale)
        )
        self._overview.update()


def titled_item(well: Well, style: CurveStyle, title: str) -> CurveItem:
    """A computed curve under a heading of its own."""
    item = curve_item(well, style)
    assert item.heading is not None
    return replace(item, heading=replace(item.heading, title=title), derived=True)


def flagged_bands(well: Well, name: str) -> Bands:
    return Bands(tuple((flag.top, flag.base) for flag in well.flags if name in flag.curves), "error", 0.12)

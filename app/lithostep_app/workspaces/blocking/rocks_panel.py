"""The crossplot, the chosen rock's weight and look, and the background weight."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QColorDialog, QPushButton

from lithostep import LayerModel, LithostepError
from lithostep.blocking import CALCULATED
from lithostep.blocking.lithology.rocks import PATTERNS
from lithostep.project.crossplot import CROSSPLOT, blocked_setup
from lithostep_app.views.tracks.rocks import rock_icon
from lithostep_app.widgets.fields import Choice, NumberField, Slider
from lithostep_app.widgets.form import Form
from lithostep_app.widgets.tool_button import ToolButton
from lithostep_app.workspaces.blocking.crossplot import Crossplot
from lithostep_app.workspaces.blocking.editor import Editor
from lithostep_app.workspaces.blocking.range_axes import (
    RangeAxis,
    axes_of,
    fitted_axis,
    named_axis,
    rule_words,
)

_LIST_MARGIN = 30


class RocksPanel(Form):
    chosen = Signal()
    """The user chose other axes or another row."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self._axes: list[RangeAxis] = []
        self.across, self.up = Choice(), Choice()
        self.row("", self.across, self.up, tip="The logs or calculated curves that run across and up.")
        self.crossplot = Crossplot(editor)
        self.row("", self.crossplot, tip="Grey: the samples. Dots: the layers, in their rocks' colours.")
        self.enlarge = QPushButton("Open at full size")
        self.enlarge.clicked.connect(self._enlarge)
        self.row("", self.enlarge, tip="Show these two logs in the Crossplot workspace, coloured by rock.")
        self.rock = Choice()
        how = "Then drag on the crossplot to set this row's ranges on the two logs."
        self.draw = ToolButton("Draw box", how, checkable=True)
        self.row("Rock", self.rock, self.draw, tip="The row of the rock table whose box is shown.")
        self.other_ranges = self.remark()
        self.pattern = Choice({name.capitalize(): name for name in PATTERNS})
        self.colour = QPushButton("Colour…")
        self.row("Look", self.pattern, self.colour, tip="How this rock is drawn.")
        session = editor.session
        self.weight, self.background = NumberField(digits=4), NumberField(digits=4)
        self.weight_slider = Slider(session, 1e-3, 1e3, self._set_weight, logarithmic=True)
        self.background_slider = Slider(session, 1e-6, 1, self._set_background, logarithmic=True)
        for field in (self.weight, self.background):
            field.setFixedWidth(56)
        self.row(
            "Prior weight α",
            self.weight_slider,
            self.weight,
            tip="How far this row's values make sense as a rock. Raising it draws layers into its box; "
            "a row on a calculated curve only goes before lighter ones.",
        )
        self.row(
            "Background α",
            self.background_slider,
            self.background,
            tip="The weight of states in no row; 0 forbids them. Raising it frees the fit from the table.",
            field="rocks",
        )
        self.rock.committed.connect(self.choose)
        for choice in (self.across, self.up, self.rock):
            choice.committed.connect(self.chosen)
        self.draw.toggled.connect(self._arm)
        self.crossplot.drawn.connect(lambda: self.draw.setChecked(False))
        self.crossplot.restyled.connect(self.chosen)
        self.pattern.committed.connect(lambda pattern: self._set_look(pattern=pattern))
        self.colour.clicked.connect(self._choose_colour)
        self.weight.committed.connect(self._set_weight)
        self.background.committed.connect(self._set_background)

    def refresh(self, model: LayerModel | None, error: LithostepError | None) -> None:
        table = self._editor.rocks
        self._list_axes()
        chosen = max(self.rock.currentIndex(), 0)
        self.rock.show_options({f"{index + 1}. {row.name}": index for index, row in enumerate(table.rows)})
        self.rock.setCurrentIndex(min(chosen, len(table.rows) - 1))
        row = self.rock.value
        for widget in (self.draw, self.pattern, self.colour, self.weight, self.weight_slider):
            widget.setEnabled(row is not None)
        if row is not None:
            look = table.look(table.rows[row].name)
            self.pattern.show_value(look.pattern)
            self.colour.setIcon(rock_icon(look))
            self.weight.show_value(table.rows[row].weight)
            self.weight_slider.show_value(table.rows[row].weight)
        self.background.show_value(table.background)
        self.background_slider.show_value(max(table.background, 1e-9))
        shown = (self.across.value, self.up.value)
        self.crossplot.setEnabled(all(shown))
        self.enlarge.setEnabled(all(axis and axis.curve is not None for axis in shown))
        if all(shown):
            self.crossplot.show_fit(shown, row, model)
        others = [axis for axis in axes_of(table.rows, self._editor.fitted_curves) if axis not in shown]
        words = "" if row is None else rule_words(table.rows[row], others)
        self.other_ranges.say(words and f"It also needs {words}.")
        self.flag(error)

    def choose(self, row: int) -> None:
        """Show a row, and turn the crossplot to its ranges unless it has one on both axes as they are."""
        self.rock.setCurrentIndex(row)
        own = axes_of(self._editor.rocks.rows[row : row + 1], self._editor.fitted_curves)
        unseen = [
            axis for axis in own if axis in self._axes and axis not in (self.across.value, self.up.value)
        ]
        for choice in (self.across, self.up):
            if unseen and choice.value not in own:
                choice.show_value(unseen.pop(0))

    def _list_axes(self) -> None:
        curves = self._editor.fitted_curves
        fitted = [fitted_axis(curve) for curve in curves]
        axes = [*fitted, *map(named_axis, CALCULATED)] if fitted else []
        if axes == self._axes:
            return
        self._axes = axes
        by_family = {curve.family.key: fitted_axis(curve) for curve in curves if curve.family}
        usual = [by_family.get("neutron"), by_family.get("density")]
        pair = usual if all(usual) else [*fitted, *fitted, None, None][:2]
        # A fitted log may have the name of a calculated curve, such as PEF.
        names = [curve.name for curve in curves]
        options = {a.title + " (layer)" * (a.curve is None and a.title in names): a for a in axes}
        for choice, axis in zip((self.across, self.up), pair, strict=True):
            choice.show_options(options)
            choice.show_value(axis)
            choice.view().setMinimumWidth(choice.view().sizeHintForColumn(0) + _LIST_MARGIN)

    def _enlarge(self) -> None:
        session = self._editor.session
        if entry := session.entry:
            setup = blocked_setup(entry, self.across.value.log, self.up.value.log)
            session.set_part("Open the crossplot", CROSSPLOT, setup)
            session.workspace_requested.emit("Crossplot")

    def _arm(self, drawing: bool) -> None:
        self.crossplot.drawing = drawing
        self.crossplot.setCursor(Qt.CursorShape.CrossCursor if drawing else Qt.CursorShape.ArrowCursor)
        self.chosen.emit()

    def _set_weight(self, weight: float) -> None:
        table = self._editor.rocks
        row = self.rock.value
        self._editor.change("Change α", rocks=table.with_row(row, replace(table.rows[row], weight=weight)))

    def _set_background(self, weight: float) -> None:
        self._editor.change("Change background α", rocks=replace(self._editor.rocks, background=weight))

    def _set_look(self, **look: Any) -> None:
        table = self._editor.rocks
        name = table.rows[self.rock.value].name
        rows = tuple(replace(row, **look) if row.name == name else row for row in table.rows)
        self._editor.change(f"Change the look of {name}", rocks=replace(table, rows=rows))

    def _choose_colour(self) -> None:
        colour = QColorDialog.getColor(QColor(self._editor.rocks.rows[self.rock.value].colour), self)
        if colour.isValid():
            self._set_look(colour=colour.name())

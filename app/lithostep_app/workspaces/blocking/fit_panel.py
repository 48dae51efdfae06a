"""What steers the fit, in one view: the logs, the detail and the persistence."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QMenu, QToolButton, QWidget

from lithostep import LayerModel, LithostepError
from lithostep.arrays import significant
from lithostep_app.widgets.fields import NumberField, Slider
from lithostep_app.widgets.form import Form
from lithostep_app.widgets.text import menu_text, number_text, titled
from lithostep_app.workspaces.blocking.editor import Editor
from lithostep_app.workspaces.blocking.grid_rows import GridRows
from lithostep_app.workspaces.blocking.logs_table import LogsTable


class FitPanel(Form):
    chosen = Signal()
    """Another log is chosen, or `tending_grid` has changed."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.tending_grid = False
        """The user is in the table of logs or at the chosen log's grid."""
        self.column.setContentsMargins(4, 4, 4, 4)
        self._add_logs()
        self._add_detail()
        self._add_persistence()
        self.grid = GridRows(self, editor)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_focus)

    def _add_logs(self) -> None:
        self.logs = LogsTable(self._editor)
        self.row("", self.logs, tip="The logs of the fit.")
        self.fault = self.remark()
        self.logs.fault_changed.connect(lambda text: self.fault.say(text, "error"))
        self.logs.picked.connect(self.chosen)
        self.other_logs = QMenu(self)
        self.other_logs.setStyleSheet("QMenu {menu-scrollable: 1}")
        self.other_logs.aboutToShow.connect(self._list_other_logs)
        add = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        add.setText("Add a log ")
        add.setMenu(self.other_logs)
        self.row("", add, QWidget(), tip="Put another of the well's curves into the fit.")

    def _add_detail(self) -> None:
        change = self._editor.change
        self.detail = Slider(self._editor.session, 10, 0.1, self._set_scale, logarithmic=True)
        self.heading("Detail")
        self.row("", self.detail, tip="One factor on every σ. Move right for more and thinner layers.")
        self.scale = NumberField(digits=3)
        self.scale.committed.connect(self._set_scale)
        self.row(
            "Factor on all σ", self.scale, tip="Raising it gives fewer and thicker layers.", field="detail"
        )
        self.thickness, self.layers = NumberField("free"), NumberField("free", whole=True)
        self.thickness.committed.connect(
            lambda value: change("Set mean thickness", thickness=value, layers=None)
        )
        self.layers.committed.connect(lambda value: change("Set layer count", layers=value, thickness=None))
        self._thickness_row = self.row(
            "Wanted thickness",
            self.thickness,
            tip="Solve for the factor on σ that gives this mean thickness. Raising it gives fewer layers.",
            field="thickness",
        )
        self.row(
            "Wanted layers",
            self.layers,
            tip="Solve for the factor on σ that gives this many layers. Raising it gives thinner ones.",
            field="layers",
        )

    def _add_persistence(self) -> None:
        tip = "The chance that a layer goes on from one sample to the next. Raising it gives thicker layers."
        self.persistence_slider = Slider(self._editor.session, 0.9, 1e-5, self._set_leaving, logarithmic=True)
        self.persistence = NumberField(digits=12)
        self.persistence.committed.connect(lambda value: self._editor.change("Change λ", persistence=value))
        self.heading("Persistence")
        self.row("", self.persistence_slider, tip=tip)
        self.row("Persistence λ", self.persistence, tip=tip, field="persistence")
        self.thicknesses = self.remark()

    def refresh(self, model: LayerModel | None, error: LithostepError | None) -> None:
        settings = self._editor.settings
        unit = self._editor.well.depth_unit
        solved = model and (settings.layers is not None or settings.thickness is not None)
        scale = model.sigma_scale if model and solved else settings.sigma_scale
        self.detail.show_value(scale)
        self.scale.show_value(scale)
        self.thickness.show_value(settings.thickness)
        self.layers.show_value(settings.layers)
        self.persistence_slider.show_value(1 - settings.persistence)
        self.persistence.show_value(settings.persistence)
        self._thickness_row.label.setText(titled("Wanted thickness", unit))
        self.thicknesses.say(
            f"Mean thickness implied by λ: {number_text(model.prior_thickness, 3) or '∞'} {unit}\n"
            f"Achieved: {number_text(model.thicknesses.mean(), 3)} {unit} in {len(model):,} layers"
            if model
            else ""
        )
        self.logs.refresh(model, error)
        self.grid.show_log(self.logs.curve)
        self.flag(error)

    def _list_other_logs(self) -> None:
        self.other_logs.clear()
        others = (c for c in self._editor.well.curves if c.count and c.name not in self.logs.names)
        for curve in sorted(others, key=lambda curve: not (curve.family and curve.family.fitted)):
            text = f"{titled(curve.name, curve.symbol)}\t{curve.family.title if curve.family else ''}"
            self.other_logs.addAction(menu_text(text), partial(self._add_log, curve.name))
        if self.other_logs.isEmpty():
            self.other_logs.addAction("The well has no other curve").setEnabled(False)

    def _add_log(self, name: str) -> None:
        self._editor.use_log(name, True)
        self.logs.choose(name)

    def _follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        at_grid = (self.logs, self.grid.kind, self.grid.typed, self.grid.logarithmic, self.grid.histogram)
        tending = new is not None and (new in at_grid or self.logs.isAncestorOf(new))
        if new is not None and tending != self.tending_grid:
            self.tending_grid = tending
            self.chosen.emit()

    def _set_scale(self, scale: float) -> None:
        self._editor.change("Change detail", sigma_scale=scale, layers=None, thickness=None)

    def _set_leaving(self, leaving: float) -> None:
        self._editor.change("Change λ", persistence=significant(1 - significant(leaving, 2), 12))

"""The wells, zones and depths that the plot takes its points from."""

from PySide6.QtWidgets import QCheckBox, QPushButton

from lithostep import LithostepError
from lithostep.project import Entry
from lithostep.well.zones import zones_of
from lithostep_app.model.showing import selection_ends
from lithostep_app.widgets.fields import NumberField
from lithostep_app.widgets.form import Form
from lithostep_app.widgets.text import titled
from lithostep_app.widgets.tick_list import TickList
from lithostep_app.workspaces.crossplot.editor import Editor


class SamplesPanel(Form):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.top, self.base = NumberField("top"), NumberField("base")
        self._depths_row = self.row("MD", self.top, self.base, tip="Only these measured depths.", field="top")
        self.selected = QPushButton("Only the selected interval")
        self.row("", self.selected, tip="Take these depths from the top and base of what is selected.")
        self.selected.clicked.connect(self._limit)
        editor.session.lit_changed.connect(self._offer_limit)
        self.keep_flagged = QCheckBox("Plot values flagged as spoiled")
        self.row("", self.keep_flagged, tip="Casing, washouts and the like are otherwise left out.")
        self.heading("Zones (all, if none is ticked)")
        self.zones = TickList()
        self.row("", self.zones, tip="Only the ticked zones. Other wells are matched by the zone's name.")
        self._wells_heading = self.heading("Other wells")
        self.wells, self.all_wells, self.no_wells = TickList(), QPushButton("All"), QPushButton("None")
        tip = "Their curves are matched by name, or else by family, and converted to this well's units."
        self._wells_rows = (
            self.row("", self.wells, tip=tip),
            self.row("", self.all_wells, self.no_wells, tip=tip),
        )
        self.top.committed.connect(lambda top: editor.change_points("Change the plotted depths", top=top))
        self.base.committed.connect(lambda base: editor.change_points("Change the plotted depths", base=base))
        self.keep_flagged.clicked.connect(
            lambda on: editor.change_points("Plot flagged values", keep_flagged=on)
        )
        self.zones.committed.connect(lambda zones: editor.change_points("Choose zones", zones=zones))
        self.wells.committed.connect(self._choose_wells)
        self.all_wells.clicked.connect(lambda: self._choose_wells(tuple(each.id for each in self._others())))
        self.no_wells.clicked.connect(lambda: self._choose_wells(()))

    def refresh(self, entry: Entry, error: LithostepError | None) -> None:
        setup, others = self._editor.setup, self._others()
        self._depths_row.label.setText(titled("MD", entry.well.depth_unit))
        self.top.show_value(setup.points.top)
        self.base.show_value(setup.points.base)
        self.keep_flagged.setChecked(setup.points.keep_flagged)
        # A chosen zone that has since gone must still be there to untick.
        zones = [*(zone.name for zone in zones_of(entry.well)), *setup.points.zones]
        self.zones.show_ticks({name: name for name in zones}, setup.points.zones)
        self.wells.show_ticks({other.id: other.well.name for other in others}, setup.wells)
        self._wells_heading.setVisible(bool(others))
        for row in self._wells_rows:
            row.show(bool(others))
        self._offer_limit()
        self.flag(error)

    def _offer_limit(self) -> None:
        self.selected.setEnabled(self._editor.session.entry_id in self._editor.session.lit)

    def _limit(self) -> None:
        if ends := selection_ends(self._editor.session, self._editor.session.entry_id):
            self._editor.change_points("Plot the selected interval", top=ends[0], base=ends[1])

    def _others(self) -> list[Entry]:
        session = self._editor.session
        return [entry for entry in session.project.entries if entry.id != session.entry_id]

    def _choose_wells(self, ids: tuple[int, ...]) -> None:
        self._editor.change("Choose wells to plot", wells=ids)

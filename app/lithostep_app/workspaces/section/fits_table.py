"""How well the model fits at each well, small enough for a panel."""

import numpy as np

from lithostep.project.section import Section
from lithostep_app.widgets.table import Column, DataTable

_MOST_ROWS = 5
_LINE = "The correlation of the synthetic section with the measured line, along the well."
_LEFT_OUT = (
    "The correlation of the well's own synthetic with one from the other wells alone: the harder test."
)


class FitsTable(DataTable):
    def __init__(self) -> None:
        super().__init__()
        self.fit_width()
        self.hide()

    def show_section(self, section: Section | None) -> None:
        self.setVisible(bool(section and section.at_wells))
        if not (section and section.at_wells):
            return
        names = [well.name for well in section.model.wells]
        columns = [Column("Well", names), Column("With line", np.array(section.at_wells), 2, tip=_LINE)]
        if section.left_out:
            columns.append(Column("Left out", np.array(section.left_out), 2, tip=_LEFT_OUT))
        self.show_columns(columns)
        rows = min(len(names), _MOST_ROWS) * self.rowHeight(0)
        self.setFixedHeight(rows + self.horizontalHeader().sizeHint().height() + 2 * self.frameWidth())

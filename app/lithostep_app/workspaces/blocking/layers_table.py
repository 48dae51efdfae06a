"""The table of layers."""

from lithostep import LayerModel, LithostepError
from lithostep_app.tracks.rocks import rock_icon
from lithostep_app.widgets.table import Column
from lithostep_app.widgets.table_page import TablePage
from lithostep_app.workspaces.blocking.editor import titled


class LayersPage(TablePage):
    def refresh(self, model: LayerModel | None, error: LithostepError | None) -> None:
        self.table.show_columns(_columns(model) if model else [])


def _columns(model: LayerModel) -> list[Column]:
    unit, table = model.well.depth_unit, model.settings.rocks
    columns = [
        Column(titled("Top", unit), model.tops, 2),
        Column(titled("Base", unit), model.bases, 2),
        Column(titled("Thickness", unit), model.thicknesses, 2),
        Column("Rock", model.rocks, icon=lambda row: rock_icon(table.look(model.rocks[row]))),
    ]
    for values, word, tip in (
        (model.levels, "", "The fitted level."),
        (model.means, " mean", "The mean of the measured log."),
    ):
        for log, curve in enumerate(model.space.curves):
            columns.append(Column(titled(curve.name + word, curve.symbol), values[:, log], tip=tip))
    return columns

"""The table of layers."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from lithostep import LayerModel, LithostepError
from lithostep.blocking import Confidence
from lithostep.blocking.fitting.naming import first_and_second
from lithostep.blocking.lithology.labels import rock_title
from lithostep_app.views.tracks.rocks import rock_icon
from lithostep_app.widgets.table import Column
from lithostep_app.widgets.table_page import TablePage
from lithostep_app.widgets.text import titled


class LayersPage(TablePage):
    def __init__(self, confidence: Callable[[], Confidence | None]) -> None:
        super().__init__()
        self._confidence = confidence
        self._shown: object = None

    def refresh(self, model: LayerModel | None, error: LithostepError | None) -> None:
        if self._shown != (model, confidence := self._confidence()):
            self._shown = model, confidence
            self.table.show_columns(_columns(model, confidence) if model else [])


class _OnDemand(Sequence[str]):
    """Cells that are worked out only when they come into view, as a refit must not wait for them."""

    def __init__(self, count: int, cell: Callable[[int], str]) -> None:
        self._rows, self._cell = range(count), cell

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, index: Any) -> Any:
        rows = self._rows[index]
        return [self._cell(row) for row in rows] if isinstance(rows, range) else self._cell(rows)


def _naming_columns(model: LayerModel) -> list[Column]:
    words = cache(lambda layer: first_and_second(model.reasons, layer, model.rocks[layer]))
    seconds = _OnDemand(len(model), lambda layer: words(layer)[1])
    return [
        Column(
            "Named by",
            _OnDemand(len(model), lambda layer: words(layer)[0]),
            tip="A row of the rock table, or what overruled it. Hover over the layer for its readings.",
        ),
        Column(
            "Second",
            _OnDemand(len(model), lambda layer: rock_title(seconds[layer])),
            icon=lambda row: rock_icon(model.settings.rocks.look(seconds[row])) if seconds[row] else None,
            tip="The next other rock that claims the layer; blank if none does.",
        ),
    ]


def _columns(model: LayerModel, confidence: Confidence | None) -> list[Column]:
    unit = model.well.depth_unit
    table = model.settings.rocks
    columns = [
        Column(titled("Top", unit), model.tops, 2),
        Column(titled("Base", unit), model.bases, 2),
        Column(titled("Thickness", unit), model.thicknesses, 2),
        Column(
            "Rock", [*map(rock_title, model.rocks)], icon=lambda row: rock_icon(table.look(model.rocks[row]))
        ),
        *_naming_columns(model),
    ]
    if confidence:
        current = confidence.model is model
        blank = [None] * len(model)
        columns.append(
            Column("P(top)", confidence.of_tops if current else blank, 2, tip=confidence.meaning[0])
        )
        columns.append(
            Column("P(rock)", confidence.own_rock if current else blank, 2, tip=confidence.meaning[1])
        )
    for values, word, tip in (
        (model.levels, "", "The fitted level."),
        (model.means, " mean", "The mean of the measured log."),
        (model.spreads, " s.d.", "The standard deviation of the measured log."),
    ):
        for log, curve in enumerate(model.space.curves):
            columns.append(Column(titled(curve.name + word, curve.symbol), values[:, log], tip=tip))
    for name, values in model.averages.items():
        columns.append(Column(titled(f"{name} for seismic", model.well[name].symbol), values))
    return columns

"""Tables that sum a fit up: by zone and rock, by transition, and against labels."""

from collections import Counter
from functools import partial

from PySide6.QtWidgets import QMenu

from lithostep import LayerModel, LithostepError
from lithostep.blocking import confusion, summarise, transitions
from lithostep.blocking.analysis.rock_agreement import agreement
from lithostep.blocking.lithology.labels import by_rock_names, rock_title, was_learned_from
from lithostep_app.widgets.table import Column
from lithostep_app.widgets.table_page import TablePage
from lithostep_app.widgets.text import menu_text, titled
from lithostep_app.workspaces.blocking.editor import Editor, with_net_rock


class StatisticsPage(TablePage):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.net = QMenu(self)
        self.net.aboutToShow.connect(self._list_rocks)
        self.button("Net rocks", "The rocks that count as net, as ticked in the rock table.", self.net)

    def refresh(self, model: LayerModel | None, error: LithostepError | None) -> None:
        if model is None:
            self.table.show_columns([])
            return
        net = self._editor.rocks.net_rocks
        rows = summarise(model, net)
        columns = [
            Column("Zone", [row.zone for row in rows]),
            Column("Rock", [rock_title(row.rock) for row in rows]),
            Column("Layers", [row.layers for row in rows]),
            Column(
                titled("Thickness", model.well.depth_unit),
                [row.thickness for row in rows],
                1,
                tip="Along the hole.",
            ),
            Column("Share", [row.share for row in rows], 2, tip="Of the zone's thickness."),
            Column(
                "Net to gross",
                [row.net_to_gross for row in rows],
                2,
                tip=f"Net: {', '.join(net) or 'no rock'}.",
            ),
        ]
        for log, curve in enumerate(model.space.curves):
            columns.append(
                Column(titled(f"{curve.name} mean", curve.symbol), [row.means[log] for row in rows])
            )
            columns.append(Column(f"{curve.name} s.d.", [row.spreads[log] for row in rows]))
        self.table.show_columns(columns)

    def _list_rocks(self) -> None:
        self.net.clear()
        net = self._editor.rocks.net_rocks
        for name in dict.fromkeys([*self._editor.settings.rock_names, *net]):
            action = self.net.addAction(menu_text(rock_title(name)), partial(self._toggle, name))
            action.setCheckable(True)
            action.setChecked(name in net)

    def _toggle(self, name: str) -> None:
        table = self._editor.rocks
        self._editor.change("Choose net rocks", rocks=with_net_rock(table, name, name not in table.net_rocks))


class TransitionsPage(TablePage):
    def refresh(self, model: LayerModel | None, error: LithostepError | None) -> None:
        self.table.show_columns(_matrix("Below \\ above", transitions(model)) if model else [])


class ConfusionPage(TablePage):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor

    def refresh(self, model: LayerModel | None, error: LithostepError | None) -> None:
        with self.explaining():
            counts = Counter[tuple[str, str]]()
            if model:
                counts = by_rock_names(confusion(model, self._editor.labels), model.settings.rock_names)
            self.table.show_columns(_matrix("Labelled \\ fitted", counts))
            learned = model and model.settings.learned
            if model and learned and counts and was_learned_from(model.well, learned.wells):
                self.problem.say(
                    f"{agreement(counts):.1%} of {counts.total():,} labelled samples agree with the fit, but "
                    "the model was learned from this well. See Learn for its accuracy on unseen labels.",
                    "warning",
                )
            elif counts:
                self.problem.say(
                    f"{agreement(counts):.1%} of {counts.total():,} labelled samples agree with the fit.",
                    "text",
                )
            else:
                self.problem.say(
                    "No labels yet: choose a curve or import intervals on the Learn panel, or paint some.",
                    "faint",
                )


def _matrix(corner: str, counts: Counter[tuple[str, str]]) -> list[Column]:
    rows, columns = (sorted({pair[side] for pair in counts}) for side in (0, 1))
    return [
        Column(corner, [*map(rock_title, rows)]),
        *(Column(rock_title(name), [counts[row, name] for row in rows]) for name in columns),
    ]

"""The states that the fit uses; each can be given to a rock or forbidden."""

from functools import partial

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu

from lithostep import LayerModel, LithostepError
from lithostep.blocking import StateRule
from lithostep.blocking.lithology.labels import rock_title
from lithostep_app.views.tracks.rocks import rock_icon
from lithostep_app.widgets.table import Column
from lithostep_app.widgets.table_page import TablePage
from lithostep_app.widgets.text import menu_text, titled
from lithostep_app.workspaces.blocking.editor import Editor

LevelByLog = tuple[tuple[str, float], ...]


class StatesPage(TablePage):
    layers_picked = Signal(list)

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self._states: list[LevelByLog] = []
        self._layers: list[list[int]] = []
        self.rocks = QMenu(self)
        self.rocks.aboutToShow.connect(self._list_rocks)
        self.button("Give to rock", "Name the selected states, whatever the rock table says.", self.rocks)
        self.forbid = self.button(
            "Forbid", "Set α to 0 for the selected states.", lambda: self._rule("Forbid state", None)
        )
        self.clear = self.button(
            "Clear rule",
            "Leave the selected states to the rock table again.",
            lambda: self._rule("Clear state rule", None, keep=False),
        )
        self.table.picked.connect(lambda row: self.layers_picked.emit(self._layers[row]))

    def refresh(self, model: LayerModel | None, error: LithostepError | None) -> None:
        if model is None:
            self.table.show_columns([])
            return
        rules = {rule.levels: rule for rule in self._editor.settings.states}
        # States with a rule come first, and stay listed when no layer is in them.
        layers: dict[LevelByLog, list[int]] = {levels: [] for levels in rules}
        for layer, row in enumerate(model.levels.tolist()):
            levels = tuple(
                (name, level) for name, level in zip(model.curves, row, strict=True) if not np.isnan(level)
            )
            layers.setdefault(levels, []).append(layer)
        thicknesses = model.thicknesses.tolist()
        table = model.settings.rocks
        totals = {levels: sum(thicknesses[layer] for layer in held) for levels, held in layers.items()}
        self._states = sorted(layers, key=lambda levels: (levels not in rules, -totals[levels]))
        self._layers = [layers[levels] for levels in self._states]
        # Rows on calculated curves can give the layers of one state different rocks.
        rocks = [list(dict.fromkeys(model.rocks[layer] for layer in held)) for held in self._layers]
        rows = [dict(levels) for levels in self._states]
        self.table.show_columns(
            [
                Column(
                    "Rock",
                    [", ".join(map(rock_title, names)) for names in rocks],
                    icon=lambda row: rock_icon(table.look(rocks[row][0])) if rocks[row] else None,
                ),
                *(
                    Column(titled(name, model.well[name].symbol), [row.get(name) for row in rows])
                    for name in model.curves
                ),
                Column("Layers", [len(held) for held in self._layers]),
                Column(
                    titled("Thickness", model.well.depth_unit),
                    [float(totals[levels]) for levels in self._states],
                    2,
                ),
                Column("Your rule", [_rule_text(rules.get(levels), model) for levels in self._states]),
            ]
        )

    def select_layer(self, layer: int) -> None:
        self.table.select_row(next((row for row, held in enumerate(self._layers) if layer in held), -1))

    def _list_rocks(self) -> None:
        self.rocks.clear()
        table = self._editor.rocks
        for name in table.names:
            self.rocks.addAction(
                rock_icon(table.look(name)),
                menu_text(rock_title(name)),
                partial(self._rule, f"Give state to {name}", name),
            )

    def _rule(self, text: str, rock: str | None, keep: bool = True) -> None:
        chosen = [self._states[row] for row in self.table.selected_rows()]
        self.problem.say("" if chosen else "Select a state first.")
        others = tuple(rule for rule in self._editor.settings.states if rule.levels not in chosen)
        self._editor.change(text, states=others + tuple(StateRule(levels, rock) for levels in chosen if keep))


def _rule_text(rule: StateRule | None, model: LayerModel) -> str:
    if rule is None:
        return ""
    text = "Forbidden" if rule.rock is None else f"Given to {rule.rock}"
    return text if model.space.rule_box(rule) else f"{text} (not on the present grids)"

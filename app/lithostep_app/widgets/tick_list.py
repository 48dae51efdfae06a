"""A list of things to tick, as high as its rows."""

from collections.abc import Collection, Hashable, Mapping
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QApplication, QCheckBox, QListWidget, QListWidgetItem, QSizePolicy

_MOST_ROWS = 10


class TickList(QListWidget):
    committed = Signal(object)
    """The keys that are ticked, as a tuple."""

    def __init__(self) -> None:
        super().__init__()
        self._options: list[tuple[Hashable, str]] = []
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.itemChanged.connect(self._commit)

    def show_ticks(
        self, options: Mapping[Any, str], ticked: Collection[Hashable], most_rows: int = _MOST_ROWS
    ) -> None:
        """`options` is key -> label."""
        # That palette keeps an empty box visible on a dark ground.
        self.setPalette(QApplication.palette(QCheckBox()))
        with QSignalBlocker(self):
            if list(options.items()) != self._options:
                self._options = list(options.items())
                self.clear()
                for label in options.values():
                    QListWidgetItem(label, self)
            for row, key in enumerate(options):
                self.item(row).setCheckState(
                    Qt.CheckState.Checked if key in ticked else Qt.CheckState.Unchecked
                )
        self.setFixedHeight(min(len(options), most_rows) * max(self.sizeHintForRow(0), 0) + 6)

    def _commit(self) -> None:
        rows = [row for row in range(self.count()) if self.item(row).checkState() == Qt.CheckState.Checked]
        self.committed.emit(tuple(self._options[row][0] for row in rows))

"""Tabs whose pages fold away, leaving only their row."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QStackedWidget, QStyle, QStyleOptionTab, QTabBar, QTabWidget, QToolButton

from lithostep_app.widgets.text import plain_tip

FOLD_KEY = "F7"


class _Row(QTabBar):
    folded = False

    def initStyleOption(self, option: QStyleOptionTab, index: int) -> None:
        super().initStyleOption(option, index)
        if self.folded:
            option.state &= ~QStyle.StateFlag.State_Selected
            option.selectedPosition = QStyleOptionTab.SelectedPosition.NotAdjacent


class FoldingTabs(QTabWidget):
    """A click on a tab unfolds it; another folds it. Folded pages are hidden, so they need do no work."""

    folding_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._row = _Row()
        self.setTabBar(self._row)
        self.setDocumentMode(True)
        self._row.setExpanding(False)
        self.arrow = QToolButton(autoRaise=True, arrowType=Qt.ArrowType.DownArrow)
        self.arrow.setAccessibleName("Fold or unfold the tables")
        self.arrow.setToolTip(plain_tip(f"Fold or unfold the tables ({FOLD_KEY}). So does a click on a tab."))
        self.arrow.clicked.connect(lambda: self.set_folded(not self.folded))
        self.setCornerWidget(self.arrow)
        self.tabBarClicked.connect(self._take_click)
        self.currentChanged.connect(self.updateGeometry)

    @property
    def folded(self) -> bool:
        return self._row.folded

    @property
    def row_height(self) -> int:
        return self._row.sizeHint().height()

    def set_folded(self, folded: bool) -> None:
        if folded == self.folded:
            return
        self._row.folded = folded
        self._row.update()
        self.arrow.setArrowType(Qt.ArrowType.UpArrow if folded else Qt.ArrowType.DownArrow)
        pages = self.findChild(QStackedWidget, options=Qt.FindChildOption.FindDirectChildrenOnly)
        assert pages is not None
        pages.setHidden(folded)
        self.updateGeometry()
        self.folding_changed.emit()

    def minimumSizeHint(self) -> QSize:
        """Only the page on view has a say in the height."""
        page = None if self.folded or self.isHidden() else self.currentWidget()
        needed = max(page.minimumSizeHint().height(), page.minimumHeight()) if page else 0
        return QSize(super().minimumSizeHint().width(), self.row_height + needed)

    def _take_click(self, index: int) -> None:
        if index >= 0:
            fold = index == self.currentIndex() and not self.folded
            self.setCurrentIndex(index)
            self.set_folded(fold)

"""The well sheet: a window beside the tracks that shows and edits the current well's own data."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from lithostep_app.model.session import Session
from lithostep_app.views.well_editor import WellEditor


class WellSheet(QWidget):
    """Edits take effect at once and are undone like any other, so there is no OK."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        # Not at the top: the pages load pyqtgraph, which the empty window does without.
        from lithostep_app.dialogs.well_editing.curves_page import CurvesPage
        from lithostep_app.dialogs.well_editing.flags_page import FlagsPage
        from lithostep_app.dialogs.well_editing.header_pages import HeaderPage, ItemsPage, NotesPage
        from lithostep_app.dialogs.well_editing.survey_page import SurveyPage
        from lithostep_app.dialogs.well_editing.tops_page import TopsPage

        super().__init__(parent, Qt.WindowType.Dialog)
        self._session = session
        editor = WellEditor(session)
        self.pages: dict[
            str, HeaderPage | ItemsPage | CurvesPage | FlagsPage | TopsPage | SurveyPage | NotesPage
        ] = {
            "Header": HeaderPage(editor),
            "Header items": ItemsPage(editor),
            "Curves": CurvesPage(editor),
            "Flags": FlagsPage(editor),
            "Tops": TopsPage(editor),
            "Survey": SurveyPage(editor),
            "Import notes": NotesPage(editor),
        }
        self.tabs = QTabWidget(documentMode=True)
        for title, page in self.pages.items():
            self.tabs.addTab(page, title)
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 4, 6, 6)
        column.addWidget(self.tabs)
        for keys, action in (
            (QKeySequence.StandardKey.Undo, session.undo_stack.undo),
            ("Ctrl+Shift+Z", session.undo_stack.redo),
            ("Ctrl+Y", session.undo_stack.redo),
        ):
            QShortcut(QKeySequence(keys), self).activated.connect(action)
        em = self.fontMetrics().height()
        self.resize(44 * em, 29 * em)
        # To the right, so that the names of the tops stay in sight.
        self.move(parent.geometry().topRight() + QPoint(-self.width() - em, 8 * em))
        self.tabs.currentChanged.connect(self._refresh)
        session.changed.connect(self._refresh)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.close()
        else:
            super().keyPressEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        entry = self._session.entry
        if entry is None:
            self.close()
        elif self.isVisible():
            self.setWindowTitle(entry.well.name)
            list(self.pages.values())[self.tabs.currentIndex()].refresh()


def show_well_sheet(session: Session, parent: QWidget, page: str) -> WellSheet:
    """Bring up the window's one sheet at a page."""
    window = parent.window()
    sheet = window.findChild(WellSheet) or WellSheet(session, window)
    sheet.tabs.setCurrentWidget(sheet.pages[page])
    if session.entry is not None:
        sheet.show()
        sheet.raise_()
        sheet.activateWindow()
    return sheet

"""The manual: the Markdown pages of docs/, shown without a network."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, QTimer, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QImage,
    QKeySequence,
    QResizeEvent,
    QShortcut,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextTable,
)
from PySide6.QtWidgets import (
    QDialog,
    QGridLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QMenu,
    QTextBrowser,
    QWidget,
)

from lithostep_app.widgets.text import menu_text
from lithostep_app.widgets.theme import current_ink
from lithostep_app.window.manual_contents import chapters, page_name
from lithostep_resources import resource_path

_MARGIN = 20


def docs_folder() -> Path:
    """A wheel or a build carries the pages among its resources; a checkout has them at its top."""
    shipped = resource_path("manual")
    return (shipped if shipped.is_dir() else shipped.parents[2]) / "docs"


def pages() -> dict[str, str]:
    """Each page's title by its name, in reading order."""
    return {name: title for chapter in chapters(docs_folder()).values() for name, title in chapter.items()}


def fill_manual_menu(menu: QMenu, show_page: Callable[[str], None]) -> None:
    """The contents page, then a submenu for each of its chapters."""
    if menu.isEmpty():
        for heading, chapter in chapters(docs_folder()).items():
            holder = menu.addMenu(menu_text(heading)) if heading else menu
            for name, title in chapter.items():
                holder.addAction(menu_text(title), partial(show_page, name))


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self._items: dict[str, QListWidgetItem] = {}
        self._headings: list[tuple[QListWidgetItem, list[str]]] = []
        self.setWindowTitle("Lithostep manual")
        self.search = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        self.contents = QListWidget()
        self.page = _Page()
        self.contents.setWordWrap(True)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.setSpacing(2)
        self._list_chapters()
        grid = QGridLayout(self)
        grid.addWidget(self.search, 0, 0)
        grid.addWidget(self.contents, 1, 0)
        grid.addWidget(self.page, 0, 1, 2, 1)
        em = self.fontMetrics().height()
        for widget in (self.search, self.contents):
            widget.setFixedWidth(12 * em)
        self.resize(self.screen().availableSize().boundedTo(parent.size()) * 0.88)
        self.contents.currentItemChanged.connect(self._turn_to)
        self.page.sourceChanged.connect(self._mark_current)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._find_next)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        QShortcut(QKeySequence.StandardKey.Back, self, self.page.backward)
        QShortcut(QKeySequence.StandardKey.Forward, self, self.page.forward)

    def show_page(self, name: str) -> None:
        """Open on the page of this name, or on the first if there is none."""
        self.show()
        self.raise_()
        self.activateWindow()
        self.page.setFocus()
        if self._items:
            self.page.follow(_address(name if name in self._items else next(iter(self._items))))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            for heading, _ in self._headings:
                heading.setForeground(self.palette().text())

    def _list_chapters(self) -> None:
        bold = self.contents.font()
        bold.setBold(True)
        for heading, chapter in chapters(docs_folder()).items():
            if heading:
                item = QListWidgetItem(heading, self.contents)
                item.setFont(bold)
                # Disabled, so that the arrow keys pass over it, but not drawn so.
                item.setFlags(Qt.ItemFlag.NoItemFlags)
                item.setForeground(self.palette().text())
                self._headings.append((item, list(chapter)))
            for name, title in chapter.items():
                self._items[name] = QListWidgetItem(title, self.contents)
                self._items[name].setData(Qt.ItemDataRole.UserRole, name)

    def _turn_to(self, item: QListWidgetItem | None) -> None:
        if item and (address := _address(item.data(Qt.ItemDataRole.UserRole))) != self.page.source():
            self.page.follow(address)
            self.page.find(self.search.text())

    def _mark_current(self, source: QUrl) -> None:
        item = self._items.get(page_name(Path(source.toLocalFile()), docs_folder()))
        with QSignalBlocker(self.contents):
            self.contents.setCurrentRow(self.contents.row(item) if item else -1)

    def _filter(self, words: str) -> None:
        for name, item in self._items.items():
            text = Path(_address(name).toLocalFile()).read_text(encoding="utf-8")
            item.setHidden(words.casefold() not in text.casefold())
        for heading, names in self._headings:
            heading.setHidden(all(self._items[name].isHidden() for name in names))

    def _find_next(self) -> None:
        """The next place on this page, or else the first on the next page that has the words."""
        if self.page.find(self.search.text()):
            return
        rows = [self.contents.row(item) for item in self._items.values() if not item.isHidden()]
        if rows:
            self.contents.setCurrentRow(
                next((row for row in rows if row > self.contents.currentRow()), rows[0])
            )
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(self.search.text())


class _Page(QTextBrowser):
    """Qt's Markdown is bare: this adds spacing, table rules, links to headings, and pictures that fit."""

    def __init__(self) -> None:
        super().__init__()
        self.setOpenLinks(False)
        self.anchorClicked.connect(self.follow)
        self.sourceChanged.connect(self._dress)
        self._resized = QTimer(self, singleShot=True, interval=80)
        self._resized.timeout.connect(self._fit_pictures)

    def follow(self, link: QUrl) -> None:
        target = self.source().resolved(link)
        if not target.isLocalFile():
            QDesktopServices.openUrl(target)
        elif Path(target.toLocalFile()).is_file():
            self.setSource(
                QUrl.fromLocalFile(target.toLocalFile()), QTextDocument.ResourceType.MarkdownResource
            )
            for block in self._blocks():
                if block.blockFormat().headingLevel() and _anchor(block.text()) == target.fragment():
                    top = self.document().documentLayout().blockBoundingRect(block).top()
                    self.verticalScrollBar().setValue(round(top))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._resized.start()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.source().isValid():
            self.reload()

    def _blocks(self) -> Iterator[QTextBlock]:
        return map(self.document().findBlockByNumber, range(self.document().blockCount()))

    def _dress(self) -> None:
        ink = current_ink()
        document = self.document()
        document.setDocumentMargin(_MARGIN)
        whole = QTextCursor(document)
        whole.beginEditBlock()
        for block in self._blocks():
            style = block.blockFormat()
            cursor = QTextCursor(block)
            if style.headingLevel():
                style.setTopMargin(18)
                style.setBottomMargin(6)
            elif style.hasProperty(QTextFormat.Property.BlockCodeLanguage):
                style.setBackground(ink.colour("header"))
                style.setNonBreakableLines(False)
            cursor.setBlockFormat(style)
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                rules = table.format()
                rules.setBorderCollapse(True)
                rules.setBorder(1)
                rules.setBorderStyle(rules.BorderStyle.BorderStyle_Solid)
                rules.setBorderBrush(ink.colour("grid"))
                rules.setCellPadding(4)
                rules.setTopMargin(8)
                rules.setBottomMargin(8)
                table.setFormat(rules)
        whole.endEditBlock()
        self._fit_pictures()

    def _fit_pictures(self) -> None:
        document = self.document()
        ratio = self.devicePixelRatioF()
        room = self.width() - self.verticalScrollBar().sizeHint().width() - 2 * _MARGIN - 8
        for name in {each.toImageFormat().name() for each in document.allFormats() if each.isImageFormat()}:
            address = document.baseUrl().resolved(QUrl(name))
            if name and not (image := QImage(address.toLocalFile())).isNull():
                width = round(min(image.width(), max(room, 100)) * ratio)
                image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
                image.setDevicePixelRatio(ratio)
                document.addResource(QTextDocument.ResourceType.ImageResource, address, image)
        document.markContentsDirty(0, document.characterCount())


def _address(name: str) -> QUrl:
    return QUrl.fromLocalFile(docs_folder() / f"{name}.md")


def _anchor(heading: str) -> str:
    """A heading's name in links, as GitHub makes it."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")

"""Flowing blocks down pages, and writing the pages out."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from PySide6.QtCore import QLineF, QRectF, QSizeF, Qt
from PySide6.QtGui import QPainter

from lithostep import __version__
from lithostep.formats.files.output import all_or_none
from lithostep_app.dialogs.printing.settings import PrintSettings
from lithostep_app.widgets.picture import SCREEN_DPI, Paint, save_pdf, save_picture
from lithostep_app.widgets.strokes import pen, plot_font
from lithostep_app.widgets.theme import LIGHT

# Finer than a screen's 96 to the inch: what suits a screen looks coarse on paper.
DOTS_PER_MM = 120 / 25.4
MARGIN = 11 * DOTS_PER_MM
_PIXELS_PER_DOT = SCREEN_DPI / 25.4 / DOTS_PER_MM
_FOOTER = 22
_CHECK_BAR_MM = 50
# PDF readers refuse a page of over 200 inches.
_LONGEST_STRIP_MM = 5000
Align = Qt.AlignmentFlag


@dataclass(frozen=True)
class Block:
    """Something as wide as the text, painted from its own top left corner, in dots."""

    height: float
    paint: Paint


@dataclass
class Page:
    width: float
    height: float
    caption: str
    blocks: list[Block] = field(default_factory=list)
    number: str = ""

    @property
    def size(self) -> QSizeF:
        """In the units of `paint`: screen pixels."""
        return QSizeF(self.width, self.height) * _PIXELS_PER_DOT

    @property
    def filled(self) -> float:
        return sum(block.height for block in self.blocks)

    def paint(self, painter: QPainter) -> None:
        painter.save()
        painter.scale(_PIXELS_PER_DOT, _PIXELS_PER_DOT)
        painter.fillRect(QRectF(0, 0, self.width, self.height), LIGHT.colour("paper"))
        self._paint_footer(painter)
        painter.translate(MARGIN, MARGIN)
        for block in self.blocks:
            painter.save()
            block.paint(painter)
            painter.restore()
            painter.translate(0, block.height)
        painter.restore()

    def _paint_footer(self, painter: QPainter) -> None:
        """With a bar of known length, to show whether a printer has kept the scale."""
        line = QRectF(MARGIN, self.height - MARGIN - 14, self.width - 2 * MARGIN, 14)
        painter.setFont(plot_font(10))
        painter.setPen(pen(LIGHT.colour("faint")))
        left = line.right() - 190 - _CHECK_BAR_MM * DOTS_PER_MM
        caption = painter.fontMetrics().elidedText(
            self.caption, Qt.TextElideMode.ElideMiddle, int(left - MARGIN - 50)
        )
        painter.drawText(line, Align.AlignVCenter | Qt.TextFlag.TextSingleLine, caption)
        painter.drawText(
            line, Align.AlignVCenter | Align.AlignRight, f"Lithostep {__version__}   {self.number}"
        )
        label = QRectF(left - 44, line.top(), 40, line.height())
        painter.drawText(label, Align.AlignVCenter | Align.AlignRight, f"{_CHECK_BAR_MM // 10} cm")
        ticks = [left + mm * DOTS_PER_MM for mm in range(0, _CHECK_BAR_MM + 1, 10)]
        painter.drawLine(QLineF(ticks[0], line.bottom() - 4, ticks[-1], line.bottom() - 4))
        for x in ticks:
            painter.drawLine(QLineF(x, line.bottom() - 9, x, line.bottom() - 4))


class Composer:
    """Puts blocks one below the other, and starts a page where the next does not fit."""

    def __init__(self, settings: PrintSettings, caption: str = "") -> None:
        self._pages: list[Page] = []
        self.caption = caption
        """For the feet of the pages that are started from now on."""
        self.take_paper(settings)

    def take_paper(self, settings: PrintSettings) -> None:
        """Go on with a new page of this paper."""
        width, height = settings.paper_mm
        self._continuous = settings.continuous
        self._page = width * DOTS_PER_MM, (_LONGEST_STRIP_MM if self._continuous else height) * DOTS_PER_MM
        self.width = self._page[0] - 2 * MARGIN
        self.full_room = self._page[1] - 2 * MARGIN - _FOOTER
        self.paper_room = height * DOTS_PER_MM - 2 * MARGIN - _FOOTER
        """The room on one sheet of the paper, even if the print is continuous."""
        self.new_page()

    @property
    def page(self) -> Page:
        return self._pages[-1]

    @property
    def page_number(self) -> int:
        return len(self._pages)

    @property
    def room(self) -> float:
        return self.full_room - self.page.filled

    def new_page(self) -> None:
        self._pages = [page for page in self._pages if page.blocks]
        self._pages.append(Page(*self._page, self.caption))

    def need(self, height: float) -> None:
        if height > self.room + 1e-6:
            self.new_page()

    def add(self, *blocks: Block) -> None:
        for block in blocks:
            self.need(block.height)
            self.page.blocks.append(block)

    def finish(self) -> list[Page]:
        for number, page in enumerate(self._pages, 1):
            page.number = f"Page {number} of {len(self._pages)}"
            if self._continuous:
                page.height = page.filled + 2 * MARGIN + _FOOTER
        return self._pages


def page_paths(path: Path, count: int) -> list[Path]:
    """The files that `save_pages` writes: SVG and PNG hold one page each."""
    if count == 1 or path.suffix.lower() == ".pdf":
        return [path]
    return [path.with_stem(f"{path.stem}-{number:0{len(str(count))}}") for number in range(1, count + 1)]


def save_pages(path: Path, pages: Sequence[Page], dpi: int = 200) -> None:
    if path.suffix.lower() == ".pdf":
        save_pdf(path, [(page.size, page.paint) for page in pages], pages[0].caption)
        return
    with all_or_none():
        for each, page in zip(page_paths(path, len(pages)), pages, strict=True):
            save_picture(each, page.size, page.paint, dpi)

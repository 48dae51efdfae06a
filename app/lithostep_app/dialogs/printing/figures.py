"""Plots that are not tracks, on paper: whatever a workspace exports as a picture."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from math import ceil
from pathlib import Path

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from lithostep import Well
from lithostep.formats.files.held import scratch_folder
from lithostep_app.dialogs.printing import blocks
from lithostep_app.dialogs.printing.pages import Block, Composer, Page
from lithostep_app.dialogs.printing.settings import PrintSettings
from lithostep_app.widgets.strokes import plot_font

# Workspaces export their pictures at twice the screen's resolution.
_DOTS_PER_PIXEL = 0.5
_LARGEST, _SMALLEST = 2.0, 0.6
"""Of a picture's usual size."""
_GUTTER = 16
_OVERLAP = 40
"""Pixels that a tall picture repeats on the next page, so that no line of it is cut on both."""


@dataclass(frozen=True)
class FigurePrint:
    title: str
    write: Callable[[Path], object]
    subject: str
    """What heads the page."""
    workspace: str = ""
    well: Well | None = None
    """None for a picture of the whole project."""
    description: Sequence[str] = ()
    repeats: bool = False
    """Whether it only repeats another."""

    @cached_property
    def image(self) -> QImage:
        with scratch_folder() as folder:
            self.write(path := Path(folder, "figure.png"))
            return QImage(str(path))


def figure_pages(figure: FigurePrint, settings: PrintSettings) -> list[Page]:
    """As large as the page allows."""
    composer = Composer(settings, f"{figure.subject}  ·  {figure.workspace}")
    width, aside = composer.width, "  ·  ".join(dict.fromkeys((figure.workspace, figure.title)))
    composer.add(blocks.title(width, figure.subject, aside))
    if settings.header and figure.well:
        composer.add(blocks.well_header(width, figure.well))
    if settings.settings_used:
        composer.add(*(blocks.paragraph(width, line) for line in figure.description), blocks.gap(8))
    if composer.room < composer.paper_room / 2:
        composer.new_page()
    _add_picture(composer, figure.image, _LARGEST)
    return composer.finish()


def add_figures(composer: Composer, figures: Sequence[FigurePrint], chapter: str) -> None:
    """Captioned unless named as the chapter is, and two abreast if they stay legible so."""
    half, waiting = (composer.width - _GUTTER) / 2, list(figures)

    def small(figure: FigurePrint) -> bool:
        image = figure.image
        return image.width() * _DOTS_PER_PIXEL * _SMALLEST <= half and image.height() < 1.5 * image.width()

    while waiting:
        if len(waiting) > 1 and all(map(small, waiting[:2])):
            composer.add(_abreast(waiting[:2], half))
            del waiting[:2]
            continue
        figure = waiting.pop(0)
        height = figure.image.height() * min(_DOTS_PER_PIXEL, composer.width / figure.image.width())
        kept = min(height, 0.7 * composer.paper_room)
        if figure.title == chapter:
            composer.need(kept)
        else:
            blocks.add_heading(composer, figure.title, kept)
        _add_picture(composer, figure.image, 1)


def _abreast(figures: Sequence[FigurePrint], half: float) -> Block:
    areas = []
    for number, image in enumerate(figure.image for figure in figures):
        size = image.size().toSizeF() * min(_DOTS_PER_PIXEL, half / image.width())
        areas.append(QRectF(number * (half + _GUTTER), 2 * blocks.LINE, size.width(), size.height()))

    def paint(painter: QPainter) -> None:
        for figure, area in zip(figures, areas, strict=True):
            caption = QRectF(area.left(), blocks.LINE - 2, half, blocks.LINE)
            blocks.write(painter, caption, figure.title, plot_font(12, bold=True))
            _paint(figure.image, area, painter)

    return Block(max(area.bottom() for area in areas), paint)


def _add_picture(composer: Composer, image: QImage, largest: float) -> None:
    """Into the room that is left on the page, or over several if it would be too small to read."""
    across = min(largest * _DOTS_PER_PIXEL, composer.width / image.width())
    scale = min(across, composer.room / image.height())
    if scale < _SMALLEST * min(across, _DOTS_PER_PIXEL) and image.height() * across > composer.paper_room:
        scale = min(across, _DOTS_PER_PIXEL)
    top = 0
    while True:
        rows = min(ceil(composer.room / scale - 1e-6), image.height() - top)
        width, height = image.width() * scale, min(rows * scale, composer.room)
        area = QRectF((composer.width - width) / 2, 0, width, height)
        composer.add(Block(height, partial(_paint, image.copy(0, top, image.width(), rows), area)))
        if top + rows >= image.height():
            return
        top += rows - _OVERLAP
        composer.new_page()


def _paint(image: QImage, area: QRectF, painter: QPainter) -> None:
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.drawImage(area, image)

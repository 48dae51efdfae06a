"""Anything that can be painted, saved as PNG, SVG or PDF."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from lithostep import OutputError
from lithostep.formats.output import replacing

PICTURE_SUFFIXES = (".png", ".svg", ".pdf")
SCREEN_DPI = 96


def save_picture(path: Path, size: QSizeF, paint: Callable[[QPainter], object], dpi: int = 192) -> None:
    """`size` and the painter's units are screen pixels, 96 to the inch. `dpi` matters only for PNG."""
    # Qt's writers do not all report a failed write, so they write to memory.
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    match path.suffix.lower():
        case ".png":
            image = QImage((size * dpi / SCREEN_DPI).toSize(), QImage.Format.Format_RGB32)
            if image.isNull():
                raise OutputError(f"The picture is too large to make at {dpi} dots an inch.")
            image.setDevicePixelRatio(dpi / SCREEN_DPI)
            image.fill("white")
            _paint_on(image, paint)
            image.setDotsPerMeterX(round(dpi / 0.0254))
            image.setDotsPerMeterY(round(dpi / 0.0254))
            image.save(buffer, "PNG")  # type: ignore[call-overload]
        case ".svg":
            drawing = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
            drawing.setOutputDevice(buffer)
            drawing.setResolution(SCREEN_DPI)
            drawing.setSize(size.toSize())
            drawing.setViewBox(QRectF(0, 0, size.width(), size.height()))
            drawing.setTitle("Lithostep")
            _paint_on(drawing, paint)
        case ".pdf":
            document = QPdfWriter(buffer)
            document.setResolution(SCREEN_DPI)
            document.setCreator("Lithostep")
            exact = QPageSize.SizeMatchPolicy.ExactMatch
            document.setPageSize(QPageSize(size / SCREEN_DPI, QPageSize.Unit.Inch, "", exact))
            document.setPageMargins(QMarginsF())
            _paint_on(document, paint)
        case _:
            raise OutputError(f"A picture's name must end in {', '.join(PICTURE_SUFFIXES)}: {path}")
    with replacing(path) as scratch:
        scratch.write_bytes(buffer.data().data())


def _paint_on(device: QPaintDevice, paint: Callable[[QPainter], object]) -> None:
    with QPainter(device) as painter:
        paint(painter)

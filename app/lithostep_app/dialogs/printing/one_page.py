"""A result on a single page: its verdict and facts, its tracks, and small plots below."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from math import floor, log10
from typing import TYPE_CHECKING

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter
from PySide6.QtWidgets import QGraphicsItem

from lithostep import SettingError, Well
from lithostep_app.dialogs.printing import blocks
from lithostep_app.dialogs.printing.pages import DOTS_PER_MM, Block, Composer
from lithostep_app.views.tracks.painting import Sheet
from lithostep_app.views.tracks.scene import Scene
from lithostep_app.views.workspace import SectionPrint, Summary
from lithostep_app.widgets.strokes import plot_font
from lithostep_app.widgets.theme import LIGHT, paper_ink

if TYPE_CHECKING:
    from lithostep_app.widgets.chart import Drawing

_LABEL_WIDTH = 104
_PLOTS_SHARE = 0.14
_PLOT_SHRINK = 0.72
_REMARKS_SHARE = 0.1
_LEAST_TRACKS_MM = 30
_ROWS_PER_DOT = 3


@dataclass(frozen=True)
class HeadedSection(SectionPrint):
    """A section with a summary of its own, for when the workspace's is about something else."""

    summary: Summary | None = None


def add_one_page(
    composer: Composer,
    scene: Scene,
    interval: tuple[float, float],
    well: Well,
    summary: Summary,
    *,
    header: bool,
    section: SectionPrint | None = None,
) -> None:
    """The scene's axis is in ms. Its `interval` takes the room that the rest leaves, at a round scale.

    A `section` takes that room instead, at no round scale.
    """
    width, paper = composer.width, composer.paper_room
    head = [_headline(width, summary), *_facts(width, summary.facts), blocks.gap(6)]
    foot = [blocks.gap(8), _plots(width, _PLOTS_SHARE * paper, summary.drawings)] if summary.drawings else []
    foot += _remarks(width, _REMARKS_SHARE * paper, summary.remarks)
    if header and paper > width:
        head.insert(0, blocks.well_header(width, well))
    if section:
        head.insert(0, blocks.title(width, well.name, f"{summary.title}  ·  {section.title}"))
        area = QRectF(0, 0, width, min(paper - sum(block.height for block in (*head, *foot)), width))
        composer.caption = f"{well.name}  ·  {section.title}"
        composer.new_page()
        composer.add(
            *head, Block(area.height(), lambda painter: section.paint(painter, area, interval)), *foot
        )
        return
    trim = paper - Sheet(scene, QRectF(0, 0, width, paper), 0, 1, LIGHT).body.rect.height()
    room = paper - trim - sum(block.height for block in (blocks.title(width, ""), *head, *foot))
    if room < _LEAST_TRACKS_MM * DOTS_PER_MM:
        raise SettingError("paper", "The track headers leave no room for the tracks on this paper.")
    top, base = interval
    dots_per_ms_at_1_cm_per_s = DOTS_PER_MM / 100
    fitting = room / (base - top) / dots_per_ms_at_1_cm_per_s
    step = 10.0 ** (floor(log10(fitting)) - 1)
    cm_per_s = floor(fitting / step) * step
    scale = f"{scene.axis.title} at {cm_per_s:g} cm/s"
    area = QRectF(0, 0, width, trim + (base - top) * cm_per_s * dots_per_ms_at_1_cm_per_s)
    composer.caption = f"{well.name}  ·  {summary.title}  ·  {scale}"
    composer.new_page()
    composer.add(
        blocks.title(width, well.name, f"{summary.title}  ·  {scale}"),
        *head,
        Block(area.height(), Sheet(scene, area, top, base, LIGHT, _ROWS_PER_DOT).paint),
        *foot,
    )


def _headline(width: float, summary: Summary) -> Block:
    font = plot_font(16, bold=True)
    badge = max(QFontMetricsF(font).horizontalAdvance(summary.headline) + 20, _LABEL_WIDTH - 8)
    reason = blocks.paragraph(width - badge - 14, summary.reason, bold=True)
    height = max(reason.height + 6, 28)

    def paint(painter: QPainter) -> None:
        painter.fillRect(QRectF(0, 0, width, height), LIGHT.colour(summary.colour, 0.1))
        painter.fillRect(QRectF(0, 0, badge, height), LIGHT.colour(summary.colour))
        painter.setFont(font)
        painter.setPen(LIGHT.colour("paper"))
        painter.drawText(QRectF(0, 0, badge, height), Qt.AlignmentFlag.AlignCenter, summary.headline)
        painter.translate(badge + 8, (height - reason.height + 3) / 2)
        reason.paint(painter)

    return Block(height + 6, paint)


def _facts(width: float, facts: Mapping[str, str]) -> list[Block]:
    widest = max(map(QFontMetricsF(plot_font(12)).horizontalAdvance, facts), default=0)
    indent = max(_LABEL_WIDTH, widest + 12)

    def paint(label: Block, value: Block, painter: QPainter) -> None:
        label.paint(painter)
        painter.translate(indent, 0)
        value.paint(painter)

    rows = [
        (blocks.paragraph(indent, label, "faint"), blocks.paragraph(width - indent, text))
        for label, text in facts.items()
    ]
    return [Block(value.height, partial(paint, label, value)) for label, value in rows]


def _remarks(width: float, room: float, remarks: Sequence[str]) -> list[Block]:
    """As many as there is room for, and a count of the rest."""
    for count in range(len(remarks), -1, -1):
        rest = [f"({len(remarks) - count} more in the window.)"] if count < len(remarks) else []
        block = blocks.paragraph(width, " ".join([*remarks[:count], *rest]))
        if block.height <= room:
            break
    return [block] if remarks else []


def _plots(width: float, height: float, drawings: "Sequence[Drawing]") -> Block:
    def paint(painter: QPainter) -> None:
        # pyqtgraph is slow to import, and the window starts without it.
        from lithostep_app.widgets.chart import Chart

        each = width / len(drawings)
        with paper_ink():
            for index, drawing in enumerate(drawings):
                chart = Chart()
                chart.density = 1
                chart.resize(round(each / _PLOT_SHRINK), round(height / _PLOT_SHRINK))
                chart.draw(drawing)
                for item in chart.scene().items():
                    # Or a legend would keep its size on screen.
                    item.setFlag(QGraphicsItem.GraphicsItemFlag.ItemIgnoresTransformations, False)
                chart.grab()  # lays it out
                chart.render(painter, QRectF(index * each, 0, each, height), chart.rect())
                chart.deleteLater()

    return Block(height + 4, paint)

"""A depth view on paper, at a true scale."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from lithostep import InputError, SettingError, Well
from lithostep.arrays import round_step
from lithostep.well.units import find_unit
from lithostep_app.dialogs.printing import blocks
from lithostep_app.dialogs.printing.one_page import add_one_page
from lithostep_app.dialogs.printing.pages import DOTS_PER_MM, Block, Composer, Page
from lithostep_app.dialogs.printing.settings import PaperScale, PrintSettings, parse_scale, scale_to_fit
from lithostep_app.views.tracks.painting import Sheet
from lithostep_app.views.tracks.scene import Axis, Scene
from lithostep_app.views.workspace import SectionPrint, Summary
from lithostep_app.widgets.theme import LIGHT

MOST_PAGES = 500
_DOTS_PER_METRE = 1000 * DOTS_PER_MM
_SHORTEST_PIECE = 40 * DOTS_PER_MM
_ROWS_PER_DOT = 3
_MM_A_BANNER = 19
"""What a well of a panel needs for its depths, and a gap between wells for the names of tops."""
SMALL_LETTERS = 0.6
"""A `lettering` below this is hard to read on paper."""
# What a page may lose by ending at a round depth.
_ROUNDING_SHARE = 0.05


@dataclass(frozen=True)
class LogPrint:
    """A scene from `top` to `base`, which are on its own axis, with what is written above it."""

    scene: Scene
    top: float
    base: float
    workspace: str = ""
    well: Well | None = None
    description: Sequence[str] = ()
    summary: Summary | None = None
    """With one, the print is a single page, at the scale that fills it."""
    section: SectionPrint | None = None
    """On that page, in the place of the scene's tracks."""
    pages: int = 1
    """How many an automatic scale may fill."""


def is_timed(axis: Axis) -> bool:
    unit = find_unit(axis.unit)
    return unit is not None and unit.quantity == "time"


def on_axis(scene: Scene, depths: tuple[float, float]) -> tuple[float, float]:
    return float(scene.axis.forward(depths[0])), float(scene.axis.forward(depths[1]))


def round_interval(scene: Scene, depths: tuple[float, float]) -> tuple[float, float]:
    """Measured depths as places on the scene's axis, moved a little outwards to round numbers."""
    top, base = on_axis(scene, depths)
    step = round_step(max(base - top, 1e-3) / 200)
    return round(math.floor(top / step + 1e-6) * step, 9), round(math.ceil(base / step - 1e-6) * step, 9)


def lettering(log: LogPrint, settings: PrintSettings) -> float:
    """The size of letters and lines, as a share of the usual. Those of a wide panel shrink to stay whole."""
    return min(Composer(settings).width / DOTS_PER_MM / (_MM_A_BANNER * max(len(log.scene.banners), 1)), 1)


def print_pages(log: LogPrint, settings: PrintSettings) -> list[Page]:
    composer = Composer(settings)
    add_log(composer, log, settings)
    return composer.finish()


def add_log(composer: Composer, log: LogPrint, settings: PrintSettings) -> None:
    """Start a page and print the log from there."""
    scene = replace(log.scene, stale=False)
    axis = log.scene.axis
    width = composer.width
    unit = find_unit(axis.unit)
    timed = is_timed(axis)
    if unit is None:
        raise InputError(f"An axis in '{axis.unit}' cannot be printed to scale.")
    if not log.top < log.base:
        raise SettingError("interval", "The top must lie above the base.")
    if log.summary and log.well:
        add_one_page(
            composer,
            scene,
            (log.top, log.base),
            log.well,
            log.summary,
            header=settings.header,
            section=log.section,
        )
        return
    head = [blocks.well_header(width, log.well)] if settings.header and log.well else []
    if settings.settings_used and log.description:
        head += [*(blocks.paragraph(width, line) for line in log.description), blocks.gap(8)]
    # Track headers and the legend take the same room on every page.
    zoom = lettering(log, settings)
    sample = Sheet(scene, QRectF(0, 0, width / zoom, composer.full_room / zoom), 0, 1, LIGHT)
    trim = composer.full_room - zoom * sample.body.rect.height()

    scale = parse_scale(settings.time_scale if timed else settings.depth_scale, timed=timed)
    if scale is None:
        above = blocks.title(width, "").height + sum(block.height for block in head)
        room = log.pages * (composer.paper_room - trim) * (1 - _ROUNDING_SHARE * (log.pages > 1)) - above
        paper = max(room, _SHORTEST_PIECE) / _DOTS_PER_METRE
        scale = scale_to_fit((log.base - log.top) * unit.in_si, paper, timed=timed)
    dots_per_unit = _DOTS_PER_METRE * unit.in_si / scale.per_metre
    _check_length((log.base - log.top) * dots_per_unit, composer.paper_room - trim, scale)

    name = log.well.name if log.well else scene.title
    composer.caption = "  ·  ".join(filter(None, (name, log.workspace, f"{axis.title} {scale.text}")))
    composer.new_page()
    aside = "  ·  ".join(filter(None, (log.workspace, f"{axis.title} at {scale.text}")))
    composer.add(blocks.title(width, name, aside), *head)
    top = log.top
    while top < log.base:
        composer.need(trim + min(_SHORTEST_PIECE, (log.base - top) * dots_per_unit))
        span = (composer.room - trim) / dots_per_unit
        base = log.base if top + span >= log.base - 1e-9 else _round_end(top, span)
        height = trim + (base - top) * dots_per_unit
        sheet = Sheet(scene, QRectF(0, 0, width / zoom, height / zoom), top, base, LIGHT, _ROWS_PER_DOT)
        composer.add(Block(height, partial(_paint, sheet, zoom)))
        if (top := base) < log.base:
            composer.new_page()


def _paint(sheet: Sheet, zoom: float, painter: QPainter) -> None:
    painter.scale(zoom, zoom)
    sheet.paint(painter)


def _round_end(top: float, span: float) -> float:
    step = round_step(span * _ROUNDING_SHARE / 2.5)
    return math.floor((top + span) / step) * step


def _check_length(dots: float, room: float, scale: PaperScale) -> None:
    if room < _SHORTEST_PIECE:
        raise SettingError("paper", "The track headers leave no room for the tracks on this paper.")
    if dots > MOST_PAGES * room:
        length = f"{dots / _DOTS_PER_METRE:,.0f} m"
        raise SettingError(
            "scale", f"At {scale.text} the print would be {length} long: over {MOST_PAGES} pages."
        )
    if dots < 2 * DOTS_PER_MM:
        raise SettingError("scale", f"At {scale.text} the interval would be under 2 mm long.")

"""Titles, text and the well's header for a page."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

from lithostep import Well
from lithostep.well.vertical import vertical_doubts
from lithostep_app.dialogs.printing.pages import Block, Composer
from lithostep_app.widgets.strokes import pen, plot_font
from lithostep_app.widgets.theme import LIGHT

Align = Qt.AlignmentFlag
LINE = 17
_FACT_WIDTH = 280
_LABEL_WIDTH = 104
_ABOVE_HEADING = 10
_MOST_KEPT = 0.8
"""Of a page: a heading never leaves one that holds only a title."""
_HEADER_ITEMS = {
    "Company": ("COMP",),
    "Field": ("FLD",),
    "Location": ("LOC",),
    "Country": ("CTRY", "NATI"),
    "Identifier": ("UWI", "API"),
    "Logged by": ("SRVC",),
    "Date": ("DATE",),
}


def gap(height: float = 12) -> Block:
    return Block(height, lambda _painter: None)


def write(
    painter: QPainter, area: QRectF, text: str, font: QFont, tone: str = "text", right: bool = False
) -> None:
    painter.setFont(font)
    painter.setPen(LIGHT.colour(tone))
    side = Align.AlignRight if right else Align.AlignLeft
    painter.drawText(area, side | Align.AlignVCenter | Qt.TextFlag.TextDontClip, text)


def title(width: float, text: str, aside: str = "", size: int = 22) -> Block:
    """A heading over a rule, with a remark at its right."""
    font, line = plot_font(size, bold=True), size + 10
    taken = QFontMetricsF(plot_font(14)).horizontalAdvance(aside) + 20
    lines = wrapped(" ".join(text.split()), max(width - taken, width / 4), font)
    height = line * len(lines)

    def paint(painter: QPainter) -> None:
        for number, words in enumerate(lines):
            write(painter, QRectF(0, number * line, width, line), words, font)
        write(painter, QRectF(0, 0, width, line), aside, plot_font(14), right=True)
        painter.setPen(pen(LIGHT.colour("text")))
        painter.drawLine(QLineF(0, height, width, height))

    return Block(height + 7, paint)


def paragraph(width: float, text: str, tone: str = "text", bold: bool = False) -> Block:
    font = plot_font(12, bold)
    # Measured a little narrow, since a printer's letters are not quite as wide as a screen's.
    lines = [line for part in text.split("\n") for line in wrapped(part, 0.98 * width, font)]
    step = QFontMetricsF(font).lineSpacing()

    def paint(painter: QPainter) -> None:
        for number, line in enumerate(lines):
            write(painter, QRectF(0, number * step, width, step), line, font, tone)

    return Block(len(lines) * step + 3, paint)


def well_facts(well: Well) -> dict[str, str]:
    stated = {item.name.upper(): " ".join(item.value.split()) for item in well.header}
    facts = {label: next(filter(None, map(stated.get, names)), "") for label, names in _HEADER_ITEMS.items()}
    unit, datums = well.depth_unit, well.datums
    facts["Logged (MD)"] = f"{well.depth[0]:.1f} to {well.depth[-1]:.1f} {unit}"
    for label, height in (
        ("Depth reference", datums.reference),
        ("Ground, sea bed", datums.ground),
        ("Seismic datum", datums.seismic),
    ):
        if height is not None:
            side = "above" if height > 0 else "below"
            facts[label] = f"{round(abs(height), 2):g} {unit} {side} sea level" if height else "Sea level"
    for label, place in (("Easting", datums.easting), ("Northing", datums.northing)):
        facts[label] = "" if place is None else f"{place:.10g}"
    facts["Survey"] = (
        f"Deviated up to {well.survey.inclination.max():.1f}°" if well.survey else "None: vertical"
    )
    if well.borrows_reference:
        facts["Depth reference"] += ", by the checkshots"
    if well.borrows_deviation:
        facts["Survey"] = f"None: vertical depths by the {well.deviation_lender}"
    elif vertical_doubts(well):
        facts["Survey"] += "; the tops table disagrees"
    facts["Data"] = "Synthetic" if well.synthetic else ""
    return {label: value for label, value in facts.items() if value}


def well_header(width: float, well: Well) -> Block:
    facts = well_facts(well)
    across = max(int(width // _FACT_WIDTH), 1)
    rows = -(-len(facts) // across)
    column_width, filled, cells = width / across, [0] * across, []
    for index, (label, value) in enumerate(facts.items()):
        column = index // rows
        for number, line in enumerate(wrapped(value, column_width - 12 - _LABEL_WIDTH, plot_font())):
            cell = QRectF(column * column_width, filled[column] * LINE, column_width - 8, LINE)
            cells.append((cell, "" if number else label, line))
            filled[column] += 1

    def paint(painter: QPainter) -> None:
        for cell, label, value in cells:
            write(painter, cell, label, plot_font(), "faint")
            write(painter, cell.adjusted(_LABEL_WIDTH, 0, 0, 0), value, plot_font())

    return Block(max(filled) * LINE + 8, paint)


def wrapped(text: str, width: float, font: QFont) -> list[str]:
    """Lines that hold all of it: broken between words, or inside one that is too long."""
    measure, lines = QFontMetricsF(font).horizontalAdvance, [""]
    if measure(text) <= width:
        return [text]
    for word in text.split():
        if measure(joined := f"{lines[-1]} {word}".strip()) <= width:
            lines[-1] = joined
            continue
        lines += [""] * bool(lines[-1])
        for letter in word:
            if lines[-1] and measure(lines[-1] + letter) > width:
                lines.append("")
            lines[-1] += letter
    return lines


def add_heading(composer: Composer, text: str, keep_with: float = 4 * LINE) -> None:
    """On the next page, unless so much of what follows fits below it."""
    heading = title(composer.width, text, size=14)
    composer.need(min(_ABOVE_HEADING + heading.height + keep_with, composer.paper_room * _MOST_KEPT))
    composer.add(gap(_ABOVE_HEADING), heading)

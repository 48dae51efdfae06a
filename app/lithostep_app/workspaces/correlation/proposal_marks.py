"""What the review draws over a well, besides the lines of the proposals."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QPolygonF

from lithostep.phrases import listed
from lithostep.project.panel_geometry import DrawnTop
from lithostep_app.views.tracks.scene import Frame, Item
from lithostep_app.widgets.strokes import pen, plot_font
from lithostep_app.workspaces.correlation.items import write_label
from lithostep_app.workspaces.correlation.proposal_rows import LONG_SHOT, Row

_ARROW = 6
_MOST_ABSENT_MARKS = 2
_SHORT_WORDS = {
    "likely absent": "absent?",
    "marked absent": "absent",
    "not logged": "no log",
    LONG_SHOT: "unsure",
    f"{LONG_SHOT}s": "unsure",
}
_MOST_SQUEEZE = 1.2


def drawn_tops(rows: Sequence[Row], stale: bool, compared: str) -> list[DrawnTop]:
    """The lines for one well's rows. The confidences of stale ones are left to `ReviewMarks`.

    Many absent tops would hide the log, so then only the top `compared` has its mark. So it is with
    long shots, which would cut up the picked zones.
    """
    crowded = sum(row.status == "absent" for row in rows) > _MOST_ABSENT_MARKS
    tops = []
    for row in rows:
        if (row.long_shot or (crowded and row.status == "absent")) and row.key[1] != compared.casefold():
            continue
        if row.expected is not None:
            tops.append(DrawnTop(row.name, row.expected, "doubtful"))
        elif row.depth is not None:
            confidence = None if stale or row.percent is None else row.percent / 100
            style = "proposed" if row.status == "proposed" else "absent"
            tops.append(DrawnTop(row.name, row.depth, style, confidence))  # type: ignore[arg-type]
    return tops


@dataclass(frozen=True, eq=False)
class ReviewMarks(Item):
    """Dims outdated proposals, points at the chosen one, and tells of the tops that a well lacks."""

    rows: tuple[Row, ...]
    lined: frozenset[str]
    """The casefolded names of the tops that have a line in this well."""
    chosen: Row | None
    stale: bool
    worded: bool
    """Whether this is the track that has the words."""
    drawn: Callable[[Row], None]
    """Told when the chosen row is painted in sight."""

    def paint(self, painter: QPainter, frame: Frame) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setFont(plot_font(10, bold=True))
        for row in self.rows:
            y = float(frame.y(row.depth)) if row.depth is not None and row.key[1] in self.lined else None
            in_sight = row.depth is None if y is None else frame.rect.top() <= y <= frame.rect.bottom()
            if y is not None and in_sight:
                self._mark(painter, frame, row, y)
            if in_sight and row == self.chosen:
                self.drawn(row)
        if self.worded:
            self._count_missing(painter, frame)

    def tip(self, top: float, base: float) -> str:
        doubts = (
            f"{row.name} disagrees with its neighbours, which put it at {row.expected:.2f} MD."
            for row in self.rows
            if row.expected is not None and row.depth is not None and top <= row.depth <= base
        )
        return "\n".join(doubts)

    def readout(self, depth: float) -> str:
        return "; ".join(f"{words}: {listed(names)}" for words, names in self._missing().items())

    def _mark(self, painter: QPainter, frame: Frame, row: Row, y: float) -> None:
        area, ink = frame.rect, frame.ink
        if row.open and self.stale:
            painter.setPen(pen(ink.colour("paper", 0.6), 2))
            painter.drawLine(QLineF(area.left(), y, area.right(), y))
            if self.worded and row.status == "proposed":
                write_label(painter, frame, f"{row.percent}%", 1, y, ink.colour("faint", 0.7))
        if row.status == "doubtful" and self.worded:
            write_label(painter, frame, "doubtful", 1, y, ink.colour("error"))
        if row == self.chosen:
            painter.fillRect(QRectF(area.left(), y - 4, area.width(), 8), ink.colour("accent", 0.25))
            if self.worded:
                write_label(
                    painter, frame, row.name, 0, y - painter.fontMetrics().height() - 7, ink.colour("accent")
                )
                painter.setPen(pen(ink.colour("paper")))
                painter.setBrush(ink.colour("accent"))
                corners = ((0, -_ARROW), (1.5 * _ARROW, 0), (0, _ARROW))
                painter.drawPolygon(QPolygonF([QPointF(area.left() + dx, y + dy) for dx, dy in corners]))

    def _missing(self) -> dict[str, list[str]]:
        missing: dict[str, list[str]] = {}
        for row in self.rows:
            if row.long_shot or row.status not in ("proposed", "doubtful"):
                missing.setdefault(row.words, []).append(row.name)
        return {
            words + "s" * (words == LONG_SHOT and len(names) > 1): names for words, names in missing.items()
        }

    def _count_missing(self, painter: QPainter, frame: Frame) -> None:
        painter.setFont(plot_font(10))
        width, room = painter.fontMetrics().horizontalAdvance, frame.rect.width() - 4
        if self.chosen in self.rows and self.chosen.depth is None:
            role, lines = "accent", [self.chosen.name, self.chosen.words]
            if max(map(width, lines)) > room:
                lines = [part for line in lines for part in line.rsplit(" ", 1)]
        else:
            counts = {words: len(names) for words, names in self._missing().items()}
            role, lines = "faint", count_lines(counts, lambda line: width(line) <= room * _MOST_SQUEEZE)
        y = frame.rect.bottom() - len(lines) * (painter.fontMetrics().height() + 0.5) - 2
        for line in lines:
            y = write_label(painter, frame, line, 0, y, frame.ink.colour(role))


def count_lines(counts: dict[str, int], fits: Callable[[str], bool]) -> list[str]:
    """One line for each count, in short words if need be. If those do not fit, the status bar tells."""
    full = [f"{count} {words}" for words, count in counts.items()]
    short = [f"{count} {_SHORT_WORDS[words]}" for words, count in counts.items()]
    return next((lines for lines in (full, short) if all(map(fits, lines))), [])

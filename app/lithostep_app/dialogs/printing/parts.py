"""The parts of a report, and the names by which they are chosen."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from lithostep import Well
from lithostep.formats.results.well import place_columns
from lithostep.phrases import counted
from lithostep.well.vertical import vertical_doubts
from lithostep_app.dialogs.printing.figures import FigurePrint
from lithostep_app.dialogs.printing.log_print import LogPrint
from lithostep_app.widgets.table import Column

WELL = "Well"
"""The chapter that belongs to no workspace."""
MOST_USUAL_ROWS = 60


@dataclass(frozen=True)
class Text:
    lines: Sequence[str]


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    warnings: Sequence[str] = ()

    @property
    def rows(self) -> int:
        return len(self.columns[0].values) if self.columns else 0

    @property
    def filled(self) -> bool:
        return any(column.text(row) for column in self.columns for row in range(self.rows))


@dataclass(frozen=True)
class ReportPart:
    chapter: str
    name: str
    content: Well | Text | LogPrint | FigurePrint | Table
    """A well stands for its header."""
    usual: bool = True
    """Whether it is printed when only its chapter is named."""

    @property
    def path(self) -> str:
        """Commas are left to part the names in a list."""
        return f"{self.chapter}/{self.name}".replace(",", "")

    @property
    def long(self) -> bool:
        return isinstance(self.content, Table) and self.content.rows > MOST_USUAL_ROWS

    def drawn(self) -> "ReportPart":
        """With its figure, if it is one, drawn now and not on first use."""
        if isinstance(self.content, FigurePrint):
            self.content.image  # noqa: B018
        return self

    @property
    def size(self) -> str:
        if isinstance(self.content, Table):
            return counted(self.content.rows, "row")
        return "Figure" if isinstance(self.content, FigurePrint) else ""


def spelling(path: str) -> str:
    """A name without its case and its spacing, for comparing."""
    return "/".join("".join(filter(str.isalnum, word)) for word in path.casefold().split("/", 1))


class Selection:
    """Chapters, which stand for their usual parts, and single parts as "Chapter/Part".

    If `full`, a chapter stands for all but its long tables and the figures that repeat others.
    """

    def __init__(self, paths: Iterable[str], *, full: bool = False) -> None:
        self._paths, self._full = {spelling(path): path for path in paths}, full

    def touches(self, chapter: str) -> bool:
        return any(path.partition("/")[0] == spelling(chapter) for path in self._paths)

    def has_whole(self, chapter: str) -> bool:
        return spelling(chapter) in self._paths

    def may_hold(self, chapter: str, name: str, *, usual: bool) -> bool:
        """Whether a part has to be computed. Others of its page have its name and a number."""
        start = spelling(f"{chapter}/{name}")
        named = any(start in (path, path.rstrip("0123456789")) for path in self._paths)
        return named or (self.has_whole(chapter) and (usual or self._full))

    def lacks(self, chapter: str, names: Iterable[str]) -> bool:
        """Whether more of a chapter may be asked for than the parts of these names."""
        known = {spelling(f"{chapter}/{name}") for name in names}
        return self._full or any(
            path.startswith(spelling(f"{chapter}/")) for path in self._paths.keys() - known
        )

    def holds(self, part: ReportPart) -> bool:
        repeats = isinstance(part.content, FigurePrint) and part.content.repeats
        implied = part.usual or (self._full and not (part.long or repeats))
        return spelling(part.path) in self._paths or (implied and self.has_whole(part.chapter))

    def unmet(self, parts: Iterable[ReportPart]) -> list[str]:
        """The names, as given, that none of the `parts` answers to."""
        met = {spelling(name) for part in parts for name in (part.path, part.chapter)}
        return [given for path, given in self._paths.items() if path not in met]


def well_parts(well: Well) -> list[ReportPart]:
    unit, depths = well.depth_unit, np.array([top.depth for top in well.tops], float)
    places = {f"MD ({unit})": depths} | place_columns(well, depths) if well.tops else {}
    tops = (
        Column("Name", [top.name for top in well.tops]),
        *(Column(title, values, 1) for title, values in places.items() if values.any()),
    )
    logged = [well.depth[np.isfinite(curve.values)] for curve in well.curves]
    curves = (
        Column("Name", well.names),
        Column("Unit", [curve.symbol for curve in well.curves]),
        Column(f"From ({unit})", [depths[0] if len(depths) else None for depths in logged], 1),
        Column(f"To ({unit})", [depths[-1] if len(depths) else None for depths in logged], 1),
        Column("Description", [curve.description for curve in well.curves]),
    )
    tables = (Table("Tops", tops, vertical_doubts(well)), Table("Curves", curves))
    return [
        ReportPart(WELL, "Header", well),
        *(ReportPart(WELL, table.title, table) for table in tables if table.rows),
    ]

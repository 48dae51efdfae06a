"""One line of data to its cells, and one cell to its number."""

import math
import re
from collections import Counter
from dataclasses import dataclass
from itertools import groupby, pairwise

DELIMITERS = {"SPACE": None, "TAB": "\t", "COMMA": ",", "SEMICOLON": ";"}
_NO_VALUE = re.compile(
    r"(?i)[-+*#?._/\\]*|[-+]?(1[.,]#\w+|nan(\(\w*\))?|inf(inity)?)|\(?(null|none)\)?|#?n/?a|n\.?d\.?|err(or)?|"
    r"#[\w/]+[!?]|missing|absent"
)
_DECIMAL = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[-+]?\d{1,3}(,\d{3})+\.\d*")
_QUOTED_WORDS = re.compile(r"""(?:"[^"]*"|'[^']*')(?!\S)|\S+""")
_DATE_OR_TIME = re.compile(r"\d+([-/:.])\w+\1\d+|\d+:\d\d")
_LONGEST_CELL = 400


def to_number(cell: str) -> float | None:
    """A cell's number: NaN if it says that there is none, None if it is text."""
    if len(cell) > _LONGEST_CELL:
        return None
    if _DECIMAL.fullmatch(cell):
        return float(cell)
    if _NO_VALUE.fullmatch(cell):
        return math.nan
    plain = (
        cell.replace(",", "" if _GROUPED.fullmatch(cell) else ".").replace("−", "-").upper().replace("D", "E")
    )
    return float(plain) if _DECIMAL.fullmatch(plain) else None


def is_date_or_time(cell: str) -> bool:
    return bool(_DATE_OR_TIME.match(cell))


@dataclass(frozen=True)
class Splitter:
    delimiter: str | None
    """None for any white space."""
    count: int
    """How many cells a row should have."""
    edges: tuple[int, ...] = ()
    """Where the columns end, if they are aligned on the right."""

    def split(self, row: str) -> list[str]:
        quoted = '"' in row or "'" in row
        if self.delimiter is None:
            cells = _QUOTED_WORDS.findall(row) if quoted else row.split()
        else:
            pattern = (
                f'(?:^|{self.delimiter}) *("(?:[^"]|"")*"(?= *(?:{self.delimiter}|$))|[^{self.delimiter}]*)'
            )
            parts = re.findall(pattern, " " + row) if quoted else row.split(self.delimiter)
            cells = [cell.strip() for cell in parts]
            while len(cells) > max(self.count, 1) and "" in (cells[-1], cells[0]):
                cells.pop(0 if cells[-1] else -1)
        return list(map(_unquoted, cells)) if quoted else cells

    def mend(self, row: str) -> list[str] | None:
        """The right cells of a row that splits into too few or too many, if they can be known."""
        cells = self.split(row)
        if len(cells) == self.count:
            return cells
        if len(cells) > self.count:
            mended = [
                cell
                for words, run in groupby(cells, _is_word)
                for cell in ([" ".join(run)] if words else run)
            ]
        else:
            mended = self._cut_at_edges(row) or [part for cell in cells for part in _parted(cell)]
        return mended if len(mended) == self.count else None

    def _cut_at_edges(self, row: str) -> list[str] | None:
        # A row that ends early may have lost any of its values, so only one of full length is cut.
        ends = _ends(row)
        if not self.edges or ends[-1:] != self.edges[-1:] or not set(ends) <= set(self.edges):
            return None
        return [row[start:stop].strip() for start, stop in pairwise((0, *self.edges))]


def _unquoted(cell: str) -> str:
    quoted = len(cell) > 1 and cell[0] == cell[-1] and cell[0] in "\"'"
    return cell[1:-1].replace('""', '"').strip() if quoted else cell


def _is_word(cell: str) -> bool:
    return to_number(cell) is None


def _ends(row: str) -> tuple[int, ...]:
    return tuple(word.end() for word in re.finditer(r"\S+", row))


def _parted(cell: str) -> list[str]:
    """Numbers that touch: parted at a sign, or after as many decimals as the last of them has."""
    if is_date_or_time(cell) and cell.count(".") < 2:
        return [cell]
    parts: list[str] = []
    for piece in re.split(r"(?<=[\d.*])(?=[-+][\d.])|(?<=\d)(?=\*)", cell):
        decimals = len(piece.rpartition(".")[2])
        numbers = re.findall(rf"[-+]?\d+\.\d{{{decimals}}}", piece) if 1 < piece.count(".") < 50 else []
        parts += numbers if "".join(numbers) == piece else [piece]
    return parts


def find_splitter(sample: list[str], declared: str | None, counts: list[int]) -> Splitter:
    """How to split rows like these, given the declared delimiter and the likely numbers of columns."""
    present = [
        d for d in DELIMITERS.values() if d is None or 2 * sum(d in row for row in sample) >= len(sample)
    ]
    # White space is the safer reading of tabs; they win only where they keep the places of empty cells.
    order = sorted(present, key=lambda delimiter: delimiter != (None if declared == "\t" else declared))

    def merit(splitter: Splitter) -> tuple[float, float]:
        rows = [splitter.split(row) for row in sample]
        fitting = sum(len(cells) == splitter.count for cells in rows) / len(rows)
        cells = [cell for row in rows[:5] for cell in row[:50]]
        numeric = sum(to_number(cell) is not None for cell in cells) / max(len(cells), 1)
        return fitting * (numeric > 0), numeric

    best = max((Splitter(d, count) for count in counts for d in order), key=merit)
    if 10 * sum(best.mend(row) is not None for row in sample) <= len(sample):
        widths = Counter(len(Splitter(best.delimiter, 0).split(row)) for row in sample)
        best = Splitter(best.delimiter, max(widths, key=lambda width: (widths[width], width)))
    whole = Counter(ends for ends in map(_ends, sample) if len(ends) == best.count)
    if best.delimiter is None and whole:
        ((edges, rows),) = whole.most_common(1)
        if rows >= 0.9 * whole.total():
            return Splitter(None, best.count, edges)
    return best

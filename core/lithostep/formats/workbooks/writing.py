"""Tables to an Excel workbook."""

import io
import math
from collections.abc import Iterable, Mapping, Sequence

from lithostep.errors import OutputError
from lithostep.formats.files.names import sheet_names
from lithostep.formats.files.output import PathLike, replacing

MOST_ROWS = 1_048_576
_WIDTHS = (10, 40)


def write_workbook(
    path: PathLike, sheets: Mapping[str, tuple[Sequence[str], Iterable[Sequence[object]]]]
) -> None:
    """Write each sheet's titles and rows as XLSX. Text is never taken for a formula, a number or a link."""
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name, (titles, rows) in zip(sheet_names(sheets), sheets.values(), strict=True):
            sheet = book.add_worksheet(name)
            widths = [len(title) for title in titles]
            for column, title in enumerate(titles):
                sheet.write_string(0, column, title, bold)
            for row, cells in enumerate(rows, 1):
                if row >= MOST_ROWS:
                    raise OutputError(f"A workbook holds {MOST_ROWS:,} rows at most; write {path} as CSV.")
                for column, cell in enumerate(cells):
                    if isinstance(cell, str):
                        sheet.write_string(row, column, cell)
                        widths[column] = max(widths[column], len(cell))
                    elif isinstance(cell, int | float) and math.isfinite(cell):
                        sheet.write_number(row, column, float(f"{cell:.10g}"))
            for column, width in enumerate(widths):
                sheet.set_column(column, column, min(max(width + 2, _WIDTHS[0]), _WIDTHS[1]))
            sheet.freeze_panes(1, 0)
    with replacing(path) as scratch:
        scratch.write_bytes(content.getvalue())

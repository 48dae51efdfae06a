"""Names that are legal on Windows, macOS and Linux alike, for files travel between them."""

import re
from collections.abc import Iterable

_NOT_IN_FILE_NAMES = re.compile(r'[<>:"/\\|?*\x00-\x1f]')
# Reserved whatever ending follows.
_DEVICE = re.compile(r"\A(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[0-9¹²³])(?= *(\.|\Z))", re.IGNORECASE)
_LONGEST_ENDING = 20
_NOT_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\\x00-\x1f]")
_LONGEST_SHEET_NAME = 31


def legal_name(name: str, most_bytes: int = 150) -> str:
    """A file's name, changed only as far as some system would refuse it. A long one keeps its ending.

    The default leaves room for a folder within the 260 characters of a usual Windows path.
    """
    name = _NOT_IN_FILE_NAMES.sub("_", name)
    if len(name.encode(errors="replace")) > most_bytes:
        ending = "".join(re.findall(rf"\.\w{{1,{_LONGEST_ENDING}}}\Z", name, re.ASCII))
        start = name.encode(errors="replace")[: most_bytes - len(ending)]
        name = start.decode(errors="ignore") + ending
    # Windows drops closing dots and spaces, and would then name another file.
    return _DEVICE.sub(r"\1_", name.rstrip(". ")) or "_"


def sheet_names(wanted: Iterable[str]) -> list[str]:
    """Names that Excel takes for the sheets of one workbook: short, and unlike in more than letter case."""
    names: list[str] = []
    taken = {"history"}  # Excel keeps this one for itself.
    for each in wanted:
        plain, mark, repeat = _NOT_IN_SHEET_NAMES.sub("_", each).strip("' ") or "Sheet", "", 1
        while (name := plain[: _LONGEST_SHEET_NAME - len(mark)].rstrip("'") + mark).casefold() in taken:
            repeat += 1
            mark = f" ({repeat})"
        taken.add(name.casefold())
        names.append(name)
    return names

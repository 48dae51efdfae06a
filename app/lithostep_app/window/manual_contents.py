"""The manual's chapters and pages, as docs/index.md lists them."""

import os
import re
from pathlib import Path

UNLISTED = "Other pages"
_PACKAGES = "Python packages"
_HEADING_OR_ENTRY = re.compile(r"^## +(.+)|^- \[(.+?)\]\((.+?)\.md\)", re.MULTILINE)


def chapters(folder: Path) -> dict[str, dict[str, str]]:
    """Each chapter's pages, as titles by name, in reading order.

    The index itself comes first, under the heading "". The generated pages of the API reference come last,
    with any page that the index lacks, so that none is out of reach.
    """
    left = {
        page_name(path, folder): path for path in sorted(folder.rglob("*.md"), key=lambda each: each.stem)
    }
    found: dict[str, dict[str, str]] = {}
    if index := left.pop("index", None):
        chapter = found[""] = {"index": _title(index)}
        for heading, title, name in _HEADING_OR_ENTRY.findall(index.read_text(encoding="utf-8")):
            if heading:
                chapter = found.setdefault(heading, {})
            elif left.pop(name, None):
                chapter[name] = title
    for name, path in left.items():
        found.setdefault(_PACKAGES if name.startswith("reference/") else UNLISTED, {})[name] = _title(path)
    return {heading: chapter for heading, chapter in found.items() if chapter}


def page_name(page: Path, folder: Path) -> str:
    """Such as "tie" or "reference/lithostep.well"."""
    return Path(os.path.relpath(page, folder)).as_posix().removesuffix(".md")


def _title(page: Path) -> str:
    heading = re.search(r"^# +(.+)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return heading[1].replace("`", "") if heading else page.stem.capitalize()

"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest

import make_reference
from lithostep.formats import write_las
from lithostep_app.cli import COMMANDS
from lithostep_app.window.manual_contents import UNLISTED, chapters
from public_surface import packages

ROOT = Path(__file__).parents[1]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.stem
)
def test_python_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for block in blocks(page, "python"):
        exec(compile(block, str(page), "exec"), {"__name__": "__main__"})


def test_blocking_commands_run(cli, demo, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, entry in zip(("well.las", "other.las"), demo.entries, strict=False):
        write_las(name, entry.well)
    (lines,) = blocks(ROOT / "docs" / "blocking.md", "sh")
    for line in lines.splitlines():
        assert cli(*shlex.split(line)[1:])[0] == 0, line


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example_and_the_manual_uses_only_its_options(cli, command):
    status, text, _ = cli(command, "--help")
    assert status == 0
    assert f"  lithostep {command}" in text.split("Example")[1]
    manual = "\n".join(page.read_text(encoding="utf-8") for page in PAGES).replace("\\\n", " ")
    for line in re.findall(rf"lithostep {command} ([^`\n]*)", manual):
        offered = cli(command, line.split()[0], "--help")[1] if command == "rocks" else text
        assert [option for option in re.findall(r"--[a-z][\w-]*", line) if option not in offered] == []


def anchors(page):
    headings = re.findall(r"^#+ +(.+)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    targets = {(page.parent / file if file else page, anchor) for file, anchor in links}
    assert [file for file, _ in targets if not file.exists()] == []
    assert [(file.name, anchor) for file, anchor in targets if anchor and anchor not in anchors(file)] == []


def test_the_index_lists_every_page_in_chapters_that_fit_a_menu():
    found = chapters(ROOT / "docs")
    assert found.get(UNLISTED) is None, "add them to docs/index.md"
    assert max(len(found), *map(len, found.values())) <= 24


def test_chapters_follow_the_index_and_lose_no_page(tmp_path):
    (tmp_path / "index.md").write_text(
        "# Contents\n\n## First\n\n- [Zed](z.md): see [A](a.md).\n- [Bee](b.md)\n\n"
        "## Empty\n\n- [Gone](gone.md)\n"
    )
    for name in "abz":
        (tmp_path / f"{name}.md").write_text(f"# Page `{name}`\n")
    assert [(heading, list(pages.items())) for heading, pages in chapters(tmp_path).items()] == [
        ("", [("index", "Contents")]),
        ("First", [("z", "Zed"), ("b", "Bee")]),
        (UNLISTED, [("a", "Page a")]),
    ]


@pytest.mark.parametrize("package", packages(), ids=lambda package: package.__name__)
def test_every_public_name_exists(package):
    assert package.__all__
    assert [name for name in package.__all__ if not hasattr(package, name)] == []
    assert set(vars(package).get("_UNLISTED", ())) <= set(package.__all__)


def test_the_reference_is_that_of_the_docstrings():
    wanted = make_reference.pages()
    assert set((ROOT / "docs" / "reference").iterdir()) <= wanted.keys()
    stale = [path.name for path, text in wanted.items() if path.read_text(encoding="utf-8") != text]
    assert stale == [], "run python docs/make_reference.py"

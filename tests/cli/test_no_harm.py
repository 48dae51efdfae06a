"""No command replaces an input, outputs come all or none, and a failure is named for what it is."""

import errno
import os
import sys
from pathlib import Path
from xml.etree import ElementTree

import click
import pytest

from lithostep import OutputError
from lithostep.blocking import Range, Rock, RockTable, preset_rocks
from lithostep.formats import read_rocks, write_rocks
from lithostep.formats.files.output import all_or_none, write_csv, write_text
from lithostep.formats.tables import load_table
from lithostep_app import cli as commands
from lithostep_app.cli import info
from lithostep_app.cli.common import FILE

TOPS = "Name,MD (m)\nUpper,705\nLower,720\n"
LOGS = "Depth (m),GR (gAPI),RHOB (g/cm3)\n" + "".join(
    f"{700 + row / 2},{(30 if row < 40 else 110) + row % 3},{(2.2 if row < 40 else 2.6) + row % 2 / 100}\n"
    for row in range(80)
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("w.txt").write_text(LOGS)
    return tmp_path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def leaves(command, words=()):
    if not isinstance(command, click.Group):
        return [(words, command)]
    context = click.Context(command)
    names = command.list_commands(context)
    return [leaf for name in names for leaf in leaves(command.get_command(context, name), (*words, name))]


def is_output(parameter):
    return (parameter.metavar or "").startswith("OUT")


LEAVES = dict(leaves(commands._lithostep))
WRITING = [words for words, command in LEAVES.items() if any(map(is_output, command.params))]


def spelt(parameter, value):
    return [value] if isinstance(parameter, click.Argument) else [parameter.opts[0], value]


@pytest.mark.parametrize("words", WRITING, ids=" ".join)
def test_no_output_of_any_command_replaces_any_of_its_inputs(cli, folder, words):
    Path("precious.csv").write_text(TOPS)
    before = contents(folder)
    parameters = LEAVES[words].params
    naming = [each for each in parameters if isinstance(each.type, click.Path) or each.type is click.STRING]
    for source in (each for each in naming if not is_output(each)):
        for target in filter(is_output, parameters):
            given = {each: "w.txt" if each in naming else "1" for each in parameters if each.required}
            given |= {source: "precious.csv", target: folder / "precious.csv"}
            status, _, said = cli(*words, *(word for each in given.items() for word in spelt(*each)))
            assert (status, "is an input file" in said) == (2, True), (source.name, target.name, said)
    assert contents(folder) == before


def test_every_option_that_says_it_writes_is_known_as_an_output():
    for command in LEAVES.values():
        for option in (each for each in command.params if isinstance(each.type, click.Path)):
            writes = "-o" in option.opts or (getattr(option, "help", "") or "").startswith("Write")
            assert is_output(option) or not writes, option.name


@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to])
@pytest.mark.parametrize(("read", "written"), [("w.csv", "link.csv"), ("link.csv", "sub/../w.csv")])
def test_links_and_other_spellings_are_the_same_file(cli, folder, link, read, written):
    Path("w.csv").write_text(TOPS)
    Path("sub").mkdir()
    if link is Path.symlink_to and sys.platform == "win32":
        pytest.skip("Windows lets only some users make symbolic links")
    link(Path("link.csv"), "w.csv")
    assert "is an input file" in cli("block", "w.txt", "--tops", read, "-o", written)[2]
    status, _, said = cli("block", "w.txt", "--tops", read, "-o", "sub/..")
    assert (status, Path("w.csv").read_text()) == (0, TOPS)
    assert "Written as w_2.csv" in said and Path("w_2.csv").read_text().startswith("top,base")


def test_a_folders_other_outputs_spare_the_rock_table_but_replace_old_results(cli):
    write_rocks("w_sums.csv", preset_rocks())
    Path("v.txt").write_text(LOGS)
    Path("v.csv").write_text("an old result")
    options = ["--rocks", "w_sums.csv", "--statistics", "sums.csv", "-o", "."]
    assert cli("block", "w.txt", "v.txt", *options)[0] == 0
    assert read_rocks("w_sums.csv").rows == preset_rocks().rows
    assert Path("w_2_sums.csv").exists() and Path("v.csv").read_text().startswith("top,base")


def test_a_new_command_is_covered_without_asking(cli, monkeypatch):
    @click.command()
    @click.argument("file", type=FILE)
    @click.option("--also", default="")
    def careless(file, also):
        if also:
            load_table(f"{also}.txt")
        write_text(f"{also}.txt" if also else file, "lost")

    monkeypatch.setattr(info, "command", careless)
    assert "is an input file" in cli("info", "w.txt")[2]
    assert "is an input file" in cli("info", "other", "--also", "w")[2]
    assert Path("w.txt").read_text() == LOGS
    write_text("w.txt", "no longer an input")


def test_two_results_cannot_go_to_one_file(cli):
    assert "both" in cli("block", "w.txt", "-o", "a.csv", "--statistics", "./a.csv")[2]


def test_a_read_only_output_is_refused_and_none_is_written(cli, folder):
    Path("w.las").write_text("kept")
    Path("w.las").chmod(0o444)
    before = contents(folder)
    for options in ("-o a.csv -o w.las", "-o . --format csv --format las"):
        status, _, said = cli("block", "w.txt", *options.split())
        assert (status, "read-only" in said, contents(folder)) == (2, True, before)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a named pipe")
def test_a_pipe_is_not_replaced_by_a_file():
    os.mkfifo("pipe.csv")
    with pytest.raises(OutputError, match="a device or a pipe"):
        write_text("pipe.csv", "text")


def write_three_with_a_lock(monkeypatch, locked):
    move = Path.replace

    def replace(source, target):
        if locked(source, target):
            raise OSError(errno.EBUSY, "The file is in use")
        return move(source, target)

    Path("old.csv").write_text("earlier")
    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(OutputError) as raised, all_or_none():
        for name in ("old.csv", "new.csv", "open.csv"):
            write_text(name, "later")
    return str(raised.value)


@pytest.mark.parametrize("has_links", [True, False])
def test_a_locked_output_takes_back_those_before_it(folder, monkeypatch, has_links):
    if not has_links:
        monkeypatch.setattr(Path, "hardlink_to", lambda *_: Path("no/such/folder").touch())
    said = write_three_with_a_lock(monkeypatch, lambda _, target: target.name == "open.csv")
    assert "open.csv: The file is in use. None of the 3 outputs" in said
    assert contents(folder) == {"w.txt": LOGS.encode(), "old.csv": b"earlier"}


def test_what_cannot_be_taken_back_is_named_and_its_earlier_content_kept(folder, monkeypatch):
    said = write_three_with_a_lock(monkeypatch, lambda old, new: new.name == "open.csv" or ".old" in old.name)
    (copy,) = folder.glob(".*")
    assert f"not undone: {folder / 'old.csv'} (its earlier content is in {copy})" in said
    assert copy.read_text() == "earlier" and "new.csv" not in said


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (EOFError("Ran out of input"), 2, "Ran out of input"),
        (OSError(errno.ENOSPC, "No space left"), 2, "No space left"),
        (MemoryError(), 2, "not enough memory"),
        (KeyboardInterrupt(), 130, "Interrupted"),
    ],
)
def test_no_failure_is_silent(cli, monkeypatch, error, status, words):
    def fail():
        raise error

    monkeypatch.setattr(info, "command", click.Command("info", callback=fail))
    result = cli("info")
    assert result[0] == status and words in result[2]


def through_excel(path, page):
    """Opened by a double click, and saved as "CSV UTF-8"."""
    raw = path.read_bytes()
    path.write_text(raw.decode("utf-8-sig" if raw.startswith(b"\xef\xbb\xbf") else page), "utf-8-sig")


def test_our_csv_survives_excel_and_plain_ascii_stays_plain():
    table = RockTable((Rock("Grès", ranges=(Range("density", 2.0, 2.4, "g/cm³"),)),))
    write_rocks("rocks.csv", table)
    through_excel(Path("rocks.csv"), "cp1252")
    assert read_rocks("rocks.csv").rows == table.rows
    write_csv("plain.csv", ["top"], [[1.5]])
    assert Path("plain.csv").read_bytes() == b"top\n1.5\n"


@pytest.mark.parametrize("page", ["cp1252", "cp1250", "cp1251", "mac-roman"])
@pytest.mark.parametrize(("log", "unit"), [("density", "g/cm³"), ("DT", "µs/ft"), ("resistivity", "Ω·m")])
def test_units_that_excel_has_garbled_are_mended(page, log, unit):
    Path("rocks.csv").write_text(f"name,{log} min ({unit}),{log} max ({unit})\nSand,2,3\n", "utf-8")
    through_excel(Path("rocks.csv"), page)
    assert read_rocks("rocks.csv").rows[0].ranges == (Range(log, 2, 3, unit),)


@pytest.mark.parametrize("log", ["density", "RHOB"])
def test_an_unknown_unit_is_given_as_the_reason(cli, log):
    Path("rocks.csv").write_text(f"name,{log} max (stone/pint),sonic max (us/ft)\nSand,2.4,\nLime,,60\n")
    said = cli("block", "w.txt", "--rocks", "rocks.csv")[2]
    assert "in 'stone/pint'" in said and "in 'us/ft'" not in said


def test_control_characters_give_well_formed_svg(qapp):
    from PySide6.QtCore import QSizeF

    from lithostep_app.widgets.picture import save_picture

    name = "Gjøa" + "".join(map(chr, [*range(32), 0xFFFE, 0xFFFF])) + "<&>"
    save_picture(Path("a.svg"), QSizeF(300, 50), lambda painter: painter.drawText(5, 20, name))
    assert "Gjøa" in "".join(ElementTree.parse("a.svg").getroot().itertext())


def test_names_reach_the_terminal_without_control_codes(cli, tmp_path):
    rows = "".join(f"{100 + row} {40 + 50 * (row // 10) + row % 3}\n" for row in range(20))
    (tmp_path / "a.las").write_text(f"~V\nVERS. 2.0:\n~W\nWELL. Ru\x07ff:\n~C\nDEPT.M:\nGR.GAPI:\n~A\n{rows}")
    for options in ([], ["--curves", "DT"]):
        said = "".join(cli("block", tmp_path / "a.las", *options)[1:])
        assert "Ru ff" in said and "\x07" not in said

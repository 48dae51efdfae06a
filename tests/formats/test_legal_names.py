import ntpath
from pathlib import PureWindowsPath

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lithostep.formats.files.names import legal_name
from lithostep.formats.files.output import file_stem
from lithostep.formats.workbooks.writing import write_workbook

is_reserved = getattr(ntpath, "isreserved", lambda name: PureWindowsPath(name).is_reserved())
PIECES = ["con", "NUL", "Com1", "lpt²", "CONIN$", ".", " ", ":", "/", "\\", "?", "\n", "井" * 40, "a", ".las"]


@given(st.lists(st.sampled_from(PIECES), max_size=6).map("".join))
def test_any_name_becomes_one_that_python_allows_on_windows(wanted):
    for name in (legal_name(wanted), file_stem(wanted) + ".csv"):
        assert name and not is_reserved(name) and name[-1] not in ". "
        assert not set(name) & set('<>:"/\\|?*\n') and len(name.encode()) <= 151


@pytest.mark.parametrize(
    ("wanted", "name"),
    [
        ("My field (2).lithostep", "My field (2).lithostep"),
        ("Console.las", "Console.las"),
        ("aux.v2.las", "aux_.v2.las"),
        ("15/9-F-15 C. ", "15_9-F-15 C"),
        ("ж" * 200 + ".dlis", "ж" * 72 + ".dlis"),
    ],
)
def test_a_name_changes_no_more_than_it_must(wanted, name):
    assert legal_name(wanted) == name


def test_sheets_get_names_that_excel_takes(tmp_path):
    wanted = ["15/9 [A]", "Sand", "SAND", "x" * 40, "x" * 41, "'", "History"]
    write_workbook(tmp_path / "a.xlsx", {name: (["n"], [[n]]) for n, name in enumerate(wanted)})
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    names = ["15_9 _A_", "Sand", "SAND (2)", "x" * 31, "x" * 27 + " (2)", "Sheet", "History (2)"]
    assert [book[name]["A2"].value for name in names] == list(range(7))

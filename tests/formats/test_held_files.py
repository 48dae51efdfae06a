"""Windows' refusals of files that are open elsewhere, simulated with the errors that Python raises there."""

import errno
from pathlib import Path

import pytest

from lithostep import InputError, OutputError, read_well
from lithostep.formats.files import held
from lithostep.formats.files.output import all_or_none, write_text
from lithostep.project import Project, load_project, save_project
from mishaps import write_logs

FOR_GOOD = 1000


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    made = []
    monkeypatch.setattr(held, "ON_WINDOWS", True)
    monkeypatch.setattr(held.time, "sleep", made.append)
    return made


@pytest.fixture
def hold(monkeypatch):
    """Has a method of Path refuse so many times, when one of its paths has that name."""

    def refuse(method, name, times, code=None):
        real, left = getattr(Path, method), iter(range(times, 0, -1))

        def refusing(*arguments, **options):
            if any(Path(each).match(name) for each in arguments if isinstance(each, Path)) and next(left, 0):
                error = PermissionError(errno.EACCES, "Permission denied")
                error.winerror = code
                raise error
            return real(*arguments, **options)

        monkeypatch.setattr(Path, method, refusing)

    return refuse


@pytest.mark.parametrize("code", [5, 32, 33])
def test_a_save_waits_for_a_scanner(tmp_path, hold, pauses, code):
    hold("replace", "a.lithostep", 3, code)
    save_project(tmp_path / "a.lithostep", Project())
    assert pauses == [0.02, 0.04, 0.08]
    assert not load_project(tmp_path / "a.lithostep").entries
    assert len(list(tmp_path.iterdir())) == 1


@pytest.mark.parametrize("code", [5, 32])
def test_a_file_open_in_excel_is_named_and_every_output_is_as_it_was(tmp_path, hold, pauses, code):
    files = [tmp_path / name for name in ("a.csv", "b.csv", "c.csv")]
    for file in files:
        file.write_text("old")
    hold("replace", "b.csv", FOR_GOOD, code)
    with pytest.raises(OutputError, match=r"b\.csv: .*open in another program, such as Excel"), all_or_none():
        for file in files:
            write_text(file, "new")
    assert sum(pauses) == pytest.approx(held.WRITING_SECONDS)
    assert {file: file.read_text() for file in tmp_path.iterdir()} == dict.fromkeys(files, "old")


def test_reading_waits_too_and_then_names_the_cause(tmp_path, hold):
    logs = write_logs(tmp_path / "w.csv")
    hold("open", "w.csv", 2)
    assert len(read_well(logs).depth) == 80
    hold("open", "w.csv", FOR_GOOD)
    with pytest.raises(InputError, match=r"such as Excel.*permissions"):
        read_well(logs)


def test_clearing_up_waits_and_never_fails(tmp_path, hold):
    for name, times in (("brief", 2), ("long", FOR_GOOD)):
        (tmp_path / name).touch()
        hold("unlink", name, times, 32)
        held.remove(tmp_path / name)
    assert [file.name for file in tmp_path.iterdir()] == ["long"]


def test_a_folder_without_permission_is_not_blamed_on_excel(tmp_path, hold, pauses):
    hold("touch", "*.csv", FOR_GOOD)
    with pytest.raises(OutputError, match=r"a\.csv: Permission denied\.$"):
        write_text(tmp_path / "a.csv", "new")
    assert not pauses


def test_other_systems_refuse_at_once(tmp_path, hold, pauses, monkeypatch):
    monkeypatch.setattr(held, "ON_WINDOWS", False)
    hold("replace", "a.csv", 1)
    with pytest.raises(OutputError, match="Permission denied"):
        write_text(tmp_path / "a.csv", "new")
    assert not pauses


@pytest.mark.parametrize(("name", "better"), [("nul.csv", "nul_.csv"), ("F15:A.csv", "F15_A.csv")])
def test_a_typed_name_that_windows_forbids_is_refused(tmp_path, name, better):
    with pytest.raises(OutputError, match=f"does not allow that name. Try {better}"):
        write_text(f"{tmp_path}/{name}", "new")

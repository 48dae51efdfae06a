import json
import re
import time
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from driving import choose, click, click_menu, open_workspace, settle, type_into, undo
from lithostep import Curve, Well
from lithostep.formats import write_las
from lithostep.project import Entry, Project, load_project, save_project
from lithostep.project.blocking import layer_model
from lithostep.project.report import REPORT, ReportChoice
from lithostep_app.dialogs.printing.pages import Composer, save_pages
from lithostep_app.dialogs.printing.report_dialog import ReportDialog
from lithostep_app.dialogs.printing.settings import PrintSettings
from lithostep_app.dialogs.printing.tables import add_table
from lithostep_app.model.jobs import JobRunner
from lithostep_app.widgets.table import Column
from lithostep_app.window import print_actions as actions
from lithostep_app.window.report_chapters import worked_on
from lithostep_app.workspaces import workspaces
from paper import needs_poppler, page_texts


def beds(name="Beds"):
    """A hundred beds of 4 m, from 1000 m down."""
    depth = np.arange(1000, 1400, 0.25)
    gamma = 30 + 90 * (depth // 4 % 2) + np.random.default_rng(1).normal(0, 2, len(depth))
    return Well(name, depth, "m", (Curve("GR", gamma, "gAPI"),))


@pytest.fixture(scope="module")
def demo_file(demo, tmp_path_factory):
    save_project(path := tmp_path_factory.mktemp("demo") / "demo.lithostep", demo, compress=False)
    return path


@pytest.fixture
def las(qapp, tmp_path):
    write_las(path := tmp_path / "beds.las", beds())
    return path


@needs_poppler
def test_the_report_of_a_demo_well_has_every_workspace(qapp, cli, demo, demo_file, tmp_path, monkeypatch):
    # The demo itself, whose results other tests have computed already.
    monkeypatch.setattr("lithostep_app.cli.report.load_project", lambda _path: demo)
    path = tmp_path / "report.pdf"
    status, out, _ = cli("report", demo_file, "--well", "birch", "-o", path, "--json")
    result, texts = json.loads(out), page_texts(path)
    assert (status, result["well"], result["pages"]) == (0, demo.entries[1].well.name, len(texts))
    assert result["workspaces"] == list(workspaces())
    assert f"{len(layer_model(demo.entries[1])):,} layers" in texts[0]
    feet = [text.strip().splitlines()[-1] for text in texts]
    assert all(f"Page {number} of {len(feet)}" in foot for number, foot in enumerate(feet, 1))
    for title in workspaces():
        first = next(number for number, foot in enumerate(feet, 1) if f"· {title}" in foot)
        assert re.search(rf"{title} +page {first}\b", texts[0]), title


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ([], "Say which well"),
        (["--well", "Oak"], "names no wells"),
        (["--well", "synthetic"], "names 3 wells"),
        (["--well", "#1", "--scale", "large"], "not a scale"),
        (["--well", "#1", "--top", 9000], "outside the well"),
        (["--well", "#1", "--parts", "Well,Pay"], "'Pay' names no chapter"),
        (["--well", "#1", "--parts", "Well/Cores"], "no result for: Well/Cores"),
        (["--well", "#1", "--as-saved"], "No report has been chosen"),
        (["--well", "#1", "--list-parts"], "leave out -o"),
    ],
)
def test_the_report_names_what_is_wrong_and_writes_nothing(qapp, cli, demo_file, tmp_path, options, cause):
    status, out, error = cli("report", demo_file, *options, "-o", tmp_path / "report.pdf")
    assert (status, out) == (2, "") and cause in error
    assert not list(tmp_path.iterdir())


@needs_poppler
def test_the_report_of_a_log_file_leaves_out_what_has_no_result(cli, las, tmp_path):
    status, out, _ = cli("report", las, "--scale", "2000", "-o", tmp_path / "report.pdf", "--json")
    assert status == 0 and "Drift" not in json.loads(out)["workspaces"]
    summary, *rest = page_texts(tmp_path / "report.pdf")
    assert all(title in summary.partition("No result in: ")[2] for title in ("Correlation", "Drift", "VSP"))
    assert "Blocking/Layers table (100 rows)" in summary and any("MD at 1:2000" in text for text in rest)


@needs_poppler
def test_listed_parts_can_be_chosen_and_only_they_are_computed(cli, las, tmp_path, monkeypatch):
    listed = json.loads(cli("report", las, "--parts", "blocking", "--list-parts", "--json")[1])["parts"]
    assert {"name": "Blocking/Layers table", "usual": False, "size": "100 rows"} in listed
    path = tmp_path / "report.pdf"
    assert (
        cli("report", las, "--parts", "blocking/layers table", "--top", 1101, "--base", 1139, "-o", path)[0]
        == 0
    )
    (text,) = page_texts(path)
    tops = [round(float(top)) for top in re.findall(r"^ *(?:\d+ +)?(1\d{3}\.\d+) ", text, re.MULTILINE)]
    assert "the 10 of 100 rows" in text and tops == list(range(1100, 1140, 4))
    jobs = []
    monkeypatch.setattr(JobRunner, "submit", lambda _runner, _kind, job: jobs.append(job))
    assert cli("report", las, "--parts", "Well/Curves", "-o", path)[0] == 0
    assert not jobs and "gAPI" in page_texts(path)[0]


@needs_poppler
def test_a_wide_and_wordy_table_loses_nothing(qapp, tmp_path):
    rows = range(70)
    numbers = [
        Column(f"Figure{n:02} (mD)", [1e6 + 1000 * n + row + 0.5 for row in rows], 1) for n in range(25)
    ]
    names = Column("Zone", [f"Zone{row:02}" for row in rows])
    remark = " ".join(f"word{n:04}" for n in range(900))
    composer = Composer(PrintSettings())
    add_table(composer, "Wide", [names, *numbers, Column("Remark", [remark, "§" * 200, *[""] * 68])])
    save_pages(tmp_path / "table.pdf", composer.finish())
    text = "".join(page_texts(tmp_path / "table.pdf"))
    assert "…" not in text and text.count("§") == 200 and set(remark.split()) <= set(text.split())
    lines = [line.split() for line in text.splitlines()]
    for row in rows:
        printed = [word for words in lines if words[:1] == [names.text(row)] for word in words]
        assert all(column.text(row) in printed for column in numbers)


def test_work_is_told_from_settings_and_data_but_not_from_tracks():
    entry = Entry(beds(), parts={"petrophysics": object(), "blocking.tracks": object()})
    assert worked_on(Project((entry,), parts={"map": object()}), entry) == ["Petrophysics", "Map"]


def open_report(window):
    menu = window.menuBar().actions()[0].menu()
    menu.popup(QPoint(20, 20))
    click_menu(menu, "Well report")
    return looked(QApplication.activeModalWidget())


def looked(dialog):
    deadline = time.monotonic() + 120
    while dialog.looking:
        assert time.monotonic() < deadline
        time.sleep(0.005)
        QApplication.processEvents()
    return dialog


def tick(dialog, chapter, name=None):
    row = dialog.rows[chapter]
    if name:
        row = next(row.child(n) for n in range(row.childCount()) if row.child(n).text(0) == name)
    dialog.tree.scrollToItem(row)
    box = dialog.tree.visualItemRect(row)
    click(dialog.tree.viewport(), QPoint(box.left() + 9, box.center().y()))
    looked(dialog)


@needs_poppler
def test_the_window_asks_for_the_parts_remembers_them_and_works_in_the_background(
    window, tmp_path, monkeypatch
):
    open_workspace(window, Project().adding(Entry(beds())).adding(Entry(beds("Second"))), "Blocking")
    window.session.select(2)
    settle(window)
    dialog = open_report(window)
    assert "Tie" not in dialog.rows and not dialog.rows["Inventory"].childCount()
    assert "Blocking/Log plot" in dialog.choice.parts and "Blocking/Layers table" not in dialog.choice.parts
    tick(dialog, "Inventory")
    assert "Inventory/Wells table" in dialog.choice.parts
    tick(dialog, "Inventory")
    tick(dialog, "Blocking")
    tick(dialog, "Well", "Header")
    assert not dialog.choice.parts and not dialog.ok.isEnabled()
    tick(dialog, "Well", "Curves")
    type_into(dialog.top, 5000)
    assert not dialog.ok.isEnabled()
    type_into(dialog.top, 1100)
    choose(dialog.paper, "Letter")
    monkeypatch.setattr(actions, "ask_save_path", lambda *_: tmp_path / "report.pdf")
    click(dialog.ok)
    assert window.session.jobs.busy
    settle(window)
    (text,) = page_texts(tmp_path / "report.pdf")
    assert text.split()[:4] == ["Second", "Well", "report", "Curves"]
    assert b"612.000000 792.000000" in (tmp_path / "report.pdf").read_bytes()
    chosen = ReportChoice(("Well/Curves",), 1100, paper="Letter")
    save_project(tmp_path / "kept.lithostep", window.session.project)
    assert load_project(tmp_path / "kept.lithostep").entries[1].get(REPORT) == chosen
    again = open_report(window)
    assert again.choice == chosen
    QTest.keyClick(again, Qt.Key.Key_Escape)
    undo(window)
    assert window.session.entry.get(REPORT) is None


def test_a_chapter_without_a_result_is_unticked_and_says_so(window):
    dialog = ReportDialog(window, beds(), ["Tie"], ReportChoice(("Tie",)), lambda _title: iter([None]))
    row = looked(dialog).rows["Tie"]
    assert row.text(1) == "No result" and row.isDisabled() and not dialog.ok.isEnabled()


def test_a_cancelled_report_leaves_the_old_file(window, tmp_path):
    entry = Entry(replace(beds(), curves=())).with_part(REPORT, ReportChoice(("Well",)))
    open_workspace(window, Project().adding(entry), "Blocking")
    (tmp_path / "report.pdf").write_text("old")
    actions.start_report(window, tmp_path / "report.pdf")
    while window.session.jobs.busy and window.session.jobs.status()[1] is None:
        time.sleep(0.005)
        QApplication.processEvents()
    assert window.session.jobs.busy
    window.session.jobs.cancel_all()
    settle(window)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("report.pdf", "old")]

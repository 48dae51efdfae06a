"""A geologist's job on the Troll folder: from the raw files to tops, a printed panel and a thickness map."""

import csv
import shutil
import subprocess
import unicodedata

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from driving import choose, click, click_menu
from job_steps import User
from lithostep_app.workspaces.correlation.proposal_review import SEEN_AFTER_MS

WITHHELD = ("31/2-7", "31/2-10", "31/3-2", "31/6-5")
TOP, BASE = "DRAUPNE FM", "SOGNEFJORD FM"


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


class Troll:
    """The raw files, read without Lithostep."""

    def __init__(self, folder):
        self.folder = folder
        self.heads = {row["well"]: row for row in rows_of(folder / "wells.csv")}
        self.rows = rows_of(folder / "tops.csv")
        self.picks = sorted((r["wlbName"], r["lsuName"], float(r["lsuTopDepth"])) for r in self.rows)
        self.first = {(well, name): md for well, name, md in reversed(self.picks)}
        self._paths = {}
        for well, head in self.heads.items():
            logged = [row for row in rows_of(folder / head["file"]) if row["Z_LOC"]]
            self._paths[well] = np.array([(row["DEPT"], row["Z_LOC"]) for row in logged], float).T

    def tvdss(self, well, md):
        """NaN beyond the logs."""
        return -np.interp(md, *self._paths[well], left=np.nan, right=np.nan)

    def thickness(self, well):
        return self.tvdss(well, self.first[well, BASE]) - self.tvdss(well, self.first[well, TOP])

    def copy_without(self, wells, folder):
        shutil.copytree(self.folder, folder, ignore=shutil.ignore_patterns("tops.csv"))
        folder.chmod(0o755)
        with (folder / "tops.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, self.rows[0])
            writer.writeheader()
            writer.writerows(row for row in self.rows if row["wlbName"] not in wells)
        return folder


@pytest.fixture(scope="module")
def troll(field_data):
    return Troll(field_data / "correlation" / "troll")


class Geologist(User):
    def load(self, folder):
        review = self.open_folder(folder)
        assert review.verdict.text().startswith("14 files into 12 new wells")
        self.do(click, review.ok)

    def export(self, title, name):
        return rows_of(super().export(title, name))


@pytest.fixture
def geologist(new_window, tmp_path, monkeypatch):
    if not shutil.which("pdftotext"):
        pytest.skip("The printed pages are read with poppler's pdftotext.")
    return Geologist(new_window, tmp_path, monkeypatch)


def only_page(path):
    text = subprocess.run(["pdftotext", path, "-"], capture_output=True, encoding="utf-8", check=True).stdout
    assert text.count("\f") == 1
    return " ".join(unicodedata.normalize("NFKC", text).split())


def check_depths(rows, troll):
    assert {row["unit"] for row in rows} == {"m"}
    misses = np.array([float(row["tvdss"]) - troll.tvdss(row["well"], float(row["md"])) for row in rows])
    assert np.isfinite(misses).mean() > 0.9 and np.nanmax(np.abs(misses)) < 0.2


def test_from_the_whole_folder_to_a_panel_and_a_map(geologist, troll):
    geologist.load(troll.folder)
    correlation = geologist.go_to("Correlation")
    drawn = [top for hung in correlation.view.panel.wells for top in hung.tops if top.style == "proposed"]
    assert min(top.confidence for top in drawn) >= 0.1
    assert correlation.proposals.list.rows[0].words != "long shot"
    assert any(row.long_shot for row in correlation.proposals.list.rows)

    tops = geologist.export("Tops of all wells", "tops.csv")
    assert sorted((row["well"], row["name"], float(row["md"])) for row in tops) == troll.picks
    check_depths(tops, troll)
    panel = only_page(geologist.print("panel.pdf"))
    assert all(well in panel for well in troll.heads) and "Not drawn:" in panel

    fields = geologist.go_to("Map").panel.fields
    geologist.do(choose, fields["show"], "Thickness of a zone")
    geologist.do(choose, fields["top"], TOP)
    assert f"Vertical thickness, {TOP} to {BASE}" in only_page(geologist.print("map.pdf"))
    posted = geologist.export("Posted values", "thickness.csv")
    assert len(posted) == 12
    for row in posted:
        head = troll.heads[row["well"]]
        assert float(row["value"]) == pytest.approx(troll.thickness(row["well"]), abs=0.2)
        assert [float(row[axis]) for axis in "xy"] == pytest.approx(
            [float(head[axis]) for axis in "xy"], abs=0.1
        )
        assert (row["unit"], row["xy_unit"], row["source"]) == ("m", "m", "picked")
    assert len(geologist.actions) == 23


def test_accept_all_adds_nothing_to_finished_wells_and_each_has_its_warnings(geologist, troll):
    geologist.load(troll.folder)
    window, session = geologist.window, geologist.window.session
    for entry in session.project.entries:
        session.select(entry.id)
        assert window.opener.warnings.isVisible() and window.opener.warnings.text().startswith("6 import")
    proposals = geologist.go_to("Correlation").proposals
    assert proposals.begin.text() == f"Review {len(proposals.review.surer_than(0))} proposals"
    assert "proposals from 80% came within 5 m" in proposals.list.remark.text()
    sure, menu = proposals.review.surer_than(80), proposals.list.accept_all.menu()
    menu.popup(QPoint(50, 50))
    offered = {action.text(): action.isEnabled() for action in menu.actions()}
    assert sure and offered["In the whole field: 0 proposals"] is False
    assert sum(int(text.split()[2]) for text in offered if text.startswith("Left out")) == len(sure)
    click_menu(menu, "Left out: 1 too near", "Look at")
    assert proposals.review.title(proposals.review.current) == "LUNDE FM in 35/11-7"


def test_tops_that_are_withheld_are_proposed_printed_and_mapped(geologist, troll, tmp_path):
    geologist.load(troll.copy_without(WITHHELD, tmp_path / "troll"))
    correlation = geologist.go_to("Correlation")
    tops = geologist.export("Picks and proposals", "tops.csv")
    picks = sorted((row["well"], row["name"], float(row["md"])) for row in tops if row["source"] == "picked")
    assert picks == [pick for pick in troll.picks if pick[0] not in WITHHELD]
    check_depths(tops, troll)

    # Every withheld top counts, also one that gets no proposal.
    proposed = {(row["well"], row["name"]): row for row in tops if row["well"] in WITHHELD}
    withheld = {key: md for key, md in troll.first.items() if key[0] in WITHHELD}
    right = {key for key, row in proposed.items() if abs(float(row["md"]) - withheld.get(key, np.inf)) <= 5}
    sure = {key for key, row in proposed.items() if float(row["confidence"]) >= 0.5}
    unsure = proposed.keys() - sure
    assert len(right) > 0.5 * len(withheld)
    assert len(right & sure) / len(sure) > max(0.5, len(right & unsure) / len(unsure))

    geologist.do(choose, correlation.display.choices["flatten"], TOP)
    panel = only_page(geologist.print("panel.pdf"))
    assert all(well in panel for well in troll.heads)
    assert f"flattened on {TOP}" in panel and f"{', '.join(WITHHELD)}: on a proposal" in panel

    geologist.do(click, correlation.proposals.begin)
    geologist.do(choose, correlation.proposals.list.top, TOP)
    geologist.do(QTest.keyClick, correlation.proposals.list.table, Qt.Key.Key_N)
    answered = correlation.proposals.review.current
    QTest.qWait(2 * SEEN_AFTER_MS)
    geologist.do(QTest.keyClick, correlation.proposals.list.table, Qt.Key.Key_A)
    well = geologist.window.session.project.entry(answered.well).well
    assert [(top.name, top.depth) for top in well.tops] == [
        (TOP, pytest.approx(troll.first[well.name, TOP], abs=5))
    ]

    fields = geologist.go_to("Map").panel.fields
    geologist.do(choose, fields["show"], "Thickness of a zone")
    geologist.do(choose, fields["top"], TOP)
    geologist.do(click, fields["proposed"])
    assert f"Vertical thickness, {TOP} to {BASE}" in only_page(geologist.print("map.pdf"))
    posted = geologist.export("Posted values", "thickness.csv")
    assert len(posted) == 12
    for row in posted:
        guessed = row["well"] in WITHHELD
        assert float(row["value"]) == pytest.approx(troll.thickness(row["well"]), abs=5 if guessed else 0.2)
        assert (row["source"] == "proposed") == (float(row["confidence"]) < 1) == guessed
    assert len(geologist.actions) == 29

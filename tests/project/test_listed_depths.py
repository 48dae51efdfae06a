"""Vertical depths in a table of tops stand in for a survey, or check the path."""

import csv
from dataclasses import replace

import numpy as np
import pytest

from lithostep import Curve, Well
from lithostep.formats import Pasted, read_tops, write_evaluation, write_pay_summary
from lithostep.petrophysics import evaluate, summarise
from lithostep.project import Entry, Project, load_project, save_project
from lithostep.project.depth_unit import with_depth_unit
from lithostep.well import Datums, Survey
from lithostep.well.vertical import vertical_doubts
from lithostep_app.dialogs.printing.parts import well_parts
from lithostep_app.views.provenance import full_history

MD = np.arange(1000.0, 1400, 0.5)
LOGS = {"GR": (30.0, "gAPI"), "RHOB": (2.3, "g/cm3"), "NPHI": (0.2, "v/v"), "RT": (50.0, "ohm.m")}
CURVES = tuple(Curve(name, value * (1 + 0.02 * np.sin(MD)), unit) for name, (value, unit) in LOGS.items())
WELL = Well("A-1", MD, "m", CURVES, datums=Datums(30.0))
# A straight hole whose TVD is 0.8 of its MD.
SURVEY = Survey(np.array([0.0, 1400]), np.full(2, np.degrees(np.arccos(0.8))), np.zeros(2))
TABLE = "Name,MD,TVD,TVDSS\nA,1000,800,-770\nB,1100,880,-850\nC,1300,1040,-1010\n"


def topped(table=TABLE, well=WELL):
    reading = read_tops(Pasted(table), well)
    return well.with_tops(reading.value), [note.text for note in reading.notes if note.severity == "warning"]


def written(path, write, well):
    write(path, evaluate(well))
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    "table",
    [
        TABLE,
        "Name,MD,TVDSS\nA,1000,770\nB,1100,850\nC,1300,1010",
        "Name,MD,TVD\nA,1000,800\nB,1100,880\nC,1300,1040",
    ],
)
def test_the_tops_serve_until_a_survey_comes(table, tmp_path):
    well, (warning,) = topped(table)
    assert "260.0 m" in warning and "Import the survey" in warning
    assert well.trajectory.tvdss(MD) == pytest.approx(0.8 * MD - 30)
    whole = summarise(evaluate(well))[-1]
    assert whole.gross_tvd == pytest.approx(0.8 * whole.gross)
    assert warning in written(tmp_path / "a.csv", write_pay_summary, well)[-1]["warnings"]
    assert well_parts(well)[1].content.warnings == [warning]
    surveyed = replace(well, survey=SURVEY)
    assert not vertical_doubts(surveyed) and not surveyed.borrows_deviation
    assert "survey" not in written(tmp_path / "a.csv", write_pay_summary, surveyed)[-1]["warnings"]


@pytest.mark.parametrize(
    ("table", "changes", "words"),
    [
        (TABLE, {"survey": replace(SURVEY, inclination=np.zeros(2))}, ("260.0 m deeper", "Check the survey")),
        (TABLE, {"survey": SURVEY, "datums": Datums(50.0)}, ("20.0 m shallower", "(KB)")),
        (TABLE, {"datums": Datums(50.0)}, ("20.0 m shallower", "(KB)")),
        ("Name,MD,TVD\nA,1000,800\n", {}, ("200.0 m deeper", "taken as vertical", "Import the survey")),
        ("Name,MD,TVD\nA,1000,800\nB,1100,1090\n", {}, ("200.0 m deeper", "taken as vertical")),
        ("Name,MD,TVDSS\nA,1000,770\nB,1100,850\n", {"datums": Datums()}, ("20.0 m deeper", "Import")),
    ],
)
def test_a_contradiction_is_told_with_its_size(table, changes, words):
    well, warnings = topped(table, replace(WELL, **changes))
    assert all(word in warnings[-1] for word in words)
    assert warnings[-1] in [note.text for note in evaluate(well).notes if note.severity == "warning"]


@pytest.mark.parametrize(
    ("table", "height"),
    [
        ("Name,MD,TVD,TVDSS\nA,1000,999.5,969.5\nB,1100,1099,1069\n", 30.0),
        ("Name,MD,Z\nA,1000,200\nB,1100,100\nC,1300,-100\n", 1200.0),
        ("Name,MD,Z\nA,1000,200\nB,1100,100\nC,1300,-100\n", None),
        ("Name,MD,TVD,Elevation\nA,1000,0,30\nB,1100,0,30\n", 30.0),
    ],
)
def test_a_table_that_agrees_or_tells_nothing_raises_no_doubt(table, height):
    well, warnings = topped(table, replace(WELL, datums=Datums(height)))
    assert not warnings and not well.borrows_deviation


def test_the_pairs_outlast_a_move_a_change_of_unit_and_saving(tmp_path):
    well, _ = topped()
    moved = well.with_tops(replace(top, depth=top.depth + 9) for top in well.tops)
    save_project(tmp_path / "a.lithostep", Project().adding(with_depth_unit(Entry(moved), "ft")))
    (entry,) = load_project(tmp_path / "a.lithostep").entries
    assert entry.well.trajectory.tvd(entry.well.depth) * 0.3048 == pytest.approx(0.8 * MD)


def test_csv_says_that_the_well_is_taken_as_vertical_and_gives_units(tmp_path):
    assert "taken as vertical" in written(tmp_path / "a.csv", write_pay_summary, WELL)[-1]["warnings"]
    row = written(tmp_path / "b.csv", write_evaluation, WELL)[0]
    assert list(row.values())[-5:] == ["m", "mD", "ohm.m", "g/cm3", "v/v"]


def test_the_history_gives_the_whole_range_of_a_parameter_on_a_line_of_its_own():
    lime = np.where(MD > 1300, 2.5, 2.3), np.where(MD > 1300, 0.125, 0.18)
    result = evaluate(WELL.with_curves(Curve("RHOB", lime[0], "g/cm3"), Curve("NPHI", lime[1], "v/v")))
    least, most = result["RHOMA"].present.min(), result["RHOMA"].present.max()
    lines = full_history(result["PHIT"]).splitlines()
    assert least < most and {"Porosity", "Shale"} <= set(lines)
    assert any(line.startswith(f"  • Matrix density: {least:.3g} to {most:.3g} ") for line in lines)

import csv
from dataclasses import replace

import numpy as np
import pytest

from lithostep import Curve, SettingError, Well
from lithostep.correlation import Correlation, DoubtfulPick, Proposal
from lithostep.formats import write_correlation
from lithostep.project import Entry, Project
from lithostep.project.correlation import ABSENT_TOPS, CORRELATION, CorrelationSettings
from lithostep.project.proposal_edits import (
    accepting_proposals,
    picked_neighbours,
    said_absent,
    still_open,
    taking_back_absent,
)
from lithostep.well import Datums, Top


def well(name, east, *tops):
    curves = (Curve("GR", np.linspace(20, 120, 100)),)
    datums = Datums(easting=east, northing=None if east is None else 0.0)
    return Well(name, np.arange(100.0, 200), "m", curves, tops=tops, datums=datums)


def project_of(*wells):
    return Project(tuple(Entry(each, id=10 + place) for place, each in enumerate(wells)))


@pytest.fixture
def project():
    return project_of(
        well("A", 0.0, Top("Sand", 120, "formation"), Top("Lime", 160)),
        well("=B", 900.0, Top("LIME", 170)),
        well("C", 1000.0),
    )


FOUND = Correlation(
    (
        Proposal(11, "Sand", "proposed", 125.25, 0.8),
        Proposal(12, "Sand", "absent", 130.0, 0.6),
        Proposal(12, "Lime", "not logged", None, 0.9),
    ),
    (DoubtfulPick(11, "Lime", 170.0, 163.0),),
)


def test_accepting_makes_picks_with_their_level_and_notes_absences(project):
    after = accepting_proposals(project, FOUND.proposals)
    assert after.entry(10) is project.entry(10)
    tops = [(top.name, top.depth, top.level) for top in after.entry(11).well.tops]
    assert tops == [("Sand", 125.25, "formation"), ("LIME", 170, "")]
    assert (after.entry(12).well.tops, said_absent(after.entry(12))) == ((), ("Sand",))
    assert taking_back_absent(after.entry(12), "SAND").get(ABSENT_TOPS) is None


@pytest.mark.parametrize("status", ["proposed", "absent"])
def test_a_pick_is_never_moved_or_called_absent(project, status):
    after = accepting_proposals(project, [Proposal(11, "Lime", status, 150.0, 1.0)]).entry(11)
    assert (after.well.tops, after.get(ABSENT_TOPS)) == ((Top("LIME", 170),), None)


def test_what_was_answered_or_changed_is_no_longer_open(project):
    assert still_open(FOUND, project, project) == FOUND
    assert (
        still_open(FOUND, project, accepting_proposals(project, FOUND.proposals)).proposals
        == FOUND.proposals[2:]
    )
    entry = project.entry(11)
    moved = project.replacing(replace(entry, well=entry.well.with_tops([Top("Lime", 163)])))
    assert still_open(FOUND, project, moved) == replace(FOUND, doubtful=())
    for changed in (
        project.without(11),
        project.replacing(replace(entry, well=replace(entry.well, depth_unit="ft"))),
        project.with_part(CORRELATION, CorrelationSettings(left_out=(11,))),
    ):
        assert still_open(FOUND, project, changed) == Correlation(FOUND.proposals[1:])


def test_neighbours_are_the_nearest_that_have_the_top(project):
    assert picked_neighbours(project, 12, "Lime") == [11, 10]
    assert picked_neighbours(project, 12, "Sand") == [10]
    without = project.with_part(CORRELATION, CorrelationSettings(left_out=(11,)))
    assert picked_neighbours(without, 12, "Lime") == [10]
    unplaced = project_of(*(well(name, None, Top("Sand", 120)) for name in "ABCD"))
    assert picked_neighbours(unplaced, 13, "Sand") == [12, 11]


def test_depths_below_sea_level_are_written_with_their_unit(tmp_path):
    unknown = well("A", 0.0, Top("Sand", 120))
    in_feet = replace(well("B", 100.0), depth_unit="ft", datums=Datums(reference=25.0))
    found = Correlation(
        (Proposal(1, "Sand", "proposed", 130.0, 0.8), Proposal(1, "Lime", "absent", 150.0, 0.6))
    )
    write_correlation(
        path := tmp_path / "tops.csv", [unknown, in_feet], None, found, missing=True, tvdss=True
    )
    assert path.read_text().splitlines() == [
        "well,name,md,source,confidence,tvdss,unit",
        "A,Sand,120,picked,1,,m",
        "B,Sand,130,proposed,0.8,105,ft",
        "B,Lime,,absent,0.6,,ft",
    ]


def test_picks_and_proposals_are_written_together(project, tmp_path):
    wells, path = {entry.id: entry.well for entry in project.entries}, tmp_path / "tops.csv"
    write_correlation(path, wells, None, FOUND)
    assert path.read_text().splitlines() == [
        "well,name,md,source,confidence",
        "A,Sand,120,picked,1",
        "A,Lime,160,picked,1",
        "'=B,Sand,125.25,proposed,0.8",
        "'=B,LIME,170,picked,1",
    ]
    write_correlation(path, wells, ["1", "2", "3"], FOUND, missing=True)
    assert list(csv.reader(path.read_text().splitlines()))[-2:] == [
        ["3", "Sand", "", "absent", "0.6"],
        ["3", "Lime", "", "not logged", "0.9"],
    ]


def test_wells_that_do_not_go_with_the_proposals_are_refused(project, tmp_path):
    wells = [entry.well for entry in project.entries]
    with pytest.raises(SettingError, match="well 11, which was not given"):
        write_correlation(tmp_path / "tops.csv", wells, None, FOUND)
    with pytest.raises(SettingError, match="1 labels for 3 wells"):
        write_correlation(tmp_path / "tops.csv", wells, ["A"], Correlation())
    assert not list(tmp_path.iterdir())

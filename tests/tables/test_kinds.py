from dataclasses import replace
from math import inf

import numpy as np
import pytest

from lithostep import InputError, Well
from lithostep.blocking.lithology.presets import preset_rocks
from lithostep.blocking.lithology.ranges import Range
from lithostep.formats.inputs.rocks import read_rocks, write_rocks
from lithostep.formats.tables import LOGS, Choices, Pasted, Question, read_survey, read_table, read_tops
from lithostep.well import Curve, Datums, Survey

WELL = Well("15/9-F-1", np.linspace(0, 3000, 7))
FEET = Well("A", np.linspace(3000, 10000, 8), "ft")
PICKS = "Well,Pick,MD\nNO 15/9-F-1,A,100\n,B,200\nNO 15/9-F-11,A,300\nNO 15/9-F-1 B,A,400\n"


def tops(text, well=None, /, **choices):
    return [
        (top.name, round(top.depth, 6)) for top in read_tops(Pasted(text), well, Choices(**choices)).value
    ]


def logs(text, **choices):
    return read_table(Pasted(text), LOGS, Choices(**choices)).value


def warnings(reading):
    return " ".join(str(note) for note in reading.notes if note.severity == "warning")


def test_of_several_wells_the_target_is_read_or_the_user_is_asked():
    assert tops(PICKS, WELL) == [("A", 100), ("B", 200)]
    assert tops(PICKS, WELL, well="15_9-f-11") == [("A", 300)]
    with pytest.raises(
        Question, match=r"3 wells, and none is named 'A'\. Its wells are: NO 15/9-F-1, "
    ) as asked:
        tops(PICKS, FEET)
    assert asked.value.setting == "well"


def test_wells_in_blocks():
    text = "Well: A\nName,MD\nTor,100\n\nWell: B 2\nName,MD\nTor,200\nHod,300\n"
    assert tops(text, well="B 2") == [("Tor", 200), ("Hod", 300)]
    assert tops(text, well="A") == [("Tor", 100)]


def test_a_file_for_another_well_is_read_with_a_warning():
    assert "for the well 'B'" in warnings(read_tops(Pasted("Well,Name,MD\nB,Tor,100\n"), WELL))


@pytest.mark.parametrize(
    "head", ["Name,MD (m)", "Name,MD_m", "Name,Depth mRKB", "# Depths in metres\nName,MD", "Name,MD\n,m"]
)
def test_tops_in_metres_go_with_logs_in_feet(head):
    assert tops(f"{head}\nTor,1524\n", FEET) == [("Tor", 5000)]


def test_an_unstated_unit_is_the_wells_and_is_checked_against_its_logs():
    text = "Name,MD\nTor,1524\nHod,3048\n"
    assert "Check the unit" in warnings(read_tops(Pasted(text), FEET))
    assert tops(text, FEET, units={"md": "m"}) == [("Tor", 5000), ("Hod", 10000)]
    assert not warnings(read_tops(Pasted("Name,MD\nTor,5000\nHod,9000\n"), FEET))


def test_tops_below_sea_level_are_placed_along_the_hole():
    slanted = Survey(np.array([0.0, 3000]), np.array([60.0, 60]), np.zeros(2))
    well = replace(WELL, survey=slanted, datums=Datums(reference=25))
    assert tops("Surface,Z\nTor,-475\n", well) == [("Tor", 1000)]
    assert tops("Surface,Depth (m TVD)\nTor,500\n", well) == [("Tor", 1000)]
    with pytest.raises(InputError, match="KB is not set"):
        tops("Surface,TVDSS\nTor,475\n", WELL)


def test_names_stay_text():
    assert tops("Name,MD\n007,1\n1E5,2\n'=SUM(A1),3\n#1 Sand,4\nNone,5\n") == [
        ("007", 1),
        ("1E5", 2),
        ("=SUM(A1)", 3),
        ("#1 Sand", 4),
        ("None", 5),
    ]


def test_roles_that_cannot_be_told_are_asked_for_and_can_be_given():
    text = Pasted("a,b,c,d\n1,40,2,100\n2,41,3,200\n")
    with pytest.raises(Question, match=r"measured depth\. Its columns are: a, b, c, d"):
        read_survey(text)
    survey = read_survey(text, choices=Choices(columns={"md": "D", "inclination": "3", "azimuth": "b"})).value
    assert (survey.depth.tolist(), survey.inclination.tolist()) == ([100, 200], [2, 3])


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        (Choices(columns={"md": "X"}), "no column 'X'"),
        (Choices(columns={"depht": "1"}), "no role 'depht'"),
        (Choices(columns={"md": "1", "azimuth": "1"}), "cannot be both"),
        (Choices(units={"md": "ms"}), "cannot be in 'ms'"),
        (Choices(units={"dm": "m"}), "'dm'"),
        (Choices(separator="colon"), "must be 'tab', .* not 'colon'"),
        (Choices(records=2), "3 columns do not make 2 records"),
        (Choices(columns={"inclination": "AZI", "azimuth": "INC"}), "line 3: an inclination of 300°"),
    ],
)
def test_impossible_choices_are_refused(choices, message):
    with pytest.raises(InputError, match=message):
        read_survey(Pasted("MD,INC,AZI\n0,0,0\n100,2,300\n"), choices=choices)


def test_a_surveys_own_vertical_depths_expose_a_wrong_unit():
    text = Pasted("MD,INC,AZI,TVD\n0,1.0471975512,0,0\n1000,1.0471975512,0,500\n")
    assert "differ from the file's" in warnings(read_survey(text))
    assert not warnings(read_survey(text, choices=Choices(units={"inclination": "rad"})))


def test_logs_with_units_in_titles_words_and_no_depth_order():
    well = logs("GR (API),Depth [ft],RHOB_gcc,DT_S,Rock\n50,101,2.3,150,Shale\nx,100,-999.25,151,Sand\n")
    assert (well.depth.tolist(), well.depth_unit) == ([100, 101], "ft")
    assert [(c.name, c.unit) for c in well.curves] == [
        ("GR", "API"),
        ("RHOB_gcc", "gcc"),
        ("DT_S", ""),
        ("Rock", ""),
    ]
    np.testing.assert_array_equal(well["GR"].values, [np.nan, 50])
    assert (well["Rock"].values.tolist(), well["Rock"].description) == ([1, 2], "1=Sand; 2=Shale")
    assert "Line 3: 'x' in 'GR (API)' is not a number" in warnings(well)


def test_logs_without_a_depth_unit_say_so():
    assert "No unit is given for 'DEPT'; took m" in warnings(logs("DEPT,X\n1,2\n2,3\n"))
    chosen = logs("DEPT,DT\n1,200\n2,300\n", units={"depth": "ft", "dt": "us/m"})
    assert (chosen.depth_unit, chosen["DT"].unit, warnings(chosen)) == ("ft", "us/m", "")


@pytest.mark.parametrize("index", ["time_ms", "Depth (ms)"])
def test_logs_that_are_not_by_depth_are_a_question(index):
    with pytest.raises(Question, match="which column"):
        logs(f"{index},GR\n1,2\n2,3\n")


def test_a_vertical_depth_is_the_last_resort_of_logs():
    assert logs("TVD,MD,GR\n1,5,2\n2,6,3\n").depth.tolist() == [5, 6]
    assert "is a vertical depth" in warnings(logs("TVDSS (m),GR\n1,2\n2,3\n"))


def test_the_index_of_a_data_frame_is_no_curve():
    assert logs(",DEPTH,GR\n0,100,50\n1,101,60\n").names == ("GR",)


def test_the_second_of_two_like_titles_can_be_given_a_unit():
    well = logs("DEPTH,A,A\n1,2,3\n2,3,4\n", units={"A_2": "mV"})
    assert [(curve.name, curve.unit) for curve in well.curves] == [("A", ""), ("A_2", "mV")]


def test_curves_with_depths_of_their_own():
    well = logs("Depth,A,Depth,B\n10,1,11,5\n11,2,12,6\n12,3,13,7\n")
    assert well.depth.tolist() == [10, 11, 12, 13]
    np.testing.assert_array_equal(
        [well["A"].values, well["B"].values], [[1, 2, 3, np.nan], [np.nan, 5, 6, 7]]
    )


def test_the_preset_rocks_read_back_the_same(tmp_path):
    table = replace(preset_rocks(), background=0.25)
    write_rocks(tmp_path / "rocks.csv", table)
    read = read_rocks(tmp_path / "rocks.csv")
    assert [replace(row, ranges=set(row.ranges)) for row in read.rows] == [
        replace(row, ranges=set(row.ranges)) for row in table.rows
    ]
    assert read.background == 0.25


@pytest.mark.parametrize(
    "text",
    [
        "name,GR_min,GR_max,RHOB_max\nClean sand,0,60,2.4\nShale,60,,\n",
        "Rocks of the north\n\nRock;Min GR;Max GR;RHOBmax\nClean sand;0;60;2,4\nShale;60;-;-\n",
        "Lithology   GR min  GR max  RHOB max\nClean sand       0      60       2.4\nShale           60\n",
        "Rock,GR,GR,RHOB\n,min,max,max\nClean sand,0,60,2.4\nShale,60,,\n",
    ],
)
def test_rock_tables_written_by_hand(text):
    sand, shale = read_rocks(Pasted(text)).rows
    assert (sand.name, sand.ranges) == ("Clean sand", (Range("GR", 0, 60), Range("RHOB", -inf, 2.4)))
    assert shale.range_for(Curve("gr", [80.0], "API")) == Range("GR", 60, inf)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("B,1,70,60", "line 3: the least GR, 70, is above"),
        ("B,-1,0,1", "line 3: the weight"),
        ("B,1,low,9", "line 3: 'low'"),
    ],
)
def test_a_faulty_rock_is_refused_with_its_line(row, message):
    with pytest.raises(InputError, match=message):
        read_rocks(Pasted(f"name,weight,GR min,GR max\nA,1,0,60\n{row}\n"))

"""What is written reads back; what is damaged gives a result or an InputError."""

import csv
import io

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from lithostep import InputError, Well
from lithostep.blocking.lithology.ranges import Range
from lithostep.blocking.lithology.rocks import Rock, RockTable
from lithostep.formats.inputs.rocks import ROCKS, read_rocks, write_rocks
from lithostep.formats.results.well import write_trajectory, write_well_tops
from lithostep.formats.tables import LOGS, Choices, Pasted, load_table, read_survey, read_table, read_tops
from lithostep.formats.tables.reading import attempt
from lithostep.well import Survey, Top
from lithostep_app.workspaces import table_importers

NAMES = st.from_regex(r"[A-Za-zÅé0-9=+][A-Za-z0-9 ,;\"'()/.-]{0,12}[a-z0-9]", fullmatch=True).map(
    lambda name: " ".join(name.split())
)
SAMPLES = [
    "Well,Name,MD (m)\nA,Hugin Fm,100.5\nA,Tor,200\nB,Tor,300\n",
    "# Survey\n#  MD   INC   AZI   TVD\n"
    "    0     0     0     0\n  100   1.5    40   100\n  200   2.5    41   200\n",
    "DEPTH;GR;DT\nm;API;us/ft\n100,5;50;80\n101;-999,25;81\n101,5;52;82\n",
    "name,colour,weight,GR min,GR max\nSand,#ffee00,2,0,60\n(background),,1,,\n",
    'BEGIN HEADER\nZ\nTWT\nMD\nWell\nEND HEADER\n-381 -514.6 404 "A 1"\n-1317 -1451 1340 "A 1"\n',
    "Depth\tDip\tAzimuth\tDepth\tDip\tAzimuth\n100\t5\t40\t101\t6\t41\n102\t7\t42\t103\t8\t43\n",
]
PIECES = [
    *'\n\n\t ,;|"#.-0e(\0é',
    "",
    "1e308",
    "-1e20",
    "1e-320",
    "nan",
    "m",
    "MD",
    "Well: X\n",
    "-999",
    "5ft",
]


def hundredths(low, high):
    return st.integers(low * 100, high * 100).map(lambda value: value / 100)


@given(
    st.lists(st.tuples(hundredths(0, 200), st.none() | hundredths(-900, 900)), min_size=2, max_size=12),
    st.sampled_from(",;\t| "),
    st.sampled_from(".,"),
    st.sampled_from(["", "Logs of well 7\n\n", "# run 2\n"]),
    st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
)
def test_logs_in_any_dialect(rows, separator, decimal, title, end):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator=end)
    writer.writerow(["DEPTH", "A", "B"])
    for depth, row in enumerate(rows, 995):
        writer.writerow(
            [f"{-999.25 if v is None else v:.2f}".replace(".", decimal) for v in (depth + 0.25, *row)]
        )
    well = read_table(Pasted(title + text.getvalue()), LOGS).value
    np.testing.assert_array_equal(well.depth, np.arange(len(rows)) + 995.25)
    np.testing.assert_array_equal([well["A"].values, well["B"].values], np.array(rows, float).T)


@given(st.lists(NAMES, min_size=1, max_size=6), st.sampled_from(["m", "ft"]))
def test_exported_tops_and_survey_read_back(tmp_path_factory, names, unit):
    path, count = tmp_path_factory.getbasetemp() / "exported.csv", np.arange(len(names) + 1.0)
    tops = tuple(Top(name, 100.125 * place) for place, name in enumerate(names, 1))
    well = Well(
        "A 1", np.array([0.0, 90]), unit, tops=tops, survey=Survey(100 * count, 5 * count, 50 * count)
    )
    write_well_tops(path, well)
    assert read_tops(path, well).value == tops
    write_trajectory(path, well)
    survey = read_survey(path, well).value
    np.testing.assert_allclose(
        [survey.depth, survey.inclination, survey.azimuth], np.outer([100, 5, 50], count)
    )


@given(st.lists(st.tuples(NAMES, hundredths(0, 9), st.none() | hundredths(-50, 50)), max_size=5))
def test_rock_tables_read_back(tmp_path_factory, rows):
    path = tmp_path_factory.getbasetemp() / "rocks.csv"
    rocks = [
        Rock(name, "#123456", "none", weight, () if low is None else (Range("gamma", low, 60.0, "gAPI"),))
        for name, weight, low in rows
    ]
    write_rocks(path, table := RockTable(tuple(rocks), 0.5))
    assert read_rocks(path) == table


@settings(max_examples=150)
@given(
    st.sampled_from(SAMPLES),
    st.lists(st.tuples(st.integers(0, 110), st.integers(0, 9), st.sampled_from(PIECES)), max_size=5),
)
def test_damaged_tables_give_a_result_or_an_input_error(text, damage):
    for place, length, piece in damage:
        text = text[:place] + piece + text[place + length :]
    try:
        table = load_table(Pasted(text))
    except InputError as error:
        assert "Pasted text" in str(error)
        return
    for kind in (ROCKS, *(importer.kind for importer in table_importers().values())):
        tried = attempt(table, kind, Choices(), Well("A", np.array([0.0, 300])))
        assert tried.reading is not None or isinstance(tried.error, InputError)

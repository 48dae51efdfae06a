"""Each way of writing a table gives the values of its clean twin."""

import numpy as np
import openpyxl
import pytest

from lithostep import Cancelled, Control, InputError
from lithostep.formats.tables import Choices, Pasted, Question, load_table, read_survey, read_tops

STATIONS = [[100.5, 1.25, 40], [1200, 12.5, 45.5], [2870.7, 30, 350]]
SURVEYS = {
    "clean": "MD,INC,AZI\n100.5,1.25,40\n1200,12.5,45.5\n2870.7,30,350\n",
    "no titles": "100.5 1.25 40\n1200 12.5 45.5\n2870.7 30 350",
    "other order": "Azimuth\tIncl\tMeasured depth\n40\t1.25\t100.5\n45.5\t12.5\t1200\n350\t30\t2870.7\n",
    "title lines": "Survey 2 of 2019\nKB,25\n\nMD,INC,AZI\n100.5,1.25,40\n1200,12.5,45.5\n2870.7,30,350\n",
    "padded title": "Final survey,,\nRun,2,\nMD,INC,AZI\n100.5,1.25,40\n1200,12.5,45.5\n2870.7,30,350\n",
    "comments": "# a\nMD,INC,AZI\n100.5,1.25,40\n// gyro\n1200,12.5,45.5\n2870.7,30,350\n# end\n",
    "titles in a comment": "# made in 2019\n# AZI MD INC\n40 100.5 1.25\n45.5 1200 12.5\n350 2870.7 30\n",
    "units row": "AZI,INC,MD\ndeg,deg,m\n40,1.25,100.5\n45.5,12.5,1200\n350,30,2870.7\n",
    "two title rows": "Measured,Hole,Hole\nDepth,Azimuth,Angle\n(m),(deg),(deg)\n"
    "100.5,40,1.25\n1200,45.5,12.5\n2870.7,350,30\n",
    "decimal commas": "MD;INC;AZI\n100,5;1,25;40\n1200;12,5;45,5\n2870,7;30;350\n",
    "decimal commas, spaces": "MD INC AZI\n100,5 1,25 40\n1200 12,5 45,5\n2870,7 30 350\n",
    "decimal commas, no titles": "100,5 1,25 40\n1200 12,5 45,5\n2870,7 30 350\n",
    "decimal commas, quoted": 'MD,INC,AZI\n"100,5","1,25",40\n1200,"12,5","45,5"\n"2870,7",30,350\n',
    "thousands": 'MD,INC,AZI\n100.5,1.25,40\n"1,200",12.5,45.5\n"2,870.7",30,350\n',
    "thousands points": "MD;INC;AZI\n100,5;1,25;40\n1.200;12,5;45,5\n2.870,7;30;350\n",
    "thousands spaces": "MD;INC;AZI\n100,5;1,25;40\n1 200;12,5;45,5\n2\xa0870,7;30;350\n",
    "blanks": ",,,,\n,MD,,INC,AZI\n,100.5,,1.25,40\n,,,,\n\n,1200,,12.5,45.5\n,2870.7,,30,350\n",
    "aligned words": "Hole azimuth   Measured depth   Hole angle\n"
    "------------   --------------   ----------\n"
    "          40            100.5         1.25\n        45.5             1200         12.5\n"
    "         350           2870.7           30\n",
    "units between spaces": "Azi (deg) Measured depth (m) Inc (deg)\n"
    "40 100.5 1.25\n45.5 1200 12.5\n350 2870.7 30\n",
    "stuck units": "MD INC AZI\n100.5m 1.25° 40°\n1200 m 12.5° 45.5°\n2870.7m 30° 350°\n",
    "all comments": "#SURVEY\n#\tMD\tINC\tAZI\n#\t100.5\t1.25\t40\n#\t1200\t12.5\t45.5\n#\t2870.7\t30\t350\n",
    "across": "MD,INC,AZI,MD,INC,AZI\n100.5,1.25,40,1200,12.5,45.5\n2870.7,30,350,,,\n",
    "across, spaces": "MD INC AZI MD INC AZI\n100.5 1.25 40 1200 12.5 45.5\n2870.7 30 350\n",
    "down": "MD,INC,AZI,,MD,INC,AZI\n100.5,1.25,40,,2870.7,30,350\n1200,12.5,45.5,,,,\n",
    "listed columns": "# Column 1: azimuth\n# Column 2: MD (m)\n# Column 3: inclination\n"
    "40 100.5 1.25\n45.5 1200 12.5\n350 2870.7 30\n",
    "petrel": "# Petrel\nVERSION 1\nBEGIN HEADER\nWell\nFLOAT,Azimuth\nMD\nInclination\nEND HEADER\n"
    '"A 1" 40 100.5 1.25\n"A 1" 45.5 1200 12.5\n"A 1" 350 2870.7 30\n',
    "titles repeated": "MD,INC,AZI\n100.5,1.25,40\n\nMD,INC,AZI\n1200,12.5,45.5\n2870.7,30,350\n",
    "declared separator": "sep=;\nMD;INC;AZI\n100.5;1.25;40\n1200;12.5;45.5\n2870.7;30;350\n",
    "bars": "| MD | INC | AZI |\n|---|---|---|\n"
    "| 100.5 | 1.25 | 40 |\n| 1200 | 12.5 | 45.5 |\n| 2870.7 | 30 | 350 |\n",
    "broken title": '"Measured\ndepth",INC,AZI\n100.5,1.25,40\n1200,12.5,45.5\n2870.7,30,350\n',
    "quoted lines": '"MD,INC,AZI"\n"100.5,1.25,40"\n"1200,12.5,45.5"\n"2870.7,30,350"\n',
    "exponents": "MD INC AZI\n1.005E+02 1.25D0 +40\n1.2e3 12.5 45.5\n2870.7 3e1 350\n",
    "row numbers": "#,MD,INC,AZI\n1,100.5,1.25,40\n2,1200,12.5,45.5\n3,2870.7,30,350\n",
    "remarks": "MD INC AZI\n100.5 1.25 40 tie-in point\n1200 12.5 45.5\n2870.7 30 350 TD\n",
    "upward": "MD,INC,AZI\n2870.7,30,-10\n1200,12.5,45.5\n100.5,1.25,40\n",
    "bearings": "MD,INC,Bearing\n100.5,1.25,N40E\n1200,12.5,N 45.5 E\n2870.7,30,N10W\n",
}
TOPS = [("Zone 1", 846), ("Hugin Fm", 1080.5), ("Coal", 3008)]
TOP_LISTS = {
    "no titles": "Zone 1,846\nHugin Fm,1080.5\nCoal,3008\n",
    "depth first": "846 Zone 1\n1080.5 Hugin Fm\n3008 Coal\n",
    "single spaces": "Zone 1 846\nHugin Fm 1080.5\nCoal 3008\n",
    "single spaces, titles": "Name MD\nZone 1 846\nHugin Fm 1080,5\nCoal 3008\n",
    "aligned": "Formation name   Top (m)  Base (m)\nZone 1               846    1080.5\n"
    "Hugin Fm          1080.5      3008\nCoal                3008\n",
    "padded with tabs": "Name\t\tMD\nZone 1\t\t846\nHugin Fm\t1080.5\nCoal\t\t3008\n",
    "a well and spaces": "Well Top MD\nA-1 Zone 1 846\nA-1 Hugin Fm 1080.5\nA-1 Coal 3008\n",
    "a well, no titles": "A-1;Zone 1;846\nA-1;Hugin Fm;1080,5\nA-1;Coal;3008\n",
    "top is the name": "Top,Depth\nZone 1,846\nHugin Fm,1080.5\nCoal,3008\n",
    "top is the depth": "Base,Unit,Top\n1080.5,Zone 1,846\n3008,Hugin Fm,1080.5\n3100,Coal,3008\n",
    "labelled values": "Well:,A-1\nKB,25\nName,MD\nZone 1,846\nHugin Fm,1080.5\nCoal,3008\n",
    "from a web page": "```csv\nName,MD（m）\nZone 1,８４６\nHugin\xa0Fm,1080.5\nCoal,3008\n```\n",
    "a total": "Name,MD\nZone 1,846\nHugin Fm,1080.5\nCoal,3008\nTotal,4934.5\n",
    "one not reached": "Name,MD\nSeabed,\nZone 1,846\nTy Fm,not reached\nHugin Fm,1080.5\nCoal,3008\n",
}


def stations(source, **choices):
    survey = read_survey(source, choices=Choices(**choices)).value
    return np.column_stack([survey.depth, survey.inclination, survey.azimuth]).tolist()


def warnings(reading):
    return [str(note) for note in reading.notes if note.severity == "warning"]


@pytest.mark.parametrize("layout", SURVEYS)
def test_a_survey_however_it_is_laid_out(layout):
    assert stations(Pasted(SURVEYS[layout])) == STATIONS


@pytest.mark.parametrize("layout", TOP_LISTS)
def test_tops_however_they_are_laid_out(layout):
    assert [(top.name, top.depth) for top in read_tops(Pasted(TOP_LISTS[layout])).value] == TOPS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, end):
    path = tmp_path / "tops.txt"
    path.write_bytes(f"NAME;md{end}Åre Fm;846,5{end}{end}".encode(encoding))
    assert [(top.name, top.depth) for top in read_tops(path).value] == [("Åre Fm", 846.5)]


def test_a_workbook_is_told_by_its_content_and_its_sheets_are_offered(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Survey")
    for row in [["Well 7"], [], [None, "MD", "INC", "AZI"], *([None, *row] for row in STATIONS)]:
        sheet.append(row)
    for row in [["MD", "INC", "AZI"], [1.234, "2,5", 3]]:
        (book["Plan"] if "Plan" in book else book.create_sheet("Plan")).append(row)
    book.save(path := tmp_path / "survey.dat")
    assert stations(path) == STATIONS
    assert load_table(path).lines.tolist() == [4, 5, 6]
    assert stations(path, sheet="plan") == [[1.234, 2.5, 3]]
    with pytest.raises(Question, match="It has: Sheet, Survey, Plan"):
        stations(path, sheet="Final")
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(InputError, match="cannot be read as a workbook"):
        stations(path)


def test_a_comma_that_may_group_thousands_is_a_question():
    text = Pasted("MD\tINC\tAZI\n1,200\t3\t40\n2,400\t4\t41\n")
    with pytest.raises(Question, match="1,200") as asked:
        stations(text)
    assert asked.value.setting == "decimal"
    assert stations(text, decimal="point")[0][0] == 1200
    assert stations(text, decimal="comma")[0][0] == 1.2


def test_a_point_that_may_group_thousands_is_a_question():
    with pytest.raises(Question, match=r"point in 1\.080"):
        read_tops(Pasted("Utsira;846\nSkade;1.080\n"))


def test_commas_that_are_both_separator_and_decimal_mark_are_refused():
    with pytest.raises(InputError, match="both the separator and the decimal mark"):
        stations(Pasted("MD,INC,AZI\n100,5,1,25,40,5\n200,5,2,25,41,5\n"))


@pytest.mark.parametrize(
    ("separator", "faulty"), [(" ", "150 41"), (",", "150,1,5,41"), (",", "150,ERR,41"), (",", "#150,2,41")]
)
def test_a_faulty_row_is_named_and_shifts_nothing(separator, faulty):
    rows = ["MD,INC,AZI", "100,1.5,40", faulty, "200,2.5,42", "300,3.5,43"]
    reading = read_survey(Pasted("\n".join(rows).replace(",", separator) + "\n"))
    assert reading.value.depth.tolist() == [100, 200, 300]
    assert warnings(reading)[0].startswith("Line 3: ")


def test_a_first_row_without_a_number_is_not_taken_for_titles():
    reading = read_tops(Pasted("Name,MD\nSeabed,eroded\nTor,100\nHod,200\n"))
    assert warnings(reading)[0].startswith("Line 2: 'Seabed eroded' has no measured depth")


def test_a_last_line_that_is_cut_short_is_left_out():
    table = load_table(Pasted("MD,GR,DT\n100,50,80\n101,51,81\n102,5"))
    assert table.columns[1].numbers.tolist() == [50, 51]
    assert "cut short" in warnings(table)[0]


def test_an_empty_cell_in_aligned_columns_keeps_its_place():
    table = load_table(Pasted("  MD    GR    DT\n 100    50    80\n 101          81\n 102    52    82\n"))
    np.testing.assert_array_equal([c.numbers for c in table.columns[1:]], [[50, np.nan, 52], [80, 81, 82]])


def test_null_values_but_not_a_height_that_passes_through_one():
    table = load_table(Pasted("# null: -1\nZ,A,B\n-980,-999.25,-1\n-999,2,N/A\n-1020,-9999,3\n"))
    expected = [[-980, -999, -1020], [np.nan, 2, np.nan], [np.nan, np.nan, 3]]
    np.testing.assert_array_equal([column.numbers for column in table.columns], expected)


def test_mixed_units_on_numbers_are_converted():
    assert stations(Pasted("MD,INC,AZI\n100m,1,2\n1000ft,1,2\n"))[1][0] == pytest.approx(304.8)


def test_records_side_by_side_without_titles():
    rows = np.column_stack([np.arange(100, 1300, 100), np.arange(12) / 2, np.arange(40, 52)])
    for folded in (rows.reshape(6, 6), np.hstack([rows[:6], rows[6:]])):
        text = Pasted("\n".join(" ".join(f"{value:g}" for value in row) for row in folded))
        assert stations(text) == rows.tolist()
        assert len(stations(text, records=1)) == 6


def test_the_line_of_the_titles_can_be_chosen():
    text = Pasted("Name,MD\nA,1\nFormation,Depth\nB,2\n")
    assert [top.name for top in read_tops(text, choices=Choices(header=3)).value] == ["B"]


def test_a_long_table_reports_progress_and_can_be_cancelled():
    text = Pasted("MD,GR\n" + "".join(f"{row},1\n" for row in range(60_000)))
    control = Control(lambda fraction: fraction > 0 and control.cancel())
    with pytest.raises(Cancelled):
        load_table(text, control=control)

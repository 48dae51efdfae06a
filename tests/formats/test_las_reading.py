"""Each fault that LAS files are known to have, in a tiny synthetic file."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lithostep import Cancelled, Control, InputError, read_well
from lithostep.formats import Choices, Pasted, Question, read_logs, read_tops
from lithostep.well import Datums, HeaderItem, Top

NAN = np.nan
CLEAN = """\
~Version
VERS. 2.0 : version
WRAP. NO : wrap
~Well
STRT.M 100.0 : start
STOP.M 101.5 : stop
STEP.M 0.5 : step
NULL. -999.25 : null
WELL. Test 1 : WELL
~Curve
DEPT.M : depth
GR.GAPI : gamma
RHOB.G/C3 : density
~A
100.0 50.5 2.31
100.5 60.5 2.32
101.0 70.5 2.33
101.5 80.5 2.34
"""
HEAD, BODY = CLEAN[: CLEAN.index("100.0 50.5")], CLEAN[CLEAN.index("100.0 50.5") :]
DEPTH, GR, RHOB = [100, 100.5, 101, 101.5], [50.5, 60.5, 70.5, 80.5], [2.31, 2.32, 2.33, 2.34]
WRAPPED = HEAD.replace("WRAP. NO", "WRAP. YES")
LAS3 = """\
~Version
VERS. 3.0 : version
DLM . COMMA : delimiter
~Well
NULL. -999.25 : null
WELL. Test 1 : WELL
~Tops_Definition
TOPT.FT : top {F}
TOPN. : name {S}
~Tops_Data | Tops_Definition
330,"Shale, upper"
~Inclinometry_Definition
MD.M : depth
AZIM.DEG : azimuth
DEVI.DEG : deviation
~Inclinometry_Data | Inclinometry_Definition
0,10,0
90,20,3
~Main_Definition
DEPT.M : depth {F}
ROCK. : rock {S}
GR.GAPI : gamma {F} | RUN[1]
RHOB.G/C3 : density {F}
~Repeat_Definition
DEPT.M : depth
TENS.LB : tension
~Main_Data | Main_Definition
100.0,"sand, fine",50.5,2.31
100.5,clay,60.5,2.32
101.0,,70.5,2.33
101.5,clay,80.5,2.34
~Repeat_Data | Repeat_Definition
100.0,900
101.0,910
"""


@pytest.fixture
def save(tmp_path):
    def saved(content):
        path = tmp_path / "log.las"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return saved


@pytest.fixture
def read(save):
    return lambda content, **choices: read_well(save(content), **choices)


def holds(well, depth=DEPTH, gr=GR, rhob=RHOB):
    np.testing.assert_array_equal(well.depth, depth)
    np.testing.assert_array_equal(well["GR"].values, gr)
    np.testing.assert_array_equal(well["RHOB"].values, rhob)


def noted(well, words, line=None):
    return any(words in note.text and line in (None, note.line) for note in well.notes)


def test_a_clean_file_needs_no_notes(read):
    well = read(CLEAN)
    holds(well)
    assert (well.name, well.depth_unit, well.notes) == ("Test 1", "m", ())
    assert [(c.name, c.unit, c.description) for c in well.curves] == [
        ("GR", "GAPI", "gamma"),
        ("RHOB", "G/C3", "density"),
    ]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *[(e, "Røst №1") for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")],
        *[(e, "Скважина Северная") for e in ("cp1251", "cp866", "koi8-r")],
        ("cp1252", "Røst – Sør"),
        ("cp1250", "Algyő-1"),
        ("cp850", "Røst 20°C"),
    ],
)
def test_encodings_and_line_ends(read, encoding, name, ending):
    well = read((CLEAN.replace("Test 1", name).replace("\n", ending) + "\x1a").encode(encoding))
    holds(well)
    assert well.name == name
    assert noted(well, f"read as {encoding}", 9) == (not encoding.startswith("utf"))


def test_the_encoding_can_be_given(read):
    raw = CLEAN.replace("Test 1", "Δέλτα").encode("cp1253")
    assert read(raw, encoding="cp1253").name == "Δέλτα"
    with pytest.raises(InputError, match="not in the encoding utf-8"):
        read(raw, encoding="utf-8")
    with pytest.raises(InputError, match="not an encoding"):
        read(raw, encoding="greekish")


SAME_VALUES = {
    "section after the data": CLEAN + "~Other\nRemarks\n",
    "data in two sections": CLEAN.replace("101.0 70", "~Other\nRun 2\n~A\n101.0 70"),
    "no last line end": CLEAN.rstrip(),
    "comments and blank lines": HEAD + BODY.replace("\n", "\n\n# pause\n"),
    "wrapped, one value a line": WRAPPED + BODY.replace(" ", "\n"),
    "wrapped, depth alone": WRAPPED
    + BODY.replace(".0 ", ".0\n").replace("0.5 6", "0.5\n6").replace("1.5 ", "1.5\n"),
    "wrapped, undeclared": HEAD + BODY.replace(" ", "\n"),
    "declared wrapped, but not": WRAPPED + BODY,
    "commas": HEAD + BODY.replace(" ", ","),
    "commas and spaces": HEAD + BODY.replace(" ", ", "),
    "closing commas": HEAD + BODY.replace(" ", ",").replace("\n", ",\n"),
    "tabs": CLEAN.replace(" ", "\t"),
    "decimal commas": HEAD.replace("999.25", "999,25") + BODY.replace(".", ","),
    "semicolons": HEAD + BODY.replace(".", ",").replace(" ", ";"),
    "Fortran exponents": CLEAN.replace("50.5", "5.05D+01"),
    "upward": HEAD + "".join(reversed(BODY.splitlines(keepends=True))),
    "lower case": CLEAN.lower(),
    "titles on their own line": HEAD + "DEPT GR RHOB\nm API g/cc\n" + BODY,
    "prose among the curves": CLEAN.replace(
        "GR.GAPI", "These were spliced by hand.\nNote: see report\nGR.GAPI"
    ),
    "no ~A title": CLEAN.replace("~A", "~ DEPTH GR RHOB"),
    "curves under ~Well": CLEAN.replace("~Curve", "~Curve\n~Well"),
    "comments section": CLEAN.replace("~A", "~Comments\nA. B. logged it\n~A"),
    "unit after a space": CLEAN.replace(".M ", ". ").replace("DEPT. ", "DEPT. M "),
    "unit in STRT alone": CLEAN.replace("DEPT.M", "DEPT."),
    "LAS 3": LAS3,
}


@pytest.mark.parametrize("fault", SAME_VALUES)
def test_gives_the_values_of_the_clean_file(read, fault):
    well = read(SAME_VALUES[fault])
    holds(well)
    assert well.depth_unit == "m"


@pytest.mark.parametrize("header", [CLEAN, CLEAN.replace("NULL. -999.25 : null", "")])
@pytest.mark.parametrize("marker", ["-9999", "-999.00", "-99999.0", "1e30"])
def test_undeclared_null(read, header, marker):
    well = read(header.replace("60.5", marker))
    holds(well, gr=[50.5, NAN, 70.5, 80.5])
    assert noted(well, "in GR as missing", 16)


def test_a_curve_may_pass_through_a_null_marker(read):
    well = read(HEAD + "100.0 -998.5 1\n100.5 -999 1\n101.0 -999.5 1\n101.5 -999.25 1\n")
    np.testing.assert_array_equal(well["GR"].values, [-998.5, -999, -999.5, NAN])


def test_the_user_names_a_further_null(read):
    holds(read(CLEAN.replace("50.5", "-999.25"), null=60.5), gr=[NAN, NAN, 70.5, 80.5])


@pytest.mark.parametrize(
    "cell", ["(null)", "ERR", "****", "-", "-1.#IND", "NaN", "#N/A", "bad", "1_0", "inf"]
)
def test_a_cell_without_a_number_is_missing_alone(read, cell):
    well = read(CLEAN.replace("60.5", cell))
    holds(well, gr=[50.5, NAN, 70.5, 80.5])
    assert noted(well, "no number", 16)


@pytest.mark.parametrize("null", ["100.5", "100.0", "101.5"])
def test_depth_is_never_nulled(read, null):
    holds(read(CLEAN.replace("-999.25", null)))


def test_a_row_with_a_null_for_its_depth_is_left_out(read):
    well = read(CLEAN + "-999.25 1 2\n")
    holds(well)
    assert noted(well, "without a depth", 19)


@pytest.mark.parametrize("title", ["~A Depth GR RHOB", "~A"])
def test_depth_defined_late(read, title):
    well = read(CLEAN.replace("DEPT.M : depth\n", "").replace("~A", f"DEPT.M : depth\n{title}"))
    holds(well)
    assert [note.line for note in well.notes if note.severity == "warning"] == [13]


def test_depth_defined_late_and_standing_there(read):
    rows = "".join(f"{gr} {rhob} {depth}\n" for depth, gr, rhob in zip(DEPTH, GR, RHOB, strict=True))
    holds(read(HEAD.replace("DEPT.M : depth\n", "").replace("~A", "DEPT.M : depth\n~A") + rows))


@pytest.mark.parametrize("cut", [2, 3, 4, 5, 8, 14])
def test_last_line_cut_short(read, cut):
    well = read(CLEAN[:-cut])
    holds(well, DEPTH[:3], GR[:3], RHOB[:3])
    assert noted(well, "cut short", 18)


@pytest.mark.parametrize("row", ["100.5 2.32", "100.5 60.5", "100.5 1 60.5 2.32"])
def test_a_row_of_the_wrong_length_shifts_nothing(read, row):
    well = read(CLEAN.replace("100.5 60.5 2.32", row))
    holds(well, gr=[50.5, NAN, 70.5, 80.5], rhob=[2.31, NAN, 2.33, 2.34])
    assert noted(well, "for 3 columns", 16)


@pytest.mark.parametrize("lost", ["60.5\n", "2.32\n", "50.5\n"])
def test_a_value_lost_from_wrapped_rows_shifts_nothing(read, lost):
    well = read(WRAPPED + BODY.replace(" ", "\n").replace(lost, ""))
    np.testing.assert_array_equal(well.depth[-2:], DEPTH[-2:])
    np.testing.assert_array_equal(well["RHOB"].values[-2:], RHOB[-2:])
    assert well["GR"].count == 3
    assert noted(well, "for 3 columns")


def test_lines_keep_their_numbers_in_a_second_data_section(read):
    assert noted(read(SAME_VALUES["data in two sections"].replace("70.5", "ERR")), "no number", 20)


def test_a_blank_in_aligned_columns_keeps_its_place(read):
    holds(read(CLEAN.replace("60.5", "    ")), gr=[50.5, NAN, 70.5, 80.5])


def test_an_empty_cell_between_tabs_keeps_its_place(read):
    holds(read(HEAD + BODY.replace(" ", "\t").replace("60.5", "")), gr=[50.5, NAN, 70.5, 80.5])


@pytest.mark.parametrize(
    ("row", "gr", "rhob"),
    [
        ("100.5 1.2-999.25", 1.2, NAN),
        ("100.5 1.20112345.678", 1.201, 12345.678),
        ("100.5 1.2e-1-2", 0.12, -2),
    ],
)
def test_columns_that_touch(read, row, gr, rhob):
    well = read(CLEAN.replace("100.5 60.5 2.32", row))
    holds(well, gr=[50.5, gr, 70.5, 80.5], rhob=[2.31, rhob, 2.33, 2.34])
    assert noted(well, "touch", 16)


def test_a_date_and_time_in_one_column(read):
    well = read(
        HEAD.replace("GR.", "WHEN. :\nGR.")
        + BODY.replace(" ", " 03/29/2021 13:00:31 ").replace("5 03/29/2021 13:00:31 2", "5 2")
    )
    holds(well)
    assert noted(well, "Left out WHEN")


def test_more_or_fewer_columns_than_curves(read):
    more = read(HEAD + BODY.replace("\n", " 7\n"))
    holds(more)
    assert list(more["COLUMN_4"].values) == [7] * 4
    fewer = read(CLEAN.replace("GR.GAPI", "SP.MV :\nGR.GAPI").replace("~A", "~A DEPT GR RHOB"))
    holds(fewer)
    assert fewer["SP"].count == 0
    assert noted(fewer, "no values: SP")


def test_las3_sections(save):
    found = read_logs(save(LAS3))
    well = found.well
    assert (found.frame, [frame.key for frame in found.frames]) == ("Main_Data", ["Main_Data", "Repeat_Data"])
    np.testing.assert_array_equal(well["ROCK"].values, [2, 1, NAN, 1])
    assert (well["ROCK"].description, well["GR"].description) == ("1=clay; 2=sand, fine", "gamma")
    assert well.tops == (Top("Shale, upper", 330 * 0.3048),)
    assert (list(well.survey.inclination), list(well.survey.azimuth)) == ([0, 3], [10, 20])
    tops = read_tops(Pasted(found.tables[0].text), well, Choices()).value
    assert [(top.name, top.depth) for top in tops] == [("Shale, upper", pytest.approx(100.584))]
    assert list(read_well(save(LAS3), frame="repeat_data")["TENS"].values) == [900, 910]
    with pytest.raises(Question, match="Main_Data") as asked:
        read_well(save(LAS3), frame="third")
    assert asked.value.option == "frame"


@pytest.mark.parametrize(
    ("line", "item"),
    [
        ("UWI . 007 : id", HeaderItem("UWI", "007", "", "id")),
        ("FLD\t.\tNorth 2\t\tFIELD", HeaderItem("FLD", "North 2", "", "FIELD")),
        (
            "TLAB.hh:mm 23:15 2-JAN: Time: at bottom",
            HeaderItem("TLAB", "23:15 2-JAN", "hh:mm", "Time: at bottom"),
        ),
        ("LOC . NE: 12.5 : place", HeaderItem("LOC", "NE: 12.5", "", "place")),
        ("BHT.DEGC 35:1 reading", HeaderItem("BHT", "35", "DEGC", "1 reading")),
        ("HOLE NUMBER :B4", HeaderItem("HOLE NUMBER", "B4")),
    ],
)
def test_header_items_stay_text(read, line, item):
    well = read(CLEAN.replace("Test 1", "007").replace("~Curve", f"{line}\nLogged in the rain\n~Curve"))
    assert (well.name, well.header) == ("007", (item,))
    assert noted(well, "in the rain", 11)


@pytest.mark.parametrize("line", ["WELL. WELL: Test 1", "WELL. Test 1 : WELL"])
def test_version_1_2_in_either_layout(read, line):
    assert read(CLEAN.replace("2.0 :", "1.2 :").replace("WELL. Test 1 : WELL", line)).name == "Test 1"


def test_repeated_and_unsorted_depths(read):
    well = read(
        HEAD + "100.0 50.5 2.31\n101.0 70.5 2.33\n100.5 -999.25 2.32\n100.5 60.5 9\n101.5 80.5 2.34\n"
    )
    holds(well)
    assert noted(well, "out of order", 17)
    assert noted(well, "repeated", 18)


def test_depths_come_from_the_data(read):
    well = read(
        CLEAN.replace("STOP.M 101.5", "STOP.M 900")
        .replace("STEP.M 0.5", "STEP.M 0")
        .replace("101.0 ", "101.3 ")
    )
    holds(well, depth=[100, 100.5, 101.3, 101.5])
    assert noted(well, "The header says 100 to 900", 5)
    assert noted(well, "unevenly")


@pytest.mark.parametrize(
    ("unit", "symbol", "factor"),
    [
        ("F", "ft", 1),
        ("FT", "ft", 1),
        (".1IN", "ft", 1 / 120),
        ("0.1 in", "ft", 1 / 120),
        ("[cm]", "m", 0.01),
    ],
)
def test_depth_units(read, unit, symbol, factor):
    well = read(CLEAN.replace(".M ", f".{unit} "))
    assert well.depth_unit == symbol
    np.testing.assert_allclose(well.depth, np.multiply(DEPTH, factor))


def test_a_missing_depth_unit_is_asked_for(read):
    with pytest.raises(Question, match="has no unit") as asked:
        read(CLEAN.replace(".M ", ". "))
    assert asked.value.unit == "depth"
    assert read(CLEAN.replace(".M ", ". "), depth_unit="ft").depth_unit == "ft"


def test_contradicting_depth_units_are_noted(read):
    well = read(CLEAN.replace("DEPT.M", "DEPT.FT"))
    assert well.depth_unit == "ft"
    assert noted(well, "STRT is in m", 5)
    assert noted(read(CLEAN, depth_unit="ft"), "The file has DEPT in m")


def test_a_doubtful_unit_is_noted_and_can_be_set(read):
    wrong = CLEAN.replace("G/C3", "K/M3")
    assert noted(read(wrong), "RHOB is said to be in kg/m³")
    assert read(wrong, units={"rhob": "g/cc"}).notes == ()
    with pytest.raises(Question, match="no curve 'DT'"):
        read(wrong, units={"DT": "us/m"})


@pytest.mark.parametrize(
    ("first", "second", "names"),
    [
        ("GR", "GR", ("GR", "GR_2")),
        ("", "", ("CURVE_1", "CURVE_2")),
        ("Cond.", "I. Res.", ("Cond.", "I. Res.")),
    ],
)
def test_names_are_made_distinct(read, first, second, names):
    well = read(CLEAN.replace("GR.", f"{first}.").replace("RHOB.", f"{second}."))
    assert well.names == names
    assert [list(curve.values) for curve in well.curves] == [GR, RHOB]


@pytest.mark.parametrize(
    ("items", "datums"),
    [
        ("EKB.FT 100 :\nEGL.M 20 :", Datums(30.48, 20)),
        ("KB. 25 m :\nWD.M 80 :\nX. 435000 :\nY. 6478000 :", Datums(25, -80, 0, 435000, 6478000)),
        ("EKB.M 0 :\nEPD.M 400 :\nAPD.M 6 :", Datums(406)),
        ("LMF. Drill floor :\nEKB.M 31 :\nEDF.M 30.5 :", Datums(30.5)),
        ("EPD.M 64 :\nAPD.M 9 :\nEKB.M 9 : above permanent datum\nEGL.M 0 :", Datums(73, 64)),
        ("EPD.M 64 :\nAPD.M 9 :\nEKB.M 73 : above permanent datum", Datums(73)),
        ("APD.M 9 :\nEKB.M -999.25 :\nEGL.M unknown :", Datums()),
    ],
)
def test_datums(read, items, datums):
    assert read(CLEAN.replace("~A", f"~Parameter\n{items}\n~A")).datums == datums


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (CLEAN.replace("DEPT.M", "ETIM.S"), "indexed by time"),
        (CLEAN.replace("DEPT.M", "TIME.").replace(".M ", ".S "), "indexed by time"),
        (CLEAN.replace("DEPT.M", "SHOT.").replace("STRT.M 100.0", "STRT.M 5"), "has no depth"),
        (HEAD, "data section on line 14 is empty"),
        (HEAD.replace("~A", ""), "no ~A section"),
        (HEAD + "5 1 2\n5 2 3\n5 3 4\n", "one station"),
        (LAS3[: LAS3.index("~Main_Def")], "only tables of another kind: Tops_Data"),
        ("1, 2, 3\n2, 3, 4\n", "not a LAS file"),
        ("Dear Anna,\nthe logs will follow.\n", "not a LAS file"),
        ("", "is empty"),
        (b"LASF" + bytes(400), "lidar"),
        (b"%PDF-1.4\n", "PDF"),
        (bytes(range(256)) * 4, "binary"),
        (HEAD.replace("~A", "X.M :\n" * 2001 + "~A") + BODY, "limit is 2,000"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 45 else "",
)
def test_a_file_without_a_log_says_why(read, content, reason):
    with pytest.raises(InputError, match=reason) as refusal:
        read(content)
    assert "log.las" in str(refusal.value)


def test_a_depth_curve_can_stand_in_for_an_index_of_time(read):
    timed = HEAD.replace("DEPT.M", "TIME.S :\nDEPT.M") + "".join(
        f"{i} {row}\n" for i, row in enumerate(BODY.splitlines())
    )
    with pytest.raises(Question, match="DEPT can be taken"):
        read(timed)
    holds(read(timed, depth="dept"))


def test_progress_and_cancelling(read):
    long = HEAD + "".join(f"{row} 50 2.3\n" for row in range(50_000))
    shares = []
    read(long, control=Control(shares.append))
    assert shares == sorted(shares)
    assert (len(shares) > 3, shares[-1]) == (True, 1)
    control = Control(lambda share: control.cancel())
    with pytest.raises(Cancelled):
        read(long, control=control)


PIECES = [
    *b'~#.:,;"\n\r\t -+e09*|{}[]\0\xff',
    b"~A\n",
    b"~C\n",
    b"1e999",
    b"1e308",
    b"-1e308",
    b"nan",
    b"-999.25",
]
EDITS = st.tuples(st.floats(0, 1), st.integers(0, 30), st.sampled_from([b"", *PIECES]))


@settings(max_examples=400)
@given(st.sampled_from(list(SAME_VALUES.values())), st.lists(EDITS, min_size=1, max_size=6))
def test_a_mutated_file_gives_a_well_or_a_message(tmp_path_factory, text, edits):
    raw = text.encode()
    for share, removed, piece in edits:
        at = int(share * len(raw))
        raw = raw[:at] + (bytes([piece]) if isinstance(piece, int) else piece) + raw[at + removed :]
    path = tmp_path_factory.getbasetemp() / "mutated.las"
    path.write_bytes(raw)
    try:
        assert (np.diff(read_well(path).depth) > 0).all()
    except InputError as error:
        assert "mutated.las" in str(error)

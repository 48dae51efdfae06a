from dataclasses import astuple, replace

import lasio
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from lithostep import Curve, Well, read_well
from lithostep.formats import write_las
from lithostep.well import Datums, HeaderItem

WELL = Well(
    "15/9: Røst ~A",
    1000 + 0.1524 * np.arange(4),
    "ft",
    (
        Curve("DT", [100.25, np.nan, 90, 1 / 3], "µs/ft", "Sonic: edited"),
        Curve("I. Res:2", [-9999, -999.25, 0, 1e-7], "ohm m"),
        Curve("DEPT", [1, 2, 3, 4], "m"),
    ),
    (
        HeaderItem("COMP", "007", "", "Company"),
        HeaderItem("EDF", "12", "FT", "Stale", "parameter"),
        HeaderItem("TLAB", "23:15", "", "Time", "parameter"),
    ),
    Datums(0.0, -250.5, 10.0, 435000.25, 6478000.5),
    synthetic=True,
)


def written(well, folder, other=""):
    write_las(folder / "out.las", well, other)
    return folder / "out.las"


def assert_same(back, well):
    assert (back.name, back.depth_unit, back.synthetic) == (well.name, well.depth_unit, well.synthetic)
    np.testing.assert_allclose(*(np.array(astuple(w.datums), float) for w in (back, well)), rtol=1e-14)
    np.testing.assert_allclose(back.depth, well.depth, rtol=1e-12)
    for got, curve in zip(back.curves, well.curves, strict=True):
        assert (got.name, got.unit, got.description) == (curve.name, curve.unit, curve.description)
        np.testing.assert_allclose(got.values, curve.values, rtol=1e-12)


def test_everything_survives(tmp_path):
    back = read_well(written(WELL, tmp_path, "~A remark\n1 2 3"))
    assert_same(back, WELL)
    assert {WELL.header[0], WELL.header[2]} <= set(back.header)
    assert "EDF" not in [item.name for item in back.header]


def test_writing_again_changes_nothing(tmp_path):
    first = written(WELL, tmp_path).read_bytes()
    assert written(read_well(tmp_path / "out.las"), tmp_path).read_bytes() == first


def test_datum_items_that_still_hold_are_kept(tmp_path):
    back = read_well(written(replace(WELL, datums=Datums(12.0)), tmp_path))
    assert (back.datums, WELL.header[1] in back.header) == (Datums(12.0), True)


def test_lasio_reads_it(tmp_path):
    las = lasio.read(written(WELL, tmp_path, "Made for a test"), encoding="utf-8")
    assert [(c.mnemonic, c.unit) for c in las.curves] == [
        ("DEPTH", "FT"),
        ("DT", "us/ft"),
        ("I__RES_2", "ohmm"),
        ("DEPT", "m"),
    ]
    np.testing.assert_allclose(las.data, np.column_stack([WELL.depth, *(c.values for c in WELL.curves)]))
    assert (las.well.STEP.value, las.well.STOP.value, las.params.EGL.value) == (0.1524, 1000.4572, -250.5)
    assert {"COMP", "FLD", "LOC", "SRVC", "DATE", "UWI"} <= set(las.well.keys())
    assert las.other == "Made for a test"


def test_an_uneven_step_is_written_as_zero(tmp_path):
    assert lasio.read(written(Well("A", [1, 2, 4.5]), tmp_path)).well.STEP.value == 0


TEXT = (
    st.text(max_size=12)
    | st.text("~#.: {}[]|'\"\n\t1GRm", max_size=8)
    | st.sampled_from(["DEPTH", "WELL", "TIME"])
)
VALUES = st.floats(-1e12, 1e12, allow_subnormal=False) | st.sampled_from([np.nan, -999.25, -9999.0, 1e35])
HEIGHTS = st.none() | st.floats(-4000, 4000)


@st.composite
def wells(draw):
    depth = sorted(draw(st.sets(st.floats(-2000, 20000, width=32), min_size=1, max_size=6)))
    columns = st.lists(VALUES, min_size=len(depth), max_size=len(depth))
    names = draw(st.lists(TEXT.filter(bool), max_size=4, unique=True))
    curves = tuple(Curve(name, draw(columns), draw(TEXT), draw(TEXT)) for name in names)
    datums = Datums(draw(HEIGHTS), draw(HEIGHTS), draw(st.floats(-100, 100)), draw(HEIGHTS), draw(HEIGHTS))
    item = HeaderItem(
        "NOTE", draw(TEXT), draw(TEXT), draw(TEXT), draw(st.sampled_from(["well", "parameter"]))
    )
    unit, synthetic = draw(st.sampled_from(["m", "ft"])), draw(st.booleans())
    return Well(draw(TEXT.filter(bool)), depth, unit, curves, (item,), datums, synthetic=synthetic)


@given(wells())
def test_what_is_written_reads_back_the_same(tmp_path_factory, well):
    back = read_well(written(well, tmp_path_factory.getbasetemp()))
    assert_same(back, well)
    assert well.header[0] in back.header

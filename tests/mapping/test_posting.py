"""What wells give to a map, against values worked out from their geometry."""

from dataclasses import replace

import numpy as np
import pytest

from lithostep import Curve, Well
from lithostep.correlation import Correlation, Proposal
from lithostep.petrophysics import summarise
from lithostep.project import MAP, Entry, MapSettings, Project, field_map, load_project, save_project
from lithostep.project.correlation import ABSENT_TOPS, AbsentTops
from lithostep.project.petrophysics import evaluation
from lithostep.project.positions import COORDINATES, CoordinateSystem
from lithostep.project.seismic import with_line
from lithostep.traces import Traces
from lithostep.well import Datums, Flag, Survey, Top

TOPS = {"A": 100.0, "B": 140.0, "C": 170.0}
DEPTH = np.arange(50, 250, 0.5) + 0.25
GAMMA = np.where(DEPTH < 130, 40.0, 120.0)


def entry(tops=TOPS, *, unit="m", kb=20.0, absent=(), curves=None, **more):
    """Depths are given in metres."""
    size = 0.3048 if unit == "ft" else 1
    picks = tuple(Top(name, depth / size) for name, depth in tops.items())
    curves = curves or (Curve("GR", GAMMA, "gAPI"),)
    well = Well("W", DEPTH / size, unit, curves, datums=Datums(kb and kb / size), tops=picks, **more)
    return Entry(well).with_part(ABSENT_TOPS, AbsentTops(absent))


def field(*entries):
    project = Project()
    for n, each in enumerate(entries):
        datums = replace(each.well.datums, easting=500_000.0 + 1000 * n, northing=6e6 + 700 * (n % 2))
        project = project.adding(replace(each, well=replace(each.well, name=f"W{n}", datums=datums)))
    return project


def mapped(project, show, **settings):
    return field_map(project, MapSettings(show, **{"top": "a"} | settings))


def values(shown):
    return pytest.approx([each.value for each in shown.postings], nan_ok=True)


def test_feet_and_metres_mix_and_no_kb_is_no_tvdss():
    project = field(entry(), entry(unit="ft"), entry(kb=None), entry({"B": 140.0}))
    shown = mapped(project, "depth")
    assert values(shown) == [80, 80, np.nan, np.nan] and shown.unit == "m"
    assert any("W2: it has no KB" in note for note in shown.notes) and shown.grid is None
    assert values(mapped(project, "depth", depth="md", unit="ft")) == [100 / 0.3048] * 3 + [np.nan]


@pytest.mark.parametrize(("unit", "size"), [("m", 1), ("ft", 0.3048)])
def test_a_slanted_well_is_posted_where_it_cuts_in_the_users_coordinates(unit, size):
    eastward = Survey(np.array([0, 900.0]), np.array([30.0, 30]), np.array([90.0, 90]))
    project = field(entry(unit="ft", survey=eastward)).with_part(COORDINATES, CoordinateSystem(unit=unit))
    (top,), (zone,) = (mapped(project, show, unit="m").postings for show in ("depth", "thickness"))
    assert (top.x - 500_000, top.y - 6e6, top.value) == pytest.approx(
        (50 / size, 0, 100 * 0.75**0.5 - 20), abs=1e-6
    )
    assert (zone.x - 500_000, zone.value) == pytest.approx((60 / size, 40 * 0.75**0.5))


def test_only_a_top_marked_absent_makes_a_zero():
    no_a, no_b = {"B": 140.0, "C": 170.0}, {"A": 100.0, "C": 170.0}
    project = field(
        entry(), entry(), entry(no_a), entry(no_a, absent=("a",)), entry(no_b), entry(no_b, absent=("B",))
    )
    shown = mapped(project, "thickness")
    assert values(shown) == [40, 40, np.nan, 0, np.nan, 70] and np.nanmin(shown.grid.values) >= 0
    assert values(mapped(project, "thickness", base="C")) == [70, 70, np.nan, 30, 70, 70]
    assert np.isnan(mapped(project, "mean").postings[3].value)


def test_a_base_above_the_top_gives_no_thickness():
    shown = mapped(field(entry()), "thickness", top="B", base="A")
    assert values(shown) == [np.nan] and "A lies above B" in shown.notes[0]


@pytest.mark.parametrize(("show", "value"), [("mean", 60), ("median", 40), ("least", 40), ("greatest", 120)])
def test_statistics_of_a_zone(show, value):
    assert values(mapped(field(entry(), entry(unit="ft")), show)) == [value, value]


def test_gaps_and_spoiled_values_are_not_zeros_and_are_marked():
    gap = entry(curves=(Curve("SGR", np.where(DEPTH < 120, np.nan, GAMMA), "gAPI"),))
    spoiled = entry(flags=(Flag(130, 135, "other", ("GR",)),))
    shown = mapped(field(entry(), gap, spoiled, entry()), "mean")
    assert values(shown) == [60, 80, (30 * 40 + 5 * 120) / 35, 60]
    assert [each.logged for each in shown.postings] == pytest.approx([1, 0.5, 0.875, 1])
    assert [(each.partial, each.gridded) for each in shown.postings[:3]] == [(0, 1), (1, 0), (1, 1)]
    assert np.isnan(shown.table()["residual"]).tolist() == [False, True, False, False]


def test_logs_in_other_units_are_converted_or_left_out():
    def logged(name, value, unit):
        return entry(curves=(Curve(name, np.full(len(DEPTH), value), unit),))

    dense = field(logged("RHOB", 2.3, "g/cm3"), logged("RHOB", 2.4, "g/cm3"), logged("DEN", 2500.0, "kg/m3"))
    assert values(mapped(dense, "mean", curve="density")) == [2.3, 2.4, 2.5]
    assert values(mapped(field(entry(), entry(), logged("GR", 900.0, "cps")), "mean")) == [60, 60, np.nan]


def test_proposals_stand_in_only_when_asked(monkeypatch):
    found = Correlation((Proposal(2, "A", "proposed", 110.0, 0.4), Proposal(3, "A", "absent", 140.0, 0.9)))
    monkeypatch.setattr("lithostep.project.maps.proposed_tops", lambda *_: found)
    project = field(entry(), entry({"B": 140.0}), entry({"B": 140.0}))
    assert values(mapped(project, "thickness")) == [40, np.nan, np.nan]
    shown = mapped(project, "thickness", proposed=True)
    assert values(shown) == [40, 30, 0] and shown.table()["source"] == ["picked", "proposed", "proposed"]
    assert "2 of the 3 values rest on proposed tops" in shown.notes[0]
    assert shown.table()["confidence"] == [1, 0.4, 0.9] and "confidence of 40%" in shown.notes[0]


def test_pay_figures_are_those_of_the_pay_summary(demo):
    rows = summarise(evaluation(demo.entries[0]))[:-1]
    at = max(range(len(rows) - 1), key=lambda n: np.nan_to_num(rows[n].pay))
    assert rows[at].pay > 0
    names = {"net": "net_tvd", "pay": "pay_tvd"}
    for show in ("net", "pay", "net_to_gross", "porosity", "sw", "hydrocarbon_column"):
        shown = mapped(demo, show, top=rows[at].zone, base=rows[at + 1].zone, unit=rows[at].unit)
        assert shown.postings[0].value == pytest.approx(getattr(rows[at], names.get(show, show)))


def test_a_stray_well_does_not_stretch_the_grid():
    project = field(*[entry()] * 5)
    last = project.entries[-1]
    well = replace(last.well, datums=replace(last.well.datums, northing=6e5))
    shown = mapped(project.replacing(replace(last, well=well)), "depth")
    assert len(shown.grid.residuals) == 4 and "Very far" in shown.notes[0]


def test_settings_are_saved(tmp_path):
    settings = MapSettings("thickness", "A", "C", interval=2.5, proposed=True)
    save_project(tmp_path / "a.lithostep", field(entry()).with_part(MAP, settings))
    assert load_project(tmp_path / "a.lithostep").get(MAP) == settings


def test_a_seismic_line_is_drawn_unless_it_lies_in_another_system():
    def line(name, north):
        x = 500_000 + 25.0 * np.arange(40)
        return Traces(np.ones((40, 8)), 4.0, name=name, x=x, y=np.full(40, north))

    shown = mapped(with_line(with_line(field(entry()), line("Near", 6e6)), line("Astray", 6e5)), "wells")
    ((name, course),) = shown.base.seismic
    assert name == "Near" and course[[0, -1]].tolist() == [[500_000, 6e6], [500_975, 6e6]]
    assert "not drawn: Astray" in shown.notes[0]


def test_a_zone_whose_unit_comes_back_says_what_it_takes_in():
    twice = entry({"A": 100.0, "B": 170.0})
    tops = (*twice.well.tops, Top("Sand", 110.0), Top("A", 150.0))
    shown = mapped(field(replace(twice, well=twice.well.with_tops(tops))), "thickness", base="B")
    assert "the zone takes in Sand, between two a" in [
        text.replace("two A", "two a") for text in shown.postings[0].remarks
    ]

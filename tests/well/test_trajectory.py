import numpy as np
import pytest
import wellpathpy

from lithostep import InputError, Well
from lithostep.well import Datums, Survey, minimum_curvature


def wandering(seed, steepest=120):
    random = np.random.default_rng(seed)
    md = np.cumsum(np.r_[0, random.uniform(5, 150, 40)])
    inclination = np.clip(np.cumsum(np.r_[0, random.normal(4, 9, 40)]), 0, steepest)
    return md, inclination, np.cumsum(random.normal(0, 25, 41)) % 360


@pytest.mark.parametrize("seed", range(8))
def test_stations_and_points_between_them_agree_with_wellpathpy(seed):
    md, inclination, azimuth = wandering(seed)
    ours = minimum_curvature(md, inclination, azimuth)
    theirs = wellpathpy.deviation(md, inclination, azimuth).minimum_curvature()
    between = np.linspace(0, md[-1], 300)[:-1]
    for depths, log in ((md, theirs), (between, theirs.resample(between))):
        expected = np.column_stack([log.northing, log.easting, log.depth])
        np.testing.assert_allclose(ours.position(depths), expected, atol=1e-5)


def test_a_quarter_circle_and_the_straight_hole_beyond_it():
    path = minimum_curvature([100, 100 + 250 * np.pi], [0, 90], [np.nan, 90], reference=25)
    turned = np.linspace(0, np.pi / 2, 7)
    md = 100 + 500 * turned
    np.testing.assert_allclose(path.tvdss(md), 75 + 500 * np.sin(turned))
    np.testing.assert_allclose(path.offsets(md), [0 * turned, 500 * (1 - np.cos(turned))], atol=1e-9)
    np.testing.assert_allclose(path.angles(md), [np.degrees(turned), [0] + [90] * 6], atol=1e-9)
    np.testing.assert_allclose(path.curvature([50, 100, 300, 5000]), [0, 0, np.degrees(1 / 500), 0])
    np.testing.assert_allclose(path.position(md[-1] + 70), [0, 570, 600], atol=1e-9)
    np.testing.assert_allclose(path.md_at_tvdss([-30, 325, 575, 576]), [-5, md[2], md[-1], np.nan], atol=1e-4)


@pytest.mark.parametrize("seed", range(8))
def test_md_from_tvd_is_the_first_crossing(seed):
    md, inclination, azimuth = wandering(seed)
    inclination[20:] = 90 + 25 * np.sin(np.arange(21) * (seed + 1)) - np.arange(21)
    path = minimum_curvature(md, inclination, azimuth)
    fine = np.arange(0, md[-1] + 200, 0.05)
    deepest = np.maximum.accumulate(path.tvd(fine))
    wanted = np.linspace(1, deepest[-1] - 0.01, 3000)
    found = path.md_at_tvd(wanted)
    np.testing.assert_allclose(path.tvd(found), wanted, atol=1e-7)
    np.testing.assert_allclose(found, fine[np.searchsorted(deepest, wanted)], atol=0.051)


def test_a_well_without_a_survey_is_vertical_and_sea_level_needs_its_height():
    well = Well("A", [10.0, 20.0])
    assert well.trajectory.tvd(15.0) == well.trajectory.md_at_tvd(15.0) == 15.0
    assert isinstance(well.trajectory.tvd(15.0), float)
    with pytest.raises(InputError, match="depth reference"):
        well.trajectory.tvdss(15.0)
    assert Well("A", [10.0], datums=Datums(reference=4)).trajectory.tvdss(15.0) == 11.0


def test_a_late_survey_is_tied_to_a_vertical_station_at_zero():
    late = Well("A", [1.0], survey=Survey(np.array([300.0, 600]), np.array([10.0, 30]), np.array([40.0, 50])))
    whole = minimum_curvature([0, 300, 600], [0, 10, 30], [0, 40, 50])
    np.testing.assert_allclose(late.trajectory.position([100, 900]), whole.position([100, 900]))


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        (([0, 0], [0, 1], [0, 0]), "must increase"),
        (([0, 9], [0, 181], [0, 0]), "between 0"),
        (([0, 9], [0, 5], [0, np.nan]), "lacks"),
        (([0, 9], [90, 90], [0, 180]), "turns right round"),
        (([0, 9], [0], [0, 0]), "for each depth"),
    ],
)
def test_impossible_surveys_are_refused(columns, cause):
    with pytest.raises(InputError, match=cause):
        minimum_curvature(*columns)


def test_a_field_survey_agrees_with_the_positions_exported_beside_it(field_data):
    lines = (field_data / "tables" / "well_f12_deviation.asc").read_text().splitlines()
    titles, *rows = (line.split() for line in lines if line.strip() and not line.startswith("#"))
    column = dict(zip(titles, np.array(rows, float).T, strict=True))
    path = minimum_curvature(column["MD"], column["INCL"], column["AZIM_GN"])
    # The file's offsets are lengths on the UTM grid, whose scale follows from the easting.
    grid_scale = 0.9996 * (1 + ((column["X"][0] - 500_000) / 6.39e6) ** 2 / 2)
    expected = np.column_stack([column["DY"] / grid_scale, column["DX"] / grid_scale, column["TVD"]])
    np.testing.assert_allclose(path.position(column["MD"]), expected, atol=1e-3)

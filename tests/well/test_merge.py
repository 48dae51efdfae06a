from dataclasses import replace

import numpy as np
import pytest

from lithostep import InputError, Well
from lithostep.well import Curve, Datums, Top
from lithostep.well.merge import merge_wells


def ramp(name, depth, unit="m", metres=1.0, **more):
    """A log whose value is a quarter of its depth in metres."""
    return Well("A", depth, unit, (Curve(name, np.asarray(depth) * metres / 4),), **more)


WELL = ramp("X", np.arange(100, 110.1, 0.5))


def test_feet_at_another_step_land_at_their_depths_and_the_wells_own_values_stay():
    other = ramp("Y", np.arange(340.0, 400, 2), "ft", 0.3048, tops=(Top("T", 350),))
    merged = merge_wells(WELL, other)
    np.testing.assert_array_equal(merged.depth, np.arange(100, 121.1, 0.5))
    np.testing.assert_array_equal(merged["X"].values[:21], WELL["X"].values)
    np.testing.assert_allclose(
        merged["Y"].values, np.where(merged.depth > 103.6, merged.depth / 4, np.nan), atol=2e-3
    )
    assert merged.tops[0].depth == pytest.approx(106.68)
    assert "resampled from a step of 0.6096 to one of 0.5 m" in merged.notes[-1].text


def test_a_finer_log_is_averaged_unless_its_depths_are_taken():
    depth = np.arange(99, 111, 0.125)
    other = Well("A", depth, curves=(Curve("Y", np.resize([1.5, 2.5], len(depth))),))
    np.testing.assert_allclose(merge_wells(WELL, other)["Y"].values[1:-1], 2)
    finer = merge_wells(WELL, other, their_depths=True)
    np.testing.assert_array_equal(finer["Y"].values, other["Y"].values)
    np.testing.assert_allclose(finer["X"].present, np.arange(100, 110.1, 0.125) / 4)


def test_a_second_run_is_spliced_in_the_unit_of_the_first():
    upper = Well("A", [1.0, 2], curves=(Curve("RHOB", [2.1, 2.2], "g/cm3"),))
    lower = Well("A", [4.0, 5], curves=(Curve("RHOB", [2400, 2500], "kg/m3"),))
    merged = merge_wells(upper, lower)
    assert merged.names == ("RHOB",)
    np.testing.assert_allclose(merged["RHOB"].values, [2.1, 2.2, np.nan, 2.4, 2.5])


def test_an_overlap_with_other_values_overwrites_nothing():
    merged = merge_wells(WELL, ramp("X", WELL.depth, metres=2))
    np.testing.assert_array_equal([curve.values for curve in merged.curves], [WELL.depth / 4, WELL.depth / 2])
    assert merge_wells(WELL, WELL).names == ("X",)


def test_another_zero_of_depth_is_warned_of():
    merged = merge_wells(
        replace(WELL, datums=Datums(25)), ramp("Y", WELL.depth, datums=Datums(30, ground=-90))
    )
    assert merged.datums == Datums(25, ground=-90)
    assert merged.notes[-1].severity == "warning"


def test_an_absurd_reach_is_refused():
    with pytest.raises(InputError, match="would make over"):
        merge_wells(WELL, ramp("Y", [0, 1e9]))

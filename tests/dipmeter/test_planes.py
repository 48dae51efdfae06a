"""Statistics of planes, against rotations and published values."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from lithostep.directions import from_vectors, girdle, mean_plane, planes_of, poles_of, to_vectors, untilted
from lithostep.directions.planes import fisher_spread


def test_steep_beds_average_as_axes():
    assert mean_plane([88, 88], [90, 270]).dip == pytest.approx(90)


def test_untilting_undoes_a_rotation_about_the_strike():
    random = np.random.default_rng(0)
    dip, azimuth = random.uniform(1, 89, 200), random.uniform(0, 360, 200)
    tilt = Rotation.from_rotvec(25 * to_vectors(130 - 90, 0), degrees=True)
    assert planes_of(tilt.apply(poles_of(0, 0))) == pytest.approx((25, 130))
    back = untilted(*planes_of(tilt.apply(poles_of(dip, azimuth))), 25, 130)
    assert np.allclose(back, (dip, azimuth))


def test_the_girdle_finds_the_axis_of_a_fold():
    turns = Rotation.from_rotvec(np.outer(np.linspace(-50, 50, 21), to_vectors(200, 15)), degrees=True)
    fold = girdle(*planes_of(turns.apply(poles_of(15, 200))))
    assert (fold.trend, fold.plunge) == pytest.approx((200, 15))


def test_the_mean_plane_has_the_spread_that_pmagpy_gives(field_data):
    vectors = to_vectors(*np.loadtxt(field_data / "directions" / "fishrot.out").T[:2])
    mean = mean_plane(*planes_of(vectors))
    assert from_vectors(poles_of(mean.dip, mean.azimuth)) == pytest.approx((10.78355, 39.60258), abs=1e-4)
    assert (mean.cone, mean.kappa) == pytest.approx((6.320447, 59.37977), abs=1e-4)
    assert np.isnan(fisher_spread(1, 1.0)).all()

import json
from dataclasses import replace

import numpy as np
import pytest

from lithostep import Curve, SettingError, Well, block_well, default_settings, fit_steps
from lithostep.blocking import BlockingSettings, FitOverrides, Grid, LogSettings
from lithostep.blocking.analysis.shares import boundary_shares
from lithostep.formats import write_las
from lithostep.project import Entry, Template
from lithostep.project.blocking import BLOCKING


def well_of(first, second):
    return Well("A-1", np.arange(len(first), dtype=float), curves=(Curve("A", first), Curve("B", second)))


def settings_with(weight):
    grid = Grid("even", 0, 4, 5)
    return BlockingSettings((LogSettings("A", 0.7, grid, weight=weight), LogSettings("B", 0.7, grid)))


@pytest.mark.parametrize("seed", range(3))
def test_a_weight_of_three_counts_as_three_copies_of_the_misfit(seed):
    random = np.random.default_rng(seed)
    data = random.integers(0, 5, (30, 2)).repeat(5, axis=0) + random.normal(0, 0.8, (150, 2))
    model = block_well(well_of(*data.T), settings_with(3))
    plain = fit_steps(data, [range(5)] * 2, [0.7 / 3**0.5, 0.7], 0.97)
    assert model.fit.tops.tolist() == plain.tops.tolist()
    assert model.cost == pytest.approx(plain.cost)
    np.testing.assert_allclose(model.residuals(), (data - plain.values) / 0.7)


def test_shares_follow_the_weighted_steps():
    well = well_of(np.repeat([0.0, 2, 2], 20), np.repeat([0.0, 2, 4], 20))
    # Both logs step alike at the first boundary, and only B at the second.
    assert boundary_shares(block_well(well, settings_with(3))) == pytest.approx([3 / 8, 5 / 8])
    assert np.isnan(boundary_shares(block_well(well_of(np.ones(9), np.ones(9)), settings_with(1)))).all()


@pytest.mark.parametrize("weight", [0, -1, np.nan, 1e9])
def test_an_impossible_weight_is_refused(weight):
    with pytest.raises(SettingError, match="weight of A"):
        block_well(well_of(np.ones(9), np.ones(9)), settings_with(weight))


def test_weights_travel_by_template_and_command(demo, cli, tmp_path):
    first, second = (entry.well for entry in demo.entries[:2])
    settings = default_settings(first)
    settings = settings.with_log(replace(settings.log("GR"), weight=2.5))
    assert FitOverrides(weights={"gr": 2.5})(first) == settings
    template = Template.of(Entry(first).with_part(BLOCKING, settings))
    assert template.settings_for(second).log("GR").weight == 2.5
    write_las(tmp_path / "well.las", first)
    summary = json.loads(cli("block", tmp_path / "well.las", "--weight", "GR=2.5", "--json")[1])
    assert summary["weight"]["GR"] == 2.5
    assert summary["layers"] == len(block_well(first, settings)) != len(block_well(first))

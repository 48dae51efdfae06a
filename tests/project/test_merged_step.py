"""Which samples a well has after further logs have come."""

import numpy as np
import pytest

from lithostep import Curve, Well, block_well, default_settings, read_well
from lithostep.project import BLOCKING, Entry, layer_model, load_field
from lithostep.project.loading.kinds import adding_logs
from lithostep.well import in_depth_unit, merge_wells
from spoiled_wells import clean_well

COARSE, FINE = clean_well(["GR"], step=0.5), clean_well(["DT"], step=0.125)


def warnings(well):
    return " ".join(note.text for note in well.notes if note.severity == "warning")


@pytest.mark.parametrize("unit", ["m", "ft"])
@pytest.mark.parametrize(("first", "second"), [(COARSE, FINE), (FINE, COARSE)])
def test_the_finer_samples_are_kept_in_either_order(first, second, unit):
    well = adding_logs(Entry(first), in_depth_unit(second, unit)).well
    assert well["DT"].values == pytest.approx(FINE["DT"].values)
    assert well["GR"].values[::4] == pytest.approx(COARSE["GR"].values)
    assert not warnings(well)


def test_coarsening_is_a_warning():
    for well in (merge_wells(COARSE, FINE), merge_wells(FINE, COARSE, their_depths=True)):
        assert well.step == 0.5 and "detail is lost" in warnings(well)


def test_a_well_with_blocking_settings_keeps_its_samples_and_layers():
    entry = Entry(COARSE).with_part(BLOCKING, default_settings(COARSE))
    merged = adding_logs(entry, FINE)
    assert np.array_equal(layer_model(merged).layer_of, layer_model(entry).layer_of)
    assert "blocking settings" in warnings(merged.well)
    assert "layers will change" in warnings(adding_logs(entry, FINE, True).well)


@pytest.mark.parametrize(
    ("depth", "why"), [([0, 0.1, 0.3, 0.33, 0.7], "no even step"), (np.arange(9) * 1e-4, "rows")]
)
def test_scattered_or_minute_steps_are_not_taken_unasked(depth, why):
    other = Well("A", 1050 + np.array(depth), "m", (Curve("X", np.sqrt(depth)),))
    well = adding_logs(Entry(COARSE), other).well
    assert well.step == 0.5 and why in warnings(well)


def test_torosa_coarse_file_first(field_data):
    folder = field_data / "ties" / "torosa1"
    fine = next(folder.glob("*CALIBRATED_LOGS.LAS"))
    (entry,) = load_field([folder / "Torosa1Decim.LAS", fine]).entries
    well = entry.well
    assert np.array_equal(well["DT"].present, read_well(fine)["DT"].present)
    assert np.isnan(well.unspoiled["DT"].values[well.depth < 2875]).all()
    settings = default_settings(well)
    assert "BATC" in [log.curve for log in settings.used]
    for model in (block_well(well, settings), block_well(well, default_settings(well, ["GR", "DT"]))):
        assert "Halite" not in model.rocks
        assert np.isnan(model.on_samples(np.ones(len(model.rocks)))[well.depth < 554]).all()

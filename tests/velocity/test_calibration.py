from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lithostep import Curve, SettingError, Well
from lithostep.project import Entry
from lithostep.project.drift import CHECKSHOTS, calibration, time_depth
from lithostep.velocity import (
    Checkshots,
    DriftSettings,
    Knee,
    Source,
    calibrate,
    knees_at,
    measure_drift,
    place_levels,
    strong_boundaries,
)
from lithostep.well import Datums, Survey, Top
from velocity_cases import KB, TOP_TIME, drifting_well, integrated

WELL, SHOTS, TRUE = drifting_well()
BUILD_UP = Survey(np.array([0.0, 900, 3000]), np.array([0.0, 0, 65]), np.array([0.0, 40, 40]))


def with_sonic(well, values, unit="us/m"):
    return well.with_curves(Curve("DT", values, unit))


def exact_shots(well, slowness):
    time = TOP_TIME + integrated(well.trajectory.tvd(well.depth), slowness)
    return Checkshots(time[::40], well.depth[::40])


@given(
    st.lists(st.integers(1, 18), min_size=2, max_size=6, unique=True),
    st.lists(st.floats(-1, 0), min_size=6, max_size=6),
    st.lists(st.sampled_from(["block", "dtmin"]), min_size=6, max_size=6),
    st.booleans(),
)
def test_the_calibrated_sonic_integrates_to_the_drift_curve_at_every_knee(places, falls, methods, deviated):
    well = replace(WELL, survey=BUILD_UP if deviated else None)
    raw, depths = well["DT"].values, 1000.25 + 100 * np.sort(places)
    knees = tuple(map(Knee, depths, np.cumsum(falls), methods))
    made = calibrate(well, exact_shots(well, raw), DriftSettings(knees=knees))
    assert [segment.applied for segment in made.segments] == methods[: len(knees) - 1]
    # Each sample holds half-way to its neighbours.
    edges = np.append(well.depth - 0.25, well.depth[-1] + 0.25)
    taken_up = np.cumsum((made.curve.values - raw) * np.diff(well.trajectory.tvd(edges))) / 1000
    expected = [knee.drift_ms - knees[0].drift_ms for knee in knees]
    assert np.interp(depths, edges[1:], taken_up) == pytest.approx(expected, abs=1e-4)


@given(st.floats(1001, 1900), st.floats(2000, 2999), st.floats(-3, 0), st.sampled_from(["block", "dtmin"]))
def test_a_knee_inside_a_sample_is_met_to_a_few_microseconds(top, base, fall, method):
    made = calibrate(WELL, SHOTS, DriftSettings(knees=(Knee(top, 0.5, method), Knee(base, 0.5 + fall))))
    assert made.applied_drift_ms([top, base]) == pytest.approx([0.5, 0.5 + fall], abs=0.02)
    assert made.applied_drift_ms(3000) == pytest.approx(0.5 + fall, abs=1e-9)
    assert np.diff(made.twt) == pytest.approx(2000 * np.diff(integrated(WELL.depth, made.curve.values)))


def test_delta_t_minimum_follows_the_formula_and_spares_fast_rock():
    made = calibrate(WELL, SHOTS, DriftSettings(knees=(Knee(1000, 0, "dtmin", 320), Knee(3000, -8))))
    raw, excess = WELL["DT"].values, np.maximum(WELL["DT"].values - 320, 0)
    factor = 1 - 0.008 / integrated(WELL.depth, excess)[-1]
    assert made.segments[0].factor == pytest.approx(factor)
    assert made.curve.values == pytest.approx(np.minimum(raw, 320) + factor * excess)


def test_a_threshold_that_cannot_work_names_one_that_can():
    def segment(threshold, fall=-30):
        knees = (Knee(1000, 0, "dtmin", threshold), Knee(3000, fall))
        return calibrate(WELL, SHOTS, DriftSettings(knees=knees))

    failed = segment(395)
    assert failed.segments[0].applied == "block"
    assert "block shift is applied instead" in failed.notes[0]
    offered = float(failed.segments[0].problem.split("threshold of ")[1].split()[0])
    assert 0 <= segment(offered).segments[0].factor < 0.01
    assert segment(offered + 0.2).segments[0].applied == "block"
    assert "drift rises" in segment(300, +2).notes[0]


def test_knees_that_no_longer_fit_the_checkshots_are_remarked_on():
    knees = calibrate(WELL, SHOTS).knees
    assert not calibrate(WELL, SHOTS, DriftSettings(knees=knees)).notes
    moved = tuple(replace(knee, drift_ms=knee.drift_ms + 3) for knee in knees)
    assert "3.0 ms off the checkshots" in calibrate(WELL, SHOTS, DriftSettings(knees=moved)).notes[0]


def test_an_impossible_shift_is_not_applied():
    made = calibrate(WELL, SHOTS, DriftSettings(knees=(Knee(1500, 0), Knee(1510, -5))))
    assert "left uncorrected" in made.notes[0]
    assert made.slowness == pytest.approx(made.raw)


@pytest.mark.parametrize(("seed", "noise_ms"), [(0, 0.0), (1, 0.1), (2, 0.2), (3, 0.3), (4, 0.5)])
def test_a_known_drift_is_undone_with_the_true_number_of_knees(seed, noise_ms):
    well, shots, true = drifting_well(noise_ms=noise_ms, seed=seed)
    made = calibrate(well, shots)
    assert [knee.depth for knee in made.knees] == pytest.approx([1000, 1400, 1900, 2300, 3000], abs=75)
    assert np.median(np.abs(made.curve.values - true)) < 1
    assert made.twt == pytest.approx(2000 * (TOP_TIME + integrated(well.depth, true)), abs=0.1 + 3 * noise_ms)


def test_sparse_checkshots_still_give_the_knees():
    well, shots, _ = drifting_well(noise_ms=0.1, shifts=(15, -20, 10, -12))
    made = calibrate(well, Checkshots(shots.time[::7], shots.md[::7]))
    assert len(made.knees) == 5


def test_a_tolerance_is_met_with_the_fewest_knees():
    made = [calibrate(WELL, SHOTS, DriftSettings(tolerance_ms=ms)) for ms in (3, 0.6, 0.25)]
    assert [len(each.knees) for each in made] == [2, 4, 5]
    assert all(each.residual_rms_ms <= each.settings.tolerance_ms for each in made)
    hopeless = calibrate(WELL, SHOTS, DriftSettings(tolerance_ms=0.01, least_length=300))
    assert "tolerance is not met" in hopeless.notes[0]
    assert np.diff([knee.depth for knee in hopeless.knees]).min() >= 299.9


def test_knees_move_to_boundaries_and_tops_that_the_checkshots_allow():
    well = replace(WELL, tops=(Top("Near", 1907.0), Top("Far", 2450.0)))
    depths = [knee.depth for knee in calibrate(well, SHOTS, boundaries=[1395.0]).knees]
    assert depths[1:3] == [1395, 1907]
    assert abs(depths[3] - 2300) < 50
    free = calibrate(well, SHOTS, DriftSettings(prefer_boundaries=False), boundaries=[1395.0])
    assert not {1395, 1907} & {knee.depth for knee in free.knees}


def test_only_marked_boundaries_are_strong():
    values = np.select([WELL.depth < 1500, WELL.depth < 2000], [300.0, 305.0], 250.0)
    log = measure_drift(with_sonic(WELL, values), None).log
    assert strong_boundaries(log, [1500, 1996, 2000, 2500]).tolist() == [2000]


def test_best_drift_values_for_chosen_depths_are_the_true_ones():
    well, shots, _ = drifting_well(noise_ms=0)
    knees = knees_at(measure_drift(well, shots), [1400, 1900, 2300])
    assert [knee.depth for knee in knees] == [1000, 1400, 1900, 2300, 3000]
    assert [knee.drift_ms for knee in knees] == pytest.approx([0, 3.2, -2.8, -1.6, -5.8], abs=0.02)


def test_a_bad_checkshot_is_flagged_steers_nothing_and_can_be_left_out():
    time = SHOTS.time.copy()
    time[60] += 0.006
    made = calibrate(WELL, replace(SHOTS, time=time))
    assert made.drift.levels.md[made.drift.doubtful].tolist() == [2200]
    assert len(made.knees) == 5
    assert made.residual_rms_ms > 0.5
    assert calibrate(WELL, replace(SHOTS, time=time).toggling([60])).residual_rms_ms < 0.25
    assert not calibrate(WELL, SHOTS).drift.doubtful.any()
    for end in (0, 1, -1):
        spoilt = replace(SHOTS, time=SHOTS.time + 0.008 * (SHOTS.md == SHOTS.md[end]))
        assert SHOTS.md[measure_drift(WELL, spoilt).doubtful].tolist() == [SHOTS.md[end]]
    assert SHOTS.toggling([3, 4]).toggling([3]).left_out == (4,)


def test_order_and_repeats_of_levels_do_not_matter():
    order = np.random.default_rng(0).permutation(np.repeat(np.arange(len(SHOTS)), 2))
    made = calibrate(WELL, Checkshots(SHOTS.time[order], SHOTS.md[order]))
    assert made.twt == pytest.approx(calibrate(WELL, SHOTS).twt, abs=0.8)


@pytest.mark.parametrize("kind", ["md", "tvd", "tvdss", "no survey"])
def test_a_deviated_well_has_no_false_drift(kind):
    well = replace(with_sonic(WELL, TRUE), survey=BUILD_UP)
    shots = exact_shots(well, TRUE)
    tvd = well.trajectory.tvd(shots.md)
    depths = {"md": shots.md, "tvd": tvd, "tvdss": tvd - KB}
    if kind == "no survey":
        drift = measure_drift(replace(well, survey=None), replace(shots, tvdss=tvd - KB))
    else:
        drift = measure_drift(well, Checkshots(shots.time, **{kind: depths[kind]}))
    assert np.nanmax(np.abs(drift.values_ms)) < 0.03


def test_a_well_in_feet_with_a_velocity_log_gives_the_same_times():
    speeds = Curve("VP", 1e6 / WELL["DT"].values / 0.3048, "ft/s")
    feet = Well("Feet", WELL.depth / 0.3048, "ft", (speeds,), datums=Datums(KB / 0.3048))
    made, metric = calibrate(feet, replace(SHOTS, md=SHOTS.md / 0.3048)), calibrate(WELL, SHOTS)
    assert made.twt == pytest.approx(metric.twt, abs=0.01)
    assert made.curve.values == pytest.approx(1e6 / metric.curve.values / 0.3048, rel=0.1)
    assert made.log.unit == "µs/ft"


@pytest.mark.parametrize("rows_missing", [False, True])
def test_a_gap_is_bridged_by_checkshots_without_false_drift(rows_missing):
    gap = (WELL.depth > 1600) & (WELL.depth < 2000)
    true = np.where(gap, 220.0, TRUE)
    shots, well = exact_shots(WELL, true), with_sonic(WELL, np.where(gap, np.nan, true))
    if rows_missing:
        well = replace(well, depth=well.depth[~gap], curves=(Curve("DT", true[~gap], "us/m"),))
    made = calibrate(well, shots)
    # Half a sample at each end of the gap is worth 0.05 ms; a straight line would make 40 ms.
    assert np.abs(made.drift.values_ms).max() < 0.1
    assert made.log.gaps[0] == pytest.approx((1600, 2000), abs=1)
    assert made.bridged.sum() == (0 if rows_missing else gap.sum())
    assert "checkshot velocities" in " ".join(made.notes)


def test_without_checkshots_times_come_from_water_and_replacement_velocities():
    well = replace(WELL, datums=Datums(KB, ground=-148.0))
    made = calibrate(well, None, DriftSettings(replacement_velocity=2080))
    assert made.twt[0] == pytest.approx(2000 * (148 / 1480 + 832 / 2080))
    assert made.time_depth.twt_at([KB, KB + 148]) == pytest.approx([0, 200], abs=1e-6)
    assert "replacement velocity of 2,080" in made.notes[0]


def test_times_follow_checkshots_above_and_below_the_sonic_and_invert():
    outer = Checkshots(np.r_[0.26, SHOTS.time, 1.3], np.r_[500, SHOTS.md, 3500])
    relation = calibrate(WELL, outer).time_depth
    assert relation.twt_at([KB, 500, 3500]) == pytest.approx([0, 520, 2600], abs=1e-6)
    assert (np.diff(relation.twt) > 0).all()
    assert relation.md_at(relation.twt_at([10.0, 1234.5, 4000])) == pytest.approx([10, 1234.5, 4000])
    alone = time_depth(Entry(replace(WELL, curves=())).with_part(CHECKSHOTS, outer))
    assert alone.twt_at(outer.md) == pytest.approx(2000 * outer.time)


def test_source_offset_and_depth_are_corrected_along_straight_rays():
    well, md = replace(WELL, survey=BUILD_UP), SHOTS.md
    north, east, tvd = well.trajectory.position(md).T
    slant = np.sqrt(north**2 + (east - 300) ** 2 + (tvd - KB - 6) ** 2) / 2500
    levels = place_levels(well, Checkshots(slant, md, source=Source(300, 90, 6, 2500)))
    assert levels.time == pytest.approx((tvd - KB) / 2500, abs=1e-6)


@pytest.mark.parametrize(
    ("times", "depths", "cause"),
    [
        (2, 1, "two-way times were taken as one-way"),
        (0.5, 1, "one-way times were taken as two-way"),
        (1000, 1, "milliseconds were taken as seconds"),
        (0.001, 1, "seconds were taken as milliseconds"),
        (1, 1 / 0.3048, "depths in feet were taken as metres"),
    ],
)
def test_mix_ups_are_named(times, depths, cause):
    well, shots, _ = drifting_well(knees=(600, 1400, 1900, 2300, 3000))
    with pytest.raises(SettingError, match=cause):
        calibrate(well, Checkshots(shots.time * times, shots.md * depths))


def test_each_step_of_calibration_brings_the_demo_closer_to_its_earth(demo):
    from lithostep.demo.earth import RIG_FLOOR, SITES, demo_earth

    for entry, site in zip(demo.entries, SITES, strict=True):
        true = 2000 * demo_earth().one_way_time(site.x, entry.well.depth - RIG_FLOOR)
        errors = [
            np.abs(calibration(entry, None, how).twt - true).max() for how in ("none", "shift", "knees")
        ]
        assert errors[0] > errors[1] > errors[2]
        assert errors[2] < 1.5

import json
from contextlib import suppress

import numpy as np
import pytest

from lithostep import LithostepError
from lithostep.formats import read_wavelet, write_wavelet
from lithostep.seismic import (
    ImpedanceModel,
    InversionSettings,
    TieSettings,
    Traces,
    Wavelet,
    invert_line,
    invert_trace,
    synthetic_trace,
    tie_trace,
)
from lithostep.seismic.forward import response, sensitivities

TIMES = np.arange(400) * 2.0
MODEL = ImpedanceModel([0, 100, 180, 262, 356, 430, 528], [4200, 5600, 4700, 6900, 5600, 7300, 6000])
ORMSBY, SPIKE = Wavelet("ormsby", (10, 20, 60, 70)), Wavelet("spike", ())


def ricker(times, hz=30):
    square = (np.pi * hz * times / 1000) ** 2
    return (1 - 2 * square) * np.exp(-square)


def marched(model, free_surface):
    """Waves stepped through cells of 1 ms one-way."""
    z = model.at(TIMES + 1)
    r = np.diff(z) / (z[1:] + z[:-1])
    down, up, recorded = np.zeros(len(z)), np.zeros(len(z)), [0.0]
    down[0] = 1
    for _ in range(2 * len(z) - 1):
        recorded.append(up[0])
        down, up = (
            np.r_[-up[0] * free_surface, (1 + r) * down[:-1] - r * up[1:]],
            np.r_[r * down[:-1] + (1 - r) * up[1:], 0],
        )
    return np.array(recorded[::2])


@pytest.mark.parametrize("multiples", ["internal", "all"])
def test_agrees_with_waves_marched_in_time(multiples):
    assert synthetic_trace(MODEL, SPIKE, TIMES, multiples) == pytest.approx(
        marched(MODEL, multiples == "all"), abs=1e-4
    )


@pytest.mark.parametrize("multiples", ["internal", "all"])
def test_a_stack_that_rings_for_long_does_not_wrap_round(multiples):
    stack = ImpedanceModel(np.arange(90) * 8.0, np.random.default_rng(0).uniform(3000, 9000, 90))
    expected = marched(stack, multiples == "all")
    assert synthetic_trace(stack, SPIKE, TIMES, multiples) == pytest.approx(expected, abs=1e-4)
    late = np.convolve(expected, ricker(np.arange(-50, 51) * 2.0), "same")[200:340]
    assert synthetic_trace(stack, Wavelet(), TIMES[200:340], multiples) == pytest.approx(late, abs=1e-4)


@pytest.mark.parametrize("wavelet", [SPIKE, ORMSBY, Wavelet("ricker", (20,), 90)])
@pytest.mark.parametrize("q", [None, 40])
def test_one_boundary_off_the_samples_has_no_internal_multiples(wavelet, q):
    model = ImpedanceModel([0, 300.7], [4000, 6000])
    primary = synthetic_trace(model, wavelet, TIMES, "none", q)
    assert synthetic_trace(model, wavelet, TIMES, "internal", q) == pytest.approx(primary, abs=2e-4)


def test_one_layer_off_the_samples_has_the_closed_form():
    model = ImpedanceModel([0, 100.7, 181.9], [4000, 8000, 3000])
    r1, r2 = model.coefficients
    echoes = sum((1 - r1**2) * r2 * (-r1 * r2) ** n * ricker(TIMES - 181.9 - 81.2 * n) for n in range(12))
    assert synthetic_trace(model, Wavelet(), TIMES, "internal") == pytest.approx(
        r1 * ricker(TIMES - 100.7) + echoes, abs=1e-8
    )


@pytest.mark.parametrize("multiples", ["none", "internal", "all"])
def test_time_derivative_matches_a_difference(multiples):
    rate, moved = (
        -2e-3j * np.pi * np.arange(60.0) - 1e-3,
        ImpedanceModel(MODEL.top_ms + 1e-6 * (np.arange(7) == 3), MODEL.impedance),
    )
    difference = (response(moved, rate, multiples, 80) - response(MODEL, rate, multiples, 80)) / 1e-6
    assert sensitivities(MODEL, rate, multiples, 80)[1][2] == pytest.approx(difference, abs=1e-6)


def test_tie_finds_frequency_phase_and_shift():
    trace = synthetic_trace(MODEL, Wavelet("ricker", (25,), 40), TIMES - 7)
    tie = tie_trace(MODEL, Traces(3 * trace, 2), TieSettings())
    assert (*tie.wavelet.frequencies, tie.phase_deg, tie.shift_ms, tie.scale) == pytest.approx(
        (25, 40, 7, 3), abs=0.01
    )
    assert tie.chance_correlation < 0.8


@pytest.mark.parametrize(
    ("traces", "window", "words"),
    [
        (Traces(np.zeros(400), 2), None, "dead"),
        (Traces(np.sin(TIMES), 2, 3000), None, "do not overlap"),
        (Traces(np.sin(TIMES), 2), (900, 1200), "runs from 0 to 798"),
    ],
)
def test_nothing_to_tie_is_explained(traces, window, words):
    with pytest.raises(LithostepError, match=words):
        tie_trace(MODEL, traces, TieSettings(window))


@pytest.mark.parametrize("seed", range(3))
def test_everything_unknown_is_recovered(seed):
    random = np.random.default_rng(seed)
    start = ImpedanceModel(
        MODEL.top_ms + np.r_[0, random.uniform(-12, 12, 6)],
        MODEL.impedance * np.r_[1, random.uniform(0.93, 1.07, 6)],
    )
    settings = InversionSettings(("impedance", "boundaries", "wavelet"), "all", 1.0)
    found = invert_trace(
        Traces(synthetic_trace(MODEL, ORMSBY, TIMES, "all"), 2),
        start,
        Wavelet("ormsby", (5, 25, 70, 85)),
        settings,
    )
    assert found.model.impedance == pytest.approx(MODEL.impedance, abs=1)
    assert found.wavelet.frequencies == pytest.approx(ORMSBY.frequencies, abs=0.05)


def test_invert_command_takes_the_scale_from_the_start_model(cli, tmp_path):
    trace, start, out = (tmp_path / name for name in ("trace.csv", "start.csv", "out.csv"))
    for path, header, columns in (
        (trace, "time_ms,amplitude", [TIMES, 500 * synthetic_trace(MODEL, ORMSBY, TIMES)]),
        (start, "top_ms,impedance", [MODEL.top_ms + np.array([0, 6, -8, 4, 9, -5, 3]), MODEL.impedance]),
    ):
        np.savetxt(path, np.column_stack(columns), delimiter=",", header=header, comments="")
    options = ("--wavelet", "ormsby:10,20,60,70", "--solve", "impedance,boundaries", "--json")
    status, printed, errors = cli("invert", trace, "--start", start, *options, "-o", out)
    assert status == 0, errors
    assert json.loads(printed)["scale"] == pytest.approx(500, rel=0.01)
    assert np.genfromtxt(out, delimiter=",", names=True)["impedance"] == pytest.approx(MODEL.impedance, abs=7)


@pytest.mark.parametrize(("wavelet", "least"), [("ricker", 0.85), ("extract", 0.9)])
def test_torosa_ties(cli, field_data, tmp_path, wavelet, least):
    folder = field_data / "ties" / "torosa1"
    status, printed, _ = cli(
        "tie",
        folder / "Torosa1Decim.LAS",
        "--sonic",
        "BATC",
        "--density",
        "RHOZ",
        "--kb",
        "20.8",
        "--checkshots",
        folder / "Torosa1_checkshots.csv",
        "--deviation",
        folder / "Torosa1_dev.txt",
        "--seismic",
        folder / "Torosa1_seismic_alongwell_0_0.sgy",
        "--window",
        "2470:2980",
        "--wavelet",
        wavelet,
        "--json",
        "-o",
        tmp_path / "tie.svg",
    )
    assert status == 0
    assert "Knees 0." in (tmp_path / "tie.svg").read_text()
    assert json.loads(printed)["correlation"] >= least


def test_a_line_follows_dipping_layers_past_a_dead_trace():
    models = [ImpedanceModel(MODEL.top_ms + 0.5 + k, MODEL.impedance) for k in range(8)]
    values = np.array([synthetic_trace(model, ORMSBY, TIMES) * (k != 5) for k, model in enumerate(models)])
    settings = InversionSettings(("impedance", "boundaries"), scale=1.0)
    section = invert_line(Traces(values, 2), 2, models[2], ORMSBY, settings)
    assert section.values[7] == pytest.approx(models[7].at(TIMES), abs=5)


def test_equal_cells_give_the_plain_sum_of_primaries():
    model = ImpedanceModel(200 + 0.5 * np.arange(300), np.random.default_rng(0).uniform(4000, 9000, 300))
    expected = ricker(TIMES[:, None] - model.top_ms[1:]) @ model.coefficients
    assert synthetic_trace(model, Wavelet(), TIMES) == pytest.approx(expected, abs=1e-8)


def test_a_fit_that_runs_out_of_steps_says_so(monkeypatch):
    monkeypatch.setattr("lithostep.seismic.inversion._MOST_STEPS", 1)
    start = ImpedanceModel(MODEL.top_ms, MODEL.impedance * np.linspace(1, 1.5, 7))
    trace = Traces(synthetic_trace(MODEL, ORMSBY, TIMES, "all"), 2)
    found = invert_trace(trace, start, ORMSBY, InversionSettings(("impedance",), "all", 1.0))
    assert not found.converged
    assert "did not converge" in found.notes[0]


def test_a_wavelet_from_a_file_gives_the_same_synthetic(tmp_path):
    wavelet = Wavelet("ricker", (30,), 40)
    write_wavelet(tmp_path / "wavelet.csv", wavelet)
    expected = synthetic_trace(MODEL, wavelet, TIMES)
    found = synthetic_trace(MODEL, read_wavelet(tmp_path / "wavelet.csv"), TIMES)
    assert np.corrcoef(found, expected)[0, 1] > 0.9999


@pytest.mark.parametrize("multiples", ["none", "all"])
def test_a_hundred_noisy_layers_end_nearer_than_they_start(multiples):
    random, times = np.random.default_rng(1), np.arange(1051) * 2.0
    true = ImpedanceModel(np.arange(100) * 20.0, random.uniform(5000, 8000, 100))
    clean = synthetic_trace(true, ORMSBY, times, multiples)
    trace = Traces(clean + random.normal(0, np.sqrt(0.05) * clean.std(), len(times)), 2)
    start = ImpedanceModel(
        true.top_ms + np.r_[0, random.uniform(-4, 4, 99)],
        true.impedance * np.r_[1, random.uniform(0.9, 1.1, 99)],
    )
    found = invert_trace(trace, start, ORMSBY, InversionSettings(("impedance", "boundaries"), multiples, 1.0))
    error = found.model.impedance - true.impedance
    assert np.linalg.norm(error) < 0.7 * np.linalg.norm(start.impedance - true.impedance)
    assert np.mean(np.abs(error) <= 2 * found.impedance_sd + 1e-6) > 0.8


def test_multiples_reveal_the_scale_that_a_wrong_start_model_hides():
    start = ImpedanceModel(MODEL.top_ms, 4200 * (MODEL.impedance / 4200) ** 1.3)
    trace = Traces(-500 * synthetic_trace(MODEL, ORMSBY, TIMES, "all"), 2)
    found = invert_trace(trace, start, ORMSBY, InversionSettings(multiples="all"))
    assert found.scale == pytest.approx(-500, rel=1e-3)
    assert found.model.impedance == pytest.approx(MODEL.impedance, abs=2)


@pytest.mark.parametrize("seed", range(60))
def test_odd_settings_give_a_finite_result_or_a_message(seed):
    random = np.random.default_rng(seed)

    def any_of(*options):
        return options[random.integers(len(options))]

    step, count = any_of(0.5, 2.0, 4.0), any_of(2, 3, 12)
    tops = any_of(0, -50, 100) + np.cumsum(random.choice([0.001, 3, 40], count))
    model = ImpedanceModel(tops, any_of(1e-3, 5000, 1e7) * np.exp(random.normal(0, any_of(0, 0.2, 3), count)))
    traces = Traces(random.normal(0, any_of(1e-9, 1, 1e9), any_of(17, 120)), step, any_of(0, -20, 90))
    wavelets = [Wavelet("ricker", (hz,)) for hz in (0.01, 30, 5000)]
    wavelet = any_of(
        *wavelets, SPIKE, ORMSBY, Wavelet("ormsby", (0, 1, 1, 2)), Wavelet("ormsby", (3e3, 4e3, 5e3, 6e3))
    )
    multiples, q = any_of("none", "internal", "all"), any_of(None, 0.01, 50)
    solve = any_of(("impedance",), ("boundaries",), ("impedance", "boundaries", "wavelet", "q"))
    with suppress(LithostepError):
        found = invert_trace(
            traces, model, wavelet, InversionSettings(solve, multiples, any_of(None, -1, 1e6), q)
        )
        assert np.isfinite(np.r_[found.synthetic, found.impedance_sd, found.top_sd_ms, found.misfits]).all()
    with suppress(LithostepError):
        kind = any_of("given", "statistical", "extract")
        tie = tie_trace(model, traces, TieSettings(None, kind, 20, given=wavelet, multiples=multiples, q=q))
        assert np.isfinite(tie.synthetic).all() and abs(tie.correlation) <= 1 + 1e-9


def test_volve_ties_better_without_the_false_reflectors_of_knees(cli, field_data):
    folder = field_data / "ties" / "volve_19A"
    files = {
        "--checkshots": "volve_checkshot_15_9_19A.txt",
        "--deviation": "volve_path_15_9-19_A.txt",
        "--seismic": "volve_5_9_19A_Seismic_0_0.sgy",
    }
    options = [part for option, name in files.items() for part in (option, folder / name)]
    plain, stepped = (
        json.loads(cli("tie", folder / "15_9-19.csv", *options, "--window", "2490:2760", "--json", *more)[1])
        for more in ([], ["--calibrated-impedance"])
    )
    assert plain["correlation"] > 0.88 > stepped["correlation"]
    assert any("Chance is high" in note for note in plain["notes"])

"""Which seismic a well is tied to: its distance, the path of a deviated well, and the nearby traces."""

import csv
import json
from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner

from lithostep import Control, InputError, SettingError
from lithostep.demo import demo_project
from lithostep.formats import write_seismic
from lithostep.project import (
    CHECKSHOTS,
    COORDINATES,
    TIE,
    CoordinateSystem,
    Entry,
    Project,
    TieSetup,
    lines,
    nearby_traces,
    well_tie,
    with_depth_unit,
    with_line,
)
from lithostep.project.tie_seismic import tied_seismic
from lithostep.seismic import TieSettings, TraceChoice, Traces, Wavelet, synthetic_trace
from lithostep.seismic.along_path import blend_along
from lithostep.seismic.nearby import Scan
from lithostep.velocity import Checkshots
from lithostep.well import Curve, Datums, Survey, Well
from lithostep_app.cli.tie import command
from lithostep_app.dialogs.importing.seismic_extract import Extractor, Wanted

TIMES = np.arange(600, 1500, 2.0)
SPEED = 2500
DIP_MS_PER_M = 0.12
MATCH = TieSettings(frequency=30, window=(852, 1300))
RANDOM = np.random.default_rng(3)
BEDS = np.cumsum(RANDOM.uniform(4, 20, 200))
DENSITIES = RANDOM.uniform(2.0, 2.6, 201)


def earth_at(x):
    """Synthetic traces of beds that dip to the east, by the formula of a 30 Hz Ricker wavelet."""
    late = TIMES[:, None] - BEDS - DIP_MS_PER_M * np.asarray(x, float)[:, None, None]
    square = (np.pi * 0.03 * late) ** 2
    return ((1 - 2 * square) * np.exp(-square)) @ (np.diff(DENSITIES) / (DENSITIES[1:] + DENSITIES[:-1]))


def slanted_well(inclination=45.0):
    """Straight to the east from the origin, logging the beds that it meets."""
    md = np.arange(1000, 2500, 0.5)
    east, down = md * np.sin(np.radians(inclination)), md * np.cos(np.radians(inclination))
    density = DENSITIES[np.searchsorted(BEDS, 2000 * down / SPEED - DIP_MS_PER_M * east)]
    curves = (Curve("DT", np.full(len(md), 1e6 / SPEED), "us/m"), Curve("RHOB", density, "g/cm3"))
    survey = Survey(np.array([0.0, 2500]), np.full(2, inclination), np.full(2, 90.0))
    well = Well("Slant", md, curves=curves, datums=Datums(0.0, 0.0, easting=0.0, northing=0.0), survey=survey)
    shots = Checkshots(time=down[::500] / SPEED, md=md[::500])
    return Entry(well).with_part(CHECKSHOTS, shots).with_part(TIE, TieSetup(MATCH))


def survey_of(kind):
    x = np.arange(500, 2000, 25.0)
    if kind == "cube":
        row, column = np.divmod(np.arange(15 * len(x)), len(x))
        places = {"x": x[column], "y": 25.0 * row - 165, "inline": 100 + 2 * row, "crossline": 1 + column}
        return Traces(earth_at(x)[column], 2, 600, kind, **places)
    return Traces(earth_at(x), 2, 600, kind, x=x, y=40 + (kind == "crooked") * 30 * np.sin(x / 150))


def with_setup(entry, **changes):
    return entry.with_part(TIE, replace(entry.get(TIE) or TieSetup(), **changes))


def moved(entry, **datums):
    return replace(entry, well=replace(entry.well, datums=replace(entry.well.datums, **datums)))


@pytest.fixture(scope="module")
def demo():
    return demo_project()


@pytest.fixture(scope="module")
def bare(demo):
    return replace(demo, parts={})


@pytest.mark.parametrize("kind", ["line", "crooked", "cube"])
def test_dipping_beds_tie_along_the_path_and_not_on_one_trace(kind):
    entry = slanted_well()
    project = with_line(Project(), survey_of(kind))
    along, upright = (well_tie(project, with_setup(entry, along_path=each)) for each in (True, False))
    assert along.correlation > 0.95
    assert abs(along.shift_ms) <= 1
    assert upright.correlation < 0.6
    assert "along the path through" in along.seismic
    seismic = tied_seismic(project, entry)
    assert seismic.beside.count == 7
    assert np.array_equal(seismic.beside.values[seismic.beside_index], seismic.trace.values[0])


def test_the_label_has_the_traces_and_distances_of_the_window_in_any_depth_unit():
    project = with_line(Project(), survey_of("line"))
    for unit in ("m", "ft"):
        seismic = tied_seismic(project, with_depth_unit(slanted_well(), unit))
        # From 852 to 1300 ms the well runs from 1065 to 1625 m east, 40 m beside the line.
        assert seismic.label.endswith("traces 24–46, 40–42 m from the well")
        assert seismic.distance_m == pytest.approx(40.6, abs=0.2)


@pytest.mark.parametrize("kind", ["line", "crooked", "cube"])
def test_the_blend_has_no_steps_and_passes_over_dead_traces(kind):
    places = survey_of(kind)
    ramp = places.x[:, None] + 1e-6 * np.arange(4000)
    ramp[places.x == 1000] = 0
    path = np.column_stack([np.linspace(800, 1200, 4000), np.linspace(-20, 60, 4000)])
    traces = places.with_values(ramp)
    blended = blend_along(traces, path).of(traces)
    assert np.abs(np.diff(blended)).max() < 2.5
    assert np.abs(blended - path[:, 0]).max() < 25


def test_another_wells_trace_is_not_taken_unless_it_is_here_or_chosen(demo, bare):
    line = lines(demo)[0]
    project = with_line(bare, line.take(28), demo.entries[0].id)
    second = project.entries[1]
    with pytest.raises(InputError, match=r"imported for Alder-1 \(synthetic\), 1.3 km away.*Inputs"):
        well_tie(project, second)
    with pytest.raises(InputError, match="unknown distance"):
        tied_seismic(project, moved(second, easting=None))
    with pytest.raises(InputError, match="200 m away"):
        tied_seismic(project, moved(second, easting=900))
    assert tied_seismic(project, moved(second, easting=710)).distance_m == 10
    chosen = tied_seismic(project, with_setup(second, line=line.name))
    assert chosen.label == f"{line.name}, Trace 29, 1.3 km from the well"
    assert "1.3 km" in chosen.notes[0]


def test_the_nearest_line_is_taken_and_a_far_one_is_not(demo, bare):
    line = lines(demo)[0]
    project = with_line(bare, replace(line, name="Far", y=line.y + 400))
    with pytest.raises(InputError, match=r"'Far' \(400 m away\)"):
        tied_seismic(project, project.entries[0])
    project = with_line(project, replace(line, name="Near", y=line.y + 120))
    project = with_line(project, replace(line, name="Nowhere", x=None, y=None))
    seismic = tied_seismic(project, project.entries[0])
    assert (seismic.label, seismic.notes) == ("Near, Trace 29, 120 m from the well", ())


def test_a_trace_that_is_handed_over_alone_is_taken_whatever_its_header_says(demo):
    trace, entry = lines(demo)[0].take(28), demo.entries[0]
    astray = tied_seismic(with_line(Project(), replace(trace, y=[130_000])), entry)
    assert "130.0 km" in astray.label
    assert "different systems" in astray.notes[0]
    unknown = tied_seismic(with_line(Project(), replace(trace, x=None)), entry)
    assert unknown.distance_m is None
    assert "traces have no coordinates" in unknown.notes[0]


@pytest.mark.parametrize(
    ("epsg", "degrees", "head", "unit"),
    # The origins of UTM zone 31N and of New York Long Island, which is in US survey feet.
    [(32631, (0, 3), (500_000, 0), 1), (2263, (40 + 1 / 6, -74), (984_250, 0), 0.3048)],
)
def test_degrees_are_placed_only_through_a_stated_system(demo, epsg, degrees, head, unit):
    line = lines(demo)[0]
    project = with_line(Project(), replace(line, x=line.x + head[0] - 250, y=line.y + head[1] + 100))
    entry = moved(demo.entries[0], easting=None, northing=None, latitude=degrees[0], longitude=degrees[1])
    unknown = tied_seismic(project, entry)
    assert (unknown.distance_m, unknown.index) == (None, 80)
    assert "only degrees" in unknown.notes[0]
    placed = tied_seismic(project.with_part(COORDINATES, CoordinateSystem(epsg)), entry)
    assert (placed.index, placed.distance_m) == (10, pytest.approx(100 * unit, abs=0.1))


def test_importing_a_cube_keeps_the_traces_along_the_path(tmp_path):
    cube, entry = survey_of("cube"), slanted_well()
    write_seismic(tmp_path / "cube.sgy", cube)
    extract = Extractor(tmp_path / "cube.sgy", entry.well, (), None).extract(Wanted(each_side=2), Control())
    assert extract.traces.count < cube.count / 2
    whole, part = (tied_seismic(with_line(Project(), each), entry) for each in (cube, extract.traces))
    inside = (TIMES >= 850) & (TIMES <= 1300)
    assert part.trace.values[0, inside] == pytest.approx(whole.trace.values[0, inside], abs=1e-6)


def noise(random, count, samples):
    ratio = np.fft.rfftfreq(samples, 0.002) / 30
    spectra = np.fft.rfft(random.standard_normal((count, samples))) * ratio**2 * np.exp(-(ratio**2))
    rows = np.fft.irfft(spectra, samples)
    return rows / rows.std()


@pytest.fixture(scope="module")
def tie():
    return well_tie(with_line(Project(), survey_of("line")), slanted_well())


def test_a_scan_finds_a_known_shift_and_phase(tie):
    made = synthetic_trace(tie.model, Wavelet("ricker", (30,), phase_deg=50), tie.times + 12)
    correlation, shift, phase = Scan.of(tie, MATCH).best(made[None])
    assert (correlation[0], shift[0]) == (pytest.approx(1, abs=1e-3), -12)
    assert phase[0] == pytest.approx(50, abs=1)


def test_tries_count_the_independent_traces(tie):
    scan, rows = Scan.of(tie, MATCH), noise(np.random.default_rng(0), 24, len(tie.times))
    assert scan.independent_tries(rows) > 17
    assert scan.independent_tries(rows[:4].repeat(6, axis=0)) == pytest.approx(4, abs=1)
    assert scan.independent_tries(rows[:1].repeat(24, axis=0)) == pytest.approx(1, abs=0.1)


def test_a_gain_from_noise_alone_is_seldom_called_real(tie):
    scan, random = Scan.of(tie, MATCH), np.random.default_rng(1)
    called = 0
    for _ in range(100):
        rows = tie.synthetic / tie.synthetic.std() + noise(random, 15, len(tie.times))
        called += scan.is_better(rows[scan.best(rows)[0].argmax()], rows[0], 15)
    assert called <= 10


def misplaced_line():
    """Noise, but for the well's synthetic 75 m east of where the well is said to be."""
    line = lines(demo_project())[0].take(slice(18, 39))
    values = 0.05 * noise(np.random.default_rng(2), line.count, line.samples)
    values[13] = line.values[10]
    return line.with_values(values)


def test_the_best_trace_is_found_and_raises_the_chance_level(demo):
    project, entry = with_line(Project(), misplaced_line()), demo.entries[0]
    found = nearby_traces(project, entry, 150)
    assert (found.traces.count, found.offsets_m[found.best].tolist()) == (13, [75, 0])
    assert found.significant
    assert found.setup.trace == TraceChoice(32)
    taken = entry.with_part(TIE, found.setup)
    told = with_setup(entry, trace=found.setup.trace)
    assert well_tie(project, taken).correlation > 0.9
    assert well_tie(project, taken).chance_correlation > well_tie(project, told).chance_correlation
    assert nearby_traces(project, taken, 150).offsets_m.tolist() == found.offsets_m.tolist()
    with pytest.raises(SettingError, match="1 live trace"):
        nearby_traces(project, entry, 5)


def test_the_command_follows_the_path_and_searches(tmp_path):
    well = slanted_well().well
    rows = np.column_stack([well.depth, well["DT"].values, well["RHOB"].values])
    np.savetxt(tmp_path / "w.csv", rows, delimiter=",", header="DEPT (m),DT (us/m),RHOB (g/cm3)", comments="")
    (tmp_path / "d.csv").write_text("MD,INC,AZI\n0,45,90\n2500,45,90\n")
    shots = "".join(f"{md},{2000 * md * 0.5**0.5 / SPEED}\n" for md in range(1000, 2500, 250))
    (tmp_path / "c.csv").write_text(f"MD (m),TWT (ms)\n{shots}")
    write_seismic(tmp_path / "cube.sgy", survey_of("cube"))

    def run(*more):
        files = {"--deviation": "d.csv", "--checkshots": "c.csv", "--seismic": "cube.sgy"}
        given = [str(tmp_path / "w.csv"), *(f"{flag}={tmp_path / name}" for flag, name in files.items())]
        result = CliRunner().invoke(command, [*given, "--kb=0", "--window=850:1300", "--json", *more])
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout)

    placed = run("--wellhead=0,0", "--search-radius=200", f"--save-nearby={tmp_path / 'n.csv'}")
    assert placed["correlation"] > 0.95
    assert 10 <= placed["distance"] <= 16
    with (tmp_path / "n.csv").open() as file:
        assert len(list(csv.DictReader(file))) == placed["nearby"]["traces"] > 150
    unplaced = run()
    assert unplaced["distance"] is None
    assert "inline 114, crossline 31" in unplaced["seismic"]
    assert any("middle trace" in note for note in unplaced["notes"])


@pytest.mark.parametrize(
    ("gap", "window"),
    [((1020, 1400), (1400, 2250)), ((1200, 1300), (1000, 2250)), ((1900, 2200), (1000, 1900))],
)
def test_the_window_crosses_a_gap_in_the_density_only_for_more_than_it_lacks(gap, window):
    entry = with_setup(slanted_well(0), match=TieSettings())
    well = entry.well
    lacking = np.where((well.depth > gap[0]) & (well.depth < gap[1]), np.nan, well["RHOB"].values)
    entry = replace(entry, well=replace(well, curves=(well["DT"], Curve("RHOB", lacking, "g/cm3"))))
    project = with_line(Project().adding(entry), Traces(np.ones(1200), 2, 0, "Trace"))
    assert tied_seismic(project, project.entries[0]).window == pytest.approx(2000 * np.array(window) / SPEED)

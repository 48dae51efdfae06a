import json
import shutil
import zipfile
from dataclasses import replace
from pathlib import Path

import lasio
import numpy as np
import pytest
import segyio

from lithostep import Curve, InputError, SettingError, Well
from lithostep.formats import Pasted, read_checkshots, write_las, write_relation, write_seismic
from lithostep.formats import write_tops_in_time as write_tops
from lithostep.project import (
    CHECKSHOTS,
    SECTION,
    TIE,
    Entry,
    Project,
    SectionSettings,
    TieSetup,
    active_relation,
    calibration,
    load_project,
    named_relation,
    relation_names,
    save_project,
    section_between_wells,
    time_depth,
    well_inversion,
    well_synthetic,
    well_tie,
    with_active_relation,
    with_depth_unit,
    with_imported_relation,
    with_line,
    with_relation,
)
from lithostep.project.inversion import well_impedance
from lithostep.project.inversion_basis import basis_of
from lithostep.project.kept_relations import renaming_relation, starting_from, without_relation
from lithostep.project.seismic import lines
from lithostep.seismic import TieSettings, Traces
from lithostep.velocity import Checkshots
from lithostep.well import Datums, Survey, Top

ENDINGS = (".csv", ".las", ".txt", ".dat")
MATCH = TieSettings(frequency=30, phase_deg=0)


def synthetic(shift, stretch=0.0, unit="m", deviated=False, top=900.0, related=True):
    """A project of one well, and its true times: the checkshots' with a shift and a bulge."""
    random = np.random.default_rng(5)
    md = np.arange(top, top + 1500, 0.5)
    velocity = (2300 + 0.4 * md) * np.exp(0.08 * random.standard_normal(150)).repeat(20)
    survey = Survey(np.array([0.0, 500, 1500, 2500]), np.array([0.0, 0, 35, 50]), np.full(4, 40.0))
    curves = (Curve("DT", 1e6 / velocity, "us/m"), Curve("RHOB", np.full(len(md), 2.3), "g/cm3"))
    datums = Datums(reference=25.0, easting=431000.25, northing=6470000.5)
    tops = (Top("Top of the Upper Sand", top + 400), Top('"B" Shale', top + 900), Top("Deep", 9000))
    well = Well("15/9-X 1", md, "m", curves, datums=datums, survey=survey if deviated else None, tops=tops)
    z = well.trajectory.tvdss(md)
    twt = z[0] + 2000 * np.r_[0, np.cumsum(np.diff(z) * (1 / velocity[1:] + 1 / velocity[:-1]) / 2)]
    true = twt + shift + stretch * np.interp(twt, np.quantile(twt, [0, 0.5, 1]), [0, 1, 0])
    times = np.arange(0, 2400, 2.0)
    square = (np.pi * 0.03 * (times[:, None] - (true[20::20] + true[19:-1:20]) / 2)) ** 2
    reflections = np.diff(np.log(velocity[::20])) if related else random.standard_normal(149)
    trace = Traces((1 - 2 * square) * np.exp(-square) @ reflections, 2.0, name="Survey")
    entry = Entry(well).with_part(CHECKSHOTS, Checkshots(twt[::100] / 2000, md=md[::100]))
    entry = entry.with_part(TIE, TieSetup(replace(MATCH, most_stretch=5.0 if stretch else None)))
    project = with_line(Project().adding(with_depth_unit(entry, unit)), trace)
    return project, project.entries[0], true


@pytest.fixture(scope="module")
def late():
    return synthetic(10)


@pytest.fixture(scope="module")
def unrelated():
    return synthetic(10, related=False)


CASES = [
    (12, 0, "m", False, 900),
    (-14, 6, "ft", True, 900),
    (20, -5, "m", True, 60),
    (-20, 0, "ft", False, 60),
]


@pytest.mark.parametrize(("case", "tied_again"), list(zip(CASES, ENDINGS[::-1], strict=True)))
def test_the_exported_relation_ties_at_zero_shift(case, tied_again, tmp_path):
    project, entry, true = synthetic(*case)
    tied = active_relation(project, entry)
    assert tied.name == "Tied"
    inside = slice(300, -300)
    assert np.abs(tied.times.twt_at(entry.well.depth) - true)[inside].max() < 1.5
    plain = entry.with_part(TIE, TieSetup(MATCH))
    for ending in ENDINGS:
        write_relation(path := tmp_path / f"out{ending}", tied.times, tied.remarks)
        reading = read_checkshots(path, entry.well)
        assert 2000 * reading.value.time == pytest.approx(tied.times.twt_at(reading.value.md), abs=1e-3)
        if ending != tied_again:
            continue
        as_relation = starting_from(with_imported_relation(plain, reading), "out")
        for again, within in ((as_relation, 0.1), (plain.with_part(CHECKSHOTS, reading.value), 1)):
            tie = well_tie(project, again)
            assert tie.shift_ms == 0
            assert tie.correlation > tied.tie.correlation - 0.02
            times = named_relation(project, again, "Tied").times.twt_at(entry.well.depth)
            assert np.abs(times - tied.times.twt_at(entry.well.depth))[inside].max() < within


@pytest.mark.parametrize("ending", ENDINGS[1:])
def test_a_file_in_feet_is_read_into_a_well_in_metres(ending, late, tmp_path):
    _, entry, _ = late
    write_relation(path := tmp_path / f"feet{ending}", time_depth(with_depth_unit(entry, "ft")))
    shots = read_checkshots(path, entry.well).value
    assert 2000 * shots.time == pytest.approx(time_depth(entry).twt_at(shots.md), abs=1e-3)


def test_the_formats_have_their_programs_signs_and_names(late, tmp_path):
    project, entry, true = late
    tied = active_relation(project, entry)
    for ending in ENDINGS:
        write_relation(tmp_path / f"r{ending}", tied.times, tied.remarks)
        write_tops(tmp_path / f"t{ending}", tied.times, tied.remarks)

    def rows(name):
        return (tmp_path / name).read_text().splitlines()

    table = np.genfromtxt(tmp_path / "r.csv", delimiter=",", names=True)
    assert table.dtype.names == ("md", "tvdss", "twt_ms")
    assert f"include a shift of {tied.tie.shift_ms:+g} ms" in "".join(rows("r.las"))
    assert table["md"] - table["tvdss"] == pytest.approx(25)
    las = lasio.read(tmp_path / "r.las")
    assert (las.well.WELL.value, las.curves.TWT.unit) == ("15/9-X 1", "ms")
    assert las["TWT"] == pytest.approx(table["twt_ms"])
    time = f"{float(tied.times.twt_at(1300)):.4f}"
    assert float(time) == pytest.approx(true[800], abs=0.5)
    assert f'-1275.0000 -{time} 1300.0000 "15/9-X 1"' in rows("r.txt")
    assert rows("t.txt")[-3] == f'-1275.0000 -{time} 1300.0000 Horizon "Top of the Upper Sand" "15/9-X 1"'
    assert rows("t.txt")[-1].startswith("-8975.0000 -999 ")
    assert rows("t.dat")[1] == f"1300.0000\t{time}\tTop_of_the_Upper_Sand"
    assert rows("t.csv")[::3] == ["name,md,tvdss,twt_ms,basis", "Deep,9000,8975,,"]
    assert lasio.read(tmp_path / "t.las")["TWT"][0] == float(time)


def test_an_unknown_sea_level_is_not_made_up(late, tmp_path):
    entry = replace(late[1], well=replace(late[1].well, datums=Datums()))
    write_relation(tmp_path / "r.csv", time_depth(entry))
    write_relation(tmp_path / "r.txt", time_depth(entry))
    assert np.isnan(np.genfromtxt(tmp_path / "r.csv", delimiter=",", names=True)["tvdss"]).all()
    assert "Z" not in (tmp_path / "r.txt").read_text().splitlines()
    assert len(read_checkshots(tmp_path / "r.csv", entry.well).value) > 3000


def test_the_automatic_choice_and_its_reason(late, unrelated):
    project, entry, _ = late
    no_sonic = replace(entry, well=replace(entry.well, curves=()))
    chosen = [
        active_relation(*pair) for pair in (late[:2], unrelated[:2], (Project(), entry), (project, no_sonic))
    ]
    assert [each.name for each in chosen] == ["Tied", "Calibrated", "Calibrated", "Checkshots"]
    for each, word in zip(chosen, ("good", "does not tie", "no seismic", "no sonic"), strict=True):
        assert word in each.why
    assert "no tie" in active_relation(unrelated[0], with_active_relation(unrelated[1], "Tied")).doubt
    assert "cannot be used" in active_relation(Project(), with_active_relation(entry, "Tied")).doubt
    assert time_depth(entry) is calibration(entry).time_depth


def test_a_copy_is_frozen_saved_converted_renamed_and_removed(late, tmp_path):
    project, entry, true = late
    entry = with_relation(entry, "tied", active_relation(project, entry).times)
    assert relation_names(project, entry) == ["Checkshots", "Calibrated", "Tied", "tied 2"]
    entry = entry.with_part(TIE, TieSetup(replace(MATCH, shift_ms=-8), picks=((1500, 2),)))
    entry = renaming_relation(
        starting_from(with_active_relation(entry, "tied 2"), "tied 2"), "tied 2", "Final"
    )
    save_project(tmp_path / "p", project.replacing(with_depth_unit(entry, "ft")))
    project = load_project(tmp_path / "p")
    entry = project.entries[0]
    active = active_relation(project, entry)
    assert active.name == "Final"
    assert active.times.twt_at(entry.well.depth) == pytest.approx(true, abs=0.5)
    assert well_tie(project, entry).shift_ms == 0
    with pytest.raises(SettingError, match="already"):
        renaming_relation(entry, "Final", "calibrated")
    with pytest.raises(SettingError, match="own result"):
        well_tie(project, starting_from(entry, "Tied"))
    assert active_relation(project, without_relation(entry, "Final")).tie.shift_ms == 10


def test_a_short_table_is_followed_in_vertical_depth_and_says_where_it_ends():
    project, entry, _ = synthetic(0, deviated=True)
    bare = Entry(replace(entry.well, curves=()))

    def imported(rows):
        return with_imported_relation(bare, read_checkshots(Pasted("MD (m),TWT (ms)\n" + rows), bare.well))

    relation = active_relation(project, imported("1000,950\n2000,1600\n"))
    z = bare.well.trajectory.tvdss(np.array([1000.0, 1500, 2000, 2300]))
    expected = 950 + 650 * (z - z[0]) / (z[2] - z[0])
    assert relation.times.twt_at([1000, 1500, 2000, 2300]) == pytest.approx(expected, abs=0.01)
    assert "covers only 1000–2000 m" in relation.doubt
    with pytest.raises(InputError, match="falls with depth at 1510 m"):
        imported("1000,950\n1500,1300\n1510,1290\n2000,1600\n")
    with pytest.raises(InputError, match="two depths"):
        imported("1000,950\n")


def test_inversion_has_the_active_times_and_warns(late, unrelated):
    project, entry, _ = late
    calibrated = with_active_relation(entry, "Calibrated")
    tops = [well_impedance(project, each).top_ms[0] for each in (entry, calibrated)]
    assert tops[0] - tops[1] == pytest.approx(10)
    assert basis_of(project, entry).warnings == ()
    assert basis_of(project, calibrated).warnings[0].startswith("No tie")
    assert well_inversion(*unrelated[:2]).notes[0].startswith("No tie")
    assert (
        "20° of incidence"
        in basis_of(project, entry.with_part(TIE, TieSetup(MATCH, angle_deg=20))).warnings[-1]
    )


def test_a_section_applies_a_shift_once(demo):
    line = lines(demo)[0]
    project = with_line(Project(demo.entries[:1]), replace(line, start_ms=line.start_ms + 12))
    entry = project.entries[0]
    shift = well_tie(project, entry).shift_ms
    assert shift == pytest.approx(12, abs=1)

    def top(project=project, **settings):
        made = section_between_wells(project.with_part(SECTION, SectionSettings(**settings)))
        return made.model.wells[0].times[[0, -1]] + made.shift_ms

    before = top(times="calibrated")
    assert top(shift_ms=5) == pytest.approx(before + 5)
    for settings in ({}, {"tied_to": entry.id}, {"tied_to": entry.id, "shift_ms": 5, "times": "active"}):
        assert top(**settings) == pytest.approx(before + shift, abs=1e-3)
    shots = section_between_wells(project.replacing(with_active_relation(entry, "Checkshots")))
    assert shots.relations == ("Checkshots",)
    contrasts = [
        np.diff(np.log(each.model.wells[0].velocity)) for each in (shots, section_between_wells(project))
    ]
    assert np.corrcoef(contrasts)[0, 1] > 0.95


@pytest.mark.parametrize("stored", [None, {"phase_deg": 10.0}])
def test_a_released_section_keeps_its_calibrated_times(stored, tmp_path):
    path = Path(shutil.copy(Path(__file__).parent / "samples" / "format-1.lithostep", tmp_path))
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    document = json.loads(members["lithostep.json"])
    document["parts"] |= {"section": stored} if stored else {}
    with zipfile.ZipFile(path, "w") as archive:
        for name, held in (members | {"lithostep.json": json.dumps(document)}).items():
            archive.writestr(name, held)
    assert load_project(path).get(SECTION) == SectionSettings(
        **stored or {}, times="calibrated", steered=False
    )


def test_the_synthetic_carries_the_wells_name_and_place(demo, tmp_path):
    entry = demo.entries[1]
    write_seismic(tmp_path / "s.sgy", well_synthetic(demo, entry, well_tie(demo, entry)))
    with segyio.open(tmp_path / "s.sgy", ignore_geometry=True) as file:
        assert b"WELL: Birch-2 (synthetic)" in bytes(file.text[0])
        place = [file.header[0][byte] / -file.header[0][71] for byte in (181, 185)]
    assert place == pytest.approx([entry.well.datums.easting, entry.well.datums.northing], abs=0.01)


def test_the_command_writes_all_or_none_and_warns_of_no_tie(cli, unrelated, tmp_path, monkeypatch):
    project, entry, _ = unrelated
    monkeypatch.chdir(tmp_path)
    write_las("w.las", entry.well)
    write_seismic("s.sgy", lines(project)[0])
    write_relation("shots.csv", named_relation(project, entry, "Checkshots").times)
    Path("tops.csv").write_text("name,md\nSand,1300\n")
    tie = ("tie", "w.las", "--time-depth", "shots.csv", "--seismic", "s.sgy", "--save-time-depth", "r.csv")
    for more, cause in (
        (("--save-tops", "t.csv"), "--tops"),
        (("--save-time-depth", "r.xyz"), "must end in"),
        (("--save-time-depth", "shots.csv"), "is an input"),
    ):
        status, _, said = cli(*tie, *more)
        assert (status, cause in said, Path("r.csv").exists()) == (2, True, False)
    _, printed, said = cli(*tie, "--tops", "tops.csv", "--save-tops", "t.csv", "-o", "o.sgy", "--json")
    assert "Warning about r.csv, t.csv: The verdict is “no tie”" in said
    time = float(Path("t.csv").read_text().split(",")[-2])
    assert time == pytest.approx(time_depth(entry).twt_at(1300) + json.loads(printed)["shift_ms"], abs=0.01)
    with segyio.open("o.sgy", ignore_geometry=True) as file:
        assert b"WELL: 15/9-X 1" in bytes(file.text[0])
        assert file.header[0][181] == 43100025


FIELD = {
    "torosa1": (
        "Torosa1Decim.LAS --sonic BATC --density RHOZ --kb 20.8 --deviation Torosa1_dev.txt "
        "--seismic Torosa1_seismic_alongwell_0_0.sgy --window 2470:2980",
        "Torosa1_checkshots.csv",
    ),
    "volve_19A": (
        "15_9-19.csv --deviation volve_path_15_9-19_A.txt --seismic volve_5_9_19A_Seismic_0_0.sgy "
        "--window 2490:2760",
        "volve_checkshot_15_9_19A.txt",
    ),
}


@pytest.mark.parametrize(
    ("well", "stretch"),
    [
        ("torosa1", ["--stretch"]),
        ("volve_19A", []),
        ("volve_19A", ["--stretch"]),
    ],
)
def test_field_wells_tie_again_at_zero_shift(well, stretch, cli, field_data, tmp_path, monkeypatch):
    monkeypatch.chdir(field_data / "ties" / well)
    options, shots = FIELD[well]

    def tie(*more):
        return json.loads(cli("tie", *options.split(), "--json", *more)[1])

    saved = [tmp_path / f"out{ending}" for ending in ENDINGS]
    first = tie("--checkshots", shots, *stretch, *(f"--save-time-depth={path}" for path in saved))
    assert first["shift_ms"] != 0
    for way in (
        ("--checkshots", saved[0]),
        *(("--checkshots", shots, "--time-depth", path) for path in saved),
    ):
        again = tie(*way)
        assert again["shift_ms"] == 0
        assert again["correlation"] == pytest.approx(first["correlation"], abs=0.01)


def test_an_imported_relation_does_not_pass_its_times_off_as_measured(tmp_path):
    project, entry = synthetic(10)[:2]
    entry = replace(entry, well=replace(entry.well, tops=(Top("Shallow", 50), Top("Logged", 1200))))
    write_relation(tmp_path / "mine.csv", named_relation(project, entry, "Calibrated").times)
    entry = with_imported_relation(entry, read_checkshots(tmp_path / "mine.csv", entry.well))
    entry = with_relation(entry, "Copy", named_relation(project, entry, "mine").times)
    bases = []
    for name in ("Calibrated", "mine", "Copy"):
        write_tops(tmp_path / "tops.csv", named_relation(project, entry, name).times)
        bases.append([row.rpartition(",")[2] for row in (tmp_path / "tops.csv").read_text().splitlines()[1:]])
    assert bases == [["assumed", "measured"], ["imported"] * 2, ["imported"] * 2]

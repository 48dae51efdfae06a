"""Public tables, against their own text parted in the plainest way that suits each."""

import csv

import numpy as np
import pytest

from lithostep.formats.tables import LOGS, Choices, load_table, read_survey, read_table, read_tops

# File: separator, lines above the data, and the titles of the first columns.
TABLES = {
    "tables/Petrel_checkshots.ascii": (None, 15, ["X", "Y", "Z", "TWT picked", "MD", "Well"]),
    "tables/Well A checkshot.txt": (None, 4, ["depth MDRKB (m)", "Tcorr oneway time (ms)"]),
    "ties/torosa1/Torosa1_checkshots.csv": (",", 1, ["MD (m)", "TVDSS (m)", "OWT (s)"]),
    "ties/volve_19A/volve_checkshot_15_9_19A.txt": (
        None,
        1,
        ["Curve Name", "TVDBTDD", "TVD", "TVDSS", "Two Way Time"],
    ),
    "vsp/NGL_NearOffset_P_velocity.csv": (
        ",",
        1,
        ["Depth", "P wave first break ms", "P wave first break, s"],
    ),
    "dips/48_19a-C2_DipJK.csv": (",", 2, ["wellName", "datasetName", "TDEP", "AvgCali", "Azimuth"]),
    "dips/INJ1_structures.txt": ("\t", 2, ["Depth", "Azimuth", "Dip", "Aperture", "Type"]),
    "dips/geolog_test_sinusoids.csv": (",", 2, ["DEPTH", "AWIDTH", "AZIMUTH"]),
    "dips/wellcad_WCL_export.csv": (",", 2, ["Feature Depth", "Depth", "Azimuth", "Dip"]),
    **{
        f"directions/{name}": (None, 0, ["", ""])
        for name in ("fishrot.out", "nam_180-200.txt", "pt_rot_panA.out")
    },
    **{
        f"directions/{name}": (None, 0, [""] * 3)
        for name in ("di_vgp_example.dat", "nam_panA.frp", "vgp_di_example.dat")
    },
}
# File: separator, lines above the data, and the places of depth, inclination and azimuth.
SURVEYS = {
    "tables/15_9-F-12_Survey_Data.csv": (",", 1, [0, 1, 2]),
    "tables/P-129_deviation_survey.csv": (",", 1, [0, 1, 2]),
    "tables/P11-A-02_SURV.csv": (",", 1, [0, 1, 2]),
    "tables/well_f12_deviation.asc": (None, 17, [0, 8, 10]),
    "ties/torosa1/Torosa1_dev.txt": (None, 2, [1, 2, 3, 4, 5, 6]),
    "ties/volve_19A/volve_path_15_9-19_A.txt": (None, 0, [0, 1, 2]),
}


def rows_of(path, separator, skipped):
    lines = path.read_text("utf-8-sig").splitlines()[skipped:]
    return [[cell.strip(' "') for cell in line.split(separator)] for line in lines if line.strip()]


@pytest.mark.parametrize("name", TABLES)
def test_cells_and_titles(field_data, name):
    separator, skipped, titles = TABLES[name]
    columns = load_table(field_data / name).columns[: len(titles)]
    assert [column.title for column in columns] == titles
    expected = [tuple(row[: len(titles)]) for row in rows_of(field_data / name, separator, skipped)]
    assert list(zip(*(column.cells for column in columns), strict=True)) == expected


@pytest.mark.parametrize("name", SURVEYS)
def test_surveys(field_data, name):
    separator, skipped, places = SURVEYS[name]
    written = np.array(
        [[row[i] for i in places] for row in rows_of(field_data / name, separator, skipped)], float
    )
    expected = np.unique(written.reshape(-1, 3), axis=0)
    survey = read_survey(field_data / name).value
    np.testing.assert_array_equal(
        [survey.depth, survey.inclination, survey.azimuth], expected.T % [[np.inf], [np.inf], [360]]
    )


@pytest.mark.parametrize(
    ("name", "skipped", "places"),
    [("15_9_19_SR_TOPS_NPD.csv", 0, (0, 1)), ("L07-01_Stratigraphy_Data.csv", 1, (1, 2))],
)
def test_tops(field_data, name, skipped, places):
    expected = [
        (row[places[0]], float(row[places[1]])) for row in rows_of(field_data / "wells" / name, ",", skipped)
    ]
    assert [(top.name, top.depth) for top in read_tops(field_data / "wells" / name).value] == expected


def test_tops_of_every_volve_well(field_data):
    path = field_data / "wells/Volve_well_picks_modified.csv"
    rows = list(csv.DictReader(path.read_text().splitlines()))
    for well in {row["WELL"] for row in rows}:
        expected = {(row["PICKS"], float(row["DEPTH"])) for row in rows if row["WELL"] == well}
        assert {
            (top.name, top.depth) for top in read_tops(path, choices=Choices(well=well)).value
        } == expected


def test_logs(field_data):
    path = field_data / "ties/volve_19A/15_9-19.csv"
    titles, units, *rows = rows_of(path, ",", 0)
    expected = np.array([[cell or "nan" for cell in row] for row in rows], float)
    well = read_table(path, LOGS).value
    assert [(curve.name, curve.unit) for curve in well.curves] == list(zip(titles, units, strict=True))[1:]
    values = np.column_stack([well.depth, *(curve.values for curve in well.curves)])
    np.testing.assert_array_equal(values, np.where(expected == -999, np.nan, expected))

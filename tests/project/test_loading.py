"""Loading a field from many files. All the logs here are synthetic."""

import sys
import zipfile

import numpy as np
import pytest

from lithostep import Cancelled, Control, InputError
from lithostep.formats import Choices
from lithostep.formats.files import gathering
from lithostep.project import CHECKSHOTS, FileChoice, load_field, plan_import


def las(name="PLOVER", uwi="", seed=0, curve="GR.GAPI", unit="M", first=100, header=""):
    values = np.random.default_rng(seed).uniform(30, 120, 60)
    rows = "".join(f"{first + row / 2} {value:.2f}\n" for row, value in enumerate(values))
    start = f"~V\nVERS. 2.0:\nWRAP. NO:\n~W\nWELL. {name}:\nUWI. {uwi}:\n{header}"
    return f"{start}~C\nDEPT.{unit} :\n{curve} :\n~A\n{rows}"


def at(x):
    return f"XCOORD.M {x} :\nYCOORD.M 6500000 :\n"


@pytest.fixture
def folder(tmp_path_factory):
    def written(files):
        root = tmp_path_factory.mktemp("field")
        for name, text in files.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(text)
        return root

    return written


def wells(project):
    return {entry.well.name: entry.well for entry in project.entries}


def tops(well):
    return [(top.name, top.depth) for top in well.tops]


def report(plan):
    return {file.name: file for file in plan.files}


@pytest.mark.parametrize(
    ("first", "second", "count", "doubted"),
    [
        (las(uwi="05-777-10001"), las(uwi="05-777-10002"), 2, False),
        (las(uwi="05-777-10001"), las("Other", "0577710001", 1, "SP.MV"), 1, False),
        (las(), las(), 1, False),
        (las(), las(seed=1), 2, True),
        (las(), las(curve="SP.MV"), 2, True),
        (las("ELM 4"), las("Elm-4", curve="SP.MV"), 1, True),
        (las("ELM 4"), las("ELM 4", seed=1), 2, True),
        (las(header=at(431000)), las(curve="SP.MV", header=at(431000)), 1, False),
        (las(header=at(431000)), las(seed=1, header=at(431000)), 2, True),
        (las("ELM 4", header=at(431000)), las("ELM 4", curve="SP.MV", header=at(433000)), 2, True),
        (las("NO 15/9-1"), las("UK 15/9-1"), 2, False),
    ],
    ids=range(11),
)
def test_files_are_joined_only_on_evidence(folder, first, second, count, doubted):
    plan = plan_import(folder({"a.las": first, "b.las": second}))
    assert len(plan.project.entries) == count
    assert any("oined" in text or "apart" in text for text in plan.files[1].doubts) == doubted


def test_a_name_that_differing_wells_share_joins_nothing(folder):
    root = folder(
        {"a.las": las("UNIT 7"), "b.las": las("UNIT 7", curve="SP.MV"), "c.las": las("UNIT 7", seed=1)}
    )
    project = load_field(root)
    assert list(wells(project)) == ["UNIT 7 (a)", "UNIT 7 (b)", "UNIT 7 (c)"]
    assert len(plan_import(root / "c.las", project).project.entries) == 3


def test_different_uwis_are_not_joined_even_on_request(folder):
    root = folder({"a.las": las(uwi="05-777-10001"), "b.las": las(uwi="05-777-10002")})
    plan = plan_import(root, files={"b.las": FileChoice(well=1)})
    assert "UWI" in plan.files[1].problem and plan.project.entries[0].well.names == ("GR",)


def test_tables_of_many_wells_go_to_their_wells(folder):
    root = folder(
        {
            "logs.csv": "Well,Depth (m),GR\nA-1,100,50\nA-1,101,60\nB-2,200,70\nB-2,201,80\n",
            "tops.csv": "Well,Name,Level,MD\nA-1,Ash,GP,90\n"
            "A-1,Coal,Bed,95\nA-1,Coal,Bed,99\nB-2,Ash,GP,190\n",
            "paths.csv": "Well,MD,Inc,Azi\nB-2,0,0,0\nB-2,300,10,45\nA-1,0,0,0\nA-1,200,5,90\n",
            "shots.csv": "Well,MD,TWT (ms)\nA-1,100,100\nA-1,200,190\nB-2,150,140\nB-2,300,260\n",
            "heads.csv": "Well,X,Y,KB\nB-2,432000,6500000,31\nA-1,431000,6500000,25\n",
        }
    )
    first, second = load_field(root).entries
    assert [(t.name, t.depth, t.level) for t in first.well.tops] == [
        ("Ash", 90, "group"),
        ("Coal", 95, "bed"),
        ("Coal", 99, "bed"),
    ]
    assert second.well["GR"].values.tolist() == [70, 80] and tops(second.well) == [("Ash", 190)]
    assert [each.well.survey.azimuth[-1] for each in (first, second)] == [90, 45]
    assert [each.well.datums.reference for each in (first, second)] == [25, 31]
    assert [each.get(CHECKSHOTS).depth[-1] for each in (first, second)] == [200, 300]


@pytest.mark.parametrize(("title", "depth"), [("MD", 110), ("MD (ft)", 110), ("MD (m)", 110 / 0.3048)])
def test_logs_find_the_well_that_a_table_made(folder, title, depth):
    project = load_field(folder({"tops.csv": f"Well,Formation,{title}\nPlover,Ash,110\nSnipe,Ash,120\n"}))
    project = plan_import(folder({"a.las": las(unit="F")}), project).project
    well = wells(project)["Plover"]
    assert len(project.entries) == 2 and (well.depth_unit, well.depth[0], len(well.depth)) == ("ft", 100, 60)
    assert well.tops[0].depth == pytest.approx(depth)


def test_a_national_table_makes_its_wells_only_when_asked(folder):
    rows = "".join(f"7/1-{number},Ash,110\n" for number in range(1, 121))
    root = folder({"a.las": las("7/1-3"), "tops.csv": f"Well,Formation,MD\n{rows}"})
    notes = []
    (entry,) = load_field(root, notes=notes).entries
    assert tops(entry.well) == [("Ash", 110)] and "119 wells without logs are left out" in notes[0].text
    assert len(load_field(root, empty_wells=True).entries) == 120


def test_logs_without_a_name_take_it_from_the_well_table_or_their_file(folder):
    logs = "Depth (m),GR\n100,50\n101,60\n"
    files = dict.fromkeys(["x.csv", "31_2-1_A.csv", "Elm 4/logs.csv"], logs)
    project = load_field(folder(files | {"wells.csv": "well,file,x,y\nOak 1,x.csv,431000,6500000\n"}))
    assert set(wells(project)) == {"Oak 1", "31/2-1 A", "Elm 4"}
    assert wells(project)["Oak 1"].datums.easting == 431000


def test_a_well_table_tells_the_files_of_a_lease_apart(folder):
    heads = "well,file,x,y\nP1,a.las,431000,6500000\nP2,b.las,432000,6500000\nP1,c.las,431000,6500000\n"
    files = {"a.las": las(), "b.las": las(), "c.las": las(curve="SP.MV"), "wells.csv": heads}
    found = wells(load_field(folder(files | {"tops.csv": "well,name,md\nP2,Ash,110\n"})))
    assert {name: (well.names, tops(well)) for name, well in found.items()} == {
        "P1": (("GR", "SP"), []),
        "P2": (("GR",), [("Ash", 110)]),
    }


def test_a_table_that_names_no_well_follows_its_name_or_folder_or_asks(folder):
    picks = "Formation,MD\nAsh,110\nElm,120\n"
    names = ["A-1_tops.csv", "north/tops.csv", "A-1_B_tops.csv", "A-11_tops.csv"]
    plan = plan_import(folder({"a.las": las("A-1"), "north/b.las": las("B-2")} | dict.fromkeys(names, picks)))
    placed = [[plan.project.entry(each).well.name for _, each in report(plan)[name].wells] for name in names]
    assert placed == [["A-1"], ["B-2"], [], []]


def test_formation_names_sample_by_sample_give_tops(folder):
    rows = "".join(f"{100 + row},{['Ash', 'Elm', 'Ash'][row // 4]},{50 + row}\n" for row in range(12))
    (entry,) = load_field(folder({"a.csv": f"Depth (ft),Formation,GR\n{rows}"})).entries
    assert tops(entry.well) == [("Ash", 100), ("Elm", 104), ("Ash", 108)]


def test_logs_without_a_depth_unit_follow_the_field(folder):
    root = folder(
        {"a.las": las("A-1", unit="F"), "b.las": las("B-2", unit=""), "c.csv": "Depth,GR\n1,50\n2,60\n"}
    )
    plan = plan_import(root)
    assert [(e.well.depth_unit, e.well.depth[0]) for e in plan.project.entries] == [
        ("ft", 100),
        ("ft", 100),
        ("ft", 1),
    ]
    assert all("took ft" in file.doubts[0] for file in plan.files[1:])
    assert "no unit" in plan_import(root / "b.las").files[0].problem
    stated = {root / "b.las": FileChoice(choices=Choices(units={"depth": "m"}))}
    assert load_field(root, files=stated).entries[1].well.depth_unit == "m"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows lets only some users make symbolic links")
def test_other_files_are_listed_with_the_reason(folder):
    others = {
        "README.txt": "1 2\n3 4\n",
        "r.pdf": "%PDF-1.4",
        "empty.las": "",
        "n.txt": "1 5\n2 7\n",
        "z.zip": "PK\3\4",
    }
    others["perforations.csv"] = "Well,Depth,Shots\nPlover,105,12\nPlover,112,6\n"
    root = folder({"a.las": las(), ".git/x.las": las("B-2")} | others)
    (root / "loop").symlink_to(root)
    plan = plan_import(root)
    assert {file.name for file in plan.files if file.problem} == {*others, "loop"}
    assert list(wells(plan.project)) == ["PLOVER"]
    with pytest.raises(InputError, match="PDF"):
        load_field(root, files={root / "r.pdf": "tops"})


def test_each_sheet_of_a_workbook_is_a_table(folder):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in (["Well", "Formation", "MD"], ["A-1", "Ash", 110]):
        book.active.append(row)
    heads = book.create_sheet("Heads")
    for row in (["Well", "X", "Y"], ["A-1", 431000, 6500000]):
        heads.append(row)
    root = folder({"a.las": las("A-1")})
    book.save(root / "field.xlsx")
    (entry,) = load_field(root).entries
    assert tops(entry.well) == [("Ash", 110)] and entry.well.datums.easting == 431000


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return path


def test_a_zip_is_read_through_its_folders_and_nothing_leaves_it(tmp_path):
    inner = zipped(tmp_path / "inner.zip", {"c.las": las("C-3")}).read_bytes()
    outside = str(tmp_path / "out.las")
    files = {"x/y/a.las": las("A-1"), "x\\b.las": las("B-2"), "more.zip": inner, "__MACOSX/._a.las": "x"}
    plan = plan_import(zipped(tmp_path / "f.zip", files | {"../up.las": las("U-1"), outside: las("O-1")}))
    assert set(wells(plan.project)) == {"A-1", "B-2", "C-3"}
    assert ["leads out" in file.problem for file in plan.files if file.problem] == [True, True]
    assert {path.name for path in tmp_path.iterdir()} == {"inner.zip", "f.zip"}
    assert not report(plan)["x/y/a.las"].path.exists()


@pytest.mark.parametrize(
    ("limit", "said"), [("MOST_FILES", "files"), ("MOST_UNPACKED_BYTES", "unpacked up to")]
)
def test_a_zip_is_bounded(tmp_path, monkeypatch, limit, said):
    monkeypatch.setattr(gathering, limit, 1)
    plan = plan_import(zipped(tmp_path / "f.zip", {"a.las": las(), "b.las": las()}))
    assert said in plan.files[0].problem and not plan.project.entries


def test_cancelling_stops_between_files(folder):
    control = Control(lambda done: done and control.cancel())
    with pytest.raises(Cancelled):
        load_field(folder({"a.las": las(), "b.las": las(), "c.las": las()}), control=control)


@pytest.mark.parametrize(("name", "count"), [("troll", 12), ("utsira", 8), ("panoma", 9)])
def test_public_fields(field_data, name, count):
    found = wells(load_field(field_data / "correlation" / name)).values()
    assert len(found) == count
    assert all(w.curves and w.tops and (w.datums.easting or w.datums.latitude) for w in found)


def test_tops_follow_the_names_that_a_table_of_heads_gives_to_files(tmp_path):
    for stem, header in (("1", "2"), ("2", "1")):
        (tmp_path / f"{stem}.las").write_text(las(header, seed=int(stem)))
    (tmp_path / "wells.csv").write_text("well,x,y,file\n1,1000,500,1.las\n2,4000,500,2.las\n")
    (tmp_path / "tops.csv").write_text("well,name,md\n1,Coal,110\n2,Coal,120\n")
    wells = [entry.well for entry in load_field(tmp_path).entries]
    assert [(well.datums.easting, well.tops[0].depth) for well in wells] == [(1000, 110), (4000, 120)]

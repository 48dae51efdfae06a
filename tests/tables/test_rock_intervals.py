import numpy as np
import pytest

from lithostep import Curve, InputError, Well
from lithostep.blocking import Labels, RockInterval
from lithostep.blocking.lithology.labels import label_curves, named_alike, overlaid
from lithostep.formats import Choices, Pasted, read_rock_intervals, write_rock_intervals
from lithostep.formats.inputs.rock_descriptions import main_rock
from lithostep.formats.inputs.rock_names import plain_name
from lithostep.formats.inputs.rocks import ROCKS
from lithostep.formats.tables import load_table
from lithostep.formats.tables.guessing import guess_kind
from lithostep.project.loading.kinds import LOADERS

WELL = Well("A-1", np.arange(100, 140, 0.5))
TWO = [(100, 110, "Sandstone"), (110, 120, "Shale")]


def read(text, well=WELL, **options):
    reading = read_rock_intervals(Pasted(text), well, Choices(options=options))
    warnings = " ".join(note.text for note in reading.notes if note.severity == "warning")
    return [(round(each.top, 3), round(each.base, 3), each.rock) for each in reading.value], warnings


def kind_of(text):
    return guess_kind(load_table(Pasted(text)), [*(each.kind for each in LOADERS.values()), ROCKS]).key


@pytest.mark.parametrize(
    "text",
    [
        "top,base,rock\n100,110,Sandstone\n110,120,Shale\n",
        "Lithology;Depth from (m);Depth to (m)\nSHALE;110,0;120,0\nsst.;100,0;110,0\n",
        "From (ft),To (ft),Lith\n328.084,360.8924,sandstones\n360.8924,393.7008,Sh\n",
        "Top,Thickness,Facies\n100,10,Sandstne\n110,10,shale\n",
        "Top,Lithology\n100,Sand stone\n110,Shale\n120,\n",
        "Depth,Lithology\n100,Sandstone\n110,Shale\n120,No recovery\n",
        "Well,Top,Base,Rock\nB-2,1,2,Coal\nA-1,100,110,Sandstone\nA-1,110,120,Shale\n",
        "100\t110\tSandstone\n110\t120\tShale\n",
        "Top,Base,Name\n100,110,Sandstone\n110,120,Shale\n",
        "Formation,Top,Base,Lithology,Description\nHugin,100,110,Sandstone,fine\nHugin,110,120,Shale,dark\n",
        'Top,Base,Description\n100,110,"SANDSTONE: grey, with shale"\n110,120,Dark silty shale with sand\n',
    ],
)
def test_forms_of_one_table(text):
    assert read(text)[0] == TWO
    assert kind_of(text) == "intervals"


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Formation,Top,Base,Lithology\nHugin,100,110,Sandstone\nDraupne,110,120,Shale\n", "tops"),
        ("Name,Top,Base\nBunter Sandstone,100,110\nKimmeridge Clay,110,120\n", "tops"),
        ("Bunter Sandstone,100\nKimmeridge Clay,110\nChalk,120\n", "tops"),
        ("Rock,GR min,GR max,weight\nSandstone,0,60,1\nShale,60,200,1\n", "rocks"),
        ("Name,GR from,GR to\nSandstone,0,60\nShale,60,200\n", "rocks"),
        ("Lithology,GR from,GR to,RHOB from,RHOB to\nSand,0,60,2,2.4\nShale,60,200,2.2,2.7\n", "rocks"),
        ("Name,Depth from,Depth to\nHugin,100,110\nDraupne,110,120\n", "tops"),
        ("Name,Top MD,GR min,GR max\nHugin,100,10,60\nDraupne,110,90,200\n", "tops"),
        ("Depth,GR,Lithology\n100,30,Sandstone\n100.5,90,Shale\n101,95,Shale\n", "logs"),
        ("Depth,CPOR,CKH,Lithology\n100,21,300,Sandstone\n100.4,5,0.1,Shale\n101.3,7,1,Shale\n", "plugs"),
    ],
)
def test_other_tables_with_rocks_keep_their_kind(text, kind):
    assert kind_of(text) == kind


def test_repairs_are_reported():
    rows, warnings = read("top,base,rock\n120,100,Shale\n104,105,Coal\n125,125,Marl\n130,131,A\n130,131,B\n")
    assert rows == [(100, 104, "Shale"), (104, 105, "Coal"), (105, 120, "Shale")]
    assert all(word in warnings for word in ("swapped", "overlaps", "no thickness", "both were left out"))
    assert "Check the unit" in read("top,base,rock\n330,360,Shale\n")[1]
    with pytest.raises(InputError, match="no row has"):
        read("top,base,rock\n100,110,no recovery\n")


def test_the_last_top_has_no_base_unless_asked():
    text = "top,rock\n100,65000.0\n110,30000\n"
    rows, warnings = read(text)
    assert rows == [(100, 110, "65000")]
    assert "where 30000 ends" in warnings
    assert read(text, last="bottom")[0][1] == (110, 140, "30000")


@pytest.mark.parametrize(
    ("text", "rock"),
    [
        ("Light grey, fine grained sandstone with shale laminae", "Sandstone"),
        ("Calcite-cemented sst, rare coal", "Sandstone"),
        ("Shale interbedded with sandstone", "Sandstone/shale"),
        ("Grey, clay-rich, dolomitic limestone", "Limestone"),
        ("Shale clast conglomerate", "Conglomerate"),
        ("Rubble, broken, with coal", ""),
        ("Sandstone 20%, shale 80%", "Shale"),
        ("20% sst 70-80% clyst", "Claystone"),
        ("Sst/sh 30/70", "Shale"),
        ("Sandstone (50%), shale (50%)", "Sandstone/shale"),
        ("Sandstone with 10% clay", "Sandstone"),
        ("Sandstone, 20% porosity", "Sandstone"),
        ("Salt and pepper sandstone", "Sandstone"),
        ("Shale, coal black", "Shale"),
        ("Shaly sandstone", "Shaly sand"),
        ("Sandstone, grey, argillaceous", "Shaly sand"),
        ("Slightly shaly sandstone", "Sandstone"),
        ("Sandstone with shaly laminae", "Sandstone"),
        ("Thin limestone stringers in shale", "Shale"),
        ("Rare coal and clay clasts in sandstone", "Sandstone"),
        ("Sandstone with clay clasts in silt", "Sandstone"),
        ("Siltstone, no sandstone", "Siltstone"),
        ("Limestone: mudstone to wackestone", "Limestone"),
        ("Sandstone and shale, mainly shale", "Shale"),
    ],
)
def test_main_rock(text, rock):
    assert main_rock(text) == rock


@pytest.mark.parametrize(
    "text",
    [
        "Sandstone or shale",
        "Sandstone, grey; shale, black",
        "Shale overlain by sandstone",
        "Sandstone 40%, shale 30%, coal 30%",
        "Sandstone 20%, shale",
        "Limestone?",
        "As above, shale increasing",
    ],
)
def test_an_ambiguous_description_is_left_out_with_a_warning(text):
    rows, warnings = read(f'top,base,rock\n100,110,"Coal, black"\n110,120,"{text}"\n')
    assert rows == [(100, 110, "Coal")]
    assert f"'{text}'" in warnings and "left out" in warnings and "'Coal, black' is Coal" in warnings


def test_likely_label_curves_come_first():
    values = {"X_LITHOFACIES_CONFIDENCE": 1, "ZONE": 2, "FACIES": 3, "X_LITHOLOGY": 65000}
    well = Well("A-1", WELL.depth, curves=tuple(Curve(n, np.full(80, v)) for n, v in values.items()))
    assert [curve.name for curve in label_curves(well)] == list(values)[::-1]


def test_names_that_differ_stay_apart():
    names = ["Siltstone", "Sandstone", "Shaly sand", "Sandy shale", "Facies 1A", "Facies 1B", "HST", "Sand A"]
    assert [plain_name(name.swapcase()) for name in names] == names


def test_overlaying_equals_painting_and_survives_a_file(tmp_path):
    random = np.random.default_rng(0)
    codes = Curve("LITH", np.repeat([1, np.nan, 65000, 1], 20))
    well = Well("A-1", WELL.depth, curves=(codes,))
    for _ in range(20):
        ends = np.sort(random.integers(400, 560, (6, 2)) / 4).tolist()
        painted = tuple(RockInterval(*pair, str(random.choice(["Coal", "Marl"]))) for pair in ends)
        assert (Labels(painted=overlaid(painted)).names(well) == Labels(painted=painted).names(well)).all()
        write_rock_intervals(tmp_path / "l.csv", [(well, Labels("LITH", painted))])
        back = Labels(painted=read_rock_intervals(tmp_path / "l.csv", well).value)
        assert (back.names(well) == Labels("LITH", painted).names(well)).all()


def test_words_join_the_codes_of_a_curve():
    coded = Well("B-2", WELL.depth, curves=(Curve("LITH", np.full(80, 65000.0)),))
    core = Labels(
        painted=tuple(RockInterval(n, n + 1, rock) for n, rock in enumerate(["Shale", "Coal", "COAL"]))
    )
    (_, labels), _ = named_alike([(WELL, core), (coded, Labels("LITH"))])
    assert [each.rock for each in labels.painted] == ["65000", "Coal", "Coal"]

import pickle
from dataclasses import replace

import pytest

from lithostep import InputError, SettingError
from lithostep.blocking import Labels, Rock, RockInterval, RockTable, learn_rocks, preset_rocks
from lithostep.formats import Pasted, read_rocks, read_table, write_rocks
from lithostep.formats.inputs.rocks import ROCKS
from lithostep.project import Entry
from lithostep.project.blocking import layer_confidence, layer_ladder, layer_model, with_net_rocks
from sample_project import sample_well


def test_dots_make_a_new_row_net_and_later_patterns_change_nothing():
    sand, shale = Rock("A", pattern="dots"), Rock("B")
    assert RockTable((sand, shale, Rock("C", pattern="dots", net=False))).net_rocks == ("A",)
    redrawn = RockTable((replace(sand, pattern="bricks"), replace(shale, pattern="dots")))
    assert (redrawn.net_rocks, redrawn.sandstones) == (("A",), ("B",))
    with pytest.raises(SettingError, match="True or False"):
        Rock("A", net="no")


def test_the_rows_of_a_rock_agree_whichever_is_removed():
    table = RockTable((Rock("A", net=True), Rock("A"), Rock("B"), Rock("B", net=True)))
    assert table.net_rocks == table.with_row(0, None).net_rocks == table.with_row(2, None).net_rocks == ("A",)


def test_a_net_rock_without_a_row_stays_net_when_it_gets_one():
    table = preset_rocks().with_net(["Odd"])
    grown = table.with_row(len(table.rows), table.new_rock("Odd"))
    assert (table.net_rocks, grown.net_rocks, grown.net_without_rows) == (("Odd",), ("Odd",), ())


def test_a_row_pickled_without_net_goes_by_its_dots():
    rock = Rock("A", pattern="dots")
    del vars(rock)["net"]
    assert pickle.loads(pickle.dumps(rock)).net is True
    assert pickle.loads(pickle.dumps(Rock("A", pattern="dots", net=False))).net is False


def test_learning_keeps_the_ticks():
    beds = ((1000, 1009, "Shale"), (1010, 1024, "Sandstone"), (1040, 1050, "Limestone"))
    examples = [(sample_well(), Labels(painted=tuple(RockInterval(*bed) for bed in beds)))]
    assert learn_rocks(examples, ["GR"]).net_rocks == ("Sandstone",)
    ticked = preset_rocks().with_net(["Limestone"])
    assert learn_rocks(examples, ["GR"], looks=ticked).net_rocks == ("Limestone",)


def test_other_net_rocks_reuse_every_result():
    entry = Entry(sample_well())
    ticked = with_net_rocks(entry, ["Shale"])
    assert layer_model(ticked).fit is layer_model(entry).fit
    assert layer_confidence(ticked).boundary is layer_confidence(entry).boundary
    assert layer_confidence(ticked).model is layer_model(ticked)
    assert layer_ladder(ticked)[0].fit is layer_ladder(entry)[0].fit
    for each, net in ((entry, ("Sandstone",)), (ticked, ("Shale",))):
        assert (
            layer_model(each).settings.rocks.net_rocks
            == layer_ladder(each)[0].settings.rocks.net_rocks
            == net
        )


@pytest.mark.parametrize("net", [(), ("Shale", "Limestone")])
def test_ticks_read_back_from_csv(tmp_path, net):
    write_rocks(tmp_path / "rocks.csv", preset_rocks().with_net(net))
    assert read_rocks(tmp_path / "rocks.csv").net_rocks == net


@pytest.mark.parametrize(
    ("yes", "no"), [("Yes", "NO"), ("TRUE", "false"), ("1", "0"), ("1.0", "-"), ("x", "")]
)
def test_ticks_as_people_type_them(yes, no):
    text = f"Rock,Net,GR max\nSandstone,{no},40\nChalk,,50\nChalk,{yes},60\n"
    assert read_rocks(Pasted(text)).net_rocks == ("Chalk",)


def test_without_the_column_dots_are_net_and_a_note_says_so():
    reading = read_table(Pasted("name,pattern,GR max\nSandstone,bricks,40\nGrit,dots,50\n30000,,60\n"), ROCKS)
    assert reading.value.net_rocks == ("Grit", "30000")
    assert any("dots (Grit, 30000)" in str(note) for note in reading.notes)


@pytest.mark.parametrize(
    ("cell", "message"),
    [("maybe", "line 3: 'maybe'"), ("0.5", "line 3: '0.5'"), ("no", "line 3: A is net in")],
)
def test_an_unclear_tick_is_refused_with_its_line(cell, message):
    with pytest.raises(InputError, match=message):
        read_rocks(Pasted(f"name,net,GR max\nA,yes,40\nA,{cell},50\n"))

"""Depths whose unit stands in a column beside them."""

import pytest

from lithostep import Well
from lithostep.formats import Pasted, Question, read_tops
from lithostep.formats.results.tops import write_field_tops
from lithostep.well import Top


def test_exported_tops_of_wells_in_both_units_come_back_in_either(tmp_path):
    wells = [
        Well(name, [0, 9000], unit, tops=(Top("Sand", 1000),)) for name, unit in (("A", "ft"), ("B", "m"))
    ]
    write_field_tops(tmp_path / "tops.csv", wells)
    depths = [read_tops(tmp_path / "tops.csv", Well(name, [0, 9000])).value[0].depth for name in "AB"]
    assert depths == pytest.approx([304.8, 1000])


def test_one_well_in_two_units_is_a_question():
    with pytest.raises(Question, match="in ft and m"):
        read_tops(Pasted("name,md,unit\nA,3300,ft\nB,1200,m\n"))


def test_a_column_of_rock_units_is_no_unit():
    tops = read_tops(Pasted("unit,md\nM,100\nUpper sand,200\n"), Well("A", [0, 900], "ft")).value
    assert [top.depth for top in tops] == [100, 200]

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lithostep import Curve, InputError
from lithostep.well import FAMILIES, convert
from lithostep.well.families import identify
from lithostep.well.units import ascii_unit, convertible, unit_symbol
from lithostep.well.vocabulary import evidence, unit_kind

SPELLINGS = {
    "µs/ft": ["US/F", "us/ft", "µs/ft", "μs/ft", "uSec/ft", "USPF", "[US/FT]", "microseconds/ft"],
    "µs/m": ["US/M", "µs/m", "usec/m", "мкс/м", "US/м"],
    "m/s": ["M/S", "m/sec"],
    "ft/s": ["F/S", "ft/sec"],
    "g/cm³": ["G/C3", "g/cc", "g/cm3", "g/cm^3", "GM/CC", "g/cm**3"],
    "kg/m³": ["K/M3", "kg/m3", "KG/M^3"],
    "%": ["PU", "P.U.", "PERCNT", "percent"],
    "v/v": ["V/V", "DEC", "m3/m3", "CFCF", "frac"],
    "Ω·m": ["OHMM", "ohm.m", "OHM-M", "Ohm*m", "Ωm"],
    "m": ["M", "metres", "метер"],
    "ft": ["F", "FT", "FEET"],
    "0.1 in": [".1IN", "0.1 in"],
    "mS/m": ["MMHO", "MMHO/M"],
    "°": ["DEG", "dega"],
}


@pytest.mark.parametrize("symbol", SPELLINGS)
def test_spellings(symbol):
    assert {unit_symbol(s) for s in (*SPELLINGS[symbol], symbol, ascii_unit(symbol))} == {symbol}
    assert ascii_unit(symbol).isascii()


@pytest.mark.parametrize(
    ("value", "source", "target", "expected"),
    [
        (100, "US/F", "us/m", 328.0839895),
        (100, "US/F", "ft/s", 10_000),
        (2.5, "km/s", "US/M", 400),
        (2650, "K/M3", "g/cc", 2.65),
        (23, "PU", "V/V", 0.23),
        (1200, ".1IN", "m", 3.048),
        (215.9, "MM", "IN", 8.5),
        (180, "deg", "rad", np.pi),
        (7, "furlong", "FURLONG", 7),
    ],
)
def test_conversions(value, source, target, expected):
    assert convert(value, source, target) == pytest.approx(expected)


@given(st.floats(1e-3, 1e5), st.permutations(["us/ft", "us/m", "s/m", "m/s", "km/s", "ft/s"]))
def test_a_chain_of_conversions_closes(value, units):
    converted = value
    for source, target in zip(units, [*units[1:], units[0]], strict=True):
        converted = convert(converted, source, target)
    assert converted == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(("source", "target"), [("g/cc", "us/ft"), ("", "m"), ("furlong", "m")])
def test_unlike_units_are_refused(source, target):
    with pytest.raises(InputError, match="Cannot convert"):
        convert(1.0, source, target)


@pytest.mark.parametrize(
    ("name", "unit", "family"),
    [
        ("gr", "API", "gamma"),
        ("GR_2", "", "gamma"),
        ("GR:1", "", "gamma"),
        ("GAM(NAT)", "API-GR", "gamma"),
        ("RHOB_EDIT", "", "density"),
        ("DTC_CS", "US/F", "sonic"),
        ("DTS", "US/F", "shear"),
        ("VP", "m/s", "sonic"),
        ("RT10", "ohmm", "resistivity_shallow"),
        ("RT90", "ohmm", "resistivity"),
        ("HDAR", "IN", "caliper"),
        ("DT", "ms", None),
        ("SP_COND", "µS/CM", None),
        ("GR_FLAG", "", "flag"),
        ("DRHO", "g/cc", "density_correction"),
        ("", "", None),
    ],
)
def test_families(name, unit, family):
    found = Curve(name, [1], unit).family
    assert (found and found.key) == family


def test_the_plain_mnemonic_ranks_before_its_versions():
    assert identify("GR")[1] < identify("SGR")[1] < identify("GR_2")[1]


def test_the_family_table_is_consistent():
    names = [name for family in FAMILIES.values() for name in family.mnemonics]
    assert len(set(names)) == len(names)
    assert list(FAMILIES.keys() ^ evidence()["families"].keys()) == []
    for family in FAMILIES.values():
        assert not family.unit or unit_kind(family.unit) in evidence()["families"][family.key]["units"]
        assert all(convertible(unit, family.unit) for unit, _ in family.fits)


@pytest.mark.parametrize(
    ("curve", "doubted"),
    [
        (Curve("DT", [300], "US/F"), True),
        (Curve("DT", [300], "US/M"), False),
        (Curve("NPHI", [25], "V/V"), True),
        (Curve("RHOB", [2.4], ""), True),
        (Curve("RHOB", [2400], "K/M3"), False),
    ],
)
def test_units_that_contradict_the_values_are_doubted(curve, doubted):
    assert bool(curve.unit_doubt) == doubted

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lithostep.formats.las.numbers import parse_rows

DECIMAL = st.from_regex(r"[-+]?[0-9]{0,12}\.[0-9]{1,24}", fullmatch=True)
ODD = st.text("0123456789.-+eE_", min_size=1, max_size=6)


@given(
    st.lists(st.lists(DECIMAL, min_size=3, max_size=3), min_size=1, max_size=3),
    st.sampled_from([" ", " \t "]),
)
def test_decimals_are_rounded_as_python_rounds_them(rows, gap):
    assert parse_rows([gap.join(row) for row in rows], None).tolist() == [
        list(map(float, row)) for row in rows
    ]


@given(ODD)
@pytest.mark.parametrize("beside", ["1.25", "7"])
def test_any_other_cell_is_read_or_refused_as_by_numpy(beside, cell):
    row = [f"{beside} {cell}"]
    try:
        expected = np.loadtxt(row, ndmin=2)
    except ValueError:
        with pytest.raises(ValueError, match="could not convert"):
            parse_rows(row, None)
    else:
        assert parse_rows(row, None).tolist() == expected.tolist()

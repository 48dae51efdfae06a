import numpy as np
import pytest

from lithostep import Curve, Well
from lithostep.correlation import Correlation, Proposal
from lithostep.project import Entry, Project, accepting_proposals
from lithostep.project.proposal_cautions import cautions
from lithostep.well import Top


def field(picks=0, unit="m"):
    """Gamma ray down to 900, and a coordinate down to 1000."""
    depth = np.arange(1001.0)
    curves = (Curve("GR", np.where(depth <= 900, 50.0, np.nan), "gAPI"), Curve("Z_LOC", -depth))
    tops = tuple(Top(f"Own {n}", 100.0 + n) for n in range(picks))
    return Project(
        (Entry(id=1, well=Well(name="A", depth=depth, curves=curves, depth_unit=unit, tops=tops)),)
    )


def proposed(*depths):
    return Correlation(tuple(Proposal(1, f"{d}", "proposed", d, 0.9) for d in depths), tolerance_m=5)


@pytest.mark.parametrize(("unit", "held"), [("m", {"5", "890"}), ("ft", {"5", "870", "890"})])
def test_a_depth_needs_log_on_both_sides(unit, held):
    found = cautions(field(unit=unit), proposed(5, 500, 870, 890))
    assert found == {(1, name): "log end" for name in held}


@pytest.mark.parametrize(("picks", "held"), [(0, 0), (3, 0), (4, 4)])
def test_a_well_is_fully_picked_when_it_has_half_of_its_tops(picks, held):
    assert list(cautions(field(picks), proposed(300, 400, 500, 600)).values()) == ["fully picked"] * held


def test_accepted_proposals_do_not_make_a_well_fully_picked():
    project = accepting_proposals(field(), proposed(300, 400, 500, 600).proposals)
    assert cautions(project, proposed(700)) == {}

"""Results that rest on an assumption say so, and a mix-up is called by its name."""

import numpy as np
import pytest

from lithostep import Curve, LithostepError, Well
from lithostep.formats import Pasted, read_checkshots, write_las, write_relation, write_tops_in_time
from lithostep.project import CHECKSHOTS, Entry, Project, load_field, named_relation, with_relation
from lithostep.seismic.angle_events import event_at, supports_a_class
from lithostep.seismic.angles import Gather
from lithostep.traces import Traces
from lithostep.velocity import Checkshots
from lithostep.well import Datums, Top

MD = np.arange(500.0, 3001)
SHOT_AT = np.arange(600.0, 3001, 200)
ONE_WAY = np.log(1 + 0.7 * SHOT_AT / 1700) / 0.7
TOPS = (Top("Shallow", 200), Top("Sand", 1500))
WELL = Well(
    "15/9-19", MD, "m", (Curve("DT", 1e6 / (1700 + 0.7 * MD), "us/m"),), datums=Datums(0.0), tops=TOPS
)


def test_exports_say_what_is_assumed(tmp_path):
    entry = Entry(WELL).with_part(CHECKSHOTS, Checkshots(ONE_WAY, md=SHOT_AT))
    entry = with_relation(entry, "Copy", named_relation(Project(), entry, "Calibrated").times)
    for name, top in (("Checkshots", 600), ("Calibrated", 500), ("Copy", 500)):
        times = named_relation(Project(), entry, name).times
        write_tops_in_time(tmp_path / "tops.csv", times)
        assert [row.split(",")[-1] for row in (tmp_path / "tops.csv").read_text().split()] == [
            "basis",
            "assumed",
            "measured",
        ]
        for path in (tmp_path / "a.las", tmp_path / "a.txt"):
            write_relation(path, times)
            assert "taken as vertical" in path.read_text() and f"outside {top}-3000 m" in path.read_text()


@pytest.mark.parametrize(
    ("title", "depths", "times", "cause"),
    [
        ("MD (m),TWT", 1 / 0.3048, 2, "feet were taken as metres"),
        ("MD (ft),TWT", 1, 2, "metres were taken as feet"),
        ("MD (m),TWT", 1, 1, "one-way times were taken as two-way"),
        ("MD (m),OWT", 1, 2, "two-way times were taken as one-way"),
    ],
)
def test_a_mix_up_is_named(title, depths, times, cause):
    rows = "".join(f"{z * depths},{1000 * t * times}\n" for z, t in zip(SHOT_AT, ONE_WAY, strict=True))
    with pytest.raises(LithostepError, match=cause):
        read_checkshots(Pasted(f"{title} (ms)\n{rows}"), WELL)


@pytest.mark.parametrize(
    ("name", "taken"), [("shots_15_9_19A", True), ("shots_2019_v2", True), ("shots_15_9_20", False)]
)
def test_a_table_goes_with_the_only_well_of_its_batch(tmp_path, name, taken):
    logs, table = tmp_path / "logs.las", tmp_path / f"{name}.csv"
    write_las(logs, WELL)
    table.write_text(
        "MD (m),OWT (s)\n" + "".join(f"{z},{t}\n" for z, t in zip(SHOT_AT, ONE_WAY, strict=True))
    )
    (entry,) = load_field([logs, table]).entries
    assert (entry.get(CHECKSHOTS) is not None) == taken


def test_the_errors_of_a_gradient_are_those_of_a_regression():
    from scipy.stats import linregress

    angles = np.arange(0.0, 31, 2)
    x = np.sin(np.radians(angles)) ** 2
    for scatter, supported in ((0.002, True), (0.08, False)):
        y = -0.2 + 0.3 * x + scatter * (-1) ** np.arange(len(x))
        event = event_at(Gather(Traces(np.tile(y[:, None], 9), 4.0), angles), 16, (0, 30))
        peer = linregress(x, y)
        found = event.intercept_error, event.gradient_error, event.r_squared
        assert found == pytest.approx((peer.intercept_stderr, peer.stderr, peer.rvalue**2), rel=1e-3)
        assert supports_a_class(event) == supported

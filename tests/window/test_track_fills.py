"""What is painted on a track, pixel by pixel against the geometry."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from lithostep import Curve, Well
from lithostep.project.display.layout import TrackLayout, TrackSpec, default_layout
from lithostep.project.display.shading import Remainder, Shading
from lithostep.project.display.styles import CurveStyle
from lithostep.well.flags import Flag
from lithostep_app.views.tracks.curve_items import CurveItems
from lithostep_app.views.tracks.export import save_scene
from lithostep_app.views.tracks.items import StepItem
from lithostep_app.views.tracks.lit import paint_lit
from lithostep_app.views.tracks.scene import Axis, Frame, Scale
from lithostep_app.views.tracks.well_scene import well_scene
from lithostep_app.widgets.theme import LIGHT

pytestmark = pytest.mark.usefixtures("qapp")
RED, GREEN, BLUE, WHITE = "#ff0000", "#00ff00", "#0000ff", "#ffffff"
# The track is 200 pixels between its margins, and shows 0 to 100 m on 400 rows.
FRAME = Frame(QRectF(0, 0, 202, 400), Axis("MD", "m"), 0, 100, LIGHT)
DEPTH = np.arange(101.0)


def painted(items):
    image = QImage(202, 400, QImage.Format.Format_RGB32)
    image.fill("white")
    for item in items:
        with QPainter(image) as painter:
            item.paint(painter, FRAME)
    return np.array(image.constBits()).view(np.uint32).reshape(400, 202) & 0xFFFFFF


def picture(track, depth=DEPTH, flags=(), points=None, **curves):
    logs = tuple(Curve(name, np.broadcast_to(values, depth.shape)) for name, values in curves.items())
    return painted(CurveItems(Well("W", depth, "m", logs, flags=flags), points or {}).of(track))


def at(pixels, depth, share):
    return f"#{pixels[int(4 * depth), int(1 + 200 * share)]:06x}"


def inked(pixels, top, base):
    """The shares of the width at which anything is drawn between two depths."""
    return (np.flatnonzero((pixels[4 * top : 4 * base] != 0xFFFFFF).any(axis=0)) - 1) / 200


def share_of(style, values):
    ends = np.array([style.left, style.right])
    values, (left, right) = (np.log(values), np.log(ends)) if style.logarithmic else (values, ends)
    return (values - left) / (right - left)


@pytest.mark.parametrize("seed", range(8))
def test_shading_between_curves_on_any_scales(seed):
    random = np.random.default_rng(seed)
    depth = np.sort(np.concatenate([[0, 100], random.uniform(0, 100, 24)]))
    a, b = random.uniform(0.5, 13, (2, len(depth)))
    a[9] = b[17] = np.nan
    first = CurveStyle("A", *((1, 10), (10, 1))[seed % 2], logarithmic=seed > 3, wrap=False)
    second = CurveStyle("B", *((2, 12), (12, 2))[seed // 2 % 2], wrap=False)
    shadings = tuple(
        Shading("A", "curve", "B", side=side, colour=colour, opacity=1)
        for side, colour in (("lower", RED), ("higher", GREEN))
    )
    well = Well("W", depth, "m", (Curve("A", a), Curve("B", b)))
    pixels = painted(list(CurveItems(well).of(TrackSpec((first, second), shadings=shadings)))[:2])
    rows, x = (np.arange(400)[:, None] + 0.5) / 4, (np.arange(202) - 0.5) / 200
    of_a, of_b = (np.interp(rows, depth, share_of(*each)) for each in ((first, a), (second, b)))
    between = (x - of_a) * (x - of_b) < 0
    for base in well.breaks:
        between &= (rows > base) | (rows < depth[depth < base][-1])
    lower = (of_a < of_b) == (first.left < first.right)
    expected = np.where(between, np.where(lower, 0xFF0000, 0x00FF00), 0xFFFFFF)
    assert between.sum() > 8000
    assert (pixels != expected).sum() < 0.01 * between.sum()
    assert (pixels[np.isnan(of_a + of_b)[:, 0]] == 0xFFFFFF).all()


@pytest.mark.parametrize(
    ("shading", "filled"),
    [
        (Shading("A", "left"), [1, 0, 0, 1, 1, 1]),
        (Shading("A", "right"), [0, 1, 1, 0, 0, 0]),
        (Shading("A", "value", value=5), [0, 1, 0, 0, 0, 1]),
        (Shading("A", "value", value=5, side="lower"), [0, 1, 0, 0, 0, 0]),
        (Shading("A", "value", value=5, side="higher"), [0, 0, 0, 0, 0, 1]),
    ],
)
@pytest.mark.parametrize("samples", [101, 30_001])
def test_shading_to_an_edge_or_a_value(shading, filled, samples):
    depth = np.linspace(0, 100, samples)
    track = TrackSpec((CurveStyle("A", 0, 10),), shadings=(replace(shading, colour=RED, opacity=1),))
    pixels = picture(track, depth, A=np.where(depth < 50, 2, 8))
    assert [at(pixels, d, share) == RED for d in (25, 75) for share in (0.1, 0.4, 0.6)] == filled


def test_colours_follow_another_curve_and_stop_where_it_does():
    by = CurveStyle("B", 1, 100, logarithmic=True)
    shading = Shading("A", opacity=1, colour_scale="white to black", colour_by=by)
    tones = np.select([DEPTH < 25, DEPTH < 50, DEPTH < 75], [0.5, 10, 1000], np.nan)
    pixels = picture(TrackSpec((CurveStyle("A", 0, 10),), shadings=(shading,)), A=5, B=tones)
    assert [at(pixels, d, 0.2) for d in (10, 40, 60, 90)] == ["#f6f6f6", "#898989", "#1c1c1c", WHITE]
    assert at(pixels, 60, 0.7) == WHITE


def test_no_shading_over_a_break_or_a_spoiled_stretch():
    depth = np.concatenate([np.arange(0, 30, 0.5), np.arange(50, 100, 0.5)])
    track = TrackSpec((CurveStyle("A", 0, 10),), shadings=(Shading("A", colour=RED, opacity=1),))
    pixels = picture(track, depth, (Flag(70, 80, "washout", ("A",)),), A=5)
    assert [at(pixels, d, 0.2) for d in (20, 32, 48, 60, 75, 90)] == [RED, WHITE, WHITE, RED, WHITE, RED]


@pytest.mark.parametrize(("matrix", "grains"), [("", 2.71), ("sandstone", 2.65), ("dolomite", 2.87)])
@pytest.mark.parametrize(("per_gram", "per_unit"), [(("g/cm3", 1), ("v/v", 1)), (("kg/m3", 1e3), ("%", 100))])
def test_default_crossover_marks_gas_and_not_water(matrix, grains, per_gram, per_unit):
    density = np.full(101, 0.8 * grains + 0.2)
    neutron = np.select([DEPTH < 30, DEPTH < 60], [0.2, 0.05], 0.35)
    curves = (
        Curve("RHOB", density * per_gram[1], per_gram[0]),
        Curve("NPHI", neutron * per_unit[1], per_unit[0], matrix=matrix),
    )
    well = Well("W", DEPTH, "m", curves)
    pixels = painted(CurveItems(well).of(default_layout(well).tracks[0]))
    assert np.ptp(inked(pixels, 5, 25)) < 0.035
    gas, shale = QColor(at(pixels, 45, 0.55)), QColor(at(pixels, 80, 0.3))
    assert gas.red() == 255 and gas.blue() < 100
    assert shale.saturation() < 20 and shale.lightness() < 245


def test_volumes_stack_from_either_edge_in_their_own_units():
    styles = (
        CurveStyle("A", 0, 1, colour=RED, look="volume"),
        CurveStyle("B", 0, 100, colour=GREEN, look="volume"),
        CurveStyle("C", 1, 0, colour=BLUE, look="volume"),
    )
    track = TrackSpec(styles, remainder=Remainder("Sand", "#ffff00"))
    pixels = picture(track, A=np.where(DEPTH < 50, 0.2, np.nan), B=30, C=0.1)
    widths = [(pixels[100] == colour).sum() for colour in (0xFF0000, 0x00FF00, 0xFFFF00, 0x0000FF)]
    assert widths == [40, 60, 80, 20]
    assert [at(pixels, 25, share) for share in (0.1, 0.3, 0.7, 0.95)] == [RED, GREEN, "#ffff00", BLUE]
    assert 0xFFFF00 not in pixels[300]


def test_a_pattern_stays_within_its_volume():
    pixels = picture(
        TrackSpec((CurveStyle("A", 0, 1, colour=GREEN, look="volume", pattern="bricks"),)), A=0.4
    )
    assert 0.05 < (pixels[:, 1:81] != 0x00FF00).mean() < 0.4
    assert inked(pixels, 0, 100).max() < 0.405


def test_flags_stand_side_by_side_over_their_samples():
    track = TrackSpec(tuple(CurveStyle(n, 0, 1, colour=c, look="flag") for n, c in (("A", RED), ("B", BLUE))))
    pixels = picture(track, A=(DEPTH >= 10) & (DEPTH <= 19), B=np.where(DEPTH == 50, 1, np.nan))
    assert np.flatnonzero(pixels[:, 50] == 0xFF0000).tolist() == list(range(38, 78))
    assert np.flatnonzero(pixels[:, 130] != 0xFFFFFF).tolist() == list(range(198, 202))
    assert inked(pixels, 60, 90) == pytest.approx([0.75], abs=0.01)


def test_flags_thinner_than_a_row_show_their_share():
    index = np.arange(40_000)
    flag = np.select([index < 10_000, index < 20_000], [1, index % 2], index == 30_050)
    pixels = picture(TrackSpec((CurveStyle("A", 0, 1, colour=RED, look="flag"),)), index / 400, A=flag)
    assert at(pixels, 10, 0.5) == RED
    assert QColor(at(pixels, 40, 0.5)).green() == pytest.approx(128, abs=3)
    assert np.flatnonzero(pixels[210:, 100] != 0xFFFFFF).tolist() == [90]


def test_points_lie_at_their_own_depths():
    track = TrackSpec((CurveStyle("A", 0.1, 1000, True, RED, look="points"),))
    own = {"A": (np.array([60.0, 20.3, 80.0]), np.array([1.0, 10.0, 0.0]))}
    pixels = picture(track, np.array([0.0, 50.0, 100.0]), points=own, A=[np.nan, 100, np.nan])
    assert at(pixels, 20.3, 0.5) == at(pixels, 60, 0.25) == RED
    assert not len(inked(pixels, 45, 55))
    assert inked(pixels, 78, 82).max() < 0.04


@pytest.mark.parametrize(
    ("style", "value", "share"),
    [
        (CurveStyle("A", 0, 10), 13, 0.3),
        (CurveStyle("A", 0, 10), -2, 0.8),
        (CurveStyle("A", 0, 10), 35, 1),
        (CurveStyle("A", 10, 0), 13, 0.7),
        (CurveStyle("A", 0, 10, wrap=False), 13, 1),
        (CurveStyle("A", 1, 100, True), 1000, 0.5),
        (CurveStyle("A", 1, 100, True), 0.1, 0),
    ],
)
def test_a_curve_wraps_once(style, value, share):
    assert inked(picture(TrackSpec((style,)), A=value), 10, 90) == pytest.approx(share, abs=0.011)


def test_the_wrapped_part_is_dotted_for_a_log_and_its_steps():
    line = picture(TrackSpec((CurveStyle("A", 0, 10),)), A=np.where(DEPTH < 50, 5, 15))
    tops = np.array([0.0, 50.0])
    steps = painted([StepItem(tops, tops + 50, np.array([5.0, 15.0]), Scale(0, 10, wrap=True), RED)])
    for pixels in (line, steps):
        drawn = (pixels[:, 99:103] != 0xFFFFFF).any(axis=1)
        assert drawn[20:180].all()
        assert 0.2 < drawn[220:380].mean() < 0.8


def test_the_thinnest_lit_interval_shows():
    intervals = (70.0, 80.0), (30.0, 30.001), (500.0, 600.0)
    pixels = painted([SimpleNamespace(paint=lambda painter, frame: paint_lit(painter, frame, intervals))])
    assert np.flatnonzero(pixels[:, 100] != 0xFFFFFF).tolist() == [119, 120, *range(280, 320)]


def test_a_vector_drawing_has_the_same_areas(tmp_path):
    values = np.where(DEPTH % 20 == 0, np.nan, 5 + 4 * np.sin(DEPTH / 4))
    shading = Shading("A", "value", value=5, colour=RED, opacity=1)
    layout = TrackLayout((TrackSpec((CurveStyle("A", 0, 10),), shadings=(shading,)),))
    scene = well_scene(Well("W", DEPTH, "m", (Curve("A", values),)), layout)
    for name in ("a.svg", "a.png"):
        save_scene(tmp_path / name, scene, (0, 100), QSizeF(400, 500))
    raster = QImage(str(tmp_path / "a.png")).convertToFormat(QImage.Format.Format_RGB32)
    vector = QImage(raster.size(), raster.format())
    with QPainter(vector) as painter:
        QSvgRenderer(str(tmp_path / "a.svg")).render(painter)
    first, second = (np.array(each.constBits()).view(np.uint32) == 0xFFFF0000 for each in (raster, vector))
    assert first.sum() > 50_000
    assert (first != second).sum() < 0.02 * first.sum()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("look", ["line", "points", "volume", "flag"])
@pytest.mark.parametrize("depth", [[50.0], [500.0, 600.0], np.linspace(-5, 105, 3000)], ids=len)
def test_odd_values_leave_no_mark_outside_their_depths(look, depth):
    depth = np.array(depth)
    styles = (CurveStyle("A", 1, 10, True, look=look), CurveStyle("B", 1, 0, look=look))
    shadings = (Shading("A", "curve", "B", colour_scale="blue to red"), Shading("A", "value"), Shading("C"))
    track = TrackSpec(styles, shadings=shadings, remainder=Remainder())
    for a in (np.nan, 0.0, -1e30, 1e30, np.inf):
        pixels = picture(track, depth, A=np.where(depth < 60, a, np.nan), B=np.where(depth < 60, 0.5, np.nan))
        assert len(inked(pixels, 62, 100)) == (2 if look == "flag" and len(depth) > 2 else 0)

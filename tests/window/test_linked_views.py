"""The cursor, the selection and the tables follow one another, through the window."""

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QImage, QPainter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from driving import click, click_cell, drag, move_mouse, settle, shortcut, show_page, track_point, wheel
from lithostep.project.stratigraphy import top_colours
from lithostep_app.views.tracks.items import DepthLines
from lithostep_app.views.tracks.scene import Axis, Frame
from lithostep_app.views.tracks.tools import Pointer
from lithostep_app.widgets.theme import LIGHT

SHIFT, HOVER = Qt.KeyboardModifier.ShiftModifier, Qt.MouseButton.NoButton


def front(window, title):
    window.tabs.bring_up(title)
    settle(window)
    return window.tabs.workspace


def first_row(table):
    """Once the table has caught up."""
    while any(timer.isActive() for timer in table.findChildren(QTimer)):
        QTest.qWait(10)
    return table.order[table.rowAt(0)]


def test_a_table_follows_the_view_unless_the_user_has_it(blocking):
    view, table, model = blocking.tracks.view, show_page(blocking.layers).table, blocking.fit.value
    QTest.keyClick(view, Qt.Key.Key_Home)
    for _ in range(2):
        QTest.keyClick(view, Qt.Key.Key_PageDown)
    assert first_row(table) == model.layer_at(view.depth_range[0]) > 3

    wheel(table.viewport(), QPoint(20, 20), 1)
    scrolled = table.rowAt(0)
    table.show_columns(table.columns)
    assert first_row(table) == scrolled < model.layer_at(view.depth_range[0])

    click_cell(table, len(model) - 2)
    clicked = table.rowAt(0)
    assert first_row(table) == clicked and view.depth_range[1] >= model.bases[-2]
    QTest.keyClick(view, Qt.Key.Key_Home)
    assert first_row(table) == 0

    header = table.horizontalHeader()
    click(header.viewport(), QPoint(header.sectionViewportPosition(2) + 20, 5))
    QTest.keyClick(view, Qt.Key.Key_PageDown)
    assert first_row(table) == model.thicknesses.argmin()


def test_a_selection_is_the_same_everywhere_and_is_not_exported(window, blocking, tmp_path):
    session, view, model = window.session, blocking.tracks.view, blocking.fit.value
    view.save(tmp_path / "before.png")
    middle = sum(view.depth_range) / 2
    layer = model.layer_at(middle)
    click_cell(show_page(blocking.layers).table, layer)
    assert session.lit == {session.entry_id: ((model.tops[layer], model.bases[layer]),)}

    start, end = (QPoint(20, track_point(view, 0, middle + by).y()) for by in (-30, 20))
    drag(view, start, end, steps=2)
    ((top, base),) = session.lit[session.entry_id]
    assert (top, base) == pytest.approx((middle - 30, middle + 20), abs=1)
    assert not blocking.layers.table.selected_rows()
    assert f"{top:.2f}–{base:.2f} m MD" in window.statusBar().selection.label.text()
    view.save(tmp_path / "after.png")
    assert (tmp_path / "after.png").read_bytes() == (tmp_path / "before.png").read_bytes()
    QTest.keyClick(view, Qt.Key.Key_Z)
    assert view.depth_range == pytest.approx((top - 5, base + 5), abs=0.2)

    space = front(window, "Crossplot")
    assert space.plot.chosen.any() and space.plot.in_lasso is None
    click(show_page(space.samples_panel).selected)
    settle(window)
    depths = session.entry.well.depth[space.plot.cloud.rows]
    assert (depths.min(), depths.max()) == pytest.approx((top, base), abs=0.5)
    QTest.keyClick(space.samples_panel.selected, Qt.Key.Key_Escape)
    assert not session.lit and not window.statusBar().selection.isVisible()


def test_the_cursor_shows_in_other_views_without_a_new_scene(window, blocking):
    session, view = window.session, blocking.tracks.view
    depth, scene, plain = sum(view.depth_range) / 2, view.scene, view.grab().toImage()
    move_mouse(view, track_point(view, 1, depth), HOVER)
    assert session.cursor == (session.entry_id, pytest.approx(depth, abs=0.5))
    assert view.scene is scene and view.grab().toImage() == plain
    QApplication.sendEvent(view, QEvent(QEvent.Type.Leave))
    assert session.cursor is None

    move_mouse(view, track_point(view, 1, depth), HOVER)
    space = front(window, "Crossplot")
    space.editor.change("Show tracks", tracks=True)
    settle(window)
    other, cloud = space.tracks.view, space.plot.cloud
    assert session.entry.well.depth[cloud.rows[space.plot.marked]] == pytest.approx(depth, abs=0.6)
    place, lined = track_point(other, 0, session.cursor[1], 0.97), other.grab().toImage()
    move_mouse(other, place + QPoint(0, 40), HOVER)
    unlined = other.grab().toImage()
    assert [by for by in range(-3, 45) if lined.pixel(at := place + QPoint(0, by)) != unlined.pixel(at)][
        -1
    ] == 0


def test_a_plot_in_its_own_window_shows_the_cursor_on_its_own_axis(window, inversion):
    timed = inversion.view
    timed.setFocus()
    shortcut(window, Qt.Key.Key_F11, SHIFT)
    view = front(window, "Blocking").tracks.view
    assert timed.window() is not window and timed.isVisible()
    depth = sum(timed.depth_range) / 2
    view.reveal(depth, depth)
    move_mouse(view, track_point(view, 1, depth), HOVER)
    QApplication.processEvents()
    # What has been painted there, without asking for a new picture.
    shown = timed.screen().grabWindow(timed.window().winId()).toImage()
    place = timed.mapTo(timed.window(), track_point(timed, 2, window.session.cursor[1], 0.05))
    assert shown.pixelColor(place).lightness() < 100 < shown.pixelColor(place + QPoint(0, 3)).lightness()
    assert timed.scene.overlays[0].colours == top_colours(window.session.project) != {}


def test_a_panel_selects_in_the_well_under_the_mouse(window, blocking):
    view = front(window, "Correlation").view
    hung = view.panel.wells[0]
    start = QPoint(track_point(view, 1).x(), round(view.sheet().body.rect.center().y()))
    while view.top_at(Pointer(view.sheet(), QPointF(start))):
        start += QPoint(0, 3)
    drag(view, start, start + QPoint(0, 30), steps=2, modifiers=SHIFT)
    ends = [view.sheet().frames[1].depth_at(start.y() + by) for by in (0, 30)]
    assert window.session.lit[hung.entry.id][0] == pytest.approx(ends, abs=0.01)


def test_layer_lines_fade_where_they_crowd_and_only_there():
    image = QImage(10, 400, QImage.Format.Format_RGB32)
    image.fill("white")
    with QPainter(image) as painter:
        lines = DepthLines(np.r_[0:60:3, 100:400:50].astype(float), "#000000", fade=True)
        lines.paint(painter, Frame(QRectF(0, 0, 10, 400), Axis("MD", "m"), 0, 400, LIGHT))
    shades = [image.pixelColor(5, y).lightness() for y in range(400)]
    assert min(shades[:50]) == 255 and shades[200] == shades[350] == 0

import subprocess
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from driving import CONTROL, choose, click, open_workspace, settle, type_into
from lithostep import Curve, SettingError, Well
from lithostep.project import INVERSION, TIE, InversionSetup, TieSetup, line_inversion
from lithostep.project.display.layout import default_layout
from lithostep.seismic import TieSettings
from lithostep_app.dialogs.printing import dialog as print_dialog
from lithostep_app.dialogs.printing import log_print
from lithostep_app.dialogs.printing.figures import FigurePrint, figure_pages
from lithostep_app.dialogs.printing.log_print import LogPrint, print_pages
from lithostep_app.dialogs.printing.pages import save_pages
from lithostep_app.dialogs.printing.settings import PrintSettings, parse_scale
from lithostep_app.views.tracks.items import DepthLines
from lithostep_app.views.tracks.scene import Axis
from lithostep_app.views.tracks.well_scene import well_scene
from lithostep_app.widgets.picture import picture_of
from paper import needs_poppler, page_texts

DPI = 127
"""Five dots to the millimetre."""


def marked_log(marks, unit="m", axis=None, base=1100):
    """A log from 1000 down, with red lines across it at `marks`."""
    depth = np.arange(1000.0, base + 1)
    well = Well("<b>Ruler</b>", depth, unit, (Curve("GR", 70 + 30 * np.sin(depth), "gAPI"),))
    scene = well_scene(well, default_layout(well), axis=axis).adding(
        DepthLines(np.array(marks, float), "#ff0000", width=2)
    )
    return LogPrint(
        scene, scene.axis.forward(1000.0), scene.axis.forward(float(base)), "Test", well, ["Persistence 0.9"]
    )


def pixels_of(image):
    image = image.convertToFormat(QImage.Format.Format_RGBX8888)
    return np.array(image.constBits()).reshape(image.height(), image.width(), 4).astype(np.int16)


def red_lines_mm(image, dpi=DPI):
    pixels = pixels_of(image)
    rows = np.flatnonzero((pixels[..., 0] - pixels[..., 1] > 100).mean(axis=1) > 0.5)
    lines = np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1) if len(rows) else []
    return np.array([line.mean() for line in lines]) * 25.4 / dpi


def rasterised(path):
    subprocess.run(["pdftoppm", "-r", str(DPI), path, path.with_suffix("")], check=True)
    return [QImage(str(page)) for page in sorted(path.parent.glob(f"{path.stem}-*.ppm"))]


@needs_poppler
@pytest.mark.parametrize(
    ("settings", "unit", "apart_mm", "paper_mm"),
    [
        (PrintSettings("1:200"), "m", 150, (210, 297)),
        (PrintSettings("1:500", paper="A3", landscape=True), "m", 60, (420, 297)),
        (PrintSettings("1:1000", continuous=True), "m", 30, (210, None)),
        (PrintSettings("5 in to 100 ft", paper="Letter"), "ft", 38.1, (215.9, 279.4)),
        (PrintSettings("1:333"), "ft", 30 * 304.8 / 333, (210, 297)),
    ],
)
def test_the_scale_measured_on_a_rasterised_pdf(qapp, tmp_path, settings, unit, apart_mm, paper_mm):
    save_pages(tmp_path / "log.pdf", print_pages(marked_log([1002, 1032], unit), settings))
    page = rasterised(tmp_path / "log.pdf")[0]
    assert np.diff(red_lines_mm(page)) == pytest.approx([apart_mm], abs=0.21)
    assert page.width() / 5 == pytest.approx(paper_mm[0], abs=0.4)
    assert paper_mm[1] is None or page.height() / 5 == pytest.approx(paper_mm[1], abs=0.4)


def test_svg_and_png_hold_the_scale_on_a_time_axis(qapp, tmp_path):
    axis = Axis("TWT", "ms", np.array([1000.0, 1100]), np.array([800.0, 1000]))
    pages = print_pages(
        marked_log([1010, 1090], axis=axis), PrintSettings(time_scale="100 cm/s", continuous=True)
    )
    save_pages(tmp_path / "log.png", pages, dpi=DPI)
    save_pages(tmp_path / "log.svg", pages)
    picture = QImage(str(tmp_path / "log.png"))
    assert picture.dotsPerMeterY() == 5000
    assert np.diff(red_lines_mm(picture)) == pytest.approx([160], abs=0.21)
    text = (tmp_path / "log.svg").read_text()
    width, height = (float(text.split(f'{side}="')[1].split("mm")[0]) for side in ("width", "height"))
    picture.fill(Qt.GlobalColor.white)
    with QPainter(picture) as painter:
        QSvgRenderer(str(tmp_path / "log.svg")).render(painter, QRectF(0, 0, 5 * width, 5 * height))
    assert np.diff(red_lines_mm(picture)) == pytest.approx([160], abs=0.21)
    assert "<image" not in text and "&lt;b&gt;Ruler" in text


@needs_poppler
def test_pages_show_every_depth_once_under_their_own_headers(qapp, tmp_path):
    marks = np.arange(1000.5, 1150, 3)
    path = tmp_path / "log.pdf"
    save_pages(path, print_pages(marked_log(marks, base=1150), PrintSettings("1:200")))
    lines = [red_lines_mm(page) for page in rasterised(path)]
    assert sum(map(len, lines)) == len(marks)
    assert np.concatenate(list(map(np.diff, lines))) == pytest.approx(15, abs=0.21)
    texts = page_texts(path)
    assert len(texts) == 3 and all("gAPI" in text and "1:200" in text for text in texts)
    assert ["Persistence 0.9" in text for text in texts] == [True, False, False]
    assert "<b>Ruler</b>" in texts[0] and b"/Subtype /Image" not in path.read_bytes()


@pytest.mark.parametrize("base", [1003, 1100, 1240, 1999, 5000])
def test_an_automatic_scale_fills_much_of_one_page(qapp, base):
    (page,) = print_pages(marked_log([], base=base), PrintSettings("Automatic"))
    assert 0.45 * page.height < page.filled < page.height


def test_a_continuous_print_is_cut_where_pdf_readers_give_up(qapp):
    pages = print_pages(marked_log([], base=3200), PrintSettings("1:200", continuous=True))
    assert len(pages) == 3 and max(page.size.height() for page in pages) <= 200 * 96


@pytest.mark.parametrize(
    ("text", "timed", "per_metre"),
    [
        ("200", False, 200),
        ("1 : 10,000", False, 10_000),
        ("1/500", False, 500),
        ("5\" = 100'", False, 240),
        ("2,5 cm per 10 m", False, 400),
        ("20 cm/s", True, 5),
        ("1 cm to 10 ms", True, 1),
    ],
)
def test_typed_scales(text, timed, per_metre):
    assert parse_scale(text, timed=timed).per_metre == pytest.approx(per_metre)


@pytest.mark.parametrize("text", ["", "1:0", "0:5", "-200", "20 cm/s", "big", "1:0.01", "1:99999999"])
def test_impossible_scales_are_refused(qapp, text):
    with pytest.raises(SettingError):
        print_pages(marked_log([]), PrintSettings(text))


def open_print(window):
    QTest.keyClick(window, Qt.Key.Key_P, CONTROL)
    return QApplication.activeModalWidget()


def test_the_dialog_previews_saves_copies_and_remembers(window, demo, tmp_path, monkeypatch):
    open_workspace(window, replace(demo, entries=demo.entries[:1]), "Blocking")
    QTest.keyClick(window, Qt.Key.Key_C, CONTROL | Qt.KeyboardModifier.ShiftModifier)
    assert QApplication.clipboard().image().width() == 2 * window.tabs.workspace.tracks.view.width()
    dialog = open_print(window)
    type_into(dialog.scale.lineEdit(), "vast")
    assert not dialog.save.isEnabled() and not dialog.preview.pages
    type_into(dialog.scale.lineEdit(), "1:750")
    choose(dialog.paper, "Letter")
    choose(dialog.dpi, "96 dots an inch")
    type_into(dialog.base, float(dialog.top.text()) + 200)
    assert len(dialog.preview.pages) == 2
    click(dialog.copy)
    assert QApplication.clipboard().image().size().toTuple() == (816, 1056)
    monkeypatch.setattr(print_dialog, "ask_save_path", lambda *_: tmp_path / "log.svg")
    click(dialog.save)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["log-1.svg", "log-2.svg"]
    click(dialog.save)
    assert "exists already" in dialog.summary.text()
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    settle(window)
    window.activateWindow()
    assert QTest.qWaitForWindowActive(window)
    again = open_print(window)
    assert (again.scale.currentText(), again.paper.currentText()) == ("1:750", "Letter")
    again.reject()


@pytest.mark.parametrize(
    ("title", "figure"),
    [("Map", "Map"), ("Crossplot", "Crossplot"), ("Inventory", "Inventory"), ("Section", "Sections")],
)
def test_a_workspace_prints_its_picture(window, demo, tmp_path, monkeypatch, title, figure):
    open_workspace(window, demo, title)
    dialog = open_print(window)
    assert dialog.view.currentText() == figure and not dialog.scale.isVisible()
    choose(dialog.paper, "Letter")
    choose(dialog.dpi, "96 dots an inch")
    monkeypatch.setattr(print_dialog, "ask_save_path", lambda *_: tmp_path / "page.png")
    click(dialog.save)
    page = QImage(str(tmp_path / "page.png"))
    coloured = np.ptp(pixels_of(page)[..., :3], axis=2) > 40
    assert page.size().toTuple() == (816, 1056) and np.ptp(np.flatnonzero(coloured.any(axis=0))) > 300
    dialog.reject()


def test_a_tall_picture_runs_over_pages_and_loses_no_line(qapp):
    image = QImage(1200, 9000, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        for y in range(150, 9000, 300):
            painter.fillRect(0, y, 1200, 8, Qt.GlobalColor.red)
    pages = figure_pages(FigurePrint("Tall", lambda path: image.save(str(path)), "Field"), PrintSettings())
    assert len(pages) == 4
    assert sum(len(red_lines_mm(picture_of(page.size, page.paint, 60))) for page in pages) in (30, 31)


def test_a_wide_panel_keeps_its_scale_with_smaller_letters(qapp, monkeypatch):
    monkeypatch.setattr(log_print, "lettering", lambda *_: 0.6)
    (page,) = print_pages(marked_log([1002, 1082]), PrintSettings("1:500"))
    assert np.diff(red_lines_mm(picture_of(page.size, page.paint, DPI))) == pytest.approx([160], abs=0.21)


def test_a_section_is_headed_by_the_tie_that_it_borrows(window, demo):
    entry = demo.entries[0].with_part(TIE, TieSetup(TieSettings(phase_deg=180, shift_ms=0)))
    entry = entry.with_part(INVERSION, InversionSetup(along_line=True))
    inversion = open_workspace(window, demo.replacing(entry), "Inversion")
    assert inversion.print_summary().headline.startswith("No tie")
    dialog = open_print(window)
    choose(dialog.view, "Section plot")
    assert not dialog.scale.isVisible()
    choose(dialog.view, "Impedance section")
    assert dialog.scale.isVisible()
    lender = line_inversion(window.session.project, window.session.entry).tied
    assert lender.id != entry.id and dialog.view.value.summary.headline == f"Good tie at {lender.well.name}"
    dialog.reject()

"""Take the manual's pictures from the synthetic demo.

    python docs/make_screenshots.py            # all of them
    python docs/make_screenshots.py tie dips   # only these

To add one, give it an entry in `SHOTS`; it is written to docs/images/NAME.png. It needs the extra `docs`.
"""

import os
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from PIL import Image, ImageQt
from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtGui import QAction, QPixmap
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QDialog, QDockWidget, QWidget

import screenshot_steps as steps
from lithostep.demo import demo_project
from lithostep.project import AVO, AvoSetup, Project
from lithostep.project.directions import DIRECTIONS, Directions
from lithostep_app.dialogs.well_editing.sheet import WellSheet, show_well_sheet
from lithostep_app.views.workspace import bring_to_front
from lithostep_app.widgets.theme import apply_theme
from lithostep_app.window.launch import application
from lithostep_app.window.self_check import wait_for_jobs
from lithostep_app.window.window import MainWindow

IMAGES = Path(__file__).parent / "images"
WINDOW_SIZE = (1366, 800)


@dataclass(frozen=True)
class Shot:
    """A state of the window, reached in the order of these fields, and the part of it to keep."""

    workspace: str = ""
    """The tab's title. Without one, the window is empty."""
    well: int = 0
    panel: str = ""
    table: str = ""
    depths: tuple[float, float] | None = None
    steps: tuple[str | Callable[[MainWindow], object], ...] = ()
    """Each is the text of a button, a list's choice or a menu's entry; or else a function of the window."""
    keep: Literal["window", "view", "panel", "table", "dialog"] = "window"
    """A dialog is the one that the last step opens."""
    height: int | None = None
    """In pixels: of the tables' dock, or of the picture if a panel or dialog is kept."""


def pick_an_event(window: MainWindow) -> None:
    window.session.set_part("Pick an event", AVO, AvoSetup(event=1495.3))


def click_an_arrow(window: MainWindow) -> None:
    window.tabs.workspace.editor.light([400])


def type_directions(window: MainWindow) -> None:
    measured = ((350, 60), (5, 63), (12, 58), (358, 52), (20, 67))
    window.session.set_part("Edit directions", DIRECTIONS, Directions(measured, site=(13, 55)))


def list_curves(window: MainWindow) -> None:
    show_well_sheet(window.session, window, "Curves").pages["Curves"].table.select_row(0)


def search_for_pay(window: MainWindow) -> None:
    window.menuBar().cornerWidget().click()
    QApplication.activePopupWidget().field.setText("pay")


RW_FROM_A_ZONE = ("Basal Sand", "Take the well's Rw from this zone")
SHOTS = {
    "shortcuts": Shot("Blocking", steps=(search_for_pay,)),
    "curves": Shot("Blocking", steps=(list_curves,), keep="dialog"),
    "blocking": Shot("Blocking", depths=(1480, 1700)),
    "correlation": Shot("Correlation"),
    "crossplot": Shot("Crossplot"),
    "inventory": Shot("Inventory"),
    "map": Shot("Map"),
    "tutorial-tops-panel": Shot("Correlation", steps=(steps.flatten_the_panel,)),
    "tutorial-tops-map": Shot("Map", steps=("Thickness of a zone", "Buffalo Sand", "Include proposed tops")),
    "petrophysics": Shot("Petrophysics", depths=(1480, 1600)),
    "tutorial-pay-water": Shot("Petrophysics", panel="Water", steps=(*RW_FROM_A_ZONE, "Pickett")),
    "tutorial-pay-ranges": Shot(
        "Petrophysics", panel="Water", table="P90 to P10", steps=RW_FROM_A_ZONE, keep="table"
    ),
    # Logs, rocks and the field
    "calculator": Shot("Blocking", steps=(steps.edit_a_formula,), keep="dialog"),
    "confidence": Shot("Blocking", depths=(1480, 1640), steps=("Confidence",), keep="view"),
    "core": Shot("Petrophysics", panel="Core", depths=(1480, 1600), steps=("Suggest",)),
    "flags": Shot("Blocking", depths=(1330, 1420), keep="view"),
    "input": Shot("Blocking", steps=(steps.drop_a_log,), keep="dialog"),
    "learning": Shot("Blocking", panel="Learn", steps=("LITH", steps.learn_a_model)),
    "loading": Shot(steps=(steps.drop_a_folder,), keep="dialog"),
    "minerals": Shot("Petrophysics", panel="Minerals", depths=(1100, 1350)),
    "prediction": Shot("Blocking", steps=(steps.predict_density,), keep="dialog"),
    "proposals": Shot("Correlation", table="Proposals", steps=(steps.review_a_proposal,)),
    "report": Shot("Petrophysics", steps=(steps.choose_a_report,), keep="dialog"),
    "rocks": Shot("Blocking", panel="Rocks", table="Rock table"),
    "tables": Shot("Blocking", steps=(steps.drop_a_table,), keep="dialog"),
    # Seismic, dips and heterogeneity
    "angles": Shot("Tie", panel="Angles", table="AVO", steps=("Show gathers", pick_an_event)),
    "dipmeter-method": Shot("Dips", table="Correlation", steps=(click_an_arrow,), keep="table"),
    "dips": Shot("Dips"),
    "directions": Shot("Dips", panel="Directions", steps=(type_directions,), keep="panel", height=700),
    "drift": Shot("Drift"),
    "fluids": Shot("Tie", panel="Fluids", table="Substitution", steps=("Gas",), height=160),
    "heterogeneity": Shot("Heterogeneity"),
    "impedance-to-rock": Shot("Inversion", panel="Rock", steps=("Show the section",)),
    "inversion": Shot("Inversion", steps=("Run along the line",)),
    "inversion-method": Shot("Inversion", table="Plots", keep="table"),
    "section": Shot("Section"),
    "structure": Shot("Section", steps=("Measured", "Draw the structure"), keep="view"),
    "tie": Shot("Tie"),
    "tie-method": Shot("Tie", table="Plots", keep="table"),
    "tie-seismic": Shot("Tie", panel="Inputs", table="Nearby"),
    "time-depth": Shot("Tie", table="Time-depth", keep="table"),
    "tutorial-tie": Shot("Tie", table="Time-depth", steps=("Raw and Shift",), height=200),
    "volumes": Shot("Inversion", panel="Volume", keep="panel", height=250),
    "vsp": Shot("VSP"),
    "wavelets": Shot("Tie", table="Wavelets", steps=("Extract from several wells…",), keep="dialog"),
    "wells-on-the-line": Shot("Section", steps=("Measured",), keep="view"),
}


def settle(window: MainWindow) -> None:
    # Panels that change with a result are laid out a turn later, and may start jobs of their own.
    for _ in range(3):
        wait_for_jobs(window)


def press(window: MainWindow, text: str) -> None:
    """Work the first control that has this text: one on view, or else an entry of a menu."""
    for button in window.findChildren(QAbstractButton):
        if button.isVisible() and button.text().replace("&", "") == text:
            button.click()
            return
    for box in window.findChildren(QComboBox):
        if box.isVisible() and (index := box.findText(text)) >= 0:
            box.setCurrentIndex(index)
            box.activated.emit(index)
            return
    for action in window.findChildren(QAction):
        if action.isEnabled() and action.text().replace("&", "") == text:
            action.trigger()
            return
    raise LookupError(f"No button, choice or menu entry reads {text!r}")


def dock_of(page: QWidget) -> QDockWidget:
    return page if isinstance(page, QDockWidget) else dock_of(page.parentWidget())


def arrange(window: MainWindow, shot: Shot, project: Project) -> dict[str, QWidget]:
    """Bring up the shot's well, workspace, panel and table; return what `keep` may name."""
    if not shot.workspace:
        return {"window": window}
    window.session.open(project, project.entries[shot.well].id)
    window.tabs.bring_up(shot.workspace)
    settle(window)
    workspace = window.tabs.workspace
    parts = {"window": window, "view": workspace}
    if shot.panel:
        bring_to_front(workspace.panels[shot.panel])
        parts["panel"] = dock_of(workspace.panels[shot.panel])
    if shot.table:
        bring_to_front(workspace.tables[shot.table])
        parts["table"] = dock_of(workspace.tables[shot.table])
        settle(window)
        window.resizeDocks([parts["table"]], [shot.height or 240], Qt.Orientation.Vertical)
    if shot.depths:
        window.session.set_depth_range(*shot.depths)
    return parts


def grab_dialog(window: MainWindow, open_it: Callable[[], object]) -> QPixmap:
    """A modal dialog does not return until it is closed, so a timer takes its picture."""
    pictures = []

    def grab() -> None:
        settle(window)
        for dialog in QApplication.topLevelWidgets():
            if isinstance(dialog, QDialog | WellSheet) and dialog.isVisible():
                if getattr(dialog, "looking", False):
                    continue
                pictures.append(dialog.grab())
                dialog.close()

    timer = QTimer(interval=500)
    timer.timeout.connect(grab)
    timer.start()
    open_it()
    timer.stop()
    grab()
    if not pictures:
        raise LookupError("The last step opened no dialog")
    return pictures[0]


def take(shot: Shot, project: Project) -> QPixmap:
    QSettings().clear()
    window = MainWindow()
    window.resize(*WINDOW_SIZE)
    window.show()

    def follow_steps() -> None:
        for step in shot.steps:
            settle(window)
            press(window, step) if isinstance(step, str) else step(window)
        settle(window)

    try:
        parts = arrange(window, shot, project)
        if shot.keep == "dialog":
            picture = grab_dialog(window, follow_steps)
        else:
            follow_steps()
            settle(window)
            picture = (QApplication.activePopupWidget() or parts[shot.keep]).grab()
    finally:
        if popup := QApplication.activePopupWidget():
            popup.close()
        # With nothing in it, the window closes without asking to save.
        window.session.open(Project())
        window.close()
    cut = shot.height and shot.keep in ("panel", "dialog")
    return picture.copy(0, 0, picture.width(), shot.height) if cut else picture


def save_small(picture: QPixmap, path: Path) -> None:
    """With 256 colours, since the pictures ship in the wheel."""
    image = ImageQt.fromqpixmap(picture).convert("RGB")
    # Greatest coverage keeps the colours of thin lines; k-means then brings back those of the large areas.
    image.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2000).save(path, optimize=True)


def main(names: list[str]) -> int:
    if unknown := sorted(set(names) - set(SHOTS)):
        sys.exit(f"No picture is called {', '.join(unknown)}. There are: {', '.join(SHOTS)}.")
    application(on_screen=False)
    apply_theme("Light")
    project = demo_project(field=True)
    failed = False
    for name in names or SHOTS:
        path = IMAGES / f"{name}.png"
        try:
            save_small(take(SHOTS[name], project), path)
            print(f"{path.name}: {path.stat().st_size // 1000} kB")
        except LookupError as error:
            print(f"{path.name} was not taken: {error!r}", file=sys.stderr)
            failed = True
    return int(failed)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"), folder))
        sys.exit(main(sys.argv[1:]))

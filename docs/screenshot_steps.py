"""Steps towards a picture that take more than a button, for make_screenshots.py."""

import os
from pathlib import Path

from PySide6.QtGui import QAction
from PySide6.QtTest import QTest

from lithostep.calculator import Formula
from lithostep.demo import demo_project
from lithostep.formats import write_field_tops, write_las
from lithostep.project import Project
from lithostep.project.formula_edits import with_formula
from lithostep_app.dialogs.printing.report_dialog import ReportDialog
from lithostep_app.dialogs.well_editing.calculator import CalculatorDialog
from lithostep_app.dialogs.well_editing.predict_dialog import PredictDialog
from lithostep_app.window.self_check import wait_for_jobs
from lithostep_app.window.window import MainWindow


def edit_a_formula(window: MainWindow) -> None:
    entry = with_formula(window.session.entry, Formula("PHID", "(2.65 - density) / 1.65", "v/v"))
    window.session.open(Project().adding(entry))
    CalculatorDialog(window.session, window, "PHID").exec()


def predict_density(window: MainWindow) -> None:
    window.session.open(demo_project())
    PredictDialog(window.session, window, "RHOB").exec()


def learn_a_model(window: MainWindow) -> None:
    panel = window.tabs.workspace.panels["Learn"]
    panel.spread.click()
    wait_for_jobs(window)
    panel.learn_model.click()


def flatten_the_panel(window: MainWindow) -> None:
    window.tabs.workspace.editor.change("Change the panel", flatten="Cactus Shale")


def review_a_proposal(window: MainWindow) -> None:
    window.tabs.workspace.tables["Proposals"].table.select_row(0)
    QTest.qWait(500)


def drop_a_table(window: MainWindow) -> None:
    path = _folder("tables") / "tops.csv"
    path.write_text("Formation;Depth (m)\nGrey Shale;954,1\nCap Shale;1319,6\nDelta Sand;1495,3\n")
    _drop(window, path)


def drop_a_folder(window: MainWindow) -> None:
    folder = _folder("field")
    wells = [entry.well for entry in demo_project().entries]
    for well in wells:
        write_las(folder / f"{well.name.split()[0]}.las", well)
    write_field_tops(folder / "tops.csv", wells)
    _drop(window, folder)


def drop_a_log(window: MainWindow) -> None:
    """Its well is open already, so the file goes through the dialog."""
    path = _folder("logs") / "Alder-1.las"
    write_las(path, window.session.entry.well)
    _drop(window, path)


def _folder(name: str) -> Path:
    """Within the temporary folder of this run."""
    folder = Path(os.environ["XDG_DATA_HOME"]) / name
    folder.mkdir(exist_ok=True)
    return folder


def _drop(window: MainWindow, path: Path) -> None:
    window.opener.open([path])
    QTest.qWait(3000)


def choose_a_report(window: MainWindow) -> None:
    next(each for each in window.findChildren(QAction) if "Well repor" in each.text()).trigger()
    while (dialog := window.findChild(ReportDialog)) and dialog.looking:
        QTest.qWait(20)

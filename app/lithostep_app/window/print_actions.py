"""Print, Copy view and Report in the File menu."""

import shutil
import subprocess
import sys
import time
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtWidgets import QMenu

from lithostep import Control, LithostepError
from lithostep.formats.files.held import scratch_folder
from lithostep.formats.files.output import file_stem, replacing
from lithostep.project import Project, save_project
from lithostep.project.report import REPORT, ReportChoice
from lithostep.project.storage.file import SUFFIX
from lithostep_app.model.jobs import Job
from lithostep_app.widgets.file_dialogs import ask_save_path
from lithostep_app.widgets.picture import picture_of
from lithostep_app.widgets.text import tell
from lithostep_app.widgets.theme import LIGHT
from lithostep_app.workspaces import workspaces

if TYPE_CHECKING:
    from lithostep_app.window.window import MainWindow

_POLL_SECONDS = 0.1


def add_print_actions(menu: QMenu, window: "MainWindow") -> None:
    actions = (
        menu.addAction("&Print to scale…", QKeySequence("Ctrl+P"), partial(_print, window)),
        menu.addAction("Cop&y the view", QKeySequence("Ctrl+Shift+C"), partial(_copy, window)),
        menu.addAction("Well repor&t (PDF)…", partial(_ask_report, window)),
    )

    def enable() -> None:
        for action in actions:
            action.setEnabled(window.session.entry is not None)

    window.session.changed.connect(enable)
    enable()


def _print(window: "MainWindow") -> None:
    # Not at the top: these load the tracks and pyqtgraph, which the empty window does without.
    from lithostep_app.dialogs.printing.dialog import PrintDialog
    from lithostep_app.dialogs.printing.views import depth_views, prints

    jobs, workspace, title = window.session.jobs, window.tabs.workspace, window.tabs.title
    views, section = (depth_views(workspace), workspace.print_section()) if workspace else ([], None)
    described = bool(workspace and workspace.describe())
    stale = any(view.scene.stale for view in views) or bool(section and (section.stale or not described))
    if jobs.busy and (stale or not described or not views):
        window.session.message.emit("The print will open when the result is in.")
        jobs.idle.connect(partial(_print, window), Qt.ConnectionType.SingleShotConnection)
    elif stale:
        tell(window, "Print", "The result on view is not that of the present settings.")
    elif offered := workspace and prints(workspace, title):
        PrintDialog(window, offered).open()
    else:
        tell(window, "Print", f"{title} has no plot to print yet.")


def _copy(window: "MainWindow") -> None:
    from lithostep_app.dialogs.printing.views import depth_views
    from lithostep_app.views.tracks.link import unmarked

    workspace = window.tabs.workspace
    if workspace is None:
        return
    views = depth_views(workspace)
    if len(views) == 1:
        sheet = replace(views[0].sheet(), ink=LIGHT, rows_per_pixel=2)
        image = picture_of(sheet.rect.size(), sheet.paint)
    else:
        with unmarked(window.session, workspace):
            image = workspace.grab().toImage()
    QGuiApplication.clipboard().setImage(image)
    window.session.message.emit("The view is on the clipboard.")


def _ask_report(window: "MainWindow") -> None:
    from lithostep_app.dialogs.printing.dialog import remembered_settings
    from lithostep_app.dialogs.printing.parts import WELL
    from lithostep_app.dialogs.printing.report_dialog import ReportDialog
    from lithostep_app.window.report_chapters import Survey, with_input, worked_on

    session, entry = window.session, window.session.entry
    assert entry is not None
    first = (f"{WELL}/Header", f"{WELL}/Tops", *worked_on(session.project, entry), window.tabs.title)
    choice = entry.get(REPORT) or ReportChoice(tuple(dict.fromkeys(first)), paper=remembered_settings().paper)
    survey = Survey(session.project, entry)
    offered = with_input(session.project, entry)
    dialog = ReportDialog(window, entry.well, [WELL, *offered], choice, survey.steps)

    def finish(accepted: int) -> None:
        survey.close()
        if not accepted:
            return
        session.set_part("Choose the report's parts", REPORT, dialog.choice)
        if path := ask_save_path(window, "Well report", f"{file_stem(entry.well.name)}_report", (".pdf",)):
            start_report(window, path)

    dialog.finished.connect(finish)
    dialog.open()


def start_report(window: "MainWindow", path: Path) -> None:
    """Of the parts that are saved with the current well."""
    session = window.session
    assert session.entry is not None
    work = partial(
        _run_report,
        session.project,
        session.project.entries.index(session.entry),
        len({name.partition("/")[0] for name in (session.entry.get(REPORT) or ReportChoice()).parts}),
        path,
    )
    job = Job(
        "Making the report",
        work,
        lambda _result: session.message.emit(f"Wrote {path}"),
        lambda error: tell(window, "Well report", str(error)),
    )
    session.jobs.submit(("report", path), job)


def _run_report(project: Project, index: int, chapters: int, path: Path, control: Control) -> None:
    """Through the command, in a process of its own: widgets can be drawn only on a main thread, and the
    window's must stay free and keep its theme."""
    program = (
        [sys.executable] if getattr(sys, "frozen", False) else [sys.executable, "-P", "-m", "lithostep_app"]
    )
    with scratch_folder() as folder:
        copy, made, said = (Path(folder, name) for name in (f"project{SUFFIX}", "report.pdf", "messages"))
        save_project(copy, project, compress=False, control=control)
        options = ["--well", f"#{index + 1}", "--as-saved", "-o", str(made)]
        with (
            said.open("wb") as messages,
            subprocess.Popen(
                [*program, "report", str(copy), *options], stdout=messages, stderr=messages
            ) as child,
        ):
            try:
                while child.poll() is None:
                    started = sum(title in said.read_text(errors="replace") for title in workspaces())
                    control.progress(started / (chapters + 1))
                    time.sleep(_POLL_SECONDS)
            finally:
                child.kill()
        if child.returncode:
            last = said.read_text(errors="replace").strip().rpartition("\n")[2]
            raise LithostepError(f"The report could not be made. {last.removeprefix('lithostep: ')}")
        with replacing(path) as scratch:
            shutil.copyfile(made, scratch)

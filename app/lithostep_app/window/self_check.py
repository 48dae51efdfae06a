"""`lithostep demo --check`: whether an installation can show every workspace and learn a rock model."""

import logging
import sys
from collections.abc import Callable
from logging.handlers import BufferingHandler

import click
from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication

from lithostep import Control, block_well, default_settings
from lithostep.blocking import Labels, learn_model
from lithostep.demo import demo_project
from lithostep.formats.files.held import scratch_folder
from lithostep.formats.files.isolation import isolated
from lithostep.project import load_rock_model, save_rock_model
from lithostep_app.window.manual import pages
from lithostep_app.window.window import MainWindow
from lithostep_app.workspaces import importers, workspaces

log = logging.getLogger(__name__)
_READER_SECONDS = 120


def check_demo(window: MainWindow) -> int:
    """Visit each workspace of the demo, print a line for each, and return 1 if anything is amiss."""
    errors = BufferingHandler(sys.maxsize)
    for handler in (errors, logging.StreamHandler()):
        logging.getLogger("lithostep_app").addHandler(handler)
    sys.excepthook = lambda kind, error, trace: log.error("Unexpected error", exc_info=(kind, error, trace))
    window.open_demo()
    wait_for_jobs(window)
    findings = {}
    for title in workspaces():
        window.tabs.bring_up(title)
        wait_for_jobs(window)
        window.repaint()
        findings[f"{title} has a result"] = bool(window.tabs.workspace and window.tabs.workspace.describe())
    wanted = {registration.page for registration in workspaces().values()}
    findings["Each workspace has its page in the manual"] = wanted <= set(pages())
    findings["The importers are found"] = "logs" in importers()
    findings["The icon can be drawn"] = not window.windowIcon().pixmap(32).isNull()
    findings["A rock model is learned, saved and used"] = _holds(_learns_rocks)
    findings["A reader can run in a process of its own"] = _holds(_starts_readers)
    findings["No unexpected error"] = not errors.buffer
    for claim, holds in findings.items():
        click.echo(f"{'ok' if holds else 'FAILED':<7}{claim}")
    window.session.jobs.close()
    return 0 if all(findings.values()) else 1


def _holds(claim: Callable[[], bool]) -> bool:
    try:
        return claim()
    except Exception:  # A library that a build left out can fail in any way.
        log.exception("Unexpected error")
        return False


def _learns_rocks() -> bool:
    *known, new = (entry.well for entry in demo_project().entries)
    with scratch_folder() as folder:
        save_rock_model(folder / "model.json", learn_model([(well, Labels("LITH")) for well in known]))
        model = load_rock_model(folder / "model.json")
    layers = block_well(new, default_settings(new).with_learned(model))
    return layers.learned is not None and len(set(layers.rocks)) > 1


def _starts_readers() -> bool:
    return isolated(abs, (-1,), _READER_SECONDS, Control()) == 1


def wait_for_jobs(window: MainWindow) -> None:
    QApplication.processEvents()
    while window.session.jobs.busy:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        QApplication.processEvents()

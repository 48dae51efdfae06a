"""Starting Qt, for the window or just to draw."""

import ctypes
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from lithostep import LithostepError, __version__

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

    from lithostep_app.window.window import MainWindow

# Shared library -> Debian package. Without them Qt aborts with no word of the cause.
_FOR_DRAWING = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_FOR_X11 = {
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def check_libraries(*, on_x11: bool) -> None:
    if sys.platform != "linux":
        return
    missing = []
    for library, package in (_FOR_DRAWING | (_FOR_X11 if on_x11 else {})).items():
        try:
            ctypes.CDLL(library)
        except OSError:
            missing.append(package)
    if missing:
        raise LithostepError(
            "Qt needs system libraries that are not installed. On Debian or Ubuntu, run:\n"
            f"  sudo apt-get install {' '.join(missing)}"
        )


def application(*, on_screen: bool) -> "QApplication":
    """The Qt application, made if there is none yet."""
    if sys.platform == "linux":
        platform = os.environ.get("QT_QPA_PLATFORM") or (
            "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
        )
        on_x11 = on_screen and platform == "xcb"
        if on_x11 and not os.environ.get("DISPLAY"):
            raise LithostepError(
                "The window needs a display, and DISPLAY is not set. The other commands need none."
            )
        check_libraries(on_x11=on_x11)

    from PySide6.QtWidgets import QApplication

    running = QApplication.instance()
    if isinstance(running, QApplication):
        return running
    # Elsewhere the usual platform needs no display, and only it has the system's fonts.
    headless = ["-platform", "offscreen"] if sys.platform == "linux" and not on_screen else []
    if sys.platform == "win32":
        # Otherwise the task bar files the window under Python, with Python's icon.
        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID("Lithostep.Lithostep")
    made = QApplication(["lithostep", *headless])
    made.setOrganizationName("lithostep")
    made.setApplicationName("lithostep")
    made.setApplicationVersion(__version__)
    made.setDesktopFileName("lithostep")
    return made


def show_window() -> "MainWindow":
    application(on_screen=True)

    from PySide6.QtCore import QSettings

    from lithostep_app.widgets.theme import apply_theme
    from lithostep_app.window.window import MainWindow

    # The window asks for the GIL at every Qt call; a worker that compiles must hand it over quickly.
    sys.setswitchinterval(0.0002)
    # Python would see Ctrl+C only inside some later slot. What is unsaved is recovered as after a crash.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    apply_theme(str(QSettings().value("theme", "System")))
    window = MainWindow()
    window.show()
    return window


def run_window(paths: Sequence[Path] = (), *, demo: bool = False) -> int:
    window = show_window()

    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    from lithostep_app.model.jobs import Job
    from lithostep_app.window.compiling import compile_beside_window
    from lithostep_app.window.failures import FailureReporter, start_logging

    def begin() -> None:
        window.file.offer_recovery()
        if demo:
            window.open_demo()
        elif not paths:
            # Loading numba takes a third of a second, which the user now spends in choosing a file.
            window.session.jobs.submit(
                "numba", Job("Starting", _load_numba, _ignore, _ignore, cancellable=False)
            )
        window.opener.open(paths)

    compile_beside_window()
    sys.excepthook = FailureReporter(window, start_logging()).report
    QTimer.singleShot(0, window, begin)
    status = QApplication.exec()
    window.session.jobs.close()
    return status


def _load_numba(_: object) -> None:
    import_module("lithostep.jit")


def _ignore(_: object) -> None:
    """If numba cannot be loaded, the first fit will say so."""


def run_check() -> int:
    window = show_window()

    from lithostep_app.window.self_check import check_demo

    return check_demo(window)

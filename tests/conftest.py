import gc
import os
import sys
import tempfile
import warnings
from pathlib import Path

import platformdirs
import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":
    # Offscreen, Qt finds no fonts there by itself.
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["SYSTEMROOT"], "Fonts")))
    # The tests write their own files as UTF-8 without saying so. This reaches the workers of `-n`.
    os.environ.setdefault("PYTHONUTF8", "1")
# The tests run side by side, where the threads of small matrix products only wait for each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Fixed before the user's folders are redirected, so that all tests share one kernel cache.
os.environ.setdefault("NUMBA_CACHE_DIR", str(platformdirs.user_cache_path("lithostep") / "kernels-tests"))
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def _keep_our_constants_from_hypothesis():
    """Hypothesis mixes in constants from whichever of our modules happen to be imported, so its examples
    would depend on the order of the tests. It has no public switch for that, hence the guard."""
    try:
        from hypothesis.internal.conjecture import providers

        none_of_ours = providers._local_constants
    except (ImportError, AttributeError):
        warnings.warn("With this Hypothesis, examples may depend on the order of the tests.", stacklevel=1)
    else:
        providers._get_local_constants = lambda: none_of_ours


@pytest.hookimpl(tryfirst=True)
def pytest_configure():
    """Name Qt's missing system libraries before pytest-qt trips over them."""
    _keep_our_constants_from_hypothesis()
    # Searching all that the tests have imported for cycles would take a twentieth of the run.
    gc.set_threshold(20_000, 20, 20)
    from lithostep import LithostepError
    from lithostep_app.window.launch import check_libraries

    try:
        check_libraries(on_x11=False)
    except LithostepError as error:
        raise pytest.UsageError(str(error)) from error


@pytest.fixture(scope="session")
def homes(tmp_path_factory):
    """A folder apart: pytest lists all that is in its own whenever it makes a temporary one."""
    return tmp_path_factory.mktemp("homes")


@pytest.fixture(autouse=True)
def user_folders(homes, monkeypatch):
    """No test reads or writes the user's own settings."""
    home = Path(tempfile.mkdtemp(dir=homes))
    for kind in ("CONFIG", "DATA", "STATE"):
        monkeypatch.setenv(f"XDG_{kind}_HOME", str(home / kind.lower()))
    monkeypatch.setenv("WIN_PD_OVERRIDE_LOCAL_APPDATA", str(home / "local"))
    return home


@pytest.fixture(scope="session")
def field_data():
    folder = os.environ.get("LITHOSTEP_FIELD_DATA")
    if not folder:
        pytest.skip("LITHOSTEP_FIELD_DATA does not name a folder of public field data")
    return Path(folder)


@pytest.fixture(scope="session")
def demo():
    from lithostep.demo import demo_project

    return demo_project()


@pytest.fixture
def cli(capsys):
    """Runs a command line in this process; returns its status, standard output and standard error."""
    from lithostep_app.cli import run

    def call(*arguments):
        status = run([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return call


@pytest.fixture
def window(qapp, qtbot, user_folders):
    """An empty main window at laptop size. The test fails if it leaves a thread running."""
    from PySide6.QtCore import QEvent, QSettings, QThread

    from lithostep_app.widgets.theme import apply_theme
    from lithostep_app.window.window import MainWindow

    qapp.setOrganizationName("lithostep-tests")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(user_folders))
    apply_theme("Light")
    made = MainWindow()
    made.resize(1366, 740)
    with qtbot.waitActive(made):
        made.show()
        made.activateWindow()
    yield made
    made.session.undo_stack.setClean()
    made.close()
    assert not [thread for thread in made.findChildren(QThread) if thread.isRunning()]
    made.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)

# The PyInstaller recipe. Run it through build.py, which adds the licences and the desktop entry.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import copy_metadata

ROOT = Path(SPECPATH).parent
SOURCES = [ROOT / "core", ROOT / "app", ROOT / "resources"]
RESOURCES = ROOT / "resources" / "lithostep_resources"

# Commands, workspaces and importers are imported by name, which PyInstaller cannot follow.
modules = {
    ".".join(path.relative_to(source).with_suffix("").parts).removesuffix(".__init__"): path
    for source in SOURCES
    for path in source.rglob("*.py")
}
# numba caches a kernel only if its source is a file on disk.
kernels = {name: "py" for name, path in modules.items() if b"lithostep.jit import" in path.read_bytes()}
data = [
    (path, path.parent.relative_to(RESOURCES.parent))
    for path in RESOURCES.rglob("*")
    if path.is_file() and path.suffix not in (".py", ".pyc")
]
data += [(ROOT / "docs", "lithostep_resources/manual/docs"), (ROOT / "README.md", "lithostep_resources/manual")]


def windows_icon():
    from PySide6.QtGui import QImage

    path = Path(workpath) / "lithostep.ico"
    return str(path) if QImage(str(RESOURCES / "lithostep.svg")).save(str(path)) else None


analysis = Analysis(
    [str(ROOT / "packaging" / "frozen_main.py")],
    pathex=[str(source) for source in SOURCES],
    hiddenimports=[*modules, "lasio"],
    # Without its metadata lasio runs git to find its own version.
    datas=[(str(source), str(target)) for source, target in data] + copy_metadata("lasio"),
    module_collection_mode=kernels,
    # Optional imports of the dependencies, which would be bundled if they happened to be installed.
    excludes=["IPython", "matplotlib", "pandas", "pytest", "tkinter", "readline", "PyQt5", "PyQt6"],
)
archive = PYZ(analysis.pure)
shared = {"exclude_binaries": True, "icon": windows_icon() if sys.platform == "win32" else None, "upx": False}
programs = [
    # A double click on this one still opens the window; on Windows it then hides the console that it got.
    EXE(
        archive,
        analysis.scripts,
        name="lithostep",
        console=True,
        hide_console="hide-early" if sys.platform == "win32" else None,
        **shared,
    ),
    # frozen_main.py tells this one by its name.
    EXE(archive, analysis.scripts, name="lithostep-window", console=False, **shared),
]
COLLECT(*programs, analysis.binaries, analysis.datas, name="lithostep", upx=False)

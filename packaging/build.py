"""Build dist/lithostep, a folder that runs without Python. Needs `pip install ".[build]"`."""

import argparse
import shutil
import subprocess
import sys
from pathlib import Path

from licences import copy_licences

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent


def build(output: Path, work: Path) -> Path:
    folders = ["--distpath", output, "--workpath", work]
    recipe = HERE / "lithostep.spec"
    subprocess.run([sys.executable, "-m", "PyInstaller", "--noconfirm", *folders, recipe], check=True)
    folder = output / "lithostep"
    shutil.copy(ROOT / "LICENSE", folder)
    copy_licences(folder / "licences")
    if sys.platform == "linux":
        for path in (*(HERE / "linux").iterdir(), ROOT / "resources/lithostep_resources/lithostep.svg"):
            shutil.copy(path, folder)
    return folder


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=ROOT / "dist", help="where the folder goes")
    parser.add_argument("--work", type=Path, default=ROOT / "build", help="PyInstaller's scratch folder")
    options = parser.parse_args()
    print(f"Built {build(options.output, options.work)}")

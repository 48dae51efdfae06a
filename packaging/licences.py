"""Print the table of docs/licences.md from the metadata of the installed dependencies."""

import re
import shutil
import tomllib
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

PYPROJECT = Path(__file__).resolve().parents[1] / "pyproject.toml"
_SYSTEM_LICENCES = Path("/usr/share/common-licenses")
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


def dependencies() -> list[Distribution]:
    """Those that Lithostep names, and theirs in turn."""
    waiting: list[str] = tomllib.loads(PYPROJECT.read_text(encoding="utf-8"))["project"]["dependencies"]
    found: dict[str, Distribution] = {}
    while waiting:
        wanted = Requirement(waiting.pop())
        if wanted.marker is None or wanted.marker.evaluate({"extra": ""}):
            package = distribution(wanted.name)
            if package.name not in found:
                found[package.name] = package
                waiting += package.requires or []
    return sorted(found.values(), key=lambda package: package.name.casefold())


def licence(package: Distribution) -> str:
    about = package.metadata
    classifiers = about.get_all("Classifier") or []
    classified = [each.rpartition(" :: ")[2] for each in classifiers if each.startswith("License ::")]
    # Some put the whole text in this field.
    stated = text if len(text := about.get("License") or "") < 80 else ""
    return about.get("License-Expression") or stated or "; ".join(classified) or "not stated"


def copy_licences(folder: Path) -> None:
    """The table, and every licence text that the dependencies install."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "README.md").write_text(table(), encoding="utf-8")
    for package in dependencies():
        for file in package.files or []:
            if file.parts[0].endswith(".dist-info") and _LICENCE_FILE.search(str(file)):
                target = folder.joinpath(package.name, *file.parts[1:])
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file.locate(), target)
    # Qt's wheels do not carry the LGPL, nor the GPL that it builds on.
    for name in ("LGPL-3", "GPL-3"):
        if (text := _SYSTEM_LICENCES / name).is_file():
            shutil.copyfile(text, folder / f"{name}.txt")
        else:
            print(f"Put the text of the {name} into {folder} before passing the build on.")


def table() -> str:
    rows = [f"| {package.name} | {package.version} | {licence(package)} |\n" for package in dependencies()]
    return "".join(["| Package | Version | Licence |\n|---|---|---|\n", *rows])


if __name__ == "__main__":
    print(table(), end="")

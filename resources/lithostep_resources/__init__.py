"""Presets, patterns and icons that ship with Lithostep."""

import tomllib
from pathlib import Path
from typing import Any

__all__ = ["load_toml", "resource_path"]


def resource_path(name: str) -> Path:
    return Path(__file__).parent / name


def load_toml(name: str) -> dict[str, Any]:
    return tomllib.loads(resource_path(name).read_text(encoding="utf-8"))

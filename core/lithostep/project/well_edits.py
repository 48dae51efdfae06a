"""Renaming and removing a well's curves and tops, so that the settings which name them follow."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import fields, is_dataclass, replace
from typing import Any, Literal, get_origin

from lithostep.errors import SettingError
from lithostep.project.document import Entry
from lithostep.project.layout import TrackSpec
from lithostep.well import Curve, Top, Well

# Text in fields of these names is something else that may happen to be spelt like a curve.
_NOT_CURVES = {"name", "names", "title", "source", "kind", "unit", "rock", "colour", "pattern", "top"}


def check_curve_name(well: Well, name: str, own: str | None = None) -> None:
    """Refuse a name that is blank, or that a curve other than `own` has."""
    if not name.strip():
        raise SettingError("name", "A curve needs a name.")
    if name != own and any(held != own and held.casefold() == name.casefold() for held in well.names):
        raise SettingError("name", f"{well.name} already has a curve {name}.")


def replacing_curve(entry: Entry, name: str, curve: Curve) -> Entry:
    """The entry with `curve` in the place of the one called `name`, in its tracks and settings too."""
    check_curve_name(entry.well, curve.name, own=name)
    well = replace(entry.well, curves=tuple(curve if c.name == name else c for c in entry.well.curves))
    return _following(replace(entry, well=well), name, curve.name, lambda field: field not in _NOT_CURVES)


def without_curves(entry: Entry, names: Collection[str]) -> Entry:
    """The entry without these curves, and without their tracks and their own settings."""
    well = replace(entry.well, curves=tuple(c for c in entry.well.curves if c.name not in names))
    return replace(entry, well=well, parts={key: _pruned(part, names) for key, part in entry.parts.items()})


def replacing_tops(entry: Entry, tops: Iterable[Top]) -> Entry:
    """The entry with these tops. Settings follow a top that has changed its name but not its depth."""
    old, well = entry.well.tops, entry.well.with_tops(tops)
    entry = replace(entry, well=well)
    names, added = (
        {top.name for top in well.tops},
        {top.depth: top.name for top in well.tops if top not in old},
    )
    for top in old:
        if top.name not in names and top.depth in added:
            entry = _following(entry, top.name, added[top.depth], lambda field: field == "top")
    return entry


def _following(entry: Entry, old: str, new: str, in_field: Callable[[str], bool]) -> Entry:
    def renamed(value: Any, field: str) -> Any:
        if isinstance(value, str):
            return new if value == old != new and in_field(field) else value
        if isinstance(value, tuple):
            return _rebuilt(value, [renamed(each, field) for each in value])
        return _rebuilt(value, {name: renamed(each, name) for name, each in _settings(value).items()})

    return replace(entry, parts={key: renamed(part, "") for key, part in entry.parts.items()})


def _settings(value: Any) -> dict[str, Any]:
    """The fields of a dataclass that may name a curve or a top."""
    if not is_dataclass(value) or isinstance(value, Well | Curve):
        return {}
    return {f.name: getattr(value, f.name) for f in fields(value) if get_origin(f.type) is not Literal}


def _rebuilt(value: Any, held: Any) -> Any:
    """`value` itself if nothing in it changed, since results are remembered by identity."""
    if isinstance(value, tuple):
        same = len(held) == len(value) and all(new is old for new, old in zip(held, value, strict=True))
        return value if same else tuple(held)
    changes = {name: new for name, new in held.items() if new is not getattr(value, name)}
    return replace(value, **changes) if changes else value


def _pruned(value: Any, names: Collection[str]) -> Any:
    if isinstance(value, tuple):
        return _rebuilt(value, [_pruned(each, names) for each in value if not _belongs_to(each, names)])
    return _rebuilt(value, {name: _pruned(each, names) for name, each in _settings(value).items()})


def _belongs_to(value: Any, names: Collection[str]) -> bool:
    if isinstance(value, TrackSpec):
        return bool(value.curves) and all(style.curve in names for style in value.curves)
    curve = getattr(value, "curve", None)
    return isinstance(curve, str) and curve in names

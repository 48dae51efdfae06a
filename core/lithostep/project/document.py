"""A project: wells, and the parts that workspaces attach to a well or to the whole."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Generic, Self, TypeVar

from lithostep.well import Well

Value = TypeVar("Value")


@dataclass(frozen=True)
class Part(Generic[Value]):
    """The name under which one frozen dataclass is kept and saved."""

    key: str
    kind: type[Value]


@dataclass(frozen=True, eq=False, kw_only=True)
class _Holder:
    parts: Mapping[str, Any] = field(default_factory=dict)

    def get(self, part: Part[Value]) -> Value | None:
        return self.parts.get(part.key)

    def with_part(self, part: Part[Value], value: Value | None) -> Self:
        """A copy with the part set, or removed if `value` is None."""
        parts = {**self.parts, part.key: value}
        return replace(self, parts={key: held for key, held in parts.items() if held is not None})


@dataclass(frozen=True, eq=False)
class Entry(_Holder):
    """A well with its settings and picks. `id` survives renaming and saving."""

    well: Well
    id: int = 0


@dataclass(frozen=True, eq=False)
class Project(_Holder):
    entries: tuple[Entry, ...] = ()

    def entry(self, entry_id: int | None) -> Entry | None:
        return next((entry for entry in self.entries if entry.id == entry_id), None)

    def adding(self, entry: Entry) -> "Project":
        """A copy with `entry` last, under an id of its own."""
        unused = max((held.id for held in self.entries), default=0) + 1
        return replace(self, entries=(*self.entries, replace(entry, id=unused)))

    def replacing(self, entry: Entry) -> "Project":
        return replace(self, entries=tuple(entry if held.id == entry.id else held for held in self.entries))

    def without(self, entry_id: int) -> "Project":
        return replace(self, entries=tuple(held for held in self.entries if held.id != entry_id))

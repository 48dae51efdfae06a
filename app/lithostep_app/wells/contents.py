"""What the project tree lists, free of any widget."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from lithostep import Curve
from lithostep.project import Entry, Part, Project
from lithostep.project.blocking import BLOCKING

Kind = Literal["well", "curves", "curve", "top", "page", "part"]


@dataclass(frozen=True)
class Node:
    """One row. `key` is a well's id, a curve's name, a top's index, a sheet's page or a part's key."""

    kind: Kind
    key: Any
    text: str
    detail: str = ""
    tip: str = ""
    flagged: bool = False
    children: tuple["Node", ...] = ()


@dataclass(frozen=True)
class Listing:
    """How a part appears in the tree."""

    part: Part[Any]
    title: str
    workspace: str
    detail: Callable[[Any], str] = lambda _value: ""
    removal: str = "Reset to the defaults"


# Parts that only say how something is drawn are left out.
_LISTED = (Listing(BLOCKING, "Layers", "Blocking"),)
LISTINGS = {listing.part.key: listing for listing in _LISTED}


def well_node(entry: Entry, *, opened: bool) -> Node:
    """Until a well is `opened`, one blank row stands for its contents."""
    well = entry.well
    tip = (
        f"{well.name}{' (synthetic)' if well.synthetic else ''}\n"
        f"{well.depth[0]:.7g} to {well.depth[-1]:.7g} {well.depth_unit}, {len(well.curves)} curves"
    )
    return Node("well", entry.id, well.name, "", tip, children=_contents(entry) if opened else (_BLANK,))


def part_nodes(holder: Entry | Project) -> tuple[Node, ...]:
    return tuple(
        Node("part", key, listing.title, listing.detail(holder.parts[key]), _opens(listing.workspace))
        for key, listing in LISTINGS.items()
        if key in holder.parts
    )


_BLANK = Node("page", "Header", "")


def _opens(place: str) -> str:
    return f"Double-click to open {place}."


def _contents(entry: Entry) -> tuple[Node, ...]:
    well = entry.well
    curves = tuple(map(_curve_node, well.curves))
    tops = tuple(
        Node("top", index, top.name, f"{top.depth:.0f}", f"{top.name}, {top.depth:.7g} {well.depth_unit} MD")
        for index, top in enumerate(well.tops)
    )
    nodes = [
        Node("page", "Header", "Header", tip=_opens("the name, datums and position")),
        Node("page", "Tops", "Tops", str(len(tops)), _opens("the table of tops"), children=tops),
    ]
    if well.survey is not None:
        nodes.append(Node("page", "Survey", "Survey", str(len(well.survey.depth)), _opens("the trajectory")))
    nodes += part_nodes(entry)
    if well.notes:
        warned = any(note.severity == "warning" for note in well.notes)
        tip = _opens("the report of what was repaired or assumed")
        nodes.append(Node("page", "Import notes", "Import notes", str(len(well.notes)), tip, warned))
    # Last, since a long list of curves would push all else out of sight.
    doubted = any(node.flagged for node in curves)
    return (*nodes, Node("curves", None, "Curves", str(len(curves)), "", doubted, curves))


def _curve_node(curve: Curve) -> Node:
    lines = [f"{curve.name}: {curve.description}" if curve.description else curve.name]
    if curve.unit_doubt:
        lines.append(f"{curve.unit_doubt} Double-click to set its unit.")
    else:
        lines.append("Drag it onto a track, or double-click for its properties.")
    detail = (curve.symbol + "?" * bool(curve.unit_doubt)) if curve.count else "empty"
    return Node("curve", curve.name, curve.name, detail, "\n".join(lines), bool(curve.unit_doubt))

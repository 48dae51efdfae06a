"""What the project tree lists, free of any widget."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal
from weakref import WeakKeyDictionary

from lithostep import Curve, Well
from lithostep.phrases import listed
from lithostep.project import Entry, Project
from lithostep.project.curves import result_names
from lithostep.project.seismic import lines
from lithostep.well.identity import identifier_of
from lithostep_app.views.provenance import brief_history, curve_heading
from lithostep_app.workspaces import line_workspace, workspaces

Kind = Literal["well", "curves", "curve", "results", "result", "top", "page", "part", "seismic", "line"]
_SHORTEST_NUMBER = 5
_RESULT_HINT = "Drag it onto a track, or double-click to see how it was made."


@dataclass(frozen=True)
class Node:
    """`key` is a well's id, a curve's or line's name, a top's index, a sheet's page or a part's `Listing`."""

    kind: Kind
    key: Any
    text: str
    detail: str = ""
    tip: str = ""
    flagged: bool = False
    children: tuple["Node", ...] = ()
    workspace: str = ""
    """For a part or a line: the title of the workspace that shows it."""


def well_node(entry: Entry, title: str, *, opened: bool) -> Node:
    """Until a well is `opened`, one blank row stands for its contents."""
    well = entry.well
    tip = (
        f"{title}{' (synthetic)' if well.synthetic else ''}\n"
        f"{well.depth[0]:.7g} to {well.depth[-1]:.7g} {well.depth_unit}, {len(well.curves)} curves"
    )
    return Node("well", entry.id, title, "", tip, children=_contents(entry) if opened else (_BLANK,))


def seismic_nodes(project: Project) -> list[Node]:
    """The seismic lines under one heading, if there are any."""
    held = tuple(
        Node(
            "line",
            line.name,
            line.name,
            tip=f"{line.name}\nSeismic: {line.count:,} traces, {line.start_ms:g} to {line.end_ms:g} ms. "
            + _opens(line_workspace()),
            workspace=line_workspace(),
        )
        for line in lines(project)
    )
    return [Node("seismic", None, "Seismic", str(len(held)), children=held)] if held else []


def _part_nodes(entry: Entry) -> list[Node]:
    nodes = []
    for title, registration in workspaces().items():
        for listing in registration.listings:
            held = entry.get(listing.part)
            if held is not None or listing.applies(entry):
                detail = f"{listing.count(held):,}" if listing.count else ""
                tip = f"{listing.title}\n{_opens(title)}"
                nodes.append(Node("part", listing, listing.title, detail, tip, workspace=title))
    return nodes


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
    if well.flags:
        nodes.append(Node("page", "Flags", "Flags", str(len(well.flags)), _opens("the list of spoiled logs")))
    nodes += _part_nodes(entry)
    if well.notes:
        warned = any(note.severity == "warning" for note in well.notes)
        tip = "Amber, as some are warnings. " * warned + _opens("the report of what was repaired or assumed")
        nodes.append(Node("page", "Import notes", "Import notes", str(len(well.notes)), tip, warned))
    if names := result_names(entry):
        results = tuple(Node("result", name, name, tip=f"{name}\n{_RESULT_HINT}") for name in names)
        tip = "Curves that the workspaces compute. They follow every change of the logs and the settings."
        nodes.append(Node("results", None, "Results", str(len(results)), tip, children=results))
    # Last, since a long list of curves would push all else out of sight.
    doubted = [node.key for node in curves if node.flagged]
    tip = "The well's logs, and the curves that were made from them."
    tip += f"\nAmber marks a unit that is in doubt: {listed(doubted)}." * bool(doubted)
    return (*nodes, Node("curves", None, "Curves", str(len(curves)), tip, bool(doubted), curves))


def result_tip(curve: Curve) -> str:
    return "\n".join([curve_heading(curve), *brief_history(curve), _RESULT_HINT])


def _curve_node(curve: Curve) -> Node:
    tip = [curve_heading(curve), *brief_history(curve), curve.reason]
    if curve.unit_doubt:
        tip.append(f"{curve.unit_doubt} Double-click to set its unit.")
    else:
        tip.append("Drag it onto a track, or double-click for its properties.")
    detail = (curve.symbol + "?" * bool(curve.unit_doubt)) if curve.count else "empty"
    title = curve.name + " (predicted)" * curve.predicted
    return Node("curve", curve.name, title, detail, "\n".join(tip), bool(curve.unit_doubt))


@dataclass(frozen=True)
class Found:
    """What a search found in a well beyond its name: the keys of the nodes of curves and tops."""

    curves: frozenset[str] = frozenset()
    tops: frozenset[int] = frozenset()


def search_well(well: Well, text: str) -> Found | None:
    """None unless the whole text, or else each of its words, is in the well's name, UWI, curves or tops."""
    if not text.strip():
        return Found()
    if well not in _SEARCHED:
        number = _plain(identifier_of(well))
        _SEARCHED[well] = (
            f"{_plain(well.name)}\n{number}\n{number.replace(' ', '')}",
            {curve.name: _plain(f"{curve.name}\n{_family_title(curve)}") for curve in well.curves},
            [_plain(top.name) for top in well.tops],
        )
    own, curves, tops = _SEARCHED[well]
    # "15/9-19 A" is one name, and must not find every well with a 9 and an A.
    parts = text.split()
    for words in ([text], parts) if len(parts) > 1 and min(map(len, parts)) > 1 else ([text],):
        plain = [_plain(word) or word for word in words]
        sought = [word for word in plain if word not in own and not _in_number(word, own)]
        names = [{name for name, said in curves.items() if word in said} for word in sought]
        places = [{place for place, said in enumerate(tops) if word in said} for word in sought]
        if all(any(pair) for pair in zip(names, places, strict=True)):
            return Found(frozenset().union(*names), frozenset().union(*places))
    return None


_SEARCHED: WeakKeyDictionary[Well, tuple[str, dict[str, str], list[str]]] = WeakKeyDictionary()


def _family_title(curve: Curve) -> str:
    return curve.family.title if curve.family else ""


@lru_cache(maxsize=4096)
def _plain(text: str) -> str:
    """Without case, and with a space for any marks between words: 15/9-19 is found as 15_9-19."""
    return re.sub(r"(?:[^\w\n]|_)+", " ", text.casefold()).strip()


def _in_number(word: str, own: str) -> bool:
    """A UWI may be typed with dashes that the header lacks."""
    joined = word.replace(" ", "")
    return len(joined) >= _SHORTEST_NUMBER and joined in own

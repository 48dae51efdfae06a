"""What the project tree lists, free of any widget."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from lithostep import Curve
from lithostep.project import Entry, Part, Project
from lithostep.project.blocking import BLOCKING
from lithostep.project.dip_picks import DIP_PICKS
from lithostep.project.dip_tables import IMPORTED_DIPS
from lithostep.project.dips import DIPMETER
from lithostep.project.drift import CHECKSHOTS, DRIFT
from lithostep.project.heterogeneity import SONIC_STUDY
from lithostep.project.inversion import INVERSION
from lithostep.project.seismic import WELL_SEISMIC, lines
from lithostep.project.tie import TIE
from lithostep.project.vsp import VSP, VSP_PICKS, VSP_RECORD

Kind = Literal["well", "curves", "curve", "top", "page", "part", "seismic", "line"]


@dataclass(frozen=True)
class Node:
    """`key` is a well's id, a curve's or line's name, a top's index, a sheet's page or a part's key."""

    kind: Kind
    key: Any
    text: str
    detail: str = ""
    tip: str = ""
    flagged: bool = False
    children: tuple["Node", ...] = ()


@dataclass(frozen=True)
class Listing:
    """How a part of a well appears in the tree."""

    part: Part[Any]
    title: str
    workspace: str
    count: Callable[[Any], int] | None = None
    """For imported data: how many of its things it holds. Settings have none."""
    applies: Callable[[Entry], object] = lambda _entry: False
    """For settings: whether the defaults give this well a result."""

    @property
    def removal(self) -> str:
        return "Remove" if self.count else "Reset to the defaults"


# Parts that only say how something is drawn are left out.
_LISTED = (
    Listing(CHECKSHOTS, "Checkshots", "Drift", len),
    Listing(VSP_RECORD, "VSP traces", "VSP", lambda record: record.traces.count),
    Listing(VSP_PICKS, "VSP picks", "VSP", len),
    Listing(DIPMETER, "Dipmeter run", "Dips"),
    Listing(IMPORTED_DIPS, "Imported dips", "Dips", len),
    Listing(DIP_PICKS, "Dip interpretation", "Dips"),
    Listing(BLOCKING, "Layers", "Blocking", applies=lambda entry: entry.well.curves),
    Listing(DRIFT, "Calibration", "Drift", applies=lambda entry: entry.get(CHECKSHOTS)),
    Listing(
        VSP, "VSP velocities", "VSP", applies=lambda entry: entry.get(VSP_RECORD) or entry.get(VSP_PICKS)
    ),
    Listing(TIE, "Tie", "Tie", applies=lambda entry: entry.get(WELL_SEISMIC)),
    Listing(INVERSION, "Inversion", "Inversion"),
    Listing(SONIC_STUDY, "Heterogeneity", "Heterogeneity"),
)
LISTINGS = {listing.part.key: listing for listing in _LISTED}
LINE_WORKSPACE = "Section"


def well_node(entry: Entry, *, opened: bool) -> Node:
    """Until a well is `opened`, one blank row stands for its contents."""
    well = entry.well
    tip = (
        f"{well.name}{' (synthetic)' if well.synthetic else ''}\n"
        f"{well.depth[0]:.7g} to {well.depth[-1]:.7g} {well.depth_unit}, {len(well.curves)} curves"
    )
    return Node("well", entry.id, well.name, "", tip, children=_contents(entry) if opened else (_BLANK,))


def seismic_nodes(project: Project) -> list[Node]:
    """The seismic lines under one heading, if there are any."""
    held = tuple(
        Node(
            "line",
            line.name,
            line.name,
            tip=f"{line.name}\nSeismic: {line.count:,} traces, {line.start_ms:g} to {line.end_ms:g} ms. "
            + _opens(LINE_WORKSPACE),
        )
        for line in lines(project)
    )
    return [Node("seismic", None, "Seismic", str(len(held)), children=held)] if held else []


def _part_nodes(entry: Entry) -> list[Node]:
    nodes = []
    for key, listing in LISTINGS.items():
        held = entry.get(listing.part)
        if held is not None or listing.applies(entry):
            detail = f"{listing.count(held):,}" if listing.count else ""
            nodes.append(Node("part", key, listing.title, detail, _opens(listing.workspace)))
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
    nodes += _part_nodes(entry)
    if well.notes:
        warned = any(note.severity == "warning" for note in well.notes)
        tip = _opens("the report of what was repaired or assumed")
        nodes.append(Node("page", "Import notes", "Notes", str(len(well.notes)), tip, warned))
    # Last, since a long list of curves would push all else out of sight.
    doubted = any(node.flagged for node in curves)
    return (*nodes, Node("curves", None, "Curves", str(len(curves)), "", doubted, curves))


def _curve_node(curve: Curve) -> Node:
    tip = [f"{curve.name}: {curve.description}" if curve.description else curve.name]
    if curve.unit_doubt:
        tip.append(f"{curve.unit_doubt} Double-click to set its unit.")
    else:
        tip.append("Drag it onto a track, or double-click for its properties.")
    detail = (curve.symbol + "?" * bool(curve.unit_doubt)) if curve.count else "empty"
    return Node("curve", curve.name, curve.name, detail, "\n".join(tip), bool(curve.unit_doubt))

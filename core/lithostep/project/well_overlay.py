"""What is drawn of each well on a seismic line: its path, synthetic, impedance, a log and its tops."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from lithostep.arrays import Floats
from lithostep.control import Control
from lithostep.errors import LithostepError
from lithostep.named_choices import CheckedChoices
from lithostep.project.display.styles import CurveStyle, default_style
from lithostep.project.document import Entry, Part, Project
from lithostep.project.drift import calibration
from lithostep.project.kept_relations import TIED
from lithostep.project.line_wells import Placed, distance_text, with_times
from lithostep.project.relations import Relation, named_relation, on_active_relation, relation_names
from lithostep.project.section_setup import SECTION, SectionSettings
from lithostep.project.stratigraphy import markers
from lithostep.project.tie import well_tie
from lithostep.seismic import ImpedanceModel
from lithostep.velocity import TimeDepth
from lithostep.well import Curve, Well
from lithostep.well.marks import CurveOrFamily

_PATH_POINTS = 400
_WORTH_SAYING_M = 10


@dataclass(frozen=True)
class WellDisplay(CheckedChoices):
    """How wells are drawn on every section of the project; kept as its `WELL_DISPLAY`."""

    shown: bool = True
    synthetic: bool = True
    impedance: bool = True
    """As a strip, on sections of impedance."""
    log: CurveOrFamily = "gamma"
    """A curve's name or a family's key; blank for none."""
    tops: Literal["all", "logged", "none"] = "all"
    width: float = 30.0
    """Of a log's track and of the synthetic, in pixels."""
    far_m: float = 100.0
    """What is farther than this from the line is drawn faint."""


WELL_DISPLAY = Part("line.wells", WellDisplay)
PARTS = (WELL_DISPLAY,)


@dataclass(frozen=True, eq=False)
class Along:
    """Points of a well on a line, with a value at each."""

    places: Floats
    times: Floats
    distances_m: Floats
    values: Floats


@dataclass(frozen=True, eq=False)
class DrawnLog:
    along: Along
    """Its values run from 0 at the left of the scale to 1 at the right."""
    style: CurveStyle
    unit: str


@dataclass(frozen=True)
class DrawnTop:
    name: str
    colour: str
    place: float
    time_ms: float
    distance_m: float
    logged: bool
    guessed: bool
    """It lies beyond the time-depth relation."""
    major: bool


@dataclass(frozen=True, eq=False)
class DrawnWell:
    name: str
    remark: str
    """How far it is from the line, and any doubt about its place or its times."""
    path: Along
    """Its values are measured depths. It is empty of times (NaN) if the well has none."""
    logged_ms: tuple[float, float] | None = None
    tops: tuple[DrawnTop, ...] = ()
    log: DrawnLog | None = None
    synthetic: Along | None = None
    impedance: Along | None = None
    brief: str = ""
    """For a crowded view: the `remark`, without the distance if the well comes near the line."""


def drawn_wells(
    project: Project,
    placed: Iterable[Placed],
    control: Control,
    retimed: Callable[[Entry], TimeDepth] | None = None,
) -> tuple[DrawnWell, ...]:
    """The wells that have a trace, at their active times or else at those that `retimed` gives."""
    on_it = [each for each in placed if each.index is not None]
    log = (project.get(WELL_DISPLAY) or WellDisplay()).log
    curves = [curve for each in on_it if (curve := chosen_log(each.entry.well, log))]
    return tuple(_drawn(project, each, log, curves, retimed, control) for each in on_it)


def calibrated_times(project: Project, entry: Entry, control: Control) -> TimeDepth:
    """A well's times in a section that is not on the active relations."""
    settings = project.get(SECTION) or SectionSettings()
    tied = project.entry(settings.tied_to)
    shift = well_tie(project, tied, control).shift_ms if tied else settings.shift_ms
    times = calibration(entry, control, settings.correction).time_depth
    return replace(times, twt=times.twt + shift)


def chosen_log(well: Well, wanted: str) -> Curve | None:
    """The curve of that name, or else the best of that family."""
    named = [curve for curve in well.curves if curve.name == wanted and curve.count]
    return named[0] if named else well.best_of(wanted) if wanted in _families(well) else None


def log_choices(wells: Iterable[Well]) -> dict[str, str]:
    """What `WellDisplay.log` can be, by title: the families first, since wells name their curves apart."""
    wells = list(wells)
    families = {title: key for well in wells for key, title in _families(well).items()}
    names = sorted({curve.name for well in wells for curve in well.curves if curve.count})
    return dict(sorted(families.items())) | {name: name for name in names if name not in families}


def _families(well: Well) -> dict[str, str]:
    return {curve.family.key: curve.family.title for curve in well.curves if curve.family and curve.count}


def _drawn(
    project: Project,
    placed: Placed,
    log: str,
    curves: list[Curve],
    retimed: Callable[[Entry], TimeDepth] | None,
    control: Control,
) -> DrawnWell:
    well, timed = placed.entry.well, with_times(project, placed, control)
    if timed is None:
        nowhere = np.full(1, np.nan)
        path = Along(np.full(1, placed.index, float), nowhere, nowhere, nowhere)
        remark = _remark(placed, "no time-depth")
        return DrawnWell(well.name, remark, path, brief=remark)
    active = times = timed.relation.times
    with suppress(LithostepError):
        times = retimed(placed.entry) if retimed else active

    def along(md: Floats, values: Floats) -> Along:
        return Along(placed.places(md), times.twt_at(md), placed.distances_m(md), values)

    base = max([well.depth[-1], *(top.depth for top in well.tops)])
    md = np.union1d(np.linspace(min(0, well.depth[0]), base, _PATH_POINTS), well.depth[[0, -1]])
    doubt = _doubt(project, placed.entry, timed.relation, control)
    drawn = DrawnWell(
        well.name,
        _remark(placed, doubt),
        along(md, md),
        (float(times.twt_at(well.depth[0])), float(times.twt_at(well.depth).max())),
        _tops(project, placed, times),
        brief=_remark(placed, doubt, brief=True),
    )
    if curve := chosen_log(well, log):
        style, unit, shares = _on_scale(curve, curves[0])
        drawn = replace(drawn, log=DrawnLog(along(well.depth, shares), style, unit))
    try:
        tie = well_tie(project, on_active_relation(project, placed.entry, control), control)
    except LithostepError:
        control.check()
        return drawn
    # A well that turns upwards meets a time twice; its synthetic is of the way down.
    reached, firsts = np.unique(np.maximum.accumulate(active.twt), return_index=True)
    at, impedance = _averaged(tie.model, tie.times[1] - tie.times[0])
    return replace(
        drawn,
        synthetic=along(np.interp(tie.times, reached, active.md[firsts]), tie.synthetic),
        impedance=along(np.interp(at + tie.shift_ms, reached, active.md[firsts]), impedance),
    )


def _averaged(model: ImpedanceModel, interval_ms: float) -> tuple[Floats, Floats]:
    """The middles of steps of at most one sample, and the geometric mean of the impedance in each."""
    tops = model.top_ms
    edges = np.linspace(tops[0], tops[-1], int((tops[-1] - tops[0]) / interval_ms) + 2)
    summed = np.r_[0, np.cumsum(np.log(model.impedance[:-1]) * np.diff(tops))]
    return (edges[1:] + edges[:-1]) / 2, np.exp(np.diff(np.interp(edges, tops, summed)) / np.diff(edges))


def _on_scale(curve: Curve, first: Curve) -> tuple[CurveStyle, str, Floats]:
    """On the first well's scale where the units allow it, so that the wells can be compared."""
    values, model = curve.values, curve
    if not (curve.unit_doubt or first.unit_doubt):
        with suppress(LithostepError):
            values, model = curve.values if curve.unit == first.unit else curve.values_in(first.unit), first
    style = replace(default_style(model), curve=curve.name)
    ends = np.array([style.left, style.right])
    if style.logarithmic:
        values, ends = np.log(np.where(values > 0, values, np.nan)), np.log(ends)
    return style, model.symbol + "?" * bool(model.unit_doubt), (values - ends[0]) / (ends[1] - ends[0])


def _tops(project: Project, placed: Placed, times: TimeDepth) -> tuple[DrawnTop, ...]:
    well, known = placed.entry.well, {marker.name.casefold(): marker for marker in markers(project)}
    md = np.array([top.depth for top in well.tops], float)
    found = zip(well.tops, placed.places(md), times.twt_at(md), placed.distances_m(md), strict=True)
    return tuple(
        DrawnTop(
            top.name,
            known[top.name.casefold()].colour,
            float(place),
            float(time),
            float(distance),
            logged=bool(well.depth[0] <= top.depth <= well.depth[-1]),
            guessed=not times.md[0] <= top.depth <= times.md[-1],
            major=known[top.name.casefold()].level == "group",
        )
        for top, place, time, distance in found
    )


def _doubt(project: Project, entry: Entry, relation: Relation, control: Control) -> str:
    tie = relation.tie
    if tie is None and TIED in relation_names(project, entry):
        with suppress(LithostepError):
            tie = named_relation(project, entry, TIED, control).tie
    if tie and tie.verdict != "good":
        return "no tie" if tie.verdict == "none" else "weak tie"
    return "times in doubt" if relation.doubt else ""


def _remark(placed: Placed, doubt: str, *, brief: bool = False) -> str:
    nearest, farthest = placed.span_m()
    where = "place assumed" if placed.assumed else ""
    if farthest >= _WORTH_SAYING_M and not where and not (brief and nearest < WellDisplay().far_m):
        least, most = distance_text(nearest), distance_text(farthest)
        where = f"{most} off" if least == most else f"{least.removesuffix(' ' + most.split()[1])}–{most} off"
    return ", ".join(filter(None, (where, doubt)))

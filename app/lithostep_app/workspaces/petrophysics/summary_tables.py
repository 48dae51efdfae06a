"""The pay summary as tables: of this well, with its ranges, and across wells."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from lithostep import Control, InputError, LithostepError
from lithostep.formats.results.petrophysics import write_summary_rows
from lithostep.petrophysics import Evaluation, RangedSummary, ZoneSummary, summarise_with_ranges
from lithostep.petrophysics.draws import VARIED
from lithostep.petrophysics.summary import LENGTHS
from lithostep.project import Entry, Project
from lithostep.project.petrophysics import evaluation
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.widgets.table import Column
from lithostep_app.widgets.table_page import TablePage

# Field -> title, decimals and meaning.
_COLUMNS = {
    "top": ("Top", 1, "Measured depth."),
    "gross": ("Gross", 1, "Along the hole."),
    "net": ("Net", 1, "Rock that passes the cut-offs for shale, porosity and permeability."),
    "pay": ("Pay", 1, "Along the hole: net rock that passes the cut-off for Sw too."),
    "bad_hole_pay": ("In bad hole", 1, "The part of the pay that is near a washout, or too porous to trust."),
    "unknown": ("Unknown", 1, "Might be pay, but the logs are missing or flagged."),
    "net_to_gross": ("N/G", 3, "Net to gross. Blank if over a fifth of the zone cannot be told."),
    "porosity": ("Net φ", 3, "Of the net rock, weighted by thickness."),
    "sw": ("Net Sw", 3, "Of the net rock, weighted by pore volume."),
    "pay_porosity": ("Pay φ", 3, "Weighted by thickness."),
    "pay_sw": ("Pay Sw", 3, "Weighted by pore volume."),
    "hydrocarbon_column": (
        "HC column, TVD",
        2,
        "The sum of φ·(1 − Sw) times vertical thickness, over the pay.",
    ),
    "vsh": ("Net VSH", 3, "Of the net rock."),
    "k_arithmetic": ("K arith. (mD)", 1, "Of the net rock."),
    "k_geometric": ("K geom. (mD)", 2, "Of the net rock."),
    "k_harmonic": ("K harm. (mD)", 3, "Of the net rock."),
    "gross_tvd": ("Gross TVD", 1, "Vertically."),
    "net_tvd": ("Net TVD", 1, "Vertically."),
    "pay_tvd": ("Pay TVD", 1, "Vertically."),
}
_WITH_RANGES = ("pay", "hydrocarbon_column", "net", "net_to_gross", "porosity", "sw")


def summary_columns(rows: Sequence[ZoneSummary]) -> list[Column]:
    names = [name for name in _COLUMNS if name != "bad_hole_pay" or any(row.bad_hole_pay > 0 for row in rows)]
    return [Column("Zone", [row.zone for row in rows]), *(_column(name, rows) for name in names)]


def zone_depths(rows: Sequence[ZoneSummary]) -> tuple[list[float], list[float]]:
    return [row.top for row in rows], [row.base for row in rows]


def _column(name: str, rows: Sequence[ZoneSummary]) -> Column:
    title, decimals, tip = _COLUMNS[name]
    units = {row.unit for row in rows}
    unit = f" ({units.pop()})" if len(units) == 1 and name in (*LENGTHS, "top") else ""
    return Column(title + unit, [getattr(row, name) for row in rows], decimals, tip=tip)


@dataclass(frozen=True, eq=False)
class _Ranged:
    rows: tuple[RangedSummary, ...]
    evaluations: tuple[Evaluation, ...]
    left_out: tuple[str, ...]


class RangesPage(TablePage):
    """P90, P50 and P10, of the current well or of all. They are drawn only while the page is in front."""

    def __init__(self, session: Session, *, all_wells: bool) -> None:
        super().__init__()
        self._session, self._all_wells = session, all_wells
        self.rows: Sequence[ZoneSummary] = ()
        self._known: dict[Entry, Evaluation] = {}
        self.feed: Feed[_Ranged] = Feed(session.jobs, "Drawing parameters", self)
        self.feed.changed.connect(self._show)

    def refresh(self) -> None:
        session = self._session
        self.feed.request(session.subject, partial(self._work, self._entries(session.project)))

    def write(self, path: Path) -> None:
        ranged = self._work(self._entries(self._session.project), Control())
        write_summary_rows(path, ranged.rows, ranged.evaluations, ranged.left_out)

    def _entries(self, project: Project) -> tuple[Entry, ...]:
        return tuple(each for each in project.entries if self._all_wells or each.id == self._session.entry_id)

    def _work(self, entries: tuple[Entry, ...], control: Control) -> _Ranged:
        found, left_out = {}, []
        for entry in entries:
            control.check()
            try:
                found[entry] = self._known.get(entry) or evaluation(entry, control)
            except LithostepError as error:
                left_out.append(f"{entry.well.name} is left out. {error}")
        if not found:
            raise InputError(" ".join(left_out))
        # An edit of one well then draws only that well again.
        self._known = found
        rows = summarise_with_ranges(*found.values(), control=control)
        return _Ranged(rows, tuple(found.values()), tuple(left_out))

    def _show(self) -> None:
        ranged = self.feed.good
        self.table.setEnabled(not self.feed.stale)
        self.problem.say(str(self.feed.error or " ".join(ranged.left_out[:3] if ranged else ())), "warning")
        rows = [row for row in ranged.rows if math.isfinite(row.summary.net)] if ranged else []
        self.rows = summaries = [row.summary for row in rows]
        columns = [Column("Zone", [each.zone for each in summaries])]
        if self._all_wells:
            columns.insert(0, Column("Well", [each.well for each in summaries]))
            columns += [_column("gross", summaries)]
            if len({each.unit for each in summaries}) > 1:
                columns.append(Column("Unit", [each.unit for each in summaries]))
        for name in _WITH_RANGES:
            spreads, best = [row.spreads[name] for row in rows], _column(name, summaries)
            columns.append(best)
            for share in (90, 50, 10):
                tip = f"{best.title}: {share}% of the draws give more."
                columns.append(
                    Column(f"P{share}", [getattr(s, f"p{share}") for s in spreads], best.decimals, tip=tip)
                )
            drivers = [VARIED[each.driver].title if each.driver else "" for each in spreads]
            columns.append(Column("Moved most by", drivers, tip=f"What moves {best.title} most."))
        self.table.show_columns(columns)

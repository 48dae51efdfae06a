"""Tables whose rows have depths keep to the depths on view, and their rows can be selected there."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QAbstractItemView

from lithostep.arrays import Floats
from lithostep_app.model.session import Session
from lithostep_app.views.tracks.view import TrackView
from lithostep_app.widgets.table import Column, DataTable

Depths = Callable[[], tuple[ArrayLike, ArrayLike]]
"""Gives the measured top and base of each row. A row that is no interval has no base, or its top again."""
_LAG_MS = 40


def follow_view(
    session: Session, view: TrackView | None, *tables: DataTable, depths: Depths | None = None
) -> None:
    """Tie tables of the current well to a view, or with None to the depths that the workspaces share.

    Without `depths`, the rows are placed by the first column of numbers that is titled Top, MD or Depth, and
    by Base if there is one. Call this after connecting the tables' `picked` to whatever else moves the view.
    """
    for table in tables:
        _Follower(session, view, table, depths)


def _numbers(columns: Sequence[Column], *titles: str) -> Floats | None:
    for column in columns:
        named = column.title.split(" (")[0] in titles
        if named and len(column.values) and not isinstance(column.value(0), str):
            return np.asarray(column.values, float)
    return None


def _joined(tops: Floats, bases: Floats) -> tuple[tuple[float, float], ...]:
    """Intervals that touch become one."""
    joined: list[tuple[float, float]] = []
    for top, base in sorted(zip(tops.tolist(), bases.tolist(), strict=True)):
        if joined and top <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(base, joined[-1][1])
        else:
            joined.append((top, base))
    return tuple(joined)


class _Follower(QObject):
    def __init__(
        self, session: Session, view: TrackView | None, table: DataTable, depths: Depths | None
    ) -> None:
        super().__init__(table)
        self._session, self._view, self._table, self._depths = session, view, table, depths
        self._held_at: object = None
        """What was on view when the user last had the table. It stays put until that changes."""
        self._due = QTimer(self, singleShot=True, interval=_LAG_MS)
        self._due.timeout.connect(self._follow)
        for moved in (session.depth_range_changed, table.filled, *([view.range_changed] if view else [])):
            moved.connect(self._follow_soon)
        for used in (table.picked, table.edited, table.verticalScrollBar().actionTriggered):
            used.connect(self._hold)
        table.rows_chosen.connect(self._select)
        table.installEventFilter(self)
        session.lit_changed.connect(self._let_go)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show:
            self._held_at = None
        if event.type() in (QEvent.Type.Show, QEvent.Type.Resize):
            self._due.start(0)
        return False

    @property
    def _range(self) -> tuple[float, float] | None:
        session = self._session
        return self._view.depth_range if self._view else session.depth_ranges.get(session.entry_id or 0)

    def _ends(self) -> tuple[Floats, Floats]:
        """NaN where a row's depth is not known."""
        columns, unknown = self._table.columns, np.full(len(self._table.order), np.nan)
        given = self._depths() if self._depths else None
        tops = np.asarray(given[0], float) if given else _numbers(columns, "Top", "MD", "Depth")
        bases = np.asarray(given[1], float) if given else _numbers(columns, "Base")
        if tops is None or len(tops) != len(unknown):
            return unknown, unknown
        return tops, tops if bases is None else np.fmax(tops, bases)

    def _hold(self) -> None:
        self._held_at = self._session.subject, self._range

    def _follow_soon(self) -> None:
        if self._table.isVisible() and not self._due.isActive():
            self._due.start(_LAG_MS)

    def _follow(self) -> None:
        table, shown = self._table, self._range
        if shown is None or not table.isVisible():
            return
        tops, bases = self._ends()
        on_view = (tops <= shown[1]) & (bases >= shown[0])
        table.mark_rows(on_view)
        in_use = table.state() != QAbstractItemView.State.NoState or table.verticalScrollBar().isSliderDown()
        if in_use or self._held_at == (self._session.subject, shown) or np.isnan(tops).all():
            return
        order = np.asarray(table.order)
        steps = np.diff(tops[order][np.isfinite(tops[order])])
        if table.is_sorted and (steps > 0).any() and (steps < 0).any():
            return
        if chosen := [row for row in table.selected_rows() if on_view[row]]:
            wanted = np.arange(len(tops)) == chosen[0]
        elif on_view.any():
            # Of rows that hold one another, as a whole well does its zones, the innermost leads.
            wanted = on_view & (tops >= tops[on_view & (tops <= shown[0])].max(initial=-np.inf))
        else:
            away = np.maximum(tops - shown[1], shown[0] - bases)
            wanted = away == np.nanmin(away)
        places = np.flatnonzero(wanted[order])
        table.scroll_to_places(int(places[0]), int(places[-1]))

    def _select(self, rows: list[int]) -> None:
        """Intervals become the selection. A single depth becomes the cursor."""
        well_id = self._session.entry_id
        tops, bases = (ends[rows] for ends in self._ends())
        if well_id is not None and np.isfinite(tops).all():
            if (thick := bases > tops).any():
                self._session.light({well_id: _joined(tops[thick], bases[thick])})
            elif len(rows) == 1:
                self._session.point_at((well_id, float(tops[0])))
            if self._view and len(rows) == 1:
                self._view.reveal(float(tops[0]), float(bases[0]))
        self._hold()

    def _let_go(self) -> None:
        """Rows do not stay selected once their intervals are not."""
        if rows := self._table.selected_rows():
            tops, bases = (ends[rows] for ends in self._ends())
            lit = self._session.lit.get(self._session.entry_id or 0, ())
            wanted = _joined(tops[bases > tops], bases[bases > tops])
            if not set(wanted) <= set(lit):
                self._table.selectionModel().clear()

"""Tying a crossplot or histogram to the session."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from lithostep_app.model.session import Session
from lithostep_app.views.crossplots.view import CloudView
from lithostep_app.views.tracks.items import nearest


def edit_by_guides(plot: CloudView, session: Session, edit: Callable[[str, Any], object]) -> None:
    """Call `edit(key, value)` while a guide is dragged. All the edits of one drag are one undo step."""
    plot.guide_began.connect(lambda _key: session.begin_gesture())
    plot.guide_moved.connect(lambda key, value: session.live(lambda: edit(key, value)))
    plot.guide_ended.connect(lambda _key: session.end_gesture())


def light_by_lasso(
    plot: CloudView, session: Session, well_ids: Callable[[], Sequence[int]] | None = None
) -> None:
    """Let the lasso light depths on the tracks, and the lit depths stand out among the points.

    `well_ids` gives the `Entry.id` of each well of the cloud on view. By default it is of the current well.
    What lies under the mouse goes to the status bar. A point there sets the cursor, and the cursor rings one.
    """

    def ids() -> Sequence[int]:
        return well_ids() if well_ids else [session.entry_id or 0]

    def light() -> None:
        cloud, chosen = plot.cloud, plot.chosen
        if cloud is None or chosen is None:
            session.light({})
        else:
            found = {well_id: cloud.intervals(number, chosen) for number, well_id in enumerate(ids())}
            session.light(found, lassoed=True)

    def follow() -> None:
        if (cloud := plot.cloud) is not None:
            lit = [cloud.within(n, session.lit[each]) for n, each in enumerate(ids()) if each in session.lit]
            plot.by_lasso = session.lassoed
            plot.show_chosen(np.any(lit, axis=0) if lit else None)

    def point(index: int | None) -> None:
        if index is None or (cloud := plot.cloud) is None:
            session.point_at(None)
        elif (number := cloud.well_of[index]) < len(ids()):
            session.point_at((ids()[number], float(cloud.wells[number].depth[cloud.rows[index]])))

    def mark() -> None:
        cloud, cursor, marked = plot.cloud, session.cursor, None
        if cloud is not None and cursor and cursor[0] in ids()[: len(cloud.wells)]:
            number = ids().index(cursor[0])
            if (row := nearest(cloud.wells[number].depth, cursor[1])) is not None:
                found = np.flatnonzero(cloud.rows == row)
                marked = next((int(each) for each in found if cloud.well_of[each] == number), None)
        if marked != plot.marked:
            plot.marked = marked
            plot.viewport().update()

    plot.pointed.connect(point)
    plot.cloud_shown.connect(mark)
    session.cursor_changed.connect(mark)
    plot.lassoed.connect(light)
    plot.cloud_shown.connect(follow)
    plot.hovered.connect(session.readout)
    session.lit_changed.connect(follow)

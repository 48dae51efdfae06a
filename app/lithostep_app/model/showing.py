"""Moving the depth views from outside them, and telling what is selected in them."""

from lithostep.project import Entry
from lithostep_app.model.session import Session

_LEAST_MARGIN = 0.25


def shown_range(session: Session) -> tuple[float, float]:
    """The measured depths on view in the current well, or all of it if none has been shown."""
    assert session.entry is not None
    depth = session.entry.well.depth
    return session.depth_ranges.get(session.entry.id, (float(depth[0]), float(depth[-1])))


def reveal_depth(session: Session, depth: float) -> None:
    """Bring a measured depth to the middle of the depth views, unless it is on view."""
    assert session.entry is not None
    well = session.entry.well
    top, base = shown_range(session)
    if not well.depth[0] <= depth <= well.depth[-1]:
        session.message.emit(f"{depth:.7g} {well.depth_unit} lies outside the logged interval.")
    elif not top <= depth <= base:
        span = base - top
        start = float(max(min(depth - span / 2, well.depth[-1] - span), well.depth[0]))
        session.set_depth_range(start, start + span)


def _selected_wells(session: Session) -> list[Entry]:
    """Those that have selected depths, the current one first."""
    held = filter(None, (session.project.entry(key) for key, lit in session.lit.items() if lit))
    return sorted(held, key=lambda entry: entry.id != session.entry_id)


def selection_ends(session: Session, well_id: int | None) -> tuple[float, float] | None:
    """The highest and lowest selected measured depth of a well, if it has any."""
    lit = session.lit.get(well_id or 0)
    return (min(top for top, _ in lit), max(base for _, base in lit)) if lit else None


def selection_text(session: Session) -> str:
    """The selection in words; empty if there is none."""
    wells = _selected_wells(session)
    if not wells or not (ends := selection_ends(session, wells[0].id)):
        return ""
    entry, lit, unit = wells[0], session.lit[wells[0].id], wells[0].well.depth_unit
    where = "" if entry.id == session.entry_id else f" in {entry.well.name}"
    parts = f" in {len(lit):,} intervals" * (len(lit) > 1)
    others = f", and in {len(wells) - 1} more" * (len(wells) > 1)
    length = sum(base - top for top, base in lit)
    return f"Selected{where}: {ends[0]:.2f}–{ends[1]:.2f} {unit} MD ({length:.2f} {unit}{parts}){others} "


def zoom_to_selection(session: Session) -> None:
    """Fill the depth views with the selection and a little around it."""
    for entry in _selected_wells(session)[:1]:
        top, base = selection_ends(session, entry.id) or (0.0, 0.0)
        margin = max((base - top) / 10, _LEAST_MARGIN)
        top, base = top - margin, base + margin
        logged = max(top, float(entry.well.depth[0])), min(base, float(entry.well.depth[-1]))
        if logged[0] < logged[1]:
            session.depth_ranges[entry.id] = logged
            session.depth_range_changed.emit()
        session.zoom_requested.emit(entry.id, top, base)

"""A section on paper."""

from collections.abc import Callable

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from lithostep.project import Entry
from lithostep.project.inversion_setup import inversion_setup
from lithostep_app.views.seismic_line.view import SectionView
from lithostep_app.views.workspace import Summary
from lithostep_app.widgets.text import GOOD
from lithostep_app.widgets.theme import paper_ink
from lithostep_app.workspaces.inversion.left_out import LeftOut
from lithostep_app.workspaces.inversion.line_sections import Sections

Interval = tuple[float, float]
_TIES = {"good": ("Good tie", GOOD), "weak": ("Weak tie", "warning"), "none": ("No tie", "error")}


def line_summary(entry: Entry, made: Sections | None, left_out: LeftOut) -> Summary | None:
    """What heads a line that is not inverted as the well is: by another well's tie, or not into layers."""
    setup = inversion_setup(entry)
    if not (made and made.tied) or (made.tied.id == entry.id and setup.chosen_method != "layers"):
        return None
    tie, colour = _TIES[made.tie_verdict]
    elsewhere = left_out.verdict()
    method = "Coloured" if setup.chosen_method == "coloured" else "Smooth"
    facts = ({elsewhere.headline: elsewhere.reason} if elsewhere else {}) | {
        "Method": f"{method}; from the logs smoothed by {setup.smoothing_ms:g} ms.",
        "Start model": f"From {', '.join(made.wells)}.",
    }
    return Summary(
        "Inversion",
        f"{tie} at {made.tied.well.name}",
        # A tie alone does not show that the inversion has helped.
        "faint" if colour == GOOD else colour,
        "That tie gives the line its wavelet, scale and noise.",
        facts,
        remarks=(*made.notes, *left_out.describe()),
    )


def paint_section(
    show: Callable[[SectionView, Interval], None], painter: QPainter, area: QRectF, interval: Interval
) -> None:
    """`show` fills a view of its own, so that the page does not depend on the window's size."""
    with paper_ink():
        view = SectionView()
        view.canvas.density = 1
        # Only a view that has been shown makes room for its colour bar.
        view.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        view.resize(area.size().toSize())
        show(view, interval)
        view.show()
        view.grab()  # lays it out
        view.canvas.render(painter, area, view.canvas.rect())
        view.hide()
        view.deleteLater()

"""The tooltip that says why the layer under the mouse has its rock."""

import html
from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QPointF, QRect
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QToolTip

from lithostep import LayerModel
from lithostep.blocking.fitting.naming import claims_on, source_words
from lithostep.blocking.lithology.labels import rock_title
from lithostep_app.views.tracks.tools import Pointer
from lithostep_app.views.tracks.view import TrackView

_LONGEST_LINE = 100


def layer_lines(model: LayerModel, layer: int) -> list[str]:
    """A layer's depths, and the reason for its name, as plain text."""
    reason, unit = model.reasons[layer], model.well.depth_unit
    lines = [f"{model.tops[layer]:.2f} to {model.bases[layer]:.2f} {unit} MD", *reason.describe()]
    if learned := model.learned:
        if learned.unlike[layer]:
            lines.append("Unlike the layers that the model learned from: do not trust its probabilities.")
        row = next((claim for claim in claims_on(model.reasons, layer) if claim.row is not None), None)
        says = f"says {rock_title(row.rock)} ({source_words(row)})" if row else "has no row for this layer"
        lines.append(f"The rock table {says}.")
    return lines


class LayerTip(QObject):
    """Serves every track of `view`. `model` gives the fit, or None while the one on show is out of date."""

    def __init__(self, view: TrackView, model: Callable[[], LayerModel | None]) -> None:
        super().__init__(view)
        self._view, self._model = view, model
        view.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ToolTip or not isinstance(event, QHelpEvent):
            return False
        pointer, model = Pointer(self._view.sheet(), QPointF(event.pos())), self._model()
        if not (model and pointer.track and pointer.in_body):
            return False
        if (layer := model.layer_at(pointer.depth)) is None:
            return False
        tips = (item.tip(*pointer.reach) for item in pointer.track.items)
        lines = [line[:_LONGEST_LINE] for line in layer_lines(model, layer)]
        # The reason keeps its lines and indents; what the track itself has to say wraps beneath.
        text = f"<p style='white-space: pre'>{html.escape(chr(10).join(lines))}</p>"
        text += "".join(f"<p>{html.escape(line)}</p>" for tip in tips for line in tip.splitlines())
        # It goes as soon as the mouse leaves the layer, or it would seem to speak of the next.
        top, base = (int(pointer.frame.y(depth)) for depth in (model.tops[layer], model.bases[layer]))
        band = QRect(0, top, self._view.width(), base - top + 1).united(QRect(event.pos(), event.pos()))
        QToolTip.showText(event.globalPos(), text, self._view, band)
        return True

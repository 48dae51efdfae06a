"""What the confidence track says when the pointer rests on it."""

from dataclasses import dataclass
from math import isnan

from lithostep.blocking import Confidence
from lithostep_app.views.tracks.items import HeadingOnly

_LEAST_SHOWN = 0.05


@dataclass(frozen=True, eq=False)
class ConfidenceTip(HeadingOnly):
    """A layer's probabilities, its other likely rocks, and what these numbers mean."""

    confidence: Confidence

    def tip(self, top: float, base: float) -> str:
        confidence = self.confidence
        layer = confidence.model.layer_at((top + base) / 2)
        if layer is None:
            return ""
        own = confidence.model.rocks[layer]
        chances = sorted(((chance[layer], rock) for rock, chance in confidence.rocks.items()), reverse=True)
        others = [
            f"{rock} {chance:.0%}" for chance, rock in chances if chance >= _LEAST_SHOWN and rock != own
        ]
        of_tops, of_rocks = confidence.meaning
        where = f"{confidence.model.tops[layer]:.2f} {confidence.model.well.depth_unit}"
        of_top = f"Top {confidence.of_tops[layer]:.0%}, at {where}. {of_tops}"
        if isnan(sure := confidence.own_rock[layer]):
            return f"{of_top}\n\nThe layer has no rock, and so no probability of one."
        rocks = f"{own} {sure:.0%}" + f" (else {', '.join(others)})" * bool(others)
        return f"{of_top}\n\n{rocks}. {of_rocks}"
